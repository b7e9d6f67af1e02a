from itertools import combinations, product

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from apps.debriefs.analysis.alignment import measure_alignments, smooth
from apps.debriefs.analysis.frames import Path, at_frames
from apps.debriefs.analysis.statistics import rank_sums
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from tests.sketches import (
    HERE,
    HOSPITAL,
    SCENE,
    box,
    limitations,
    patient,
    report_of,
    responder,
    ride,
    walk,
)

TENT = box("Tent", "treatment", 200, half=10)


def test_a_minute_is_filled_in_and_a_longer_gap_stays_unknown():
    times = np.array([5.0, 65, 130, 140])
    frames = at_frames(Path(times, times * 2, times), np.arange(0.0, 160, 10), longest_gap_s=60)
    assert frames.times[frames.known].tolist() == [10, 20, 30, 40, 50, 60, 130, 140]
    assert frames.xs[3] == 60


def test_frames_tested_together_give_what_each_gives_alone():
    random = np.random.default_rng(7)
    headings = random.uniform(-180, 180, (60, 10))
    headings[::3] = headings[::3].round(-2)  # ties
    headings[random.random(headings.shape) < 0.2] = np.nan
    groups = np.repeat([0, 1, 2], [3, 6, 1])
    for number, alignment in enumerate(measure_alignments(headings, groups)):
        for frame, row in enumerate(headings):
            own, rest = (row[np.isfinite(row) & x] for x in (groups == number, groups != number))
            inner = [180 - abs(180 - abs(a - b)) for a, b in combinations(own, 2)]
            outer = [180 - abs(180 - abs(a - b)) for a, b in product(own, rest)]
            if len(own) < 3 or not outer:
                assert np.isnan(alignment.p[frame])
                continue
            u, p = mannwhitneyu(inner, outer)
            found = (alignment.within[frame], alignment.across[frame], alignment.p[frame])
            assert found == pytest.approx((np.mean(inner), np.mean(outer), p))
            assert alignment.within_is_lower[frame] == (u < len(inner) * len(outer) / 2)


def test_samples_that_are_all_the_same_do_not_differ():
    assert rank_sums(np.ones((1, 3)), np.ones((1, 4)))[0] == [1]


def test_categories_are_compared_on_their_arrivals():
    leaving = {"red": [100, 200, 300, 400], "green": [900, 1000, 1100, 1200]}
    cast = {patient(f"P{s}", category): ride(s) for category in leaving for s in leaving[category]}
    [test] = report_of({**cast, patient("P0", "yellow"): None})["comparisons"]
    assert (test["a"], test["b"], test["sooner"]) == ("red", "green", "red")
    assert test["p"] == pytest.approx(2 / 70)


def test_stays_and_regions_end_at_arrival():
    track = walk(
        (0, 1),
        (595, 1),
        (596, 200),
        (1795, 200),
        (1796, 2000),
        (2000, 2000),
        (2001, 200),
        (3600, 200),
    )
    report = report_of({patient("P1"): track}, areas=[SCENE, TENT, HOSPITAL])
    stays = [(s["area"], s["start_s"], s["duration_s"]) for s in report["patients"][0]["stays"]]
    assert stays == [("Site", 0, 600), ("Tent", 600, 1200)]
    regions = [(region["area"], region["person_s"]) for region in report["regions"]]
    assert regions == [("Tent", 1200), ("Site", 600)]
    assert sum(cell[2] for cell in report["maps"]["heat"][0]["cells"]) == 1800


def test_drift_does_not_split_a_stay_but_a_real_absence_does():
    track = walk(
        *((0, 200), (295, 200), (296, 215), (305, 215), (306, 200), (595, 200)),
        *((596, 100), (895, 100), (896, 200), (1195, 200)),
    )
    whole_field = box("Field", "scene", 200, half=30)
    for areas in ([whole_field, TENT], [whole_field, TENT, HOSPITAL]):
        [story] = report_of({patient("P1"): track}, areas=areas)["patients"]
        assert [(s["start_s"], s["end_s"]) for s in story["stays"]] == [(0, 600), (900, 1200)]
        assert story["time_in_areas_s"] == {"Tent": 900}


