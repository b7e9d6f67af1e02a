from datetime import date, time

import pytest
from django.urls import reverse

from apps.drills.domain.schedule import lay_out_schedule
from apps.drills.domain.timetable import Afternoon
from apps.objectives.domain.meetings import meetings_of
from apps.objectives.domain.team import put_in_team
from apps.overview.domain.days import copy_day
from apps.overview.retention.recently_deleted import bring_back
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.models import Action
from apps.scenarios.domain.library import scenarios_of
from tests.conftest import signed_in, with_token
from tests.factories import DrillFactory, UserFactory
from tests.objectives.steps import add_objective
from tests.pages import as_sent, submit
from tests.reports.evidence import ASSIGNED


def texts(lines):
    return [each.text for each in lines.all()]


def test_the_api_takes_a_title_alone_and_later_the_rest(api, day, drill):
    made = api.post(f"{day}/objectives/", {"title": "Clear the scene"})
    assert made.status_code == 201
    url = f"{day}/objectives/{made.json()['id']}/"
    targets = [{"figure": "last_red_gone", "limit": 45}, {"text": "Calm loading"}]
    body = {"capabilities": ["Transport"], "targets": targets, "tasks": [{"text": "Log them"}]}
    measured, _judged = api.patch(url, body, format="json").json()["targets"]
    assert measured["text"] == "The last red patient has left within 45 minutes."

    changed = api.patch(url, {"targets": [{"id": measured["id"], "limit": 30}]}, format="json")
    assert [(x["id"], x["text"]) for x in changed.json()["targets"]] == [
        (measured["id"], "The last red patient has left within 30 minutes.")
    ]
    assert api.get(f"{day}/objectives/").json()[0]["tasks"][0]["text"] == "Log them"
    bring_back(drill.organisation.deletions.get())
    assert texts(drill.objectives.get().targets)[1] == "Calm loading"

    assert api.delete(url).status_code == 204
    assert api.get(f"{day}/objectives/").json() == []
    assert bring_back(drill.organisation.deletions.get()).targets.count() == 2


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ({"title": "\u200b"}, "Say what"),
        ({"targets": [{"figure": "last_red_gone"}]}, "Give a limit"),
        ({"targets": [{"figure": "right_tags", "limit": 101}]}, "more than 100%"),
        ({"targets": [{}]}, "needs its wording"),
        ({"tasks": [{"id": 7, "text": "Of another"}]}, "no target or task 7"),
        ({"capabilities": list("abcdefg")}, "up to 6"),
    ],
)
def test_what_is_refused_names_its_cause_and_stores_nothing(api, day, drill, body, reason):
    answer = api.post(f"{day}/objectives/", {"title": "Triage"} | body, format="json")
    assert (answer.status_code, drill.objectives.count()) == (400, 0)
    assert reason in answer.text


def test_two_people_edit_one_objective_and_neither_loses_a_line(web, drill):
    objective = add_objective(drill, targets=["Calm"], tasks=["Log them"])
    url = reverse("objectives:edit", args=[drill.pk, objective.pk])
    opened = as_sent(web.get(url))
    assert submit(web, url, opened | {"new-task-0-text": "Theirs"}).status_code == 302

    mine = {"new-task-0-text": "Mine", f"{objective.targets.get().key}-remove": "on"}
    assert submit(web, url, opened | mine | {"title": "My title"}).status_code == 302
    assert (texts(objective.tasks), texts(objective.targets)) == (
        ["Log them", "Theirs", "Mine"],
        [],
    )

    refused = submit(web, url, opened | {"title": "A third title"})
    assert "My title" in refused.text
    assert drill.objectives.get().title == "My title"


def test_a_refused_new_objective_keeps_what_was_typed(web, drill):
    url = reverse("objectives:new", args=[drill.pk])
    typed = {"title": "Triage", "new-task-0-text": "Sweep", "new-target-0-figure": "right_tags"}
    refused = submit(web, url, typed)
    assert "Give a limit" in refused.text
    submit(web, url, as_sent(refused, "title") | {"new-target-0-limit": "80"})
    objective = drill.objectives.get()
    assert texts(objective.tasks) == ["Sweep"]
    assert texts(objective.targets) == ["At least 80% of the first tags are right."]


def test_objectives_start_from_aims_the_library_and_open_actions(api, web, day, drill):
    scenario = scenarios_of(drill.organisation).get(built_in="deck-collapse")
    lay_out_schedule(drill, time(9), Afternoon.ONE, [scenario])
    earlier = draft_report(DrillFactory(organisation=drill.organisation, date=date(2025, 5, 1)))
    action = {"text": "Check the radios", "issue": "Two were flat.", "capability": "Communications"}
    save_part(Action(report=earlier), ASSIGNED | action)

    aim = api.get(f"{day}/objectives/suggestions/").json()[0]
    assert aim["title"] == scenario.script.objective_list[0]
    [follow_up] = api.get(f"{day}/follow-ups/").json()
    page = reverse("objectives:list", args=[drill.pk])
    assert "Check the radios" in web.get(page).text
    for _twice in range(2):
        web.post(f"{page}take/", {"origin": [aim["origin"], "library:transport"]})
        web.post(f"{page}take-up/", {"origin": follow_up["origin"]})

    from_aim, from_library, from_action = drill.objectives.all()
    assert [x.is_confidential for x in (from_aim, from_library, from_action)] == [True, False, True]
    assert from_library.targets.get().figure == "last_red_gone"
    assert (from_action.title, from_action.capabilities) == ("Check the radios", ["Communications"])
    assert "Two were flat." in from_action.description
    assert api.get(f"{day}/follow-ups/").json() == []
    assert aim not in api.get(f"{day}/objectives/suggestions/").json()

    api.post(f"{day}/objectives/{from_action.pk}/move/", {"number": 1})
    assert list(drill.objectives.all()) == [from_action, from_aim, from_library]


