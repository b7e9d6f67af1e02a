"""Shortest paths over the turns, under one set of closures. Costs are to or from an arc's end."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from apps.common.geo import Floats
from apps.hospitals.osm.arrays import Ints, offsets_of
from apps.hospitals.roads.graph import Graph
from apps.hospitals.roads.snapping import Spot


class Departure(NamedTuple):
    """From a spot to the end of its arc."""

    arc: int
    along: float
    cost: float


class Arrival(NamedTuple):
    """From the end of the arc `before`, into `arc` and as far as a spot."""

    before: int
    arc: int
    along: float
    cost: float


class Search:
    def __init__(self, graph: Graph, slowdowns: Floats | None = None) -> None:
        """`slowdowns` multiply each segment's time. A closed one's is infinite."""
        self.graph = graph
        self._seconds = graph.seconds
        if slowdowns is not None:
            self._seconds = graph.seconds * slowdowns[graph.segment_of]

    def ends_of(self, arcs: Ints) -> tuple[Floats, Floats]:
        """Where on the tape each arc begins and ends."""
        graph = self.graph
        segments, is_backward = graph.segment_of[arcs], graph.originals[arcs] % 2 == 1
        low, high = graph.starts[segments], graph.ends[segments]
        return np.where(is_backward, high, low), np.where(is_backward, low, high)

    def departures(self, spot: Spot) -> list[Departure]:
        return [
            Departure(arc, along, (1 - share) * self._seconds[arc])
            for arc, along, share in self._on(spot)
            if self.graph.originals[arc] == arc
        ]

    def arrivals(self, spot: Spot) -> list[Arrival]:
        offsets, turns = self.graph.turns_into
        before, waits = self.graph.turn_from, self.graph.turn_costs
        return [
            Arrival(int(before[turn]), arc, along, waits[turn] + share * self._seconds[arc])
            for arc, along, share in self._on(spot)
            for turn in turns[offsets[arc] : offsets[arc + 1]]
        ]

    def direct(self, origin: Spot, destination: Spot) -> tuple[float, int, float, float] | None:
        """If one lies ahead of the other on an arc: the cost, the arc, and both on the tape."""
        if {place[0] for place in origin.places}.isdisjoint(p[0] for p in destination.places):
            return None
        return min(
            (
                (max(later - share, 0) * self._seconds[arc], arc, start, end)
                for arc, start, share in self._on(origin)
                for same, end, later in self._on(destination)
                if arc == same and later >= share - 1e-9
            ),
            default=None,
        )

    def outward(self, origin: Spot) -> tuple[Floats, Ints]:
        """Each arc's cost from `origin`, and the arc before it (-1 for none)."""
        graph = self.graph
        offsets = offsets_of(np.bincount(graph.turn_from, minlength=len(graph.originals)))
        seeds = [(each.arc, each.cost) for each in self.departures(origin)]
        return _spread(self._costs, graph.turn_to, offsets, seeds)

    def inward(self, destination: Spot) -> tuple[Floats, Ints]:
        """Each arc's cost to `destination`, and the arc after it (-1 if that is the last)."""
        offsets, turns = self.graph.turns_into
        seeds = [(each.before, each.cost) for each in self.arrivals(destination)]
        return _spread(self._costs[turns], self.graph.turn_from[turns], offsets, seeds)

    @cached_property
    def _costs(self) -> Floats:
        return self.graph.turn_costs + self._seconds[self.graph.turn_to]

    def _on(self, spot: Spot) -> Iterator[tuple[int, float, float]]:
        """The open arcs through a spot, its place on the tape, and the share of each behind it."""
        graph = self.graph
        for segment, along in spot.places:
            share = min(max((along - graph.starts[segment]) / graph.metres[segment], 0), 1)
            for arc in graph.arcs_on(segment):
                if self._seconds[arc] < np.inf:
                    yield arc, along, 1 - share if graph.originals[arc] % 2 else share


def _spread(
    costs: Floats, targets: Ints, offsets: Ints, seeds: list[tuple[int, float]]
) -> tuple[Floats, Ints]:
    """Dijkstra's search from one more node, which leads to each seed at its cost."""
    count = len(offsets) - 1
    cheapest = dict(sorted(seeds, key=lambda seed: -seed[1]))
    matrix = csr_array(
        (
            np.concatenate([costs, np.fromiter(cheapest.values(), float)]),
            np.concatenate([targets, np.fromiter(cheapest, np.int32)]),
            np.append(offsets, offsets[-1] + len(cheapest)).astype(np.int32),
        ),
        shape=(count + 1, count + 1),
    )
    totals, links = csgraph.dijkstra(matrix, indices=count, return_predecessors=True)
    return totals[:-1], np.where((links < 0) | (links == count), -1, links)[:-1]
