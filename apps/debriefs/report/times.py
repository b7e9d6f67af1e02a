"""Patients' times with those who never arrived counted in, for the debrief and across runs."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from apps.common.categories import Category
from apps.debriefs.analysis.statistics import (
    SIGNIFICANT,
    CensoredTimes,
    kaplan_meier_median,
    log_rank,
    rank_sums,
)
from apps.debriefs.report.shape import Comparison, PatientFigures, PatientTimes

FEW_PATIENTS = 4
"""With fewer in a category, the log-rank test's approximation is not trusted by itself."""


def by_category(patients: Sequence[PatientFigures]) -> dict[str, list[PatientFigures]]:
    """Those that have patients, the most urgent first."""
    return {
        category.value: members
        for category in Category
        if (members := [each for each in patients if each["category"] == category])
    }


def censored_times(patients: Sequence[PatientTimes]) -> CensoredTimes:
    """Those of whom nothing is known are in neither list."""
    return CensoredTimes(
        tuple(time for each in patients if (time := each["arrived_s"]) is not None),
        tuple(time for each in patients if (time := each["censored_s"]) is not None),
    )


def median_time(patients: Sequence[PatientTimes]) -> float | None:
    """Kaplan-Meier's, once half arrived: until then it would rest on the quickest alone."""
    times = censored_times(patients)
    return kaplan_meier_median(times) if 2 * len(times.arrived) >= len(patients) else None


def compare_categories(
    patients: Sequence[PatientFigures], followed_s: Mapping[str, float]
) -> list[Comparison]:
    """`followed_s` has how long a patient with no time is known for certain not to have arrived."""
    groups = [each for each in by_category(patients).values() if censored_times(each).arrived]
    return [_compare(a, b, followed_s) for a, b in combinations(groups, 2)]


def _compare(
    a: list[PatientFigures], b: list[PatientFigures], followed_s: Mapping[str, float]
) -> Comparison:
    times_a, times_b = censored_times(a), censored_times(b)
    [p], [a_is_lower] = rank_sums(np.array([times_a.arrived]), np.array([times_b.arrived]))
    curves = log_rank(times_a, times_b)
    sooner = clearly_sooner = None
    for first, second in ((a, b), (b, a)):
        # Nobody is called sooner on fewer arrivals.
        if _share_arrived(first) < _share_arrived(second):
            continue
        if is_by_rank := p < SIGNIFICANT and a_is_lower == (first is a):
            sooner = first[0]["category"]
        is_trusted = is_by_rank or min(len(a), len(b)) >= FEW_PATIENTS
        is_significant = curves is not None and curves.p < SIGNIFICANT
        if is_trusted and is_significant and _is_sooner_at_worst(first, second, followed_s):
            clearly_sooner = first[0]["category"]
    return Comparison(
        a=a[0]["category"],
        b=b[0]["category"],
        n_a=len(times_a.arrived),
        n_b=len(times_b.arrived),
        p=float(p),
        sooner=sooner,
        count_a=len(a),
        count_b=len(b),
        log_rank_p=curves.p if curves else None,
        log_rank_sooner=clearly_sooner,
    )


def _share_arrived(patients: Sequence[PatientFigures]) -> float:
    return len(censored_times(patients).arrived) / len(patients)


def _is_sooner_at_worst(
    first: Sequence[PatientFigures],
    second: Sequence[PatientFigures],
    followed_s: Mapping[str, float],
) -> bool:
    """Even if those lost from view never arrived in `first`, and did at once in `second`."""
    never = [each["observed_s"] for each in first if each["arrived_s"] is None]
    arrived, waiting = list(censored_times(second).arrived), list[float]()
    for patient in (each for each in second if each["arrived_s"] is None):
        last_s = followed_s.get(patient["patient"], 0)
        (waiting if last_s >= patient["observed_s"] else arrived).append(last_s)
    test = log_rank(
        CensoredTimes(censored_times(first).arrived, tuple(never)),
        CensoredTimes(tuple(arrived), tuple(waiting)),
    )
    return test is not None and test.first_is_sooner and test.p < SIGNIFICANT
