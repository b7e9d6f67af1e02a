"""Turns a workbook on standard input into JSON. Run as a process of its own.

Calamine lays a sheet out as a full rectangle, so one far-off cell can ask for more memory than
there is, and that ends the process. Here it ends only this one.
"""

import contextlib
import io
import json
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from pathlib import PurePosixPath
from typing import Any

import python_calamine
import xlrd
from lxml import etree

from apps.common.operating_system import limit_memory

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
TOO_LARGE, UNREADABLE, PROTECTED = 3, 4, 5
MOST_COLUMNS = 1000
_MOST_MEMORY = 768 * 2**20
_PADS_WITH_ZEROS = re.compile(rb'formatCode="00+"')
_SHOWS_TIME = re.compile(r"(?i)h\W{1,3}m")
_STRIKES = re.compile(rb'strike(?! val="(0|false)")')
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class _Tab:
    name: str
    rows: list[list[Any]]
    hidden: list[int] = field(default_factory=list)
    """Rows, counted from 1."""
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """The top, left, bottom and right of each range, counted from 0."""
    struck: list[tuple[int, int]] = field(default_factory=list)
    """Cells with a line through them: the row from 1, and the column from 0."""


def _read_xls(data: bytes, cells_left: int) -> Iterator[_Tab]:
    """Calamine gives neither its formats nor its hidden rows."""
    # An xlsx file with a password is wrapped in the old format.
    if "EncryptedPackage".encode("utf-16-le") in data:
        sys.exit(PROTECTED)
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # as which it counts what some web services export
        logfile=sys.stderr,
    )
    for sheet in (each for each in book.sheets() if not each.visibility):
        if (cells_left := cells_left - sum(map(sheet.row_len, range(sheet.nrows)))) < 0:
            sys.exit(TOO_LARGE)
        yield _Tab(
            sheet.name,
            [[_xls_value(book, cell) for cell in row] for row in sheet.get_rows()],
            [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden],
            [(top, left, end - 1, side - 1) for top, end, left, side in sheet.merged_cells],
            [
                (number, index)
                for number, row in enumerate(sheet.get_rows(), 1)
                for index, cell in enumerate(row)
                if cell.value and book.font_list[book.xf_list[cell.xf_index].font_index].struck_out
            ],
        )


def _xls_value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ""
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    shown_as = (number_format and number_format.format_str) or ""
    if cell.ctype != xlrd.XL_CELL_DATE or not 0 <= cell.value < 10**6:
        return _with_leading_zeros(cell.value, shown_as)
    if re.match(r"(?i)\[(h+|m+|s+)\]", shown_as):
        return timedelta(days=cell.value)
    moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.value < 1:
        return moment.time()
    return moment if cell.value % 1 or _SHOWS_TIME.search(shown_as) else moment.date()


