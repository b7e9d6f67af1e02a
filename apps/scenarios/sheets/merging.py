"""Matching a sheet's rows to what a scenario has, so that a second import changes nothing."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from more_itertools import map_reduce

from apps.common.sheets import Row, Sheet
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import CardRole
from apps.scenarios.scripts.fields import Field
from apps.scenarios.scripts.schema import PartKind
from apps.scenarios.scripts.values import from_values, values_of

Values = dict[str, Any]

# The text by which a person would know each kind of part.
_KNOWN_BY = {"patients": "story", "incidents": "place", "resources": "name"}


class EarlierImports:
    """The parts that a row with no number may already have become. Each stands for one row."""

    def __init__(self, kind: PartKind, parts: Iterable[Any]) -> None:
        self.kind = kind
        self.claimed: list[int] = []
        self._by_text = map_reduce(parts, self._text)

    def claim(self, values: Values) -> Any:
        """The part that has these values, or None. Without its text, it may have no others."""
        alone = from_values(self.kind, values)
        candidates = self._by_text.get(self._text(alone), [])
        part = next((x for x in candidates if replace(alone, number=x.number) == x), None)
        if part is None and self._text(alone):
            wanted = values_of(self.kind, alone)
            filled = {name: wanted[name] for name in values if values[name] not in (None, [])}
            having = (p for p in candidates if filled.items() <= values_of(self.kind, p).items())
            part = next(having, None)
        if part:
            candidates.remove(part)
            self.claimed.append(part.number)
        return part

    def find_like(self, part: Any) -> Any:
        text = self._text(part)
        return next(iter(self._by_text.get(text, [])), None) if text else None

    def _text(self, part: Any) -> str:
        return str(getattr(part, _KNOWN_BY[self.kind.name]))


def merge_values(sheet: Sheet, row: Row, kind: PartKind, stored: Values, given: Values) -> Values:
    """What is stored, changed by a row's cells. A blank one empties nothing unasked."""
    blank = [
        field
        for field in kind.fields
        if given.get(field.name, True) in (None, []) and _is_filled(field, stored.get(field.name))
    ]
    if not blank:
        return stored | {name: value for name, value in given.items() if value is not None}
    question = _("Some cells are blank where the scenario has something. What do they mean?")
    options = {"keep": _("Keep what is there"), "empty": _("Empty it")}
    names = ", ".join(field.label for field in blank)
    if sheet.ask("blank", question, options, default="keep") == "empty":
        sheet.note(row, _("Blank, and so emptied: %s.") % names)
        return stored | given
    sheet.note(row, _("Blank, and so kept as it is: %s.") % names)
    return stored | {name: value for name, value in given.items() if value not in (None, [])}


def _is_filled(field: Field, value: object) -> bool:
    is_unticked = value is False and not field.may_be_unknown
    return not is_unticked and value not in (None, "", [], CardRole.PATIENT)


def merge_changes(stored: list[Values], cells: Mapping[int, Values]) -> tuple[list[Values], bool]:
    """A patient's changes with a row's cells for each place, and whether a blank one was kept.

    Changes are stored by minute, so one that is there already may be at another place.
    """
    changes = dict(enumerate(stored, 1))
    typed = {place: each for place, each in cells.items() if set(each.values()) != {None}}
    targets: dict[int, int] = {}
    for place, each in typed.items():
        same = (p for p in changes if p not in targets.values() and _is_same(each, changes[p]))
        if target := next(same, None):
            targets[place] = target
    for place in sorted(typed.keys() - targets.keys(), key=lambda each: each in targets.values()):
        targets[place] = next(each for each in (place, *cells) if each not in targets.values())
    for place, target in targets.items():
        changes[target] = {**changes.get(target, {}), **typed[place]}
    kept = (changes.keys() & cells.keys()) - set(targets.values())
    return [changes[place] for place in sorted(changes)], bool(kept)


def _is_same(typed: Values, stored: Values) -> bool:
    return all(typed.get(name) == stored[name] for name in ("minute", "decline"))
