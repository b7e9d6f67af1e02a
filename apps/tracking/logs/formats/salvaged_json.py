"""As much of a JSON file as can be read. Numbers stay text, to be read as any other cell is."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from apps.common.text.decoding import decode
from apps.tracking.logs import limits

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(rf"{_STRING}|[\[\]{{}},]|\"")
_FEATURE = re.compile(r'\{\s*"(?:type"\s*:\s*"Feature"|(?:geometry|properties|id)"\s*:)')
_BETWEEN = re.compile(r"[\s,\x1e]*")
_COLLECTION = re.compile(r'\{(?:(?!"geometry").){0,2000}?"features"\s*:\s*\[', re.DOTALL)
_LISTED = (
    re.compile(r",\s*\[\s*-?[\d.]+\s*(?:,\s*-?[\d.]+\s*){1,3}\](?=\s*,)"),
    re.compile(r',\s*(?:"\d{4}-[\d:.TZ +-]{14,30}"|\d{10}(?:\d{3})?)(?=\s*,)'),
)
_LONGEST_ITEM, _LONGEST_GAP = 400, 8192
_BLOCK_BYTES = 2**20
GAP = "\0"
"""Stands in a list for an unknown number of lost items."""


@dataclass(frozen=True)
class JsonPiece:
    value: Any
    damaged: bool = False
    """Whether damage ends it, and more of the file follows."""
    cut_off: bool = False


def salvage(data: bytes) -> Iterator[JsonPiece]:
    """The whole file, or what lies before each fault and the features that follow it."""
    _check_limits(data)
    try:
        yield from _pieces(decode(data).text)
    except RecursionError:  # nesting that brackets inside strings hid from the check
        limits.check_depth(limits.MOST_DEPTH + 1)


def _pieces(text: str) -> Iterator[JsonPiece]:
    """A collection is taken a feature at a time, which needs a fraction of the memory."""
    start, faults, is_open = _skip(text, 0), 0, False
    while start < len(text) and faults <= limits.MOST_DAMAGED_PLACES:
        if not is_open and (collection := _COLLECTION.match(text, start)):
            start, is_open = collection.end(), True
        elif is_open and text[start] == "]":
            following = _FEATURE.search(text, start)
            start, is_open = (following.start(), True) if following else (len(text), False)
        else:
            try:
                value, start = _DECODER.raw_decode(text, start)
                yield JsonPiece(value)
            except json.JSONDecodeError as error:
                following = _FEATURE.search(text, max(error.pos, start + 1))
                if not (faults or following) and (line := _bridge(text, start, error.pos)):
                    yield JsonPiece(line)
                    return
                goes_on = bool(following or text[error.pos :].rstrip().endswith("}"))
                yield JsonPiece(_close(text[start : error.pos]), goes_on, not goes_on)
                # Each fault costs a pass over all the text before it.
                faults += 1 + error.pos // _BLOCK_BYTES
                start, is_open = (following.start(), True) if following else (len(text), False)
        start = _skip(text, start)
    if is_open:
        yield JsonPiece(None, cut_off=True)


def _skip(text: str, start: int) -> int:
    between = _BETWEEN.match(text, start)
    return between.end() if between else start


def _bridge(text: str, start: int, fault: int) -> Any:
    """The file's one line, with `GAP` for the damage in its list of positions or of times."""
    if text.count('"coordinates"') != 1:
        return None
    for item in _LISTED:
        before = list(item.finditer(text, max(start, fault - _LONGEST_ITEM), fault))
        if before and (after := item.search(text, fault, fault + _LONGEST_GAP)):
            mended = f"{text[start : before[-1].end()]},{json.dumps(GAP)}{text[after.start() :]}"
            with suppress(json.JSONDecodeError):
                return _DECODER.raw_decode(mended)[0]
    return None


def _close(beginning: str) -> Any:
    """Read JSON that breaks off, up to its last whole value."""
    closers, end, needed = "", 0, ""
    for token in _TOKEN.finditer(beginning):
        if token[0] in "[{":
            closers = {"[": "]", "{": "}"}[token[0]] + closers
        elif token[0] in "]}":
            closers = closers[1:]
            end, needed = token.end(), closers
        elif token[0] == ",":
            end, needed = token.start(), closers
        elif token[0] == '"':
            break
    try:
        return _DECODER.decode(beginning[:end] + needed)
    except json.JSONDecodeError:
        return None


def _check_limits(data: bytes) -> None:
    """Before any of it becomes Python objects, which take many times the room."""
    depth = parts = 0
    for start in range(0, len(data), _BLOCK_BYTES):
        block = np.frombuffer(data[start : start + _BLOCK_BYTES], np.uint8)
        brackets = block | 0x20  # makes [ and ] into { and }
        opens, closes = brackets == ord("{"), brackets == ord("}")
        depths = depth + np.cumsum(np.where(opens[opens | closes], 1, -1))
        limits.check_depth(depths.max(initial=0))
        depth = max(int(depths[-1]), 0) if len(depths) else depth
        limits.check_parts(parts := parts + 2 * int(opens.sum()) + int((block == ord(",")).sum()))
