"""Closed and slowed roads. They are kept as places on the map, so they outlive an extract."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from apps.common.geo import Floats, Position, in_space, metres_between
from apps.hospitals.osm.arrays import Ints
from apps.hospitals.roads.graph import Graph
from apps.hospitals.roads.snapping import Purpose, Snapper
from apps.hospitals.roads.tags import Trait

CLOSED = np.inf
_POINTING_M = 100
_OTHER_CARRIAGEWAY_M = 40


@dataclass(frozen=True)
class Obstacle:
    segments: Ints
    slowdown: float = CLOSED
    """How many times as long they take."""


def combine(graph: Graph, obstacles: Iterable[Obstacle]) -> Floats:
    """Each segment's slowdown. Where several apply, the worst counts."""
    slowdowns = np.ones(len(graph.starts))
    for each in obstacles:
        slowdowns[each.segments] = np.maximum(slowdowns[each.segments], each.slowdown)
    return slowdowns


def segments_of_way(graph: Graph, way_id: int) -> Ints:
    return np.flatnonzero(graph.way_ids == way_id)


def segments_under(
    graph: Graph, snapper: Snapper, geometry: Mapping[str, Any], *, whole_road: bool
) -> Ints:
    """Those meant by a GeoJSON point or polygon, the nearest first.

    A point means one segment, or the whole of a bridge, tunnel or ferry, and with it the other
    carriageway. With `whole_road` it always means all of the map's way.
    """
    if geometry["type"] != "Point":
        return _in_area(graph, snapper, shapely.geometry.shape(geometry))
    lon, lat = geometry["coordinates"]
    near, along, _ = snapper.within(Position(lat, lon), _POINTING_M, Purpose.POINT_AT)
    if not len(near):
        return near
    found = []
    for segment in (near[0], *_other_carriageway(graph, snapper, near[0], along[0])):
        found.append(segment)
        if whole_road or graph.traits[segment] & (Trait.BRIDGE | Trait.TUNNEL | Trait.FERRY).value:
            found.extend(segments_of_way(graph, graph.way_ids[segment]))
    return np.array(list(dict.fromkeys(found)))


def _other_carriageway(graph: Graph, snapper: Snapper, segment: int, along: float) -> list[int]:
    if (heading := _heading(graph, segment)) is None:
        return []
    near, _, _ = snapper.within(graph.position_at(along), _OTHER_CARRIAGEWAY_M, Purpose.POINT_AT)
    for other in near.tolist():
        is_alike = graph.name_numbers[other] == graph.name_numbers[segment]
        if is_alike and graph.traits[other] == graph.traits[segment]:
            opposite = _heading(graph, other)
            if opposite is not None and heading @ opposite < -0.8:
                return [other]
    return []


def _heading(graph: Graph, segment: int) -> Floats | None:
    """Which way the traffic goes on a one-way segment."""
    forward, backward = np.isfinite(graph.seconds[2 * segment : 2 * segment + 2])
    if forward == backward:
        return None
    start, end = in_space(*graph.degrees_at(np.array([graph.starts[segment], graph.ends[segment]])))
    return np.asarray((end - start) / (np.linalg.norm(end - start) or 1) * (1 if forward else -1))


def _in_area(graph: Graph, snapper: Snapper, area: shapely.Geometry) -> Ints:
    west, south, east, north = area.bounds
    centre = Position((south + north) / 2, (west + east) / 2)
    reach = max(metres_between(centre, Position(lat, west)) for lat in (south, north))
    near, _, _ = snapper.within(centre, reach + 1, Purpose.POINT_AT)
    if not len(near):
        return near
    along, owners = graph.trace(graph.starts[near], graph.ends[near])
    lats, lons = graph.degrees_at(along)
    shapely.prepare(area)
    lines = shapely.linestrings(lons, lats, indices=owners)
    return np.asarray(near[shapely.intersects(area, lines)])
