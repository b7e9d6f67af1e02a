"""What a column may hold, and how its text becomes a value."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.sheets.glossary import list_readings, local_word
from apps.common.sheets.grid import StoredNumber
from apps.common.text import fold
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.common.triage_systems import TriageSystem, active_system

Value = TypeVar("Value")

ANONYMOUS = {"anonymous", "anonym", "anonimo"}
"""What Microsoft Forms writes where it did not collect an address."""
_NOTHING = {
    *("na", "null", "nan", "none", "notavailable", "notapplicable", ""),
    *("ka", "keineangabe", "keine", "entfallt", "nd", "nondisponibile", "nessuno", "nessuna"),
}


@dataclass(frozen=True)
class SheetQuestion:
    key: str
    text: str
    options: Mapping[str, str]
    """Each possible answer, and its label. With none, the answer is typed."""
    answer: str | None = None

    @property
    def labelled(self) -> list[tuple[str, str]]:
        """For templates, which would take an option called "items" for the method."""
        return list(self.options.items())


class UnansweredError(Exception):
    """A cell cannot be read until its column's question is answered."""


class UnknownValueError(InputError):
    """The user is asked what it means. The answer, one of `options`, is then read in its place."""

    def __init__(self, problem: str, options: Mapping[str, str]) -> None:
        super().__init__(problem)
        self.options = options


Ask = Callable[[str, Mapping[str, str]], str]
"""Gives the user's answer to a question about a column, or raises `UnansweredError`."""


class Cell(Protocol):
    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], Any]:
        """How to read one filled cell, given the whole column. It raises `InputError`."""


def means_nothing(text: str) -> bool:
    """Whether this is a dash, `n/a` or the like, where a word or number was expected."""
    return fold(text) in _NOTHING and not text.startswith("#") and "?" not in text


@dataclass(frozen=True)
class Text:
    longest: int = 200
    multiline: bool = False

    def __call__(self, text: str) -> str:
        text = re.sub(r"\r\n?", "\n", text) if self.multiline else " ".join(text.split())
        if len(text) > self.longest:
            raise InputError(_("It is longer than %(count)d characters.") % {"count": self.longest})
        return text


@dataclass(frozen=True)
class Choice(Generic[Value]):
    """One of some values. Each has names, of which the first is shown in messages."""

    names: Mapping[Value, Sequence[str]]

    @cached_property
    def _values(self) -> dict[str, Value]:
        return {fold(name) or name: value for value, names in self.names.items() for name in names}

    @property
    def options(self) -> dict[str, str]:
        """Each value's first name, with the active language's word for it."""
        local = {names[0]: local_word(names[0]) for names in self.names.values()}
        return {x: y if self._meant(y) == self._meant(x) else x for x, y in local.items()}

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], Value | None]:
        return self.read

    def read(self, text: str) -> Value | None:
        # A column of whole numbers may have been given decimals.
        text = re.sub(r"^(\d+)[.,]0+$", r"\1", text)
        if meant := self._meant(text):
            return meant.pop()
        if means_nothing(text):
            return None
        problem = _("“%(text)s” is not one of: %(choices)s.")
        words = {"text": text[:60], "choices": ", ".join(self.options.values())}
        raise UnknownValueError(problem % words, self.options)

    def _meant(self, text: str) -> set[Value]:
        """One value, or none."""
        readings = list_readings(text)
        for reading in readings:
            if (key := fold(reading) or reading) in self._values:
                return {self._values[key]}
        # "Red (immediate)" and "SK I / rot" say the same thing twice.
        for reading in () if means_nothing(text) else readings:
            keys = {fold(word) for word in re.findall(r"\w+", reading)}
            meant = {self._values[key] for key in keys & self._values.keys()}
            if keys <= self._values.keys() and len(meant) == 1:
                return meant
        return set()


def _ranks(number: int, numeral: str) -> list[str]:
    prefixes = ("", "P", "T", "SK", "Priority", "Prio", "Category", "Cat")
    return [f"{prefix}{rank}" for prefix in prefixes for rank in (number, numeral)]


class _CategoryChoice(Choice[Category]):
    def read(self, text: str) -> Category | None:
        """IV, T4 and "expectant" are black, but under SALT the last is the name of grey."""
        words = {fold(word) for word in re.findall(r"\w+", text)}
        is_expectant = "expectant" in words and words <= {"expectant", "grey", "gray"}
        if is_expectant and (len(words) > 1 or active_system() is TriageSystem.SALT):
            return Category.GREY
        # As "SK I (red)", where the name has several words.
        both = {self._values.get(fold(part)) for part in text.removesuffix(")").split("(")}
        if len(both) == 1 and (category := both.pop()):
            return category
        return super().read(text)


