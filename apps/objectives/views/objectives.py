"""A day's objectives, with how they stand."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id, reporting_refusal
from apps.deletions.domain.discarding import discard
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import locks_day
from apps.drills.models import Drill
from apps.objectives.access import exercise_planner_view, exercise_view
from apps.objectives.domain.judging import debrief_states, debriefs_in, judge_objectives
from apps.objectives.domain.objectives import move_objective
from apps.objectives.domain.suggestions import (
    library,
    not_yet_taken,
    on_offer,
    scenario_aims,
    take_suggestions,
)
from apps.objectives.forms import ObjectiveForm
from apps.objectives.models import Objective
from apps.objectives.views.polling import follows_exercise


@exercise_view
@follows_exercise
def listing(request: MemberRequest, drill: Drill) -> HttpResponse:
    states = debrief_states(drill)
    context = {
        "drill": drill,
        "judgements": judge_objectives(drill, debriefs_in(states)),
        "awaited": [
            run for run, each in states.items() if each.can_be_built and not each.is_current
        ],
        "aims": not_yet_taken(drill, scenario_aims(drill)),
        "library": not_yet_taken(drill, library()),
    }
    return render(request, "objectives/list.html", context)


@exercise_planner_view
@locks_day
def edit(request: MemberRequest, drill: Drill, day_objective_id: int | None = None) -> HttpResponse:
    objective = Objective(drill=drill)
    if day_objective_id is not None:
        objective = get_object_or_404(drill.objectives, pk=day_objective_id)
    form = ObjectiveForm(request.POST or None, objective)
    if not saved(form, form.store):
        context = {"drill": drill, "objective": objective, "form": form}
        return render(request, "objectives/objective.html", context)
    messages.success(request, _("Saved."))
    if "more" in request.POST:
        return redirect(f"{reverse('objectives:edit', args=[drill.pk, form.instance.pk])}#targets")
    return redirect(form.instance)


@require_POST
@exercise_planner_view
def take(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        return redirect(take_suggestions(drill, on_offer(drill), request.POST.getlist("origin"))[0])
    return redirect("objectives:list", drill.pk)


@require_POST
@exercise_planner_view
def move(request: MemberRequest, drill: Drill, day_objective_id: int) -> HttpResponse:
    objective = get_object_or_404(drill.objectives, pk=day_objective_id)
    if number := posted_id(request, "number"):
        move_objective(objective, number)
    return redirect(objective)


@require_POST
@exercise_planner_view
def delete(request: MemberRequest, drill: Drill, day_objective_id: int) -> HttpResponse:
    objective = get_object_or_404(drill.objectives, pk=day_objective_id)
    return delete_and_redirect(request, discard, objective, "objectives:list", drill.pk)
