"""Reading a column's cells, and asking what an unknown value means."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from apps.common.errors import InputError
from apps.common.sheets.cells import Choice, SheetQuestion, UnansweredError, UnknownValueError
from apps.common.sheets.layouts import Column
from apps.common.sheets.sheet import Problem, Row, Sheet
from apps.common.text import one_line
from apps.common.text.translation import gettext as _

BLANK, LEAVE_OUT = "(blank)", "(leave out)"
_MOST_ASKED = 20


class ColumnReader:
    def __init__(self, sheet: Sheet, column: Column) -> None:
        self._sheet, self._column = sheet, column
        self._heading = sheet.headers[column.name]
        self._rows = sheet.rows
        self._row_number = 0
        self._meanings: dict[str, str | None] = {}
        self._offered = 0
        texts = [text for row in self._rows if (text := row.texts[column.name])]
        self._read = column.cell if callable(column.cell) else column.cell.reader(texts, self._ask)

    def read_all(self) -> None:
        for row in self._rows:
            self._row_number = row.number
            try:
                self._read_cell(row, row.texts[self._column.name])
            except UnansweredError:
                row.is_sound = False
            except InputError as error:
                row.is_sound = False
                is_asked = self._meanings.get(self._key(row.texts[self._column.name]), "") is None
                problem = Problem(row.number, self._heading, str(error), is_asked)
                self._sheet.problems.append(problem)

    def _read_cell(self, row: Row, text: str) -> None:
        column, meant = self._column, text and self._meaning(text)
        value = None if meant in {"", BLANK, LEAVE_OUT} else self._read(meant)
        row.values[column.name] = value
        if meant == LEAVE_OUT or (value is not None and value is column.leave_out_if):
            reason = _("“%(heading)s” is “%(text)s”") % {"heading": self._heading, "text": text}
            if self._sheet.leave_out(row, reason):
                return
        if column.required and value is None:
            raise InputError(_("It must be filled in."))

    def _meaning(self, text: str) -> str:
        """The text to read in its place, which is itself unless the user has said otherwise."""
        key = self._key(text)
        if key not in self._meanings:
            try:
                self._meanings[key] = self._correction(text, self._read(text))
            except UnknownValueError as error:
                if sum(each is None for each in self._meanings.values()) >= _MOST_ASKED:
                    raise
                asked = self._question(text, error.options)
                self._meanings[key] = self._sheet.ask(
                    key, asked.text, asked.options, remember=bool(asked.options)
                )
        return self._meanings[key] or text

    def _correction(self, text: str, value: Any) -> str:
        """A word that is known may still mean something else in this list."""
        cell, sheet = self._column.cell, self._sheet
        if not isinstance(cell, Choice):
            return ""
        asked = self._question(text, cell.options)
        answer = sheet.answers.get(asked.key) or sheet.memory.recall(asked.key) or ""
        if answer in asked.options:
            sheet.memory.keep(asked.key, answer)
        else:
            answer = ""
        understood = cell.names[value][0] if value in cell.names else BLANK
        if answer or (text.casefold() != understood.casefold() and self._offered < _MOST_ASKED):
            self._offered += 1
            sheet.choices.append(replace(asked, answer=answer or understood))
        return answer

    def _question(self, text: str, options: Mapping[str, str]) -> SheetQuestion:
        question = _("What does “%(text)s” mean under “%(heading)s”?")
        words = {"text": one_line(text)[:80], "heading": self._heading}
        others = {BLANK: _("Nothing: take it as blank"), LEAVE_OUT: _("Leave those rows out")}
        return SheetQuestion(
            self._key(text), question % words, {**options, **others} if options else {}
        )

    def _key(self, text: str) -> str:
        return f"value:{self._column.name}:{' '.join(text.split()).casefold()}"

    def _ask(self, text: str, options: Mapping[str, str]) -> str:
        place = Problem(self._row_number, self._heading, text)
        return self._sheet.require_answer(
            self._column.name, str(place), options, remember=bool(options)
        )
