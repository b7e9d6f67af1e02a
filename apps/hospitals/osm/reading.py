"""From a file to an `Extract`. Nodes are read before ways, so the file's order does not matter."""

import codecs
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.osm import NODE, RELATION, WAY

from apps.common.errors import InputError
from apps.common.operating_system import name_files_in_utf8, scratch_path
from apps.common.progress import Progress, no_progress
from apps.common.storage import archives
from apps.common.text.translation import gettext as _
from apps.hospitals.osm import opl
from apps.hospitals.osm.dialects import DAMAGE, plain_osm
from apps.hospitals.osm.extract import Extract, Node, Relation, RelationMember, Tags, Ways

MOST_BYTES = 500 * 2**20
_KEYS = ("highway", "barrier", "amenity", "healthcare", "place", "type")
_RELATION_TYPES = ("restriction", "multipolygon")
HEAD_BYTES = 4096


def check_extract(head: bytes, size: int, name: str) -> str:
    """The format of a file that starts so, as osmium names it. Its own name may mislead."""
    if size > MOST_BYTES:
        message = _("%(name)s is larger than %(most)d MB. Get an extract of a smaller region.")
        raise InputError(message % {"name": name, "most": MOST_BYTES // 2**20})
    if not size:
        raise InputError(_("%(name)s is empty.") % {"name": name})
    if b"OSMHeader" in head[:32]:
        return "pbf"
    if head.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if head.startswith(b"BZh"):
        return "osm.bz2"
    if b"<osm" in head.replace(b"\0", b"") and not archives.is_zip(head):
        return "osm"
    if b'"elements"' in head and not archives.is_zip(head):
        return "json"
    raise InputError(_explain_refusal(head) % {"name": name})


def _explain_refusal(head: bytes) -> str:
    if archives.is_zip(head):
        return _("%(name)s is a zip archive. Unpack it, and choose the .osm.pbf or .osm file.")
    if b"OSM3S Response" in head:
        return _("%(name)s is an error page from Overpass, and holds no map. Download it again.")
    if b'"FeatureCollection"' in head:
        return _("%(name)s is GeoJSON. From Overpass, export the raw OSM data instead.")
    return _("%(name)s is not an OpenStreetMap extract (.osm.pbf or .osm).")


def read_extract(path: Path, name: str, progress: Progress = no_progress) -> Extract:
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
    kind = check_extract(head, path.stat().st_size, name)
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return _read_wide(path, name, progress)
    name_files_in_utf8()
    try:
        with plain_osm(path, kind, name) as (plain, plain_kind):
            # Absolute, since osmium takes "-" for standard input and fetches what looks like a URL.
            return _read(osmium.io.File(str(plain.resolve()), plain_kind), progress)
    except InputError:
        raise
    except (*DAMAGE, RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        message = _("%(name)s is damaged or cut short (%(cause)s). Download it again.")
        raise InputError(message % {"name": name, "cause": str(error)[:150]}) from error


def _read_wide(path: Path, name: str, progress: Progress) -> Extract:
    """An editor that saves as UTF-16 leaves the declaration saying UTF-8."""
    with scratch_path() as narrow:
        with (
            path.open(encoding="utf-16", errors="replace") as text,
            narrow.open("w", encoding="utf-8") as copy,
        ):
            copy.write(re.sub(r"<\?xml.*?\?>", "", text.read(HEAD_BYTES), count=1))
            shutil.copyfileobj(text, copy)
        return read_extract(narrow, name, progress)


def _read(source: osmium.io.File, progress: Progress) -> Extract:
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    progress(0, _("Reading the map's points"))
    nodes, relations = {}, {}
    objects = osmium.FileProcessor(source, NODE | RELATION).with_filter(locations)
    for each in objects.with_filter(osmium.filter.KeyFilter(*_KEYS)):
        if isinstance(each, osmium.osm.Node) and each.location.valid():
            nodes[each.id] = Node(each.id, each.lat, each.lon, _tags(each.tags))
        elif isinstance(each, osmium.osm.Relation):
            tags = _tags(each.tags)
            if tags.get("type", "").startswith(_RELATION_TYPES):
                parts = [RelationMember(part.type, part.ref, part.role) for part in each.members]
                relations[each.id] = Relation(each.id, parts, tags)
    progress(0.3, _("Reading the roads, water and buildings"))
    members = {way for relation in relations.values() for way in relation.ids("w")}
    ways = opl.parse_ways(_way_lines(source, locations), members)
    if (ways.node_ids < 0).any():
        _place_new_nodes(source, ways)
    return Extract(ways, list(nodes.values()), list(relations.values()))


def _tags(tags: osmium.osm.TagList) -> Tags:
    return {key: value.strip() for key, value in tags}


def _way_lines(source: osmium.io.File, locations: osmium.NodeLocationsForWays) -> Iterator[str]:
    with scratch_path() as path:
        with (
            osmium.SimpleWriter(osmium.io.File(str(path), opl.FORMAT)) as writer,
            osmium.io.Reader(source, WAY) as reader,
        ):
            osmium.apply(reader, locations, writer)
        with path.open(encoding="utf-8", errors="replace", newline="\n") as file:
            yield from file


def _place_new_nodes(source: osmium.io.File, ways: Ways) -> None:
    """Map editors give what they add a negative id, and osmium's index leaves those out."""
    nodes: Iterable[Any] = osmium.FileProcessor(source, NODE)
    new = {each.id: (each.lat, each.lon) for each in nodes if each.id < 0 and each.location.valid()}
    for place in np.flatnonzero(ways.node_ids < 0):
        if position := new.get(int(ways.node_ids[place])):
            ways.lats[place], ways.lons[place] = position
