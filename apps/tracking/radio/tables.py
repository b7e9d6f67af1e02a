"""Finding the table in a file of readings (ours, WiGLE's or Network Survey's), or in a message."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any
from urllib.parse import parse_qsl

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheets.delimited import choose_separator, read_rows, split_lines
from apps.common.storage import archives
from apps.common.text import fold
from apps.common.text.decoding import decode
from apps.common.text.translation import gettext as _
from apps.tracking.radio.addresses import as_address

MOST_BYTES = 200 * 2**20
HEADER = ["time", "tag", "reader", "rssi", "lat", "lon", "accuracy"]
HEAD_BYTES = 4096
"""Enough of a file for `lists_addresses`."""

_REQUIRED = ("time", "tag", "rssi")
_NAMES = {
    "time": ["timestamp", "date and time", "FirstSeen", "deviceTime"],
    "tag": ["address", "beacon", "MAC", "sourceAddress"],
    "reader": ["receiver"],
    "rssi": ["signal", "signalStrength"],
    "lat": ["latitude", "CurrentLatitude"],
    "lon": ["longitude", "lng", "CurrentLongitude"],
    "accuracy": ["accuracy_m", "AccuracyMeters"],
    "type": [],
    "sparse": [],
}
_COLUMNS = {fold(name): column for column, names in _NAMES.items() for name in (column, *names)}
_SURVEY_MARKS = re.compile(rb"wiglewifi-|sourceaddress|firstseen.*rssi", re.IGNORECASE)
_ADDRESS = re.compile(rb"\b[0-9a-f]{2}(?:[:-]?[0-9a-f]{2}){5}\b", re.IGNORECASE)
_HEADER_WITHIN_ROWS = 50


@dataclass(frozen=True)
class ReadingsTable:
    header: list[str]
    places: dict[str, int]
    """Where each of our columns is."""
    rows: Iterator[tuple[int, list[str]]]
    """The filled ones, each with its number."""
    is_survey: bool
    notes: Sequence[str] = ()

    @property
    def is_wigle(self) -> bool:
        return fold(self.header[self.places["time"]]) == fold("FirstSeen")


def lists_addresses(data: bytes) -> bool:
    """Such a file may list passers-by's devices, and must not be stored as it came."""
    head = _head(data)
    is_ours = _ADDRESS.search(head) and _has_readings(_line_by_line(head.decode("latin-1")))
    return bool(is_ours) or _is_survey_log(data)


def workbook_lists_addresses(data: bytes) -> bool:
    """As `lists_addresses`. It takes longer, since a workbook must be opened to tell."""
    try:
        tabs = [grid.rows for grid in sheets.read_grids(data)] if sheets.is_workbook(data) else []
    except InputError:
        return False
    cells = (cell for rows in filter(_has_readings, tabs) for row in rows for cell in row)
    return any(map(as_address, cells))


def find_table(data: bytes, encoding: str | None = None) -> ReadingsTable:
    if len(data) > MOST_BYTES:
        raise archives.too_large(MOST_BYTES)
    if archives.is_gzip(data):  # as WiGLE exports it
        data, _is_whole = archives.gunzip(data, MOST_BYTES)
    is_survey = _is_survey_log(data)
    decoded = decode(b"" if sheets.is_workbook(data) else data, encoding)
    if is_survey or len(decoded.text) > sheets.MOST_BYTES // 2:
        tabs = [_line_by_line(decoded.text)]
    else:
        tabs = [iter(grid.rows) for grid in sheets.read_grids(data, decoded.code_page or encoding)]
    lacking = list(_REQUIRED)
    for tab in tabs:
        rows = ((number, row) for number, row in enumerate(tab, 1) if "".join(row).strip())
        for _number, header in islice(rows, _HEADER_WITHIN_ROWS):
            places = _places(header)
            lacking = min(lacking, [each for each in _REQUIRED if each not in places], key=len)
            if not lacking:
                is_survey |= _is_survey_log(",".join(header).encode())
                body = (row for row in rows if row[1] != header)
                # An app's own words are ASCII, and strangers' device names are never read.
                notes = [] if is_survey else decoded.notes
                return ReadingsTable(header, places, body, is_survey, notes)
    raise InputError(
        _(
            "It has no column “%(name)s”. The header should be: %(names)s. Logs of WiGLE and "
            "Network Survey are read too."
        )
        % {"name": lacking[0], "names": ", ".join(HEADER)}
    )


def read_message(query: str, body: bytes, now: float) -> ReadingsTable:
    """What a reader sends live: one reading or many, as JSON, as fields, or as any file's lines.

    `now` is the time of a reading that states none. A bad one costs only itself.
    """
    text = body.decode("utf-8-sig", "replace").strip()
    if text.startswith(("{", "[")):
        try:
            message = json.loads(text)
        except (ValueError, RecursionError):
            raise InputError(_("It is not valid JSON.")) from None
        readings = message.get("readings", [message]) if isinstance(message, dict) else message
    elif "\n" in text or "\r" in text:
        return find_table(body)
    else:
        readings = [dict(parse_qsl(query)) | dict(parse_qsl(text))]
    if not isinstance(readings, list):
        raise InputError(_("“readings” must be a list."))
    stated = [each for each in readings if isinstance(each, dict)]
    if readings and not any(_cells(each, now)[HEADER.index("tag")] for each in stated):
        raise InputError(_("No reading names its “tag”."))
    return as_table(stated, now)


def as_table(readings: Iterable[Mapping[str, Any]], now: float) -> ReadingsTable:
    """Of readings whose keys are our columns."""
    rows = [_cells(each, now) for each in readings]
    places = {column: place for place, column in enumerate(HEADER)}
    return ReadingsTable(HEADER, places, enumerate(rows, 1), is_survey=True)


def _has_readings(rows: Iterable[list[str]]) -> bool:
    return any(_places(row).keys() >= {"tag", "rssi"} for row in islice(rows, _HEADER_WITHIN_ROWS))


def _is_survey_log(data: bytes) -> bool:
    return bool(_SURVEY_MARKS.search(_head(data)))


def _head(data: bytes) -> bytes:
    """Its beginning, with wide text made narrow. A zip has none: its files are judged singly."""
    if archives.is_zip(data):
        return b""
    if archives.is_gzip(data):
        try:
            data, _is_whole = archives.gunzip(data[:HEAD_BYTES], MOST_BYTES)
        except InputError:
            return b""
    return data[:HEAD_BYTES].replace(b"\0", b"")


def _places(header: list[str]) -> dict[str, int]:
    names = (fold(re.sub(r"[(\[].*[)\]]", "", text[:100])) for text in header[:200])
    return {_COLUMNS[name]: i for i, name in reversed(list(enumerate(names))) if name in _COLUMNS}


def _line_by_line(text: str) -> Iterator[list[str]]:
    """A stray quotation mark in some stranger's device name then spoils one row only."""
    lines = split_lines(text)
    return read_rows(lines, choose_separator(lines), most_lines=1)


def _cells(reading: Mapping[str, Any], now: float) -> list[str]:
    stated = {key: value for key, value in reading.items() if value is not None}
    otherwise = {"time": stated.get("timestamp", f"{now:.3f}"), "tag": stated.get("address", "")}
    filled = otherwise | stated
    return [str(filled.get(column, "")) for column in HEADER]
