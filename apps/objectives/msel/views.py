from dataclasses import replace

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from more_itertools import map_reduce
from rest_framework.permissions import SAFE_METHODS

from apps.accounts.access import MemberRequest
from apps.common.text import fingerprint
from apps.common.web.forms import saved
from apps.common.web.paging import page_of
from apps.common.web.polling import stop_if_seen
from apps.drills.models import Drill
from apps.objectives.access import exercise_view
from apps.objectives.msel.forms import MselForm, OutcomesForm
from apps.objectives.msel.reading import MselLine, MselPart, list_msel, read_part

_LINES_TO_A_PAGE = 80


@exercise_view
def page(request: MemberRequest, drill: Drill) -> HttpResponse:
    parts = list_msel(drill)
    plan = _plan_stamp(drill, parts)
    stop_if_seen(request, fingerprint([plan, *(part.run and part.run.revision for part in parts)]))
    lines, parts = _on_page(request, parts)
    context = {"drill": drill, "parts": parts, "plan": plan, "page": lines}
    if request.htmx:
        opened = request.GET.get("plan", "")
        context |= {"plan": opened, "is_news": True, "is_outdated": opened != plan}
        return render(request, "objectives/msel/_news.html", context)
    if request.method not in SAFE_METHODS and not request.user.can_plan:
        raise PermissionDenied
    form = MselForm(drill, parts, request.POST or None)
    if saved(form, form.save):
        messages.success(request, _("Saved. Each controller's phone now has their injects."))
        return redirect(request.get_full_path())
    return render(request, "objectives/msel/page.html", context | {"form": form})


@exercise_view
def outcomes(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    part = read_part(get_object_or_404(drill.sessions.played(), pk=session_id))
    lines = page_of(request, part.lines, _LINES_TO_A_PAGE)
    form = OutcomesForm(replace(part, lines=list(lines)), request.POST or None)
    if saved(form, form.save):
        messages.success(request, _("Saved, on the run's timeline too."))
        if lines.has_next():
            return redirect(f"{request.path}?page={lines.number + 1}")
        return redirect("objectives:msel", drill.pk)
    context = {"drill": drill, "part": part, "form": form, "page": lines}
    return render(request, "objectives/msel/outcomes.html", context)


def _on_page(
    request: MemberRequest, parts: list[MselPart]
) -> tuple[Page[MselLine], list[MselPart]]:
    lines = page_of(request, [line for part in parts for line in part.lines], _LINES_TO_A_PAGE)
    shown = map_reduce(lines, lambda line: line.session)
    return lines, [replace(x, lines=shown[x.session]) for x in parts if x.session in shown]


def _plan_stamp(drill: Drill, parts: list[MselPart]) -> str:
    """Of what the form shows, which a poll must not replace while someone is choosing."""
    lines = [(x.inject, x.controller, x.objective) for part in parts for x in part.lines]
    staff = [(part.session.pk, part.session.title, part.controllers) for part in parts]
    return fingerprint(repr([lines, staff, list(drill.objectives.all())]))
