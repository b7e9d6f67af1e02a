"""Fixes and tag readings that lie outside every run. A wrong time may be all that is amiss.

They stay in their tables, where every reader goes by a run's window and so passes them over.
They are dropped once the day's times have stood for `HELD_FOR`.
"""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone

from apps.common.deletable import including_deleted
from apps.common.storage.rows import delete_in_batches
from apps.drills.models import Drill
from apps.runs.models import Run
from apps.tracking.live.domain.windows import Window, kept_windows, window_of, within
from apps.tracking.models import Device, Fix, RunTimes, TagReading

HELD_FOR = timedelta(days=30)


@dataclass(frozen=True)
class HeldCount:
    """Enough to find the right times by, and no position."""

    count: int
    first: datetime | None
    last: datetime | None


def held_fixes(drill_id: int) -> QuerySet[Fix]:
    """Asked for by the gaps between the runs, so that the runs' own are not gone through."""
    devices = list(Device.objects.filter(drill=drill_id).values_list("pk", flat=True))
    gaps, after = Q(), -math.inf
    for start, end in sorted(kept_windows(drill_id)):
        gaps |= Q(device__in=devices, time__gt=after, time__lt=start)
        after = max(after, end)
    return Fix.objects.filter(gaps | Q(device__in=devices, time__gt=after))


def count_held(drill: Drill) -> HeldCount:
    found = held_fixes(drill.pk).aggregate(count=Count("pk"), first=Min("time"), last=Max("time"))
    first, last = (
        datetime.fromtimestamp(found[end], UTC) if found["count"] else None
        for end in ("first", "last")
    )
    return HeldCount(found["count"], first, last)


def note_run_times(drill_id: int, *, anew: bool = False) -> None:
    """The wait begins again whenever the day's times are found to have changed."""
    now, windows = timezone.now(), _times_of(drill_id)
    noted = RunTimes.objects.filter(drill=drill_id, since__lte=now).first()
    if anew or noted is None or noted.windows != windows:
        RunTimes.objects.update_or_create(
            drill_id=drill_id, defaults={"windows": windows, "since": now}
        )


def settled_days(organisation_id: int, moment: datetime) -> list[Drill]:
    """Those whose held positions are due to be dropped by then."""
    before = moment - HELD_FOR
    noted = RunTimes.objects.filter(drill__organisation=organisation_id, since__lt=before)
    live = Run.objects.filter(phase__in=Run.LIVE_PHASES)
    unplayed = noted.exclude(drill__in=live.values("drill")).select_related("drill")
    return [
        each.drill
        for each in unplayed.order_by("drill")
        if each.windows == _times_of(each.drill_id)
        and _holds_any(each.drill_id, _settled_span(each.drill_id, before))
    ]


def drop_settled(organisation_id: int, moment: datetime) -> None:
    for drill in settled_days(organisation_id, moment):
        drop_held(drill.pk, _settled_span(drill.pk, moment - HELD_FOR))
    reported = Q(devices__isnull=False) | Q(pk__in=RunTimes.objects.values("drill"))
    days = Drill.objects.filter(reported, organisation=organisation_id)
    for drill_id in days.values_list("pk", flat=True).distinct():
        note_run_times(drill_id)


def drop_held(drill_id: int, span: Window) -> None:
    """In short batches, so that the phones' reports are never held up for long."""
    with including_deleted():
        for device in Device.objects.filter(drill=drill_id):
            delete_in_batches(held_fixes(drill_id).filter(within([span]), device=device))
    for run in Run.objects.filter(drill=drill_id):
        delete_in_batches(_held_readings(run).filter(within([span])))


def _held_readings(run: Run) -> QuerySet[TagReading]:
    return run.tag_readings.exclude(time__range=window_of(run))


def _holds_any(drill_id: int, span: Window) -> bool:
    held = [held_fixes(drill_id), *map(_held_readings, Run.objects.filter(drill=drill_id))]
    return any(rows.filter(within([span])).exists() for rows in held)


def _settled_span(drill_id: int, before: datetime) -> Window:
    """While a phone of the day is still heard, what it sent lately gets its full wait."""
    heard = Device.objects.filter(drill=drill_id, heard_at__range=(before, timezone.now()))
    return Window(-math.inf, before.timestamp() if heard.exists() else math.inf)


def _times_of(drill_id: int) -> list[list[float]]:
    return sorted(map(list, kept_windows(drill_id)))
