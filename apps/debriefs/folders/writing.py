"""Writing a run folder. The same run always gives the same bytes."""

import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import astuple
from functools import partial
from pathlib import Path
from typing import IO

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.text.translation import gettext as _
from apps.debriefs.folders.contents import FolderLog, RunFolder
from apps.debriefs.folders.events import event_sheets
from apps.debriefs.folders.manifest import FileNote, Manifest, write_manifest
from apps.debriefs.folders.review import review_sheets
from apps.debriefs.folders.standards import standards_sheets
from apps.runs import records
from apps.runs.records.units import unit_layout
from apps.scenarios import scripts
from apps.tracking.files.matching import match_files
from apps.tracking.files.reading import FileSettings
from apps.tracking.loggers.roster import roster_layout
from apps.tracking.radio.files import write_readings

_UNSAFE_IN_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^[. ]|[. ]$')
_LONGEST_NAME = 60


def folder_files(folder: RunFolder) -> dict[str, Callable[[], bytes]]:
    """Each file's path, and how to get its content."""
    run, loggers = folder.run, [entry.logger for entry in folder.roster]
    placed = dict(_place_logs(folder))
    by_name = match_files({path.split("/")[0] for path in placed}, loggers)
    notes = {}
    for path, log in placed.items():
        name_says_it = log.logger and by_name.get(path.split("/")[0]) == log.logger
        if not name_says_it or log.settings != FileSettings():
            notes[path] = FileNote(None if name_says_it else log.logger, log.settings)
    roster = [entry.cells() for entry in folder.roster]
    files = {
        "run.toml": lambda: write_manifest(
            Manifest(run, notes, awaits_roster=not roster, language=folder.language)
        ),
        "roster.csv": lambda: sheets.write_csv(roster_layout().header, roster, mark=False),
        "areas.geojson": lambda: records.write_areas(run.areas),
    }
    if len(folder.readings):
        files["readings.csv"] = partial(write_readings, folder.readings)
    if run.scenario:
        files["scenario.json"] = partial(scripts.write_file, run.scenario)
    lists = event_sheets(run, folder.standards)
    lists["units.csv"] = unit_layout(), list(map(astuple, run.units))
    lists |= standards_sheets(folder.standards) | review_sheets(folder.review)
    for name, (layout, rows) in lists.items():
        if rows:
            files[name] = partial(sheets.write_csv, layout.header, rows, mark=False)
    return files | {f"logs/{path}": log.read for path, log in placed.items()}


def write_folder(folder: RunFolder, target: Path) -> None:
    """Into a new or empty folder, or over an identical export. Anything else is left alone."""
    files = folder_files(folder)
    for present in (path for path in target.rglob("*") if path.is_file()):
        read = files.get(present.relative_to(target).as_posix())
        if read is None or read() != present.read_bytes():
            raise InputError(
                _("%(path)s holds other files. Choose a new or empty folder.") % {"path": target}
            )
    (target / "logs").mkdir(parents=True, exist_ok=True)
    for name, read in files.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(read())


def write_zip(folder: RunFolder, file: IO[bytes]) -> None:
    with zipfile.ZipFile(file, "w") as archive:
        for name, read in folder_files(folder).items():
            info = zipfile.ZipInfo(name)  # dated 1980, whenever it is written
            info.external_attr = 0o644 << 16
            archive.writestr(info, read(), zipfile.ZIP_DEFLATED, compresslevel=1)


def _place_logs(folder: RunFolder) -> Iterator[tuple[str, FolderLog]]:
    """A logger's only file is named after it; several keep their names in a folder that is."""
    counts = Counter(log.logger for log in folder.logs)
    taken: Counter[str] = Counter()
    for log in folder.logs:
        owner, name = _safe(log.logger or "unmatched"), _safe(log.name)
        if log.logger and counts[log.logger] == 1:
            owner, name = "", owner + Path(name).suffix
        # Some file systems do not tell capitals from small letters.
        taken[key := f"{owner}/{name}".casefold()] += 1
        twin = f"copy {taken[key]}" if taken[key] > 1 else ""
        yield "/".join(filter(None, (owner, twin, name))), log


def _safe(name: str) -> str:
    return _UNSAFE_IN_NAMES.sub("_", name[-_LONGEST_NAME:])
