"""Which column holds what: as the user says, by name, or else by what the cells hold."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.common.text.translation import quoted
from apps.tracking.logs.arrays import Cells
from apps.tracking.logs.cells.coordinates import (
    from_degrees_and_minutes,
    read_coordinates,
    read_numbers,
)
from apps.tracking.logs.cells.shapes import cells_of
from apps.tracking.logs.divisions import Basis
from apps.tracking.logs.formats.csv.names import ColumnMeaning, Name, read_name
from apps.tracking.logs.formats.csv.table import LogColumn, LogTable
from apps.tracking.logs.formats.csv.time_columns import find_time_columns
from apps.tracking.logs.records import LogError, ReadOptions, UnknownColumnsError

_MOST_COLUMNS = 200
_MOST_GUESSES = 6
_LONGEST_COUNT_S = 10**6
BOTH_COORDINATES = re.compile(
    rb"""(?:(?P<wkt>POINT)\ ?Z?\ ?)?\(?
    (?P<first>[NS][^EW]+?(?=[ ,;]+[EW])|[^NS]+[NS]|-?\d+[.,]\d+)(?:\ *[,;/]\ *|\ +)
    (?P<second>[EW].+|[^EW]+[EW]|-?\d+[.,]\d+)(?:[ ,]+-?[\d.]+)?\)?""",
    re.VERBOSE,
)


@dataclass
class Columns:
    lat: LogColumn
    lon: LogColumn
    time: list[LogColumn]
    """One column, or hour, minute and second."""
    date: list[LogColumn]
    """None, one, or year, month and day."""
    others: list[LogColumn]
    notes: list[str] = field(default_factory=list)
    is_elapsed: bool = False
    """Whether the time is a count of seconds from the recording's start."""
    is_doubtful: bool = False
    """Whether nothing says that the coordinates are a position at all."""

    @property
    def needed(self) -> list[LogColumn]:
        """Those without which a row gives no fix, or a wrong one."""
        return [self.lat, self.lon, *self.time, *self.date, *self.hemispheres.values()]

    @cached_property
    def hemispheres(self) -> dict[LogColumn, LogColumn]:
        """For each coordinate that has one, the column of N and S, or of E and W."""
        found = {}
        for coordinate, role, letters in (
            (self.lat, ColumnMeaning.NORTH_SOUTH, [b"N", b"S"]),
            (self.lon, ColumnMeaning.EAST_WEST, [b"E", b"W", b"O"]),
        ):
            beside = [each for each in self.others if abs(each.place - coordinate.place) == 1]
            lettered = [
                each for each in beside if not each.name.role and _holds_letters(letters, each)
            ]
            if candidates := self.having(role) or lettered[-1:]:
                found[coordinate] = candidates[0]
        return found

    @cached_property
    def possible_wearers(self) -> dict[LogColumn, Basis]:
        """The columns that might tell wearers apart, the most telling first."""
        unknown = [each for each in self.others if not each.name.role and each not in self.needed]
        return {
            **dict.fromkeys(self.having(ColumnMeaning.LOGGER), Basis.LOGGERS),
            **dict.fromkeys(self.having(ColumnMeaning.WEARER), Basis.NAMES),
            **dict.fromkeys([*filter(_holds_labels, unknown)][:_MOST_GUESSES], Basis.GUESS),
        }

    def having(self, role: ColumnMeaning) -> list[LogColumn]:
        return [column for column in self.others if column.name.role == role]


def initials(cells: Cells) -> Cells:
    return np.strings.upper(np.strings.strip(cells).astype("S1"))


def _holds_letters(letters: list[bytes], column: LogColumn) -> bool:
    are_most = np.isin(initials(column.sample), letters).sum() * 2 > len(column.sample)
    return bool(are_most and np.median(np.strings.str_len(column.sample)) < 3)


def find_columns(table: LogTable, options: ReadOptions) -> Columns:
    width = min(max(table.width, len(table.header)), _MOST_COLUMNS)
    names = [*map(read_name, table.header[:width]), *[Name()] * width]
    samples = (cells_of([row[x] for row in table.head if x < len(row)]) for x in range(width))
    columns = [LogColumn(place, names[place], sample) for place, sample in enumerate(samples)]
    if not all(0 <= place < width for place in options.columns.values()):
        raise _unknown()
    chosen = {key: columns[place] for key, place in options.columns.items()}
    free = [column for column in columns if column.place not in options.columns.values()]
    lat = chosen.get("lat") or _named_coordinate(free, ColumnMeaning.LAT, table.header)
    lon = chosen.get("lon") or _named_coordinate(free, ColumnMeaning.LON, table.header)
    first = chosen.get("time", columns[0])
    is_elapsed = bool(options.starts) and _counts_seconds(first)
    time, date = (
        ([first], [])
        if is_elapsed
        else find_time_columns(free, chosen.get("time"), chosen.get("date"))
    )
    notes = []
    if not (lat or lon):
        lat = lon = next(filter(_holds_both, free), None)
    is_doubtful = not (lat and lon) or (lat.name.is_axis and "lat" not in chosen)
    if not (lat and lon):
        taken = {column.place for column in time + date}
        lat, lon = _guess_position([each for each in columns if each.place not in taken], lat, lon)
        if not (lat and lon):
            raise _unknown()
        notes.append(
            _(
                "Column %(lat)d was taken as the latitude and column %(lon)d as the longitude, "
                "going by what they hold. Check the track on the map."
            )
            % {"lat": lat.place + 1, "lon": lon.place + 1}
        )
    if not time and _counts_seconds(first):
        raise LogError(
            _(
                "It counts seconds from its start, and does not say when that was. Add the app's "
                "whole export, with its meta/time.csv."
            )
        )
    if not time:
        raise _unknown(
            _("It holds a track with no times, or none in a column that was recognised.")
        )
    return Columns(lat, lon, time, date, free, notes, is_elapsed, is_doubtful)


