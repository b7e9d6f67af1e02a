"""Dates and times of day, apart or together."""

import re
from dataclasses import dataclass

import numpy as np

from apps.common.geo import Floats
from apps.common.text.dates import TimeOfDay, find_time
from apps.tracking.logs.arrays import Cells, Mask
from apps.tracking.logs.cells.dates import Dates
from apps.tracking.logs.cells.shapes import CellShape, shapes_of
from apps.tracking.logs.days import DAY_S, clock_seconds, split_pairs

_NUMBER = re.compile(r"(?P<whole>0+)(?:[.,]0*)?")
_GROUPED = re.compile(r"0{2,3}[.,' ]000|0{1,3}(?:[.,' ]000){2,}")
_SCIENTIFIC = re.compile(r"(?P<size>0[.,]0{9,})e\+?(?P<power>00?)")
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
    clocks, offsets = np.full((2, count), np.nan)
    moments = Moments(Dates(count), clocks, offsets, np.zeros(count, np.bool_))
    for shape in shapes_of(cells):
        if "0" not in shape.text:
            moments.blank[shape.rows] = not shape.text
        elif time := find_time(shape.text, shape.number, may_have_dots=clocks_only):
            _read_clock(moments, shape, time)
        elif _GROUPED.fullmatch(shape.text):
            _read_number(moments, shape.ungrouped(), shape.text.count("0"), clocks_only)
        elif match := _NUMBER.fullmatch(shape.text):
            _read_number(moments, shape, len(match["whole"]), clocks_only)
        elif match := _SCIENTIFIC.fullmatch(shape.text):
            size = shape.number(*match.span("size")) * 10 ** shape.number(*match.span("power"))
            _read_epoch(moments, shape, size)
        else:
            moments.dates.read(shape, shape.text)
    return moments


def _read_clock(moments: Moments, shape: CellShape, time: TimeOfDay) -> None:
    moments.clocks[shape.rows] = clock_seconds(time.hours, time.minutes, time.seconds)
    moments.to_the_second |= time.has_seconds
    if time.offset_s is not None:
        moments.clocks[shape.rows] += np.where(abs(time.offset_s) <= 14 * 3600, 0, np.nan)
        moments.offsets[shape.rows] = time.offset_s
    if time.date.strip():
        moments.dates.read(shape, time.date)


def _read_number(moments: Moments, shape: CellShape, digits: int, clocks_only: bool) -> None:
    """A bare number tells by its size what it is."""
    number = shape.number(0, len(shape.text))
    if digits > 8:
        _read_epoch(moments, shape, number)
    elif clocks_only and digits <= 6:
        # A spreadsheet drops the leading zeros of hhmmss, and shows a time as a part of a day.
        clocks = clock_seconds(*split_pairs(number))
        is_share = (number < 1) & (digits == 1)
        moments.clocks[shape.rows] = np.where(is_share, np.round(number * DAY_S, 2), clocks)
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
        moments.dates.read(shape, shape.text[:digits])


def _read_epoch(moments: Moments, shape: CellShape, number: Floats) -> None:
    """Seconds from 1970, or their thousandths, millionths or billionths."""
    scale = np.select([number > 1e17, number > 1e14, number > 1e11], [1e9, 1e6, 1e3], 1)
    days, moments.clocks[shape.rows] = np.divmod(number / scale, DAY_S)
    moments.dates.set(shape.rows, days)
    moments.offsets[shape.rows] = 0
    moments.to_the_second = True
