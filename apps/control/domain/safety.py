"""Which phones are open, and which of them have acknowledged a safety stop."""

import uuid
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from apps.control.domain.silences import end_silence
from apps.control.models import Phone
from apps.drills.models import Participant
from apps.runs.domain.changes import locked
from apps.runs.domain.live_state import time_in
from apps.runs.domain.timeline import note_event
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord
from apps.tracking.live.domain.clocks import note_phone_clock

_NOTED_EVERY = timedelta(seconds=15)
_FORGOTTEN_AFTER = timedelta(minutes=30)
_MOST_PHONES = 3000


@dataclass(frozen=True)
class Sighting:
    """What a phone says of itself each time that it calls in."""

    key: uuid.UUID
    role: str
    participant: Participant | None = None
    is_recording: bool = False
    waiting: int = 0
    acknowledges: int | None = None
    """The id of a safety stop."""
    clock: float | None = None
    """What its own clock says, in milliseconds."""
    run_id: int | None = None
    """Of the run that this call brought entries for."""


def stop_in_force(drill_id: int) -> Event | None:
    """In any of the day's runs, since a phone may still show the last scenario's page.

    A real injury often ends the run. Its stop then stays until it is lifted, or another run starts.
    """
    turns = Event.objects.current().filter(
        run__drill=drill_id,
        run__phase__in=[Run.Phase.PAUSED, Run.Phase.ENDED],
        kind__in=[EventKind.SAFETY_STOP, EventKind.RESUMED],
    )
    latest = {event.run_id: event for event in turns}
    stops = (each for each in latest.values() if each.kind == EventKind.SAFETY_STOP)
    return next((each for each in stops if not _is_left_behind(each.run)), None)


def _is_left_behind(run: Run) -> bool:
    later = Run.objects.filter(drill=run.drill_id, call__gte=run.end).exclude(pk=run.pk)
    return run.phase == Run.Phase.ENDED and later.exclude(phase=Run.Phase.NOT_STARTED).exists()


def check_in(drill_id: int, sighting: Sighting) -> dict[str, object] | None:
    """Note the phone, and give the stop in force. Phones learn roles, and no names."""
    stop = stop_in_force(drill_id)
    _note_phone(drill_id, sighting, stop)
    if stop is None:
        return None
    roles = Phone.objects.filter(acknowledged=stop).values_list("role", flat=True)
    return {"id": stop.pk, "key": str(stop.uid), "reason": stop.value, "acknowledged": list(roles)}


def _note_phone(drill_id: int, sighting: Sighting, stop: Event | None) -> None:
    """Most calls change nothing, and so write nothing."""
    now, phones = timezone.now(), Phone.objects.filter(drill=drill_id)
    phone = phones.filter(key=sighting.key).first()
    facts = {name: getattr(sighting, name) for name in ("role", "is_recording", "waiting")}
    facts["participant_id"] = sighting.participant.pk if sighting.participant else None
    if sighting.run_id:
        facts["run_id"] = sighting.run_id
    if phone is None and phones.count() >= _MOST_PHONES:
        return
    is_current = phone is not None and abs(now - phone.seen_at) < _NOTED_EVERY
    if not phone or not is_current or any(getattr(phone, n) != fact for n, fact in facts.items()):
        phone, _created = Phone.objects.update_or_create(
            drill_id=drill_id, key=sighting.key, defaults={**facts, "seen_at": now}
        )
        if not phone.waiting and (run := Run.objects.filter(pk=phone.run_id or 0).first()):
            end_silence(run, phone)
        if sighting.clock is not None:
            note_phone_clock(phone.drill.organisation_id, str(phone.key), sighting.clock / 1000)
    if stop and sighting.acknowledges == stop.pk and phone.acknowledged_id != stop.pk:
        _acknowledge(phone, stop)


def recent_phones(drill_id: int, stop: Event | None = None) -> list[Phone]:
    """One that has not acknowledged a stop is not forgotten while that lasts."""
    since = min(stop.happened_at, timezone.now()) if stop else timezone.now()
    recent = Q(seen_at__gt=since - _FORGOTTEN_AFTER) | Q(acknowledged=stop or 0)
    return list(Phone.objects.filter(recent, drill=drill_id).select_related("participant__person"))


def _acknowledge(phone: Phone, stop: Event) -> None:
    run, uid = stop.run, uuid.uuid5(stop.uid, str(phone.key))
    with locked(run):
        # Start over may have moved the stop to another run meanwhile.
        if run.events.filter(pk=stop.pk).exists() and not run.events.filter(uid=uid).exists():
            now = time_in(run, timezone.now()).replace(microsecond=0)
            event = EventRecord(now, EventKind.ACKNOWLEDGED, by=phone.role)
            note_event(run, event, uid=uid, participant_id=phone.participant_id)
        Phone.objects.filter(pk=phone.pk).update(acknowledged=stop)
