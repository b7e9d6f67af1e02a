"""A day's kind, sponsor and grant, its planning team and their meetings."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id
from apps.drills.access import locks_day
from apps.drills.models import Drill
from apps.objectives.access import exercise_planner_view, people_for_team
from apps.objectives.domain.team import put_in_team, remove_from_team
from apps.objectives.forms import ExerciseForm, TeamMemberForm
from apps.objectives.views.polling import follows_exercise


@exercise_planner_view
@locks_day
def details(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = ExerciseForm(request.POST or None, drill)
    if saved(form, form.store):
        messages.success(request, _("Saved."))
        return redirect("objectives:details", drill.pk)
    return render(request, "objectives/details.html", {"drill": drill, "form": form})


@exercise_planner_view
@follows_exercise
def team(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = TeamMemberForm(request.POST or None, people_for_team(request.user, drill))
    if saved(form, lambda: put_in_team(drill, **form.cleaned_data)):
        return redirect("objectives:team", drill.pk)
    context = {"drill": drill, "form": form, "team": drill.team.select_related("person__agency")}
    return render(request, "objectives/team.html", context)


@require_POST
@exercise_planner_view
def leave_team(request: MemberRequest, drill: Drill) -> HttpResponse:
    remove_from_team(drill, posted_id(request, "member"))
    return redirect("objectives:team", drill.pk)
