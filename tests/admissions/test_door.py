"""A hospital's log, from its link or from paper, and what the debrief and the report make of it."""

import io
from dataclasses import replace
from datetime import timedelta

import docx
import pytest
from django.test import Client
from django.utils import timezone

from apps.admissions.domain import logs
from apps.debriefs.analysis.standards import HospitalRecord, Standards
from apps.debriefs.domain.archive import export_run
from apps.debriefs.domain.building import build_debrief, find_debrief
from apps.debriefs.folders import open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.hospitals.domain.situations import hospital_link
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.models import Action
from apps.runs.domain.changes import add_events
from apps.runs.records import EventRecord
from tests.large import MOST_BYTES, large_run
from tests.pages import as_sent, submit
from tests.reports.evidence import ASSIGNED, approved
from tests.runs.stage import GENERAL, RIVERSIDE, add_hospitals, after, post_event, staged_run
from tests.sketches import noted, patient, report_of


@pytest.fixture
def run(organisation):
    """Called half an hour ago. Patient 1 is red."""
    add_hospitals(organisation)
    call = timezone.now().replace(second=0, microsecond=0) - timedelta(minutes=30)
    return staged_run(organisation, call=call, end=call + timedelta(minutes=50))


@pytest.fixture
def general(run):
    return run.drill.organisation.hospitals.get(name=GENERAL)


class Desk:
    """Someone at the hospital, with its link."""

    def __init__(self, run, hospital):
        self.url = hospital_link(run.situation, hospital).get_absolute_url()
        self.client = Client()

    def look(self, path=""):
        return self.client.get(self.url + path).text

    def press(self, kind, patient="", detail="", **more):
        """Gives the refusal, if any."""
        cells = {"kind": kind, "patient": patient, "detail": detail, **more}
        page = self.client.post(f"{self.url}press/", cells, follow=True)
        return " ".join(str(each) for each in page.context["messages"])


@pytest.fixture
def desk(run, general):
    return Desk(run, general)


def clock(run, minutes):
    return f"{after(run, minutes).astimezone(run.zone):%H:%M}"


def opened(web, url):
    """The form as a browser would send it untouched."""
    form = web.get(url).context["form"]
    cells = {each.name: each.field.widget.format_value(each.value()) or "" for each in form}
    return cells | {"as_opened": form.guard.as_opened}


def test_the_link_lists_its_own_patients_by_their_tags_and_not_their_cards(api, run, desk):
    post_event(api, run, 5, "triaged", "1", "green")
    post_event(api, run, 9, "left", "1", GENERAL, "Medic 3")
    post_event(api, run, 10, "left", "2", GENERAL)
    post_event(api, run, 11, "left", "3", RIVERSIDE, "Medic 8")
    listed = desk.look("patients/")
    assert "Medic 3" in listed
    assert f"Left {clock(run, 9)}" in listed
    assert "Patient 2" in listed
    assert "No tag noted" in listed
    assert "Patient 3" not in listed
    assert "Medic 8" not in listed
    for page in (desk.look(), desk.look("?sent"), desk.look("log/")):
        assert "triage-red" not in page
        assert "triage-yellow" not in page
        assert "surgery" not in page
    # What is left of the hospital's places would tell the right colour of an untagged patient.
    form = desk.client.get(desk.url).context["form"]
    assert {each.name: each.value() for each in form if each.value()} == {
        "status": "open",
        "sent": 2,
    }


def test_more_places_count_beyond_the_patients_that_the_page_listed(api, run, general, desk):
    post_event(api, run, 9, "left", "1", GENERAL)
    answer = {"status": "open", "red": 3, "sent": 0}
    page = desk.client.post(desk.url, answer)
    assert "changed while you were answering" in page.text
    assert not run.situation.availabilities.exists()
    desk.client.post(desk.url, answer | {"sent": page.context["form"]["sent"].value()})
    said = run.situation.availabilities.get()
    assert (said.red, said.yellow) == (4, None)


