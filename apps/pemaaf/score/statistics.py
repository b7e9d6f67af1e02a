"""Was the reaction in proportion, and does a score tell who needed to activate?

SciPy is imported where it is used, since it is slow to load and only one page needs it.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.pemaaf.score.rules import AlertScore
from apps.pemaaf.score.terms import AlertLevel

FEWEST_CASES = 10
"""Of each kind. With fewer, a share of a half has an interval wider than 50 points."""


class Reaction(Labelled):
    """The level that was chosen, against the one that the score suggests."""

    LOWER = "lower", gettext_noop("Lower than suggested")
    SAME = "same", gettext_noop("As suggested")
    HIGHER = "higher", gettext_noop("Higher than suggested")

    @classmethod
    def of(cls, chosen: AlertLevel, score: AlertScore) -> "Reaction | None":
        """None where the score's missing items could make it another."""
        if chosen.rank < score.level.rank:
            return cls.LOWER
        if chosen.rank > score.highest.level.rank:
            return cls.HIGHER
        return cls.SAME if score.certain_level else None


class Band(Labelled):
    IMPROPER = "improper", gettext_noop("Improper activation")
    EXCESSIVE = "excessive", gettext_noop("Excessive activation")
    ADEQUATE = "adequate", gettext_noop("Adequate")
    SATURATED = "saturated", gettext_noop("Saturated")
    OVER_SATURATED = "over_saturated", gettext_noop("Over-saturated")


_LOWEST_RATIOS = {Band.SATURATED: 0.75, Band.ADEQUATE: 0.5, Band.EXCESSIVE: 0.25, Band.IMPROPER: 0}


@dataclass(frozen=True, slots=True)
class SaturationIndex:
    """Patients sent over those acceptable, or operating rooms needed over those available."""

    used: int
    available: int
    is_known: bool = True
    """False where nobody has said what is available, which is not the same as none."""

    @classmethod
    def pooled(cls, indexes: Iterable["SaturationIndex"]) -> "SaturationIndex":
        """Of those that are known, unless none is."""
        listed = list(indexes)
        known = [each for each in listed if each.is_known]
        used = sum(each.used for each in known or listed)
        return cls(used, sum(each.available for each in known), is_known=bool(known))

    @property
    def is_exceeded(self) -> bool:
        return self.is_known and self.used > self.available

    @property
    def ratio(self) -> float | None:
        return self.used / self.available if self.available else None

    @property
    def load(self) -> float:
        """The ratio, made fit for ranking where there is none."""
        return self.used / self.available if self.available else math.inf if self.used else 0

    @property
    def band(self) -> Band | None:
        """A boundary belongs to the band above it, except 1. Nothing of nothing has no band."""
        if self.is_exceeded:
            return Band.OVER_SATURATED
        if (ratio := self.ratio) is None:
            return None
        return next(band for band, lowest in _LOWEST_RATIOS.items() if ratio >= lowest)


@dataclass(frozen=True)
class Share:
    count: int
    of: int

    @property
    def value(self) -> float | None:
        return self.count / self.of if self.of else None

    @cached_property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's 95% interval."""
        if not self.of:
            return None
        from scipy.stats import binomtest

        low, high = binomtest(self.count, self.of).proportion_ci(method="wilson")
        return float(low), float(high)


@dataclass(frozen=True)
class CutOff:
    """What follows from activating at this score or more."""

    score: int
    sensitivity: Share
    specificity: Share


@dataclass(frozen=True)
class Roc:
    needed: int
    not_needed: int
    cut_offs: list[CutOff]

    @property
    def is_too_few(self) -> bool:
        return min(self.needed, self.not_needed) < FEWEST_CASES

    @property
    def points(self) -> list[tuple[float, float]]:
        """1 - specificity and sensitivity, from (1, 1) to (0, 0). None without both kinds."""
        if not self.needed or not self.not_needed:
            return []
        inner = [
            (1 - each.specificity.count / self.not_needed, each.sensitivity.count / self.needed)
            for each in self.cut_offs
        ]
        return [*inner, (0.0, 0.0)]

    @property
    def area(self) -> float | None:
        from scipy.integrate import trapezoid

        rising = self.points[::-1]
        return float(trapezoid([y for _, y in rising], [x for x, _ in rising])) if rising else None


@dataclass(frozen=True)
class Correlation:
    cases: int
    rho: float | None = None
    p: float | None = None


def trace_roc(cases: Sequence[tuple[int, bool]], scores: range) -> Roc:
    """Each case is a score among `scores`, and whether activation was needed."""
    needed = [score for score, was_needed in cases if was_needed]
    others = [score for score, was_needed in cases if not was_needed]
    cut_offs = [
        CutOff(
            cut,
            Share(sum(score >= cut for score in needed), len(needed)),
            Share(sum(score < cut for score in others), len(others)),
        )
        for cut in scores
    ]
    return Roc(len(needed), len(others), cut_offs)


def correlate_ranks(pairs: Sequence[tuple[float, float]]) -> Correlation:
    """Spearman's rho. There is none for under three pairs, or where a side never varies."""
    sides = list(zip(*pairs, strict=True))
    if len(pairs) < 3 or any(len(set(side)) == 1 for side in sides):
        return Correlation(len(pairs))
    from scipy.stats import spearmanr

    found = spearmanr(*sides)
    return Correlation(len(pairs), float(found.statistic), float(found.pvalue))
