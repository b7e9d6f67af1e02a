"""From a file to a `Sheet`: find the list, settle its columns, sift its rows, read its cells."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from apps.common.countries import CODE_PAGES
from apps.common.errors import InputError, blaming
from apps.common.sheets.cells import SheetQuestion
from apps.common.sheets.grid import Grid, StoredNumber, read_grids
from apps.common.sheets.layouts import Layout
from apps.common.sheets.mapping import map_columns
from apps.common.sheets.marks import ask_about_marked_rows
from apps.common.sheets.memory import Remembered
from apps.common.sheets.rows import sift_rows
from apps.common.sheets.sheet import Row, Sheet
from apps.common.sheets.tables import FoundTable, find_table
from apps.common.sheets.values import ColumnReader
from apps.common.sheets.writing import unguard
from apps.common.text import tidy
from apps.common.text.decoding import non_ascii_words
from apps.common.text.translation import gettext as _

MOST_ROWS = 50_000
_QUALTRICS_IDS = '{"ImportId":'
_OFFERED_CODE_PAGES = (*CODE_PAGES, "mac_roman", "cp850")


def read_sheet(
    data: bytes,
    name: str,
    layout: Layout,
    answers: Mapping[str, str] | None = None,
    encoding: str | None = None,
    *,
    alternatives: Sequence[Layout] = (),
    remembered: Remembered | None = None,
) -> Sheet:
    """Faults in cells and questions are gathered; a file that is no sheet raises `InputError`.

    `alternatives` are other kinds of list that it may be, and `sheet.layout` says which it is.
    An answer's key may start with the file's name, for a command that reads several.
    """
    prefix = f"{PurePath(name).name}:"
    sheet = Sheet(name, layout, {k.removeprefix(prefix): v for k, v in (answers or {}).items()})
    with blaming(name):
        if sheet.answers.get("encoding") in _OFFERED_CODE_PAGES:
            encoding = sheet.answers["encoding"]
        grids = read_grids(data, encoding)
        table = find_table(sheet, grids, [layout, *alternatives], remembered or {})
        if code_page := table.grid.code_page:
            _offer_code_pages(sheet, data, code_page)
            if not encoding:
                sheet.note_encoding(code_page)
        _read_table(sheet, table)
    return sheet


def _offer_code_pages(sheet: Sheet, data: bytes, chosen: str) -> None:
    sample = b" ".join(non_ascii_words(data)[:3])
    pages: dict[str, str] = {}
    for page in (chosen, *_OFFERED_CODE_PAGES):
        pages.setdefault(sample.decode(page, "replace")[:60], page)
    options = {page: text for text, page in pages.items() if "\ufffd" not in text or page == chosen}
    question = _("The file does not say how its letters are stored. Which spelling is right?")
    sheet.questions.append(SheetQuestion("encoding", question, options, chosen))


def _read_table(sheet: Sheet, table: FoundTable) -> None:
    grid, columns = table.grid, sheet.layout.columns
    header = _tidied(grid, table.header)
    sheet.all_rows = _rows_under(table, header)
    width = max([len(header), *(len(row.cells) for row in sheet.all_rows)])
    width = len(header) if header and grid.separator else width
    places = map_columns(sheet, header, table.labels, width)
    sheet.is_mapped = not sheet.open_questions
    for column in (each for each in columns if each.name in places):
        source = places[column.name]
        sheet.headers[column.name] = source.title if source else column.name
        for index, row in enumerate(sheet.all_rows):
            text = source.texts[index] if source else ""
            fixed = sheet.answers.get(row.cell_key(column.name))
            row.texts[column.name] = text if fixed is None else tidy(fixed)
    sift_rows(sheet, grid)
    if not sheet.is_mapped:
        for row in sheet.all_rows:
            row.is_sound = False
        return
    # Nothing is asked about a row that its status leaves out.
    for column in sorted(columns, key=lambda each: each.leave_out_if is None):
        if column.name in places:
            ColumnReader(sheet, column).read_all()
    ask_about_marked_rows(sheet, grid, places)
    if header and grid.separator:
        _refuse_long_rows(sheet, len(header), grid.separator)


def _rows_under(table: FoundTable, header: list[str]) -> list[Row]:
    rows: list[Row] = []
    names = [column.name for column in table.layout.columns]
    for number, texts in enumerate(table.grid.rows[table.header_row :], table.header_row + 1):
        cells = _tidied(table.grid, texts)
        if any(cells) and cells != header and not cells[0].startswith(_QUALTRICS_IDS):
            if len(rows) == MOST_ROWS:
                raise InputError(_("It has more than %(count)d rows.") % {"count": MOST_ROWS})
            rows.append(Row(number, dict.fromkeys(names), cells=cells))
    return rows


def _tidied(grid: Grid, cells: list[str]) -> list[str]:
    if grid.separator:
        return [text and unguard(tidy(text)) for text in cells]
    return [text if isinstance(text, StoredNumber) else tidy(text) for text in cells]


def _refuse_long_rows(sheet: Sheet, width: int, separator: str) -> None:
    message = _("It has more cells than the header. Put quotation marks around text with “%s”.")
    for row in sheet.rows:
        is_fixed = any(row.cell_key(name) in sheet.answers for name in sheet.headers)
        if any(row.cells[width:]) and not is_fixed:
            sheet.refuse(row, "", message % separator)
