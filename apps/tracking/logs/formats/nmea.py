"""NMEA 0183: RMC, GGA, GLL and GNS for positions and ZDA for dates, from any talker."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.common.geo import Floats
from apps.common.text.translation import ngettext
from apps.tracking.logs import limits
from apps.tracking.logs.arrays import Indices, Mask
from apps.tracking.logs.cells.coordinates import from_degrees_and_minutes
from apps.tracking.logs.days import DAY_S, clock_seconds, day_numbers, midnights_passed, split_pairs
from apps.tracking.logs.formats.nmea_sentences import Block, Sentences, blocks
from apps.tracking.logs.records import Fault, ReadOptions, Recording


@dataclass(frozen=True)
class _Layout:
    """Which field holds what, counted from 1."""

    clock: int
    lat: int
    status: int
    void: bytes
    fewest_fields: int
    mode: int | None = None


_LAYOUTS = {
    b"RMC": _Layout(clock=1, lat=3, status=2, void=b"V,", fewest_fields=10, mode=12),
    # Quality 6 is dead reckoning, and 7 a position that was typed in.
    b"GGA": _Layout(clock=1, lat=2, status=6, void=b"067,", fewest_fields=7),
    b"GLL": _Layout(clock=5, lat=1, status=6, void=b"V", fewest_fields=6, mode=7),
    b"GNS": _Layout(clock=1, lat=2, status=6, void=b",", fewest_fields=7),
}
_RMC_DATE = 9
_UNMEASURED_MODES = b"NEM"  # no fix, estimated by dead reckoning, typed in
_COMMENT = re.compile(rb"^[ \t]*#[^\r\n]*", re.MULTILINE)
_LAST_SENTENCE = re.compile(rb"\$[^$*\r\n]*(?:\*\w?)?\Z")


class _Rows(NamedTuple):
    """One for each sentence that bears on a fix, in the file's order."""

    clocks: Floats
    days: Floats
    lats: Floats
    lons: Floats
    faults: NDArray[np.int8]
    has_position: Mask
    before_damage: Mask


