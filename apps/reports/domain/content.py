"""All that a report says: its parts, and the plain data that is approved and laid out."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NotRequired, TypedDict

from apps.common.text.active_language import using_language
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.triage_systems import using_system
from apps.reports.domain.figures import RunFigures
from apps.reports.domain.names import Names
from apps.reports.models import Action, Objective, Observation, Part, Passage, Point, Report
from apps.reports.terms import ObservationKind


@dataclass(frozen=True)
class ObjectiveChapter:
    objective: Objective
    strengths: list[Observation]
    improvements: list[Observation]


class Outline:
    """What is in the report, and what was left out by hand."""

    def __init__(self, report: Report) -> None:
        objectives, observations = list(report.objectives.all()), list(report.observations.all())
        actions = list(report.actions.select_related("owner"))
        self.passages: dict[str, Passage] = {
            x.key: x for x in report.passages.all() if not x.has_lapsed
        }
        self.actions: list[Action] = [each for each in actions if each.is_included]
        self.chapters: list[ObjectiveChapter] = []
        for objective in objectives:
            own = [x for x in observations if x.objective_id == objective.pk and x.is_included]
            # An objective whose evidence has gone stays for what someone wrote under it.
            if objective.is_included or (own and not objective.is_left_out):
                strengths = [each for each in own if each.kind == ObservationKind.STRENGTH]
                improvements = [each for each in own if each.kind != ObservationKind.STRENGTH]
                self.chapters.append(ObjectiveChapter(objective, strengths, improvements))
        everything: list[Part] = [*objectives, *observations, *actions]
        self.left_out = [each for each in everything if each.is_left_out and not each.has_lapsed]

    @property
    def parts(self) -> list[Part]:
        parts: list[Part] = list(self.passages.values())
        for chapter in self.chapters:
            parts += [chapter.objective, *chapter.strengths, *chapter.improvements]
        return [*parts, *self.actions]

    @cached_property
    def actions_still_followed(self) -> list[Action]:
        """Open ones that this draft leaves out, and that the approved version has."""
        actions = (each for each in self.left_out if isinstance(each, Action))
        return [each for each in actions if each.is_open and each.was_approved]

    @property
    def proposed_actions(self) -> list[Action]:
        return [each for each in self.actions if each.is_proposed]


class PointContent(TypedDict):
    hospitals: NotRequired[list[str]]
    """The names of those whose annexes have it, if any do."""


class ObservationContent(PointContent):
    text: str
    evidence: str


class ObjectiveContent(TypedDict):
    key: str
    title: str
    capability: str
    rating: str
    analysis: str
    strengths: list[ObservationContent]
    improvements: list[ObservationContent]


class ActionContent(PointContent):
    capability: str
    issue: str
    text: str
    element: str
    responsible: str
    contact: str
    owner: str
    start_on: str | None
    due_on: str | None


class Approval(TypedDict):
    version: int
    date: str
    role: str
    name: str
    replaces: int | None


class Content(TypedDict):
    name: str
    date: str
    place: str
    organisation: str
    is_simulated: bool
    names_individuals: bool
    passages: dict[str, str]
    objectives: list[ObjectiveContent]
    runs: list[RunFigures]
    actions: list[ActionContent]
    approval: Approval | None
    language: NotRequired[str]
    """Unless it is the source's, so that what 0.1.0 approved keeps its digest."""
    protocol: NotRequired[str]
    """Whose names the categories go by. Without it, they go by their colours."""


def digest_of(value: object) -> str:
    """Equal for equal JSON, in whatever order a database hands its keys back."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def directory_names(report: Report) -> Names:
    return Names(report.drill.organisation.people.values_list("name", flat=True))


def compose_content(report: Report, outline: Outline) -> Content:
    """The draft as it stands."""
    drill, is_named = report.drill, report.names_individuals
    content = Content(
        name=drill.name,
        date=drill.date.isoformat(),
        place=drill.place,
        organisation=drill.organisation.name,
        is_simulated=report.is_simulated,
        names_individuals=is_named,
        passages={key: passage.text for key, passage in outline.passages.items()},
        objectives=[
            ObjectiveContent(
                key=each.objective.key,
                title=each.objective.title,
                capability=each.objective.capability,
                rating=each.objective.rating,
                analysis=each.objective.analysis,
                strengths=_observations(each.strengths),
                improvements=_observations(each.improvements),
            )
            for each in outline.chapters
        ],
        runs=report.figures,
        actions=[_action(each, is_named=is_named) for each in outline.actions],
        approval=None,
    )
    if not is_named:
        with using_language(report.language):
            content = directory_names(report).removed_from(content)
    if report.language != SOURCE_LANGUAGE:
        content["language"] = report.language
    if drill.protocol:
        content["protocol"] = drill.protocol
    return content


@contextmanager
def in_words_of(content: Content) -> Iterator[None]:
    """A report keeps the language and the categories' names that it was drafted in."""
    with (
        using_language(content.get("language", SOURCE_LANGUAGE)),
        using_system(content.get("protocol")),
    ):
        yield


def _annexes(point: Point) -> PointContent:
    return PointContent(hospitals=names) if (names := point.hospital_names) else PointContent()


def _observations(observations: list[Observation]) -> list[ObservationContent]:
    return [
        ObservationContent(text=x.text, evidence=x.evidence, **_annexes(x)) for x in observations
    ]


def _action(action: Action, *, is_named: bool) -> ActionContent:
    return ActionContent(
        capability=action.capability,
        issue=action.issue,
        text=action.text,
        element=action.element,
        responsible=action.responsible,
        contact=action.contact,
        owner=action.owner.name if is_named and action.owner else "",
        start_on=action.start_on.isoformat() if action.start_on else None,
        due_on=action.due_on.isoformat() if action.due_on else None,
        **_annexes(action),
    )
