"""Tracks for the debrief: each position rests on the readings after it as well as before.

A tag's rounds are smoothed in blocks, each from some way beyond its end. So memory is bounded, and
most of a record can be done while it still grows, with the result that the whole would give.
"""

import hashlib
import io
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from apps.common.categories import Category
from apps.common.geo import Floats
from apps.common.progress import Progress, no_progress
from apps.common.text.translation import gettext as _
from apps.tracking.logs.arrays import Indices
from apps.tracking.radio import grid
from apps.tracking.radio.calibration import (
    NOTHING_KNOWN,
    Known,
    calibrate,
    remote_tags,
    with_doubts,
)
from apps.tracking.radio.pathloss import Radio
from apps.tracking.radio.readings import Readings, starts
from apps.tracking.radio.steadying import steadied
from apps.tracking.radio.tracker import STATE, FilterStep, Tracker, anywhere
from apps.tracking.track import Track

_ROUND_S = 5.0
_BLOCK, _AHEAD = 72, 36
"""In rounds in which the tag was heard, however long the silences between them."""
_STRAGGLING = 6
"""Readings of the last few rounds may still be on their way."""
_TAGS_AT_ONCE = 80
"""Each holds a block's steps, at 14 kB a round."""
_CALIBRATE_FROM, _CALIBRATE_EACH_TAG_ON = 1000, 100


@dataclass(frozen=True, eq=False)
class EstimatedTrack:
    """A position for each round in which the tag was heard."""

    track: Track
    radii: Floats
    readings: int
    is_sparse: bool = False
    """It rests mostly on WiGLE's readings."""


class _Settled(NamedTuple):
    """A tag's first blocks, which later readings cannot change."""

    basis: str
    """A hash of all that they rest on."""
    rows: Floats
    state: np.void
    """The filter's, after the last of them."""


def smooth(
    readings: Readings,
    known: Known = NOTHING_KNOWN,
    categories: Mapping[str, Category] | None = None,
) -> dict[str, EstimatedTrack]:
    return Smoother(known).smooth(readings, categories or {})


class Smoother:
    """Remembers what is settled. That saves time when the record has grown, and changes nothing."""

    def __init__(self, known: Known = NOTHING_KNOWN) -> None:
        self._known, self._radio, self._calibrated_on = known, Radio(), ""
        self._settled: dict[str, _Settled] = {}

    def smooth(
        self,
        readings: Readings,
        categories: Mapping[str, Category],
        progress: Progress = no_progress,
    ) -> dict[str, EstimatedTrack]:
        readings = readings.usable()
        by_tag = _by_tag(readings)
        if by_tag:
            self._calibrate(readings, by_tag)
        self._settled = {tag: each for tag, each in self._settled.items() if tag in by_tag}
        tags, tracks = list(by_tag), {}
        radio = with_doubts(self._radio, readings, remote_tags(readings, self._known))
        readings = steadied(readings, radio.jitters, looks_ahead=True)
        for first in range(0, len(tags), _TAGS_AT_ONCE):
            progress(first / len(tags), _("Locating the tags"))
            group = {tag: by_tag[tag] for tag in tags[first : first + _TAGS_AT_ONCE]}
            for tag, rows in self._smooth(readings, group, categories).items():
                times, lats, lons, radii = np.array(rows).T
                radii = radii * radio.doubts([tag])
                track = Track(times, lats, lons)
                tracks[tag] = EstimatedTrack(track, radii, len(by_tag[tag]), tag in radio.sparse)
        return tracks

    def to_bytes(self) -> bytes:
        settled, buffer = self._settled.values(), io.BytesIO()
        bases = {tag: each.basis for tag, each in self._settled.items()}
        notes = json.dumps([asdict(self._radio), self._calibrated_on, bases])
        states = np.array([each.state for each in settled], STATE)
        np.savez(buffer, *(each.rows for each in settled), notes=notes, states=states)
        return buffer.getvalue()

    def restore(self, data: bytes) -> None:
        """From `to_bytes`. What was saved with another size of grid is left out."""
        with np.load(io.BytesIO(data)) as saved:
            if (states := saved["states"]).dtype == STATE:
                radio, self._calibrated_on, bases = json.loads(saved["notes"].item())
                self._radio = Radio(**radio)
                self._settled = {
                    tag: _Settled(basis, saved[f"arr_{n}"], states[n])
                    for n, (tag, basis) in enumerate(bases.items())
                }

    def _calibrate(self, readings: Readings, by_tag: Mapping[str, Indices]) -> None:
        """On the first two thirds or more, which stay the same until the record grows by half."""
        count = float(_CALIBRATE_FROM)
        while count * 1.5 <= len(readings):
            count *= 1.5
        is_used = np.arange(len(readings)) < count
        for own in by_tag.values():
            is_used[own[:_CALIBRATE_EACH_TAG_ON]] = True
        if (basis := _hashed(sample := readings[is_used])) != self._calibrated_on:
            self._radio, self._calibrated_on = calibrate(sample, self._known), basis

    def _smooth(
        self, readings: Readings, by_tag: Mapping[str, Indices], categories: Mapping[str, Category]
    ) -> dict[str, list[Floats]]:
        slots = np.ceil(readings.times / _ROUND_S - 1e-6)
        rounds = {tag: starts(slots[own]).cumsum() - 1 for tag, own in by_tag.items()}

        def basis(tag: str, settled: int) -> str:
            used = readings[by_tag[tag][rounds[tag] < settled + _AHEAD]]
            return _hashed(used, self._radio, categories.get(tag))

        tracker, found = Tracker(self._radio, categories), defaultdict[str, list[Floats]](list)
        for tag in by_tag:
            earlier = self._settled.pop(tag, None)
            if earlier and earlier.basis == basis(tag, len(earlier.rows)):
                tracker.resume(tag, earlier.state)
                self._settled[tag], found[tag] = earlier, list(earlier.rows)
        turns = np.concatenate([rounds[tag] - len(found[tag]) for tag in by_tag])
        pending = _in_turn(readings[np.concatenate(list(by_tag.values()))], turns)
        for rows, states in _in_blocks(tracker, pending):
            for tag, row in rows:
                found[tag].append(row)
            for tag, state in states.items():
                if rounds[tag][-1] >= (count := len(found[tag])) + _AHEAD + _STRAGGLING:
                    self._settled[tag] = _Settled(basis(tag, count), np.array(found[tag]), state)
        return found


