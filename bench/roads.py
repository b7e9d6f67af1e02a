"""Time and check hospital routing: `python -m bench.roads --peer PYTHON [PART ...]`.

MCIDRILL_SAMPLES names the folder with the extracts. PYTHON is an interpreter that has osmnx,
networkx and scikit-learn. The parts are:

accuracy  each extract against OSRM's times
import    Milan's import and table, beside the peer, each in a new process
http      clicks and closures on Milan, through a real server on loopback
scale     a generated network of ten times Milan's size
"""

import argparse
import csv
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from http.client import HTTPConnection
from multiprocessing import get_context
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import osmium

from apps.common.geo import Position
from apps.hospitals.basemap.building import build_base_map
from apps.hospitals.osm.reading import read_extract
from apps.hospitals.roads.building import build_graph
from apps.hospitals.roads.driving import ROAD_CLASSES, Driving
from apps.hospitals.roads.router import Router
from tests.installation import Installation

SAMPLES = Path(os.environ.get("MCIDRILL_SAMPLES", "")) / "roads"
MILAN = SAMPLES / "milan.osm.pbf"
REPEATS = 3

_SET_UP = """
import csv
from django.core.files import File
from django.test import Client
from apps.accounts.models import Organisation
from apps.hospitals.domain import network, situations
organisation = Organisation.objects.create(name="Bench")
for row in csv.DictReader(open({hospitals!r}, encoding="utf-8")):
    organisation.hospitals.create(**row, red=5, yellow=10, green=20, has_helipad=True)
job = network.upload_extract(organisation, File(open({extract!r}, "rb"), name="milan.osm.pbf"))
network.import_roads(organisation, job.arguments["stored"], "milan.osm.pbf")
client = Client()
member = organisation.members.create(username="bench", role="coordinator")
client.force_login(member, backend="django.contrib.auth.backends.ModelBackend")
print(client.cookies["sessionid"].value, situations.create_situation(organisation, "Bench").pk)
"""


def rows_of(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((SAMPLES / name).read_text("utf-8").splitlines()))


def hospitals_of(town: str) -> dict[str, Position]:
    rows = rows_of(f"{town}.hospitals.csv")
    return {row["name"]: Position(float(row["lat"]), float(row["lon"])) for row in rows}


def origin_of(row: dict[str, str]) -> Position:
    return Position(float(row["origin_lat"]), float(row["origin_lon"]))


def check_accuracy() -> bool:
    passed = True
    for town in ("milan", "columbus", "malta"):
        hospitals = hospitals_of(town)
        graph, _ = build_graph(read_extract(SAMPLES / f"{town}.osm.pbf", town), Driving(), town)
        router = Router(graph)
        router = router.using(router.tabulate(list(hospitals.values())))
        pairs: dict[Position, list[tuple[float, float]]] = {}
        for row in rows_of(f"{town}.expected.csv"):
            origin, entrance = origin_of(row), hospitals[row["hospital"]]
            if (origin.lat > 36) == (entrance.lat > 36):  # not by Malta's ferry
                [route] = router.routes(router.origin(origin), [entrance])
                ours = route.seconds if route else np.inf
                pairs.setdefault(origin, []).append((ours, float(row["seconds"])))
        errors = np.array([abs(ours / osrm - 1) for each in pairs.values() for ours, osrm in each])
        median, close = np.median(errors), np.mean(errors <= 0.05)
        same = np.mean([len(set(np.argmin(each, axis=0))) == 1 for each in pairs.values()])
        print(
            f"{town}: {len(errors)} pairs, median error {median:.2%}, {close:.1%} within 5%, "
            f"the same nearest hospital for {same:.1%}"
        )
        passed &= median <= 0.015 and close >= 0.85 and same >= 0.96
    return passed


