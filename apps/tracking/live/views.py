"""The day's devices, what the live map asks for, and the address that a device reports to."""

import time
from collections import defaultdict

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from apps.accounts.access import MemberRequest, link_required
from apps.accounts.domain.links import note_printed, public_address, reaches_phones, share
from apps.accounts.models import Link
from apps.common.documents.pdf import document_response, printable_response
from apps.common.web.paging import page_of
from apps.drills.access import planner_view
from apps.drills.models import Drill
from apps.runs.access import run_view
from apps.runs.models import Run
from apps.runs.views.areas import map_areas
from apps.tracking.domain.held_positions import HELD_FOR, count_held
from apps.tracking.live.app_setup import setup_sheets, setups_for
from apps.tracking.live.domain import devices
from apps.tracking.live.domain.clocks import clock_warning
from apps.tracking.live.domain.devices import DEVICE_LINK
from apps.tracking.live.domain.receiving import DeliveryStatus, receive_report, require_link_at_home
from apps.tracking.live.domain.whereabouts import whereabouts
from apps.tracking.live.messages import FIELDS, PositionMessage, read_report
from apps.tracking.models import Device, Wearer
from apps.tracking.tags.domain.receiving import receive_beacons
from apps.tracking.tags.domain.whereabouts import tag_whereabouts

MOST_BYTES = 4 * 2**20
_RETRY_AFTER_S = 5
_SHEETS_AT_ONCE = 100


@planner_view
def device_list(request: MemberRequest, drill: Drill) -> HttpResponse:
    if request.method == "POST":
        devices.ensure_devices(drill)
        return redirect("tracking:devices", drill.pk)
    found, wearers = devices.devices_of(drill), _wearers(drill)
    context = {
        "drill": drill,
        "rows": [(device, wearers[device.logger]) for device in found],
        "heard": sum(device.heard_at is not None for device in found),
        "clock_warning": clock_warning(drill.organisation_id),
        "has_loggers": bool(wearers),
        "reaches_phones": reaches_phones(public_address(request)),
    }
    if request.htmx:
        return render(request, "tracking/live/device_rows.html", context)
    context |= {"held": count_held(drill), "held_days": HELD_FOR.days}
    return render(request, "tracking/live/devices.html", context)


@planner_view
def device_page(request: MemberRequest, drill: Drill, device_id: int) -> HttpResponse:
    device = _device(drill, device_id)
    if "replace" in request.POST:
        devices.replace_link(device)
        messages.success(request, _("It has a new link. Set the phone up again."))
    elif "revoke" in request.POST:
        devices.revoke_link(device)
    if request.method == "POST":
        return redirect("tracking:device", drill.pk, device.pk)
    shared = share(request, device.open_link) if device.open_link else None
    context = {"drill": drill, "device": device, "shared": shared}
    template = "tracking/live/device_state.html" if request.htmx else "tracking/live/device.html"
    return render(request, template, context)


@planner_view
def sheets(request: MemberRequest, drill: Drill, device_id: int | None = None) -> HttpResponse:
    listed = devices.devices_of(drill) if device_id is None else [_device(drill, device_id)]
    wanted = [each for each in listed if each.open_link]
    address = public_address(request)
    page = page_of(request, wanted, _SHEETS_AT_ONCE) if "page" in request.GET else None
    document, links = setup_sheets(drill, page or wanted, address, page)
    if not document:
        return redirect("tracking:devices", drill.pk)
    note_printed(links, address, request.path + (f"?page={page.number}" if page else ""))
    if device_id is None:
        # Laying out hundreds of pages here would hold up the phones that are reporting.
        return printable_response(document)
    return document_response(document, title=links[0].label)


@never_cache
@run_view
def positions(request: MemberRequest, run: Run) -> HttpResponse:
    everyone = whereabouts(run, with_answers="answers" in request.GET)
    movers = [{**vars(each), "is_quiet": each.is_quiet, "is_low": each.is_low} for each in everyone]
    placed = {each.logger for each in everyone if each.lat is not None}
    tags = tag_whereabouts(run, with_answers="answers" in request.GET)
    movers += [vars(each) for each in tags if each.logger not in placed]
    areas = map_areas(run) if request.GET.get("revision") != str(run.revision) else None
    return JsonResponse(
        {"movers": movers, "areas": areas, "revision": run.revision, "is_live": run.is_live}
    )


@csrf_exempt
@login_not_required
def device_address(request: HttpRequest, token: str) -> HttpResponseBase:
    """The secret address is all that an app has: it sends no cookie and no CSRF token."""
    if request.method in {"GET", "HEAD"} and FIELDS.isdisjoint(request.GET):
        return _phone_page(request, token)
    body = read_body(request)
    if len(body) > MOST_BYTES:
        return _reply(413, "This is more than 4 MB. Send fewer points at a time.")
    return take_report(token, read_report(request.META.get("QUERY_STRING", ""), body, time.time()))


def take_report(token: str, report: PositionMessage) -> HttpResponse:
    delivered = receive_report(token, report)
    if delivered is not DeliveryStatus.TAKEN:
        return refusal(delivered)
    if report.beacons:
        receive_beacons(token, report.beacons, time.time())
    return _reply(200, report.receipt, "application/json")


@link_required(DEVICE_LINK)
def _phone_page(request: HttpRequest, link: Link) -> HttpResponse:
    require_link_at_home(link)
    device = get_object_or_404(Device.objects.select_related("drill"), link=link)
    context = {"device": device, "apps": setups_for([device], public_address(request))[device]}
    return render(request, "tracking/live/phone.html", context)


def refusal(delivered: DeliveryStatus) -> HttpResponse:
    if delivered is DeliveryStatus.CLOSED:
        return _reply(404, "This link no longer works. Ask the coordinator for a new one.")
    # Not 429: after any 4xx, OwnTracks on an iPhone throws the fix away.
    response = _reply(503, "This device is sending too fast. Send it again later.")
    response["Retry-After"] = _RETRY_AFTER_S
    return response


def read_body(request: HttpRequest) -> bytes:
    # Django takes a body of no stated length for an empty one, and its fixes would be lost.
    is_chunked = "chunked" in request.headers.get("Transfer-Encoding", "").lower()
    body: bytes = (request.META["wsgi.input"] if is_chunked else request).read(MOST_BYTES + 1)
    return body


def _device(drill: Drill, device_id: int) -> Device:
    return get_object_or_404(drill.devices.select_related("link"), pk=device_id)


def _wearers(drill: Drill) -> dict[str, str]:
    """Who has each logger in the course of the day."""
    names: defaultdict[str, dict[str, None]] = defaultdict(dict)
    wearers = Wearer.objects.filter(run__drill=drill).exclude(logger="")
    for wearer in wearers.select_related("patient", "participant__person"):
        role = f"{wearer.get_kind_display()} {wearer}" if wearer.patient else str(wearer)
        names[wearer.logger][str(wearer.participant or role)] = None
    return {logger: ", ".join(each) for logger, each in names.items()}


def _reply(status: int, text: str, content_type: str = "text/plain") -> HttpResponse:
    headers = {"Cache-Control": "no-store", "Content-Length": str(len(text.encode()))}
    return HttpResponse(text, status=status, content_type=content_type, headers=headers)