def _unknown(cause: str = "") -> LogError:
    cause = cause or _("Its columns were not recognised.")
    request = _("Name the columns that hold the time, latitude and longitude.")
    return UnknownColumnsError(f"{cause} {request}")


def _counts_seconds(column: LogColumn) -> bool:
    numbers = read_numbers(column.sample)
    is_count = (np.abs(numbers) < _LONGEST_COUNT_S).mean() > 0.5 if len(numbers) else False
    return bool(is_count and column.name.words & {"s", "seconds"})


def _holds_labels(column: LogColumn) -> bool:
    """Words, or whole numbers that change, of which there are few."""
    values = np.unique(np.strings.strip(column.sample))
    are_words = bool(np.isnan(read_numbers(values)).all() and (values != b"").any())
    are_numbers = len(values) > 1 and bool(np.strings.isdigit(values).all())
    return (are_words or are_numbers) and len(values) * 2 <= len(column.sample)


def _named_coordinate(
    columns: list[LogColumn], role: ColumnMeaning, header: list[str]
) -> LogColumn | None:
    """Of several, one with numbers in it, and `Longitude` rather than `x` or `Länge (km)`."""

    def rank(column: LogColumn) -> tuple[bool, ...]:
        has_numbers = not np.isnan(read_coordinates(column.sample)).all()
        is_latin = any(word.startswith(("lat", "lon", "lng")) for word in column.name.words)
        is_length = bool(column.name.words & {"x", "y", "m", "km"})
        return has_numbers, is_latin, not is_length, column.name.is_plain_coordinate

    ranks = {each: rank(each) for each in columns if each.name.role == role}
    best = _distinct([each for each in ranks if ranks[each] == max(ranks.values())])
    if len(best) > 1:
        names = ", ".join(quoted(header[each.place]) for each in best)
        raise _unknown(_("It holds more than one position in each row (%s).") % names)
    return best[0] if best else None


def _distinct(columns: list[LogColumn]) -> list[LogColumn]:
    """Without those that say again what an earlier one says, in whatever units."""
    kept: dict[LogColumn, Floats] = {}
    for column in columns:
        degrees = np.nan_to_num(read_coordinates(column.sample), posinf=0)
        forms = (degrees, degrees / 1e7, from_degrees_and_minutes(degrees))
        if not any(_agree(form, other) for form in forms for other in kept.values()):
            kept[column] = degrees
    return list(kept)


def _agree(one: Floats, other: Floats) -> bool:
    count = min(len(one), len(other))
    apart = ~np.isclose(one[:count], other[:count], rtol=0, atol=1e-4)
    return bool(apart.sum() <= count / 10)


def _holds_both(column: LogColumn) -> bool:
    found = [BOTH_COORDINATES.fullmatch(cell.strip()) for cell in column.sample.tolist()]
    return column.name.role == ColumnMeaning.POSITION and any(found)


def _guess_position(
    columns: list[LogColumn], lat: LogColumn | None, lon: LogColumn | None
) -> tuple[LogColumn | None, LogColumn | None]:
    """Only where exactly two columns look like coordinates."""
    known = lat or lon
    found = [each for each in columns if each is known or (not each.name.role and _is_angle(each))]
    if len(found := _distinct(found)) != 2 or (known and known not in found):
        return None, None
    first, second = found
    if known:
        swapped = known is (second if lat else first)
    else:
        beside = [each for each in columns if each.place == first.place + 1]
        beside = [each for each in beside if (np.strings.str_len(each.sample) < 3).all()]
        letters = b"".join(cell for each in [first, *beside] for cell in each.sample.tolist())
        beyond_poles = np.nanmedian(np.abs(read_coordinates(first.sample))) > 90
        swapped = beyond_poles or b"E" in letters or b"W" in letters
    return (second, first) if swapped else (first, second)


def _is_angle(column: LogColumn) -> bool:
    degrees = read_coordinates(column.sample)
    degrees = degrees[(np.abs(degrees) <= 180) & (degrees != 0)]
    if len(degrees) * 2 <= len(column.sample):
        return False
    is_fine = np.abs(degrees * 1000 - np.round(degrees * 1000)) > 1e-6
    return bool(is_fine.mean() >= 0.5 and np.median(np.abs(degrees - np.median(degrees))) < 0.2)
