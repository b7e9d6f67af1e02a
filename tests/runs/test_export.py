"""What words were matched to goes into a run folder, and comes back."""

import pytest

from apps.debriefs.domain.archive import export_run, import_run
from apps.debriefs.domain.gathering import gather_evidence
from apps.debriefs.folders import open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.drills.domain.checklists import ChecklistItem, save_checklist
from apps.drills.roles import Post
from apps.runs.domain.settling import settle_events
from tests.factories import OrganisationFactory
from tests.runs.stage import GENERAL, RIVERSIDE, add_hospitals, import_rows, staged_run


@pytest.fixture
def run(organisation):
    add_hospitals(organisation, RIVERSIDE, GENERAL, "Hilltop Clinic")
    return staged_run(organisation)


def report_of(run):
    return compose_report(gather_evidence(run, lambda *progress: None))


@pytest.mark.slow
def test_settled_renamed_and_deleted_things_give_the_same_debrief(run, api, tmp_path):
    save_checklist(run.drill, Post.TRIAGE, [ChecklistItem("Count the patients")])
    rows = ["10:02,treated,1,strap", "10:03,treated,2,no idea", "10:04,treated,4,no tourniquet"]
    rows += ["10:05,checked,,0,Triage: count the patients", "10:06,fired,,,the drone"]
    rows += [f"10:10,triaged,{label},red" for label in "146"]
    rows += ["10:20,left,1,Riverside", "10:21,left,4,the big one", "10:22,left,6,Hilltop"]
    import_rows(api, run, *rows)
    for words, meant in (
        ("strap", "Tourniquet"),
        ("no tourniquet", "other"),
        ("the big one", GENERAL),
    ):
        settle_events(run, run.events.filter(value=words), meant)
    hospitals = run.drill.organisation.hospitals
    hospitals.filter(name=RIVERSIDE).update(name="OhioHealth")
    hospitals.filter(name="Hilltop Clinic").delete()
    save_checklist(run.drill, Post.TRIAGE, [ChecklistItem("Count all of the patients aloud")])

    report = report_of(run)
    assert {each["name"] for each in report["hospitals"]} == {
        "OhioHealth",
        GENERAL,
        "Hilltop Clinic",
    }
    (checklist,) = report["command"]["checklists"]
    assert [(x["text"], x["mark"]) for x in checklist["items"]] == [
        ("Count all of the patients aloud", 0)
    ]
    assert [each["value"] or each["subject"] for each in report["events"] if each["flags"]] == [
        "no idea",
        "the drone",
    ]

    write_folder(export_run(run), tmp_path / "run")
    folder = open_folder(tmp_path / "run")
    assert compose_report(folder.evidence()) == report
    elsewhere = OrganisationFactory()
    add_hospitals(elsewhere, "Riverside Baptist", GENERAL)
    assert report_of(import_run(folder, elsewhere)) == report


def test_a_folder_has_no_column_of_matches_where_the_words_are_enough(run, api, tmp_path):
    import_rows(api, run, "10:02,treated,1,tourniquet applied", "10:20,left,1,Riverside")
    write_folder(export_run(run), tmp_path / "run")
    header = (tmp_path / "run" / "events.csv").read_text().splitlines()[0]
    assert header == "time,event,patient,value,subject,by,received,corrects"
    names = [event.name for event in open_folder(tmp_path / "run").run.events]
    assert names == ["Tourniquet", RIVERSIDE]
