"""The one way in: unpack, tell the format, read, mend."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from apps.common.errors import InputError
from apps.common.text.translation import gettext as _
from apps.tracking.logs import cleaning, clocks, formats, limits, sentences
from apps.tracking.logs.formats import csv
from apps.tracking.logs.formats.csv import sensors
from apps.tracking.logs.formats.csv.table import read_tables
from apps.tracking.logs.merging import merge_logs
from apps.tracking.logs.records import (
    AmbiguousDateError,
    Log,
    LogError,
    OtherSensorError,
    ReadOptions,
    Recording,
)
from apps.tracking.logs.unpacking import File, unpack
from apps.tracking.logs.wearers import find_wearers

_NO_OPTIONS = ReadOptions()
_logger = logging.getLogger(__name__)


def read_log(data: bytes, options: ReadOptions = _NO_OPTIONS) -> Log:
    """As `read_logs`, for a file that must be one wearer's."""
    log, *others = read_logs(data, options)
    if others:
        problem = _("It holds the tracks of %(count)d loggers at once.")
        with _as_log_error(log.format):
            raise LogError(problem % {"count": len(others) + 1})
    return log


def read_logs(data: bytes, options: ReadOptions = _NO_OPTIONS) -> list[Log]:
    """Each wearer's track, from a file or a zip of files. Whatever is wrong raises `LogError`."""
    logs: dict[str, list[Log]] = {}
    failures: dict[str, InputError] = {}
    with _as_log_error():
        for file in unpack(data, failures):
            try:
                starts = sensors.find_starts(read_tables(file.clock)) if file.clock else ()
                logs[file.name] = _read_file(file, replace(options, starts=starts))
            except AmbiguousDateError:
                raise
            except InputError as error:
                failures[file.name] = error.with_traceback(None)
            limits.check_fixes(sum(len(log.track) for own in logs.values() for log in own))
        if not logs:
            raise max(failures.values(), key=_how_specific)
    return merge_logs(logs, failures, options)


def _how_specific(error: InputError) -> tuple[bool, bool]:
    """A logger's file says more about what went wrong than a note that lay beside it."""
    return bool(getattr(error, "format", None)), not isinstance(error, OtherSensorError)


def sample_rows(data: bytes) -> list[list[str]]:
    """A table's header, if any, and first rows, for naming its columns. Empty for other files."""
    with suppress(LogError), _as_log_error():
        for file in unpack(data, {}):
            with suppress(InputError):
                name, content = formats.recognise(file.data)
                if name == "csv":
                    return csv.sample(content)
    return []


def _read_file(file: File, options: ReadOptions) -> list[Log]:
    name, content = formats.recognise(file.data)
    format_name = "kmz" if name == "kml" and file.zipped else name
    with _as_log_error(format_name):
        recording = formats.READERS[name](content, options)
        recording.cut_off |= not file.whole
    return mend(recording, format_name, options)


def mend(recording: Recording, format_name: str, options: ReadOptions) -> list[Log]:
    """A log for each wearer. Whatever is wrong raises `LogError`."""
    zone_notes: list[str] = []
    with _as_log_error(format_name):
        cleaning.mark_bad_positions(recording)
        clocks.settle_dates(recording, options)
        zone = clocks.settle_zone(recording, options, zone_notes)
        wearers = {name: recording.select(rows) for name, rows in find_wearers(recording).items()}
        # A fix that is not sound may be anyone's, so each wearer is told of it.
        shared = _describe_repairs(recording) if wearers else ()
        shared_dropped = int((~recording.sound).sum()) if wearers else 0
        logs = []
        for name, own in (wearers or {"": recording}).items():
            track = cleaning.make_track(own, options.wild_speed_m_s)
            repairs = (*shared, *_describe_repairs(own))
            warnings = (*repairs, *zone_notes, *clocks.describe_date(track.times, options))
            dropped = shared_dropped + int((~own.sound).sum())
            logs.append(Log(format_name, track, warnings, dropped, zone, name, repairs))
    return logs


def _describe_repairs(recording: Recording) -> tuple[str, ...]:
    counts = cleaning.count_faults(recording)
    return (
        *cleaning.describe_damage(recording),
        *(sentences.left_out(fault, count) for fault, count in counts.items()),
        *dict.fromkeys(recording.notes),
    )


@contextmanager
def _as_log_error(format_name: str | None = None) -> Iterator[None]:
    try:
        yield
    except LogError as error:
        error.format = error.format or format_name
        raise
    except InputError as cause:
        refusal = LogError(*cause.problems)
        refusal.format = format_name
        raise refusal from cause
    except Exception as cause:
        # One strange file must not stop the hundred that were uploaded with it.
        _logger.exception("A %s file broke its reader", format_name or "logger")
        refusal = LogError(_("It is damaged in a way that cannot be read. Export it again."))
        refusal.format = format_name
        raise refusal from cause
