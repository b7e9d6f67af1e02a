"""The standard drill day, with each of its three afternoons."""

from datetime import datetime, timedelta

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.drills.models import Drill, Lecture, Session

Kind = Session.Kind


class Afternoon(models.TextChoices):
    THREE = "three", gettext_lazy("Three short scenarios, an hour each")
    TWO = "two", gettext_lazy("Two scenarios, 90 minutes each")
    ONE = "one", gettext_lazy("One long scenario, three hours")


def standard_sessions(drill: Drill, opening: datetime, afternoon: Afternoon) -> list[Session]:
    """Unsaved, and with no scenarios."""

    def session(minute: int, minutes: int, kind: Kind, title: str, lecture: str = "") -> Session:
        start = opening + timedelta(minutes=minute)
        return Session(
            drill=drill, kind=kind, title=title, starts_at=start, minutes=minutes, lecture=lecture
        )

    def scenario(number: int, minute: int, minutes: int) -> Session:
        return session(minute, minutes, Kind.SCENARIO, _("Scenario %d") % number)

    def debrief(minute: int, minutes: int) -> Session:
        return session(minute, minutes, Kind.DEBRIEF, _("Debrief, while the next scene is set"))

    def wrap_up(minute: int) -> Session:
        return session(minute, 30, Kind.WRAP_UP, _("Final debrief, wrap-up and evaluation"))

    lectures = [
        session(15 + 25 * turn, 25, Kind.LECTURE, _("Lecture: %s") % lecture.label, lecture.value)
        for turn, lecture in enumerate(Lecture)
    ]
    morning = [
        session(0, 15, Kind.WELCOME, _("Welcome and introductions")),
        *lectures,
        session(100, 50, Kind.TABLETOP, _("Tabletop")),
        session(160, 20, Kind.RAPID_TRIAGE, _("Rapid triage drill")),
        session(180, 60, Kind.BREAK, _("Meal break and moulage")),
    ]
    afternoons = {
        Afternoon.THREE: [
            *(scenario(1, 240, 60), debrief(300, 15)),
            *(scenario(2, 315, 60), debrief(375, 15)),
            *(scenario(3, 390, 60), wrap_up(450)),
        ],
        Afternoon.TWO: [
            *(scenario(1, 240, 90), debrief(330, 20)),
            *(scenario(2, 360, 90), wrap_up(450)),
        ],
        Afternoon.ONE: [scenario(1, 240, 180), wrap_up(420)],
    }
    return morning + afternoons[afternoon]
