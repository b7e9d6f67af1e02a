"""`run.toml`: the run's times and settings, and what was said about single files."""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from datetime import date, datetime, tzinfo
from typing import Any, TypeVar, cast

import tomlkit

from apps.common.errors import InputError, blaming
from apps.common.sheets import Moment
from apps.common.text import fold, one_line, tidy
from apps.common.text.decoding import decode
from apps.common.text.languages import LANGUAGES, SOURCE_LANGUAGE
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.common.triage_systems import TriageSystem
from apps.common.zones import parse_zone
from apps.runs.records import IncidentRecord, RunRecord, Thresholds, check_times
from apps.runs.records.run import LEAST_COMPRESSION, MOST_COMPRESSION, USUAL_COMPRESSION
from apps.tracking.files.reading import LONGEST_SHIFT_S, FileSettings
from apps.tracking.files.wearers import wearer_path

FORMAT = 1
_KEYS = {
    *("format", "name", "place", "time_zone", "call", "end", "language"),
    *("log_time_zone", "simulated", "awaits_roster", "compression", "protocol"),
}
_TABLES = {"thresholds", "incidents", "files"}

Value = TypeVar("Value")


@dataclass(frozen=True)
class FileNote:
    logger: str | None
    """None where the file's name says it."""
    settings: FileSettings


@dataclass(frozen=True)
class Manifest:
    run: RunRecord
    files: Mapping[str, FileNote]
    """By path under `logs/`."""
    awaits_roster: bool = False
    """The run was exported before anyone was listed, so its empty roster is no mistake."""
    notes: tuple[str, ...] = ()
    """What was passed over or assumed in reading it."""
    language: str = SOURCE_LANGUAGE


def read_manifest(data: bytes, encoding: str | None = None) -> Manifest:
    decoded = decode(data, encoding)
    table = _parse(decoded.text)
    if (version := _get(table, "format", _whole, FORMAT)) > FORMAT:
        raise InputError(
            _("It has format %(version)d, from a later mcidrill. Update mcidrill to open it.")
            % {"version": version}
        )
    zone = _get(table, "time_zone", _zone)
    loose = {name: table[name] for name in Thresholds.labels() if name in table}
    run = RunRecord(
        name=_get(table, "name", _text) or _("Unnamed run"),
        place=_get(table, "place", _text, ""),
        time_zone=str(zone),
        call=_get(table, "call", lambda value: _moment(value, zone)),
        end=_get(table, "end", lambda value: _moment(value, zone)),
        log_time_zone=_get(table, "log_time_zone", lambda value: value and str(_zone(value)), ""),
        is_simulated=_get(table, "simulated", _flag, False),
        compression=_get(table, "compression", _compression, USUAL_COMPRESSION),
        system=_get(table, "protocol", _system, "") or None,
        thresholds=Thresholds.from_changes(loose | _get(table, "thresholds", _table, {})),
        incidents=tuple(
            IncidentRecord(
                _get(each, "name", _text)[:100],
                _get(each, "call", lambda value: _moment(value, zone)),
                _get(each, "number", _incident_number, 0) or None,
            )
            for each in _get(table, "incidents", _tables, [])
        ),
    )
    check_times(run.call, run.end, [incident.call for incident in run.incidents])
    if len({fold(incident.name) for incident in run.incidents} - {""}) < len(run.incidents):
        raise InputError(_("Each incident needs a name of its own."))
    files = {_file_path(each): _file_note(each) for each in _get(table, "files", _tables, [])}
    notes = list(decoded.notes)
    if unused := table.keys() - _KEYS - _TABLES - loose.keys():
        notes.append(_("Not used: %(keys)s.") % {"keys": ", ".join(sorted(unused))})
    language = _get(table, "language", _language, SOURCE_LANGUAGE)
    return Manifest(run, files, _get(table, "awaits_roster", _flag, False), tuple(notes), language)


