"""Latitudes, longitudes and other numbers."""

import re

import numpy as np

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Cells
from apps.tracking.logs.cells.shapes import CellShape, shapes_of

MANGLED = np.inf
"""Stands for a coordinate whose digits a spreadsheet grouped as thousands."""

_DECIMAL = r"(?:0+(?:[.,]0*)?|[.,]0+)"
_NUMBER = re.compile(rf"'?(?P<sign>[+-]?) ?(?P<size>{_DECIMAL})(?:e(?P<down>[+-]?)(?P<power>00?))?")
# East is O in German, and west is O in the Romance languages, so O alone is not read.
_ANGLE = re.compile(
    rf"""(?P<before>[nsew])?\ ?(?P<sign>[+-]?)(?P<degrees>{_DECIMAL})
    (?:(?:\ ?[°º˚d:]\ ?|\ )(?P<minutes>{_DECIMAL})
      (?:(?:\ ?['′’m:]\ ?|\ )(?P<seconds>{_DECIMAL}))?)?
    \ ?(?:[°º˚'′’"″”]{{1,2}}|deg(?:rees)?)?\ ?(?P<after>[nsew])?""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[+-]?0{1,3}(?:[.,'’ ]000){2,}(?:[.,]0+)? ?[nsew]?|[+-]?0[.,]0+e\+00")
_HEIGHT = re.compile(rf"(?:[+-]?{_DECIMAL}(?:e[+-]?0+)? ?[a-z]{{0,6}})?")


def read_numbers(cells: Cells) -> Floats:
    """NaN for anything but a plain number."""
    numbers = np.full(len(cells), np.nan)
    for shape in shapes_of(cells):
        if match := _NUMBER.fullmatch(shape.text):
            numbers[shape.rows] = _number(shape, match)
    return numbers


def read_coordinates(cells: Cells) -> Floats:
    """Degrees, from decimals or from degrees, minutes and seconds, with or without hemispheres."""
    degrees = np.full(len(cells), np.nan)
    for shape in shapes_of(cells):
        if _GROUPED.fullmatch(shape.text):
            size = _number(shape, match) if (match := _NUMBER.fullmatch(shape.text)) else MANGLED
            degrees[shape.rows] = np.where(np.abs(size) <= 180, size, MANGLED)
        elif match := _NUMBER.fullmatch(shape.text):
            degrees[shape.rows] = _number(shape, match)
        elif match := _ANGLE.fullmatch(shape.text):
            degrees[shape.rows] = _angle(shape, match)
    return degrees


def from_degrees_and_minutes(numbers: Floats) -> Floats:
    """Degrees from NMEA's ddmm.mmmm. NaN where the minutes reach 60."""
    degrees = np.trunc(numbers / 100)
    minutes = numbers - degrees * 100
    return np.where(np.abs(minutes) <= 60, degrees + minutes / 60, np.nan)


def count_bad_heights(cells: Cells) -> int:
    return sum(
        len(cells[shape.rows]) for shape in shapes_of(cells) if not _HEIGHT.fullmatch(shape.text)
    )


def _number(shape: CellShape, match: re.Match[str]) -> Floats:
    size = shape.group(match, "size")
    if match["power"]:
        size *= 10 ** (shape.group(match, "power") * (-1 if match["down"] == "-" else 1))
    return -size if match["sign"] == "-" else size


def _angle(shape: CellShape, match: re.Match[str]) -> Floats:
    minutes, seconds = shape.group(match, "minutes"), shape.group(match, "seconds")
    size = shape.group(match, "degrees") + minutes / 60 + seconds / 3600
    size[(minutes > 60) | (seconds > 60)] = np.nan
    negative = match["sign"] == "-" or (match["before"] or match["after"]) in {"s", "w"}
    return -size if negative else size
