"""Taking in logger files, and changing what is said about them."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import PurePosixPath

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Count, Q, Sum
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.storage.archives import is_litter
from apps.common.storage.files import keep, read_stored
from apps.common.text import tidy
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.jobs.domain import queue_job
from apps.runs.domain.changes import locked, raise_revision, require_unerased
from apps.runs.models import Run
from apps.tracking.files.coverage import covered_share
from apps.tracking.files.matching import bare_name, logger_key, match_files
from apps.tracking.files.reading import FileSettings
from apps.tracking.logs.formats.csv import sensors
from apps.tracking.models import LogFile
from apps.tracking.radio.tables import HEAD_BYTES, lists_addresses

READ_LOG = "tracking.read"

MOST_UPLOAD_BYTES = 2 * 2**30
MOST_FILES_IN_RUN = 10_000
MOST_BYTES_IN_RUN = 32 * 2**30
_WHOLE_TRACK = 0.95
_SETTINGS = [
    *("logger", "matched_by_hand", "zone", "shift_s", "columns", "day_first", "left_out"),
    "replaces_live",
]


@dataclass(frozen=True)
class Upload:
    path: str
    content: "File[bytes]"
    logger: str | None = None
    """None leaves it to be matched by name."""
    settings: FileSettings | None = None


@dataclass(frozen=True)
class UploadReceipt:
    added: list[LogFile]
    known: int
    """How many of the files the run had already."""
    refused: list[str]


def add_logs(run: Run, uploads: Iterable[Upload]) -> UploadReceipt:
    """Keep the files as they came, and have workers read the new ones."""
    require_unerased(run)
    offered, refused = _store(run, uploads)
    try:
        return _record(run, offered, refused)
    except InputError:
        discard_unused(run, *(file.original for file in offered))
        raise


def _record(run: Run, offered: list[LogFile], refused: list[str]) -> UploadReceipt:
    with locked(run):
        require_unerased(run)  # they may have been erased while the files were stored
        offered, gone = _still_stored(offered)
        _retry_those_sent_again(run, offered)
        new = _not_yet_known(run, offered)
        for file in new:
            file.save()
            _queue_reading(file)
        if new:
            _retry_those_without_clock(run, new)
            match_logs_again(run)
            raise_revision(run)
    added = run.log_files.filter(pk__gte=new[0].pk, pk__lte=new[-1].pk) if new else []
    return UploadReceipt(list(added), len(offered) - len(new), refused + gone)


def match_logs_again(run: Run) -> None:
    """Match files to the roster by name, apart from those that a person has matched."""
    loggers = _loggers(run)
    on_roster = {logger_key(logger): logger for logger in loggers}
    files = list(run.log_files.only("run", "path", "logger", "matched_by_hand"))
    by_name = match_files([file.path for file in files], loggers)
    changed = []
    for file in files:
        by_hand = on_roster.get(logger_key(file.logger), file.logger)
        logger = by_hand if file.matched_by_hand else by_name.get(file.path, "")
        if logger != file.logger:
            file.logger, file.replaces_live = logger, False
            changed.append(file)
    LogFile.objects.bulk_update(changed, ["logger", "replaces_live"])


def save_log_settings(file: LogFile) -> None:
    """Save what the user changed on `file`, and read it again if that matters."""
    with locked(file.run):
        if file.logger != LogFile.objects.get(pk=file.pk).logger:
            if file.logger and file.logger not in _loggers(file.run):
                raise InputError(
                    _("Nobody in this run wore logger %(logger)s.") % {"logger": file.logger}
                )
            file.matched_by_hand, file.replaces_live = True, False
        file.save(update_fields=_SETTINGS)
        if file.read_with != settings_hash(file) or file.state == LogFile.State.WAITING:
            _queue_reading(file)
        raise_revision(file.run)


def accept_suggested_shift(file: LogFile) -> None:
    if file.suggested_shift_s and file.state == LogFile.State.READ:
        file.shift_s += file.suggested_shift_s
        save_log_settings(file)


def accept_suggested_shifts(run: Run, shift_s: int) -> None:
    """Shift every file for which this shift was suggested."""
    with locked(run):
        for file in run.log_files.filter(suggested_shift_s=shift_s, left_out=False):
            accept_suggested_shift(file)


def reread_outdated(run: Run) -> None:
    """Read again the files that were read before the run's times or zones changed."""
    with locked(run):
        for file in run.log_files.listed():
            if file.read_with != settings_hash(file) and not file.awaits_its_job:
                _queue_reading(file)


