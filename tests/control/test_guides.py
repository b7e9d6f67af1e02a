"""The evaluation guide on an evaluator's phone."""

from html import unescape

import pytest

from apps.control.domain.phone_users import actor_links
from apps.deletions.domain.discarding import discard
from apps.drills.domain.personal_links import personal_links
from apps.objectives.domain.suggestions import scenario_aims, take_suggestions
from apps.objectives.domain.team import put_in_team
from apps.objectives.msel.domain import note_delivery, note_response, plan_inject
from apps.objectives.msel.reading import read_part
from apps.overview.domain.person_export import person_data
from apps.overview.erasure.people import erase_person
from apps.reports.domain.drafting.draft import draft_report
from tests.control.conftest import Phone, with_a_cast
from tests.objectives.steps import add_objective, judged


@pytest.fixture
def objective(drill):
    return add_objective(drill, targets=["Calm"], tasks=["Log them"])


def answer(phone, line, mark, note="", **more):
    return phone.record("guide", value=note, subject=line.key, match=mark, **more)


def rating(drill):
    return judged(drill)[0].rating


def test_the_latest_answer_counts_and_undoing_uncovers_the_one_before(
    drill, objective, phone, time
):
    target = objective.targets.get()
    first = answer(phone, target, "P")
    time.passes(seconds=5)
    second = answer(phone, target, "M", "Crowded.")
    phone.call(first)
    assert (rating(drill), objective.answers.count()) == ("M", 2)
    assert phone.call().json()["state"]["answers"][target.key]["note"] == "Crowded."

    phone.record("withdrawn", corrects=second["uid"])
    assert rating(drill) == "P"
    assert phone.call().json()["state"]["changed"] == {second["uid"][:8]: "withdrawn"}
    phone.record("restored", corrects=second["uid"])
    assert rating(drill) == "M"

    colleague = Phone(phone.path)
    assert colleague.call().json()["state"]["answers"] == {}
    answer(colleague, target, "P")
    assert (rating(drill), drill.guides.count()) == ("M", 2)


def test_a_task_keeps_the_time_of_its_tap(drill, objective, phone, time):
    task, tapped = objective.tasks.get(), time.now
    time.passes(minutes=10)
    answer(phone, task, "done", at=tapped.timestamp() * 1000)
    answer(phone, task, "partly", "Two were missing.")
    [fact] = judged(drill)[0].tasks[0].facts
    assert f"Partly at {tapped.astimezone(drill.zone):%H:%M}. “Two were missing.”" in fact.text


def test_trials_and_a_run_that_was_started_over_do_not_count(
    drill, objective, phone, run, control, time
):
    answer(phone, objective, "U", at=time.now.timestamp() * 1000 - 60_000)
    assert rating(drill) == "N"
    answer(phone, objective, "S")
    time.passes(minutes=1)
    control(run, "end")
    assert rating(drill) == "S"
    control(run, "start-over")
    assert (rating(drill), drill.guides.count()) == ("N", 0)


def test_refusals_give_their_reason_and_an_open_page_learns_of_changes(objective, phone, run, time):
    actor = Phone(actor_links(run)[0][1].get_absolute_url())
    assert "cannot record this" in answer(actor, objective, "P")["refusal"]
    assert objective.title not in actor.client.get(actor.path).text
    assert "P, S, M, U" in answer(phone, objective, "done")["refusal"]

    before = phone.call().json()["state"]["edition"]
    discard(objective)
    assert "no longer have that line" in answer(phone, objective, "P")["refusal"]
    time.passes(minutes=1)
    assert phone.call().json()["state"]["edition"] != before


def test_expected_actions_count_once_a_controller_has_answered(drill, run, time):
    objective = add_objective(drill)
    part = read_part(run.session)
    line = next(each for each in part.lines if each.inject.expected_action)
    plan_inject(part, line, objective=objective.pk)
    time.passes(minutes=12)
    note_delivery(line, time.now)
    assert rating(drill) == "N"

    note_response(line, True, time.now)
    assert rating(drill) == "P"
    assert "it happened 12 min after the call" in judged(drill)[0].actions[0].facts[0].text
    note_response(line, False, remark="Nobody answered.")
    [rated] = draft_report(drill).objectives.all()
    assert rated.rating == "S"
    assert "it did not happen. “Nobody answered.”" in rated.observations.get().evidence


def test_a_phone_shows_no_other_scenarios_aims(drill, run, phone):
    aims = scenario_aims(drill)
    take_suggestions(drill, aims, [each.origin for each in aims])
    page = unescape(phone.client.get(phone.path).text)
    assert [each.title for each in aims if each.title in page] == run.script.objective_list
    assert len(aims) > len(run.script.objective_list)


@with_a_cast
def test_an_evaluators_own_guide_comes_first_on_any_phone_and_outlasts_their_name(drill, run):
    participant = run.session.assignments.filter(role="evaluator").first().participant
    person = participant.person
    add_objective(drill, "For anyone")
    own = add_objective(drill, "For them", evaluator=person)
    put_in_team(drill, person, "Lead evaluator")
    link = personal_links(drill, [participant])[0]
    path = f"{link.get_absolute_url()}{run.session_id}/live/"
    answer(Phone(path), own, "S", f"{person.name} was alone here.")

    page = Phone(path).client.get(path)
    assert page.text.index("For them") < page.text.index("For anyone")
    assert page.context["state"]["answers"][own.key]["mark"] == "S"

    assert person_data(person)["planning_teams"][0]["role"] == "Lead evaluator"
    erase_person(person)
    [said] = judged(drill)[1].overall
    assert said.text.endswith("“[name removed] was alone here.”")
    assert not drill.team.exists()


@with_a_cast
def test_a_secret_objective_is_kept_from_an_evaluator_who_plays_later(drill, run, phone):
    add_objective(drill, "Find the hidden child", is_confidential=True)
    add_objective(drill, "Talk clearly")
    participant = run.session.assignments.filter(role="evaluator").first().participant
    later = participant.assignments.filter(session__starts_at__gt=run.session.starts_at)
    later.update(role="responder", post="", card=None)
    link = personal_links(drill, [participant])[0]
    own = f"{link.get_absolute_url()}{run.session_id}/live/"

    def read(path):
        return Phone(path).client.get(path).text

    for page in (read(own), read(phone.path)):
        assert ("Talk clearly" in page, "hidden child" in page) == (True, False)
        assert "1 more objective" in page
    later.update(role="evaluator")
    assert "hidden child" in read(own)
