import csv
import io
from datetime import date, timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.drills.domain.days import discard_drill
from apps.overview.domain.merging_people import merge_people
from apps.training.domain.due import add_months, list_due
from apps.training.domain.hours import HoursSelection, list_hours
from apps.training.models import Course
from tests.training.days import short_day

HOURS = "/api/v1/people/hours/"


def hours(api, **query):
    return {row["name"]: row["hours"] for row in api.get(HOURS, query).json()}


def import_people(api, content, name="people.csv"):
    file = SimpleUploadedFile(name, content)
    return api.post("/api/v1/people/import/", {"file": file}, format="multipart")


def test_hours_for_any_dates_agency_or_shift(organisation, day, ana, api):
    fire, night = organisation.agencies.create(name="Fire"), organisation.shifts.create(name="B")
    ben = organisation.people.create(name="Ben", agency=fire, shift=night)
    actor = organisation.people.create(name="Actor", experience="none")
    later = short_day(organisation, date(2026, 6, 1), ana, ben, actor)
    assert hours(api) == {"Ana Medic": 6, "Ben": 3}
    assert hours(api, **{"from": "2026-05-16", "to": "2026-05-16"}) == {"Ana Medic": 3, "Ben": 0}
    assert hours(api, **{"from": "2026-05-17", "to": ""}) == {"Ana Medic": 3, "Ben": 3}
    assert hours(api, agency="fire") == hours(api, shift="Shift B") == {"Ben": 3}
    assert api.get(HOURS).json()[0]["licence"] == "004512"
    discard_drill(later)
    assert hours(api) == {"Ana Medic": 3, "Ben": 0}


@pytest.mark.parametrize(
    "query", ["from=May", "from=2026-06-01&to=2026-05-01", "agency=Navy", "format=pdf"]
)
def test_a_question_that_makes_no_sense_is_refused(api, query):
    assert api.get(f"{HOURS}?{query}").status_code == 400


def test_the_spreadsheet_keeps_leading_zeros_and_has_a_column_for_each_topic(day, api, web):
    Course.objects.create(drill=day, number="C-7", topic="Trauma")
    page = web.get("/people/hours/", {"from": "2026-01-01", "to": "", "download": "days"})
    header, row = openpyxl.load_workbook(io.BytesIO(page.content)).active.iter_rows(
        max_row=2, values_only=True
    )
    wanted = {"licence": "004512", "date": "2026-05-16", "course number": "C-7", "hours": 3}
    assert dict(zip(header, row, strict=True)).items() >= {**wanted, "hours: Trauma": 3}.items()
    for url in (HOURS, f"{HOURS}export/"):
        text = api.get(url, {"format": "csv"}).content.decode("utf-8-sig")
        [line] = csv.DictReader(io.StringIO(text))
        assert (line["name"], line["licence"], line["hours"]) == ("Ana Medic", "004512", "3.0")


def test_more_people_and_days_cost_no_more_queries(organisation, day):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for row in list_hours(organisation, HoursSelection()):
                assert row.attendances[0].accreditation.provider_name
        return len(made)

    for_one = queries()
    short_day(organisation, day.date, *(organisation.people.create(name=x) for x in "BCD"))
    assert queries() == for_one


@pytest.mark.parametrize(
    "heading",
    ["licence", "License", "Cert #", "License No.", "Lic. #", "State EMS #", "NREMT number"],
)
def test_the_import_knows_a_licence_by_its_usual_headings(organisation, api, heading):
    content = f"Name,Cert,{heading},Expiration date,Driver's license #\nAna,EMT,0045,03/2028,D999\n"
    assert import_people(api, content.encode()).status_code < 300
    ana = organisation.people.get()
    assert (ana.qualification, ana.licence, ana.licence_expires) == (
        "EMT",
        "0045",
        date(2028, 3, 31),
    )


def test_a_kind_of_licence_is_still_a_qualification(organisation, api):
    import_people(api, b"name,license,expires\nAna,Paramedic,pending\nBen,P-0012,2027-01-31\n")
    assert list(organisation.people.values_list("qualification", "licence", "licence_expires")) == [
        ("Paramedic", "", None),
        ("", "P-0012", date(2027, 1, 31)),
    ]


