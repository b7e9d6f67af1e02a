"""Files of readings, read and written."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from functools import cache, partial
from typing import Any, NoReturn

import numpy as np

from apps.common import sheets
from apps.common.errors import InputError, blaming
from apps.common.geo import Floats
from apps.common.sheets.sheet import Problem
from apps.common.sheets.writing import unguard
from apps.common.text import fold, tidy
from apps.common.text.translation import gettext as _
from apps.tracking.logs.writing import format_times
from apps.tracking.radio.addresses import Register, as_address
from apps.tracking.radio.readings import Readings
from apps.tracking.radio.tables import HEADER, ReadingsTable, find_table

_BLUETOOTH = {"BLE", "BT"}
_SPARSE = "yes"
_LONGEST_NAME = 40
_MOST_PROBLEMS = 20
_EPOCH = re.compile(r"(\d{10})(\d{3}|[.,]\d+)?")
_NUMBERS = {
    "rssi": sheets.Number(-200, 127, units=["dBm", "dB"]),
    "lat": sheets.Number(-90, 90, units=["°"]),
    "lon": sheets.Number(-180, 180, units=["°"]),
    "accuracy": sheets.Number(-1, 1e7, units=["m"]),
}


@dataclass(frozen=True)
class ReadingsFile:
    readings: Readings
    strangers: int = 0
    """How many readings were of devices that are not on the register."""
    notes: Sequence[str] = ()


def read_readings(
    data: bytes,
    name: str,
    reader: str,
    register: Register | None = None,
    zone: tzinfo = UTC,
    encoding: str | None = None,
) -> ReadingsFile:
    """`reader` and `zone` serve rows that state none. With no register, every tag is kept."""
    with blaming(name):
        table = find_table(data, encoding)
    return read_table(table, name, reader, register, zone)


def read_table(
    table: ReadingsTable, name: str, reader: str, register: Register | None, zone: tzinfo = UTC
) -> ReadingsFile:
    """A bad cell refuses a table that a person may have made, but only its row of an app's."""
    body = _Body(table, register)
    # WiGLE's times are UTC, and do not say so.
    times = body.column("time", partial(_time_reader, UTC if table.is_survey else zone))
    rssi, lats, lons, accuracies = (
        body.column(column, partial(_number_reader, cell)) for column, cell in _NUMBERS.items()
    )
    if body.problems and not table.is_survey:
        first = sorted(body.problems.items())[:_MOST_PROBLEMS]
        raise InputError(*(f"{name}, {problem}" for _row, problem in first))
    # Where they do not know, apps write a strength of 0 or 127, a position of 0, 0, and so on.
    is_sound = (rssi < 0) & ~np.isnan(times)
    is_sound[list(body.problems)] = False
    is_nowhere = np.isnan(lats + lons) | ((lats == 0) & (lons == 0))
    lats[is_nowhere] = lons[is_nowhere] = np.nan
    accuracies[is_nowhere | (accuracies <= 0)] = np.nan
    readers = [_name(text) or reader for text in body.texts("reader")]
    is_sparse = [table.is_wigle or fold(text) == _SPARSE for text in body.texts("sparse")]
    places = (lats.round(7), lons.round(7), accuracies)
    columns = (times.round(3), body.tags, readers, rssi, *places, is_sparse)
    rows = list(zip(*(np.array(x)[is_sound].tolist() for x in columns), strict=True))
    readings = Readings.of(rows)
    notes = [f"{name}: {note}" for note in table.notes]
    if unsound := body.passed_over["short"] + int((~is_sound).sum()):
        note = _("%(name)s: rows left out for want of a time or a signal strength: %(count)d.")
        notes.append(note % {"name": name, "count": unsound})
    if not table.is_survey and (clashes := _count_clashes(rows, readings)):
        note = _(
            "%(name)s: rows left out because they put one reader in two places at once: %(count)d. "
            "If there were several readers, name each in the column “reader”."
        )
        notes.append(note % {"name": name, "count": clashes})
    return ReadingsFile(readings, body.passed_over["stranger"], notes)


