"""Every list that users bring or take away, as spreadsheets. docs/spreadsheets.md has the rules.

Describe a list as a `Layout` of `Column`s, then `read_sheet` it. This package imports no Django;
`apps.common.web.imports` puts it on a page and in the API.
"""

from apps.common.sheets.cells import (
    CATEGORY,
    YES_NO,
    Cell,
    Choice,
    Number,
    SheetQuestion,
    Text,
    UnknownValueError,
)
from apps.common.sheets.dates import Day, Moment
from apps.common.sheets.grid import MOST_BYTES, is_workbook, read_grids
from apps.common.sheets.layouts import Column, Layout
from apps.common.sheets.reading import read_sheet
from apps.common.sheets.sheet import Row, Sheet
from apps.common.sheets.writing import write_csv, write_xlsx

__all__ = [
    "CATEGORY",
    "MOST_BYTES",
    "YES_NO",
    "Cell",
    "Choice",
    "Column",
    "Day",
    "Layout",
    "Moment",
    "Number",
    "Row",
    "Sheet",
    "SheetQuestion",
    "Text",
    "UnknownValueError",
    "is_workbook",
    "read_grids",
    "read_sheet",
    "write_csv",
    "write_xlsx",
]
