"""Planned drill days for tests."""

from datetime import time, timedelta

from django.utils import timezone

from apps.common.documents.merging import Pdf
from apps.demo.domain.plan import add_people
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.casting import assign_roles
from apps.drills.domain.days import save_drill
from apps.drills.domain.schedule import lay_out_schedule
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Drill
from apps.scenarios.domain.library import scenarios_of


def plan(organisation, people=0, *, day=None, start=time(9), afternoon=Afternoon.THREE, cast=False):
    """A week ahead, in Berlin, with the three standard scenarios and the manual's rotation."""
    drill = Drill(
        organisation=organisation,
        name="Spring drill",
        date=day or timezone.localdate() + timedelta(days=7),
        time_zone="Europe/Berlin",
        responders_play_patients=True,
    )
    save_drill(drill)
    lay_out_schedule(drill, start, afternoon, list(scenarios_of(organisation))[:3])
    add_participants(drill, add_people(organisation, people))
    organisation.people.update(is_simulated=False)
    if cast:
        assign_roles(drill)
    return drill


def field(drill, number=1):
    return drill.sessions.in_the_field()[number - 1]


def places(session):
    """Each participant's place, as its key."""
    return {x.participant: x.place.key for x in session.assignments.select_related("participant")}


def holder(session, key):
    return next(participant for participant, held in places(session).items() if held == key)


def all_places(drill):
    """Every role of the day with its pin, by session's and participant's id."""
    return {
        (each.session_id, each.participant_id): (each.place.key, each.is_pinned)
        for session in drill.sessions.played()
        for each in session.assignments.all()
    }


def mark(web, participant, status):
    """Press that button in the day's list."""
    url = f"/days/{participant.drill_id}/people/mark/"
    return web.post(url, {status: participant.pk}, follow=True)


def ignore_sections(monkeypatch):
    """For packets of `blank_pdfs`, whose one page then stands for each section."""
    whole = Pdf.pages
    monkeypatch.setattr(Pdf, "pages", lambda pdf, section="": whole(pdf))
