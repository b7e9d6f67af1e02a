"""A table's times."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from apps.common.errors import InputError
from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.common.zones import parse_zone
from apps.tracking.logs.arrays import Cells, Mask
from apps.tracking.logs.cells.coordinates import read_numbers
from apps.tracking.logs.cells.moments import read_moments
from apps.tracking.logs.days import DAY_S, is_possible, midnights_passed
from apps.tracking.logs.formats.csv.columns import Columns
from apps.tracking.logs.formats.csv.names import ColumnMeaning
from apps.tracking.logs.formats.csv.sensors import add_starts
from apps.tracking.logs.formats.csv.table import LogColumn
from apps.tracking.logs.formats.csv.time_columns import is_complete
from apps.tracking.logs.local_times import to_utc
from apps.tracking.logs.records import LogError, ReadOptions, Recording

_MOST_ZONES = 10


def read_times(
    columns: Columns,
    cells: Mapping[LogColumn, Cells],
    lats: Floats,
    lons: Floats,
    options: ReadOptions,
) -> tuple[Recording, Mask]:
    """The recording, and which of its rows have no time at all."""
    if columns.is_elapsed:
        elapsed = read_numbers(cells[columns.time[0]])
        return Recording(add_starts(elapsed, options.starts), lats, lons), np.isnan(elapsed)
    clock_cells = _join(columns.time, cells, b":")
    moments = read_moments(clock_cells, clocks_only=not is_complete(columns.time))
    clocks = moments.clocks
    if not moments.to_the_second and (np.diff(clocks) == 0).sum() > len(clocks) / 4:
        raise LogError(
            _(
                "Its times have no seconds, which a spreadsheet drops when it saves a CSV. "
                "Use the logger's original file."
            )
        )
    for column in columns.having(ColumnMeaning.MILLISECOND)[:1]:
        thousandths = read_numbers(cells[column])
        if not (clocks % 1 > 0).any() and not (thousandths >= 1000).any():
            clocks += np.nan_to_num(thousandths) / 1000
    dates = read_moments(_join(columns.date, cells, b"-")).dates if columns.date else moments.dates
    dated = bool(columns.date or dates.readable or dates.written)
    days = dates.settle(options, columns.notes) if dated else midnights_passed(clocks)
    zoneless = np.isnan(moments.offsets)
    times = days * DAY_S + clocks - np.where(zoneless, 0, moments.offsets)
    recording = Recording(times, lats, lons, zoneless=zoneless, dated=dated)
    _apply_stated_zones(recording, zoneless, columns, cells)
    return recording, moments.blank


def _join(columns: list[LogColumn], cells: Mapping[LogColumn, Cells], separator: bytes) -> Cells:
    parts = [np.strings.strip(cells[column]) for column in columns]
    return reduce(lambda left, part: np.strings.add(np.strings.add(left, separator), part), parts)


def _apply_stated_zones(
    recording: Recording, zoneless: Mask, columns: Columns, cells: Mapping[LogColumn, Cells]
) -> None:
    """A zone in the time column's name, or in a column of its own."""
    stated: list[tuple[str, Mask]] = []
    if zone_name := next(filter(None, (each.name.zone for each in columns.time)), None):
        stated = [(zone_name, zoneless)]
    elif zone_columns := columns.having(ColumnMeaning.ZONE):
        names = cells[zone_columns[0]]
        stated = [(x.decode("latin-1"), names == x) for x in np.unique(names)[:_MOST_ZONES]]
    for name, rows in stated:
        try:
            zone = parse_zone(name)
        except InputError:
            continue
        # Without dates, only a fixed offset can be applied.
        is_fixed = zone.utcoffset(None) is not None
        usable = is_possible(recording.times) if recording.dated else is_fixed
        rows = rows & zoneless & usable & ~np.isnan(recording.times)
        if rows.any():
            recording.times[rows] = to_utc(recording.times[rows], zone, None, recording.notes)
        if rows.any() and not zone_name:  # the column might only say where the logger was
            recording.notes.append(
                _("Its times were taken as %(zone)s, from its column of zones.") % {"zone": zone}
            )
        zoneless[rows] = False
