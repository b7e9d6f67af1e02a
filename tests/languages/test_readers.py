"""Who reads which language, and what follows when an organisation changes its own."""

import json
from datetime import date

import pytest
from django import forms
from django.core.management import call_command
from django.template import engines
from django.test import Client
from django.urls import reverse
from django.utils import translation

from apps.accounts.models import Organisation
from apps.common.geo import format_distance
from apps.common.web.forms import DecimalInput
from apps.control.domain.phone_users import evaluators_link
from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.building import find_debrief
from apps.debriefs.domain.reviewing import change_finding
from apps.debriefs.folders import RunFolder, write_folder
from apps.debriefs.report.shape import report_json
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.status import ReportStatus
from apps.runs.models import Run
from tests.conftest import signed_in
from tests.debriefs.test_edits import LOG, left_early, roster
from tests.factories import DrillFactory
from tests.handovers.computers import Computer, a_laptop
from tests.reports.evidence import approved
from tests.sketches import run_record

ORGANISATION = "/api/v1/organisation/"


def language_of(response):
    return response.text.partition('<html lang="')[2].partition('"')[0]


@pytest.fixture
def debriefed(organisation, work, blank_pdfs):
    imported = import_run(RunFolder(run_record(events=LOG), roster()), organisation)
    work()
    change_finding(imported, left_early(imported)["key"], text="P2 jumped the queue.")
    return imported


def test_it_follows_the_country_until_one_is_chosen(api):
    zones = ("America/Denver", "Europe/Vienna", "Europe/Rome", "Europe/Paris", "UTC")
    spoken = [Organisation(time_zone=zone).language for zone in zones]
    assert spoken == ["en-us", "de", "it", "en-gb", "en-gb"]
    changes = ({"country": "US"}, {"language": ""}, {"country": "CH"}, {"language": "it"})
    answers = [api.patch(ORGANISATION, each).json()["language"] for each in changes]
    assert answers == ["en-gb", "en-us", "de", "it"]
    assert api.patch(ORGANISATION, {"language": "fr"}).status_code == 400


def test_a_member_chooses_for_pages_and_scripts_keep_the_organisations(web, api):
    assert language_of(web.get("/", headers={"Accept-Language": "it"})) == "en-gb"
    assert language_of(web.post("/accounts/profile/", {"language": "de"}, follow=True)) == "de"
    for client, problem in ((api, "This field may not be blank."), (web, "Dieses Feld")):
        refused = client.patch(ORGANISATION, '{"name": ""}', content_type="application/json")
        assert problem in refused.text
    assert "credentials" in Client().get(ORGANISATION, headers={"Accept-Language": "de"}).text


def test_a_phone_gets_the_organisations_and_a_stranger_the_browsers_until_they_switch(run):
    Organisation.objects.update(chosen_language="de")
    page, phone = evaluators_link(run).get_absolute_url(), Client(HTTP_ACCEPT_LANGUAGE="it-IT")
    assert [language_of(phone.get(url)) for url in (page, "/join/")] == ["de", "it"]
    assert phone.get(f"{page}?kept=&switch_language=en-us").url == page
    assert [language_of(phone.get(url)) for url in (page, "/join/")] == ["en-us", "en-us"]
    assert phone.get("/", {"switch_language": "de"}, PATH_INFO="//x.test/").url == "/%2Fx.test/"


@pytest.mark.parametrize(
    ("language", "written", "typed"),
    [
        ("en-gb", "30 December 2026, 1.5 km", "1.5"),
        ("en-us", "December 30, 2026, 1.5 km", "1.5"),
        ("de", "30. Dezember 2026, 1,5 km", "1,5"),
        ("it", "30 dicembre 2026, 1,5 km", "1,5"),
    ],
)
def test_dates_and_numbers(language, written, typed):
    class Form(forms.Form):
        factor = forms.FloatField(widget=DecimalInput)

    with translation.override(language):
        day = engines["django"].from_string("{{ day|date }}").render({"day": date(2026, 12, 30)})
        assert f"{day}, {format_distance(1500, in_miles=False)}" == written
        assert f'value="{typed}"' in str(Form(initial={"factor": 1.5})["factor"])
        for text in (typed, "1.5"):
            assert (form := Form({"factor": text})).is_valid()
            assert form.cleaned_data == {"factor": 1.5}


@pytest.mark.slow
def test_a_change_remakes_what_is_not_approved_and_keeps_the_edits(debriefed, api, evaluator, work):
    final = draft_report(debriefed.drill)
    approved(final, evaluator)
    unfinished = draft_report(DrillFactory(organisation=evaluator.organisation))
    work()
    word = reverse("reports:version-docx", args=[final.drill_id, 1])
    before, english = signed_in(evaluator).get(word), left_early(debriefed)["drafted"]
    api.patch(ORGANISATION, {"language": "de"})
    work()
    finding = left_early(Run.objects.get(pk=debriefed.pk))
    assert (finding["text"], finding["is_outdated"]) == ("P2 jumped the queue.", False)
    assert finding["drafted"] != english
    for report in (final, unfinished):
        report.refresh_from_db()
    assert (final.language, unfinished.language) == ("en-gb", "de")
    assert ReportStatus(final).is_approved
    assert (before.status_code, before.content) == (200, signed_in(evaluator).get(word).content)


@pytest.mark.slow
def test_export_and_then_debrief_gives_the_same_report(debriefed, api, work, tmp_path):
    api.patch(ORGANISATION, {"language": "it"})
    work()
    run = Run.objects.get(pk=debriefed.pk)
    write_folder(export_run(run), tmp_path / "run")

    def debrief(*options):
        call_command("debrief", tmp_path / "run", "--out", tmp_path, *options)
        return json.loads((tmp_path / "debrief.json").read_bytes())

    assert debrief() == json.loads(report_json(find_debrief(run).report))
    assert debrief("--language", "de")["language"] == "de"


@pytest.mark.slow
def test_a_day_goes_to_a_laptop_in_another_language_and_back(debriefed, coordinator, work):
    office = Computer(coordinator)
    sent = office.take(debriefed.drill)
    with a_laptop() as laptop:
        laptop.api.patch(ORGANISATION, {"language": "de"})
        run = (day := laptop.read(sent)).runs.get()
        work()
        assert find_debrief(run).language == "de"
        assert left_early(run)["text"] == "P2 jumped the queue."
        returned = laptop.take(day)
    run = office.read(returned).runs.get()
    work()
    finding = left_early(run)
    assert find_debrief(run).language == "en-gb"
    assert (finding["text"], finding["is_outdated"]) == ("P2 jumped the queue.", False)


def test_the_manual_tells_other_readers_that_it_is_in_english(db):
    def is_told(language):
        page = Client(HTTP_ACCEPT_LANGUAGE=language).get("/help/laptop/")
        return "data-in-english" in page.text

    assert [is_told(each) for each in ("it-IT", "de", "en-US")] == [True, True, False]
