"""Assigning roles, changing them, and fitting the cards to the actors."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required, or_404
from apps.common.errors import InputError
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.messages import posted_id, reporting_refusal
from apps.drills.access import drill_view, locks_day, planner_view
from apps.drills.domain import casting, schedule
from apps.drills.domain.actors import fit_cards, plan_fitting
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.days import save_drill
from apps.drills.domain.papers import Changes
from apps.drills.domain.role_sheets import RoleSheet, role_sheet, role_sheets
from apps.drills.forms.roles import CastingForm, ChangeRoleForm, FittingForm
from apps.drills.models import Drill
from apps.drills.roles import Casting, Experience, Role
from apps.drills.views.changes import announce_moves, changes_context, follows_plan, go_back
from apps.scenarios.content.actors import likeliest_mechanism, tells_of_an_adult
from apps.scenarios.printing.entries import Entry


@planner_view
@follows_plan
@locks_day
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = CastingForm(request.POST if "casting" in request.POST else None, drill)
    if request.method == "POST" and (not form.is_bound or form.is_valid()):
        with reporting_refusal(request), transaction.atomic():
            _assign(request, form)
        return redirect("drills:roles", drill.pk)
    cast = DayCast(drill)
    is_listed = any(x and x.role is Role.EVALUATOR for x in cast.listed_places.values())
    experienced = drill.participants.filter(person__experience=Experience.EXPERIENCED)
    context = {
        "drill": drill,
        "form": form,
        "sheets": role_sheets(cast),
        "has_people": bool(cast.participants),
        "has_evaluators": is_listed or drill.casting == Casting.THEMSELVES or experienced.exists(),
        "is_cast": any(cast.holdings.values()),
        **changes_context(request, Changes(cast)),
    }
    return render(request, "drills/roles.html", context)


@planner_view
@locks_day
def rules(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = CastingForm(request.POST or None, drill)
    if saved(form, lambda: save_drill(form.instance)):
        messages.success(request, _("Saved."))
        return redirect("drills:roles", drill.pk)
    return render(request, "drills/casting.html", {"drill": drill, "form": form})


@require_POST
@planner_view
def add_group(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    with reporting_refusal(request):
        group = schedule.add_group(get_object_or_404(drill.sessions, pk=session_id))
        message = _("“%(session)s” plays at the same time. Edit it to give it another scenario.")
        messages.success(request, message % {"session": group})
    return go_back(request, reverse("drills:roles", args=[drill.pk]))


def _assign(request: MemberRequest, form: CastingForm) -> None:
    drill = form.instance
    if "cover" in request.POST:
        announce_moves(request, casting.mend_roles(drill))
        return
    if "first" in request.POST and any(DayCast(drill).holdings.values()):
        raise InputError(_("Someone else has just assigned the roles. Here they are."))
    if form.is_bound:
        save_drill(drill)
    overdue = casting.assign_roles(drill)
    messages.success(request, _("The roles are assigned."))
    if overdue:
        message = _(
            "These are past their time, so they keep their roles: %(sessions)s. "
            "If one is still to be played, shift it on the schedule and assign again."
        )
        messages.info(request, message % {"sessions": ", ".join(map(str, overdue))})


@planner_view
@follows_plan
def of_session(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    sheet = _sheet(DayCast(drill), session_id)
    return render(request, "drills/session_roles.html", {"drill": drill, "sheet": sheet})


@planner_view
@locks_day
def change(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    cast = DayCast(drill)
    sheet = _sheet(cast, session_id)
    form = ChangeRoleForm(cast, sheet, request.POST or None, initial=request.GET.dict())
    if form.is_valid():
        with showing_refusal(form):
            participant = form.cleaned_data["participant"]
            if other := form.cleaned_data["other"]:
                moves = casting.swap_roles(sheet.session, participant, other)
            else:
                moves = casting.give_role(sheet.session, participant, form.cleaned_data["place"])
            announce_moves(request, moves)
            return redirect("drills:session-roles", drill.pk, session_id)
    context = {"drill": drill, "session": sheet.session, "form": form}
    return render(request, "drills/change_role.html", context)


@require_POST
@planner_view
@locks_day
def pin(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    session = get_object_or_404(drill.sessions, pk=session_id)
    button = "pin" if "pin" in request.POST else "unpin"
    participant = get_object_or_404(drill.participants, pk=posted_id(request, button))
    held = session.assignments.filter(participant=participant).first()
    if held and request.GET.get("place", held.place.key) != held.place.key:
        message = _("%(name)s has just been given another role, so nothing was changed.")
        messages.warning(request, message % {"name": participant})
    else:
        casting.pin_role(session, participant, is_pinned=button == "pin")
    page = reverse("drills:session-roles", args=[drill.pk, session_id])
    return redirect(f"{page}#person-{participant.pk}")


@coordinator_required
@drill_view
def fit(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    session = get_object_or_404(drill.sessions.played(), pk=session_id)
    if request.method == "POST" and (form := FittingForm(request.POST)).is_valid():
        with reporting_refusal(request):
            moves = fit_cards(session, **form.cleaned_data, seen=request.POST.get("seen", ""))
            messages.success(request, _("The cards fit your actors now. Print them afresh."))
            announce_moves(request, moves)
            return redirect("drills:roles", drill.pk)
    context: dict[str, object] = {"drill": drill, "session": session}
    try:
        fitting = plan_fitting(session)
        context["changes"] = [
            (Entry(before, fitting.script), Entry(after, fitting.script), tells_of_an_adult(after))
            for before, after in fitting.changes
        ]
    except InputError as error:
        context["refusal"] = error
    else:
        context["fitting"] = fitting
        context["form"] = FittingForm(initial={"mechanism": likeliest_mechanism(fitting.script)})
    return render(request, "drills/fit_cards.html", context)


def _sheet(cast: DayCast, session_id: int) -> RoleSheet:
    return role_sheet(cast, or_404(next((x for x in cast.sessions if x.pk == session_id), None)))
