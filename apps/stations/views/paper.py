"""The algorithm charts, the stations' papers, typing their answers in, and the results.

`?of=alone` gives the results of drilling alone.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, choice_or_404, coordinator_required
from apps.accounts.domain import links
from apps.common.categories import Category
from apps.common.documents.pdf import document_response
from apps.common.sheets import Column, Layout
from apps.common.text import natural_order
from apps.common.text.active_language import organisation_language
from apps.common.web.forms import LinesForm, saved
from apps.common.web.imports import sheet_download
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.documents.rendering import pdf_response
from apps.scenarios.triage import Protocol
from apps.scenarios.triage.charts import lay_out_chart
from apps.stations.access import find_drill, numbered_station
from apps.stations.domain import documents, drills
from apps.stations.domain.answers import (
    NewAnswer,
    cleared_answers,
    record_answers,
    restore_answer,
    tags_of,
)
from apps.stations.domain.results import TEACH_AGAIN_BELOW, score_practice, score_stations
from apps.stations.domain.trainees import list_trainees
from apps.stations.models import PracticeCard, RapidDrill, Trainee
from apps.stations.rounds.rotation import CARDS, CardStation
from apps.stations.views import polling

_EXPORT = Layout("answers", [*map(Column, ("trainee", "pathway", "category", "tag", "verdict"))])


def cards_pdf(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    return document_response(documents.cards_document(find_drill(request, rapid_drill_id)))


def sheets_pdf(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    own = [drills.educator_link(drill), drills.practice_link(drill)]
    return document_response(documents.sheets_document(drill, *links.share_on_paper(request, own)))


@coordinator_required
def codes_pdf(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    own = drills.trainee_links(drill)
    shared = dict(zip(own, links.share_on_paper(request, own.values()), strict=True))
    return document_response(documents.codes_document(drill, shared))


def enter_answers(request: MemberRequest, rapid_drill_id: int, station_number: int) -> HttpResponse:
    """One station's sheet, in the order that it was printed."""
    drill = find_drill(request, rapid_drill_id)
    rotation, tags = drills.rotation_of(drill), tags_of(drill)
    last = len(rotation.stations)
    # What was typed is saved even if its station has gone since the page opened.
    station = numbered_station(
        rotation, min(station_number, last) if request.POST else station_number
    )
    stored = sorted((who, card, tag) for (who, card), tag in tags.items() if card in station.cards)
    if notice := polling.outdated_notice(request, polling.version_of(drill, stored)):
        return notice
    cells = _cells(drill, station, request.POST)
    label = _("%(trainee)s, card %(card)d")
    fields = [
        (name, label % {"trainee": trainee, "card": card}, tags.get((trainee.pk, card), ""))
        for name, (trainee, card) in cells.items()
    ]
    form = LinesForm(fields, request.POST or None)

    def save() -> None:
        changed = ((*cells[name], tag) for name, tag in form.changes().items())
        answers = [NewAnswer(trainee.pk, card, tag) for trainee, card, tag in changed]
        record_answers(drill, answers, may_clear=request.user.is_coordinator)

    if saved(form, save):
        messages.success(request, _("Saved station %d.") % station_number)
        if any(request.POST[x] for x in request.POST.keys() - cells if x.startswith("tag-")):
            messages.warning(request, _("Left out: the line of a trainee who has been removed."))
        if station_number < last:
            return redirect("stations:enter", drill.pk, station_number + 1)
        return redirect("stations:results", drill.pk)
    rows = [
        (turn, trainee, [form[_field_name(trainee, card)] for card in station.cards])
        for turn, trainee in documents.answer_lines(station)
    ]
    context = {"drill": drill, "rotation": rotation, "station": station, "rows": rows}
    context |= {"form": form, "tags": _with_keys(drill.tags)}
    return render(request, "stations/enter.html", context)


def _with_keys(tags: Sequence[Category]) -> list[tuple[Category, str]]:
    """A tag is typed as its digit, or as its colour's initial if no other tag shares that."""
    initials = [tag.colour_word[0] for tag in tags]
    return [
        (tag, tag.digit + (initial if initials.count(initial) == 1 else ""))
        for tag, initial in zip(tags, initials, strict=True)
    ]


def _cells(
    drill: RapidDrill, station: CardStation[Trainee], sent: QueryDict
) -> dict[str, tuple[Trainee, int]]:
    """The station's boxes, and any that were sent and have moved to another station since."""
    own = {
        _field_name(trainee, card)
        for _turn, trainee in documents.answer_lines(station)
        for card in station.cards
    }
    every = product(list_trainees(drill), range(1, CARDS + 1))
    return {name: cell for cell in every if (name := _field_name(*cell)) in own or name in sent}


def _field_name(trainee: Trainee, card: int) -> str:
    return f"tag-{trainee.pk}-{card}"


def chart_page(request: MemberRequest) -> HttpResponse:
    is_named = "protocol" in request.GET
    chart = lay_out_chart(
        _chosen_protocols(request)[0] if is_named else Protocol(request.user.organisation.protocol)
    )
    return render(request, "stations/charts.html", {"chart": chart, "protocols": list(Protocol)})


@organisation_language()
def chart_pdf(request: MemberRequest) -> HttpResponse:
    charts = [lay_out_chart(protocol) for protocol in _chosen_protocols(request)]
    return pdf_response(request, "triage/charts_print.html", _("Triage algorithms"), charts=charts)


def results_page(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    if request.method == "POST":
        with reporting_refusal(request):
            restore_answer(drill, posted_id(request, "restore"))
        return redirect(request.path)
    cleared = list(cleared_answers(drill))
    practised = PracticeCard.objects.filter(practice__drill=drill).exclude(seconds=None)
    shown = sorted(tags_of(drill).items()), [each.pk for each in cleared], practised.count()
    stop_if_seen(request, polling.version_of(drill, *shown))
    context = _results_context(request, drill) | {"cleared": cleared}
    return render(request, "stations/results.html", context)


@organisation_language()
def results_pdf(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    context = _results_context(request, find_drill(request, rapid_drill_id))
    title = _("Results: %(drill)s") % context
    return pdf_response(request, "stations/print/results.html", title, **context)


@organisation_language()
def results_sheet(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    context = _results_context(request, find_drill(request, rapid_drill_id))
    rows = (
        (str(mark.trainee or _("Guest")), mark.pathway, mark.right, mark.tag, mark.verdict)
        for result in context["results"].by_trainee
        for mark in sorted(result.marks, key=lambda mark: natural_order(mark.pathway))
    )
    return sheet_download(_EXPORT, rows, title=_("Answers: %(drill)s") % context, extension="csv")


def _chosen_protocols(request: MemberRequest) -> list[Protocol]:
    """Those named by `?protocol=`, or else all."""
    named = dict.fromkeys(choice_or_404(Protocol, x) for x in request.GET.getlist("protocol"))
    return list(named or Protocol)


def _results_context(request: MemberRequest, drill: RapidDrill) -> dict[str, Any]:
    alone = request.GET.get("of") == "alone"
    results = score_practice(drill) if alone else score_stations(drill)
    return {"drill": drill, "alone": alone, "results": results, "threshold": TEACH_AGAIN_BELOW}
