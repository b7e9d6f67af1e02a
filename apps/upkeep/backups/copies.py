"""Copies of the backups in a folder that a coordinator chose, such as on a USB stick.

They go into a folder of their own inside it, which is made only when it is chosen. So another
stick in the same socket gets none, and no file of anybody else's is ever deleted.
"""

import secrets
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _
from filelock import FileLock

from apps.common.errors import InputError
from apps.common.operating_system import delete_file, removable_drives
from apps.common.storage.atomic_write import DRAFT, writing_whole
from apps.common.storage.notes import read_note, write_note
from apps.upkeep.backups.erasing import erased_people, erasures_in
from apps.upkeep.backups.keeping import KeptBackup, Occasion, everything_kept, kept_in

COPY_BACKUPS = "upkeep.copy_backups"

_NOTE = "backup-folder"


@dataclass(frozen=True)
class BackupFolder:
    path: str = ""
    """Of the copies' own folder, or empty if none is chosen."""
    earlier: list[str] = field(default_factory=list)
    """Those that were given up, and may still hold copies."""
    newest: str = ""
    """The name of the last copy."""
    erasures: int = 0
    """How many people had been erased when the copies were last seen to hold none of them."""
    problem: str = ""
    """Why the last try failed."""

    def find(self) -> Path | None:
        """A stick may come back under another letter or name."""
        if not self.path:
            return None
        path = Path(self.path)
        for place in [path, *(drive / path.name for drive in removable_drives())]:
            with suppress(OSError):
                if place.is_dir():
                    return place
        return None


def backup_folder() -> BackupFolder:
    return BackupFolder(**read_note(_NOTE))


def copies_in_reach() -> list[KeptBackup]:
    return kept_in(folder) if (folder := backup_folder().find()) else []


def choose_folder(parent: Path) -> None:
    if parent.resolve().is_relative_to(settings.DATA_DIR):
        raise InputError(_("That is mcidrill's own folder. Choose one on a stick or another disk."))
    with _lock():
        before = backup_folder()
        known = list(filter(None, [before.path, *before.earlier]))
        name = Path(known[0]).name if known else f"mcidrill-backups-{secrets.token_hex(3)}"
        try:
            (path := parent / name).mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise InputError(_cannot_write(parent, error)) from error
        # Another stick may have had the same path, and then its copies are out of reach.
        is_known = bool(kept_in(path)) or (before.path == str(path) and not before.newest)
        earlier = [each for each in known if each != str(path) or not is_known]
        write_note(_NOTE, asdict(BackupFolder(str(path), list(dict.fromkeys(earlier)))))


def give_up_folder() -> None:
    with _lock():
        if (before := backup_folder()).path:
            earlier = list(dict.fromkeys([before.path, *before.earlier]))
            write_note(_NOTE, asdict(BackupFolder(earlier=earlier)))


def copy_backups() -> None:
    """Bring the folder up to date, if it is there. A failure is noted, and stops nothing else."""
    with _lock():
        state = backup_folder()
        if not (folder := state.find()):
            return
        try:
            state = _bring_up_to_date(folder, replace(state, path=str(folder), problem=""))
        except InputError as error:
            state = replace(state, problem=str(error))
        except OSError as error:
            state = replace(state, problem=_cannot_write(folder, error))
        write_note(_NOTE, asdict(state))


def check_copies() -> tuple[bool, str]:
    """Whether the chosen folder is as it should be, and what was found."""
    state, newest = backup_folder(), _newest_own()
    holds_erased = bool(state.newest) and len(erased_people()) > state.erasures
    values = {"folder": (folder := state.find()) or state.path}
    if not folder:
        finding = _("%(folder)s is not there. Plug its stick in, and it is brought up to date.")
        finding %= values
    elif state.problem:
        finding = state.problem
    elif holds_erased or not (newest and (folder / newest.path.name).exists()):
        finding = _("The newest backup is not in %(folder)s yet. Wait, or back up now.") % values
    else:
        return True, _("The newest backup is in %(folder)s.") % values
    if holds_erased:
        finding += " " + _("Until then, the copies there still hold someone who was erased.")
    return False, finding


def _bring_up_to_date(folder: Path, state: BackupFolder) -> BackupFolder:
    """A copy that holds an erased person goes once there is one without them, or is replaced."""
    erased, newest = erased_people(), _newest_own()
    if not newest or erased - erasures_in(newest.path):
        return state  # the job that makes or cleans it comes here afterwards
    for left_by_a_kill in folder.glob(f"{DRAFT}*"):
        delete_file(left_by_a_kill)
    target = folder / newest.path.name
    if not target.exists() or erased - erasures_in(target):
        _copy(newest.path, target)
    for older in _others(target)[::-1][max(settings.BACKUP_DAYS - 1, 0) :]:
        delete_file(older)
    for older in _others(target):
        if erased - erasures_in(older):
            delete_file(older)
            cleaned = settings.BACKUP_DIR / older.name
            if erased <= erasures_in(cleaned):
                _copy(cleaned, older, may_make_room=False)
    return replace(state, newest=target.name, erasures=len(erased))


def _copy(source: Path, target: Path, *, may_make_room: bool = True) -> None:
    """The oldest copies make room, but never the last one."""
    size, spare = source.stat().st_size, _others(target)[:-1] if may_make_room else []
    free = shutil.disk_usage(target.parent).free
    if free + sum(each.stat().st_size for each in spare) < size:
        problem = _("A backup needs %(size)s in %(folder)s. Make room there, or choose another.")
        raise InputError(problem % {"size": filesizeformat(size), "folder": target.parent})
    while spare and shutil.disk_usage(target.parent).free < size:
        delete_file(spare.pop(0))
    with source.open("rb") as content, writing_whole(target) as copy:
        shutil.copyfileobj(content, copy)


def _others(target: Path) -> list[Path]:
    return [kept.path for kept in kept_in(target.parent) if kept.path != target]


def _newest_own() -> KeptBackup | None:
    """One from before a restore or an upgrade is not what the installation holds now."""
    usual = {Occasion.DAILY, Occasion.ON_REQUEST}
    return max((kept for kept in everything_kept() if kept.occasion in usual), default=None)


def _cannot_write(folder: Path, error: OSError) -> str:
    problem = _("Nothing can be saved in %(folder)s: %(cause)s.")
    return problem % {"folder": folder, "cause": error.strerror}


def _lock() -> FileLock:
    return FileLock(settings.DATA_DIR / "backup-folder.lock")
