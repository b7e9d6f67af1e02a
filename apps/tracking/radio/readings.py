"""What readers heard, and what is made of it, as arrays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Indices
from apps.tracking.radio.grid import offsets
from apps.tracking.track import POOREST_ACCURACY_M, Track

ACCURACY_IN_SIGMAS = 1.51
"""Phones state the radius that holds 68% of their fixes."""

_USUAL_ACCURACY_M = 5.0
"""Taken for a position that states none."""
_PIN_ACCURACY_M = 2.0
_LONGEST_TRACK_GAP_S = 30
_NEAREST_FIX_S = 5
_WILD_M_S = 60

# An echo or a wall spoils every reading from one spot alike, so further ones say little more.
_FRESH_AFTER_M = 1.5
_FRESH_AFTER_S = 2.0
_SAME_SPOT_WEIGHT = 0.09
_FIRST_WEIGHT = 0.5

Labels = NDArray[np.str_]


class RadioReading(NamedTuple):
    time: float
    """UTC seconds."""
    tag: str
    reader: str
    rssi: float
    lat: float | None = None
    """The reader's position."""
    lon: float | None = None
    accuracy: float | None = None
    is_sparse: bool = False
    """From WiGLE, which logs a tag again only when it is 5 dB stronger, or 100 m further on."""


@dataclass(frozen=True, eq=False)
class Readings:
    """In order of time, each once. What is not known is NaN."""

    times: Floats
    tags: Labels
    readers: Labels
    rssi: Floats
    lats: Floats
    lons: Floats
    accuracies: Floats
    is_sparse: NDArray[np.bool_]
    weights: Floats
    """How much of an independent reading each is. See `usable`."""

    @classmethod
    def of(cls, rows: Iterable[Sequence[Any]]) -> Self:
        """From `RadioReading`s in any order. Of a repeated one, that with a position counts."""
        columns = list(zip(*rows, strict=True)) or [()] * len(RadioReading._fields)
        times, tags, readers, rssi, lats, lons, accuracies, is_sparse = columns
        whole = cls(
            np.array(times, float),
            np.array(tags, str),
            np.array(readers, str),
            np.array(rssi, float),
            np.array(lats, float),
            np.array(lons, float),
            np.array(accuracies, float),
            np.array(is_sparse, bool),
            np.ones(len(times)),
        )
        keys = (whole.readers, whole.tags, whole.times)
        order = np.lexsort((-whole.rssi, whole.lons, whole.lats, *keys))
        return whole[order[starts(*(key[order] for key in keys))]]

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, which: slice | NDArray[np.bool_] | Indices) -> Self:
        return type(self)(*(column[which] for column in vars(self).values()))

    def rows(self) -> Iterator[RadioReading]:
        known = (self.times, self.tags, self.readers, self.rssi)
        optional = (self.lats, self.lons, self.accuracies)
        return map(
            RadioReading,
            *(column.tolist() for column in known),
            *([None if x != x else x for x in column.tolist()] for column in optional),
            self.is_sparse.tolist(),
        )

    @property
    def is_placed(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.lats) & ~(self.accuracies > POOREST_ACCURACY_M)

    def unplaced_readers(self) -> list[str]:
        """Those whose own track is needed."""
        return sorted(set(self.readers[~self.is_placed].tolist()))

    def between(self, after: float, until: float) -> Self:
        first, last = np.searchsorted(self.times, (after, until), side="right")
        return self[first:last]

    def placed_by(self, tracks: Mapping[str, Track]) -> Self:
        """Those without a good position take it from the track of whoever carried the reader."""
        lats, lons, accuracies = self.lats.copy(), self.lons.copy(), self.accuracies.copy()
        lacking = ~self.is_placed
        for reader, track in tracks.items():
            rows = np.flatnonzero(lacking & (self.readers == reader))
            if len(track) and len(rows):
                rows = rows[_is_covered(self.times[rows], track)]
                east = np.unwrap(track.lons, period=360)
                lats[rows] = np.interp(self.times[rows], track.times, track.lats)
                lons[rows] = (np.interp(self.times[rows], track.times, east) + 180) % 360 - 180
                accuracies[rows] = np.nan
        return replace(self, lats=lats, lons=lons, accuracies=accuracies)

    def pinned(self, places: Mapping[str, tuple[float, float]]) -> Self:
        """Those of a reader that was left at a known place were taken there, whatever it says."""
        lats, lons, accuracies = self.lats.copy(), self.lons.copy(), self.accuracies.copy()
        for reader, (lat, lon) in places.items():
            own = self.readers == reader
            lats[own], lons[own], accuracies[own] = lat, lon, _PIN_ACCURACY_M
        return replace(self, lats=lats, lons=lons, accuracies=accuracies)

    def usable(self) -> Self:
        """Those with a sound position, each weighed by its reader's last reading of that tag."""
        placed = self[self.is_placed]
        order = np.lexsort((placed.readers, placed.tags))
        links = placed[order]
        before = np.roll(links.lats, 1), np.roll(links.lons, 1)
        moved = np.hypot(*offsets(*before, links.lats, links.lons))
        waited = links.times - np.roll(links.times, 1)
        fresh = np.clip(moved / _FRESH_AFTER_M, _SAME_SPOT_WEIGHT, 1)
        fresh *= np.minimum(waited / _FRESH_AFTER_S, 1)
        weights = np.empty(len(placed))
        fresh[moved > _WILD_M_S * np.maximum(waited, 1)] = 0
        weights[order] = np.where(starts(links.tags, links.readers), _FIRST_WEIGHT, fresh)
        accuracies = np.nan_to_num(placed.accuracies, nan=_USUAL_ACCURACY_M)
        return replace(placed, weights=weights, accuracies=accuracies)[weights > 0]

    def in_rounds(self, length_s: float, origin: float = 0) -> Iterator[Self]:
        """The readings of each round that has any. Rounds end at `origin` and every `length_s`."""
        edges = np.flatnonzero(starts(np.ceil((self.times - origin) / length_s - 1e-6)))
        return (self[a:b] for a, b in zip(edges, [*edges[1:], len(self)], strict=False))


class Estimate(NamedTuple):
    time: float
    tag: str
    lat: float
    lon: float
    radius_m: float
    """Holds the tag 9 times in 10."""


def starts(*keys: NDArray[Any]) -> NDArray[np.bool_]:
    """Which rows differ from the one before in any of these columns."""
    differs = np.ones(len(keys[0]), dtype=bool)
    differs[1:] = np.any([key[1:] != key[:-1] for key in keys], axis=0)
    return differs


def _is_covered(times: Floats, track: Track) -> NDArray[np.bool_]:
    padded = np.r_[-np.inf, track.times, np.inf]
    after = np.searchsorted(track.times, times) + 1
    since, until = times - padded[after - 1], padded[after] - times
    is_near = np.minimum(since, until) <= _NEAREST_FIX_S
    covered: NDArray[np.bool_] = is_near | (since + until <= _LONGEST_TRACK_GAP_S)
    return covered
