"""The backups that mcidrill makes by itself. They go by number, since a date may be wrong."""

import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path

from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.operating_system import delete_file
from apps.common.progress import Progress, no_progress
from apps.upkeep.backups.tables import database_bytes
from apps.upkeep.backups.writing import stored_bytes, write_backup

BACK_UP_DAILY = "upkeep.daily"
BACK_UP_NOW = "upkeep.back_up"

_LEFT_FOR_THE_DRILL_BYTES = 200 * 2**20
_KEPT_BEFORE_A_CHANGE = 5
_STAMP = "%Y-%m-%d-%H%M%S"
_NAME = re.compile(r"^mcidrill-(?:(\d{6})-)?(\d{4}-\d\d-\d\d-\d{6})Z-([a-z-]+)\.\w+$")
_LAST_BY_COMMAND = "last-backup"


class Occasion(StrEnum):
    DAILY = "daily"
    ON_REQUEST = "on-request"
    BEFORE_UPGRADE = "before-upgrade"
    BEFORE_RESTORE = "before-restore"
    DAMAGED = "damaged"
    """Not a backup, but a database that could not be read, as a restore found it."""


@dataclass(frozen=True, order=True)
class KeptBackup:
    number: int
    made_at: datetime
    occasion: str
    path: Path

    @property
    def reason(self) -> str:
        reasons: dict[str, str] = {
            Occasion.DAILY: _("daily"),
            Occasion.ON_REQUEST: _("on request"),
            Occasion.BEFORE_UPGRADE: _("before an upgrade"),
            Occasion.BEFORE_RESTORE: _("before a restore"),
        }
        return reasons.get(self.occasion, self.occasion)


def keep_backup(occasion: Occasion, progress: Progress = no_progress) -> Path:
    path = new_path(occasion)
    needed = stored_bytes() + database_bytes() + _LEFT_FOR_THE_DRILL_BYTES
    if (free := shutil.disk_usage(path.parent).free) < needed:
        raise InputError(
            _("A backup needs %(needed)s free in %(folder)s, which has %(free)s. Free some space.")
            % {
                "needed": filesizeformat(needed),
                "free": filesizeformat(free),
                "folder": path.parent,
            }
        )
    write_backup(path, progress)
    _drop_oldest(occasion)
    return path


def new_path(occasion: Occasion, extension: str = "zip") -> Path:
    folder: Path = settings.BACKUP_DIR
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    number = 1 + max((kept.number for kept in everything_kept()), default=0)
    return folder / f"mcidrill-{number:06}-{timezone.now():{_STAMP}}Z-{occasion}.{extension}"


def _drop_oldest(occasion: Occasion) -> None:
    """A backup only ever makes way for a later one of its own kind."""
    counts = {Occasion.DAILY: max(settings.BACKUP_DAYS, 1), Occasion.ON_REQUEST: 1}
    alike = [kept for kept in everything_kept() if kept.occasion == occasion]
    for kept in alike[: -counts.get(occasion, _KEPT_BEFORE_A_CHANGE)]:
        delete_file(kept.path)


def newest_backup() -> KeptBackup | None:
    backups = (kept for kept in everything_kept() if kept.occasion != Occasion.DAMAGED)
    return max(backups, default=None)


def note_backup_elsewhere() -> None:
    # The backup matters more than the note, for which a full disk has no room.
    with suppress(OSError):
        (settings.DATA_DIR / _LAST_BY_COMMAND).write_text(timezone.now().isoformat())


def last_backed_up() -> datetime | None:
    """A time in the future came from a wrong clock, and counts only if there is no other."""
    times = [kept.made_at] if (kept := newest_backup()) else []
    with suppress(OSError, ValueError):
        times.append(datetime.fromisoformat((settings.DATA_DIR / _LAST_BY_COMMAND).read_text()))
    past = [each for each in times if each <= timezone.now()]
    return max(past or times, default=None)


def everything_kept() -> list[KeptBackup]:
    return kept_in(settings.BACKUP_DIR)


def kept_in(folder: Path) -> list[KeptBackup]:
    """In the order in which they were made. Those of version 0.1.0 have no number."""
    return sorted(
        KeptBackup(
            int(number or 0), datetime.strptime(stamp, _STAMP).replace(tzinfo=UTC), occasion, path
        )
        for path in folder.glob("mcidrill-*")
        for number, stamp, occasion in _NAME.findall(path.name)
    )
