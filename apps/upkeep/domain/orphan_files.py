"""Uploads that were stored, but whose process was killed before it recorded them.

A file is deleted only under the lock that its uploader takes to record it, and the uploader checks
there that it is still stored. So nothing that a row names is lost, whatever the clock says.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from itertools import chain

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.deletable import including_deleted
from apps.drills.models import Drill
from apps.hospitals.models import Network, Region
from apps.runs.models import Run
from apps.upkeep.backups.keeping import Occasion

_RECENT = timedelta(hours=1)
_CONTENT_HASH = re.compile(r"[0-9a-f]{64}")


def delete_leftovers(organisation: Organisation, *, spare_recent: bool = True) -> None:
    """`spare_recent` keeps an upload that is under way from having to be sent again."""
    # The files that a damaged database named may be the only copies.
    if any(settings.BACKUP_DIR.glob(f"*-{Occasion.DAMAGED}.*")):
        return
    for drill in organisation.drills.all():
        _delete_attachments(drill, spare_recent)
        for run in drill.runs.all():
            _delete_run_files(run, spare_recent)
    _delete_extracts(organisation, spare_recent)


@including_deleted()
@transaction.atomic
def _delete_run_files(run: Run, spare_recent: bool) -> None:
    if Run.objects.select_for_update(no_key=True).filter(pk=run.pk).values("pk"):
        folders = (f"{run.storage_folder}/{name}" for name in ("originals", "tracks", "photos"))
        photos = run.events.exclude(photo="").values_list("photo")
        named = {*chain(*run.log_files.values_list("original", "track"), *photos)}
        _delete({*chain(*map(_files_in, folders))} - named, spare_recent)


@transaction.atomic
def _delete_attachments(drill: Drill, spare_recent: bool) -> None:
    if Drill.objects.select_for_update(no_key=True).filter(pk=drill.pk).values("pk"):
        named = {*chain(*drill.attachments.values_list("original", "printable"))}
        _delete(_files_in(f"{drill.storage_folder}/attachments") - named, spare_recent)


@transaction.atomic
def _delete_extracts(organisation: Organisation, spare_recent: bool) -> None:
    """What workers build from an extract lies beside it, under names that are no hashes."""
    regions = Region.objects.select_for_update().filter(organisation=organisation)
    named = {*regions.values_list("awaited_extract", flat=True)}
    named |= {*Network.objects.filter(organisation=organisation).values_list("extract", flat=True)}
    stored = _files_in(f"roads/{organisation.pk}") - named
    _delete((x for x in stored if _CONTENT_HASH.fullmatch(x.rpartition("/")[2])), spare_recent)


def _files_in(folder: str) -> set[str]:
    try:
        return {f"{folder}/{name}" for name in default_storage.listdir(folder)[1]}
    except FileNotFoundError:
        return set()


def _delete(names: Iterable[str], spare_recent: bool) -> None:
    for name in names:
        with suppress(FileNotFoundError):
            age = timezone.now() - default_storage.get_modified_time(name)
            if not (spare_recent and abs(age) < _RECENT):
                default_storage.delete(name)
