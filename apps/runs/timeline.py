"""Adding to a run's log and correcting it, and keeping the run in step with what the log says."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.runs import changes, records
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.courses import incident_subject
from apps.runs.records.events import LONGEST_ROLE, LONGEST_VALUE
from apps.runs.records.flags import Flag
from apps.runs.records.kinds import ABOUT_A_PATIENT, STOPS_THE_CLOCK
from apps.runs.routing import follow_transport

_BOUNDS = {EventKind.STARTED, EventKind.ENDED}
_TURNS_THE_CLOCK = {*_BOUNDS, *STOPS_THE_CLOCK, EventKind.RESUMED}
_FURTHEST_FROM_THE_RUN = timedelta(days=3)


@dataclass(frozen=True)
class Line:
    event: Event
    text: str
    seconds: float
    flags: list[Flag]
    earlier: list[Event]
    """What it has replaced, the latest first."""


def note_event(
    run: Run,
    event: EventRecord,
    *,
    uid: uuid.UUID,
    corrects: Event | None = None,
    participant_id: int | None = None,
) -> Event:
    """Add an event, or a correction of one. Sent twice with one `uid`, it is stored once."""
    with changes.locked(run):
        if stored := run.events.filter(uid=uid).first():
            return stored
        _check(run, event, corrects)
        stored = changes.record_event(run, event, uid=uid, corrects=corrects)
        if participant_id or (corrects and corrects.photo):
            _keep_origin(stored, participant_id, corrects)
        _follow(run, stored, corrects)
    return stored


def withdraw_event(event: Event, *, by: str = "") -> None:
    """A photo is deleted for good. Anything else stays in the history."""
    withdrawal = EventRecord(event.happened_at, Event.WITHDRAWN, by=by)
    note_event(event.run, withdrawal, uid=uuid.uuid5(event.uid, Event.WITHDRAWN), corrects=event)


def delete_photo(event: Event) -> None:
    if name := event.photo:
        event.run.events.filter(photo=name).update(photo="")
        transaction.on_commit(partial(default_storage.delete, name))


def timeline_of(run: Run) -> tuple[list[Line], list[Event]]:
    """What stands, in order of time, and what was withdrawn."""
    log = {event.pk: event for event in run.events.all()}
    replaced = {event.corrects_id for event in log.values()}
    last = [event for event in log.values() if event.pk not in replaced]
    standing = [event for event in last if event.kind != Event.WITHDRAWN]
    record = replace(
        run.settings_record(),
        events=tuple(replace(each.record(), corrects=each.corrects_id) for each in standing),
    )
    labels = [*run.patients.values_list("label", flat=True), *_card_numbers(run)]
    flags = records.flag_events(record, labels, has_ended=not run.is_live)

    def history(event: Event) -> list[Event]:
        earlier = []
        while event.corrects_id:
            event = log[event.corrects_id]
            earlier.append(event)
        return earlier

    lines = [
        Line(event, event.text, record.seconds_at(event.happened_at), flagged, history(event))
        for event, flagged in zip(standing, flags, strict=True)
    ]
    return lines, [history(event)[0] for event in last if event.kind == Event.WITHDRAWN]


def _card_numbers(run: Run) -> list[str]:
    return [str(card.number) for card in run.script.patients] if run.script else []


def _check(run: Run, event: EventRecord, corrects: Event | None) -> None:
    if abs(event.time - run.call) > _FURTHEST_FROM_THE_RUN:
        raise InputError(_("That time is more than three days from the run."))
    if corrects and corrects.corrections.exists():
        raise InputError(_("Someone has corrected or withdrawn that entry already."))
    kinds = {event.kind, corrects.kind if corrects else None}
    if kinds & _BOUNDS and len(kinds) > 1:
        raise InputError(_("The call and the end come from the clock. Only their time can change."))
    if event.kind == Event.WITHDRAWN and corrects is None:
        raise InputError(_("Say which entry is withdrawn."))


def _keep_origin(event: Event, participant_id: int | None, corrects: Event | None) -> None:
    event.participant_id = participant_id or (corrects.participant_id if corrects else None)
    if corrects and event.kind == EventKind.PHOTO:
        event.photo = corrects.photo
    elif corrects:
        delete_photo(corrects)
    event.save(update_fields=["participant", "photo"])


def _follow(run: Run, event: Event, corrects: Event | None) -> None:
    kinds = {event.kind, corrects.kind if corrects else event.kind}
    if kinds & _TURNS_THE_CLOCK:
        _follow_clock(run, event)
    if event.kind == EventKind.FIRED:
        for incident in run.incidents.exclude(number=None):
            if incident_subject(incident.number or 0) == event.subject:
                incident.call = max(event.happened_at, run.call)
                incident.save(update_fields=["call"])
    if kinds & {*ABOUT_A_PATIENT, EventKind.FIRED}:
        follow_transport(run)


def _follow_clock(run: Run, event: Event) -> None:
    run.refresh_from_db(fields=["phase", "call", "end"])
    if event.kind == EventKind.STARTED:
        run.incidents.filter(call__lt=event.happened_at).update(call=event.happened_at)
        run.call = event.happened_at
        changes.save_run(run)
    elif event.kind == EventKind.ENDED and _is_last_end(run, event.happened_at):
        run.end = event.happened_at
        run.incidents.filter(call__gte=run.end).update(call=run.end - timedelta(seconds=1))
        changes.save_run(run)
    elif run.is_live:
        standing = [each.record() for each in run.events.standing()]
        is_paused = records.Clock.of(run.call, standing).is_paused_at(timezone.now().timestamp())
        run.phase = Run.Phase.PAUSED if is_paused else Run.Phase.RUNNING
        run.save(update_fields=["phase"])


def _is_last_end(run: Run, moment: datetime) -> bool:
    later = run.events.standing().filter(kind=EventKind.ENDED, happened_at__gt=moment)
    return run.phase == Run.Phase.ENDED and not later.exists()


def rewrite_events(run: Run, clean: Callable[[str], str]) -> None:
    """Pass what was typed through `clean`: the one change that events allow, for erasing a name."""
    for pk, *typed in run.events.values_list("pk", "value", "by"):
        if (cleaned := list(map(clean, typed))) != typed:
            value, by = cleaned
            run.events.filter(pk=pk).update(value=value[:LONGEST_VALUE], by=by[:LONGEST_ROLE])