def retry_given_up(run: Run) -> None:
    """Only when a person asks: a file that always stops its worker would hold up the debrief."""
    with locked(run):
        for file in run.log_files.given_up():
            _queue_reading(file)


def set_replaced_aside(run: Run, logger: str) -> None:
    """A file that gave no track is replaced by a later one of its name, or by a whole track."""
    files = run.log_files.filter(logger=logger, left_out=False)
    record, good = run.settings_record(), [LogFile.State.READ, LogFile.State.UNPACKED]
    for bad in files.filter(state=LogFile.State.FAILED) | files.given_up():
        if any(
            bare_name(later.name) == bare_name(bad.name)
            or (logger and covered_share(later.spans, record) >= _WHOLE_TRACK)
            for later in files.filter(pk__gt=bad.pk, state__in=good)
        ):
            files.filter(pk=bad.pk).update(state=LogFile.State.REPLACED, left_out=True)


def discard_log(file: LogFile) -> Deletion:
    """Delete a file that was uploaded by mistake, so that it can be brought back."""
    run = file.run
    with locked(run):
        deletion = discard(file, name=f"{run}: {file.name}")
        _forget_zips(file)
        raise_revision(run)
    return deletion


def take_up_log(file: LogFile) -> None:
    """After it was brought back."""
    run = file.run
    require_unerased(run)
    if run.log_files.filter(path=file.path, original=file.original).count() > 1:
        raise InputError(_("The run has %(name)s again already.") % {"name": file.name})
    match_logs_again(run)
    reread_outdated(run)
    raise_revision(run)


def delete_log(file: LogFile) -> None:
    """For good, with its original."""
    with locked(file.run):
        file.delete()
        delete_stored_files(file)
        _forget_zips(file)
        raise_revision(file.run)


def delete_stored_files(file: LogFile) -> None:
    discard_unused(file.run, file.original, file.track)


def _forget_zips(file: LogFile) -> None:
    """The zips or the shared file that it came in, so that uploading one again brings it back."""
    for each in file.run.log_files.filter(state=LogFile.State.UNPACKED):
        if file.path.startswith(f"{each.path}/"):
            each.delete()
            delete_stored_files(each)


def discard_unused(run: Run, *stored_names: str) -> None:
    for name in filter(None, stored_names):
        transaction.on_commit(partial(_delete_if_unused, run, name))


def settings_hash(file: LogFile) -> str:
    """Of everything that reading the file depends on."""
    run = file.run.settings_record()
    limits = (run.thresholds.wild_speed_m_s, run.thresholds.longest_gap_s)
    own = (file.zone, file.shift_s, sorted(file.columns.items()), file.day_first)
    facts = (run.window, run.time_zone, run.log_time_zone, limits, own)
    # Its warnings are stored. What 0.1.0 read is in the source language, and keeps its hash.
    language = file.run.drill.organisation.language.removeprefix(SOURCE_LANGUAGE)
    return hashlib.sha256(f"{facts!r}{language}".encode()).hexdigest()


def clock_of(file: LogFile) -> str | None:
    """The stored name of the file beside it that says when its count of seconds began."""
    clocks = file.run.log_files.filter(path=sensors.clock_path(file.path))
    return clocks.values_list("original", flat=True).last()


def read_with_clock(file: LogFile) -> bytes:
    """Its content, with whatever else is needed to read it."""
    data, clock = read_stored(file.original), clock_of(file)
    return sensors.with_clock(data, read_stored(clock)) if clock else data


def readers_log_refusal(name: str) -> str:
    return _(
        "%(name)s is a reader's log, which may list passers-by's devices, so it was not stored. "
        "Add it under Radio tags."
    ) % {"name": name}


@including_deleted()
def _delete_if_unused(run: Run, name: str) -> None:
    """Files with one content share a name, so whoever records one checks it under the same lock."""
    with locked(run):
        if not run.log_files.filter(Q(original=name) | Q(track=name)).exists():
            default_storage.delete(name)


