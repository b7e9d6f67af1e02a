"""The simulated day's papers and letters, with most of its waivers back."""

from datetime import time, timedelta

from django.utils.translation import gettext as _

from apps.drills.models import Drill
from apps.letters.domain.letters import DayLetters, save_letter_text
from apps.letters.models import ReturnedWaiver
from apps.papers.domain.wordings import add_section, store_wordings
from apps.papers.terms import Heading, PaperName
from apps.reports.domain.editing import save_part

_STILL_OUT = 3


def reword_papers(drill: Drill) -> None:
    store_wordings(drill)
    station = _("Standby crew (simulated); By the main gate; Channel 2; Yes")
    save_part(drill.wordings.get(key=Heading.AID_STATIONS), {"text": station})
    weather = _("The exercise goes ahead in rain. Lightning stops it, and everyone goes indoors.")
    add_section(drill, PaperName.EXPLAN, title=_("Bad weather"), text=weather)


def add_letters(drill: Drill) -> None:
    day = DayLetters(drill)
    text = day.text
    text.meeting_point = _("The check-in table beside the made-up grange hall.")
    text.report_time, text.actors_report_time = time(7, 40), time(7, 15)
    text.parking = _("In the field behind the hall. Keep the road clear for the ambulances.")
    text.notes = _("Lunch is provided. Bring a water bottle.")
    text.contact = _("The exercise director, on 555 0100.")
    save_letter_text(text)
    asked = [each.participant for each in day.letters if each.needs_waiver]
    ReturnedWaiver.objects.bulk_create(
        ReturnedWaiver(participant=each, returned_on=drill.date - timedelta(days=8))
        for each in asked[_STILL_OUT:]
    )
