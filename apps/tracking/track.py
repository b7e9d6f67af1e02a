"""A track: where one logger was, as arrays."""

import io
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

POOREST_ACCURACY_M = 50
"""Beyond it, a phone is guessing from masts and Wi-Fi, and its position is void."""


@dataclass(frozen=True, eq=False)
class Track:
    """Fixes in order of time, one for each time. UTC seconds and WGS 84 degrees."""

    times: NDArray[np.float64]
    lats: NDArray[np.float64]
    lons: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, which: slice | NDArray[np.bool_] | NDArray[np.intp]) -> Self:
        return type(self)(self.times[which], self.lats[which], self.lons[which])

    def shifted(self, seconds: float) -> Self:
        return type(self)(self.times + seconds, self.lats, self.lons)

    def between(self, start: float, end: float) -> Self:
        first = np.searchsorted(self.times, start, side="left")
        last = np.searchsorted(self.times, end, side="right")
        return self[first:last]

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        np.save(buffer, np.stack([self.times, self.lats, self.lons]))
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return cls(*np.load(io.BytesIO(data)))

    @classmethod
    def merged(cls, tracks: "list[Track]") -> Self:
        """One track from several. Where two share a time, the earlier in the list counts."""
        columns = [np.stack([track.times, track.lats, track.lons]) for track in tracks]
        times, lats, lons = np.concatenate([np.empty((3, 0)), *columns], axis=1)
        _, first = np.unique(times, return_index=True)
        return cls(times[first], lats[first], lons[first])
