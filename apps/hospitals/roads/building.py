"""From an extract to its road graph."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph, csr_array

from apps.common.errors import InputError
from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.hospitals.osm.arrays import Flags, Ints, pack_texts
from apps.hospitals.osm.extract import Extract, Ways
from apps.hospitals.roads.driving import Driving
from apps.hospitals.roads.graph import TRESPASS, Graph, ImportReport
from apps.hospitals.roads.restrictions import Restrictions, read_restrictions
from apps.hospitals.roads.segments import Segments, cut_segments
from apps.hospitals.roads.tags import (
    Access,
    Road,
    Trait,
    has_roadworks,
    read_barrier,
    read_delays,
    read_road,
)
from apps.hospitals.roads.turns import Turns, list_turns

# A part is a network of its own, like a real island, with this much road or half the largest's.
_NETWORK_M = 25_000
_NO_ROAD = Road(0, 0, Trait(0))


@dataclass(frozen=True)
class _Hindrances:
    """What stands at the end of each arc."""

    delays: Floats
    is_barred: Flags
    is_private: Flags
    counts: Counter[str]


def build_graph(extract: Extract, driving: Driving, name: str) -> tuple[Graph, ImportReport]:
    """`name` is the file's, for messages."""
    ways = extract.ways
    roads = [read_road(tags, driving) or _NO_ROAD for tags in ways.tag_sets]
    is_road = np.array([road is not _NO_ROAD for road in roads], dtype=bool)
    stops = [
        node.id
        for node in extract.nodes
        if any(read_delays(node.tags, driving)) or read_barrier(node.tags) is not Access.OPEN
    ]
    segments = cut_segments(ways, np.flatnonzero(is_road[ways.tag_set]), np.array(stops, np.int64))
    kinds = ways.tag_set[segments.ways]
    traits = np.array([road.traits for road in roads], dtype=np.uint8)[kinds]
    if (traits & Trait.FERRY.value).all():
        raise InputError(_("%(name)s holds no roads that an ambulance can use.") % {"name": name})

    seconds = _time_arcs(segments, roads, kinds)
    is_open = np.isfinite(seconds)
    hindrances = _place_hindrances(extract, segments, driving, set(stops))
    restrictions = Restrictions()
    if driving.obeys_turns:
        restrictions = read_restrictions(extract, segments, is_open)
    turns = list_turns(segments, is_open, hindrances.is_barred, restrictions)
    before, after = turns.originals[turns.turn_from], turns.originals[turns.turn_to]
    is_private = traits & Trait.PRIVATE.value != 0
    trespasses = ~is_private[before // 2] & (is_private[after // 2] | hindrances.is_private[before])
    can_leave, can_arrive = find_connected(turns, segments.ends - segments.starts, is_open)
    names: dict[str, int] = {}
    numbers = [names.setdefault(ways.names[way], len(names)) for way in segments.ways.tolist()]
    graph = Graph(
        lats=segments.lats,
        lons=segments.lons,
        along=segments.along,
        starts=segments.starts,
        ends=segments.ends,
        way_ids=ways.ids[segments.ways],
        name_numbers=np.array(numbers, dtype=np.int32),
        traits=traits,
        can_leave=can_leave,
        can_arrive=can_arrive,
        originals=turns.originals,
        seconds=seconds[turns.originals],
        turn_from=turns.turn_from,
        turn_to=turns.turn_to,
        turn_costs=hindrances.delays[before] + TRESPASS * trespasses,
        packed_names=pack_texts(list(names)),
    )
    return graph, _report(graph, ways, segments, roads, hindrances.counts, restrictions)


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
    return _segments_reached(graph.T, core, segments), _segments_reached(graph, core, segments)


def _time_arcs(segments: Segments, roads: list[Road], kinds: Ints) -> Floats:
    metres = segments.ends - segments.starts
    speeds = np.array([(road.forward_kmh, road.backward_kmh) for road in roads])[kinds] / 3.6
    durations = np.array([road.duration_s or 0 for road in roads])[kinds]
    timetabled = durations * metres / np.bincount(segments.ways, metres)[segments.ways]
    with np.errstate(divide="ignore"):
        seconds = metres[:, None] / speeds
    is_timetabled = (durations > 0)[:, None] & (speeds > 0)
    return np.asarray(np.where(is_timetabled, timetabled[:, None], seconds).ravel())


def _place_hindrances(
    extract: Extract, segments: Segments, driving: Driving, stops: set[int]
) -> _Hindrances:
    count, heads = segments.tails.max() + 1, segments.heads
    delays = np.zeros((count, 2))
    is_barred, is_private = np.zeros(count, dtype=bool), np.zeros(count, dtype=bool)
    counts: Counter[str] = Counter()
    for node in extract.nodes:
        if node.id in stops and (joint := segments.joint_of(node.id)) is not None:
            access = read_barrier(node.tags)
            delays[joint] = read_delays(node.tags, driving)
            is_barred[joint], is_private[joint] = access is Access.CLOSED, access is Access.PRIVATE
            counts["barrier" if is_barred[joint] else node.tags.get("highway", "")] += 1
    sides = np.arange(len(heads)) % 2
    return _Hindrances(delays[heads, sides], is_barred[heads], is_private[heads], counts)


def _report(
    graph: Graph,
    ways: Ways,
    segments: Segments,
    roads: list[Road],
    hindrances: Counter[str],
    restrictions: Restrictions,
) -> ImportReport:
    used = np.unique(segments.ways)
    puzzles: Counter[str] = Counter()
    for kind, count in Counter(ways.tag_set[used].tolist()).items():
        puzzles.update(dict.fromkeys(roads[kind].puzzles, count))
    places, owners = ways.vertices(used)
    has_limit = np.array([road.has_limit for road in roads])[ways.tag_set[segments.ways]]
    on_land = ~graph.has(Trait.FERRY)
    is_connected = graph.can_leave | graph.can_arrive
    in_bounds = is_connected & on_land if (is_connected & on_land).any() else on_land
    lats, lons = graph.degrees_at(np.concatenate([graph.starts[in_bounds], graph.ends[in_bounds]]))
    metres = graph.metres * on_land
    return ImportReport(
        bounds=[[float(lats.min()), float(lons.min())], [float(lats.max()), float(lons.max())]],
        roads=len(used),
        segments=len(metres),
        metres=float(metres.sum()),
        share_with_limit=float(metres[has_limit].sum() / metres.sum()),
        cut_off_metres=float(metres[~is_connected].sum()),
        broken_roads=len(np.unique(owners[np.isnan(ways.lats[places])])),
        roadworks=int(np.array([*map(has_roadworks, ways.tag_sets)])[ways.tag_set].sum()),
        signals=hindrances["traffic_signals"],
        stop_signs=hindrances["stop"],
        barriers=hindrances["barrier"],
        ferries=len(np.unique(graph.way_ids[~on_land])),
        restrictions=restrictions.obeyed,
        unplaced_restrictions=restrictions.unplaced,
        puzzles=puzzles.most_common(),
    )


def _in_large_part(graph: csr_array, shares: Floats, connection: str) -> Flags:
    _, parts = csgraph.connected_components(graph, connection=connection)
    sizes = np.bincount(parts, shares)
    return np.asarray(sizes[parts] >= min(_NETWORK_M, sizes.max() / 2))


def _segments_reached(graph: csr_array, sources: Ints, segments: Ints) -> Flags:
    steps = csgraph.dijkstra(graph, indices=sources, min_only=True)
    return np.bincount(segments, np.isfinite(steps)) > 0
