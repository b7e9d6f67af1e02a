"""About how many pages the pack has. Laying it out to count them would take half a minute."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

from apps.common.documents.merging import Pdf
from apps.common.storage.files import read_stored
from apps.drills.domain.checklists import checklists_of
from apps.drills.domain.papers import ALGORITHMS, working_papers
from apps.drills.lectures.domain.attachments import policy_of
from apps.drills.roles import Role
from apps.overview.pack.day import PackDay
from apps.overview.pack.packets import protocols_of
from apps.overview.pack.parts import PackPart
from apps.overview.pack.props import list_vests, list_wristbands, routed_runs
from apps.scenarios.printing.entries import entries_of
from apps.scenarios.printing.fitting import lay_out
from apps.scenarios.printing.papers import tag_sheets
from apps.scenarios.scripts import Script
from apps.stations.domain import documents
from apps.stations.domain.drills import rotation_of
from apps.stations.models import RapidDrill, Trainee
from apps.tracking.connecting.domain import network_of
from apps.tracking.live.domain.devices import devices_of
from apps.tracking.models import Wearer

_LOGS, _FORM = 2, 2


@dataclass(frozen=True)
class PageCount:
    parts: dict[PackPart, int]
    both_sides: bool

    @property
    def pages(self) -> int:
        """With the contents, and with the blank sides."""
        return 1 + self.both_sides + sum(self.parts.values())

    @property
    def sheets(self) -> int:
        return self.pages // 2 if self.both_sides else self.pages


@dataclass(frozen=True)
class _PacketSize:
    """Its pages are a fraction where they come from a number of lines."""

    part: PackPart
    pages: float
    is_cut_up: bool = False

    def sides(self, *, both_sides: bool) -> int:
        pages = ceil(self.pages)
        return pages + both_sides * (pages if self.is_cut_up else pages % 2)


@dataclass(frozen=True)
class _ScenarioPages:
    cards: int
    key: int
    brief_key: int

    @classmethod
    def of(cls, script: Script) -> "_ScenarioPages":
        entries = entries_of(script)
        changes = sum(len(card.changes) for card in script.patients)
        rows = len(entries) + changes / 2 + len(script.injects) + len(script.resources) / 3
        cards = len(lay_out(entries, [entry.size for entry in entries]))
        return cls(cards, ceil(0.8 + rows / 10), ceil(0.3 + len(entries) / 24))


def count_pages(day: PackDay) -> dict[bool, PageCount]:
    """By whether each person gets the full course packet."""
    both_sides = day.drill.prints_both_sides
    pages = [_ScenarioPages.of(script) for _sheet, script in day.scenarios]
    shared, counts = [*_lists(day), *_cut_outs(day, pages), *_stations(day)], {}
    for is_full in (False, True):
        parts = dict.fromkeys(day.parts, 0)
        own = [*_packets(day, is_full=is_full), *_evaluators(day, pages, is_full=is_full)]
        for size in shared + own:
            if size.part in parts:
                parts[size.part] += size.sides(both_sides=both_sides)
        counts[is_full] = PageCount(parts, both_sides)
    return counts


def _packets(day: PackDay, *, is_full: bool) -> Iterator[_PacketSize]:
    policy, charts = policy_of(day.drill), len(protocols_of(day))
    reference = ceil(len(checklists_of(day.drill)) / 2) + charts + _LOGS
    reference += len(Pdf(read_stored(policy.printable)).pages()) if policy else 0
    for_all = 1 + ceil(_schedule(day)) + _FORM
    for each in day.coming:
        if is_full:
            pages = for_all + reference * each.person.responds_on(day.drill.date)
        else:
            needed = working_papers(day.cast, each)
            pages = ceil(0.5 + len(day.sessions) / 90)
            pages += sum(charts if name == ALGORITHMS else 1 for name in needed)
        yield _PacketSize(PackPart.PACKETS, pages)
    yield _PacketSize(PackPart.PACKETS, for_all + reference)
    if is_full:
        count = Trainee.objects.filter(drill__day=day.drill).count()
        yield _PacketSize(PackPart.STATIONS, count / 6, is_cut_up=True)


def _evaluators(
    day: PackDay, pages: list[_ScenarioPages], *, is_full: bool
) -> Iterator[_PacketSize]:
    for (sheet, _script), of in zip(day.scenarios, pages, strict=True):
        answers = of.key + of.cards * is_full
        yield _PacketSize(PackPart.EVALUATOR_PACKETS, 1 + answers)
        for line in sheet.holding(Role.EVALUATOR):
            duties = len(line.place.post.duties) if line.place.post else 0
            if is_full or not line.place.post:
                yield _PacketSize(PackPart.EVALUATOR_PACKETS, 1 + duties + answers)
            else:
                yield _PacketSize(PackPart.EVALUATOR_PACKETS, max(1, duties) + of.brief_key)


def _schedule(day: PackDay) -> float:
    return 0.3 + len(day.sessions) / 28 if day.sessions else 0


def _lists(day: PackDay) -> Iterator[_PacketSize]:
    yield _PacketSize(PackPart.SCHEDULE, _schedule(day))
    lines = [line for sheet in day.role_sheets for line in sheet.lines]
    yield _PacketSize(PackPart.ROLES, sum(1 / 400 if x.place.is_shared else 1 / 60 for x in lines))
    yield _PacketSize(PackPart.SIGN_IN, (len(day.coming) + 8) / 23)
    yield _PacketSize(PackPart.POSTER, bool(network_of(day.drill.organisation).wifi_name))
    yield _PacketSize(PackPart.PACKING, day.drill.packing_items.count() / 26)
    for _run in routed_runs(day.drill):
        yield _PacketSize(PackPart.ROUTING, 1)
    for _sheet, script in day.scenarios:
        yield _PacketSize(PackPart.MOULAGE, len(script.patients) / 14)
    lent: dict[int, list[str]] = defaultdict(list)
    for run, logger in Wearer.objects.filter(run__drill=day.drill).values_list("run", "logger"):
        lent[run] += [logger] if logger else []
    yield _PacketSize(PackPart.LOGGER_SHEET, sum(ceil(len(each) / 30) for each in lent.values()))
    labels = len(set().union(*lent.values())) or day.drill.organisation.loggers.count()
    yield _PacketSize(PackPart.LOGGER_LABELS, labels / 55, is_cut_up=True)


def _cut_outs(day: PackDay, pages: list[_ScenarioPages]) -> Iterator[_PacketSize]:
    for (_sheet, script), of in zip(day.scenarios, pages, strict=True):
        if script.patients:
            triaged = sum(card.is_triaged for card in script.patients)
            yield _PacketSize(PackPart.CARDS, of.cards, is_cut_up=True)
            yield _PacketSize(PackPart.TAGS, tag_sheets(triaged), is_cut_up=True)
    yield _PacketSize(PackPart.WRISTBANDS, len(list_wristbands(day)) / 11, is_cut_up=True)
    yield _PacketSize(PackPart.VESTS, len(list_vests(day)) / 2, is_cut_up=True)
    yield _PacketSize(PackPart.RADIO, 1, is_cut_up=True)
    devices = sum(bool(each.open_link) for each in devices_of(day.drill))
    yield _PacketSize(PackPart.DEVICES, devices, is_cut_up=True)


def _stations(day: PackDay) -> Iterator[_PacketSize]:
    if drill := RapidDrill.objects.filter(day=day.drill).first():
        rotation = rotation_of(drill)
        sheets = len(documents.lay_out_answer_sheets(rotation)) + 1.5 + len(rotation.stations) / 25
        yield _PacketSize(PackPart.STATIONS, sheets, is_cut_up=True)
        yield _PacketSize(PackPart.STATIONS, 2 * len(documents.lay_out_cards(drill, rotation)))
