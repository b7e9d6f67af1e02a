"""Whether a responder came to a patient, going by the tracks."""

from enum import Enum, auto

import numpy as np

from apps.debriefs.analysis.frames import Flags, stretches
from apps.debriefs.analysis.movers import Movers, PatientStory

_LEAST_COVERAGE = 0.8
# A responder this near to where a patient's track breaks off may have reached them unseen.
_NEAR_A_GAP_M = 50


class Contact(Enum):
    MADE = auto()
    NONE = auto()
    UNKNOWN = auto()


class Reach:
    def __init__(self, movers: Movers) -> None:
        self._movers = movers
        paths = [path for path in movers.responders if path.known.any()]
        self.tracked = len(paths)
        self._xs = np.reshape([path.xs for path in paths], (-1, len(movers.times)))
        self._ys = np.reshape([path.ys for path in paths], (-1, len(movers.times)))

    def contact_with(self, story: PatientStory) -> Contact:
        path, movers = story.path, self._movers
        metres = np.hypot(self._xs - path.xs, self._ys - path.ys)
        reach_m = movers.run.thresholds.reach_m
        if _stays(metres + path.all_radii <= reach_m):
            return Contact.MADE
        if _stays(metres - path.all_radii <= reach_m) or not self._can_tell(story):
            return Contact.UNKNOWN
        return Contact.NONE

    def nearest_m(self, story: PatientStory) -> float | None:
        metres = np.hypot(self._xs - story.path.xs, self._ys - story.path.ys)
        return float(np.nanmin(metres)) if np.isfinite(metres).any() else None

    def _can_tell(self, story: PatientStory) -> bool:
        path = story.path
        watched = path.times >= story.call_s
        least = _LEAST_COVERAGE * watched.sum()
        # Any one responder whose track is missing may be the one who came.
        seen = [each.known[watched].sum() for each in self._movers.responders]
        if min(seen, default=0) < least or path.known.sum() < least or not path.known.any():
            return False
        for first, last in stretches(watched & ~path.known):
            xs, ys = self._xs[:, first : last + 1], self._ys[:, first : last + 1]
            edges = [each for each in (first - 1, last + 1) if 0 <= each < len(path.times)]
            for edge in edges:
                if _stays(np.hypot(xs - path.xs[edge], ys - path.ys[edge]) <= _NEAR_A_GAP_M):
                    return False
        return True


def _stays(is_near: Flags) -> bool:
    """Whether one responder is near for two frames running. A row is a responder."""
    return bool((is_near[:, 1:] & is_near[:, :-1]).any())
