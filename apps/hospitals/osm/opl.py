"""Parsing ways from OPL, osmium's format of one line for each object.

Handing Python one object for each node of each way is most of the cost of reading an extract.
So osmium writes the ways as text, with their nodes' positions, and NumPy reads those in bulk.
Through osmium's own objects, reading takes over twice as long: see docs/drive-times.md.
"""

import re
from collections.abc import Container, Iterable

import numpy as np

from apps.common.geo import Floats
from apps.hospitals.osm.arrays import offsets_of
from apps.hospitals.osm.extract import Tags, Ways

FORMAT = "opl,add_metadata=false,locations_on_ways=true"

_WAY_KEYS = {"highway", "route", "railway", "waterway", "building", "natural", "landuse"}
_WAY_KEYS |= {"leisure", "amenity", "healthcare", "aeroway"}
# These differ from way to way, and nothing reads them.
_IDLE_TAG = re.compile(
    r"(?:^|,)(?:name|addr:|tiger:|source|note|wiki|fixme|created_by|ref|\w+_name)[^,]*"
)
_NAME = re.compile(r"(?:^|,)name=([^,]*)")
_REF = re.compile(r"(?:^|,)ref=([^,]*)")
_ESCAPE = re.compile(r"%([0-9a-f]+)%")
_TO_SPACES = str.maketrans("nxy,", "    ")
_BATCH = 20_000


def parse_ways(lines: Iterable[str], members: Container[int]) -> Ways:
    """The ways that are roads or can be drawn, and `members`. One given twice is read once."""
    names: dict[int, str] = {}
    tag_sets: list[Tags] = []
    known: dict[str, tuple[int, bool]] = {}
    tag_set, counts, batch, numbers = [], [], [], []
    for line in lines:
        name, tags, nodes = line.split()
        way_id, shared = int(name[1:]), _IDLE_TAG.sub("", tags[1:])
        if shared not in known:
            tag_sets.append(_tags(shared))
            known[shared] = (len(tag_sets) - 1, not _WAY_KEYS.isdisjoint(tag_sets[-1]))
        index, is_wanted = known[shared]
        if (is_wanted or way_id in members) and way_id not in names and len(nodes) > 1:
            named = _NAME.search(tags[1:]) or _REF.search(tags[1:])
            names[way_id] = _unescape(named[1]) if named else ""
            tag_set.append(index)
            counts.append(nodes.count("n"))
            batch.append(nodes[1:])
            if len(batch) == _BATCH:
                numbers.append(_numbers(batch))
                batch = []
    node_ids, lons, lats = np.concatenate([*numbers, _numbers(batch)]).T
    return Ways(
        ids=np.fromiter(names, np.int64),
        names=list(names.values()),
        tag_set=np.array(tag_set, dtype=np.int32),
        tag_sets=tag_sets,
        offsets=offsets_of(np.array(counts, dtype=np.int64)),
        node_ids=node_ids.astype(np.int64),
        lats=lats.copy(),
        lons=lons.copy(),
    )


def _numbers(node_lists: list[str]) -> Floats:
    """A row of id, longitude and latitude for each `n1x9.2y45.5`. A missing node is `n1xy`."""
    text = ",".join(node_lists).replace("xy", " NAN NAN").translate(_TO_SPACES)
    return np.fromstring(text, sep=" ").reshape(-1, 3)


def _tags(text: str) -> Tags:
    pairs = (tag.split("=") for tag in text.split(",") if tag)
    return {_unescape(key): _unescape(value).strip() for key, value in pairs}


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "%" in text else text
