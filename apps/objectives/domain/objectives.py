"""Entering, ordering, copying and deleting a day's objectives."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.rows import save_copy
from apps.common.text import one_line, tidy
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import using_system
from apps.deletions.domain.discarding import discard
from apps.drills.domain.locking import as_stored, lock_day
from apps.drills.models import Drill, Person
from apps.objectives.models import Objective, Target, Task
from apps.objectives.terms import LONGEST_CAPABILITY, MOST_CAPABILITIES, Figure
from apps.scenarios.models import Scenario

MOST_OBJECTIVES = 50
MOST_LINES = len(ascii_lowercase)
"""Of an objective's targets, and of its tasks."""

Subject = Objective | Target | Task


@dataclass(frozen=True)
class Numbered:
    """Something that a guide asks about, with its number on every page and paper: 2, 2.1 or 2a."""

    number: str
    subject: Subject

    @property
    def kind(self) -> str:
        return str(self.subject._meta.model_name)

    @property
    def objective(self) -> Objective:
        return self.subject if isinstance(self.subject, Objective) else self.subject.objective

    @property
    def label(self) -> str:
        labels = {"objective": _("Objective %s"), "target": _("Target %s"), "task": _("Task %s")}
        return labels[self.kind] % self.number


def objectives_of(drill: Drill) -> list[Objective]:
    """In their order, with their targets and tasks. They are numbered from 1 wherever they show."""
    return list(
        drill.objectives.select_related("evaluator", "scenario")
        .defer("scenario__document")
        .prefetch_related("targets", "tasks")
    )


def evaluators_for(objective: Objective) -> QuerySet[Person]:
    listed = Q(pk__in=objective.drill.participants.values("person"), is_child=False)
    return Person.objects.filter(listed | Q(pk=objective.evaluator_id))


def scenarios_for(objective: Objective) -> QuerySet[Scenario]:
    played = objective.drill.sessions.played().values("scenario")
    return Scenario.objects.filter(Q(pk__in=played) | Q(pk=objective.scenario_id))


def numbered_guides(drill: Drill) -> list[list[Numbered]]:
    """For each objective: its targets, its tasks, and last the objective itself."""
    return [list(_numbered(*each)) for each in enumerate(objectives_of(drill), 1)]


def _numbered(number: int, objective: Objective) -> Iterator[Numbered]:
    for place, target in enumerate(objective.targets.all(), 1):
        yield Numbered(f"{number}.{place}", target)
    for place, task in enumerate(objective.tasks.all()):
        yield Numbered(f"{number}{task_letter(place)}", task)
    yield Numbered(str(number), objective)


def task_letter(place: int) -> str:
    """Tasks that were brought back can outnumber the letters."""
    turn, letter = divmod(place, len(ascii_lowercase))
    return ascii_lowercase[letter] * (turn + 1)


@transaction.atomic
def save_objective(
    objective: Objective,
    targets: Sequence[Target] | None = None,
    tasks: Sequence[Task] | None = None,
) -> None:
    """A list that is given takes the place of the stored one, whose other lines are deleted."""
    drill = objective.drill
    lock_day(drill)
    _tidy_objective(objective)
    if objective.pk:
        objective.position = as_stored(objective).position
    elif drill.objectives.count() >= MOST_OBJECTIVES:
        raise InputError(_("A day can have up to %d objectives.") % MOST_OBJECTIVES)
    else:
        objective.position = (drill.objectives.aggregate(last=Max("position"))["last"] or 0) + 1
    objective.save()
    if targets is not None:
        stored = Target.objects.filter(objective=objective).in_bulk()
        for target in targets:
            _word_target(drill, target, stored.get(target.pk))
        _replace_lines(objective, stored.values(), targets)
    if tasks is not None:
        _replace_lines(objective, Task.objects.filter(objective=objective), tasks)


def _tidy_objective(objective: Objective) -> None:
    objective.title = one_line(objective.title)
    objective.description = tidy(objective.description.replace("\r\n", "\n"))
    names = list(dict.fromkeys(filter(None, map(one_line, objective.capabilities))))
    if not objective.title:
        raise InputError(_("Say what the objective is."))
    if len(names) > MOST_CAPABILITIES or any(len(name) > LONGEST_CAPABILITY for name in names):
        limits = {"count": MOST_CAPABILITIES, "length": LONGEST_CAPABILITY}
        raise InputError(_("Name up to %(count)d capabilities, of %(length)d characters.") % limits)
    objective.capabilities = names


@organisation_language()
def _word_target(drill: Drill, target: Target, before: Target | None) -> None:
    """One that has no wording of its own gets its figure's, and follows that from then on."""
    if not target.figure:
        target.limit = None
    elif target.limit is None:
        raise InputError(_("Give a limit for “%s”.") % Figure(target.figure).label)
    elif Figure(target.figure).is_share and target.limit > 100:
        raise InputError(_("A share cannot be more than 100%."))
    elif not one_line(target.text) or (before and before.is_standard(target.text)):
        with using_system(drill.system):
            target.text = target.standard


def _replace_lines(
    objective: Objective, stored: Iterable[Target | Task], lines: Sequence[Target | Task]
) -> None:
    if len(lines) > MOST_LINES:
        raise InputError(
            _("An objective can have up to %d targets, and as many tasks.") % MOST_LINES
        )
    for line in stored:
        if line not in lines:
            discard(line)
    for line in lines:
        line.objective, line.text, line.source = objective, *map(one_line, (line.text, line.source))
        if not line.text:
            raise InputError(_("Each target and each task needs its wording."))
        line.save()


@transaction.atomic
def move_objective(objective: Objective, number: int) -> None:
    """Make it the day's objective of that number."""
    lock_day(objective.drill)
    ordered = list(objective.drill.objectives.exclude(pk=objective.pk))
    ordered.insert(max(number - 1, 0), objective)
    for position, each in enumerate(ordered, 1):
        each.position = position
    Objective.objects.bulk_update(ordered, ["position"])


def copy_objectives(source: Drill, drill: Drill) -> None:
    """Each keeps its evaluator, if they are on the new day's list."""
    listed = set(drill.participants.values_list("person", flat=True))
    for objective in objectives_of(source):
        lines: list[Target | Task] = [*objective.targets.all(), *objective.tasks.all()]
        evaluator = objective.evaluator if objective.evaluator_id in listed else None
        save_copy(objective, drill=drill, evaluator=evaluator)
        for line in lines:
            if isinstance(line, Target):
                _word_target(drill, line, line)
            save_copy(line, objective=objective)
