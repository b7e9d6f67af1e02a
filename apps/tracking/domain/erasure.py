"""Taking one person's tracks, or all of a run's positions, out of everything that is stored."""

import math
from collections.abc import Iterator
from pathlib import PurePosixPath

from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Q

from apps.common.deletable import including_deleted
from apps.common.storage.files import delete_folder
from apps.common.storage.rows import delete_in_batches
from apps.drills.models import Person
from apps.runs.domain.changes import raise_revision
from apps.runs.models import Run
from apps.tracking.domain.held_positions import drop_held
from apps.tracking.domain.precomputing import delete_precomputed
from apps.tracking.files.domain.processing import process_waiting_logs
from apps.tracking.files.domain.sources import track_of
from apps.tracking.files.domain.uploads import Upload, add_logs, delete_log
from apps.tracking.files.matching import logger_key
from apps.tracking.files.reading import FileSettings
from apps.tracking.live.domain.devices import revoke_link
from apps.tracking.live.domain.tracks import lock_devices
from apps.tracking.live.domain.windows import Window, window_of, within
from apps.tracking.logs import write_gpx
from apps.tracking.models import Fix, LogFile, TagFilter, Wearer
from apps.tracking.tags.domain.readings import estimated_track
from apps.tracking.tags.domain.receiving import remove_readings
from apps.tracking.track import Track

_MARGIN_S = 60


def tracks_of(person: Person) -> Iterator[tuple[Wearer, Track]]:
    """For each run in which they wore a logger, that run's part of its track."""
    for wearer in _wearers(person):
        run, logger = wearer.run, wearer.logger
        if track := _during(run, track_of(run, logger) or estimated_track(run, logger)):
            yield wearer, track


@including_deleted()
def erase_tracks(person: Person) -> None:
    """One file may hold a whole day. Others who wore that logger keep their own part of it.

    It writes in short batches, and can be run again if it is cut off.
    """
    wearers = _wearers(person)
    for wearer in wearers:
        _erase_live_fixes(wearer, person)
        _erase_readings(wearer)
    for drill, logger in {(each.run.drill, each.logger) for each in wearers}:
        for run in drill.runs.all():
            delete_precomputed(run)
            for file in run.log_files.being_read().exclude(deleted_at=None):
                delete_log(file)  # unpacking a deleted zip would bring its files back
            process_waiting_logs(run)  # an unread one cannot be cropped, and a zip may hold theirs
            _erase_files(run, logger, person)


@including_deleted()
def has_positions(run: Run) -> bool:
    fixes = Fix.objects.filter(device__drill=run.drill_id, time__range=window_of(run))
    readings = run.tag_readings.filter(time__range=window_of(run))
    return run.log_files.exists() or readings.exists() or fixes.exists()


def erase_positions(run: Run) -> None:
    """Of a run that is marked as erased. Fixes that another run of the day shares stay for it."""
    with transaction.atomic():
        lock_devices(run.drill_id)  # waits for a fix that is under way
    with including_deleted():
        run.log_files.all().delete()
    delete_in_batches(run.tag_readings.all())
    TagFilter.objects.filter(run=run).delete()
    delete_precomputed(run)
    # What has come since may be a later run's, and gets its own wait.
    until = max(run.end, run.positions_erased_at or run.end)
    drop_held(run.drill_id, Window(-math.inf, until.timestamp()))
    for folder in ("originals", "tracks"):
        delete_folder(f"{run.storage_folder}/{folder}")


def _erase_files(run: Run, logger: str, person: Person) -> None:
    is_theirs = run.wearers.filter(logger=logger, participant__person=person).exists()
    for file in [each for each in run.log_files.listed() if _is_from(each, logger)]:
        kept = None if is_theirs or file.deleted_at else _cropped(file, run)
        with transaction.atomic():
            delete_log(file)
            if kept:
                add_logs(run, [kept])


def _erase_live_fixes(wearer: Wearer, person: Person) -> None:
    """The link goes too, or a phone that was left on would bring them back."""
    drill = wearer.run.drill
    device = drill.devices.filter(logger=wearer.logger).first()
    if device is None:
        return
    lines = Wearer.objects.filter(run__drill=drill, logger=device.logger).select_related("run")
    of_others = (window_of(line.run) for line in lines.exclude(participant__person=person))
    with transaction.atomic():
        lock_devices(drill.pk)  # waits for a fix that is under way
        revoke_link(device)
    delete_in_batches(device.fixes.exclude(within(of_others)))
    # The minutes before the next wearer's run may lie within theirs.
    for line in lines.filter(participant__person=person):
        meanwhile = (line.run.call.timestamp(), window_of(line.run).end)
        delete_in_batches(device.fixes.filter(time__range=meanwhile))
    drill.devices.filter(pk=device.pk).update(heard_at=None, battery=None)
    for line in lines:
        raise_revision(line.run)


def _erase_readings(wearer: Wearer) -> None:
    """Those of their tag, and those of their reader, which say where they walked."""
    theirs = Q(tag=wearer.logger) | Q(reader=wearer.logger)
    # The minutes before the next run may lie within theirs.
    meanwhile = Q(time__range=(wearer.run.call.timestamp(), window_of(wearer.run).end))
    for run in wearer.run.drill.runs.all():
        held = ~within([window_of(run)])
        remove_readings(run, theirs if run == wearer.run else theirs & (meanwhile | held))


def _wearers(person: Person) -> list[Wearer]:
    wearers = Wearer.objects.filter(participant__person=person).exclude(logger="")
    return list(wearers.select_related("run__drill"))


def _is_from(file: LogFile, logger: str) -> bool:
    paths = filter(None, (file.path, file.taken_from))
    names = [file.logger] if file.logger else [PurePosixPath(x).name.split(".")[0] for x in paths]
    return logger_key(logger) in map(logger_key, names)


def _during(run: Run, track: Track) -> Track:
    return track.between(run.call.timestamp() - _MARGIN_S, window_of(run).end + _MARGIN_S)


def _cropped(file: LogFile, run: Run) -> Upload | None:
    track = file.reading().track
    if track is None or not file.logger:
        return None
    within = _during(run, track)
    if not len(within):
        return None
    name = PurePosixPath(file.path).with_suffix(".gpx").name
    settings = FileSettings(left_out=file.left_out)
    return Upload(name, ContentFile(write_gpx(within)), file.logger, settings)
