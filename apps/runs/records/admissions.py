"""Each hospital's log: when it was told, what it did, and the patients sent to it or taken in."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from apps.common.categories import Category
from apps.runs.records.courses import PatientCourse
from apps.runs.records.events import EventRecord
from apps.runs.records.kinds import BEHIND_THE_DOOR, HOSPITAL_KINDS, EventKind
from apps.runs.records.matches import Match
from apps.runs.records.run import RunRecord

BY_HOSPITAL = "Hospital"
"""Who a hospital's entries are by. It tells its own arrivals from an evaluator's."""

_TAKEN_IN = (EventKind.ARRIVED, *BEHIND_THE_DOOR)


def is_by_hospital(event: EventRecord) -> bool:
    is_own_arrival = event.kind == EventKind.ARRIVED and event.by == BY_HOSPITAL
    return is_own_arrival or event.kind in HOSPITAL_KINDS


@dataclass(frozen=True)
class Admission:
    """One patient, as one hospital knows them. It holds nothing of their card."""

    patient: str
    tag: Category | None
    """As it was noted on the scene."""
    left: EventRecord | None
    """Their departure, wherever for."""
    was_sent_here: bool
    entries: Sequence[EventRecord]
    """What was noted of them at this hospital, by anyone."""
    is_elsewhere: bool
    """Another hospital has them."""

    @property
    def unit(self) -> str:
        return (self.left.unit or self.left.subject) if self.left else ""

    @property
    def is_in(self) -> bool:
        return bool(self.entries)

    @property
    def is_awaited(self) -> bool:
        return not (self.is_in or self.is_elsewhere)

    @property
    def own_entries(self) -> dict[str, EventRecord]:
        """The hospital's own, by kind, in the order in which they come about."""
        own = {each.kind: each for each in self.entries if is_by_hospital(each)}
        return {kind: own[kind] for kind in _TAKEN_IN if kind in own}

    @property
    def arrived_at(self) -> datetime | None:
        """The hospital's own time comes before anyone else's."""
        noted = next((each for each in self.entries if each.kind == EventKind.ARRIVED), None)
        arrival = self.own_entries.get(EventKind.ARRIVED, noted)
        return arrival.time if arrival else None

    @property
    def triage(self) -> Category | None:
        triaged = self.own_entries.get(EventKind.HOSPITAL_TRIAGED)
        return Category(triaged.subject) if triaged else None

    @property
    def went_to(self) -> str:
        placed = self.own_entries.get(EventKind.PLACED)
        return placed.subject if placed else ""


@dataclass
class HospitalLog:
    hospital: Match
    told: EventRecord | None = None
    activations: list[EventRecord] = field(default_factory=list)
    """Each has its level as `subject`."""
    admissions: list[Admission] = field(default_factory=list)
    """In the order in which they left or came."""

    @property
    def logs_patients(self) -> bool:
        """Only then does it mean anything that a patient is not in it."""
        return any(each.own_entries for each in self.admissions)

    @property
    def is_kept(self) -> bool:
        return bool(self.told or self.activations or self.logs_patients)

    @property
    def awaited(self) -> list[Admission]:
        return [each for each in self.admissions if each.is_awaited]

    @property
    def taken_in(self) -> list[Admission]:
        return [each for each in self.admissions if each.is_in]

    def find(self, patient: str) -> Admission | None:
        return next((each for each in self.admissions if each.patient == patient), None)


def list_hospital_logs(run: RunRecord, courses: Iterable[PatientCourse]) -> dict[str, HospitalLog]:
    """By the id of its match, of each hospital that was sent anyone or has noted anything.

    A hospital goes on after the scene is cleared, so entries after the run's end count too.
    """
    logs: dict[str, HospitalLog] = {}

    def log_of(hospital: Match) -> HospitalLog:
        return logs.setdefault(hospital.id, HospitalLog(hospital))

    for event in run.counted:
        if event.kind in HOSPITAL_KINDS and (hospital := _hospital_in(event)):
            log = log_of(hospital)
            if event.kind == EventKind.HOSPITAL_TOLD:
                log.told = log.told or event
            elif event.kind == EventKind.PLAN_ACTIVATED:
                log.activations.append(event)
    for course in courses:
        for hospital, admission in _admissions_of(course):
            log_of(hospital).admissions.append(admission)
    for log in logs.values():
        log.admissions.sort(key=lambda each: (each.left or each.entries[0]).time)
    return logs


def _admissions_of(course: PatientCourse) -> Iterator[tuple[Match, Admission]]:
    departures = course.all(EventKind.LEFT)
    named = next((each for each in reversed(departures) if each.words), None)
    sent_to = _hospital_in(named) if named else None
    hospitals = {sent_to.id: sent_to} if sent_to else {}
    entries = defaultdict(list)
    for event in course.events:
        # An arrival that names no place is where they were sent.
        if event.kind in _TAKEN_IN and (at := _hospital_in(event) if event.words else sent_to):
            hospitals.setdefault(at.id, at)
            entries[at.id].append(event)
    left = named or course.last(EventKind.LEFT)
    for key, hospital in hospitals.items():
        own, was_sent_here = entries.get(key, ()), hospital is sent_to
        is_elsewhere = bool(entries) and not own
        yield hospital, Admission(course.label, course.tag, left, was_sent_here, own, is_elsewhere)


def _hospital_in(event: EventRecord) -> Match | None:
    """One of the directory or of the map. Other words may mean any place."""
    return event.match if event.match and event.match.type in {"hospital", "place"} else None
