"""A day's schedule."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.messages import reporting_refusal
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import drill_view, locks_day, planner_view
from apps.drills.domain import schedule
from apps.drills.domain.attendance import training_hours
from apps.drills.domain.calendar import calendar_download
from apps.drills.forms.days import ScheduleShiftForm, SessionForm, TimetableForm
from apps.drills.models import Drill, Session
from apps.drills.views.changes import announce_moves, follows_plan


@planner_view
@follows_plan
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    sessions = list(drill.sessions.select_related("scenario"))
    if not sessions:
        timetable = TimetableForm(drill, request.POST or None)
        if saved(timetable, lambda: timetable.save(drill)):
            return redirect("drills:schedule", drill.pk)
        return render(request, "drills/no_schedule.html", {"drill": drill, "timetable": timetable})
    form = ScheduleShiftForm(drill, request.POST or None)
    if saved(
        form, lambda: announce_moves(request, schedule.restart_at(drill, **form.cleaned_data))
    ):
        return redirect("drills:schedule", drill.pk)
    overlaps = schedule.find_clashes(sessions)
    context = {
        "drill": drill,
        "lines": [
            (x, overlaps.get(x.pk, []), [other for other in sessions if x.is_beside(other)])
            for x in sessions
        ],
        "spoilers": schedule.find_spoilers(sessions),
        "hours": training_hours(sessions),
        "retiming": schedule.last_retiming(drill),
        "form": form,
    }
    return render(request, "drills/schedule.html", context)


@require_POST
@planner_view
def undo(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        announce_moves(request, schedule.undo_retiming(drill, request.POST.get("seen")))
    return redirect("drills:schedule", drill.pk)


@planner_view
@locks_day
def edit(request: MemberRequest, drill: Drill, session_id: int | None = None) -> HttpResponse:
    session = Session(drill=drill, minutes=15)
    if session_id is not None:
        session = get_object_or_404(drill.sessions, pk=session_id)
    form = SessionForm(request.POST or None, instance=session)
    if session.pk:
        guard(form)
    if form.is_valid():
        with showing_refusal(form):
            moves = schedule.save_session(session, move_later=form.cleaned_data["move_later"])
            announce_moves(request, moves)
            return redirect("drills:schedule", drill.pk)
    context = {"drill": drill, "form": form, "editing": session_id}
    return render(request, "drills/session.html", context)


@require_POST
@planner_view
@locks_day
def move(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    session = get_object_or_404(drill.sessions, pk=session_id)
    announce_moves(request, schedule.move_session(session, earlier="earlier" in request.POST))
    return redirect(reverse("drills:schedule", args=[drill.pk], fragment=f"session-{session_id}"))


@require_POST
@planner_view
def delete(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    session = get_object_or_404(drill.sessions, pk=session_id)
    return delete_and_redirect(
        request, schedule.delete_session, session, "drills:schedule", drill.pk
    )


@drill_view
def calendar(request: MemberRequest, drill: Drill) -> HttpResponse:
    return calendar_download(drill)
