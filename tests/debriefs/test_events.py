import json
import uuid
from dataclasses import replace
from datetime import timedelta

import pytest
from django.db.models import F

from apps.common.errors import InputError
from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.folders import RunFolder, folder_files, open_folder, write_folder
from apps.debriefs.models import Debrief
from apps.debriefs.presentation import layout
from apps.debriefs.report.compose import compose_report
from apps.runs.domain import changes
from apps.runs.domain.timeline import withdraw_event
from apps.runs.models import Run
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.scripts import to_document
from tests.debriefs.test_command import debrief
from tests.pdfs import page_texts
from tests.sketches import CALL, HOSPITAL, SCENE, limitations, noted, patient, report_of, run_record

EVENTS = (
    noted(1500, "arrived", "P1", "General"),
    noted(-20, "note", "", "<b>Early</b>"),
    noted(60, "triaged", "p1", "yellow", "", "Evaluator"),
    noted(60, "triaged", "p1", "yellow", "", "Evaluator"),
    noted(300, "paused"),
    noted(900, "resumed"),
    replace(noted(1000, "left", "P1", "General", "Medic 2"), received=CALL + timedelta(hours=1)),
)


@pytest.mark.slow
def test_events_alone_give_a_clean_debrief(tmp_path):
    write_folder(RunFolder(run_record([], events=EVENTS), [patient("P1", logger="")]), tmp_path)
    report, pdf = debrief(tmp_path, tmp_path / "out")
    assert [(each["at_s"], each["event"], each["flags"]) for each in report["events"]] == [
        (-20, "note", ["before_call"]),
        (60, "triaged", []),
        (60, "triaged", []),
        (300, "paused", []),
        (300, "resumed", []),
        (400, "left", ["late"]),
        (900, "arrived", []),
    ]
    assert report["events"][-1]["time"] == "2026-05-16T10:25:00+02:00"
    text = " ".join(" ".join(page_texts(pdf)).split())
    assert text.count("10:01:00 1:00 p1 tagged Yellow but should be Red · Evaluator") == 2
    for words in (
        "paused for 10 min and played for 50 min",
        "From 10:05 to 10:15 the drill clock stood at 5:00",
        "09:59:40 −0:20 Note: <b>Early</b>",
        "P1 left for General (Medic 2) (came in 43 min late)",
        "6:40 left → 15:00 arrived at General 15:00",
    ):
        assert words in text
    assert not {"logger", "track", "area"} & {word.strip("s.,") for word in text.lower().split()}


@pytest.mark.parametrize("areas", [[], [SCENE], [SCENE, HOSPITAL]])
@pytest.mark.parametrize(("kind", "measure"), [("left", "left_scene"), ("arrived", "hospital")])
def test_with_no_tracks_what_was_noted_is_the_measure(areas, kind, measure):
    report = report_of({patient("P1"): None}, areas=areas, events=(noted(70, kind, "P1"),))
    assert (report["measure"], report["patients"][0]["arrived_s"]) == (measure, 70)


def test_a_tabletop_misses_no_loggers():
    report = report_of({patient("P1"): None}, events=(noted(0, "step", "", "", "Dispatch"),))
    assert (report["loggers"], list(limitations(report))) == ([], ["no_tags", "events_only"])
    assert "<svg" not in layout.render_printable(report, "a4", "kilometres")


def test_a_run_with_events_and_nobody_listed_is_debriefed(organisation, work):
    run = import_run(RunFolder(run_record([], events=EVENTS), []), organisation)
    work()
    assert len(run.debrief.report["events"]) == len(EVENTS)


def test_paper_says_when_it_leaves_events_off(monkeypatch):
    monkeypatch.setattr(layout, "_EVENTS_ON_PAPER", 4)
    document = layout.render_printable(report_of({}, events=EVENTS), "a4", "kilometres")
    assert "The last 3 events are not printed" in document
    assert "Paused" in document
    assert "Resumed" not in document


@pytest.fixture
def corrected(organisation, work):
    run = import_run(RunFolder(run_record(events=EVENTS), [patient("P1")]), organisation)

    def record(*cells, corrects=None):
        return changes.record_event(run, noted(*cells), uid=uuid.uuid4(), corrects=corrects)

    first = record(50.25, "treated", "P1", '=Splint, "left"\nleg')
    second = record(40, "treated", "P1", "Bandage", corrects=first)
    record(45, "treated", "P1", "Tourniquet", corrects=second)
    withdraw_event(record(30, "found", "P1"))
    record(0, "started")
    run.events.filter(kind="started").update(received_at=F("happened_at"))
    Run.objects.update(scenario=to_document(next(iter(built_in_scripts().values()))), compression=2)
    work()
    return Run.objects.get()


def contents(run):
    return {name: read() for name, read in folder_files(export_run(run)).items()}


@pytest.mark.slow
def test_an_export_keeps_the_whole_log_and_the_scenario(corrected, organisation, tmp_path, web):
    write_folder(export_run(corrected), tmp_path / "run")
    folder = open_folder(tmp_path / "run")
    assert json.loads(json.dumps(compose_report(folder.evidence()))) == Debrief.objects.get().report
    copy = import_run(folder, organisation)
    assert contents(copy) == contents(corrected)
    assert (copy.scenario, copy.compression, copy.phase) == (corrected.scenario, 2, "ended")
    treated = copy.events.current().get(kind="treated")
    assert treated.corrects.corrects.value == '=Splint, "left"\nleg'
    assert copy.events.get(kind="withdrawn").corrects.kind == "found"
    assert copy.events.current().filter(kind="triaged").count() == 2
    page = web.get(f"/runs/{corrected.pk}/debrief/").text
    in_both_tables = [page.count(words) for words in ("Tourniquet", "Bandage", "P1 found")]
    assert in_both_tables == [2, 0, 0]


@pytest.mark.slow
def test_deleting_a_correction_by_hand_brings_nothing_back(corrected, organisation, tmp_path):
    write_folder(export_run(corrected), tmp_path / "run")
    (tmp_path / "run" / "events.csv").unlink()
    copy = import_run(open_folder(tmp_path / "run"), organisation)
    assert (copy.events.current().count(), copy.events.filter(kind="treated").count()) == (0, 2)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("history.csv", "number,time,event,corrects\n1,10:00,note,1", "row 2.*lower number"),
        ("history.csv", "number,time,event\n1,10:00,note\n1,10:01,note", "row 3.*Another row"),
        ("events.csv", "time,event\n10:00,withdrawn", "row 2.*delete its row"),
        ("scenario.json", "{}", "not a scenario file"),
    ],
)
def test_bad_input_is_named(tmp_path, name, content, message):
    write_folder(RunFolder(run_record(), []), tmp_path)
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        open_folder(tmp_path)
