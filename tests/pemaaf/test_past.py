"""Past incidents as people keep them: dates apart, several hospitals, and corrected later."""

import csv
import io
import json
from datetime import date, datetime, time
from importlib import import_module
from pathlib import Path

import openpyxl
import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from apps.pemaaf.models import PastIncident

URL = "/api/v1/pemaaf/past/"
HEADER = "alert,date,time,distance_km,class,crowding\n"
NEAR, FAR = "Fire,2026-05-13,12:00,2,CTS,red\n", "Fire,2026-05-13,12:00,14,PST,green\n"
THIRD = "Fire,2026-05-13,12:00,7,CTZ,green\n"


def upload(api, content, **answers):
    body = {
        "file": SimpleUploadedFile("past.csv", content.encode()),
        "answers": json.dumps(answers),
    }
    response = api.post(URL, body, format="multipart")
    assert response.status_code == 200, response.content
    return response.json()


def stored(organisation, *names):
    return list(organisation.past_incidents.values_list(*names, flat=len(names) == 1))


def slots(api):
    return [each["score"]["points"]["time_slot"] for each in api.get(URL).json()]


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def test_a_date_beside_the_time_counts(api, pemaaf):
    sheet = "alert,Date,Time\nSat,16.05.2026,12:00\nXmas,25.12.2026,12:00\nWed,13.05.2026,12:00\n"
    upload(api, sheet)
    assert slots(api) == [3, 3, 1]
    assert [line[:6] for line in pemaaf(sheet, "--country=DE")[1:]] == [
        "Sat,8,",
        "Xmas,8",
        "Wed,6,",
    ]
    assert pemaaf("alert,date\nA,2026-05-13 18:00\n")[1].startswith("A,7,")


def test_a_full_list_comes_in_pages(web, organisation):
    facts = {"organisation": organisation, "decided": "red"}
    PastIncident.objects.bulk_create(PastIncident(name=f"Fire {n}.", **facts) for n in range(1000))
    page = web.get("/pemaaf/past/?page=5")
    assert len(page.content) < 500_000
    assert "Fire 999." in page.text
    assert "801 to 1000 of 1000" in page.text


def test_christmas_and_new_year_count_with_no_country(pemaaf, api, organisation):
    sheet = "alert,time,holiday\nA,2026-12-25 12:00,\nB,2027-01-01 12:00,\n"
    sheet += "C,2026-12-25 12:00,no\nD,2026-12-23 12:00,\n"
    assert [line[:3] for line in pemaaf(sheet)[1:]] == ["A,8", "B,8", "C,6", "D,6"]
    assert pemaaf(sheet, "--country=IL")[1].startswith("A,6")
    organisation.time_zone = "UTC"
    organisation.save()
    upload(api, sheet)
    assert slots(api) == [3, 3, 1, 1]


def test_the_command_takes_an_encoding(pemaaf):
    sheet = "alert,casualties\nŁódź,30\n".encode("cp1250")
    assert pemaaf(sheet, "--encoding=cp1250")[1].startswith("Łódź,")
    assert pemaaf(sheet, "--encoding=cp1251")[1].startswith("Јуdџ,")


def test_two_dates_that_differ_are_refused(pemaaf):
    with pytest.raises(CommandError, match=r"row 2.*2026-05-16.*2026-05-13"):
        pemaaf("alert,date,time\nA,2026-05-16,2026-05-13 12:00\n")


def test_a_workbooks_midnight_is_a_time(pemaaf):
    wednesday = date(2026, 5, 13)
    midnight = datetime.combine(wednesday, time(0))
    content = workbook(
        ["alert", "date", "time"],
        ["A", None, midnight],
        ["B", wednesday, time(0)],
        ["C", midnight, time(12)],
        ["D", wednesday, 0.75],
        ["E", wednesday, 0],
        ["F", None, wednesday],
        ["G", midnight, None],
    )
    lines = pemaaf(content, name="alerts.xlsx")[1:]
    assert [line[:3] for line in lines] == ["A,8", "B,8", "C,6", "D,7", "E,8", "F,6", "G,6"]
    assert [line[0] for line in lines if "time_slot" in line] == ["F", "G"]


def test_an_old_workbooks_midnight_is_a_time_too(pemaaf):
    """Both cells hold 2026-05-13. A's is formatted as a date and time, and B's as a date."""
    content = (Path(__file__).parent / "midnight.xls").read_bytes()
    lines = pemaaf(content, name="alerts.xls")[1:]
    assert [line[:3] for line in lines] == ["A,8", "B,6"]
    assert [line[0] for line in lines if "time_slot" in line] == ["B"]


