"""The pages that join several subjects: the start page, a day's and a run's."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from operator import itemgetter
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.accounts.domain.links import outdated_on_paper
from apps.common.text import fingerprint
from apps.common.web.forms import showing_refusal
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.drills.access import drill_view, planner_view
from apps.drills.domain.planning_points import planning_points
from apps.drills.forms.days import CopyForm
from apps.drills.forms.preparation import PointForm
from apps.drills.models import Drill, Session
from apps.drills.views.changes import plan_stamp
from apps.overview.domain.days import copy_day
from apps.overview.domain.run_steps import run_steps
from apps.overview.domain.steps import DayReadiness
from apps.reports.domain.status import open_actions
from apps.runs.access import run_view
from apps.runs.models import Run
from apps.tracking.loggers.domain.lending import open_run
from apps.tracking.loggers.domain.usage import run_uses_loggers

_YEAR_TO_THE_WEEKDAY = timedelta(weeks=52)


def home(request: MemberRequest) -> HttpResponse:
    if request.user.is_planner:
        planned = request.user.planned_days.all()
        return render(request, "overview/planner_home.html", {"drills": planned})
    organisation = request.user.organisation
    drills = list(
        organisation.drills.annotate(
            run_count=Count("runs", filter=Q(runs__deleted_at=None))
        ).order_by("-date", "-id")
    )
    runs = Run.objects.filter(drill__organisation=organisation, drill__is_quick=True)
    runs = runs.exclude(session=None).select_related("drill").defer("scenario")
    quick_runs = runs.order_by("-drill__date", "-id")
    context = {
        "drills": drills,
        "days": [drill for drill in drills if not drill.is_quick],
        "quick_runs": sorted(quick_runs, key=lambda run: run.phase == Run.Phase.ENDED),
        "has_demo": any(drill.is_simulated for drill in drills),
        "outdated": outdated_on_paper(request, organisation),
    }
    return render(request, "overview/home.html", context)


@drill_view
def drill_home(request: MemberRequest, drill: Drill) -> HttpResponse:
    if drill.is_quick:
        return redirect(drill)
    readiness, points = DayReadiness(drill, request.user.is_planner), planning_points(drill)
    runs = _runs_of(drill)
    outdated = outdated_on_paper(request, drill.organisation)
    outdated = outdated.filter(printed_from__startswith=drill.get_absolute_url())
    contents = [
        (plan_stamp(drill), readiness.steps, points),
        _as_listed(runs),
        [(x.pk, x.is_replaced) for x in outdated],
        [model_to_dict(x) for x in open_actions(drill.organisation, drill)],
    ]
    stop_if_seen(request, fingerprint(repr(contents)))
    context = {
        "drill": drill,
        "readiness": readiness,
        "playings": _playings(runs, readiness.sessions),
        "runs_first": not readiness.sessions or drill.date <= timezone.localdate(),
        "points": [PointForm(point) for point in points],
        "outdated": outdated,
    }
    return render(request, "overview/drill.html", context)


@drill_view
def runs_of_day(request: MemberRequest, drill: Drill) -> HttpResponse:
    runs = _runs_of(drill)
    playings = _playings(runs, drill.sessions.played())
    return _list_runs(request, drill, runs, "overview/runs.html", playings=playings)


@drill_view
def debriefs_of_day(request: MemberRequest, drill: Drill) -> HttpResponse:
    played = Q(debriefs__gt=0) | Q(phase=Run.Phase.ENDED)
    return _list_runs(request, drill, _runs_of(drill).filter(played), "overview/debriefs.html")


def _list_runs(
    request: MemberRequest, drill: Drill, runs: QuerySet[Run], template: str, **context: object
) -> HttpResponse:
    if drill.is_quick:
        return redirect(drill)
    stop_if_seen(request, fingerprint(repr([plan_stamp(drill), _as_listed(runs)])))
    return render(request, template, {"drill": drill, "runs": runs, **context})


def _runs_of(drill: Drill) -> QuerySet[Run]:
    return drill.runs.annotate(debriefs=Count("debrief")).order_by("call", "id")


def _as_listed(runs: Iterable[Any]) -> list[object]:
    return [(x.pk, x.name, x.place, x.call, x.end, x.time_zone, x.phase, x.debriefs) for x in runs]


def _playings(
    runs: QuerySet[Run], sessions: Iterable[Session]
) -> list[tuple[datetime, Run | None, Session | None]]:
    """The runs, and the sessions that are still to have one, in the day's order."""
    opened = {run.session_id for run in runs}
    waiting = [
        (each.starts_at, None, each)
        for each in sessions
        if each.kind in Session.PLAYED_KINDS and each.scenario and each.pk not in opened
    ]
    return sorted([*((run.call, run, None) for run in runs), *waiting], key=itemgetter(0))


@planner_view
def copy(request: MemberRequest, drill: Drill) -> HttpResponse:
    day = drill.date + _YEAR_TO_THE_WEEKDAY
    while day < timezone.localdate():
        day += _YEAR_TO_THE_WEEKDAY
    name = drill.name.replace(str(drill.date.year), str(day.year))
    form = CopyForm(request.POST or None, initial={"name": name, "day": day})
    if form.is_valid():
        with showing_refusal(form):
            return redirect(copy_day(drill, **form.cleaned_data))
    return render(request, "overview/copy.html", {"drill": drill, "form": form})


@require_POST
@drill_view
def open_session_run(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    with reporting_refusal(request):
        run = open_run(get_object_or_404(drill.sessions.played(), pk=session_id))
        return redirect("control:room", run.pk) if "control" in request.POST else redirect(run)
    return redirect(drill)


@run_view
def run_home(request: MemberRequest, run: Run) -> HttpResponse:
    if run.is_quick:
        return redirect(run.drill)
    steps = run_steps(run)
    next_step = next((step for step in steps if not step.is_done), steps[-1])
    context = {"run": run, "steps": steps, "next": next_step, "uses_loggers": run_uses_loggers(run)}
    return render(request, "overview/run.html", context)
