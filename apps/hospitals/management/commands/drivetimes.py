from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from apps.common import sheets
from apps.common.commands import SheetCommand
from apps.common.errors import InputError
from apps.common.geo import Position
from apps.common.progress import part_of
from apps.hospitals.osm.extract import Extract
from apps.hospitals.osm.reading import read_extract
from apps.hospitals.roads.building import build_graph
from apps.hospitals.roads.closures import Obstacle, segments_of_way
from apps.hospitals.roads.driving import Driving
from apps.hospitals.roads.graph import ImportReport
from apps.hospitals.roads.router import Router
from apps.hospitals.roads.snapping import FURTHEST_M, Spot
from apps.hospitals.sheets.layouts import entrances_layout, origins_layout


class Command(SheetCommand):
    help = "Give the drive time from each origin to each hospital, on an OpenStreetMap extract."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("extract", type=Path, help=".osm.pbf or .osm")
        parser.add_argument("hospitals", type=Path, help="a sheet with name, lat and lon")
        parser.add_argument("origins", type=Path, help="a sheet with lat and lon")
        parser.add_argument(
            "--close-way",
            type=int,
            action="append",
            default=[],
            metavar="ID",
            help="close the way with this OpenStreetMap id; may be given several times",
        )
        parser.add_argument(
            "--on-motorway", action="store_true", help="origins may be on motorways and in tunnels"
        )
        super().add_arguments(parser)

    def handle(
        self, *args: Any, extract: Path, hospitals: Path, origins: Path, **options: Any
    ) -> None:
        listed = self.read_sheet(hospitals, entrances_layout(), options)
        self.accept(listed)
        starts = self.read_sheet(origins, origins_layout(), options)
        self.accept(starts)
        progress = self.progress()
        content = read_extract(extract, str(extract), part_of(progress, 0, 0.6))
        progress(0.6, "Joining the roads")
        graph, report = build_graph(content, Driving(), str(extract))
        self._warn_of_gaps(report)
        router = Router(graph)
        router = router.closing([self._close(content, router, way) for way in options["close_way"]])
        router = router.using(router.tabulate(_positions(listed), part_of(progress, 0.8, 1)))
        for row, entrance in zip(listed.rows, _positions(listed), strict=True):
            self._warn_if_far(listed, row, router.entrance(entrance))
        header = ["origin_lat", "origin_lon", "hospital", "seconds", "metres"]
        rows = self._rows(router, starts, listed, on_motorway=options["on_motorway"])
        self.stdout.write(sheets.write_csv(header, rows, mark=False).decode(), ending="")

    def _rows(
        self, router: Router, starts: sheets.Sheet, listed: sheets.Sheet, *, on_motorway: bool
    ) -> Iterator[list[object]]:
        entrances = _positions(listed)
        for start, origin in zip(starts.rows, _positions(starts), strict=True):
            spot = router.origin(origin, on_motorway=on_motorway)
            self._warn_if_far(starts, start, spot)
            routes = router.routes(spot, entrances) if spot else [None for _ in entrances]
            for hospital, route in zip(listed.rows, routes, strict=True):
                figures = (round(route.seconds, 1), round(route.metres, 1)) if route else ("", "")
                yield [*origin, hospital["name"], *figures]
            if any(route and route.takes_ferry for route in routes):
                self.stderr.write(f"{starts.name}, row {start.number}: a route takes a ferry.")

    def _close(self, extract: Extract, router: Router, way_id: int) -> Obstacle:
        if abs(way_id) >= 2**63 or extract.ways.find(way_id) is None:
            raise InputError(f"--close-way {way_id}: the extract has no road with that id.")
        segments = segments_of_way(router.graph, way_id)
        if not len(segments):
            self.stderr.write(f"Way {way_id} is not one that an ambulance would use anyway.")
        return Obstacle(segments)

    def _warn_if_far(self, sheet: sheets.Sheet, row: sheets.Row, spot: Spot | None) -> None:
        place = f"{sheet.name}, row {row.number}"
        if spot is None:
            self.stderr.write(f"{place}: off the map, with no road within {FURTHEST_M} m.")
        elif spot.is_far:
            self.stderr.write(
                f"{place}: the nearest connected road is {spot.distance_m:.0f} m away."
            )

    def _warn_of_gaps(self, report: ImportReport) -> None:
        for tag, count in report.puzzles:
            self.stderr.write(f"Not understood, so the default applies: {tag} (roads: {count})")
        if report.broken_roads:
            self.stderr.write(f"Roads split where nodes are missing: {report.broken_roads}")
        if unplaced := len(report.unplaced_restrictions):
            self.stderr.write(f"Turn restrictions whose roads are missing or apart: {unplaced}")


def _positions(sheet: sheets.Sheet) -> list[Position]:
    return [Position(row["lat"], row["lon"]) for row in sheet.rows]
