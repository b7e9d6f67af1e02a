import csv
import io
import json

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from apps.accounts.domain.links import revoke
from apps.common.documents.pdf import render_pdf
from apps.hospitals.distribution.terms import TRANSPORTED, WaitingPatient
from apps.hospitals.domain.capacity import capacity_of, list_capacities
from apps.hospitals.domain.directory import directory_rows
from apps.hospitals.domain.ranking import rank_situation
from apps.hospitals.domain.routing_table import routing_document
from apps.hospitals.domain.situations import (
    Sent,
    create_situation,
    hospital_link,
    replace_loads,
    replace_patients,
)
from apps.scenarios.domain.library import scenarios_of
from tests.hospitals.conftest import upload
from tests.pages import as_sent
from tests.pdfs import page_texts

RED, YELLOW, GREEN = TRANSPORTED


def click(web, situation, action, position="", **more):
    values = {"action": action, "position": str(position), "slowdown": 2, **more}
    return web.post(f"{situation.get_absolute_url()}click/", values)


def times(response):
    destinations = response.context["ranking"].destinations
    return [(each.hospital.name, each.seconds and round(each.seconds)) for each in destinations]


def free(situation, hospital):
    return list(capacity_of(situation, hospital).free.values())


def test_a_click_ranks_the_hospitals_and_draws_their_routes(web, town, situation):
    response = click(web, situation, "incident", town.at("w", 100, 30))
    assert times(response) == [("West", 10), ("East", 290)]
    assert "is 30 m from that road" in response.text
    assert "6 min by air" in response.text
    assert response.text.count("by air") == 1
    route = response.context["drawn"]["hospitals"][1]["route"]
    assert route[-1] == pytest.approx(town.at("e"), abs=1e-5)


def test_closing_slowing_and_reopening_a_bridge(web, town, situation):
    bridge = town.at("b", 100)
    assert times(click(web, situation, "slow", bridge)) == [("East", 140), ("West", 180)]
    response = click(web, situation, "close", bridge)
    assert times(response) == [("West", 180), ("East", 720)]
    assert "10 min longer" in response.text
    closure = situation.closures.get()
    assert closure.name == "The bridge on Bridge Street"
    response = click(web, situation, "close", town.at("f", 500))
    assert (times(response)[1], "Unreachable" in response.text) == (("East", None), True)
    response = web.post(f"{situation.get_absolute_url()}closures/{closure.pk}/reopen/")
    assert times(response)[0] == ("East", 120)


def test_a_detour_over_private_ground_is_marked(web, organisation, town, situation, work):
    upload(organisation, town.road("afge", access="private").xml())
    work()
    assert "private road" not in web.get(situation.get_absolute_url()).text
    assert "By a private road" in click(web, situation, "close", town.at("b", 100)).text


def test_an_incident_inside_a_closed_area_is_told_so(web, town, situation):
    ring = [town.at("a", *corner)[::-1] for corner in ((-50, -50), (50, -50), (0, 50), (-50, -50))]
    response = click(
        web, situation, "close", area=json.dumps({"type": "Polygon", "coordinates": [ring]})
    )
    assert "The incident lies inside a closure" in response.text


@pytest.mark.parametrize(
    ("action", "values", "cause"),
    [
        ("incident", {"position": "here"}, "Type the latitude"),
        ("incident", {"position": "8, 50"}, "off the map"),
        ("incident", {}, "Click the map"),
        ("close", {"position": "49.99, 8.01"}, "There is no road there"),
        ("close", {"area": '{"type": "Polygon", "coordinates": [[[8, 50]]]}'}, "three corners"),
        ("close", {"area": '{"type": "Point", "coordinates": [8, 500]}'}, "three corners"),
        ("close", {"area": "[1]"}, "three corners"),
        (
            "close",
            {"area": '{"type":"Polygon","coordinates":[[[8,50],[9,51],[9,50],[8,51]]]}'},
            "crosses",
        ),
    ],
)
def test_a_bad_click_says_why(web, situation, action, values, cause):
    assert cause in click(web, situation, action, **values).text
    assert not situation.closures.exists()


def test_what_an_incident_changes_stays_in_it(web, organisation, town, situation):
    before, url = (
        directory_rows(organisation),
        f"{situation.get_absolute_url()}hospitals/{town.east.pk}/",
    )
    values = {"status": "busy", "red": 7, "sent_red": 3, "sent_yellow": 0, "sent_green": 9}
    assert web.post(url, values).status_code == 302
    response = web.post(f"{url}include/")
    assert [name for name, _seconds in times(response)] == ["West", "East"]
    assert "Minor: 4 too many" in response.text
    assert free(situation, town.east) == [4, 3, 0]
    assert free(create_situation(organisation, "Next"), town.east) == [2, 3, 5]
    assert directory_rows(organisation) == before


