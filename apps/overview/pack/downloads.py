"""The pack's PDFs, for the pages and the API alike."""

from django.http import HttpResponse

from apps.common.documents.pdf import pdf_download
from apps.common.text.active_language import organisation_language
from apps.documents.domain import is_made, make_document
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.papers import Changes
from apps.drills.models import Assignment, Drill, Participant
from apps.jobs.models import Job
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing, order_printing
from apps.overview.pack.props import routed_runs
from apps.stations.models import RapidDrill
from apps.tracking.connecting.domain import network_of
from apps.tracking.live.domain.devices import devices_of
from apps.tracking.loggers.domain.lending import follow_plans
from apps.tracking.models import Wearer

_MOST_PEOPLE_WHILE_WAITING = 60
_MOST_CARDS_WHILE_WAITING = 60


def empty_parts(drill: Drill) -> set[PackPart]:
    """Those that the day has nothing for yet. It is quicker than laying each one out."""
    scenarios = [session.scenario for session in drill.sessions.in_the_field()]
    is_lent = Wearer.objects.filter(run__drill=drill).exclude(logger="").exists()
    changes = Changes(DayCast(drill))
    needs = {
        (PackPart.CHANGES,): bool(changes.needs_paper or changes.last_printed),
        (PackPart.SCHEDULE,): drill.sessions.exists(),
        (PackPart.ROLES, PackPart.VESTS): Assignment.objects.filter(session__drill=drill).exists(),
        (PackPart.POSTER,): bool(network_of(drill.organisation).wifi_name),
        (PackPart.LOGGER_SHEET,): is_lent,
        (PackPart.LOGGER_LABELS,): is_lent or drill.organisation.loggers.exists(),
        (PackPart.ROUTING,): bool(routed_runs(drill)),
        (PackPart.DEVICES,): any(device.open_link for device in devices_of(drill)),
        (PackPart.PACKING,): drill.packing_items.exists(),
        (PackPart.STATIONS,): RapidDrill.objects.filter(day=drill).exists(),
        (PackPart.CERTIFICATES,): drill.participants.attended().exists(),
        (
            PackPart.EVALUATOR_PACKETS,
            PackPart.CARDS,
            PackPart.WRISTBANDS,
            PackPart.MOULAGE,
            PackPart.TAGS,
        ): any(scenario and scenario.script.patients for scenario in scenarios),
    }
    return {part for parts, is_met in needs.items() if not is_met for part in parts}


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
