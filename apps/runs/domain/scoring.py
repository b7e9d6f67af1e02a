"""Each tag of a run against the patient's state at that moment, with who gave it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from more_itertools import unique_everseen

from apps.common.categories import Category
from apps.common.text import label_key
from apps.drills.models import Participant
from apps.runs.models import Event, Run
from apps.runs.records import EventKind
from apps.runs.records.courses import PatientCourse
from apps.runs.records.patients import PatientLabels
from apps.runs.records.run import counted_from
from apps.runs.records.wording import players_title
from apps.scenarios.cards import Card
from apps.scenarios.triage import TriageOutcome, Verdict, score_tag


@dataclass(frozen=True)
class ScoredTag:
    label: str
    seconds: float
    tag: Category
    state: Card
    right: TriageOutcome
    participant_id: int | None
    unit_id: int | None
    is_one_persons: bool
    """It stays theirs alone once they have been erased."""

    @property
    def verdict(self) -> Verdict:
        return score_tag(self.tag, right=self.right.category)

    def counts_for(self, participant: Participant) -> bool:
        """A unit's tag counts for all of its crew, and one that names nobody for everyone."""
        if self.is_one_persons:
            return self.participant_id == participant.pk
        return self.unit_id in {None, participant.unit_id}


def counted_entries(
    run: Run, courses: Sequence[PatientCourse]
) -> list[tuple[Event, PatientCourse]]:
    """The tags and treatments between the call and the end, in order, each with its patient."""
    kinds = [EventKind.STARTED, EventKind.TRIAGED, EventKind.TREATED]
    log = run.records_of(list(run.events.current().filter(kind__in=kinds)))
    by_key = {label_key(course.label): course for course in courses}
    labels = PatientLabels(course.label for course in courses)
    return [
        (event, by_key[key])
        for event, record in log.items()
        if run.phase != Run.Phase.NOT_STARTED
        and run.call <= counted_from(run.call, record).time <= run.latest_end
        and (key := labels.find(event.patient))
    ]


def scored_tags(run: Run, courses: Sequence[PatientCourse]) -> list[ScoredTag]:
    """Less those for a patient with no card, or whose state was not known."""
    tags = []
    for event, course in counted_entries(run, courses):
        seconds, script = max(course.run.seconds_at(event.happened_at), 0), course.run.scenario
        state = course.state_at(seconds) if course.is_known_at(seconds) else None
        if event.kind == EventKind.TRIAGED and state and script:
            given = (course.label, seconds, Category(event.value))
            right = state.assess(script.rules)
            is_own = bool(event.participant_id) or event.by == players_title(is_one_person=True)
            who = (event.participant_id, event.unit_id, is_own)
            tags.append(ScoredTag(*given, state, right, *who))
    return tags


def first_tags(tags: Iterable[ScoredTag]) -> dict[str, ScoredTag]:
    """By patient. They are the ones that are counted."""
    return {tag.label: tag for tag in unique_everseen(tags, lambda tag: tag.label)}
