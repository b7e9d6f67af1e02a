"""Taking the jitter out of readers' positions: whoever carries one walks, and does not hop.

Only the error that changes from fix to fix can be averaged away. A phone's slow drift cannot, so
each reader's jitter is measured first, and one that has none is left as it is.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Indices
from apps.tracking.radio import grid
from apps.tracking.radio.readings import ACCURACY_IN_SIGMAS, Readings, starts

_NEIGHBOURS, _WINDOW_S = 4, 25
"""So many fixes on each side have a say in a position, if they are no further off than that."""
# A walker's velocity along one axis: its variance, and how long it keeps.
_VELOCITY_M2_S2, _HEADING_KEEPS_S = 0.8, 12.0
_LONGEST_STEP_S, _FEWEST_FIXES = 12, 6
_LEAST_JITTER_M = 1.0
_IMPLAUSIBLE = 4.0
"""In variances. Fixes that stray so far from a walk, as in a vehicle, are left as they are."""
_NO_SAY_M2 = 1e12
_FIXES_AT_ONCE = 10_000


def measure_jitters(readings: Readings) -> dict[str, float]:
    """For each reader that has any, the standard deviation along one axis, in metres."""
    fixes, _which = _fixes(readings)
    rows = np.arange(1, len(fixes) - 1)
    lags, steps = _neighbours(fixes, rows, np.array([-1, 1]))
    is_close = (abs(lags) <= _LONGEST_STEP_S).all(axis=1) & (np.ptp(lags, axis=1) > 0)
    readers, lags, steps = fixes.readers[rows[is_close]], lags[is_close], steps[is_close]
    # How far each fix lies off the line between its neighbours, and how far a walker's would.
    shares = abs(lags[:, ::-1]) / np.ptp(lags, axis=1, keepdims=True)
    squares = np.square(np.einsum("fn,fna->fa", shares, steps)).sum(axis=1)
    walked = np.einsum("fn,fnm,fm->f", shares, _walk_covariances(lags), shares)
    # The median of a square in two dimensions is 2 ln 2 variances.
    variances = (squares / np.log(4) - walked) / (1 + np.square(shares).sum(axis=1))
    firsts, jitters = np.flatnonzero(starts(readers)), {}
    for reader, own in zip(readers[firsts].tolist(), np.split(variances, firsts)[1:], strict=True):
        if len(own) >= _FEWEST_FIXES and (variance := np.median(own)) >= _LEAST_JITTER_M**2:
            jitters[reader] = round(float(np.sqrt(variance)), 1)
    return jitters


def steadied(readings: Readings, jitters: Mapping[str, float], *, looks_ahead: bool) -> Readings:
    """`usable` readings, with each position as its reader's other fixes bear it out."""
    if not len(chosen := np.flatnonzero(np.isin(readings.readers, list(jitters)))):
        return readings
    fixes, which = _fixes(readings[chosen])
    measured = np.array([jitters[reader] for reader in fixes.readers.tolist()])
    variances = np.minimum(measured, fixes.accuracies / ACCURACY_IN_SIGMAS) ** 2
    around = np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1 if looks_ahead else 0)
    parts = np.array_split(np.arange(len(fixes)), len(fixes) // _FIXES_AT_ONCE + 1)
    found = np.hstack([_corrections(fixes, variances, rows, around[around != 0]) for rows in parts])
    moves, gained = found[:2], found[2]
    lats, lons, accuracies = readings.lats.copy(), readings.lons.copy(), readings.accuracies.copy()
    lats[chosen], lons[chosen] = grid.displaced(fixes.lats, fixes.lons, moves)[:, which]
    accuracies[chosen] = np.sqrt(fixes.accuracies**2 - gained * ACCURACY_IN_SIGMAS**2)[which]
    return replace(readings, lats=lats, lons=lons, accuracies=accuracies)


def _corrections(fixes: Readings, variances: Floats, rows: Indices, around: Indices) -> Floats:
    """The best linear corrections: metres east, metres north, and the variance they take away."""
    lags, steps = _neighbours(fixes, rows, around)
    has_say = abs(lags) <= _WINDOW_S
    lags, steps = np.where(has_say, lags, 0), steps * has_say[:, :, None]
    own, theirs = variances[rows], variances.take(rows[:, None] + around, mode="clip")
    covariances = _walk_covariances(lags) + own[:, None, None]
    covariances += np.where(has_say, theirs + 1e-6, _NO_SAY_M2)[:, :, None] * np.eye(len(around))
    solved = np.linalg.solve(covariances, np.dstack([steps, has_say]))
    surprise = (solved[:, :, :2] * steps).sum(axis=(1, 2))
    is_walk = surprise <= _IMPLAUSIBLE * 2 * has_say.sum(axis=1)
    east, north, share = solved.sum(axis=1).T * own * is_walk
    return np.stack([east, north, share * own])


def _fixes(readings: Readings) -> tuple[Readings, Indices]:
    """The first reading at each new position, by reader, and which of them each reading shares."""
    order = np.argsort(readings.readers, kind="stable")
    is_new = starts(readings.readers[order], readings.lats[order], readings.lons[order])
    which = np.empty(len(readings), np.intp)
    which[order] = is_new.cumsum() - 1
    return readings[order[is_new]], which


def _neighbours(fixes: Readings, rows: Indices, around: Indices) -> tuple[Floats, Floats]:
    """The seconds and the metres to the fixes so many rows away. NaN seconds if there is none."""
    own, wanted = rows[:, None], rows[:, None] + around
    others = wanted.clip(0, len(fixes) - 1)
    exists = (others == wanted) & (fixes.readers[others] == fixes.readers[own])
    metres = grid.offsets(fixes.lats[own], fixes.lons[own], fixes.lats[others], fixes.lons[others])
    lags = np.where(exists, fixes.times[others] - fixes.times[own], np.nan)
    return lags, np.moveaxis(metres, 0, -1)


def _walk_covariances(lags: Floats) -> Floats:
    """Of a walker's displacements over each pair of these times, along one axis."""

    def half_variance(seconds: Floats) -> Floats:
        turns = abs(seconds) / _HEADING_KEEPS_S
        half: Floats = _VELOCITY_M2_S2 * _HEADING_KEEPS_S**2 * (turns + np.expm1(-turns))
        return half

    first, second = lags[:, :, None], lags[:, None, :]
    return half_variance(first) + half_variance(second) - half_variance(first - second)
