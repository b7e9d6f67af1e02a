from dataclasses import replace
from datetime import time, timedelta

import pytest
from django.core.files.base import ContentFile

from apps.common.errors import InputError
from apps.drills.domain.attendance import mark_attendance
from apps.drills.domain.schedule import restart_at, save_session
from apps.scenarios.domain.library import change_script, copy_scenario
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.loggers.domain import lending
from apps.tracking.loggers.domain.inventory import add_loggers, read_labels
from apps.tracking.loggers.domain.wearers import roster_of
from tests.conftest import signed_in, with_token
from tests.days import field, holder, plan
from tests.sketches import ride_gpx

pytestmark = pytest.mark.usefixtures("no_debrief")


def lent_day(organisation, labels):
    drill = plan(organisation, 40, cast=True)
    add_loggers(organisation, read_labels(labels))
    lending.assign_loggers(drill)
    return drill


@pytest.mark.parametrize(
    ("typed", "labels"),
    [
        ("008-011", ["008", "009", "010", "011"]),
        ("A1 – A3; b-7,\n12", ["A1", "A2", "A3", "b-7", "12"]),
        ("9 to 10, 2024-01", ["9", "10", "2024-01"]),
    ],
)
def test_numbers_and_ranges(typed, labels):
    assert read_labels(typed) == labels


def test_a_vast_range_is_refused_and_a_known_logger_is_not_added_twice(organisation):
    with pytest.raises(InputError, match="up to 2000"):
        read_labels("1-999999999")
    add_loggers(organisation, ["007"])
    assert [str(each) for each in add_loggers(organisation, ["7", "8", "08"])] == ["8"]


@pytest.mark.slow
def test_with_too_few_the_most_urgent_patients_come_first(organisation):
    run = field(lent_day(organisation, "1-4")).run
    roster = roster_of(run)
    assert sorted(entry.patient for entry in roster) == list("123456")
    assert sorted(entry.category for entry in roster if entry.logger) == ["red"] * 3 + ["yellow"]


@pytest.mark.slow
def test_the_roster_is_the_plan_and_people_keep_their_logger(organisation):
    drill = lent_day(organisation, "001-080")
    first, third = field(drill).run, field(drill, 3).run
    assert {entry.kind for entry in roster_of(first)} == {
        "patient",
        "vehicle",
        "leader",
        "responder",
    }
    assert sum(entry.incident == "Incident 2" for entry in roster_of(third)) == 4
    worn = [
        dict(run.wearers.exclude(participant=None).values_list("participant", "logger"))
        for run in (first, field(drill, 2).run)
    ]
    both = worn[0].keys() & worn[1].keys()
    assert len(both) > 5
    assert all(worn[0][each] == worn[1][each] for each in both)


@pytest.mark.slow
def test_the_run_follows_the_plan_until_it_has_evidence(organisation, work):
    drill = lent_day(organisation, "1-60")
    session = field(drill)
    session.scenario = copy_scenario(session.scenario)
    save_session(session)
    run, line = session.run, session.run.wearers.get(seat="leader:command")
    mark_attendance(line.participant, "absent")
    restart_at(drill, time(10))
    work()
    run.refresh_from_db()
    assert run.call == field(drill).starts_at
    after = run.wearers.get(seat="leader:command")
    assert (after.logger, after.participant) == (line.logger, holder(session, "leader:command"))
    add_logs(run, [Upload("1.gpx", ContentFile(ride_gpx(60)))])
    change_script(session.scenario, lambda script: replace(script, patients=script.patients[:2]))
    restart_at(drill, time(11))
    work()
    run.refresh_from_db()
    assert (len(run.script.patients), run.patients.count()) == (6, 6)
    assert run.call != field(drill).starts_at


@pytest.mark.slow
def test_lending_by_hand_swaps_and_refuses_a_double(organisation):
    run = field(lent_day(organisation, "001-006")).run
    before = {loan.seat.key: loan.logger for loan in lending.loans_of(run)}
    with pytest.raises(InputError, match="more than one"):
        lending.lend(run, {"leader:command": "1"})
    swap = {"patient:1": before["patient:2"], "patient:2": before["patient:1"]}
    lending.lend(run, swap | {"leader:command": "Borrowed"})
    lending.assign_loggers(run.drill)
    after = {loan.seat.key: loan.logger for loan in lending.loans_of(run)}
    assert after == before | swap | {"leader:command": "Borrowed"}


@pytest.mark.slow
def test_a_logger_that_is_out_is_never_forgotten(organisation, work):
    drill = lent_day(organisation, "1-60")
    run = field(drill).run
    lending.hand_out(run.wearers.all())
    out = lending.loggers_out(drill).count()
    assert out == run.wearers.count()
    mark_attendance(holder(field(drill), "responder"), "absent")
    work()
    assert lending.loggers_out(drill).count() == out
    lending.hand_out(field(drill, 2).run.wearers.all())
    labels = list(lending.loggers_out(drill).values_list("logger", flat=True))
    assert len(labels) == len(set(labels))
    for each in drill.runs.all():
        lending.take_back(each.wearers.all())
    assert not lending.loggers_out(drill).exists()


@pytest.mark.slow
def test_handing_out_and_following_an_unchanged_plan_cost_no_query_for_each_line(
    organisation, django_assert_max_num_queries
):
    run = field(lent_day(organisation, "1-60")).run
    lines = run.wearers.count()
    with django_assert_max_num_queries(lines - 1):
        lending.hand_out(run.wearers.all())
    with django_assert_max_num_queries(lines - 1):
        lending.follow_plan(run)
    assert lending.loggers_out(run.drill).count() == lines


def test_an_evaluator_can_neither_see_nor_change_loans(run, evaluator):
    web, api = signed_in(evaluator), with_token(evaluator)
    wearer = run.wearers.create(logger="7", kind="responder")
    loans = f"runs/{run.pk}/loans/"
    answers = [
        web.get(f"/{loans}"),
        web.post(f"/{loans}", {"out": "all"}),
        web.post(f"/{loans}change/"),
        api.get("/api/v1/loggers/"),
        api.get(f"/api/v1/{loans}"),
        *(api.post(f"/api/v1/{loans}{each}/") for each in ("lend", "hand-out", "take-back")),
    ]
    assert {each.status_code for each in answers} == {403}
    wearer.refresh_from_db()
    assert not wearer.is_out
    assert f"/{loans}" not in web.get(f"/runs/{run.pk}/roster/").text


@pytest.mark.slow
@pytest.mark.parametrize(("minutes", "is_planned"), [(-30, True), (0, False)])
def test_an_entry_tried_before_the_call_leaves_the_run_following_its_plan(
    organisation, minutes, is_planned
):
    run = field(lent_day(organisation, "001")).run
    run.events.create(
        kind="note", value="Testing", happened_at=run.call + timedelta(minutes=minutes)
    )
    assert lending.is_still_planned(run) is is_planned
