import math

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from apps.pemaaf.score.statistics import SaturationIndex, Share, correlate_ranks, trace_roc

SCORES = range(6, 18)


@pytest.mark.parametrize(
    ("used", "available", "band"),
    [
        *[(0, 100, "improper"), (24, 100, "improper"), (25, 100, "excessive")],
        *[(49, 100, "excessive"), (50, 100, "adequate"), (74, 100, "adequate")],
        *[(75, 100, "saturated"), (100, 100, "saturated"), (101, 100, "over_saturated")],
        *[(1, 0, "over_saturated"), (0, 0, None)],
    ],
)
def test_bands(used, available, band):
    assert SaturationIndex(used, available).band == band


def test_a_curve_worked_by_hand():
    roc = trace_roc([(12, True), (11, True), (9, True), (11, False), (8, False)], SCORES)
    found = {each.score: (each.sensitivity.count, each.specificity.count) for each in roc.cut_offs}
    assert [found[cut] for cut in range(8, 14)] == [(3, 0), (3, 1), (2, 1), (2, 1), (1, 2), (0, 2)]
    # Of six pairs, four are in the right order and one is a tie.
    assert roc.area == pytest.approx(4.5 / 6)


@pytest.mark.slow
@given(st.lists(st.tuples(st.sampled_from(SCORES), st.booleans()), min_size=2))
def test_the_area_is_mann_and_whitneys_share(cases):
    needed, others = ([score for score, kind in cases if kind is each] for each in (True, False))
    assume(needed and others)
    u = stats.mannwhitneyu(needed, others, method="exact").statistic
    assert trace_roc(cases, SCORES).area == pytest.approx(u / len(needed) / len(others))


def test_too_few_cases():
    assert trace_roc([(12, True)] * 10 + [(8, False)] * 9, SCORES).is_too_few
    assert not trace_roc([(12, True), (8, False)] * 10, SCORES).is_too_few
    assert trace_roc([(12, True)] * 30, SCORES).area is None


@pytest.mark.parametrize(("count", "of"), [(0, 4), (3, 7), (12, 12)])
def test_intervals_are_wilsons(count, of):
    expected = stats.binomtest(count, of).proportion_ci(method="wilson")
    assert Share(count, of).interval == pytest.approx(tuple(expected), abs=1e-6)


def test_rho_by_hand():
    # The ranks differ by 1, 1, 1, 1 and 0: 1 - 6 * 4 / (5 * 24).
    pairs = [(6, 0.2), (7, 0.1), (9, 0.9), (12, 0.5), (13, math.inf)]
    assert correlate_ranks(pairs).rho == pytest.approx(0.8)
    # With a tie, the ranks are 1, 2, 3 and 1.5, 1.5, 3.
    assert correlate_ranks([(6, 0), (8, 0), (12, 3)]).rho == pytest.approx(math.sqrt(3) / 2)
    assert correlate_ranks([(6, 1), (8, 1), (12, 1)]).rho is None
    assert correlate_ranks([(6, 0), (8, 1)]).rho is None
