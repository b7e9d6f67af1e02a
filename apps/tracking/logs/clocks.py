"""From times as a logger wrote them to UTC on the right date."""

import time
from datetime import UTC, datetime, tzinfo

import numpy as np

from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.tracking.logs import sentences
from apps.tracking.logs.arrays import Mask
from apps.tracking.logs.days import DAY_S, ROLLOVER_DAYS, day_number, format_day, is_possible
from apps.tracking.logs.local_times import overlap, to_utc
from apps.tracking.logs.records import Fault, LogError, ReadOptions, Recording
from apps.tracking.track import Track

_ROLLOVER_S = ROLLOVER_DAYS * DAY_S
_HOUR_S = 3600
_MOST_HOURS = 14  # that any zone is from UTC


def settle_dates(recording: Recording, options: ReadOptions) -> None:
    recording.mark(np.isnan(recording.times), Fault.BAD_TIME)
    if not recording.dated and recording.sound.any():
        _put_on_drill_day(recording, options)
    recording.mark(~is_possible(recording.times), Fault.BAD_TIME)
    if recording.is_course:
        _refuse_unless_recorded(recording, options)
    if recording.sound.any():
        _undo_rollover(recording, options)
        _mark_stray_times(recording)


def settle_zone(recording: Recording, options: ReadOptions, notes: list[str]) -> tzinfo | None:
    """Put the times in UTC, and give the zone that was taken for those that state none."""
    zoneless = recording.sound & recording.zoneless
    if not zoneless.any():
        return None
    written = recording.times[zoneless]
    zone = options.zone or _choose_zone(written, options, notes)
    recording.times[zoneless] = to_utc(written, zone, options.window, notes)
    return zone


def describe_date(times: Floats, options: ReadOptions) -> list[str]:
    """Warn of a track that is not, or may not be, on the drill's date."""
    dates = {"first": format_day(times[0]), "last": format_day(times[-1])}
    if day := options.drill_day:
        if _is_on(times, day_number(day)).any() or overlap(times, options.window) > 0:
            return []
        sentence = _(
            "It has no fix on the drill's date, %(day)s: it runs from %(first)s to %(last)s."
        )
        return [sentence % {"day": day.isoformat(), **dates}]
    if times[0] + _ROLLOVER_S > time.time() + DAY_S:
        return []
    sentence = _(
        "It is dated %(first)s. A logger with the GPS week rollover fault writes that for "
        "%(later)s. If that is the drill's date, give it, and the track is corrected."
    )
    return [sentence % {"later": format_day(times[0] + _ROLLOVER_S), **dates}]


def _is_on(times: Floats, day: int) -> Mask:
    """Whether it is that day anywhere on earth."""
    return np.abs(times - (day + 0.5) * DAY_S) <= DAY_S / 2 + _MOST_HOURS * _HOUR_S


def _refuse_unless_recorded(course: Recording, options: ReadOptions) -> None:
    """Converters such as GPSBabel save true tracks as courses. Those lie on the drill's date."""
    day = options.drill_day
    if not (day and _is_on(course.times[course.sound], day_number(day)).any()):
        raise sentences.only_a_route()
    course.notes.append(
        _("It is saved as a route to follow. Check that its times were recorded, not planned.")
    )


