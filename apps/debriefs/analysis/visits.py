"""Where a patient waited: the track's stays and, where it shows none, the noted moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from more_itertools import unique_justseen

from apps.common.categories import Category
from apps.debriefs.analysis.frames import FRAME_S, Path, stretches
from apps.debriefs.analysis.ground import OUTSIDE, Ground, Zone
from apps.debriefs.analysis.leaving import Leaving
from apps.debriefs.analysis.movers import Movers, PatientStory
from apps.debriefs.analysis.notes import Note, colours_in_name
from apps.runs.records import AreaKind, EventKind
from apps.runs.records.areas import kind_in_name
from apps.runs.records.matches import area_match


@dataclass(frozen=True)
class Visit:
    area: str
    kind: AreaKind | None
    categories: tuple[Category, ...]
    start_s: float
    end_s: float
    is_noted: bool = False


def find_visits(story: PatientStory, movers: Movers, leaving: Leaving) -> list[Visit]:
    """In order of time."""
    moves = story.noted(EventKind.MOVED)
    noted = [each for each in _noted(moves, movers, leaving) if not _is_seen(each, story, movers)]
    pretended_s = leaving.gone_by_s if leaving.source == "noted" else None
    until_s = min(movers.length_s, math.inf if pretended_s is None else pretended_s)
    tracked = [
        Visit(area.name, area.kind, area.categories, stay.start_s, min(stay.end_s, until_s))
        for stay in find_stays(story.path, movers.ground, movers.run.thresholds.shortest_stay_s)
        if (area := stay.zone.area) and stay.start_s < until_s
        if not any(each.start_s < stay.end_s and stay.start_s < each.end_s for each in noted)
    ]
    return sorted([*tracked, *noted], key=lambda visit: visit.start_s)


@dataclass(frozen=True)
class Stay:
    zone: Zone
    start_s: float
    end_s: float


def find_stays(path: Path, ground: Ground, shortest_s: float) -> list[Stay]:
    """In order of time. Drifting over an edge for less than `shortest_s` does not end a stay."""
    located = ground.locate(path.xs, path.ys, path.radii)
    visits = sorted(
        (float(path.times[first]), float(path.times[last]) + FRAME_S, index)
        for index in np.unique(located[located != OUTSIDE]).tolist()
        for first, last in stretches(located == index)
    )
    stays: list[Stay] = []
    for start, end, index in visits:
        zone = ground.zones[index]
        # Brief visits since this zone was last seen were drift, and give way to it.
        for back in range(len(stays) - 1, -1, -1):
            if start - stays[back].end_s >= shortest_s:
                break
            if stays[back].zone is zone:
                start = stays[back].start_s
                del stays[back:]
                break
        stays.append(Stay(zone, start, end))
    return [stay for stay in stays if stay.end_s - stay.start_s >= shortest_s]


def _noted(moves: Sequence[Note], movers: Movers, leaving: Leaving) -> Iterator[Visit]:
    """A noted stay lasts to the next move, or for as long as the patient is known to be there."""
    drawn = {area_match(area.name).id: area for area in movers.run.areas}
    last_s = leaving.there_until_s or 0
    # A move that two people noted begins one stay.
    firsts = list(unique_justseen(moves, lambda x: x.event.match and x.event.match.id))
    for move, end_s in zip(firsts, [*(each.at_s for each in firsts[1:]), last_s], strict=False):
        place, span = move.event.match, (move.at_s, min(end_s, last_s))
        if place is None or span[1] <= move.at_s:
            continue
        if area := drawn.get(place.id):
            yield Visit(area.name, area.kind, area.categories, *span, is_noted=True)
        else:
            name = place.name
            yield Visit(name, kind_in_name(name), colours_in_name(name), *span, is_noted=True)


def _is_seen(visit: Visit, story: PatientStory, movers: Movers) -> bool:
    """Whether the track can speak for this time and place."""
    if not any(area.name == visit.area or area.kind is visit.kind for area in movers.run.areas):
        return False
    during = (story.path.times >= visit.start_s) & (story.path.times <= visit.end_s)
    return bool(2 * story.path.known[during].sum() > during.sum())
