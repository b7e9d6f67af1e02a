"""What every format's reader gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Indices, Mask
from apps.tracking.logs.options import ReadOptions


class Fault(IntEnum):
    """Why a fix is left out."""

    NONE = 0
    DAMAGED = 1
    VOID = 2
    MANGLED = 3
    NO_POSITION = 4
    ZERO = 5
    OFF_EARTH = 6
    NO_TIME = 7
    BAD_TIME = 8
    REPEATED = 9
    WILD = 10


@dataclass
class Recording:
    """A file's fixes, good and bad, in the file's order. What could not be read is NaN."""

    times: Floats
    """Seconds from 1970, in UTC except where `zoneless`."""
    lats: Floats
    lons: Floats
    zoneless: Mask | bool = False
    dated: bool = True
    """False if the file has only times of day, which then count from its first midnight."""
    breaks: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    """For each place where the file is damaged, how many fixes come before it."""
    cut_off: bool = False
    is_course: bool = False
    """Saved as a route to follow, whose times are usually those of an imagined rider."""
    notes: list[str] = field(default_factory=list)
    """What was repaired or assumed, as sentences for the user."""
    faults: NDArray[np.int8] = field(init=False)

    def __post_init__(self) -> None:
        self.faults = np.zeros(len(self.times), np.int8)

    def mark(self, which: Mask, fault: Fault) -> None:
        """Leave these fixes out. Each is counted once, under the first fault found in it."""
        self.faults[which & self.sound] = fault

    @property
    def sound(self) -> Mask:
        sound: Mask = self.faults == 0
        return sound


Reader = Callable[[bytes, ReadOptions], Recording]
