"""Telling what has changed since a handover, without keeping a second copy of anybody's name."""

import json
import zlib
from collections.abc import Iterable
from typing import Any

from django.apps import apps

from apps.common.storage.rows import as_text
from apps.handovers.contents import Model, Tables, Values, fields_of, is_bookkeeping, is_shared
from apps.handovers.models import Handover


def checksum(value: object) -> int:
    return zlib.crc32(json.dumps(value, default=as_text).encode())


def checksums_of(tables: Tables) -> dict[str, Any]:
    """As a `Handover`'s `own` and `shared`."""
    parts: dict[str, Any] = {"own": {}, "shared": {}}
    for model, rows in tables.items():
        part = parts["shared" if is_shared(model) else "own"]
        for pk, values in rows.items():
            columns = part.setdefault(model._meta.label, {})
            for name, value in values.items():
                columns.setdefault(name, {})[str(pk)] = checksum(value)
    return parts


def read_checksums(parts: Iterable[dict[str, Any]]) -> Tables:
    """A later part counts over an earlier one."""
    known = {each._meta.label: each for each in apps.get_models(include_auto_created=True)}
    tables: Tables = {model: {} for model in known.values()}
    for part in parts:
        for label in part.keys() & known.keys():
            for name, column in part[label].items():
                for pk, number in column.items():
                    tables[known[label]].setdefault(int(pk), {})[name] = number
    return tables


def held_by(handover: Handover | None) -> Tables:
    return read_checksums([handover.own, handover.shared] if handover else [])


def is_as_before(model: Model, name: str, value: object, before: Values) -> bool:
    """Where there is nothing to compare with, a value that was never filled in has not changed."""
    if name in before:
        return bool(checksum(value) == before[name])
    return bool(value == fields_of(model)[name].get_default())


def changed_fields(model: Model, values: Values, before: Values) -> list[str]:
    return [
        name
        for name, value in values.items()
        if not is_bookkeeping(model, name) and not is_as_before(model, name, value, before)
    ]
