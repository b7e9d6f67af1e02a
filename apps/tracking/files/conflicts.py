"""Files that put one wearer in two places at once. Imports no Django.

Nothing shows which of them is the wrong one, so none is used until a person has chosen.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, Protocol, TypeVar

from more_itertools import map_reduce

from apps.common.text import natural_order
from apps.common.text.translation import gettext as _
from apps.runs.records import RunRecord
from apps.tracking.files.reading import FileReading
from apps.tracking.loggers.roster import RosterEntry
from apps.tracking.logs.disagreement import find_disagreements


class ReadFile(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def logger(self) -> str: ...
    @property
    def reading(self) -> FileReading: ...
    @property
    def left_out(self) -> bool: ...


File = TypeVar("File", bound=ReadFile)


@dataclass(frozen=True)
class Conflict(Generic[File]):
    """All that is in dispute about one wearer."""

    files: list[File]
    pairs: list[tuple[File, File]]
    since: datetime
    apart_m: float

    @property
    def loggers(self) -> list[str]:
        return sorted({file.logger for file in self.files}, key=natural_order)

    @property
    def message(self) -> str:
        *others, last = (file.name for file in self.files)
        return _(
            "%(others)s and %(last)s contradict each other: from %(time)s they put one wearer "
            "in two places. None of them is used until someone chooses."
        ) % {"others": ", ".join(others), "last": last, "time": f"{self.since:%H:%M}"}

    def rivals_of(self, file: File) -> list[File]:
        return [b if a is file else a for a, b in self.pairs if a is file or b is file]


def loggers_by_wearer(roster: Iterable[RosterEntry]) -> list[list[str]]:
    """A patient may have worn several."""
    worn = (entry for entry in roster if entry.logger)
    by_wearer = map_reduce(worn, lambda x: (x.patient, "" if x.patient else x.logger))
    return [[entry.logger for entry in entries] for entries in by_wearer.values()]


def find_conflicts(
    files: Iterable[File], roster: Iterable[RosterEntry], run: RunRecord
) -> list[Conflict[File]]:
    """Only what lies within the run counts. Files that overlap or continue each other agree."""
    in_use = map_reduce((file for file in files if not file.left_out), lambda file: file.logger)
    found = (
        _among([file for logger in loggers for file in in_use.get(logger, ())], run)
        for loggers in loggers_by_wearer(roster)
    )
    return sorted(filter(None, found), key=lambda conflict: natural_order(conflict.loggers[0]))


def _among(files: Sequence[File], run: RunRecord) -> Conflict[File] | None:
    files = sorted((file for file in files if file.reading.track), key=lambda file: file.name)
    tracks = [file.reading.track for file in files if file.reading.track]
    found = list(find_disagreements(tracks, run.window, run.thresholds.wild_speed_m_s))
    if not found:
        return None
    return Conflict(
        files=[files[i] for i in sorted({each for i, j, _how in found for each in (i, j)})],
        pairs=[(files[i], files[j]) for i, j, _how in found],
        since=datetime.fromtimestamp(min(how.since for _i, _j, how in found), run.zone),
        apart_m=max(how.apart_m for _i, _j, how in found),
    )
