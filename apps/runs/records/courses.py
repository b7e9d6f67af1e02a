"""What has happened to each patient, and what state that has left them in."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from more_itertools import unique_everseen

from apps.common.categories import Category
from apps.common.text import label_key, natural_order
from apps.runs.records.events import EventRecord
from apps.runs.records.kinds import PATIENT_STAGES, EventKind
from apps.runs.records.matches import Match, treatment_match
from apps.runs.records.patients import PatientLabels
from apps.runs.records.run import RunRecord, counted_from
from apps.scenarios.cards import Card, Change, card_at
from apps.scenarios.triage import Verdict, score_tag


@dataclass(frozen=True)
class PatientCourse:
    run: RunRecord
    label: str
    category: Category
    """The right one as they are first found."""
    card: Card | None
    begins_s: float | None
    """When their incident was called, on the drill clock. None if it has not been."""
    events: list[EventRecord]
    """In order of time, without those tried before the call."""
    strays: Sequence[EventRecord] = ()
    """Noted for a patient whom the run does not have, so they may be this one's."""

    def all(self, kind: EventKind) -> list[EventRecord]:
        return [event for event in self.events if event.kind == kind]

    def first(self, kind: EventKind) -> EventRecord | None:
        return next(iter(self.all(kind)), None)

    def last(self, kind: EventKind) -> EventRecord | None:
        return next(reversed(self.all(kind)), None)

    @property
    def stage(self) -> EventKind | None:
        """The furthest that they have come."""
        kinds = {event.kind for event in self.events}
        return next((kind for kind in reversed(PATIENT_STAGES) if kind in kinds), None)

    @property
    def tag(self) -> Category | None:
        tagged = self.last(EventKind.TRIAGED)
        return Category(tagged.value) if tagged else None

    @cached_property
    def verdict(self) -> Verdict | None:
        """Of the latest tag, against what was right when it was given, if that is known."""
        tagged = self.last(EventKind.TRIAGED)
        if tagged is None or not self.is_known_at(self.run.seconds_at(tagged.time)):
            return None
        right = self.right_at(self.run.seconds_at(tagged.time))
        return score_tag(Category(tagged.value), right=right)

    @property
    def has_left(self) -> bool:
        return self.stage in {EventKind.LEFT, EventKind.ARRIVED}

    @property
    def last_leg(self) -> EventRecord | None:
        """The arrival, if that names a place, or else the departure that does."""
        legs = [*self.all(EventKind.LEFT), *self.all(EventKind.ARRIVED)]
        return next((event for event in reversed(legs) if event.words), None)

    @property
    def destination(self) -> str:
        """To show. Until it is matched, it is the words that were typed."""
        return self.last_leg.name if self.last_leg else ""

    @property
    def destination_match(self) -> Match | None:
        """To count by. None if it was not said, or is not matched yet."""
        return self.last_leg.match if self.last_leg else None

    @cached_property
    def treatments(self) -> list[EventRecord]:
        """Each as it was first noted, however often that was."""
        treated = self.all(EventKind.TREATED)
        return list(unique_everseen(treated, lambda x: x.match.id if x.match else x.words))

    def due_s(self, change: Change) -> float:
        return math.inf if self.begins_s is None else self.begins_s + 60 * change.minute

    def prevention(self, change: Change) -> EventRecord | None:
        """The treatment that came in time to prevent it."""
        wanted = treatment_match(change.unless).id
        return next((e for e in self._in_time(change) if e.match and e.match.id == wanted), None)

    def may_be_prevented(self, change: Change) -> bool:
        """By a treatment whose words, or whose patient, match nothing."""
        if not change.unless or self.begins_s is None:
            return False
        wanted = treatment_match(change.unless).id
        return any(event.is_unmatched for event in self._in_time(change)) or any(
            (event.match is None or event.match.id == wanted)
            and self.run.seconds_at(event.time) < self.due_s(change)
            for event in self.strays
            if event.kind == EventKind.TREATED
        )

    @cached_property
    def unknown_from_s(self) -> float | None:
        """When the first change fell due that an unmatched treatment may have prevented."""
        doubtful = [
            self.due_s(change)
            for change in (self.card.changes if self.card else ())
            if self.may_be_prevented(change) and not self.prevention(change)
        ]
        return min((at_s for at_s in doubtful if at_s <= self._gone_s), default=None)

    def is_known_at(self, seconds: float) -> bool:
        """If not, `state_at` and `right_at` give what was last known, which must not be judged."""
        return self.unknown_from_s is None or seconds < self.unknown_from_s

    def state_at(self, seconds: float) -> Card | None:
        """They get no worse once they have left the scene."""
        if not (self.card and self.card.changes and self.run.scenario) or self.begins_s is None:
            return self.card
        known_s = math.inf if self.unknown_from_s is None else self.unknown_from_s - 1
        minute = (min(seconds, self._gone_s, known_s) - self.begins_s) / 60
        treated_at = {
            change.unless: (self.run.seconds_at(event.time) - self.begins_s) / 60
            for change in self.card.changes
            if (event := self.prevention(change))
        }
        return card_at(self.card, minute, treated_at, self.run.scenario.rules)

    def right_at(self, seconds: float) -> Category:
        state = self.state_at(seconds)
        if state is None or state is self.card or self.run.scenario is None:
            return self.category
        return state.assess(self.run.scenario.rules).category

    @cached_property
    def _gone_s(self) -> float:
        gone = self.first(EventKind.LEFT) or self.first(EventKind.ARRIVED)
        return self.run.seconds_at(gone.time) if gone else math.inf

    def _in_time(self, change: Change) -> list[EventRecord]:
        if not change.unless or self.begins_s is None:
            return []
        return [e for e in self.treatments if self.run.seconds_at(e.time) < self.due_s(change)]


def trace_courses(
    run: RunRecord, patients: Mapping[str, Category], incidents: Mapping[str, str] | None = None
) -> list[PatientCourse]:
    """`patients` has each one's label and right category. A label that is a card's number is it.

    `incidents` has the name of the further incident that the roster gives a patient.
    """
    cards = {str(card.number): card for card in run.scenario.patients} if run.scenario else {}
    labels, events = PatientLabels(patients), defaultdict(list)
    for event in run.counted:
        events[labels.find(event.patient)].append(event)
    on_cards = PatientLabels(cards)
    strays = [x for x in events[None] if x.patient and not on_cards.find(x.patient)]
    by_name = {each.name: run.called_at(each) for each in run.further_incidents}
    by_number = {each.number: run.called_at(each) for each in run.further_incidents}
    courses = []
    for label in sorted(patients, key=natural_order):
        card = cards.get(label_key(label))
        card = card if card and card.is_triaged else None
        call = by_number.get(card.incident, run.call) if card else run.call
        call = by_name.get((incidents or {}).get(label, ""), call)
        own = [counted_from(call or run.call, event) for event in events[label_key(label)]]
        own.sort(key=lambda event: event.time)
        begins_s = None if call is None else run.seconds_at(call)
        courses.append(PatientCourse(run, label, patients[label], card, begins_s, own, strays))
    return courses