def test_meetings_move_with_the_day_until_they_are_held(api, web, day, drill):
    url = reverse("objectives:details", args=[drill.pk])
    opened = as_sent(web.get(url))
    assert opened["final-day"] == ["2026-04-11"]
    changes = {"sponsor": "The county", "grant": "HSGP 26-114", "msel-day": ""}
    changes |= {"initial-is_held": "on", "final-day": "2026-05-06"}
    assert submit(web, url, opened | changes).status_code == 302

    moved = api.patch(f"{day}/", {"date": "2026-05-23"}).json()
    assert (moved["kind"], moved["sponsor"], moved["grant"]) == (
        "full_scale",
        "The county",
        "HSGP 26-114",
    )
    days = {each["kind"]: each["day"] for each in api.get(f"{day}/meetings/").json()}
    assert (days["initial"], days["msel"], days["final"]) == ("2025-11-15", None, "2026-05-13")
    assert days["after_action"] == "2026-06-20"
    assert "check the year" in api.put(f"{day}/meetings/final/", {"day": "0026-05-06"}).text


def test_a_copy_of_the_day_has_its_objectives_team_and_meetings(api, day, drill):
    person = drill.organisation.people.create(name="Ada Byrne")
    add_objective(drill, targets=[("reds_missed", 0)], tasks=["Sweep"], is_confidential=True)
    put_in_team(drill, person)
    api.post(f"{day}/team/", {"person": person.pk, "role": "Director"})
    api.put(f"{day}/meetings/final/", {"day": "2026-05-06", "is_held": True})

    copy = copy_day(drill, name="Autumn", day=date(2026, 10, 11))
    # The copy follows its organisation's protocol.
    for each, red in ((drill.objectives.get(), "red"), (copy.objectives.get(), "Immediate")):
        assert (texts(each.targets), texts(each.tasks)) == (
            [f"No {red} patient is missed."],
            ["Sweep"],
        )
        assert each.is_confidential
    assert [(each.person, each.role) for each in copy.team.all()] == [(person, "Director")]
    final = next(each for each in meetings_of(copy) if each.kind == "final")
    assert (final.day, final.is_held) == (date(2026, 10, 1), False)


def test_a_quick_drill_has_none_of_it(api, web, organisation):
    quick = DrillFactory(organisation=organisation, is_quick=True)
    for name in ("list", "new", "details", "team", "guides", "new-guide"):
        assert web.get(reverse(f"objectives:{name}", args=[quick.pk])).status_code == 404
    assert api.post(f"/api/v1/days/{quick.pk}/objectives/", {"title": "Any"}).status_code == 404


def test_a_planner_enters_objectives_and_sees_no_other_days_actions(day, drill):
    planner = UserFactory(organisation=drill.organisation, role="planner")
    planner.planned_days.add(drill)
    earlier = draft_report(DrillFactory(organisation=drill.organisation, date=date(2025, 5, 1)))
    save_part(Action(report=earlier), ASSIGNED | {"text": "Check the radios"})
    drill.organisation.people.create(name="Ada Byrne")
    web, page = signed_in(planner), reverse("objectives:list", args=[drill.pk])

    assert "Check the radios" not in web.get(page).text
    assert "Ada Byrne" not in web.get(reverse("objectives:team", args=[drill.pk])).text
    assert with_token(planner).get(f"{day}/follow-ups/").status_code == 403
    web.post(f"{page}take/", {"origin": "library:triage"})
    assert drill.objectives.get().topic == "triage"


def test_a_target_names_the_categories_as_its_days_protocol_does(web, api, organisation):
    drill = DrillFactory(organisation=organisation, protocol="TST")
    url = f"/api/v1/days/{drill.pk}/objectives/"
    [taken] = api.post(f"{url}take/", {"origins": ["library:transport"]}).json()
    [target] = taken["targets"]
    assert target["text"] == "The last P1 patient has left within 45 minutes."
    assert "Last P1 or P2 patient gone" in web.get(f"/days/{drill.pk}/objectives/new/").text

    organisation.drills.update(protocol="PRIOR")
    changed = api.patch(f"{url}{taken['id']}/", {"targets": [target | {"limit": 30}]}).json()
    assert changed["targets"][0]["text"] == "The last SK I patient has left within 30 minutes."
    again = copy_day(drill, name="Again", day=drill.date, with_people=False).objectives.get()
    assert again.targets.get().text == "The last Immediate patient has left within 30 minutes."