def test_each_step_is_stored_once_and_can_be_undone(api, run, general, desk):
    post_event(api, run, 9, "left", "1", GENERAL)
    steps = [("hospital_told",), ("plan_activated", "", "Standby"), ("plan_activated", "", "Full")]
    steps += [("arrived", "P01"), ("hospital_triaged", "1", "red"), ("placed", "1", "Ward")]
    assert {desk.press(*step) for step in steps for _twice in range(2)} == {""}
    assert run.events.filter(by="Hospital").count() == len(steps)
    log = api.get(f"/api/v1/runs/{run.pk}/hospital-logs/{general.pk}/").json()
    assert [each["level"] for each in log["activations"]] == ["Standby", "Full"]
    (one,) = log["patients"]
    assert (one["triage"], one["went_to"], one["is_awaited"]) == ("red", "Ward", False)

    assert "just entered" in desk.press("hospital_triaged", "1", "green")
    assert "so it stays" in desk.press("placed", "1", "Morgue", undo="")
    assert "no patient “99”" in desk.press("arrived", "99")
    assert {desk.press(*step, undo="") for step in steps for _twice in range(2)} == {""}
    assert not logs.read_log(run, general).is_kept


def test_a_hospital_cannot_undo_what_an_evaluator_or_another_hospital_noted(api, run, desk):
    post_event(api, run, 9, "arrived", "1", GENERAL, by="Scene Evaluator")
    Desk(run, run.drill.organisation.hospitals.get(name=RIVERSIDE)).press("arrived", "2")
    desk.press("arrived", "1", undo="")
    desk.press("arrived", "2", undo="")
    assert run.events.current().filter(kind="arrived").count() == 2
    assert desk.press("triaged", "1", "red")
    assert not run.events.filter(kind="triaged").exists()


@pytest.mark.parametrize(("hours", "refusal"), [(-1, "not started"), (5, "long over")])
def test_a_press_outside_the_drill_notes_nothing(run, desk, time_machine, hours, refusal):
    time_machine.move_to(run.call + timedelta(hours=hours))
    assert refusal in desk.press("hospital_told")
    assert not run.events.exists()


def test_a_paper_log_is_typed_in_beside_what_the_link_sent_meanwhile(web, api, run, general, desk):
    for label in "12":
        post_event(api, run, 9, "left", label, GENERAL)
    url = f"/runs/{run.pk}/hospital-logs/{general.pk}/"
    one, form = run.patients.get(label="1").pk, opened(web, url)
    desk.press("arrived", "2")
    typed = {"told": clock(run, 3), "plan-0": clock(run, 6), "level-0": "Level 2"}
    typed |= {f"{one}-arrived": clock(run, 20), f"{one}-triage": "red", f"{one}-went_to": "CT"}
    typed |= {"new1-patient": "Patient 5", "new1-triage": "green"}
    for fault, message in (
        ({"new2-patient": "77", "new2-triage": "red"}, "no patient “77”"),
        ({"new2-triage": "red"}, "which patient"),
        ({"told": clock(run, -20)}, "before the emergency call"),
        ({"told": clock(run, 45)}, "has not come yet"),
        ({"level-1": "Full"}, "Say when"),
    ):
        assert message in web.post(url, form | typed | fault).text
        assert run.events.filter(by="Hospital").count() == 1
    assert web.post(url, form | typed).status_code == 302
    log = logs.read_log(run, general)
    assert (log.told.time, log.activations[0].subject) == (after(run, 3), "Level 2")
    assert {x.patient: (x.triage, x.went_to) for x in log.taken_in} == {
        "1": ("red", "CT"),
        "2": (None, ""),
        "5": ("green", ""),
    }
    assert (log.find("1").arrived_at, log.find("5").arrived_at) == (after(run, 20), None)

    web.post(url, opened(web, url) | {f"{one}-went_to": "", "level-0": "Level 3"})
    log = logs.read_log(run, general)
    assert (log.find("1").triage, log.find("1").went_to) == ("red", "")
    assert [(x.time, x.subject) for x in log.activations] == [(after(run, 6), "Level 3")]


def test_a_quick_drill_has_no_logs(web, run, general, desk):
    run.drill.is_quick = True
    run.drill.save()
    assert "Your patients" not in desk.look()
    assert web.get(f"/days/{run.drill_id}/hospital-logs/").status_code == 404
    assert web.get(f"/runs/{run.pk}/hospital-logs/{general.pk}/").status_code == 404


def at_door(time_s, kind, label, hospital, detail=""):
    return EventRecord(noted(time_s, kind).time, kind, label, hospital, detail, "Hospital")


