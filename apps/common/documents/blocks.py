"""What a document is made of. The page, the PDF and the .docx each draw these."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from apps.common.text.translation import get_language


@dataclass(frozen=True)
class Title:
    kind: ClassVar[str] = "title"
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    is_note: bool = False


@dataclass(frozen=True)
class Bullet:
    text: str
    note: str = ""


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[Bullet]


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    name: str
    """Its class in the stylesheets."""
    widths: Sequence[int]
    """In percent, on paper."""
    header: Sequence[str]
    """Without one, each row's first cell is its heading."""
    rows: Sequence[Sequence[str]]
    row_mm: int = 0
    """With a least height, it is ruled like a form, to be filled in by hand."""


@dataclass(frozen=True)
class Picture:
    kind: ClassVar[str] = "picture"
    png: bytes = field(repr=False)
    description: str
    width_mm: float

    @property
    def url(self) -> str:
        return f"data:image/png;base64,{b64encode(self.png).decode()}"


Block = Title | Paragraph | Bullets | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    is_wide: bool = False
    starts_page: bool = False


@dataclass(frozen=True, kw_only=True)
class DocumentLayout:
    title: str
    sections: Sequence[Section]
    kicker: str = ""
    """What kind of document it is."""
    subtitle: str = ""
    stamp: str = ""
    """Who approved it and when, or who may read it."""
    mark: str = ""
    """The few words at the top of every page."""
    is_draft: bool = False
    has_heading: bool = True
    """Without one, as in a pile of letters or forms, the title is only at the foot of each page."""
    has_cover: bool = False
    """The heading has a page to itself, with the list of sections."""
    language: str = field(default_factory=get_language)

    @property
    def full_title(self) -> str:
        return f"{self.kicker}: {self.title}" if self.kicker else self.title

    @property
    def starts_wide(self) -> bool:
        return bool(self.sections) and self.sections[0].is_wide and not self.has_cover


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def paragraphs(text: str) -> list[Block]:
    return [Paragraph(line) for line in lines_of(text)]


def listed(items: Iterable[Bullet]) -> list[Block]:
    every = list(items)
    return [Bullets(every)] if every else []


def bullets(text: str) -> list[Block]:
    return listed(map(Bullet, lines_of(text)))


def under(title: object, content: Sequence[Block], level: int = 2) -> list[Block]:
    return [Title(str(title), level), *content] if content else []


def note(text: str) -> Paragraph:
    return Paragraph(text, is_note=True)


def facts(*rows: tuple[object, str]) -> Table:
    """Without those that have no value."""
    return Table("overview", (24, 76), (), [(str(name), value) for name, value in rows if value])
