"""Rating objectives from the runs' figures, the evaluators' guides and the expected actions.

The gravest rating stands. An evaluator's rating takes the place of all others for the run that
they watched, or for the whole day if their guide is about no one run.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils import timezone
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.common.text import one_line
from apps.common.text.durations import format_duration
from apps.common.text.translation import quoted
from apps.debriefs.domain.building import DebriefState, debrief_state
from apps.debriefs.report.shape import DebriefReport
from apps.drills.models import Drill, Session
from apps.objectives.domain.guides import guides_of, latest_answers, marks_for
from apps.objectives.domain.measuring import measure
from apps.objectives.domain.objectives import Numbered, numbered_guides
from apps.objectives.models import GuideAnswer, Objective, Target
from apps.objectives.msel.reading import list_msel
from apps.objectives.terms import Figure, Rating, TaskMark
from apps.runs.models import Run

Debriefs = Mapping[Run, DebriefReport]

_BEST_FIRST = list(Rating)
_TASK_RATINGS: dict[str, Rating] = {
    TaskMark.DONE: Rating.NO_CHALLENGES,
    TaskMark.PARTLY: Rating.SOME_CHALLENGES,
    TaskMark.NOT_DONE: Rating.MAJOR_CHALLENGES,
}


@dataclass(frozen=True)
class Fact:
    text: str
    rating: Rating | None
    """What it speaks for. None if it is only a remark, or could not be judged."""
    run_id: int | None
    is_evaluators: bool = False
    is_gap: bool = False
    """Its run should have measured the target, and could not."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class LineResult:
    """What is known of a target, a task or an expected action."""

    key: str
    label: str
    text: str
    facts: list[Fact]
    source: str = ""
    is_measured: bool = False
    standard: str = ""
    """What is measured, if the target has a wording of its own."""

    @property
    def deciding(self) -> list[Fact]:
        return _not_overruled(self.facts)

    @property
    def gaps(self) -> list[Fact]:
        return _open(self.facts)

    @property
    def rating(self) -> Rating:
        rating = _gravest(self.deciding)
        return Rating.NOT_OBSERVED if rating is Rating.NO_CHALLENGES and self.gaps else rating


@dataclass(frozen=True)
class Judgement:
    objective: Objective
    number: str
    targets: list[LineResult]
    tasks: list[LineResult]
    actions: list[LineResult]
    overall: list[Fact] = field(default_factory=list)
    """What evaluators said of the objective as a whole."""

    @property
    def results(self) -> list[LineResult]:
        return [*self.targets, *self.tasks, *self.actions]

    @property
    def has_evidence(self) -> bool:
        return bool(self.overall) or any(each.facts for each in self.results)

    @property
    def has_gaps(self) -> bool:
        """Too little was seen to say that nothing went wrong."""
        unseen = [each.rating is Rating.NOT_OBSERVED for each in self.targets or self.results]
        return any(unseen) if self.targets else 2 * sum(unseen) > len(unseen)

    @property
    def rating(self) -> Rating:
        facts = [Fact("", x.rating, x.run_id) for each in self.results for x in each.deciding]
        deciding = _not_overruled([*facts, *self.overall])
        rating = _gravest(deciding)
        gaps = [gap for each in self.targets for gap in each.gaps]
        is_vouched_for = any(x.is_evaluators for x in deciding) and not _open([*gaps, *deciding])
        is_shown = rating is not Rating.NO_CHALLENGES or is_vouched_for or not self.has_gaps
        return rating if is_shown else Rating.NOT_OBSERVED


def debrief_states(drill: Drill) -> dict[Run, DebriefState]:
    """Of the runs that are not being played, in their order."""
    return {run: debrief_state(run) for run in drill.runs.exclude(phase__in=Run.LIVE_PHASES)}


def debriefs_in(states: Mapping[Run, DebriefState]) -> dict[Run, DebriefReport]:
    return {run: state.debrief.report for run, state in states.items() if state.debrief}


