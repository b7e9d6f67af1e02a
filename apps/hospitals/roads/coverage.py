"""How far every road is from a hospital, as figures and as a map."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PIL import Image

from apps.common.geo import Floats, Position
from apps.hospitals.basemap.viewport import Viewport
from apps.hospitals.roads.router import Router
from apps.hospitals.roads.snapping import Purpose

BAND_MINUTES = (5, 10, 15, 20, 30, 45)
# From near to far, then beyond the last band. static/css/hospitals.css has them for the legend.
_COLOURS = ("#a8ecf5", "#5cb8f0", "#5a7fe6", "#9a66dd", "#c23fb5", "#85166f", "#3d1250")
_REACH_M = 300
_CELLS = 128


@dataclass(frozen=True)
class Coverage:
    """Of the connected roads, by their length. Where people live is not known."""

    shares: list[float]
    """Within each of `BAND_MINUTES`."""
    mean_seconds: float | None


@lru_cache(maxsize=8)
def seconds_to_nearest(router: Router, entrances: tuple[Position, ...]) -> Floats:
    """For each segment. Every tile of a map asks for the same."""
    nearest = np.full(len(router.graph.starts), np.inf)
    for entrance in entrances:
        nearest = np.minimum(nearest, router.seconds_everywhere(entrance))
    return nearest


def measure_coverage(router: Router, seconds: Floats) -> Coverage:
    counted = router.snapper.suits(Purpose.LEAVE)
    metres, seconds = router.graph.metres[counted], seconds[counted]
    shares = [float(metres[seconds <= 60 * band].sum() / metres.sum()) for band in BAND_MINUTES]
    reached = np.isfinite(seconds)
    mean = float(np.average(seconds[reached], weights=metres[reached])) if reached.any() else None
    return Coverage(shares, mean)


def draw_coverage(router: Router, seconds: Floats, view: Viewport) -> Image.Image:
    """Ground near a road takes that road's band. The rest is transparent."""
    reach = max(_REACH_M, view.metres_per_dot * view.width / _CELLS)
    segments = router.snapper.nearest_segments(*view.grid(_CELLS), reach)
    bands = np.digitize(seconds[segments] / 60, BAND_MINUTES, right=True) + 1
    picture = Image.fromarray(np.where(segments < 0, 0, bands).astype(np.uint8))
    picture.putpalette(bytes.fromhex("".join(["#ffffff", *_COLOURS]).replace("#", "")))
    picture.info["transparency"] = 0
    return picture
