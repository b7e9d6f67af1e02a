"""A debrief and a run as files, for the pages and the API alike."""

import gzip
import tempfile

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.common.documents.pdf import can_make_pdfs, pdf_download, printable_response
from apps.common.storage.files import read_stored
from apps.common.web.downloads import download, file_name
from apps.debriefs.access import get_debrief
from apps.debriefs.domain.archive import export_run
from apps.debriefs.domain.building import debrief_state
from apps.debriefs.domain.printing import PrintedDebrief, annex_of, request_annex
from apps.debriefs.folders import write_zip
from apps.debriefs.models import Debrief
from apps.debriefs.report.shape import report_json
from apps.documents.domain import make_document, read_document
from apps.jobs.models import Job
from apps.runs.models import Run


def debrief_pdf(run: Run) -> HttpResponse:
    debrief = get_debrief(run)
    printout = PrintedDebrief(debrief, is_outdated=debrief.is_stale)
    pdf = read_document(PrintedDebrief(debrief).recipe)
    if pdf is None and can_make_pdfs():
        job = debrief_state(run, with_report=False).job
        return _wait_for(job, _("The debrief's page has a button to try again."))
    if pdf and debrief.is_stale:
        pdf = make_document(printout.recipe)
    return _pdf_or_page(pdf, printout, _title(debrief))


def annex_pdf(run: Run) -> HttpResponse:
    annex = annex_of(get_debrief(run))
    pdf = read_document(annex.recipe)
    if pdf is None and can_make_pdfs():
        return _wait_for(request_annex(run), _("Reload this page to try again."))
    return _pdf_or_page(pdf, annex, _("%s annex") % _title(annex.debrief))


def _wait_for(job: Job | None, remedy: str) -> HttpResponse:
    if job and job.state == Job.State.FAILED:
        failure = render_to_string("debriefs/waiting.html", {"error": f"{job.error} {remedy}"})
        return HttpResponse(failure, status=503)
    waiting = render_to_string("debriefs/waiting.html")
    return HttpResponse(waiting, status=202, headers={"Refresh": "2", "Retry-After": "2"})


def _pdf_or_page(pdf: bytes | None, printout: PrintedDebrief, title: str) -> HttpResponse:
    """A machine that cannot make PDFs gives the same as a page to print."""
    if pdf is None:
        return printable_response(printout.html())
    return pdf_download(pdf, title=title, inline=False)


def replay_json(request: HttpRequest, run: Run) -> HttpResponse:
    debrief = get_debrief(run, with_report=False)
    if not debrief.replay:
        raise Http404(_("This run has no tracks to replay."))
    packed, headers = read_stored(debrief.replay), {"Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers["Content-Encoding"] = "gzip"
    else:
        packed = gzip.decompress(packed)
    return HttpResponse(packed, content_type="application/json", headers=headers)


def debrief_json(run: Run) -> HttpResponse:
    debrief = get_debrief(run)
    return download(report_json(debrief.report), title=_title(debrief), extension="json")


def run_zip(run: Run) -> FileResponse:
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_zip(export_run(run), file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=file_name(run.name, "zip"))


def _title(debrief: Debrief) -> str:
    title = _("Out of date debrief %(run)s") if debrief.is_stale else _("Debrief %(run)s")
    return title % {"run": debrief.run.name}
