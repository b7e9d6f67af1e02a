"""Finding the list in a file: its kind, its tab and its header row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from apps.common.errors import InputError
from apps.common.sheets._workbook_reader import MOST_COLUMNS
from apps.common.sheets.grid import Grid
from apps.common.sheets.headings import Headings
from apps.common.sheets.layouts import Layout
from apps.common.sheets.memory import Memory, Remembered, headings_fingerprint
from apps.common.sheets.sheet import Sheet
from apps.common.text import one_line
from apps.common.text.translation import gettext as _

NO_HEADER = 0
_HEADER_WITHIN_ROWS = 50
_OFFERED_ROWS = 10
# What SurveyMonkey writes under a question that has no parts.
_SURVEY_ANSWERS = ("Response", "Open-Ended Response")


@dataclass(frozen=True)
class FoundTable:
    layout: Layout
    grid: Grid
    header_row: int
    """Counted from 1."""
    named: frozenset[str] = frozenset()
    """The layout's columns that its header names."""
    is_remembered: bool = False
    has_two_lines: bool = False
    """Whether the row above holds the headings that this one lacks."""

    @property
    def header(self) -> list[str]:
        own = self._row(self.header_row)
        if not self.has_two_lines:
            return own
        pairs = zip_longest(self._row(self.header_row - 1), own, fillvalue="")
        return [above if text in {"", *_SURVEY_ANSWERS} else text for above, text in pairs]

    @property
    def labels(self) -> list[str]:
        """The row above the header, unless it is a title."""
        above = self._row(self.header_row - 1)
        return above if any(above[1:]) else []

    def _row(self, number: int) -> list[str]:
        return self.grid.rows[number - 1][:MOST_COLUMNS] if number > 0 else []

    @property
    def width(self) -> int:
        return sum(bool(text.strip()) for text in self.header)

    @property
    def rank(self) -> tuple[bool, int]:
        return self.is_remembered, len(self.named)

    @property
    def fits(self) -> bool:
        needed = (each for each in self.layout.columns if each.is_needed)
        return bool(self.named) and all(self.named & {each.name, *each.parts} for each in needed)


def find_table(
    sheet: Sheet, grids: Sequence[Grid], layouts: Sequence[Layout], remembered: Remembered
) -> FoundTable:
    """While a question about it is open, the likeliest."""
    filled = [grid for grid in grids if any(any(map(str.strip, row)) for row in grid.rows)]
    if not filled:
        raise InputError(_("It is empty."))
    found = {
        each.title: [_likeliest(grid, each, remembered) for grid in filled] for each in layouts
    }
    table = _choose_header(sheet, _choose_tab(sheet, found[_choose_layout(sheet, found)]))
    sheet.layout, sheet.tab = table.layout, table.grid.tab
    if table.header_row:
        headings = headings_fingerprint(table.layout, table.header)
        sheet.memory = Memory(headings, dict(remembered.get(headings, {})), headings in remembered)
    if sheet.answers.keys() & {"list", "tab", "header"}:
        sheet.memory.keep("table", "chosen")
    return table


def _first_rows(grid: Grid, layout: Layout) -> list[FoundTable]:
    numbers = (number for number, row in enumerate(grid.rows, 1) if any(map(str.strip, row)))
    tables = (FoundTable(layout, grid, number) for number in islice(numbers, _HEADER_WITHIN_ROWS))
    headings = Headings(layout)
    return [replace(each, has_two_lines=_is_second_line(each, headings)) for each in tables]


def _is_second_line(table: FoundTable, headings: Headings) -> bool:
    """As "First" and "Last" are under "Name", with nothing under the "Age" beside it."""
    own = table.header
    if not any(above and not text for above, text in zip_longest(table.labels, own)):
        return False
    is_survey = not own[0] and any(each in own for each in _SURVEY_ANSWERS)
    return is_survey or (table.width > 1 and all(map(headings.known, filter(None, own))))


def _likeliest(grid: Grid, layout: Layout, remembered: Remembered) -> FoundTable:
    """Its header is the row that was one before, or else the one that names the most columns."""
    headings = Headings(layout)
    tables = [
        replace(
            each,
            named=frozenset(match.column for match in map(headings.known, each.header) if match),
            is_remembered=headings_fingerprint(layout, each.header) in remembered,
        )
        for each in _first_rows(grid, layout)
    ]
    return max(tables, key=lambda table: (table.rank, table.has_two_lines, table.width > 1))