CATEGORY = _CategoryChoice(
    {
        Category.RED: ["red", "immediate", "R", "rot", "rouge", "rojo", "rosso", *_ranks(1, "I")],
        Category.YELLOW: [
            *("yellow", "delayed", "urgent", "Y", "gelb", "jaune", "amarillo", "giallo"),
            *_ranks(2, "II"),
        ],
        Category.GREEN: [
            *("green", "minor", "minimal", "walking wounded", "grün", "gruen", "vert", "verde"),
            *_ranks(3, "III"),
        ],
        Category.GREY: ["grey", "gray", "grau", "gris", "grigio"],
        Category.SILVER: ["silver", "not breathing", "silber", "argento"],
        Category.BLACK: [
            *("black", "dead", "deceased", "expectant", "morgue", "schwarz", "noir", "negro"),
            *("nero", "0", "P0", "T0", *_ranks(4, "IV")),
        ],
    }
)

YES_NO = Choice(
    {
        True: ["yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui", "sí", "wahr", "vrai"],
        False: ["no", "n", "false", "0", "nein", "non", "falsch", "faux"],
    }
)


class YesOrWhen(Choice[bool]):
    """Under "Closed" or "Cancelled", the day on which it happened says yes."""

    def read(self, text: str) -> bool | None:
        return bool(re.search(r"\b(19|20)\d\d|\d/\d\d?/\d\d\b", text)) or super().read(text)


def yes_or_no_about(words: str) -> Callable[[str, Sequence[str]], bool]:
    """For `Column.looks_like`: the heading has this pattern, and every value is a yes or a no."""
    known = {fold(x) for names in YES_NO.names.values() for x in names}
    return lambda heading, values: (
        bool(re.search(words, heading))
        and all(not known.isdisjoint(map(fold, list_readings(value))) for value in values)
    )


def _unit(text: str) -> str:
    """A sign stays itself, or the minus of `110.4-` would pass for a degree."""
    return fold(text) or text.strip()


@dataclass(frozen=True)
class Number:
    """A number with either decimal mark. `units` are those that may follow it in the cell."""

    least: float = -math.inf
    most: float = math.inf
    whole: bool = False
    units: Sequence[str] = ()

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], float | None]:
        readings = [self._readings(text) for text in column if not isinstance(text, StoredNumber)]
        marks_seen = {mark for each in readings if len(each) == 1 for mark in each}

        def read(text: str) -> float | None:
            if means_nothing(text):
                return None
            values = self._readings(text)
            fitting = {mark: value for mark, value in values.items() if self._fits(value)}
            if len(marks_seen) == 1 and marks_seen <= values.keys():
                return self._checked(text, values[min(marks_seen)])
            if len(set(fitting.values())) > 1:
                question = _("Is “%(text)s” %(one)s or %(other)s?")
                one, other = format_number(fitting["."]), format_number(fitting[","])
                options = {".": one, ",": other}
                mark = ask(question % {"text": text, "one": one, "other": other}, options)
                return self._checked(text, fitting[mark])
            return self._checked(text, next(iter((fitting or values).values()), math.nan))

        return read

    def _readings(self, text: str) -> dict[str, float]:
        """The cell's value under each decimal mark that it allows."""
        if isinstance(text, StoredNumber):
            return dict.fromkeys(".,", float(text))
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
        parts = re.fullmatch(r"([+-]?[\d.,'’ ]*\d\.?(?:[eE][+-]?\d{1,3})?)(\D*)", text[:80])
        known = set(map(_unit, self.units))
        if not parts or (parts[2] and known.isdisjoint(map(_unit, list_readings(parts[2])))):
            return {}
        values = {}
        for mark, grouping in ((".", "[, '’]"), (",", "[. '’]")):
            whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:{grouping}\d{{3}})+)"
            if re.fullmatch(rf"[+-]?{whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", parts[1]):
                values[mark] = float(re.sub(grouping, "", parts[1]).replace(",", "."))
        return values

    def _fits(self, value: float) -> bool:
        return self.least <= value <= self.most and (value.is_integer() or not self.whole)

    def _checked(self, text: str, value: float) -> float:
        least, most = format_number(self.least), format_number(self.most)
        words = {"text": text[:60], "least": least, "most": most}
        if not math.isfinite(value):
            raise InputError(_("“%(text)s” is not a number.") % words)
        if value < self.least:
            raise InputError(_("“%(text)s” is less than %(least)s.") % words)
        if value > self.most:
            raise InputError(_("“%(text)s” is more than %(most)s.") % words)
        if self.whole and not value.is_integer():
            raise InputError(_("“%(text)s” is not a whole number.") % words)
        return int(value) if self.whole else value
