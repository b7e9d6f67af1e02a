"""A file as a header and rows of cells, before any column has a meaning."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from apps.common import sheets
from apps.common.countries import CODE_PAGES
from apps.common.sheets.delimited import SEPARATORS, read_rows
from apps.common.storage import archives
from apps.common.text import tidy
from apps.common.text.decoding import decode
from apps.tracking.logs import limits
from apps.tracking.logs.arrays import Cells
from apps.tracking.logs.formats.csv.names import ColumnMeaning, Name, read_name
from apps.tracking.logs.lost_blocks import LOST

Row = list[bytes]

_SEPARATORS = [separator.encode() for separator in f"{SEPARATORS} "]
_HEAD_ROWS = 300
_MOST_BLANK_ROWS = 20_000
_LONGEST_LINE = 2**14
_GARBLED = re.compile(rb"[\x02-\x08\x0e-\x1f][^\n]*")
_MOST_LINES_IN_ROW = 5
# Garmin's BaseCamp puts tables of waypoints and routes before that of the track.
_TRACK_SECTION = re.compile(rb"^trkpt[,;\t]*\r?\n", re.MULTILINE)
_DIGIT = re.compile(rb"\d")
_VALUE = re.compile(r"[-+NSEW ]{0,2}\d[\d .,:/TZ+-]*(?:[NSEW]|[AP]M)?|.*\d:\d\d.*")


@dataclass(frozen=True)
class LogTable:
    header: list[str]
    """Empty if there is none."""
    head: list[Row]
    """The first rows under the header."""
    rows: Callable[[], Iterator[Row]]
    """All the rows under the header, but for empty ones."""
    ends_in_mid_line: bool = False

    @property
    def width(self) -> int:
        """How many cells most rows have."""
        return Counter(map(len, self.head)).most_common(1)[0][0] if self.head else len(self.header)


@dataclass(frozen=True, eq=False)
class LogColumn:
    place: int
    name: Name
    sample: Cells


def is_workbook(data: bytes) -> bool:
    if not archives.is_zip(data):
        return sheets.is_workbook(data)
    paths = {str(member.path) for member in archives.zip_members(data)}
    return bool(paths & {"[Content_Types].xml", "content.xml"})


def is_table(head: bytes) -> bool:
    table = _read_text(head)
    if _count_roles(table.header) >= 2:
        return True
    numeric = [row for row in table.head if sum(bool(_DIGIT.search(cell)) for cell in row) > 1]
    return len(numeric) * 2 > len(table.head) and any(map(_holds_values, numeric))


def read_tables(data: bytes) -> list[LogTable]:
    """A workbook has one for each tab. The likeliest to hold the track comes first."""
    if not is_workbook(data):
        return [_read_text(data)]
    tables = [_read_grid(grid.rows) for grid in sheets.read_grids(data)] or [_read_grid([])]

    def rank(table: LogTable) -> tuple[int, bool, int]:
        has_axes = any(read_name(name).is_axis for name in table.header[:200])
        return _count_roles(table.header), not has_axes, len(table.head)

    return sorted(tables, key=rank, reverse=True)


def as_text(row: Row) -> list[str]:
    """A logger's software may be from any country, so its own names for columns tell the page."""
    line = b"\x1f".join(row)
    decoded = decode(line)
    texts = [decoded.text, *(decode(line, page).text for page in CODE_PAGES if decoded.is_guess)]
    rows = ([tidy(cell) for cell in text.split("\x1f")][: len(row)] for text in texts)
    return max(rows, key=_count_roles) if decoded.is_guess else next(rows)


def _read_grid(grid: list[list[str]]) -> LogTable:
    rows = [[cell.encode(errors="replace") for cell in row] for row in grid if any(row)]
    if all(not any(row[1:]) for row in rows):  # a CSV opened with the wrong separator
        return _read_text(b"".join(row[0] + b"\n" for row in rows))
    return _with_header(lambda: iter(rows))


