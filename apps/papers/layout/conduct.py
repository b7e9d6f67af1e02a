"""What controllers and evaluators carry: the MSEL and the evaluation guides."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils.translation import gettext as _

from apps.common.documents.blocks import Block, Bullet, Paragraph, facts, listed, note, under
from apps.objectives.domain.objectives import task_letter
from apps.objectives.models import Objective, Target
from apps.objectives.msel.reading import MselLine
from apps.objectives.terms import Rating, TaskMark
from apps.papers.domain.plan import DayPlan, Play
from apps.papers.layout.writer import Row, Writer, form, joined, listing
from apps.papers.terms import Heading, PaperName

_RATINGS = "P    S    M    U".replace(" ", "\N{NO-BREAK SPACE}")
_BLANK_LINES = 3


def write_msel(paper: Writer) -> None:
    plan = paper.plan
    columns = {_("No. and kind"): 11, _("Time"): 7, _("From, to and method"): 15, _("Message"): 20}
    columns |= {_("Expected action"): 16, _("Objective"): 12, _("Controller"): 9, _("Outcome"): 10}
    objectives = [f"{number}. {each.title}" for number, each in enumerate(plan.objectives, 1)]
    paper.chapter(
        Heading.MSEL.label,
        paper.paragraphs(Heading.MSEL),
        under(_("Objectives"), [Paragraph(each) for each in objectives]),
        is_wide=True,
    )
    for play in plan.plays:
        paper.chapter(
            f"{play.session}: {play.script.title}",
            form(columns, _events(plan, play), row_mm=11),
            source="objectives:msel",
            is_wide=True,
            starts_page=True,
        )
    if not plan.plays:
        blank = form(columns, spare=6, row_mm=13)
        paper.chapter(_("Events"), blank, source="drills:schedule", is_wide=True)


def write_guides(paper: Writer) -> None:
    plan = paper.plan
    rows = [(str(n), x.title, joined(x.evaluator)) for n, x in enumerate(plan.objectives, 1)]
    guides = listing({_("No."): 7, _("Objective"): 65, _("Evaluator"): 28}, rows)
    opening = paper.paragraphs(Heading.EEG)
    paper.chapter(Heading.EEG.label, opening, under(_("The guides"), guides), rating_key())
    paper.own_sections(PaperName.EEG)
    for number, objective in enumerate(plan.objectives, 1):
        title = _("Objective %(number)d: %(title)s") % {"number": number, "title": objective.title}
        guide = _guide(plan, number, objective)
        paper.chapter(title, guide, source="objectives:list", starts_page=True)
    if not plan.objectives:
        blank = _blank_guide()
        paper.chapter(_("Evaluation guide"), blank, source="objectives:list", starts_page=True)


def rating_key() -> list[Block]:
    meanings = {
        Rating.NO_CHALLENGES: _("It was done well, with nothing to correct."),
        Rating.SOME_CHALLENGES: _(
            "It was done with things to improve, or a target was narrowly missed."
        ),
        Rating.MAJOR_CHALLENGES: _(
            "It was done with faults that could have harmed someone, or a target was widely missed."
        ),
        Rating.UNABLE: _("It could not be done at all."),
    }
    rows = [(str(rating.label), meaning) for rating, meaning in meanings.items()]
    return under(_("Ratings"), listing({_("Rating"): 42, _("Meaning"): 58}, rows))


def target_text(target: Target) -> str:
    if not target.standard:
        return target.text
    is_same = target.standard.rstrip(".") == target.text.rstrip(".")
    measured = _("Measured from the run.") if is_same else _("Measured: %s") % target.standard
    return joined(target.text, measured)


def _events(plan: DayPlan, play: Play) -> list[Row]:
    """The injects, with the emergency call and any further incident in their places."""
    script, call = play.script, play.run.call if play.run else play.session.starts_at
    calls = [(0, _("Emergency call"), script.dispatch or script.story)]
    calls += [
        (x.minute, _("Incident %d") % x.number, x.dispatch or x.story) for x in script.incidents
    ]
    rows: list[tuple[int, Row]] = []
    for minute, name, message in calls:
        time = _time(minute, plan.clock(call + timedelta(minutes=minute)))
        rows.append((minute, (name, time, "", message, "", "", _("Control room"), "")))
    lines = (each for each in plan.injects if each.session == play.session)
    rows += [(line.inject.minute, _inject(plan, line)) for line in lines]
    return [row for _minute, row in sorted(rows, key=lambda each: each[0])]


def _time(minute: int, clock: str) -> str:
    return joined(clock, _("%+d min") % minute)


def _inject(plan: DayPlan, line: MselLine) -> Row:
    inject = line.inject
    number = plan.objectives.index(line.objective) + 1 if line.objective else None
    return (
        joined(inject.own_number, inject.kind or _("Inject")),
        _time(inject.minute, plan.clock(line.due_at)),
        joined(
            inject.sender and _("From: %s") % inject.sender,
            inject.recipient and _("To: %s") % inject.recipient,
            inject.method,
        ),
        joined(inject.message, inject.notes and _("Note: %s") % inject.notes),
        inject.expected_action,
        joined(number, line.objective_name, by=". "),
        line.controller_name,
        _outcome(plan, line),
    )


def _outcome(plan: DayPlan, line: MselLine) -> str:
    return joined(
        line.is_skipped and _("Skipped"),
        line.is_delivered and _("Given %s") % plan.clock(line.delivered_at),
        line.has_happened and _("Done %s") % plan.clock(line.happened_at),
        line.has_happened is False and _("Not done"),
        line.remark,
    )


def _guide(plan: DayPlan, number: int, objective: Objective) -> Iterator[Block]:
    if objective.capabilities or objective.description or objective.scenario:
        yield facts(
            (_("Core capabilities"), joined(*objective.capabilities)),
            (_("Tested in"), joined(objective.scenario)),
            (_("Details"), objective.description),
        )
    targets = [
        joined(f"{number}.{place} {target_text(each)}", _cited(each.source))
        for place, each in enumerate(objective.targets.all(), 1)
    ]
    tasks = [
        joined(f"{task_letter(place)}. {each.text}", _cited(each.source))
        for place, each in enumerate(objective.tasks.all())
    ]
    injects = [
        f"{x.session}, {plan.clock(x.due_at)}: {x.inject.expected_action or x.inject.message}"
        for x in plan.injects
        if x.objective == objective
    ]
    yield from _boxes(joined(objective.evaluator), targets, tasks)
    watched = listed(Bullet(" ".join(each.split())) for each in injects)
    yield from under(_("Injects to watch for"), watched)


def _blank_guide() -> Iterator[Block]:
    yield form({_("Objective"): 60, _("Core capabilities"): 40}, spare=1, row_mm=12)
    yield from _boxes("", [""] * _BLANK_LINES, [""] * _BLANK_LINES)


def _boxes(evaluator: str, targets: list[str], tasks: list[str]) -> Iterator[Block]:
    """The same as on the page where a guide is typed in."""
    heads = {_("Evaluator"): 34, _("Evaluator's post"): 33, _("Scenario observed"): 33}
    yield form(heads, [(evaluator, "", "")])
    if tasks:
        marks = joined(*TaskMark.labels)
        columns = {_("Critical task"): 40, _("Circle one"): 16, _("Time"): 10, _("Notes"): 34}
        yield form(columns, [(each, marks, "", "") for each in tasks], row_mm=14)
    if targets:
        columns = {_("Target"): 40, _("What you saw, and why"): 42, _("Rating"): 18}
        yield form(columns, [(each, "", _RATINGS) for each in targets], row_mm=18)
    overall = {_("The objective as a whole: strengths, and what to improve"): 82, _("Rating"): 18}
    yield form(overall, [("", _RATINGS)], row_mm=30 if tasks or targets else 120)
    yield note(
        _(
            "P: performed without challenges. S: with some challenges. M: with major challenges. "
            "U: unable to be performed. Leave blank what you did not see."
        )
    )


def _cited(source: str) -> str:
    return source and _("Source: %s") % source
