"""Files with several wearers or a phone's other sensors, in a stored run and in a run folder."""

from datetime import UTC, datetime

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.common.storage.files import read_stored
from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.folders import RunFolder, open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.runs.domain.changes import save_run
from apps.tracking.files.domain.sources import track_of
from apps.tracking.files.domain.status import upload_status
from apps.tracking.files.domain.uploads import Upload, add_logs, delete_log
from apps.tracking.loggers.domain.wearers import replace_roster
from tests.files import zipped
from tests.sketches import CALL, limitations, patient, ride, run_record

pytestmark = pytest.mark.usefixtures("no_debrief")

ROSTER = [patient(f"P{n}", logger=str(n)) for n in (7, 8)]
EARLY, LATE = ride(600, every=10), ride(1200, every=10)


def rows(track, write):
    fixes = zip(track.times, track.lats, track.lons, strict=True)
    return "".join(f"{write(time)},{lat:.7f},{lon:.7f}\n" for time, lat, lon in fixes)


def shared(early, late, write=str):
    tracks = {early: EARLY, late: LATE}
    body = "".join(rows(x, lambda t, n=name: f"{n},{write(t)}") for name, x in tracks.items())
    return f"device,time,lat,lon\n{body}".encode()


PHONE_EXPORT = {
    "007/Location.csv": (
        "Time (s),Latitude,Longitude\n" + rows(EARLY, lambda t: t - CALL.timestamp() + 60)
    ).encode(),
    "007/Gyroscope.csv": b"Time (s),Gyroscope x (rad/s),Gyroscope y (rad/s)\n0.1,0.2,0.3\n",
    "007/meta/time.csv": b"event,experiment time,system time\nSTART,0,%d\n"
    % (CALL.timestamp() - 60),
}


@pytest.fixture
def drop(run, work):
    replace_roster(run, ROSTER)

    def send(files):
        add_logs(run, [Upload(path, ContentFile(data)) for path, data in files.items()])
        work()

    return send


def is_track(found, expected):
    return len(found) == len(expected) and found.lons == pytest.approx(expected.lons, abs=1e-6)


def test_each_wearer_has_a_row_and_is_nobodys_until_matched(web, api, run, drop):
    for _again in range(2):
        drop({"007.csv": shared("Team A", "Team/B")})
    first, second = upload_status(run).unmatched
    assert (first.name, second.name, len(track_of(run, "7"))) == ("Team A.gpx", "Team_B.gpx", 0)
    assert web.get(f"/runs/{run.pk}/files/").text.count("One of several wearers in 007.csv") == 2
    web.post(f"/runs/{run.pk}/files/{first.pk}/settle/", {"logger": "8"})
    api.patch(f"/api/v1/runs/{run.pk}/files/{second.pk}/", {"logger": "7"})
    assert is_track(track_of(run, "8"), EARLY)
    assert is_track(track_of(run, "7"), LATE)
    whole = run.log_files.get(path="007.csv")
    assert web.get(whole.get_absolute_url()).url == f"/runs/{run.pk}/files/"


def test_each_files_wearers_are_listed_though_another_has_the_same(run, drop):
    drop({"a.csv": shared("A", "B"), "b.csv": shared("A", "B")})
    assert [x.taken_from for x in upload_status(run).unmatched] == ["a.csv"] * 2 + ["b.csv"] * 2


def test_wearers_named_after_loggers_are_matched_and_follow_the_runs_zone(run, drop, work):
    drop({"all.csv": shared("007", "8", lambda t: f"{datetime.fromtimestamp(t, UTC):%F %T}")})
    assert track_of(run, "8").times[0] == LATE.times[0]
    run.log_time_zone = "+01:00"
    save_run(run)
    work()
    assert track_of(run, "8").times[0] == LATE.times[0] - 3600


def test_deleting_one_wearer_leaves_their_track_in_no_stored_file(
    run, drop, django_capture_on_commit_callbacks
):
    drop({"all.csv": shared("7", "8")})
    whole = run.log_files.get(path="all.csv").original
    with django_capture_on_commit_callbacks(execute=True):
        delete_log(run.log_files.get(logger="7"))
    assert not default_storage.exists(whole)
    assert read_stored(run.log_files.get().original).count(b"<trkpt") == len(LATE)


def arrivals(folder):
    report = compose_report(folder.evidence())
    return {each["patient"]: each["arrived_s"] for each in report["patients"]}, limitations(report)


def folder_with(files, path):
    write_folder(RunFolder(run_record(), ROSTER), path)
    for name, data in files.items():
        (path / "logs" / name).parent.mkdir(parents=True, exist_ok=True)
        (path / "logs" / name).write_bytes(data)
    return path


def test_a_run_folder_gives_each_track_to_its_own_logger(tmp_path, organisation, work):
    path = folder_with({"007.csv": shared("Team A", "8")}, tmp_path / "run")
    found, limits = arrivals(open_folder(path))
    assert found == {"P7": None, "P8": pytest.approx(1395, abs=10)}
    assert any("Team A.gpx" in text for text in limits.values())
    with (path / "run.toml").open("a") as file:
        file.write('[[files]]\npath = "007.csv"\ntrack = "Team A"\nlogger = "7"\n')
    found, _limits = arrivals(open_folder(path))
    assert found["P7"] == pytest.approx(795, abs=10)
    run = import_run(open_folder(path), organisation)
    work()
    write_folder(export_run(run), tmp_path / "again")
    assert arrivals(open_folder(tmp_path / "again"))[0] == found


@pytest.mark.slow
@pytest.mark.parametrize("is_zipped", [True, False])
def test_a_phones_export_gives_its_track_and_no_complaint(run, drop, tmp_path, is_zipped):
    batches = (
        [{"phone.zip": zipped(PHONE_EXPORT)}]
        if is_zipped
        else [dict([x]) for x in PHONE_EXPORT.items()]
    )
    for batch in batches:
        drop(batch)
    assert track_of(run, "7").times.tolist() == EARLY.times.tolist()
    assert upload_status(run).unreadable == []
    write_folder(export_run(run), tmp_path / "export")
    for path in (tmp_path / "export", folder_with(PHONE_EXPORT, tmp_path / "by hand")):
        assert is_track(open_folder(path).evidence().track_of("7"), EARLY)
