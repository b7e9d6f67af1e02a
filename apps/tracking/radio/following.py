"""Going through a record as if it were live: nothing rests on a later reading."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from apps.common.categories import Category
from apps.tracking.radio.calibration import NOTHING_KNOWN, Known, calibrate
from apps.tracking.radio.pathloss import Radio
from apps.tracking.radio.readings import Estimate, Readings
from apps.tracking.radio.steadying import steadied
from apps.tracking.radio.tracker import ROUND_S, Moves, Tracker

SETTLING_S = 180
"""For so long the constants are rough, and better ones are worth starting again for."""


def is_calibration_due(count: int, count_at_last: int) -> bool:
    """Each time that the readings have grown by half, so its cost dwindles."""
    return count > 1.5 * count_at_last


def follow(
    readings: Readings,
    times: Iterable[float],
    known: Known = NOTHING_KNOWN,
    categories: Mapping[str, Category] | None = None,
    moves: Moves = Moves.BOTH_WAYS,
) -> Iterator[list[Estimate]]:
    """For each of the ascending `times`, the estimates of the tags that were heard by then."""
    readings = steady = readings.usable()
    tracker, calibrated_on, done = Tracker(Radio(), categories, moves), 0, -np.inf
    for time in times:
        so_far = readings.between(-np.inf, time)
        if is_calibration_due(len(so_far), calibrated_on):
            tracker.radio, calibrated_on = calibrate(so_far, known), len(so_far)
            steady = steadied(readings, tracker.radio.jitters, looks_ahead=False)
            if done - so_far.times[0] <= SETTLING_S:
                tracker.forget(tracker.last_heard())
                done = -np.inf
        if len(so_far):
            for heard in steady.between(done, time).in_rounds(ROUND_S, so_far.times[0]):
                tracker.update(heard)
        done = time
        yield tracker.estimates(time)