def write_readings(readings: Readings) -> bytes:
    times = (f"{time}Z" for time in format_times(readings.times))
    header = [*HEADER, "sparse"] if readings.is_sparse.any() else HEADER
    rows = (
        (time, *row[1:-1], _SPARSE if row.is_sparse else "")[: len(header)]
        for time, row in zip(times, readings.rows(), strict=True)
    )
    return sheets.write_csv(header, rows, mark=False)


class _Body:
    """The rows that are of wanted tags. Nothing else of a stranger's row is even looked at."""

    def __init__(self, table: ReadingsTable, register: Register | None) -> None:
        self._table = table
        self._rows: list[tuple[int, list[str]]] = []
        self.tags: list[str] = []
        self.problems: dict[int, Problem] = {}
        self.passed_over: Counter[str] = Counter()
        first_seen: dict[str, str] = {}

        @cache
        def find(text: str) -> str | None:
            heard = _name(text)
            if register:
                return register.find(heard)
            return first_seen.setdefault(as_address(heard) or heard.casefold(), heard)

        places = table.places
        kind = places.get("type") if table.is_survey else None
        needed = max(places.values()) if table.is_survey else max(places["tag"], places["rssi"])
        for number, row in table.rows:
            if len(row) <= needed:
                self.passed_over["short"] += not row[0].startswith(("#", "Wigle"))
            elif (kind is None or row[kind].strip().upper() in _BLUETOOTH) and (
                tag := find(row[places["tag"]])
            ):
                self._rows.append((number, row))
                self.tags.append(tag)
            else:
                self.passed_over["stranger"] += 1

    def texts(self, column: str) -> list[str]:
        place = self._table.places.get(column, math.inf)
        return [row[int(place)] if place < len(row) else "" for _number, row in self._rows]

    def column(self, column: str, reader: Callable[[list[str]], Callable[[str], float]]) -> Floats:
        texts = self.texts(column)
        distinct = [text for text in dict.fromkeys(texts) if text.strip()]
        read, values, faults = reader(distinct), {}, {}
        for text in distinct:
            try:
                values[text] = read(text)
            except InputError as error:
                faults[text] = str(error)
        for index, text in enumerate(texts if faults else ()):
            if text in faults and index not in self.problems:
                header = tidy(self._table.header[self._table.places[column]])
                self.problems[index] = Problem(self._rows[index][0], header, faults[text])
        return np.array([values.get(text, math.nan) for text in texts], float)


def _count_clashes(rows: list[tuple[Any, ...]], kept: Readings) -> int:
    """The rows that were taken for repeats, though they state another position."""
    if len(rows) == len(kept):
        return 0
    places = {(*row[:3], *row[4:6]) for row in rows if not math.isnan(row[4])}
    return len(places) - int(np.count_nonzero(~np.isnan(kept.lats)))


def _name(text: str) -> str:
    return unguard(tidy(text))[:_LONGEST_NAME] if text else ""


def _refuse_to_guess(question: str, options: Mapping[str, str]) -> NoReturn:
    raise InputError(" ".join([question, _("Write it so that it can mean only one.")]))


def _time_reader(zone: tzinfo, texts: list[str]) -> Callable[[str], float]:
    general_reader = cache(lambda: sheets.Moment(zone).reader(texts, _refuse_to_guess))

    def read(text: str) -> float:
        text = tidy(text)
        if epoch := _EPOCH.fullmatch(text):
            return float(f"{epoch[1]}.{(epoch[2] or '0').lstrip('.,')}")
        with suppress(ValueError, OverflowError):
            plain = datetime.fromisoformat(text)
            if ":" in text and (plain.tzinfo or zone is UTC):
                return plain.replace(tzinfo=plain.tzinfo or UTC).timestamp()
        moment = general_reader()(text)
        return moment.timestamp() if moment else math.nan

    return read


def _number_reader(cell: sheets.Number, texts: list[str]) -> Callable[[str], float]:
    general_reader = cache(lambda: cell.reader(texts[:2000], _refuse_to_guess))

    def read(text: str) -> float:
        with suppress(ValueError):
            if cell.least <= (plain := float(tidy(text).replace(",", "."))) <= cell.most:
                return plain
        value = general_reader()(tidy(text))
        return math.nan if value is None else value

    return read
