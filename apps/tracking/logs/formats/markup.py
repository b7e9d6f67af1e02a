"""XML as an index of its tags.

An XML parser stops at the first fault, and calls Python for every element. This goes on after
damage, works on whole arrays, and never expands an entity or fetches anything.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apps.tracking.logs import limits
from apps.tracking.logs.arrays import (
    Cells,
    Indices,
    Mask,
    Octets,
    count_between,
    first_after,
    ranks,
)
from apps.tracking.logs.cells.shapes import cells_at, cells_of
from apps.tracking.logs.divisions import read_title

_BLOCK_BYTES = 2**20
_LONGEST_TAG = 1000
_ENDS_NAME = np.isin(np.arange(256), list(b" \t\r\n/>"))
_STEPS = np.array([chr(code).isalpha() - (chr(code) == "/") for code in range(256)], np.int8)


@dataclass(frozen=True)
class Elements:
    """The elements of one name, by the numbers of their tags."""

    opens: Indices
    closes: Indices
    """For an element that is never closed, where the next one opens."""
    damaged: Mask
    breaks: Indices
    """For each place where the file is damaged, how many of these elements come before it."""

    def __len__(self) -> int:
        return len(self.opens)


class Markup:
    def __init__(self, data: bytes) -> None:
        """`data` has been through `plain_xml`."""
        self._data = data.ljust(8)
        self._octets = np.frombuffer(self._data, np.uint8)
        self._index()

    def __len__(self) -> int:
        return len(self._starts) - 1

    def tags(self, name: str) -> Indices:
        """The numbers of the tags that open `name`, or that close `/name`."""
        word = name.encode()
        head = np.uint32(int.from_bytes(word[:4], "little"))
        heads = self._heads if len(word) >= 4 else self._heads & np.uint32(256 ** len(word) - 1)
        tags = np.flatnonzero(heads == head)
        if not len(tags):
            return tags
        starts = self._starts[tags] + 1
        named = _ENDS_NAME[self._at(starts + len(word))]
        for place in range(4, len(word)):
            named &= self._at(starts + place) == word[place]
        return tags if named.all() else tags[named]

    def elements(self, name: str) -> Elements:
        opens, closing = self.tags(name), self.tags(f"/{name}")
        limits.check_fixes(len(opens))
        following = np.append(opens, len(self))[1:]
        closes = np.where(self._steps[opens] == 0, opens, first_after(closing, opens, len(self)))
        damaged = closes >= following
        closes = np.minimum(closes, following)
        # Damage could hide the end of one point and the start of the next, and so give the
        # first one's position the second one's time. It shows as odd bytes or unpaired tags.
        if len(self._controls):
            damaged |= count_between(self._controls, self._starts[opens], self._starts[closes]) > 2
        depths = self._depths.take(closes, mode="clip") if len(opens) else opens
        unpaired = depths != self._depths[opens] - self._steps[opens]
        if unpaired.sum() * 2 <= len(opens):
            damaged |= unpaired
        breaks = [np.searchsorted(self._starts[opens], self._controls)]
        breaks.append(np.flatnonzero(damaged & (closes < len(self))))
        if len(closing) != len(opens) or damaged.any():
            breaks.append(np.searchsorted(opens, closing[~np.isin(closing, closes)]))
        return Elements(opens, closes, damaged, np.concatenate(breaks))

    def first_inside(self, elements: Elements, tags: Indices) -> Indices:
        """For each element, the first of `tags` within it, or -1."""
        first = first_after(tags, elements.opens, len(self))
        return np.where(first < elements.closes, first, -1)

    def child_texts(self, elements: Elements, name: str) -> Cells:
        if len(tags := self.tags(name)):
            return self.texts(self.first_inside(elements, tags))
        return np.zeros(len(elements), "S1")

    def texts(self, tags: Indices) -> Cells:
        """The text in each tag's element. Empty for -1, and `?` if the element is not whole."""
        cells = cells_at(self._data, *self._text_spans(tags))
        cells[(tags >= 0) & ~self.is_whole(tags)] = b"?"
        return cells

    def long_texts(self, tags: Indices) -> list[bytes]:
        """For texts that are to be split into cells."""
        starts, ends = self._text_spans(tags)
        ends = np.minimum(ends, starts + _LONGEST_TAG)
        spans = zip(starts.tolist(), ends.tolist(), strict=True)
        return [self._data[start:end] for start, end in spans]

    def titles(self, tags: Indices, *before: Indices) -> list[str]:
        """The `name` of each of these elements, where it comes before any of the tags `before`."""
        ends = first_after(np.sort(np.concatenate([tags, *before])), tags + 1, len(self))
        names = first_after(self.tags("name"), tags, len(self))
        return [read_title(text) for text in self.long_texts(np.where(names < ends, names, -1))]

    def is_whole(self, tags: Indices) -> Mask:
        """Whether each element is empty, or is closed by the very next tag."""
        following = self._heads[np.minimum(tags + 1, len(self) - 1)]
        closed = following == (self._heads[tags] << np.uint32(8)) | np.uint32(ord("/"))
        whole: Mask = closed | (self._steps[tags] == 0)
        return whole

    def attributes(self, tags: Indices, *names: str) -> list[Cells]:
        starts, ends = self._starts[tags], self._starts[tags + 1]
        first_quote = ranks(self._quotes, starts)
        columns = []
        for name in names:
            value_starts, value_ends = np.zeros((2, len(tags)), np.intp)
            for pair in range(len(names)):
                opening = self._quotes.take(first_quote + 2 * pair, mode="clip")
                closing = self._quotes.take(first_quote + 2 * pair + 1, mode="clip")
                found = (opening > starts) & (closing < ends)
                found &= self._at(opening - len(name) - 2) <= ord(" ")
                for place, character in enumerate(f"{name}=".encode(), start=-len(name) - 1):
                    found &= self._at(opening + place) == character
                np.copyto(value_starts, opening + 1, where=found)
                np.copyto(value_ends, closing, where=found)
                if value_ends.all():
                    break
            cells = cells_at(self._data, value_starts, value_ends)
            columns.append(self._fill_in_unusual(cells, value_ends == 0, tags, name))
        return columns

    def damaged_tags(self) -> Indices:
        """The tags that are followed by bytes that no text holds."""
        return np.unique(np.searchsorted(self._starts, self._controls) - 1)

    def _fill_in_unusual(self, cells: Cells, missing: Mask, tags: Indices, name: str) -> Cells:
        """Single quotes, spaces around the equals sign, or other attributes in front."""
        if not missing.any():
            return cells
        pattern = re.compile(rb"""\s%s\s*=\s*["']([^"'<>]*)["']""" % name.encode())
        starts = self._starts[tags[missing]]
        ends = np.minimum(self._starts[tags[missing] + 1], starts + _LONGEST_TAG)
        matches = map(pattern.search, [self._data] * len(starts), starts.tolist(), ends.tolist())
        found = cells_of([match[1] if match else b"" for match in matches])
        cells = cells.astype(f"S{max(cells.itemsize, found.itemsize)}")
        cells[missing] = found
        return cells

    def _text_spans(self, tags: Indices) -> tuple[Indices, Indices]:
        has_text = (tags >= 0) & (self._steps[tags] > 0)
        ends = self._starts[tags + 1]
        if not has_text.any():
            return ends, ends
        return np.where(has_text, self._ends_of(tags, has_text) + 1, ends), ends

    def _ends_of(self, tags: Indices, wanted: Mask) -> Indices:
        """Where each tag's `>` is. Tags of one name are nearly always of one length."""
        starts = self._starts[tags]
        first = int(starts[wanted.argmax()])
        ends: Indices = starts + self._data.find(b">", first, first + _LONGEST_TAG) - first
        unusual = (self._at(ends) != ord(">")) | (ends >= self._starts[tags + 1]) | (ends < starts)
        for row in np.flatnonzero(wanted & unusual):
            end = self._data.find(b">", starts[row], self._starts[tags[row] + 1])
            ends[row] = end if end >= 0 else starts[row]
        return ends

    def _at(self, places: Indices) -> Octets:
        return self._octets.take(places, mode="clip")

    def _index(self) -> None:
        """In blocks, so that a file past the limits is refused before it is all indexed."""
        starts, heads, steps, quotes, controls = [], [], [], [], []
        parts = depth = 0
        for offset in range(0, len(self._data), _BLOCK_BYTES):
            block = self._octets[offset : offset + _BLOCK_BYTES]
            starts.append(np.flatnonzero(block == ord("<")) + offset)
            quotes.append(np.flatnonzero(block == ord('"')) + offset)
            controls.append(_find_controls(block) + offset)
            heads.append(self._heads_at(starts[-1]))
            steps.append(self._steps_in(starts[-1], heads[-1]))
            parts += max(len(starts[-1]) // 2, len(quotes[-1]) // 2, len(controls[-1]))
            limits.check_parts(parts)
            limits.check_depth(depth := depth + int(steps[-1].sum()))
        self._starts = np.concatenate([*starts, [len(self._data)]])
        self._quotes = np.concatenate([*quotes, [len(self._data)]])
        self._heads, self._steps = np.concatenate(heads), np.concatenate(steps)
        self._controls = np.concatenate(controls)
        self._depths = np.cumsum(self._steps, dtype=np.int32)
        limits.check_depth(self._depths.max(initial=0))

    def _heads_at(self, starts: Indices) -> NDArray[np.uint32]:
        """The four bytes after each `<`, as one number."""
        heads = np.empty((len(starts), 4), np.uint8)
        for place in range(4):
            heads[:, place] = self._octets[place + 1 :].take(starts, mode="clip")
        return heads.view("<u4").ravel()

    def _steps_in(self, starts: Indices, heads: NDArray[np.uint32]) -> NDArray[np.int8]:
        """1 for a tag that opens an element, -1 for one that closes it, 0 for any other."""
        steps = _STEPS.take(heads.astype(np.uint8))
        if len(starts):
            end = self._data.find(b"<", starts[-1] + 1, starts[-1] + _LONGEST_TAG)
            block = self._octets[starts[0] : end if end > 0 else starts[-1] + _LONGEST_TAG]
            empty = np.flatnonzero((block[:-1] == ord("/")) & (block[1:] == ord(">")))
            steps[np.searchsorted(starts, empty + starts[0]) - 1] = 0
        return steps


def _find_controls(block: Octets) -> Indices:
    if block.min() >= ord("\t") and (block - np.uint8(14)).min() >= ord(" ") - 14:
        return np.empty(0, np.intp)
    return np.flatnonzero((block < ord("\t")) | ((block > ord("\r")) & (block < ord(" "))))
