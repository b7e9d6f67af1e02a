"""What a file says about which of its fixes belong together. `wearers` weighs it."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from apps.common.text import fold, one_line
from apps.common.text.decoding import decode
from apps.tracking.logs.arrays import Cells, Indices

_LONGEST_NAME = 50
# One phone's sources take turns, and can differ as much as two wearers do.
_SOURCES = {"gps", "gnss", "network", "fused", "passive", "wifi", "cell", "lbs"}


class Basis(Enum):
    LOGGERS = auto()
    """A column that names the device."""
    TRACKS = auto()
    """The file's own tracks, and their segments."""
    NAMES = auto()
    """A column such as `name` or `id`, which may as well name places or laps."""
    GUESS = auto()
    """Anything else that might tell wearers apart."""


@dataclass(frozen=True)
class Division:
    basis: Basis
    parts: Indices
    """For each fix, its part's place in `names`."""
    names: Sequence[str]
    """The segments of one track share a name."""


def divide_by_column(cells: Cells, basis: Basis) -> list[Division]:
    """Nothing for a column that is the same all through, or that only numbers the rows."""
    if not len(cells) or (cells == cells[0]).all():
        return []
    values, parts = np.unique(np.strings.strip(cells), return_inverse=True)
    if len(values) * 2 > len(cells):
        return []
    names = [read_title(value) for value in values.tolist()]
    if len(set(names) - {""}) < 2 or set(map(fold, names)) <= _SOURCES | {""}:
        return []
    if basis is not Basis.LOGGERS:  # team 7 or patient 7 must not pass for logger 7
        names = [f"Track {name}" if name.isdigit() else name for name in names]
    return [Division(basis, parts, name_tracks(names))]


def name_tracks(titles: Sequence[str]) -> list[str]:
    # Not translated, since a run folder's settings refer to a track by its name.
    return [title or f"Track {number}" for number, title in enumerate(titles, 1)]


def read_title(text: bytes) -> str:
    return one_line(html.unescape(decode(text).text))[:_LONGEST_NAME]
