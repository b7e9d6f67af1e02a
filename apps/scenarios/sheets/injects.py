"""A sheet's rows as injects, matched to those that the scenario has."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

from more_itertools import map_reduce

from apps.common.sheets import Row, Sheet
from apps.common.sheets.cells import means_nothing
from apps.common.text import label_key, one_line
from apps.common.text.translation import gettext as _
from apps.scenarios.scripts.schema import INJECTS
from apps.scenarios.scripts.script import Inject
from apps.scenarios.scripts.values import values_of
from apps.scenarios.sheets.merging import Values, merge_values

_PLAIN_NUMBER = re.compile(
    r"(?i)(?:(?:inject|event|einlage|evento|n[or]?\.?|#)[ #]*)?0*([1-9]\d{0,3})(?:[.,]0*)?"
)
_PLACEHOLDER = re.compile(r"-{2,}|[–—]+")
_DROPPED = re.compile(
    r"(?i)omit|delet|cancel|remov|drop|scrap|gestrichen|entf|gelöscht|storn|annull|elimin"
)
_TEXTS = (
    *("reference", "message", "sender", "recipient", "method", "expected_action", "objective"),
    *("controller", "notes"),
)
_SPACING = 5
_HIGHEST_NUMBER = 9999


@dataclass
class InjectRow:
    row: Row
    values: Values
    """For the sheet's columns, bar the time. `number` is None unless the row has a plain one."""
    stored: Inject | None = None

    @property
    def own_number(self) -> str:
        return label_key(self.values.get("reference") or str(self.values["number"] or ""))

    @property
    def message(self) -> str:
        return one_line(self.values.get("message") or "")

    @property
    def minute(self) -> int | None:
        return self.row["minute"].minute if self.row["minute"] else None


def read_inject_rows(sheet: Sheet, rows: Sequence[Row]) -> list[InjectRow]:
    """Without those that are dropped from the plan, or are only a heading or an empty slot."""
    found = []
    for row in rows:
        values = _read_cells(sheet, row)
        status = row.values.get("status") or ""
        said = {name for name, text in row.texts.items() if text} - {"status", "day"}
        is_slot = "message" in sheet.headers and said <= {"number", "minute"}
        is_scrap = not said & {"number", "reference", "minute", "subject", "message"}
        if _DROPPED.match(status):
            sheet.leave_out(row, _("its status is “%s”") % status)
        elif (is_slot or is_scrap) and "kind" not in sheet.headers:
            sheet.leave_out(row, _("it has no message"))
        if not row.left_out:
            found.append(InjectRow(row, values))
    return found


def find_stored_minutes(rows: Sequence[InjectRow], stored: Sequence[Inject]) -> dict[int, int]:
    """By row number, the minute of a stored inject with the row's message or else its number."""
    by_message = {one_line(each.message): each.minute for each in stored}
    by_number = {label_key(each.own_number): each.minute for each in stored}
    found = {x.row.number: by_message.get(x.message, by_number.get(x.own_number)) for x in rows}
    return {number: minute for number, minute in found.items() if minute is not None}


def list_injects(
    sheet: Sheet, rows: Sequence[InjectRow], stored: Sequence[Inject]
) -> list[tuple[Row, Values]]:
    """Each row's values, with its number. Raises `UnansweredError` while a question is open."""
    _match(sheet, rows, stored)
    taken = {each.number for each in stored}
    numbers = {each.row.number: each.stored.number for each in rows if each.stored}
    for each in rows:
        if not each.stored and (own := each.values["number"]) and own not in taken:
            taken.add(own)
            numbers[each.row.number] = own
    after = range(max(taken, default=0) + 1, _HIGHEST_NUMBER + 1)
    free = (number for number in chain(after, count(1)) if number not in taken)
    listed: list[tuple[Row, Values]] = []
    minute = None
    for each in rows:
        number = numbers.get(each.row.number) or next(free)
        given = {**each.values, "number": number}
        if not given.get("reference") and each.values["number"] not in {None, number}:
            given["reference"] = str(each.values["number"])
        if each.minute is not None:
            given["minute"] = each.minute
        elif each.row["minute"]:
            continue  # Its time has been refused.
        elif not each.stored:
            given["minute"] = _choose_minute(sheet, each.row, minute)
        if not each.row.left_out:
            old = values_of(INJECTS, each.stored) if each.stored else {}
            listed.append((each.row, merge_values(sheet, each.row, INJECTS, old, given)))
            minute = listed[-1][1]["minute"]
    return listed


