"""What is kept of an extract."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from apps.common.geo import Floats
from apps.hospitals.osm.arrays import Ints, ranges

Tags = Mapping[str, str]


class Node(NamedTuple):
    id: int
    lat: float
    lon: float
    tags: Tags


class RelationMember(NamedTuple):
    kind: str
    """`n`, `w` or `r`."""
    id: int
    role: str


class Relation(NamedTuple):
    id: int
    members: list[RelationMember]
    tags: Tags

    def ids(self, kind: str, role: str | None = None) -> list[int]:
        return [m.id for m in self.members if m.kind == kind and role in (None, m.role)]


@dataclass(frozen=True)
class Ways:
    """The nodes of all ways, end to end. A node that the file lacks has NaN for a position."""

    ids: Ints
    names: list[str]
    tag_set: Ints
    """Each way's place in `tag_sets`: without their names, most ways are tagged alike."""
    tag_sets: list[Tags]
    offsets: Ints
    node_ids: Ints
    lats: Floats
    lons: Floats

    @cached_property
    def _by_id(self) -> Ints:
        return np.argsort(self.ids)

    def find(self, way_id: int) -> int | None:
        at = np.searchsorted(self.ids, way_id, sorter=self._by_id)
        if at < len(self.ids) and self.ids[self._by_id[at]] == way_id:
            return int(self._by_id[at])
        return None

    def vertices(self, ways: Ints) -> tuple[Ints, Ints]:
        """The places of these ways' nodes, and for each its way's place in `ways`."""
        return ranges(self.offsets[ways], self.offsets[ways + 1] - self.offsets[ways])

    def points(self, way: int) -> Floats:
        """Longitude and latitude of the nodes that the file has."""
        span = slice(self.offsets[way], self.offsets[way + 1])
        points = np.column_stack([self.lons[span], self.lats[span]])
        return points[~np.isnan(points[:, 0])]

    def unbroken(self, ways: Ints) -> tuple[Ints, Ints, Ints]:
        """These ways as lines, split where nodes are missing and never joined across the gap.

        Gives the places of the lines' nodes, the line of each, and each line's place in `ways`.
        """
        places, owners = self.vertices(ways)
        nodes, is_missing = self.node_ids[places], np.isnan(self.lats[places])
        is_first = np.diff(owners, prepend=-1) != 0
        lines = np.cumsum(is_first | is_missing)
        keep = ~is_missing & (is_first | (nodes != np.roll(nodes, 1)))
        keep &= np.bincount(lines, keep)[lines] >= 2
        _, firsts, lines = np.unique(lines[keep], return_index=True, return_inverse=True)
        return places[keep], lines, owners[keep][firsts]


@dataclass(frozen=True)
class Extract:
    ways: Ways
    nodes: list[Node]
    """Only those with tags that matter: signs, barriers, places and hospitals."""
    relations: list[Relation]
