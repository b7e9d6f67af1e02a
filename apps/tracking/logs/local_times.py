"""Wall-clock times to UTC, across changes of daylight saving."""

from datetime import UTC, datetime, tzinfo

import numpy as np

from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.tracking.logs.arrays import Mask
from apps.tracking.logs.days import DAY_S

_QUARTER_HOUR_S = 900


def to_utc(
    written: Floats, zone: tzinfo, window: tuple[float, float] | None, notes: list[str]
) -> Floats:
    """`written` is in the file's order, which tells the two passes of a repeated hour apart."""
    earlier, later = (written - _offsets(written, zone, fold) for fold in (0, 1))
    if (earlier > later).any():
        notes.append(
            _("Some times fall in the hour that %(zone)s skips in spring. Check the logger's zone.")
            % {"zone": zone}
        )
    twice = earlier < later
    if not twice.any():
        return earlier
    forwards = slice(None, None, 1 if np.sign(np.diff(written)).sum() >= 0 else -1)
    second = _second_pass(written[forwards], twice[forwards])[forwards]
    if not second.any() and twice.all():
        second |= overlap(later, window) > overlap(earlier, window)
        notes.append(
            _("All its times fall in the hour that %(zone)s repeats in autumn. Check them.")
            % {"zone": zone}
        )
    return np.where(second, later, earlier)


def overlap(times: Floats, window: tuple[float, float] | None) -> float:
    """The seconds that a track and a window share. Below 0, how far apart they are."""
    if window is None:
        return 0
    return float(min(times.max(), window[1]) - max(times.min(), window[0]))


def _second_pass(written: Floats, twice: Mask) -> Mask:
    rows = np.flatnonzero(twice)
    steps = np.diff(written[rows], prepend=written[rows[0]])
    second = np.zeros(len(written), np.bool_)
    if steps.min() < -60:
        second[rows[steps.argmin() :]] = True
        return second
    # The clock was not seen to go back, so they belong with the nearer of their neighbours.
    before = written[rows[0]] - written[rows[0] - 1] if rows[0] else np.inf
    after = written[rows[-1] + 1] - written[rows[-1]] if not twice[-1] else np.inf
    second[rows] = after < before
    return second


def _offsets(written: Floats, zone: tzinfo, fold: int) -> Floats:
    def look_up(times: Floats, step: int) -> Floats:
        steps, which = np.unique(times // step, return_inverse=True)
        return np.array([_offset(each * step, zone, fold) for each in steps.tolist()])[which]

    offsets = look_up(written, DAY_S)
    changing = offsets != look_up(written + DAY_S, DAY_S)
    offsets[changing] = look_up(written[changing], _QUARTER_HOUR_S)
    return offsets


def _offset(written: float, zone: tzinfo, fold: int) -> float:
    local = datetime.fromtimestamp(written, UTC).replace(tzinfo=zone, fold=fold)
    return written - local.timestamp()
