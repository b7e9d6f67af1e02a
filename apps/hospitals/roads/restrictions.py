"""Turn restrictions, as the runs of arcs that they forbid."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from apps.hospitals.osm.arrays import Flags
from apps.hospitals.osm.extract import Extract, Relation
from apps.hospitals.roads.segments import Segments
from apps.hospitals.roads.tags import VEHICLES

Manoeuvre = tuple[int, ...]


@dataclass
class Restrictions:
    forbidden: set[Manoeuvre] = field(default_factory=set)
    required: dict[Manoeuvre, set[int]] = field(default_factory=dict)
    """After these arcs, only those may follow."""
    obeyed: int = 0
    unplaced: list[int] = field(default_factory=list)
    """The ids of those whose roads are missing, or do not meet."""


def read_restrictions(extract: Extract, segments: Segments, is_open: Flags) -> Restrictions:
    found = Restrictions()
    tracer = _Tracer(extract, segments)
    for relation in extract.relations:
        kind = _kind(relation)
        if not kind.startswith(("no_", "only_")):
            continue
        manoeuvres = list(tracer.manoeuvres(relation))
        if not manoeuvres:
            found.unplaced.append(relation.id)
            continue
        found.obeyed += 1
        for arcs in (each for each in manoeuvres if is_open[list(each)].all()):
            if kind.startswith("no_"):
                found.forbidden.add(arcs)
            else:
                for length in range(1, len(arcs)):
                    found.required.setdefault(arcs[:length], set()).add(arcs[length])
    return found


def _kind(relation: Relation) -> str:
    """Like `no_left_turn`, or blank if it does not bind an ambulance at all hours."""
    tags = relation.tags
    if tags["type"] not in {"restriction", *(f"restriction:{each}" for each in VEHICLES)}:
        return ""
    if any(each.strip() in VEHICLES for each in tags.get("except", "").split(";")):
        return ""
    keys = (*(f"restriction:{each}" for each in VEHICLES), "restriction")
    kind = next((tags[key] for key in keys if key in tags), "")
    return "" if kind.endswith("_on_red") else kind


class _Tracer:
    def __init__(self, extract: Extract, segments: Segments) -> None:
        self._ways, self._segments = extract.ways, segments
        self._tails, self._heads = segments.tails, segments.heads

    def manoeuvres(self, relation: Relation) -> Iterator[Manoeuvre]:
        entries = [arc for way in relation.ids("w", "from") for arc in self._arcs(way)]
        exits = [arc for way in relation.ids("w", "to") for arc in self._arcs(way)]
        # On a way that runs on through the node, this must not also forbid going straight on.
        turns_round = entries == exits and _kind(relation).endswith("u_turn")
        for start, middle, end in self._middles(relation):
            for entry in (arc for arc in entries if self._heads[arc] == start):
                for leaving in (arc for arc in exits if self._tails[arc] == end):
                    if middle or not turns_round or leaving == entry ^ 1:
                        yield (entry, *middle, leaving)

    def _middles(self, relation: Relation) -> Iterator[tuple[int, Manoeuvre, int]]:
        """Each way through the `via` members: its first joint, its arcs and its last joint."""
        for node in relation.ids("n", "via"):
            if (joint := self._segments.joint_of(node)) is not None:
                yield joint, (), joint
        vias = [self._arcs(way) for way in relation.ids("w", "via")]
        if not vias or not all(vias):
            return
        runs = [(tuple(arcs[::2]), tuple(arcs[::-2])) for arcs in vias]
        for first in (run for both in runs for run in both):
            chain, left = first, [both for both in runs if first not in both]
            while following := [
                run for both in left for run in both if self._follows(chain[-1], run[0])
            ]:
                chain += following[0]
                left = [both for both in left if following[0] not in both]
            if not left and all(map(self._follows, chain, chain[1:])):
                yield int(self._tails[chain[0]]), chain, int(self._heads[chain[-1]])

    def _follows(self, arc: int, onward: int) -> bool:
        return bool(self._heads[arc] == self._tails[onward])

    def _arcs(self, way_id: int) -> range:
        if (way := self._ways.find(way_id)) is None:
            return range(0)
        first, end = np.searchsorted(self._segments.ways, [way, way + 1])
        return range(2 * first, 2 * end)
