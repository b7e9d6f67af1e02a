"""Live fixes in the debrief, the export, the upload page and a person's record."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from apps.debriefs.domain.archive import export_run
from apps.debriefs.domain.building import debrief_state, find_debrief
from apps.debriefs.folders import open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.demo.domain.plan import add_people
from apps.drills.domain.attendance import add_participants
from apps.jobs.models import Job
from apps.tracking.domain.erasure import erase_tracks, tracks_of
from apps.tracking.files.domain.status import upload_status
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.files.reading import FileSettings, read_for_run
from apps.tracking.live.domain.tracks import live_logs, live_readings
from apps.tracking.loggers.domain.lending import is_still_planned
from apps.tracking.loggers.domain.wearers import replace_roster
from apps.tracking.logs import write_gpx
from apps.tracking.models import Fix
from tests.factories import RunFactory
from tests.sketches import CALL, responder, ride
from tests.tracking.live.phones import send, send_track, times

T = CALL.timestamp()
RIDE = ride(600, every=5).between(T, T + 3600)


def report(run, work):
    run.refresh_from_db()
    debrief_state(run)
    work()
    return find_debrief(run).report


@pytest.mark.slow
def test_live_fixes_alone_give_a_debrief_that_late_ones_make_stale(run, device, work):
    work()
    send_track(device, RIDE.between(T, T + 500))
    assert report(run, work)["patients"][0]["arrived_s"] is None
    jobs = Job.objects.count()
    send_track(device, RIDE)
    run.refresh_from_db()
    assert (find_debrief(run).is_stale, Job.objects.count()) == (True, jobs)
    assert report(run, work)["patients"][0]["arrived_s"] == 800


@pytest.mark.slow
def test_an_upload_and_live_fixes_make_one_track_here_and_in_the_export(
    run, devices, work, tmp_path
):
    send_track(devices[0], RIDE.between(T, T + 700))
    send(devices[0], T + 101.5, lat=52.4)
    send(devices[0], T + 201.5, lat=51.401, accuracy=400)
    send(devices[1], T + 1)
    add_logs(run, [Upload("1.gpx", ContentFile(write_gpx(RIDE.between(T + 650, T + 3600))))])
    work()
    here = report(run, work)
    logger = here["loggers"][0]
    assert (logger["fixes"], logger["dropped"], logger["coverage"]) == (len(RIDE), 2, 1)
    assert [("void" in each, "wild" in each) for each in logger["warnings"]] == [(1, 0), (0, 1)]
    assert here["patients"][0]["arrived_s"] == 800

    write_folder(export_run(run), tmp_path / "run")
    write_folder(export_run(run), tmp_path / "run")  # refused unless every byte is the same
    assert compose_report(open_folder(tmp_path / "run").evidence()) == here


def test_the_upload_page_and_the_map_of_areas_count_live_fixes(web, run, device):
    send_track(device, RIDE.between(T, T + 900))
    run.refresh_from_db()
    assert upload_status(run).loggers[0].coverage == 0.25
    send_track(device, RIDE.between(T, T + 1800))
    run.refresh_from_db()
    status = upload_status(run)
    assert (status.loggers[0].coverage, [each.logger for each in status.missing]) == (0.5, ["2"])
    assert "Live positions" in web.get(f"/runs/{run.pk}/files/").text
    send(device, T + 101.5, lat=52.4)
    [track] = web.get(f"/runs/{run.pk}/files/tracks/").json()["tracks"]
    assert (track["name"], track["category"]) == ("1: P1", "red")
    assert {lat for line in track["lines"] for lat, _lon in line} == {51.4}


def test_a_person_gets_their_own_part_and_erasing_them_leaves_the_next_wearers(run, device):
    first, second = add_participants(run.drill, add_people(run.drill.organisation, 2))
    later = RunFactory(
        drill=run.drill, call=run.end + timedelta(minutes=5), end=CALL.replace(hour=11)
    )
    replace_roster(later, [responder("1", "A")])
    run.wearers.filter(logger="1").update(participant=first)
    later.wearers.update(participant=second)
    for second_of_day in (-600, 10, 3500, 4000):
        send(device, T + second_of_day)
    [(_wearer, track)] = tracks_of(first.person)
    assert track.times.tolist() == [T + 10, T + 3500]
    erase_tracks(first.person)
    assert times(device) == [T + 4000]
    assert send(device, T + 20).status_code == 404


def test_a_run_with_live_fixes_stops_following_the_plan_once_its_call_has_passed(
    run, device, monkeypatch
):
    run.session_id = 1
    assert is_still_planned(run)
    send(device, T - 300)
    assert not is_still_planned(run)
    monkeypatch.setattr(timezone, "now", lambda: CALL - timedelta(minutes=1))
    assert is_still_planned(run)


def test_live_fixes_read_as_their_exported_file_does(run, devices):
    random, start = np.random.default_rng(1), CALL.timestamp()
    Fix.objects.bulk_create(
        Fix(
            device=device,
            time=round(start + 3 * second + random.random(), 3),
            lat=51.4 + random.normal(0, 1e-5) + (second == 50),
            lon=7 + random.normal(0, 1e-5),
            accuracy=[None, 4, 50, 50.04][second % 4],
        )
        for second in random.permutation(200).tolist()
        for device in devices
    )
    readings = live_readings(run, live_logs(run))
    assert [log.logger for log, _reading in readings] == ["1", "2"]
    for log, reading in readings:
        from_file = read_for_run(log.content(), run.settings_record(), FileSettings())
        assert (reading.fixes, reading.dropped) == (149, 51)
        assert replace(reading, track=None) == replace(from_file, track=None)
        assert reading.track.to_bytes() == from_file.track.to_bytes()
