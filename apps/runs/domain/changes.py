"""Changes to a run. Each raises its revision, and so has its debrief rebuilt."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import datetime

from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.text import fold
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Session
from apps.jobs.domain import queue_job
from apps.runs import records
from apps.runs.domain.matching import follow_renamed_area, match_log, vocabulary_of
from apps.runs.domain.reimporting import new_rows
from apps.runs.domain.units import RunUnits
from apps.runs.models import Area, Event, Incident, Run
from apps.scenarios.scripts import to_document

BUILD_DEBRIEF = "debriefs.build"
ENTER_TRIAGE_RESULTS = "quick.enter_results"
REREAD_LOGS = "tracking.reread"
DROP_STRAY_FIXES = "tracking.drop_stray_fixes"

_EDITABLE = ["name", "place", "time_zone", "call", "end", "log_time_zone", "thresholds"]


@contextmanager
def locked(run: Run) -> Iterator[None]:
    """A transaction in which nobody else changes this run."""
    with transaction.atomic():
        list(Run._base_manager.filter(pk=run.pk).select_for_update(no_key=True).values("pk"))
        yield


@contextmanager
def locked_clock(run: Run) -> Iterator[None]:
    """As `locked`, with the run's clock read afresh: whoever held the lock may have turned it."""
    with transaction.atomic():
        locking = Run._base_manager.select_for_update(no_key=True)
        run.refresh_from_db(fields=["phase", "call", "end", "compression"], from_queryset=locking)
        yield


@contextmanager
def locked_with_day(run: Run) -> Iterator[None]:
    """For starting a run and taking that back, which settle whether its plan can still change."""
    with transaction.atomic():
        lock_day(run.drill)
        with locked_clock(run):
            yield


def require_unerased(run: Run) -> None:
    """Read afresh, so that it holds for as long as the caller has the run's lock."""
    if Run.objects.filter(pk=run.pk, positions_erased_at__isnull=False).exists():
        raise InputError(
            _("This run's positions have been erased, and its debrief stays as it is. Add a run.")
        )


def raise_revision(run: Run) -> None:
    """Call this in the transaction that changes anything a debrief rests on."""
    mark_stale([run.pk])
    # While it is being played, the laptop has better things to do. Ending it raises it again.
    if not Run.objects.filter(pk=run.pk, phase__in=Run.LIVE_PHASES).exists():
        queue_job(BUILD_DEBRIEF, run.drill.organisation_id, run_id=run.pk)
        if run.is_quick:
            queue_job(ENTER_TRIAGE_RESULTS, run.drill.organisation_id, run_id=run.pk)


def match_again(run: Run) -> bool:
    """For when a list may have gained what some words name. Whether any event changed."""
    with locked(run):
        if has_changed := match_log(run):
            raise_revision(run)
    return has_changed


def follow_units(run: Run) -> None:
    """Bring its copy of the units in line with its day's crews and the standing list."""
    with locked(run):
        run.refresh_from_db(fields=["units"], from_queryset=Run._base_manager.all())
        units, before = RunUnits(run), run.units
        has_changed = units.match_log()
        run.units = units.rows()
        if run.units != before:
            run.save(update_fields=["units"])
            # A vehicle may have been noted before a unit was chosen to fill it.
            units.match_log()
        if has_changed or run.units != before:
            raise_revision(run)


def mark_stale(run_ids: Collection[int]) -> None:
    """For what comes too often to queue a build each time. Opening the debrief then does."""
    Run.objects.filter(pk__in=run_ids).update(revision=F("revision") + 1)


def add_run(run: Run) -> None:
    records.check_times(run.call, run.end)
    run.save()
    follow_units(run)


def save_run(run: Run) -> None:
    with locked(run):
        _move_incidents(run)
        records.check_times(run.call, run.end, [each.call for each in run.incidents.all()])
        if not Run.objects.filter(pk=run.pk, call=run.call, end=run.end).exists():
            run.follows_schedule = False
            run.save(update_fields=["follows_schedule"])
        run.save(update_fields=_EDITABLE)
        queue_job(REREAD_LOGS, run.drill.organisation_id, run_id=run.pk)
        raise_revision(run)


def _move_incidents(run: Run) -> None:
    """They go along when the whole run is moved, as when its date is put right."""
    was = Run.objects.filter(Q(call__gte=run.end) | Q(end__lte=run.call), pk=run.pk).first()
    if was and not run.incidents.filter(call__gte=run.call, call__lt=run.end).exists():
        run.incidents.update(call=F("call") + (run.call - was.call))


@transaction.atomic
def create_run(drill: Drill, record: records.RunRecord) -> Run:
    was_played = any(event.kind == records.EventKind.STARTED for event in record.events)
    run = drill.runs.create(
        **{name: getattr(record, name) for name in _EDITABLE if name != "thresholds"},
        thresholds=record.thresholds.changes(),
        is_simulated=record.is_simulated,
        scenario=to_document(record.scenario) if record.scenario else {},
        compression=record.compression,
        units=[asdict(each) for each in record.units],
        phase=Run.Phase.ENDED if was_played else Run.Phase.NOT_STARTED,
    )
    for incident in record.incidents:
        run.incidents.create(name=incident.name, call=incident.call, number=incident.number)
    _restore_log(run, record)
    add_areas(run, record.areas)
    return run


