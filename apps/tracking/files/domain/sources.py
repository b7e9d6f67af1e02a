"""Where a stored run's tracks come from, and choosing where they contradict each other."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.runs.domain.changes import locked, raise_revision
from apps.runs.models import Run
from apps.tracking.files.conflicts import Conflict, find_conflicts, loggers_by_wearer
from apps.tracking.files.reading import FileReading
from apps.tracking.live.domain.tracks import live_logs, live_readings
from apps.tracking.loggers.domain.wearers import roster_of
from apps.tracking.models import LogFile
from apps.tracking.track import Track


@dataclass(frozen=True, eq=False)
class TrackSource:
    """A file that is in use, or what a device reported live."""

    name: str
    logger: str
    reading: FileReading
    file: LogFile | None = None

    left_out = False


def loggers_without_live(run: Run) -> set[str]:
    """Those whose live positions are not used, since a file of their wearer's was chosen."""
    chosen = set(run.log_files.in_use().filter(replaces_live=True).values_list("logger", flat=True))
    worn = loggers_by_wearer(roster_of(run)) if chosen else []
    return {logger for loggers in worn if chosen.intersection(loggers) for logger in loggers}


def conflicts_in(run: Run) -> list[Conflict[TrackSource]]:
    roster = roster_of(run)
    counts = Counter(run.log_files.in_use().values_list("logger", flat=True))
    counts.update(log.logger for log in live_logs(run))
    # Most wearers have one source, whose track then need not be loaded.
    several = (x for x in loggers_by_wearer(roster) if sum(counts[logger] for logger in x) > 1)
    sources = _sources_of(run, {logger for loggers in several for logger in loggers})
    return find_conflicts(sources, roster, run.settings_record())


def track_of(run: Run, logger: str) -> Track:
    """Its files and its live fixes together, without those that are in dispute."""
    roster = roster_of(run)
    worn = next((each for each in loggers_by_wearer(roster) if logger in each), [logger])
    sources = _sources_of(run, worn)
    conflicts = find_conflicts(sources, roster, run.settings_record())
    disputed = {source for conflict in conflicts for source in conflict.files}
    used = (each for each in sources if each.logger == logger and each not in disputed)
    return Track.merged([each.reading.track for each in used if each.reading.track])


def choose_file(file: LogFile) -> None:
    """Use it, and leave out whatever contradicts it. Choosing it twice changes nothing."""
    run = file.run
    with locked(run):
        if not run.log_files.in_use().filter(pk=file.pk).exists():
            raise InputError(
                _("%(name)s has been left out since, or has no track. Open it to use it again.")
                % {"name": file.path}
            )
        rivals = _rivals(run, file=file, logger=file.logger)
        if any(each.file is None for each in rivals):
            run.log_files.filter(pk=file.pk).update(replaces_live=True)
        _leave_out(run, rivals)


def choose_live(run: Run, logger: str) -> None:
    """Use this logger's live positions, and leave out the files that contradict them."""
    with locked(run):
        if logger not in {log.logger for log in live_logs(run)} - loggers_without_live(run):
            raise InputError(_("Logger %s has no live positions in use.") % logger)
        rivals = _rivals(run, file=None, logger=logger)
        if any(each.file is None for each in rivals):
            raise InputError(
                _("Two phones are listed for this patient. Take the wrong one off the roster.")
            )
        _leave_out(run, rivals)


def _sources_of(run: Run, loggers: Collection[str]) -> list[TrackSource]:
    if not loggers:
        return []
    files = [file for file in run.log_files.in_use() if file.logger in loggers]
    reporting = set(loggers) - loggers_without_live(run)
    live = live_readings(run, [log for log in live_logs(run) if log.logger in reporting])
    return [
        *(TrackSource(file.name, file.logger, file.reading(), file) for file in files),
        *(TrackSource(_("the live positions"), log.logger, reading) for log, reading in live),
    ]


def _rivals(run: Run, *, file: LogFile | None, logger: str) -> list[TrackSource]:
    return [
        rival
        for conflict in conflicts_in(run)
        for source in conflict.files
        if (source.file, source.logger) == (file, logger)
        for rival in conflict.rivals_of(source)
    ]


def _leave_out(run: Run, rivals: list[TrackSource]) -> None:
    if rivals:
        run.log_files.filter(pk__in=[x.file.pk for x in rivals if x.file]).update(left_out=True)
        raise_revision(run)
