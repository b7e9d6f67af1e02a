"""From an extract to its base map."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from apps.common.geo import Floats
from apps.hospitals.basemap.coast import find_sea
from apps.hospitals.basemap.shapes import BaseMap, ShapeKind
from apps.hospitals.basemap.viewport import to_world
from apps.hospitals.osm.arrays import Flags, Ints, offsets_of, pack_texts, ranges
from apps.hospitals.osm.extract import Extract, Tags, Ways
from apps.hospitals.roads.tags import PATHS


def _tagged(key: str, kind: ShapeKind, values: str) -> dict[tuple[str, str], ShapeKind]:
    return {(key, value): kind for value in values.split()}


_KINDS = {
    **_tagged("highway", ShapeKind.MOTORWAY, "motorway trunk"),
    **_tagged("highway", ShapeKind.MAIN_ROAD, "primary secondary motorway_link trunk_link"),
    **_tagged(
        "highway", ShapeKind.THROUGH_ROAD, "tertiary primary_link secondary_link tertiary_link"
    ),
    **_tagged("highway", ShapeKind.STREET, "unclassified residential road living_street"),
    **_tagged("highway", ShapeKind.PATH, f"track steps {' '.join(PATHS)}"),
    **_tagged("highway", ShapeKind.SERVICE, "service pedestrian busway emergency_access"),
    **_tagged("route", ShapeKind.FERRY, "ferry"),
    **_tagged("railway", ShapeKind.RAIL, "rail light_rail narrow_gauge"),
    **_tagged("aeroway", ShapeKind.RUNWAY, "runway"),
    **_tagged("waterway", ShapeKind.RIVER, "river canal"),
    **_tagged("waterway", ShapeKind.STREAM, "stream"),
    **_tagged("waterway", ShapeKind.WATER, "riverbank dock"),
    **_tagged("natural", ShapeKind.WATER, "water"),
    **_tagged("natural", ShapeKind.PARK, "wood"),
    **_tagged("landuse", ShapeKind.WATER, "reservoir basin"),
    **_tagged("landuse", ShapeKind.PARK, "forest grass cemetery recreation_ground village_green"),
    **_tagged("landuse", ShapeKind.BUILT_UP, "residential industrial commercial retail"),
    **_tagged("leisure", ShapeKind.PARK, "park garden pitch golf_course stadium"),
    **_tagged("amenity", ShapeKind.HOSPITAL, "hospital"),
    **_tagged("place", ShapeKind.CITY, "city"),
    **_tagged("place", ShapeKind.TOWN, "town"),
    **_tagged("place", ShapeKind.VILLAGE, "village"),
    **_tagged("place", ShapeKind.QUARTER, "suburb quarter neighbourhood hamlet"),
}
_HIDDEN_IN_TUNNELS = {ShapeKind.RAIL, ShapeKind.RIVER, ShapeKind.STREAM, ShapeKind.WATER}


def kind_of(tags: Tags) -> ShapeKind | None:
    """For a way or a relation."""
    kind = max((kind for kind in _kinds(tags) if not kind.is_place), default=None)
    return None if kind in _HIDDEN_IN_TUNNELS and tags.get("tunnel", "no") != "no" else kind


def place_of(tags: Tags) -> ShapeKind | None:
    """For a node."""
    return next((kind for kind in _kinds(tags) if kind.is_place), None)


class _Shapes(NamedTuple):
    points: Floats
    counts: Ints
    kinds: Ints
    is_hole: Flags
    names: list[str]


def build_base_map(extract: Extract) -> BaseMap:
    ways = extract.ways
    kinds = np.array([kind_of(tags) or 0 for tags in ways.tag_sets], dtype=np.uint8)[ways.tag_set]
    lines = _lines(ways, kinds)
    road_points = lines.points[np.repeat(lines.kinds >= ShapeKind.SERVICE, lines.counts)]
    sea = find_sea(_coastlines(ways), road_points if len(road_points) else lines.points)
    return _assemble(
        [
            lines,
            _outlines(ways, kinds),
            _rings(sea, ShapeKind.SEA),
            *_multipolygons(extract),
            _places(extract),
        ]
    )


def _kinds(tags: Tags) -> list[ShapeKind]:
    kinds = [_KINDS[tag] for tag in tags.items() if tag in _KINDS]
    return [*kinds, ShapeKind.BUILDING] if tags.get("building", "no") != "no" else kinds


def _lines(ways: Ways, kinds: Ints) -> _Shapes:
    """A street comes in many short ways, which are joined so that its name has room."""
    chosen = np.flatnonzero(kinds > ShapeKind.WATER)
    places, lines, owners = ways.unbroken(chosen)
    pieces = shapely.linestrings(to_world(ways.lats[places], ways.lons[places]), indices=lines)
    streets: dict[tuple[int, str, int], int] = {}
    numbers = np.array(
        [
            streets.setdefault((kind, ways.names[way], 0 if ways.names[way] else way), len(streets))
            for way, kind in zip(
                chosen[owners].tolist(), kinds[chosen[owners]].tolist(), strict=True
            )
        ]
    )
    order = np.argsort(numbers, kind="stable")
    joined = shapely.line_merge(shapely.multilinestrings(pieces[order], indices=numbers[order]))
    parts, numbers = shapely.get_parts(joined, return_index=True)
    keys = list(streets)
    return _Shapes(
        shapely.get_coordinates(parts),
        shapely.get_num_coordinates(parts),
        np.array([key[0] for key in keys], dtype=np.uint8)[numbers],
        np.zeros(len(parts), dtype=bool),
        [keys[number][1] for number in numbers],
    )


def _outlines(ways: Ways, kinds: Ints) -> _Shapes:
    is_closed = ways.node_ids[ways.offsets[:-1]] == ways.node_ids[ways.offsets[1:] - 1]
    chosen = np.flatnonzero((kinds > 0) & (kinds <= ShapeKind.WATER) & is_closed)
    places, owners = ways.vertices(chosen)
    is_known = ~np.isnan(ways.lats[places])
    counts = np.bincount(owners[is_known], minlength=len(chosen))
    places, chosen = places[is_known & (counts > 3)[owners]], chosen[counts > 3]
    points = to_world(ways.lats[places], ways.lons[places])
    is_hole = np.zeros(len(chosen), dtype=bool)
    return _Shapes(points, counts[counts > 3], kinds[chosen], is_hole, [""] * len(chosen))


def _coastlines(ways: Ways) -> list[Floats]:
    is_coast = np.array([tags.get("natural") == "coastline" for tags in ways.tag_sets])
    return _world_lines(ways, np.flatnonzero(is_coast[ways.tag_set]).tolist())


def _world_lines(ways: Ways, chosen: Iterable[int]) -> list[Floats]:
    lines = (ways.points(way) for way in chosen)
    return [to_world(line[:, 1], line[:, 0]) for line in lines if len(line) > 1]


def _multipolygons(extract: Extract) -> Iterator[_Shapes]:
    for relation in extract.relations:
        kind = kind_of(relation.tags)
        if relation.tags["type"] == "multipolygon" and kind and kind.is_area:
            members = {way for way in map(extract.ways.find, relation.ids("w")) if way is not None}
            # Uniting them splits lines that cross or overlap, as they do in a faulty relation.
            lines = shapely.union_all(shapely.MultiLineString(_world_lines(extract.ways, members)))
            area = shapely.build_area(lines)
            yield _rings(shapely.get_parts(area), kind)


def _rings(polygons: list[shapely.Polygon], kind: ShapeKind) -> _Shapes:
    rings, owners = shapely.get_rings(np.array(polygons, dtype=object), return_index=True)
    return _Shapes(
        shapely.get_coordinates(rings),
        shapely.get_num_coordinates(rings),
        np.full(len(rings), kind),
        np.diff(owners, prepend=-1) == 0,
        [""] * len(rings),
    )


def _places(extract: Extract) -> _Shapes:
    nodes = [node for node in extract.nodes if "name" in node.tags and place_of(node.tags)]
    return _Shapes(
        to_world([node.lat for node in nodes], [node.lon for node in nodes]),
        np.ones(len(nodes), dtype=int),
        np.array([place_of(node.tags) for node in nodes], dtype=np.uint8),
        np.zeros(len(nodes), dtype=bool),
        [node.tags["name"] for node in nodes],
    )


def _assemble(parts: list[_Shapes]) -> BaseMap:
    points, counts, kinds, is_hole = (
        np.concatenate([part[field] for part in parts]) for field in range(4)
    )
    names = {"": 0}
    numbers = np.array(
        [names.setdefault(name, len(names)) for part in parts for name in part.names]
    )
    starts = offsets_of(counts)[:-1]
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    # From large to small, so that a hole follows its ring, and an island in the hole follows it.
    order = np.lexsort((-(high - low).sum(axis=1), kinds))
    return BaseMap(
        points=points[ranges(starts[order], counts[order])[0]],
        offsets=offsets_of(counts[order]),
        kinds=kinds[order].astype(np.uint8),
        is_hole=is_hole[order],
        boxes=np.ascontiguousarray(np.hstack([low, high])[order].T),
        name_numbers=numbers[order].astype(np.int32),
        packed_names=pack_texts(list(names)),
    )
