"""The score by itself: the calculator, the blank form, and past incidents."""

from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import MemberRequest, coordinator_required, link_required
from apps.accounts.domain.links import find_link, share
from apps.accounts.models import Link, Organisation
from apps.common import sheets
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import import_page, sheet_download
from apps.common.web.messages import posted_id
from apps.common.web.paging import page_of
from apps.documents.rendering import pdf_response
from apps.pemaaf.domain.dispatch_facts import Calendar
from apps.pemaaf.domain.exercises import CALCULATOR_LINK, calculator_link
from apps.pemaaf.domain.past_incidents import past_importer, remove_past, score_past
from apps.pemaaf.forms.scoring import CalculatorForm, VersionForm
from apps.pemaaf.past_incidents.sheet import FULL_HEADER
from apps.pemaaf.score.form import level_bands, options
from apps.pemaaf.score.statistics import Reaction
from apps.pemaaf.score.terms import HospitalClass, ScoreItem

_PAGE_SIZE = 200


def calculator(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    if request.method == "POST":
        calculator_link(organisation)
        return redirect(f"{request.path}#share")
    link = find_link(organisation, CALCULATOR_LINK, "")
    context = _calculate(request, organisation) | {"shared": link and share(request, link)}
    return render(request, "pemaaf/calculator.html", context)


@require_GET
@link_required(CALCULATOR_LINK)
def shared_calculator(request: HttpRequest, link: Link) -> HttpResponse:
    assert link.organisation
    return render(request, "pemaaf/phone/calculator.html", _calculate(request, link.organisation))


@require_GET
@organisation_language()
def blank_form(request: MemberRequest) -> HttpResponse:
    version = VersionForm(request.GET).chosen_version
    context = {
        "version": version,
        "items": [(item, list(each.items())) for item, each in options(version).items()],
        "bands": level_bands(version),
        "classes": list(HospitalClass),
    }
    return pdf_response(request, "pemaaf/print/form.html", _("PEMAAF form"), **context)


@require_GET
def past_incidents(request: MemberRequest) -> HttpResponse:
    form = VersionForm(request.GET)
    scored = score_past(request.user.organisation, form.chosen_version)
    if extension := request.GET.get("download"):
        columns = [sheets.Column(name, sheets.Number()) for name in FULL_HEADER]
        layout = sheets.Layout(_("Past incidents, scored"), columns)
        rows = [each.row for each in scored]
        return sheet_download(layout, rows, title=layout.title, extension=extension)
    counted = Counter(each.reaction for each in scored)
    context = {
        "form": form,
        "page": page_of(request, scored, _PAGE_SIZE),
        "items": list(ScoreItem),
        "reactions": [(each, counted[each]) for each in Reaction],
    }
    return render(request, "pemaaf/past.html", context)


@coordinator_required
def import_past(request: MemberRequest) -> HttpResponse:
    return import_page(
        request,
        past_importer(request.user.organisation),
        heading=_("Score past incidents"),
        intro=_("A row for each time that a hospital was alerted. A blank scores its minimum."),
        back=reverse("pemaaf:past"),
    )


@coordinator_required
@require_POST
def clear_past(request: MemberRequest) -> HttpResponse:
    """The one that the button names, or else all."""
    one = posted_id(request, "incident") if "incident" in request.POST else None
    remove_past(request.user.organisation, one)
    return redirect("pemaaf:past")


def _calculate(request: HttpRequest, organisation: Organisation) -> dict[str, Any]:
    now = timezone.localtime()
    form = CalculatorForm(request.GET or {"day": f"{now:%Y-%m-%d}", "clock": f"{now:%H:%M}"})
    calendar = Calendar(organisation)
    score = form.score(calendar)
    day = form.cleaned_data.get("day")
    return {
        "form": form,
        "score": score,
        "bands": level_bands(score.version),
        "holiday": calendar.name_of(day) if day else "",
    }