def write_manifest(manifest: Manifest) -> bytes:
    run, plain = manifest.run, asdict(FileSettings())
    table = {
        "format": FORMAT,
        "name": run.name,
        "place": run.place,
        "time_zone": run.time_zone,
        "call": run.call.astimezone(run.zone),
        "end": run.end.astimezone(run.zone),
        "log_time_zone": run.log_time_zone,
        "language": manifest.language != SOURCE_LANGUAGE and manifest.language,
        "simulated": run.is_simulated,
        "protocol": run.system and run.system.value,
        "awaits_roster": manifest.awaits_roster,
        "compression": run.compression != USUAL_COMPRESSION and float(run.compression),
        "thresholds": run.thresholds.changes(),
        "incidents": [
            {"name": each.name, "call": each.call.astimezone(run.zone)}
            | ({"number": each.number} if each.number else {})
            for each in run.incidents
        ],
        "files": [
            {"path": path}
            | ({} if note.logger is None else {"logger": note.logger})
            | {key: value for key, value in asdict(note.settings).items() if value != plain[key]}
            for path, note in manifest.files.items()
        ],
    }
    return tomlkit.dumps({key: value for key, value in table.items() if value}).encode()


def _system(value: Any) -> TriageSystem:
    if _text(value) not in set(TriageSystem):
        raise InputError(_("It must be one of: %(names)s.") % {"names": ", ".join(TriageSystem)})
    return TriageSystem(value)


def _parse(text: str) -> dict[str, Any]:
    text = re.sub(r"(?m)^```\w*$", "", re.sub(r"\r\n?", "\n", tidy(text)))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(_("It is not valid TOML: %(cause)s.") % {"cause": error}) from error


def _get(
    table: dict[str, Any], key: str, convert: Callable[[Any], Value], default: Any = None
) -> Value:
    if key not in table:
        if default is None:
            raise InputError(_("“%(key)s” is missing.") % {"key": key})
        return cast(Value, default)
    with blaming(key):
        return convert(table[key])


def _of_type(kind: type[Value], name: str) -> Callable[[Any], Value]:
    def check(value: Any) -> Value:
        if not isinstance(value, kind):
            raise InputError(_("It must be %(kind)s.") % {"kind": _(name)})
        return value

    return check


_whole = _of_type(int, gettext_noop("a whole number"))
_flag = _of_type(bool, gettext_noop("true or false"))
_table: Callable[[Any], dict[str, Any]] = _of_type(dict, gettext_noop("a table"))


def _tables(value: Any) -> list[dict[str, Any]]:
    return [_table(each) for each in (value if isinstance(value, list) else [value])]


def _text(value: Any) -> str:
    return one_line(str(value))[:200]


def _language(value: Any) -> str:
    if (language := _text(value).lower()) not in LANGUAGES:
        raise InputError(_("It must be one of %(choices)s.") % {"choices": ", ".join(LANGUAGES)})
    return language


def _zone(value: Any) -> tzinfo:
    return parse_zone(str(value))


def _moment(value: Any, zone: tzinfo) -> datetime:
    text = value.isoformat() if isinstance(value, date) else _text(value)
    moment = Moment(zone).reader([text], _cannot_ask)(text)
    if moment is None:
        raise InputError(_("It must be a date and time, like 2026-05-16T10:00:00+02:00."))
    return moment


def _cannot_ask(question: str, options: Mapping[str, str]) -> str:
    raise InputError(f"{question} " + _("Write it like 2026-05-16T10:00:00+02:00."))


def _compression(value: Any) -> float:
    if type(value) not in (int, float) or not LEAST_COMPRESSION <= value <= MOST_COMPRESSION:
        limits = {"least": LEAST_COMPRESSION, "most": MOST_COMPRESSION}
        raise InputError(_("It must be a number from %(least)g to %(most)g.") % limits)
    return float(value)


def _incident_number(value: Any) -> int:
    if not 1 <= _whole(value) <= 1000:
        raise InputError(_("It must be a number from 1 to 1000."))
    return _whole(value)


def _shift(value: Any) -> int:
    if abs(_whole(value)) > LONGEST_SHIFT_S:
        raise InputError(_("No clock is wrong by that much."))
    return _whole(value)


def _file_path(table: dict[str, Any]) -> str:
    path = _get(table, "path", str)
    return wearer_path(path, _text(table["track"])) if "track" in table else path


def _file_note(table: dict[str, Any]) -> FileNote:
    columns = _get(table, "columns", lambda t: {k: _whole(v) for k, v in _table(t).items()}, {})
    return FileNote(
        logger=_text(table["logger"]) if "logger" in table else None,
        settings=FileSettings(
            zone=_get(table, "zone", lambda value: value and str(_zone(value)), ""),
            shift_s=_get(table, "shift_s", _shift, 0),
            columns=columns,
            day_first=_get(table, "day_first", _flag) if "day_first" in table else None,
            left_out=_get(table, "left_out", _flag, False),
        ),
    )