def debrief_of(*events, hospitals=("East", "West")):
    standards = Standards(hospitals=tuple(HospitalRecord(x, drive_s=120) for x in hospitals))
    cast = {patient(label): None for label in "123"}
    report = report_of(cast, standards, areas=(), events=events)
    found = [each for each in report["findings"] if each["kind"] == "unaccounted"]
    return report, [label for each in found for label in each["patients"]]


EAST_HAS_ONE = (noted(60, "left", "1", "East"), at_door(200, "arrived", "1", "East"))


@pytest.mark.parametrize(
    ("events", "fate"),
    [
        ([noted(70, "left", "2", "East")], "unaccounted"),
        ([noted(70, "left", "2", "West")], "no_log"),
        ([noted(70, "left", "2", "West"), at_door(30, "hospital_told", "", "West")], "no_log"),
        (
            [noted(70, "left", "2", "West"), noted(300, "arrived", "3", "West")],
            "no_log",
        ),
        ([noted(70, "left", "2", "East"), at_door(300, "arrived", "2", "West")], "arrived"),
        ([noted(70, "left", "2", "East"), noted(300, "arrived", "2")], "arrived"),
        ([noted(70, "left", "2", "East"), at_door(9000, "arrived", "2", "East")], "arrived"),
        ([noted(70, "left", "2")], "no_destination"),
        ([noted(70, "left", "2"), at_door(300, "arrived", "3", "West")], "unaccounted"),
        (
            [noted(70, "left", "2", "Clinic"), at_door(300, "arrived", "3", "West")],
            "no_destination",
        ),
    ],
)
def test_only_a_log_that_was_kept_can_miss_a_patient(events, fate):
    report, accused = debrief_of(*EAST_HAS_ONE, *events)
    fates = {each["patient"]: each["fate"] for each in report["admissions"]["patients"]}
    assert (fates["2"], accused) == (fate, ["2"] if fate == "unaccounted" else [])
    assert "stray_notes" not in {each["kind"] for each in report["limitations"]}


def test_someone_who_left_just_before_the_end_is_not_held_against_anyone():
    length_s = debrief_of()[0]["run"]["length_s"]
    report, accused = debrief_of(*EAST_HAS_ONE, noted(length_s - 60, "left", "2", "East"))
    assert (report["admissions"]["patients"][1]["fate"], accused) == ("on_the_way", [])
    assert "all_accounted_for" not in {each["kind"] for each in report["strengths"]}


def test_one_hospitals_log_leaves_the_others_patients_their_times():
    report, _accused = debrief_of(*EAST_HAS_ONE, noted(70, "left", "2", "West"))
    assert [each["arrived_s"] for each in report["patients"]] == [60, 70, None]


def test_with_no_log_the_debrief_says_nothing_of_the_door():
    report, accused = debrief_of(noted(60, "left", "1", "East"))
    assert (report["admissions"], accused) == (None, [])


def words_of(response):
    document = docx.Document(io.BytesIO(response.content))
    cells = (cell.text for table in document.tables for row in table.rows for cell in row.cells)
    return " ".join([*(each.text for each in document.paragraphs), *cells])


@pytest.mark.slow
def test_the_log_reaches_the_run_folder_the_annex_and_the_letter(
    api, run, general, evaluator, tmp_path, blank_pdfs
):
    for label, hospital in (("1", GENERAL), ("2", GENERAL), ("3", RIVERSIDE)):
        post_event(api, run, 4, "left", label, hospital, f"Medic {label}")
    for minutes, kind, label, detail in (
        (2, "hospital_told", "", ""),
        (3, "plan_activated", "", "Level 2"),
        (12, "arrived", "1", ""),
        (13, "hospital_triaged", "1", "Red"),
        (14, "placed", "1", "Operating room"),
    ):
        entry = {"kind": kind, "patient": label, "detail": detail, "at": after(run, minutes)}
        url = f"/api/v1/runs/{run.pk}/hospital-logs/{general.pk}/note/"
        assert api.post(url, entry, format="json").status_code == 200
    build_debrief(run.pk, with_pdf=False)
    admissions = find_debrief(run).report["admissions"]
    assert [x["fate"] for x in admissions["patients"]] == ["arrived", "unaccounted", "no_log"]

    write_folder(export_run(run), tmp_path / "run")
    assert compose_report(open_folder(tmp_path / "run").evidence())["admissions"] == admissions

    report = draft_report(run.drill)
    for responsible, text in ((GENERAL, "Count at the door."), (RIVERSIDE, "Buy a radio.")):
        save_part(Action(report=report), ASSIGNED | {"responsible": responsible, "text": text})
    base = f"/api/v1/days/{run.drill_id}/report/annexes/"
    keys = {each["hospital"]: each["key"] for each in api.get(base).json()}
    assert "Nobody has approved it" in words_of(api.get(f"{base}{keys[GENERAL]}/docx/"))
    approved(report, evaluator)
    annex = words_of(api.get(f"{base}{keys[GENERAL]}/docx/"))
    for words in ("Version 1", "Level 2", "Operating room", "Never accounted for", "Count at the"):
        assert words in annex
    assert "Medic 3" not in annex
    assert "Buy a radio" not in annex
    assert f"{GENERAL} took part" in words_of(api.get(f"{base}{keys[GENERAL]}/letter/docx/"))
    assert "Never accounted" not in words_of(api.get(f"{base}{keys[RIVERSIDE]}/docx/"))
    assert api.get(f"{base}{keys[RIVERSIDE]}/letter/pdf/").status_code == 400


