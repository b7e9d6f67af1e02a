"""Places and operating rooms as patients are sent, hospitals report and pages stay open."""

import csv
import io
import json

import pytest
from django.test import Client

from apps.hospitals.distribution.terms import TRANSPORTED, WaitingPatient
from apps.hospitals.domain.capacity import capacity_of
from apps.hospitals.domain.situations import (
    Sent,
    change_availability,
    hospital_link,
    replace_loads,
    replace_patients,
)
from tests.pages import as_sent, submit

RED, YELLOW, GREEN = TRANSPORTED
SURGICAL = WaitingPatient("", YELLOW, needs_surgery=True)


def ranked(api, situation, name):
    ranking = api.get(f"/api/v1/situations/{situation.pk}/ranking/").json()
    return next(each for each in ranking["destinations"] if each["name"] == name)


def send(api, situation, patients):
    replace_patients(situation, patients)
    return api.post(f"/api/v1/situations/{situation.pk}/send/").json()


def fresh_values(response):
    return json.loads(response["HX-Trigger"])["fresh-values"]["values"]


@pytest.fixture
def link(town, situation):
    return hospital_link(situation, town.east).get_absolute_url()


@pytest.fixture
def unknown(organisation, town):
    """Picked from the map, and nearer than the others."""
    return organisation.hospitals.create(name="North", **town.at("b")._asdict())


def test_operating_rooms_stay_taken_when_their_patients_have_left(api, town, situation):
    town.east.operating_rooms = town.west.operating_rooms = 2
    town.east.red = town.west.red = 9
    town.west.trauma_level = 2
    town.east.save()
    town.west.save()
    pair = [WaitingPatient("", RED, needs_surgery=True)] * 2
    first, second, third = (send(api, situation, pair)["placed"] for _turn in range(3))
    assert [(each["hospital"], each["count"]) for each in first] == [(town.east.pk, 2)]
    assert [(each["hospital"], each["count"]) for each in second] == [(town.west.pk, 2)]
    assert "East (operating rooms taken)" in second[0]["reason"]
    assert ("wait" in first[0]["reason"], "wait" in third[0]["reason"]) == (False, True)
    east = ranked(api, situation, "East")
    assert (east["operating_rooms"], east["free_operating_rooms"]) == (2, 0)


def test_surgical_patients_can_be_corrected_on_the_page_and_in_the_api(web, api, town, situation):
    url, path = (
        f"{situation.get_absolute_url()}hospitals/{town.east.pk}/",
        f"/api/v1/situations/{situation.pk}/",
    )
    load = {"hospital": town.east.pk, "category": "red", "count": 2, "surgical": 2}
    assert api.patch(path, {"loads": [load | {"count": 1}]}).status_code == 400
    assert api.patch(path, {"loads": [load]}).json()["loads"] == [load]
    assert (
        "more than were sent" in submit(web, url, as_sent(web.get(url)) | {"surgical_red": 3}).text
    )
    submit(web, url, as_sent(web.get(url)) | {"sent_red": 1})
    assert api.get(path).json()["loads"] == [load | {"count": 1, "surgical": 1}]
    submit(web, url, as_sent(web.get(url)) | {"surgical_red": 0})
    assert ranked(api, situation, "East")["free_operating_rooms"] == 1


def test_a_hospitals_free_rooms_are_beyond_those_in_use(api, town, situation, link):
    change_availability(situation, town.west, is_included=False)
    send(api, situation, [SURGICAL] * 2)
    phone = Client()
    values = as_sent(phone.get(link), "red")
    assert values["operating_rooms"] == ["0"]
    submit(phone, link, values)
    assert "wait" in send(api, situation, [SURGICAL])["placed"][0]["reason"]
    submit(phone, link, as_sent(phone.get(link), "red") | {"operating_rooms": 1})
    assert ranked(api, situation, "East")["free_operating_rooms"] == 1


@pytest.mark.parametrize(("before", "after"), [(0, 2), (2, 0)])
def test_an_open_link_answers_beyond_those_that_it_shows(town, situation, link, before, after):
    replace_loads(situation, [Sent(town.east.pk, RED, before), Sent(town.east.pk, GREEN, before)])
    phone = Client()
    values = as_sent(phone.get(link), "red")
    replace_loads(situation, [Sent(town.east.pk, RED, after), Sent(town.east.pk, GREEN, after)])
    submit(phone, link, values | fresh_values(phone.get(f"{link}?sent")) | {"red": 1})
    red, _yellow, green = capacity_of(situation, town.east).places
    assert (red.free, red.over, green.capacity) == (1, 0, 5)


def test_a_link_says_when_patients_were_sent_as_it_answered(town, situation, link):
    phone = Client()
    values = as_sent(phone.get(link), "red")
    replace_loads(situation, [Sent(town.east.pk, RED, 1)])
    change_availability(situation, town.east, status="closed")
    submit(phone, link, values | {"note": "CT down"})
    assert "changed while you were answering" in phone.get(link).text
    availability = capacity_of(situation, town.east).availability
    assert (availability.status, availability.note) == ("closed", "CT down")


def test_saying_no_more_does_not_hide_an_overload(town, situation, link):
    replace_loads(situation, [Sent(town.east.pk, RED, 4)])
    submit(Client(), link, as_sent(Client().get(link), "red"))
    assert capacity_of(situation, town.east).places[0].over == 2


def test_the_waiting_boxes_follow_a_colleague(web, town, situation):
    url = situation.get_absolute_url()
    seen = web.get(url).context["digest"]
    replace_patients(situation, [SURGICAL] * 3)
    assert fresh_values(web.get(f"{url}ranking/?seen={seen}"))["yellow"] == "3"


def test_unknown_capacity_is_neither_full_nor_overloaded(web, api, situation, unknown):
    url = situation.get_absolute_url()
    replace_loads(situation, [Sent(unknown.pk, RED, 2)])
    page = web.get(url).text
    assert ("too many" in page, "No capacity given" in page) == (False, True)
    assert ranked(api, situation, "North")["unknown"] == [*TRANSPORTED, "operating_rooms"]
    rows = csv.DictReader(io.StringIO(web.get(f"{url}table/?format=csv").text[1:]))
    assert [(row["free_red"], row["operating_rooms"]) for row in rows][:2] == [("", ""), ("2", "1")]
    plan = send(api, situation, [WaitingPatient("", RED)] * 5)
    assert "North (no capacity given)" in plan["placed"][0]["reason"]
    assert "No capacity is given for: North." in plan["unplaced"][0]["reason"]


def test_a_link_does_not_turn_unknown_capacity_into_none(situation, unknown):
    link, phone = hospital_link(situation, unknown).get_absolute_url(), Client()
    submit(phone, link, as_sent(phone.get(link), "red") | {"red": 0, "status": "busy"})
    places = capacity_of(situation, unknown).places
    assert [each.is_known for each in places] == [True, False, False]


def test_sites_name_the_hospitals_that_their_places_leave_out(web, organisation, town, unknown):
    organisation.sites.create(name="Market", **town.at("a")._asdict())
    organisation.sites.create(name="At sea", lat=1, lon=1)
    page = web.get("/hospitals/planning/").text
    assert (page.count("Not counted, with no capacity given: North"), "Immediate: 0" in page) == (
        2,
        False,
    )
