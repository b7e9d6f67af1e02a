"""A run as it stands at one moment. The control room, the phones and the API all show this."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import TypeVar

from django.utils import timezone

from apps.common.categories import Category
from apps.control.domain.tracked_transport import Tracked, tracked_patients
from apps.hospitals.domain.capacity import HospitalCapacity
from apps.runs.domain.live_state import courses_of, drill_seconds, time_in
from apps.runs.domain.matching import vocabulary_of
from apps.runs.domain.routing import hospitals_for
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord, RunRecord, Vocabulary
from apps.runs.records.courses import PatientCourse
from apps.runs.records.injects import Cue, list_cues
from apps.runs.records.kinds import ABOUT_A_PATIENT, PATIENT_STAGES
from apps.runs.records.resources import Request, list_requests, offered_resources, unit_filling
from apps.runs.records.run import LONGEST_RUN
from apps.scenarios.scripts import Resource

_T = TypeVar("_T")

_STAMP_LASTS_S = 10
_MOST_BLOCKS = 30
_LEAST_BLOCK = 15
_FORGOTTEN_AFTER = timedelta(hours=2)
"""With no entry, past the planned end."""


@dataclass(frozen=True)
class PatientStatus:
    """A patient on the board."""

    course: PatientCourse
    seconds: float
    """The drill clock."""
    tracked: Tracked | None = None

    @cached_property
    def state_s(self) -> float:
        """They get no worse once they have left."""
        gone_at = self.left_at or self.arrived_at
        return min(self.seconds, self.course.run.seconds_at(gone_at)) if gone_at else self.seconds

    @cached_property
    def right(self) -> Category | None:
        """As they are now. Unknown while an unmatched treatment may have prevented a change."""
        return self.course.right_at(self.state_s) if self.course.is_known_at(self.state_s) else None

    @property
    def is_called_in(self) -> bool:
        return self.course.begins_s is not None

    @property
    def stage(self) -> EventKind | None:
        if self.tracked is None or self.course.stage == EventKind.ARRIVED:
            return self.course.stage
        return EventKind.ARRIVED if self.tracked.has_arrived else EventKind.LEFT

    @property
    def has_left(self) -> bool:
        return self.course.has_left or self.tracked is not None

    @property
    def left_at(self) -> datetime | None:
        noted = self.course.last(EventKind.LEFT)
        return noted.time if noted else self.tracked.left_at if self.tracked else None

    @property
    def arrived_at(self) -> datetime | None:
        noted = self.course.last(EventKind.ARRIVED)
        return noted.time if noted else self.tracked.arrived_at if self.tracked else None

    @property
    def destination(self) -> str:
        return self.course.destination or (self.tracked.destination if self.tracked else "")

    @property
    def carried_by(self) -> str:
        """The unit, or else the vehicle as it was noted."""
        left = self.course.last(EventKind.LEFT)
        return left.unit or left.subject if left else ""

    @property
    def has_worsened(self) -> bool:
        return self.right not in {None, self.course.category}

    @property
    def is_known(self) -> bool:
        """Whether responders have found them, or can be expected to."""
        is_hidden = self.course.card is not None and self.course.card.hidden
        return self.stage is not None or (self.is_called_in and not is_hidden)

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
        return [each.name for each in self.course.treatments if each.name]


@dataclass(frozen=True)
class CategoryCount:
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
    def time(self) -> datetime:
        """`now`, or the time of its last entry if the computer's clock has gone back behind it."""
        return time_in(self.run, self.now) if self.run.is_live else self.now

    @property
    def is_clock_behind(self) -> bool:
        return self.time > self.now

    @cached_property
    def record(self) -> RunRecord:
        return self.run.live_record()

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return vocabulary_of(self.run, self.record)

    @cached_property
    def hospitals(self) -> list[HospitalCapacity]:
        return hospitals_for(self.run)

    @cached_property
    def seconds(self) -> float:
        return drill_seconds(self.run, self.record, self.time)

    @property
    def clock(self) -> dict[str, object]:
        """For a page's script, which keeps it ticking."""
        return {
            "phase": self.run.phase,
            "seconds": self.seconds,
            "at": self.time.timestamp() * 1000,
            "is_behind": self.is_clock_behind,
        }

    @cached_property
    def last_sign_of_play(self) -> datetime | None:
        """Only where the present moment cannot be trusted as its end, so that someone must say."""
        run = self.run
        if not run.is_live:
            return None
        last = run.call
        moments = [(each.time, each.kind) for each in self.record.counted]
        for moment, kind in [*moments, (self.time, "")]:
            is_silence = moment - max(last, run.end) > _FORGOTTEN_AFTER
            if (is_silence and kind != EventKind.RESUMED) or moment - run.call > LONGEST_RUN:
                return last
            last = moment
        return last if self.is_clock_behind else None

    @cached_property
    def patients(self) -> list[PatientStatus]:
        tracked = tracked_patients(self.run, self.record)
        return [
            PatientStatus(course, self.seconds, tracked.get(course.label))
            for course in courses_of(self.run, self.record)
        ]

    @cached_property
    def called_in(self) -> list[PatientStatus]:
        """The patients who count."""
        return [each for each in self.patients if each.is_called_in]

    @cached_property
    def counts(self) -> list[CategoryCount]:
        right = Counter(each.right for each in self.called_in)
        tagged = Counter(each.course.tag for each in self.called_in)
        left = Counter(each.course.tag for each in self.called_in if each.has_left)
        offered = self.run.categories
        return [
            CategoryCount(each, right[each], tagged[each], tagged[each] - left[each], left[each])
            for each in Category
            if each in offered or right[each] or tagged[each]
        ]

    @cached_property
    def transports(self) -> list[PatientStatus]:
        """In the order in which they left."""
        gone = (each for each in self.patients if each.has_left)
        return sorted(gone, key=lambda each: each.left_at or each.arrived_at or self.time)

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
    def unrequested(self) -> list[tuple[str, Resource, str]]:
        """Each with its name, and the unit that fills it."""
        asked, offered = {each.name for each in self.requests}, offered_resources(self.record)
        return [(x, offered[x], unit_filling(self.record, x)) for x in offered if x not in asked]

    @property
    def vehicles(self) -> list[str]:
        """What may carry a patient: the resources that were sent in, and the real units."""
        named = [*(each.name for each in self.released), *(x.unit for x in self.record.units)]
        return list(dict.fromkeys(filter(None, named)))

    @cached_property
    def cues(self) -> list[Cue]:
        return list_cues(self.record)

    def in_blocks(self, rows: Sequence[_T]) -> dict[int, Sequence[_T]]:
        """By the place of each one's first row. A page is sent only the blocks that changed."""
        size = max(_LEAST_BLOCK, len(self.patients) // _MOST_BLOCKS)
        return {start: rows[start : start + size] for start in range(0, len(rows), size)}
