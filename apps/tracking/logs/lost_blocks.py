"""Text files as bytes in which ASCII is ASCII, without padding, and with lost blocks marked."""

import re

from apps.common.text.decoding import decode, wide_encoding

LOST = b"\x01\x01\x01\x01"
"""Stands where a memory card lost a block, so that the fixes either side are not joined."""

_BLANK_BLOCKS = (re.compile(b"\0" * 32 + b"+"), re.compile(b"\xff" * 32 + b"+"))
_WIDE_LOST = "\u0101" * 4


def plain_text(data: bytes) -> bytes:
    """The encoding is found first, and NULs are stripped second."""
    if wide_encoding(data):
        text = decode(_mark_blocks(data, wide=True)).text.strip(_WIDE_LOST)
        data = text.replace(_WIDE_LOST, LOST.decode()).encode()
    elif b"\0" in data or b"\xff" in data:
        data = _mark_blocks(data.strip(b"\0").rstrip(b"\xff"), wide=False).replace(b"\0", b"")
    return data.removeprefix(b"\xef\xbb\xbf").removesuffix(b"\x1a")


def _mark_blocks(data: bytes, *, wide: bool) -> bytes:
    def mark(block: re.Match[bytes]) -> bytes:
        if not wide:
            return LOST
        # The block may begin or end in the middle of a character.
        return block[0][: block.start() % 2] + LOST * 2 + block[0][: block.end() % 2]

    for blank in _BLANK_BLOCKS:
        marked, blocks = blank.subn(mark, data)
        is_padding = blocks > 2 and blocks * 2 > data.count(b"\n") > 2
        data = data if is_padding else marked
    return data
