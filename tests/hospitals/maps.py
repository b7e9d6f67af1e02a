"""Maps small enough to draw: each letter is a node, and each column or line is 100 m."""

import tempfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

from apps.common.geo import Position, Projection
from apps.hospitals.osm.reading import read_extract
from apps.hospitals.roads.building import build_graph
from apps.hospitals.roads.closures import Obstacle, segments_of_way
from apps.hospitals.roads.driving import Driving
from apps.hospitals.roads.router import Router

STEP_M = 100
_PROJECTION = Projection(50, 8)


class Sketch:
    """Roads are residential at 36 km/h, so that a step takes 10 s, unless tagged otherwise."""

    def __init__(self, drawing, *roads, projection=_PROJECTION):
        self._projection = projection
        self.places = {
            letter: (column * STEP_M, -row * STEP_M)
            for row, line in enumerate(drawing.splitlines())
            for column, letter in enumerate(line)
            if letter.isalpha()
        }
        self.node_tags, self.ways, self.relations = {}, {}, []
        for letters in roads:
            self.road(letters)

    def road(self, letters, tags=None, **more):
        return self.way(
            letters, {"highway": "residential", "maxspeed": "36", **(tags or {}), **more}
        )

    def way(self, letters, tags=None, **more):
        """A letter that is not in the drawing is a node that the file lacks."""
        self.ways[letters] = {k: v for k, v in {**(tags or {}), **more}.items() if v is not None}
        return self

    def node(self, letter, tags=None, **more):
        self.node_tags[letter] = {**(tags or {}), **more}
        return self

    def restrict(self, kind, start, via, end, **tags):
        """`via` is a node's letter, or a list of ways."""
        vias = [("node", ord(via))] if isinstance(via, str) else [("way", self.id(w)) for w in via]
        members = [("way", self.id(start), "from"), *((*each, "via") for each in vias)]
        members.append(("way", self.id(end), "to"))
        self.relations.append((members, {"type": "restriction", "restriction": kind, **tags}))
        return self

    def area(self, outer, inner=(), **tags):
        members = [("way", self.id(each), "outer") for each in outer]
        members += [("way", self.id(each), "inner") for each in inner]
        self.relations.append((members, {"type": "multipolygon", **tags}))
        return self

    def id(self, letters):
        return list(self.ways).index(letters) + 1 if letters in self.ways else 999

    def at(self, letter, east=0, north=0):
        x, y = self.places[letter]
        lat, lon = self._projection.to_degrees(x + east, y + north)
        return Position(round(float(lat), 7), round(float(lon), 7))

    def point(self, letter, **offset):
        return {"type": "Point", "coordinates": list(self.at(letter, **offset)[::-1])}

    def elements(self):
        def tagged(tags):
            return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())

        for letter in sorted(self.places):
            lat, lon = self.at(letter)
            tags = tagged(self.node_tags.get(letter, {}))
            yield f'<node id="{ord(letter)}" lat="{lat}" lon="{lon}">{tags}</node>'
        for letters, tags in self.ways.items():
            nodes = "".join(f'<nd ref="{ord(letter)}"/>' for letter in letters)
            yield f'<way id="{self.id(letters)}">{nodes}{tagged(tags)}</way>'
        for number, (members, tags) in enumerate(self.relations, 1):
            parts = "".join(f'<member type="{k}" ref="{i}" role="{r}"/>' for k, i, r in members)
            yield f'<relation id="{number}">{parts}{tagged(tags)}</relation>'

    def xml(self):
        return as_file(self.elements())

    def build(self, **driving):
        graph, self.report = build_graph(read(self.xml()), Driving(**driving), "sketch")
        return Router(graph)

    def route(self, start, end, *, close=(), on_motorway=False, **driving):
        """Asked both of the table and of a search, which must agree."""
        start, end = (self.at(each) if isinstance(each, str) else each for each in (start, end))
        router = self.build(**driving)
        router = router.closing(
            [Obstacle(segments_of_way(router.graph, self.id(w))) for w in close]
        )
        origin = router.origin(start, on_motorway=on_motorway)
        [searched] = router.routes(origin, [end])
        [looked_up] = router.using(router.tabulate([end])).routes(origin, [end])
        assert _seconds(searched) == _seconds(looked_up)
        return looked_up

    def seconds(self, *trip, **options):
        return _seconds(self.route(*trip, **options))


def as_file(elements):
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *elements, "</osm>"]
    return "\n".join(lines).encode()


def read(content):
    # A Windows user's temporary folder is named after them.
    with tempfile.TemporaryDirectory(suffix="Łucja", ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "map")).write_bytes(content)
        return read_extract(path, "sketch")


def _seconds(route):
    return route and round(route.seconds)
