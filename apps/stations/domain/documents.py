"""A rapid triage drill's papers, for `render_pdf`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.domain.links import SharedLink
from apps.common.documents.pdf import render_document
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import system_for, using_system
from apps.stations.domain.drills import rotation_of
from apps.stations.models import Card, RapidDrill, Trainee
from apps.stations.rounds.rotation import CardStation, Rotation

_ACROSS, _DOWN = 2, 2
_LINES_TO_A_PAGE = 24


@dataclass(frozen=True)
class DealtCard:
    station: int
    card: Card


@dataclass(frozen=True)
class CardSheet:
    fronts: Sequence[Sequence[DealtCard]]  # rows

    @property
    def backs(self) -> list[Sequence[DealtCard]]:
        """Turning a sheet over its long edge swaps left and right."""
        return [row[::-1] for row in self.fronts]


def lay_out_cards(drill: RapidDrill, rotation: Rotation[Trainee]) -> list[CardSheet]:
    cards = {card.number: card for card in drill.cards.all()}
    dealt = [
        DealtCard(station.number, cards[number])
        for station in rotation.stations
        for number in station.cards
    ]
    rows = [dealt[start : start + _ACROSS] for start in range(0, len(dealt), _ACROSS)]
    return [CardSheet(rows[start : start + _DOWN]) for start in range(0, len(rows), _DOWN)]


@dataclass(frozen=True)
class AnswerSheet:
    station: CardStation[Trainee]
    lines: Sequence[tuple[int, Trainee]]  # a round, and who comes in it


def answer_lines(station: CardStation[Trainee]) -> list[tuple[int, Trainee]]:
    return [(visit.round, trainee) for visit in station.visits for trainee in visit.trainees]


def lay_out_answer_sheets(rotation: Rotation[Trainee]) -> list[AnswerSheet]:
    """A page each, and at least one for every station."""
    sheets = []
    for station in rotation.stations:
        lines = answer_lines(station)
        for start in range(0, len(lines) or 1, _LINES_TO_A_PAGE):
            sheets.append(AnswerSheet(station, lines[start : start + _LINES_TO_A_PAGE]))
    return sheets


def cards_title(drill: RapidDrill) -> str:
    return _("Station cards: %(drill)s") % {"drill": drill}


def sheets_title(drill: RapidDrill) -> str:
    return _("Station sheets: %(drill)s") % {"drill": drill}


def codes_title(drill: RapidDrill) -> str:
    return _("Trainees' own codes: %(drill)s") % {"drill": drill}


@organisation_language()
def codes_document(drill: RapidDrill, links: Mapping[Trainee, SharedLink]) -> str:
    context = {"links": links.items(), "title": codes_title(drill)}
    return render_document("stations/print/codes.html", context, paper=drill.organisation.paper)


@organisation_language()
def cards_document(drill: RapidDrill) -> str:
    context = {"sheets": lay_out_cards(drill, rotation_of(drill)), "title": cards_title(drill)}
    return _render("stations/print/cards.html", context, drill)


@organisation_language()
def sheets_document(drill: RapidDrill, educators: SharedLink, practice: SharedLink) -> str:
    rotation = rotation_of(drill)
    context = {
        "drill": drill,
        "rotation": rotation,
        "sheets": lay_out_answer_sheets(rotation),
        "educators": educators,
        "practice": practice,
        "title": sheets_title(drill),
    }
    return _render("stations/print/sheets.html", context, drill)


def _render(template: str, context: dict[str, Any], drill: RapidDrill) -> str:
    with using_system(system_for(drill.protocol)):
        return render_document(template, context, paper=drill.organisation.paper)
