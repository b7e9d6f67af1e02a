from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from apps.debriefs.presentation.layout import render_printable
from apps.debriefs.report.compose import compose_report
from apps.demo.simulation.tracks import Conditions, simulate
from apps.runs.records import IncidentRecord
from apps.tracking.track import Track
from tests.sketches import CALL, HOSPITAL, SCENE, noted, patient, report_of, ride, walk


def pause(start_s, end_s):
    return noted(start_s, "paused"), noted(end_s, "resumed")


def arrival(track, events, **run):
    return report_of({patient("P1"): track}, events=events, **run)["patients"][0]["arrived_s"]


def with_pause(evidence, at_s, length_s):
    """The same drill, had everyone gone for coffee 300 m away and come back in time."""
    start, later = evidence.run.call + timedelta(seconds=at_s), timedelta(seconds=length_s)
    moment, run = start.timestamp(), evidence.run

    def interrupted(track):
        if track is None or not track.times[0] < moment < track.times[-1]:
            return track and (track.shifted(length_s) if track.times[0] > moment else track)
        index, away = np.searchsorted(track.times, moment), np.arange(5, length_s - 5, 5.0)
        north = np.where(away < away[-1], 0.003, 0)
        times = track.times + length_s * (track.times > moment)
        return Track(
            np.insert(times, index, moment + away),
            np.insert(track.lats, index, track.lats[index] + north),
            np.insert(track.lons, index, np.full_like(away, track.lons[index])),
        )

    events = [replace(e, time=e.time + later) if e.time > start else e for e in run.events]
    events += [replace(noted(0, "paused"), time=start)]
    events += [replace(noted(0, "resumed"), time=start + later)]
    files = [
        replace(file, reading=replace(file.reading, track=interrupted(file.reading.track)))
        for file in evidence.files
    ]
    return replace(evidence, run=replace(run, end=run.end + later, events=events), files=files)


@pytest.mark.slow
def test_pauses_in_a_whole_drill_change_no_figure():
    folder = simulate(Conditions(CALL, "Europe/Berlin", 51.4, 7.0, every_s=5)).folder
    evidence = replace(folder, logs=folder.logs[:55]).evidence()
    plain = compose_report(evidence)
    paused = compose_report(with_pause(with_pause(evidence, 4002.5, 433), 1202.5, 907))
    assert (paused["run"]["length_s"], paused["run"]["paused_s"]) == (9000, 1340)
    assert any(each["arrived_s"] > 4100 for each in plain["patients"] if each["arrived_s"])
    for key in ("categories", "comparisons"):
        assert paused[key] == plain[key]
    for key, figure, error in (
        ("patients", "time_in_areas_s", 10),
        ("regions", "person_s", 60),
        ("loggers", "coverage", 0.002),
        ("groups", "tested_frames", 2),
    ):
        assert [each[figure] for each in paused[key]] == [
            pytest.approx(each[figure], abs=error) for each in plain[key]
        ]


@pytest.mark.parametrize(
    ("track", "events", "expected"),
    [
        (ride(1500), pause(300, 900), 1100),
        (ride(1500), (*pause(100, 200), *pause(200, 300), *pause(1000, 1105)), 1390),
        (ride(1500), (noted(300, "safety_stop"), *pause(400, 900)), 1100),
        (ride(1500), pause(-600, 300), 1400),
        (ride(600), pause(900, 1500), 800),
        (ride(600), pause(700, 1500), 700),
        (ride(600, silent=[(850, 9000)]), pause(700, 1500), 700),
        (ride(600), (noted(700, "paused"),), None),
        (ride(600), (noted(810, "paused"),), 800),
        (ride(600), (noted(0, "paused"),), None),
    ],
    ids=[
        "after a pause",
        "after several",
        "a pause within a safety stop",
        "paused since before the call",
        "before a pause",
        "in a pause",
        "in a pause, and switched off",
        "in a pause that lasts to the end",
        "just before one that does",
        "never played",
    ],
)
def test_arrival(track, events, expected):
    assert arrival(track, events) == expected


@pytest.mark.parametrize("back_s", [1100, 1400], ids=["in time", "after the clock went on"])
@pytest.mark.parametrize(
    ("areas", "expected"), [([SCENE, HOSPITAL], 1600), ([SCENE], 1420)], ids=["hospital", "scene"]
)
def test_wandering_off_in_a_pause_is_no_crossing(back_s, areas, expected):
    there_and_back = [(620, 0), (700, 2000), (back_s - 80, 2000), (back_s, 0)]
    track = walk((-60, 0), *there_and_back, (2003, 0), (2203, 2000), (3700, 2000))
    assert arrival(track, pause(600, 1200), areas=areas) == expected


def test_waiting_out_a_pause_at_a_hospital_on_the_way_is_no_arrival():
    track = walk((0, 0), (200, 2000), (800, 2000), (1000, 4000), (3600, 4000))
    assert arrival(track, pause(200, 800)) is None


def test_a_run_that_was_paused_throughout_still_prints():
    events = (noted(0, "paused"), noted(50, "arrived", "P1"))
    report = report_of({patient("P1"): ride(600)}, events=events)
    assert "played for 0\xa0s" in render_printable(report, "a4", "miles")


def test_a_logger_that_was_off_for_the_pause_missed_nothing():
    report = report_of({patient("P1"): ride(1500, silent=[(300, 900)])}, events=pause(300, 900))
    assert (report["patients"][0]["unknown"], report["loggers"][0]["coverage"]) == ([], 1)


def test_noted_times_and_a_further_incident_are_on_the_drill_clock():
    cast = [patient("P1", incident="Fire"), patient("P2"), patient("P3")]
    events = (*pause(300, 900), *pause(1500, 1600), noted(3000, "paused"))
    events += (noted(2000, "arrived", "P1"), noted(500, "arrived", "P2"))
    report = report_of(
        dict.fromkeys(cast),
        events=(*events, noted(3601, "arrived", "P3")),
        incidents=(IncidentRecord("Fire", CALL + timedelta(seconds=1200)),),
    )
    assert [each["arrived_s"] for each in report["patients"]] == [700, 300, None]
    run = report["run"]
    assert (run["incidents"][0]["call_s"], run["length_s"], run["paused_s"]) == (600, 2300, 1300)
    assert run["pauses"][-1] == {
        "start": "2026-05-16T10:50:00+02:00",
        "end": "2026-05-16T11:00:00+02:00",
        "at_s": 2300,
        "length_s": 600,
    }
