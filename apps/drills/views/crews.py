from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.text import fingerprint
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.paging import page_of
from apps.common.web.polling import polled
from apps.drills.access import locks_day, planner_view
from apps.drills.domain.crews import (
    add_crew,
    crews_of,
    fill_day,
    fill_sessions,
    fillings_of,
    seat_in_unit,
)
from apps.drills.forms.crews import AddCrewForm, ResourcesForm, SeatForm
from apps.drills.models import Deployment, Drill

_CHOICES_TO_A_PAGE = 5000
"""Each resource offers every unit."""


def _stamp(drill: Drill) -> str:
    tables = [
        drill.sessions.values_list("pk", "title", "starts_at", "scenario", "scenario__updated_at"),
        drill.participants.coming().values_list("person__name", "unit", "shift__name"),
        drill.organisation.agency_units.values_list(),
        Deployment.objects.filter(session__drill=drill).values_list(),
    ]
    return fingerprint(repr([list(rows) for rows in tables]))


@planner_view
@polled(_stamp)
@locks_day
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    """A poll only says that it is out of date, so that no choice is lost."""
    if request.htmx:
        return render(request, "drills/crews/outdated.html")
    crews = crews_of(drill)
    rows = [(x, each) for x in drill.sessions.in_the_field() for each in fillings_of(x, crews)]
    page = page_of(request, rows, _CHOICES_TO_A_PAGE // (len(crews) + 1) + 1)
    form = ResourcesForm(page, crews, request.POST if "resources" in request.POST else None)
    if saved(form, lambda: fill_sessions(form.chosen())):
        messages.success(request, _("Saved the units."))
        return redirect(request.get_full_path())
    # A planner sees nobody beyond the day's list.
    may_add = request.user.is_coordinator and bool(crews)
    adding = AddCrewForm(drill, crews, request.POST if may_add and "add" in request.POST else None)
    if adding.is_valid():
        with showing_refusal(adding):
            count = len(add_crew(drill, **adding.cleaned_data))
            messages.success(request, _("Added to the day's list: %(count)d.") % {"count": count})
            return redirect("drills:crews", drill.pk)
    seating = SeatForm(drill, crews, request.POST if "seat" in request.POST else None)
    if saved(seating, lambda: seat_in_unit(**seating.cleaned_data)):
        messages.success(request, _("Saved %(participant)s.") % seating.cleaned_data)
        return redirect("drills:crews", drill.pk)
    context = {
        "seating": seating,
        "drill": drill,
        "has_units": bool(crews),
        "crews": [crew for crew in crews.values() if crew.members],
        "form": form,
        "page": page,
        "adding": adding if may_add else None,
    }
    return render(request, "drills/crews/overview.html", context)


@require_POST
@planner_view
def fill(request: MemberRequest, drill: Drill) -> HttpResponse:
    if count := fill_day(drill):
        messages.success(request, _("Resources filled: %(count)d.") % {"count": count})
    else:
        messages.info(request, _("No free crew fits a resource that is still to be filled."))
    return redirect("drills:crews", drill.pk)