@transaction.atomic
def discard_run(run: Run) -> Deletion:
    """Delete it so that it can be brought back. Its live positions wait among its day's."""
    lock_day(run.drill)
    with locked(run):
        Session.objects.filter(run=run).update(has_begun=False)
        return discard(run, name=f"{run.drill}: {run}")


def reinstate_run(run: Run) -> None:
    """After it was brought back."""
    match_again(run)
    if run.phase != Run.Phase.NOT_STARTED:
        Session.objects.filter(run=run).update(has_begun=True)
    queue_job(REREAD_LOGS, run.drill.organisation_id, run_id=run.pk)
    if not run.is_live:
        queue_job(BUILD_DEBRIEF, run.drill.organisation_id, run_id=run.pk)


def save_incident(incident: Incident) -> None:
    with locked_clock(run := incident.run):
        records.check_times(run.call, run.end, [incident.call])
        others = run.incidents.exclude(pk=incident.pk)
        if any(fold(other.name) == fold(incident.name) for other in others):
            raise InputError(_("This run already has an incident of that name."))
        incident.save()
        raise_revision(run)


@contextmanager
def _changing_names(run: Run) -> Iterator[None]:
    """For a change to the areas or incidents, which the log's words may name."""
    with locked(run):
        yield
        match_log(run)
        raise_revision(run)


def save_area(area: Area) -> None:
    area.geometry = records.check_outline(area.geometry)
    with _changing_names(area.run):
        follow_renamed_area(area)
        area.save()


def delete_incident(incident: Incident) -> None:
    with _changing_names(incident.run):
        incident.delete()


def discard_area(area: Area) -> Deletion:
    with _changing_names(run := area.run):
        return discard(area, name=f"{run}: {area}")


def add_areas(run: Run, areas: Iterable[records.AreaRecord]) -> None:
    """Add areas. They replace those of the same name, so adding them twice is harmless."""
    with _changing_names(run):
        incidents = {incident.name: incident for incident in run.incidents.all()}
        rows = [
            Area(
                run=run,
                name=area.name,
                kind=area.kind,
                categories=list(area.categories),
                incident=incidents.get(area.incident),
                geometry=area.geometry,
            )
            for area in areas
        ]
        run.areas.filter(name__in=[row.name for row in rows]).delete()
        Area.objects.bulk_create(rows)


def import_areas(
    run: Run, data: bytes, name: str, answers: Mapping[str, str] | None = None
) -> tuple[int, list[str]]:
    """Add the areas of a map's file. Gives how many there were, and notes on the rest."""
    incidents = [each.name for each in run.incidents.all()]
    code_page = code_page_of(run.drill.organisation.country_code)
    areas, notes = records.read_areas(data, name, incidents, code_page, answers)
    if not areas:
        raise InputError(_("%(name)s holds no outline.") % {"name": name}, *notes)
    add_areas(run, areas)
    return len(areas), notes


def record_event(run: Run, event: records.EventRecord, **fields: object) -> Event:
    """Match an event's words, and add it. `fields` are further ones of `Event`."""
    with locked(run):
        matched = event.bare()
        if event.catalogue:
            matched = vocabulary_of(run, catalogues=[event.catalogue]).match(event)
        stored = _event_row(run, matched, **fields)
        RunUnits(run).point(stored)
        stored.save()
        raise_revision(run)
        _list_units(run, [stored])
    return stored


def add_events(run: Run, events: Iterable[records.EventRecord]) -> list[Event]:
    """Add those events of a list that are new to the run."""
    with locked(run):
        new = new_rows(run, events)
        matched = vocabulary_of(run).match_all(event for event, _corrects in new)
        rows = [
            _event_row(run, event, is_imported=True, corrects=corrects)
            for event, (_row, corrects) in zip(matched, new, strict=True)
        ]
        units = RunUnits(run)
        for row in rows:
            units.point(row)
        if Event.objects.bulk_create(rows):
            raise_revision(run)
            _list_units(run, rows)
    return rows


def move_events(run: Run, times: Mapping[Event, datetime]) -> None:
    """Correct each event to its new time."""
    Event.objects.bulk_create(
        _event_row(
            run,
            replace(event.record(), time=time),
            corrects=event,
            unit_id=event.unit_id,
            participant_id=event.participant_id,
            photo=event.photo,
            is_imported=event.is_imported,
        )
        for event, time in times.items()
    )
    raise_revision(run)


def _list_units(run: Run, events: Iterable[Event]) -> None:
    """An event may name a unit that was not expected to play."""
    if {event.unit_id for event in events} - {None, *(row.get("id") for row in run.units)}:
        follow_units(run)


def _restore_log(run: Run, record: records.RunRecord) -> None:
    """Give a new run the record's events and history, as they once came in."""
    log = [*record.history, *record.events]
    rows = Event.objects.bulk_create(
        _event_row(run, event, is_imported=event.received is None) for event in log
    )
    run.events.update(received_at=F("happened_at"))
    changed = []
    for row, event in zip(rows, log, strict=True):
        if event.received or event.corrects:
            row.received_at = event.received or event.time
            row.corrects = rows[event.corrects - 1] if event.corrects else None
            changed.append(row)
    Event.objects.bulk_update(changed, ["received_at", "corrects"], batch_size=200)


def _event_row(run: Run, event: records.EventRecord, **fields: object) -> Event:
    row = Event(
        run=run,
        kind=event.kind,
        patient=event.patient,
        value=event.value,
        subject=event.subject,
        by=event.by,
        unit_name=event.unit,
        happened_at=event.time,
        **fields,
    )
    row.point_at(event.match)
    return row
