"""Choosing the backup that `serve` is to restore."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.upkeep.backups.copies import copies_in_reach
from apps.upkeep.backups.keeping import KeptBackup, Occasion, everything_kept
from apps.upkeep.backups.restoring import check_backup
from apps.upkeep.laptop.orders import Order, OrderAction, place_order


def restorable_backups() -> list[KeptBackup]:
    """On this laptop and in the backup folder, the newest first."""
    by_name = {kept.path.name: kept for kept in [*copies_in_reach(), *everything_kept()]}
    return sorted((x for x in by_name.values() if x.occasion != Occasion.DAMAGED), reverse=True)


def ask_to_restore(kept: str = "", file: "UploadedFile[bytes] | None" = None) -> Order:
    """Takes the name of a kept backup, or a file."""
    if bool(kept) == bool(file):
        raise InputError(_("Choose either a kept backup or a file."))
    if file:
        return _hand_over(file, str(file.name))
    for backup in restorable_backups():
        if backup.path.name == kept:
            with backup.path.open("rb") as content:
                return _hand_over(content, kept)
    raise InputError(_("That backup is no longer there. Choose another."))


def _hand_over(content: IO[bytes], name: str) -> Order:
    """As a copy, since a stick may be pulled out, and a kept backup makes way for the next."""
    path = Path(tempfile.mkdtemp(dir=settings.FILE_UPLOAD_TEMP_DIR), "backup.zip")
    try:
        with path.open("wb") as copy:
            shutil.copyfileobj(content, copy)
        check_backup(path)
        return place_order(OrderAction.RESTORE, path=str(path), name=name)
    except InputError as error:
        shutil.rmtree(path.parent)
        raise InputError(str(error).replace(str(path), name)) from error
    except OSError:
        shutil.rmtree(path.parent)
        raise
