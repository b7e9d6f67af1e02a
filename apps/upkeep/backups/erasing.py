"""Taking erased people out of the backups that are kept, without giving the backups up.

Each is restored on a scratch installation, where they are erased as they were here, and is
then written again.
"""

import logging
import os
import shutil
import subprocess
import sys
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import UUID

from django.conf import settings
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

import apps
from apps.common.errors import InputError
from apps.common.operating_system import delete_file, once_closed
from apps.common.progress import Progress, no_progress
from apps.common.storage.atomic_write import DRAFT
from apps.deletions.models import Erasure
from apps.upkeep.backups.keeping import KeptBackup, Occasion, everything_kept, keep_backup
from apps.upkeep.backups.layout import is_intact, read_rows

logger = logging.getLogger(__name__)

_SCRATCH = f"{DRAFT}cleaning-"


def erasures_in(backup: Path) -> set[UUID]:
    with suppress(InputError, FileNotFoundError):
        return {UUID(row["uid"]) for row in read_rows(backup, Erasure._meta.db_table)}
    return set()


def backups_with_erased_people() -> list[KeptBackup]:
    """Those made before someone was erased, the newest first."""
    erased = erased_people()
    backups = (kept for kept in reversed(everything_kept()) if kept.occasion != Occasion.DAMAGED)
    return [kept for kept in backups if erased - erasures_in(kept.path)] if erased else []


def clean_backups(progress: Progress = no_progress) -> None:
    """One worker does it for all who ask meanwhile, so that the others stay free."""
    if not Erasure.objects.exists():
        return
    done, failed = 0, []
    with suppress(Timeout), FileLock(settings.DATA_DIR / "cleaning-backups.lock", blocking=False):
        for left_by_a_kill in settings.BACKUP_DIR.glob(f"{_SCRATCH}*"):
            shutil.rmtree(left_by_a_kill, ignore_errors=True)
        while waiting := [kept for kept in backups_with_erased_people() if kept not in failed]:
            progress(done / (done + len(waiting)), _("Taking erased people out of the backups"))
            if not _clean(waiting[0].path, erased_people()):
                failed.append(waiting[0])
            done += 1
    if failed:
        problem = _(
            "An erased person is still in %(files)s. Free some space, or delete those files."
        )
        raise InputError(problem % {"files": ", ".join(kept.path.name for kept in failed)})


def keep_clean_backup(occasion: Occasion, progress: Progress) -> None:
    """Someone who is erased meanwhile may be in the files that were copied first."""
    while True:
        before, path = erased_people(), keep_backup(occasion, progress)
        if erased_people() == before:
            return
        delete_file(path)


def drop_damaged_databases() -> None:
    """Nobody can be erased from them."""
    for kept in everything_kept():
        if kept.occasion == Occasion.DAMAGED:
            delete_file(kept.path)


def erased_people() -> set[UUID]:
    return set(Erasure.objects.values_list("uid", flat=True))


def _clean(backup: Path, erased: Collection[UUID]) -> bool:
    if not is_intact(backup):
        delete_file(backup)  # it could never be restored
        return True
    with TemporaryDirectory(prefix=_SCRATCH, dir=backup.parent) as scratch:
        cleaned = Path(scratch, "cleaned.zip")
        result = subprocess.run(
            [sys.executable, "-m", "django", "cleanbackup", backup, cleaned],
            input="\n".join(map(str, erased)),
            env=_environment(scratch),
            cwd=Path(apps.__file__).parent.parent,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if result.returncode:
            logger.error("%s could not be cleaned: %s", backup.name, result.stderr)
        elif backup.exists():
            once_closed(lambda: cleaned.replace(backup))
        return not result.returncode


def _environment(scratch: str) -> dict[str, str]:
    """Nothing in it leads to this installation's database, files or broker."""
    ours = ("MCIDRILL_", "DATABASE_URL", "REDIS_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {
        "DJANGO_SETTINGS_MODULE": "mcidrill.settings",
        "MCIDRILL_DATA": scratch,
        "MCIDRILL_SECRET_KEY": str(settings.SECRET_KEY),
    }
