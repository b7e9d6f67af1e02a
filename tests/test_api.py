import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client

from tests.conftest import signed_in, with_token
from tests.factories import UserFactory
from tests.furnished import furnish
from tests.pdfs import page_texts
from tests.sketches import HOSPITAL, SCENE, ride_gpx


@pytest.mark.slow
def test_the_schema_is_valid_and_the_same_for_every_caller(db):
    german = UserFactory(organisation__language="de", organisation__protocol="PRIOR")
    served = signed_in(german).get("/api/v1/schema/").content.decode()
    schema = io.StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=schema)
    assert "/api/v1/runs/{run_id}/debrief/:" in schema.getvalue()
    assert "`queryset`" not in schema.getvalue()
    assert served.splitlines() == schema.getvalue().strip().splitlines()


@pytest.mark.slow
def test_from_a_new_day_to_the_debrief(api, work):
    def post(path, body, **options):
        response = api.post(f"/api/v1/{path}/", body, **options)
        assert response.status_code < 300, response.content
        return response.json()

    day = post("days", {"name": "Spring", "date": "2026-05-16", "time_zone": "Europe/Berlin"})
    times = {"call": "2026-05-16T10:00:00+02:00", "end": "2026-05-16T11:00:00+02:00"}
    run = f"runs/{post('runs', {'drill': day['id'], 'name': 'Bus', **times})['id']}"
    for area in (SCENE, HOSPITAL):
        post(f"{run}/areas", {"name": area.name, "kind": area.kind, "geometry": area.geometry})
    sheet = SimpleUploadedFile("list.csv", b"logger,patient,category\n7,P1,red\n")
    assert post(f"{run}/roster/import", {"file": sheet}, format="multipart")["rows"] == 1
    post(f"{run}/roster", {"logger": "8", "kind": "patient", "patient": "P2", "category": "green"})
    files = [
        SimpleUploadedFile(name, ride_gpx(s)) for name, s in (("007.gpx", 600), ("x.gpx", 900))
    ]
    added = post(f"{run}/files", {"files": files}, format="multipart")["added"]
    assert [(file["logger"], file["state"]) for file in added] == [
        ("7", "waiting"),
        ("", "waiting"),
    ]
    api.patch(f"/api/v1/{run}/files/{added[1]['id']}/", {"logger": "8"})
    assert api.get(f"/api/v1/{run}/debrief/").json()["files_being_read"] == 2

    work()
    assert [each["coverage"] for each in api.get(f"/api/v1/{run}/files/coverage/").json()] == [1, 1]
    debrief = api.get(f"/api/v1/{run}/debrief/").json()
    assert debrief["is_current"]
    assert [each["arrived_s"] for each in debrief["report"]["patients"]] == [800, 1100]
    assert "2 of 2" in page_texts(api.get(f"/api/v1/{run}/debrief/pdf/").content)[0]
    archive = SimpleUploadedFile("run.zip", api.get(f"/api/v1/{run}/export/").getvalue())
    assert (
        post("runs/import", {"file": archive, "drill": day["id"]}, format="multipart")["name"]
        == "Bus"
    )


def test_bad_input_is_a_400_with_its_cause(api, run):
    for change, cause in (
        ({"end": "2026-05-16T07:00:00Z"}, "must come after"),
        ({"thresholds": {"speed": 1}}, "not a threshold"),
        ({"log_time_zone": "Mars"}, "not a time zone"),
    ):
        response = api.patch(f"/api/v1/runs/{run.pk}/", change)
        assert (response.status_code, cause in response.text) == (400, True)


def test_a_run_cannot_be_put_in_another_organisations_day(outsider, run):
    body = {"drill": run.drill_id, "name": "Mine", "call": run.call, "end": run.end}
    assert "does not exist" in with_token(outsider).post("/api/v1/runs/", body).json()["drill"][0]


@pytest.mark.slow
def test_what_the_pages_buttons_do_the_api_does_too(api, organisation):
    things = furnish(organisation)
    drill, situation = things["drill"], things["situation"]

    def call(method, path, body=None):
        response = getattr(api, method)(f"/api/v1/{path}/", body)
        assert response.status_code < 300, response.content
        return response.data

    drill.participants.update(status="expected")
    checked_in = call("post", f"days/{drill.pk}/participants/check-in")
    assert {each["status"] for each in checked_in} == {"present"}
    drill.packing_items.all().delete()
    assert len(call("post", f"days/{drill.pk}/packing/standard")) > 10
    assert call("post", f"runs/{things['run'].pk}/situation")["situation"]
    [place] = call("post", f"rapid-drills/{things['rapid_drill'].pk}/trainees", {"places": 1})
    assert things["rapid_drill"].trainees.last().pk == place["id"]

    incident = f"situations/{situation.pk}"
    things["closure"].delete()
    call("patch", incident, {"loads": []})
    waiting = call("post", f"{incident}/take-patients", {"scenario": things["scenario"].pk})
    sent = sum(group["count"] for group in call("post", f"{incident}/send")["placed"])
    after = call("get", incident)
    assert sum(load["count"] for load in after["loads"]) == sent > 0
    assert len(after["patients"]) == len(waiting["patients"]) - sent

    bavaria = {"country": "DE", "region": "DE-BY"}
    assert call("put", "pemaaf/calendar", bavaria) == bavaria
    assert api.put("/api/v1/pemaaf/calendar/", bavaria | {"country": "IT"}).status_code == 400
    assert Client().get(call("post", "pemaaf/calculator-link")["url"]).status_code == 200
    call("delete", "pemaaf/past")
    assert not organisation.past_incidents.exists()


def test_a_download_is_the_pages_own(api, web, run):
    api.post(f"/api/v1/runs/{run.pk}/roster/", {"logger": "7", "kind": "responder"})
    sheet = api.get(f"/api/v1/runs/{run.pk}/roster/export/?format=csv", HTTP_ACCEPT="text/csv")
    assert sheet.content == web.get(f"/runs/{run.pk}/roster/export/?format=csv").content
    assert b"7,responder" in sheet.content
