"""A made-up town round the demo's bus crash, as an OpenStreetMap file. Imports no Django.

Distances are metres east and north of the bus, as in the simulation.
"""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import pairwise, product
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import shapely

from apps.common.geo import Projection
from apps.demo.simulation.tracks import HOSPITAL, JUNCTION, STATION, Spot

BRIDGE = (1560, 1143.6)
"""On Valley Road, and so on the way to Valley Hospital."""

_BLOCK_M = 180
_RIVER = [(-600, 9000), (300, 5200), (900, 3000), (1300, 1700), BRIDGE, (1900, 300), (2300, -1500)]
_RIVER += [(2200, -3200), (3000, -6500)]
_TREES = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Juniper", "Larch", "Maple", "Oak"]
_ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth"]
# Each settlement's name, kind, middle, and blocks from there to its edge.
_SETTLEMENTS = [
    ("Sampleton", "town", (3260, 2280), 4),
    ("Westfield", "village", (-3600, 1500), 2),
    ("Southbrook", "village", (700, -4600), 2),
    ("Highport", "town", (9500, 6200), 3),
]
_VALLEY_ROAD: list[Spot] = [(-260, -190), (-20, -22), (95, 62), JUNCTION]
_VALLEY_ROAD += [(1490, 1093.6), (1630, 1193.6), (2540, 1843), HOSPITAL]
_STATION_ROAD: list[Spot] = [JUNCTION, (-300, 700), STATION, (-2500, 1400), (-3240, 1500)]
_MAIN_ROADS: list[tuple[str, str, int, list[Spot]]] = [
    ("Valley Road", "secondary", 50, _VALLEY_ROAD),
    ("Quarry Road", "secondary", 70, [(-260, -190), (-500, -1400), (100, -3000), (700, -4240)]),
    ("Station Road", "tertiary", 50, _STATION_ROAD),
    ("Mill Lane", "unclassified", 40, [(-300, 700), (-200, 2400), (820, 3020), (980, 3020)]),
    ("Mill Lane", "unclassified", 40, [(980, 3020), (1900, 3200), (2540, 3000)]),
    ("South Road", "tertiary", 70, [(1060, -4600), (2150, -3300), (2320, -3250), (3700, -800)]),
    ("South Road", "tertiary", 50, [(3700, -800), (3440, 700), (3440, 1560)]),
    ("Highport Highway", "primary", 80, [(3980, 2280), (5600, 2900), (7400, 5200), (8960, 6200)]),
    ("Ridge Road", "tertiary", 60, [(-3600, 1140), (-3000, -700), (-500, -1400)]),
    ("Staging Lane", "service", 20, [(95, 62), (165, 105), (230, 90)]),
]


def town_map(projection: Projection, hospitals: Mapping[str, Spot]) -> bytes:
    town = _Map(projection)
    river = shapely.LineString(_RIVER)
    town.area(river.buffer(22), natural="water")
    town.way(_RIVER, waterway="river", name="Sample River")
    town.area(_blob((-1500, -200), 650), landuse="forest")
    town.area(_blob((5600, 1700), 700), natural="water")
    for name, highway, limit, spots in _MAIN_ROADS:
        for leg in pairwise(spots):
            bridge = {"bridge": "yes"} if river.intersects(shapely.LineString(leg)) else {}
            town.way(leg, highway=highway, name=name, maxspeed=str(limit), **bridge)
    for name, kind, middle, reach in _SETTLEMENTS:
        town.node(middle, highway="traffic_signals")
        town.node((middle[0], middle[1] + _BLOCK_M * reach + 450), place=kind, name=name)
        _lay_streets(town, middle, reach)
    for name, (east, north) in hospitals.items():
        grounds = shapely.box(east + 12, north + 12, east + 168, north + 168)
        town.area(grounds, amenity="hospital", emergency="yes", name=name)
    return town.xml()


def _blob(middle: Spot, radius_m: float) -> shapely.Polygon:
    turn = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    radii = radius_m * (1 + 0.25 * np.sin(2 * turn + middle[0]) + 0.12 * np.cos(5 * turn))
    return shapely.Polygon(np.column_stack([radii * np.cos(turn), radii * np.sin(turn)]) + middle)


def _lay_streets(town: "_Map", middle: Spot, reach: int) -> None:
    steps = np.arange(-reach, reach + 1) * _BLOCK_M
    easts, norths = (steps + middle[0]).tolist(), (steps + middle[1]).tolist()
    town.area(shapely.box(easts[0], norths[0], easts[-1], norths[-1]), landuse="residential")
    for index, (east, north) in enumerate(zip(easts, norths, strict=True)):
        street = partial(town.way, highway="tertiary" if index == reach else "residential")
        street([(east, each) for each in norths], name=f"{_TREES[index]} Street")
        street([(each, north) for each in easts], name=f"{_ORDINALS[index]} Avenue")
    for east, north, across, up in product(easts[:-1], norths[:-1], (25, 80, 135), (20, 135)):
        width = 22 + 8 * math.sin(east + across + 3 * (north + up))
        house = shapely.box(east + across, north + up, east + across + width, north + up + 24)
        town.area(house, building="yes")


class _Map:
    """Ways that name the same spot share its node."""

    def __init__(self, projection: Projection) -> None:
        self._projection = projection
        self._nodes: dict[Spot, Element] = {}
        self._ways: list[Element] = []

    def node(self, spot: Spot, **tags: str) -> Element:
        if spot not in self._nodes:
            lat, lon = self._projection.to_degrees(*spot)
            place = {"lat": f"{lat:.7f}", "lon": f"{lon:.7f}"}
            self._nodes[spot] = Element("node", place, id=str(len(self._nodes) + 1))
        return _tagged(self._nodes[spot], tags)

    def way(self, spots: Iterable[Spot], **tags: str) -> None:
        way = Element("way", id=str(len(self._ways) + 1))
        for spot in spots:
            SubElement(way, "nd", ref=self.node(spot).attrib["id"])
        self._ways.append(_tagged(way, tags))

    def area(self, outline: shapely.Polygon, **tags: str) -> None:
        self.way(outline.exterior.coords, **tags)

    def xml(self) -> bytes:
        root = Element("osm", version="0.6", generator="mcidrill demo (made up)")
        root.extend([*self._nodes.values(), *self._ways])
        return bytes(tostring(root, encoding="utf-8"))


def _tagged(element: Element, tags: Mapping[str, str]) -> Element:
    for key, value in tags.items():
        SubElement(element, "tag", k=key, v=value)
    return element
