"""Patients who never arrived count for as long as they were followed."""

import pytest

from apps.debriefs.analysis.statistics import CensoredTimes, kaplan_meier_median, log_rank
from tests.sketches import noted, patient, report_of, ride, walk

# Weeks of remission in the 6-MP trial (Freireich 1963), the textbook case for both methods.
TREATED = CensoredTimes(
    (6, 6, 6, 7, 10, 13, 16, 22, 23), (6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35)
)
PLACEBO = CensoredTimes((1, 1, 2, 2, 3, 4, 4, 5, 5, 8, 8, 8, 8, 11, 11, 12, 12, 15, 17, 22, 23))


@pytest.mark.parametrize(
    ("times", "median"),
    [
        (TREATED, 23),
        (PLACEBO, 8),
        (CensoredTimes((1, 2, 4, 9)), 3),
        (CensoredTimes((1, 2), (9, 9)), 2),
        (CensoredTimes((1, 2, 3), (9,) * 5), None),
        (CensoredTimes((), (9,)), None),
    ],
)
def test_the_kaplan_meier_median(times, median):
    assert kaplan_meier_median(times) == median


def test_the_log_rank_test():
    test = log_rank(PLACEBO, TREATED)
    assert (test.p, test.first_is_sooner) == (pytest.approx(4.17e-5, rel=0.01), True)
    assert not log_rank(TREATED, PLACEBO).first_is_sooner
    assert log_rank(CensoredTimes((), (9,)), CensoredTimes((), (9,))) is None
    assert log_rank(CensoredTimes((5,)), CensoredTimes((), (1,))) is None
    assert log_rank(PLACEBO, CensoredTimes()) is None


def test_a_patient_is_followed_for_as_long_as_the_evidence_lasts():
    tracks = [ride(600), walk((-60, 0), (3700, 0)), walk((-60, 0), (900, 0)), None]
    report = report_of({patient(str(n)): track for n, track in enumerate(tracks)})
    assert [each["censored_s"] for each in report["patients"]] == [None, 3600, 900, None]
    red = report["categories"]["red"]
    assert (red["median_s"], red["km_median_s"]) == (800, None)


def test_a_paper_log_follows_those_whom_it_has_on_the_scene_to_the_end():
    log = [noted(60, "triaged", str(n), "red") for n in range(5)]
    log += [noted(600 * (n + 1), "arrived", str(n)) for n in range(3)]
    log += [noted(2400, "left", "3")]
    report = report_of({patient(str(n)): None for n in range(5)}, events=tuple(log))
    assert [each["censored_s"] for each in report["patients"]][3:] == [2400, 3600]
    red = report["categories"]["red"]
    assert (red["median_s"], red["km_median_s"]) == (1200, 1800)


def compared(reds, greens):
    cast = {patient(f"R{n}"): track for n, track in enumerate(reds)}
    cast |= {patient(f"G{n}", "green"): track for n, track in enumerate(greens)}
    (comparison,) = report_of(cast)["comparisons"]
    return comparison


EARLY, LATE = ([ride(start + 60 * n, every=5) for n in range(5)] for start in (300, 1800))
STAYS = walk((-60, 0), (3700, 0), every=5)


def test_reds_are_clearly_sooner_even_though_few_greens_ever_arrived():
    test = compared(EARLY, [LATE[0], *[STAYS] * 4])
    assert (test["sooner"], test["log_rank_sooner"]) == (None, "red")
    assert (test["n_b"], test["count_b"]) == (1, 5)


def test_nobody_is_called_sooner_on_fewer_arrivals():
    test = compared([*EARLY, *[STAYS] * 5], LATE)
    assert (test["p"] < 0.05, test["sooner"], test["log_rank_sooner"]) == (True, None, None)


def test_those_who_were_lost_from_view_may_have_gone_first():
    test = compared(EARLY, [*LATE, *[None] * 5])
    assert (test["log_rank_p"] < 0.05, test["log_rank_sooner"]) == (True, None)
