"""Findings on the order in which patients left for hospital."""

from collections import defaultdict
from collections.abc import Sequence

from apps.common.categories import Category
from apps.common.words import gettext as _
from apps.common.words import ngettext
from apps.debriefs.analysis.cases import Case
from apps.debriefs.report.findings.kinds import Findings, Kind
from apps.debriefs.report.spelling import spell_colour, spell_duration, spell_patients
from apps.runs.records import AreaKind, EventKind

_LESS_URGENT = {Category.YELLOW, Category.GREEN}
_MOST_IN_A_SENTENCE = 3
_IN_CARE = {AreaKind.TREATMENT, AreaKind.LOADING, AreaKind.LANDING}


def judge_order(found: Findings, cases: Sequence[Case]) -> None:
    incidents = defaultdict(list)
    for case in cases:
        if case.is_in_play:
            incidents[case.story.incident].append(case)
    for incident, patients in incidents.items():
        _judge_incident(found, incident, patients)


def _judge_incident(found: Findings, incident: str, cases: list[Case]) -> None:
    departures = sorted(
        (
            (at_s, case)
            for case in cases
            if (at_s := case.leaving.gone_by_s) is not None and case.right_at(at_s) in _LESS_URGENT
            if not case.stayed_in_the_field
        ),
        key=lambda each: each[0],
    )
    if not departures:
        return
    early = {
        case: waiting
        for at_s, case in departures
        if (waiting := [red for red in cases if _waits_at(red, at_s)])
    }
    if early:
        _add_left_early(found, incident, early)
        return
    first_s = departures[0][0]
    reds = [case for case in cases if case.right_at(first_s) is Category.RED]
    found.leave_open(
        Kind.LEFT_EARLY,
        _("Nothing shows when %(patients)s (red) left, so the order of leaving cannot be judged."),
        [case.label for case in reds if _is_lost_at(case, first_s)],
    )
    gone = [at_s for case in reds if (at_s := case.leaving.gone_by_s) is not None]
    still_there_s = min(case.leaving.there_until_s or 0 for _at_s, case in departures)
    if reds and len(gone) == len(reds) and max(gone) <= still_there_s:
        text = _("Every red patient left before any yellow or green one.")
        evidence = _("The last had gone after %s.") % spell_duration(
            max(gone) - reds[0].story.call_s
        )
        text = f"{incident}: {text}" if incident else text
        found.add(Kind.REDS_FIRST, text, evidence, about=incident, at_s=max(gone))


def _is_lost_at(case: Case, at_s: float) -> bool:
    """Known neither to be there still nor to have gone. A later arrival says neither."""
    leaving = case.leaving
    is_gone = leaving.gone_by_s is not None and leaving.gone_by_s <= at_s
    return not (leaving.source or is_gone or case.is_there_at(at_s))


def _waits_at(case: Case, at_s: float) -> bool:
    """Red, tagged, free to go, and there for a while yet: not in the same ambulance."""
    stay_s = case.movers.run.thresholds.shortest_stay_s
    if case.right_at(at_s) is not Category.RED or not case.is_there_at(at_s + stay_s):
        return False
    # Someone in a treatment area has been triaged and freed, whether or not that was noted.
    if any(visit.kind in _IN_CARE and visit.start_s <= at_s for visit in case.visits):
        return True
    is_tagged = any(tag.at_s <= at_s for tag in case.tags)
    is_moved = any(moved_s <= at_s for moved_s, _area in case.noted(EventKind.MOVED))
    return is_tagged and (is_moved or not (case.course.card and case.course.card.trapped))


def _add_left_early(found: Findings, incident: str, early: dict[Case, list[Case]]) -> None:
    first, waiting = next(iter(early.items()))
    at_s = first.leaving.gone_by_s or 0
    labels = [case.label for case in early]
    last_s = max(red.leaving.there_until_s or 0 for red in waiting)
    words = {
        "patients": spell_patients(labels),
        "all": len(labels),
        "first": spell_patients([first.label]),
        "colour": spell_colour(first.right_at(at_s)),
        "count": len(waiting),
        "longer": spell_duration(last_s - at_s),
    }
    if len(labels) > _MOST_IN_A_SENTENCE:
        text = _("%(all)d yellow or green patients left for hospital while red patients waited.")
    elif len(labels) > 1:
        text = _("%(patients)s, yellow or green, left for hospital while red patients waited.")
    else:
        text = ngettext(
            "%(patients)s (%(colour)s) left for hospital while a red patient waited.",
            "%(patients)s (%(colour)s) left for hospital while %(count)d red patients waited.",
            len(waiting),
        )
    evidence = ngettext(
        "After %(first)s had gone, a red patient was on the scene for another %(longer)s.",
        "After %(first)s had gone, the last of %(count)d red patients was on the scene for "
        "another %(longer)s.",
        len(waiting),
    )
    if len(labels) > _MOST_IN_A_SENTENCE:
        evidence += " " + _("In order: %(patients)s.")
    if any(case.is_estimated and case.leaving.source != "noted" for case in (first, *waiting)):
        evidence += " " + _("The times are estimated from radio tags.")
    found.add(
        Kind.LEFT_EARLY,
        text % words,
        evidence % words,
        about=incident,
        patients=labels,
        at_s=at_s,
        weight=len(labels),
    )
