"""One patient's way from the call to hospital, step by step."""

from collections.abc import Iterator

from apps.common.categories import Category
from apps.common.text.directions import set_apart
from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.common.text.translation import in_sentence
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.report.shape import StepFigures
from apps.runs.records import EventKind
from apps.scenarios.triage import Verdict

_Step = tuple[float, str, str, str, Category | None]
"""Its time, kind, source, words and colour."""


def describe_steps(case: Case) -> list[StepFigures]:
    steps = [*_care(case), *_declines(case), *_places(case), *_transport(case)]
    deaths_s = {turn.at_s for turn in case.declines if turn.is_fatal}
    return [
        StepFigures(
            at_s=round(at_s - case.story.call_s),
            kind=kind,
            source=source,
            text=text,
            category=category and category.value,
            is_fatal=source == "card" and at_s in deaths_s,
        )
        for at_s, kind, source, text, category in sorted(steps, key=lambda step: step[0])
    ]


def _care(case: Case) -> Iterator[_Step]:
    for note in case.story.noted(EventKind.FOUND)[:1]:
        yield note.at_s, "found", "noted", _("found"), None
    for tag in case.tags:
        text = _("says the tag was %(tag)s") if tag.is_reported else _("tagged %(tag)s")
        text, judged = text % {"tag": tag.colour.word}, case.judge(tag)
        if judged is None or judged.verdict is Verdict.RIGHT:
            yield tag.at_s, "tagged", "noted", text, tag.colour
        else:
            right = _("(should be %(right)s)") % {"right": judged.right.word}
            yield tag.at_s, "wrongly_tagged", "noted", f"{text} {right}", tag.colour
    for note in case.story.noted(EventKind.TREATED):
        if any(note.event is first for first in case.course.treatments):
            text = _("treated: %s") % note.event.name if note.event.name else _("treated")
            yield note.at_s, "treated", "noted", text, None


def _declines(case: Case) -> Iterator[_Step]:
    for turn in case.declines:
        text = in_sentence(turn.change.decline.label)
        if turn.after is not turn.before:
            text = _("%(change)s, now %(colour)s") % {"change": text, "colour": turn.after.word}
        yield turn.at_s, "got_worse", "card", text, turn.after


def _places(case: Case) -> Iterator[_Step]:
    for visit in case.visits:
        text = f"{set_apart(visit.area)} ({format_duration(visit.end_s - visit.start_s)})"
        yield visit.start_s, "stay", "noted" if visit.is_noted else "track", text, None
    for move in case.story.noted(EventKind.MOVED)[-1:]:
        if move.event.name and not any(visit.end_s > move.at_s for visit in case.visits):
            yield move.at_s, "stay", "noted", move.event.name, None


def _transport(case: Case) -> Iterator[_Step]:
    story, leaving = case.story, case.leaving
    legs = story.noted(EventKind.LEFT, EventKind.ARRIVED)
    place = next((leg.event.name for leg in reversed(legs) if leg.event.name), None)
    arrivals = [(note.at_s, "noted") for note in story.noted(EventKind.ARRIVED)]
    if case.movers.measure is Measure.HOSPITAL and story.tracked:
        arrivals, place = [(story.tracked.time_s, "track")], story.destination
    if leaving.gone_by_s is not None and leaving.source:
        text = _("left for %s") % place if place and not arrivals else _("left")
        yield leaving.gone_by_s, "left", leaving.source, text, None
    for at_s, source in arrivals[:1]:
        yield at_s, "arrived", source, _("arrived at %s") % place if place else _("arrived"), None
