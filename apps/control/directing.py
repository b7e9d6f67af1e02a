"""What the control room does: it keeps the clock, sends resources in and fires injects."""

import uuid
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.control.snapshot import Snapshot
from apps.runs import live
from apps.runs.changes import locked, raise_revision
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.events import LONGEST_VALUE
from apps.runs.records.injects import Cue
from apps.runs.records.resources import Request, offered_resources
from apps.runs.records.run import LONGEST_RUN
from apps.runs.routing import hospitals_for, situation_of
from apps.runs.timeline import note_event
from apps.tracking.loans.lending import follow_plan


def control_room() -> str:
    """Who its entries are by."""
    return _("Control room")


def start(run: Run, at: datetime | None = None) -> None:
    """From here on the run keeps its scenario as it is now, whatever happens to the library."""
    if at and not timezone.now() - LONGEST_RUN < at <= timezone.now():
        raise InputError(_("The call must lie within the last two days."))
    with locked(run):
        follow_plan(run)
        live.start_run(run, at, by=control_room())
        if hospitals_for(run):
            situation_of(run)


def set_compression(run: Run, minutes: float) -> None:
    """Drill minutes for 10 real ones. What is on its way follows, unless it was moved by hand."""
    with locked(run):
        run.compression = minutes
        run.save(update_fields=["compression"])
        raise_revision(run)


def request_resource(run: Run, name: str, real_minutes: float | None = None) -> None:
    """Without `real_minutes` it is as far away as the scenario says, or at hand."""
    with locked(run):
        snapshot = _during_play(run)
        if any(each.name == name for each in snapshot.awaited):
            raise InputError(_("%(name)s is on its way already.") % {"name": name})
        if real_minutes is None:
            resource = offered_resources(snapshot.record).get(name)
            real_minutes = resource.arrival_minutes if resource else 0
        _note(run, EventKind.REQUESTED, name, f"{real_minutes:g}")


def hold_resource(run: Run, name: str) -> None:
    with locked(run):
        _awaited(_during_play(run), name)
        _note(run, EventKind.HELD, name)


def move_resource(run: Run, name: str, minutes: float) -> None:
    """Later or sooner by drill minutes. One that is held or overdue counts from now."""
    with locked(run):
        snapshot = _during_play(run)
        remaining_s = max((_awaited(snapshot, name).due_s or 0) - snapshot.seconds, 0)
        _note(run, EventKind.RESCHEDULED, name, f"{round(max(remaining_s / 60 + minutes, 0), 2):g}")


def release_resource(run: Run, name: str) -> None:
    with locked(run):
        _awaited(_during_play(run), name)
        _note(run, EventKind.RELEASED, name)


def fire(run: Run, subject: str) -> None:
    """One that was skipped can still be fired."""
    with locked(run):
        cue = _unfired(_during_play(run), subject)
        _note(run, EventKind.FIRED, subject, cue.message[:LONGEST_VALUE])


def skip(run: Run, subject: str, reason: str = "") -> None:
    with locked(run):
        if not _unfired(_during_play(run), subject).outcome:
            _note(run, EventKind.SKIPPED, subject, reason)


def _during_play(run: Run) -> Snapshot:
    run.refresh_from_db(fields=["phase", "call", "end", "compression"])
    if not run.is_live:
        raise InputError(_("The clock is not started. What happened earlier goes on the timeline."))
    return Snapshot(run)


def _awaited(snapshot: Snapshot, name: str) -> Request:
    for request in snapshot.awaited:
        if request.name == name:
            return request
    raise InputError(_("%(name)s is not on its way.") % {"name": name})


def _unfired(snapshot: Snapshot, subject: str) -> Cue:
    cue = next((each for each in snapshot.cues if each.subject == subject), None)
    if cue is None:
        raise InputError(_("The scenario has no “%(subject)s”.") % {"subject": subject})
    if cue.outcome and cue.outcome.kind == EventKind.FIRED:
        raise InputError(_("That has been fired already."))
    return cue


def _note(run: Run, kind: EventKind, subject: str, value: str = "") -> None:
    now = timezone.now().replace(microsecond=0)
    note_event(run, EventRecord(now, kind, "", value, subject, control_room()), uid=uuid.uuid4())
