"""Findings on the order in which patients left for hospital."""

from collections.abc import Sequence

from more_itertools import map_reduce

from apps.common.categories import Category, category_words
from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.common.text.translation import ngettext
from apps.debriefs.analysis.cases import Case
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.formatting import format_patients
from apps.runs.records import AreaKind, EventKind

_LESS_URGENT = {Category.YELLOW, Category.GREEN}
_MOST_IN_A_SENTENCE = 3
_IN_CARE = {AreaKind.TREATMENT, AreaKind.LOADING, AreaKind.LANDING}


def judge_order(found: FindingCollector, cases: Sequence[Case]) -> None:
    for incident, patients in map_reduce(cases, lambda case: case.story.incident).items():
        _judge_incident(found, incident, patients)


def _judge_incident(found: FindingCollector, incident: str, cases: list[Case]) -> None:
    sent_off = {case: at_s for case in cases if (at_s := case.sent_off_s) is not None}
    early = {
        case: waiting
        for case, at_s in sorted(sent_off.items(), key=lambda each: each[1])
        if case.right_at(at_s) in _LESS_URGENT
        if (waiting := [red for red in cases if _waited_for(red, case, at_s)])
    }
    reds = [case for case in cases if case.may_have_been_red]
    others = [x for x in cases if x.story.category in _LESS_URGENT and not x.may_have_been_red]
    if early:
        _add_left_early(found, incident, early)
    elif reds and any(case.leaving.gone_by_s is not None for case in others):
        _praise_order(found, incident, reds, others)


def _praise_order(
    found: FindingCollector, incident: str, reds: list[Case], others: list[Case]
) -> None:
    """It takes every one of the others to be known to have stayed until the last red had gone."""
    gone = [at_s for case in reds if (at_s := case.sent_off_s) is not None and case.right_at(at_s)]
    last_s = max(gone, default=0)
    # Someone who left within moments may have been in the same ambulance.
    later_s = last_s + reds[0].movers.run.thresholds.shortest_stay_s
    if len(gone) == len(reds) and all(case.is_there_at(later_s) for case in others):
        text = _("Every %(red)s patient left before any %(yellow)s or %(green)s one.")
        text %= category_words()
        evidence = _("The last had gone after %s.") % format_duration(last_s - reds[0].story.call_s)
        text = f"{incident}: {text}" if incident else text
        found.add(FindingKind.REDS_FIRST, text, evidence, about=incident, at_s=last_s)
        return
    first_s = min(at_s for case in others if (at_s := case.leaving.gone_by_s) is not None)
    lost = [case for case in reds if _is_lost_at(case, first_s)]
    lost += [case for case in others if gone and _is_lost_at(case, last_s, may_have_gone=True)]
    found.leave_open(
        FindingKind.LEFT_EARLY,
        _(
            "Nothing shows when %(patients)s left for hospital, so the order of leaving cannot "
            "be judged."
        ),
        [case.label for case in lost],
    )


def _is_lost_at(case: Case, at_s: float, *, may_have_gone: bool = False) -> bool:
    """Known neither to be there still nor when they went. A later arrival says neither."""
    sent_off_s = case.sent_off_s
    is_gone = sent_off_s is not None and sent_off_s <= at_s and not may_have_gone
    return not (
        (case.leaving.source and sent_off_s is not None) or is_gone or case.is_there_at(at_s)
    )


def _waited_for(red: Case, case: Case, gone_by_s: float) -> bool:
    """Red and ready all the time in which `case` can have left, and not in the same ambulance."""
    from_s = gone_by_s if case.leaving.source else case.leaving.there_until_s
    stay_s = red.movers.run.thresholds.shortest_stay_s
    if from_s is None or not red.is_there_at(gone_by_s + stay_s):
        return False
    if not (red.right_at(from_s) is red.right_at(gone_by_s) is Category.RED):
        return False
    # Someone in a treatment area has been triaged and freed, whether or not that was noted.
    if any(visit.kind in _IN_CARE and visit.start_s <= from_s for visit in red.visits):
        return True
    is_tagged = any(tag.at_s <= from_s for tag in red.tags)
    is_moved = any(move.at_s <= from_s for move in red.story.noted(EventKind.MOVED))
    return is_tagged and (is_moved or not (red.course.card and red.course.card.trapped))


def _add_left_early(found: FindingCollector, incident: str, early: dict[Case, list[Case]]) -> None:
    first, waiting = next(iter(early.items()))
    at_s = first.leaving.gone_by_s or 0
    labels = [case.label for case in early]
    last_s = max(red.leaving.there_until_s or 0 for red in waiting)
    words = {
        **category_words(),
        "patients": format_patients(labels),
        "all": len(labels),
        "first": format_patients([first.label]),
        "colour": (first.right_at(at_s) or first.story.category).word,
        "count": len(waiting),
        "longer": format_duration(last_s - at_s),
    }
    reds = len({red for each in early.values() for red in each})
    if len(labels) > _MOST_IN_A_SENTENCE:
        text = ngettext(
            "%(all)d %(yellow)s or %(green)s patients left for hospital while one %(red)s patient "
            "waited.",
            "%(all)d %(yellow)s or %(green)s patients left for hospital while %(red)s patients "
            "waited.",
            reds,
        )
    elif len(labels) > 1:
        text = ngettext(
            "%(patients)s, %(yellow)s or %(green)s, left for hospital while one %(red)s patient "
            "waited.",
            "%(patients)s, %(yellow)s or %(green)s, left for hospital while %(red)s patients "
            "waited.",
            reds,
        )
    else:
        text = ngettext(
            "%(patients)s (%(colour)s) left for hospital while one %(red)s patient waited.",
            "%(patients)s (%(colour)s) left for hospital while %(count)d %(red)s patients waited.",
            len(waiting),
        )
    evidence = ngettext(
        "After %(first)s had gone, one %(red)s patient was on the scene for another %(longer)s.",
        "After %(first)s had gone, the last of %(count)d %(red)s patients was on the scene for "
        "another %(longer)s.",
        len(waiting),
    )
    if len(labels) > _MOST_IN_A_SENTENCE:
        evidence += " " + _("In order: %(patients)s.")
    if not all(case.leaving.source for case in (first, *waiting)):
        evidence += " " + _("It may have been longer.")
    if any(case.is_estimated and case.leaving.source != "noted" for case in (first, *waiting)):
        evidence += " " + _("The times are estimated from radio tags.")
    found.add(
        FindingKind.LEFT_EARLY,
        text % words,
        evidence % words,
        about=incident,
        patients=labels,
        at_s=at_s,
        weight=len(labels),
    )