def _by_tag(readings: Readings) -> dict[str, Indices]:
    order = np.argsort(readings.tags, kind="stable")
    tags, firsts = np.unique(readings.tags[order], return_index=True)
    return dict(zip(tags.tolist(), np.split(order, firsts)[1:], strict=True))


def _hashed(readings: Readings, *more: object) -> str:
    r = readings
    numbers = np.stack([r.times, r.rssi, r.lats, r.lons, r.accuracies, r.weights, r.is_sparse])
    names = repr((r.tags.tolist(), r.readers.tolist(), more)).encode()
    return hashlib.sha256(numbers.tobytes() + names).hexdigest()


def _in_turn(readings: Readings, turns: Indices) -> Iterator[Readings]:
    """Every tag's next round together, whenever it was. Those before turn 0 are done already."""
    order = np.argsort(turns, kind="stable")[np.count_nonzero(turns < 0) :]
    return (readings[each] for each in np.split(order, np.flatnonzero(starts(turns[order])))[1:])


def _in_blocks(
    tracker: Tracker, rounds: Iterator[Readings]
) -> Iterator[tuple[list[tuple[str, Floats]], dict[str, np.void]]]:
    """Each block's rows, and the filter's state at its end."""
    steps: list[FilterStep] = []
    while steps := [*steps, *map(tracker.update, islice(rounds, _BLOCK - len(steps)))]:
        states = {tag: tracker.state_of(tag) for tag in steps[-1].tags}
        steps += map(tracker.update, islice(rounds, _AHEAD))
        retraced = list(_retrace(steps))[::-1]
        yield [row for rows in retraced[:_BLOCK] for row in rows], states
        del steps[:_BLOCK]


def _retrace(steps: list[FilterStep]) -> Iterator[list[tuple[str, Floats]]]:
    """Each tag's time, latitude, longitude and radius, from the last step to the first."""
    nothing = np.ones((2, grid.SIDE, grid.SIDE), np.float32)
    ahead: dict[str, grid.Grids] = {}
    for step in reversed(steps):
        later = np.stack([ahead.get(tag, nothing) for tag in step.tags])
        beliefs = grid.normalised(step.beliefs * later).sum(axis=1)
        middles = grid.middles(beliefs)
        places = grid.displaced(step.centres[:, 0], step.centres[:, 1], middles)
        rows = np.vstack([step.times, places, grid.radii(beliefs, middles)]).T
        yield list(zip(step.tags, rows, strict=True))

        later = grid.normalised(later * step.likelihoods[:, None])
        share = step.mixed[:, None, None, None]
        jumped = (later * anywhere(step.passage.ground)).sum(axis=(1, 2, 3), keepdims=True)
        earlier = step.passage.backwards((1 - share) * later + share * jumped)
        earlier = grid.normalised(grid.shifted(earlier, -step.shifts))
        earlier[step.is_fresh] = nothing
        ahead.update(zip(step.tags, earlier, strict=True))
