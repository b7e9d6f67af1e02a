"""Made-up lists in the shapes of the US HIFLD and CMS lists and the English NHS's."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.hospitals.domain.directory import list_offers
from tests.hospitals.conftest import upload

HIFLD = "X,Y,NAME,COUNTY,TYPE,STATUS,LATITUDE,LONGITUDE,ALT_NAME,TRAUMA,HELIPAD\n"


def hifld(name, trauma="NOT AVAILABLE", kind="CRITICAL ACCESS", status="OPEN", county="PARK"):
    return f'-1e7,5e6,{name},{county},{kind},{status},46,-110,OTHER,"{trauma}",NOT AVAILABLE\n'


def send(api, content, **answers):
    file = SimpleUploadedFile("list.csv", content.encode() if isinstance(content, str) else content)
    data = {"file": file, "answers": json.dumps(answers)}
    return api.post("/api/v1/hospitals/import/", data, format="multipart")


def stored(organisation, field="name"):
    return list(organisation.hospitals.order_by("name").values_list(field, flat=True))


def test_those_that_take_no_patients_are_left_out_and_named(api, organisation):
    rows = hifld("A") + hifld("B", "TRH", status="CLOSED") + hifld("C", kind="PSYCHIATRIC")
    notes = send(api, HIFLD + rows + hifld("A")).json()["notes"]
    assert stored(organisation) == ["A"]
    assert "Left out (“STATUS” is “CLOSED”): row 3 (B)." in notes


def test_a_column_of_row_numbers_is_not_the_name(api, organisation):
    send(api, "N,Organization Name,lat,lon\n1,General,46,-110\n")
    assert stored(organisation) == ["General"]


def test_trauma_levels_are_read_or_asked_about(api, organisation):
    levels = ["LEVEL I ADULT, LEVEL II PEDIATRIC", "Level III Trauma Center", "NOT DESIGNATED"]
    text = HIFLD + "".join(map(hifld, "ABCD", [*levels, "LEVEL I PEDIATRIC"]))
    [question] = send(api, text).json()["questions"]
    assert send(api, text, **{question["key"]: "2"}).status_code == 200
    assert stored(organisation, "trauma_level") == [1, 3, None, 2]


def test_a_whole_country_is_narrowed_down(api, organisation):
    text = HIFLD + hifld("A") + "".join(hifld(f"H{n}", "TRH", county="FAR") for n in range(200))
    assert [each["key"] for each in send(api, text).json()["questions"]] == ["only"]
    assert send(api, text, only="Park").json()["rows"] == 1
    assert stored(organisation) == ["A"]


def test_a_list_without_positions_takes_them_from_the_directory_the_map_or_the_user(
    api, organisation, town, work
):
    upload(organisation, town.node("c", amenity="hospital", name="General").xml())
    work()
    [mapped] = [each.found for each in list_offers(organisation)]
    east = organisation.hospitals.get(name="East").position
    text = (
        "Facility ID,Facility Name,County Name,Telephone Number,Emergency Services\n"
        f"1,East,Park,555,Yes\n2,{mapped.name},Park,556,Yes\n3,New,Park,557,Yes\n4,Eye,Park,558,No"
    )
    answers = {"column:lat": "none", "column:lon": "none"}
    assert [each["key"] for each in send(api, text).json()["questions"]] == list(answers)
    assert [each[:5] for each in send(api, text, **answers).json()["problems"]] == ["row 4"] * 2
    assert send(api, text, **answers, **{"cell:4:lat": "50", "cell:4:lon": "8"}).json()["rows"] == 3
    placed = {each.phone: each.position for each in organisation.hospitals.exclude(phone="")}
    assert placed == {"555": east, "556": (mapped.lat, mapped.lon), "557": (50, 8)}


def test_the_nhs_list(api, organisation):
    text = (
        "OrganisationID¬SubType¬OrganisationStatus¬OrganisationName¬Latitude¬Longitude¬ParentName\n"
        "1¬Hospital¬Visible¬Queen's, Oldtown¬52.1¬-3.06E-2¬North Trust\n"
        "2¬Mental Health Hospital¬Visible¬The Elms¬52.2¬-0.3¬North Trust\n"
    )
    assert send(api, text.encode("cp1252")).status_code == 200
    assert (stored(organisation), stored(organisation, "lon")) == (["Queen's, Oldtown"], [-0.0306])


@pytest.mark.parametrize(
    ("name", "field", "expected"),
    [
        ("closed", "name", ["LAKE CLINIC", "NORTH GENERAL"]),
        ("name-heading", "name", ["Lake Clinic", "North General"]),
        ("not-sign-separator", "name", ["Lake Clinic", "North General"]),
        ("trauma-spellings", "trauma_level", [None, None, 2]),
    ],
)
def test_a_reported_list(api, organisation, samples, name, field, expected):
    assert send(api, (samples / "reported" / f"hosp-{name}-a.csv").read_bytes()).status_code == 200
    assert stored(organisation, field) == expected


@pytest.mark.parametrize(
    ("heading", "cells", "answers"),
    [
        ("Remarks", ("Helipad closed at night", "Closed in 2021"), {"marked:closed in 2021": "no"}),
        ("Close Date", ("", "20190331"), {"column:closed": "3"}),
        ("Operational?", ("TRUE", "FALSE"), {"column:open": "3"}),
        ("24h ER?", ("Y", "N"), {"column:emergency_department": "3"}),
    ],
)
def test_one_that_may_take_no_patients_is_asked_about(api, organisation, heading, cells, answers):
    text = f"Name,Lat,Lon,{heading}\nA,46,-110,{cells[0]}\nB,47,-111,{cells[1]}"
    assert [each["key"] for each in send(api, text).json()["questions"]] == list(answers)
    assert send(api, text, **answers).status_code == 200
    assert stored(organisation) == ["A"]


@pytest.mark.parametrize(
    "text",
    [
        "Name;Coordinates\nA;46.5, -110.25",
        "Name;WKT\nA;POINT (-110.25 46.5)",
        "Name;Lat;Lon;GPS\nA;46°30'N;110.25 W;checked",
    ],
)
def test_positions_as_people_write_them(api, organisation, text):
    assert send(api, text).status_code == 200
    assert organisation.hospitals.get().position == (46.5, -110.25)


@pytest.mark.parametrize("text", ["Name,Lat,Lon\nA,0,0", "Name,Coordinates\nA,12 Main Street"])
def test_what_is_no_position_is_refused(api, text):
    assert send(api, text).json()["problems"][0].startswith("row 2, column")


def test_it_asks_when_the_name_may_be_a_contacts(api):
    answer = send(api, "Receiving Facility,Name,Lat,Lon\nNorth,Ana Ruiz,46,-110").json()
    assert [each["key"] for each in answer["questions"]] == ["column:name"]
