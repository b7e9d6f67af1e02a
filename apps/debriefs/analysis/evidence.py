"""Everything that a debrief rests on, from the database or from a folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from more_itertools import map_reduce

from apps.common.geo import Floats
from apps.common.progress import Progress, no_progress
from apps.debriefs.analysis.standards import Standards
from apps.runs.records import RunRecord
from apps.tracking.files.conflicts import Conflict, find_conflicts
from apps.tracking.files.reading import FileReading
from apps.tracking.loggers.roster import RosterEntry
from apps.tracking.radio.readings import Readings
from apps.tracking.radio.smoothing import EstimatedTrack, Smoother
from apps.tracking.track import Track


@dataclass(frozen=True)
class FileEvidence:
    name: str
    logger: str
    """Blank for a file that belongs to no logger of the roster."""
    reading: FileReading
    left_out: bool = False

    def cropped_to(self, run: RunRecord) -> Self:
        """Without the fixes far outside the run, so that a day of them does not stay in memory."""
        track = self.reading.track
        if track is None:
            return self
        margin = 2 * (run.thresholds.longest_gap_s + run.thresholds.shortest_stay_s)
        first, last = np.searchsorted(track.times, np.add(run.window, (-margin, margin)))
        # One more fix at each end says where the wearer was before and after a long silence.
        kept = np.arange(max(first - 1, 0), min(last + 1, len(track)))
        return replace(self, reading=replace(self.reading, track=track[kept]))


@dataclass(frozen=True)
class Evidence:
    run: RunRecord
    roster: Sequence[RosterEntry]
    files: Sequence[FileEvidence]
    tags: Mapping[str, EstimatedTrack] = field(default_factory=dict)
    unplaced_readings: int = 0
    standards: Standards = field(default_factory=Standards)
    readers: frozenset[str] = frozenset()
    """Those that heard a patient's tag."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "run", self.standards.match(self.run))

    def with_tags(
        self, readings: Readings, progress: Progress = no_progress, smoother: Smoother | None = None
    ) -> Self:
        """With a track for each patient's tag. Readers' own tracks supply missing positions."""
        categories = {e.logger: e.category for e in self.roster if e.logger and e.category}
        readings = readings[np.isin(readings.tags, list(categories))]
        carriers = readings.unplaced_readers()
        readings = readings.placed_by({reader: self._logged(reader) for reader in carriers})
        tags = (smoother or Smoother()).smooth(readings, categories, progress)
        unplaced, readers = int((~readings.is_placed).sum()), np.unique(readings.readers).tolist()
        return replace(self, tags=tags, unplaced_readings=unplaced, readers=frozenset(readers))

    @cached_property
    def _by_logger(self) -> dict[str, list[FileEvidence]]:
        return map_reduce(sorted(self.files, key=lambda file: file.name), lambda file: file.logger)

    @cached_property
    def conflicts(self) -> list[Conflict[FileEvidence]]:
        return find_conflicts(self.files, self.roster, self.run)

    def used_files_of(self, logger: str) -> list[FileEvidence]:
        """Files that contradict each other support nothing until someone has chosen."""
        disputed = {id(file) for conflict in self.conflicts for file in conflict.files}
        return [x for x in self.files_of(logger) if not x.left_out and id(x) not in disputed]

    def files_of(self, logger: str) -> list[FileEvidence]:
        return self._by_logger.get(logger, []) if logger else []

    def track_of(self, *loggers: str) -> Track:
        return self.track_with_radii(*loggers)[0]

    def track_with_radii(self, *loggers: str) -> tuple[Track, Floats]:
        """A tag's estimates fill in where no logger has a fix. A fix's radius is zero."""
        track = self._logged(*loggers)
        radii = np.zeros(len(track))
        for tag in (self.tags[each] for each in loggers if each in self.tags):
            gap = self.run.thresholds.longest_gap_s
            first, last = (np.searchsorted(track.times, tag.track.times + x) for x in (-gap, gap))
            is_needed = first == last
            order = np.argsort(np.r_[track.times, tag.track.times[is_needed]])
            radii = np.r_[radii, tag.radii[is_needed]][order]
            track = Track.merged([track, tag.track[is_needed]])
        return track, radii

    def _logged(self, *loggers: str) -> Track:
        files = [file for logger in loggers for file in self.used_files_of(logger)]
        tracks = [file.reading.track for file in files if file.reading.track]
        return tracks[0] if len(tracks) == 1 else Track.merged(tracks)
