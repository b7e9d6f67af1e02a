"""One scenario as a whole."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, choice_or_404, coordinator_required
from apps.accounts.domain.links import public_address
from apps.common.web.imports import import_page
from apps.deletions.messages import announce_deletion
from apps.jobs.access import file_or_wait
from apps.scenarios.access import edits_scenario, find_scenario, may_edit
from apps.scenarios.domain import library
from apps.scenarios.domain.import_export import (
    EXTENSIONS,
    export_download,
    importer_into,
    msel_download,
)
from apps.scenarios.domain.printing import order_paper
from apps.scenarios.forms.parts import PartForm
from apps.scenarios.models import Scenario
from apps.scenarios.printing.entries import entries_of
from apps.scenarios.printing.papers import Paper
from apps.scenarios.scripts import pathway_counts, tally
from apps.scenarios.scripts.schema import DETAILS, INJECTS, PATIENTS, PartKind
from apps.scenarios.scripts.values import values_of


def detail(request: MemberRequest, scenario_id: int) -> HttpResponse:
    scenario = find_scenario(request, scenario_id)
    script = scenario.script
    context = {
        "scenario": scenario,
        "script": script,
        "may_edit": may_edit(request, scenario),
        "lacks_names": any(not card.name for card in script.patients),
        "entries": entries_of(script),
        "injects": sorted(script.injects, key=lambda inject: inject.minute),
        "tally": tally(script),
        "counts": pathway_counts([script]),
        "papers": list(Paper),
    }
    return render(request, "scenarios/detail.html", context)


@edits_scenario
def edit_details(request: MemberRequest, scenario: Scenario) -> HttpResponse:
    form = PartForm(DETAILS, request.POST or None, initial=values_of(DETAILS, scenario.script))
    form.guard_edit()
    if form.is_valid():
        with form.showing_refusal():
            library.save_details(scenario, form.values())
            return redirect(scenario)
    context = {"scenario": scenario, "form": form, "heading": _("Story and rules")}
    return render(request, "scenarios/part_form.html", context)


@require_POST
@coordinator_required
def copy(request: MemberRequest, scenario_id: int) -> HttpResponse:
    copied = library.copy_scenario(find_scenario(request, scenario_id))
    messages.success(request, _("This is your copy. Change it as you like."))
    return redirect(copied)


@require_POST
@edits_scenario
def invent_names(request: MemberRequest, scenario: Scenario) -> HttpResponse:
    library.invent_identities(scenario)
    messages.success(request, _("Every card has a name now. Check that each fits its story."))
    return redirect(f"{scenario.get_absolute_url()}#patients")


@require_POST
@edits_scenario
def delete(request: MemberRequest, scenario: Scenario) -> HttpResponse:
    announce_deletion(request, library.discard_scenario(scenario))
    return redirect("scenarios:list")


@edits_scenario
def import_into(
    request: MemberRequest, scenario: Scenario, kind: PartKind | None = None
) -> HttpResponse:
    heading = {
        None: _("Import into “%(title)s”"),
        PATIENTS: _("Import patients into “%(title)s”"),
        INJECTS: _("Import injects into “%(title)s”"),
    }[kind]
    return import_page(
        request,
        importer_into(scenario, kind),
        heading=heading % {"title": scenario.title},
        intro=_(
            "Rows are added, or change the entry that has their number. No entry is removed, "
            "and a row that is there already is not added again."
        ),
        back=scenario.get_absolute_url() + (f"#{kind.name}" if kind else ""),
    )


def export_msel(request: MemberRequest, scenario_id: int) -> HttpResponse:
    extension = request.GET.get("format", "xlsx")
    return msel_download(find_scenario(request, scenario_id).script, extension)


def export(request: MemberRequest, scenario_id: int, extension: str) -> HttpResponse:
    script = find_scenario(request, scenario_id).script
    return export_download(script, choice_or_404(EXTENSIONS, extension))


def print_paper(request: MemberRequest, scenario_id: int, paper: str) -> HttpResponse:
    scenario = find_scenario(request, scenario_id)
    return file_or_wait(order_paper(scenario, choice_or_404(Paper, paper), public_address(request)))
