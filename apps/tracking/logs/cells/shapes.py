"""Cells that differ only in their digits share a shape: `51.4006` is `00.0000`.

A column of a million cells has a handful of shapes. So a regular expression reads each shape
once, and the digits at the places it found become numbers for all those cells together.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from apps.common.geo import Floats
from apps.common.text import tidy
from apps.tracking.logs.arrays import Cells, Indices, Octets

_WIDEST = 64
_BATCH = 16_384  # cells that fit in the processor's cache
_COMMON_SHAPES = 6
_MOST_DIGITS = 19
_KEEP_FIRST = np.tril(np.full((_WIDEST + 1, _WIDEST), 255, np.uint8), -1).view(np.uint64)
_NEEDLESS_DIGITS = re.compile(rb"([.,]\d{15})\d+")


@dataclass(frozen=True)
class CellShape:
    text: str
    """In lower case, with 0 for each digit."""
    rows: Indices | slice
    _digits: Octets

    def number(self, start: int, end: int) -> Floats:
        """What each cell has at this span of `text`. A point or comma is a decimal mark."""
        number = np.zeros(len(self._digits))
        first = self.text.count("0", 0, start)
        span = self.text[start:end]
        count = min(span.count("0"), _MOST_DIGITS)
        for place in range(first, first + count):
            number *= 10
            number += self._digits[:, place]
        scale: float = 10.0 ** (count - re.split("[.,]", span)[0].count("0"))
        return number / scale

    def ungrouped(self) -> "CellShape":
        """The same cells with nothing between their digits."""
        return replace(self, text="0" * self.text.count("0"))

    def group(self, match: re.Match[str], name: str) -> Floats:
        """The number in a group of a match on `text`, or 0 if that group took no part."""
        return self.number(*match.span(name)) if match[name] else np.zeros(len(self._digits))


def cells_of(texts: Sequence[bytes]) -> Cells:
    if max(map(len, texts), default=0) > _WIDEST:
        texts = [_shorten(text) for text in texts]
    return np.array(texts, np.bytes_)


def cells_at(data: bytes, starts: Indices, ends: Indices) -> Cells:
    """The cells `data[start:end]`."""
    lengths = np.maximum(ends - starts, 0)
    width = min(_whole_words(int(lengths.max(initial=1))), _WIDEST)
    padded = data.ljust(width, b"\0")
    last = len(padded) - width
    cells: Cells = np.ndarray(last + 1, f"S{width}", padded, strides=1)[np.minimum(starts, last)]
    words = cells.view(np.uint64).reshape(len(cells), width // 8)
    words &= _KEEP_FIRST[:, : width // 8].take(np.minimum(lengths, width), axis=0)
    for row in np.flatnonzero((lengths > width) | ((starts > last) & (lengths > 0))):
        cells[row] = _shorten(data[starts[row] : ends[row]])
    return cells


def shapes_of(cells: Cells) -> Iterator[CellShape]:
    width = _whole_words(cells.itemsize)
    for start in range(0, len(cells), _BATCH):
        batch = np.ascontiguousarray(cells[start : start + _BATCH], f"S{width}")
        characters = batch.view(np.uint8).reshape(len(batch), width)
        digits = characters - np.uint8(ord("0"))
        digits *= digits < 10
        shapes = characters - digits
        for rows in _equal_rows(shapes):
            shape = shapes[rows[0]]
            places = np.flatnonzero(shape == ord("0"))
            text = _as_text(shape.tobytes().rstrip(b"\0"))
            if len(rows) == len(batch):
                yield CellShape(text, slice(start, start + len(batch)), digits[:, places])
            else:
                yield CellShape(text, rows + start, digits.take(rows, axis=0)[:, places])


def _equal_rows(shapes: Octets) -> Iterator[Indices]:
    words = shapes.view(np.uint64)
    rows = np.arange(len(shapes))
    for _attempt in range(_COMMON_SHAPES):
        same = words[:, 0] == words[0, 0]
        for column in words.T[1:]:
            same &= column == column[0]
        if same.all():
            yield rows
            return
        yield rows[same]
        rows, words = rows[~same], words[~same]
    rest = words.view(f"S{shapes.shape[1]}").ravel()
    order = np.argsort(rest, kind="stable")
    yield from np.split(rows[order], np.flatnonzero(rest[order][1:] != rest[order][:-1]) + 1)


def _as_text(shape: bytes) -> str:
    try:
        text = shape.decode()
    except UnicodeDecodeError:
        text = shape.decode("latin-1")
    # A control character is damage, and may have been a digit.
    text = tidy(re.sub(r"[\0-\b\x0e-\x1f]", "?", text))
    return " ".join(text.lower().replace("\u2212", "-").split())


def _shorten(text: bytes) -> bytes:
    text = _NEEDLESS_DIGITS.sub(rb"\1", text.strip()[:1000])
    return text if len(text) <= _WIDEST else b"?"


def _whole_words(width: int) -> int:
    return max(-(-width // 8) * 8, 8)
