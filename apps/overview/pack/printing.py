"""From a part of the pack to its PDF. What has not changed is not laid out again."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from pypdf import PageObject

from apps.accounts.domain.links import note_printed
from apps.common.documents.merging import Pdf, Stack, bind
from apps.common.documents.pdf import render_pdf
from apps.common.errors import InputError
from apps.common.progress import Progress
from apps.common.storage.files import read_stored
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import using_system
from apps.documents.domain import Recipe, make_document, request_documents, was_ever_made
from apps.drills.domain import papers
from apps.drills.domain.personal_links import note_seen
from apps.drills.models import Drill, Participant
from apps.jobs.models import Job
from apps.overview.pack import packets, props
from apps.overview.pack.day import PackDay, PackDocument, Packet
from apps.overview.pack.parts import FOLLOWING_THE_PLAN, PackPart
from apps.scenarios.printing.papers import Paper

PRINT_PACK = "overview.print"
_WHOLE_PACK = f"bound-{PackPart.EVERYTHING}"
_PACKETS = (PackPart.PACKETS, PackPart.EVALUATOR_PACKETS)

_PACKETS_OF: dict[PackPart, Callable[[PackDay], list[Packet]]] = {
    PackPart.SCHEDULE: props.schedule,
    PackPart.ROLES: props.roles,
    PackPart.SIGN_IN: props.sign_in,
    PackPart.POSTER: props.wifi_poster,
    PackPart.LOGGER_SHEET: props.logger_sheet,
    PackPart.PACKING: props.packing,
    PackPart.ROUTING: props.routing,
    PackPart.DEVICES: props.device_sheets,
    PackPart.PACKETS: packets.participant_packets,
    PackPart.EVALUATOR_PACKETS: packets.evaluator_packets,
    PackPart.CARDS: partial(props.for_each_scenario, Paper.CARDS),
    PackPart.WRISTBANDS: props.wristbands,
    PackPart.MOULAGE: partial(props.for_each_scenario, Paper.MOULAGE),
    PackPart.TAGS: partial(props.for_each_scenario, Paper.TAGS),
    PackPart.VESTS: props.vests,
    PackPart.RADIO: props.radio_cards,
    PackPart.LOGGER_LABELS: props.logger_labels,
    PackPart.STATIONS: props.stations,
    PackPart.CHECKLISTS: packets.checklists,
    PackPart.ALGORITHMS: packets.algorithms,
    PackPart.LOGS: packets.logs,
    PackPart.EVALUATION: packets.evaluation,
    PackPart.CERTIFICATES: props.certificates,
}


def order_printing(drill: Drill, part: PackPart, address: str) -> Job:
    return request_documents(
        PRINT_PACK, drill.organisation_id, drill_id=drill.pk, part=part.value, address=address
    )


def printing_url(drill: Drill, part: PackPart) -> str:
    return reverse("overview:paper", args=[drill.pk, part.value])


def was_printed(drill: Drill) -> bool:
    return was_ever_made(drill.storage_folder, _WHOLE_PACK)


def outdated_parts(day: PackDay, changes: papers.Changes) -> list[PackPart]:
    """Those that have changed since printing, beside the packets that people hold."""
    chapters = _chapters(day, filter(changes.was_printed, FOLLOWING_THE_PLAN))
    unheld = [each for each in changes.packets if each.participant is None]
    outdated = filter(changes.outdated, [*_papers_in(chapters), *unheld])
    return list(dict.fromkeys(PackPart(each.part) for each in outdated))


@organisation_language()
def _chapters(day: PackDay, parts: Iterable[PackPart]) -> dict[PackPart, list[Packet]]:
    with timezone.override(day.drill.zone), using_system(day.drill.system):
        return {part: _PACKETS_OF[part](day) for part in parts}


def _papers_in(chapters: dict[PackPart, list[Packet]]) -> list[papers.CurrentPaper]:
    return [
        _paper(part, packet)
        for part, chapter in chapters.items()
        if part in FOLLOWING_THE_PLAN
        for packet in chapter
    ]


def _paper(part: PackPart, packet: Packet) -> papers.CurrentPaper:
    [document] = [piece.document for piece in packet.pieces]
    return papers.CurrentPaper(part, document.name, {"pages": fingerprint(document.html)})


def _changed_chapters(day: PackDay) -> dict[PackPart, list[Packet]]:
    """What is out of date or, if nothing is, what was the last time."""
    changes = papers.Changes(day.cast)
    shared = _chapters(day, filter(changes.was_printed, FOLLOWING_THE_PLAN))
    outdated = {each.key: changes.outdated(each) for each in changes.packets + _papers_in(shared)}
    selection = {key: sections for key, sections in outdated.items() if sections}
    day.selection = selection = selection or changes.last_printed
    return _chapters(day, _PACKETS) | {
        part: [packet for packet in chapter if _paper(part, packet).key in selection]
        for part, chapter in shared.items()
    }


class Printing:
    """One part, or the whole pack, as the day stands now. `address` goes into its QR codes.

    With `holder`, it is that participant's packets alone.
    """

    @organisation_language()
    def __init__(
        self, drill: Drill, part: PackPart, address: str, holder: Participant | None = None
    ) -> None:
        self.title = f"{holder or part.label}: {drill}"
        self._part, self._name = part, "bound-own" if holder else f"bound-{part}"
        self._day = day = PackDay(drill, address)
        if holder:
            own = [x for x in papers.Changes(day.cast).packets if x.participant == holder]
            day.selection = {each.key: list(each.digests) for each in own}
            chapters = _chapters(day, _PACKETS)
        elif part is PackPart.CHANGES:
            chapters = _changed_chapters(day)
        else:
            chapters = _chapters(day, day.parts if part is PackPart.EVERYTHING else [part])
        self.chapters = {each: chapter for each, chapter in chapters.items() if chapter}
        if not self.chapters:
            why = _("They are marked as a no-show.") if holder else part.when_empty
            problem = _("%(part)s: nothing to print. %(why)s")
            raise InputError(problem % {"part": holder or part.label, "why": why})
        # Read now, so that what changes while the pages are laid out is not taken as printed.
        self._changes = papers.Changes(day.cast)
        self._papers = _papers_in(self.chapters) + [
            each
            for each in self._changes.packets
            if each.part in self.chapters and day.wants(*each.key)
        ]

    @cached_property
    def documents(self) -> list[PackDocument]:
        pieces = (x for chapter in self.chapters.values() for each in chapter for x in each.pieces)
        return list({piece.document.name: piece.document for piece in pieces}.values())

    @cached_property
    def recipe(self) -> Recipe:
        contents = [each.html or each.stored for each in self.documents]
        order = [
            [(piece.document.name, piece.section) for piece in packet.pieces]
            for chapter in self.chapters.values()
            for packet in chapter
        ]
        source = "\n".join([*contents, repr(order), str(self._day.drill.prints_both_sides)])
        return self._recipe(self._name, source, self._bind)

    @transaction.atomic
    def note_handed_over(self) -> None:
        """So that later changes are listed, and whoever has the answers is not surprised."""
        day, is_whole = self._day, self._day.selection is None
        self._changes.note_printed(self._papers, self.chapters if is_whole else ())
        if PackPart.ROLES in self.chapters:
            papers.note_roles_out(day.cast, day.coming)
        if PackPart.EVALUATOR_PACKETS in self.chapters:
            for sheet, _script in day.scenarios:
                evaluators = [line.participant for line in packets.evaluators_of(day, sheet)]
                papers.note_roles_out(day.cast, evaluators)
                for each in evaluators:
                    note_seen(each, sheet.session)
        path = printing_url(day.drill, self._part if is_whole else PackPart.PACKETS)
        note_printed(day.printed_links, day.address, path)

    def _recipe(self, name: str, source: str, render: Callable[[Progress], bytes]) -> Recipe:
        drill = self._day.drill
        return Recipe(drill.organisation_id, drill.storage_folder, name, source, render)

    def _pdf_of(self, document: PackDocument) -> bytes:
        if document.stored:
            return read_stored(document.stored)
        name, html = f"piece-{document.name}", document.html
        return make_document(self._recipe(name, html, lambda _progress: render_pdf(html)))

    def _bind(self, progress: Progress) -> bytes:
        pdfs = {}
        for done, document in enumerate(self.documents):
            progress(0.05 + 0.8 * done / len(self.documents), _("Laying out the pages"))
            pdfs[document.name] = Pdf(self._pdf_of(document))
        progress(0.85, _("Putting the pages in order"))
        both_sides = self._day.drill.prints_both_sides
        stacks = {
            part: [_stack(packet, pdfs, both_sides=both_sides) for packet in chapter]
            for part, chapter in self.chapters.items()
        }
        chapters = [(part.label, each) for part, each in stacks.items()]
        if self._part is PackPart.EVERYTHING:
            chapters.insert(0, (_("Contents"), [self._contents(stacks)]))
        return bind(chapters, title=self.title, both_sides=both_sides)

    def _contents(self, stacks: dict[PackPart, list[Stack]]) -> Stack:
        both_sides = self._day.drill.prints_both_sides
        lines, last = [], 1 + both_sides
        for part, each in stacks.items():
            first = last + 1
            last += sum(len(stack.sides(both_sides=both_sides)) for stack in each)
            lines.append((part, first, last))
        html = self._day.document("contents", _("Contents"), lines=lines).html
        return Stack(_("Contents"), Pdf(render_pdf(html)).pages())


def _stack(packet: Packet, pdfs: dict[str, Pdf], *, both_sides: bool) -> Stack:
    pages: list[PageObject | None] = []
    for piece in packet.pieces:
        if both_sides and piece.starts_sheet and len(pages) % 2:
            pages.append(None)
        pages += pdfs[piece.document.name].pages(piece.section)
    return Stack(packet.title, pages, packet.is_cut_up)
