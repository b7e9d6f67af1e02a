"""Places on the earth: as people type them, in metres, and the distances between them."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from apps.common.errors import InputError
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _

Floats = NDArray[np.float64]

EQUATOR_RADIUS_M = 6_378_137.0
ECCENTRICITY_SQUARED = 0.00669437999014
METRES_PER_DEGREE = 111_195
"""On a sphere, for rough checks."""
MILE_M = 1609.344
FOOT_M = 0.3048
MOST_LATITUDE = 85
"""Web maps end here."""

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = rf"([+-]?)({_NUMBER})(?:\s*°(?:\s*({_NUMBER})\s*['′’](?:\s*({_NUMBER})\s*[\"″”])?)?)?"
_BETWEEN = r"\s*[,;/\s]\s*"
_SIDE_LAST = re.compile(rf"{_ANGLE}\s*([NS]?){_BETWEEN}{_ANGLE}\s*([EW]?)")
_SIDE_FIRST = re.compile(rf"([NS])\s*([^EW]+?){_BETWEEN}([EW])\s*(.+)")


@dataclass(frozen=True)
class Projection:
    """Metres east and north of an origin, true to the WGS 84 ellipsoid there.

    It is linear in degrees, so what lies inside an outline on the map lies inside it here too,
    however far from the origin. It works across the 180th meridian.
    """

    lat: float
    lon: float

    @cached_property
    def _metres_per_degree(self) -> tuple[float, float]:
        latitude = math.radians(self.lat)
        flattened = 1 - ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
        across = math.radians(EQUATOR_RADIUS_M) / math.sqrt(flattened)
        return across * math.cos(latitude), across * (1 - ECCENTRICITY_SQUARED) / flattened

    def to_metres(self, lats: ArrayLike, lons: ArrayLike) -> tuple[Floats, Floats]:
        east, north = self._metres_per_degree
        return _wrap(np.subtract(lons, self.lon)) * east, np.subtract(lats, self.lat) * north

    def to_degrees(self, xs: ArrayLike, ys: ArrayLike) -> tuple[Floats, Floats]:
        east, north = self._metres_per_degree
        return np.divide(ys, north) + self.lat, _wrap(np.divide(xs, east) + self.lon)

    def shape(self, geometry: object) -> shapely.Geometry:
        """A GeoJSON geometry in metres."""
        return shapely.transform(
            shapely.geometry.shape(geometry),
            lambda points: np.column_stack(self.to_metres(points[:, 1], points[:, 0])),
        )


def _wrap(degrees: Floats) -> Floats:
    return (degrees + 180) % 360 - 180


class Position(NamedTuple):
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.lat:.6f}, {self.lon:.6f}"


def parse_position(text: str) -> Position:
    """Latitude then longitude, as decimals or with minutes and seconds."""
    text = " ".join(text[:100].upper().replace("−", "-").replace("º", "°").split()).strip("() ")
    if swapped := _SIDE_FIRST.fullmatch(text):
        text = swapped.expand(r"\2\1 \4\3")
    if match := _SIDE_LAST.fullmatch(text):
        lat, lon = _degrees(*match.groups()[:5]), _degrees(*match.groups()[5:])
        if abs(lat) <= MOST_LATITUDE and abs(lon) <= 180:
            return Position(lat, lon)
    raise InputError(_("Type the latitude and the longitude in degrees, like 46.9012, -110.4034."))


def _degrees(sign: str, degrees: str, minutes: str | None, seconds: str | None, side: str) -> float:
    parts = [float((part or "0").replace(",", ".")) for part in (degrees, minutes, seconds)]
    size = parts[0] + parts[1] / 60 + parts[2] / 3600 if max(parts[1:]) < 60 else np.inf
    return -size if sign == "-" or side in {"S", "W"} else size


def in_space(lats: ArrayLike, lons: ArrayLike) -> Floats:
    """Metres from the earth's centre, on three axes. Distances there hold in any part of it."""
    phi, lam = np.radians(lats), np.radians(lons)
    radius = EQUATOR_RADIUS_M / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(phi) ** 2)
    across = radius * np.cos(phi)
    up = radius * (1 - ECCENTRICITY_SQUARED) * np.sin(phi)
    return np.stack([across * np.cos(lam), across * np.sin(lam), up], axis=-1)


def metres_between(a: Position, b: Position) -> float:
    chord = np.linalg.norm(in_space(*a) - in_space(*b))
    return float(2 * EQUATOR_RADIUS_M * np.arcsin(min(chord / 2 / EQUATOR_RADIUS_M, 1)))


def format_distance(metres: float, *, in_miles: bool) -> str:
    if in_miles:
        if metres < MILE_M / 10:
            return _("%(length).0f ft") % {"length": metres / FOOT_M}
        return _("%(length)s mi") % {"length": _rounded(metres / MILE_M)}
    if metres < 995:
        return _("%(length).0f m") % {"length": metres}
    return _("%(length)s km") % {"length": _rounded(metres / 1000)}


def _rounded(length: float) -> str:
    return format_number(length, ".1f" if length < 100 else ".0f")
