"""Which tags can tell the radio's constants.

A weak tag nearby sounds like a strong one far off, until a reader comes nearer and it gets louder.
"""

import numpy as np

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Indices
from apps.tracking.radio.grid import offsets
from apps.tracking.radio.readings import Readings, starts

_APART_M = 3.0
_SWING_DB = 3.0
_MOST_NOISE_DB = 5.0


def telling_tags(readings: Readings) -> list[str]:
    """Those whose readers' places, and whose strengths, vary more than their errors explain."""
    heard = readings[np.lexsort((readings.readers, readings.tags))]
    tags, owners = np.unique(heard.tags, return_inverse=True)
    metres = offsets(heard.lats[:1], heard.lons[:1], heard.lats, heard.lons)
    scatter = sum(_variances(axis, owners) for axis in metres)
    is_apart = scatter > _means(heard.accuracies**2, owners) + _APART_M**2

    steps = np.diff(heard.rssi, prepend=0) * ~starts(heard.tags, heard.readers)
    noise = np.minimum(_means(steps**2 / 2, owners), _MOST_NOISE_DB**2)
    swings = _variances(heard.rssi, owners) > noise + _SWING_DB**2
    telling: list[str] = tags[is_apart & swings].tolist()
    return telling


def _means(values: Floats, owners: Indices) -> Floats:
    return np.bincount(owners, values) / np.bincount(owners)


def _variances(values: Floats, owners: Indices) -> Floats:
    return _means((values - _means(values, owners)[owners]) ** 2, owners)
