"""How a kind of list is described: its columns, and the headings that they may have."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from apps.common.sheets.cells import Cell, Text
from apps.common.sheets.glossary import LANGUAGES, local_word
from apps.common.text.translation import get_language


@dataclass(frozen=True)
class Column:
    name: str
    """The heading in exports and English templates, and the key of the value in a `Row`."""
    cell: Cell | Callable[[str], Any] = field(default_factory=Text)
    """A function will do where a cell can be read without the rest of its column."""
    aliases: Sequence[str] = ()
    """Other headings that surely mean it."""
    required: bool = False
    """It is `expected`, and every row must fill it."""
    help: str = ""
    hints: Sequence[str] = ()
    """Words that suggest it, wherever they stand in a heading."""
    unless: Sequence[str] = ()
    """Words that rule out a heading which is no alias, as "emergency" does for a name."""
    looks_like: Callable[[str, Sequence[str]], bool] | None = None
    """As a hint, but told from a heading together with the values under it."""
    said_by: Sequence[str] = ()
    """Columns that say the same, so that beside one of them no likeness is asked about."""
    careful: bool = False
    """A mistake does harm, so a hint or a second candidate is asked about and never guessed."""
    expected: bool = False
    """If no heading names it or its `parts`, the user is asked which column it is."""
    parts: Sequence[str] = ()
    """The columns that together may stand for it."""
    leave_out_if: bool | None = None
    """For a status: the value that leaves a row out."""
    in_template: bool = True
    titles: Mapping[str, str] = field(default_factory=dict)
    """By language, what a form calls the same field. Each is an alias too."""

    @property
    def label(self) -> str:
        language = get_language()
        title = self.titles.get(language) if language in LANGUAGES else None
        return title or local_word(self.name.replace("_", " "))

    @property
    def is_needed(self) -> bool:
        return self.required or self.expected


status_column = partial(Column, careful=True, in_template=False)
"""One that other programs' lists have, and whose `leave_out_if` decides who or what is listed."""


@dataclass(frozen=True)
class Layout:
    title: str
    columns: Sequence[Column]
    examples: Sequence[Sequence[object]] = ()
    """Rows for the template to download."""
    fillers: Sequence[str] = ()
    """Words that add nothing to a heading here, as in "Attendee first name"."""
    marks: Sequence[str] = ()
    """Among several layouts, the columns that only this kind of list has."""
    reads_hidden_rows: bool = False
    """For a record of what happened, where a hidden row is only filtered from view."""
    off_the_list: re.Pattern[str] | None = None
    """A remark, a heading or a tab's name that casts doubt on its rows, such as "cancelled"."""
    someone_elses: Sequence[str] = ()
    """Words above the header that give the columns under them to someone else."""

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns if column.in_template]
