"""Heat maps and regions of interest, for each category and each team."""

import math

import numpy as np
import shapely

from apps.debriefs.analysis.frames import FRAME_S
from apps.debriefs.analysis.ground import Ground, Zone, group_nearby
from apps.debriefs.analysis.heatmaps import CELL_M, HotRegion, count_frames, find_regions
from apps.debriefs.analysis.movers import Group, Movers
from apps.debriefs.report.shape import HeatMap, MapArea, MapFigures, RegionFigures

_MARGIN_M = 21
_MOST_SITES = 4


def describe_places(movers: Movers) -> tuple[list[RegionFigures], MapFigures]:
    ground = movers.ground
    counts = {group: count_frames(group.paths) for group in movers.groups if group.name}
    regions = {
        group: find_regions(counts[group], ground, movers.run.thresholds) for group in counts
    }
    of_patients = [region for group in regions if group.category for region in regions[group]]
    everyones = [region for found in regions.values() for region in found]
    # The patients' maps close in on the areas that they used; the teams' show every area.
    used = [zone for zone in ground.scene if any(each.zone is zone for each in of_patients)]
    close = _site_bounds(used or ground.scene, of_patients)
    wide = _site_bounds(ground.scene, everyones)
    heat = [
        HeatMap(
            group=group.name,
            category=group.category and group.category.value,
            tracked=sum(bool(path.known.any()) for path in group.paths),
            bounds_m=[west, south, east, north],
            cells=cells,
        )
        for group in counts
        for west, south, east, north in (close if group.category and close else wide)
        if (
            cells := [
                [column, row, frames * FRAME_S]
                for (column, row), frames in sorted(counts[group].items())
                if west <= column * CELL_M < east and south <= row * CELL_M < north
            ]
        )
    ]
    maps = MapFigures(
        origin=[ground.projection.lat, ground.projection.lon],
        cell_m=CELL_M,
        areas=[_outline(zone) for zone in ground.zones],
        heat=heat,
    )
    return [_figures(r, group, ground) for group in regions for r in regions[group]], maps


def _site_bounds(zones: list[Zone], regions: list[HotRegion]) -> list[tuple[int, int, int, int]]:
    """A map for each site: its areas, and the regions outside them where people really were."""
    drawn = [part for zone in zones for part in zone.parts]
    outside = sorted((each for each in regions if not each.zone), key=lambda each: -each.person_s)
    sites = group_nearby([*drawn, *(shapely.Point(each.x, each.y).buffer(9) for each in outside)])
    # A region far from every area is listed, but only a run with no area maps it by itself.
    sites = [site for site in sites if any(site[0] is shape for shape in drawn)] or sites[:1]
    bounds = []
    for site in sites[:_MOST_SITES]:
        west, south, east, north = shapely.total_bounds(site) / CELL_M
        low = (math.floor(edge) * CELL_M - _MARGIN_M for edge in (west, south))
        high = (math.ceil(edge) * CELL_M + _MARGIN_M for edge in (east, north))
        bounds.append((next(low), next(low), next(high), next(high)))
    return bounds


def _outline(zone: Zone) -> MapArea:
    rings = shapely.get_rings(shapely.get_parts(zone.shape))
    return MapArea(
        name=zone.area.name,
        kind=zone.area.kind.value,
        rings_m=[np.round(shapely.get_coordinates(ring), 1).tolist() for ring in rings],
    )


def _figures(region: HotRegion, group: Group, ground: Ground) -> RegionFigures:
    lat, lon = ground.projection.to_degrees(region.x, region.y)
    return RegionFigures(
        category=group.category and group.category.value,
        group=group.name,
        area=region.zone.area.name if region.zone else None,
        lat=round(float(lat), 6),
        lon=round(float(lon), 6),
        x_m=round(region.x, 1),
        y_m=round(region.y, 1),
        person_s=region.person_s,
    )
