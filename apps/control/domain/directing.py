"""What the control room does: it keeps the clock, sends resources in and fires injects."""

import uuid
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import label_key
from apps.common.text.active_language import organisation_language
from apps.control.domain.silences import note_silences
from apps.control.domain.snapshot import Snapshot
from apps.control.domain.timekeeping import go_on, set_back_trials
from apps.runs.domain import live
from apps.runs.domain.changes import locked_clock, locked_with_day, raise_revision
from apps.runs.domain.routing import hospitals_for, situation_of
from apps.runs.domain.timeline import note_event
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.events import LONGEST_VALUE
from apps.runs.records.injects import Cue
from apps.runs.records.kinds import STOPS_THE_CLOCK
from apps.runs.records.matches import Catalogue
from apps.runs.records.resources import Request, offered_resources
from apps.runs.records.run import LONGEST_RUN
from apps.tracking.loggers.domain.lending import follow_plan
from apps.training.domain.quick_drills import enter_quick_drill


@organisation_language()
def control_room() -> str:
    """Who its entries are by."""
    return _("Control room")


def start(run: Run, at: datetime | None = None) -> None:
    """From here on the run keeps its scenario as it is now, whatever happens to the library."""
    if at and not timezone.now() - LONGEST_RUN < at <= timezone.now():
        raise InputError(_("The call must lie within the last two days."))
    with locked_with_day(run):
        follow_plan(run)
        if run.phase == Run.Phase.NOT_STARTED and not live.was_played_without_clock(run):
            set_back_trials(run)
        live.start_run(run, at, by=control_room())
        if hospitals_for(run):
            situation_of(run)


def go_on_from_last_entry(run: Run) -> None:
    with locked_clock(run):
        if run.is_live:
            go_on(run)


def pause(run: Run) -> None:
    with locked_clock(run):
        go_on(run)
        live.pause_run(run, by=control_room())


def stop(run: Run, reason: str = "") -> None:
    with locked_clock(run):
        go_on(run)
        live.stop_for_safety(run, reason, by=control_room())


def resume(run: Run, seen: int | None = None) -> None:
    """`seen` is `last_turn` as the room showed it, so that it lifts no stop unawares."""
    with locked_clock(run):
        if seen is not None and seen != last_turn(run):
            raise InputError(_("Someone else has just used the clock. Look, and try again."))
        go_on(run)
        live.resume_run(run, by=control_room())


def end(run: Run, at: datetime | None = None) -> None:
    """A quick drill then goes into its crew's records."""
    with locked_with_day(run) if run.is_quick else locked_clock(run):
        if at is None and (snapshot := Snapshot(run)).last_sign_of_play:
            cause = (
                _("This computer's clock reads earlier than the run's last entry.")
                if snapshot.is_clock_behind
                else _("This run was left running.")
            )
            raise InputError(" ".join([cause, _("Say when it ended.")]))
        live.end_run(run, at, by=control_room())
        note_silences(run)
        if run.is_quick:
            enter_quick_drill(run)


def last_turn(run: Run) -> int:
    """The id of the latest entry that stopped or restarted the clock."""
    turns = run.events.filter(kind__in=[*STOPS_THE_CLOCK, EventKind.RESUMED, EventKind.ENDED])
    return turns.order_by("pk").values_list("pk", flat=True).last() or 0


def set_compression(run: Run, minutes: float) -> None:
    """Drill minutes for 10 real ones. What is on its way follows, unless it was moved by hand."""
    with locked_clock(run):
        run.compression = minutes
        run.save(update_fields=["compression"])
        raise_revision(run)


def request_resource(run: Run, name: str, real_minutes: float | None = None) -> None:
    """Without `real_minutes` it is as far away as the scenario says, or at hand."""
    with locked_clock(run):
        snapshot = _during_play(run)
        name = _own_name(snapshot, Catalogue.RESOURCES, name)
        if any(label_key(each.name) == label_key(name) for each in snapshot.awaited):
            raise InputError(_("%(name)s is on its way already.") % {"name": name})
        if real_minutes is None:
            resource = offered_resources(snapshot.record).get(name)
            real_minutes = resource.arrival_minutes if resource else 0
        _note(run, EventKind.REQUESTED, name, f"{real_minutes:g}")


def hold_resource(run: Run, name: str) -> None:
    with locked_clock(run):
        _note(run, EventKind.HELD, _awaited(_during_play(run), name).name)


def move_resource(run: Run, name: str, minutes: float) -> None:
    """Later or sooner by drill minutes. One that is held or overdue counts from now."""
    with locked_clock(run):
        snapshot = _during_play(run)
        request = _awaited(snapshot, name)
        remaining_s = max((request.due_s or 0) - snapshot.seconds, 0)
        due_in = round(max(remaining_s / 60 + minutes, 0), 2)
        _note(run, EventKind.RESCHEDULED, request.name, f"{due_in:g}")


def release_resource(run: Run, name: str) -> None:
    with locked_clock(run):
        _note(run, EventKind.RELEASED, _awaited(_during_play(run), name).name)


def fire(run: Run, subject: str) -> None:
    """One that was skipped can still be fired."""
    with locked_clock(run):
        cue = _unfired(_during_play(run), subject)
        _note(run, EventKind.FIRED, cue.subject, cue.message[:LONGEST_VALUE])


def skip(run: Run, subject: str, reason: str = "") -> None:
    with locked_clock(run):
        cue = _unfired(_during_play(run), subject)
        if not cue.outcome:
            _note(run, EventKind.SKIPPED, cue.subject, reason)


def _during_play(run: Run) -> Snapshot:
    if not run.is_live:
        raise InputError(_("The clock is not started. What happened earlier goes on the timeline."))
    go_on(run)
    return Snapshot(run)


def _own_name(snapshot: Snapshot, catalogue: Catalogue, words: str) -> str:
    """Of the thing that they mean, or the words themselves."""
    match = snapshot.vocabulary.find(catalogue, words)
    return match.name if match else words


def _awaited(snapshot: Snapshot, name: str) -> Request:
    match = snapshot.vocabulary.find(Catalogue.RESOURCES, name)
    for request in snapshot.awaited:
        if match and request.id == match.id:
            return request
    raise InputError(_("%(name)s is not on its way.") % {"name": name})


def _unfired(snapshot: Snapshot, subject: str) -> Cue:
    own = _own_name(snapshot, Catalogue.CUES, subject)
    cue = next((each for each in snapshot.cues if each.subject == own), None)
    if cue is None:
        raise InputError(_("The scenario has no “%(subject)s”.") % {"subject": subject})
    if cue.outcome and cue.outcome.kind == EventKind.FIRED:
        raise InputError(_("That has been fired already."))
    return cue


def _note(run: Run, kind: EventKind, subject: str, value: str = "") -> None:
    now = timezone.now().replace(microsecond=0)
    note_event(run, EventRecord(now, kind, "", value, subject, control_room()), uid=uuid.uuid4())
