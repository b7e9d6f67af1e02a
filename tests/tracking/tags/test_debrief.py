import io
import json
import zipfile

import numpy as np
import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.common.errors import InputError
from apps.common.sheets import write_xlsx
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.building import find_debrief
from apps.debriefs.folders import open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.demo.domain.plan import add_people
from apps.drills.domain.attendance import add_participants
from apps.tracking.domain.erasure import erase_tracks, tracks_of
from apps.tracking.files.domain.status import upload_status
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.loggers.domain import lending
from apps.tracking.loggers.domain.inventory import add_loggers, add_tags
from apps.tracking.logs import write_gpx
from apps.tracking.radio.files import write_readings
from apps.tracking.radio.smoothing import EstimatedTrack
from apps.tracking.tags.domain.receiving import add_readings
from apps.tracking.track import Track
from tests.days import plan
from tests.sketches import HOSPITAL, SCENE, box, limitations, patient, run_record, walk
from tests.tracking.tags.scenes import ADDRESS, STRANGER, circling, record
from tests.tracking.tags.test_locate import WIGLE


def estimated(track, radius_m, areas):
    tags = {"T1": EstimatedTrack(track, np.full(len(track), float(radius_m)), len(track))}
    return compose_report(Evidence(run_record(areas), [patient("P1", logger="T1")], [], tags))


@pytest.mark.parametrize(("radius_m", "area", "arrived_s"), [(3, "Tent", 700), (20, "Site", None)])
def test_no_conclusion_is_finer_than_the_circle(radius_m, area, arrived_s):
    track = walk((0, 0), (500, 0), (696, 1960), (1000, 1960))
    report = estimated(track, radius_m, [SCENE, box("Tent", "treatment", 0, half=5), HOSPITAL])
    [figures] = report["patients"]
    assert (figures["stays"][0]["area"], figures["arrived_s"]) == (area, arrived_s)
    assert (figures["estimated"], figures["radius_m"]) == (True, radius_m)
    assert f"P1 (usually within {radius_m} m)" in limitations(report)["estimated"]
    assert "missing_files" not in limitations(report)
    assert len(report["maps"]["heat"][0]["cells"]) >= radius_m


@pytest.mark.parametrize(("radius_m", "has_left"), [(2, True), (80, False)])
def test_a_patient_has_left_only_once_the_whole_circle_has(radius_m, has_left):
    track = walk((0, -20), (100, -20), (120, 160))
    [figures] = estimated(track, radius_m, [SCENE])["patients"]
    assert (figures["arrived_s"] is not None) is has_left


@pytest.mark.slow
def test_a_file_and_its_carriers_track_give_a_debrief_that_an_export_repeats(
    run, reader, web, work, tmp_path
):
    heard = record(circling((0, 0), 0, 200), circling((2000, 0), 600, 760))
    add_logs(
        run, [Upload("2.gpx", ContentFile(write_gpx(Track(heard.times, heard.lats, heard.lons))))]
    )
    bare = record(row._replace(lat=None, lon=None) for row in heard.rows())
    file = SimpleUploadedFile("heard.csv", write_readings(bare))
    page = web.post(f"/runs/{run.pk}/tags/", {"logs": file}, follow=True)
    assert "readings kept: 180" in page.text
    work()
    report = find_debrief(run).report
    [figures] = report["patients"]
    assert (figures["arrived_s"], figures["estimated"]) == (600, True)
    assert figures["stays"][0]["area"] == "Site"
    assert (upload_status(run).missing, upload_status(run).with_track) == ([], 2)
    assert "estimated" in web.get(f"/runs/{run.pk}/debrief/").text

    write_folder(export_run(run), tmp_path / "run")
    folder = open_folder(tmp_path / "run")
    assert json.loads(json.dumps(compose_report(folder.evidence()))) == report
    assert import_run(folder, run.drill.organisation).tag_readings.count() == 180


