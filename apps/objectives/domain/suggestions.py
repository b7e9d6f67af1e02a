"""What an objective can start from: the aims of the day's scenarios, or a small library."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill
from apps.objectives import terms
from apps.objectives.domain.objectives import save_objective
from apps.objectives.models import Objective, Target, Task
from apps.objectives.terms import Figure, Topic

_LONGEST_TITLE = 200


@dataclass(frozen=True)
class Suggestion:
    origin: str
    title: str
    capabilities: Sequence[object] = ()
    topic: str = ""
    limits: Sequence[tuple[Figure, int]] = ()
    targets: Sequence[str] = ()
    """Those that an evaluator judges."""
    tasks: Sequence[str] = ()
    description: str = ""
    is_confidential: bool = False
    scenario_id: int | None = None


def scenario_aims(drill: Drill) -> list[Suggestion]:
    """They tell of what is to come, so players are not to read them."""
    scripts = [(x.scenario_id, x.scenario.script) for x in drill.sessions.played() if x.scenario]
    scripts += [(None, script) for run in drill.runs.filter(session=None) if (script := run.script)]
    aims: dict[str, Suggestion] = {}
    for scenario_id, script in scripts:
        for aim in script.objective_list:
            origin = terms.aim_origin(aim)
            is_shared = origin in aims and aims[origin].scenario_id != scenario_id
            only_in = None if is_shared else scenario_id
            aims[origin] = Suggestion(origin, aim, is_confidential=True, scenario_id=only_in)
    return list(aims.values())


def on_offer(drill: Drill) -> list[Suggestion]:
    return [*scenario_aims(drill), *library()]


def not_yet_taken(drill: Drill, suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    taken = {each.origin for each in drill.objectives.all()}
    return [each for each in suggestions if each.origin not in taken]


@transaction.atomic
def take_suggestions(
    drill: Drill, offered: Iterable[Suggestion], origins: Sequence[str]
) -> list[Objective]:
    """Gives the objective of each of `origins`. None is added twice."""
    lock_day(drill)
    if not origins:
        raise InputError(_("Tick the objectives that you want first."))
    suggestions = {each.origin: each for each in offered}
    if set(origins) - suggestions.keys():
        raise InputError(_("One of those is no longer on offer, so none was added. Choose again."))
    return [
        drill.objectives.filter(origin=origin).first() or _take(drill, suggestions[origin])
        for origin in origins
    ]


def _take(drill: Drill, suggestion: Suggestion) -> Objective:
    title = Truncator(suggestion.title).chars(_LONGEST_TITLE)
    whole = suggestion.title if len(suggestion.title) > _LONGEST_TITLE else ""
    objective = Objective(
        drill=drill,
        title=title,
        description=f"{whole}\n{suggestion.description}",
        capabilities=list(map(str, suggestion.capabilities)),
        topic=suggestion.topic,
        is_confidential=suggestion.is_confidential,
        scenario_id=suggestion.scenario_id,
        origin=suggestion.origin,
    )
    targets = [Target(figure=figure, limit=limit) for figure, limit in suggestion.limits]
    targets += [Target(text=text) for text in suggestion.targets]
    save_objective(objective, targets, [Task(text=text) for text in suggestion.tasks])
    return objective


def _on_topic(topic: Topic, capabilities: Sequence[object], **lines: Any) -> Suggestion:
    return Suggestion(f"library:{topic}", str(topic.label), capabilities, topic, **lines)


def library() -> list[Suggestion]:
    """Model-written. The limits are a start, for an agency to replace with its own."""
    return [
        _on_topic(
            Topic.COMMAND,
            [terms.COORDINATION, terms.COMMUNICATIONS],
            limits=[(Figure.CHECKLISTS, 80)],
            targets=[_("Command is announced within 5 minutes of the first unit's arrival.")],
            tasks=[
                _("Size up the scene, and give dispatch a first report."),
                _("Name the leaders of triage, treatment and transport."),
                _("Ask for more units, and say where they are to stage."),
            ],
        ),
        _on_topic(
            Topic.TRIAGE,
            [terms.MEDICAL],
            limits=[(Figure.REDS_MISSED, 0), (Figure.RIGHT_TAGS, 80), (Figure.ALL_TAGGED, 25)],
            tasks=[
                _("Send those who can walk to one place."),
                _("Search the whole scene."),
                _("Report the count of each category to command."),
            ],
        ),
        _on_topic(
            Topic.TREATMENT,
            [terms.MEDICAL],
            targets=[_("Every patient who waits is triaged again, at least every 15 minutes.")],
            tasks=[
                _("Set up a marked area for each category."),
                _("Stop severe bleeding and open airways before any other care."),
            ],
        ),
        _on_topic(
            Topic.TRANSPORT,
            [terms.TRANSPORTATION],
            limits=[(Figure.LAST_RED_GONE, 45)],
            tasks=[
                _("Set up a loading point with one way in and one way out."),
                _("Log each patient's tag, unit, hospital and time of leaving."),
            ],
        ),
        _on_topic(
            Topic.HOSPITALS,
            [terms.MEDICAL],
            limits=[(Figure.OVERLOADED, 0)],
            tasks=[
                _("Ask what each hospital can take before the first patient leaves."),
                _("Tell each hospital who is on the way."),
            ],
        ),
        _on_topic(
            Topic.ALERT,
            [terms.COMMUNICATIONS],
            targets=[_("Every receiving hospital is told within 15 minutes of the call.")],
            tasks=[_("Give each hospital the kind of incident and the number of patients.")],
        ),
        Suggestion(
            "library:safety",
            str(Topic.OTHER.label),
            [terms.SAFETY],
            Topic.OTHER,
            targets=[_("No responder enters a danger zone without the right protection.")],
            tasks=[_("Name a safety officer."), _("Keep account of every crew on the scene.")],
        ),
        Suggestion(
            "library:families",
            _("Inform the public, and reunite families"),
            [terms.INFORMATION, terms.MASS_CARE],
            targets=[_("A first statement is approved within 45 minutes of the call.")],
            tasks=[
                _("Name one person who speaks for all agencies."),
                _("Give relatives a place to wait, and tell them where each patient went."),
            ],
        ),
    ]
