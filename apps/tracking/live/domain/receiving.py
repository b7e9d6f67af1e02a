"""Storing what devices report."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple, cast

from django.db import transaction
from django.utils import timezone

from apps.accounts.domain.link_expiry import has_expired
from apps.accounts.domain.links import note_used
from apps.accounts.domain.locking import require_at_home
from apps.accounts.models import Link
from apps.common.errors import InputError
from apps.runs.domain.changes import mark_stale
from apps.runs.models import Run
from apps.tracking.domain.precomputing import request_precomputing
from apps.tracking.live.batching import Batcher
from apps.tracking.live.domain.clocks import PhoneTime, note_phone_clocks
from apps.tracking.live.domain.windows import Window, window_of
from apps.tracking.live.messages import PositionMessage
from apps.tracking.models import Device, Fix

_REQUESTS_PER_S = 5
_BACKLOG = 3_600
"""The requests that a device may send at once: an hour without signal, at one a second."""
_POSITIONS_PER_REQUEST = 20
"""A batch counts as a further request for each so many."""


class DeliveryStatus(Enum):
    TAKEN = auto()
    TOO_FAST = auto()
    CLOSED = auto()


class Delivery(NamedTuple):
    token: str
    report: PositionMessage


class _Outcome(NamedTuple):
    status: DeliveryStatus | None
    """None if its device was locked, and nothing was done."""
    runs: list[Run]
    """Those that it gave a fix."""


def receive_report(token: str, report: PositionMessage) -> DeliveryStatus:
    """Returns only after the commit, which it shares with the reports that came with it.

    Those may be other organisations', so whatever could wait for a lock is left out of the
    batch, and is done here by this request's own thread.
    """
    if not token.isprintable():  # PostgreSQL would refuse the whole batch for a NUL
        return DeliveryStatus.CLOSED
    delivery = Delivery(token, report)
    status, runs = _batcher.submit(delivery)
    note_new_positions(runs)
    status = status or receive_reports([delivery])[0]
    if status is DeliveryStatus.CLOSED and (
        link := Link.objects.usable().filter(token=token).first()
    ):
        require_link_at_home(link)  # so that the answer says why
    return status


def receive_reports(deliveries: Sequence[Delivery]) -> list[DeliveryStatus]:
    """In the same few queries however many there are. It waits for a device that is locked."""
    outcomes = _receive(deliveries, skip_locked=False)
    note_new_positions({run for outcome in outcomes for run in outcome.runs})
    return [outcome.status or DeliveryStatus.CLOSED for outcome in outcomes]


def require_link_at_home(link: Link) -> None:
    """For other links the middleware asks, which here would cost every fix a query."""
    require_at_home(cast(int, link.organisation_id), {"scope": link.scope})


def note_new_positions(runs: Collection[Run]) -> None:
    """Call it after the commit that gave these runs fixes or readings."""
    if over := [run.pk for run in runs if not run.is_live]:
        mark_stale(over)
    for run in runs:
        if run.is_live:
            request_precomputing(run)


def _receive(deliveries: Sequence[Delivery], *, skip_locked: bool) -> list[_Outcome]:
    with transaction.atomic():
        devices, busy = _lock_devices({each.token for each in deliveries}, skip_locked)
        statuses = _take(deliveries, devices)
    # Read after the commit: a run that is still live now will find these fixes when it ends.
    windows = _windows(devices.values())
    outcomes = []
    for (token, report), status in zip(deliveries, statuses, strict=True):
        day = windows[devices[token].drill_id] if status is DeliveryStatus.TAKEN else []
        runs = [
            run
            for run, window in day
            if not run.positions_erased_at and any(window.holds(x.time) for x in report.positions)
        ]
        outcomes.append(_Outcome(None if token in busy else status, runs))
    return outcomes


_batcher = Batcher(partial(_receive, skip_locked=True), rest_s=0.05)


def _lock_devices(tokens: set[str], skip_locked: bool) -> tuple[dict[str, Device], set[str]]:
    """The devices whose links work, by token, and the tokens of those that were skipped."""
    devices = Device.objects.filter(link__token__in=tokens, link__revoked_at=None)
    locked = devices.select_for_update(of=["self", "link"], no_key=True, skip_locked=skip_locked)
    found, is_closed, missing = {}, {}, set(tokens)
    for device in locked.select_related("link").order_by("pk"):
        link = cast(Link, device.link)
        missing.remove(link.token)
        # A day's links close together, and asking takes a query.
        alike = (device.drill_id, link.renewed_at or link.created_at.date())
        if alike not in is_closed:
            is_closed[alike] = _is_closed(link)
        if not is_closed[alike]:
            note_used(link)
            found[link.token] = device
    if missing:
        missing = set(devices.filter(link__token__in=missing).values_list("link__token", flat=True))
    return found, missing


def _is_closed(link: Link) -> bool:
    try:
        require_link_at_home(link)
    except InputError:
        return True
    return has_expired(link)


def _take(deliveries: Sequence[Delivery], devices: dict[str, Device]) -> list[DeliveryStatus]:
    now, statuses = timezone.now(), []
    taken: defaultdict[Device, list[PositionMessage]] = defaultdict(list)
    for token, report in deliveries:
        device = devices.get(token)
        if device is None:
            statuses.append(DeliveryStatus.CLOSED)
        elif _spend_allowance(device, report, now.timestamp()):
            device.heard_at = now
            device.battery = device.battery if report.battery is None else report.battery
            taken[device].append(report)
            statuses.append(DeliveryStatus.TAKEN)
        else:
            statuses.append(DeliveryStatus.TOO_FAST)
    # An upsert, since `bulk_update` takes several times as long to put its query together.
    Device.objects.bulk_create(
        taken,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["heard_at", "battery", "spent_until"],
    )
    _store(taken)
    note_phone_clocks(
        PhoneTime(organisation_id, f"device {device.pk}", time, may_be_late=True)
        for device, reports in taken.items()
        if (organisation_id := cast(Link, device.link).organisation_id)
        for time in filter(None, (report.phone_time for report in reports))
    )
    return statuses


def _spend_allowance(device: Device, report: PositionMessage, now: float) -> bool:
    # A laptop's clock may be set back, which must not look like a flood.
    set_back = max(device.heard_at.timestamp() - now, 0) if device.heard_at else 0
    spent_until = max(device.spent_until - set_back, now)
    if (spent_until - now) * _REQUESTS_PER_S >= _BACKLOG:
        return False
    requests = 1 + len(report.positions) // _POSITIONS_PER_REQUEST
    device.spent_until = spent_until + requests / _REQUESTS_PER_S
    return True


def _store(reported: dict[Device, list[PositionMessage]]) -> None:
    """Those outside every run too, which are held until the day's times are settled."""
    windows, fixes = _windows(reported), []
    for device, reports in reported.items():
        for report in reports:
            for fix in report.positions:
                runs = [run for run, window in windows[device.drill_id] if window.holds(fix.time)]
                if not (runs and all(run.positions_erased_at for run in runs)):
                    is_ours = fix.time in report.stamped
                    fixes.append(Fix(device_id=device.pk, is_by_our_clock=is_ours, **fix._asdict()))
    Fix.objects.bulk_create(fixes, ignore_conflicts=True)


def _windows(devices: Iterable[Device]) -> dict[int, list[tuple[Run, Window]]]:
    """The runs by day. Not by `objects`, whose check of the day would double the cost."""
    runs = Run._base_manager.filter(drill__in={x.drill_id for x in devices}, deleted_at=None)
    windows = defaultdict(list)
    for run in runs.only("drill", "phase", "call", "end", "positions_erased_at"):
        windows[run.drill_id].append((run, window_of(run)))
    return windows