def _put_on_drill_day(recording: Recording, options: ReadOptions) -> None:
    day = options.drill_day
    if day is None:
        raise LogError(_("It holds times of day but no date. Give the drill's date."))
    times = recording.times[recording.sound]
    midnight = (day_number(day) - times.min() // DAY_S) * DAY_S
    zoneless = np.any(recording.zoneless)
    zone = options.zone or options.run_zone or UTC
    noon = datetime(day.year, day.month, day.day, 12, tzinfo=zone)
    start, end = options.window or (noon.timestamp() - DAY_S / 2, noon.timestamp() + DAY_S / 2)
    ahead = noon.replace(tzinfo=UTC).timestamp() - noon.timestamp() if zoneless else 0
    # The drill's date is local, so in UTC the track may begin a day either side of it.
    span = (times if options.window else times.min(keepdims=True)) + midnight - ahead
    days = max((0, -1, 1), key=lambda days: overlap(span + days * DAY_S, (start, end)))
    recording.times += midnight + days * DAY_S
    recording.notes.append(
        _("It holds no dates, so it was put on the drill's date, %(day)s.")
        % {"day": day.isoformat()}
    )


def _undo_rollover(recording: Recording, options: ReadOptions) -> None:
    if options.drill_day is None:
        return
    day = day_number(options.drill_day)
    # Fix by fix, since a logger may learn the right date in mid-track.
    behind = np.where(recording.sound, np.round((day * DAY_S - recording.times) / _ROLLOVER_S), 0)
    for rollovers in np.unique(behind[behind > 0]):
        early = behind == rollovers
        mended = recording.times[early] + rollovers * _ROLLOVER_S
        if _is_on(mended, day).any() and is_possible(mended).all():
            sentence = _(
                "The logger's date, %(written)s, was %(weeks)d weeks early (the GPS week "
                "rollover), and was corrected to %(day)s."
            )
            written, weeks = format_day(recording.times[early][0]), rollovers * 1024
            recording.notes.append(
                sentence % {"written": written, "weeks": weeks, "day": format_day(mended[0])}
            )
            recording.times[early] = mended


def _mark_stray_times(recording: Recording) -> None:
    """A lone time far from its neighbours, which are close to each other, is a bad time."""
    rows = np.flatnonzero(recording.sound)
    times = recording.times[rows]
    steps = np.abs(np.diff(times))
    if len(rows) < 3 or steps.max() < DAY_S / 2:
        return
    stray = np.zeros(len(rows), np.bool_)
    across = np.abs(times[2:] - times[:-2])
    stray[1:-1] = (np.minimum(steps[:-1], steps[1:]) >= DAY_S / 2) & (across < 3600)
    # An end has only one neighbour, and may truly be the last fix of an earlier outing.
    for end, inner in ((0, 1), (-1, -2)):
        stray[end] = steps[end] > 365 * DAY_S and steps[inner] < 3600
    recording.faults[rows[stray]] = Fault.BAD_TIME


def _choose_zone(written: Floats, options: ReadOptions, notes: list[str]) -> tzinfo:
    window = options.window
    if options.run_zone is None or window is None:
        notes.append(_("Its times state no time zone, and were taken as UTC."))
        return UTC

    def fit(zone: tzinfo) -> tuple[float, float]:
        times = to_utc(written, zone, window, [])
        off_centre = abs(times.min() + times.max() - sum(window))
        return round(overlap(times, window)), -off_centre

    fits = {zone: fit(zone) for zone in (UTC, options.run_zone)}
    zone = max(fits, key=fits.__getitem__)
    overlaps = [max(seconds, 0) for seconds, _centred in fits.values()]
    if len(set(overlaps)) > 1 or len(set(fits.values())) == 1:
        sentence = _(
            "Its times state no time zone, and were taken as %(zone)s, which fits the run."
        )
    else:
        sentence = _(
            "Its times state no time zone, and were taken as %(zone)s, but the run does not "
            "settle it. Check the logger's zone."
        )
    notes.append(sentence % {"zone": zone})
    return zone


def suggest_shift(
    track: Track, window: tuple[float, float], run_zone: tzinfo | None = None
) -> int | None:
    """Seconds to add to a track that misses the run, or None. The user decides.

    The run's own offset from UTC is the likeliest error, so it is offered if it fits nearly as
    well as the best number of whole hours.
    """
    start, end = window

    def covered(shift: int) -> float:
        times = track.between(start - shift, end - shift).times
        return float(times[-1] - times[0]) + 1 if len(times) else 0

    def fit(shift: int) -> tuple[float, float]:
        off_centre = track.times[[0, -1]].mean() + shift - np.mean(window)
        return round(covered(shift) / 60) + bool(covered(shift)), -abs(off_centre)

    if 2 * covered(0) >= min(float(np.ptp(track.times)), end - start) + 1:
        return None  # as with most tracks: no shift could cover twice as much
    best = max((hours * _HOUR_S for hours in range(-_MOST_HOURS, _MOST_HOURS + 1)), key=fit)
    offset = datetime.fromtimestamp(start, run_zone or UTC).utcoffset()
    ahead = int(offset.total_seconds()) if offset else 0
    shift = next((each for each in (-ahead, ahead) if covered(each) >= 0.8 * covered(best)), best)
    # A logger switched on late or off early also covers only a part of the run.
    misses = covered(0) < covered(shift) / (2 if abs(shift) == abs(ahead) else 10)
    return shift if misses else None
