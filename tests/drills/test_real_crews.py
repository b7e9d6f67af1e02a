"""Casting stations and counties, whose people come in units."""

from collections import Counter

from apps.drills.domain import casting
from apps.drills.domain.crews import fill_resources
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.packing import add_standard_items, packing_list
from apps.drills.lectures.decks import deck_of
from apps.drills.models import Lecture, OwnPost
from tests.days import field, holder, places
from tests.drills.casts import come, day_with


def crews(drill, count, *qualifications):
    units = [drill.organisation.agency_units.create(name=f"Engine {n}") for n in range(count)]
    return {unit: {come(drill, 1, x, unit=unit)[0] for x in qualifications} for unit in units}


def test_a_station_of_twelve_has_responders_though_they_may_play_patients(organisation):
    drill = day_with(organisation, responders_play_patients=True)
    come(drill, 12, experience="experienced")
    casting.assign_roles(drill)
    roles = Counter(key.partition(":")[0] for key in places(field(drill, 1)).values())
    assert roles == {"leader": 4, "evaluator": 2, "patient": 4, "responder": 2}


def test_leaders_come_from_different_units(organisation):
    drill = day_with(organisation, casting="themselves")
    crews(drill, 5, "Paramedic", "Paramedic", "Paramedic", "EMT")
    casting.assign_roles(drill)
    leaders = [x for x, key in places(field(drill, 1)).items() if key.startswith("leader")]
    assert len({each.unit_id for each in leaders}) == len(leaders) > 2


def test_a_supervisor_who_is_listed_to_lead_is_not_made_the_dispatcher(organisation):
    drill = day_with(organisation, casting="themselves")
    come(drill, 8, "Supervisor", role="leader")
    casting.assign_roles(drill)
    assert "leader:dispatch" not in places(field(drill, 1)).values()


def test_two_commanders_of_one_unit_each_get_a_group(organisation):
    drill = day_with(organisation, 9, 9, casting="themselves")
    unit = organisation.agency_units.create(name="BC1")
    chiefs = come(drill, 2, "Chief", unit=unit, role="leader:command")
    come(drill, 6)
    casting.assign_roles(drill)
    assert {holder(field(drill, n), "leader:command") for n in (1, 2)} == set(chiefs)


def test_a_crew_follows_its_unit_into_the_other_group(organisation):
    drill = day_with(organisation, 9, 9, casting="themselves")
    units = crews(drill, 4, "Paramedic", "EMT", "EMT")
    casting.assign_roles(drill)
    one, other = field(drill, 1), field(drill, 2)
    unit = holder(other, "leader:command").unit
    fill_resources(one, {next(iter(one.scenario.script.resources_by_name)): unit})
    assert units[unit] <= set(places(one))
    assert (len(places(one)), len(places(other))) == (9, 3)
    assert holder(other, "leader:command").unit != unit


def test_the_staff_get_vests(organisation):
    drill = day_with(organisation)
    come(drill, 3, role="staff:controller")
    casting.assign_roles(drill)
    add_standard_items(drill)
    assert {x.item.name: x.quantity for x in packing_list(DayCast(drill))}["Staff vests"] == 3


def test_the_slides_use_the_organisations_names_for_the_posts(organisation, web):
    drill = day_with(organisation)
    OwnPost.objects.create(organisation=organisation, key="extrication", name="Rescue Group")
    for lecture in (Lecture.COMMAND, Lecture.POLICY):
        slides = repr(deck_of(drill, lecture))
        assert ("Rescue Group" in slides, "Extrication" in slides) == (True, False)
    page = web.get(f"/days/{drill.pk}/lectures/command/").text
    assert (">Rescue Group</text>" in page, "Extrication" in page) == (True, False)
