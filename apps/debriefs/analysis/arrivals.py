"""When a patient reached hospital, or left the scene."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from apps.debriefs.analysis.frames import FRAME_S, Flags, Path, at_frames, frame_times, stretches
from apps.debriefs.analysis.ground import clear_of_edge
from apps.debriefs.analysis.halts import with_halts
from apps.debriefs.analysis.pauses import Cut
from apps.runs.records import Thresholds

# A receiver at rest drifts, so "at" a hospital reaches a little past it and "away" begins later.
_DRIFT_M = 10
_ELSEWHERE_M = 25
# Someone first seen at the hospital this early was there at the call, with a logger warming up.
_WARM_UP_S = 300
# A silence this short that ends this fast and elsewhere was a drive under cover, not an arrival.
_BRIEF_SILENCE_S = 300
_DRIVING_M_S = 5
# Someone who is back on the site this soon after a pause had only wandered off in it.
_WALK_BACK_S = 300


@dataclass(frozen=True)
class Crossing:
    time_s: float
    x: float
    y: float
    after_silence: bool
    """The logger was silent just before, so it may have happened earlier."""


@dataclass(frozen=True)
class Journey:
    """One patient's fixes, and the time from their own call to the end of the run."""

    fixes: Path
    call_s: float
    end_s: float
    thresholds: Thresholds
    cuts: Sequence[Cut] = ()

    def frames(self) -> Path:
        # A little past the end, to tell whether a stay that began just before it lasted.
        times = frame_times(self.end_s + self.thresholds.shortest_stay_s + FRAME_S)
        return at_frames(self.fixes, times, self.thresholds.longest_gap_s)


def find_arrival(
    journey: Journey, hospitals: shapely.Geometry, scene: shapely.Geometry
) -> Crossing | None:
    """The first frame in `hospitals` that begins a stay, or after which the logger falls silent."""
    fixes = journey.fixes
    if not len(fixes.times) or hospitals.is_empty:
        return None
    earliest = journey.call_s
    began_there = _began_at(journey, hospitals)
    away = on_site = np.zeros(len(fixes.times), dtype=bool)
    if began_there or journey.cuts:
        away = _outside(fixes, hospitals.buffer(_ELSEWHERE_M))
        away |= _inside(fixes, scene) & _outside(fixes, hospitals)
        on_site = away & _inside(fixes, scene.buffer(journey.thresholds.scene_margin_m))
    if began_there:
        # Actors are often made up at the hospital, and must have left it before they can arrive.
        gone = fixes.times[away & (fixes.times >= journey.call_s)]
        if len(gone):
            earliest = float(gone[0])
        elif fixes.times[0] <= journey.call_s + _WARM_UP_S:
            return None
    frames = journey.frames()
    return _first_stay(
        journey, frames, _inside(frames, hospitals), _inside(fixes, hospitals), on_site, earliest
    )


def find_departure(journey: Journey, site: shapely.Geometry, halts: Path) -> Crossing | None:
    """The first frame clear of `site` that begins a stay away, once the patient has been there.

    Going to a halt close by is not leaving, and going on from it is.
    """
    fixes = journey.fixes
    reach = with_halts(site, halts).buffer(journey.thresholds.scene_margin_m)
    on_site = _inside(fixes, reach)
    # The last fix before the call counts: the patient may have lain in a cellar since.
    latest_before = max(int(np.searchsorted(fixes.times, journey.call_s, side="right")) - 1, 0)
    there = fixes.times[latest_before:][on_site[latest_before:]]
    if not len(there):
        return None
    frames = journey.frames()
    earliest = max(float(there[0]), journey.call_s, *halts.times[halts.known][-1:])
    beyond = frames.known & _outside(frames, reach)
    return _first_stay(journey, frames, beyond, _outside(fixes, reach), on_site, earliest)


def _inside(path: Path, shape: shapely.Geometry) -> Flags:
    flags: Flags = shapely.intersects_xy(shape, path.xs, path.ys)
    return flags & clear_of_edge(shape, path.xs, path.ys, path.radii)


def _outside(path: Path, shape: shapely.Geometry) -> Flags:
    flags: Flags = ~shapely.intersects_xy(shape, path.xs, path.ys)
    return flags & clear_of_edge(shape, path.xs, path.ys, path.radii)


def _began_at(journey: Journey, hospitals: shapely.Geometry) -> bool:
    """Whether the last fix before the call, or failing that the first of all, is at a hospital."""
    fixes = journey.fixes
    index = max(int(np.searchsorted(fixes.times, journey.call_s, side="right")) - 1, 0)
    metres = hospitals.distance(shapely.Point(fixes.xs[index], fixes.ys[index]))
    return bool(metres < _DRIFT_M + fixes.all_radii[index])


def _first_stay(
    journey: Journey,
    frames: Path,
    frame_inside: Flags,
    fix_inside: Flags,
    on_site: Flags,
    earliest_s: float,
) -> Crossing | None:
    fixes, limits = journey.fixes, journey.thresholds
    frame_inside = frame_inside & (frames.times >= earliest_s)
    visits = [(frames.times[first], frames.times[last]) for first, last in stretches(frame_inside)]
    starts = [start for start, end in visits if end - start >= limits.shortest_stay_s]
    for time in _fallen_silent(journey, fix_inside):
        if time >= earliest_s:
            # The last fix may be the only one inside, and fall between two frames.
            leading_up = (start for start, end in visits if start <= time < end + FRAME_S)
            starts.append(next(leading_up, math.ceil(time / FRAME_S) * FRAME_S))
    meant = (start for start in starts if not _wandered(journey, start, on_site))
    start = float(min(meant, default=math.inf))
    if start > journey.end_s:
        return None
    since = np.flatnonzero(fix_inside & (fixes.times > start - FRAME_S))
    entered = since.min(initial=len(fixes.times) - 1)
    silence = float(fixes.times[entered] - fixes.times[entered - 1]) if entered else math.inf
    return Crossing(start, fixes.xs[entered], fixes.ys[entered], silence > limits.longest_gap_s)


def _wandered(journey: Journey, start_s: float, on_site: Flags) -> bool:
    """Whether this stay began with a pause, which the patient entered on the site and came back."""
    times = journey.fixes.times
    for cut in journey.cuts:
        # The first fix after the pause may come as much as a gap later.
        if cut.at_s <= start_s < cut.at_s + FRAME_S + journey.thresholds.longest_gap_s:
            resumed = int(np.searchsorted(times, cut.at_s))
            went_in_pause = on_site[:resumed][-1:].any() and not on_site[resumed:][:1].any()
            back = on_site & (times > start_s) & (times <= cut.at_s + _WALK_BACK_S)
            if went_in_pause and back.any():
                return True
    return False


def _fallen_silent(journey: Journey, inside: Flags) -> Iterator[float]:
    """The times of the fixes inside after which nothing is heard for a long gap."""
    fixes = journey.fixes
    silences = np.diff(fixes.times, append=np.inf)
    for index in np.flatnonzero(inside & (silences > journey.thresholds.longest_gap_s)):
        if silences[index] < _BRIEF_SILENCE_S and not inside[index + 1]:
            step = math.hypot(*(axis[index + 1] - axis[index] for axis in (fixes.xs, fixes.ys)))
            if step / silences[index] >= _DRIVING_M_S:
                continue
        yield float(fixes.times[index])
