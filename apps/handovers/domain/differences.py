"""Putting what changed on both sides into words."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.formats import date_format, localize
from django.utils.translation import gettext as _

from apps.common.text.translation import quoted
from apps.drills.models import Drill
from apps.evaluations.models import Evaluation
from apps.handovers.contents import Model, Values, fields_of, references_of
from apps.handovers.domain.labels import name_of_field, name_of_thing
from apps.handovers.domain.merging import Clash, Merge
from apps.handovers.models import Difference


def note_differences(drill: Drill, merge: Merge) -> None:
    with timezone.override(drill.zone):
        found = [words for clash in merge.clashes for words in _describe(merge, clash)]
    for about, here, there in found:
        drill.differences.get_or_create(about=about, here=here, there=there)


def dismiss_differences(drill: Drill, ids: list[int]) -> None:
    Difference.objects.filter(drill=drill, pk__in=ids).delete()


def _describe(merge: Merge, clash: Clash) -> Iterator[tuple[str, str, str]]:
    model, here, there = clash.model, clash.here, clash.there
    title = quoted(_name(merge, model, here or there or {}))
    thing = f"{name_of_thing(model)} {title}"
    if there is None:
        yield thing, _("It was changed or used, so it stays."), _("It was deleted.")
    elif here is None:
        labels = {x: label for x in clash.fields if (label := name_of_field(model, x))}
        lines = (f"{label}: {_shown(merge, model, x, there)}" for x, label in labels.items())
        yield thing, _("It was deleted, or no longer fits."), "\n".join(lines)
    else:
        for name in clash.fields:
            ours, theirs = (_shown(merge, model, name, each) for each in (here, there))
            if isinstance(here[name], dict):  # a whole scenario would hide what differs
                ours, theirs = _without(ours, theirs), _without(theirs, ours)
            label = name_of_field(model, name) or _("details")
            yield f"{thing}: {label}", ours, theirs


def _without(text: str, other: str) -> str:
    common = set(other.splitlines())
    return "\n".join(line for line in text.splitlines() if line not in common)


def _name(merge: Merge, model: Model, values: Values) -> str:
    """From the values alone, since the row and those that it points to may not be stored."""
    for name in ("name", "title", "label", "logger", "text", "topic", "number"):
        if values.get(name):
            return str(values[name])[:80]
    owners = (
        _shown(merge, model, name, values) for name in references_of(model) if values.get(name)
    )
    return ", ".join(list(filter(None, owners))[:2])


def _shown(merge: Merge, model: Model, name: str, values: Values) -> str:
    field, value = fields_of(model)[name], values[name]
    if field.is_relation:
        target: Any = field.related_model
        row = merge.here[target].get(value) or merge.there[target].get(value)
        return _name(merge, target, row) if row else ""
    if model is Evaluation:  # forms are sealed, and two tallies side by side would tell on one
        return _("Forms: %(count)d") % {"count": len(value.get("receipts", []))}
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime):
        return date_format(timezone.localtime(value), "DATETIME_SECONDS_FORMAT")
    if isinstance(value, bytes | memoryview):
        return _("A picture")
    if isinstance(value, list | dict):
        return "\n".join(_lines(value))
    return "" if value is None else str(localize(dict(field.flatchoices).get(value, value)))


def _lines(value: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    """Each value inside a JSON field, after the way to it."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _lines(each, (*path, str(key)))
    else:
        yield from (f"{' / '.join(path)}: {line}" for line in str(value).splitlines())
