"""A rapid triage drill's papers, for `render_pdf`."""

from collections.abc import Mapping

from django.utils.translation import gettext as _
from more_itertools import chunked

from apps.accounts.domain.links import SharedLink
from apps.common.documents.pdf import render_document
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import system_for, using_system
from apps.stations.domain.drills import rotation_of
from apps.stations.models import Card, RapidDrill, Trainee
from apps.stations.rounds.rotation import CardStation, Rotation

_ACROSS, _DOWN = 2, 2
_LINES_TO_A_PAGE = 24
_Dealt = tuple[int, Card]  # a station's number, and a card of it
_Line = tuple[int, Trainee]  # a round, and who comes in it


def lay_out_cards(drill: RapidDrill, rotation: Rotation[Trainee]) -> list[list[list[_Dealt]]]:
    """Sheets of rows."""
    cards = {card.number: card for card in drill.cards.all()}
    dealt = ((each.number, cards[number]) for each in rotation.stations for number in each.cards)
    return list(chunked(chunked(dealt, _ACROSS), _DOWN))


def answer_lines(station: CardStation[Trainee]) -> list[_Line]:
    return [(visit.round, trainee) for visit in station.visits for trainee in visit.trainees]


def lay_out_answer_sheets(
    rotation: Rotation[Trainee],
) -> list[tuple[CardStation[Trainee], list[_Line]]]:
    """A page each, and at least one for every station."""
    return [
        (station, lines)
        for station in rotation.stations
        for lines in list(chunked(answer_lines(station), _LINES_TO_A_PAGE)) or [[]]
    ]


@organisation_language()
def codes_document(drill: RapidDrill, links: Mapping[Trainee, SharedLink]) -> str:
    title = _("Trainees' own codes: %(drill)s")
    return _render("stations/print/codes.html", title, drill, links=links.items())


@organisation_language()
def cards_document(drill: RapidDrill) -> str:
    sheets = lay_out_cards(drill, rotation_of(drill))
    return _render("stations/print/cards.html", _("Station cards: %(drill)s"), drill, sheets=sheets)


@organisation_language()
def sheets_document(drill: RapidDrill, educators: SharedLink, practice: SharedLink) -> str:
    rotation = rotation_of(drill)
    context = {"rotation": rotation, "educators": educators, "practice": practice}
    context["sheets"] = lay_out_answer_sheets(rotation)
    return _render("stations/print/sheets.html", _("Station sheets: %(drill)s"), drill, **context)


def _render(template: str, title: str, drill: RapidDrill, **context: object) -> str:
    context |= {"drill": drill, "title": title % {"drill": drill}}
    with using_system(system_for(drill.protocol)):
        return render_document(template, context, paper=drill.organisation.paper)
