"""A day's file: a zip of `day.json`, the positions, and the stored files. See docs/formats.md."""

import io
import json
import shutil
import zipfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import IO, Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import models
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.fields import without_nul
from apps.common.storage.archives import MOST_FILES, Member, zip_members
from apps.common.storage.rows import as_text
from apps.common.zones import parse_zone
from apps.handovers.contents import Model, Tables, Values, carried_models, fields_of, is_bulk
from apps.handovers.embedded_ids import files_in, ids_in

FORMAT = "mcidrill day"
VERSION = 1
"""Raise it when an older mcidrill would misread a file. A new model or field needs no new one."""

_MANIFEST = "day.json"
_MOST_JSON_BYTES = 512 * 2**20
_MOST_FILE_BYTES = 2 * 2**30
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ValidationError, RecursionError)


@dataclass
class DayFile:
    """Its ids are those of the computer that made it."""

    uid: str
    history: list[str]
    """The files that its maker had made or read, the oldest first."""
    erased: list[str]
    """The uids of the people who have travelled, and were then erased there."""
    uids: dict[Model, dict[int, list[str]]]
    tables: Tables
    members: dict[str, Member] = field(default_factory=dict)

    def bulk_rows(self, model: Model) -> Iterator[Values]:
        with refusing_damage():
            lines = io.BytesIO(self.members[_bulk_name(model)].read(_MOST_FILE_BYTES))
            fields = _fields_named(model, json.loads(next(lines)))
            for line in lines:
                cells = zip(fields, json.loads(line), strict=True)
                yield {each.name: each.to_python(value) for each, value in cells}

    def stored_file(self, name: str) -> bytes | None:
        """None for one that its maker had lost."""
        member = self.members.get(f"files/{name}")
        with refusing_damage():
            return member.read(_MOST_FILE_BYTES) if member else None


class _TooNewError(Exception):
    pass


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except _TooNewError:
        problem = _("The file was made by a newer mcidrill. Upgrade this one, and try again.")
        raise InputError(problem) from None
    except _DAMAGE as error:
        problem = _("The file is damaged or incomplete. Download it again from the other computer.")
        raise InputError(problem) from error


def write_day_file(day: DayFile, bulk: Mapping[Model, Iterable[tuple[Any, ...]]]) -> bytes:
    names = files_in(day.tables)
    if len(names) + len(bulk) >= MOST_FILES:
        raise InputError(_("The day has more than %(count)d files.") % {"count": MOST_FILES})
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for model, rows in bulk.items():
            with archive.open(_bulk_name(model), "w", force_zip64=True) as member:
                member.write(_encoded(list(fields_of(model))))
                member.writelines(map(_encoded, rows))
        for name in sorted(names):
            with (
                suppress(FileNotFoundError),
                default_storage.open(name) as stored,
                archive.open(f"files/{name}", "w", force_zip64=True) as member,
            ):
                shutil.copyfileobj(stored, member)
        manifest = {
            "format": FORMAT,
            "version": VERSION,
            **{name: getattr(day, name) for name in ("uid", "history", "erased")},
            "members": archive.namelist(),
            "uids": {model._meta.label: rows for model, rows in day.uids.items() if rows},
            "tables": {model._meta.label: rows for model, rows in day.tables.items() if rows},
        }
        archive.writestr(_MANIFEST, _encoded(manifest))
    return output.getvalue()


def read_day_file(file: IO[bytes]) -> DayFile:
    foreign = InputError(
        _("That is not a day's file. Choose one from “Take this day along” or “Bring it back”.")
    )
    if file.read(2) != b"PK":
        raise foreign
    with refusing_damage():
        listed = zip_members(file)
        # A browser may have unzipped it, and its folder been zipped again.
        top = next((f"{x.path.parent}/" for x in listed if x.path.name == _MANIFEST), "")
        members = {each.path.as_posix().removeprefix(top): each for each in listed}
        manifest = _MANIFEST in members and json.loads(members[_MANIFEST].read(_MOST_JSON_BYTES))
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise foreign
    with refusing_damage():
        return _from_manifest(manifest, members)


def _from_manifest(manifest: dict[str, Any], members: dict[str, Member]) -> DayFile:
    known = {each._meta.label: each for each in carried_models() if not is_bulk(each)}
    if manifest["version"] > VERSION or manifest["tables"].keys() - known.keys():
        raise _TooNewError
    day = DayFile(
        str(UUID(manifest["uid"])),
        _uids(manifest["history"]),
        _uids(manifest["erased"]),
        uids={},
        tables={},
        members={name: members[name] for name in manifest["members"]},
    )
    for label, model in known.items():
        uids, rows = (manifest[part].get(label, {}) for part in ("uids", "tables"))
        day.uids[model] = {int(pk): _uids(each) for pk, each in uids.items()}
        day.tables[model] = {int(pk): _cleaned(model, values) for pk, values in rows.items()}
        if not all(day.uids[model][pk] for pk in day.tables[model]):
            raise ValueError(label)
    if len(day.tables[known["drills.Drill"]]) != 1:
        raise ValueError("one day")
    return day


def _fields_named(model: Model, names: Collection[str]) -> list[Any]:
    """An older mcidrill's file lacks the newer fields."""
    if set(names) - fields_of(model).keys():
        raise _TooNewError
    return [fields_of(model)[name] for name in names]


def _cleaned(model: Model, values: Values) -> Values:
    cleaned = {x.name: _value(x, values[x.name]) for x in _fields_named(model, values)}
    for name, value in cleaned.items():
        if ids := ids_in(model, name, cleaned):
            ids.translate(value, lambda _model, pk: pk)
    return cleaned


def _value(field: Any, value: Any) -> Any:
    if value is None and not field.null:
        raise ValueError(field)
    value = field.to_python(value)
    if isinstance(field, models.CharField):
        value = value[: field.max_length]  # SQLite forgives what PostgreSQL would refuse
    if field.name == "time_zone":  # one computer may list a zone that the other only knows
        parse_zone(value)
    elif field.choices and value and value not in dict(field.flatchoices):
        raise _TooNewError
    if isinstance(value, str) and not isinstance(field, models.JSONField):
        return without_nul(value)
    return bytes(value) if isinstance(value, memoryview) else value


def _uids(texts: list[str]) -> list[str]:
    return [str(UUID(each)) for each in texts]


def _bulk_name(model: Model) -> str:
    return f"{model._meta.label}.jsonl"


def _encoded(value: object) -> bytes:
    return f"{json.dumps(value, default=as_text, separators=(',', ':'))}\n".encode()
