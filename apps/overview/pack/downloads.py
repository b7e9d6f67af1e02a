"""The pack's PDFs, for the pages and the API alike."""

from django.http import HttpResponse

from apps.common.documents.pdf import pdf_download
from apps.common.text.active_language import organisation_language
from apps.documents.domain import is_made, make_document
from apps.drills.models import Drill, Participant
from apps.jobs.models import Job
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing, order_printing
from apps.tracking.loggers.domain.lending import follow_plans

_MOST_PEOPLE_WHILE_WAITING = 60
_MOST_CARDS_WHILE_WAITING = 60


@organisation_language()
def fetch_paper(drill: Drill, part: PackPart, address: str) -> HttpResponse | Job:
    """The PDF or, if it is long and not made yet, the job that is making it."""
    follow_plans(drill)
    printing = Printing(drill, part, address)
    if _is_large(drill) and not is_made(printing.recipe):
        return order_printing(drill, part, address)
    return _hand_over(printing)


@organisation_language()
def fetch_own_papers(participant: Participant, address: str) -> HttpResponse:
    """Their packet, and their evaluator's packets."""
    return _hand_over(Printing(participant.drill, PackPart.PACKETS, address, participant))


def _hand_over(printing: Printing) -> HttpResponse:
    pdf = make_document(printing.recipe)
    printing.note_handed_over()
    return pdf_download(pdf, title=printing.title)


def _is_large(drill: Drill) -> bool:
    scenarios = [session.scenario for session in drill.sessions.in_the_field()]
    cards = sum(len(scenario.script.patients) for scenario in scenarios if scenario)
    people = drill.participants.count()
    return people > _MOST_PEOPLE_WHILE_WAITING or cards > _MOST_CARDS_WHILE_WAITING
