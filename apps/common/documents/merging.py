"""Joining documents into one PDF, in which a page that comes up many times is stored once."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from pypdf import PageObject, PdfReader, PdfWriter


class Pdf:
    def __init__(self, content: bytes) -> None:
        self._reader = PdfReader(io.BytesIO(content))
        self._pages = list(self._reader.pages)

    def pages(self, section: str = "") -> Sequence[PageObject]:
        """All of them, or from the element with the id `section` to the next one with an id."""
        if not section:
            return self._pages
        first = self._starts[section]
        end = min((start for start in self._starts.values() if start > first), default=None)
        return self._pages[first:end]

    @cached_property
    def _starts(self) -> dict[str, int]:
        return {
            name: self._reader.get_destination_page_number(destination) or 0
            for name, destination in self._reader.named_destinations.items()
        }


@dataclass(frozen=True)
class Stack:
    """Pages that are handed out together."""

    title: str
    pages: Sequence[PageObject | None]
    is_cut_up: bool = False

    def sides(self, *, both_sides: bool) -> list[PageObject | None]:
        """None is a blank side: behind what is cut up, and to end on a whole sheet."""
        if not both_sides:
            return list(self.pages)
        if self.is_cut_up:
            return [side for page in self.pages for side in (page, None)]
        return [*self.pages, *[None] * (len(self.pages) % 2)]


def bind(chapters: Iterable[tuple[str, Sequence[Stack]]], *, title: str, both_sides: bool) -> bytes:
    """Each chapter, and each stack of a chapter that has several, gets a bookmark."""
    writer = PdfWriter()
    writer.add_metadata({"/Title": title})
    for heading, stacks in chapters:
        starts = []
        for stack in stacks:
            starts.append(len(writer.pages))
            for side in stack.sides(both_sides=both_sides):
                if side is None:
                    writer.add_blank_page()
                else:
                    writer.add_page(side, excluded_keys=["/Annots"])
        parent = writer.add_outline_item(title=heading, page_number=starts[0], is_open=False)
        if len(stacks) > 1:
            for stack, start in zip(stacks, starts, strict=True):
                writer.add_outline_item(title=stack.title, page_number=start, parent=parent)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
