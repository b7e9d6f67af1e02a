"""The sheet that a user downloads to fill in, in the active language."""

from dataclasses import replace

from apps.common.sheets import glossary
from apps.common.sheets.cells import Choice
from apps.common.sheets.headings import Headings
from apps.common.sheets.layouts import Column, Layout
from apps.common.text.translation import get_language


def make_template(layout: Layout) -> Layout:
    """Its columns are named by their headings. One that would be misread stays in English."""
    if get_language() not in glossary.LANGUAGES:
        return layout
    headings = Headings(layout)

    def rename(column: Column) -> Column:
        match = headings.known(column.label)
        is_read_back = match and match.column == column.name
        return replace(column, name=column.label) if is_read_back else column

    shown = [column for column in layout.columns if column.in_template]
    examples = [list(map(_local_value, shown, row)) for row in layout.examples]
    return replace(layout, columns=list(map(rename, layout.columns)), examples=examples)


def _local_value(column: Column, value: object) -> object:
    if isinstance(value, bool):
        return glossary.local_word("yes" if value else "no")
    if isinstance(column.cell, Choice) and isinstance(value, str):
        return column.cell.options.get(value, value)
    return value
