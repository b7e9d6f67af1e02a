"""What readers send, and a run's page of radio tags."""

from datetime import datetime
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.files import File
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import MemberRequest
from apps.common.errors import InputError
from apps.common.text import natural_order
from apps.common.web.forms import saved
from apps.runs.access import run_view
from apps.runs.models import Run
from apps.runs.views.areas import map_areas
from apps.tracking.live.domain.receiving import DeliveryStatus, receive_report
from apps.tracking.live.messages import PositionMessage, read_report
from apps.tracking.live.views import MOST_BYTES, read_body, refusal, take_report
from apps.tracking.loggers.domain.wearers import wearers_of
from apps.tracking.models import Device
from apps.tracking.radio.tables import read_message
from apps.tracking.tags.domain.pins import pin_reader, unpin_reader
from apps.tracking.tags.domain.readings import addresses_of, tally
from apps.tracking.tags.domain.receiving import add_readings_file, receive_readings, remove_readings
from apps.tracking.tags.forms import PinForm, ReadingsForm

_HEAD_BYTES = 1000


@csrf_exempt
@login_not_required
@never_cache
@require_http_methods(["GET", "POST"])
def readings(request: HttpRequest, token: str) -> HttpResponse:
    """The address that a reader sends to: its device's own, and then `readings/`."""
    body, arrival = read_body(request), round(timezone.now().timestamp(), 3)
    if b'"payload"' in body[:_HEAD_BYTES]:  # Sensor Logger, which may have been given this address
        return take_report(token, read_report("", body, arrival))
    # An empty report checks the link, spends its allowance, and shows the phone as heard from.
    outcome = receive_report(token, PositionMessage())
    if outcome is not DeliveryStatus.TAKEN:
        return refusal(outcome)
    device = Device.objects.filter(link__token=token).select_related("drill").first()
    if device is None:
        return refusal(DeliveryStatus.CLOSED)
    if len(body) > MOST_BYTES:
        return JsonResponse({"error": "This is more than 4 MB. Send fewer at a time."}, status=413)
    try:
        table = read_message(request.META.get("QUERY_STRING", ""), body, arrival)
        return JsonResponse({"recognised": len(receive_readings(device, table, arrival))})
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)


@run_view
def page(request: MemberRequest, run: Run) -> HttpResponse:
    form = ReadingsForm(run, *((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid():
        for file in request.FILES.getlist("logs"):
            _take(request, run, file, form.cleaned_data["reader"])
        return redirect("tracking:tags", run.pk)
    wearers = {wearer.logger: wearer for wearer in wearers_of(run)}
    addresses = addresses_of(run.wearers.all(), run.drill.organisation_id)
    heard = _tallied(run, "tag")
    tags = [tag for tag in sorted(addresses, key=natural_order) if addresses[tag] or tag in heard]
    context = {
        "run": run,
        "form": form,
        "tags": [(wearers[tag], addresses[tag], heard.get(tag)) for tag in tags],
        "readers": [(wearers.get(name), row) for name, row in _tallied(run, "reader").items()],
    }
    return render(request, "tracking/tags/page.html", context)


@run_view
def pins(request: MemberRequest, run: Run) -> HttpResponse:
    if "unpin" in request.POST:
        unpin_reader(run, request.POST.get("unpin", ""))
        return redirect("tracking:pins", run.pk)
    form = PinForm(request.POST or None)
    if saved(form, lambda: pin_reader(run, **form.cleaned_data)):
        return redirect("tracking:pins", run.pk)
    pinned = run.wearers.exclude(pin_lat=None)
    context = {
        "run": run,
        "form": form,
        "pins": pinned,
        "markers": [
            {"at": [x.pin_lat, x.pin_lon], "label": x.logger, "name": str(x)} for x in pinned
        ],
        "map_areas": map_areas(run),
    }
    return render(request, "tracking/tags/pins.html", context)


@require_POST
@run_view
def remove(request: MemberRequest, run: Run) -> HttpResponse:
    remove_readings(run, Q(reader=request.POST.get("reader", "")))
    return redirect("tracking:tags", run.pk)


def _tallied(run: Run, column: str) -> dict[str, dict[str, Any]]:
    zone = run.settings_record().zone
    return {
        row["name"]: row | {"last": f"{datetime.fromtimestamp(row['last'], zone):%H:%M:%S}"}
        for row in tally(run, column)
    }


def _take(request: MemberRequest, run: Run, file: "File[bytes]", reader: str) -> None:
    try:
        intake = add_readings_file(run, file, reader)
    except InputError as error:
        messages.error(request, str(error))
        return
    said = [_("%(name)s: readings kept: %(count)d.") % {"name": file.name, "count": intake.kept}]
    if intake.strangers:
        said.append(_("Of other devices, and not stored: %d.") % intake.strangers)
    if intake.outside:
        said.append(
            _("Outside the run's times, and held in case those are wrong: %d.") % intake.outside
        )
    if not (intake.kept or intake.outside):
        said.append(_("Check the tags' addresses, then add it again."))
    level = messages.SUCCESS if intake.kept else messages.WARNING
    messages.add_message(request, level, " ".join([*said, *intake.notes]))
