"""A stored run as evidence."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.progress import Progress, no_progress, part_of
from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.domain.references import follow_standards
from apps.runs.models import Run
from apps.runs.records import RunRecord
from apps.runs.records.run import LONGEST_RUN
from apps.tracking.domain.precomputing import keep_smoother, smoother_of
from apps.tracking.files.domain.sources import loggers_without_live
from apps.tracking.live.domain.tracks import live_logs, live_readings, pack_fixes, reporting_devices
from apps.tracking.loggers.domain.wearers import roster_of
from apps.tracking.tags.domain.readings import readings_in, readings_of


def has_evidence(run: Run) -> bool:
    has_tracks = (
        run.log_files.exists() or reporting_devices(run).exists() or readings_in(run).exists()
    )
    return run.events.exists() or (has_tracks and run.wearers.exists())


def gather_evidence(run: Run, progress: Progress) -> Evidence:
    record = _so_far(run.record()) if run.is_live else run.record()
    files = _gather_files(run, record, part_of(progress, 0, 0.5))
    evidence = Evidence(record, roster_of(run), files, standards=follow_standards(run))
    readings = readings_of(run)
    return evidence.with_tags(readings, part_of(progress, 0.5, 1), smoother_of(run))


def precompute(run: Run) -> None:
    """While it is played, do the slow part of gathering for what has come so far."""
    pack_fixes(run.pk)
    if run.is_live and len(readings := readings_of(run)):
        record, smoother = replace(run.settings_record(), end=run.latest_end), smoother_of(run)
        carried = _gather_files(run, record, no_progress, readings.unplaced_readers())
        Evidence(record, roster_of(run), carried).with_tags(readings, smoother=smoother)
        keep_smoother(run, smoother)


def _so_far(record: RunRecord) -> RunRecord:
    """While it is played its end is only a plan, and the time to come must not be judged."""
    latest = max([record.end, *(event.time for event in record.events)])
    now = max(timezone.now(), record.call + timedelta(seconds=1))
    return replace(record, end=min(now, latest, record.call + LONGEST_RUN))


def _gather_files(
    run: Run, record: RunRecord, progress: Progress, only: Collection[str] | None = None
) -> list[FileEvidence]:
    stored = [each for each in run.log_files.listed() if only is None or each.logger in only]
    live = [each for each in live_logs(run) if only is None or each.logger in only]
    files = []
    for done, each in enumerate(stored):
        progress(0.6 * done / len(stored), _("Gathering the tracks"))
        file = FileEvidence(each.name, each.logger, each.reading(), each.left_out)
        files.append(file.cropped_to(record))
    progress(0.6, _("Gathering the tracks"))
    without_live = loggers_without_live(run)
    for log, reading in live_readings(run, live):
        file = FileEvidence(log.name, log.logger, reading, log.logger in without_live)
        files.append(file.cropped_to(record))
    return files
