"""Telling the network from the scraps of road that lead nowhere."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from apps.common.geo import Floats
from apps.hospitals.arrays import Flags, Ints
from apps.hospitals.roads.turns import Turns

# A part is a network of its own, like a real island, with this much road or half the largest's.
_NETWORK_M = 25_000


def find_connected(turns: Turns, metres: Floats, is_open: Flags) -> tuple[Flags, Flags]:
    """For each segment, whether a network can be reached from it, and it from a network."""
    segments, count = turns.originals // 2, len(turns.originals)
    graph = csr_array(
        (np.ones(len(turns.turn_to)), (turns.turn_from, turns.turn_to)), shape=(count, count)
    )
    is_plain = np.arange(count) < len(is_open)
    directions = is_open.reshape(-1, 2).sum(axis=1)
    shares = (metres / directions)[segments] * (is_open[turns.originals] & is_plain)

    in_network = _in_large_part(graph, shares, "weak")
    in_core = in_network & _in_large_part(graph, shares * in_network, "strong")
    if shares[in_core].sum() < shares[in_network].sum() / 2:
        # Mostly one-way roads that never lead back, as on a very small map.
        in_core = in_network
    core = np.flatnonzero(in_core)
    return (
        _segments_reached(graph.T, core, segments),
        _segments_reached(graph, core, segments),
    )


def _in_large_part(graph: csr_array, shares: Floats, connection: str) -> Flags:
    _, parts = csgraph.connected_components(graph, connection=connection)
    sizes = np.bincount(parts, shares)
    return np.asarray(sizes[parts] >= min(_NETWORK_M, sizes.max() / 2))


def _segments_reached(graph: csr_array, sources: Ints, segments: Ints) -> Flags:
    steps = csgraph.dijkstra(graph, indices=sources, min_only=True)
    return np.bincount(segments, np.isfinite(steps)) > 0
