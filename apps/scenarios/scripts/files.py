"""The scenario file. docs/scenarios.md describes it; every old version must stay readable."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from apps.common.errors import InputError, blaming
from apps.common.text.decoding import decode
from apps.common.text.translation import gettext as _
from apps.scenarios.scripts.checks import about, check_count, check_script
from apps.scenarios.scripts.fields import FieldsError
from apps.scenarios.scripts.schema import DETAILS, KINDS, PartKind
from apps.scenarios.scripts.script import Script
from apps.scenarios.scripts.values import from_values, values_of
from apps.scenarios.triage import Protocol

FORMAT = "mcidrill-scenario"
VERSION = 2
MOST_BYTES = 32 * 2**20
_PROTOCOLS_OF_VERSION_2 = {Protocol.TST, Protocol.MITT, Protocol.PRIOR}


def write_file(script: Script) -> bytes:
    return (json.dumps(to_document(script), ensure_ascii=False, indent=2) + "\n").encode()


def is_json(data: bytes) -> bool:
    """Whether it starts as a scenario file does, in UTF-8 or UTF-16."""
    return bool(re.match(rb'[\s\0\xef\xbb\xbf\xff\xfe]*\{[\s\0]*"', data))


def read_file(data: bytes, name: str) -> Script:
    """Raises `InputError` with every fault, each naming the file."""
    with blaming(name):
        script = from_document(_parse(data))
        check_script(script)
    return script


def to_document(script: Script) -> dict[str, Any]:
    """The file's content. Blank fields are left out."""
    document = {"format": FORMAT, "version": version_of(script), **_filled(DETAILS, script)}
    for kind in KINDS:
        document[kind.name] = [_filled(kind, part) for part in kind.parts_of(script)]
    return document


def version_of(script: Script) -> int:
    """The oldest that holds it, so that an agency with an older mcidrill can open the file."""
    protocols = {script.protocol, *(each.protocol for each in script.patients)}
    used = [2 if protocols & _PROTOCOLS_OF_VERSION_2 else 1]
    for kind in KINDS:
        names = {name for part in kind.parts_of(script) for name in _filled(kind, part)}
        used += [field.since for field in kind.fields if field.name in names]
    return max(used)


def from_document(document: object) -> Script:
    """Checks each field. Follow it with `check_script` for a document from outside."""
    if not isinstance(document, Mapping) or document.get("format") != FORMAT:
        raise _not_a_scenario()
    _check_version(document.get("version"))
    lists = {"format", "version", *(kind.name for kind in KINDS)}
    problems: list[str] = []
    parts = {kind.name: _parts(kind, document.get(kind.name, []), problems) for kind in KINDS}
    try:
        details = {name: value for name, value in document.items() if name not in lists}
        script: Script = replace(from_values(DETAILS, details), **parts)
    except FieldsError as error:
        raise InputError(*error.problems, *problems) from error
    if problems:
        raise InputError(*problems)
    return script


def _filled(kind: PartKind, part: object) -> dict[str, Any]:
    values = values_of(kind, part)
    ticks = {field.name for field in kind.fields if field.kind is bool and not field.may_be_unknown}
    return {
        name: value
        for name, value in values.items()
        if value not in (None, "", []) and (value or name not in ticks)
    }


def _parse(data: bytes) -> object:
    if len(data) > MOST_BYTES:
        raise InputError(_("It is larger than %(size)d MB.") % {"size": MOST_BYTES // 2**20})
    decoded = decode(data)
    text = decoded.text.strip()
    if not text.startswith("{"):
        raise _not_a_scenario()
    if decoded.code_page:
        raise InputError(_("Its letters could be misread. Save it as UTF-8, or export it again."))
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        problem = _("It is damaged or cut short at line %(line)d. Export it again.")
        raise InputError(problem % {"line": error.lineno}) from error
    except (ValueError, RecursionError) as error:
        raise _not_a_scenario() from error


def _check_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(_("“version” must be a whole number from 1 up."))
    if version > VERSION:
        problem = _("It is a version %(version)d file. Update mcidrill, which reads up to %(own)d.")
        raise InputError(problem % {"version": version, "own": VERSION})


def _parts(kind: PartKind, entries: object, problems: list[str]) -> tuple[Any, ...]:
    if not isinstance(entries, list):
        problems.append(_("“%(name)s” must be a list.") % {"name": kind.name})
        return ()
    check_count(kind, len(entries))
    parts = []
    for place, entry in enumerate(entries, kind.first_number):
        number = place
        if isinstance(entry, Mapping):
            entry = {**entry, "number": place} if entry.get("number") is None else entry
            number = entry["number"] if isinstance(entry["number"], int) else place
        try:
            parts.append(from_values(kind, entry))
        except FieldsError as error:
            problems += [about(kind, number, problem) for problem in error.problems]
    return tuple(sorted(parts, key=lambda part: part.number))


def _not_a_scenario() -> InputError:
    return InputError(_("It is not a scenario file from mcidrill."))
