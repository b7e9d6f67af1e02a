"""The library, and the ways into it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.text.active_language import organisation_language
from apps.common.web.forms import showing_refusal
from apps.common.web.imports import import_page
from apps.scenarios.content.ready_made import Idea, ideas
from apps.scenarios.content.translating import translated
from apps.scenarios.domain import library
from apps.scenarios.domain.import_export import importer_of_new
from apps.scenarios.forms.library import FileForm, ScenarioGeneratorForm
from apps.scenarios.forms.parts import PartForm
from apps.scenarios.models import Scenario
from apps.scenarios.scripts import pathway_counts, read_file, tally
from apps.scenarios.scripts.files import MOST_BYTES
from apps.scenarios.scripts.schema import DETAILS
from apps.scenarios.scripts.values import from_values
from apps.scenarios.triage import CHILD_AGE_LIMIT, scenario_protocol


def scenario_list(request: MemberRequest) -> HttpResponse:
    scenarios = list(library.scenarios_of(request.user.organisation))
    ticked = set(request.GET.getlist("together"))
    chosen = [scenario for scenario in scenarios if str(scenario.pk) in ticked]
    context = {"chosen": chosen, "counts": pathway_counts(each.script for each in chosen)}
    if request.htmx:
        return render(request, "scenarios/_together.html", context)
    newest_first = sorted(scenarios, key=lambda scenario: scenario.updated_at, reverse=True)
    context["own"] = [(each, tally(each.script)) for each in newest_first if not each.built_in]
    context["built_in"] = [(each, tally(each.script)) for each in scenarios if each.built_in]
    has_pathways = any(each.script.uses_pathways for each in scenarios)
    return render(request, "scenarios/list.html", {**context, "has_pathways": has_pathways})


def idea_list(request: MemberRequest) -> HttpResponse:
    listed = [(idea.title, translated(idea)) for idea in ideas()]
    return render(request, "scenarios/ideas.html", {"ideas": listed})


@coordinator_required
def new_scenario(request: MemberRequest) -> HttpResponse:
    protocol = scenario_protocol(request.user.organisation.protocol)
    initial: dict[str, object] = {"child_age_limit": CHILD_AGE_LIMIT, "protocol": protocol}
    if idea := _chosen_idea(request):
        initial |= idea.details
    form = PartForm(DETAILS, request.POST or None, initial=initial)
    del form.fields["model_written"]
    if form.is_valid():
        with form.showing_refusal():
            script = from_values(DETAILS, form.values())
            return redirect(library.add_scenario(request.user.organisation, script))
    return render(request, "scenarios/new.html", {"form": form})


@coordinator_required
def generate_scenario(request: MemberRequest) -> HttpResponse:
    idea = _chosen_idea(request)
    initial = {"mechanism": idea.mechanism, **idea.order} if idea else {}
    protocol = scenario_protocol(request.user.organisation.protocol)
    form = ScenarioGeneratorForm(request.POST or None, initial={**initial, "protocol": protocol})
    if form.is_valid():
        with showing_refusal(form):
            script = idea.applied_to(form.generate()) if idea else form.generate()
            return redirect(library.add_variant(request.user.organisation, script))
    return render(request, "scenarios/generate.html", {"form": form, "idea": idea})


@coordinator_required
def import_file(request: MemberRequest) -> HttpResponse:
    form = FileForm(request.POST, request.FILES) if request.method == "POST" else FileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        with showing_refusal(form, "file"):
            script = read_file(file.read(MOST_BYTES + 1), file.name)
            scenario = library.add_scenario(request.user.organisation, script)
            messages.success(request, _("Imported %(name)s.") % {"name": file.name})
            return redirect(scenario)
    return render(request, "scenarios/import.html", {"form": form})


@coordinator_required
def import_sheet(request: MemberRequest) -> HttpResponse:
    added: list[Scenario] = []
    response = import_page(
        request,
        importer_of_new(request.user.organisation, added),
        heading=_("Import a scenario from a spreadsheet"),
        intro=_("A plain list of patients or of injects, one to a row, is enough."),
        back=reverse("scenarios:list"),
    )
    return redirect(added[0]) if added else response


@organisation_language()
def _chosen_idea(request: MemberRequest) -> Idea | None:
    return next((translated(x) for x in ideas() if x.title == request.GET.get("idea")), None)
