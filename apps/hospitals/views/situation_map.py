"""An incident's map, ranking and patients. Every action answers with them as they then are."""

from collections.abc import Sequence
from typing import Any

import shapely
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from apps.accounts.access import MemberRequest
from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.common.web.forms import problems_of, saved
from apps.common.web.polling import has_seen, keep_typed, no_change, with_fresh_values
from apps.hospitals.access import get_situation
from apps.hospitals.domain import situations
from apps.hospitals.domain.charts import MOST_CLOSED_LINES, draw_drive_times, marker
from apps.hospitals.domain.closures import add_closure, remove_closure
from apps.hospitals.domain.ranking import Destination, Ranking, plan_distribution, rank_situation
from apps.hospitals.forms.situations import ClickForm, CountsForm, NeedsForm, ScenarioForm
from apps.hospitals.models import Situation
from apps.scenarios.domain.library import scenarios_of

_LINE_TOLERANCE_DEGREES = 1e-5
_MOST_ROUTE_POINTS = 7000
"""Once the nearer hospitals' routes have this many, the others are left off the map."""


def page(request: MemberRequest, situation_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    form = ClickForm(initial={"on_motorway": situation.on_motorway})
    context = {"form": form, "is_update": False, **_context(situation)}
    return render(request, "hospitals/situation.html", context)


def answer(request: MemberRequest, situation_id: int) -> HttpResponse:
    """Polled, for what hospitals and colleagues change. It is silent while nothing has."""
    context = _context(get_situation(request, situation_id))
    return no_change() if has_seen(request, context["digest"]) else _respond(request, context)


@require_POST
def click(request: MemberRequest, situation_id: int) -> HttpResponse:
    situation, form = get_situation(request, situation_id), ClickForm(request.POST)

    def act() -> None:
        values = form.cleaned_data
        if values["action"] == "incident":
            situations.move_incident(
                situation, values["position"], on_motorway=values["on_motorway"]
            )
        else:
            slowdown = values["slowdown"] if values["action"] == "slow" else None
            add_closure(situation, form.geometry(), slowdown)

    saved(form, act)
    return _respond(request, _context(situation, problems_of(form)))


@require_POST
def reopen(request: MemberRequest, situation_id: int, closure_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    remove_closure(situation, closure_id)
    return _respond(request, _context(situation))


@require_POST
def include(request: MemberRequest, situation_id: int, hospital_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    hospital = get_object_or_404(situation.organisation.hospitals, pk=hospital_id)
    situations.change_availability(situation, hospital, is_included="included" in request.POST)
    return _respond(request, _context(situation))


def distribution(request: MemberRequest, situation_id: int) -> HttpResponse:
    situation = get_situation(request, situation_id)
    ranking = rank_situation(situation)
    plan = None if ranking.problem else plan_distribution(situation, ranking)
    context = {"situation": situation, "plan": plan, "digest": plan and situations.plan_stamp(plan)}
    return render(request, "hospitals/_distribution.html", context)


def waiting(request: MemberRequest, situation_id: int) -> HttpResponse:
    """The forms that say who is waiting. Each has a button of its own name."""
    situation = get_situation(request, situation_id)
    if request.method != "POST":
        return _forms(request, situation)
    data = request.POST
    if "scenario" in data:
        chosen = ScenarioForm(scenarios_of(situation.organisation), data)
        saved(
            chosen,
            lambda: situations.take_patients(situation, chosen.cleaned_data["scenario"].script),
        )
        return _changed(request, situation, problems_of(chosen))
    if "needs-count" in data:
        needs = NeedsForm(data)
        saved(needs, lambda: situations.add_patients(situation, needs.patients()))
        return _changed(request, situation, problems_of(needs))
    counts = CountsForm(situation, data)
    if saved(counts, lambda: situations.count_patients(situation, counts.counts())):
        return _changed(request, situation, ())
    keep_typed(counts)
    return _forms(request, situation, counts=counts)


@require_POST
def send(request: MemberRequest, situation_id: int) -> HttpResponse:
    """One line of the distribution, or all of it."""
    situation = get_situation(request, situation_id)
    seen, line = request.POST.get("seen", ""), request.POST.get("line", "")
    try:
        situations.send_patients(situation, seen=seen, line=line)
    except InputError as error:
        return _changed(request, situation, error.problems)
    return _changed(request, situation, ())


def _respond(request: MemberRequest, context: dict[str, Any]) -> HttpResponse:
    situation = context["situation"]
    on_motorway = ClickForm(initial={"on_motorway": situation.on_motorway})["on_motorway"]
    response = render(request, "hospitals/_answer.html", context | {"is_update": True})
    response = with_fresh_values(response, on_motorway, *CountsForm(situation))
    return trigger_client_event(response, "ranked")


def _context(situation: Situation, problems: Sequence[str] = ()) -> dict[str, Any]:
    ranking = rank_situation(situation)
    drawn, reachable = _drawn(ranking), ranking.reachable
    stored = [situation.name, situation.on_motorway, situation.patient_values]
    values = [drawn, *stored, *map(_polled_values, ranking.destinations)]
    return {
        "situation": situation,
        "ranking": ranking,
        "problems": problems,
        "chart": draw_drive_times(reachable) if reachable else None,
        "drawn": drawn,
        "digest": fingerprint(repr(values)),
        "units": situation.organisation.units,
    }


def _polled_values(destination: Destination) -> list[object]:
    capacity = destination.capacity
    rows = (capacity.hospital, capacity.availability)
    stored = [getattr(row, field.attname) for row in rows for field in row._meta.fields]
    return [*stored, capacity.used, destination.seconds, destination.flying_seconds]


def _drawn(ranking: Ranking) -> dict[str, Any]:
    """What deciding.js puts on the map."""
    hospitals, points = [], 0
    for number, each in enumerate(ranking.destinations, 1):
        options: dict[str, object] = {"kind": "idle"}
        if each.route and each.capacity.is_receiving:
            options = {"label": str(number)}
            if points < _MOST_ROUTE_POINTS:
                line = shapely.linestrings(each.route.line())
                line = line.simplify(_LINE_TOLERANCE_DEGREES, preserve_topology=False)
                options["route"] = shapely.get_coordinates(line).round(6).tolist()
                points += len(line.coords)
        hospitals.append(marker(each.hospital, id=each.hospital.pk, **options))
    closures = [
        {
            "name": closure.name,
            "geometry": closure.geometry,
            "is_slowed": closure.slowdown is not None,
            "lines": ranking.graph.lines(obstacle.segments[:MOST_CLOSED_LINES]),
        }
        for closure, obstacle in ranking.obstacles
        if ranking.graph
    ]
    return {
        "incident": ranking.position,
        "start": ranking.spot.position if ranking.spot else None,
        "hospitals": hospitals,
        "closures": closures,
    }


def _changed(request: MemberRequest, situation: Situation, problems: Sequence[str]) -> HttpResponse:
    return trigger_client_event(_forms(request, situation, problems), "patients-changed")


def _forms(
    request: MemberRequest,
    situation: Situation,
    problems: Sequence[str] = (),
    counts: CountsForm | None = None,
) -> HttpResponse:
    context = {
        "situation": situation,
        "problems": problems,
        "counts": counts or CountsForm(situation),
        "needs": NeedsForm(),
        "scenarios": ScenarioForm(scenarios_of(situation.organisation)),
    }
    return render(request, "hospitals/_patients.html", context)
