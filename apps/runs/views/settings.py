"""A run's name, times and further incidents."""

import copy
from contextlib import nullcontext

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import get_drill
from apps.runs.access import run_view
from apps.runs.domain import changes
from apps.runs.domain.routing import situation_of
from apps.runs.domain.timeline import edit_run
from apps.runs.forms import IncidentForm, RunForm
from apps.runs.models import Incident, Run


def create(request: MemberRequest, drill_id: int) -> HttpResponse:
    drill = get_drill(request.user.organisation, drill_id)
    run = Run(drill=drill, place=drill.place, time_zone=drill.time_zone)
    form = RunForm(request.POST or None, instance=run)
    if saved(form, lambda: changes.add_run(run)):
        return redirect(run)
    return render(request, "runs/create.html", {"form": form, "drill": drill})


@run_view
def edit(request: MemberRequest, run: Run) -> HttpResponse:
    # The form is compared with the times as they are now, so that it cannot undo a Start.
    with changes.locked_clock(run) if request.method == "POST" else nullcontext():
        return _edit(request, run)


def _edit(request: MemberRequest, run: Run) -> HttpResponse:
    adds_incident = "add-incident" in request.POST
    # The form works on a copy, so that the page's heading never shows refused values.
    form = RunForm(None if adds_incident else request.POST or None, instance=copy.copy(run))
    guard(form)
    incident_form = IncidentForm(
        request.POST if adds_incident else None, instance=Incident(run=run)
    )
    if saved(form, lambda: edit_run(form.instance)) or saved(
        incident_form, lambda: changes.save_incident(incident_form.instance)
    ):
        messages.success(request, _("Saved."))
        return redirect("runs:edit", run.pk)
    context = {"run": run, "form": form, "incident_form": incident_form}
    return render(request, "runs/edit.html", context)


@require_POST
@run_view
def delete_incident(request: MemberRequest, run: Run, incident_id: int) -> HttpResponse:
    changes.delete_incident(get_object_or_404(run.incidents, pk=incident_id))
    return redirect("runs:edit", run.pk)


@require_POST
@coordinator_required
@run_view
def delete(request: MemberRequest, run: Run) -> HttpResponse:
    return delete_and_redirect(request, changes.discard_run, run, run.drill.get_absolute_url())


@run_view
def hospitals(request: MemberRequest, run: Run) -> HttpResponse:
    return redirect(situation_of(run))
