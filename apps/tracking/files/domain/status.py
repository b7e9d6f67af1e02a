"""Where a run's logger files stand: what is in, what is missing, what needs a person."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import chain
from typing import cast

from django.core.cache import cache

from apps.common.text import natural_order
from apps.runs.models import Run
from apps.tracking.files.conflicts import Conflict
from apps.tracking.files.coverage import Span, covered_share, merge_spans
from apps.tracking.files.domain.sources import TrackSource, conflicts_in, loggers_without_live
from apps.tracking.files.matching import logger_key
from apps.tracking.files.reading import format_shift
from apps.tracking.live.domain.tracks import live_spans
from apps.tracking.loggers.domain.wearers import wearers_of
from apps.tracking.models import LogFile, Wearer
from apps.tracking.tags.domain.readings import heard_spans, owned_tags

_MOST_FILES_LISTED = 3


@dataclass(frozen=True)
class LoggerStatus:
    wearer: Wearer
    files: list[LogFile]
    spans: list[Span]
    coverage: float
    same_as: str
    """Another logger that has the very same file, which suggests a mistake in copying."""
    has_reported: bool
    """Whether a phone has sent live positions under its number."""
    is_tag: bool
    is_live_left_out: bool
    is_disputed: bool

    @property
    def logger(self) -> str:
        return self.wearer.logger

    @property
    def has_track(self) -> bool:
        return bool(self.spans)

    @property
    def has_many_files(self) -> bool:
        return len(self.files) > _MOST_FILES_LISTED

    @property
    def files_with_warnings(self) -> int:
        return sum(bool(file.problem or file.warnings) for file in self.files if not file.left_out)


@dataclass(frozen=True)
class ShiftOffer:
    seconds: int
    files: int

    @property
    def label(self) -> str:
        return format_shift(self.seconds)


@dataclass(frozen=True)
class UploadStatus:
    loggers: list[LoggerStatus]
    unmatched: list[LogFile]
    unreadable: list[LogFile]
    set_aside: list[LogFile]
    """Left out, and no logger's."""
    conflicts: list[Conflict[TrackSource]]
    twins: dict[LogFile, str]
    """For each file whose very track another logger has too, that logger."""
    shifts: list[ShiftOffer]
    files: int
    being_read: int
    length_s: float

    @property
    def missing(self) -> list[LoggerStatus]:
        return [
            logger
            for logger in self.loggers
            if not (logger.files or logger.has_reported or logger.is_tag)
        ]

    @property
    def with_track(self) -> int:
        return sum(logger.has_track for logger in self.loggers)

    @property
    def finished(self) -> int:
        return self.files - self.being_read


def upload_status(run: Run) -> UploadStatus:
    record = run.settings_record()
    files = list(run.log_files.listed())
    in_use = [file for file in files if not file.left_out]
    read = [file for file in in_use if file.state == LogFile.State.READ]
    wearers = {wearer.logger: wearer for wearer in wearers_of(run).exclude(logger="")}
    by_logger, owners = defaultdict(list), defaultdict(set)
    for file in files:
        by_logger[file.logger].append(file)
    for file in read:
        owners[file.track].add(file.logger)
    twins = {f: min(others) for f in read if (others := owners[f.track] - {f.logger, ""})}
    being_read = sum(file.is_being_read for file in files)
    # The page asks every second while files are being read, and shows no conflicts until then.
    conflicts = [] if being_read else conflicts_in(run)
    disputed = {(each.logger, each.file) for conflict in conflicts for each in conflict.files}
    live, heard = _reported_spans(run)
    loggers, without_live = [], loggers_without_live(run)
    tags = owned_tags(run.drill.organisation_id)
    for logger in sorted(wearers, key=natural_order):
        if wearers[logger].pin_lat is not None and not (by_logger[logger] or logger in live):
            continue  # a pinned reader owes no track
        own = [f for f in by_logger[logger] if f.state == LogFile.State.READ and not f.left_out]
        used = [file.spans for file in own if (logger, file) not in disputed]
        if logger not in without_live and (logger, None) not in disputed:
            used.append(live.get(logger, []))
        spans = merge_spans(chain(heard.get(logger, []), *used), record)
        loggers.append(
            LoggerStatus(
                wearers[logger],
                by_logger[logger],
                spans,
                covered_share(spans, record),
                same_as=min((twins[file] for file in own if file in twins), default=""),
                has_reported=logger in live,
                is_tag=logger in heard or logger_key(logger) in tags,
                is_live_left_out=logger in without_live,
                is_disputed=any(logger in conflict.loggers for conflict in conflicts),
            )
        )
    shifts = Counter(file.suggested_shift_s for file in read if file.suggested_shift_s)
    return UploadStatus(
        loggers=loggers,
        unmatched=[file for file in read if file.logger not in wearers],
        unreadable=[file for file in in_use if file.problem],
        set_aside=[file for file in files if file.left_out and file.logger not in wearers],
        conflicts=conflicts,
        twins=twins,
        shifts=[ShiftOffer(seconds, count) for seconds, count in shifts.most_common()],
        files=len(files),
        being_read=being_read,
        length_s=(run.end - run.call).total_seconds(),
    )


def _reported_spans(run: Run) -> list[dict[str, list[Span]]]:
    """Of phones, and of tags. Kept a while, since the upload page asks each second."""
    key, kept_s = ("live", 30) if run.is_live else (run.revision, 600)
    spans = cache.get_or_set(
        f"spans:{run.pk}:{key}", lambda: [live_spans(run), heard_spans(run)], kept_s
    )
    return cast(list[dict[str, list[Span]]], spans)
