"""Which listed past incident a row of a sheet replaces. Imports no Django.

One incident has a row for each hospital, and a sheet need not name the hospitals.
"""

from collections.abc import Callable, Sequence

from more_itertools import map_reduce

from apps.common.text import label_key
from apps.pemaaf.past_incidents.sheet import IncidentRow

Matches = dict[int, IncidentRow]
"""The listed incident for the row with each index."""


def match_incidents(
    rows: Sequence[IncidentRow], listed: Sequence[IncidentRow]
) -> tuple[Matches, Matches]:
    """The certain matches, and those where the row may be another hospital's instead.

    No listed incident is matched twice, and the surest matches are made first.
    """
    left = map_reduce(listed, lambda each: label_key(each.name))
    waiting = dict(enumerate(rows))

    def take(choose: Callable[[IncidentRow, list[IncidentRow]], IncidentRow | None]) -> Matches:
        taken = {}
        for index, row in list(waiting.items()):
            named = left.get(label_key(row.name), [])
            if old := choose(row, [each for each in named if _could_be(row, each)]):
                taken[index] = old
                named.remove(old)
                del waiting[index]
        return taken

    certain = take(_unchanged) | take(_same_hospital) | take(_only_and_alike)
    return certain, take(_alike) | take(_only)


def _could_be(row: IncidentRow, old: IncidentRow) -> bool:
    """A row may bring a date or a time that the listed one lacks."""
    return (
        old.facts.day in {None, row.facts.day}
        and old.facts.clock in {None, row.facts.clock}
        and _agree(_name(row), _name(old))
    )


def _unchanged(row: IncidentRow, candidates: list[IncidentRow]) -> IncidentRow | None:
    said = row.facts, row.decided, _name(row)
    return next((x for x in candidates if (x.facts, x.decided, _name(x)) == said), None)


def _same_hospital(row: IncidentRow, candidates: list[IncidentRow]) -> IncidentRow | None:
    """By its name, or else by its distance and class."""
    named = [each for each in candidates if row.hospital and each.hospital]
    distance = row.facts.distance_km
    as_far = [each for each in candidates if each.facts.distance_km == distance]
    placed = [each for each in as_far if distance is not None and _is_placed_alike(row, each)]
    return next(iter(named + placed), None)


def _only_and_alike(row: IncidentRow, candidates: list[IncidentRow]) -> IncidentRow | None:
    return _alike(row, candidates) if len(candidates) == 1 else None


def _alike(row: IncidentRow, candidates: list[IncidentRow]) -> IncidentRow | None:
    return _only(row, [each for each in candidates if _is_placed_alike(row, each)])


def _only(row: IncidentRow, candidates: list[IncidentRow]) -> IncidentRow | None:
    return candidates[0] if len(candidates) == 1 else None


def _name(incident: IncidentRow) -> str | None:
    return label_key(incident.hospital) or None


def _is_placed_alike(row: IncidentRow, old: IncidentRow) -> bool:
    names = ("distance_km", "hospital_class", "is_nearest")
    return all(_agree(getattr(row.facts, name), getattr(old.facts, name)) for name in names)


def _agree(one: object, other: object) -> bool:
    return one is None or other is None or one == other
