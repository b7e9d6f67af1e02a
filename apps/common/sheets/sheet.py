"""What was understood of a file, and what the user has yet to say."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from more_itertools import map_reduce

from apps.common.errors import InputError
from apps.common.sheets.cells import SheetQuestion, UnansweredError
from apps.common.sheets.layouts import Layout
from apps.common.sheets.memory import Memory
from apps.common.text.translation import gettext as _

YES, NO = "yes", "no"
_MOST_ROWS_NAMED = 10


@dataclass
class Row:
    number: int
    """As the user's spreadsheet program counts."""
    values: dict[str, Any] = field(default_factory=dict)
    """Every column of the layout. None where blank, absent or refused."""
    is_sound: bool = True
    """False once a cell could not be read: checks across columns should pass such a row over."""
    cells: list[str] = field(default_factory=list)
    """As the file has them, used or not."""
    texts: dict[str, str] = field(default_factory=dict)
    """What was read for each column that is used, with the user's fixes."""
    left_out: str = ""
    """Why, if it is."""
    is_picked: bool = True
    """False if the user has asked for other rows only."""
    notes: list[str] = field(default_factory=list)

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    @property
    def key(self) -> str:
        """Of the answer that takes it or leaves it out."""
        return f"take:{self.number}"

    def cell_key(self, column: str) -> str:
        """Of the answer that fixes one of its cells."""
        return f"cell:{self.number}:{column}"


@dataclass(frozen=True, order=True)
class Problem:
    row: int
    column: str
    message: str
    is_asked: bool = False
    """Whether a question stands for it."""

    def __str__(self) -> str:
        words = {"row": self.row, "column": self.column, "message": self.message}
        if self.column:
            return _("row %(row)d, column “%(column)s”: %(message)s") % words
        return _("row %(row)d: %(message)s") % words


@dataclass(frozen=True, kw_only=True)
class FileColumn(SheetQuestion):
    """One of the file's own columns. Its answer is what it is taken for."""

    heading: str
    values: list[str]
    """The first few."""