def test_a_hospital_reports_through_its_link_and_the_open_page_hears_of_it(
    web, organisation, town, situation
):
    link, phone = hospital_link(situation, town.east), Client()
    replace_loads(situation, [Sent(town.east.pk, RED, 1)])
    page = phone.get(link.get_absolute_url())
    assert "West" not in page.text
    values = {field.name: field.value() for field in page.context["form"]}
    replace_loads(
        situation, [Sent(town.east.pk, RED, 1), Sent(town.east.pk, RED, 1)]
    )  # while they type
    url = situation.get_absolute_url()
    seen = f"{url}ranking/?seen={web.get(url).context['digest']}"
    assert web.get(seen, headers={"HX-Request": "true"}).status_code == 204

    phone.post(
        link.get_absolute_url(), values | {"red": 5, "status": "busy", "note": "<b>CT</b> down"}
    )
    assert free(situation, town.east) == [4, 3, 5]
    assert "&lt;b&gt;CT&lt;/b&gt; down" in web.get(seen, headers={"HX-Request": "true"}).text
    assert organisation.hospitals.get(name="East").red == 2
    revoke(link)
    assert phone.post(link.get_absolute_url(), values).status_code == 404


def test_the_coordinators_form_does_not_undo_a_report_made_meanwhile(web, api, town, situation):
    url = f"{situation.get_absolute_url()}hospitals/{town.east.pk}/"
    values = as_sent(web.get(url))
    api.patch(f"/api/v1/situations/{situation.pk}/hospitals/{town.east.pk}/", {"red": 9})
    web.post(url, values | {"green": 1})
    assert free(situation, town.east) == [9, 3, 1]


def test_deleting_an_incident_closes_its_links(web, town, situation):
    link = hospital_link(situation, town.east)
    assert (
        link.spaced_code in page_texts(web.get(f"{situation.get_absolute_url()}links/").content)[0]
    )
    web.post(f"{situation.get_absolute_url()}delete/")
    assert not situation.organisation.links.usable().exists()


def test_sending_patients_lowers_capacity_once(web, town, situation):
    url = situation.get_absolute_url()
    web.post(f"{url}patients/", {"red": 4, "yellow": 0, "green": 1})
    web.post(
        f"{url}patients/",
        {"needs-count": 1, "needs-category": "red", "needs-specialities": "neurosurgery"},
    )
    plan = web.get(f"{url}distribution/")
    assert "Not placed" in plan.text
    values = {"line": "all", "seen": plan.context["digest"]}
    web.post(f"{url}send/", values)
    assert "had just changed" in web.post(f"{url}send/", values).text
    assert (free(situation, town.east), free(situation, town.west)) == ([0, 3, 5], [0, 3, 4])
    situation.refresh_from_db()
    assert [each.category for each in situation.patients] == [RED]


def test_a_scenarios_patients_bring_their_needs(web, organisation, situation):
    scenario = scenarios_of(organisation).get(built_in="bus-crash")
    web.post(f"{situation.get_absolute_url()}patients/", {"scenario": scenario.pk})
    situation.refresh_from_db()
    assert [(each.label, each.needs_surgery) for each in situation.patients] == [
        (str(card.number), card.needs_surgery) for card in scenario.script.injured
    ]


def test_a_run_keeps_its_own_situations_loads(web, api, organisation, town):
    situation = create_situation(organisation, "Run", town.at("a"), owner_path="/runs/1/")
    replace_patients(situation, [WaitingPatient("P7", RED)])
    for count in (2, 1):
        replace_loads(situation, [Sent(town.east.pk, RED, count), Sent(0, RED, 1)])
    assert [each.free[RED] for each in list_capacities(organisation, situation)] == [1, 2]
    page = web.get(f"{situation.get_absolute_url()}distribution/").text
    assert ("P7" in page, "Mark as sent" in page) == (True, False)
    assert api.patch(f"/api/v1/situations/{situation.pk}/", {"loads": []}).status_code == 400
    assert web.post(f"{situation.get_absolute_url()}delete/").status_code == 404


def test_pages_cost_the_same_queries_for_many_hospitals(web, organisation, town, situation):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for path in (
                situation.get_absolute_url(),
                "/hospitals/directory/",
                "/hospitals/planning/",
            ):
                assert web.get(path).status_code == 200
        return len(made)

    few = queries()
    for number in range(4):
        hospital = organisation.hospitals.create(name=f"More {number}", **town.at("f")._asdict())
        situation.availabilities.create(hospital=hospital)
        situation.loads.create(hospital=hospital, category=RED, count=1)
        organisation.sites.create(name="Site", **town.at("g")._asdict())
    assert queries() == few


@pytest.mark.slow
def test_the_routing_table_on_paper_and_as_a_sheet(web, organisation, town, situation):
    [text] = page_texts(render_pdf(routing_document(organisation, town.at("a"), "Market")))
    for words in (
        "Hospitals from Market",
        "Via Bridge Street",
        "2 min",
        "© OpenStreetMap contributors",
    ):
        assert words in text
    organisation.units = "miles"
    organisation.save()
    click(web, situation, "close", town.at("b", 100))
    content = web.get(f"{situation.get_absolute_url()}table/?format=csv").content.decode(
        "utf-8-sig"
    )
    rows = [
        (row["hospital"], row["drive_minutes"], row["miles"])
        for row in csv.DictReader(io.StringIO(content))
    ]
    assert rows == [("West", "3.0", "1.1"), ("East", "12.0", "4.5")]


def test_with_nothing_set_up_every_page_says_what_is_missing(web, organisation):
    situation = create_situation(organisation, "Early")
    assert "no roads yet" in rank_situation(situation).problem
    assert "no roads yet" in routing_document(organisation, situation, "Early")
    for path in (
        "",
        "directory/",
        "directory/found/",
        "roads/",
        "planning/",
        "trips/",
        f"incidents/{situation.pk}/",
    ):
        assert web.get(f"/hospitals/{path}").status_code == 200
