"""The patient editor, which shows the category as findings are entered."""

import secrets
from dataclasses import replace
from random import Random
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, or_404
from apps.common.categories import Category
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import AS_OPENED, Guard, attach_guard
from apps.scenarios.access import edits_scenario, find_scenario, may_edit
from apps.scenarios.content.bank import BankCase, cases, special_cases
from apps.scenarios.content.drawing import cases_for, pathways_of, play_under
from apps.scenarios.content.identities import with_identities
from apps.scenarios.content.translating import translated
from apps.scenarios.domain import library
from apps.scenarios.forms.patient import PatientForm
from apps.scenarios.models import Scenario
from apps.scenarios.printing.entries import Entry
from apps.scenarios.scripts import Script, pathway_counts, tally
from apps.scenarios.scripts.drafts import CardDraft, review_draft
from apps.scenarios.scripts.schema import PATIENTS
from apps.scenarios.scripts.values import values_of
from apps.scenarios.triage import Pathway
from apps.scenarios.views.parts import guard_part, save_form, values_to_edit


def show_patient(request: MemberRequest, scenario_id: int, number: int) -> HttpResponse:
    scenario = find_scenario(request, scenario_id)
    card = or_404(PATIENTS.find(scenario.script, number))
    context: dict[str, object] = {"scenario": scenario, "entry": Entry(card, scenario.script)}
    context["may_edit"] = may_edit(request, scenario)
    return render(request, "scenarios/patient.html", context)


@edits_scenario
def edit_patient(
    request: MemberRequest, scenario: Scenario, number: int | None = None
) -> HttpResponse:
    current = values_to_edit(request, scenario, PATIENTS, number)
    start = current or _from_the_bank(request, scenario.script)
    from_the_bank = bool(start and not current)
    form = PatientForm(scenario.script, request.POST or None, initial=start)
    if "fit" in request.POST:
        form = _with_offer(form, number)
        attach_guard(form, Guard(request.POST.get(AS_OPENED, "")))
    else:
        guard_part(form, number, current)
    if "fit" not in request.POST and (saved := save_form(request, scenario, form, number)):
        if from_the_bank:
            library.save_details(scenario, {"model_written": True})
        return saved
    context = {
        **_verdict(scenario, _review(form, number)),
        "form": form,
        "kind": PATIENTS,
        "number": number,
        "from_the_bank": from_the_bank,
        "treatments": _list_usual_treatments(),
    }
    return render(request, "scenarios/patient_form.html", context)


@require_POST
@edits_scenario
def review_patient(
    request: MemberRequest, scenario: Scenario, number: int | None = None
) -> HttpResponse:
    draft = _review(PatientForm(scenario.script, request.POST), number)
    return render(request, "scenarios/_verdict_update.html", _verdict(scenario, draft))


def case_list(request: MemberRequest, scenario_id: int | None = None) -> HttpResponse:
    """The bank. Opened from a scenario, each case can be added to it."""
    scenario = find_scenario(request, scenario_id) if scenario_id is not None else None
    script = scenario.script if scenario else Script(title="")
    listed = cases() if script.uses_pathways else (*cases(), *special_cases())
    context = {
        "scenario": scenario,
        "script": script,
        "may_edit": scenario and may_edit(request, scenario),
        "cases": [
            (x.name, translated(x.on_side("left")), pathways_of(x), _category_of(x, script))
            for x in listed
        ],
    }
    return render(request, "scenarios/cases.html", context)


def _category_of(case: BankCase, script: Script) -> Category:
    pathway = pathways_of(case)[0]
    if script.uses_pathways:
        return pathway.category
    return play_under(case, pathway, script.rules, Random(case.name)).assess(script.rules).category


@organisation_language()
def _list_usual_treatments() -> list[str]:
    return sorted({translated(each).unless for case in cases() for each in case.worsens} - {""})


@organisation_language()
def _from_the_bank(request: MemberRequest, script: Script) -> dict[str, Any] | None:
    """A patient for the pathway in the query: the case that it names, or else any."""
    if request.GET.get("pathway") not in list(Pathway):
        return None
    pathway = Pathway(request.GET["pathway"])
    choices = cases_for(pathway, special=not script.uses_pathways)
    named = [case for case in choices if case.name == request.GET.get("case")]
    card = play_under(secrets.choice(named or choices), pathway, script.rules, Random())
    if script.uses_pathways and card.assess(script.rules).pathway is not pathway:
        card = replace(card, protocol=pathway.protocol)
    if named_cards := [each for each in script.patients if each.name]:
        card = replace(card, number=PATIENTS.next_number(script))
        card = with_identities([*named_cards, card], seed=secrets.token_hex())[-1]
    return {**values_of(PATIENTS, card), "number": None}


def _review(form: PatientForm, number: int | None) -> CardDraft:
    if not form.is_bound:
        values = {name: each for name, each in form.initial.items() if name not in form.BOOKKEEPING}
        return review_draft(form.script, values, replaces=number)
    form.is_valid()
    if problems := form.typing_problems():
        return CardDraft(form.script, problems=tuple(problems))
    written_for_age = form.cleaned_data["written_for_age"]
    return review_draft(
        form.script, form.values(), replaces=number, written_for_age=written_for_age
    )


def _with_offer(form: PatientForm, number: int | None) -> PatientForm:
    """The form filled in with the vital signs on offer. Nothing is saved yet."""
    offer = _review(form, number).offer
    if offer is None:
        return form
    values = {**values_of(PATIENTS, offer), "number": form.cleaned_data["number"]}
    return PatientForm(form.script, initial=values)


def _verdict(scenario: Scenario, draft: CardDraft) -> dict[str, Any]:
    return {
        "scenario": scenario,
        "draft": draft,
        "entry": draft.card and Entry(draft.card, draft.script),
        "offer": draft.offer and Entry(draft.offer, draft.script),
        "tally": tally(draft.script),
        "counts": pathway_counts([draft.script]),
    }
