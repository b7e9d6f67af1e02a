"""What a worker does with an uploaded file: unpack it or read it."""

from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import PurePosixPath
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.progress import Progress, no_progress
from apps.common.storage import archives
from apps.common.storage.files import keep
from apps.runs.domain.changes import locked, raise_revision
from apps.runs.models import Run
from apps.tracking import logs
from apps.tracking.files.coverage import covered_spans
from apps.tracking.files.domain.uploads import (
    Upload,
    add_logs,
    clock_of,
    discard_unused,
    read_with_clock,
    readers_log_refusal,
    set_replaced_aside,
    settings_hash,
)
from apps.tracking.files.reading import FileReading, read_for_run
from apps.tracking.files.wearers import wearer_path
from apps.tracking.models import LogFile
from apps.tracking.radio.tables import lists_addresses, workbook_lists_addresses

_DEEPEST_ZIP = 2
# A KMZ and a workbook are zips too, but each is one log.
_ONE_DOCUMENT = {"doc.kml", "[Content_Types].xml", "mimetype"}
_NOT_STORED = {"track", "wearers", "is_other_sensor"}


def process_log(file_id: int, progress: Progress = no_progress) -> None:
    """Does nothing for a file that is gone or has been read, so it is safe to call twice."""
    while file := _waiting(file_id):
        clock = clock_of(file)
        _save(file, clock, _read_or_unpack(file, progress))


def process_waiting_logs(run: Run) -> None:
    """Here and now, with the files that come out of a zip."""
    while file := run.log_files.being_read().first():
        process_log(file.pk)


def _read_or_unpack(file: LogFile, progress: Progress) -> dict[str, Any]:
    try:
        with default_storage.open(file.original) as stored:
            is_zip = archives.is_zip(stored.read(4))
            members = archives.zip_members(stored) if is_zip else []
            if is_zip and not _is_one_document(file, members):
                return _unpack(file, members, progress)
            if file.size > logs.MOST_BYTES:
                raise archives.too_large(logs.MOST_BYTES)
        reading = _read(file, read_with_clock(file))
        return _split(file, reading) if reading.wearers else _describe(file, reading)
    except InputError as error:
        return _describe(file, FileReading(error=str(error)))


def _waiting(file_id: int) -> LogFile | None:
    files = LogFile.objects.select_related("run__drill")
    return files.filter(pk=file_id, state=LogFile.State.WAITING).first()


def _is_one_document(file: LogFile, members: list[archives.Member]) -> bool:
    return file.name.lower().endswith(".kmz") or any(
        str(member.path) in _ONE_DOCUMENT for member in members
    )


def _read(file: LogFile, data: bytes) -> FileReading:
    if workbook_lists_addresses(data):
        _forget_originals(file)
        raise InputError(readers_log_refusal(file.name))
    return read_for_run(data, file.run.settings_record(), file.settings())


def _unpack(file: LogFile, members: list[archives.Member], progress: Progress) -> dict[str, Any]:
    if not members:
        raise InputError(_("The zip is empty."))
    zips = file.run.log_files.filter(path__in=map(str, PurePosixPath(file.path).parents))
    if zips.values("path").distinct().count() >= _DEEPEST_ZIP:
        raise InputError(_("It is a zip in a zip in a zip. Unzip it, and upload its files."))
    problems = []
    has_addresses = False

    def uploads() -> Iterator[Upload]:
        nonlocal has_addresses
        for done, member in enumerate(members):
            progress(done / len(members), _("Unpacking %(name)s") % {"name": file.name})
            try:
                data = member.read(logs.MOST_BYTES)
            except InputError as error:
                problems.append(f"{member.path}: {error}")
            else:
                has_addresses |= lists_addresses(data)
                logger = file.logger if file.matched_by_hand else None
                yield Upload(
                    f"{file.path}/{member.path}", ContentFile(data), logger, file.settings()
                )

    problems += add_logs(file.run, uploads()).refused
    if has_addresses:
        _forget_originals(file)
    if problems:
        raise InputError(*problems[:20], _("Its other files were taken."))
    return {"state": LogFile.State.UNPACKED}


def _split(file: LogFile, reading: FileReading) -> dict[str, Any]:
    """Like a zip, it is listed no more. Whoever it was given to, each wearer is matched anew."""
    settings = file.settings().for_each_wearer()
    uploads = (
        Upload(wearer_path(file.path, name), ContentFile(data), None, settings)
        for name, data in reading.wearers.items()
    )
    if refused := add_logs(file.run, uploads).refused:
        raise InputError(*refused)
    return _describe(file, reading) | {"state": LogFile.State.UNPACKED}


def _forget_originals(file: LogFile) -> None:
    """Of a zip or a workbook that holds strangers' addresses, and of any zip that it came in."""
    run = file.run
    zips = run.log_files.filter(path__in=[file.path, *map(str, PurePosixPath(file.path).parents)])
    with locked(run):
        originals = list(zips.values_list("original", flat=True))
        zips.update(original=keep(f"{run.storage_folder}/originals", ContentFile(b"")), size=0)
        discard_unused(run, *originals)


def _describe(file: LogFile, reading: FileReading) -> dict[str, Any]:
    described = {
        "state": LogFile.State.FAILED,
        "track": "",
        "spans": [],
        "first_fix": None,
        "last_fix": None,
        **{name: value for name, value in vars(reading).items() if name not in _NOT_STORED},
    }
    if reading.is_other_sensor and not file.read_with:
        described["left_out"] = True
    if track := reading.track:
        described |= {
            "state": LogFile.State.READ,
            "track": keep(f"{file.run.storage_folder}/tracks", ContentFile(track.to_bytes())),
            "spans": covered_spans(track, file.run.settings_record()),
            "first_fix": datetime.fromtimestamp(track.times[0], UTC),
            "last_fix": datetime.fromtimestamp(track.times[-1], UTC),
        }
    return described


def _save(file: LogFile, clock: str | None, result: dict[str, Any]) -> None:
    read_with = settings_hash(file)
    with locked(file.run):
        now = _waiting(file.pk)
        has_lost_track = result.get("track") and not default_storage.exists(result["track"])
        # If its settings changed, its clock came or its twin was deleted, it is read again.
        if now and (settings_hash(now), clock_of(now)) == (read_with, clock) and not has_lost_track:
            LogFile.objects.filter(pk=file.pk).update(read_with=read_with, **result)
            set_replaced_aside(file.run, now.logger)
            raise_revision(file.run)
