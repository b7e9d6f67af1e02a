"""The tables that a phone's app saves beside its positions: other sensors, and the clock."""

import io
import re
import zipfile
from pathlib import PurePosixPath

import numpy as np

from apps.common.geo import METRES_PER_DEGREE, Floats
from apps.common.text import fold
from apps.common.text.translation import gettext as _
from apps.tracking.logs.cells.coordinates import read_numbers
from apps.tracking.logs.cells.shapes import cells_of
from apps.tracking.logs.formats.csv.names import ColumnMeaning, read_name
from apps.tracking.logs.formats.csv.table import LogTable
from apps.tracking.logs.records import OtherSensorError, Starts

CLOCK = "meta/time.csv"
"""phyphox counts seconds from its start, and says here when that was."""
_CLOCK_HEADER = ["event", "experimenttime", "systemtime"]
# How the tables of Sensor Logger and phyphox begin.
_APP_HEADER = re.compile(
    rb'"?(?:time"?[,;\t]"?seconds_elapsed|Time \(s\)|event"?[,;\t]"?experiment time'
    rb'|property"?[,;\t]"?value|version,device name)[^\r\n]*'
)
_COUNTS_SECONDS = re.compile(rb"[^\n,;\t]{0,40}\(s\)")
_GRAVITY = 9.81
_OPEN_SEA_DEGREES = 2


def other_sensor() -> OtherSensorError:
    return OtherSensorError(
        _("It holds a phone's other sensors or its settings, and no positions.")
    )


def is_other_table(head: bytes) -> bool:
    """Whether this is one of those apps' tables, and names no latitude."""
    header = _APP_HEADER.match(head, 0, 4096)
    if header is None:
        return False
    names = map(read_name, re.split(r"[,;\t]", header[0].decode(errors="replace")))
    return not any(name.role == ColumnMeaning.LAT and not name.is_axis for name in names)


def is_motion(times: Floats, xs: Floats, ys: Floats, zs: Floats, wild_speed_m_s: float) -> bool:
    """Whether x and y, read as degrees, would lie at 0,0, add up to gravity, or leap about."""
    known = np.isfinite(times + xs + ys) & ((xs != 0) | (ys != 0))
    times, xs, ys, zs = times[known], xs[known], ys[known], zs[known]
    if not len(times) or np.median(np.abs(ys)) > 1000:  # a grid's metres are refused as such
        return False
    if np.median(np.hypot(xs, ys)) < _OPEN_SEA_DEGREES:
        return True
    if abs(np.median(np.hypot(np.hypot(xs, ys), zs)) - _GRAVITY) < 0.3:
        return True
    metres = np.hypot(np.diff(xs), np.diff(ys)) * METRES_PER_DEGREE
    leaps = metres > wild_speed_m_s * np.abs(np.diff(times))
    return bool(leaps.sum() > max(len(leaps) / 4, 2))


def clock_path(path: str) -> str:
    """Where this file's clock would lie."""
    return str(PurePosixPath(path).parent / CLOCK)


def with_clock(data: bytes, clock: bytes) -> bytes:
    """A table and its clock as one log, zipped as the app does. Any other file stays as it is."""
    if not _COUNTS_SECONDS.match(data) or is_other_table(data):
        return data
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("Location.csv"), data)
        archive.writestr(zipfile.ZipInfo(CLOCK), clock)
    return buffer.getvalue()


def find_starts(tables: list[LogTable]) -> Starts:
    """The count of seconds stands still in a pause, so each start has a row."""
    rows = [
        row
        for table in tables
        if [*map(fold, table.header[:3])] == _CLOCK_HEADER
        for row in table.head
        if len(row) > 2 and row[0] == b"START"
    ]
    elapsed, utc = (read_numbers(cells_of([row[place] for row in rows])) for place in (1, 2))
    known = np.isfinite(elapsed + utc)
    return tuple(zip(elapsed[known].tolist(), utc[known].tolist(), strict=True))


def add_starts(elapsed: Floats, starts: Starts) -> Floats:
    """UTC seconds. phyphox may begin with the phone's last position, from before the start."""
    counts, moments = np.array(starts).T
    latest = (np.searchsorted(counts, elapsed, side="right") - 1).clip(0)
    times: Floats = elapsed - counts[latest] + moments[latest]
    return times