@pytest.mark.slow
def test_zeros_that_only_a_cells_format_shows_are_kept(organisation, api):
    book = openpyxl.Workbook()
    for row in (["Name", "Cert #"], ["Ana", 4512], ["Ben", 1234567]):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = "000000"
    book.save(file := io.BytesIO())
    import_people(api, file.getvalue(), "people.xlsx")
    assert [each.licence for each in organisation.people.all()] == ["004512", "1234567"]


def test_merging_keeps_the_licence_and_its_later_expiry(organisation, ana):
    kept = organisation.people.create(name="Ana M.", licence_expires=date(2026, 1, 1))
    organisation.people.filter(pk=ana.pk).update(licence_expires=date(2028, 1, 1))
    merge_people(kept, ana)
    assert (kept.licence, kept.licence_expires) == ("004512", date(2028, 1, 1))


def test_who_and_which_unit_is_due(organisation, api):
    today = timezone.localdate()
    medic, engine = (organisation.agency_units.create(name=x) for x in ("Medic 3", "Engine 12"))
    a, b = (organisation.shifts.create(name=x) for x in "AB")
    ana, ben = (organisation.people.create(name=x, unit=medic, shift=a) for x in ("Ana", "Ben"))
    cal = organisation.people.create(name="Cal", unit=engine, licence_expires=today)
    almost_a_year = today - timedelta(days=350)
    short_day(organisation, today, ana, ben)
    short_day(organisation, today - timedelta(days=30), ana)
    short_day(organisation, almost_a_year, ben)
    short_day(organisation, add_months(today, -13), cal)
    organisation.people.filter(pk=ana.pk).update(unit=engine)
    for target in ({"amount": 6, "measure": "hours"}, {"amount": 2, "subject": "unit"}):
        assert api.post("/api/v1/training-targets/", target).status_code == 201
    found = api.get("/api/v1/people/due/").json()
    people, units = (
        [(row["name"], row["done"], row["due_on"]) for row in each["due"]]
        for each in found["targets"]
    )
    assert people == [("Cal", 0, None), ("Ben", 6, str(add_months(almost_a_year, 12)))]
    assert units == [("Engine 12", 0, None)]
    assert [each["name"] for each in found["licences"]] == ["Cal"]
    assert len(list_due(organisation, shift=b).targets[1].due) == 2
    organisation.training_targets.update(topic="Trauma")
    assert len(list_due(organisation).targets[0].due) == 3
    organisation.training_targets.update(qualification="Nurse")
    assert list_due(organisation).targets[0].count == 0


@pytest.mark.parametrize("url", ["/people/hours/?from=2020-01-01", "/people/due/?shift="])
def test_a_page_left_open_is_sent_again_only_when_it_has_changed(organisation, ana, web, url):
    organisation.training_targets.create(amount=5)
    poll = f"{url}&seen={web.get(url).wsgi_request.stamp}"
    assert web.get(poll, headers={"HX-Request": "true"}).status_code == 204
    short_day(organisation, timezone.localdate(), ana)
    assert web.get(poll, headers={"HX-Request": "true"}).status_code == 200


def test_a_target_knows_a_qualification_in_other_words(organisation):
    for each in ("Paramedic", "NRP", "Captain, EMT-P", "EMT", "Student paramedic", "RN", "MD"):
        organisation.people.create(name=each, qualification=each)
    for each in ("paramedic", "captain", "RN"):
        organisation.training_targets.create(amount=1, qualification=each)
    assert [[x.who.name for x in each.due] for each in list_due(organisation).targets] == [
        ["Captain, EMT-P", "NRP", "Paramedic"],
        ["Captain, EMT-P"],
        ["RN"],
    ]


def test_a_fire_departments_roster_keeps_its_ranks_and_short_forms(organisation, api):
    file = SimpleUploadedFile(
        "roster.csv",
        b"Name,Rank,Cert Level,Apparatus,License,Cert Exp\n"
        b"Ann,Battalion Chief,EMT-P,E-1,LIC-1,Mar 2028\n"
        b"Bob,Paramedic,paramedic,M1,EMT-12,February 2028\n"
        b"Cal,Captain,,EMS 1,EMT-I85,\n",
    )
    api.post("/api/v1/people/import/", {"file": file}, format="multipart")
    assert list(
        organisation.people.values_list("qualification", "unit__type", "licence", "licence_expires")
    ) == [
        ("Battalion Chief, EMT-P", "fire", "LIC-1", date(2028, 3, 31)),
        ("paramedic", "ambulance", "EMT-12", date(2028, 2, 29)),
        ("Captain, EMT-I85", "", "", None),
    ]
