"""Incidents, resources and injects. Patients share the saving and removing."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.edits import AS_OPENED, ConflictError, Guard, attach_guard
from apps.scenarios.access import edits_scenario
from apps.scenarios.domain import library
from apps.scenarios.forms.parts import PartForm
from apps.scenarios.forms.patient import PatientForm
from apps.scenarios.models import Scenario
from apps.scenarios.scripts.schema import PATIENTS, PartKind


@edits_scenario
def edit_part(
    request: MemberRequest, scenario: Scenario, kind: PartKind, number: int | None = None
) -> HttpResponse:
    current = values_to_edit(request, scenario, kind, number)
    form = PartForm(kind, request.POST or None, initial=current)
    del form.fields["number"]
    guard_part(form, number, current)
    if saved := save_form(request, scenario, form, number):
        return saved
    shown = (current or {}).get("reference") or number or kind.next_number(scenario.script)
    heading = f"{kind.label} {shown}"
    context = {"scenario": scenario, "form": form, "heading": heading, "number": number}
    return render(request, "scenarios/part_form.html", {**context, "kind": kind})


@require_POST
@edits_scenario
def remove_part(
    request: MemberRequest, scenario: Scenario, kind: PartKind, number: int
) -> HttpResponse:
    if current := library.current_values(scenario.script, kind, number):
        form = (
            PatientForm(scenario.script, request.POST, initial=current)
            if kind is PATIENTS
            else PartForm(kind, request.POST, initial=current)
        )
        if conflict := form.guard_edit().conflict:
            raise conflict
    library.delete_part(scenario, kind, number)
    messages.success(
        request, _("Removed: %(kind)s %(number)d.") % {"kind": kind.label, "number": number}
    )
    return redirect(scenario)


def values_to_edit(
    request: MemberRequest, scenario: Scenario, kind: PartKind, number: int | None
) -> dict[str, object] | None:
    current = library.current_values(scenario.script, kind, number)
    # A form that is sent after its part was removed still holds what was typed.
    if number is not None and current is None and request.method != "POST":
        raise Http404
    return current


def guard_part(form: PartForm, number: int | None, current: dict[str, object] | None) -> None:
    if current:
        form.guard_edit()
    elif number is not None and form.data.get(AS_OPENED):
        attach_guard(form, Guard(conflict=ConflictError(None)))


def save_form(
    request: MemberRequest, scenario: Scenario, form: PartForm, number: int | None
) -> HttpResponse | None:
    """Where to go once it is saved. None if the form has to be shown again."""
    kind = form.kind
    if form.is_valid():
        with form.showing_refusal():
            part = library.save_part(scenario, kind, form.values(), replaces=number)
            if "another" in request.POST:
                words = {"kind": kind.label, "number": part.number}
                messages.success(request, _("Saved: %(kind)s %(number)d.") % words)
                return redirect(f"scenarios:{kind.name}-new", scenario_id=scenario.pk)
            return redirect(f"{scenario.get_absolute_url()}#{kind.name}-{part.number}")
    return None
