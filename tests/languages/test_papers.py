"""The papers with the least room, in the wordiest languages and on the shorter paper."""

import re
from datetime import timedelta

import pypdfium2
import pytest
from django.urls import reverse
from django.utils import timezone, translation

from apps.common.documents.pdf import render_pdf
from apps.common.triage_systems import TriageSystem, using_system
from apps.quick.domain.drills import set_up_quick_drill
from apps.quick.domain.tally_sheet import TallyLine, type_in_sheet
from apps.scenarios.content.ready_made import built_in_script, source_scripts
from apps.scenarios.printing.entries import entries_of
from apps.scenarios.printing.papers import Paper, render_paper
from apps.scenarios.triage import Protocol
from apps.stations.domain.drills import set_up_drill
from apps.stations.domain.trainees import add_unnamed
from apps.stations.models import RapidDrill
from tests.pdfs import page_texts
from tests.quick.crews import add_crew

pytestmark = [pytest.mark.slow, pytest.mark.laptop]

MM = 72 / 25.4


@pytest.fixture(params=["de", "it"], autouse=True)
def language(request, organisation):
    organisation.language, organisation.paper = request.param, "letter"
    organisation.save()
    with translation.override(request.param):
        yield request.param


def printed(script, paper, system):
    with using_system(system):
        return render_pdf(render_paper(script, paper, size="letter", address="http://laptop"))


def runs_of_text(pdf):
    """Each with its left, bottom, right and top."""
    for page in pypdfium2.PdfDocument(pdf):
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        yield [(text.get_text_bounded(*box), *box) for box in boxes]


def test_actor_cards_come_four_to_a_sheet_with_strips_that_look_alike(language):
    wide = [
        (protocol, key, entry.card.number)
        for protocol in (None, Protocol.MSTART, Protocol.TST, Protocol.PRIOR)
        for key in source_scripts()
        for entry in entries_of(built_in_script(key, language, protocol))
        if entry.size.wide
    ]
    # It answers all of PRIOR's questions for each of its stages.
    assert wide == [(Protocol.PRIOR, "bus-crash", 18)]

    script = built_in_script("deck-collapse", language, Protocol.MSTART)
    pages = list(runs_of_text(printed(script, Paper.CARDS, TriageSystem.MSTART)))
    answers = [
        top / MM
        for page in pages
        for words, *_sides, top in page
        if re.fullmatch(r"(?i)[\w ]+ · [\w, ]+ · mSTaRT", words.strip())
    ]
    assert len(pages) == 3
    upper, lower = answers[0], answers[0] - 124.3
    assert answers == pytest.approx([upper, upper, lower, lower] * 2 + [upper], abs=1)


@pytest.mark.parametrize("system", [None, TriageSystem.MSTART], ids=["colours", "names"])
def test_tags_come_four_to_a_sheet(language, system):
    script = built_in_script("cyclists-and-car", language, Protocol.MSTART)
    assert [page.count("#0") for page in page_texts(printed(script, Paper.TAGS, system))] == [
        16
    ] * 2


def test_each_chart_fills_one_page(web):
    assert len(page_texts(web.get(reverse("stations:charts-pdf")).content)) == len(Protocol)


def test_a_quick_drill_takes_four_sheets_and_a_page_of_debrief(language, organisation, web):
    script = built_in_script("two-incidents", language, Protocol.PRIOR)
    crew = add_crew(organisation, "A", Ada="Medic 3")
    quick = set_up_quick_drill(organisation, script, crew, timezone.localdate())
    pages = list(runs_of_text(web.get(reverse("quick:papers", args=[quick.pk])).content))
    assert len(pages) == 4
    cut = 8.5 * 72 / 2
    assert [words for words, left, _bottom, right, _top in pages[1] if left < cut < right] == []

    lines = {str(card.number): TallyLine(25, "yellow") for card in script.patients}
    type_in_sheet(quick, lines, (timezone.now() - timedelta(hours=1), timedelta(minutes=40)))
    assert len(page_texts(web.get(reverse("quick:debrief-pdf", args=[quick.pk])).content)) == 1


@pytest.mark.parametrize("protocol", ["START", "PRIOR"])
def test_station_cards_stay_clear_of_their_foot(organisation, web, protocol):
    drill = set_up_drill(RapidDrill(organisation=organisation, protocol=protocol), seed=1)
    pdf = web.get(reverse("stations:cards-pdf", args=[drill.pk])).content
    feet = set()
    for page in pypdfium2.PdfDocument(pdf):
        width, height = page.get_size()
        for foot in (height - (12 + 125) * MM, height - (12 + 250) * MM):
            for left in (0, width / 2):
                strip = (left, foot, left + width / 2, foot + 15 * MM)
                feet.add("".join(page.get_textpage().get_text_bounded(*strip).split()))
    assert len(feet) == 2, "one for the fronts and one for the backs"


def test_a_full_station_sheet_takes_one_page(organisation, web):
    drill = set_up_drill(RapidDrill(organisation=organisation, educators=2), seed=1)
    add_unnamed(drill, 24)
    pdf = web.get(reverse("stations:sheets-pdf", args=[drill.pk])).content
    assert len(page_texts(pdf)) == 4  # with the plan and the poster
