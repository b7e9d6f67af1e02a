"""What the base map holds."""

from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats
from apps.hospitals.basemap.viewport import Box
from apps.hospitals.osm.arrays import Flags, Ints, Storable, unpack_texts


class ShapeKind(IntEnum):
    """In the order of drawing. Water lies over buildings, and roads over water."""

    SEA = auto()
    BUILT_UP = auto()
    PARK = auto()
    HOSPITAL = auto()
    BUILDING = auto()
    WATER = auto()
    STREAM = auto()
    RIVER = auto()
    RUNWAY = auto()
    FERRY = auto()
    RAIL = auto()
    PATH = auto()
    SERVICE = auto()
    STREET = auto()
    THROUGH_ROAD = auto()
    MAIN_ROAD = auto()
    MOTORWAY = auto()
    QUARTER = auto()
    VILLAGE = auto()
    TOWN = auto()
    CITY = auto()

    @property
    def is_area(self) -> bool:
        return self <= ShapeKind.WATER

    @property
    def is_place(self) -> bool:
        return self >= ShapeKind.QUARTER


@dataclass(frozen=True, eq=False)
class BaseMap(Storable):
    """Rings, lines and points in the world's square, by kind and then from large to small."""

    points: Floats
    offsets: Ints
    kinds: Ints
    is_hole: Flags
    boxes: Floats
    """A row for each side, with a value for each shape."""
    name_numbers: Ints
    packed_names: NDArray[np.uint8]

    @cached_property
    def _names(self) -> list[str]:
        return unpack_texts(self.packed_names)

    def name_of(self, shape: int) -> str:
        return self._names[int(self.name_numbers[shape])]

    def points_of(self, shape: int) -> Floats:
        return self.points[self.offsets[shape] : self.offsets[shape + 1]]

    def find(self, kind: ShapeKind, box: Box, least_size: float = 0) -> Ints:
        first, end = np.searchsorted(self.kinds, np.array([kind, kind + 1], self.kinds.dtype))
        left, top, right, bottom = self.boxes[:, first:end]
        found = (left <= box[2]) & (right >= box[0]) & (top <= box[3]) & (bottom >= box[1])
        if least_size:
            found &= (right - left) + (bottom - top) >= least_size
        return np.asarray(first + np.flatnonzero(found))
