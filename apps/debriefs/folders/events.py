"""A run's event log as two sheets: `events.csv` with what stands, `history.csv` with the rest."""

from dataclasses import replace

from apps.common import sheets
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.folders.contents import FolderSheets
from apps.runs.records import EventRecord, RunRecord, event_layout
from apps.runs.records.events import LONGEST_VALUE, WITHDRAWN, events_by_row

_NUMBER = sheets.Number(least=1, whole=True)
_MATCH = sheets.Column("match", sheets.Text(2 * LONGEST_VALUE, multiline=True))


def current_layout(run: RunRecord) -> sheets.Layout:
    during = (run.call, run.end)
    layout = event_layout(run.zone, during)
    received = sheets.Column("received", sheets.Moment(run.zone, during))
    more = [received, sheets.Column("corrects", _NUMBER), _MATCH]
    *first, unit = layout.columns
    return replace(layout, columns=[*first, *more, unit])


def history_layout(run: RunRecord) -> sheets.Layout:
    layout = current_layout(run)
    number = sheets.Column("number", _NUMBER, required=True)
    return replace(layout, columns=[number, *layout.columns])


def event_sheets(run: RunRecord, standards: Standards) -> FolderSheets:
    """`match` is written only where the words alone would be read as something else."""
    current, earlier = (tuple(map(EventRecord.bare, x)) for x in (run.events, run.history))
    as_read = standards.match(replace(run, events=current, history=earlier))
    vocabulary = standards.vocabulary(run)

    def cells(event: EventRecord, read: EventRecord) -> list[object]:
        received = event.received and event.received.astimezone(run.zone)
        match = vocabulary.format_match(event) if event.match != read.match else ""
        return [*event.cells(run.zone), received, event.corrects, match, event.unit]

    history = enumerate(map(cells, run.history, as_read.history), 1)
    standing = list(map(cells, run.events, as_read.events))
    return {
        "events.csv": _without_unused(current_layout(run), standing),
        "history.csv": _without_unused(history_layout(run), [[n, *row] for n, row in history]),
    }


def _without_unused(
    layout: sheets.Layout, rows: list[list[object]]
) -> tuple[sheets.Layout, list[list[object]]]:
    kept = [
        place
        for place, name in enumerate(layout.header)
        if name not in {"match", "unit"} or any(row[place] for row in rows)
    ]
    columns = [layout.columns[place] for place in kept]
    return replace(layout, columns=columns), [[row[place] for place in kept] for row in rows]


def read_history(sheet: sheets.Sheet) -> list[tuple[int, EventRecord]]:
    """Each event with its number, lowest first."""
    history: dict[int, EventRecord] = {}
    for row, event in events_by_row(sheet):
        if row["number"] in history:
            sheet.refuse(row, "number", _("Another row has this number."))
        elif event.corrects and event.corrects >= row["number"]:
            sheet.refuse(row, "corrects", _("An event can only correct one with a lower number."))
        history[row["number"]] = event
    return sorted(history.items())


def with_log(
    run: RunRecord, current: list[EventRecord], history: list[tuple[int, EventRecord]]
) -> RunRecord:
    """Whichever rows were deleted by hand, exactly those of `events.csv` stand."""
    places: dict[int | None, int] = {n: place for place, (n, _event) in enumerate(history, 1)}

    def linked(event: EventRecord) -> EventRecord:
        return replace(event, corrects=places.get(event.corrects))

    events = tuple(map(linked, current))
    earlier = [linked(event) for _number, event in history]
    replaced = {event.corrects for event in (*events, *earlier)}
    withdrawals = [
        EventRecord(event.time, WITHDRAWN, corrects=place)
        for place, event in enumerate(earlier, 1)
        if place not in replaced and event.kind != WITHDRAWN
    ]
    return replace(run, events=events, history=(*earlier, *withdrawals))