def _read_zipped(data: bytes, cells_left: int) -> Iterator[_Tab]:
    book = python_calamine.load_workbook(io.BytesIO(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    for each in book.sheets_metadata:
        if each.visible == python_calamine.SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(each.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells_left := cells_left - (last_row + 1) * (last_column + 1)) < 0:
                sys.exit(TOO_LARGE)
            tab = _Tab(each.name, sheet.to_python(skip_empty_area=False))
            tab.merged = [(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
            if "content.xml" in archive.namelist():
                _read_ods_layout(archive, tab)
            elif "xl/workbook.xml" in archive.namelist():
                tab.hidden = list(_hidden_in_xlsx(archive, tab.name))
                with contextlib.suppress(Exception):  # openpyxl opens fewer files than calamine
                    _read_xlsx_formats(data, archive.read("xl/styles.xml"), tab)
            yield tab


def _elements(archive: zipfile.ZipFile, path: str, tag: str) -> Iterator[Any]:
    events = etree.iterparse(archive.open(path), tag=tag, recover=True, resolve_entities=False)
    for _event, element in events:
        yield element
        element.clear()


def _hidden_in_xlsx(archive: zipfile.ZipFile, name: str) -> Iterator[int]:
    sheets = _elements(archive, "xl/workbook.xml", "{*}sheet")
    link = next(x.xpath("string(@*[local-name()='id'])") for x in sheets if x.get("name") == name)
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "{*}Relationship")
    target = next(each.get("Target") for each in links if each.get("Id") == link)
    paths = {path.replace("\\", "/").lower(): path for path in archive.namelist()}
    number = 0
    for row in _elements(archive, paths[str(PurePosixPath("/xl", target.lower()))[1:]], "{*}row"):
        number = int(row.get("r", number + 1))
        if row.get("hidden") in {"1", "true"}:
            yield number


def _read_ods_layout(archive: zipfile.ZipFile, tab: _Tab) -> None:
    top = 0
    for row in _elements(archive, "content.xml", f"{_ODS}table-row"):
        if next(row.iterancestors(f"{_ODS}table")).get(f"{_ODS}name") != tab.name:
            continue
        left, end = 0, top + int(row.get(f"{_ODS}number-rows-repeated", 1))
        if row.get(f"{_ODS}visibility") in {"collapse", "filter"}:
            tab.hidden += range(top + 1, min(end, len(tab.rows)) + 1)
        for cell in row:
            down, across = (
                int(cell.get(f"{_ODS}number-{x}-spanned", 1)) for x in ("rows", "columns")
            )
            if down * across > 1:
                tab.merged.append((top, left, top + down - 1, left + across - 1))
            left += int(cell.get(f"{_ODS}number-columns-repeated", 1))
        top = end


def _read_xlsx_formats(data: bytes, styles: bytes, tab: _Tab) -> None:
    """Calamine tells of no leading zeros or struck cells, and gives 00:00 as a bare date."""
    has_strikes = _STRIKES.search(styles)
    dated = (at for row in tab.rows for at, value in enumerate(row, 1) if type(value) is date)
    needs_all = has_strikes or _PADS_WITH_ZEROS.search(styles)
    if not (width := max(map(_filled_width, tab.rows) if needs_all else dated, default=0)):
        return
    # openpyxl loads NumPy, whose threads would each reserve memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import openpyxl

    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[tab.name]
    styled = sheet.iter_rows(1, len(tab.rows), 1, width)
    for number, (row, cells) in enumerate(zip(tab.rows, styled, strict=False), 1):
        for index, cell in enumerate(cells):
            if type(row[index]) is date and _SHOWS_TIME.search(cell.number_format):
                row[index] = datetime.combine(row[index], time.min)
            row[index] = _with_leading_zeros(row[index], cell.number_format or "")
            if has_strikes and cell.value and cell.font.strike:
                tab.struck.append((number, index))


def _with_leading_zeros(value: Any, shown_as: str) -> object:
    """A number such as a licence's, whose zeros are only in the cell's format."""
    is_whole = type(value) in {int, float} and value >= 0 and value % 1 == 0
    is_padded = is_whole and set(shown_as) == {"0"} and len(f"{value:.0f}") < len(shown_as)
    return f"{value:0{len(shown_as)}.0f}" if is_padded else value


def _plain(value: object) -> str | float:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return value
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _filled_width(row: list[Any]) -> int:
    return max(
        (place for place, value in enumerate(row[:MOST_COLUMNS], 1) if value != ""), default=0
    )


def _as_json(tab: _Tab) -> list[object]:
    """A cell that is merged downwards holds for each of its rows."""
    width = max(map(_filled_width, tab.rows), default=0)
    rows = [[*map(_plain, row[:width]), *[""] * (width - len(row))] for row in tab.rows]
    for top, left, bottom, _right in tab.merged:
        for row in rows[top + 1 : bottom + 1] if left < width else ():
            row[left] = rows[top][left]
    across = [top + 1 for top, left, _bottom, right in tab.merged if right > left]
    return [tab.name, rows, tab.hidden, across, tab.struck]


def _main(most_cells: int) -> int:
    limit_memory(_MOST_MEMORY)
    data = sys.stdin.buffer.read()
    read = _read_xls if data.startswith(OLD_EXCEL) else _read_zipped
    try:
        json.dump([_as_json(tab) for tab in read(data, most_cells)], sys.stdout)
    except python_calamine.PasswordError:
        return PROTECTED
    except python_calamine.CalamineError as error:
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    except xlrd.XLRDError as error:
        return PROTECTED if "encrypted" in str(error) else UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(_main(int(sys.argv[1])))
