import json
from dataclasses import replace
from datetime import date
from uuid import uuid4

import pytest

from apps.demo.domain.answers import add_rapid_drill
from apps.demo.domain.pemaaf import add_pemaaf_exercise
from apps.drills.domain.attendance import check_everyone_in
from apps.evaluations.domain.responses import send_form
from apps.reports.domain.drafting.draft import _scenario, draft_report, has_new_evidence
from apps.reports.domain.drafting.sources import Sources
from apps.reports.domain.editing import leave_out, restore_draft, save_part
from apps.reports.models import Observation
from apps.runs.domain.changes import add_events
from apps.runs.models import Run
from apps.scenarios.domain.library import scenarios_of
from apps.tracking.loggers.domain.wearers import replace_roster
from tests.days import plan
from tests.reports.evidence import (
    ASSIGNED,
    command,
    debriefed,
    fill_forms,
    finding,
    rebuild,
    status_of,
    tags,
)
from tests.sketches import noted, patient


def content(drill):
    return status_of(draft_report(drill)).content


def objective(drill, key):
    return next(each for each in content(drill)["objectives"] if each["key"] == key)


def areas(drill):
    return [each["text"] for each in objective(drill, "transport")["improvements"]]


def test_a_day_with_no_evidence_claims_nothing(drill):
    drafted = content(drill)
    assert [each["rating"] for each in drafted["objectives"]] == ["N"] * 5
    assert (drafted["actions"], drafted["runs"]) == ([], [])


def test_findings_go_under_their_objective_and_propose_an_action(drill, played):
    assert objective(drill, "transport")["improvements"] == [
        {"text": "P1 waited 20 minutes.", "evidence": "Bus crash. Seen at the tent."}
    ]
    assert objective(drill, "triage")["strengths"][0]["text"] == "Everyone was tagged quickly."
    (action,) = content(drill)["actions"]
    assert (action["issue"], action["due_on"]) == ("P1 waited 20 minutes.", None)


@pytest.mark.parametrize(
    ("topic", "says", "rating"),
    [
        ("triage", {"triage": tags(10)}, "P"),
        ("triage", {"triage": tags(7, over=3)}, "S"),
        ("triage", {"triage": tags(6, over=4)}, "M"),
        ("triage", {"triage": tags(19, under=1, critical=1)}, "M"),
        ("command", {"command": command((2, 100), (None, None))}, "P"),
        ("command", {"command": command((2, 100), (2, 200))}, "S"),
        ("command", {"command": command((2, 130), (2, 200))}, "M"),
        ("command", {"command": command((0, None), (1, None))}, "M"),
        ("command", {"command": command((None, None))}, "N"),
        ("command", {"findings": [finding(key, key, "command") for key in "abcd"]}, "S"),
        ("transport", {}, "P"),
        ("transport", {"findings": [finding(key, key) for key in "abc"]}, "S"),
        ("transport", {"findings": [finding(key, key) for key in "abcd"]}, "M"),
    ],
)
def test_the_suggested_rating(drill, topic, says, rating):
    debriefed(drill, **says)
    assert objective(drill, topic)["rating"] == rating


@pytest.mark.slow
def test_a_real_debrief_is_awaited_and_then_drafted_from(run, work):
    replace_roster(run, [patient("P1", logger="")])
    add_events(run, [noted(60, "triaged", "P1", "yellow"), noted(900, "left", "P1")])
    report = draft_report(run.drill)
    assert (Sources(run.drill).awaited, report.figures) == ([run], [])
    work()
    assert has_new_evidence(report, Sources(run.drill))
    analysis = objective(run.drill, "transport")["analysis"]
    assert "Time to leaving the scene, as medians: Red 15 min (1 of 1)." in analysis


def test_a_run_in_progress_is_not_drafted_from(drill, played):
    drill.runs.update(phase=Run.Phase.RUNNING)
    assert (content(drill)["runs"], Sources(drill).awaited) == ([], [played])


@pytest.mark.slow
def test_stations_hospital_alerts_and_agencies_are_drafted_from_without_names(organisation):
    drill = plan(organisation, people=12, day=date(2026, 5, 16))
    check_everyone_in(drill)
    add_rapid_drill(drill, finished=True)
    add_pemaaf_exercise(organisation, drill.date)
    organisation.pemaaf_exercises.update(started_at=None)
    assert "alert" not in [each["key"] for each in content(drill)["objectives"]]
    organisation.pemaaf_exercises.update(session=drill.sessions.first())
    drafted = content(drill)
    assert "5 rescue breaths" in str(objective(drill, "triage")["improvements"])
    assert "1 of 12 hospitals did not answer the alert." in str(objective(drill, "alert"))
    assert "of 11 hospitals chose another level" in str(objective(drill, "alert"))
    assert {"Valley EMS: 2 people", "Highport Royal"} < set(
        drafted["passages"]["organisations"].splitlines()
    )
    assert drafted["is_simulated"]
    assert status_of(drill.report).mentions == []


