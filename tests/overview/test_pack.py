import io
import re
import subprocess

import pytest
from pypdf import PdfReader

from apps.common.documents import fonts
from apps.common.documents import pdf as engine
from apps.drills.domain.days import choose_printing
from apps.drills.domain.timetable import Afternoon
from apps.drills.lectures.domain.attachments import attach_policy
from apps.overview.pack import printing
from apps.overview.pack.parts import FOR_LOGGERS, PackPart
from apps.stations.domain.drills import set_up_for_day
from apps.tracking.loggers.domain.inventory import add_loggers
from apps.tracking.loggers.domain.lending import assign_loggers
from apps.tracking.models import FieldNetwork
from tests.days import field, holder, ignore_sections, plan
from tests.pdfs import page_size_mm, page_texts

pytestmark = pytest.mark.laptop  # laying out paper is slow, and the same on any database


def fetch(web, drill, part):
    return web.get(f"/days/{drill.pk}/print/{part}.pdf")


def bundles(pdf):
    """Each bookmarked packet's pages, by its title."""
    reader, pages = PdfReader(io.BytesIO(pdf)), page_texts(pdf)
    starts = {each.title: reader.get_destination_page_number(each) for each in reader.outline[1]}
    ends = [*list(starts.values())[1:], len(pages)]
    return {
        title: pages[start:end] for (title, start), end in zip(starts.items(), ends, strict=True)
    }


@pytest.fixture
def drill(organisation):
    drill = plan(organisation, 14, afternoon=Afternoon.TWO, cast=True)
    choose_printing(drill, prints_both_sides=False, has_full_packets=True)
    return drill


@pytest.mark.slow
def test_a_participants_packet_has_its_parts_and_no_answers(drill, web):
    attach_policy(drill, b"Our own policy", "policy.txt")
    commander = holder(field(drill, 2), "leader:command")
    packets = bundles(fetch(web, drill, PackPart.PACKETS).content)
    assert len(packets) == 15
    text = " ".join(packets[str(commander)])
    for words in (
        *(str(commander), "Scenario 2, 15:00: Incident Commander", "Welcome and introductions"),
        *(
            "Our own policy",
            "START",
            "JumpSTART",
            "Resource log",
            "Transport log",
            "How was the day",
        ),
    ):
        assert words in text
    assert text.count("Checklist: ") == 6
    script = field(drill, 2).scenario.script
    everything = " ".join(page for pages in packets.values() for page in pages)
    assert not any(words[:30] in everything for words in (script.title, script.injured[0].story))
    child = drill.participants.filter(person__is_child=True).first()
    assert "Checklist" not in " ".join(packets[str(child)])


@pytest.mark.slow
def test_an_evaluators_packet_has_one_scenario_and_their_checklist(drill, web):
    evaluator = holder(field(drill, 2), "evaluator:command")
    packets = bundles(fetch(web, drill, PackPart.EVALUATOR_PACKETS).content)
    text = " ".join(packets[f"Scenario 2: {evaluator}"])
    assert text.count("Checklist: ") == text.count("Checklist: Incident Commander") == 1
    assert "Right answers" in text
    assert text.count("Fold this strip up") == len(field(drill, 2).scenario.script.patients)
    assert field(drill).scenario.title not in text
    assert field(drill, 2).scenario in evaluator.scenarios_seen.all()


def test_a_name_with_no_font_is_warned_of(drill, web, monkeypatch):
    no_fonts = subprocess.CompletedProcess([], 0, stdout=b"")
    monkeypatch.setattr(fonts.shutil, "which", str)
    monkeypatch.setattr(fonts.subprocess, "run", lambda *args, **kwargs: no_fonts)
    drill.organisation.people.filter(pk=drill.participants.first().person_id).update(name="李明")
    assert "empty boxes: 李明." in web.get(f"/days/{drill.pk}/print/").text


