"""A run's areas in metres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from more_itertools import map_reduce
from numpy.typing import NDArray

from apps.common.geo import Floats, Projection
from apps.runs.records import AreaKind, AreaRecord

OUTSIDE = -1
# Areas this close together are parts of one site.
SAME_SITE_M = 400


@dataclass(frozen=True, eq=False)
class Zone:
    area: AreaRecord
    shape: shapely.Geometry

    @property
    def parts(self) -> list[shapely.Geometry]:
        """An area may be in several, even on different sites."""
        return list(shapely.get_parts(self.shape))


class Ground:
    def __init__(self, areas: Iterable[AreaRecord], projection: Projection) -> None:
        self.projection = projection
        self.zones = [Zone(area, projection.shape(area.geometry)) for area in areas]
        self.hospitals = [zone for zone in self.zones if zone.area.kind is AreaKind.HOSPITAL]
        self.scene = [zone for zone in self.zones if zone not in self.hospitals]
        self.all_hospitals = shapely.union_all([zone.shape for zone in self.hospitals])
        self.all_scene = shapely.union_all([zone.shape for zone in self.scene])
        parts = [(index, part) for index, zone in enumerate(self.zones) for part in zone.parts]
        self._largest_first = sorted(parts, key=lambda each: -each[1].area)
        self._sites: dict[str, shapely.Geometry] = {}

    def locate(self, xs: Floats, ys: Floats, radii: Floats | float = 0.0) -> NDArray[np.intp]:
        """The index of the zone at each circle, or `OUTSIDE`. The smallest that holds it counts."""
        found = np.full(len(xs), OUTSIDE)
        for index, part in self._largest_first:
            found[shapely.intersects_xy(part, xs, ys) & clear_of_edge(part, xs, ys, radii)] = index
        return found

    def site(self, incident: str) -> shapely.Geometry:
        """An incident's areas and the ground between them. Empty if it has none."""
        if incident not in self._sites:
            own = [zone for zone in self.scene if zone.area.incident == incident] or self.scene
            clusters = group_nearby([part for zone in own for part in zone.parts])
            hulls = [shapely.convex_hull(shapely.union_all(each)) for each in clusters]
            self._sites[incident] = shapely.union_all(hulls)
        return self._sites[incident]


def clear_of_edge(
    shape: shapely.Geometry, xs: Floats, ys: Floats, radii: Floats | float
) -> NDArray[np.bool_]:
    """Where a circle crosses the edge, an estimate cannot say which side someone was on."""
    radii = np.broadcast_to(radii, xs.shape)
    is_clear = np.ones(len(xs), dtype=bool)
    if (vague := (radii > 0) & ~np.isnan(xs)).any() and not shape.is_empty:
        points = shapely.points(xs[vague], ys[vague])
        is_clear[vague] = shapely.distance(shape.boundary, points) >= radii[vague]
    return is_clear


def group_nearby(shapes: Sequence[shapely.Geometry]) -> list[list[shapely.Geometry]]:
    """The shapes by site, in the order in which each site first appears."""
    sites = shapely.get_parts(shapely.union_all([x.buffer(SAME_SITE_M / 2) for x in shapes]))
    by_site = map_reduce(shapes, lambda shape: shapely.intersects(sites, shape).argmax())
    return list(by_site.values())
