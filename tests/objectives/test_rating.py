"""From measures and guides to the report."""

import pytest
from django.urls import reverse

from apps.deletions.domain.discarding import discard
from apps.objectives.domain.guides import GuideEntry, save_guide
from apps.objectives.models import Guide
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.layout.sections import lay_out
from apps.runs.models import Run
from tests.days import field, plan
from tests.objectives.steps import add_objective, judged
from tests.pages import as_sent, submit
from tests.reports.evidence import approved, debriefed, finding, status_of

IN_TIME, LATE = ("last_red_gone", 45), ("last_red_gone", 10)


def played(drill, name="Bus crash", **says):
    """Its one red patient left after 20 minutes."""
    return debriefed(drill, name, event="left", **says)


def fill_in(drill, run=None, **marks):
    """By `target`, `task` or `whole`, of the day's one objective."""
    objective = drill.objectives.get()
    lines = {"target": objective.targets.last(), "task": objective.tasks.last(), "whole": objective}
    entries = {lines[name].key: GuideEntry(mark) for name, mark in marks.items()}
    save_guide(Guide(drill=drill, run=run, role="Evaluator"), entries)


@pytest.mark.parametrize(
    ("targets", "marks", "rating"),
    [
        ([], {}, "N"),
        ([], {"task": "done"}, "P"),
        ([], {"whole": "U"}, "U"),
        ([IN_TIME], {}, "P"),
        ([LATE], {}, "M"),
        ([("reds_missed", 0)], {}, "N"),
        ([IN_TIME, "Calm"], {}, "N"),
        ([LATE, "Calm"], {}, "M"),
        ([IN_TIME, "Calm"], {"target": "P"}, "P"),
        ([IN_TIME, "Calm"], {"whole": "P"}, "P"),
        ([IN_TIME], {"task": "partly"}, "S"),
        ([IN_TIME], {"task": "not_done"}, "M"),
        ([LATE], {"target": "P"}, "P"),
        ([LATE], {"target": "U", "whole": "S"}, "S"),
    ],
)
def test_the_rating(drill, targets, marks, rating):
    played(drill)
    add_objective(drill, targets=targets, tasks=["Log them"])
    fill_in(drill, **marks)
    assert judged(drill)[0].rating == rating


def test_an_evaluator_overrules_only_the_run_that_they_watched(drill):
    first, second = played(drill), played(drill, "Fire")
    add_objective(drill, targets=[LATE])
    fill_in(drill, first, target="P", whole="P")
    assert judged(drill)[0].rating == "M"
    fill_in(drill, second, target="P")
    assert judged(drill)[0].rating == "P"
    fill_in(drill, second, target="S")
    assert judged(drill)[0].rating == "S"


def test_only_the_runs_that_test_an_objective_are_measured(organisation):
    drill = plan(organisation)
    for session in drill.sessions.played():
        Run.objects.filter(pk=played(drill, session.title[:10]).pk).update(session=session)
    add_objective(drill, targets=[IN_TIME])
    add_objective(drill, targets=[IN_TIME], scenario=field(drill, 2).scenario)
    runs = [[x.text.split("“")[1][:10] for x in each.targets[0].facts] for each in judged(drill)]
    assert runs == [["Scenario 1", "Scenario 2", "Scenario 3"], ["Scenario 2"]]


def test_the_report_rates_the_days_own_objectives_with_their_evidence(drill, evaluator):
    found = [finding("wait", "P1 waited."), finding("missed", "A red was missed.", "triage")]
    played(drill, findings=found)
    drill.sponsor, drill.grant = "The county", "HSGP 26-114"
    drill.save()
    add_objective(drill, targets=[IN_TIME], capabilities=["A" * 120, "B" * 120])
    add_objective(drill, "Inform the public", tasks=["Name a speaker"])

    report = draft_report(drill)
    content = approved(report, evaluator).content
    clear, inform = content["objectives"]
    assert (clear["title"], clear["rating"], inform["rating"]) == ("Clear the scene", "P", "N")
    assert "Met in “Bus crash”. Last to leave: P1, 20 min after the call." in clear["analysis"]
    assert "Task 2a: Name a speaker. Not observed." in inform["analysis"]
    assert [each["text"] for each in clear["improvements"]] == ["P1 waited."]
    assert content["passages"]["sponsor"] == "The county\nGrant: HSGP 26-114"
    assert [each["issue"] for each in content["actions"]] == ["P1 waited.", "A red was missed."]
    outside = next(x for x in lay_out(content).sections if x.title.startswith("Findings outside"))
    assert "A red was missed." in repr(outside)
    assert clear["capability"] == f"{'A' * 120}; {'B' * 120}"