def read(data: bytes, options: ReadOptions) -> Recording:
    parts, count = [], 0
    for text in blocks(data):
        parts.append(_read_block(Block(_COMMENT.sub(b"", text) if b"#" in text else text)))
        limits.check_fixes((count := count + len(parts[-1].clocks)) // 4)
    rows = _Rows(*map(np.concatenate, zip(*parts, strict=True)))
    damaged = rows.faults == Fault.DAMAGED
    days = _date_rows(rows)
    dated = not np.isnan(days).all()
    if not dated:
        days = midnights_passed(np.where(rows.faults == Fault.NONE, rows.clocks, np.nan))
    chosen = _one_for_each_instant(rows)
    limits.check_fixes(len(chosen))
    times = days[chosen] * DAY_S + rows.clocks[chosen]
    recording = Recording(times, rows.lats[chosen], rows.lons[chosen], dated=dated)
    recording.faults = rows.faults[chosen]
    recording.cut_off = bool(
        _LAST_SENTENCE.search(data[-200:]) and (b"*" in data[-400:] or damaged[-1:].any())
    )
    breaks = np.flatnonzero((damaged | rows.before_damage)[: -1 if recording.cut_off else None])
    recording.breaks = np.searchsorted(chosen, breaks, side="right")
    if count := int(damaged.sum()):
        sentence = ngettext(
            "%(count)d line was skipped, as it is incomplete or its checksum is wrong.",
            "%(count)d lines were skipped, as they are incomplete or their checksums are wrong.",
            count,
        )
        recording.notes.append(sentence % {"count": count})
    return recording


def _read_block(block: Block) -> _Rows:
    count = len(block)
    clocks, days, lats, lons = np.full((4, count), np.nan)
    has_position, before_damage, wanted = np.zeros((3, count), np.bool_)
    rows = _Rows(clocks, days, lats, lons, np.zeros(count, np.int8), has_position, before_damage)
    before_damage[block.before_damage] = wanted[block.before_damage] = True
    for kind in (*_LAYOUTS, b"ZDA"):
        sentences = block.sentences(kind)
        if not len(sentences.rows):
            continue
        if kind == b"ZDA":
            _read_dates(sentences, rows)
        else:
            _read_positions(sentences, kind, rows)
        wanted[sentences.rows] = True
    return _Rows._make(each[wanted] for each in rows)


def _read_positions(sentences: Sentences, kind: bytes, rows: _Rows) -> None:
    layout, own = _LAYOUTS[kind], sentences.rows
    rows.has_position[own] = True
    rows.clocks[own] = clock_seconds(*split_pairs(sentences.numbers(layout.clock)))
    rows.lats[own] = _coordinates(sentences, layout.lat, b"NS")
    rows.lons[own] = _coordinates(sentences, layout.lat + 2, b"EW")
    void = sentences.begins_with(layout.status, layout.void)
    if layout.mode:
        void |= sentences.begins_with(layout.mode, _UNMEASURED_MODES)
    if kind == b"RMC":
        day, month, year = split_pairs(sentences.numbers(_RMC_DATE))
        rows.days[own] = day_numbers(year, month, day)
    elif kind == b"GNS":  # a letter for each system of satellites
        void |= np.strings.strip(sentences.cells(layout.status), _UNMEASURED_MODES) == b""
    rows.faults[own[sentences.lack(layout.clock) & ~np.isnan(rows.lats[own])]] = Fault.NO_TIME
    rows.faults[own[void]] = Fault.VOID
    rows.faults[own[~sentences.are_whole(layout.fewest_fields)]] = Fault.DAMAGED


def _read_dates(sentences: Sentences, rows: _Rows) -> None:
    clock, day, month, year = map(sentences.numbers, (1, 2, 3, 4))
    rows.clocks[sentences.rows] = clock_seconds(*split_pairs(clock))
    rows.days[sentences.rows] = day_numbers(year, month, day)
    rows.faults[sentences.rows[~sentences.are_whole(5)]] = Fault.DAMAGED


def _coordinates(sentences: Sentences, field: int, hemispheres: bytes) -> Floats:
    degrees = from_degrees_and_minutes(sentences.numbers(field))
    positive, negative = (sentences.begins_with(field + 1, bytes([each])) for each in hemispheres)
    return np.where(negative, -np.abs(degrees), np.where(positive, degrees, np.nan))


def _date_rows(rows: _Rows) -> Floats:
    """Each row's day, from its nearest dated neighbour."""
    sound = rows.faults == Fault.NONE
    has_date = ~np.isnan(rows.days + rows.clocks)
    # Until it has a fix a receiver only guesses the date, so void sentences are a last resort.
    for trusted in (sound & rows.has_position, sound, rows.faults == Fault.VOID):
        if len(dated := np.flatnonzero(has_date & trusted)):
            break
    else:
        return np.full(len(sound), np.nan)
    undated = np.flatnonzero(sound & ~(has_date & trusted))
    if not len(undated):
        return rows.days
    midnights = midnights_passed(np.where(sound | trusted, rows.clocks, np.nan))
    elapsed = midnights * DAY_S + rows.clocks
    following = np.cumsum(has_date & trusted)[undated]
    before, after = (dated.take(following + side, mode="clip") for side in (-1, 0))
    gaps = [np.abs(elapsed[each] - elapsed[undated]) for each in (before, after)]
    nearest = np.where(gaps[0] <= gaps[1], before, after)
    days = rows.days.copy()
    days[undated] = days[nearest] + midnights[undated] - midnights[nearest]
    return days


def _one_for_each_instant(rows: _Rows) -> Indices:
    """A receiver reports one fix in several sentences. Take the first that is of use."""
    candidates = np.flatnonzero(rows.has_position)
    clocks = rows.clocks[candidates]
    instants = np.cumsum(np.diff(clocks, prepend=np.nan) != 0)
    usable = ((rows.faults == Fault.NONE) & ~np.isnan(rows.lats + rows.lons))[candidates]
    has_usable = np.zeros(len(candidates) + 1, np.bool_)
    has_usable[instants[usable]] = True
    eligible = np.flatnonzero(usable | ~has_usable[instants])
    return candidates[eligible[np.diff(instants[eligible], prepend=0) > 0]]
