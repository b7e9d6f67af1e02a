"""The debrief's page with its findings and files, also by its link, and the run's zipped folder."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.access import MemberRequest, View, link_required
from apps.accounts.domain import links
from apps.accounts.models import Link
from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import using_system
from apps.common.web.edits import guard
from apps.common.web.forms import showing_refusal
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import has_seen
from apps.debriefs.access import get_debrief
from apps.debriefs.domain import reviewing
from apps.debriefs.domain.archive import import_run
from apps.debriefs.domain.building import debrief_state, stamp_of
from apps.debriefs.domain.printing import backdrop_of
from apps.debriefs.domain.reviewing import lapsed_edits
from apps.debriefs.domain.room import SHARED_DEBRIEF, debrief_link
from apps.debriefs.folders import open_zip
from apps.debriefs.forms import FindingForm, OwnFindingForm
from apps.debriefs.presentation.layout import present_annex, present_debrief, unprintable_words
from apps.debriefs.presentation.paging import Paging
from apps.debriefs.report.findings.keys import basis_of
from apps.debriefs.report.review import OWN
from apps.documents.rendering import pdf_response
from apps.drills.access import get_drill
from apps.runs.access import get_run, run_view
from apps.runs.models import Run


@gzip_page
@run_view
def debrief_page(request: MemberRequest, run: Run) -> HttpResponse:
    link = debrief_link(run)
    context = _page_context(request, run, is_editing=True)
    context["shared"] = link and links.share(request, link)
    if debrief := context["state"].debrief:
        context |= {"has_replay": bool(debrief.replay), "lapsed": lapsed_edits(debrief)}
        context["unprintable"] = unprintable_words(debrief.report)[:1]
    return render(request, "debriefs/page.html", context)


@run_view
def status(request: MemberRequest, run: Run) -> HttpResponse:
    return _poll(request, run, "debriefs/status.html", polled=True)


@require_POST
@run_view
def button(request: MemberRequest, run: Run, act: Callable[[Run], object]) -> HttpResponse:
    act(run)
    return redirect("debriefs:page", run.pk)


@run_view
def download(request: MemberRequest, run: Run, make: View) -> HttpResponseBase:
    return make(run)


@run_view
@organisation_language()
def poster(request: MemberRequest, run: Run) -> HttpResponse:
    """The debrief's QR code on a sheet, to pin up in the room."""
    link = debrief_link(run)
    if link is None:
        return redirect("debriefs:page", run.pk)
    [shared] = links.share_on_paper(request, [link])
    return pdf_response(request, "print/poster.html", link.label, shared=shared)


@link_required(SHARED_DEBRIEF)
def shared(request: HttpRequest, link: Link) -> HttpResponse:
    run = get_run(link.organisation, link.subject)
    if "HX-Request" in request.headers:
        return _poll(request, run, "debriefs/shared_status.html", link=link)
    with timezone.override(run.zone), using_system(run.system):
        return render(request, "debriefs/shared.html", _page_context(request, run) | {"link": link})


@link_required(SHARED_DEBRIEF)
def shared_download(request: HttpRequest, link: Link, make: View) -> HttpResponseBase:
    return make(get_run(link.organisation, link.subject))


def import_folder(request: MemberRequest, drill_id: int | None = None) -> HttpResponse:
    drill = None if drill_id is None else get_drill(request.user.organisation, drill_id)
    problems: tuple[str, ...] = ()
    if isinstance(file := request.FILES.get("file"), UploadedFile):
        try:
            folder = open_zip(file.open(), code_page_of(request.user.organisation.country_code))
            run = import_run(folder, request.user.organisation, drill)
        except InputError as error:
            problems = error.problems
        else:
            imported = _("Imported %(name)s.") % {"name": run.name}
            messages.success(request, "\n".join([imported, *folder.notes]))
            return redirect("debriefs:page", run.pk)
    return render(request, "debriefs/import.html", {"drill": drill, "problems": problems})


@run_view
def finding(request: MemberRequest, run: Run) -> HttpResponse:
    """With no key, it adds one."""
    report, key = get_debrief(run).report, request.GET.get("key", "")
    current = next((x for x in reviewing.every_finding(report) if x["key"] == key), None)
    if key and current is None and not request.POST:
        raise Http404(_("The evidence has changed, and no longer gives this finding."))
    edit = run.finding_edits.filter(key=key).first()
    initial: dict[str, Any] = {"goes_first": True}
    if current:
        initial = {**current, "went_well": bool(edit and edit.went_well)}
    form = FindingForm(request.POST or None, initial=initial)
    if not key or key.startswith(f"{OWN}:"):
        form = OwnFindingForm(report["run"]["length_s"], request.POST or None, initial=initial)
    if current:
        guard(form, merges=True)

    seen = request.POST.get("basis", "")
    if form.is_valid():
        with showing_refusal(form):
            if key:
                reviewing.change_finding(run, key, basis=seen, **form.cleaned_data)
            else:
                reviewing.add_finding(run, **form.cleaned_data)
            return _back(request, run)
    context = {"run": run, "form": form, "finding": current, "basis": current and basis_of(current)}
    return render(request, "debriefs/finding.html", context)


@require_POST
@run_view
def strike(request: MemberRequest, run: Run) -> HttpResponse:
    is_struck = "restore" not in request.POST
    key, seen = request.GET.get("key", ""), request.POST.get("basis", "")
    with reporting_refusal(request):
        reviewing.change_finding(run, key, basis=seen, is_struck=is_struck)
    return _back(request, run)


@require_POST
@run_view
def delete(request: MemberRequest, run: Run) -> HttpResponse:
    reviewing.delete_finding(run, request.GET.get("key", ""))
    return _back(request, run)


def _poll(request: HttpRequest, run: Run, template: str, **context: Any) -> HttpResponse:
    """The page reloads when the debrief is no longer as it shows it."""
    state = debrief_state(run, with_report=False)
    if not has_seen(request, stamp := stamp_of(run, state)):
        return HttpResponseClientRefresh()
    return render(request, template, {"run": run, "state": state, "stamp": stamp, **context})


def _page_context(request: HttpRequest, run: Run, *, is_editing: bool = False) -> dict[str, Any]:
    """With `?annex`, the page has the annex in place of the debrief."""
    state = debrief_state(run)
    context = {"run": run, "state": state, "stamp": stamp_of(run, state)}
    if debrief := state.debrief:
        report, units, backdrop = debrief.report, debrief.organisation.units, backdrop_of(run)
        paging = Paging(request.GET.dict())
        if "annex" in request.GET:
            return context | present_annex(report, units, backdrop, paging)
        context |= present_debrief(report, units, backdrop, paging, is_editing=is_editing)
    return context


def _back(request: MemberRequest, run: Run) -> HttpResponse:
    """To the page of findings that the editor came from."""
    pages = {name: number for name, number in request.GET.dict().items() if name != "key"}
    return redirect(reverse("debriefs:page", args=[run.pk], query=pages, fragment="findings"))
