"""The rank-sum test and, for an arrival that not everyone reached, Kaplan-Meier and log-rank.

SciPy's statistics take a second to import, so they are imported where they are needed.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from apps.common.geo import Floats
from apps.debriefs.analysis.frames import Flags

SIGNIFICANT = 0.05
# A product of fractions that is exactly one half comes out a little off it.
_HALF, _ROUNDING = 0.5, 1e-9


@dataclass(frozen=True)
class CensoredTimes:
    arrived: tuple[float, ...] = ()
    censored: tuple[float, ...] = ()
    """How long each of the others was followed without arriving."""

    def __len__(self) -> int:
        return len(self.arrived) + len(self.censored)


@dataclass(frozen=True)
class LogRank:
    p: float
    first_is_sooner: bool


def rank_sums(first: Floats, second: Floats) -> tuple[Floats, Flags]:
    """Wilcoxon's two-sided test of each row: p, and whether the first sample is the lower."""
    from scipy.stats import mannwhitneyu

    p, u = np.empty((2, len(first)))
    # A tie in any row would take SciPy's exact test away from all of them.
    has_ties = (np.diff(np.sort(np.hstack([first, second]))) == 0).any(axis=1)
    for rows in (has_ties, ~has_ties):
        if rows.any():
            u[rows], p[rows] = mannwhitneyu(first[rows], second[rows], axis=1)
    return np.nan_to_num(p, nan=1), u < first.shape[1] * second.shape[1] / 2


def kaplan_meier_median(times: CensoredTimes) -> float | None:
    """When half had arrived, or None if the estimate never gets that far.

    Where the curve rests at exactly one half, the median is the middle of that step. So it is
    the ordinary median when everyone arrived.
    """
    from scipy.stats import ecdf

    if not times.arrived:
        return None
    waiting = ecdf(_for_scipy(times)).sf
    reached = waiting.quantiles[waiting.probabilities <= _HALF + _ROUNDING]
    passed = waiting.quantiles[waiting.probabilities < _HALF - _ROUNDING]
    return float(np.mean([*reached[:1], *passed[:1]])) if len(reached) else None


def log_rank(first: CensoredTimes, second: CensoredTimes) -> LogRank | None:
    """Two-sided. None if nobody arrived while both groups had someone who was still followed."""
    from scipy.stats import logrank

    if not (first and second and (first.arrived or second.arrived)):
        return None
    with np.errstate(invalid="ignore", divide="ignore"):
        test = logrank(_for_scipy(first), _for_scipy(second))
    if not np.isfinite(test.statistic):
        return None
    return LogRank(float(test.pvalue), bool(test.statistic > 0))


def _for_scipy(times: CensoredTimes) -> Any:
    from scipy.stats import CensoredData

    return CensoredData(uncensored=times.arrived, right=times.censored)