def _read_text(data: bytes) -> LogTable:
    if data.count(b"\r", 0, 2**16) > 2 * data.count(b"\n", 0, 2**16):
        data = data.replace(b"\r", b"\n")
    if b"trkpt" in data and (section := _TRACK_SECTION.search(data)):
        data = data[section.end() :]
    data = data.replace(LOST, LOST + b"\n")
    marked, garbled = _GARBLED.subn(LOST, data)
    data = marked if garbled * 2 < data.count(b"\n") else data
    limits.check_fixes(data.count(b"\n") // 2)
    head = list(islice(_lines(data), _HEAD_ROWS))
    # Excel quotes each whole line of a CSV that it opened with the wrong separator.
    if len(head) > 1 and all(re.fullmatch(rb'"(?:[^"]|"")*+"[;,\s]*', line) for line in head[1:]):
        unquoted = (
            line.rstrip(b";, \t").removeprefix(b'"').removesuffix(b'"') for line in _lines(data)
        )
        data = b"".join(line.replace(b'""', b'"') + b"\n" for line in unquoted)
        head = list(islice(_lines(data), _HEAD_ROWS))
    separators = [each for each in _SEPARATORS if each in b"".join(head)]
    separator = max(separators, key=lambda each: _suits(each, head), default=b",")
    return _with_header(lambda: _rows(_lines(data), separator), not data.endswith((b"\n", b"\r")))


def _lines(data: bytes) -> Iterator[bytes]:
    for line in io.BytesIO(data):
        if line := line.rstrip(b"\r\n"):
            yield line if len(line) < _LONGEST_LINE else line[:_LONGEST_LINE] + LOST


def _rows(lines: Iterable[bytes], separator: bytes) -> Iterator[Row]:
    """A quoted note may hold a few line breaks. A row that was cut off in one costs only itself."""
    filler = separator + b' \t\r\v\f"'
    # A lone quotation mark may be what closes a note.
    filled = (line for line in lines if line.strip(filler) or line.count(b'"') == 1)
    return read_rows(filled, separator, most_lines=_MOST_LINES_IN_ROW)


def _suits(separator: bytes, lines: list[bytes]) -> tuple[bool, int, bool]:
    """Ranks by a header that it reveals, then by rows of one width. Ties go to the first."""
    rows = list(_rows(lines, separator))
    widths = Counter(len(row) for row in rows if len(row) > 2)
    count = max(widths.values(), default=0)
    wordy = (as_text(row) for row in rows[:30] if not _holds_values(row))
    roles = max(map(_count_roles, wordy), default=0)
    is_regular = count * 2 > len(rows)
    return roles >= 3 and separator != b" ", is_regular, roles >= 2


def _with_header(rows: Callable[[], Iterator[Row]], ends_in_mid_line: bool = False) -> LogTable:
    """The header is the row that names most, or else the last row before the values."""
    head = list(islice(rows(), _HEAD_ROWS))
    wordy = {place: as_text(row) for place, row in enumerate(head) if not _holds_values(row)}
    best = max(wordy, key=lambda place: _count_roles(wordy[place]), default=None)
    start = next((place for place in range(len(head)) if place not in wordy), len(head))
    if best is not None and _count_roles(wordy[best]) >= 3:
        header = wordy[best]
        if header[0] == "#" and len(head[-1]) < len(header):  # a comment, not a column's name
            header = header[1:]
        # Values above a header are a title's, unless the first header was lost.
        is_lost = start < best < len(head) - 1 and _look_alike(head[start], head[best + 1])
        start = start if is_lost else best + 1
    elif start == len(head):
        header, start = wordy.get(0, []), 1
    else:
        header = wordy[start - 1] if start and len(head[start - 1]) > 1 else []

    def body() -> Iterator[Row]:
        return _under_one_header(islice(rows(), start, None), header)

    head = list(islice(body(), _HEAD_ROWS))
    if len(head) == _HEAD_ROWS and not _holds_values(head[_HEAD_ROWS // 4]):
        # Until it has a fix, a logger may leave even the time blank.
        later = filter(_holds_values, islice(body(), _MOST_BLANK_ROWS))
        head = list(islice(later, _HEAD_ROWS)) or head
    return LogTable(header, head, body, ends_in_mid_line)


def _under_one_header(rows: Iterator[Row], header: list[str]) -> Iterator[Row]:
    """Skip comments and repeated headers. A logger set up anew may also change its columns."""
    places: list[int] = []
    for row in rows:
        if not row[0][:1].isdigit():
            if not _DIGIT.search(b"".join(row[:3])) and _is_header(row, header):
                names = as_text(row)
                moved = [names.index(name) if name in names else -1 for name in header]
                places = [] if names == header else moved
                continue
            if row[0].startswith(b"#"):
                continue
        if not places:
            yield row
        elif len(row) > max(places) and not row[-1].endswith(LOST):
            yield [row[place] if place >= 0 else b"" for place in places]
        else:
            yield [LOST]


def _is_header(row: Row, first: list[str]) -> bool:
    if _holds_values(row) or len(row) < 3:
        return False
    names = as_text(row)
    return names == first or (_count_roles(names) >= 3 and len(set(names) & set(first)) >= 3)


def _look_alike(row: Row, other: Row) -> bool:
    alike = sum(one[:2] == two[:2] for one, two in zip(row, other, strict=False))
    return len(row) == len(other) and alike >= 3


def _holds_values(row: Row) -> bool:
    cells = (cell.strip()[:64].decode("latin-1") for cell in row[:100])
    return sum(1 for _cell in islice(filter(_VALUE.fullmatch, cells), 2)) == 2


def _count_roles(header: list[str]) -> int:
    """How many of time, latitude and longitude a header names."""
    roles = {read_name(name).role for name in header[:200]}
    if ColumnMeaning.POSITION in roles:
        roles |= {ColumnMeaning.LAT, ColumnMeaning.LON}
    return len(roles & {ColumnMeaning.TIME, ColumnMeaning.LAT, ColumnMeaning.LON})
