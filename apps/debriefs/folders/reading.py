"""Opening a run folder, on disk or zipped."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, TypeVar

from apps.common import sheets
from apps.common.errors import InputError, blaming
from apps.common.storage import archives
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.folders.contents import FolderLog, RunFolder
from apps.debriefs.folders.events import current_layout, history_layout, read_history, with_log
from apps.debriefs.folders.manifest import FileNote, Manifest, read_manifest
from apps.debriefs.folders.review import edit_layout, read_edits, read_remarks, remark_layout
from apps.debriefs.folders.standards import (
    checklist_layout,
    hospital_layout,
    read_duties,
    read_hospitals,
)
from apps.debriefs.report.review import DebriefReview
from apps.runs import records
from apps.runs.records.units import read_units, unit_layout
from apps.scenarios import scripts
from apps.tracking import logs
from apps.tracking.files.matching import logger_key, match_files
from apps.tracking.files.reading import FileSettings
from apps.tracking.loggers.roster import RosterEntry, read_roster, roster_layout
from apps.tracking.logs.formats.csv import sensors
from apps.tracking.radio import tables
from apps.tracking.radio.addresses import Register
from apps.tracking.radio.files import read_readings
from apps.tracking.radio.readings import Readings

_SHEET_SUFFIXES = (".csv", ".xlsx", ".ods", ".tsv", ".xls")
_AREA_FILES = ("areas.geojson", "areas.json", "areas.kml", "areas.kmz")

_Read = Callable[[int], bytes]
"""Gives a file's content, or refuses it if it has more bytes than that."""
_Files = Mapping[PurePosixPath, _Read]
_Answers = Mapping[str, str] | None
"""About its sheets, from the options of a command."""
Item = TypeVar("Item")


def open_folder(path: Path, encoding: str | None = None, answers: _Answers = None) -> RunFolder:
    """A run folder on disk, or a zip of one. Other processes can read its logs."""
    return _read(_list_files(path), encoding, answers)


def read_language(path: Path, encoding: str | None = None) -> str:
    """From run.toml alone, since opening the folder gives names and notes in the active one."""
    return _Reader(_list_files(path), encoding, None).manifest().language


def _list_files(path: Path) -> _Files:
    if path.is_file():
        with blaming(str(path)), path.open("rb") as zipped:
            members = archives.zip_members(zipped)
        return _unwrapped({each.path: partial(_read_member, path, each.path) for each in members})
    if not path.is_dir():
        raise InputError(_("There is no folder %(path)s.") % {"path": path})
    log_folders = [each for each in path.iterdir() if each.name.lower() == "logs"]
    found = [each for each in path.iterdir() if each.is_file()] + [
        Path(folder, name)
        for top in log_folders
        for folder, _folders, names in os.walk(top, followlinks=True)
        for name in names
    ]
    inside = {PurePosixPath(file.relative_to(path)): partial(_read_file, file) for file in found}
    return {path: read for path, read in inside.items() if not archives.is_litter(path)}


def open_zip(file: IO[bytes], encoding: str | None = None) -> RunFolder:
    """The file must stay open for as long as its logs are read."""
    return _read(_unwrapped({x.path: x.read for x in archives.zip_members(file)}), encoding)


def _read_member(archive: Path, path: PurePosixPath, most_bytes: int) -> bytes:
    with archive.open("rb") as file:
        return {each.path: each for each in archives.zip_members(file)}[path].read(most_bytes)


def _read_file(path: Path, most_bytes: int) -> bytes:
    try:
        if path.stat().st_size > most_bytes:
            raise archives.too_large(most_bytes)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            _("It cannot be opened: %(cause)s.") % {"cause": error.strerror}
        ) from error


def _unwrapped(files: _Files) -> _Files:
    """Zipping a folder puts its name before every path."""
    roots = {path.parent for path in files if path.name.lower() == "run.toml"}
    if len(roots) > 1:
        raise InputError(_("The zip holds several runs. Zip each run folder by itself."))
    root = roots.pop() if roots else PurePosixPath()
    return {x.relative_to(root): read for x, read in files.items() if x.is_relative_to(root)}


