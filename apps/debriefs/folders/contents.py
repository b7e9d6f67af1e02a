from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import PurePosixPath
from typing import Any

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.progress import Progress, no_progress, part_of
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.folders.manifest import FileNote
from apps.debriefs.report.review import DebriefReview
from apps.runs.records import RunRecord
from apps.tracking.files.matching import logger_key, match_files
from apps.tracking.files.reading import FileReading, FileSettings, read_for_run
from apps.tracking.files.wearers import wearer_path
from apps.tracking.loggers.roster import RosterEntry
from apps.tracking.radio.readings import Readings

FolderSheets = dict[str, tuple[sheets.Layout, Sequence[Sequence[object]]]]
"""By the name of each file, its layout and its rows."""


@dataclass(frozen=True)
class FolderLog:
    path: str
    logger: str
    """Blank for a file that belongs to no logger of the roster."""
    read: Callable[[], bytes]
    settings: FileSettings = field(default_factory=FileSettings)
    wearer_notes: Mapping[str, FileNote] = field(default_factory=dict)
    """What was said about single wearers in it, by their paths."""

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name

    def split(self, reading: FileReading, loggers: Sequence[str]) -> Iterator["FolderLog"]:
        """A log for each wearer, if its reading found several."""
        by_key = {logger_key(logger): logger for logger in loggers}
        for name, data in reading.wearers.items():
            path, shared = wearer_path(self.path, name), self.settings.for_each_wearer()
            note = self.wearer_notes.get(path, FileNote(None, shared))
            logger = match_files([path], loggers).get(path, "")
            if note.logger is not None:
                logger = by_key.get(logger_key(note.logger), "")
            settings = replace(
                note.settings,
                zone=note.settings.zone or shared.zone,
                shift_s=note.settings.shift_s or shared.shift_s,
            )
            yield FolderLog(path, logger, partial(bytes, data), settings)


@dataclass(frozen=True)
class RunFolder:
    run: RunRecord
    roster: Sequence[RosterEntry]
    logs: Sequence[FolderLog] = ()
    notes: Sequence[str] = ()
    """What was passed over or assumed in reading it."""
    readings: Readings = field(default_factory=lambda: Readings.of(()))
    """Of the patients' radio tags."""
    standards: Standards = field(default_factory=Standards)
    review: DebriefReview = field(default_factory=DebriefReview)
    language: str = SOURCE_LANGUAGE
    """Of its debrief."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "run", self.standards.match(self.run))

    def read_logs(
        self, map_with: Callable[..., Iterator[Any]] = map, encoding: str | None = None
    ) -> Iterator[FileEvidence]:
        """A pool's `map` reads them on every core."""
        # The run is sent along with each file, and none needs its events or cards.
        run = replace(self.run, events=(), history=(), scenario=None)
        read = partial(_read_log, run, self._loggers, encoding)
        return chain.from_iterable(map_with(read, self.logs))

    def logs_to_store(self) -> Iterator[FolderLog]:
        """A file is split now if its wearers have settings, which would otherwise be lost."""
        for log in self.logs:
            reading = _reading(self.run, None, log) if log.wearer_notes else FileReading()
            yield from log.split(reading, self._loggers) if reading.wearers else [log]

    @property
    def _loggers(self) -> list[str]:
        return [entry.logger for entry in self.roster if entry.logger]

    def evidence(
        self, progress: Progress = no_progress, reading: Iterator[FileEvidence] | None = None
    ) -> Evidence:
        """`reading` is what `read_logs` gave, if it was begun earlier."""
        files: list[FileEvidence] = []
        for file in reading or self.read_logs():
            progress(0.7 * min(len(files) / len(self.logs), 1), _("Reading the loggers' files"))
            files.append(file)
        evidence = Evidence(self.run, self.roster, files, standards=self.standards)
        return evidence.with_tags(self.readings, part_of(progress, 0.7, 1))


def _read_log(
    run: RunRecord, loggers: Sequence[str], encoding: str | None, log: FolderLog
) -> list[FileEvidence]:
    """Even a file that is nobody's is read, since the wearers in it may be on the roster."""
    reading = FileReading() if log.settings.left_out else _reading(run, encoding, log)
    if reading.wearers:
        parts = log.split(reading, loggers)
        return [file for part in parts for file in _read_log(run, loggers, None, part)]
    left_out = log.settings.left_out or reading.is_other_sensor
    file = FileEvidence(log.name, log.logger, reading if log.logger else FileReading(), left_out)
    return [file.cropped_to(run)]


def _reading(run: RunRecord, encoding: str | None, log: FolderLog) -> FileReading:
    """A bad file is reported in the debrief and costs nothing else."""
    try:
        return read_for_run(log.read(), run, log.settings, encoding)
    except InputError as error:
        return FileReading(error=str(error))
