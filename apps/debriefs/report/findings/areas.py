"""Findings on where patients waited, and for how long."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.words import gettext as _
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.analysis.visits import Visit
from apps.debriefs.report.findings.kinds import Findings, Kind
from apps.debriefs.report.spelling import spell_colour, spell_duration, spell_patients
from apps.runs.records import AreaKind

_FOR_LOADING = {AreaKind.LOADING, AreaKind.LANDING}


@dataclass(frozen=True)
class _Time:
    """A patient's time in some areas, summed over the run."""

    by_area: Counter[str]
    start_s: float
    source: str

    @property
    def seconds(self) -> int:
        return self.by_area.total()

    @property
    def areas(self) -> str:
        return ", ".join(self.by_area)


def judge_waits(found: Findings, cases: Sequence[Case], movers: Movers) -> None:
    limit_s = movers.run.thresholds.long_wait_s
    waits = {case: time for case in cases if (time := _time_where(case, _awaits_transport))}
    for case, wait in waits.items():
        if wait.seconds >= limit_s:
            words = _words(case, wait) | {"limit": spell_duration(limit_s)}
            found.add(
                Kind.LONG_WAIT,
                _("%(patient)s (red) waited %(time)s for transport at: %(areas)s.") % words,
                _("%(source)s From %(limit)s, a wait counts as long.") % words,
                about=case.label,
                patients=[case.label],
                at_s=wait.start_s,
                weight=wait.seconds,
            )
    reds = [case for case in cases if case.is_in_play and case.story.category is Category.RED]
    longest_s = max((wait.seconds for wait in waits.values()), default=limit_s)
    if longest_s < limit_s and all(case in waits and case.leaving.source for case in reds):
        at_most = spell_duration(60 * math.ceil(longest_s / 60))
        found.add(Kind.QUICK_LOADING, _("No red patient waited over %s to be loaded.") % at_most)


def judge_areas(found: Findings, cases: Sequence[Case], movers: Movers) -> None:
    strays = {case: time for case in cases if (time := _time_where(case, _is_misplaced))}
    limit_s = movers.run.thresholds.wrong_area_s
    for case, stray in strays.items():
        if stray.seconds < limit_s:
            continue
        words, tag = _words(case, stray), case.tag_at(stray.start_s)
        worn = _("The tag was %s.") % spell_colour(tag) if tag else _("No tag was noted.")
        text = _(
            "%(patient)s (%(colour)s) spent %(time)s in an area for other patients: %(areas)s."
        )
        found.add(
            Kind.WRONG_AREA,
            text % words,
            f"{stray.source} {worn}",
            about=case.label,
            patients=[case.label],
            at_s=stray.start_s,
            weight=stray.seconds,
        )
    placed = [case for case in cases if any(visit.categories for visit in case.visits)]
    if len(placed) > 1 and not any(_time_where(case, _is_not_for_them) for case in cases):
        text = _("All %d patients seen in an area with a colour were in the one for them.")
        found.add(Kind.RIGHT_AREAS, text % len(placed))


def _awaits_transport(case: Case, visit: Visit, at_s: float) -> bool:
    return visit.kind in _FOR_LOADING and case.right_at(at_s) is Category.RED


def _is_not_for_them(case: Case, visit: Visit, at_s: float) -> bool:
    # Actors are often made up at the hospital, and wait there for their turn.
    if not visit.categories or (visit.kind is AreaKind.HOSPITAL and visit is case.visits[0]):
        return False
    return case.right_at(at_s) not in visit.categories


def _is_misplaced(case: Case, visit: Visit, at_s: float) -> bool:
    """Where the area suits the tag, the mistake is the tag's."""
    worn = case.tag_at(at_s) or case.story.category
    return _is_not_for_them(case, visit, at_s) and worn not in visit.categories


def _time_where(case: Case, holds: Callable[[Case, Visit, float], bool]) -> _Time | None:
    parts = [
        (visit, start_s, length_s)
        for visit in case.visits
        for start_s, length_s in case.spells(visit)
        if holds(case, visit, start_s)
    ]
    by_area: Counter[str] = Counter()
    for visit, _start_s, length_s in parts:
        by_area[visit.area] += round(length_s)
    return _Time(by_area, parts[0][1], _source(case, parts[0][0])) if parts else None


def _source(case: Case, visit: Visit) -> str:
    if visit.is_noted:
        return _("From the noted moves.")
    if case.is_estimated:
        return _("Estimated from the patient's radio tag.")
    return _("From the patient's track.")


def _words(case: Case, time: _Time) -> dict[str, str]:
    return {
        "patient": spell_patients([case.label]),
        "colour": spell_colour(case.right_at(time.start_s)),
        "time": spell_duration(time.seconds),
        "areas": time.areas,
        "source": time.source,
    }