def _still_stored(files: list[LogFile]) -> tuple[list[LogFile], list[str]]:
    message = _("%(name)s was deleted while it was being uploaded. Upload it again.")
    gone = {file.original for file in files if not default_storage.exists(file.original)}
    return (
        [file for file in files if file.original not in gone],
        [message % {"name": file.path} for file in files if file.original in gone],
    )


def _loggers(run: Run) -> list[str]:
    return list(run.wearers.exclude(logger="").values_list("logger", flat=True))


def _store(run: Run, uploads: Iterable[Upload]) -> tuple[list[LogFile], list[str]]:
    held = run.log_files.aggregate(files=Count("pk"), size=Sum("size", default=0))
    files: list[LogFile] = []
    refused = []
    for upload in uploads:
        path, size = _clean_path(upload.path), upload.content.size
        if is_litter(path):
            continue
        if size > MOST_UPLOAD_BYTES:
            message = _("%(name)s is larger than the limit of %(size)d GB.")
            refused.append(message % {"name": path, "size": MOST_UPLOAD_BYTES >> 30})
            continue
        if _lists_strangers(upload.content):
            refused.append(readers_log_refusal(str(path)))
            continue
        held["size"] += size
        if held["files"] + len(files) >= MOST_FILES_IN_RUN or held["size"] > MOST_BYTES_IN_RUN:
            message = _(
                "%(name)s and any after it were refused: "
                "a run holds up to %(files)d files and %(size)d GB."
            )
            limits = {"files": MOST_FILES_IN_RUN, "size": MOST_BYTES_IN_RUN >> 30}
            refused.append(message % {"name": path, **limits})
            break
        files.append(
            LogFile(
                run=run,
                path=str(path)[-500:],
                original=keep(f"{run.storage_folder}/originals", upload.content),
                size=size,
                logger=upload.logger or "",
                matched_by_hand=upload.logger is not None,
                **asdict(upload.settings or FileSettings()),
            )
        )
    return files, refused


def _lists_strangers(content: "File[bytes]") -> bool:
    content.seek(0)
    return lists_addresses(content.read(HEAD_BYTES))


def _clean_path(path: str) -> PurePosixPath:
    parts = [part for part in map(tidy, path.replace("\\", "/").split("/")) if part.strip(".")]
    return PurePosixPath(*parts or [_("unnamed")])


def _not_yet_known(run: Run, offered: list[LogFile]) -> list[LogFile]:
    """Without the files whose content the run has already under what is plainly the same name."""
    known = list(run.log_files.only("run", "path", "original", "logger"))
    by_name = match_files([file.path for file in (*known, *offered)], _loggers(run))
    twins = map_reduce(known, lambda file: file.original)

    def is_same(file: LogFile, other: LogFile) -> bool:
        # A clock is looked for by its path, and no wearer may vanish for having a twin.
        if file.path.endswith(sensors.CLOCK) or file.taken_from:
            return file.path == other.path
        whose = other.logger or by_name.get(other.path)
        if file.logger and file.logger != whose and file.path != other.path:
            return False
        if file.path in by_name and other.path in by_name:
            return by_name[file.path] == by_name[other.path]
        return file.name == other.name

    new = []
    for file in offered:
        others = twins.setdefault(file.original, [])
        if not any(is_same(file, other) for other in others):
            others.append(file)
            new.append(file)
    return new


def _retry_those_sent_again(run: Run, offered: list[LogFile]) -> None:
    """Of the files that were given up; alone, or in their zip."""
    originals, zips = {x.original for x in offered}, tuple(f"{x.path}/" for x in offered)
    for file in run.log_files.given_up():
        if file.original in originals or file.path.startswith(zips):
            _queue_reading(file)


def _retry_those_without_clock(run: Run, new: list[LogFile]) -> None:
    """A folder comes in batches, so a table may have been read before its clock was here."""
    clocks = {file.path for file in new if file.path.endswith(sensors.CLOCK)}
    for file in run.log_files.filter(state=LogFile.State.FAILED, left_out=False) if clocks else ():
        if sensors.clock_path(file.path) in clocks:
            _queue_reading(file)


def _queue_reading(file: LogFile) -> None:
    file.state = LogFile.State.WAITING
    file.job = queue_job(READ_LOG, file.run.drill.organisation_id, file_id=file.pk)
    file.save(update_fields=["state", "job"])
