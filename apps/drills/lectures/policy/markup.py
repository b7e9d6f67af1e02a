"""Looking things up in a Word document's XML, and numbering its lists as Word does."""

import re
from collections import defaultdict
from functools import cache
from typing import Any

from docx.oxml.ns import nsmap
from lxml.etree import XPath

LEVELS = 9
_ROMAN = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l")),
    *((40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)
_LARGEST_ROMAN = 3999


def find(element: Any, path: str, **variables: object) -> list[Any]:
    """XPath with Word's prefixes, on any element or on none."""
    return [] if element is None else list(_compiled(path)(element, **variables))


def value(element: Any, path: str, default: str = "", **variables: object) -> str:
    """The `w:val` of the first element at `path`."""
    return str(next(iter(find(element, f"{path}/@w:val", **variables)), default))


class Numbering:
    """Counts as it goes, so ask for each paragraph's marker once, in order."""

    def __init__(self, definitions: Any) -> None:
        self._definitions = definitions
        self._counts: defaultdict[str, dict[int, int]] = defaultdict(dict)
        self._begun: set[tuple[str, int]] = set()

    def next_marker(self, list_id: str, level: int) -> str:
        lists = find(self._definitions, "w:num[@w:numId=$id]", id=list_id)
        if not lists:
            return ""
        shared_id = value(lists[0], "w:abstractNumId")
        shapes = [self._shape(lists[0], shared_id, each) for each in range(LEVELS)]
        counts = self._counts[shared_id]
        restart = value(lists[0], "w:lvlOverride[@w:ilvl=$at]/w:startOverride", at=level)
        if restart and (list_id, level) not in self._begun:
            counts[level] = int(restart)
        else:
            counts[level] = counts[level] + 1 if level in counts else _start(shapes[level])
        self._begun.add((list_id, level))
        for deeper in range(level + 1, LEVELS):
            counts.pop(deeper, None)
        if value(shapes[level], "w:numFmt", "bullet") == "bullet":
            return "•"

        def format_number(place: re.Match[str]) -> str:
            at = int(place[1]) - 1
            number = counts.get(at, _start(shapes[at]))
            return _format_counter(number, value(shapes[at], "w:numFmt"))

        return re.sub(r"%([1-9])", format_number, value(shapes[level], "w:lvlText")[:60])

    def _shape(self, the_list: Any, shared_id: str, level: int) -> Any:
        own = find(the_list, "w:lvlOverride/w:lvl[@w:ilvl=$at]", at=level)
        path = "w:abstractNum[@w:abstractNumId=$id]/w:lvl[@w:ilvl=$at]"
        return next(iter(own or find(self._definitions, path, id=shared_id, at=level)), None)


@cache
def _compiled(path: str) -> Any:
    return XPath(path, namespaces=nsmap)


def _start(shape: Any) -> int:
    return int(value(shape, "w:start", "1"))


def _format_counter(number: int, style: str) -> str:
    if style == "none":
        return ""
    if not style.endswith(("Letter", "Roman")) or not 0 < number <= _LARGEST_ROMAN:
        return f"{number:02}" if style == "decimalZero" else str(number)
    if style.endswith("Letter"):
        laps, letter = divmod(number - 1, 26)
        text = chr(ord("a") + letter) * (laps + 1)
    else:
        text = ""
        for worth, numeral in _ROMAN:
            times, number = divmod(number, worth)
            text += numeral * times
    return text.upper() if style.startswith("upper") else text
