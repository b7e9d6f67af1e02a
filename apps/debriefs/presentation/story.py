"""What the first page's picture shows, taken from the report."""

from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.figures.story import ROWS_HEIGHT, Mark, Story, Wait
from apps.debriefs.report.moments import call_s_of, left_s_of
from apps.debriefs.report.shape import DebriefReport, Finding, PatientFigures

_LINES_BESIDE_IT = 19
_LINE_ON_PAPER = 17
_LOWEST_ON_PAPER = 80


def tell_story(report: DebriefReport) -> Story | None:
    """None if nothing is known of any patient."""
    waits = [_wait_of(patient, report) for patient in report["patients"]]
    if not any(wait.tags or wait.marks or wait.on_scene_s > wait.call_s for wait in waits):
        return None
    names = {
        "first_arrival": _("First on the scene"),
        "all_tagged": _("Last patient tagged"),
        "last_tag_noted": _("Last first tag noted"),
        "first_left": _("First seen to leave"),
        "reds_gone": _("Last to leave (%(category)s)") % {"category": Category.RED.label},
    }
    moments = [(each["at_s"], names[each["kind"]]) for each in report["moments"]]
    moments += [(each["call_s"], each["name"]) for each in report["run"]["incidents"]]
    return Story(waits, sorted(moments))


def rows_height_on_paper(report: DebriefReport, strengths: Sequence[Finding]) -> float:
    """The picture gives way to the words, so that the first page stays one page."""

    def lines(texts: Iterable[str], letters: int) -> int:
        return sum(len(text) // letters + 1 for text in texts)

    headlines = [each for each in report["findings"] if each["key"] in report["headlines"]]
    # The strengths stand beside the table of categories.
    count = max(lines((x["text"] for x in strengths), 40), len(report["categories"]) + 1)
    count += lines((x["text"] for x in headlines), 75)
    count += lines((x["evidence"] for x in headlines), 90)
    count += lines([report["run"]["name"]], 40) + 3 * bool(report["run"]["pauses"])
    count += len(report["run"]["incidents"])
    return max(ROWS_HEIGHT - _LINE_ON_PAPER * max(count - _LINES_BESIDE_IT, 0), _LOWEST_ON_PAPER)


def _wait_of(patient: PatientFigures, report: DebriefReport) -> Wait:
    call_s, left_s = call_s_of(patient, report), left_s_of(patient, report)
    # An actor may tell of a tag afterwards, but it was given before they left.
    last_s = report["run"]["length_s"] if left_s is None else left_s
    tags, marks = [], list(_marks_of(patient, report))
    for step in patient["steps"]:
        if step["kind"] in {"tagged", "wrongly_tagged"} and step["category"]:
            at_s = min(call_s + step["at_s"], last_s)
            tags.append((at_s, Category(step["category"])))
            marks += [(at_s, Mark.WRONG_TAG)] * (step["kind"] == "wrongly_tagged")
    return Wait(
        patient["patient"],
        Category(patient["category"]),
        tags,
        marks,
        call_s,
        on_scene_s=call_s + (patient["on_scene_s"] or 0) if left_s is None else left_s,
    )


def _marks_of(patient: PatientFigures, report: DebriefReport) -> Iterator[tuple[int, Mark]]:
    call_s, steps = call_s_of(patient, report), patient["steps"]
    for step in [each for each in steps if each["kind"] == "treated"][:1]:
        yield call_s + step["at_s"], Mark.TREATED
    for step in (each for each in steps if each["kind"] == "got_worse"):
        yield call_s + step["at_s"], Mark.DIED if step["is_fatal"] else Mark.GOT_WORSE
    if (left_s := left_s_of(patient, report)) is not None:
        yield left_s, Mark.LEFT
    if report["measure"] == Measure.HOSPITAL and patient["arrived_s"] is not None:
        yield call_s + patient["arrived_s"], Mark.ARRIVED
