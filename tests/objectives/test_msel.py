"""Who has which inject, the controller's phone, and what is typed in from paper."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.control.domain import directing
from apps.debriefs.report.resources import describe_injects
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.personal_links import personal_links
from apps.objectives.domain.suggestions import scenario_aims, take_suggestions
from apps.objectives.msel.domain import note_delivery, plan_inject
from apps.objectives.msel.reading import list_msel
from apps.overview.domain.days import copy_day
from apps.runs.models import Run
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.domain.library import add_scenario, copy_scenario, delete_part, save_part
from apps.scenarios.scripts import schema
from apps.scenarios.scripts.script import Inject
from apps.tracking.loggers.domain.lending import open_run
from tests.admissions.test_door import opened
from tests.conftest import signed_in
from tests.control.conftest import Phone
from tests.factories import DrillFactory

INJECTS = (
    Inject(number=1, minute=2, message="Fuel leaks.", expected_action="Calls fire.", objective="2"),
    Inject(number=2, minute=5, message="Smoke!", controller="safety officer", objective="Triage"),
    Inject(number=3, minute=9, message="A reporter.", controller="Press desk", objective="Media"),
)


def staffed_day(organisation, injects=INJECTS):
    """One scenario, which began half an hour ago. Ana controls it, and Ben keeps it safe."""
    starts_at = timezone.now().replace(second=0, microsecond=0) - timedelta(minutes=30)
    drill = DrillFactory(organisation=organisation, date=starts_at.date())
    script = replace(built_in_scripts()["cyclists-and-car"], title="Mill Hill", injects=injects)
    session = drill.sessions.create(
        kind="scenario",
        title="Scenario 1",
        starts_at=starts_at,
        minutes=60,
        scenario=add_scenario(organisation, script),
    )
    people = [organisation.people.create(name=name) for name in ("Ana Ruiz", "Ben Kim")]
    for each, post in zip(add_participants(drill, people), ("controller", "safety"), strict=True):
        session.assignments.create(participant=each, role="staff", post=post)
    for position, title in enumerate(("Triage", "Scene safety")):
        drill.objectives.create(title=title, position=position)
    return drill


@pytest.fixture
def drill(organisation):
    return staffed_day(organisation)


def lines(drill):
    return list_msel(drill)[0].lines


def plan_of(drill):
    return [(str(x.controller or ""), str(x.objective or "")) for x in lines(drill)]


def phone_of(drill, name):
    (link,) = personal_links(drill, drill.participants.filter(person__name__startswith=name))
    return Phone(f"{link.get_absolute_url()}{drill.sessions.get().pk}/live/")


def cell(drill, number, name):
    session = drill.sessions.get()
    return f"{session.pk}-{session.scenario_id}-{number}-{name}"


def test_an_imported_list_keeps_its_columns_and_finds_its_controller(api, organisation):
    drill = staffed_day(organisation, injects=())
    text = (
        "Event #,Time,From,To,Method,Message,Objective,Responsible Controller,Controller Notes\n"
        "1,5 min,Dispatch,IC,Radio,Fuel leaks.,Obj. 2,Ben Kim,Wait for a pause.\n"
    )
    url = f"/api/v1/scenarios/{drill.sessions.get().scenario_id}/injects/import/"
    answer = api.post(url, {"file": SimpleUploadedFile("msel.csv", text.encode())}, "multipart")
    assert answer.status_code == 200, answer.json()
    (line,) = api.get(f"/api/v1/days/{drill.pk}/msel/").json()
    names = ("sender", "recipient", "method", "notes", "controller_name", "objective_name")
    assert [line[name] for name in names] == [
        *("Dispatch", "IC", "Radio", "Wait for a pause.", "Ben Kim", "Scene safety")
    ]
    assert line["controller"] == drill.participants.get(person__name="Ben Kim").pk


def test_the_scenarios_words_hold_until_a_planner_chooses(web, drill, evaluator):
    assert plan_of(drill) == [("Ana Ruiz", "Scene safety"), ("Ben Kim", "Triage"), ("", "")]
    assert (lines(drill)[2].controller_name, lines(drill)[2].objective_name) == (
        *("Press desk", "Media"),
    )
    url, ben = f"/days/{drill.pk}/msel/", drill.participants.last()
    mine, theirs = opened(web, url), opened(web, url)
    for form in (mine, theirs):
        form |= {name: value[0] for name, value in form.items() if isinstance(value, list)}
    theirs |= {cell(drill, 1, "objective"): ""}
    assert signed_in(evaluator).post(url, theirs).status_code == 403
    web.post(url, theirs)
    web.post(url, mine | {f"{drill.sessions.get().pk}-rest": ben.pk})
    assert plan_of(drill) == [("Ana Ruiz", ""), ("Ben Kim", "Triage"), ("Ben Kim", "")]


def test_a_copied_day_keeps_what_was_chosen(api, drill):
    ben, objective = drill.participants.last(), drill.objectives.first()
    url = f"/api/v1/days/{drill.pk}/msel/{drill.sessions.get().pk}/3/"
    assert api.patch(url, {"controller": ben.pk, "objective": objective.pk}).status_code == 200
    copy = copy_day(drill, name="Again", day=drill.date + timedelta(days=9), with_people=True)
    again = copy.participants.last()
    copy.sessions.get().assignments.create(participant=again, role="staff", post="safety")
    line = lines(copy)[2]
    assert (line.controller, line.objective) == (again, copy.objectives.first())
    assert api.patch(url, {"objective": line.objective.pk}).status_code == 400
    assert api.patch(url, {"controller": again.pk}).status_code == 400


def test_a_phone_has_its_own_injects_for_as_long_as_it_is_a_controllers(api, drill):
    ana, url = phone_of(drill, "Ana"), f"/api/v1/days/{drill.pk}/msel/{drill.sessions.get().pk}/1/"
    api.patch(url, {"controller": drill.participants.first().pk})
    assert [x["texts"]["message"] for x in ana.call().json()["state"]["injects"]] == ["Fuel leaks."]
    assert ana.record("triaged", "1", "red")["refusal"]
    drill.participants.first().assignments.update(role="responder", post="")
    assert "injects" not in ana.call().json()["state"]
    assert ana.record("fired", subject="inject 1")["refusal"]
    assert lines(drill)[0].controller is None


def test_what_a_controller_says_reaches_the_msel_and_the_debrief(drill):
    run, ana = open_run(drill.sessions.get()), phone_of(drill, "Ana")
    directing.start(run, run.call)

    def record(kind, minutes, **more):
        at = (run.call + timedelta(minutes=minutes)).timestamp() * 1000
        entry = ana.record(kind, subject="inject 1", match="inject:1", at=at, **more)
        assert entry["refusal"] is None
        return entry

    record("fired", 2)
    assert (lines(drill)[0].is_delivered, lines(drill)[0].has_happened) == (True, None)
    record("not_acted", 8)
    after_all = record("acted", 6, value="By radio.")
    line = lines(drill)[0]
    assert (line.has_happened, line.happened_s, line.remark) == (True, 360, "By radio.")
    (figures,) = describe_injects(run.record())
    assert (figures["fired_s"], figures["happened"], figures["happened_s"]) == (120, True, 360)
    assert set(run.events.exclude(kind="started").values_list("by", flat=True)) == {"Controller"}
    ana.record("withdrawn", corrects=after_all["uid"])
    assert lines(drill)[0].has_happened is False


def test_outcomes_are_typed_in_from_paper_and_taken_back(web, drill):
    session = drill.sessions.get()
    url = f"/days/{drill.pk}/msel/{session.pk}/"

    def send(**cells):
        typed = {cell(drill, int(key[-1]), key[:-1]): value for key, value in cells.items()}
        return web.post(url, opened(web, url) | typed)

    def clock(minutes):
        return f"{(session.starts_at + timedelta(minutes=minutes)).astimezone(drill.zone):%H:%M}"

    assert "No. 2: Say when" in send(delivered1=clock(2), happened2="yes").text
    assert "before the emergency call" in send(at1=clock(-5)).text
    assert not lines(drill)[0].is_delivered
    send(delivered1=clock(2), at1=clock(4), happened2="no", remark2="Nobody heard it.")
    assert [(x.is_delivered, x.has_happened, x.happened_s) for x in lines(drill)] == [
        *((True, True, 240), (False, False, None), (False, None, None))
    ]
    send(happened1="")
    assert (lines(drill)[0].has_happened, lines(drill)[1].remark) == (None, "Nobody heard it.")


def test_a_quick_drill_has_no_msel(web, api, drill):
    drill.is_quick = True
    drill.save()
    assert list_msel(drill) == []
    assert web.get(f"/days/{drill.pk}/msel/").status_code == 404
    assert api.get(f"/api/v1/days/{drill.pk}/msel/").status_code == 404


def test_the_control_room_says_whose_each_inject_is(web, drill):
    run = open_run(drill.sessions.get())
    page = web.get(reverse("control:room", args=[run.pk])).text
    assert all(f"Controller: {name}" in page for name in ("Ana Ruiz", "Ben Kim", "Press desk"))


def test_the_plan_follows_a_scenario_to_its_edited_copy(drill, organisation):
    session, part, triage = drill.sessions.get(), list_msel(drill)[0], drill.objectives.first()
    plan_inject(part, part.lines[2], controller=part.lines[0].controller.pk, objective=triage.pk)
    drill.objectives.update(scenario=session.scenario)
    reworded = (*INJECTS[:2], replace(INJECTS[2], message="Two reporters."))
    copy = replace(session.scenario.script, title="Our own", injects=reworded)
    drill.sessions.update(scenario=add_scenario(organisation, copy))
    assert plan_of(drill)[2] == ("Ana Ruiz", "Triage")

    part = list_msel(drill)[0]
    plan_inject(part, part.lines[2], objective=None)
    assert plan_of(drill)[2] == ("Ana Ruiz", "")

    other = add_scenario(organisation, built_in_scripts()["bus-crash"])
    later = drill.sessions.create(
        kind="scenario", starts_at=session.ends_at, minutes=30, scenario=other
    )
    tested = [drill.objectives.first().is_tested_in(Run(session=x)) for x in (session, later)]
    assert tested == [True, False]


@pytest.mark.parametrize("when", ["planned", "in a copy", "played"])
def test_a_new_inject_gets_nothing_of_the_one_whose_number_it_takes(drill, organisation, when):
    part, scenario = list_msel(drill)[0], drill.sessions.get().scenario
    ana, triage = part.lines[0].controller, drill.objectives.first()
    for line in part.lines[1:]:
        plan_inject(part, line, controller=ana.pk, objective=triage.pk)
    if when == "played":
        note_delivery(part.lines[0], part.lines[0].due_at)
    elif when == "in a copy":
        scenario = copy_scenario(scenario)
    save_part(scenario, schema.INJECTS, {"message": "Fumes!"}, replaces=2)
    delete_part(scenario, schema.INJECTS, 3)
    assert save_part(scenario, schema.INJECTS, {"minute": 20, "message": "Rain."}).number == 3
    drill.sessions.update(scenario=scenario)
    if when == "played":
        assert plan_of(drill)[1:] == [("Ana Ruiz", "Triage")] * 2
        drill = copy_day(drill, name="Again", day=drill.date + timedelta(9), with_people=True)
    assert [x.chosen for x in lines(drill)[1:]] == [["controller", "objective"], []]


def test_an_aim_that_was_reworded_keeps_its_injects(organisation):
    aim = built_in_scripts()["cyclists-and-car"].objective_list[0]
    drill = staffed_day(organisation, (replace(INJECTS[0], objective=aim),))
    aims = scenario_aims(drill)
    [taken] = take_suggestions(drill, aims, [aims[0].origin])
    drill.objectives.filter(pk=taken.pk).update(title="In our words")
    assert plan_of(drill) == [("Ana Ruiz", "In our words")]


def test_a_page_of_another_scenarios_injects_is_not_called_saved(web, drill, organisation):
    url = reverse("objectives:msel", args=[drill.pk])
    typed = {cell(drill, 3, "controller"): lines(drill)[0].controller.pk}
    drill.sessions.update(scenario=add_scenario(organisation, built_in_scripts()["bus-crash"]))
    assert "changed the injects" in web.post(url, typed, follow=True).text
