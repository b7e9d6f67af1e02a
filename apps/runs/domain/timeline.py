"""Adding to a run's log and correcting it, and keeping the run in step with what the log says."""

import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.runs import records
from apps.runs.domain import changes
from apps.runs.domain.routing import TRANSPORT_KINDS, follow_transport
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord, Match, describe_event
from apps.runs.records.flags import Flag
from apps.runs.records.kinds import CUE_KINDS, TURNS_THE_CLOCK

_BOUNDS = {EventKind.STARTED, EventKind.ENDED}
_HALF_A_DAY = timedelta(hours=12)
_FURTHEST_FROM_THE_RUN = timedelta(days=3)


class UsedIdError(InputError):
    def __init__(self) -> None:
        super().__init__(_("Another entry has this id, so this one was not stored. Send it anew."))


@dataclass(frozen=True)
class TimelineLine:
    event: Event
    record: EventRecord
    flags: list[Flag]
    earlier: list[Event]
    """What it has replaced, the latest first."""

    @property
    def text(self) -> str:
        return describe_event(self.record)

    @property
    def searched_text(self) -> str:
        cells = (f"{each.text} {each.by}" for each in self.earlier)
        return " ".join([self.text, self.event.by, *(flag.label for flag in self.flags), *cells])


def note_event(
    run: Run,
    event: EventRecord,
    *,
    uid: uuid.UUID,
    corrects: Event | None = None,
    participant_id: int | None = None,
    unit_id: int | None = None,
    has_own_time: bool = True,
) -> Event:
    """Add an event, or a correction of one. Sent twice with one `uid`, it is stored once.

    Other content under a used `uid` raises `UsedIdError`. Without `has_own_time`, the time was
    read from a clock as it was sent, and may differ in a repeat. `unit_id` is surer than the name
    in `event.unit`, which is used if the organisation has no such unit.
    """
    with changes.locked_clock(run):
        if stored := run.events.filter(uid=uid).first():
            if not _is_repeat(event, corrects, stored, has_own_time):
                raise UsedIdError
            return stored
        stored = _add(run, event, uid, corrects, participant_id, unit_id)
        _follow(run, [stored], corrects)
    return stored


def point_events_at(run: Run, matches: Mapping[Event, Match]) -> list[Event]:
    """Correct what each one's words name. Done twice, it is stored once."""
    with changes.locked_clock(run):
        corrections = []
        for event, match in matches.items():
            uid = uuid.uuid5(event.uid, match.id)
            stored = run.events.filter(uid=uid).first()
            corrections.append(
                stored or _add(run, replace(event.record(), match=match), uid, event)
            )
        _follow(run, corrections)
    return corrections


def import_events(run: Run, events: Iterable[EventRecord]) -> None:
    """Add the rows of a sheet that are new to the run."""
    with changes.locked_clock(run):
        _follow(run, changes.add_events(run, events))


def withdraw_event(event: Event, *, by: str = "") -> None:
    """It stays in the history, with its photo, and can be put back."""
    withdrawal = EventRecord(event.happened_at, Event.WITHDRAWN, by=by)
    note_event(event.run, withdrawal, uid=uuid.uuid5(event.uid, Event.WITHDRAWN), corrects=event)


def restore_event(withdrawal: Event, *, uid: uuid.UUID | None = None) -> Event:
    """Put back the entry that was withdrawn, as it was."""
    entry = withdrawal.corrects
    if withdrawal.kind != Event.WITHDRAWN or entry is None:
        raise InputError(_("That entry has not been withdrawn."))
    uid = uid or uuid.uuid5(withdrawal.uid, "restored")
    return note_event(withdrawal.run, entry.record(), uid=uid, corrects=withdrawal)


def withdrawal_of(event: Event) -> Event:
    if withdrawal := event.corrections.filter(kind=Event.WITHDRAWN).first():
        return withdrawal
    raise InputError(_("That entry has not been withdrawn."))


def match_waiting_events(run: Run) -> None:
    """For when a list may have gained what some words name, such as a new hospital."""
    with changes.locked_clock(run):
        if changes.match_again(run):
            follow_transport(run)


def timeline_of(run: Run) -> tuple[list[TimelineLine], list[Event]]:
    """What stands, in order of time, and what was withdrawn."""
    log = {event.pk: event for event in run.events.all()}
    replaced = {event.corrects_id for event in log.values()}
    last = [event for event in log.values() if event.pk not in replaced]
    current = [event for event in last if event.kind != Event.WITHDRAWN]
    as_records = run.records_of(log.values())
    record = replace(
        run.settings_record(),
        events=run.with_current_names(
            replace(as_records[each], corrects=each.corrects_id) for each in current
        ),
    )
    labels = list(run.patients.values_list("label", flat=True))
    labels += [str(card.number) for card in run.script.patients] if run.script else []
    flags = records.flag_events(record, labels, has_ended=not run.is_live)

    def history(event: Event) -> list[Event]:
        earlier = []
        while event.corrects_id:
            event = log[event.corrects_id]
            if event.kind != Event.WITHDRAWN:
                earlier.append(event)
        return earlier

    lines = [
        TimelineLine(event, each, flagged, history(event))
        for event, each, flagged in zip(current, record.events, flags, strict=True)
    ]
    return lines, [history(event)[0] for event in last if event.kind == Event.WITHDRAWN]


