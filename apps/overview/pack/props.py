"""The coordinator's own lists, and what is cut out, worn or carried."""

from collections import Counter

from apps.common.geo import Position
from apps.common.text import natural_order
from apps.drills.domain.day_cast import card_place
from apps.drills.domain.packing import packing_list
from apps.drills.models import Drill, Session, VestColour
from apps.drills.roles import Place, Role
from apps.hospitals.domain.routing_table import routing_document
from apps.hospitals.models import Situation
from apps.overview.pack.day import PackDay, PackDocument, Packet, Piece, single_packet
from apps.overview.pack.parts import PackPart
from apps.runs.domain.routing import hospitals_for, site_of
from apps.runs.models import Run
from apps.scenarios.printing.papers import Paper, render_paper
from apps.scenarios.scripts import Script
from apps.stations.domain import documents
from apps.stations.domain.drills import educator_link, practice_link, trainee_links
from apps.stations.models import RapidDrill
from apps.tracking.connecting.domain import network_of, render_poster
from apps.tracking.live.app_setup import setup_sheets
from apps.tracking.live.domain.devices import devices_of
from apps.tracking.loggers.domain.inventory import inventory_of
from apps.tracking.loggers.domain.lending import loans_of
from apps.tracking.models import Wearer
from apps.training.domain.certificates import certificates_document

_RADIO_CARDS_TO_A_SHEET = 6


def schedule(day: PackDay) -> list[Packet]:
    return day.packet(PackPart.SCHEDULE, "schedule", sessions=day.sessions) if day.sessions else []


def roles(day: PackDay) -> list[Packet]:
    sheets = [sheet for sheet in day.role_sheets if sheet.lines]
    return day.packet(PackPart.ROLES, "roles", sheets=sheets) if sheets else []


def sign_in(day: PackDay) -> list[Packet]:
    spare_lines = range(6 if day.coming else 22)
    return day.packet(PackPart.SIGN_IN, "sign_in", participants=day.coming, spare_lines=spare_lines)


def logger_sheet(day: PackDay) -> list[Packet]:
    runs = [(run, [each for each in loans_of(run) if each.logger]) for run in day.drill.runs.all()]
    lent = [(run, loans) for run, loans in runs if loans]
    return day.packet(PackPart.LOGGER_SHEET, "logger_sheet", runs=lent) if lent else []


def packing(day: PackDay) -> list[Packet]:
    lines = packing_list(day.cast)
    return day.packet(PackPart.PACKING, "packing", lines=lines) if lines else []


def routing(day: PackDay) -> list[Packet]:
    """They name the session and not the scenario, since the transport leader is handed one."""
    packets = []
    for run, site in routed_runs(day.drill):
        title = str(run.session or run)
        html = routing_document(day.drill.organisation, site, title, is_dated=False)
        packets += single_packet(f"routing-{run.pk}", html, title)
    return packets


def routed_runs(drill: Drill) -> list[tuple[Run, Situation | Position]]:
    runs = drill.runs.select_related("session", "situation")
    return [(run, site) for run in runs if (site := site_of(run)) and hospitals_for(run)]


def certificates(day: PackDay) -> list[Packet]:
    title = PackPart.CERTIFICATES.label
    html = certificates_document(day.drill, day.drill.participants.all(), f"{title} · {day.drill}")
    return single_packet("certificates", html, is_cut_up=True)


def scenario_paper(day: PackDay, session: Session, script: Script, paper: Paper) -> PackDocument:
    html = render_paper(script, paper, size=day.paper, address=day.address)
    return PackDocument(f"{paper}-{session.pk}", html)


def for_each_scenario(paper: Paper, day: PackDay) -> list[Packet]:
    return [
        Packet(
            str(sheet.session),
            [Piece(scenario_paper(day, sheet.session, script, paper))],
            is_cut_up=paper is not Paper.MOULAGE,
        )
        for sheet, script in day.scenarios
        if script.patients
    ]


def wristbands(day: PackDay) -> list[Packet]:
    bands = list_wristbands(day)
    return day.packet(PackPart.WRISTBANDS, "wristbands", bands=bands) if bands else []


def list_wristbands(day: PackDay) -> list[tuple[Session, Place]]:
    return [
        (sheet.session, card_place(card))
        for sheet, script in day.scenarios
        for card in script.patients
        if card.is_triaged
    ]


def vests(day: PackDay) -> list[Packet]:
    labels = [(place, colour, _vest_size(place.title)) for place, colour in list_vests(day)]
    return day.packet(PackPart.VESTS, "vests", labels=labels) if labels else []


def list_vests(day: PackDay) -> list[tuple[Place, VestColour]]:
    drill = day.drill
    colours = {
        Role.LEADER: drill.leader_vest,
        Role.EVALUATOR: drill.evaluator_vest,
        Role.SHADOW: drill.shadow_vest,
        Role.STAFF: drill.staff_vest,
    }
    held = {sheet.session: sheet.holding(*colours) for sheet, _script in day.scenarios}
    places: Counter[Place] = Counter()
    for together in day.cast.at_once:
        places |= Counter(line.place for each in together for line in held.get(each, ()))
    in_order = sorted(places.elements(), key=lambda place: place.order)
    return [(place, VestColour(colours[place.role])) for place in in_order]


def _vest_size(title: str) -> str:
    """The class of the largest type in which it fits with no word broken."""
    longest_word = max(map(len, title.split()))
    if longest_word > 14 or len(title) > 40:
        return "longest"
    return "long" if longest_word > 11 or len(title) > 22 else ""


def radio_cards(day: PackDay) -> list[Packet]:
    return day.packet(PackPart.RADIO, "radio", copies=range(_RADIO_CARDS_TO_A_SHEET))


def logger_labels(day: PackDay) -> list[Packet]:
    lent = Wearer.objects.filter(run__drill=day.drill).exclude(logger="")
    labels = sorted(set(lent.values_list("logger", flat=True)), key=natural_order)
    labels = labels or [each.label for each in inventory_of(day.drill.organisation)]
    return day.packet(PackPart.LOGGER_LABELS, "logger_labels", labels=labels) if labels else []


def device_sheets(day: PackDay) -> list[Packet]:
    html, links = setup_sheets(day.drill, devices_of(day.drill), day.address)
    day.share(links)
    return single_packet("device-sheets", html, is_cut_up=True)


def wifi_poster(day: PackDay) -> list[Packet]:
    organisation = day.drill.organisation
    if not network_of(organisation).wifi_name:
        return []
    return single_packet("wifi-poster", render_poster(organisation, day.address))


def stations(day: PackDay) -> list[Packet]:
    drill = RapidDrill.objects.filter(day=day.drill).first()
    if drill is None:
        return []
    shared = day.share([educator_link(drill), practice_link(drill)])
    sheets = documents.sheets_document(drill, *shared)
    # Their own codes are for drilling alone afterwards, which no role needs on the day.
    own = trainee_links(drill) if day.drill.has_full_packets else {}
    codes = documents.codes_document(drill, dict(zip(own, day.share(own.values()), strict=True)))
    return [
        *single_packet("station-sheets", sheets, is_cut_up=True),
        *single_packet("station-codes", codes if own else "", is_cut_up=True),
        *single_packet("station-cards", documents.cards_document(drill)),
    ]
