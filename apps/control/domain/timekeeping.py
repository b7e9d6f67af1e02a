"""Keeping a run's drill time true when the computer's clock is corrected while it is played.

The machine's uptime takes no notice of its clock. So when the moment of its boot seems to move,
the clock was changed by that much, and the run is moved with it.
"""

import time
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F, Sum
from django.utils import timezone

from apps.common.operating_system import read_uptime
from apps.control.domain.guides import answers_to
from apps.control.models import ClockReading, Phone
from apps.runs.domain.changes import raise_revision
from apps.runs.domain.live_state import CLOCKS_MAY_DIFFER_BY, last_received, time_in
from apps.runs.models import Run
from apps.tracking.live.domain.clock_correction import move_positions

LEAST_STEP_S = CLOCKS_MAY_DIFFER_BY.total_seconds()
_BEFORE_START = timedelta(minutes=2)


@dataclass(frozen=True)
class Boot:
    id: str
    """Readings can be compared only while this is the same."""
    at: float
    """In UTC seconds, by the clock as it is set now."""


def read_boot() -> Boot:
    uptime = read_uptime()
    return Boot(uptime.boot_id or settings.SERVING_ID, time.time() - uptime.seconds)


@transaction.atomic
def follow_clock() -> float:
    """Move the live runs by whatever the clock was changed. Gives the boot's time as stored."""
    boot = read_boot()
    stored, _created = ClockReading.objects.select_for_update().get_or_create(
        pk=1, defaults={"boot_id": boot.id, "booted_at": boot.at}
    )
    if stored.boot_id == boot.id:
        if abs(boot.at - stored.booted_at) < LEAST_STEP_S:
            return stored.booted_at
        step = timedelta(seconds=round(boot.at - stored.booted_at))
        since, until = datetime.fromtimestamp(stored.booted_at, UTC), timezone.now() - step
        live = Run.objects.filter(phase__in=Run.LIVE_PHASES).select_for_update(no_key=True)
        # A run from before this boot may have been timed by a clock that was right.
        runs = [
            run
            for run in live
            if (last := last_received(run)) and since <= last <= until + CLOCKS_MAY_DIFFER_BY
        ]
        # Positions are the day's, so they move once, with its earliest run.
        for run in {each.drill_id: each for each in reversed(runs)}.values():
            move_positions(run, step.total_seconds())
        for run in runs:
            _move_run(run, step)
        Phone.objects.filter(seen_at__range=(since, until)).update(seen_at=F("seen_at") + step)
    stored.boot_id, stored.booted_at = boot.id, boot.at
    stored.save()
    return boot.at


def go_on(run: Run) -> None:
    """If the clock went back by an unknown amount, go on from the last entry. Lock `run` first."""
    now = timezone.now()
    if seconds := (now - time_in(run, now)) // timedelta(seconds=1):
        move_positions(run, seconds)
        _move_run(run, timedelta(seconds=seconds))


def set_back_trials(run: Run) -> None:
    """Before a start: what was tried while the clock was fast must not lie in the run's future."""
    now = timezone.now()
    if (last := time_in(run, now)) > now:
        _move_events(run, timedelta(seconds=(now - last - _BEFORE_START) // timedelta(seconds=1)))


def shift_of(run: Run) -> timedelta:
    """How far it has been moved in all. A phone's entry says what this was when it was made."""
    return timedelta(seconds=run.clock_steps.aggregate(total=Sum("seconds"))["total"] or 0)


def _move_run(run: Run, step: timedelta) -> None:
    run.call, run.end = run.call + step, run.end + step
    run.save(update_fields=["call", "end"])
    run.incidents.update(call=F("call") + step)
    _move_events(run, step)
    raise_revision(run)


def _move_events(run: Run, step: timedelta) -> None:
    run.events.update(happened_at=F("happened_at") + step, received_at=F("received_at") + step)
    answers_to(run).update(made_at=F("made_at") + step)
    answers_to(run).filter(is_typed=False).update(seen_at=F("seen_at") + step)
    run.clock_steps.create(seconds=step // timedelta(seconds=1))
