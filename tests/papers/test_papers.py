"""What each paper holds, and how it is fetched."""

from datetime import timedelta

import pytest

from apps.drills.domain.casting import give_role
from apps.drills.models import Drill
from apps.drills.roles import Place, Post, Role
from apps.letters.models import LetterText
from apps.objectives.domain.meetings import save_meeting
from apps.objectives.domain.objectives import save_objective
from apps.objectives.models import Objective, Target, Task
from apps.papers.terms import PaperName
from apps.runs.domain.timeline import import_events
from tests.conftest import with_token
from tests.days import field, holder
from tests.factories import DrillFactory
from tests.papers.reading import said
from tests.pdfs import page_texts
from tests.sketches import noted

AWKWARD = "<b>Łódź</b> & {{ Иван }}"


@pytest.mark.slow
def test_what_is_entered_once_is_in_every_paper_that_needs_it(drill, api, organisation):
    values = {"sponsor": "County EMA", "grant": "SHSP 2027", "emergency_phrase": "No duff"}
    Drill.objects.update(**values, radio_notes="Command: channel 7")
    LetterText.objects.create(drill=drill, parking="Behind the school")
    save_meeting(drill, "final", day=drill.date - timedelta(weeks=5), place="", is_held=True)
    objective = Objective(drill=drill, title="Clear the scene", capabilities=["Moving people"])
    target = Target(figure="last_red_gone", limit=45, source="Plan 4.2")
    save_objective(objective, [target], [Task(text="Name a loading point")])
    officer = holder(field(drill), "evaluator:command")
    give_role(field(drill), officer, Place(Role.STAFF, Post.SAFETY))
    organisation.hospitals.create(name="Mercy General", lat=50, lon=8, phone="555 0100")
    unit = organisation.agency_units.create(name="Medic 3", type="ambulance", level="ALS")
    drill.participants.filter(pk=officer.pk).update(unit=unit)
    script = field(drill, 2).scenario.script
    inject, commander = script.injects[0], str(holder(field(drill), "leader:command"))
    plan = ["County EMA", "SHSP 2027", "Clear the scene", "Moving people", "“No duff”"]
    plan += ["Behind the school", "channel 7", f"Safety officer: {officer}", "Final planning"]
    expected = {
        "explan": [*plan, "Welcome and introductions", "09:00"],
        "handbook": [*plan, script.title, script.dispatch, "within 45 minutes", "How to control"],
        "msel": [inject.message, inject.expected_action, script.dispatch, "1. Clear the scene"],
        "eeg": ["Clear the scene", "1.1 The last Immediate", "Plan 4.2", "a. Name a loading point"],
        "ics201": [script.dispatch, script.resources[0].name, commander],
        "ics205": ["channel 7\nCommand", "“No duff”"],
        "ics206": ["Mercy General", "555 0100", "Medic 3", "ALS"],
        "ics211": [commander, "Medic 3"],
        "ics214": ["7. Activity log"],
    }
    assert list(expected) == PaperName.values
    for name, facts in expected.items():
        text = said(api, drill, name)
        assert [each for each in facts if each not in text] == [], name


def test_an_empty_day_has_every_paper(organisation, api, web):
    drill = DrillFactory(organisation=organisation, name=AWKWARD)
    for paper in api.get(f"/api/v1/days/{drill.pk}/documents/").json():
        assert AWKWARD in said(api, drill, paper["name"])
        assert "<b>Łódź" not in web.get(f"/days/{drill.pk}/papers/{paper['name']}/").text
    assert not drill.wordings.exists()


@pytest.mark.slow
def test_a_pdf_is_made_by_a_job_and_never_outlasts_its_plan(organisation, api, work):
    drill = DrillFactory(organisation=organisation)
    url = f"/api/v1/days/{drill.pk}/documents/ics205/pdf/"
    waiting = api.get(url)
    assert (waiting.status_code, api.get(url).json()["id"]) == (202, waiting.json()["id"])
    work()
    [page] = page_texts(api.get(url).content)
    assert "Basic radio channel use" in page
    Drill.objects.update(radio_notes="Channel 9")
    assert api.get(url).status_code == 202


def test_the_activity_log_is_for_staff_once_it_is_filled(run, api):
    def is_for_players():
        return api.get(f"/api/v1/days/{run.drill_id}/documents/").json()[-1]["is_for_players"]

    assert is_for_players()
    import_events(run, [noted(60, "note", "", "Command post set up")])
    assert "Command post set up" in said(api, run.drill, "ics214")
    assert not is_for_players()


def test_who_gets_which(organisation, api, web, evaluator):
    drill = DrillFactory(organisation=organisation)
    root, theirs = f"/api/v1/days/{drill.pk}/documents", with_token(evaluator)
    assert theirs.get(f"{root}/eeg/docx/").status_code == 200
    assert theirs.get(f"{root}/ics211/docx/").status_code == 403
    assert api.get(f"{root}/nothing/docx/").status_code == 404
    Drill.objects.update(is_quick=True)
    assert api.get(f"{root}/explan/pdf/").status_code == 404
    assert api.get(f"/api/v1/days/{drill.pk}/wordings/").status_code == 404
    assert web.get(f"/days/{drill.pk}/papers/").status_code == 404


def test_the_plan_lists_no_meeting_that_passed_without_being_held(drill, api):
    held = {"day": drill.date - timedelta(days=30), "is_held": True}
    assert api.put(f"/api/v1/days/{drill.pk}/meetings/final/", held).status_code == 200
    text = said(api, drill, "explan")
    names = ("Initial planning meeting", "Final planning meeting", "After-action meeting")
    assert [name in text for name in names] == [False, True, True]
