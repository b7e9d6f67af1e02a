"""The day as its papers need it. Each fact is read once, however many papers show it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from apps.accounts.domain.links import SharedLink
from apps.accounts.models import Link
from apps.common.documents.pdf import render_document, title_of
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.papers import COVER, Selection
from apps.drills.domain.role_sheets import RoleSheet, role_sheets
from apps.drills.models import Drill, Participant, Session
from apps.overview.pack.parts import FOR_LOGGERS, IN_THE_PACK, PackPart
from apps.scenarios.scripts import Script
from apps.tracking.loggers.domain.usage import day_uses_loggers

_CUT_UP = {PackPart.WRISTBANDS, PackPart.VESTS, PackPart.RADIO, PackPart.LOGGER_LABELS}


@dataclass(frozen=True)
class PackDocument:
    name: str
    """Within the day. It is stored under it, so it holds nobody's name."""
    html: str = ""
    stored: str = ""
    """Instead of `html`, the name of a PDF in the storage."""

    @property
    def title(self) -> str:
        return title_of(self.html)


@dataclass(frozen=True)
class Piece:
    document: PackDocument
    section: str = ""
    starts_sheet: bool = False
    """It is torn off, so nothing else may be on its back."""


@dataclass(frozen=True)
class Packet:
    """What is stapled together, or cut up together."""

    title: str
    pieces: Sequence[Piece]
    is_cut_up: bool = False


@dataclass
class PackDay:
    drill: Drill
    address: str
    printed_links: list[Link] = field(default_factory=list)
    selection: Selection | None = None
    """The packets that are wanted, unless all are."""

    def wants(self, part: str, name: object, section: str = COVER) -> bool:
        return self.selection is None or section in self.selection.get((part, str(name)), [])

    @cached_property
    def parts(self) -> list[PackPart]:
        """Those of the whole pack."""
        unused = () if day_uses_loggers(self.drill) else FOR_LOGGERS
        return [part for part in IN_THE_PACK if part not in unused]

    @cached_property
    def cast(self) -> DayCast:
        return DayCast(self.drill)

    @cached_property
    def sessions(self) -> list[Session]:
        return list(self.drill.sessions.all())

    @cached_property
    def coming(self) -> list[Participant]:
        return [each for each in self.cast.participants.values() if each.is_coming]

    @cached_property
    def role_sheets(self) -> list[RoleSheet]:
        return role_sheets(self.cast)

    @cached_property
    def scenarios(self) -> list[tuple[RoleSheet, Script]]:
        """Those that are played in the field."""
        return [
            (sheet, sheet.session.scenario.script)
            for sheet in self.role_sheets
            if sheet.session.scenario and sheet.session.kind == Session.Kind.SCENARIO
        ]

    def share(self, links: Iterable[Link]) -> list[SharedLink]:
        shared = [SharedLink(link, self.address) for link in links]
        self.printed_links += [each.link for each in shared]
        return shared

    def document(self, name: str, title: str, kept_as: str = "", **context: Any) -> PackDocument:
        context |= {"drill": self.drill, "title": f"{title} · {self.drill}", "heading": title}
        context["address"] = self.address
        html = render_document(f"overview/print/{name}.html", context, paper=self.paper)
        return PackDocument(kept_as or name, html)

    def packet(self, part: PackPart, name: str, **context: Any) -> list[Packet]:
        """For a part that is one template."""
        html = self.document(name, part.label, **context).html
        return single_packet(name, html, is_cut_up=part in _CUT_UP)

    @property
    def paper(self) -> str:
        return self.drill.organisation.paper


def single_packet(name: str, html: str, title: str = "", is_cut_up: bool = False) -> list[Packet]:
    """Of one document, unless that is blank."""
    pieces = [Piece(PackDocument(name, html))]
    return [Packet(title or title_of(html), pieces, is_cut_up)] if html else []
