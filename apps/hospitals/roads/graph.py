"""The road graph.

A *segment* is at most 200 m of one road, with no junction inside it. An *arc* is a segment in
one direction: arc `2 * s` runs along segment `s`, and `2 * s + 1` against it. Searches go from
arc to arc by *turns*, so a forbidden turn is simply one that is absent. An arc in the middle of
a longer forbidden manoeuvre also has copies, numbered after the others, with fewer turns.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats, Position
from apps.hospitals.osm.arrays import Flags, Ints, Storable, offsets_of, ranges, unpack_texts

LONGEST_SEGMENT_M = 200
TRESPASS = 1e7
"""Added to the cost of entering private ground. Any detour costs less, and the remainder of a
cost after dividing by it is the time."""


@dataclass(frozen=True, eq=False)
class Graph(Storable):
    # For each point of the roads' lines
    lats: Floats
    lons: Floats
    along: Floats
    """Metres on a tape that runs along every line in turn, so one number names any place."""
    # For each segment
    starts: Floats
    ends: Floats
    way_ids: Ints
    name_numbers: Ints
    traits: Ints
    can_leave: Flags
    """Whether the main network can be reached from it."""
    can_arrive: Flags
    # For each arc
    originals: Ints
    """Itself, or the arc that it is a copy of."""
    seconds: Floats
    """Infinite against a one-way street."""
    # For each turn, in the order of `turn_from`
    turn_from: Ints
    turn_to: Ints
    turn_costs: Floats
    """The wait at the node, and `TRESPASS`."""
    packed_names: NDArray[np.uint8]

    @cached_property
    def metres(self) -> Floats:
        return self.ends - self.starts

    @cached_property
    def segment_of(self) -> Ints:
        return self.originals // 2

    @cached_property
    def middles(self) -> tuple[Floats, Floats]:
        return self.degrees_at((self.starts + self.ends) / 2)

    @cached_property
    def turns_into(self) -> tuple[Ints, Ints]:
        """Where each arc's turns begin, among the turns in the order of the arcs they enter."""
        counts = np.bincount(self.turn_to, minlength=len(self.originals))
        return offsets_of(counts), np.argsort(self.turn_to, kind="stable")

    @cached_property
    def _names(self) -> list[str]:
        return unpack_texts(self.packed_names)

    def name_of(self, segment: int) -> str:
        return self._names[int(self.name_numbers[segment])]

    def has(self, traits: int) -> Flags:
        """For each segment, whether it has any of these."""
        return np.asarray(self.traits & int(traits) != 0)

    def arcs_on(self, segment: int) -> list[int]:
        """Those that can be driven, with their copies."""
        plain = 2 * len(self.starts)
        copies = plain + np.flatnonzero(self.segment_of[plain:] == segment)
        arcs = [2 * segment, 2 * segment + 1, *copies.tolist()]
        return [arc for arc in arcs if self.seconds[arc] < np.inf]

    def degrees_at(self, along: Floats) -> tuple[Floats, Floats]:
        after = np.searchsorted(self.along, along).clip(1, len(self.along) - 1)
        before = after - 1
        share = (along - self.along[before]) / (self.along[after] - self.along[before])
        east = (self.lons[after] - self.lons[before] + 180) % 360 - 180
        north = self.lats[after] - self.lats[before]
        return self.lats[before] + share * north, self.lons[before] + share * east

    def position_at(self, along: float) -> Position:
        lats, lons = self.degrees_at(np.array([along]))
        return Position(float(lats[0]), float(lons[0]))

    def trace(self, starts: Floats, ends: Floats) -> tuple[Floats, Ints]:
        """The corners on the tape from each start to its end, and the pair that each is from."""
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        final = len(self.along) - 1
        first = np.searchsorted(self.along, low, side="right").clip(max=final) - 1
        last = np.maximum(np.searchsorted(self.along, high), first + 1).clip(max=final)
        points, owners = ranges(first, last - first + 1)
        points = np.where((starts > ends)[owners], (first + last)[owners] - points, points)
        return self.along[points].clip(low[owners], high[owners]), owners

    def lines(self, segments: Ints) -> list[list[list[float]]]:
        """Each segment as latitudes and longitudes."""
        along, owners = self.trace(self.starts[segments], self.ends[segments])
        points = np.column_stack(self.degrees_at(along)).round(6)
        breaks = np.flatnonzero(np.diff(owners)) + 1
        return [line.tolist() for line in np.split(points, breaks) if len(line)]


@dataclass(frozen=True)
class ImportReport:
    bounds: list[list[float]]
    """South-west and north-east, of the connected roads and not of the file."""
    roads: int
    segments: int
    metres: float
    share_with_limit: float
    cut_off_metres: float
    broken_roads: int
    """Those that lack nodes, as at the extract's edge."""
    roadworks: int
    signals: int
    stop_signs: int
    barriers: int
    ferries: int
    restrictions: int
    unplaced_restrictions: list[int]
    puzzles: list[tuple[str, int]]
    """Each tag that was not understood and how many roads have it, the commonest first."""
