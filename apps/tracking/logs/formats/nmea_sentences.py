"""NMEA text as sentences and fields, wherever in a line they begin."""

from collections.abc import Iterator

import numpy as np

from apps.common.geo import Floats
from apps.tracking.logs.arrays import Cells, Indices, Mask, Octets
from apps.tracking.logs.cells.coordinates import read_numbers
from apps.tracking.logs.cells.shapes import cells_at

_BLOCK_BYTES = 2**20
_LONGEST_SENTENCE = 256
_MOST_FIELDS = 15
_HEX = np.array(
    [int(chr(code), 16) if chr(code) in "0123456789ABCDEFabcdef" else 256 for code in range(256)]
)


def blocks(data: bytes) -> Iterator[bytes]:
    """Pieces that fit in the processor's cache, cut between lines or else between sentences."""
    start = 0
    while start < len(data):
        end = start + _BLOCK_BYTES
        cuts = (data.find(mark, end, end + _LONGEST_SENTENCE) for mark in (b"\n", b"\r", b"$"))
        end = next((cut + (data[cut] != ord("$")) for cut in cuts if cut > 0), end)
        yield data[start:end]
        start = end


class Block:
    """All the sentences in a piece of text."""

    def __init__(self, text: bytes) -> None:
        self.text = text + b"$" + bytes(_LONGEST_SENTENCE)
        self.octets = np.frombuffer(self.text, np.uint8)
        # `$`, `*` and the ends of lines all come before the comma in ASCII, and digits after it.
        marks = np.flatnonzero(self.octets[: len(text) + 1] <= ord(","))
        marked = self.octets[marks]
        if b" " in text:
            marks, marked = marks[marked != ord(" ")], marked[marked != ord(" ")]
        self.marks = marks
        stops = np.flatnonzero(marked != ord(","))
        begins = np.flatnonzero(marked[stops[:-1]] == ord("$"))
        self.first_marks, self.last_marks = stops[begins], stops[begins + 1]
        # Bytes that no text holds, or a checksum whose sentence has no beginning.
        loose = (marked[stops] == ord("*")) & (np.roll(marked[stops], 1) != ord("$"))
        strays = np.searchsorted(begins, np.flatnonzero(loose | (marked[stops] < ord("\t"))))
        self.before_damage = strays[strays > 0] - 1
        starts = marks[self.first_marks]
        words = np.ndarray(len(self.text) - 3, np.uint32, self.text, strides=1)
        # Makers' own sentences begin with P, and Garmin's $PGRMC holds no fix.
        self._kinds = np.where(self.octets[starts + 1] == ord("P"), 0, words[starts + 3])

    def __len__(self) -> int:
        return len(self.first_marks)

    def sentences(self, kind: bytes) -> "Sentences":
        return Sentences(self, np.flatnonzero(self._kinds == np.frombuffer(kind + b",", np.uint32)))


class Sentences:
    """The sentences of one kind in a block. Fields are counted from 1."""

    def __init__(self, block: Block, rows: Indices) -> None:
        self.rows = rows
        self._block = block
        self._first, self._last = block.first_marks[rows], block.last_marks[rows]

    def cells(self, field: int) -> Cells:
        return cells_at(self._block.text, self._mark(field) + 1, self._mark(field + 1))

    def numbers(self, field: int) -> Floats:
        return read_numbers(self.cells(field))

    def lack(self, field: int) -> Mask:
        lacking: Mask = self._mark(field + 1) - self._mark(field) <= 1
        return lacking

    def begins_with(self, field: int, characters: bytes) -> Mask:
        wanted = np.zeros(256, np.bool_)
        wanted[list(characters)] = True
        begins: Mask = wanted.take(self._at(self._mark(field) + 1))
        return begins & (self._first + field < self._last)

    def are_whole(self, fewest_fields: int) -> Mask:
        """By the checksum, or for a logger that writes none, by the count of fields."""
        starts, ends = self._mark(0), self._block.marks[self._last]
        spans = np.stack([starts + 1, ends], axis=1).ravel()
        sums = np.bitwise_xor.reduceat(self._block.octets, spans)[::2]
        stated = _HEX[self._at(ends + 1)] * 16 + _HEX[self._at(ends + 2)]
        field_count, closer = self._last - self._first - 1, self._at(ends)
        checked = closer == ord("*")
        ends_line = np.isin(closer, list(b'\r\n"')) | (ends == self._block.marks[-1])
        complete = ends_line & (field_count >= fewest_fields) & (field_count <= _MOST_FIELDS)
        # Among sentences that have checksums, one without has lost its end.
        whole: Mask = np.where(checked, stated == sums, complete & (checked.mean() < 0.9))
        return whole

    def _mark(self, field: int) -> Indices:
        return self._block.marks[np.minimum(self._first + field, self._last)]

    def _at(self, places: Indices) -> Octets:
        return self._block.octets[places]
