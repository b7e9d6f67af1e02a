"""FIT's definition messages, which say how the data messages after them are laid out."""

import re
from dataclasses import dataclass
from functools import cache
from struct import Struct

# A field's number and size.
TIME, LAT, LON, FILE_TYPE = (253, 4), (0, 4), (1, 4), (0, 1)
_CODES = {TIME: "I", LAT: "i", LON: "i", FILE_TYPE: "B"}
_LAST_BASE_TYPE = 16
_HAS_DEVELOPER_FIELDS = 0x20


class DamageError(Exception):
    """These bytes are no message."""


@dataclass(frozen=True)
class MessageLayout:
    message: int
    size: int
    _big_endian: bool
    _fields: dict[tuple[int, int], tuple[int, Struct]]

    def has(self, field: tuple[int, int]) -> bool:
        return field in self._fields

    def value(self, data: bytes, place: int, field: tuple[int, int], otherwise: int) -> int:
        """A field of the message whose header byte is at `place`."""
        if field not in self._fields:
            return otherwise
        offset, layout = self._fields[field]
        value: int = layout.unpack_from(data, place + offset)[0]
        return value

    def beginning(self, header: int, time: int) -> bytes:
        """A pattern for such messages from about this time, going by its highest byte."""
        between = self._fields[TIME][0] - 1 + (0 if self._big_endian else 3)
        highest = bytes({time >> 24 & 0xFF, (time + 86_400) >> 24 & 0xFF})
        return b"%s.{%d}[%s]" % (re.escape(bytes([header])), between, re.escape(highest))


def read_definition(data: bytes, place: int, end: int) -> tuple[MessageLayout, int]:
    """The layout defined here, and where the next message begins."""
    if place + 6 > end:
        raise EOFError
    header, _reserved, big_endian = data[place : place + 3]
    after = place + 6 + 3 * data[place + 5]
    triples = data[place + 6 : after]
    has_unknown_type = any(kind & 0x7F > _LAST_BASE_TYPE for kind in triples[2::3])
    if header & 0x10 or big_endian > 1 or has_unknown_type:
        raise DamageError
    if after + bool(header & _HAS_DEVELOPER_FIELDS) > end:
        raise EOFError
    fields, size = {}, 0
    for field in zip(triples[0::3], triples[1::3], strict=True):
        if field in _CODES:
            fields[field] = 1 + size, Struct("<>"[big_endian] + _CODES[field])
        size += field[1]
    if header & _HAS_DEVELOPER_FIELDS:
        extra = data[after + 1 : after + 1 + 3 * data[after]]
        size, after = size + sum(extra[1::3]), after + 1 + len(extra)
    message = int.from_bytes(data[place + 3 : place + 5], "big" if big_endian else "little")
    return MessageLayout(message, size, bool(big_endian), fields), after


def checksum(data: bytes) -> int:
    """CRC-16/ARC, which is 0 for bytes that end in their own checksum."""
    table, crc = _checksum_table(), 0
    for byte in data:
        crc = crc >> 8 ^ table[crc & 0xFF ^ byte]
    return crc


@cache
def _checksum_table() -> list[int]:
    table = list(range(256))
    for _bit in range(8):
        table = [crc >> 1 ^ (0xA001 if crc & 1 else 0) for crc in table]
    return table
