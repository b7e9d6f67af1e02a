"""What each paper is put together from: chapters of passages, and of tables from the plan."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress

from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.common.documents import blocks
from apps.common.documents.blocks import Block, Section, Table, under
from apps.papers.domain.plan import DayPlan
from apps.papers.domain.wordings import wordings_of
from apps.papers.models import Wording
from apps.papers.terms import COLUMNS, Heading

Row = Sequence[str]


@dataclass(frozen=True)
class Chapter:
    section: Section
    wordings: Sequence[Wording]
    """The passages that come up in it for the first time."""
    source: str
    """The address of the page where the rest of it is changed."""
    withheld: Sequence[str]
    """What was left out of it, because it would give a scenario away."""


@dataclass
class Writer:
    """Every passage of a paper passes through here, which keeps the scenario from players."""

    plan: DayPlan
    is_for_players: bool
    chapters: list[Chapter] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.wordings = wordings_of(self.plan)
        self._withheld: list[str] = []
        self._read: set[str] = set()
        self._unplaced: list[Wording] = []

    def chapter(
        self,
        title: StrOrPromise,
        *parts: Block | Iterable[Block],
        source: str = "",
        is_wide: bool = False,
        starts_page: bool = False,
    ) -> None:
        """It holds the passages that were read since the last. `source` is a day's URL name."""
        flat = [x for part in parts for x in (part if isinstance(part, Iterable) else [part])]
        url = source and reverse(source, args=[self.plan.drill.pk])
        section = Section(str(title), flat, is_wide, starts_page)
        self.chapters.append(Chapter(section, self._unplaced, url, self._withheld))
        self._unplaced, self._withheld = [], []

    def may_say(self, text: str) -> bool:
        is_withheld = self.is_for_players and self.plan.spoilers.are_in(text)
        if is_withheld and text not in self._withheld:
            self._withheld.append(text)
        return not is_withheld

    def text(self, key: str) -> str:
        wording = self.wordings[key]
        if key not in self._read:
            self._read.add(key)
            self._unplaced.append(wording)
        drafted = blocks.lines_of(wording.drafted.get("text", ""))
        lines = blocks.lines_of(wording.text)
        return "\n".join(line for line in lines if line in drafted or self.may_say(line))

    def paragraphs(self, key: str) -> list[Block]:
        return blocks.paragraphs(self.text(key))

    def bullets(self, key: Heading) -> list[Block]:
        return blocks.bullets(self.text(key))

    def titled(self, key: Heading) -> list[Block]:
        """A list under its heading, unless it was emptied."""
        return under(key.label, self.bullets(key))

    def rows(self, key: Heading) -> list[Row]:
        count = len(COLUMNS[key])
        split = (line.split(";", count - 1) for line in self.text(key).splitlines())
        return [[x.strip() for x in cells] + [""] * (count - len(cells)) for cells in split]

    def own_sections(self, paper: str) -> None:
        """Those that have no place yet, on pages that lie as the last one does."""
        is_wide = self.chapters[-1].section.is_wide
        for each in self.wordings.values():
            if each.paper == paper and each.key not in self._read:
                title = each.title if self.may_say(each.title) else _("Further information")
                self.chapter(title, self.paragraphs(each.key), is_wide=is_wide)


def joined(*texts: object, by: str = "\n") -> str:
    return by.join(str(each) for each in texts if each)


def listing(columns: dict[str, int], rows: Sequence[Row]) -> list[Block]:
    """`columns` has each heading with its width. Empty ones go, and with no rows it all does."""
    is_kept = [any(cells) for cells in zip(*rows, strict=True)]
    if not any(is_kept):
        return []
    widths = list(compress(columns.values(), is_kept))
    widths = [100 * each // sum(widths) for each in widths]
    widths[widths.index(max(widths))] += 100 - sum(widths)
    header, *kept = (list(compress(row, is_kept)) for row in (list(columns), *rows))
    return [Table("listing", widths, header, kept)]


def form(
    columns: dict[str, int], rows: Sequence[Row] = (), *, spare: int = 0, row_mm: int = 8
) -> Table:
    """Ruled, with `spare` rows to fill in by hand."""
    blank = [[""] * len(columns) for _row in range(spare)]
    return Table("form", list(columns.values()), list(columns), [*rows, *blank], row_mm)


def columns_of(key: Heading, *widths: int) -> dict[str, int]:
    return dict(zip(map(str, COLUMNS[key]), widths, strict=True))
