"""Which of a layout's columns a heading names, and how surely."""

import re
from collections.abc import Iterable, Sequence, Set
from enum import IntEnum
from typing import NamedTuple

from apps.common.sheets.glossary import BRACKETS, list_readings
from apps.common.sheets.layouts import Column, Layout
from apps.common.text import fold

_LONGEST = 200
# What a form puts around the word that matters: "Which agency are you with?"
_FILLERS = (
    *("what", "which", "is", "are", "will", "be", "do", "you", "your", "the", "of", "with", "s"),
    *("please", "enter", "required", "optional"),
)
_OF_A_PERSON = ("contact", "details", "info", "information", "next", "in", "case", "legal", "or")


class Confidence(IntEnum):
    HINTED = 1
    WITHOUT_BRACKETS = 2
    REWORDED = 3
    ALIAS = 4
    NAME = 5


class HeadingMatch(NamedTuple):
    column: str
    confidence: Confidence


class Headings:
    def __init__(self, layout: Layout) -> None:
        self._columns, self._someone_elses = layout.columns, layout.someone_elses
        self._fillers = {*_FILLERS, *map(fold, layout.fillers)}
        # Where a form's word for one column is another's alias, the alias holds.
        aliases = [(title, each) for each in layout.columns for title in each.titles.values()]
        aliases += [(alias, each) for each in layout.columns for alias in each.aliases]
        names = [(each.name, each) for each in layout.columns]
        self._exact = {fold(x): HeadingMatch(each.name, Confidence.ALIAS) for x, each in aliases}
        self._exact |= {fold(x): HeadingMatch(each.name, Confidence.NAME) for x, each in names}
        self._reworded = {self._gist(text): each for text, each in (*aliases, *names)}
        self._reworded |= {fold(text): each for text, each in (*aliases, *names)}
        self._reworded.pop("", None)

    def known(self, heading: str) -> HeadingMatch | None:
        heading = heading[:_LONGEST]
        # "Inject #" is not "Inject", but "Phone #" is "Phone".
        spelt_out = self._known(heading.replace("#", " number ")) if "#" in heading else None
        if match := spelt_out or self._known(heading):
            return match
        found = filter(None, map(self._known, list_readings(heading)[1:]))
        match = max(found, key=lambda each: min(each.confidence, Confidence.ALIAS), default=None)
        return match and HeadingMatch(match.column, min(match.confidence, Confidence.ALIAS))

    def _known(self, heading: str) -> HeadingMatch | None:
        if match := self._exact.get(fold(heading)):
            return match
        bare = BRACKETS.sub("", heading)
        for key, confidence in (
            (self._gist(heading), Confidence.REWORDED),
            (fold(bare), Confidence.WITHOUT_BRACKETS),
            (self._gist(bare), Confidence.WITHOUT_BRACKETS),
        ):
            if (column := self._reworded.get(key)) and not _found(column.unless, heading):
                return HeadingMatch(column.name, confidence)
        return None

    def hinted(self, heading: str) -> HeadingMatch | None:
        """The longest hint wins, so that "Child's first name" is a first name and not a name."""

        def longest_hint(column: Column) -> int:
            hints = [] if _found(column.unless, heading) else _found(column.hints, heading)
            return max(map(len, hints), default=0)

        best = max(self._columns, key=longest_hint)
        return HeadingMatch(best.name, Confidence.HINTED) if longest_hint(best) else None

    def is_someone_elses(self, label: str) -> bool:
        """ "Emergency contact" is, but not "Emergency drill"."""
        harmless, others = self._fillers | set(_OF_A_PERSON), set(map(fold, self._someone_elses))
        readings = (set(_words(each)) - harmless for each in list_readings(label[:_LONGEST]))
        return any(words and words <= others for words in readings)

    def is_filler(self, heading: str) -> bool:
        return any(fold(each) in self._fillers for each in list_readings(heading))

    def resembled(
        self, heading: str, values: Sequence[str], known: Set[str]
    ) -> HeadingMatch | None:
        for column in self._columns:
            is_ruled_out = not known.isdisjoint(column.said_by) or _found(column.unless, heading)
            for reading in () if is_ruled_out else list_readings(heading):
                if column.looks_like and column.looks_like(reading, values):
                    return HeadingMatch(column.name, Confidence.HINTED)
        return None

    def _gist(self, heading: str) -> str:
        return "".join(word for word in _words(heading) if word not in self._fillers)


def _found(phrases: Iterable[str], heading: str) -> list[str]:
    readings = list_readings(heading[:_LONGEST]) if phrases else ()
    text = "|".join(f" {' '.join(_words(each))} " for each in readings)
    return [each for each in phrases if f" {' '.join(_words(each))} " in text]


def _words(text: str) -> list[str]:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("#", " number "))
    return [fold(word) for word in re.findall(r"\d+|[^\W\d_]+", apart)]
