"""Whether a group's members move in the same direction more than they do with everyone else."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats
from apps.debriefs.analysis.frames import FRAME_S, Flags, Path, stretches
from apps.debriefs.analysis.statistics import SIGNIFICANT, rank_sums

_FRAMES_IN_A_ROW = 6
_FEWEST_MOVING = 3
_SMOOTHING_S = 60


class Behaviour(StrEnum):
    BEHAVIOURAL = "behavioural"
    TRAIT = "trait"
    UNDETERMINED = "undetermined"


@dataclass(frozen=True, eq=False)
class Alignment:
    """For each frame. Angles are in degrees, and NaN stands for "could not be measured"."""

    within: Floats
    across: Floats
    p: Floats
    within_is_lower: Flags

    @property
    def tested(self) -> int:
        return int(np.isfinite(self.p).sum())

    @property
    def aligned(self) -> Flags:
        return self.within_is_lower & (self.p < SIGNIFICANT)

    @property
    def aligned_after_correction(self) -> Flags:
        """With Bonferroni's correction over the group's tested frames."""
        return self.within_is_lower & (self.p < SIGNIFICANT / max(self.tested, 1))

    @property
    def longest_run(self) -> int:
        return max((last - first + 1 for first, last in stretches(self.aligned)), default=0)

    @property
    def behaviour(self) -> Behaviour:
        if self.tested < _FRAMES_IN_A_ROW:
            return Behaviour.UNDETERMINED
        return Behaviour.BEHAVIOURAL if self.longest_run >= _FRAMES_IN_A_ROW else Behaviour.TRAIT


def find_headings(paths: Sequence[Path], shortest_step_m: float) -> Floats:
    """Degrees, a row for each frame and a column for each path. A short step has none."""
    east = np.diff([path.xs for path in paths], append=np.nan)
    north = np.diff([path.ys for path in paths], append=np.nan)
    radii = np.array([path.all_radii for path in paths])
    moved = np.hypot(east, north) >= np.maximum(shortest_step_m, radii + np.roll(radii, -1, axis=1))
    return np.where(moved, np.degrees(np.arctan2(north, east)), np.nan).T


def measure_alignments(headings: Floats, groups: NDArray[np.intp]) -> list[Alignment]:
    """`groups` has each column's group, numbered from 0.

    Wherever the numbers of members and of others on the move are the same, so are the samples'
    sizes. Those frames are tested together, since a call of SciPy for each takes 20 times as long.
    """
    is_moving = np.isfinite(headings)
    members = np.array([is_moving[:, groups == n].sum(axis=1) for n in range(groups.max() + 1)])
    others = is_moving.sum(axis=1) - members
    within, across, p = np.full((3, *members.shape), np.nan)
    is_lower = np.zeros(members.shape, dtype=bool)
    for count, other_count in np.unique(np.stack([members, others])[:, members >= 2].T, axis=0):
        at = numbers, frames = np.nonzero((members == count) & (others == other_count))
        is_member = groups == numbers[:, None]
        own, rest = (
            headings[frames][is_moving[frames] & side].reshape(len(frames), -1)
            for side in (is_member, ~is_member)
        )
        first, second = np.triu_indices(count, 1)
        inner = _angles(own[:, first], own[:, second])
        within[at] = inner.mean(axis=1)
        if other_count:
            outer = _angles(own[:, :, None], rest[:, None]).reshape(len(frames), -1)
            across[at] = outer.mean(axis=1)
            if count >= _FEWEST_MOVING:
                p[at], is_lower[at] = rank_sums(inner, outer)
    return [Alignment(*each) for each in zip(within, across, p, is_lower, strict=True)]


def smooth(values: Floats) -> Floats:
    """A centred one-minute moving average of the measured frames. The rest stay unmeasured."""
    reach = _SMOOTHING_S // FRAME_S // 2
    weights = np.r_[0.5, np.ones(2 * reach - 1), 0.5]
    measured = np.isfinite(values)
    total, count = (
        np.convolve(each, weights)[reach:-reach] for each in (np.nan_to_num(values), measured)
    )
    return np.where(measured, total / np.maximum(count, 0.5), np.nan)


def _angles(first: Floats, second: Floats) -> Floats:
    apart: Floats = np.abs(first - second)
    return 180 - np.abs(180 - apart)
