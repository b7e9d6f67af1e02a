"""An evaluator's edits and notes, and what a debrief keeps when all around it changes."""

import gzip
import json
from datetime import timedelta
from urllib.parse import urlencode

import pytest
import time_machine
from django.utils import timezone

from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.building import find_debrief, freeze_debrief
from apps.debriefs.domain.references import renew_standards
from apps.debriefs.domain.room import speaking_order
from apps.debriefs.folders import FolderLog, RunFolder, open_folder, write_folder
from apps.debriefs.report.compose import compose_report, review_report
from apps.drills.domain.checklists import ChecklistItem, save_checklist
from apps.drills.roles import Post
from apps.overview.erasure.people import erase_person
from apps.runs.domain import changes
from apps.runs.domain.timeline import withdraw_event
from apps.runs.models import Run
from tests.pages import as_sent, submit
from tests.pdfs import page_texts
from tests.sketches import noted, patient, ride_gpx, run_record

UNDER, OVER = "under_triage:p 1", "over_triage:p 2"

pytestmark = pytest.mark.usefixtures("pdfs_on_request")


@pytest.fixture
def run(organisation, work):
    events = (
        noted(60, "triaged", "P1", "green"),
        noted(70, "triaged", "P2", "yellow"),
        noted(400, "checked", "", "2", "command: Vest"),
    )
    roster = [patient("P1", logger="7"), patient("P2", "green", logger="")]
    folder = RunFolder(
        run_record(events=events), roster, [FolderLog("7.gpx", "7", lambda: ride_gpx(600))]
    )
    imported = import_run(folder, organisation)
    work()
    return Run.objects.get(pk=imported.pk)


def texts(run, part="findings"):
    return [each["text"] for each in find_debrief(run).report[part]]


def edit(web, run, key="", **fields):
    return web.post(f"/runs/{run.pk}/debrief/finding/", fields, query_params={"key": key})


def strike(web, run, key, **fields):
    return web.post(f"/runs/{run.pk}/debrief/finding/strike/", fields, query_params={"key": key})


def pdf_text(web, run):
    return " ".join(" ".join(page_texts(web.get(f"/runs/{run.pk}/debrief.pdf").content)).split())


@pytest.fixture
def reviewed(web, run):
    edit(web, run, UNDER, text="=Look <b>twice</b>.")
    strike(web, run, OVER)
    edit(
        web,
        run,
        text="Radios failed.",
        went_well="False",
        topic="command",
        at_s="12:30",
        goes_first="on",
    )
    edit(web, run, text="Calm crews.", went_well="True", topic="other")
    web.post(f"/runs/{run.pk}/debrief/notes/", {"speaker": "Patients", "text": "- cold"})
    return run


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_edits_show_at_once_survive_a_rebuild_and_reach_the_pdf(web, reviewed, work):
    before = find_debrief(reviewed)
    assert texts(reviewed) == ["Radios failed.", "=Look <b>twice</b>."]
    assert web.get(f"/runs/{reviewed.pk}/debrief.pdf").status_code == 202
    changes.raise_revision(reviewed)
    work()
    after = find_debrief(reviewed)
    assert (after.pk != before.pk, after.report) == (True, before.report)
    assert after.report["findings"][0]["at_s"] == 750
    text = pdf_text(web, reviewed)
    for words in ("=Look <b>twice</b>.", "Radios failed.", "Calm crews.", "- cold"):
        assert words in text
    assert "P2 was tagged yellow and" not in text


@pytest.mark.slow
def test_the_room_sees_no_struck_finding_and_no_button(web, client, reviewed, organisation):
    web.post(f"/runs/{reviewed.pk}/debrief/share/")
    shared = client.get(organisation.links.get().get_absolute_url()).text
    for page in (shared, web.get(f"/runs/{reviewed.pk}/debrief/present/").text):
        assert "=Look &lt;b&gt;twice" in page
        assert "P2 was tagged yellow and" not in page
        assert "Strike out" not in page


@pytest.mark.slow
def test_every_edit_can_be_undone(web, reviewed):
    strike(web, reviewed, OVER, restore="")
    for key in (UNDER, find_debrief(reviewed).report["findings"][0]["key"]):
        web.post(f"/runs/{reviewed.pk}/debrief/finding/delete/", query_params={"key": key})
    assert [text[:13] for text in texts(reviewed)] == ["P1 was tagged", "P2 was tagged"]


@pytest.mark.slow
def test_an_export_gives_the_same_report_with_its_edits(reviewed, organisation, work, tmp_path):
    organisation.hospitals.create(
        name="General", lat=51.4, lon=7, green=3, specialities=["neurosurgery"]
    )
    renew_standards(reviewed)
    work()
    report = find_debrief(reviewed).report
    assert report["hospitals"][0]["loads"][2] == {
        "category": "green",
        "sent": 1,
        "capacity": 3,
        "proposed": None,
    }
    write_folder(export_run(reviewed), tmp_path / "run")
    folder = open_folder(tmp_path / "run")
    assert (
        json.loads(json.dumps(review_report(compose_report(folder.evidence()), folder.review)))
        == report
    )
    organisation.hospitals.all().delete()
    copy = import_run(folder, organisation)
    work()
    assert find_debrief(copy).report == report


