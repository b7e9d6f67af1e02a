"""Taking readings in, from files and from readers, and taking them out again."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from django.core.cache import cache
from django.core.files import File
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from more_itertools import chunked

from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.storage import archives
from apps.common.storage.rows import delete_in_batches
from apps.jobs.domain import queue_job
from apps.runs.domain.changes import locked, raise_revision, require_unerased
from apps.runs.models import Run
from apps.tracking.domain.held_positions import note_run_times
from apps.tracking.files.matching import logger_key, match_files
from apps.tracking.live.domain.receiving import note_new_positions
from apps.tracking.live.domain.windows import window_of
from apps.tracking.live.messages import HeardBeacon
from apps.tracking.models import Device, TagDraft, TagFilter, TagReading, Wearer
from apps.tracking.radio.addresses import Register
from apps.tracking.radio.files import read_readings, read_table
from apps.tracking.radio.readings import Readings
from apps.tracking.radio.tables import MOST_BYTES, ReadingsTable, as_table
from apps.tracking.tags.domain.readings import addresses_of, readings_in

LOCATE_TAGS = "tracking.locate_tags"
_RETRY_S = 5
_ROWS_AT_ONCE = 2_000
"""Each lot has its own commit, so that a large file does not hold the phones up."""


@dataclass(frozen=True)
class Intake:
    kept: int
    strangers: int
    outside: int
    """Readings of the run's tags at other times, which are held unseen."""
    notes: list[str]


def add_readings_file(run: Run, file: "File[bytes]", reader: str = "") -> Intake:
    """The file itself is never stored. `reader` is the logger's number of whoever carried it."""
    require_unerased(run)
    name = file.name or ""
    if file.size > MOST_BYTES:
        raise InputError(f"{name}: {archives.too_large(MOST_BYTES)}")
    register = Register(addresses_of(run.wearers.all(), run.drill.organisation_id))
    loggers = list(run.wearers.exclude(logger="").values_list("logger", flat=True))
    reader = reader or match_files([name], loggers).get(name, "")
    code_page = code_page_of(run.drill.organisation.country_code)
    found = read_readings(
        file.read(), name, reader, register, run.settings_record().zone, code_page
    )
    if "" in found.readings.readers:
        problem = _("%(name)s does not say whose reader it is from. Choose who carried it.")
        raise InputError(problem % {"name": name})
    note_run_times(run.drill_id, anew=True)
    kept = add_readings(run, found.readings)
    if kept:
        raise_revision(run)
    notes = list(found.notes)
    if found.readings.is_sparse.any():
        notes.append(_("WiGLE keeps few readings, so expect wide circles and long gaps."))
    return Intake(kept, found.strangers, len(found.readings) - kept, notes)


def receive_readings(device: Device, table: ReadingsTable, arrival: float) -> Readings:
    """Store what a reader sent in each run that has the tag. Gives those of the day's tags."""
    drill = device.drill
    worn = addresses_of(Wearer.objects.filter(run__drill=drill), drill.organisation_id)
    # A link speaks for its own device only, whatever the rows say.
    own = replace(table, places={k: v for k, v in table.places.items() if k != "reader"})
    read = read_table(own, _("The readings"), device.logger, Register(worn))
    if read.notes and not (len(read.readings) or read.strangers):
        raise InputError(*read.notes)
    readings = read.readings
    runs, unerased = list(drill.runs.all()), readings
    for erased in (window_of(run) for run in runs if run.positions_erased_at):
        unerased = unerased[(unerased.times < erased.start) | (unerased.times > erased.end)]
    changed = [run.pk for run in runs if add_readings(run, unerased, arrival)]
    note_new_positions(list(drill.runs.filter(pk__in=changed)))  # one may have ended meanwhile
    return readings


def receive_beacons(token: str, beacons: Iterable[HeardBeacon], arrival: float) -> None:
    """What a tracking app heard. It is placed by the track that came with it, or by a pin."""
    if device := Device.objects.filter(link__token=token).select_related("drill").first():
        rows = ({**each._asdict(), "time": f"{each.time:.3f}"} for each in beacons)
        with suppress(InputError):  # an app can do nothing about a refusal
            receive_readings(device, as_table(rows, arrival), arrival)


def add_readings(run: Run, readings: Readings, arrival: float | None = None) -> int:
    """Store those of this run's patients, each once. Says how many lie within its times.

    The rest are held unseen, in case those times are wrong. `arrival` is the time that was given
    to those that stated none.
    """
    if not len(readings):
        return 0
    window = window_of(run)
    roster = list(run.wearers.exclude(logger="").values_list("logger", "patient"))
    tags = _as_on_roster(readings.tags, (number for number, patient in roster if patient))
    readers = _as_on_roster(readings.readers, (number for number, _patient in roster))
    is_watched = window.holds(timezone.now().timestamp())
    rows = (
        TagReading(
            run_id=run.pk,
            is_pending=is_watched,
            is_by_our_clock=row.time == arrival,
            **row._replace(tag=tags[row.tag], reader=readers.get(row.reader, row.reader))._asdict(),
        )
        for row in readings.rows()
        if row.tag in tags
    )
    count = 0
    for lot in chunked(rows, _ROWS_AT_ONCE):
        inside = sum(window.holds(row.time) for row in lot)
        with locked(run):
            if not Run.objects.filter(pk=run.pk, positions_erased_at=None).exists():
                return 0
            TagReading.objects.bulk_create(lot, ignore_conflicts=True)
            if is_watched and inside:
                request_estimates(run)
        count += inside
    return count


def remove_readings(run: Run, which: Q) -> None:
    """The live estimates rested on them too, and are made again."""
    if delete_in_batches(run.tag_readings.filter(which)):
        with locked(run):
            TagDraft.objects.filter(run=run).delete()
            raise_revision(run)
        restart_estimates(run)


def restart_estimates(run: Run) -> None:
    """Forget the live estimates and, while the run takes readings, make them again."""
    TagFilter.objects.filter(run=run).delete()
    if run.is_live or window_of(run).holds(timezone.now().timestamp()):
        ids = sorted(run.tag_readings.values_list("pk", flat=True))
        for lot in chunked(ids, _ROWS_AT_ONCE):
            TagReading.objects.filter(pk__in=lot).update(is_pending=True)
        if ids:
            request_estimates(run)


def request_estimates(run: Run) -> None:
    queue_job(LOCATE_TAGS, run.drill.organisation_id, run_id=run.pk)


def retry_waiting(run: Run) -> None:
    """A reading may be waiting for its carrier's track, or for its time to come."""
    is_due = run.is_live and cache.add(f"waiting-readings:{run.pk}", True, _RETRY_S)
    if is_due and readings_in(run).filter(is_pending=True).exists():
        request_estimates(run)


def _as_on_roster(names: np.typing.NDArray[np.str_], numbers: Iterable[str]) -> dict[str, str]:
    """Each of the names that is one of these numbers, and how the roster writes it."""
    listed = {logger_key(number): number for number in numbers}
    keys = {name: logger_key(name) for name in np.unique(names).tolist()}
    return {name: listed[key] for name, key in keys.items() if key in listed}
