"""The directory of hospitals."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.imports import import_page, sheet_download
from apps.common.web.messages import reporting_refusal
from apps.deletions.messages import delete_and_redirect
from apps.hospitals.domain import directory
from apps.hospitals.domain.capacity import list_capacities
from apps.hospitals.domain.charts import marker
from apps.hospitals.domain.network import update_job
from apps.hospitals.domain.network_cache import load_router, network_of
from apps.hospitals.forms.places import HospitalForm
from apps.hospitals.models import Hospital
from apps.hospitals.sheets.layouts import directory_layout


def listing(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    capacities, network = list_capacities(organisation), network_of(organisation)
    router = load_router(network) if network else None
    hospitals = [each.hospital for each in capacities]
    context = {
        "rows": [(each, router and router.entrance(each.hospital.position)) for each in capacities],
        "network": network,
        "has_made_up": any(each.is_simulated for each in hospitals),
        "lack_specialities": directory.lack_specialities(hospitals),
        "job": update_job(organisation),
        "markers": [marker(each, url=each.get_absolute_url()) for each in hospitals],
    }
    return render(request, "hospitals/directory.html", context)


@coordinator_required
def edit(request: MemberRequest, hospital_id: int | None = None) -> HttpResponse:
    organisation = request.user.organisation
    hospital = Hospital(organisation=organisation)
    if hospital_id is not None:
        hospital = get_object_or_404(organisation.hospitals, pk=hospital_id)
    form = HospitalForm(request.POST or None, instance=hospital)
    if hospital.pk:
        guard(form)
    if saved(form, lambda: directory.save_hospital(hospital)):
        messages.success(request, _("Saved %(name)s.") % {"name": hospital.name})
        return redirect("hospitals:directory")
    others = organisation.hospitals.exclude(pk=hospital_id or 0)
    context = {"form": form, "hospital": hospital, "markers": [marker(each) for each in others]}
    return render(request, "hospitals/hospital.html", context)


@require_POST
@coordinator_required
def delete(request: MemberRequest, hospital_id: int) -> HttpResponse:
    hospital = get_object_or_404(request.user.organisation.hospitals, pk=hospital_id)
    return delete_and_redirect(request, directory.discard_hospital, hospital, "hospitals:directory")


@require_POST
@coordinator_required
def delete_made_up(request: MemberRequest) -> HttpResponse:
    directory.delete_made_up_hospitals(request.user.organisation)
    return redirect("hospitals:directory")


@coordinator_required
def review(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    if request.method == "POST":
        with reporting_refusal(request):
            added = directory.accept_offers(organisation, request.POST.getlist("key"))
            if added:
                done = _("Added. Now open each, and give its ambulance entrance and its capacity.")
                messages.success(request, done)
                return redirect("hospitals:directory")
            messages.error(request, _("Tick the hospitals to add."))
    offers = directory.list_offers(organisation)
    markers = [marker(each.found, label=str(number)) for number, each in enumerate(offers, 1)]
    return render(request, "hospitals/review.html", {"offers": offers, "markers": markers})


@coordinator_required
def import_sheet(request: MemberRequest) -> HttpResponse:
    return import_page(
        request,
        directory.directory_importer(request.user.organisation),
        heading=_("Hospitals, from a spreadsheet"),
        intro=_("One row for each hospital, with the position of its ambulance entrance."),
        back=reverse("hospitals:directory"),
    )


def export_sheet(request: MemberRequest) -> HttpResponse:
    rows = directory.directory_rows(request.user.organisation)
    extension = request.GET.get("format", "xlsx")
    return sheet_download(directory_layout(), rows, title=_("Hospitals"), extension=extension)
