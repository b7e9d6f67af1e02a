"""What time does to a belief. Each has two layers: the patient at rest, and on the move."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from apps.common.categories import Category
from apps.common.geo import Floats
from apps.tracking.radio import grid
from apps.tracking.radio.grid import Grids


class Mobility(NamedTuple):
    drift_m2_s: float
    """The blur at rest."""
    rests_s: float
    """The mean time between moves, on foot or carried."""


UNKNOWN = Mobility(0.005, 90)
MOBILITIES = {
    Category.GREEN: Mobility(0.05, 120),
    Category.YELLOW: Mobility(0.01, 400),
    Category.RED: Mobility(0.004, 600),
    Category.GREY: Mobility(0.004, 600),
    Category.SILVER: Mobility(0.002, 1800),
    Category.BLACK: Mobility(0.002, 1800),
}
_MOVES_S = 12.0
_MOVING_M2_S = 7.0


@dataclass(frozen=True, eq=False)
class Transition:
    """A stretch of time for each of several tags."""

    stays: Floats
    """The chance that a patient at rest has not stirred."""
    goes_on: Floats
    """The chance that one who has moved is still moving."""
    drift_m2: Floats
    travel_m2: Floats
    ground: Grids

    @classmethod
    def of(cls, seconds: Floats, mobilities: Floats, ground: Grids) -> Self:
        drift, rests_s = mobilities.T
        busy = _MOVES_S / (_MOVES_S + rests_s)
        ended = -np.expm1(-seconds / _MOVES_S)
        moving_s = (1 - busy) * ended * _MOVES_S + busy * seconds
        stays = np.exp(-seconds / rests_s)
        return cls(stays, 1 - ended * (1 - busy), drift * seconds, _MOVING_M2_S * moving_s, ground)

    def forwards(self, beliefs: Grids) -> Grids:
        stays, goes_on, drift, travel = self._parts()
        resting, moving = beliefs[:, 0], beliefs[:, 1]
        leaving = moving + resting - stays * resting
        leaving /= grid.blur(self.ground, travel)
        moved = grid.blur(leaving, travel) * self.ground
        rested = grid.blur(stays * resting, drift) + (1 - goes_on) * moved
        return grid.normalised(np.stack([rested, goes_on * moved], axis=1))

    def backwards(self, later: Grids) -> Grids:
        """The transpose of `forwards`: how well each cell now explains what was heard later."""
        stays, goes_on, drift, travel = self._parts()
        arriving = ((1 - goes_on) * later[:, 0] + goes_on * later[:, 1]) * self.ground
        moving = grid.blur(arriving, travel) / grid.blur(self.ground, travel)
        resting = stays * grid.blur(later[:, 0], drift) + (1 - stays) * moving
        return grid.normalised(np.stack([resting, moving], axis=1))

    def least_radii(self) -> Floats:
        """What the silence alone calls for, which may be more than a grid can hold."""
        gone = np.maximum((1 - self.stays) / (1 - grid.CONFIDENCE), 1)
        return np.sqrt(2 * self.travel_m2 * np.log(gone))

    def _parts(self) -> tuple[Grids, Grids, Grids, Grids]:
        stays, goes_on = (x.astype(np.float32)[:, None, None] for x in (self.stays, self.goes_on))
        return stays, goes_on, grid.kernels(self.drift_m2), grid.kernels(self.travel_m2)


def radius_after_silence(seconds: float, category: Category | None) -> float:
    mobility = np.array([MOBILITIES[category] if category else UNKNOWN])
    silence = Transition.of(np.array([seconds]), mobility, np.empty(0, np.float32))
    return float(silence.least_radii()[0])