def judge_objectives(drill: Drill, debriefs: Debriefs) -> list[Judgement]:
    if not (guides := numbered_guides(drill)):
        return []
    debriefs = _without_rehearsals(drill, debriefs)
    given = sorted(latest_answers(guides_of(drill)), key=lambda answer: answer.guide_id)
    answers = map_reduce(given, lambda answer: answer.key)
    actions = map_reduce(_expected_actions(drill), lambda each: each[0], lambda each: each[1])

    def judge(line: Numbered) -> LineResult:
        subject, text = line.subject, str(line.subject)
        facts = [_observed(drill, line, each) for each in answers.get(subject.key, ())]
        result = LineResult(subject.key, line.label, text, facts, getattr(subject, "source", ""))
        if not (isinstance(subject, Target) and subject.figure):
            return result
        facts = [*_measured(subject, debriefs), *facts]
        standard = "" if subject.standard == text else subject.standard
        return replace(result, facts=facts, is_measured=True, standard=standard)

    return [
        Judgement(
            whole.objective,
            whole.number,
            targets=[judge(each) for each in lines if each.kind == "target"],
            tasks=[judge(each) for each in lines if each.kind == "task"],
            actions=actions.get(whole.subject.pk, []),
            overall=judge(whole).facts,
        )
        for *lines, whole in guides
    ]


def _not_overruled(facts: Sequence[Fact]) -> list[Fact]:
    rated = [each for each in facts if each.rating]
    watched = {each.run_id for each in rated if each.is_evaluators}
    return [each for each in rated if each.is_evaluators or not watched & {None, each.run_id}]


def _open(facts: Sequence[Fact]) -> list[Fact]:
    """The gaps that no evaluator's rating fills."""
    watched = {each.run_id for each in facts if each.rating and each.is_evaluators}
    return [each for each in facts if each.is_gap and not watched & {None, each.run_id}]


def _gravest(facts: Iterable[Fact]) -> Rating:
    ratings = (each.rating for each in facts if each.rating)
    return max(ratings, key=_BEST_FIRST.index, default=Rating.NOT_OBSERVED)


def _measured(target: Target, debriefs: Debriefs) -> Iterator[Fact]:
    outcomes = {None: _("Not measured in “%s”."), Rating.NO_CHALLENGES: _("Met in “%s”.")}
    for run in filter(target.objective.is_tested_in, debriefs):
        found = measure(Figure(target.figure), target.limit or 0, debriefs[run])
        outcome = outcomes.get(found.rating, _("Missed in “%s”.")) % run
        yield Fact(f"{outcome} {found.evidence}", found.rating, run.pk, is_gap=found.is_gap)


def _without_rehearsals(drill: Drill, debriefs: Debriefs) -> Debriefs:
    """A tabletop's figures count only on a day on which nothing is played in the field."""
    if not drill.sessions.in_the_field().exists():
        return debriefs
    tabletops = set(drill.sessions.filter(kind=Session.Kind.TABLETOP).values_list("pk", flat=True))
    return {run: each for run, each in debriefs.items() if run.session_id not in tabletops}


def _observed(drill: Drill, line: Numbered, answer: GuideAnswer) -> Fact:
    mark = dict(marks_for(line.subject)).get(answer.mark, "")
    if answer.seen_at:
        time = f"{timezone.localtime(answer.seen_at, drill.zone):%H:%M}"
        mark = _("%(mark)s at %(time)s") % {"mark": mark, "time": time}
    note = answer.note and quoted(one_line(answer.note))
    text = f"{answer.guide}: {' '.join(filter(None, [mark and f'{mark}.', note]))}"
    rating = (_TASK_RATINGS.get(answer.mark) or Rating(answer.mark)) if answer.mark else None
    return Fact(text, rating, answer.guide.run_id, is_evaluators=True)


def _expected_actions(drill: Drill) -> Iterator[tuple[int, LineResult]]:
    """With each one's objective. An inject that was never played gave nobody the chance."""
    for part in list_msel(drill):
        for line in part.lines:
            inject, has_happened = line.inject, line.has_happened
            is_played = line.is_delivered or has_happened is not None
            if not (part.run and line.objective and inject.expected_action and is_played):
                continue
            rating, said = {
                True: (Rating.NO_CHALLENGES, _("it happened.")),
                False: (Rating.SOME_CHALLENGES, _("it did not happen.")),
                None: (None, _("nobody said whether it happened.")),
            }[has_happened]
            if has_happened and line.happened_s is not None and line.happened_s >= 0:
                said = _("it happened %s after the call.") % format_duration(line.happened_s)
            note = line.remark and f" {quoted(one_line(line.remark))}"
            text = _("In “%(run)s”, %(said)s") % {"run": part.run, "said": said + note}
            key = f"run {part.run.pk} inject {inject.number}"
            label = _("The action expected after inject %s") % inject.own_number
            facts = [Fact(text, rating, part.run.pk)]
            yield line.objective.pk, LineResult(key, label, one_line(inject.expected_action), facts)
