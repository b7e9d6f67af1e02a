"""Units, shifts or stations side by side, over many runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from more_itertools import map_reduce

from apps.agencies.models import Shift, Station
from apps.agencies.names import spelling_key
from apps.common.text import natural_order
from apps.debriefs.models import Debrief
from apps.debriefs.report.shape import PartFigures
from apps.runs.records.units import Split

_FILLERS = {Split.SHIFT: Shift.fillers, Split.STATION: Station.fillers}
_COUNTS = ("tagged", "right", "over", "under", "reds", "reds_missed", "treated")


@dataclass(frozen=True)
class PartTotals:
    """It adds up no times, since those of different scenarios cannot be compared."""

    name: str
    runs: int
    carried: int
    tagged: int
    right: int
    over: int
    under: int
    reds: int
    reds_missed: int
    treated: int


def parts_in(debrief: Debrief, split: str) -> list[PartFigures]:
    return [each for each in debrief.figures.get("splits", {}).get(split, []) if each["name"]]


def find_part(debrief: Debrief, split: str, name: str) -> PartFigures | None:
    """`B` finds Shift B."""
    fillers = _FILLERS.get(Split(split), ())
    wanted, parts = spelling_key(name, fillers), parts_in(debrief, split)
    return next((each for each in parts if spelling_key(each["name"], fillers) == wanted), None)


def total_parts(debriefs: Iterable[Debrief], split: str) -> list[PartTotals]:
    every: Iterable[Any] = (part for debrief in debriefs for part in parts_in(debrief, split))
    by_name = map_reduce(every, lambda part: part["name"])
    return [
        PartTotals(
            name,
            runs=len(parts),
            carried=sum(len(each["carried"]) for each in parts),
            **{count: sum(each[count] for each in parts) for count in _COUNTS},
        )
        for name, parts in sorted(by_name.items(), key=lambda each: natural_order(each[0]))
    ]
