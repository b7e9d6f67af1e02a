"""What a distribution takes and gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from apps.common.categories import Category
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, Speciality

TRANSPORTED = (Category.RED, Category.YELLOW, Category.GREEN)
"""The categories that hospitals state a capacity for, most urgent first."""
MOST_PLACES = 999


@dataclass(frozen=True)
class WaitingPatient:
    label: str
    """Blank for one who is only counted."""
    category: Category
    specialities: frozenset[Speciality] = frozenset()
    needs_surgery: bool = False

    @classmethod
    def of(cls, label: str, category: Category, card: Card | None) -> Self:
        """With the needs that their card states, if they have one."""
        if card is None:
            return cls(label, category)
        return cls(label, category, frozenset(card.specialities), card.needs_surgery)


@dataclass(frozen=True)
class Receiver:
    """A hospital that is taking patients."""

    key: int
    name: str
    seconds: float | None
    """None if it cannot be reached."""
    capacity: Mapping[Category, int]
    """It lacks the colours for which nobody has given one."""
    sent: Mapping[Category, int] = field(default_factory=dict)
    trauma_level: int | None = None
    specialities: frozenset[Speciality] = frozenset()
    operating_rooms: int = 0
    is_busy: bool = False
    operations: int = 0
    """How many of those sent need surgery."""

    @property
    def minutes(self) -> float:
        return math.inf if self.seconds is None else self.seconds / 60

    def free(self, category: Category) -> int:
        return max(self.capacity.get(category, 0) - self.sent.get(category, 0), 0)

    def can_treat(self, patient: WaitingPatient) -> bool:
        can_operate = self.operating_rooms > 0 or not patient.needs_surgery
        return can_operate and patient.specialities <= self.specialities


@dataclass(frozen=True)
class PatientGroup:
    """Patients of one category with the same needs, who go to the same place for one reason."""

    patients: tuple[WaitingPatient, ...]
    receiver: Receiver | None
    reason: str

    @property
    def category(self) -> Category:
        return self.patients[0].category

    @property
    def needs(self) -> list[str]:
        first = self.patients[0]
        surgery = [_("Surgery")] if first.needs_surgery else []
        return surgery + [each.label for each in Speciality if each in first.specialities]

    @property
    def labels(self) -> list[str]:
        return [patient.label for patient in self.patients if patient.label]


@dataclass(frozen=True)
class Plan:
    placed: list[PatientGroup]
    unplaced: list[PatientGroup]
