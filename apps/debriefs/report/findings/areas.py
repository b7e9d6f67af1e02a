"""Findings on where patients waited, and for how long."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from apps.common.categories import Category, category_words
from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.analysis.visits import Visit
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.formatting import format_patients
from apps.runs.records import AreaKind, EventKind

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


def judge_waits(found: FindingCollector, cases: Sequence[Case], movers: Movers) -> None:
    limit_s = movers.run.thresholds.long_wait_s
    waits = {case: time for case in cases if (time := _time_where(case, _awaits_transport))}
    for case, wait in waits.items():
        if wait.seconds >= limit_s:
            words = _words(case, wait) | {"limit": format_duration(limit_s, exact=True)}
            found.add(
                FindingKind.LONG_WAIT,
                _("%(patient)s (%(red)s) waited %(time)s for transport at: %(areas)s.")
                % (words | category_words()),
                _("%(source)s From %(limit)s, a wait counts as long.") % words,
                about=case.label,
                patients=[case.label],
                at_s=wait.start_s,
                weight=wait.seconds,
            )
    longest = [_longest_possible_wait(x, waits.get(x)) for x in cases if x.may_have_been_red]
    if (longest_s := max(longest, default=math.inf)) < limit_s:
        at_most = format_duration(60 * math.ceil(longest_s / 60))
        text = _("No %(red)s patient waited over %(time)s to be loaded.")
        found.add(FindingKind.QUICK_LOADING, text % (category_words() | {"time": at_most}))


def judge_areas(found: FindingCollector, cases: Sequence[Case], movers: Movers) -> None:
    limit_s = movers.run.thresholds.wrong_area_s
    strays = {
        case: time
        for case in cases
        if (time := _time_where(case, _is_misplaced)) and time.seconds >= limit_s
    }
    for case, stray in strays.items():
        if tag := case.tag_at(stray.start_s):
            text = _(
                "%(patient)s (%(colour)s) spent %(time)s in an area for other patients: %(areas)s."
            )
            found.add(
                FindingKind.WRONG_AREA,
                text % _words(case, stray),
                " ".join([stray.source, _("The tag was %s.") % tag.word]),
                about=case.label,
                patients=[case.label],
                at_s=stray.start_s,
                weight=stray.seconds,
            )
    found.leave_open(
        FindingKind.WRONG_AREA,
        _(
            "%(patients)s spent long in an area for other patients. No tag was noted, so it is "
            "unknown whether the tag or the placing was wrong."
        ),
        [case.label for case in strays if not case.tags],
    )
    placed = [case for case in cases if any(visit.categories for visit in case.visits)]
    if len(placed) > 1 and all(_kept_to_their_areas(case) for case in cases):
        text = _("All %d patients seen in an area with a colour were in the one for them.")
        found.add(FindingKind.RIGHT_AREAS, text % len(placed))


def _longest_possible_wait(case: Case, wait: _Time | None) -> float:
    """They may have spent any time in which they were not seen waiting too."""
    if wait is None or not case.leaving.source or case.sent_off_s is None:
        return math.inf
    if case.right_at(case.sent_off_s) is not Category.RED:
        return math.inf
    if all(visit.is_noted for visit in case.visits if visit.kind in _FOR_LOADING):
        return math.inf if _has_unmatched_move(case) else wait.seconds
    return math.inf if case.is_estimated else wait.seconds + case.unseen_s


def _kept_to_their_areas(case: Case) -> bool:
    """It takes their track throughout, or their noted moves, to tell."""
    is_noted = any(visit.is_noted and visit.categories for visit in case.visits)
    is_tracked = case.unseen_s < case.movers.run.thresholds.shortest_stay_s
    is_known = is_tracked or (is_noted and not _has_unmatched_move(case)) or not case.is_living
    return is_known and not _time_where(case, _may_not_be_for_them)


def _has_unmatched_move(case: Case) -> bool:
    return any(move.event.match is None for move in case.story.noted(EventKind.MOVED))


def _awaits_transport(case: Case, visit: Visit, at_s: float) -> bool:
    return visit.kind in _FOR_LOADING and case.right_at(at_s) is Category.RED


def _may_not_be_for_them(case: Case, visit: Visit, at_s: float) -> bool:
    # Actors are often made up at the hospital, and wait there for their turn.
    if not visit.categories or (visit.kind is AreaKind.HOSPITAL and visit is case.visits[0]):
        return False
    return case.right_at(at_s) not in visit.categories


def _is_misplaced(case: Case, visit: Visit, at_s: float) -> bool:
    """Where the area suits the tag, the mistake is the tag's."""
    worn = case.tag_at(at_s) or case.story.category
    is_known = case.right_at(at_s) is not None
    return is_known and _may_not_be_for_them(case, visit, at_s) and worn not in visit.categories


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
        "patient": format_patients([case.label]),
        "colour": (case.right_at(time.start_s) or case.story.category).word,
        "time": format_duration(time.seconds),
        "areas": ", ".join(time.by_area),
        "source": time.source,
    }
