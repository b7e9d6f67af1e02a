"""Tracks thinned for a map in the browser."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from apps.common.geo import Projection
from apps.runs.models import Run
from apps.tracking.files.reading import FileReading
from apps.tracking.live.domain.tracks import LiveLog, live_readings
from apps.tracking.loggers.domain.wearers import wearers_of
from apps.tracking.models import LogFile
from apps.tracking.track import Track

_MOST_POINTS = 15_000
_MOST_POINTS_EACH = 3_000
_BUSY_CELL_M = 150


def sketch_tracks(
    run: Run, files: Sequence[LogFile], live: Sequence[LiveLog] = (), *, whole: bool = False
) -> dict[str, Any]:
    """Each one's track during the run (or `whole`) as lines, and the busiest spot of all."""
    record = run.settings_record()
    wearers = {wearer.logger: wearer for wearer in wearers_of(run).exclude(logger="")}
    most = max(20, min(_MOST_POINTS_EACH, _MOST_POINTS // max(len(files) + len(live), 1)))
    readings: Iterable[tuple[LogFile | LiveLog, FileReading]] = chain(
        ((file, file.reading()) for file in files), live_readings(run, live)
    )
    sketches, thinned = [], []
    for file, reading in readings:
        track = reading.track
        if track and not whole:
            track = track.between(*record.window)
        if not track:
            continue
        step = len(track) // most + 1
        gaps = np.flatnonzero(np.diff(track.times) > record.thresholds.longest_gap_s) + 1
        # A logger that only reports every few minutes is all gaps; join its fixes anyway.
        pieces = np.split(np.arange(len(track)), gaps if len(gaps) * 4 < most else [])
        lines = [track[np.r_[piece[:-1:step], piece[-1]]] for piece in pieces]
        wearer = wearers.get(file.logger)
        sketches.append(
            {
                "name": f"{file.logger}: {wearer}" if wearer else file.name,
                "category": wearer.patient.category if wearer and wearer.patient else None,
                "lines": [np.column_stack([t.lats, t.lons]).round(5).tolist() for t in lines],
            }
        )
        thinned += lines
    return {"tracks": sketches, "busiest": _busiest(thinned) if thinned else None}


def _busiest(tracks: list[Track]) -> list[float]:
    lats, lons = np.concatenate([[track.lats, track.lons] for track in tracks], axis=1)
    xs, ys = Projection(float(np.median(lats)), float(lons[0])).to_metres(lats, lons)
    cells = xs // _BUSY_CELL_M + 1j * (ys // _BUSY_CELL_M)
    values, counts = np.unique(cells, return_counts=True)
    inside = cells == values[counts.argmax()]
    return [float(np.median(lats[inside])), float(np.median(lons[inside]))]
