"""Playing a run on the live clock: start, pause, stop, resume and end."""

import uuid
from collections.abc import Collection
from datetime import datetime, timedelta

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.drills.models import Session
from apps.jobs.domain import queue_job
from apps.runs.domain import changes
from apps.runs.domain.live_state import time_in
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord, check_times
from apps.runs.records.kinds import CUE_KINDS, PATIENT_STAGES
from apps.runs.records.run import LONGEST_RUN

Phase = Run.Phase

_LATEST_START = timedelta(hours=6)
"""After the planned end."""


def start_run(run: Run, at: datetime | None = None, *, by: str = "") -> None:
    """The emergency call is now, or was `at`. The planned length and later calls move with it."""
    with changes.locked_with_day(run):
        _require(run, [Phase.NOT_STARTED], _("It has been started already."))
        changes.require_unerased(run)
        if was_played_without_clock(run):
            raise InputError(_("Its files or notes show that it has been played. Add another."))
        at = _moment(at)
        run.incidents.update(call=F("call") + (at - run.call))
        run.call, run.end, run.follows_schedule = at, at + (run.end - run.call), False
        Session.objects.filter(pk=run.session_id or 0).update(has_begun=True)
        changes.follow_units(run)
        _turn(run, Phase.RUNNING, EventRecord(at, EventKind.STARTED, by=by))


def was_played_without_clock(run: Run) -> bool:
    """Starting it would move its times away from its record.

    Phones that were tried, or used before a late start, must not hold that start up.
    """
    if run.phase != Phase.NOT_STARTED:
        return False
    if run.log_files.exists():
        return True
    if (ago := timezone.now() - run.end) < timedelta():
        return False
    noted = run.events.current().filter(
        kind__in=PATIENT_STAGES, happened_at__range=(run.call, run.end)
    )
    return any(ago > _LATEST_START or each.is_imported or each.record().is_late for each in noted)


def pause_run(run: Run, *, by: str = "") -> None:
    with changes.locked_clock(run):
        _require(run, [Phase.RUNNING], _("It is not running."))
        _turn(run, Phase.PAUSED, EventRecord(_moment(), EventKind.PAUSED, by=by))


def stop_for_safety(run: Run, reason: str = "", *, by: str = "") -> None:
    """A pause that every phone shows until the run resumes or ends."""
    with changes.locked_clock(run):
        _require(run, Run.LIVE_PHASES, _("It is not being played."))
        _turn(run, Phase.PAUSED, EventRecord(_moment(), EventKind.SAFETY_STOP, "", reason, by=by))


def resume_run(run: Run, *, by: str = "") -> None:
    """It also takes back an end that came too soon."""
    with changes.locked_clock(run):
        _require(run, [Phase.PAUSED, Phase.ENDED], _("It is not paused."))
        now = _moment()
        if run.phase == Phase.ENDED:
            if now - run.call >= LONGEST_RUN:
                raise InputError(_("It ended too long ago. Add another run."))
            _take_back_end(run, now, by)
        run.end = min(max(run.end, now + timedelta(minutes=10)), run.call + LONGEST_RUN)
        _turn(run, Phase.RUNNING, EventRecord(now, EventKind.RESUMED, by=by))


@organisation_language()
def _take_back_end(run: Run, now: datetime, by: str) -> None:
    """The run was played until End was pressed, whatever time it was given, and paused since."""
    ends = run.events.filter(kind=EventKind.ENDED).order_by("pk")
    pressed, stated = ends.filter(corrects=None).last(), ends.current().last()
    since = min(_moment(pressed.received_at) if pressed else run.end, now)
    if stated and stated.happened_at != since:
        ended = EventRecord(since, EventKind.ENDED, by=by)
        changes.record_event(run, ended, uid=uuid.uuid4(), corrects=stated)
    # From the end, and again from wherever a stop was lifted since.
    lifted = run.events.current().filter(kind=EventKind.RESUMED, happened_at__gte=since)
    for moment in (since, *lifted.values_list("happened_at", flat=True)):
        gap = EventRecord(moment, EventKind.PAUSED, "", _("It had been ended"), by=by)
        changes.record_event(run, gap, uid=uuid.uuid4())
    # The end drew in the calls that lay after it.
    record = run.record(CUE_KINDS)
    for incident in record.incidents:
        if incident.number and (call := record.called_at(incident)):
            run.incidents.filter(number=incident.number).update(call=call)


def end_run(run: Run, at: datetime | None = None, *, by: str = "") -> None:
    """It starts the debrief."""
    with changes.locked_clock(run):
        _require(run, Run.LIVE_PHASES, _("It is not being played."))
        now, second = timezone.now(), timedelta(seconds=1)
        # A clock that has gone back behind the log cannot tell what lies in the future.
        end = _moment(at if time_in(run, now) > now else min(at or now, now))
        run.end = end + second if end == run.call else end
        called = run.incidents.filter(number=None, call__lt=now).values_list("call", flat=True)
        check_times(run.call, run.end, called if at else ())
        run.incidents.filter(call__gte=run.end).update(call=run.end - second)
        _turn(run, Phase.ENDED, EventRecord(run.end, EventKind.ENDED, by=by))
        changes.raise_revision(run)  # first in the queue, since a room is waiting for it
        queue_job(changes.REREAD_LOGS, run.drill.organisation_id, run_id=run.pk)


def lift_stop(run: Run, *, by: str = "") -> None:
    """For a run that was ended under a safety stop. It stays ended."""
    with changes.locked_clock(run):
        _require(run, [Phase.ENDED], _("Resume it, or end it first."))
        # Never before the stop, wherever the clock has been set since.
        now = _moment(time_in(run, timezone.now()))
        changes.record_event(run, EventRecord(now, EventKind.RESUMED, by=by), uid=uuid.uuid4())


def require_discardable(run: Run) -> None:
    _require(run, [Phase.ENDED], _("End it first."))
    if run.log_files.exists():
        raise InputError(_("This run has loggers' files. Delete the whole run instead."))


def rewind_run(run: Run) -> None:
    """Back to before its start, once its events have been moved away."""
    with changes.locked_clock(run):
        run.phase, run.follows_schedule = Phase.NOT_STARTED, run.session_id is not None
        run.positions_erased_at = None
        run.save(update_fields=["phase", "follows_schedule", "positions_erased_at"])
        Session.objects.filter(run=run).update(has_begun=False)
        changes.raise_revision(run)


def _moment(at: datetime | None = None) -> datetime:
    """Whole seconds, as in a run folder."""
    return (at or timezone.now()).replace(microsecond=0)


def _require(run: Run, phases: Collection[str], otherwise: str) -> None:
    if run.phase not in phases:
        raise InputError(otherwise)


def _turn(run: Run, phase: Run.Phase, event: EventRecord) -> None:
    run.phase = phase
    run.save(update_fields=["phase", "call", "end", "follows_schedule"])
    changes.record_event(run, event, uid=uuid.uuid4())
