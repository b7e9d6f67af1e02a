from datetime import timedelta

import pytest

from apps.common.categories import Category
from apps.runs.records import IncidentRecord, Thresholds
from tests.sketches import (
    CALL,
    HOSPITAL,
    SCENE,
    box,
    limitations,
    noted,
    patient,
    report_of,
    ride,
    walk,
)

CLINIC = box("Clinic", "hospital", 1000)


def outcome(track, **run):
    return report_of({patient("P1"): track}, **run)["patients"][0]


ARRIVALS = {
    "a ride and a stay": (ride(600), 800),
    "carried indoors at once": (walk((0, 0), (600, 0), (800, 2000), (805, 2000)), 800),
    "one fix inside, between two frames": (walk((0, 0), (600, 0), (797, 1970)), 800),
    "wanders off afterwards": (walk((0, 0), (600, 0), (800, 2000), (900, 2000), (1100, 0)), 800),
    "driven through": (walk((0, 0), (600, 0), (1000, 4000), (3600, 4000)), None),
    "a stop of 20 s": (walk((0, 0), (99, 0), (100, 2000), (125, 2000), (126, 0), (999, 0)), None),
    "a stop of 30 s": (walk((0, 0), (99, 0), (100, 2000), (130, 2000), (131, 0), (999, 0)), 100),
    "signal lost while driving through": (
        walk((0, 0), (600, 0), (1000, 4000), (3600, 4000), silent=[(800, 890)]),
        None,
    ),
    "there before the call only": (walk((-900, 2000), (-300, 2000), (-100, 0), (3600, 0)), None),
    "there all along": (walk((-900, 2000), (3600, 2000)), None),
    "there all along, switched on late": (walk((90, 2000), (3600, 2000)), None),
    "there all along, drifting over the edge": (
        walk((0, 1955), (100, 1940), (200, 1960), (3600, 1960)),
        None,
    ),
    "made up there, then brought back": (
        walk((-60, 2000), (100, 2000), (300, 0), (1000, 0), (1200, 2000), (3600, 2000)),
        1200,
    ),
    "in a cellar from before the call": (ride(600, silent=[(-30, 900)]), 900),
    "just before the end": (ride(3400), 3600),
    "just after the end": (ride(3420), None),
    "a fix every two minutes": (ride(600, every=120), 900),
}


@pytest.mark.parametrize("case", ARRIVALS)
def test_arrival(case):
    track, expected = ARRIVALS[case]
    assert outcome(track)["arrived_s"] == expected


def test_a_clinic_on_the_way_is_not_the_destination():
    arrived = outcome(ride(600), areas=[SCENE, CLINIC, HOSPITAL])
    assert (arrived["arrived_s"], arrived["destination"]) == (800, "General")


def test_a_hospital_for_other_categories_does_not_count_and_is_said_not_to():
    for_green = box("Minor injuries", "hospital", 2000, categories=(Category.GREEN,))
    report = report_of(
        {patient("P1"): ride(600), patient("P2", "green"): ride(700)}, areas=[SCENE, for_green]
    )
    assert [each["arrived_s"] for each in report["patients"]] == [None, 900]
    assert limitations(report)["other_hospital"].endswith(": P1.")


def test_a_run_can_change_what_counts_as_a_stay():
    track = ARRIVALS["a stop of 30 s"][0]
    assert outcome(track, thresholds=Thresholds(shortest_stay_s=60))["arrived_s"] is None


def test_an_arrival_after_a_silence_is_marked_as_a_latest_time():
    assert outcome(ride(600, silent=[(500, 900)]))["after_silence"]
    assert not outcome(ride(600))["after_silence"]


def test_with_no_hospital_the_time_is_to_leaving_the_scene():
    tent = box("Tent", "treatment", 300, half=10)
    carried = walk((0, 0), (100, 0), (400, 300), (1000, 300), (1100, 1300), (3600, 1300))
    stays = walk((0, 0), (100, 0), (400, 300), (3600, 300))
    report = report_of({patient("P1"): carried, patient("P2"): stays}, areas=[SCENE, tent])
    assert report["measure"] == "left_scene"
    assert [each["arrived_s"] for each in report["patients"]] == [1010, None]
    assert "not to hospital" in limitations(report)["no_hospital"]


def test_coming_to_the_scene_is_not_leaving_it():
    late = walk((0, 3000), (300, 0), (1005, 0), (1205, 2000))
    assert outcome(late, areas=[SCENE])["arrived_s"] == 1020


def test_a_noted_time_stands_in_and_a_disagreement_is_said():
    events = (
        noted(1500, "arrived", "p-1"),
        noted(1000, "arrived", "P2"),
        noted(850, "arrived", "P3"),
    )
    cast = {patient("P1", logger=""): None, patient("P2"): ride(600), patient("P3"): ride(610)}
    report = report_of(cast, events=(*events, noted(900, "arrived", "P9")))
    assert [(each["arrived_s"], each["source"]) for each in report["patients"]] == [
        (1500, "noted"),
        (800, "track"),
        (810, "track"),
    ]
    said = limitations(report)
    assert said["noted_time"].endswith(": P1.")
    assert said["times_disagree"].endswith(": P2 (track 13 min, noted 17 min).")
    assert said["stray_notes"].endswith(": P9.")


def test_a_patient_of_a_second_incident_counts_from_its_call():
    fire = IncidentRecord("Fire", CALL + timedelta(minutes=30))
    report = report_of({patient("P1", incident="Fire"): ride(2400)}, incidents=(fire,))
    [second] = report["patients"]
    assert second["arrived_s"] == 800
    assert (second["stays"][0]["start_s"], second["stays"][0]["end_s"]) == (0, 610)


def test_two_loggers_on_one_patient_make_one_story():
    cast = {
        patient("P1", logger="a"): walk((0, 0), (300, 0)),
        patient("P1", logger="b"): ride(600, silent=[(-60, 290)]),
    }
    [story] = report_of(cast)["patients"]
    assert (story["arrived_s"], story["coverage"], story["loggers"]) == (800, 1, ["a", "b"])


def test_a_wearer_with_a_bare_number_is_called_a_patient():
    cast = {patient("4", logger="a"): ride(600), patient("P5", logger="b"): ride(600)}
    assert [each["wearer"] for each in report_of(cast)["loggers"]] == ["Patient 4", "P5"]


def test_those_who_never_arrive_stay_in_the_share_but_not_the_median():
    cast = {
        patient("P1"): ride(400),
        patient("P2"): ride(1000),
        patient("P3"): walk((0, 0), (3600, 0)),
        patient("P4"): walk((0, 0), (900, 0)),
    }
    report = report_of(cast)
    red = report["categories"]["red"]
    assert (red["count"], red["arrived"], red["median_s"]) == (4, 2, 900)
    assert (red["curve"], red["not_arrived"]) == ([[600, 0.25], [1200, 0.5]], ["P3", "P4"])
    assert limitations(report)["fell_silent"].endswith(": P4 (last heard at 15 min).")
