"""The score's own words, and the facts that it is worked out from."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date, time
from typing import Any

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop


class ScoreVersion(Labelled):
    REVISED = "revised", gettext_noop("Revised score")
    ORIGINAL = "original", gettext_noop("Original score")


class ScoreItem(Labelled):
    PROXIMITY = "proximity", gettext_noop("Proximity")
    EVENT = "event", gettext_noop("Event")
    MULTITUDE = "multitude", gettext_noop("Multitude")
    CROWDING = "crowding", gettext_noop("Crowding")
    WARDS_REDUCED = "wards_reduced", gettext_noop("Wards reduced")
    TIME_SLOT = "time_slot", gettext_noop("Time slot")


LOCAL_ITEMS = (ScoreItem.CROWDING, ScoreItem.WARDS_REDUCED)
"""Those that only the hospital itself can know."""


class AlertLevel(Labelled):
    """Lowest first. These colours have nothing to do with triage."""

    GREEN = "green", gettext_noop("Green alert")
    YELLOW = "yellow", gettext_noop("Yellow alert")
    ORANGE = "orange", gettext_noop("Orange alert")
    RED = "red", gettext_noop("Red alert")

    @property
    def rank(self) -> int:
        return list(AlertLevel).index(self)

    @property
    def action(self) -> str:
        return {
            AlertLevel.GREEN: _("Check the emergency department."),
            AlertLevel.YELLOW: _("Clear the emergency department."),
            AlertLevel.ORANGE: _("Be ready within the hour."),
            AlertLevel.RED: _("Activate the mass-casualty plan."),
        }[self]


class Slot(Labelled):
    DAY = "day", gettext_noop("Weekday")
    EVENING = "evening", gettext_noop("Evening")
    NIGHT = "night", gettext_noop("Night")
    HOLIDAY = "holiday", gettext_noop("Weekend or holiday")


class Setting(Labelled):
    CITY = "city", gettext_noop("In the city")
    METRO = "metro", gettext_noop("Outside the city")


class HospitalClass(Labelled):
    """Lombardy's classes, the best equipped for trauma first."""

    CTS = "CTS", gettext_noop("CTS: specialised trauma centre")
    CTZ_NCH = "CTZ-NCH", gettext_noop("CTZ-NCH: local trauma centre with neurosurgery")
    CTZ = "CTZ", gettext_noop("CTZ: local trauma centre without neurosurgery")
    PST = "PST", gettext_noop("PST: trauma emergency room")

    @classmethod
    def of_trauma_level(cls, level: int | None) -> "HospitalClass":
        return {1: cls.CTS, 2: cls.CTZ_NCH, 3: cls.CTZ}.get(level or 0, cls.PST)


class Crowding(Labelled):
    """The emergency department's own crowding code."""

    GREEN = "green", gettext_noop("Green: normal")
    YELLOW = "yellow", gettext_noop("Yellow: busy")
    ORANGE = "orange", gettext_noop("Orange: crowded")
    RED = "red", gettext_noop("Red: overcrowded")
    BLACK = "black", gettext_noop("Black: dangerously overcrowded")


@dataclass(frozen=True, kw_only=True, slots=True)
class Facts:
    """None is what nobody knows. The day and the clock are the hospital's own."""

    setting: Setting | None = None
    distance_km: float | None = None
    is_nearest: bool | None = None
    is_traumatic: bool | None = None
    hospital_class: HospitalClass | None = None
    casualties: int | None = None
    crowding: Crowding | None = None
    er_patients: int | None = None
    wards_reduced: bool | None = None
    day: date | None = None
    clock: time | None = None
    is_holiday: bool | None = None

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Facts":
        """From a row, a form or a request, where a choice is plain text and may be blank."""
        facts: dict[str, Any] = {field.name: values.get(field.name) for field in fields(cls)}
        choices = {"setting": Setting, "hospital_class": HospitalClass, "crowding": Crowding}
        for name, kind in choices.items():
            facts[name] = kind(facts[name]) if facts[name] else None
        return cls(**facts)
