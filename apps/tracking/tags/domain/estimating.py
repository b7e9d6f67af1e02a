"""Keeping a run's live estimates current: what a worker does when readings have come."""

from dataclasses import asdict
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils import timezone
from more_itertools import chunked, map_reduce

from apps.runs.models import Run
from apps.tracking.live.domain.tracks import ACCURATE
from apps.tracking.live.domain.windows import window_of, within
from apps.tracking.loggers.domain.wearers import pins_of
from apps.tracking.models import Fix, TagFilter
from apps.tracking.radio import grid
from apps.tracking.radio.calibration import calibrate
from apps.tracking.radio.pathloss import Radio
from apps.tracking.radio.readings import RadioReading, Readings
from apps.tracking.radio.steadying import steadied
from apps.tracking.radio.tracker import ROUND_S, SETTLING_S, FilterStep, Tracker, is_calibration_due
from apps.tracking.tags.domain.readings import as_readings, categories_of, readings_in
from apps.tracking.tags.domain.receiving import request_estimates
from apps.tracking.track import Track

_NEAR_M = 10
_LATE_S = 15
"""A reading that is later than this has its tag worked out again, in the right order."""
_MEMORY_S = 600
"""No more than this of a tag's past is gone through, so catching up takes a bounded time."""
_CATCH_UP_ROUND_S = 10
_CONTEXT_S = 30
"""The readings before a new one that weigh and steady it, and the fixes that may place it."""
_AWAIT_TRACK_S = 120
_FAST_CLOCK_S = 5
_CALIBRATE_ON = 20_000
_IDS_AT_ONCE = 900


class LastKnown(NamedTuple):
    lat: float
    lon: float
    radius_m: float
    heard: float
    near: float
    """When a reader was last within `_NEAR_M`, or else the run's call."""


def update_estimates(run: Run) -> None:
    """Take in the pending readings. Safe to run twice, at once, or after any break."""
    saved, _created = TagFilter.objects.get_or_create(run=run)
    now = timezone.now().timestamp()
    due = readings_in(run).filter(is_pending=True, time__lte=now + _FAST_CLOCK_S)
    pending = list(due.values_list("pk", *RadioReading._fields))
    if not pending:
        return
    new = _placed(run, Readings.of(row[1:] for row in pending))
    # One that has no position yet waits a while for its carrier's track.
    waiting = set(_keys(new[~new.is_placed & (new.times > now - _AWAIT_TRACK_S)]))
    done = [row[0] for row in pending if row[1:4] not in waiting]
    if new.is_placed.any():
        _advance(saved, run, new[new.is_placed])
    if done:
        _save(saved, run, done)


def _advance(saved: TagFilter, run: Run, new: Readings) -> None:
    tracker = Tracker(Radio(**saved.radio), categories_of(run))
    if saved.grids:
        tracker.restore(bytes(saved.grids))
    heard = tracker.last_heard()
    saved.readings += len(new)
    is_settling = is_calibration_due(saved.readings, saved.calibrated_on) and _recalibrate(
        saved, run, tracker, new
    )
    latest = dict(heard)
    earliest: dict[str, float] = {}
    for tag, moment in zip(new.tags.tolist(), new.times.tolist(), strict=True):
        latest[tag] = max(latest.get(tag, moment), moment)
        if moment > heard.get(tag, moment) - _MEMORY_S:
            earliest.setdefault(tag, moment)
    again = {tag for tag, first in earliest.items() if first < heard.get(tag, np.inf) - _LATE_S}
    again |= latest.keys() if is_settling else set()
    since = {tag: max(first, latest[tag] - _MEMORY_S) for tag, first in earliest.items()}
    since |= {tag: latest[tag] - _MEMORY_S for tag in again}
    tracker.forget(again)

    near = {tag: LastKnown(*each).near for tag, each in saved.estimates.items()}
    readings = _to_go_through(run, since, again, new, tracker.radio)
    present = max(latest.values()) - _LATE_S
    past, recent = readings.between(-np.inf, present), readings.between(present, np.inf)
    pinned = list(pins_of(run))
    for each in (*past.in_rounds(_CATCH_UP_ROUND_S), *recent.in_rounds(ROUND_S)):
        carried = each[~np.isin(each.readers, pinned)]  # a pinned reader attends to nobody
        for tag, moment in _visits(tracker.update(each), carried):
            near[tag] = max(near.get(tag, moment), moment)
    heard, call = tracker.last_heard(), run.call.timestamp()
    saved.estimates = {
        tag: LastKnown(round(lat, 7), round(lon, 7), radius_m, heard[tag], near.get(tag, call))
        for _time, tag, lat, lon, radius_m in tracker.estimates(max(latest.values()))
    }
    saved.grids = tracker.to_bytes()


