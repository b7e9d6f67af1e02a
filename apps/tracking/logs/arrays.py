"""Short names for the arrays that the readers pass around."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Octets = NDArray[np.uint8]
Cells = NDArray[np.bytes_]


def ranks(places: Indices, starts: Indices) -> Indices:
    """For each start, how many of the sorted `places` come before it."""
    if len(starts) > 100:
        # In a regular file they rise evenly, and that is quicker to check than to search for.
        first, second = np.searchsorted(places, starts[:2])
        even = first + (second - first) * np.arange(len(starts))
        if second > first and even[-1] < len(places):
            are_found = (places[even] >= starts) & ((places[even - 1] < starts) | (even == 0))
            if are_found.all():
                return np.asarray(even)
    return np.searchsorted(places, starts)


def first_after(places: Indices, starts: Indices, otherwise: int) -> Indices:
    """For each start, the first of the sorted `places` that is not before it."""
    return np.append(places, otherwise)[ranks(places, starts)]


def count_between(places: Indices, starts: Indices, ends: Indices) -> Indices:
    return np.searchsorted(places, ends) - np.searchsorted(places, starts)
