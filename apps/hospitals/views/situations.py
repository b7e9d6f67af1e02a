"""The list of incidents, and each hospital's part in one, also through its own link."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import formats, timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required, link_required
from apps.accounts.domain.links import share, share_on_paper
from apps.accounts.models import Link
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.polling import keep_typed, with_fresh_values
from apps.deletions.messages import delete_and_redirect
from apps.documents.rendering import pdf_response
from apps.hospitals.access import get_situation
from apps.hospitals.domain import situations
from apps.hospitals.domain.capacity import capacity_of, list_capacities
from apps.hospitals.domain.network_cache import network_of
from apps.hospitals.domain.routing_table import routing_download
from apps.hospitals.forms.situations import NameForm, OverrideForm, ReportForm, RunReportForm
from apps.hospitals.models import Situation


def home(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    if request.method == "POST":
        with organisation_language():
            when = formats.date_format(timezone.localtime(), "SHORT_DATETIME_FORMAT")
            name = _("Incident of %(when)s") % {"when": when}
        return redirect(situations.create_situation(organisation, name))
    context = {
        "situations": organisation.situations.defer("patient_values"),
        "network": network_of(organisation),
        "hospital_count": organisation.hospitals.count(),
    }
    return render(request, "hospitals/home.html", context)


def rename(request: MemberRequest, situation_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    form = NameForm(request.POST or None, instance=situation)
    guard(form)
    if saved(form, lambda: situations.save_situation(situation, **form.cleaned_data)):
        return redirect(situation)
    return render(request, "hospitals/rename.html", {"form": form, "situation": situation})


@require_POST
@coordinator_required
def delete(request: MemberRequest, situation_id: int) -> HttpResponse:
    stand_alone = request.user.organisation.situations.filter(owner_path="")
    situation = get_object_or_404(stand_alone, pk=situation_id)
    return delete_and_redirect(request, situations.discard_situation, situation, "hospitals:home")


def override(request: MemberRequest, situation_id: int, hospital_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    hospital = get_object_or_404(situation.organisation.hospitals, pk=hospital_id)
    capacity = capacity_of(situation, hospital)
    form = OverrideForm(request.POST or None, capacity, with_sent=not situation.owner_path)
    guard(form, merges=True)
    if "sent" in request.GET:
        sent = render(request, "hospitals/_sent.html", {"capacity": capacity})
        return with_fresh_values(sent, *form)
    change = partial(situations.change_availability, situation, hospital)
    if saved(form, lambda: change(loads=form.loads(), **form.changes())):
        messages.success(request, _("Saved, for this incident only."))
        return redirect(situation)
    keep_typed(form)
    shared = share(request, situations.hospital_link(situation, hospital))
    context = {"situation": situation, "capacity": capacity, "form": form, "shared": shared}
    return render(request, "hospitals/override.html", context)


@organisation_language()
def links(request: MemberRequest, situation_id: int) -> HttpResponse:
    """Each included hospital's link, on a slip to cut off."""
    situation = get_situation(request, situation_id)
    capacities = list_capacities(situation.organisation, situation)
    hospitals = [each.hospital for each in capacities if each.availability.is_included]
    own_links = [situations.hospital_link(situation, each) for each in hospitals]
    shared = share_on_paper(request, own_links)
    context = {"situation": situation, "slips": list(zip(hospitals, shared, strict=True))}
    return pdf_response(request, "hospitals/print/links.html", _("Hospitals' links"), **context)


def table(request: MemberRequest, situation_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    extension = request.GET.get("format", "pdf")
    return routing_download(situation.organisation, situation, situation.name, extension)


@link_required(situations.CAPACITY_LINK)
def report(request: HttpRequest, link: Link) -> HttpResponse:
    situation_id, hospital_id = situations.subject_of(link)
    situation = get_object_or_404(Situation, organisation=link.organisation, pk=situation_id)
    hospital = get_object_or_404(situation.organisation.hospitals, pk=hospital_id)
    capacity = capacity_of(situation, hospital)
    context = {"situation": situation, "capacity": capacity, "link": link}
    is_a_runs = bool(situation.owner_path)
    form = (RunReportForm if is_a_runs else ReportForm)(request.POST or None, capacity)
    if "sent" in request.GET:
        sent = HttpResponse() if is_a_runs else render(request, "hospitals/_sent.html", context)
        return with_fresh_values(sent, *form)
    if form.is_valid():
        situations.report_availability(situation, hospital, **form.report())
        messages.success(request, _("Thank you. The scene can see this now."))
        if form.known_used != capacity.used:
            changed = _(
                "The patients sent to you changed while you were answering, "
                "and the figures below allow for that. Check them."
            )
            messages.warning(request, changed)
        return redirect(link)
    keep_typed(form)
    return render(request, "hospitals/report.html", {**context, "form": form})
