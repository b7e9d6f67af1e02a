from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from rest_framework.permissions import SAFE_METHODS

from apps.accounts.access import MemberRequest
from apps.common.text import fingerprint
from apps.common.web.forms import saved
from apps.common.web.polling import stop_if_seen
from apps.drills.models import Drill
from apps.objectives.access import exercise_view
from apps.objectives.msel.forms import MselForm, OutcomesForm
from apps.objectives.msel.reading import MselPart, list_msel, read_part


@exercise_view
def page(request: MemberRequest, drill: Drill) -> HttpResponse:
    parts = list_msel(drill)
    plan = _plan_stamp(drill, parts)
    stop_if_seen(request, fingerprint([plan, *(part.run and part.run.revision for part in parts)]))
    context = {"drill": drill, "parts": parts, "plan": plan}
    if request.htmx:
        opened = request.GET.get("plan", "")
        context |= {"plan": opened, "is_news": True, "is_outdated": opened != plan}
        return render(request, "objectives/msel/_news.html", context)
    if request.method not in SAFE_METHODS and not request.user.can_plan:
        raise PermissionDenied
    form = MselForm(drill, parts, request.POST or None)
    if saved(form, form.save):
        messages.success(request, _("Saved. Each controller's phone now has their injects."))
        return redirect("objectives:msel", drill.pk)
    return render(request, "objectives/msel/page.html", context | {"form": form})


@exercise_view
def outcomes(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    part = read_part(get_object_or_404(drill.sessions.played(), pk=session_id))
    form = OutcomesForm(part, request.POST or None)
    if saved(form, form.save):
        messages.success(request, _("Saved, on the run's timeline too."))
        return redirect("objectives:msel", drill.pk)
    context = {"drill": drill, "part": part, "form": form}
    return render(request, "objectives/msel/outcomes.html", context)


def _plan_stamp(drill: Drill, parts: list[MselPart]) -> str:
    """Of what the form shows, which a poll must not replace while someone is choosing."""
    lines = [(x.inject, x.controller, x.objective) for part in parts for x in part.lines]
    staff = [(part.session.pk, part.session.title, part.controllers) for part in parts]
    return fingerprint(repr([lines, staff, list(drill.objectives.all())]))
