"""The control room. Its buttons call the API."""

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from apps.accounts.access import MemberRequest, or_404
from apps.control.domain import phone_states
from apps.control.domain.directing import control_room
from apps.control.domain.snapshot import PatientStatus, Snapshot
from apps.control.views.panels import RoomLayout, room_state
from apps.runs.access import run_view
from apps.runs.models import Event, Run
from apps.runs.records import EventKind
from apps.runs.records.matches import Catalogue
from apps.scenarios.printing.entries import Entry


@never_cache
@run_view
def room(request: MemberRequest, run: Run) -> HttpResponse:
    layout = RoomLayout.asked_for(request, run)
    context = {
        "run": run,
        "layout": layout,
        "state": room_state(run, layout),
        "by": control_room(),
    }
    return render(request, "control/room.html", context)


@never_cache
@run_view
def panels(request: MemberRequest, run: Run) -> HttpResponse:
    """Polled every second. It says no more than the time while `stamp` is still current."""
    snapshot = Snapshot(run)
    state = {}
    if (seen := request.GET.get("stamp", "")) != snapshot.stamp:
        known = set(request.GET.get("known", "").split())
        state = room_state(run, RoomLayout.asked_for(request, run), seen, known)
    return JsonResponse({**state, "now": snapshot.time.timestamp() * 1000})


@never_cache
@run_view
def patient_dialog(request: MemberRequest, run: Run, label: str) -> HttpResponse:
    """What the control room can record of one patient."""
    snapshot = Snapshot(run)
    patient = or_404(next((each for each in snapshot.patients if each.course.label == label), None))
    state, script = patient.course.state_at(patient.state_s), run.script
    context = {
        "patient": patient,
        "entry": Entry(state, script) if state and script else None,
        "layout": RoomLayout.asked_for(request, run),
        "categories": [each.category for each in snapshot.counts],
        "treatments": snapshot.vocabulary.choices(Catalogue.TREATMENTS),
        "areas": phone_states.areas_in(snapshot),
        "departure": _leg(run, patient, EventKind.LEFT),
        "arrival": _leg(run, patient, EventKind.ARRIVED),
    }
    return render(request, "control/patient.html", context)


def _leg(run: Run, patient: PatientStatus, kind: EventKind) -> Event | None:
    """The entry that a vehicle or a destination is added to, so that its time stays.

    After a move to a treatment area, the way to hospital is a new one.
    """
    leg = patient.course.last(kind)
    if leg is None or (leg.match and leg.match.type == "area"):
        return None
    return run.events.current().filter(kind=kind, patient=leg.patient).last()
