"""Real trips against the model."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.text.translation import format_number
from apps.common.web.imports import import_page
from apps.hospitals.domain.charts import draw_trips
from apps.hospitals.domain.network import TIME_TRIPS, change_settings
from apps.hospitals.domain.network_cache import region_of
from apps.hospitals.domain.trips import LEAST_TRIPS, calibrate, delete_trips, trips_importer
from apps.jobs.domain import latest_job

_MOST_LISTED = 200


def page(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    trips = list(organisation.trips.select_related("hospital"))
    calibration, factor = calibrate(trips), region_of(organisation).factor
    context = {
        "trips": trips[::-1][:_MOST_LISTED],
        "count": len(trips),
        "left_out": len(trips) - len(calibration.trips),
        "calibration": calibration,
        "factor": factor,
        "least_trips": LEAST_TRIPS,
        "chart": calibration.trips and draw_trips(calibration.trips, factor, calibration.factor),
        "job": latest_job(TIME_TRIPS, owner=organisation.pk),
    }
    return render(request, "hospitals/trips.html", context)


@coordinator_required
def import_sheet(request: MemberRequest) -> HttpResponse:
    return import_page(
        request,
        trips_importer(request.user.organisation),
        heading=_("Real trips, from a spreadsheet"),
        intro=_("One row for each drive: where it began, where it ended and how long it took."),
        back=reverse("hospitals:trips"),
    )


@require_POST
@coordinator_required
def adopt_factor(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    if factor := calibrate(list(organisation.trips.all())).factor:
        change_settings(organisation, factor=factor)
        done = _("Every drive time is now multiplied by %(factor)s.")
        messages.success(request, done % {"factor": format_number(factor, ".2f")})
    return redirect("hospitals:trips")


@require_POST
@coordinator_required
def delete(request: MemberRequest, trip_id: int | None = None) -> HttpResponse:
    """One, or else all."""
    organisation = request.user.organisation
    one = None if trip_id is None else get_object_or_404(organisation.trips, pk=trip_id)
    delete_trips(organisation, one)
    return redirect("hospitals:trips")
