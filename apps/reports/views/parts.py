"""Adding, editing and leaving out the parts of a report."""

import copy
from typing import Any

from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import reporting_refusal
from apps.drills.access import drill_view
from apps.drills.models import Drill
from apps.reports.access import get_status
from apps.reports.domain.editing import can_restore, leave_out, restore_draft, save_part
from apps.reports.forms import ReportPartForm
from apps.reports.models import DraftedPart, Part, Report


@drill_view
def add(request: MemberRequest, drill: Drill, form_class: type[ReportPartForm]) -> HttpResponse:
    report = get_status(drill).report
    part = form_class._meta.model(report=report)
    form = form_class(request.POST or None, part, request.user, _suggestions(request, report))
    if saved(form, lambda: save_part(part, form.cleaned_data)):
        return redirect(part)
    context = {"drill": drill, "form": form, "part": None, "back": report.get_absolute_url()}
    return render(request, "reports/part.html", context)


@drill_view
def edit(
    request: MemberRequest, drill: Drill, form_class: type[ReportPartForm], **ids: int
) -> HttpResponse:
    part = _get_part(drill, form_class, ids)
    back = "reports:actions" if "from_list" in request.GET else part
    # The form works on a copy, so that the page never shows refused values as saved.
    form = form_class(request.POST or None, copy.copy(part), request.user)
    return edit_part(request, "reports/part.html", part, form, back, {"drill": drill})


def edit_part(
    request: MemberRequest,
    template: str,
    part: DraftedPart,
    form: BaseForm,
    back: str | Part,
    context: dict[str, Any],
) -> HttpResponse:
    """The page that edits a part of a report or of a paper, beside its drafted wording."""
    if not guard(form).conflict and "restore" in request.POST:
        with reporting_refusal(request):
            restore_draft(part)
        return redirect(back)
    if saved(form, lambda: save_part(part, {x: form.cleaned_data[x] for x in form.changed_data})):
        return redirect(back)
    context = context | {
        "form": form,
        "part": part,
        "drafted": _drafted_otherwise(part, form),
        "can_restore": can_restore(part),
        "back": redirect(back).url,
    }
    return render(request, template, context)


@require_POST
@drill_view
def include(
    request: MemberRequest, drill: Drill, form_class: type[ReportPartForm], **ids: int
) -> HttpResponse:
    part = _get_part(drill, form_class, ids)
    leave_out(part, is_left_out="put_back" not in request.POST)
    if part.is_left_out and (objective := getattr(part, "objective", None)):
        return redirect(objective)
    return redirect(part)


def _get_part(drill: Drill, form_class: type[ReportPartForm], ids: dict[str, int]) -> Part:
    (pk,) = ids.values()
    part: Part = get_object_or_404(form_class._meta.model, report__drill=drill, pk=pk)
    return part


def _suggestions(request: MemberRequest, report: Report) -> dict[str, Any]:
    """From the link that was followed: the objective, the kind, or the area to correct."""
    initial: dict[str, Any] = {x: request.GET[x] for x in ("objective", "kind") if x in request.GET}
    initial |= {"responsible": report.drill.organisation.name, "start_on": timezone.localdate()}
    area = request.GET.get("area", "")[:18]
    if area.isdecimal() and (found := report.observations.filter(pk=int(area)).first()):
        initial |= {"issue": found.text, "capability": found.objective.capability}
        initial["hospitals"] = found.hospitals
    return initial


def _drafted_otherwise(part: DraftedPart, form: BaseForm) -> list[tuple[str, str]]:
    """The label and the drafted wording of each field that says something else."""
    rows = []
    for name, value in part.drafted.items():
        if name in form.fields and value != getattr(part, name):
            choices = dict(getattr(form.fields[name], "choices", ()))
            values = value if isinstance(value, list) else [value]
            rows.append((str(form[name].label), "; ".join(str(choices.get(x, x)) for x in values)))
    return rows
