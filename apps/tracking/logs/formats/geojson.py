"""GeoJSON: points with a time each, and lines with a list of times. Other JSON too."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from apps.common.text import fold
from apps.common.text.translation import gettext as _
from apps.tracking.logs import limits, sentences
from apps.tracking.logs.cells.fixes import read_fixes
from apps.tracking.logs.cells.shapes import cells_of
from apps.tracking.logs.divisions import Basis, Division, divide_by_column, name_tracks, read_title
from apps.tracking.logs.formats import json_records
from apps.tracking.logs.formats.csv.names import ColumnMeaning, read_name
from apps.tracking.logs.formats.salvaged_json import GAP, JsonPiece, salvage
from apps.tracking.logs.records import Fault, LogError, ReadOptions, Recording

# GeoJSON has no place for times, so each program has chosen its own. Best first.
_TIME_NAMES = (
    *("coordtimes", "times", "timestamps", "time", "timestamp", "datetime", "datetimes"),
    *("timeutc", "utc", "timelong", "timestampms", "recordedat", "when", "tst", "t", "date"),
    "fixtime",
)
_key = lru_cache(maxsize=256)(fold)


class _Fix(NamedTuple):
    time: bytes
    lat: bytes
    lon: bytes
    damaged: bool


class _Feature(NamedTuple):
    """What is true of all its fixes."""

    fixes: int
    logger: bytes
    name: bytes
    is_void: bool


def read(data: bytes, options: ReadOptions) -> Recording:
    points: list[_Fix] = []
    lines: list[_Fix] = []
    point_features: list[_Feature] = []
    line_features: list[_Feature] = []
    breaks, features, cut_off = [], 0, False
    for count, piece in enumerate(salvage(data)):
        limits.check_fixes(count // 2)
        for feature in _features(piece.value):
            features += 1
            positions, times = feature["geometry"].get("coordinates"), _times(feature)
            if not _is_line(feature["geometry"]):
                time = times[0] if isinstance(times, list) and times else times
                points.append(_fix(time, positions))
                point_features.append(_describe(feature, 1))
            elif "polygon" not in _key(str(feature["geometry"].get("type"))[:20]):
                own = list(_line_fixes(times, positions, piece))
                lines += own
                line_features.append(_describe(feature, len(own)))
            limits.check_fixes(len(points) + len(lines))
        if piece.damaged:
            breaks.append(max(len(points), len(lines)))
        cut_off = piece.cut_off
    if not features and not cut_off and not breaks:
        raise LogError(_("It is JSON, but holds no GeoJSON points or lines, and no positions."))
    timed_points, timed_lines = (sum(bool(fix.time) for fix in each) for each in (points, lines))
    # A few points beside a line are its waypoints. A line with no times only joins the points.
    markers = len(points) if lines and timed_points < max(timed_lines, 1) else 0
    if markers:
        points, point_features = [], []
    elif points and not timed_lines:
        lines, line_features = [], []
    fixes = lines + points
    times = cells_of([fix.time for fix in fixes])
    lats, lons = cells_of([fix.lat for fix in fixes]), cells_of([fix.lon for fix in fixes])
    damaged = np.array([fix.damaged for fix in fixes], np.bool_)
    recording = read_fixes(times, lats, lons, options, damaged=damaged)
    gaps = [place for place, fix in enumerate(fixes) if fix.damaged and not cut_off]
    recording.breaks, recording.cut_off = np.array(breaks + gaps, np.intp), cut_off
    recording.notes += sentences.markers_left_out(markers)
    void = np.array([False] * len(lines) + [each.is_void for each in point_features], np.bool_)
    recording.mark(void, Fault.VOID)
    recording.divisions = _divide(line_features, point_features)
    recording.is_one_wearer = json_records.is_timeline(data)
    return recording


def _describe(feature: dict[str, Any], fixes: int) -> _Feature:
    properties = feature.get("properties")
    named: dict[ColumnMeaning, bytes] = {}
    for key, value in properties.items() if isinstance(properties, dict) else ():
        role = read_name(key).role
        # Of a feature's `id` and its name, the name says more.
        if role and value and isinstance(value, str) and (key != "id" or role not in named):
            named[role] = _cell(value)
    logger, name = (named.get(role, b"") for role in (ColumnMeaning.LOGGER, ColumnMeaning.WEARER))
    return _Feature(fixes, logger, name, feature.get("is_void") is True)


def _divide(lines: list[_Feature], points: list[_Feature]) -> list[Division]:
    """Each line is a track, and so are the points together."""
    features = lines + points
    owners = np.arange(len(features)).repeat(np.array([each.fixes for each in features], np.intp))
    divisions = []
    if lines:
        titles = name_tracks([*(read_title(each.name or each.logger) for each in lines), ""])
        divisions.append(Division(Basis.TRACKS, owners.clip(max=len(lines)), titles))
    by_logger = divide_by_column(cells_of([x.logger for x in features])[owners], Basis.LOGGERS)
    if not points:
        return divisions + by_logger
    by_name = divide_by_column(cells_of([x.name for x in features])[owners], Basis.NAMES)
    return by_logger + by_name + divisions


def _features(value: Any) -> Iterator[dict[str, Any]]:
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list):
            waiting += reversed(value)
        elif not isinstance(value, dict):
            continue
        elif isinstance(value.get("geometry"), dict):
            yield value
        elif "coordinates" in value:
            yield {**value, "geometry": value}
        else:
            yield from json_records.read_record(value)
            waiting += (value[key] for key in json_records.LISTS if key in value)


def _is_line(geometry: dict[str, Any]) -> bool:
    positions = geometry.get("coordinates")
    return isinstance(positions, list) and any(isinstance(each, list) for each in positions)


def _line_fixes(times: Any, positions: list[Any], piece: JsonPiece) -> Iterator[_Fix]:
    if any(_is_nested(each) for each in positions[:2]):
        positions = _flatten(positions)
    times = _flatten(times) if isinstance(times, list) else []
    if GAP in times or GAP in positions:
        length = max(len(times), len(positions))
        times, positions = _widen_gap(times, length), _widen_gap(positions, length)
    elif times and len(times) != len(positions) and not (piece.damaged or piece.cut_off):
        raise sentences.unmatched(len(times), len(positions))
    for time, position in zip_longest(times, positions):
        is_lost = GAP in (time, position) or (position is None and time is not None)
        yield _fix(time, position, damaged=is_lost)


def _widen_gap(values: list[Any], length: int) -> list[Any]:
    """What follows the gap in one list goes with the end of the other."""
    if GAP not in values:
        return values
    gap = values.index(GAP)
    return values[:gap] + [GAP] * (length - len(values)) + values[gap:]


def _fix(time: Any, position: Any, *, damaged: bool = False) -> _Fix:
    stated = position[:4] if isinstance(position, list) else []
    lon, lat, _height, own_time = stated + [None] * (4 - len(stated))
    return _Fix(_cell(own_time if time is None else time), _cell(lat), _cell(lon), damaged)


def _times(feature: dict[str, Any]) -> Any:
    properties = feature.get("properties")
    if not isinstance(properties, dict):
        return None
    named = {_key(name): value for name, value in properties.items()}
    if isinstance(inner := named.get("coordinateproperties"), dict):
        named |= {"coordtimes": inner.get("times") or inner.get("time")}
    found = [named[name] for name in _TIME_NAMES if named.get(name) is not None]
    # A line may have both the time at which it began and a list of times.
    lists = [each for each in found if isinstance(each, list)]
    if not lists and isinstance(day := named.get("date"), str) and len(found) > 1:
        is_clock = isinstance(found[0], str) and ":" in found[0][:3]
        return f"{day} {found[0]}" if is_clock else found[0]
    return next(iter(lists + found), None)


def _is_nested(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _flatten(lists: list[Any]) -> list[Any]:
    return [item for each in lists for item in (each if isinstance(each, list) else [each])]


def _cell(value: Any) -> bytes:
    if value is None:
        return b""
    return value.encode(errors="replace") if isinstance(value, str) else b"?"
