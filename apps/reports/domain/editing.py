"""Drafting and editing a report or a paper. What is written is marked, and drafting spares it."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.db.models import Manager
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.rows import set_values
from apps.common.text import tidy
from apps.reports.models import Action, DraftedPart, Report

Drafted = dict[str, dict[str, Any]]
"""By each part's key, in the document's order, the values of its fields."""

P = TypeVar("P", bound=DraftedPart)


def tidied(values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: tidy(value.replace("\r\n", "\n")) if isinstance(value, str) else value
        for name, value in values.items()
    }


def merge_draft(rows: "Manager[P]", drafted: Drafted) -> dict[str, P]:
    """Bring the stored parts up to date with a new drafting, under their document's lock."""
    parts = {part.key: part for part in rows.exclude(key="")}
    for key in parts.keys() - drafted.keys():
        if follow_draft(parts[key], {}, None):
            parts[key].save()
    for position, (key, values) in enumerate(drafted.items()):
        values = tidied(values)
        if key not in parts:
            parts[key] = rows.create(key=key, position=position, drafted=values, **values)
        elif follow_draft(parts[key], values, position):
            parts[key].save()
    return parts


def follow_draft(part: DraftedPart, values: dict[str, Any], position: int | None) -> bool:
    """Take over what nobody has written, without saving. Whether that changed anything."""
    if (part.drafted, part.position) == (values, position):
        return False
    changed = {x for x in {*values, *part.drafted} if values.get(x) != part.drafted.get(x)}
    for name in (changed & values.keys()) - set(part.written):
        setattr(part, name, values[name])
    part.has_news |= bool(part.written and changed)
    part.drafted, part.position = values, position
    return True


def save_part(part: DraftedPart, values: Mapping[str, Any]) -> None:
    """Add `part` to its document, or change only these of its fields."""
    with part.locked():
        if part.pk:
            part.refresh_from_db()
        for name, value in tidied(values).items():
            if part.pk is None or value != getattr(part, name):
                setattr(part, name, value)
                part.written.append(part._meta.get_field(name).attname)  # type: ignore[union-attr]
        if isinstance(part, Action):
            _check_action(part)
            # What someone has taken on must not change under them.
            part.written += part.drafted
        part.written, part.has_news = sorted(set(part.written)), False
        part.save()


def can_restore(part: DraftedPart) -> bool:
    return bool(part.drafted and part.written) and not isinstance(part, Action)


def restore_draft(part: DraftedPart) -> None:
    """Give up what was written, so that the part follows its source again."""
    with part.locked():
        part.refresh_from_db()
        if not can_restore(part):
            raise InputError(_("There is no drafted wording to go back to."))
        set_values(part, part.drafted)
        part.written, part.has_news = [], False
        part.save()


def leave_out(part: DraftedPart, *, is_left_out: bool = True) -> None:
    """Nothing is deleted, so it can be put back, and drafting again does not bring it back."""
    with part.locked():
        part.is_left_out = is_left_out
        part.save(update_fields=["is_left_out"])


def set_naming(report: Report, *, names_individuals: bool) -> None:
    with report.locked():
        report.names_individuals = names_individuals
        report.save(update_fields=["names_individuals"])


def _check_action(action: Action) -> None:
    if not (action.contact and action.start_on and action.due_on):
        raise InputError(_("Give it an owner's post, a start date and a completion date."))
    if action.due_on < action.start_on:
        raise InputError(_("The completion date cannot come before the start date."))
