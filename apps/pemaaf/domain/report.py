"""An exercise as it stands: what the board, the result, its PDF and its spreadsheet all show."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import NamedTuple

from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.text import fingerprint
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.hospitals.domain.capacity import CAPACITIES, ROOMS, known_capacity
from apps.pemaaf.models import Alert, Call, Casualty, Exercise
from apps.pemaaf.score.form import level_bands
from apps.pemaaf.score.rules import AlertScore, slot_points
from apps.pemaaf.score.statistics import Reaction, SaturationIndex
from apps.pemaaf.score.terms import AlertLevel, ScoreItem, Slot


class Saturation(NamedTuple):
    red: SaturationIndex
    yellow: SaturationIndex
    green: SaturationIndex
    patients: SaturationIndex
    operating_rooms: SaturationIndex

    @classmethod
    def of(cls, used: Mapping[str, int], available: Mapping[str, int]) -> "Saturation":
        red, yellow, green, rooms = (
            SaturationIndex(used.get(name, 0), available.get(name, 0), name in available)
            for name in CAPACITIES
        )
        return cls(red, yellow, green, SaturationIndex.pooled([red, yellow, green]), rooms)

    @classmethod
    def pooled(cls, parts: Iterable["Saturation"]) -> "Saturation | None":
        columns = list(zip(*parts, strict=True))
        return cls(*map(SaturationIndex.pooled, columns)) if columns else None


class Timing(NamedTuple):
    call: Call
    called: int
    answered: int
    median_seconds: float | None
    longest_seconds: float | None


@dataclass(frozen=True)
class HospitalSummary:
    """One hospital."""

    number: int
    alert: Alert
    casualties: list[Casualty]

    @classmethod
    def of(cls, alert: Alert) -> "HospitalSummary":
        """By itself, with no number."""
        return cls(0, alert, sorted(alert.casualties.all(), key=by_urgency))

    @cached_property
    def used(self) -> Counter[str]:
        return count_needs(self.casualties)

    @property
    def counts(self) -> list[tuple[Category, int]]:
        return [(each, self.used[each]) for each in TRANSPORTED]

    @cached_property
    def declared(self) -> Saturation:
        return Saturation.of(self.used, known_capacity(self.alert.declared))

    @cached_property
    def stated(self) -> Saturation | None:
        return Saturation.of(self.used, self.alert.stated) if self.alert.stated else None

    @property
    def latest(self) -> Saturation:
        return self.stated or self.declared

    @property
    def over_capacity(self) -> dict[str, SaturationIndex]:
        """Where it has been given more than its latest figures allow."""
        indexes = {name: getattr(self.latest, name) for name in CAPACITIES}
        return {name: index for name, index in indexes.items() if index.is_exceeded}

    @property
    def patients_mark(self) -> str:
        """It changes whenever its patients do, so that only a list that was seen is confirmed."""
        return fingerprint([each.number for each in self.casualties])

    def mark(self, call: Call) -> str:
        """It changes whenever what a page shows of that call does."""
        alert = self.alert
        values = {
            Call.FIRST: [alert.own_points, alert.own_total],
            Call.SECOND: [alert.level, alert.reason, alert.stated],
            Call.THIRD: [self.patients_mark, alert.stated, bool(alert.exercise.distributed_at)],
        }
        return fingerprint([values[call], bool(alert.alerted_at)])

    @cached_property
    def slots(self) -> list[AlertScore]:
        """Its score in each slot, with all else the same."""
        right = self.alert.right_score
        return [
            right.with_points({ScoreItem.TIME_SLOT: slot_points(slot, right.version)})
            for slot in Slot
        ]


class ExerciseSummary:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.casualties = sorted(exercise.casualties.all(), key=by_urgency)
        sent = map_reduce(self.casualties, lambda casualty: casualty.alert_id)
        self.parts = [
            HospitalSummary(number, alert, sent.get(alert.pk, []))
            for number, alert in enumerate(exercise.alerts.all(), 1)
        ]
        self.alerted = [each for each in self.parts if each.alert.alerted_at]
        self.not_alerted = [each for each in self.parts if not each.alert.alerted_at]
        self.unplaced = [each for each in sent.get(None, []) if each.needs_a_hospital]
        self.staying = [each for each in sent.get(None, []) if not each.needs_a_hospital]

    @property
    def counts(self) -> list[tuple[Category, int]]:
        counted = Counter(each.category for each in self.casualties)
        return [(each, counted[each]) for each in Category if counted[each]]

    @property
    def unsorted(self) -> int:
        """How many lack the vital signs that Triage Sort needs."""
        return sum(each.needs_a_hospital and not each.is_sorted for each in self.casualties)

    @cached_property
    def declared(self) -> Saturation | None:
        return Saturation.pooled(each.declared for each in self.alerted)

    @cached_property
    def stated(self) -> Saturation | None:
        """Of the hospitals that answered the second call, and of their patients only."""
        return Saturation.pooled(each.stated for each in self.alerted if each.stated)

    @property
    def is_all_declared(self) -> bool:
        return all(each.declared.patients.is_known for each in self.alerted)

    @property
    def declared_rows(self) -> list[tuple[HospitalSummary, Saturation]]:
        return [(each, each.declared) for each in self.alerted]

    @property
    def stated_rows(self) -> list[tuple[HospitalSummary, Saturation]]:
        return [(each, each.stated) for each in self.alerted if each.stated]

    @property
    def undecided(self) -> int:
        return sum(not each.alert.level for each in self.alerted)

    @cached_property
    def reactions(self) -> list[tuple[Reaction, int]]:
        counted = Counter(each.alert.reaction for each in self.alerted)
        return [(each, counted[each]) for each in Reaction]

    @property
    def scored_rightly(self) -> int:
        return sum(bool(each.alert.is_scored_rightly) for each in self.alerted)

    @property
    def scores_judged(self) -> int:
        return sum(each.alert.is_scored_rightly is not None for each in self.alerted)

    @property
    def levels_judged(self) -> int:
        return sum(count for _reaction, count in self.reactions)

    @property
    def levels_unjudged(self) -> int:
        """How many chose a level that cannot be judged without their crowding or wards."""
        return len(self.alerted) - self.undecided - self.levels_judged

    @cached_property
    def timings(self) -> list[Timing]:
        return [self._timing(call) for call in Call]

    @property
    def slots(self) -> list[Slot]:
        return list(Slot)

    @property
    def levels_by_slot(self) -> list[tuple[AlertLevel | None, list[int]]]:
        """The highest level first, with how many hospitals would be at it in each slot.

        None comes last, for any whose missing items leave the level open.
        """
        counted = Counter(
            (index, score.certain_level)
            for each in self.alerted
            for index, score in enumerate(each.slots)
        )
        levels = [band.level for band in reversed(level_bands(self.exercise.score_version))]
        rows = [
            (level, [counted[index, level] for index in range(len(Slot))])
            for level in (*levels, None)
        ]
        return [(level, counts) for level, counts in rows if level or any(counts)]

    def _timing(self, call: Call) -> Timing:
        exchanges = [each.alert.exchange(call) for each in self.parts]
        taken = [each.seconds for each in exchanges if each.seconds is not None]
        called = sum(each.called_at is not None for each in exchanges)
        middle = median(taken) if taken else None
        return Timing(call, called, len(taken), middle, max(taken, default=None))


def count_needs(casualties: list[Casualty]) -> Counter[str]:
    """By colour. Each patient who needs surgery also needs an operating room."""
    needs = Counter(each.category for each in casualties)
    needs[ROOMS] = sum(each.needs_surgery for each in casualties)
    return needs


def by_urgency(casualty: Casualty) -> tuple[int, int]:
    return Category(casualty.category).rank, casualty.number
