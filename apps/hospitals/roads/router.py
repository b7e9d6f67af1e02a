"""Routes from a place to hospitals."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from apps.common.geo import Floats, Position
from apps.common.progress import Progress, no_progress
from apps.common.text.translation import gettext as _
from apps.hospitals.osm.arrays import Ints, Storable
from apps.hospitals.roads.closures import Obstacle, combine
from apps.hospitals.roads.graph import TRESPASS, Graph
from apps.hospitals.roads.search import Search
from apps.hospitals.roads.snapping import Purpose, Snapper, Spot
from apps.hospitals.roads.tags import Trait

_Found = tuple[float, list[int], float, float]
"""A route's cost, its arcs, and its two ends on the tape."""


@dataclass(frozen=True, eq=False)
class DriveTimeTable(Storable):
    """A row for each entrance, and in it a value for each arc, as `Search.inward` gives them.

    Rows are found by position, so a table that is out of date lacks an answer and never gives
    a wrong one.
    """

    entrances: Floats
    costs: Floats
    onward: Ints

    @cached_property
    def _rows(self) -> dict[Position, int]:
        return {Position(*each): row for row, each in enumerate(self.entrances.tolist())}

    def row(self, entrance: Position) -> tuple[Floats, Ints] | None:
        row = self._rows.get(entrance)
        return None if row is None else (self.costs[row], self.onward[row])


@dataclass(frozen=True, eq=False)
class Route:
    graph: Graph
    seconds: float
    """Before the overall factor."""
    trespasses: int
    """How often it enters private ground or passes a gate."""
    segments: Ints
    starts: Floats
    """Where on the tape each segment is entered."""
    ends: Floats

    @property
    def metres(self) -> float:
        return float(np.abs(self.ends - self.starts).sum())

    @property
    def takes_ferry(self) -> bool:
        return bool((self.graph.traits[self.segments] & Trait.FERRY.value).any())

    def line(self) -> Floats:
        """Latitudes and longitudes."""
        along, owners = self.graph.trace(self.starts, self.ends)
        is_repeat = np.diff(owners, prepend=0) != 0
        return np.column_stack(self.graph.degrees_at(along[~is_repeat]))

    def main_roads(self) -> list[str]:
        """The names of the three roads that it follows furthest, in the order driven."""
        metres: dict[str, float] = {}
        for segment, length in zip(self.segments, abs(self.ends - self.starts), strict=True):
            if length and (name := self.graph.name_of(segment)):
                metres[name] = metres.get(name, 0) + length
        longest = sorted(metres, key=metres.__getitem__)[-3:]
        return [name for name in metres if name in longest]


class Router:
    """Answers from the table where it can, and with one search from the origin where not."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.snapper = Snapper(graph)
        self._table: DriveTimeTable | None = None
        self._search = Search(graph)
        self.entrance = lru_cache(maxsize=4096)(partial(self.snapper.snap, purpose=Purpose.ARRIVE))

    def tabulate(
        self, entrances: Sequence[Position], progress: Progress = no_progress
    ) -> DriveTimeTable:
        """Entrances that are off the map get no row."""
        spots = {each: spot for each in entrances if (spot := self.entrance(each))}
        shape = (len(spots), len(self.graph.originals))
        costs, onward = np.empty(shape), np.empty(shape, np.int32)
        for row, spot in enumerate(spots.values()):
            progress(row / len(spots), _("Working out the drive times to each hospital"))
            costs[row], onward[row] = self._search.inward(spot)
        return DriveTimeTable(np.array(list(spots)).reshape(-1, 2), costs, onward)

    def origin(self, position: Position, *, on_motorway: bool = False) -> Spot | None:
        return self.snapper.snap(position, Purpose.LEAVE_MOTORWAY if on_motorway else Purpose.LEAVE)

    def using(self, table: DriveTimeTable) -> "Router":
        quick = copy(self)
        quick._table = table
        return quick

    def closing(self, obstacles: Sequence[Obstacle]) -> "Router":
        """A router on the same roads with these in force. It has no use for a table."""
        closed = copy(self)
        closed._table, closed._search = None, Search(self.graph, combine(self.graph, obstacles))
        return closed

    def routes(self, origin: Spot, entrances: Sequence[Position]) -> list[Route | None]:
        """None for an entrance that is unreachable or off the map."""
        trip = _Trip(self._search, origin)
        return [
            trip.to(spot, self._row(entrance)) if (spot := self.entrance(entrance)) else None
            for entrance in entrances
        ]

    def seconds_everywhere(self, entrance: Position) -> Floats:
        """From the middle of every segment. Infinite where there is no way."""
        graph, spot = self.graph, self.entrance(entrance)
        if spot is None:
            return np.full(len(graph.starts), np.inf)
        costs, _ = self._row(entrance) or self._search.inward(spot)
        plain = 2 * len(graph.starts)
        costs = (costs[:plain] + graph.seconds[:plain] / 2).reshape(-1, 2).min(axis=1)
        for segment, along in spot.places:
            share = abs((along - graph.starts[segment]) / graph.metres[segment] - 0.5)
            costs[segment] = share * graph.seconds[2 * segment : 2 * segment + 2].min()
        return np.asarray(np.mod(costs, TRESPASS, out=costs, where=np.isfinite(costs)))

    def _row(self, entrance: Position) -> tuple[Floats, Ints] | None:
        return self._table.row(entrance) if self._table else None


class _Trip:
    """The routes from one origin."""

    def __init__(self, search: Search, origin: Spot) -> None:
        self._search, self._origin = search, origin
        self._departures = search.departures(origin)

    def to(self, destination: Spot, row: tuple[Floats, Ints] | None) -> Route | None:
        if not self._departures:
            return None
        found = self._by_table(destination, *row) if row else self._by_search(destination)
        direct = self._search.direct(self._origin, destination)
        if direct and (not found or direct[0] <= found[0]):
            found = direct[0], [direct[1]], direct[2], direct[3]
        if not found:
            return None
        cost, arcs, start, end = found
        starts, ends = self._search.ends_of(np.array(arcs))
        starts[0], ends[-1] = start, end
        graph = self._search.graph
        trespasses, seconds = divmod(float(cost), TRESPASS)
        return Route(graph, seconds, int(trespasses), graph.segment_of[arcs], starts, ends)

    def _by_table(self, destination: Spot, costs: Floats, onward: Ints) -> _Found | None:
        departure = min(self._departures, key=lambda each: each.cost + costs[each.arc])
        if (cost := departure.cost + costs[departure.arc]) == np.inf:
            return None
        arcs = _follow(onward, departure.arc)
        arrivals = (each for each in self._search.arrivals(destination) if each.before == arcs[-1])
        arrival = min(arrivals, key=lambda each: each.cost)
        return cost, [*arcs, arrival.arc], departure.along, arrival.along

    def _by_search(self, destination: Spot) -> _Found | None:
        costs, earlier = self._outward
        arrivals = self._search.arrivals(destination)
        arrival = min(arrivals, key=lambda each: costs[each.before] + each.cost, default=None)
        if not arrival or (cost := costs[arrival.before] + arrival.cost) == np.inf:
            return None
        arcs = _follow(earlier, arrival.before)[::-1]
        departure = next(each for each in self._departures if each.arc == arcs[0])
        return cost, [*arcs, arrival.arc], departure.along, arrival.along

    @cached_property
    def _outward(self) -> tuple[Floats, Ints]:
        return self._search.outward(self._origin)


def _follow(links: Ints, arc: int) -> list[int]:
    arcs = []
    while arc >= 0:
        arcs.append(arc)
        arc = links.item(arc)
    return arcs