@pytest.mark.slow
def test_a_rewording_waits_while_the_evidence_is_gone(web, reviewed, work):
    withdraw_event(reviewed.events.get(patient="P1"))
    work()
    assert texts(reviewed) == ["Radios failed."]
    assert "No longer found" in web.get(f"/runs/{reviewed.pk}/debrief/").text
    assert "no longer gives this finding" in edit(web, reviewed, UNDER, text="Late.").text
    changes.add_events(reviewed, [noted(90, "triaged", "P1", "yellow")])
    work()
    assert texts(reviewed)[1] == "=Look <b>twice</b>."


@pytest.mark.slow
def test_two_evaluators_do_not_overwrite_each_other_unawares(web, api, run):
    url, drafted = f"/runs/{run.pk}/debrief/finding/?{urlencode({'key': UNDER})}", texts(run)[0]
    opened = as_sent(web.get(url))
    submit(web, url, opened | {"text": "Theirs."})
    refused = submit(web, url, opened | {"text": "Mine."})
    assert refused.context["form"].guard.conflict.current == [("Finding", "Theirs.")]
    assert (texts(run)[0], as_sent(refused)["text"]) == ("Theirs.", ["Mine."])
    submit(web, url, as_sent(refused))
    submit(web, url, opened | {"goes_first": "on"})
    assert texts(run)[0] == "Mine."
    late = api.post(f"/api/v1/runs/{run.pk}/findings/", {"key": UNDER, "was": drafted, "text": "X"})
    assert (late.status_code, late.json()["current"]) == (409, {"text": "Mine."})


@pytest.mark.parametrize(
    ("when", "words"), [("noon", "like 12 or 12:30"), ("61", "ended at 60:00")]
)
def test_a_moment_outside_the_run_is_refused(web, run, when, words):
    assert words in edit(web, run, text="Hm.", went_well="False", topic="other", at_s=when).text
    assert not run.finding_edits.exists()


@pytest.mark.slow
def test_the_api_edits_and_takes_notes(api, run):
    base = f"/api/v1/runs/{run.pk}"
    assert api.post(f"{base}/findings/", {"key": OVER, "goes_first": True}).status_code == 200
    own = api.post(f"{base}/findings/", {"text": "Good.", "went_well": True})
    for bad in ({"key": "nothing", "text": "x"}, {"text": " "}, {"key": UNDER, "topic": "other"}):
        assert api.post(f"{base}/findings/", bad).status_code == 400
    for _twice in range(2):
        api.post(f"{base}/remarks/", {"speaker": "Shadows", "text": "Loud."})
    report = api.get(f"{base}/debrief/").json()["report"]
    assert report["headlines"] == [OVER, UNDER]
    assert report["discussion"] == [{"speaker": "Shadows", "text": "Loud."}]
    assert "Good." in texts(run, "strengths")
    api.delete(f"{base}/findings/{own.json()['id']}/")
    assert "Good." not in texts(run, "strengths")


@pytest.mark.slow
def test_later_checklists_do_not_judge_an_old_run(web, run, work):
    def target_after(minutes, later):
        save_checklist(run.drill, Post.COMMAND, [ChecklistItem("Vest", minutes)])
        with time_machine.travel(timezone.now() + later):
            changes.raise_revision(run)
            work()
        return find_debrief(run).report["command"]["checklists"][0]["items"][0]["target_s"]

    web.post(f"/runs/{run.pk}/debrief/renew/")
    assert target_after(1, timedelta()) == 60
    assert target_after(2, timedelta(hours=20)) == 120
    assert target_after(3, timedelta(hours=30)) == 120


def test_the_replay_has_each_known_position_and_invents_none(web, run):
    url = f"/runs/{run.pk}/debrief/replay.json"
    replay = web.get(url).json()
    assert (
        json.loads(gzip.decompress(web.get(url, headers={"Accept-Encoding": "gzip"}).content))
        == replay
    )
    (mover,) = replay["movers"]
    # 1000 m east after 700 s, and nothing from the arrival at 800 s on.
    assert replay["origin"][1] + mover["east"][70] / 1e6 == pytest.approx(7.01437, abs=1e-5)
    assert [each is None for each in mover["north"]] == [False] * 80 + [True] * 281


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_once_positions_are_erased_the_debrief_stays_and_can_still_be_edited(web, run, work):
    freeze_debrief(run)
    report = find_debrief(run).report
    Run.objects.update(positions_erased_at=timezone.now())
    run.log_files.all().delete()
    changes.raise_revision(run)
    work()
    assert find_debrief(run).report == report
    assert web.get(f"/runs/{run.pk}/debrief/replay.json").status_code == 404
    edit(web, run, UNDER, text="Still true.")
    work()
    assert "Still true." in pdf_text(web, run)
    assert "13:20" in pdf_text(web, run)


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_erasing_a_person_takes_their_name_out_of_edits_and_notes(web, run, organisation, work):
    edit(web, run, UNDER, text="Ask Ana Ruiz.")
    web.post(f"/runs/{run.pk}/debrief/notes/", {"speaker": "Shadows", "text": "Ruiz, Ana led."})
    work()
    erase_person(organisation.people.create(name="Ana Ruiz"))
    work()
    text = pdf_text(web, run)
    assert ("Ruiz" in text, "[name removed] led." in text) == (False, True)


def test_the_speaking_order(run):
    titles = [speaker.title for speaker in speaking_order(run)]
    assert titles[:2] == ["Incident Commander", "Triage Leader"]
    assert titles[6:10] == ["Evaluators", "Shadows", "Patients", "Observers"]
