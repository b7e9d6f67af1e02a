"""Which unit did what: from phones, paper and sheets to the debrief, run folders and trends."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.control.domain.phone_users import evaluators_link
from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.building import build_debrief, find_debrief
from apps.debriefs.folders import open_folder, write_folder
from apps.drills.domain.crews import fill_resources
from apps.runs.domain.changes import follow_units
from apps.runs.domain.live import end_run, start_run
from apps.runs.records.units import UnitRecord
from apps.tracking.loggers.domain.lending import open_run
from tests.agencies.lines import CREWS, unit_of
from tests.control.conftest import Phone
from tests.days import field
from tests.factories import DrillFactory, OrganisationFactory
from tests.reports.evidence import debriefed
from tests.sketches import noted, patient, report_of

A, B = (
    UnitRecord("Medic 3", "", "Station 4", "Shift A"),
    UnitRecord("Engine 12", "", "Station 4", "Shift B"),
)


@pytest.fixture
def run(drill):
    fill_resources(field(drill), {"Ambulance 1": unit_of(drill, "Medic 7")})
    start_run(run := open_run(field(drill)))
    return run


def units_named(run):
    return [(x.patient, x.unit_name) for x in run.events.current().exclude(patient="")]


def counts(parts, *keys):
    return {each["name"]: [each[key] for key in keys] for each in parts}


def sketch(*events, units=(A, B)):
    cast = {patient(label): None for label in ("P1", "P2", "P3")}
    events = tuple(replace(noted(*cells), unit=unit) for unit, *cells in events)
    return report_of(cast, areas=(), events=events, units=units)


def test_a_phone_says_which_unit_and_need_not(drill, run):
    phone, medic = Phone(evaluators_link(run).get_absolute_url()), unit_of(drill, "Medic 3")
    foreign = OrganisationFactory().agency_units.create(name="Secret 1")
    offered = phone.call().json()["state"]["units"]
    assert [(x["name"], x["resource"]) for x in offered] == [
        *(("Medic 7", "Ambulance 1"), ("Engine 12", ""), ("Medic 3", ""))
    ]
    sent = [
        phone.record("treated", "1", "Oxygen", unit="Its old name", unit_id=medic.pk),
        phone.record("treated", "3", "Oxygen"),
        phone.record("left", "4", unit="Gone 9", unit_id=foreign.pk),
    ]
    assert [each["refusal"] for each in sent] == [None] * 3
    assert phone.call(*sent).json()["results"] == {each["uid"]: None for each in sent}
    assert units_named(run) == [("1", "Medic 3"), ("3", ""), ("4", "Gone 9")]
    assert medic.events.get().text == "Medic 3: Patient 1 treated: Oxygen"


def test_the_api_takes_a_name_an_id_or_a_vehicle(drill, run, api):
    url, engine = f"/api/v1/runs/{run.pk}/events/", unit_of(drill, "Engine 12")
    found = api.post(url, {"kind": "found", "patient": "1", "unit": "engine-12"}).json()
    assert (found["unit"], found["unit_id"]) == ("Engine 12", engine.pk)
    api.post(url, {"kind": "found", "patient": "2", "corrects": found["id"]})
    api.post(url, {"kind": "found", "patient": "3", "unit_id": engine.pk})
    api.post(url, {"kind": "left", "patient": "4", "subject": "ambulance 1"})
    api.post(url, {"kind": "left", "patient": "5", "subject": "Ambulance 2"})
    assert units_named(run) == [("2", "Engine 12"), ("3", "Engine 12"), ("4", "Medic 7"), ("5", "")]
    assert api.post(url, {"kind": "found", "patient": "1", "unit_id": 10**9}).status_code == 400
    fill_resources(field(drill), {"Ambulance 2": unit_of(drill, "Medic 3")})
    follow_units(run)
    assert units_named(run)[-1] == ("5", "Medic 3")


def test_paper_and_a_sheet_that_gains_the_column(run, web, api):
    clock = timezone.localtime(timezone=run.zone).strftime("%H:%M")
    for text in (
        f"time,event,patient\n{clock},found,1",
        f"time,event,patient,Crew\n{clock},found,1,medic 3",
    ):
        file = SimpleUploadedFile("times.csv", text.encode())
        api.post(f"/api/v1/runs/{run.pk}/events/import/", {"file": file}, format="multipart")
    form = web.get(url := f"/runs/{run.pk}/timeline/").context["form"]
    typed = {"kind": "treated", "patient": "3", "value": "Oxygen", "unit": "Engine 12"}
    web.post(url, typed | {"time": clock, "uid": form["uid"].value()})
    assert units_named(run) == [("1", "Medic 3"), ("3", "Engine 12")]


def test_a_played_run_follows_a_new_name_but_not_a_move(drill, run, api, work):
    medic = unit_of(drill, "Medic 3")
    api.post(f"/api/v1/runs/{run.pk}/events/", {"kind": "found", "patient": "1", "unit": "Medic 3"})
    api.patch(f"/api/v1/units/{medic.pk}/", {"name": "Medic 30", "station": "9"})
    expected = UnitRecord("Medic 30", "County EMS", "Station 4", "Shift A")
    for _then_deleted in range(2):
        work()
        run.refresh_from_db()
        assert (units_named(run), expected in run.unit_records()) == ([("1", "Medic 30")], True)
        api.delete(f"/api/v1/units/{medic.pk}/")


def test_the_debrief_is_split_and_so_is_its_folder_elsewhere(run, web, time_machine, tmp_path):
    phone = Phone(evaluators_link(run).get_absolute_url())
    time_machine.move_to(run.call.timestamp() + 60, tick=False)
    phone.record("triaged", "1", "red", unit="Medic 3")
    phone.record("triaged", "4", "green", unit="Engine 12")
    phone.record("left", "1", unit="Medic 7")
    end_run(run)
    write_folder(export_run(run), tmp_path / "run")
    copy = import_run(open_folder(tmp_path / "run"), other := OrganisationFactory())
    for each in (run, copy):
        follow_units(each)
        build_debrief(each.pk, with_pdf=False)
    splits = find_debrief(run).report["splits"]
    assert counts(splits["station"], "tagged", "reds_missed") == {
        "Station 4": [2, 1],
        "Station 7": [0, 0],
    }
    assert (find_debrief(copy).report["splits"], other.agency_units.count()) == (splits, 0)
    page = web.get(f"/runs/{run.pk}/debrief/").text
    assert "By unit, shift and station" in page
    assert not any(name in page for name, *_rest in CREWS)


def test_what_names_no_unit_counts_only_for_what_all_share():
    splits = sketch(
        ("", 60, "triaged", "P1", "red"),
        ("Medic 3", 70, "triaged", "P1", "red"),
        ("Engine 12", 80, "triaged", "P2", "yellow"),
        ("Medic 3", 200, "triaged", "P2", "red"),
        ("", 90, "triaged", "P3", "red"),
        ("", 95, "treated", "P1", "Oxygen"),
        ("Engine 12", 99, "treated", "P1", "Oxygen"),
        ("Medic 3", 300, "left", "P1"),
        ("", 900, "arrived", "P1"),
    )["splits"]
    assert counts(splits["shift"], "tagged", "right", "treated", "median_s") == {
        "Shift A": [1, 1, 0, 900],
        "Shift B": [1, 0, 1, None],
        "": [1, 1, 0, None],
    }
    assert counts(splits["station"], "tagged", "right", "is_whole") == {"Station 4": [3, 2, True]}
    assert "splits" not in sketch(("", 60, "triaged", "P1", "red"), units=())


def test_trends_are_split_too(organisation, api, web):
    day = DrillFactory(organisation=organisation)
    for colour in ("green", "red"):
        tags = ("Medic 3", 60, "triaged", "P1", "red"), ("Engine 12", 60, "triaged", "P2", colour)
        debriefed(day, splits=sketch(*tags)["splits"])
    url = "/api/v1/progress/trends/"
    answer = api.get(url, {"split": "shift", "part": "b"}).json()
    assert counts(answer["parts"], "runs", "right", "reds_missed") == {
        "Shift A": [2, 2, 0],
        "Shift B": [2, 1, 1],
    }
    trends = {x["title"]: [each["value"] for each in x["readings"]] for x in answer["trends"]}
    assert trends["Right first tags"] == [0, 1]
    assert "Time to hospital, median of all patients" not in trends
    whole = api.get(url, {"split": "station", "part": "4"}).json()["trends"]
    assert "Time to hospital, median of all patients" in [each["title"] for each in whole]
    assert api.get(url, {"part": "B"}).status_code == 400
    assert "Only Medic 3" in web.get("/progress/", {"split": "unit", "part": "Medic 3"}).text