@pytest.mark.slow
def test_a_survey_log_is_never_stored_however_it_comes(
    run, reader, api, work, settings, django_capture_on_commit_callbacks
):
    url = f"/api/v1/runs/{run.pk}/tags/readings/"
    nameless = api.post(
        url, {"file": SimpleUploadedFile("WigleWifi.csv", WIGLE.encode())}, "multipart"
    )
    assert "Choose who carried it" in nameless.text
    taken = api.post(
        url, {"file": SimpleUploadedFile("002.csv", WIGLE.encode())}, "multipart"
    ).json()
    assert (taken["kept"], len(api.get(url, {"tag": "T1"}).json())) == (2, 2)

    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        archive.writestr("2.csv", WIGLE)
    files = {"2.csv": WIGLE.encode(), "all.zip": zipped.getvalue()}
    [refusal] = add_logs(run, [Upload(name, ContentFile(x)) for name, x in files.items()]).refused
    assert "Add it under Radio tags" in refusal
    with django_capture_on_commit_callbacks(execute=True):
        work()
    stored = [path.read_bytes() for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]
    assert not any(STRANGER.encode() in data for data in stored)
    api.delete(f"{url}?reader=2")
    assert not run.tag_readings.exists()


@pytest.mark.parametrize(("column", "is_refused"), [("tag", True), ("device", False)])
def test_our_own_sheet_of_addresses_is_not_kept_as_a_loggers_file(run, column, is_refused):
    sheet = f"Readings\ntime;{column};RSSI;lat;lon\n2026-05-16T08:00:00Z;{STRANGER};-70;51,4;7\n"
    receipt = add_logs(run, [Upload("2.csv", ContentFile(sheet.encode("utf-16")))])
    assert (len(receipt.refused), len(receipt.added)) == (is_refused, not is_refused)


@pytest.mark.parametrize(("column", "is_refused"), [("MAC", True), ("device", False)])
def test_nor_is_a_workbook_of_addresses(
    run, work, settings, django_capture_on_commit_callbacks, column, is_refused
):
    row = ["2026-05-16T08:00:00Z", STRANGER, -70, 51.4, 7]
    book = write_xlsx(["time", column, "RSSI", "lat", "lon"], [row])
    add_logs(run, [Upload("2.xlsx", ContentFile(book))])
    with django_capture_on_commit_callbacks(execute=True):
        work()
    stored = [path.read_bytes() for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]
    assert ("under Radio tags" in run.log_files.get().error) is is_refused
    assert (book in stored) is not is_refused


@pytest.mark.parametrize(("logger", "left"), [("T1", 0), ("2", 10)])
def test_erasing_a_patient_or_a_carrier_removes_their_readings(run, reader, logger, left):
    [participant] = add_participants(run.drill, add_people(run.drill.organisation, 1))
    run.wearers.filter(logger=logger).update(participant=participant)
    add_readings(run, record(circling((0, 0), 0, 20), circling((0, 0), 0, 20, reader="fixed")))
    assert len(list(tracks_of(participant.person))) == (logger == "T1")
    erase_tracks(participant.person)
    assert run.tag_readings.count() == left


@pytest.mark.slow
def test_tags_are_lent_to_the_least_urgent_patients_only(organisation):
    drill = plan(organisation, 40, cast=True)
    add_tags(organisation, f"A1, {ADDRESS}\nA2 c3-00-00-1a-2b-3d")
    add_loggers(organisation, ["B1", "B2"])
    lending.assign_loggers(drill)
    patients = [x.logger for x in lending.loans_of(drill.runs.first()) if x.kind == "patient"]
    assert (patients[:3], patients[-3:]) == (["B1", "B2", ""], ["", "A1", "A2"])


@pytest.mark.parametrize(
    ("typed", "problem"),
    [("T2 C3:00", "not a Bluetooth address"), (f"T2 {ADDRESS}", "same address"), ("T2", "needs")],
)
def test_a_bad_or_repeated_address_is_refused(organisation, reader, typed, problem):
    with pytest.raises(InputError, match=problem):
        add_tags(organisation, typed)
    assert organisation.loggers.count() == 1
