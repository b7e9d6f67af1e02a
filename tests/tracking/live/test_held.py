"""Positions from outside the runs are held unseen, so that a wrong time loses none."""

import io
import zipfile
from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from apps.drills.domain.attendance import add_participants
from apps.overview.retention.recently_deleted import remove_for_good
from apps.runs.domain.changes import discard_run
from apps.runs.domain.live import end_run, resume_run, start_run
from apps.runs.models import Run
from apps.tracking.domain.erasure import erase_tracks, tracks_of
from apps.tracking.live.domain.devices import ensure_devices
from apps.tracking.loggers.domain.inventory import add_tags
from apps.tracking.loggers.domain.wearers import replace_roster
from apps.tracking.models import Fix, TagReading
from tests.days import add_people
from tests.factories import RunFactory
from tests.sketches import CALL, patient, responder
from tests.tracking.live.phones import send
from tests.tracking.tags.scenes import ADDRESS

pytestmark = pytest.mark.usefixtures("no_debrief")

T = CALL.timestamp()
ROSTER = [patient("P1", logger="T1"), responder("2", "Engine 1")]


@pytest.fixture
def phone(run):
    """Device 2, on a responder, which also reads the patient's tag."""
    add_tags(run.drill.organisation, f"T1 {ADDRESS}")
    replace_roster(run, ROSTER)
    return ensure_devices(run.drill)[0]


@pytest.fixture
def later(run, phone):
    later = RunFactory(drill=run.drill, call=minute(300), end=minute(360))
    replace_roster(later, ROSTER)
    return later


def minute(count):
    return CALL + timedelta(minutes=count)


def report(phone, *minutes):
    """A fix and a reading at each."""
    for each in minutes:
        assert send(phone, T + 60 * each).status_code == 200
        reading = {"tag": ADDRESS, "rssi": -70, "time": T + 60 * each, "lat": 51.4, "lon": 7}
        assert Client().get(f"{phone.path}readings/", reading).status_code == 200


def seconds_in(api, run):
    """The minutes of the run's fixes, which are those of its readings too."""
    fixes = api.get(f"/api/v1/runs/{run.pk}/positions/fixes/?logger=2").json()
    readings = api.get(f"/api/v1/runs/{run.pk}/tags/readings/?tag=T1").json()
    assert [each["time"] for each in fixes] == [each["time"] for each in readings]
    return [(each["time"] - T) / 60 for each in fixes]


def exported(web, run):
    folder = zipfile.ZipFile(io.BytesIO(web.get(f"/runs/{run.pk}/run.zip").getvalue()))
    return [name for name in folder.namelist() if "logs/" in name or "readings" in name]


def stored():
    fixes, readings = (set(x.objects.values_list("time", flat=True)) for x in (Fix, TagReading))
    assert fixes == readings
    return sorted((time - T) / 60 for time in fixes)


def set_times(run, first, last):
    Run.objects.filter(pk=run.pk).update(call=minute(first), end=minute(last))
    run.refresh_from_db()


def test_a_mistyped_date_loses_nothing_though_the_next_run_starts(run, later, phone, api, work):
    report(phone, 1, 2)
    set_times(run, 1440, 1500)
    start_run(later, minute(300))
    work()
    assert seconds_in(api, run) == []
    set_times(run, 0, 60)
    assert (seconds_in(api, run), seconds_in(api, later)) == ([1, 2], [])


def test_an_early_end_and_then_resume_loses_nothing(run, phone, api, work):
    with time_machine.travel(minute(30)):
        start_run(run, CALL)
        report(phone, 1, 20)
        end_run(run, minute(5))
        work()
        report(phone, 29)
        assert seconds_in(api, run) == [1]
        resume_run(run)
        assert seconds_in(api, run) == [1, 20, 29]


def test_under_a_fast_clock_they_are_held_unseen_until_the_times_are_right(run, phone, api, web):
    with time_machine.travel(minute(70)):
        start_run(run, minute(60))
        report(phone, 5, 10)
        assert seconds_in(api, run) == []
        assert api.get(f"/api/v1/runs/{run.pk}/positions/").json()[0]["lat"] is None
        end_run(run)
    assert exported(web, run) == []
    set_times(run, 0, 10)
    assert seconds_in(api, run) == [5, 10]
    assert len(exported(web, run)) == 2


def test_what_fell_into_another_runs_times_is_there_for_its_own(run, later, phone, api):
    report(phone, 10)
    set_times(later, 0, 60)
    assert seconds_in(api, later) == [10]


def test_a_files_readings_wait_for_the_right_times(run, phone, api):
    sheet = b"time,tag,reader,rssi,lat,lon\n2026-05-17T08:10:00Z,T1,2,-70,51.4,7\n"
    url, upload = f"/api/v1/runs/{run.pk}/tags/readings/", SimpleUploadedFile("2.csv", sheet)
    intake = api.post(url, {"file": upload}, format="multipart").json()
    assert (intake["kept"], intake["outside"], api.get(f"{url}?tag=T1").json()) == (0, 1, [])
    set_times(run, 1440, 1500)
    assert len(api.get(f"{url}?tag=T1").json()) == 1
    assert api.get(f"{url}?tag=T1&limit=1").json()["count"] == 1


@pytest.mark.slow
def test_erasing_a_person_reaches_what_is_held(run, later, phone):
    first, second = add_participants(run.drill, add_people(run.drill.organisation, 2))
    run.wearers.filter(logger="2").update(participant=first)
    later.wearers.filter(logger="2").update(participant=second)
    report(phone, -100, 10, 100, 310)
    assert stored() == [-100, 10, 100, 310]
    assert [len(track) for _wearer, track in tracks_of(first.person)] == [1]
    erase_tracks(first.person)
    assert stored() == [310]


def test_a_run_removed_for_good_takes_its_own_and_leaves_the_rest(run, later, phone, work):
    report(phone, 10, 100, 310)
    remove_for_good(discard_run(run))
    work()
    assert stored() == [100, 310]
