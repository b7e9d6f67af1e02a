"""A day's crews, and the resources that they fill."""

from datetime import timedelta

from apps.demo.domain.plan import add_people
from apps.demo.domain.units import form_crews
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.crews import fill_resources, fill_sessions
from apps.drills.domain.days import copy_drill, discard_drill
from apps.drills.domain.directory import save_person
from apps.overview.retention.recently_deleted import bring_back
from tests.agencies.lines import unit_of
from tests.days import field
from tests.factories import DrillFactory


def filled(session):
    return {each.resource: each.unit.name for each in session.deployments.all()}


def test_resources_are_filled_by_type_and_choices_stay(drill, api):
    session, url = field(drill), f"/api/v1/days/{drill.pk}/units/"
    api.patch(f"{url}{session.pk}/", {"units": {"Ambulance 2": unit_of(drill, "Medic 3").pk}})
    answer = api.post(f"{url}fill/").json()
    assert filled(session) == {
        "Ambulance 1": "Medic 7",
        "Ambulance 2": "Medic 3",
        "Rescue engine": "Engine 12",
    }
    rows = {
        x["resource"]: x
        for each in answer
        if each["session"] == session.pk
        for x in each["resources"]
    }
    crew = drill.participants.filter(unit__name="Medic 3")
    assert rows["Ambulance 2"]["crew"] == [each.pk for each in crew]
    assert rows["Ambulance 1"]["shortfalls"] == ["The scenario expects a crew of 2."]
    assert (rows["Helicopter"]["unit"], rows["Helicopter"]["crew"]) == (None, [])


def test_no_unit_is_in_two_places(drill, api):
    session, medic = field(drill), unit_of(drill, "Medic 3")
    beside = drill.sessions.create(
        kind=session.kind,
        title="Beside",
        starts_at=session.starts_at,
        minutes=5,
        scenario=session.scenario,
    )
    fill_resources(session, {"Ambulance 1": medic})
    for each, name, says in (
        (session, "Ambulance 2", "cannot be in two places"),
        (beside, "Ambulance 1", "cannot be in two places"),
        (session, "Boat", "no resource “Boat”"),
    ):
        answer = api.patch(f"/api/v1/days/{drill.pk}/units/{each.pk}/", {"units": {name: medic.pk}})
        assert (answer.status_code, says in answer.text) == (400, True)
    fill_resources(session, {"Ambulance 1": unit_of(drill, "Medic 7"), "Ambulance 2": medic})
    assert filled(session) == {"Ambulance 1": "Medic 7", "Ambulance 2": "Medic 3"}
    fill_sessions({beside: {"Ambulance 1": medic}, session: {"Ambulance 2": None}})
    assert (filled(beside), filled(session)) == (
        {"Ambulance 1": "Medic 3"},
        {"Ambulance 1": "Medic 7"},
    )


def test_a_transfer_reaches_coming_days_only(drill, api):
    later = copy_drill(drill, name="Later", day=drill.date + timedelta(9), with_people=True)
    drill.sessions.update(has_begun=True)
    ana, bo = later.participants.all()[:2]
    seat = {"participant": bo.pk, "unit": unit_of(drill, "Engine 12").pk}
    assert api.post(f"/api/v1/days/{later.pk}/units/seat/", seat).status_code == 204
    for person in (ana.person, bo.person):
        person.unit = unit_of(drill, "Medic 7")
        save_person(person)
    assert [x.unit.name for x in drill.participants.all()[:2]] == ["Medic 3", "Medic 3"]
    assert [x.unit.name for x in later.participants.all()[:2]] == ["Medic 7", "Engine 12"]


def test_a_copy_with_its_people_keeps_their_resources(drill):
    fill_resources(field(drill), {"Ambulance 1": unit_of(drill, "Medic 3")})
    copies = [copy_drill(drill, name="Copy", day=drill.date, with_people=x) for x in (True, False)]
    assert [filled(field(each)) for each in copies] == [{"Ambulance 1": "Medic 3"}, {}]


def test_one_shift_of_a_unit_is_added_to_a_day(drill, web):
    day, shifts = DrillFactory(organisation=drill.organisation), drill.organisation.shifts
    drill.organisation.people.filter(name="Bo Lund").update(shift=shifts.get(name="B"))
    chosen = {"add-unit": unit_of(drill, "Medic 3").pk, "add-shift": shifts.get(name="A").pk}
    web.post(f"/days/{day.pk}/crews/", {"add": "", **chosen})
    assert [(str(x), x.unit.name) for x in day.participants.all()] == [("Ana Ruiz", "Medic 3")]


def test_the_demo_s_units_stay_apart_and_go_with_its_day(drill, organisation):
    real = set(organisation.agency_units.all())
    demo = DrillFactory(organisation=organisation, is_simulated=True)
    add_participants(demo, form_crews(organisation, add_people(organisation, 30)))
    assert organisation.agency_units.filter(name="Medic 3").count() == 2
    deletion = discard_drill(demo)
    assert (set(organisation.agency_units.all()), organisation.agencies.count()) == (real, 1)
    bring_back(deletion)
    assert organisation.people.filter(unit__name="Medic 1").exists()
