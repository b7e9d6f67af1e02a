"""Cutting roads into segments."""

from dataclasses import dataclass

import numpy as np

from apps.common.geo import Floats, in_space
from apps.hospitals.osm.arrays import Ints, ranges
from apps.hospitals.osm.extract import Ways
from apps.hospitals.roads.graph import LONGEST_SEGMENT_M

# Keeps the tape rising where two nodes lie on one spot.
_LEAST_STEP_M = 0.001
_BETWEEN_LINES_M = 1.0


@dataclass(frozen=True)
class Segments:
    """In the order of their ways' nodes. The fields shared with `Graph` are described there."""

    lats: Floats
    lons: Floats
    along: Floats
    starts: Floats
    ends: Floats
    ways: Ints
    """Each segment's place in the extract's ways."""
    tails: Ints
    """For each arc, the joint that it leaves. The first joints are the nodes in `node_ids`."""
    node_ids: Ints
    """Sorted."""

    @property
    def heads(self) -> Ints:
        return self.tails.reshape(-1, 2)[:, ::-1].ravel()

    def joint_of(self, node_id: int) -> int | None:
        at = int(np.searchsorted(self.node_ids, node_id))
        return at if at < len(self.node_ids) and self.node_ids[at] == node_id else None


def cut_segments(ways: Ways, roads: Ints, stops: Ints) -> Segments:
    """Cut the ways `roads` at every junction, at the nodes `stops`, and then to length."""
    places, lines, line_roads = ways.unbroken(roads)
    nodes, lats, lons = ways.node_ids[places], ways.lats[places], ways.lons[places]
    is_first, is_last = np.diff(lines, prepend=-1) != 0, np.diff(lines, append=-1) != 0
    space = in_space(lats, lons)
    steps = np.linalg.norm(space - np.roll(space, 1, axis=0), axis=1).clip(min=_LEAST_STEP_M)
    along = np.cumsum(np.where(is_first, _BETWEEN_LINES_M, steps))

    _, same, uses = np.unique(nodes, return_inverse=True, return_counts=True)
    cuts = np.flatnonzero(is_first | is_last | (uses[same] > 1) | np.isin(nodes, stops))
    node_ids, joints = np.unique(nodes[cuts], return_inverse=True)
    opening = np.flatnonzero(~is_last[cuts])
    low, high = along[cuts[opening]], along[cuts[opening + 1]]

    counts = np.ceil((high - low) / LONGEST_SEGMENT_M).astype(np.int64)
    part, stretch = ranges(np.zeros_like(counts), counts)
    is_final = part == counts[stretch] - 1
    starts = low[stretch] + part * ((high - low) / counts)[stretch]
    new_joints = len(node_ids) + np.arange(len(part))
    tails = np.where(part == 0, joints[opening][stretch], new_joints)
    heads = np.where(is_final, joints[opening + 1][stretch], new_joints + 1)
    return Segments(
        lats,
        lons,
        along,
        starts=starts,
        ends=np.where(is_final, high[stretch], np.roll(starts, -1)),
        ways=roads[line_roads[lines[cuts[opening]]]][stretch],
        tails=np.column_stack([tails, heads]).ravel(),
        node_ids=node_ids,
    )
