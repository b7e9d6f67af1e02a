"""A quick drill's picture. Nobody leaves the scene in one, so every bar runs to the end."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.debriefs.figures.story import Mark, Story, Wait
from apps.quick.domain.results import PatientResult, Results
from apps.runs.records import EventKind
from apps.scenarios.cards import Decline
from apps.scenarios.triage import Verdict


def tell_story(results: Results) -> Story | None:
    if not results.tags or results.last_tag_s is None:
        return None
    name = _("Last first tag noted") if results.untagged else _("Last patient tagged")
    return Story([_wait_of(line) for line in results.patients], [(results.last_tag_s, name)])


def _wait_of(line: PatientResult) -> Wait:
    course, run = line.course, line.course.run
    noted = (each for each in course.all(EventKind.TRIAGED) if each.time <= run.end)
    return Wait(
        line.label,
        course.category,
        tags=[(max(run.seconds_at(each.time), 0), Category(each.value)) for each in noted],
        marks=[(max(at_s, 0), mark) for at_s, mark in _marks_of(line) if at_s <= line.length_s],
        call_s=0,
        on_scene_s=line.length_s,
    )


def _marks_of(line: PatientResult) -> Iterator[tuple[float, Mark]]:
    course = line.course
    for treatment in course.treatments[:1]:
        yield course.run.seconds_at(treatment.time), Mark.TREATED
    for change in filter(line.has_happened, line.card.changes):
        yield course.due_s(change), Mark.DIED if change.decline is Decline.DIES else Mark.GOT_WORSE
    for tag in line.tags:
        if tag.verdict is not Verdict.RIGHT:
            yield tag.seconds, Mark.WRONG_TAG
