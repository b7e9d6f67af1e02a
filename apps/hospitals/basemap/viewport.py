"""Web Mercator: the world as a square from 0 to 1, with north at the top."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from apps.common.geo import MOST_LATITUDE, Floats

MOST_ZOOM = 21
DENSITY = 2
"""Dots for each pixel of the page. Scaled down by the viewer, they smooth Pillow's lines."""
_TILE = 256
_EQUATOR_M = 40_075_017

Box = tuple[float, float, float, float]
"""Left, top, right and bottom in the world's square."""


def to_world(lats: ArrayLike, lons: ArrayLike) -> Floats:
    rise = np.arcsinh(np.tan(np.radians(np.clip(lats, -MOST_LATITUDE, MOST_LATITUDE))))
    return np.stack([np.divide(lons, 360) + 0.5, 0.5 - rise / (2 * np.pi)], axis=-1)


@dataclass(frozen=True)
class Viewport:
    """A picture's place in the world, and its size in dots."""

    left: float
    top: float
    zoom: float
    width: int
    height: int

    @classmethod
    def of_tile(cls, zoom: int, x: int, y: int) -> Self:
        return cls(x / 2**zoom, y / 2**zoom, zoom, _TILE * DENSITY, _TILE * DENSITY)

    @classmethod
    def around(cls, lats: ArrayLike, lons: ArrayLike, width: float, height: float) -> Self:
        """The closest view of that many pixels that holds these points."""
        points = to_world(lats, lons)
        low, high = points.min(axis=0), points.max(axis=0)
        per_pixel = max(*((high - low) / (width, height)), 1 / (_TILE * 2**MOST_ZOOM))
        left, top = (low + high - per_pixel * np.array([width, height])) / 2
        zoom = -math.log2(per_pixel * _TILE)
        return cls(left, top, zoom, round(width * DENSITY), round(height * DENSITY))

    @property
    def scale(self) -> float:
        """Dots across the world."""
        return float(_TILE * DENSITY * 2**self.zoom)

    @property
    def metres_per_dot(self) -> float:
        return _EQUATOR_M / math.cosh((0.5 - self.top) * 2 * math.pi) / self.scale

    def box(self, margin_dots: float = 0) -> Box:
        margin = margin_dots / self.scale
        right, bottom = self.left + self.width / self.scale, self.top + self.height / self.scale
        return self.left - margin, self.top - margin, right + margin, bottom + margin

    def dots(self, points: Floats) -> Floats:
        return np.asarray((points - (self.left, self.top)) * self.scale)

    def pixels(self, lats: ArrayLike, lons: ArrayLike) -> Floats:
        return self.dots(to_world(lats, lons)) / DENSITY

    def grid(self, cells: int) -> tuple[Floats, Floats]:
        """The latitudes and longitudes of the middles of `cells` by `cells` cells."""
        left, top, right, bottom = self.box()
        shares = (np.arange(cells) + 0.5) / cells
        xs, ys = np.meshgrid(left + shares * (right - left), top + shares * (bottom - top))
        return np.degrees(np.arctan(np.sinh((0.5 - ys) * 2 * np.pi))), (xs - 0.5) * 360
