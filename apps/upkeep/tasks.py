from pathlib import Path

from django.conf import settings
from django.urls import reverse

from apps.common.progress import Progress
from apps.jobs.daily import daily_job
from apps.jobs.running import job
from apps.upkeep.backups.keeping import (
    BACK_UP_DAILY,
    BACK_UP_NOW,
    Occasion,
    expire_backups,
    keep_backup,
)
from apps.upkeep.backups.stored import remove_abandoned_drafts


@daily_job(BACK_UP_DAILY, per_organisation=False)
def back_up_daily(progress: Progress) -> None:
    remove_abandoned_drafts(Path(settings.MEDIA_ROOT))
    remove_abandoned_drafts(settings.BACKUP_DIR)
    expire_backups()  # makes room
    keep_backup(Occasion.DAILY, progress)
    expire_backups()


@job(BACK_UP_NOW)
def back_up_now(progress: Progress, to_download: bool = False) -> str:
    keep_backup(Occasion.ON_REQUEST, progress)
    return reverse("upkeep:backup" if to_download else "upkeep:readiness")