def test_an_annex_has_the_points_that_are_tied_to_its_hospital(api, web, run, general):
    for label, hospital in (("1", GENERAL), ("2", GENERAL), ("3", RIVERSIDE)):
        post_event(api, run, 4, "left", label, hospital)
    entry = {"kind": "arrived", "patient": "1", "at": after(run, 12)}
    api.post(f"/api/v1/runs/{run.pk}/hospital-logs/{general.pk}/note/", entry, format="json")
    build_debrief(run.pk, with_pdf=False)
    report, base = draft_report(run.drill), f"/api/v1/days/{run.drill_id}/report"
    lost = report.observations.get(text__contains="never came into its log")
    submit(web, lost.edit_url, as_sent(web.get(lost.edit_url)) | {"text": "One went missing."})
    general.name = "St Mary's"
    general.save()
    draft_report(run.drill)

    annexes = {each["hospital"]: each for each in api.get(f"{base}/annexes/").json()}
    point = {"objective": lost.objective_id, "text": "Quicker than St Mary's."}
    for hospital, status in ((annexes[RIVERSIDE]["hospital_id"], 201), ("hospital:0", 400)):
        answer = api.post(f"{base}/observations/", point | {"hospitals": [hospital]}, format="json")
        assert answer.status_code == status

    def annex(name):
        return words_of(api.get(f"{base}/annexes/{annexes[name]['key']}/docx/"))

    said = [("went missing" in x, "Quicker" in x) for x in map(annex, (general.name, RIVERSIDE))]
    assert said == [(True, False), (False, True)]
    assert "St Mary's" in report.passages.get(key="organisations").text

    run.drill.objectives.create(title="Something else")
    draft_report(run.drill)
    assert ["To improve:" in annex(x) for x in (general.name, RIVERSIDE)] == [True, False]


@pytest.mark.slow
@pytest.mark.laptop  # a page's size is the same on any database
def test_one_hospital_that_takes_450_patients_has_them_a_page_at_a_time(organisation, web):
    run = large_run(organisation, events=2)
    general = organisation.hospitals.get(name=GENERAL)
    labels = run.patients.values_list("label", flat=True)
    entry = EventRecord(run.call, "hospital_triaged", "", GENERAL, "red", "Hospital")
    add_events(run, [replace(entry, patient=label) for label in labels])
    desk, last = Desk(run, general), logs.read_log(run, general).admissions[-1].patient
    for path in ("", "patients/", "log/"):
        first, third = desk.look(path), desk.look(f"{path}?page=3")
        assert len(first.encode()) < MOST_BYTES
        assert [f"Patient {last}" in page for page in (first, third)] == [False, True]
    cells = {"kind": "hospital_triaged", "patient": last, "detail": "red", "undo": ""}
    typed = f"{desk.url}log/?page=3"
    went_to = {f"{run.patients.get(label=last).pk}-went_to": "Ward", "more": ""}
    assert web.post(typed, opened(web, typed) | went_to).url == typed
    assert desk.client.post(f"{desk.url}press/", cells).url == f"{desk.url}?page=3#patient-{last}"
    admission = logs.read_log(run, general).find(last)
    assert (admission.triage, admission.went_to) == (None, "Ward")
