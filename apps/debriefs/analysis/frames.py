"""Time cut into frames, and each wearer's position in them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats

FRAME_S = 10

Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Path:
    """Positions in metres, at seconds from the call. NaN where the position is unknown."""

    times: Floats
    xs: Floats
    ys: Floats
    radii: Floats | float = 0.0
    """Of the circle that holds an estimated position. Zero for a logger's."""

    @property
    def known(self) -> Flags:
        return ~np.isnan(self.xs)

    @property
    def all_radii(self) -> Floats:
        return np.broadcast_to(self.radii, self.times.shape)

    def only(self, keep: Flags) -> "Path":
        xs, ys = np.where(keep, [self.xs, self.ys], np.nan)
        return Path(self.times, xs, ys, self.radii)


def frame_times(length_s: float) -> Floats:
    return np.arange(length_s // FRAME_S + 1, dtype=np.float64) * FRAME_S


def at_frames(fixes: Path, times: Floats, longest_gap_s: float) -> Path:
    """Positions between fixes that are close in time. Across a longer gap they stay unknown."""
    if not len(fixes.times):
        return Path(times, np.full_like(times, np.nan), np.full_like(times, np.nan))
    padded = np.r_[-np.inf, fixes.times, np.inf]
    before = padded[np.searchsorted(fixes.times, times, side="right")]
    after = padded[np.searchsorted(fixes.times, times, side="left") + 1]
    xs, ys, radii = (
        np.interp(times, fixes.times, x) for x in (fixes.xs, fixes.ys, fixes.all_radii)
    )
    return Path(times, xs, ys, radii).only(after - before <= longest_gap_s)


def stretches(flags: Flags) -> Iterator[tuple[int, int]]:
    """The first and last index of each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], (edge - 1 for edge in edges[1::2]), strict=True)
