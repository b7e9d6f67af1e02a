"""A run as it stands at one moment. The control room, the phones and the API all show this."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from django.utils import timezone

from apps.common.categories import Category
from apps.runs.models import Run
from apps.runs.present import courses_of, seconds_shown
from apps.runs.records import EventKind, EventRecord, RunRecord
from apps.runs.records.courses import Course
from apps.runs.records.injects import Cue, list_cues
from apps.runs.records.kinds import ABOUT_A_PATIENT, PATIENT_STAGES
from apps.runs.records.resources import Request, list_requests, offered_resources
from apps.scenarios.scripts import Resource
from apps.scenarios.triage import Protocol

_STAMP_LASTS_S = 10


@dataclass(frozen=True)
class Standing:
    """A patient on the board."""

    course: Course
    right: Category
    """As they are now."""

    @property
    def has_worsened(self) -> bool:
        return self.right is not self.course.category

    @property
    def is_known(self) -> bool:
        """Whether responders have found them, or can be expected to."""
        course = self.course
        is_hidden = course.card is not None and course.card.hidden
        return course.stage is not None or (course.begins_s is not None and not is_hidden)

    @property
    def latest(self) -> dict[str, EventRecord | None]:
        """For a template: the last event of each kind."""
        return dict.fromkeys(ABOUT_A_PATIENT) | {each.kind: each for each in self.course.events}

    @property
    def found_at(self) -> datetime | None:
        """Whoever is tagged has been found, whether or not anyone noted it."""
        return next((each.time for each in self.course.events if each.kind in PATIENT_STAGES), None)

    @property
    def treatments(self) -> list[str]:
        return list(dict.fromkeys(e.value for e in self.course.all(EventKind.TREATED) if e.value))


@dataclass(frozen=True)
class Count:
    category: Category
    patients: int
    """Those for whom it is right."""
    tagged: int
    on_scene: int
    left: int


@dataclass
class Snapshot:
    run: Run
    now: datetime = field(default_factory=timezone.now)

    @property
    def stamp(self) -> str:
        """Changes with every event, and now and then anyway, since patients get worse unseen."""
        return f"{self.run.pk}.{self.run.revision}.{int(self.now.timestamp()) // _STAMP_LASTS_S}"

    @cached_property
    def record(self) -> RunRecord:
        return self.run.live_record()

    @cached_property
    def seconds(self) -> float:
        return seconds_shown(self.run, self.record, self.now)

    @property
    def clock(self) -> dict[str, object]:
        """For a page's script, which keeps it ticking."""
        return {"phase": self.run.phase, "seconds": self.seconds, "at": self.now.timestamp() * 1000}

    @cached_property
    def patients(self) -> list[Standing]:
        courses = courses_of(self.run, self.record)
        return [Standing(course, course.right_at(self.seconds)) for course in courses]

    @cached_property
    def counts(self) -> list[Count]:
        right = Counter(each.right for each in self.patients)
        tagged = Counter(each.course.tag for each in self.patients)
        left = Counter(each.course.tag for each in self.patients if each.course.has_left)
        script = self.record.scenario
        has_grey = script is not None and script.protocol is Protocol.SALT
        return [
            Count(each, right[each], tagged[each], tagged[each] - left[each], left[each])
            for each in Category
            if each is not Category.GREY or has_grey or right[each] or tagged[each]
        ]

    @cached_property
    def transports(self) -> list[Standing]:
        """In the order in which they left."""

        def gone_at(patient: Standing) -> datetime:
            leg = patient.course.last(EventKind.LEFT) or patient.course.last(EventKind.ARRIVED)
            return leg.time if leg else self.now

        return sorted((each for each in self.patients if each.course.has_left), key=gone_at)

    @cached_property
    def requests(self) -> list[Request]:
        return list_requests(self.record)

    @property
    def awaited(self) -> list[Request]:
        """The soonest first, and those that are held last."""
        awaited = [each for each in self.requests if each.released_at is None]
        return sorted(awaited, key=lambda each: (each.due_s is None, each.due_s or 0))

    @property
    def released(self) -> list[Request]:
        return [each for each in self.requests if each.released_at]

    @property
    def unrequested(self) -> dict[str, Resource]:
        asked = {each.name for each in self.requests}
        return {n: each for n, each in offered_resources(self.record).items() if n not in asked}

    @cached_property
    def cues(self) -> list[Cue]:
        return list_cues(self.record)
