"""Where patients are likely to be at all: near where readers have been, or between them."""

import numpy as np

from apps.common.geo import Floats
from apps.tracking.radio.grid import Grids, bells

_REACH_M, _REACH_IN_ACCURACIES = 1.8, 0.3
_WELL_TRODDEN = 0.12
"""As a share of the most trodden cell. More walking than that says no more."""
_UNTRODDEN = 0.012
_AMID_READERS = 0.15
"""Or readers that stand around a scene would draw every tag towards themselves."""


def footprints(readers: Floats, accuracies: Floats, weights: Floats) -> Grids:
    """What readers at these offsets add to a grid's trodden ground: a row east, and one north."""
    reaches = np.hypot(_REACH_M, accuracies * _REACH_IN_ACCURACIES)[:, None]
    return (bells(readers, reaches) * np.sqrt(weights)[:, None]).astype(np.float32)


def likely_ground(trodden: Grids) -> Grids:
    most = np.maximum(trodden.max(axis=(1, 2), keepdims=True), 1e-3)
    walked = np.minimum(trodden / (most * _WELL_TRODDEN), 1)
    east, north = (_between(walked.max(axis=axis)) for axis in (2, 1))
    amid = east[:, :, None] * north[:, None, :] * _AMID_READERS
    likely: Grids = np.maximum(walked, amid) + _UNTRODDEN
    return likely


def _between(walked: Grids) -> Grids:
    """Along one axis: how surely readers have been on both sides."""
    before = np.maximum.accumulate(walked, axis=1)
    between: Grids = np.minimum(before, np.maximum.accumulate(walked[:, ::-1], axis=1)[:, ::-1])
    return between
