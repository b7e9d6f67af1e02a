"""What the map calls a hospital. Clinics, ruins and duplicates are among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from apps.common.geo import Position, metres_between
from apps.common.text import fold
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.hospitals.osm.extract import Extract, Tags

_SAME_SITE_M = 150
_SAME_NAME_M = 1000
_SMALL = re.compile(r"clinic|klinika|health cent|ambulator|praxis|dental|veterin|hospice", re.I)
_FORMER = re.compile(r"\b(?:former|ex|old|closed|disused|ruins?|ehemalige?s?|ancien)\b", re.I)


class Doubt(Labelled):
    DISUSED = "disused", gettext_noop("May be closed or a ruin")
    CLINIC = "clinic", gettext_noop("May be a clinic")
    NO_EMERGENCY = "no_emergency", gettext_noop("Mapped as having no emergency department")
    DUPLICATE = "duplicate", gettext_noop("May be the same as another here")
    UNNAMED = "unnamed", gettext_noop("Has no name")


@dataclass(frozen=True)
class FoundHospital:
    key: str
    """Its id on the map, like `w123`."""
    name: str
    lat: float
    lon: float
    has_emergency: bool
    doubts: tuple[str, ...]


def find_hospitals(extract: Extract) -> list[FoundHospital]:
    """The likeliest first. Each position is a centre, and not the ambulance entrance."""
    found = [
        FoundHospital(key, name[:100], *at, tags.get("emergency") == "yes", _doubts(name, tags))
        for key, name, at, tags in _mapped(extract)
    ]
    found.sort(key=_likeliest)
    for index, each in enumerate(found):
        if any(_is_same(each, other) for other in found[:index]):
            found[index] = replace(each, doubts=(*each.doubts, Doubt.DUPLICATE))
    return sorted(found, key=_likeliest)


def _likeliest(each: FoundHospital) -> tuple[int, bool, str]:
    return len(each.doubts), not each.has_emergency, each.name


def _is_hospital(tags: Tags) -> bool:
    return "hospital" in (tags.get("amenity"), tags.get("healthcare"))


def _mapped(extract: Extract) -> Iterator[tuple[str, str, Position, Tags]]:
    ways = extract.ways
    for node in extract.nodes:
        if _is_hospital(node.tags):
            yield f"n{node.id}", node.tags.get("name", ""), Position(node.lat, node.lon), node.tags
    wanted = np.array([_is_hospital(tags) for tags in ways.tag_sets], dtype=bool)
    outlines = [
        (f"w{ways.ids[way]}", ways.names[way], [way], ways.tag_sets[ways.tag_set[way]])
        for way in np.flatnonzero(wanted[ways.tag_set]).tolist()
    ]
    for each in extract.relations:
        if _is_hospital(each.tags):
            parts = [way for way in map(ways.find, each.ids("w")) if way is not None]
            outlines.append((f"r{each.id}", each.tags.get("name", ""), parts, each.tags))
    for key, name, parts, tags in outlines:
        points = np.concatenate([np.empty((0, 2)), *map(ways.points, parts)])
        if len(points):
            lon, lat = ((points.min(axis=0) + points.max(axis=0)) / 2).round(6).tolist()
            yield key, name, Position(lat, lon), tags


def _doubts(name: str, tags: Tags) -> tuple[str, ...]:
    is_disused = any(
        key.startswith(("disused", "abandoned", "ruins", "historic")) and value != "no"
        for key, value in tags.items()
    )
    holds = {
        Doubt.DISUSED: is_disused or tags.get("building") == "ruins" or _FORMER.search(name),
        Doubt.CLINIC: tags.get("healthcare", "hospital") != "hospital" or _SMALL.search(name),
        Doubt.NO_EMERGENCY: tags.get("emergency") == "no",
        Doubt.UNNAMED: not name,
    }
    return tuple(doubt for doubt, held in holds.items() if held)


def _is_same(a: FoundHospital, b: FoundHospital) -> bool:
    if abs(a.lat - b.lat) > 0.01:
        return False
    within = _SAME_NAME_M if a.name and fold(a.name) == fold(b.name) else _SAME_SITE_M
    return metres_between(Position(a.lat, a.lon), Position(b.lat, b.lon)) < within
