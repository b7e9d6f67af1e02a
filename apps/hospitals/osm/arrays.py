"""Array types, and helpers for an extract and for the roads and base map built from it."""

import io
from dataclasses import fields
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


class Storable:
    """For a dataclass whose fields are all arrays."""

    def to_bytes(self: Any) -> bytes:
        file = io.BytesIO()
        np.savez(file, **{field.name: getattr(self, field.name) for field in fields(self)})
        return file.getvalue()

    @classmethod
    def from_file(cls, file: IO[bytes]) -> Self:
        with np.load(file) as arrays:
            return cls(**arrays)


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """`range(start, start + count)` for each pair, end to end, and the pair that each came from."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners], owners


def offsets_of(counts: Ints) -> Ints:
    """Where each run starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def pack_texts(texts: list[str]) -> NDArray[np.uint8]:
    """An array of strings would give every one the room of the longest."""
    return np.frombuffer("\0".join(texts).encode(), dtype=np.uint8)


def unpack_texts(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\0")
