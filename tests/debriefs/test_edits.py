"""An edit stays with its patients and its figures, and what 0.1.0 stored keeps working."""

from dataclasses import replace
from importlib import import_module

import pytest
import time_machine
from django.apps import apps
from django.utils import timezone

from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.building import find_debrief, renew_old_debriefs
from apps.debriefs.domain.printing import backdrop_of
from apps.debriefs.domain.reviewing import add_finding, change_finding
from apps.debriefs.folders import FolderLog, RunFolder, open_folder, write_folder
from apps.debriefs.models import Debrief
from apps.debriefs.report.compose import compose_report, review_report
from apps.demo.domain.town import add_town
from apps.runs.domain import changes
from apps.runs.domain.timeline import withdraw_event
from apps.runs.models import Run
from apps.tracking.loggers.domain.wearers import replace_roster
from tests.debriefs.test_review import edit, pdf_text, texts
from tests.factories import OrganisationFactory
from tests.pages import as_sent, submit
from tests.sketches import CALL, noted, patient, ride_gpx, run_record

WORDING = "P2 jumped the queue."

pytestmark = pytest.mark.usefixtures("pdfs_on_request")


def roster(second="green", third="red"):
    listed = {"P1": "red", "P2": second, "P3": third}
    return [patient(label, colour, logger="") for label, colour in listed.items()]


LOG = (
    noted(60, "triaged", "P1", "red"),
    noted(600, "left", "P2"),
    noted(700, "left", "P3"),
    noted(1800, "left", "P1"),
)


@pytest.fixture
def run(organisation, work):
    imported = import_run(RunFolder(run_record(events=LOG), roster()), organisation)
    work()
    return Run.objects.get(pk=imported.pk)


def left_early(run, part="findings"):
    (finding,) = (each for each in find_debrief(run).report[part] if each["kind"] == "left_early")
    return finding


def let_the_red_patient_wait_longer(run, work):
    withdraw_event(run.events.current().get(patient="P1", kind="left"))
    changes.add_events(run, [noted(2400, "left", "P1")])
    work()


@pytest.mark.parametrize("change", [{"text": WORDING}, {"is_struck": True}])
def test_an_edit_does_not_move_to_other_patients(run, work, change):
    change_finding(run, left_early(run)["key"], **change)
    edited = find_debrief(run).report
    replace_roster(run, roster("red", "green"))
    work()
    assert texts(run) == ["P3 (green) left for hospital while one red patient waited."]
    replace_roster(run, roster())
    work()
    assert find_debrief(run).report == edited


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_a_rewording_is_flagged_when_its_figures_change_until_it_is_saved_again(web, run, work):
    key = left_early(run)["key"]
    edit(web, run, key, text="P2 left 20 min too soon.")
    assert not left_early(run)["is_outdated"]
    let_the_red_patient_wait_longer(run, work)
    change_finding(run, key, goes_first=True)
    work()
    assert left_early(run)["is_outdated"]
    assert "figures have changed since this was reworded" in pdf_text(web, run)
    edit(web, run, key, text="P2 left 30 min too soon.")
    assert not left_early(run)["is_outdated"]


@pytest.mark.slow
def test_a_form_that_was_opened_before_a_rebuild_does_not_vouch_for_the_new_figures(web, run, work):
    url = f"/runs/{run.pk}/debrief/finding/?key={left_early(run)['key']}"
    opened = as_sent(web.get(url))
    let_the_red_patient_wait_longer(run, work)
    submit(web, url, opened | {"text": "P2 left 20 min too soon."})
    assert left_early(run)["is_outdated"]


def test_a_strike_out_is_flagged_and_so_is_its_export(web, run, work, tmp_path):
    change_finding(run, left_early(run)["key"], is_struck=True)
    let_the_red_patient_wait_longer(run, work)
    assert "changed since this was struck out" in web.get(f"/runs/{run.pk}/debrief/").text
    write_folder(export_run(run), tmp_path / "run")
    folder = open_folder(tmp_path / "run")
    report = review_report(compose_report(folder.evidence()), folder.review)
    assert [each["is_outdated"] for each in report["struck_out"]] == [True]


def test_every_pinned_finding_is_on_the_first_page(web, run):
    pinned = [add_finding(run, f"Fault {n}.", goes_first=True) for n in range(4)]
    for number in range(5):
        add_finding(run, f"Good {number}.", goes_first=True, went_well=True)
    assert find_debrief(run).report["headlines"] == pinned
    assert len(web.get(f"/runs/{run.pk}/debrief/").context["first_strengths"]) == 5


