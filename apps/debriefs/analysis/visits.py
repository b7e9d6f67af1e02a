"""Where a patient waited: the track's stays and, where it shows none, the noted moves."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.text import fold
from apps.debriefs.analysis.leaving import Leaving
from apps.debriefs.analysis.movers import Movers, PatientStory
from apps.debriefs.analysis.stays import find_stays
from apps.runs.records import AreaKind
from apps.runs.records.areas import kind_in_name

_PLACES_OF_CARE = {"area", "tent", "treatment", "rest", "tarp", "zone"}
_AID_SOCIETY = re.compile(r"\b\w+[\s-]+(?=(cross|crescent|crystal)\b)", re.IGNORECASE)


@dataclass(frozen=True)
class Visit:
    area: str
    kind: AreaKind | None
    categories: tuple[Category, ...]
    start_s: float
    end_s: float
    is_noted: bool = False


def find_visits(
    story: PatientStory, movers: Movers, moves: Sequence[tuple[float, str]], leaving: Leaving
) -> list[Visit]:
    """In order of time. `moves` has each noted move's time and area."""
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


def _noted(moves: Sequence[tuple[float, str]], movers: Movers, leaving: Leaving) -> Iterator[Visit]:
    """A noted stay lasts to the next move, or for as long as the patient is known to be there."""
    drawn = {fold(area.name): area for area in movers.run.areas}
    last_s = leaving.there_until_s or 0
    ends = [*(at_s for at_s, _area in moves[1:]), last_s]
    for (start_s, name), end_s in zip(moves, ends, strict=False):
        area, span = drawn.get(fold(name)), (start_s, min(end_s, last_s))
        if not name or span[1] <= start_s:
            continue
        if area:
            yield Visit(area.name, area.kind, area.categories, *span, is_noted=True)
        else:
            yield Visit(name, kind_in_name(name), _colours_in(name), *span, is_noted=True)


def _colours_in(name: str) -> tuple[Category, ...]:
    """`Red tent` is meant for red patients, but `Green Street` and `Red Cross tent` for all."""
    words = {fold(word) for word in re.findall(r"\w+", _AID_SOCIETY.sub("", name))}
    colours = tuple(each for each in Category if fold(each.label) in words)
    return colours if words & _PLACES_OF_CARE or len(words) == len(colours) else ()


def _is_seen(visit: Visit, story: PatientStory, movers: Movers) -> bool:
    """Whether the track can speak for this time and place."""
    if not any(area.name == visit.area or area.kind is visit.kind for area in movers.run.areas):
        return False
    during = (story.path.times >= visit.start_s) & (story.path.times <= visit.end_s)
    return bool(2 * story.path.known[during].sum() > during.sum())
