"""The preview's form: the choices that it carries from press to press, and what it shows."""

from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from typing import Any, Self

from django.core import signing
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common import sheets
from apps.common.categories import Category
from apps.common.sheets.mapping import UNUSED
from apps.common.sheets.rows import ONLY
from apps.common.sheets.sheet import NO, YES, FileColumn, Problem
from apps.common.text import one_line
from apps.common.text.translation import format_number

_ANSWER = "answer:"
_MOST_ROWS, _MOST_CELLS, _MOST_PROBLEMS = 200, 1_500, 30
_MOST_OPTIONS = 2_000
_FEWEST_ROWS_TO_PICK_FROM = 20
_OF_THE_WHOLE_FILE = ("tab", "list", "encoding")


@dataclass
class PreviewState:
    """It rides in the page. Only a control that the user has changed becomes an answer."""

    answers: dict[str, str] = field(default_factory=dict)
    tab: str = ""
    other_tabs: dict[str, dict[str, str]] = field(default_factory=dict)
    """The answers that were given for them, in case the user goes back."""
    shown: dict[str, str] = field(default_factory=dict)
    """What each control held when the page was drawn."""
    taken: dict[str, bool] = field(default_factory=dict)
    """Likewise each row's tick."""
    remembered: dict[str, dict[str, str]] = field(default_factory=dict)
    """The choices for the files of which this one is a corrected copy."""
    first_row: int = 0
    editing: int = 0
    has_changed: bool = False

    @classmethod
    def posted(cls, post: QueryDict) -> Self:
        try:
            state = cls(**signing.loads(post.get("state", ""), salt=__name__))
        except signing.BadSignature:
            state = cls()
        state._apply(state._changes(post))
        for name in ("first_row", "editing"):
            if (number := post.get(name, "")).isdecimal():
                setattr(state, name, int(number[:9]))
        return state

    def signed(self) -> str:
        return signing.dumps(asdict(self), salt=__name__, compress=True)

    def for_next_file(self, sheet: sheets.Sheet) -> Self:
        chosen = {sheet.memory.headings: sheet.memory.choices} if sheet.memory.choices else {}
        return type(self)(remembered=self.remembered | chosen)

    def is_as_shown(self, sheet: sheets.Sheet) -> bool:
        """A colleague's import may have changed what is remembered."""
        settled = (*sheet.columns, *sheet.choices)
        is_same = all(self.shown.get(each.key, each.answer) == each.answer for each in settled)
        return is_same and not self.has_changed

    def _changes(self, post: QueryDict) -> dict[str, str]:
        ticked = set(post.getlist("take"))
        changes = {
            f"take:{row}": NO if was_taken else YES
            for row, was_taken in self.taken.items()
            if was_taken != (row in ticked)
        }
        changes |= {f"take:{row}": NO for row in " ".join(post.getlist("leave_out")).split()}
        for key, shown in self.shown.items():
            for value in post.getlist(_ANSWER + key):
                if one_line(value) != one_line(shown):
                    changes[key] = value
        return changes

    def _apply(self, changes: dict[str, str]) -> None:
        self.has_changed = bool(changes)
        self.answers = {key: each for key, each in self.answers.items() if key not in changes}
        self.answers |= changes
        if (tab := changes.get("tab")) and tab != self.tab:
            kept = {key: each for key, each in self.answers.items() if key in _OF_THE_WHOLE_FILE}
            self.other_tabs[self.tab] = self.answers
            self.answers = self.other_tabs.pop(tab, {}) | kept
            self.first_row = self.editing = 0