def test_a_region_outside_every_area_is_found_and_mapped():
    cast = {responder(str(n), "Team"): walk((0, 130, 80), (3595, 130, 80)) for n in range(2)}
    report = report_of(cast)
    [region] = report["team_regions"]
    assert (region["area"], region["person_s"]) == (None, 7200)
    assert HERE.to_metres(region["lat"], region["lon"]) == pytest.approx((130, 80), abs=2.5)
    assert report["maps"]["heat"][0]["cells"][0][2] == 7200
    assert "identical_tracks" in limitations(report)


def test_a_gap_adds_nothing_and_is_reported():
    report = report_of({patient("P1"): ride(1200, silent=[(295, 900)])})
    assert report["patients"][0]["time_in_areas_s"] == {"Site": 610}
    assert limitations(report)["gaps"].endswith("P1 (10 min).")


def test_areas_that_no_track_comes_near_are_pointed_out():
    report = report_of({patient("P1"): ride(600)}, areas=[box("Far", "hospital", 0, 90_000)])
    assert "areas_elsewhere" in limitations(report)


def wanderer(seed, step_m=12):
    steps = np.random.default_rng(seed).normal(0, step_m, (100, 2)).cumsum(axis=0)
    return walk(*((10 * n, *spot) for n, spot in enumerate(steps)))


def test_groups_that_do_and_do_not_move_together():
    cast = {responder(f"t{n}", "Together"): walk((0, 0, n), (200, 200, 2 * n)) for n in range(4)}
    cast |= {responder(f"w{n}", "Wandering"): wanderer(n) for n in range(8)}
    cast |= {responder(f"p{n}", "Pair"): walk((0, 0, n), (900, 0, 900)) for n in range(2)}
    cast |= {responder(f"s{n}", "Still"): wanderer(n, step_m=0.5) for n in range(5)}
    groups = {group["group"]: group["behaviour"] for group in report_of(cast)["groups"]}
    assert groups == {
        "Together": "behavioural",
        "Wandering": "trait",
        "Pair": "undetermined",
        "Still": "undetermined",
    }


@pytest.mark.parametrize(
    ("frames", "expected"),
    [
        ("aaaaaa", "behavioural"),
        ("aaaaa-a", "trait"),
        ("aaaaa", "undetermined"),
        ("oooooo", "trait"),
    ],
)
def test_it_takes_six_aligned_frames_in_a_row(frames, expected):
    rows = {
        "a": [179, -179, 178, 10, 20, 50],  # aligned, across the back of the compass
        "o": [0, 121, -122, 1, 2, 3],
        "-": [np.nan] * 6,
    }
    alignment = measure_alignments(np.array([rows[f] for f in frames], float), np.arange(6) // 3)[0]
    assert alignment.behaviour == expected


def test_bonferroni_counts_the_groups_tested_frames():
    headings = np.tile([0.0, 1, 3, 90, 100, 130], (6, 1))  # p = 2 / 220
    five, six = (measure_alignments(headings[:n], np.arange(6) // 3)[0] for n in (5, 6))
    assert five.aligned_after_correction.all()
    assert six.aligned.all()
    assert not six.aligned_after_correction.any()


def test_the_average_is_centred_on_a_minute():
    spike = np.r_[np.zeros(7), 60, np.zeros(7)]
    assert smooth(spike)[3:12].tolist() == [0, 5, 10, 10, 10, 10, 10, 5, 0]


def test_teams_come_before_crews_and_onlookers_and_a_series_stays_together():
    sizes = {"Ambulance 10": 2, "Ambulance 5": 4, "Ambulance 1": 2, "Team 2": 6, "Team 1": 3}
    cast = [responder(f"{name}/{n}", name) for name, size in sizes.items() for n in range(size)]
    cast += [RosterEntry(str(n), WearerKind.OTHER, "Bystanders") for n in range(9)]
    assert [group["group"] for group in report_of(dict.fromkeys(cast))["groups"]] == [
        *("Team 1", "Team 2", "Ambulance 1", "Ambulance 5", "Ambulance 10", "Bystanders")
    ]
