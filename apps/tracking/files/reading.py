"""Reading one file for one run, with what the user said about it. Imports no Django."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from apps.common.text.durations import format_duration
from apps.common.text.translation import format_date
from apps.common.text.translation import gettext as _
from apps.common.zones import parse_zone
from apps.runs.records import RunRecord
from apps.tracking import logs
from apps.tracking.files.wearers import write_wearers
from apps.tracking.logs.records import Recording
from apps.tracking.track import Track

LONGEST_SHIFT_S = 40 * 366 * 86_400
_SETTING_UP_S = 45 * 60


@dataclass(frozen=True)
class FileSettings:
    zone: str = ""
    """For times that state none."""
    shift_s: int = 0
    columns: Mapping[str, int] = field(default_factory=dict)
    day_first: bool | None = None
    left_out: bool = False

    def for_each_wearer(self) -> "FileSettings":
        """What still applies to the files that are made of one with several wearers."""
        return FileSettings(self.zone, self.shift_s, left_out=self.left_out)


@dataclass(frozen=True)
class FileReading:
    """What came of a file: a track, or the reason why there is none."""

    track: Track | None = None
    format: str = ""
    fixes: int = 0
    dropped: int = 0
    warnings: tuple[str, ...] = ()
    error: str = ""
    states_zone: bool = True
    suggested_shift_s: int | None = None
    wearers: Mapping[str, bytes] = field(default_factory=dict)
    """In place of a track, where it holds several wearers: a file for each, by name."""
    is_other_sensor: bool = False


def read_for_run(
    data: bytes | Recording, run: RunRecord, settings: FileSettings, encoding: str | None = None
) -> FileReading:
    """A `Recording` stands for the CSV file that would hold one device's fixes."""
    zone = settings.zone or run.log_time_zone
    call, end = run.window
    options = logs.ReadOptions(
        zone=parse_zone(zone) if zone else None,
        run_zone=run.zone,
        window=(call - settings.shift_s, end - settings.shift_s),
        day=run.call.astimezone(run.zone).date(),
        day_first=settings.day_first,
        columns=settings.columns,
        encoding=encoding,
        wild_speed_m_s=run.thresholds.wild_speed_m_s,
    )
    try:
        if isinstance(data, Recording):
            data.is_one_wearer = True
            found = logs.mend(data, "csv", options)
        else:
            found = logs.read_logs(data, options)
    except logs.LogError as error:
        is_other = isinstance(error, logs.OtherSensorError)
        return FileReading(format=error.format or "", error=str(error), is_other_sensor=is_other)
    log = found[0]
    if log.contradiction:
        return FileReading(format=log.format, error=log.contradiction)
    if len(found) > 1:
        return FileReading(format=log.format, wearers=write_wearers(found))
    track = log.track.shifted(settings.shift_s)
    warnings = list(log.warnings)
    if settings.shift_s:
        warnings.append(
            _("Its times were shifted by %(by)s.") % {"by": format_shift(settings.shift_s)}
        )
    is_flat = _died_before_the_call(track, run)
    suggested = None if is_flat else logs.suggest_shift(track, run.window, run.zone)
    if suggested:
        message = _("It misses the run, but would fit if shifted by %(by)s. Check its clock.")
        warnings.append(message % {"by": format_shift(suggested)})
    elif not track.between(call, end) and _touches_the_day(track, run):
        ends = (datetime.fromtimestamp(time, run.zone) for time in track.times[[0, -1]])
        first, last = (format_date(each, "FIX_TIME_FORMAT") for each in ends)
        message = _("It has no position within the run: it goes from %(first)s to %(last)s.")
        warnings.append(message % {"first": first, "last": last})
    return FileReading(
        track=track,
        format=log.format,
        fixes=len(track),
        dropped=log.dropped,
        warnings=tuple(warnings),
        states_zone=log.states_zone,
        suggested_shift_s=suggested,
    )


def _died_before_the_call(track: Track, run: RunRecord) -> bool:
    """A short track just before the call is a flat battery: shifting it invents a story."""
    call = run.window[0]
    return bool(call - _SETTING_UP_S <= track.times[0] and track.times[-1] < call)


def _touches_the_day(track: Track, run: RunRecord) -> bool:
    """The reader itself warns of a track from another day."""
    midnight = run.call.astimezone(run.zone).replace(hour=0, minute=0, second=0).timestamp()
    return bool(track.between(midnight, midnight + 86_400))


def format_shift(seconds: int) -> str:
    """As `+2 h`, `-5 h 30 min` or `+18 s`."""
    return ("-" if seconds < 0 else "+") + format_duration(abs(seconds), exact=True, hours=True)