def _peak_mib() -> float:
    """Not `getrusage`, whose figure a new process inherits from its parent."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def _import(extract: Path, entrances: list[Position]) -> dict[str, float]:
    """All that the worker computes and stores, the base map included."""
    started = time.perf_counter()
    content = read_extract(extract, extract.name)
    graph, report = build_graph(content, Driving(), extract.name)
    graph.to_bytes()
    imported = time.perf_counter()
    table = Router(graph).tabulate(entrances)
    table.to_bytes()
    tabulated = time.perf_counter()
    build_base_map(content).to_bytes()
    assert len(table.entrances) == len(entrances)
    return {
        "import_s": imported - started,
        "table_s": tabulated - imported,
        "map_s": time.perf_counter() - tabulated,
        "total_s": time.perf_counter() - started,
        "segments": report.segments,
        "peak_mib": _peak_mib(),
    }


def time_import(name: str, extract: Path, entrances: list[Position]) -> dict[str, float]:
    """The median of some runs."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        runs = list(pool.map(_import, [extract] * REPEATS, [entrances] * REPEATS))
    run = sorted(runs, key=lambda each: each["total_s"])[REPEATS // 2]
    print(
        "{name}: {segments} segments; import {import_s:.2f} s, table {table_s:.2f} s, base map "
        "{map_s:.2f} s, in all {total_s:.2f} s; peak {peak_mib:.0f} MiB".format(name=name, **run)
    )
    return run


def compare_import(peer: str, scratch: Path) -> bool:
    # OSMnx reads only XML, and takes every way for a road. Preparing that is not counted.
    roads = scratch / "milan.osm"
    drivable = osmium.filter.TagFilter(
        *(("highway", k) for k in ROAD_CLASSES.keys() - {"track", "path"})
    )
    with osmium.BackReferenceWriter(roads, MILAN, remove_tags=False) as writer:
        for way in osmium.FileProcessor(MILAN, osmium.osm.WAY).with_filter(drivable):
            writer.add(way)
    ours = time_import("Milan", MILAN, list(hospitals_of("milan").values()))
    script = Path(__file__).with_name("roads_peer.py")
    command = [peer, "-I", script, roads, SAMPLES / "milan.hospitals.csv"]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(REPEATS)]
    theirs = sorted(runs, key=lambda each: each["import_s"] + each["table_s"])[REPEATS // 2]
    total = theirs["import_s"] + theirs["table_s"]
    ratio = total / (ours["import_s"] + ours["table_s"])
    print("{name}: import {import_s:.2f} s, table {table_s:.2f} s".format(**theirs))
    print(
        f"{ratio:.1f} times as fast (at least 5); {total / ours['total_s']:.1f} with the base map"
    )
    return ratio >= 5


def time_http(scratch: Path) -> bool:
    installation = Installation(scratch)
    installation.command("migrate")
    code = _SET_UP.format(hospitals=str(SAMPLES / "milan.hospitals.csv"), extract=str(MILAN))
    session, situation = installation.command("shell", "-v0", "-c", code).stdout.split()
    token = "b" * 32
    headers = {"Cookie": f"sessionid={session}; csrftoken={token}", "X-CSRFToken": token}
    headers["Content-Type"] = "application/x-www-form-urlencoded"
    origins = list(dict.fromkeys(map(origin_of, rows_of("milan.expected.csv"))))
    installation.serve()
    connection = HTTPConnection("127.0.0.1", installation.port, timeout=60)

    def click(action: str, position: Position, expected: str) -> float:
        body = urlencode({"action": action, "position": str(position), "slowdown": 2})
        started = time.perf_counter()
        connection.request("POST", f"/hospitals/incidents/{situation}/click/", body, headers)
        page = connection.getresponse().read().decode()
        seconds = time.perf_counter() - started
        assert expected in page
        assert page.count('"route"') == 7
        return 1000 * seconds

    try:
        first = click("incident", origins[0], "1. ")
        clicks = [click("incident", each, str(each)) for each in origins]
        router = Router(build_graph(read_extract(MILAN, "Milan"), Driving(), "Milan")[0])
        routes = router.routes(router.origin(origins[-1]), list(hospitals_of("milan").values()))
        middles = [Position(*route.line()[len(route.line()) // 2]) for route in routes]
        closures = [click("close", each, "Reopen") for each in middles]
    finally:
        installation.stop()
    median, slow = statistics.median(clicks), np.percentile(clicks, 95)
    print(f"{len(clicks)} clicks: median {median:.0f} ms, 95% within {slow:.0f} ms (limit 50)")
    print(f"the first after a start, which loads the roads: {first:.0f} ms")
    print(
        f"{len(closures)} closures on the routes: median {statistics.median(closures):.0f} ms, "
        f"slowest {max(closures):.0f} ms (limit 1000)"
    )
    return slow < 50 and max(closures) < 1000


def generate_network(path: Path, side: int) -> list[Position]:
    """A grid of crooked streets with limits, one-way streets, signals and turn restrictions."""
    chance, mutable = random.Random(1), osmium.osm.mutable

    def place(column: float, row: float) -> tuple[float, float]:
        return 9 + (column + chance.uniform(-0.1, 0.1)) / 900, 45 + row / 1300

    with osmium.SimpleWriter(path) as writer:
        # Each junction is followed by two bends to its east and two to its north.
        for cell in range(side * side):
            row, column = divmod(cell, side)
            tags = {"highway": "traffic_signals"} if chance.random() < 0.05 else {}
            writer.add_node(mutable.Node(id=5 * cell + 1, location=place(column, row), tags=tags))
            for number, (east, north) in enumerate(((0.3, 0), (0.7, 0), (0, 0.3), (0, 0.7)), 2):
                location = place(column + east, row + north)
                writer.add_node(mutable.Node(id=5 * cell + number, location=location))
        for cell in range(side * side):
            row, column = divmod(cell, side)
            for bend, line, step, at in ((2, row, 1, column), (4, column, side, row)):
                tags = {"highway": "residential" if line % 8 else "primary"}
                tags["name"] = f"Street {bend}-{line}-{at // 6}"
                tags |= {"maxspeed": chance.choice(["30", "50"])} if chance.random() < 0.2 else {}
                tags |= {"oneway": chance.choice(["yes", "-1"])} if chance.random() < 0.2 else {}
                if at < side - 1:
                    nodes = [
                        5 * cell + 1,
                        5 * cell + bend,
                        5 * cell + bend + 1,
                        5 * (cell + step) + 1,
                    ]
                    writer.add_way(mutable.Way(id=5 * cell + bend, nodes=nodes, tags=tags))
        for cell in sorted(chance.sample(range(side * side), side * side // 24)):
            members = [("w", 5 * cell + 2, "from"), ("n", 5 * cell + 1, "via")]
            members.append(("w", 5 * cell + 4, "to"))
            tags = {"type": "restriction", "restriction": "no_right_turn"}
            writer.add_relation(mutable.Relation(id=cell + 1, members=members, tags=tags))
    return [
        Position(*place(chance.uniform(0, side), chance.uniform(0, side))[::-1]) for _ in range(7)
    ]


def compare_scale(scratch: Path) -> bool:
    milan = time_import("Milan", MILAN, list(hospitals_of("milan").values()))
    path = scratch / "generated.osm.pbf"
    entrances = generate_network(path, int((10 * milan["segments"] / 2) ** 0.5) + 2)
    large = time_import("generated", path, entrances)
    size, ratio = (large[key] / milan[key] for key in ("segments", "total_s"))
    print(f"{size:.1f} times the segments in {ratio:.1f} times the time (at most 15)")
    return size >= 10 and ratio <= 15 and large["peak_mib"] < 2048


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--peer", metavar="PYTHON", default=sys.executable)
    parser.add_argument("parts", nargs="*", default=["accuracy", "import", "http", "scale"])
    options = parser.parse_args()
    if not MILAN.exists():
        parser.error("MCIDRILL_SAMPLES does not name the folder with the extracts")
    with tempfile.TemporaryDirectory() as scratch:
        parts = {
            "accuracy": check_accuracy,
            "import": lambda: compare_import(options.peer, Path(scratch)),
            "http": lambda: time_http(Path(scratch)),
            "scale": lambda: compare_scale(Path(scratch)),
        }
        missed = [name for name in options.parts if not parts[name]()]
    print(f"Missed: {', '.join(missed)}" if missed else "Every target was met.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