@pytest.mark.slow
@pytest.mark.parametrize("both_sides", [False, True])
def test_the_contents_give_the_true_pages(drill, web, work, both_sides):
    drill.organisation.paper = "a4" if both_sides else "letter"
    drill.organisation.save()
    set_up_for_day(drill)
    add_loggers(drill.organisation, ["007"])
    assign_loggers(drill)
    options = {"print": "", "packets": "full" if both_sides else "role"}
    options |= {"both_sides": "on"} if both_sides else {}
    job = web.post(f"/days/{drill.pk}/print/", options).url
    work()
    pdf = web.get(job, follow=True).content
    reader, pages = PdfReader(io.BytesIO(pdf)), page_texts(pdf)
    chapters = [each for each in reader.outline if not isinstance(each, list)][1:]
    assert len(chapters) >= 15
    for chapter in chapters:
        first = reader.get_destination_page_number(chapter) + 1
        listed = pages[0].partition(f" {chapter.title} ")[0].split()[-1]
        assert listed.split("–")[0] == str(first), chapter.title
        assert first % 2 or not both_sides
    cards = [number for number, page in enumerate(pages) if "DRILL: this person is acting" in page]
    assert (pages[cards[0] + 1] == "") is both_sides
    promised = re.search(r"About (\d+) pages", web.get(f"/days/{drill.pk}/print/").text)
    assert int(promised[1]) == pytest.approx(len(pages), rel=0.05)
    assert page_size_mm(pdf) == ((210, 297) if both_sides else (216, 279))


@pytest.mark.slow
def test_only_what_changed_is_laid_out_again(drill, web, monkeypatch):
    fetch(web, drill, PackPart.PACKETS)
    laid_out = []
    monkeypatch.setattr(
        printing, "render_pdf", lambda html: laid_out.append(html) or engine.render_pdf(html)
    )
    fetch(web, drill, PackPart.PACKETS)
    assert laid_out == []
    drill.organisation.people.filter(pk=drill.participants.first().person_id).update(
        name="<b>Æ & 李"
    )
    assert "<b>Æ &" in " ".join(page_texts(fetch(web, drill, PackPart.PACKETS).content))
    assert len(laid_out) == 1


@pytest.mark.slow
def test_the_poster_joins_the_pack_once_the_wifi_has_a_name(run, web, settings):
    settings.PUBLIC_URL = "http://192.168.8.2:8000"
    assert PackPart.POSTER in web.get(f"/days/{run.drill.pk}/print/").context["empty"]
    FieldNetwork.objects.create(organisation=run.drill.organisation, wifi_name="Drill net")
    pages = page_texts(fetch(web, run.drill, PackPart.EVERYTHING).content)
    [poster] = [page for page in pages if "Turn mobile data off" in page]
    assert "Drill net" in poster
    assert "192.168.8.2:8000/check/" in poster


@pytest.mark.slow
def test_a_changed_address_is_warned_of_once(drill, web, settings):
    fetch(web, drill, PackPart.PACKETS)
    settings.PUBLIC_URL = "http://192.0.2.7:8000"
    assert web.get(drill.get_absolute_url()).text.count("print again") == 1
    assert "192.0.2.7:8000/join/" in page_texts(fetch(web, drill, PackPart.PACKETS).content)[0]
    assert "print again" not in web.get(drill.get_absolute_url()).text


@pytest.mark.slow
def test_on_an_empty_day_each_part_prints_or_says_what_it_needs(run, web, blank_pdfs, monkeypatch):
    ignore_sections(monkeypatch)
    refused = {part for part in PackPart if fetch(web, run.drill, part).status_code == 302}
    page = web.get(f"/days/{run.drill.pk}/print/")
    assert refused == {PackPart.CHANGES, *FOR_LOGGERS, *page.context["empty"]}
    assert "Assign the roles first." in page.text


def test_without_a_pdf_engine_the_pages_are_offered(drill, web, monkeypatch):
    def no_pango(name):
        raise OSError(name)

    monkeypatch.setattr(engine.importlib, "import_module", no_pango)
    monkeypatch.setattr(engine, "_import_engine", engine._import_engine.__wrapped__)  # uncached
    assert "?document=covers" in fetch(web, drill, PackPart.EVERYTHING).text
    assert "This is a drill." in fetch(web, drill, PackPart.RADIO).text
