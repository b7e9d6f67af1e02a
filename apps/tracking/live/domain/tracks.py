"""A device's fixes as a logger's file, so that they are read, mended and exported as one.

A million rows take seconds to fetch, so a live run's are packed into arrays early.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from django.db import transaction
from django.db.models import Count, Exists, Max, Min, OuterRef, Q, QuerySet

from apps.common.geo import Floats
from apps.runs.domain.changes import locked
from apps.runs.models import Run
from apps.tracking.files.coverage import Span, covered_spans
from apps.tracking.files.reading import FileReading, FileSettings, read_for_run
from apps.tracking.live.domain.windows import Window, window_of
from apps.tracking.logs.records import Fault, Recording
from apps.tracking.logs.writing import format_times
from apps.tracking.models import Device, Fix, FixBatch
from apps.tracking.track import POOREST_ACCURACY_M, Track

FIELDS = ("time", "lat", "lon", "accuracy", "device")
_IDS_PER_BATCH = 20_000
"""Each has its own commit, so that catching up does not hold the phones up."""
ACCURATE = Q(accuracy=None) | Q(accuracy__lte=POOREST_ACCURACY_M)
_DECIMALS = 7


def as_array(fixes: QuerySet[Fix]) -> Floats:
    """A row of `FIELDS` for each, with NaN where there is no value."""
    rows = fixes.values_list(*FIELDS).iterator(chunk_size=10_000)
    return np.fromiter(chain.from_iterable(rows), np.float64).reshape(-1, len(FIELDS))


def fixes_by_device(run: Run, devices: Collection[int]) -> dict[int, Floats]:
    """The devices' rows lie interleaved, so one pass in their order is far quicker than many."""
    window, batches = window_of(run), list(FixBatch.objects.filter(run=run))
    reached = max((batch.last_fix for batch in batches), default=0)
    unpacked = (np.frombuffer(batch.rows).reshape(-1, len(FIELDS)) for batch in batches)
    packed = [_only(rows, devices, window) for rows in unpacked]
    stored = Fix.objects.filter(device__in=devices, time__range=window).aggregate(
        first=Min("pk", default=0),
        packed=Count("pk", Q(pk__lte=reached)),
        last=Max("pk", default=0),
    )
    # A fix never changes, so the batches are right unless some went or the run's times moved.
    if sum(map(len, packed)) != stored["packed"]:
        packed, reached = [], 0
    rest = _between(max(reached + 1, stored["first"]), stored["last"], devices, window)
    rows = np.concatenate([*packed, rest])
    owners = rows[:, -1].astype(np.int32)
    return {device: rows.take(np.flatnonzero(owners == device), axis=0) for device in devices}


def lock_devices(drill_id: int) -> list[int]:
    """Until the transaction ends, no fix of this day is stored. Gives the devices' ids."""
    devices = Device.objects.filter(drill=drill_id).order_by("pk")
    return list(devices.select_for_update(no_key=True).values_list("pk", flat=True))


def pack_fixes(run_id: int) -> None:
    """Those that have come since the last time."""
    if run := Run.objects.filter(pk=run_id).first():
        # Ids are not committed in order. The lock waits for the day's that are under way.
        with transaction.atomic():
            devices = lock_devices(run.drill_id)
            newest = Fix._base_manager.aggregate(last=Max("pk", default=0))["last"]
        while _pack_next(run, devices, newest):
            pass


@dataclass(frozen=True)
class LiveLog:
    """What one device reported in one run. It stands wherever a `LogFile` is read."""

    run: Run
    device: Device

    name = "live.csv"
    left_out = False

    @property
    def logger(self) -> str:
        return self.device.logger

    def fixes(self) -> QuerySet[Fix]:
        return self.device.fixes.filter(time__range=window_of(self.run)).order_by("time")

    def content(self) -> bytes:
        times, *columns, _devices = as_array(self.fixes()).T
        lats, lons, accuracies = (each.round(_DECIMALS).tolist() for each in columns)
        lines = (
            f"{time}Z,{lat:.7f},{lon:.7f},{_accuracy_cells(accuracy)}\n"
            for time, lat, lon, accuracy in zip(
                format_times(times), lats, lons, accuracies, strict=True
            )
        )
        return f"time,lat,lon,accuracy,valid\n{''.join(lines)}".encode()

    def reading(self) -> FileReading:
        return _read(as_array(self.fixes()), self.run)


def reporting_devices(run: Run) -> QuerySet[Device]:
    """Those on the run's roster that have a fix in it."""
    fixes = Fix.objects.filter(device=OuterRef("pk"), time__range=window_of(run))
    worn = Device.objects.filter(drill=run.drill_id, logger__in=run.wearers.values("logger"))
    return worn.filter(Exists(fixes)).order_by("logger")


def live_logs(run: Run) -> list[LiveLog]:
    return [LiveLog(run, device) for device in reporting_devices(run)]


def live_readings(run: Run, logs: Sequence[LiveLog]) -> list[tuple[LiveLog, FileReading]]:
    """Far quicker than one by one."""
    fixes = fixes_by_device(run, [log.device.pk for log in logs]) if logs else {}
    return [(log, _read(fixes[log.device.pk], run)) for log in logs]


def live_spans(run: Run) -> dict[str, list[Span]]:
    """What each logger's live fixes cover."""
    record = run.settings_record()
    return {
        log.logger: covered_spans(reading.track or Track.merged([]), record)
        for log, reading in live_readings(run, live_logs(run))
    }


def _pack_next(run: Run, devices: list[int], newest: int) -> bool:
    """Says whether there are more."""
    with locked(run):
        live = Run.objects.filter(pk=run.pk, phase__in=Run.LIVE_PHASES).first()
        if live is None:
            return False
        window = window_of(live)
        if reached := FixBatch.objects.filter(run=run).aggregate(last=Max("last_fix"))["last"]:
            new = Fix.objects.filter(pk__gt=reached)
        else:
            new = Fix.objects.filter(device__in=devices, time__range=window)
        first = new.aggregate(first=Min("pk"))["first"]
        if first is None or first > newest:
            return False
        last = min(first + _IDS_PER_BATCH, newest)
        rows = _between(first, last, devices, window)
        FixBatch.objects.create(run=run, last_fix=last, rows=rows.tobytes())
    return bool(last < newest)


def _between(first: int, last: int, devices: Collection[int], window: Window) -> Floats:
    fixes = Fix.objects.filter(pk__range=(first, last), time__range=window)
    return _only(as_array(fixes), devices, window)


def _only(rows: Floats, devices: Collection[int], window: Window) -> Floats:
    times, owners = rows[:, 0], rows[:, -1].astype(np.int32)
    is_wanted = (window.start <= times) & (times <= window.end) & np.isin(owners, list(devices))
    return rows if is_wanted.all() else rows[is_wanted]


def _read(rows: Floats, run: Run) -> FileReading:
    """What reading `LiveLog.content` would give, without writing and parsing it."""
    times, lats, lons, accuracies, _devices = rows.T.take(rows[:, 0].argsort(), 1).round(_DECIMALS)
    recording = Recording(times.round(3), lats, lons)
    recording.mark(accuracies > POOREST_ACCURACY_M, Fault.VOID)
    return read_for_run(recording, run.settings_record(), FileSettings())


def _accuracy_cells(metres: float) -> str:
    if math.isnan(metres):
        return ",yes"
    return f"{metres:.1f},{'yes' if metres <= POOREST_ACCURACY_M else 'no'}"