@pytest.fixture
def old_run(run):
    """With its debrief and a rewording as 0.1.0 stored them."""
    debrief = find_debrief(run)
    finding = left_early(run) | {"key": "left_early"}
    del finding["is_outdated"], debrief.report["rules"], debrief.report["triage"]["reds"]
    for each in debrief.report["patients"]:
        del each["censored_s"]
    reworded = finding | {"text": WORDING, "drafted": finding["text"]}
    debrief.report |= {"findings": [reworded], "headlines": ["left_early"]}
    stored = Debrief.objects.filter(run=run)
    stored.update(report=debrief.report, drafted=[finding], figures={})
    import_module("apps.debriefs.migrations.0005_figures").fill_figures(apps, None)
    run.finding_edits.create(key="left_early", text=WORDING)
    return run


def test_an_old_debrief_opens_and_is_rebuilt_unasked_with_its_edits(web, old_run, work):
    assert (find_debrief(old_run).is_stale, texts(old_run)) == (True, [WORDING])
    assert find_debrief(old_run).report["triage"]["reds"] == 1
    renew_old_debriefs(old_run.drill.organisation_id)
    work()
    assert (find_debrief(old_run).is_stale, texts(old_run)) == (False, [WORDING])
    assert not left_early(old_run)["is_outdated"]


def test_an_old_edit_belongs_to_the_patients_that_the_old_debrief_named(old_run, work):
    replace_roster(old_run, roster("red", "green"))
    work()
    assert texts(old_run)[0].startswith("P3 (green) left")


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_an_old_debrief_that_cannot_be_rebuilt_says_what_made_it(web, old_run, work):
    Run.objects.update(positions_erased_at=timezone.now())
    edit(web, old_run, "left_early", text="Still mine.")
    renew_old_debriefs(old_run.drill.organisation_id)
    work()
    for text in (web.get(f"/runs/{old_run.pk}/debrief/").text, pdf_text(web, old_run)):
        assert "Still mine." in text
        assert "An earlier version of mcidrill drew these findings" in text


def test_an_old_folders_edits_apply(organisation, work, tmp_path):
    write_folder(RunFolder(run_record(events=LOG), roster()), tmp_path / "run")
    (tmp_path / "run/findings.csv").write_text(
        f"key,text,struck,first\nleft_early,{WORDING},no,no\n"
    )
    folder = open_folder(tmp_path / "run")
    report = review_report(compose_report(folder.evidence()), folder.review)
    assert report["findings"][0]["text"] == WORDING
    run = import_run(folder, organisation)
    work()
    assert texts(run) == [WORDING]
    replace_roster(run, roster("red", "green"))
    work()
    assert WORDING not in texts(run)


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_an_outdated_pdf_says_so_inside(web, run):
    assert "Out of date" not in pdf_text(web, run)
    changes.raise_revision(run)
    assert "This debrief is out of date." in pdf_text(web, run)


def test_a_run_that_is_being_played_is_judged_only_as_far_as_it_has_come(web, run, work):
    Run.objects.update(phase=Run.Phase.RUNNING)
    Debrief.objects.all().delete()
    with time_machine.travel(CALL.timestamp() + 1900, tick=False):
        web.get(f"/runs/{run.pk}/debrief/")
        work()
    assert find_debrief(run).report["run"]["length_s"] == 1900
    assert "still being played" in web.get(f"/runs/{run.pk}/debrief/").text


@pytest.mark.parametrize("is_simulated", [False, True])
def test_only_a_simulated_run_is_drawn_on_the_made_up_town(web, organisation, work, is_simulated):
    add_town(organisation)
    record = replace(run_record(), is_simulated=is_simulated)
    logs = [FolderLog("P1.gpx", "P1", lambda: ride_gpx(600))]
    run = import_run(RunFolder(record, [patient("P1")], logs), organisation)
    work()
    assert ("made-up town" in web.get(f"/runs/{run.pk}/debrief/replay/").text) == is_simulated
    assert (backdrop_of(run) is not None) == is_simulated


def test_an_edit_holds_in_a_folder_from_another_language(run, work):
    change_finding(run, left_early(run)["key"], text=WORDING)
    copy = import_run(export_run(run), OrganisationFactory(language="it"))
    work()
    assert (left_early(copy)["text"], left_early(copy)["is_outdated"]) == (WORDING, False)
