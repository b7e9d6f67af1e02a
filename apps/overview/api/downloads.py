"""The pages' downloads, for a token. Each is the page's own view, with its own checks."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from apps.accounts.access import View
from apps.accounts.api_views import DownloadView
from apps.drills.lectures import views as lectures
from apps.drills.views import directory, participants, schedule
from apps.evaluations import views as evaluations
from apps.hospitals.views import directory as hospitals
from apps.hospitals.views import situations
from apps.overview.views import people
from apps.pemaaf.views import scoring, setup
from apps.runs.views import events
from apps.stations.views import paper
from apps.tracking.files import views
from apps.tracking.live import views as live
from apps.tracking.loggers.views import export_roster
from apps.training import views as training

_PDF, _HTML, _JPEG, _JSON = "application/pdf", "text/html", "image/jpeg", "application/json"
_FILE = "application/octet-stream"


def _route(
    route: str, view: View, name: str, media_type: str, summary: str, *query: str
) -> URLPattern:
    class Download(DownloadView):
        @extend_schema(
            operation_id=name.replace("-", "_"),
            description=summary,
            parameters=[OpenApiParameter(each, str) for each in query],
            responses={(200, media_type): OpenApiTypes.BINARY},
        )
        def get(self, request: Request, **ids: Any) -> HttpResponseBase:
            return view(request, **ids)

    return path(route, Download.as_view(), name=name)


_DAY, _RUN = "days/<int:drill_id>", "runs/<int:run_id>"
_RAPID, _SITUATION = "rapid-drills/<int:rapid_drill_id>", "situations/<int:situation_id>"
_SHEET = "`format` is xlsx or csv."

# fmt: off
urlpatterns = [
    _route("people/export/", directory.export_sheet, "people-sheet", _FILE,
           f"The directory. {_SHEET}", "format"),
    _route("people/<int:person_id>/record/pdf/", training.record_pdf, "record-pdf", _PDF,
           "Their training record."),
    _route("people/<int:person_id>/certificates/<int:drill_id>/", training.certificate,
           "record-certificate", _PDF, "Their certificate for one day."),
    _route("people/<int:person_id>/export/", people.export, "record-export", "application/zip",
           "Their record and their tracks."),
    _route(f"{_DAY}/calendar/", schedule.calendar, "drill-calendar", "text/calendar",
           "The schedule as a calendar file."),
    _route(f"{_DAY}/participants/export/", participants.export_sheet, "participants-sheet", _FILE,
           "Those who are coming, as a spreadsheet."),
    _route(f"{_DAY}/sign-up/poster/", participants.sign_up_poster, "sign-up-poster", _PDF,
           "The sign-up link's QR code."),
    _route(f"{_DAY}/lectures/<slug:lecture>/handout/", lectures.handout, "lecture-handout", _PDF,
           "The slides. With `notes`, the speaker's notes too.", "notes"),
    _route(f"{_DAY}/devices/sheets/", live.sheets, "device-sheets", _HTML,
           "Every device's set-up sheet, to print."),
    _route(f"{_DAY}/devices/<int:device_id>/sheet/", live.sheets, "device-sheet", _PDF,
           "Its set-up sheet."),
    _route(f"{_DAY}/evaluation/form/", evaluations.blank_form, "evaluation-form", _PDF,
           "The blank paper form."),
    _route(f"{_DAY}/evaluation/poster/", evaluations.poster, "evaluation-poster", _PDF,
           "The form's QR code."),
    _route(f"{_DAY}/evaluation/results/pdf/", evaluations.results_pdf, "evaluation-pdf", _PDF,
           "The results."),
    _route(f"{_DAY}/evaluation/results/xlsx/", evaluations.results_sheet, "evaluation-sheet", _FILE,
           "The results, a row for each answer."),
    _route(f"{_RUN}/roster/export/", export_roster, "roster-sheet", _FILE,
           f"The roster. {_SHEET}", "format"),
    _route(f"{_RUN}/events/<int:event_id>/photo/", events.photo, "event-photo", _JPEG,
           "The event's photo."),
    _route(f"{_RUN}/files/<int:file_id>/track/", views.tracks, "log-file-track", _JSON,
           "The file's track, thinned for a map."),
    _route("rapid-drills/algorithms/", paper.chart_pdf, "algorithms-pdf", _PDF,
           "The triage charts, or those named by `protocol`.", "protocol"),
    _route(f"{_RAPID}/cards/pdf/", paper.cards_pdf, "station-cards-pdf", _PDF,
           "The station cards."),
    _route(f"{_RAPID}/sheets/", paper.sheets_pdf, "station-sheets", _PDF,
           "The stations' answer sheets."),
    _route(f"{_RAPID}/results/pdf/", paper.results_pdf, "station-results-pdf", _PDF,
           "The results. With `of=alone`, those of drilling alone.", "of"),
    _route(f"{_RAPID}/results/csv/", paper.results_sheet, "station-results-sheet", "text/csv",
           "Every answer. With `of=alone`, those of drilling alone.", "of"),
    _route("hospitals/export/", hospitals.export_sheet, "hospitals-sheet", _FILE,
           f"The directory. {_SHEET}", "format"),
    _route(f"{_SITUATION}/table/", situations.table, "situation-table", _FILE,
           "Its routing table. `format` is pdf, xlsx or csv.", "format"),
    _route(f"{_SITUATION}/links/", situations.links, "situation-links", _PDF,
           "Each included hospital's link, on a slip."),
    _route("pemaaf/form/", scoring.blank_form, "pemaaf-form", _PDF,
           "The blank form.", "version"),
    _route("pemaaf/exercises/<int:exercise_id>/links/", setup.print_links, "pemaaf-links", _PDF,
           "Each hospital's link, on a slip."),
]
# fmt: on
