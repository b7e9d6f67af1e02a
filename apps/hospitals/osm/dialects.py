"""What JOSM and Overpass add to OSM's format, which osmium passes over or refuses.

JOSM keeps what was deleted in the file, and only marks it. Overpass may write positions into the
ways that use them, and ends a download that it gave up on with a remark.
"""

import bz2
import gzip
import json
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from itertools import count, zip_longest
from pathlib import Path
from typing import Any

from lxml import etree
from lxml.builder import E

from apps.common.errors import InputError
from apps.common.operating_system import scratch_path
from apps.common.text import one_line
from apps.common.text.translation import gettext as _

DAMAGE = (etree.XMLSyntaxError, EOFError, gzip.BadGzipFile, zlib.error)

_OPENERS: dict[str, Callable[..., Any]] = {"osm": open, "osm.gz": gzip.open, "osm.bz2": bz2.open}
_MARKS = [
    re.compile(rb"""action\s*=\s*["']delete"""),
    re.compile(rb"""visible\s*=\s*["']false"""),
    re.compile(rb"<(?:remark|error|center|count|area)\b"),
    re.compile(rb"<(?:nd|member)\s[^>]*lat\s*="),
]
_OBJECTS = ("node", "way", "relation")
_BLOCK_BYTES, _LONGEST_TAG = 2**22, 1000
_MOST_JSON_BYTES = 100 * 2**20
_MADE_UP_IDS = 2**50
"""Beyond any real id, and still exact as a float."""


@contextmanager
def plain_osm(path: Path, kind: str, name: str) -> Iterator[tuple[Path, str]]:
    """The file and its format, or a plain copy's. Most files need none, and copying is slow."""
    if kind == "pbf" or (kind != "json" and not _has_marks(path, kind)):
        yield path, kind
        return
    elements = _json_elements(path, name) if kind == "json" else _xml_elements(path, kind)
    with scratch_path() as plain:
        with plain.open("wb") as copy:
            copy.write(b'<osm version="0.6">')
            copy.writelines(map(etree.tostring, _plain_objects(elements, name)))
            copy.write(b"</osm>")
        yield plain, "osm"


def _has_marks(path: Path, kind: str) -> bool:
    with _OPENERS[kind](path, "rb") as file:
        tail = b""
        while block := _read_block(file):
            if any(mark.search(tail + block) for mark in _MARKS):
                return True
            tail = block[-_LONGEST_TAG:]
    return False


def _read_block(file: Any) -> bytes:
    try:
        return bytes(file.read(_BLOCK_BYTES))
    except OSError as error:  # bz2 has no error of its own for damage
        raise ValueError(error) from error


def _xml_elements(path: Path, kind: str) -> Iterator[Any]:
    wanted = (*_OBJECTS, "remark", "error")
    with _OPENERS[kind](path, "rb") as file:
        for _event, element in etree.iterparse(file, tag=wanted, resolve_entities=False):
            yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


def _json_elements(path: Path, name: str) -> Iterator[Any]:
    """Overpass's `[out:json]`, as its XML would have been."""
    if path.stat().st_size > _MOST_JSON_BYTES:
        message = _("%(name)s is larger than %(most)d MB, the limit for JSON. Ask for [out:xml].")
        raise InputError(message % {"name": name, "most": _MOST_JSON_BYTES >> 20})
    try:
        document = json.loads(path.read_bytes(), parse_int=str, parse_float=str)
        yield E.remark(document.get("remark", ""))
        yield from (_from_json(each) for each in document["elements"] if each["type"] in _OBJECTS)
    except (AttributeError, KeyError, TypeError) as error:
        raise ValueError(error) from error


def _from_json(item: dict[str, Any]) -> Any:
    def stated(source: dict[str, Any] | None, *keys: str) -> dict[str, str]:
        return {key: source[key] for key in keys if source and key in source}

    def points(line: dict[str, Any]) -> Iterator[Any]:
        for ref, place in zip_longest(line.get("nodes", ()), line.get("geometry", ())):
            yield E.nd(stated(place, "lat", "lon"), ref=ref or "")

    return E(
        item["type"],
        stated(item, "id", "lat", "lon"),
        *points(item),
        *(
            E.member(stated(each, "type", "ref", "role", "lat", "lon"), *points(each))
            for each in item.get("members", ())
        ),
        *([E.center(item["center"])] if "center" in item else []),
        *(E.tag(k=key, v=value) for key, value in item.get("tags", {}).items()),
    )


def _plain_objects(elements: Iterator[Any], name: str) -> Iterator[Any]:
    inline = _InlinePositions()
    for element in elements:
        if element.tag not in _OBJECTS:
            _refuse_incomplete(element, name)
        elif element.get("action") != "delete" and element.get("visible") != "false":
            yield from inline.objects_in(element)
    yield from inline.member_ways()


def _refuse_incomplete(element: Any, name: str) -> None:
    said = one_line(element.text or "")[:150]
    if element.tag == "error" or "error" in said.lower():
        message = _(
            "%(name)s is an incomplete download: the server stopped with “%(said)s”. "
            "Download a smaller region, or allow it more time."
        )
        raise InputError(message % {"name": name, "said": said})


class _InlinePositions:
    """Makes nodes and ways of the positions that `out geom` and `out center` write."""

    def __init__(self) -> None:
        self._ids = count(_MADE_UP_IDS)
        self._nodes: dict[tuple[str, str], str] = {}
        self._members: list[Any] = []

    def objects_in(self, element: Any) -> Iterator[Any]:
        for member in element.findall("member"):
            if member.get("type") == "node" and member.get("lat"):
                yield _node(member.get("ref", ""), member)
            elif len(member):
                way = etree.Element("way", id=member.get("ref", ""))
                way.extend(member.findall("nd"))
                self._members.append(way)
        if (centre := element.find("center")) is not None:
            element.remove(centre)
            if element.find("tag[@v='hospital']") is not None:
                node = _node(str(next(self._ids)), centre)
                node.extend(map(deepcopy, element.findall("tag")))
                yield node
                return
        yield from self._nodes_of(element)
        yield element

    def member_ways(self) -> Iterator[Any]:
        """Last, since the first of two ways with one id counts, and these have no tags."""
        for way in self._members:
            yield from self._nodes_of(way)
            yield way

    def _nodes_of(self, way: Any) -> Iterator[Any]:
        """Where ids are left out, ways meet wherever they share a position."""
        for point in way.findall("nd"):
            place = point.get("lat"), point.get("lon")
            if not point.get("ref"):
                new = str(next(self._ids))
                point.set("ref", self._nodes.setdefault(place, new) if all(place) else new)
            if all(place):
                yield _node(point.get("ref"), point)


def _node(node_id: str, placed: Any) -> Any:
    return etree.Element("node", id=node_id, lat=placed.get("lat", ""), lon=placed.get("lon", ""))
