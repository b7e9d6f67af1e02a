"""Dates and times of day, apart or together."""

import re
from dataclasses import dataclass

import numpy as np

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Cells, Mask
from apps.tracking.logs.cells.dates import Dates
from apps.tracking.logs.cells.shapes import Shape, shapes_of
from apps.tracking.logs.days import DAY_S, clock_seconds, split_pairs

# Only abbreviations that mean one thing: IST, CST and BST do not.
_ZONE_HOURS = (
    {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
    | {"eet": 2, "eest": 3, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}
    | {"edt": -4, "est": -5, "cdt": -5, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
)
_ZONE = rf"""\ ?\(?(?P<zone>{"|".join(_ZONE_HOURS)})?(?:(?<=z)z)?  # some exports double the Z
    \ ?(?:(?P<sign>[+-])(?P<zone_hours>00?)(?::?(?P<zone_minutes>00))?z?)?\)?
    (?:\ ?\[.*\]|\ ?\(.*\))?"""
_CLOCKS = [
    re.compile(pattern, re.VERBOSE)
    for pattern in (
        rf"""(?P<date>.*?)(?:^|[t\ ,_-]+)(?P<half_before>上午|下午|午前|午後|오전|오후)?\ ?
        (?P<hours>00?)[:h](?P<minutes>00?)(?::(?P<seconds>00?(?:[.,]0*)?)(?::(?P<milli>000))?)?
        \ ?(?:(?P<half>[ap])\.?\ ?m\.?)?{_ZONE}(?P<date_after>,?\ .*0000.*)?""",
        rf"""(?P<date>.*0.*?)[t\ ,_]+
        (?P<hours>00?)[.-](?P<minutes>00)[.-](?P<seconds>00(?:[.,]0+)?){_ZONE}""",
        rf"""(?P<date>0{{8}}|0000-00-00|0{{6}}(?=[t\ _]))[t\ _-]?
        (?P<hours>00)(?P<minutes>00)(?P<seconds>00(?:[.,]0+)?){_ZONE}""",
    )
]
_BARE_CLOCK = re.compile(
    rf"(?P<date>)(?P<hours>00?)\.(?P<minutes>00)\.(?P<seconds>00(?:[.,]0+)?){_ZONE}", re.VERBOSE
)
_NUMBER = re.compile(r"(?P<whole>0+)(?:[.,]0*)?")
_GROUPED = re.compile(r"0{2,3}[.,' ]000|0{1,3}(?:[.,' ]000){2,}")
_SCIENTIFIC = re.compile(r"(?P<size>0[.,]0{9,})e\+?(?P<power>00?)")
_AFTERNOON = {"p", "下午", "午後", "오후"}
_EXCEL_1970 = 25_569


@dataclass
class Moments:
    """What a column says about time. NaN where a cell leaves that part out, or is unreadable."""

    dates: Dates
    clocks: Floats
    """Seconds from midnight."""
    offsets: Floats
    """Seconds ahead of UTC."""
    blank: Mask
    to_the_second: bool = False


def read_moments(cells: Cells, *, clocks_only: bool = False) -> Moments:
    """With `clocks_only`, 074500 and 07.45.00 are times of day rather than dates."""
    count = len(cells)
    moments = Moments(
        Dates(count), np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, np.bool_)
    )
    patterns = [*_CLOCKS, _BARE_CLOCK] if clocks_only else _CLOCKS
    for shape in shapes_of(cells):
        if "0" not in shape.text:
            moments.blank[shape.rows] = not shape.text
        elif match := next(filter(None, (each.fullmatch(shape.text) for each in patterns)), None):
            _read_clock(moments, shape, match)
        elif _GROUPED.fullmatch(shape.text):
            _read_number(moments, shape.ungrouped(), shape.text.count("0"), clocks_only)
        elif match := _NUMBER.fullmatch(shape.text):
            _read_number(moments, shape, len(match["whole"]), clocks_only)
        elif match := _SCIENTIFIC.fullmatch(shape.text):
            size = shape.group(match, "size") * 10 ** shape.group(match, "power")
            _read_epoch(moments, shape, size)
        else:
            moments.dates.read(shape, 0, len(shape.text))
    return moments


def _read_clock(moments: Moments, shape: Shape, match: re.Match[str]) -> None:
    found = match.groupdict()
    hours, seconds = shape.group(match, "hours"), shape.group(match, "seconds")
    if half := found.get("half") or found.get("half_before"):
        hours = np.where(hours > 12, hours, hours % 12 + 12 * (half in _AFTERNOON))
    if found.get("milli"):
        seconds += shape.group(match, "milli") / 1000
    moments.clocks[shape.rows] = clock_seconds(hours, shape.group(match, "minutes"), seconds)
    moments.to_the_second |= bool(match["seconds"])
    if match["sign"]:
        size = shape.group(match, "zone_hours") * 3600 + shape.group(match, "zone_minutes") * 60
        moments.clocks[shape.rows] += np.where(size <= 14 * 3600, 0, np.nan)
        moments.offsets[shape.rows] = -size if match["sign"] == "-" else size
    elif match["zone"]:
        moments.offsets[shape.rows] = _ZONE_HOURS[match["zone"]] * 3600
    if found.get("date_after"):
        moments.dates.read(
            shape, 0, len(shape.text), without=(match.end("date"), match.start("date_after"))
        )
    elif match["date"]:
        moments.dates.read(shape, *match.span("date"))


def _read_number(moments: Moments, shape: Shape, digits: int, clocks_only: bool) -> None:
    """A bare number tells by its size what it is."""
    number = shape.number(0, len(shape.text))
    if digits > 8:
        _read_epoch(moments, shape, number)
    elif clocks_only and digits <= 6:
        # A spreadsheet drops the leading zeros of hhmmss, and shows a time as a part of a day.
        clocks = clock_seconds(*split_pairs(number))
        moments.clocks[shape.rows] = np.where(
            (number < 1) & (digits == 1), np.round(number * DAY_S, 2), clocks
        )
        moments.to_the_second = True
    elif digits == 5 and ((number > 41_300) & (number < 50_100)).any():
        # A spreadsheet's count of days. In this range none of them could be yymmdd or ddmmyy.
        moments.dates.set(shape.rows, np.floor(number) - _EXCEL_1970)
        if len(shape.text) > digits:
            step = max(DAY_S / 10 ** (len(shape.text) - digits - 1), 0.001)
            decimals = max(int(-np.log10(step)), 0)
            moments.clocks[shape.rows] = np.round(number % 1 * DAY_S, decimals)
            moments.to_the_second |= step < 1
        else:
            moments.clocks[shape.rows] = 0
    elif not (number % 1).any():
        moments.dates.read(shape, 0, digits)


def _read_epoch(moments: Moments, shape: Shape, number: Floats) -> None:
    """Seconds from 1970, or their thousandths, millionths or billionths."""
    scale = np.select([number > 1e17, number > 1e14, number > 1e11], [1e9, 1e6, 1e3], 1)
    days, moments.clocks[shape.rows] = np.divmod(number / scale, DAY_S)
    moments.dates.set(shape.rows, days)
    moments.offsets[shape.rows] = 0
    moments.to_the_second = True
