"""A day's report: its draft, its review, its versions and their files."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, link_required, or_404
from apps.accounts.domain import links
from apps.accounts.models import Link
from apps.common.web.forms import saved
from apps.common.web.messages import reporting_refusal
from apps.documents.rendering import Rendering
from apps.drills.access import drill_view, get_drill
from apps.drills.models import Drill
from apps.jobs.access import file_or_wait
from apps.jobs.models import Job
from apps.reports.access import get_annex, get_status, get_version
from apps.reports.domain import files, reviewing
from apps.reports.domain.annexes import annexes_of
from apps.reports.domain.drafting.draft import draft_report, has_new_evidence
from apps.reports.domain.drafting.sources import Sources
from apps.reports.domain.editing import set_naming
from apps.reports.domain.reviewing import SHARED_REPORT, report_link, share_report
from apps.reports.domain.status import ReportStatus, report_status
from apps.reports.forms import ReviewForm
from apps.reports.layout.annexes import Annex
from apps.reports.layout.sections import lay_out, run_figures
from apps.reports.models import Version
from apps.reports.terms import PassageKey

Maker = Callable[[Any], HttpResponse | Job]

_AFTER_THE_PLAN = (PassageKey.PARTICIPANTS, PassageKey.ORGANISATIONS, PassageKey.DISCUSSION)


@drill_view
def page(request: MemberRequest, drill: Drill) -> HttpResponse:
    status = report_status(drill)
    if status is None:
        return render(request, "reports/start.html", {"drill": drill, "sources": Sources(drill)})
    report, passages = status.report, status.outline.passages
    link = report_link(report)
    context = _context(request, status) | {
        "opening": [
            passages[x] for x in PassageKey if x not in (*_AFTER_THE_PLAN, PassageKey.FINDINGS)
        ],
        "closing": [passages[key] for key in _AFTER_THE_PLAN],
        "findings": [each for key, each in passages.items() if key == PassageKey.FINDINGS],
        "figures": run_figures(report.figures),
        "annexes": annexes_of(status),
        "versions": report.versions.defer("content"),
        "job": status.version and files.unfinished_job(status.version),
        "shared": link and links.share(request, link),
    }
    return render(request, "reports/report.html", context)


@require_POST
@drill_view
def draft(request: MemberRequest, drill: Drill) -> HttpResponse:
    is_again = report_status(drill) is not None
    report = draft_report(drill)
    if is_again:
        messages.success(request, _("Drafted again. What people wrote has been kept."))
    return redirect(report)


@drill_view
def review(request: MemberRequest, drill: Drill) -> HttpResponse:
    """The draft as it will be issued, with the next step beside it."""
    status = get_status(drill)
    form = ReviewForm(request.POST or None)
    if saved(form, partial(_take_step, request, status, form)):
        return redirect(status.report)
    approved = status.version if status.is_approved else None
    if approved and not form.errors:
        return redirect(approved)
    document = lay_out(approved.content if approved else status.content)
    context = _context(request, status) | {"form": form, "document": document}
    return render(request, "reports/review.html", context)


@require_POST
@drill_view
def naming(request: MemberRequest, drill: Drill) -> HttpResponse:
    report = get_status(drill).report
    set_naming(report, names_individuals="names" in request.POST)
    return redirect(report)


@require_POST
@drill_view
def share(request: MemberRequest, drill: Drill) -> HttpResponse:
    report = get_status(drill).report
    with reporting_refusal(request):
        share_report(report)
    return redirect(report)


@drill_view
def draft_file(request: MemberRequest, drill: Drill, make: Maker) -> HttpResponse:
    return file_or_wait(make(get_status(drill)))


@drill_view
def annex(
    request: MemberRequest,
    drill: Drill,
    annex_key: str,
    document: Callable[[ReportStatus, Annex], Rendering],
) -> HttpResponse:
    """As PDF or, with `?format=docx`, for Word."""
    status, found = get_annex(drill, annex_key)
    with reporting_refusal(request):
        rendering = document(status, found)
        is_word = request.GET.get("format") == "docx"
        return rendering.docx_response() if is_word else rendering.pdf_response()
    return redirect(status.report)


def _context(request: MemberRequest, status: ReportStatus) -> dict[str, Any]:
    sources = Sources(status.report.drill)
    return {
        "drill": sources.drill,
        "status": status,
        "sources": sources,
        "has_new_evidence": has_new_evidence(status.report, sources),
        "may_review": reviewing.may_review(request.user),
    }


def _take_step(request: MemberRequest, status: ReportStatus, form: ReviewForm) -> None:
    report, member, comment = status.report, request.user, form.cleaned_data["comment"]
    if "approve" in request.POST:
        version = reviewing.approve(report, member, **form.cleaned_data)
        messages.success(request, _("Approved as version %d.") % version.number)
    elif "send_back" in request.POST:
        reviewing.send_back(report, member, comment)
        messages.success(request, _("Sent back."))
    else:
        reviewing.send_for_review(report, member, comment)
        messages.success(request, _("Evaluators will find it on their start page."))


@drill_view
def version_page(request: MemberRequest, drill: Drill, number: int) -> HttpResponse:
    version = get_version(drill, number)
    context = {
        "drill": drill,
        "version": version,
        "latest": version.report.versions.in_force().first(),
        "document": lay_out(version.content),
    }
    return render(request, "reports/version.html", context)


@drill_view
def version_file(request: MemberRequest, drill: Drill, number: int, make: Maker) -> HttpResponse:
    return file_or_wait(make(get_version(drill, number)))


@link_required(SHARED_REPORT)
def shared(request: HttpRequest, link: Link) -> HttpResponse:
    version = _latest(link)
    context = {"link": link, "document": lay_out(version.content)}
    return render(request, "reports/shared.html", context | {"job": files.unfinished_job(version)})


@link_required(SHARED_REPORT)
def shared_file(request: HttpRequest, link: Link, make: Maker) -> HttpResponse:
    fetched = make(_latest(link))
    return redirect(link) if isinstance(fetched, Job) else fetched


def _latest(link: Link) -> Version:
    return or_404(get_status(get_drill(link.organisation, link.subject)).version)