def _is_repeat(event: EventRecord, corrects: Event | None, stored: Event, timed: bool) -> bool:
    cells = ("kind", "patient", "value", "subject")
    return (
        all(getattr(event, name) == getattr(stored, name) for name in cells)
        and (corrects is None or corrects.pk == stored.corrects_id)
        and (not timed or event.time == stored.happened_at)
    )


def _keep_match(event: EventRecord, corrects: Event | None) -> EventRecord:
    """A correction that leaves the words alone still names the same thing."""
    earlier = corrects.record() if corrects else event
    is_unchanged = (earlier.catalogue, earlier.words) == (event.catalogue, event.words)
    return replace(event, match=event.match or earlier.match) if is_unchanged else event


@organisation_language()
def _add(
    run: Run,
    event: EventRecord,
    uid: uuid.UUID,
    corrects: Event | None,
    participant_id: int | None = None,
    unit_id: int | None = None,
) -> Event:
    _check(run, event, corrects)
    # A correction keeps who recorded the entry and its photo, even across a withdrawal.
    origin = corrects.corrects if corrects and corrects.kind == Event.WITHDRAWN else corrects
    return changes.record_event(
        run,
        _keep_match(event, corrects),
        uid=uid,
        corrects=corrects,
        participant_id=participant_id or (origin.participant_id if origin else None),
        unit_id=unit_id,
        photo=origin.photo if origin and event.kind == EventKind.PHOTO else "",
    )


def _check(run: Run, event: EventRecord, corrects: Event | None) -> None:
    if abs(event.time - run.call) > _FURTHEST_FROM_THE_RUN:
        raise InputError(_("That time is more than three days from the run."))
    # Start over may have moved it to another run meanwhile.
    if corrects and not run.events.filter(pk=corrects.pk, corrections=None).exists():
        raise InputError(_("Someone has corrected or withdrawn that entry already."))
    kinds = {event.kind, corrects.kind if corrects else None}
    if kinds & _BOUNDS and len(kinds) > 1:
        raise InputError(_("The call and the end come from the clock. Only their time can change."))
    if event.kind == Event.WITHDRAWN and corrects is None:
        raise InputError(_("Say which entry is withdrawn."))


def _follow(run: Run, events: list[Event], corrects: Event | None = None) -> None:
    replaced = {corrects.kind} if corrects else set()
    for event in events:
        # A row of a sheet is no reason to move the call or the end.
        turns = {event.kind, *replaced} & TURNS_THE_CLOCK
        if turns - _BOUNDS if event.is_imported else turns:
            _follow_clock(run, event)
    kinds = {*replaced, *(event.kind for event in events)}
    if kinds & {EventKind.REQUESTED, EventKind.LEFT}:
        # Earlier words may name the resource just asked for, or a hospital added since.
        changes.match_again(run)
    if kinds & {EventKind.FIRED, EventKind.STARTED}:
        _follow_incidents(run)
    if kinds & {*TRANSPORT_KINDS, EventKind.STARTED}:
        follow_transport(run)


def _follow_incidents(run: Run) -> None:
    record = run.record(CUE_KINDS)
    for incident in record.incidents:
        if (call := record.called_at(incident)) and call != incident.call:
            within = min(call, run.latest_end - timedelta(seconds=1))
            run.incidents.filter(number=incident.number).update(call=within)


def _follow_clock(run: Run, event: Event) -> None:
    if event.kind == EventKind.STARTED:
        run.incidents.filter(call__lt=event.happened_at).update(call=event.happened_at)
        run.call = event.happened_at
        changes.save_run(run)
    elif event.kind == EventKind.ENDED and _is_last_end(run, event.happened_at):
        run.end = event.happened_at
        run.incidents.filter(call__gte=run.end).update(call=run.end - timedelta(seconds=1))
        changes.save_run(run)
    elif run.is_live:
        turns = [each.record() for each in run.events.current().filter(kind__in=TURNS_THE_CLOCK)]
        is_paused = records.Clock.of(run.call, turns).is_paused_at(timezone.now().timestamp())
        run.phase = Run.Phase.PAUSED if is_paused else Run.Phase.RUNNING
        run.save(update_fields=["phase"])


def _is_last_end(run: Run, moment: datetime) -> bool:
    later = run.events.current().filter(kind=EventKind.ENDED, happened_at__gt=moment)
    return run.phase == Run.Phase.ENDED and not later.exists()


def edit_run(run: Run) -> None:
    """Save its settings. Its times decide which entries count, and so who has left."""
    with changes.locked(run):
        was = Run.objects.get(pk=run.pk)
        changes.save_run(run)
        if was.phase == Run.Phase.NOT_STARTED and run.end < timezone.now():
            _follow_date(run, was)
        follow_transport(run)


def _follow_date(run: Run, was: Run) -> None:
    """Times from paper took their date from the run, so they go along when that is put right."""
    days = timedelta(days=round((run.call - was.call) / timedelta(days=1)))
    if not days or (was.call < run.end and run.call < was.end):
        return
    around = (was.call - _HALF_A_DAY, was.end + _HALF_A_DAY)
    events = run.events.current().filter(happened_at__range=around)
    changes.move_events(run, {x: x.happened_at.astimezone(run.zone) + days for x in events})
