"""Which rows of a sheet a run has already, and which have changed since they came in."""

from collections import Counter
from collections.abc import Iterable

from more_itertools import map_reduce

from apps.common.text import label_key, one_line
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord

_Key = tuple[object, ...]
# Not treatments: a patient may be given two in one minute, each on another evaluator's sheet.
_ONE_AT_A_TIME = {EventKind.TRIAGED, EventKind.LEFT, EventKind.ARRIVED}


def new_rows(run: Run, rows: Iterable[EventRecord]) -> list[tuple[EventRecord, Event | None]]:
    """Each with the entry that it corrects, if any.

    Two like rows are two. One whose entry was corrected or withdrawn since is not new.
    """
    rows, log = list(rows), list(run.events.order_by("pk"))
    replaced = {event.corrects_id for event in log}
    as_imported = [event for event in log if event.is_imported and event.pk not in replaced]
    # The sheet may name their unit by now.
    unitless = (event for event in as_imported if not event.unit_name)
    without_unit = map_reduce(unitless, lambda event: _key(event.record(), event.by))
    known, new, given_a_unit = _known_rows(log), [], []
    for row in rows:
        known[key := _key(row, row.by)] -= 1
        if known[key] < 0:
            new.append(row)
        elif row.unit and without_unit.get(key):
            given_a_unit.append((row, without_unit[key].pop(0)))
    # Only a sheet that has come in before can have been changed.
    dropped = _dropped_entries(as_imported, rows) if len(new) < len(rows) else {}
    added = [(row, each.pop(0) if (each := dropped.get(_slot(row))) else None) for row in new]
    return [*added, *given_a_unit]


def _known_rows(log: list[Event]) -> Counter[_Key]:
    first: dict[int | None, Event] = {}
    versions = set()
    for event in log:
        origin = first[event.pk] = first.get(event.corrects_id, event)
        # The sheet may have been put right too, and would still name whoever first noted it.
        versions |= {(origin.pk, _key(event.record(), by)) for by in (event.by, origin.by)}
    return Counter(key for _origin, key in versions)


def _dropped_entries(entries: list[Event], rows: list[EventRecord]) -> dict[_Key, list[Event]]:
    """Those that these rows no longer have."""
    kept = {_key(row, row.by) for row in rows}
    gone = (x for x in entries if x.kind in _ONE_AT_A_TIME and _key(x.record(), x.by) not in kept)
    return map_reduce(gone, lambda event: _slot(event.record()))


def _slot(event: EventRecord) -> _Key:
    return event.time, event.kind, label_key(event.patient), event.by


def _key(event: EventRecord, by: str) -> _Key:
    cells = (one_line(cell).casefold() for cell in (event.value, event.subject, by))
    return event.time, event.kind, label_key(event.patient), *cells