def _recalibrate(saved: TagFilter, run: Run, tracker: Tracker, new: Readings) -> bool:
    """Says whether the record is still so short that it is worth starting again."""
    rows = readings_in(run)
    sample = _placed(run, as_readings(rows.order_by("-pk")[:_CALIBRATE_ON])).usable()
    radio = calibrate(sample if len(sample) else new.usable())
    # The latest readings may all be from readers that have settled down.
    has_estimate = saved.calibrated_on and not tracker.radio.is_guessed
    if not (radio.is_guessed and has_estimate):
        tracker.radio = radio
    saved.radio, saved.calibrated_on = asdict(tracker.radio), saved.readings
    span = rows.aggregate(first=Min("time", default=0), last=Max("time", default=0))
    return bool(span["last"] - span["first"] <= SETTLING_S)


def _to_go_through(
    run: Run, since: dict[str, float], again: set[str], new: Readings, radio: Radio
) -> Readings:
    """From each tag's time on: the new readings, and all of those tags that start again."""
    wanted = Q(pk=None)
    for tags in map_reduce(since, lambda tag: (since[tag] - _CONTEXT_S) // 60).values():
        first = min(since[tag] for tag in tags) - _CONTEXT_S
        wanted |= Q(tag__in=tags, time__gte=first)
    rows = readings_in(run).filter(wanted).values_list("is_pending", *RadioReading._fields)
    fresh = set(_keys(new))
    # What has come since the pending ones were read is left for the next time.
    known = Readings.of(row[1:] for row in rows if not row[0] or row[1:4] in fresh)
    readings = steadied(_placed(run, known).usable(), radio.jitters, looks_ahead=False)
    keys = _keys(readings)
    chosen = [key[0] >= since[key[1]] and (key[1] in again or key in fresh) for key in keys]
    return readings[np.array(chosen, dtype=bool)]


def _keys(readings: Readings) -> list[tuple[float, str, str]]:
    columns = (readings.times, readings.tags, readings.readers)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _placed(run: Run, readings: Readings) -> Readings:
    readings = readings.pinned(pins_of(run))
    lacking = readings[~readings.is_placed]
    if not len(lacking):
        return readings
    fixes = Fix.objects.filter(
        ACCURATE,
        within([window_of(run)]),
        device__drill=run.drill_id,
        device__logger__in=np.unique(lacking.readers).tolist(),
        time__range=(lacking.times[0] - _CONTEXT_S, lacking.times[-1] + _CONTEXT_S),
    )
    found = fixes.order_by("time").values_list("device__logger", "time", "lat", "lon")
    rows = map_reduce(found, lambda row: row[0], lambda row: row[1:])
    return readings.placed_by({logger: Track(*np.array(own).T) for logger, own in rows.items()})


def _visits(step: FilterStep, readings: Readings) -> list[tuple[str, float]]:
    """The readings that were taken near where their tag now seems to be."""
    beliefs = step.beliefs.sum(axis=1)
    middles = grid.middles(beliefs)
    rows = np.searchsorted(step.tags, readings.tags)
    lats, lons = step.centres[rows].T
    readers = grid.offsets(lats, lons, readings.lats, readings.lons)
    # With no better idea, an estimate lies amid its readers, though none of them is near.
    is_pinned = grid.radii(beliefs, middles) <= 1.5 * _NEAR_M
    close = readings[(np.hypot(*(readers - middles[:, rows])) <= _NEAR_M) & is_pinned[rows]]
    return list(zip(close.tags.tolist(), close.times.tolist(), strict=True))


@transaction.atomic
def _save(saved: TagFilter, run: Run, done: list[int]) -> None:
    fields = ("estimates", "radio", "readings", "calibrated_on", "grids")
    unchanged = TagFilter.objects.filter(pk=saved.pk, version=saved.version)
    if not unchanged.update(version=saved.version + 1, **{f: getattr(saved, f) for f in fields}):
        request_estimates(run)  # another worker was first, and may have seen fewer readings
        return
    for ids in chunked(done, _IDS_AT_ONCE):
        run.tag_readings.filter(pk__in=ids).update(is_pending=False)