def test_a_miss_that_an_evaluator_excused_is_told_and_not_praised(drill):
    played(drill)
    add_objective(drill, targets=[LATE])
    [fault] = status_of(draft_report(drill)).content["objectives"][0]["improvements"]
    assert (
        fault["text"]
        == "Target 1.1, “The last red patient has left within 10 minutes”, fell short."
    )

    fill_in(drill, target="P")
    [rated] = status_of(draft_report(drill)).content["objectives"]
    assert (rated["rating"], rated["strengths"], rated["improvements"]) == ("P", [], [])
    assert "Missed in “Bus crash”." in rated["analysis"]


def test_a_rating_written_in_the_report_outlasts_new_evidence(drill):
    played(drill)
    add_objective(drill, targets=[IN_TIME])
    rated = draft_report(drill).objectives.get()
    save_part(rated, {"rating": "S"})
    fill_in(drill, target="U")
    rated = draft_report(drill).objectives.get()
    assert (rated.rating, rated.drafted["rating"], rated.has_news) == ("S", "U", True)


def test_an_approved_report_stays_as_it_was_until_it_is_drafted_again(web, drill, evaluator):
    played(drill)
    report = draft_report(drill)
    before = approved(report, evaluator).content
    objective = add_objective(drill)
    assert status_of(report).is_approved

    draft_report(drill)
    assert [x["title"] for x in status_of(report).content["objectives"]] == ["Clear the scene"]
    assert "Findings outside the objectives" in web.get(report.get_absolute_url()).text
    assert report.versions.get().content == before

    discard(objective)
    assert status_of(draft_report(drill)).is_approved


def test_a_paper_guide_is_typed_in_corrected_and_deleted(api, web, day, drill):
    objective = add_objective(drill, targets=["Calm"], tasks=["Log them"])
    target, task = objective.targets.get().key, objective.tasks.get().key
    url = reverse("objectives:new-guide", args=[drill.pk])
    typed = {"role": "Loading", f"{target}-mark": "S", f"{target}-note": "Crowded."}
    refused = submit(web, url, typed | {f"{task}-time": "10:12"})
    assert "has a time, so mark it" in refused.text
    submit(web, url, as_sent(refused, "role") | {f"{task}-mark": "done"})

    [result] = api.get(f"{day}/objectives/results/").json()
    assert result["rating"] == "S"
    assert result["tasks"][0]["evidence"] == ["Loading: Done at 10:12."]
    assert result["targets"][0]["evidence"][0].endswith("(S). “Crowded.”")

    guide = drill.guides.get()
    opened = as_sent(web.get(guide.get_absolute_url()))
    answers = {"answers": [{"key": task, "mark": "partly"}]}
    assert api.patch(f"{day}/guides/{guide.pk}/", answers, format="json").status_code == 200
    submit(web, guide.get_absolute_url(), opened | {f"{target}-mark": ""})
    stored = api.get(f"{day}/guides/{guide.pk}/").json()["answers"]
    assert [(x["mark"], x["note"]) for x in stored] == [("", "Crowded."), ("partly", "")]

    wrong = {"role": "Any", "answers": [{"key": task, "mark": "P"}]}
    assert "done, partly, not_done" in api.post(f"{day}/guides/", wrong, format="json").text
    web.post(reverse("objectives:delete-guide", args=[drill.pk, guide.pk]))
    assert judged(drill)[0].rating == "N"


def test_notes_on_a_line_that_was_deleted_meanwhile_are_shown_once(web, drill):
    objective = add_objective(drill)
    discard(objective)
    typed = {"role": "Loading", f"{objective.key}-note": "Crowded."}
    refused = submit(web, reverse("objectives:new-guide", args=[drill.pk]), typed)
    assert "for which you had: Crowded." in refused.text


def test_a_target_that_one_run_did_not_measure_is_not_met_for_the_day(drill):
    first, unseen = played(drill), debriefed(drill, "Fire", event="found")
    played(drill, "No reds", patients=[])
    add_objective(drill, targets=[IN_TIME])
    [rated] = status_of(draft_report(drill)).content["objectives"]
    assert (rated["rating"], rated["strengths"]) == ("N", [])
    assert "Not rated, since it was not measured in every run." in rated["analysis"]

    fill_in(drill, first, target="P", whole="P")
    assert judged(drill)[0].rating == "N"
    fill_in(drill, unseen, target="P")
    assert judged(drill)[0].rating == "P"