def _choose_layout(sheet: Sheet, found: Mapping[str, list[FoundTable]]) -> str:
    def likeness(table: FoundTable) -> tuple[bool, bool, int]:
        return table.is_remembered, bool(table.named & set(table.layout.marks)), len(table.named)

    tables = [each for tabs in found.values() for each in tabs]
    tables = [each for each in tables if each.grid.tab == sheet.answers.get("tab")] or tables
    best = max(tables, key=likeness)
    is_sure = any(likeness(best)[:2]) or len(best.named) == best.width
    rivals = (each for each in tables if not is_sure or likeness(each) == likeness(best))
    likely = list(dict.fromkeys(each.layout.title for each in (best, *rivals)))
    return _choose(sheet, "list", _("What does the file list?"), list(found), likely)


def _choose_tab(sheet: Sheet, tables: list[FoundTable]) -> FoundTable:
    best = max(each.rank for each in tables)
    longest_first = sorted(tables, key=lambda each: -len(each.grid.rows))
    likely = (
        [each for each in tables if each.is_remembered]
        or [each for each in tables if each.fits]
        or [each for each in longest_first if each.rank == best]
    )
    off_the_list = tables[0].layout.off_the_list
    if off_the_list and off_the_list.search(likely[0].grid.tab) and not likely[0].is_remembered:
        likely = tables
    tabs = {each.grid.tab: each for each in tables}
    question = _("Which tab holds the list?")
    return tabs[_choose(sheet, "tab", question, list(tabs), [each.grid.tab for each in likely])]


def _choose(sheet: Sheet, key: str, question: str, names: list[str], likely: list[str]) -> str:
    options = {name: name for name in names}
    if len(likely) > 1:
        return sheet.ask(key, question, options) or likely[0]
    return sheet.offer(key, question, options, likely[0]) if len(names) > 1 else likely[0]


def _choose_header(sheet: Sheet, table: FoundTable) -> FoundTable:
    rows = _first_rows(table.grid, table.layout)
    widest = max(each.width for each in rows)
    first_full = next(each for each in rows if each.width * 2 > widest)
    # One known word may as well be a title, or a value under headings that are all unknown.
    is_stray = len(table.named) == 1 and widest > 2 and first_full.header_row != table.header_row
    is_stray |= not table.is_remembered and _is_headed_by_a_value(table, rows)
    likeliest = (table if any(table.rank) else first_full).header_row
    wanted = {str(likeliest), sheet.answers.get("header")}
    label = _("Row %(row)d: %(cells)s")
    options = {
        str(each.header_row): label % {"row": each.header_row, "cells": _summary(each.header)}
        for place, each in enumerate(rows)
        if place < _OFFERED_ROWS or each.width == widest or str(each.header_row) in wanted
    }
    options[str(NO_HEADER)] = _("None: the list has no headings")
    question = _("Which row holds the headings?")
    is_hinted = not table.named and any(map(Headings(table.layout).hinted, first_full.header))
    if table.is_remembered or is_hinted or (table.named and not is_stray):
        answer = sheet.offer("header", question, options, str(likeliest))
    else:
        answer = sheet.ask("header", question, options) or str(likeliest)
    chosen = (each for each in rows if each.header_row == int(answer))
    return next(chosen, FoundTable(table.layout, table.grid, NO_HEADER))


def _is_headed_by_a_value(table: FoundTable, rows: list[FoundTable]) -> bool:
    """ "Participant" heads the names, unless it stands among single words such as "Evaluator"."""
    headings = Headings(table.layout)
    match [(index, text) for index, text in enumerate(table.header) if headings.known(text)]:
        case [(index, text)] if table.width > 1 and headings.is_filler(text):
            below = (each.header for each in rows if each.header_row > table.header_row)
            return not any(" " in cell for row in below for cell in row[index : index + 1])
    return False


def _summary(cells: list[str]) -> str:
    return ", ".join(filter(None, map(one_line, cells)))[:60]
