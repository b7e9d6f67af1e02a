"""From facts to points."""

from calendar import SATURDAY
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import time
from functools import cached_property
from typing import NamedTuple

from apps.common.text.translation import gettext as _
from apps.pemaaf.score.form import level_of, options
from apps.pemaaf.score.terms import (
    AlertLevel,
    Crowding,
    Facts,
    HospitalClass,
    ScoreItem,
    ScoreVersion,
    Setting,
    Slot,
)

_NEAR_KM = {Setting.CITY: 5, Setting.METRO: 10}
_MANY_CASUALTIES = 50
_CROWDED_FROM = 50
_TRAUMA_POINTS = dict(zip(HospitalClass, (4, 3, 2, 1), strict=True))
_CROWDING_POINTS = dict(zip(Crowding, (1, 2, 2, 3, 3), strict=True))
_DAY_FROM = {ScoreVersion.REVISED: time(7), ScoreVersion.ORIGINAL: time(8)}
_EVENING_FROM, _NIGHT_FROM = time(17), time(20)
_SLOT_POINTS = {
    ScoreVersion.REVISED: dict(zip(Slot, (1, 2, 3, 3), strict=True)),
    ScoreVersion.ORIGINAL: dict(zip(Slot, (1, 2, 2, 2), strict=True)),
}
_POSSIBLE = {version: options(version) for version in ScoreVersion}


class ScoreLine(NamedTuple):
    item: ScoreItem
    points: int
    reason: str
    is_missing: bool


@dataclass(frozen=True)
class AlertScore:
    version: ScoreVersion
    known: Mapping[ScoreItem, int]
    """The points of the items that are not missing."""

    @cached_property
    def points(self) -> dict[ScoreItem, int]:
        """A missing item scores its minimum."""
        return {item: self.known.get(item, min(x)) for item, x in _POSSIBLE[self.version].items()}

    @property
    def missing(self) -> list[ScoreItem]:
        return [item for item in ScoreItem if item not in self.known]

    @property
    def total(self) -> int:
        return sum(self.points.values())

    @property
    def level(self) -> AlertLevel:
        return level_of(self.total, self.version)

    @property
    def highest(self) -> "AlertScore":
        """What it could be, were the missing items known."""
        return self.with_points({x: max(_POSSIBLE[self.version][x]) for x in self.missing})

    @property
    def certain_level(self) -> AlertLevel | None:
        """None while the missing items could raise it."""
        return self.level if self.level is self.highest.level else None

    @property
    def lines(self) -> list[ScoreLine]:
        reasons, unknown = options(self.version), _("Not known, so it scores its minimum")
        return [
            ScoreLine(item, points, reasons[item][points], is_missing=False)
            if item in self.known
            else ScoreLine(item, points, unknown, is_missing=True)
            for item, points in self.points.items()
        ]

    def with_points(self, points: Mapping[ScoreItem, int]) -> "AlertScore":
        return AlertScore(self.version, {**self.known, **points})


def score(facts: Facts, version: ScoreVersion = ScoreVersion.REVISED) -> AlertScore:
    slot = slot_of(facts, version)
    points = {
        **(_revised(facts) if version is ScoreVersion.REVISED else _original(facts)),
        ScoreItem.MULTITUDE: _either(_exceeds(facts.casualties, _MANY_CASUALTIES), 2, 1),
        ScoreItem.TIME_SLOT: slot_points(slot, version) if slot else None,
    }
    return AlertScore(version, {item: each for item, each in points.items() if each is not None})


def slot_of(facts: Facts, version: ScoreVersion = ScoreVersion.REVISED) -> Slot | None:
    """A slot includes its start and not its end. A clock with no day is a weekday's."""
    if facts.is_holiday or (facts.day and facts.day.weekday() >= SATURDAY):
        return Slot.HOLIDAY
    if facts.clock is None:
        return None
    if _DAY_FROM[version] <= facts.clock < _EVENING_FROM:
        return Slot.DAY
    return Slot.EVENING if _EVENING_FROM <= facts.clock < _NIGHT_FROM else Slot.NIGHT


def slot_points(slot: Slot, version: ScoreVersion) -> int:
    return _SLOT_POINTS[version][slot]


def _revised(facts: Facts) -> dict[ScoreItem, int | None]:
    trauma = _TRAUMA_POINTS[facts.hospital_class] if facts.hospital_class else None
    return {
        ScoreItem.PROXIMITY: _proximity(facts),
        ScoreItem.EVENT: trauma and _either(facts.is_traumatic, trauma, 5 - trauma),
        ScoreItem.CROWDING: _CROWDING_POINTS[facts.crowding] if facts.crowding else None,
        ScoreItem.WARDS_REDUCED: _either(facts.wards_reduced, 2, 1),
    }


def _original(facts: Facts) -> dict[ScoreItem, int | None]:
    return {
        ScoreItem.PROXIMITY: _either(_exceeds(facts.distance_km, _NEAR_KM[Setting.METRO]), 1, 2),
        ScoreItem.EVENT: _either(facts.is_traumatic, 1, 2),
        ScoreItem.CROWDING: _either(_exceeds(facts.er_patients, _CROWDED_FROM - 1), 2, 1),
        ScoreItem.WARDS_REDUCED: _either(facts.wards_reduced, 2, 0),
    }


def _proximity(facts: Facts) -> int | None:
    if facts.is_nearest:
        return 3
    # An unknown setting matters only between the two limits.
    settings = [facts.setting] if facts.setting else list(Setting)
    points = {_either(_exceeds(facts.distance_km, _NEAR_KM[each]), 1, 2) for each in settings}
    return points.pop() if len(points) == 1 else None


def _exceeds(value: float | None, limit: float) -> bool | None:
    return None if value is None else value > limit


def _either(holds: bool | None, if_so: int, if_not: int) -> int | None:
    return None if holds is None else if_so if holds else if_not
