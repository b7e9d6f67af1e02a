"""Which columns give a fix its time, in tables that have up to half a dozen about time."""

import re
from dataclasses import dataclass

import numpy as np

from apps.common.text.translation import gettext as _
from apps.tracking.logs.cells.coordinates import read_numbers
from apps.tracking.logs.cells.moments import read_moments
from apps.tracking.logs.formats.csv.names import ColumnMeaning
from apps.tracking.logs.formats.csv.table import LogColumn
from apps.tracking.logs.records import LogError

# How Excel shows a time that has a fraction (53:26.0), and a long number (1.77892E+12).
_SHORTENED = re.compile(rb"\s*(?:\d\d:\d\d[.,]\d|\d[.,]\d{1,8}[eE]\+\d\d)\s*")
_DATE_PARTS = (ColumnMeaning.YEAR, ColumnMeaning.MONTH, ColumnMeaning.DAY)
_CLOCK_PARTS = (ColumnMeaning.HOUR, ColumnMeaning.MINUTE, ColumnMeaning.SECOND)


@dataclass(frozen=True)
class _Timing:
    """What a column's cells say about time."""

    column: LogColumn
    has_date: bool
    has_clock: bool
    varies: bool
    merit: tuple[bool, ...]


def find_time_columns(
    free: list[LogColumn], time: LogColumn | None, date: LogColumn | None
) -> tuple[list[LogColumn], list[LogColumn]]:
    """The columns of the time and of the date. `time` and `date` are the user's choices."""
    named = [_timing(x) for x in free if x.name.role in {ColumnMeaning.TIME, ColumnMeaning.DAY}]
    dates = [date] if date else _parts(free, _DATE_PARTS)
    clocks = [time] if time else _best_clock(named, bool(dates))
    clocks = clocks or _parts(free, _CLOCK_PARTS) or _run_together_clock(named, bool(dates))
    _refuse_shortened_times(clocks or [each.column for each in named])
    unnamed = []
    if not clocks or not (dates or is_complete(clocks) or any(each.has_date for each in named)):
        # An unnamed number is as likely to be a count or a serial number as a time.
        timings = (_timing(each) for each in free if not each.name.role)
        unnamed = [
            each for each in timings if _is_written(each.column) or (each.has_clock and each.varies)
        ]
        clocks = clocks or _best_clock(unnamed, bool(dates) or any(each.has_date for each in named))
    if not clocks and date and is_complete([date]):
        return [date], []
    if not clocks or is_complete(clocks):
        return clocks, []
    return clocks, dates or _date_for(clocks[0], named + unnamed)


def _refuse_shortened_times(columns: list[LogColumn]) -> None:
    for column in columns:
        shortened = list(filter(_SHORTENED.fullmatch, column.sample.tolist()))
        if len(shortened) * 2 > len(column.sample):
            raise LogError(
                _("A spreadsheet has cut its times short (%(cell)s). Use the original file.")
                % {"cell": shortened[0].decode().strip()}
            )


def _timing(column: LogColumn) -> _Timing:
    moments, name = read_moments(column.sample), column.name
    enough = max((~moments.blank).sum() / 2, 1)
    clocks = moments.clocks[~np.isnan(moments.clocks)]
    has_date, has_clock = moments.dates.readable >= enough, len(clocks) >= enough
    # A spreadsheet shows a date as its midnight.
    has_clock &= bool(clocks.any()) or not (name.is_date or (has_date and len(clocks) > 1))
    # A number with few decimals is hhmmss.s sooner than a spreadsheet's count of days.
    has_clock &= moments.to_the_second or bool(np.isnan(read_numbers(column.sample)).all())
    is_full = moments.blank.mean() < 0.5 if len(column.sample) else False
    states_zone = bool(name.zone) or not np.isnan(moments.offsets).all()
    merit = (
        is_full,
        moments.to_the_second,
        not name.is_second_best,
        states_zone,
        not name.is_local,
    )
    return _Timing(column, has_date, has_clock, len(np.unique(clocks)) > 1, merit)


def is_complete(clocks: list[LogColumn]) -> bool:
    """Whether the column holds both date and time."""
    timing = _timing(clocks[0])
    return timing.has_date and timing.has_clock


def _is_written(column: LogColumn) -> bool:
    return not np.strings.isdigit(np.strings.strip(column.sample)).any()


def _parts(columns: list[LogColumn], roles: tuple[ColumnMeaning, ...]) -> list[LogColumn]:
    by_role = {column.name.role: column for column in columns}
    return [by_role[role] for role in roles] if by_role.keys() >= set(roles) else []


def _best_clock(timings: list[_Timing], date_is_known: bool) -> list[LogColumn]:
    date_is_known |= any(each.has_date and not each.has_clock for each in timings)
    clocks = [each for each in timings if each.has_clock]
    clocks.sort(key=lambda x: (x.varies, x.has_date or date_is_known, x.merit), reverse=True)
    return [each.column for each in clocks[:1]]


def _run_together_clock(named: list[_Timing], date_is_known: bool) -> list[LogColumn]:
    """A column of hhmmss. With neither a date nor six digits, it could be seconds elapsed."""
    for timing in sorted(named, key=lambda each: each.merit, reverse=True):
        cells, name = timing.column.sample, timing.column.name
        is_count = name.words & {"s", "sec", "seconds", "ms"}
        if is_count or name.is_date or name.role == ColumnMeaning.DAY:
            continue
        clocks = read_moments(cells, clocks_only=True).clocks
        has_date = date_is_known or any(each.has_date for each in named if each is not timing)
        is_padded = all(len(cell.strip().split(b".")[0]) == 6 for cell in cells.tolist())
        if np.isfinite(clocks).sum() > 0.7 * len(cells) and (has_date or is_padded):
            return [timing.column]
    return []


def _date_for(clock: LogColumn, timings: list[_Timing]) -> list[LogColumn]:
    """The date that goes with a time of day: UTC with UTC, and local with local."""

    def rank(each: _Timing) -> tuple[bool, ...]:
        name = each.column.name
        same_kind = name.is_local == clock.name.is_local, name.zone == clock.name.zone
        return each.has_date, *same_kind, not each.has_clock

    dates = [each for each in timings if each.has_date or each.column.name.is_date]
    dates = [each for each in dates if each.column is not clock]
    return [max(dates, key=rank).column] if dates else []