def test_forms_give_only_what_three_people_said(drill):
    form = {"overall": ["8"], "disasters": ["Rockfall"]}
    fill_forms(drill, form, form)
    assert content(drill)["passages"]["participants"] == ""
    fill_forms(
        drill,
        {"overall": ["5"], "realism": ["1"], "disasters": ["Rockfall", "Flood"], "other": ["Hi"]},
    )
    send_form(drill, uuid4(), {"overall": ["1"]})
    assert content(drill)["passages"]["participants"].splitlines() == [
        "From 3 anonymous forms.",
        "How was the day as a whole? Mean 7.0 out of 10, from 3 answers.",
        "Suggested for the next drill: Rockfall (3).",
    ]


def test_drafting_again_with_the_same_evidence_changes_nothing(drill, report):
    before = json.dumps(status_of(report).content)
    assert not has_new_evidence(report, Sources(drill))
    assert json.dumps(content(drill)) == before


def test_what_nobody_wrote_follows_the_evidence(drill, played, area):
    rebuild(played, findings=[finding("new", "P2 left early."), finding("wait", "P1 waited 30.")])
    assert areas(drill) == ["P2 left early.", "P1 waited 30."]
    rebuild(played, findings=[])
    assert (areas(drill), content(drill)["actions"]) == ([], [])


def test_what_was_written_outlasts_changed_and_vanished_evidence(drill, played, area):
    save_part(area, {"text": "Nobody owned the red tent.", "evidence": area.evidence})
    rebuild(played, findings=[finding("wait", "P1 waited 30.") | {"evidence": "By logger."}])
    assert objective(drill, "transport")["improvements"] == [
        {"text": "Nobody owned the red tent.", "evidence": "Bus crash. By logger."}
    ]
    area.refresh_from_db()
    assert (area.has_news, area.drafted["text"]) == (True, "P1 waited 30.")
    played.delete()
    assert areas(drill) == ["Nobody owned the red tent."]


def test_a_rating_stays_even_after_the_draft_once_agreed_with_it(drill):
    run = debriefed(drill, triage=tags(10))
    save_part(draft_report(drill).objectives.get(key="triage"), {"rating": "M"})
    for triage in (tags(1, over=9), tags(9, over=1)):
        rebuild(run, triage=triage)
        assert objective(drill, "triage")["rating"] == "M"
    assert "9 of 10" in objective(drill, "triage")["analysis"]


def test_what_was_added_left_out_or_taken_on_stays_so(drill, played, report, area):
    save_part(Observation(report=report), {"objective": area.objective, "text": "Radios failed."})
    leave_out(area)
    save_part(report.actions.get(), ASSIGNED)
    rebuild(played, findings=[finding("new", "P2 left early."), finding("wait", "P1 waited 30.")])
    assert areas(drill) == ["P2 left early.", "Radios failed."]
    assert content(drill)["actions"][0]["issue"] == "P1 waited 20 minutes."


def test_an_objective_stays_for_what_was_written_under_it(drill):
    run = debriefed(drill, findings=[finding("vest", "No vests.", "other")])
    save_part(draft_report(drill).observations.get(), {"text": "Nobody wore a vest."})
    rebuild(run, findings=[])
    assert objective(drill, "other")["improvements"][0]["text"] == "Nobody wore a vest."


def test_a_part_can_go_back_to_following_the_evidence(drill, played, area):
    save_part(area, {"text": "Mine."})
    restore_draft(area)
    rebuild(played, findings=[finding("wait", "P1 waited 30.")])
    assert areas(drill) == ["P1 waited 30."]


def test_a_rewording_whose_figures_have_changed_is_not_carried_in(drill):
    reworded = finding("wait", "P1 waited for ages.") | {"drafted": "P1 waited 11 min."}
    run = debriefed(drill, findings=[reworded])
    assert areas(drill) == ["P1 waited for ages."]
    rebuild(run, findings=[reworded | {"is_outdated": True}])
    assert areas(drill) == ["P1 waited 11 min."]


def test_what_was_written_stays_with_a_finding_whose_key_gains_its_patients(drill, played, area):
    save_part(area, {"text": "Mine."})
    rebuild(played, findings=[finding("wait/1a", "P1 waited."), finding("wait/2b", "P2 waited.")])
    assert areas(drill) == ["Mine.", "P2 waited."]
    rebuild(played, findings=[finding("wait/2b", "P2 waited."), finding("wait/3c", "P3 waited.")])
    assert areas(drill) == ["P2 waited.", "P3 waited.", "Mine."]


@pytest.mark.parametrize(
    ("title", "says"),
    [("23 injured", "23 injured."), ("Route 230", "Route 230 (23 patients).")],
)
def test_a_scenario_gives_its_count_of_patients_once(organisation, title, says):
    script = scenarios_of(organisation).get(built_in="bus-crash").script
    assert _scenario(replace(script, title=title, story="", objectives="")) == says
