"""A table's rows as fixes."""

from dataclasses import replace

import numpy as np
from more_itertools import chunked

from apps.common.text import fold
from apps.common.text.decoding import decode
from apps.common.text.translation import gettext as _
from apps.tracking.logs import limits, sentences
from apps.tracking.logs.arrays import Cells, Mask
from apps.tracking.logs.cells.coordinates import count_bad_heights, read_numbers
from apps.tracking.logs.cells.shapes import cells_of
from apps.tracking.logs.divisions import divide_by_column
from apps.tracking.logs.formats.csv import sensors
from apps.tracking.logs.formats.csv.columns import Columns, find_columns
from apps.tracking.logs.formats.csv.names import ColumnMeaning
from apps.tracking.logs.formats.csv.positions import read_positions
from apps.tracking.logs.formats.csv.table import (
    LogColumn,
    LogTable,
    as_text,
    is_workbook,
    read_tables,
)
from apps.tracking.logs.formats.csv.times import read_times
from apps.tracking.logs.lost_blocks import LOST
from apps.tracking.logs.records import Fault, LogError, ReadOptions, Recording

_BATCH_ROWS = 4096
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 6, 60
_VOID = {"nofix", "v", "void", "invalid", "none", "notvalid", "nogps", "nosoln", "keinfix"}
_NO = {"0", "false", "no", "n"}


def sample(data: bytes) -> list[list[str]]:
    table = read_tables(data)[0]
    rows = [table.header] * bool(table.header) + list(map(as_text, table.head[:_SAMPLE_ROWS]))
    width = min(max(map(len, rows), default=0), _SAMPLE_COLUMNS)
    return [[cell[:80] for cell in (row + [""] * width)[:width]] for row in rows]


def read(data: bytes, options: ReadOptions) -> Recording:
    if options.encoding and not is_workbook(data):
        data = decode(data, options.encoding).text.encode()
    if sensors.is_other_table(data) and not options.columns:
        raise sensors.other_sensor()
    table, *_others = tables = read_tables(data)
    options = replace(options, starts=options.starts or sensors.find_starts(tables))
    if not table.head:
        raise LogError(_("It holds a header but no rows."))
    columns = find_columns(table, options)
    _refuse_split_decimals(table, columns)
    if columns.is_doubtful:
        _refuse_motion(table, columns, options)
    cells, damaged = _collect(table, columns)
    lats, lons = read_positions(columns, cells)
    recording, blank = read_times(columns, cells, lats, lons, options)
    if table.ends_in_mid_line and len(damaged):
        damaged[-1] |= _last_cell_is_cut(table, columns, cells, recording)
        recording.cut_off = bool(damaged[-1])
    recording.mark(damaged, Fault.DAMAGED)
    recording.breaks = np.flatnonzero(damaged[: -1 if recording.cut_off else None])
    for column in columns.having(ColumnMeaning.STATUS):
        recording.mark(_is_void(column, cells[column]), Fault.VOID)
    recording.mark(blank & ~np.isnan(lats), Fault.NO_TIME)
    for column, basis in columns.possible_wearers.items():
        recording.divisions += divide_by_column(cells[column], basis)
    for column in columns.having(ColumnMeaning.HEIGHT)[:1]:
        columns.notes += sentences.bad_heights(count_bad_heights(cells[column][recording.sound]))
    recording.notes += columns.notes
    return recording


def _collect(table: LogTable, columns: Columns) -> tuple[dict[LogColumn, Cells], Mask]:
    """The cells of the columns that matter, and which rows are not whole."""
    named = (each for each in columns.others if each.name.role)
    wanted = {*columns.needed, *columns.possible_wearers, *named}
    # Some programs leave out empty cells at the end, so a row may be short and still whole.
    fewest = min(max(each.place for each in columns.needed) + 2, table.width)
    width = max(each.place for each in wanted) + 1
    parts: dict[LogColumn, list[Cells]] = {column: [cells_of([])] for column in wanted}
    damaged: list[bool] = []
    for batch in chunked(table.rows(), _BATCH_ROWS):
        damaged += [len(row) < fewest or row[-1].endswith(LOST) for row in batch]
        limits.check_fixes(len(damaged))
        batch = [row if len(row) >= width else row + [b""] * (width - len(row)) for row in batch]
        for column, cells in parts.items():
            cells.append(cells_of([row[column.place] for row in batch]))
    return {key: np.concatenate(cells) for key, cells in parts.items()}, np.array(damaged, np.bool_)


def _is_void(column: LogColumn, cells: Cells) -> Mask:
    # In a column called only "status", 0 may as well mean that all is well.
    words = _VOID if column.name.words == {"status"} else _VOID | _NO
    values, which = np.unique(cells, return_inverse=True)
    void = [fold(value.decode("latin-1")) in words for value in values.tolist()]
    return np.array(void, np.bool_)[which]


def _last_cell_is_cut(
    table: LogTable, columns: Columns, cells: dict[LogColumn, Cells], recording: Recording
) -> bool:
    """A file that ends without a line break may end in the middle of a number."""
    last = max(columns.needed, key=lambda column: column.place)
    lengths = np.strings.str_len(cells[last][-200:])
    if last.place != table.width - 1 or len(lengths) < 2 or lengths[-1] >= lengths[:-1].min():
        return False
    if len(lengths) > 10 and not np.ptp(lengths[:-1]):
        return True
    # Where widths vary, a short number is taken unless it is also out of step.
    values = {columns.lat: recording.lats, columns.lon: recording.lons}.get(last, recording.times)
    values = values[-len(lengths) :]
    steps = np.abs(np.diff(np.where(np.isfinite(values), values, np.nan)))
    return not steps[-1] <= 2 * np.nanmax(steps[:-1], initial=0)


def _refuse_split_decimals(table: LogTable, columns: Columns) -> None:
    samples = np.strings.strip(np.concatenate([columns.lat.sample, columns.lon.sample]), b" -")
    are_whole = np.strings.isdigit(samples).all() and (np.strings.strip(samples, b"0") != b"").any()
    if are_whole and table.width > len(table.header) > 0:
        raise LogError(
            _(
                "It has commas both between cells and in numbers, which cannot be told apart. "
                "Export it again with semicolons, or as GPX."
            )
        )


def _refuse_motion(table: LogTable, columns: Columns, options: ReadOptions) -> None:
    """By the first rows alone, since a motion sensor writes a hundred every second."""
    columns = replace(columns, notes=[])
    cells, _damaged = _collect(replace(table, rows=lambda: iter(table.head)), columns)
    xs, ys = read_numbers(cells[columns.lon]), read_numbers(cells[columns.lat])
    zs = next((read_numbers(x.sample) for x in columns.others if x.name.whole == "z"), xs[:0])
    zs = zs if len(zs) == len(xs) else np.full(len(xs), np.nan)
    recording, _blank = read_times(columns, cells, ys, xs, options)
    if sensors.is_motion(recording.times, xs, ys, zs, options.wild_speed_m_s):
        raise sensors.other_sensor()