def _read_cells(sheet: Sheet, row: Row) -> Values:
    def text(name: str) -> Any:
        value = row.values.get(name)
        return None if value is None or _PLACEHOLDER.fullmatch(value) else value

    values = {name: text(name) for name in _TEXTS if name in sheet.headers}
    if "inject_type" in sheet.headers:
        values["kind"] = text("inject_type")
    elif row.texts.get("kind", "inject").casefold() != "inject":
        values["kind"] = row.texts["kind"]
    if subject := text("subject"):
        values["message"] = values.get("message") or subject
    own = one_line(unicodedata.normalize("NFKC", row.texts.get("number", "")))
    plain = _PLAIN_NUMBER.fullmatch(own)
    values["number"] = int(plain[1]) if plain else None
    if not plain and not means_nothing(own):
        values["reference"] = values.get("reference") or own
    return values


def _match(sheet: Sheet, rows: Sequence[InjectRow], stored: Sequence[Inject]) -> None:
    """The surest likeness first, so that injects which share a number each find their own."""
    left = {each.number: each for each in stored}

    def pair(
        candidates: Sequence[InjectRow],
        of_row: Callable[[InjectRow], Hashable],
        of_inject: Callable[[Inject], Hashable],
    ) -> list[InjectRow]:
        by_key = map_reduce(left.values(), of_inject)
        paired = []
        for each in candidates:
            if not each.stored and (same := by_key.get(of_row(each))):
                each.stored = left.pop(same.pop(0).number)
                paired.append(each)
        return paired

    def own(inject: Inject) -> str:
        return label_key(inject.own_number)

    numbered = [each for each in rows if each.own_number]
    unnumbered = [each for each in rows if not each.own_number]
    known = pair(
        numbered,
        lambda each: (each.own_number, each.message, each.minute),
        lambda inject: (own(inject), one_line(inject.message), inject.minute),
    )
    known += pair(
        numbered,
        lambda each: (each.own_number, each.message),
        lambda inject: (own(inject), one_line(inject.message)),
    )
    pair(unnumbered, lambda x: (x.message, x.minute), lambda x: (one_line(x.message), x.minute))
    pair(unnumbered, lambda each: each.message, lambda inject: one_line(inject.message))
    # In an export, `number` is the scenario's own.
    is_export = bool({"kind", "reference"} & sheet.headers.keys())
    by_number = pair(
        numbered if is_export else [], lambda x: x.values["number"], lambda x: x.number
    )
    # A number that several share, such as "KEY EVENT", names none of them.
    counts = Counter(each.own_number for each in numbered)
    single = [each for each in numbered if counts[each.own_number] == 1]
    by_number += pair(single, lambda each: each.own_number, own)
    rewritten = [each for each in by_number if each.message]
    # A whole scenario's sheet says by its numbers what it changes. A list may be another list.
    may_be_another = len(known) < len(rewritten) and "kind" not in sheet.headers
    if may_be_another and _choose_to_add(sheet, rewritten):
        for each in rewritten:
            each.stored = None


def _choose_to_add(sheet: Sheet, rows: list[InjectRow]) -> bool:
    question = _(
        "The scenario has other injects with the same numbers: %s. What shall become of them?"
    )
    options = {
        "keep": _("Keep them, and add the list's beside them"),
        "replace": _("Change them to what the list says"),
    }
    numbers = ", ".join(each.stored.own_number for each in rows if each.stored)[:200]
    return sheet.require_answer("numbers", question % numbers, options) == "keep"


def _choose_minute(sheet: Sheet, row: Row, above: int | None) -> int:
    question = _("Some injects have no time, first in row %d. When are they due?")
    options = {
        "with": _("With the row above, or at minute 0"),
        "after": _("%d minutes after the row above") % _SPACING,
        "never": _("Leave them out"),
    }
    answer = sheet.require_answer("untimed", question % row.number, options)
    minute = 0 if above is None else above + _SPACING * (answer == "after")
    if not (answer == "never" and sheet.leave_out(row, _("it has no time"))):
        sheet.note(row, _("It has no time, and is put at minute %d.") % minute)
    return minute
