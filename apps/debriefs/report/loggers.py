"""What each logger contributed."""

from apps.common.text import natural_order
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.shape import LoggerFigures
from apps.runs.records import EventKind, RunRecord
from apps.tracking.files.coverage import covered_spans
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from apps.tracking.track import Track


def describe_loggers(evidence: Evidence) -> list[LoggerFigures]:
    if not evidence.files and any(event.kind == EventKind.STEP for event in evidence.run.events):
        return []  # a tabletop, where nobody wore the loggers that the list may name
    worn = (entry for entry in evidence.roster if entry.logger and not _is_pinned(entry, evidence))
    return [_describe(e, evidence) for e in sorted(worn, key=lambda e: natural_order(e.logger))]


def _is_pinned(entry: RosterEntry, evidence: Evidence) -> bool:
    """A reader that nobody carries owes no track."""
    is_reader = entry.kind is WearerKind.OTHER and entry.logger in evidence.readers
    return is_reader and not evidence.files_of(entry.logger)


def _describe(entry: RosterEntry, evidence: Evidence) -> LoggerFigures:
    files = evidence.files_of(entry.logger)
    used = [file.reading for file in evidence.used_files_of(entry.logger)]
    track = evidence.track_of(entry.logger)
    tag = evidence.tags.get(entry.logger)
    repeated = sum(len(reading.track or ()) for reading in used) - len(track)
    warnings = [
        f"{file.name}: {remark}" if len(files) > 1 else remark
        for file in files
        for remark in _remarks(file)
    ]
    warnings += [each.message for each in evidence.conflicts if entry.logger in each.loggers]
    wearer = format_patients([entry.patient]) if entry.patient else entry.group or entry.kind.label
    return LoggerFigures(
        logger=entry.logger,
        wearer=wearer,
        files=len(files),
        readings=tag.readings if tag else 0,
        fixes=sum(reading.fixes for reading in used) - repeated,
        dropped=sum(reading.dropped for reading in used),
        coverage=round(_covered_share(track, evidence.run), 3),
        warnings=warnings if files or tag else [_("No file came from this logger.")],
    )


def _covered_share(track: Track, run: RunRecord) -> float:
    """Of the time that was played."""
    call, seconds_at = run.clock.call, run.clock.seconds_at
    spans = covered_spans(track, run)
    covered = sum(seconds_at(call + end) - seconds_at(call + start) for start, end in spans)
    return covered / run.length_s if run.length_s else 0


def _remarks(file: FileEvidence) -> tuple[str, ...]:
    if file.left_out:
        return (_("The file was left out on purpose."),)
    return (file.reading.error,) if file.reading.error else file.reading.warnings
