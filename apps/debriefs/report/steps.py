"""One patient's way from the call to hospital, step by step."""

from collections.abc import Iterator

from apps.common.categories import Category
from apps.common.directions import set_apart
from apps.common.words import gettext as _
from apps.debriefs.analysis.cases import Case, Turn
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.report.shape import StepFigures
from apps.debriefs.report.spelling import spell_colour, spell_duration
from apps.runs.records import EventKind
from apps.scenarios.triage import Verdict

_Step = tuple[float, str, str, str, Category | None]
"""Its time, kind, source, words and colour."""


def describe_steps(case: Case) -> list[StepFigures]:
    steps = [*_care(case), *_declines(case), *_places(case), *_transport(case)]
    return [
        StepFigures(
            at_s=round(at_s - case.story.call_s),
            kind=kind,
            source=source,
            text=text,
            category=category and category.value,
        )
        for at_s, kind, source, text, category in sorted(steps, key=lambda step: step[0])
    ]


def known_declines(case: Case) -> list[Turn]:
    """Those that came while the patient is known to have waited, and was not treated unseen."""
    were_noted = any(event.kind == EventKind.TREATED for event in case.movers.run.events)
    unnamed = [at_s for at_s, name in case.noted(EventKind.TREATED) if not name]
    return [
        turn
        for turn in case.turns
        if not turn.was_prevented and case.is_there_at(turn.at_s)
        if not turn.change.unless or (were_noted and all(at_s >= turn.at_s for at_s in unnamed))
    ]


def _care(case: Case) -> Iterator[_Step]:
    for at_s, _value in case.noted(EventKind.FOUND)[:1]:
        yield at_s, "found", "noted", _("found"), None
    for tag in case.tags:
        words = {"tag": spell_colour(tag.colour), "right": spell_colour(tag.right)}
        text = _("tagged %(tag)s") if not tag.is_reported else _("says the tag was %(tag)s")
        if tag.verdict is Verdict.RIGHT:
            yield tag.at_s, "tagged", "noted", text % words, tag.colour
        else:
            wrong = f"{text} {_('(should be %(right)s)')}" % words
            yield tag.at_s, "wrongly_tagged", "noted", wrong, tag.colour
    for at_s, name in case.noted(EventKind.TREATED):
        yield at_s, "treated", "noted", _("treated: %s") % name if name else _("treated"), None


def _declines(case: Case) -> Iterator[_Step]:
    for turn in known_declines(case):
        text = turn.change.decline.label.lower()
        if turn.after is not turn.before:
            text = _("%(change)s, now %(colour)s") % {
                "change": text,
                "colour": spell_colour(turn.after),
            }
        yield turn.at_s, "got_worse", "card", text, turn.after


def _places(case: Case) -> Iterator[_Step]:
    for visit in case.visits:
        text = f"{set_apart(visit.area)} ({spell_duration(visit.end_s - visit.start_s)})"
        yield visit.start_s, "stay", "noted" if visit.is_noted else "track", text, None
    if moves := case.noted(EventKind.MOVED):
        at_s, area = moves[-1]
        if area and not any(visit.end_s > at_s for visit in case.visits):
            yield at_s, "stay", "noted", area, None


def _transport(case: Case) -> Iterator[_Step]:
    story, leaving, place = case.story, case.leaving, case.destination
    to_hospital = case.movers.measure is Measure.HOSPITAL
    arrivals = [(at_s, "noted") for at_s, _place in case.noted(EventKind.ARRIVED)]
    if to_hospital and story.tracked:
        arrivals = [(story.tracked.time_s, "track")]
    if leaving.gone_by_s is not None and leaving.source:
        text = _("left for %s") % place if place and not arrivals else _("left")
        yield leaving.gone_by_s, "left", leaving.source, text, None
    for at_s, source in arrivals[:1]:
        yield at_s, "arrived", source, _("arrived at %s") % place if place else _("arrived"), None
