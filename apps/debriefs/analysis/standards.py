"""What a run is measured against, beside its scenario."""

from dataclasses import dataclass

from apps.common.categories import Category
from apps.drills.roles import CHECKLIST_POSTS, Post
from apps.drills.standard_checklists import standard_items
from apps.hospitals.distribution.terms import TRANSPORTED, Receiver
from apps.runs.records import RunRecord
from apps.runs.records.matches import Match, hospital_match, item_match
from apps.runs.records.vocabulary import Vocabulary, match_events
from apps.scenarios.cards import Speciality


@dataclass(frozen=True)
class Duty:
    """An item of a leader's checklist."""

    post: Post
    item: str
    target_minutes: int | None = None
    key: str = ""
    """What a reworded item is still known by. A run folder does not have it."""

    @property
    def match(self) -> Match:
        return item_match(self.post, self.item, self.key)


@dataclass(frozen=True)
class HospitalRecord:
    name: str
    places: tuple[int | None, ...] = (0, 0, 0)
    """For red, yellow and green. None where nobody gave a number."""
    drive_s: int | None = None
    trauma_level: int | None = None
    specialities: tuple[Speciality, ...] = ()
    operating_rooms: int = 0
    is_receiving: bool = True
    id: int | None = None
    """In the organisation's directory. A run folder does not have it."""

    @property
    def match(self) -> Match:
        return hospital_match(self.name, self.id)

    def capacity(self, category: Category) -> int | None:
        """None where it has stated none for this colour, or no places at all."""
        if category not in TRANSPORTED or not any(self.places):
            return None
        return self.places[TRANSPORTED.index(category)]

    def receiver(self, key: int) -> Receiver:
        return Receiver(
            key,
            self.name,
            self.drive_s,
            {each: n for each in TRANSPORTED if (n := self.capacity(each)) is not None},
            trauma_level=self.trauma_level,
            specialities=frozenset(self.specialities),
            operating_rooms=self.operating_rooms,
        )


@dataclass(frozen=True)
class Standards:
    duties: tuple[Duty, ...] = ()
    """Empty for the standard checklists."""
    hospitals: tuple[HospitalRecord, ...] = ()

    def duties_in_force(self) -> tuple[Duty, ...]:
        return self.duties or tuple(
            Duty(post, *item) for post in CHECKLIST_POSTS for item in standard_items(post)
        )

    def vocabulary(self, run: RunRecord) -> Vocabulary:
        return Vocabulary(run, *self._lists())

    def match(self, run: RunRecord) -> RunRecord:
        """The run with its events pointing at these hospitals and items."""
        return match_events(run, *self._lists())

    def _lists(self) -> tuple[list[Match], list[Match]]:
        return [x.match for x in self.hospitals], [x.match for x in self.duties_in_force()]
