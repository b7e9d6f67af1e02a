"""Stored runs to run folders and back."""

from collections.abc import Iterator
from functools import partial

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.progress import Progress, no_progress
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import gettext as _
from apps.debriefs.domain.foreign_edits import request_translation
from apps.debriefs.domain.references import keep_standards, standards_of
from apps.debriefs.domain.reviewing import restore_review, review_of
from apps.debriefs.folders import FolderLog, RunFolder
from apps.deletions.domain.discarding import delete_for_good
from apps.drills.domain.days import delete_drill
from apps.drills.models import Drill
from apps.runs.domain.changes import create_run, raise_revision
from apps.runs.models import Run
from apps.tracking.files.domain.sources import loggers_without_live
from apps.tracking.files.domain.uploads import Upload, add_logs, read_with_clock
from apps.tracking.files.matching import match_files
from apps.tracking.files.reading import FileSettings
from apps.tracking.live.domain.tracks import live_logs
from apps.tracking.loggers.domain.wearers import replace_roster, roster_of
from apps.tracking.tags.domain.readings import readings_of
from apps.tracking.tags.domain.receiving import add_readings


@organisation_language()
def export_run(run: Run) -> RunFolder:
    roster = roster_of(run)
    worn = {entry.logger for entry in roster}
    logs = [
        FolderLog(
            file.path,
            file.logger if file.logger in worn else "",
            partial(read_with_clock, file),
            file.settings(),
        )
        for file in run.log_files.listed()
    ]
    without_live = loggers_without_live(run)
    logs += [
        FolderLog(x.name, x.logger, x.content, FileSettings(left_out=x.logger in without_live))
        for x in live_logs(run)
    ]
    return RunFolder(
        run.record(),
        roster,
        logs,
        readings=readings_of(run),
        standards=standards_of(run),
        review=review_of(run),
        language=run.drill.organisation.language,
    )


@organisation_language()
def import_run(
    folder: RunFolder,
    organisation: Organisation,
    drill: Drill | None = None,
    progress: Progress = no_progress,
) -> Run:
    """Add the folder's run to `drill`, or to a new day. It comes in whole or not at all."""
    record = folder.run
    # Storing the logs takes too long to hold the database for, so a failure is undone by hand.
    with transaction.atomic():
        day = drill or organisation.drills.create(
            name=record.name,
            date=record.call.astimezone(record.zone).date(),
            place=record.place,
            time_zone=record.time_zone,
            is_simulated=record.is_simulated,
            protocol=record.system or "",
        )
        run = create_run(day, record)
        keep_standards(run, folder.standards, follows_until=timezone.now())
        restore_review(run, folder.review)
    try:
        receipt = add_logs(run, _uploads(folder, progress))
        if receipt.refused:
            raise InputError(*receipt.refused)
        replace_roster(run, list(folder.roster))
        if add_readings(run, folder.readings):
            raise_revision(run)
    except BaseException:
        delete_for_good(run)
        if drill is None:
            delete_drill(day)
        raise
    if folder.language != organisation.language:
        request_translation(run)
    return run


def _uploads(folder: RunFolder, progress: Progress) -> Iterator[Upload]:
    logs = list(folder.logs_to_store())
    by_name = match_files((log.path for log in logs), (e.logger for e in folder.roster))
    for done, log in enumerate(logs):
        progress(done / len(logs), _("Storing the loggers' files"))
        try:
            content = ContentFile(log.read())
        except InputError as error:
            raise InputError(f"logs/{log.path}: {error}") from error
        by_hand = None if by_name.get(log.path, "") == log.logger else log.logger
        yield Upload(log.path, content, by_hand, log.settings)