class _Reader:
    """Gathers the problems of all the files, so that they are named at once."""

    def __init__(self, files: _Files, encoding: str | None, answers: _Answers) -> None:
        self._encoding, self._answers = encoding, answers
        self._top = {
            path.name.lower(): read for path, read in files.items() if len(path.parts) == 1
        }
        self.problems: list[str] = []
        self.notes: list[str] = []

    def manifest(self) -> Manifest:
        if "run.toml" not in self._top:
            raise InputError(_("This is not a run folder: it has no run.toml."))
        with blaming("run.toml"):
            manifest = read_manifest(self._top["run.toml"](sheets.MOST_BYTES), self._encoding)
        self.notes += [f"run.toml: {note}" for note in manifest.notes]
        return manifest

    def roster(self, incidents: list[str], *, may_be_empty: bool) -> list[RosterEntry]:
        name, known_problems = self._sheet_name("roster"), len(self.problems)
        roster = self.sheet("roster", roster_layout(), lambda sheet: read_roster(sheet, incidents))
        if not name:
            self.problems.append(_("There is no roster.csv to say who wore which logger."))
        elif not (roster or may_be_empty or self.problems[known_problems:]):
            problem = _("%(name)s lists nobody. Give it a row for each logger and its wearer.")
            self.problems.append(problem % {"name": name})
        return roster

    def sheet(
        self, stem: str, layout: sheets.Layout, read: Callable[[sheets.Sheet], list[Item]]
    ) -> list[Item]:
        name = self._sheet_name(stem)
        with self._gathering():
            if name and (data := self._content(name)).strip():
                sheet = sheets.read_sheet(data, name, layout, self._answers, self._encoding)
                items = read(sheet) if sheet.is_mapped else []
                sheet.raise_for_problems(in_command=self._answers is not None)
                self.notes += [f"{name}: {note}" for note in sheet.all_notes]
                return items
            if name:
                self.notes.append(_("%(name)s is empty.") % {"name": name})
        return []

    def areas(self, incidents: list[str]) -> list[records.AreaRecord]:
        name = next((n for n in _AREA_FILES if n in self._top), None)
        with self._gathering():
            if name:
                data = self._content(name)
                areas, notes = records.read_areas(data, name, incidents, self._encoding)
                self.notes += notes
                return areas
            self.notes.append(_("There is no areas.geojson."))
        return []

    def scenario(self) -> scripts.Script | None:
        name = "scenario.json"
        with self._gathering():
            if name in self._top:
                return scripts.read_file(self._content(name, scripts.files.MOST_BYTES), name)
        return None

    def readings(self, run: records.RunRecord, roster: list[RosterEntry]) -> Readings:
        register = Register({each.logger: "" for each in roster if each.logger and each.patient})
        with self._gathering():
            if name := self._sheet_name("readings"):
                data = self._content(name, tables.MOST_BYTES)
                found = read_readings(data, name, name, register, run.zone, self._encoding)
                self.notes += found.notes
                if found.strangers:
                    note = _("%(name)s: readings of tags that no listed patient wore: %(count)d.")
                    self.notes.append(note % {"name": name, "count": found.strangers})
                return found.readings
        return Readings.of(())

    def _sheet_name(self, stem: str) -> str | None:
        return next((stem + each for each in _SHEET_SUFFIXES if stem + each in self._top), None)

    def _content(self, name: str, most_bytes: int = sheets.MOST_BYTES) -> bytes:
        with blaming(name):
            return self._top[name](most_bytes)

    @contextmanager
    def _gathering(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems


def _read(files: _Files, encoding: str | None, answers: _Answers = None) -> RunFolder:
    reader = _Reader(files, encoding, answers)
    manifest = reader.manifest()
    run = manifest.run
    incidents = [incident.name for incident in run.incidents]
    roster = reader.roster(incidents, may_be_empty=manifest.awaits_roster)
    areas = reader.areas(incidents)
    history = reader.sheet("history", history_layout(run), read_history)
    events = reader.sheet("events", current_layout(run), records.read_events)
    run = replace(run, units=tuple(reader.sheet("units", unit_layout(), read_units)))
    scenario = reader.scenario()
    readings = reader.readings(run, roster)
    standards = Standards(
        tuple(reader.sheet("checklists", checklist_layout(), read_duties)),
        tuple(reader.sheet("hospitals", hospital_layout(), read_hospitals)),
    )
    review = DebriefReview(
        tuple(reader.sheet("findings", edit_layout(), read_edits)),
        tuple(reader.sheet("discussion", remark_layout(), read_remarks)),
    )
    if reader.problems:
        raise InputError(*reader.problems)
    run = with_log(replace(run, areas=tuple(areas), scenario=scenario), events, history)
    found = _logs(files, manifest, roster)
    return RunFolder(
        run, roster, found, reader.notes, readings, standards, review, manifest.language
    )


def _logs(files: _Files, manifest: Manifest, roster: list[RosterEntry]) -> list[FolderLog]:
    found = {
        "/".join(path.parts[1:]): read
        for path, read in sorted(files.items())
        if len(path.parts) > 1 and path.parts[0].lower() == "logs"
    }
    loggers = {logger_key(entry.logger): entry.logger for entry in roster if entry.logger}
    # Here the file or folder directly under logs/ is what names the logger.
    tops = {path: path.split("/")[0] for path in found}
    by_top, by_path = (match_files(paths, loggers.values()) for paths in (tops.values(), found))
    folder_logs = []
    for path, read in found.items():
        note = manifest.files.get(path, FileNote(None, FileSettings()))
        logger = by_top.get(tops[path]) or by_path.get(path, "")
        if note.logger is not None:
            logger = loggers.get(logger_key(note.logger), "")
        content = partial(_read_with_clock, read, found.get(sensors.clock_path(path)))
        within = {x: said for x, said in manifest.files.items() if x.startswith(f"{path}/")}
        folder_logs.append(FolderLog(path, logger, content, note.settings, within))
    return folder_logs


def _read_with_clock(read: _Read, read_clock: _Read | None) -> bytes:
    data = read(logs.MOST_BYTES)
    return sensors.with_clock(data, read_clock(sheets.MOST_BYTES)) if read_clock else data
