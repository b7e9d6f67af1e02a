"""Everyone's position in each frame, for playing a run back on the map."""

import math
from typing import Any

import numpy as np

from apps.debriefs.analysis.frames import FRAME_S, Path
from apps.debriefs.analysis.movers import Movers
from apps.tracking.loggers.roster import WearerKind

_MOST_POSITIONS = 1_500_000
"""Beyond this many, frames are left out evenly."""
_PER_DEGREE = 1_000_000


def compose_replay(movers: Movers) -> dict[str, Any] | None:
    """docs/formats.md has its shape. None if nobody has a track."""
    cast: list[tuple[dict[str, Any], Path]] = [
        ({"kind": WearerKind.PATIENT, "label": x.label, "category": x.category}, x.path)
        for x in movers.patients
    ]
    cast += [({"kind": x.kind, "label": x.logger, "group": x.group}, p) for x, p in movers.others]
    cast = [(facts, path) for facts, path in cast if path.known.any()]
    if not cast:
        return None
    every = math.ceil(len(cast) * len(movers.times) / _MOST_POSITIONS)
    projection = movers.ground.projection
    return {
        "frame_s": FRAME_S * every,
        "origin": [projection.lat, projection.lon],
        "areas": [
            {"name": area.name, "kind": area.kind, "geometry": area.geometry}
            for area in movers.run.areas
        ],
        "movers": [facts | _positions(path, movers, every) for facts, path in cast],
    }


def _positions(path: Path, movers: Movers, every: int) -> dict[str, list[int | None]]:
    projection, known = movers.ground.projection, path.known[::every]
    lats, lons = projection.to_degrees(path.xs[::every], path.ys[::every])
    columns = {
        "north": (lats - projection.lat) * _PER_DEGREE,
        "east": ((lons - projection.lon + 180) % 360 - 180) * _PER_DEGREE,
    }
    if (radii := path.all_radii[::every])[known].any():
        columns["radius_m"] = radii
    return {
        name: np.ma.masked_array(np.nan_to_num(values).round().astype(int), ~known).tolist()
        for name, values in columns.items()
    }
