"""How the cells of a hospital list are read."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.geo import MOST_LATITUDE, Position, parse_position
from apps.common.sheets.cells import Ask, means_nothing
from apps.scenarios.cards import Speciality

_NO_LEVEL = 0
_NO_EMERGENCIES = re.compile(
    r"(?i)ps[yi]chiatr|mental health|rehabilitation|long.term|chronic|\breha|riabilita|lungodegen"
)


@dataclass(frozen=True)
class _Degrees:
    """A decimal, or with a side of the compass, as in 110°24'00"W."""

    most: int
    sides: str

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], float | None]:
        def read(text: str) -> float | None:
            if text[-1].upper() in self.sides:
                with suppress(InputError):
                    return sum(parse_position(f"{text}, 0" if "N" in self.sides else f"0, {text}"))
            return read_decimal(text)

        read_decimal = sheets.Number(-self.most, self.most, units=["°"]).reader(column, ask)
        return read


LATITUDE, LONGITUDE = _Degrees(MOST_LATITUDE, "NS"), _Degrees(180, "EW")


def read_coordinates(text: str) -> Position | None:
    """What cannot be read is None, since the row may have `lat` and `lon` as well."""
    try:
        return parse_position(re.sub(r"(?i)^POINT ?\((\S+) (\S+)\)", r"\2, \1", text))
    except InputError:
        return None


class _TraumaLevel(sheets.Choice[int]):
    """Of "Level I Adult, Level II Pediatric" the first counts. One for children alone is asked."""

    def read(self, text: str) -> int | None:
        adult = re.match(
            r"(?i)(level \w+)( adult| trauma| cent(er|re))*\s*([,;/].*(pa?ediatric|rehab).*)?$",
            text,
        )
        return super().read(adult[1] if adult else text)


LEVELS = _TraumaLevel(
    {
        **{
            level: [f"{word}{rank}" for word in ("", "level ", "L") for rank in (level, numeral)]
            for level, numeral in enumerate(("I", "II", "III", "IV"), 1)
        },
        _NO_LEVEL: [
            *("none", "no", "0", "9", "non-trauma", "not a trauma centre", "not a trauma center"),
            *("not designated", "undesignated"),
        ],
    }
)
OPEN = sheets.Choice(
    {
        True: ["open", "active", "operating", "operational", "visible", *sheets.YES_NO.names[True]],
        False: [
            "closed",
            "inactive",
            "permanently closed",
            "closed permanently",
            *sheets.YES_NO.names[False],
        ],
    }
)
_SPECIALITY = sheets.Choice(
    {
        Speciality.INTENSIVE_CARE: ["intensive care", "ICU", "critical care", "ITU"],
        Speciality.NEUROSURGERY: ["neurosurgery", "neuro", "neurosurgical"],
        Speciality.ORTHOPAEDICS: [
            "orthopaedics",
            "orthopedics",
            "ortho",
            "orthopaedic",
            "orthopedic",
        ],
        Speciality.PLASTIC_SURGERY: ["plastic surgery", "plastics", "plastic"],
    }
)


def read_specialities(text: str) -> str:
    """Their values, with a comma and a space between them."""
    parts = re.split(r"[,;/|+&\n]|\b(?:and|und|e)\b", "" if means_nothing(text) else text)
    named = {_SPECIALITY.read(part.strip()) for part in parts}
    return ", ".join(each for each in Speciality if each in named)


def takes_emergencies(kind: str) -> bool:
    """By its type, as the national lists give it."""
    return not _NO_EMERGENCIES.search(kind)