@dataclass
class Sheet:
    """What a file holds. Add the list's own checks with `refuse`, then `raise_for_problems`."""

    name: str
    layout: Layout
    answers: Mapping[str, str] = field(default_factory=dict)
    """By each question's key. Of two that disagree about a column, the later holds."""
    memory: Memory = field(default_factory=Memory)
    tab: str = ""
    columns: list[FileColumn] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)
    """For each of the layout's columns that is used, the heading that the file gave it."""
    all_rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    """What is wrong with the list as a whole."""
    questions: list[SheetQuestion] = field(default_factory=list)
    choices: list[SheetQuestion] = field(default_factory=list)
    """Settled without asking, and open to correction all the same."""
    notes: list[str] = field(default_factory=list)
    """What was passed over or assumed."""
    is_mapped: bool = False
    """False while the tab, the header or a column is in question. No row is sound until then."""

    @property
    def rows(self) -> list[Row]:
        return [row for row in self.all_rows if not row.left_out]

    @property
    def left_out_rows(self) -> list[Row]:
        return [row for row in self.all_rows if row.left_out]

    @property
    def open_questions(self) -> list[SheetQuestion]:
        return [question for question in self.questions if not question.answer]

    @property
    def is_ready(self) -> bool:
        return self.is_mapped and not (self.problems or self.refusals or self.open_questions)

    @property
    def all_notes(self) -> list[str]:
        """With those on single rows, and on the rows that are left out."""
        on_rows = (str(Problem(row.number, "", note)) for row in self.rows for note in row.notes)
        return [
            *self.notes,
            *self.left_out_notes,
            *(each[0].upper() + each[1:] for each in on_rows),
        ]

    @property
    def left_out_notes(self) -> list[str]:
        by_reason = map_reduce(self.left_out_rows, lambda row: row.left_out)
        note = _("Left out (%(reason)s): %(rows)s.")
        return [note % {"reason": why, "rows": name_rows(rows)} for why, rows in by_reason.items()]

    def refuse(self, row: Row, column: str, message: str) -> None:
        self.problems.append(Problem(row.number, self.headers.get(column, column), message))

    def note(self, row: Row, text: str) -> None:
        """The preview shows it under the row."""
        if text not in row.notes:
            row.notes.append(text)

    def note_encoding(self, code_page: str) -> None:
        note = _("Its encoding was taken to be %s. If letters look wrong, save it as CSV UTF-8.")
        self.notes.append(note % code_page)

    def leave_out(self, row: Row, reason: str) -> bool:
        """Unless the user has said to take it. Says whether it is left out."""
        if not row.left_out and self.answers.get(row.key) != YES:
            row.left_out = reason
            if self.problems:
                self.problems[:] = [each for each in self.problems if each.row != row.number]
        return bool(row.left_out)

    def ask(
        self,
        key: str,
        text: str,
        options: Mapping[str, str],
        *,
        default: str | None = None,
        remember: bool = False,
    ) -> str | None:
        """The answer, or None while the question is open. Asking twice asks once.

        With no options the answer is typed. `remember` keeps it for the next file with these
        headings, so it is never for an answer that could be personal.
        """
        given, recalled = self.answers.get(key), self.memory.recall(key) if remember else None
        valid = (each for each in (given, recalled) if each and (each in options or not options))
        if (answer := next(valid, None)) and remember:
            self.memory.keep(key, answer)
        listed = self.choices if answer and not given else self.questions
        if all(question.key != key for question in listed):
            listed.append(SheetQuestion(key, text, options, answer or default))
        return answer or default

    def require_answer(self, key: str, text: str, options: Mapping[str, str], **how: Any) -> str:
        """As `ask`, but it raises `UnansweredError` while the question is open."""
        if (answer := self.ask(key, text, options, **how)) is None:
            raise UnansweredError
        return answer

    def offer(self, key: str, text: str, options: Mapping[str, str], default: str) -> str:
        """As `ask`, for what is sure enough not to trouble the user with."""
        answer = self.answers[key] if self.answers.get(key) in options else default
        self.choices.append(SheetQuestion(key, text, options, answer))
        return answer

    def require_rows(self) -> None:
        if not self.all_rows:
            raise InputError(_("%(name)s has a header but no rows under it.") % {"name": self.name})
        if not self.rows:
            problem = _("Every row of %(name)s is left out.") % {"name": self.name}
            raise InputError(problem, *self.left_out_notes)

    def refuse_stray_answers(self) -> None:
        """A slip in an answer that nobody asked for would otherwise pass unseen."""
        allowed = {each.key: each.options for each in self.columns}
        rows = {str(row.number) for row in self.all_rows}
        for key, answer in self.answers.items() if self.is_mapped else ():
            match key.split(":", 2):
                case ["heading", _letter]:
                    fits = answer in allowed.get(key, ())
                case ["take", number]:
                    fits = number in rows and answer in {YES, NO}
                case ["cell", number, column]:
                    fits = number in rows and column in self.headers
                case _:
                    fits = True
            if not fits:
                message = _("%(name)s: the answer “%(answer)s” fits nothing in it.")
                raise InputError(message % {"name": self.name, "answer": f"{key}={answer}"})

    def raise_for_problems(self, *, in_command: bool = False) -> None:
        """In a command, each open question comes with the options that would answer it."""
        if in_command:
            self.refuse_stray_answers()
        if self.is_ready:
            return
        lines = [f"{self.name}, {problem}" for problem in sorted(self.problems)]
        for question in self.open_questions:
            if in_command:
                lines.append(f"{self.name}, {question.text}{self._options_for(question)}")
            elif not question.key.startswith("value:"):
                rewrite = _("Change the file so that it leaves no doubt.")
                lines.append(f"{self.name}, {question.text} {rewrite}")
        raise InputError(*lines, *self.refusals)

    def _options_for(self, question: SheetQuestion) -> str:
        key = f"{PurePath(self.name).name}:{question.key}"
        options = question.options or {"...": ""}
        lines = (f"--answer {shlex.quote(f'{key}={each}')}  {options[each]}" for each in options)
        return "".join(f"\n  {line}" for line in lines)


def name_rows(rows: list[Row]) -> str:
    def named(row: Row) -> str:
        first, second, *_rest = *filter(None, row.texts.values()), "", ""
        said = (f"{first}, {second}" if second[:1].isalpha() else first)[:60]
        return (_("row %d") % row.number) + (f" ({said})" if said else "")

    if not rows[0].is_picked:
        return _("%d of the rows") % len(rows)
    names = [named(row) for row in rows[:_MOST_ROWS_NAMED]]
    if more := len(rows) - len(names):
        names.append(_("and %d more") % more)
    return ", ".join(names)