def test_a_holiday_added_or_removed_later_reaches_them(api):
    upload(api, "alert,time,holiday\nA,2026-05-13 12:00,\nB,2026-05-13 12:00,no\n")
    made = api.post("/api/v1/pemaaf/holidays/", {"name": "Fair", "day": "2026-05-13"}).json()
    assert slots(api) == [3, 1]
    api.delete(f"/api/v1/pemaaf/holidays/{made['id']}/")
    assert slots(api) == [1, 1]


def test_the_upgrade_keeps_only_the_holiday_cells_that_were_typed(api, organisation):
    fair, christmas, plain = date(2026, 5, 13), date(2026, 12, 25), date(2026, 5, 12)
    organisation.holidays.create(name="Added later", day=fair)
    for day, is_holiday in [(fair, False), (christmas, True), (christmas, False), (plain, True)]:
        organisation.past_incidents.create(name="A", day=day, clock=time(12), is_holiday=is_holiday)
    import_module("apps.pemaaf.migrations.0003_follow_holidays").follow_calendar(apps, None)
    assert stored(organisation, "is_holiday") == [None, None, False, True]
    assert slots(api) == [3, 3, 1, 3]


def test_each_hospitals_row_is_kept(api, organisation):
    for rows in (NEAR, FAR, THIRD, THIRD.replace("green", "red"), FAR + NEAR):
        upload(api, HEADER + rows)
    assert stored(organisation, "distance_km", "crowding") == [
        (2, "red"),
        (14, "green"),
        (7, "red"),
    ]


def test_named_hospitals_are_told_apart_by_name_alone(api, organisation):
    for row in ("St Mary,2", "General,2", "st. mary,3"):
        upload(api, f"alert,hospital,km\nFire,{row}\n")
    assert stored(organisation, "distance_km") == [3, 2]


def test_a_row_that_may_be_a_correction_is_asked_about(api, organisation):
    upload(api, HEADER + NEAR + FAR)
    [question] = upload(api, HEADER + NEAR + FAR.replace("14", "15"))["questions"]
    assert (question["answer"], stored(organisation, "distance_km")) == ("corrections", [2, 15])
    upload(api, HEADER + NEAR + THIRD, **{question["key"]: "other-hospitals"})
    assert stored(organisation, "distance_km") == [2, 15, 7]


def test_a_row_that_gains_its_date_is_not_doubled(api, organisation):
    upload(api, "alert,time,km\nFire,12:00,2\nFire,12:00,14\n")
    upload(api, HEADER + NEAR + FAR)
    assert stored(organisation, "day") == [date(2026, 5, 13)] * 2


def test_the_download_has_every_fact_and_can_be_uploaded_again(api, web, organisation):
    upload(api, HEADER + NEAR + FAR)
    before, content = api.get(URL).json(), web.get("/pemaaf/past/?download=csv").text[1:]
    near, _far = csv.DictReader(io.StringIO(content))
    wanted = {"date": "2026-05-13", "time": "12:00", "hospital_class": "CTS"}
    assert {name: near[name] for name in wanted} == wanted
    assert {name: before[0][name] for name in wanted} == wanted | {"time": "12:00:00"}
    upload(api, content)
    assert api.get(URL).json() == before


def test_a_decision_is_judged_only_where_missing_items_could_not_change_it(pemaaf):
    sheet = "alert,time,nearest,traumatic,class,casualties,decided\n"
    sheet += "A,12:00,yes,yes,CTS,9,red\nB,12:00,yes,yes,CTS,9,green\nC,22:00,yes,yes,CTS,9,red\n"
    assert [line.split(",")[-1] for line in pemaaf(sheet)[1:]] == ["", "lower", "same"]


def test_only_a_coordinator_changes_them_and_can_remove_one(api, web, evaluator, organisation):
    upload(api, HEADER + NEAR + FAR + THIRD)
    near, far, _third = (each["id"] for each in api.get(URL).json())
    web.post("/pemaaf/past/clear/", {"incident": near})
    api.delete(f"{URL}?id={far}")
    assert stored(organisation, "distance_km") == [7]
    web.force_login(evaluator)
    api.force_authenticate(evaluator)
    assert [web.get("/pemaaf/past/import/").status_code, api.post(URL).status_code] == [403, 403]
    assert "Upload" not in web.get("/pemaaf/past/").text
