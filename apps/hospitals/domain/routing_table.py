"""The routing table for a place, on paper and as a spreadsheet."""

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.documents.pdf import document_response, render_document
from apps.common.geo import MILE_M, Position
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import sheet_download
from apps.hospitals.domain.capacity import ROOMS
from apps.hospitals.domain.charts import draw_routes
from apps.hospitals.domain.network_cache import network_of, region_of
from apps.hospitals.domain.ranking import Destination, Ranker, Ranking, rank_situation
from apps.hospitals.models import Situation

Origin = Position | Situation
"""A situation brings its closures and its hospitals' capacity."""


@organisation_language()
def routing_document(
    organisation: Organisation, place: Origin, name: str, *, is_dated: bool = True
) -> str:
    """HTML for `render_pdf`. With no roads or no position, it says so and lists the hospitals."""
    ranking, network = _rank(organisation, place), network_of(organisation)
    context = {
        "title": _title(name),
        "name": name,
        "ranking": ranking,
        "map": network and draw_routes(network, ranking),
        "network": network,
        "factor": region_of(organisation).factor,
        "units": organisation.units,
        "now": timezone.now() if is_dated else None,
    }
    return render_document("hospitals/print/table.html", context, paper=organisation.paper)


@organisation_language()
def routing_download(
    organisation: Organisation, place: Origin, name: str, extension: str
) -> HttpResponse:
    """As `pdf`, `csv` or `xlsx`."""
    if extension == "pdf":
        return document_response(routing_document(organisation, place, name))
    in_miles = organisation.units == Organisation.Units.MILES
    header = ["hospital", "drive_minutes", "miles" if in_miles else "kilometres", "flying_minutes"]
    header += ["trauma_level", "specialities", "free_red", "free_yellow", "free_green"]
    header += ["operating_rooms", "phone", "via", "remarks", "free_operating_rooms"]
    layout = sheets.Layout(_title(name), [sheets.Column(each, sheets.Number()) for each in header])
    ranking, unit_m = _rank(organisation, place), MILE_M if in_miles else 1000
    rows = [_row(each, unit_m, ranking.warning) for each in ranking.destinations]
    return sheet_download(layout, rows, title=_title(name), extension=extension)


def _title(name: str) -> str:
    return _("Hospitals from %(place)s") % {"place": name}


def _rank(organisation: Organisation, place: Origin) -> Ranking:
    if isinstance(place, Situation):
        return rank_situation(place)
    return Ranker(organisation).rank(place)


def _row(destination: Destination, unit_m: float, warning: str) -> list[object]:
    capacity, route = destination.capacity, destination.route
    *free, free_rooms = capacity.spare.values()
    start = [_("The start: %(warning)s") % {"warning": warning}] if warning else []
    drive, flight = (
        None if seconds is None else round(seconds / 60, 1)
        for seconds in (destination.seconds, destination.flying_seconds)
    )
    return [
        *(capacity.hospital.name, drive, route and round(route.metres / unit_m, 1), flight),
        *(capacity.hospital.trauma_level, ", ".join(capacity.hospital.speciality_labels)),
        *(*free, capacity.totals.get(ROOMS), capacity.hospital.phone),
        ", ".join(route.main_roads()) if route else "",
        ", ".join(destination.remarks + start),
        free_rooms,
    ]