def preview_context(sheet: sheets.Sheet, state: PreviewState) -> dict[str, Any]:
    listed = [row for row in sheet.all_rows if row.is_picked] if sheet.is_mapped else []
    size = min(_MOST_ROWS, _MOST_CELLS // (len(sheet.headers) or 1))
    first = state.first_row if state.first_row < len(listed) else 0
    rows = listed[first : first + size]
    faults = [each for each in sheet.problems if not each.is_asked]
    questions = [each for each in sheet.questions if not isinstance(each, FileColumn)]
    controls = (*sheet.questions, *sheet.columns, *sheet.choices)
    state.tab, state.taken = sheet.tab, {str(row.number): not row.left_out for row in rows}
    state.shown = {ONLY: state.answers.get(ONLY, "")} | {x.key: x.answer or "" for x in controls}
    labels = {column.name: column.label for column in sheet.layout.columns}
    refused = {(problem.row, problem.column) for problem in sheet.problems}
    by_number = {row.number: row for row in sheet.all_rows}
    may_pick = len(sheet.all_rows) >= _FEWEST_ROWS_TO_PICK_FROM or state.shown[ONLY]
    return {
        "questions": questions,
        "columns": [_offered(sheet, column) for column in sheet.columns],
        "problems": [_problem(sheet, by_number[x.row], x, state) for x in faults[:_MOST_PROBLEMS]],
        "more_problems": len(faults[_MOST_PROBLEMS:]),
        "faulty_rows": list(dict.fromkeys(each.row for each in faults)),
        "notes": [*sheet.notes, *sheet.left_out_notes],
        "may_pick": may_pick and all(each.key != ONLY for each in questions),
        "only": state.shown[ONLY],
        "headings": [(labels[name], each) for name, each in sheet.headers.items()],
        "preview": [_row(sheet, row, refused, state) for row in rows],
        "earlier": max(first - size, 0) if first else None,
        "later": first + size if first + size < len(listed) else None,
        "state": state.signed(),
        "state_for_next_file": state.for_next_file(sheet).signed(),
    }


def _offered(sheet: sheets.Sheet, column: FileColumn) -> FileColumn:
    """In a very wide sheet, a column is not offered what another one holds."""
    if len(sheet.headers) * len(column.options) <= _MOST_OPTIONS:
        return column
    free = (each.name for each in sheet.layout.columns if each.name not in sheet.headers)
    wanted = {UNUSED, column.answer, *free}
    return replace(column, options={k: v for k, v in column.options.items() if k in wanted})


def _fix(row: sheets.Row, column: str, state: PreviewState) -> dict[str, str] | None:
    if column not in row.texts:
        return None
    state.shown[row.cell_key(column)] = row.texts[column]
    return {"key": row.cell_key(column), "text": row.texts[column], "column": column}


def _problem(
    sheet: sheets.Sheet, row: sheets.Row, problem: Problem, state: PreviewState
) -> dict[str, Any]:
    column = next((name for name, each in sheet.headers.items() if each == problem.column), "")
    about = next((text for text in row.texts.values() if text), "")
    fix = _fix(row, column, state)
    return {"text": str(problem), "row": row.number, "about": about, "fix": fix}


def _row(
    sheet: sheets.Sheet, row: sheets.Row, refused: set[tuple[int, str]], state: PreviewState
) -> dict[str, Any]:
    def cell(name: str) -> dict[str, Any]:
        value, text = row.values.get(name), row.texts.get(name, "")
        is_refused = (row.number, sheet.headers[name]) in refused
        is_unread = value is None and (is_refused or row.left_out)
        return {
            "text": text if is_unread else _format(value),
            "is_category": isinstance(value, Category),
            "is_refused": is_refused,
            "is_fixed": row.cell_key(name) in state.answers,
            "fix": _fix(row, name, state) if row.number == state.editing else None,
        }

    return {
        "number": row.number,
        "left_out": row.left_out,
        "notes": row.notes,
        "cells": [*map(cell, sheet.headers)],
        "is_open": row.number == state.editing,
    }


def _format(value: object) -> str:
    if isinstance(value, datetime) and timezone.is_aware(value):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M:%S %Z}"
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return format_number(value, ".10g")
    return "" if value is None else str(value)
