"""Where a group spent its time: frames counted in cells, and the regions that stand out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apps.debriefs.analysis.frames import FRAME_S, Path
from apps.debriefs.analysis.ground import OUTSIDE, Ground, Zone
from apps.runs.records import Thresholds

CELL_M = 3
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))

Cell = tuple[int, int]


@dataclass(frozen=True)
class HotRegion:
    x: float
    y: float
    person_s: int
    zone: Zone | None


def count_frames(paths: Iterable[Path]) -> Counter[Cell]:
    """Only visited cells are kept, so a drive across town costs no more than its frames."""
    counts: Counter[Cell] = Counter()
    for path in paths:
        columns, rows = np.floor(_scattered(path)[:, path.known] / CELL_M).astype(int).tolist()
        counts.update(zip(columns, rows, strict=True))
    return counts


def find_regions(counts: Counter[Cell], ground: Ground, limits: Thresholds) -> list[HotRegion]:
    """Hot cells that touch by side or corner, the most used first."""
    hot = {cell for cell, frames in counts.items() if frames * FRAME_S >= limits.hot_cell_s}
    regions = []
    for cells in _connected(hot):
        seconds = np.array([counts[cell] * FRAME_S for cell in cells])
        if seconds.sum() < limits.smallest_region_s:
            continue
        xs, ys = (np.array(cells, dtype=float).T + 0.5) * CELL_M
        # It lies where most of its time does, be that outside every area.
        index = int(np.bincount(ground.locate(xs, ys) - OUTSIDE, seconds).argmax()) + OUTSIDE
        regions.append(
            HotRegion(
                x=float(np.average(xs, weights=seconds)),
                y=float(np.average(ys, weights=seconds)),
                person_s=int(seconds.sum()),
                zone=None if index == OUTSIDE else ground.zones[index],
            )
        )
    return sorted(regions, key=lambda region: (-region.person_s, region.x, region.y))


def _scattered(path: Path) -> NDArray[np.float64]:
    """An estimate's frames are spread evenly over its circle, so they make no sharper a spot."""
    frames = np.arange(len(path.times))
    reach, angles = path.radii * np.sqrt(frames * np.sqrt(2) % 1), frames * _GOLDEN_ANGLE
    return np.stack([path.xs + reach * np.cos(angles), path.ys + reach * np.sin(angles)])


def _connected(cells: set[Cell]) -> Iterator[list[Cell]]:
    unseen = set(cells)
    while unseen:
        found = [unseen.pop()]
        for column, row in found:
            around = {(column + i, row + j) for i in (-1, 0, 1) for j in (-1, 0, 1)} & unseen
            unseen -= around
            found.extend(around)
        yield sorted(found)
