"""From a position to the road that it is on."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy.spatial import KDTree

from apps.common.geo import Floats, Position, in_space
from apps.hospitals.osm.arrays import Flags, Ints
from apps.hospitals.roads.graph import LONGEST_SEGMENT_M, Graph
from apps.hospitals.roads.tags import Trait

_FAR_M = 200
FURTHEST_M = 5000
"""Further than this from a road is off the map."""
_TIE_M = 0.05


class Purpose(Enum):
    LEAVE = auto()
    LEAVE_MOTORWAY = auto()
    """The incident may be on a motorway or in a tunnel."""
    ARRIVE = auto()
    POINT_AT = auto()


@dataclass(frozen=True)
class Spot:
    """Where a position meets the roads."""

    places: tuple[tuple[int, float], ...]
    """A segment and a place on the tape. There are several at a junction."""
    position: Position
    distance_m: float

    @property
    def segment(self) -> int:
        return self.places[0][0]

    @property
    def is_far(self) -> bool:
        """So far that a drive time which starts or ends here leaves out a part that matters."""
        return self.distance_m > _FAR_M


class Snapper:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._middles = in_space(*graph.middles)
        self._trees: dict[Purpose, tuple[Ints, KDTree]] = {}

    def snap(self, position: Position, purpose: Purpose) -> Spot | None:
        """The nearest place on a road that suits `purpose`. Closures play no part in it."""
        segments, tree = self._tree(purpose)
        nearest_middle = tree.query(in_space(*position))[0]
        if nearest_middle > FURTHEST_M + LONGEST_SEGMENT_M:
            return None
        segments, along, distances = self.within(position, nearest_middle + _TIE_M, purpose)
        if distances[0] > FURTHEST_M:
            return None
        tied = distances <= distances[0] + _TIE_M
        # The mouth of a private road is on the public one, or it would open a short cut.
        is_public = self._graph.traits[segments] & Trait.PRIVATE.value == 0
        if (tied & is_public).any():
            tied &= is_public
        places = tuple(zip(segments[tied].tolist(), along[tied].tolist(), strict=True))
        return Spot(places, self._graph.position_at(places[0][1]), float(distances[0]))

    def within(
        self, position: Position, reach_m: float, purpose: Purpose
    ) -> tuple[Ints, Floats, Floats]:
        """The segments in reach, nearest first, with the nearest place on each and its distance."""
        graph, point = self._graph, in_space(*position)
        suitable, tree = self._tree(purpose)
        segments = suitable[tree.query_ball_point(point, reach_m + LONGEST_SEGMENT_M / 2 + 1)]
        along, owners = graph.trace(graph.starts[segments], graph.ends[segments])
        corners = in_space(*graph.degrees_at(along)) - point
        legs = np.flatnonzero(owners[:-1] == owners[1:])
        start, step = corners[legs], corners[legs + 1] - corners[legs]
        share = (-(start * step).sum(axis=1) / (step**2).sum(axis=1).clip(min=1e-12)).clip(0, 1)
        distances = np.linalg.norm(start + share[:, None] * step, axis=1)
        order = np.argsort(distances, kind="stable")
        best = order[np.sort(np.unique(owners[legs][order], return_index=True)[1])]
        best = best[distances[best] <= reach_m]
        places = along[legs] + share * (along[legs + 1] - along[legs])
        return segments[owners[legs][best]], places[best], distances[best]

    def nearest_segments(self, lats: Floats, lons: Floats, reach_m: float) -> Ints:
        """For many positions at once, and by the segments' middles. -1 if none is in reach."""
        segments, tree = self._tree(Purpose.LEAVE)
        found = tree.query(in_space(lats, lons), distance_upper_bound=reach_m)[1]
        return np.where(found < len(segments), segments[found.clip(max=len(segments) - 1)], -1)

    def suits(self, purpose: Purpose) -> Flags:
        graph = self._graph
        if purpose is Purpose.POINT_AT:
            return np.ones(len(graph.starts), dtype=bool)
        connected = graph.can_arrive if purpose is Purpose.ARRIVE else graph.can_leave
        on_land = connected & ~graph.has(Trait.FERRY)
        surface = on_land & ~graph.has(Trait.MOTORWAY | Trait.TUNNEL)
        if purpose is not Purpose.LEAVE_MOTORWAY and surface.any():
            return surface
        return on_land if on_land.any() else connected

    def _tree(self, purpose: Purpose) -> tuple[Ints, KDTree]:
        if purpose not in self._trees:
            segments = np.flatnonzero(self.suits(purpose))
            self._trees[purpose] = segments, KDTree(self._middles[segments], balanced_tree=False)
        return self._trees[purpose]
