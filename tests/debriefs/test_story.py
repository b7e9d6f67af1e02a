"""The first page's picture, and the figures behind it."""

import pytest

from apps.common.documents.pdf import render_pdf
from apps.debriefs.figures.story import Mark, draw_story
from apps.debriefs.presentation.layout import render_printable
from apps.debriefs.presentation.story import tell_story
from apps.debriefs.presentation.summary import key_figures
from apps.debriefs.report.upgrading import upgrade_report
from tests.pdfs import page_texts
from tests.sketches import noted, patient, report_of

EVENTS = (
    noted(60, "triaged", "P1", "green"),
    noted(120, "treated", "P1", "Oxygen"),
    noted(180, "triaged", "P1", "red"),
    noted(600, "left", "P1", "General"),
    noted(900, "arrived", "P1", "General"),
    noted(240, "triaged", "P2", "red"),
    noted(700, "left", "P2", "General"),
    noted(300, "triaged", "P3", "green"),
)
CAST = {patient("P1"): None, patient("P2"): None, patient("P3", "green"): None}


def moments(report):
    return {each["kind"]: each["at_s"] for each in report["moments"]}


def test_noted_events_alone_tell_the_story():
    report = report_of(CAST, areas=(), events=EVENTS)
    assert moments(report) == {"all_tagged": 300, "first_left": 600, "reds_gone": 700}
    story = tell_story(report)
    first, _second, still_there = story.waits
    assert first.tags == [(60, "green"), (180, "red")]
    assert sorted(first.marks) == [
        (60, Mark.WRONG_TAG),
        (120, Mark.TREATED),
        (600, Mark.LEFT),
        (900, Mark.ARRIVED),
    ]
    assert (first.on_scene_s, still_there.on_scene_s) == (600, 3600)
    assert "Red: 2 patients; Left the scene: 2; At hospital: 1;" in story.description
    assert "Not known" not in draw_story(story).svg()


def test_a_patient_of_whom_nothing_is_known_is_not_said_to_wait_or_to_have_gone():
    report = report_of(CAST | {patient("P4"): None}, areas=(), events=EVENTS)
    assert report["patients"][3]["on_scene_s"] is None
    assert moments(report) == {"last_tag_noted": 300, "first_left": 600}
    assert "Not known" in draw_story(tell_story(report)).svg()
    assert tell_story(report_of(CAST, areas=())) is None


def test_a_report_from_before_the_picture_has_one():
    report = report_of(CAST, areas=(), events=EVENTS)
    expected = report.pop("moments")
    for each in report["patients"]:
        del each["on_scene_s"]
    upgraded = upgrade_report(report)
    assert upgraded["moments"] == expected
    assert [wait.on_scene_s for wait in tell_story(upgraded).waits] == [600, 700, 300]


@pytest.mark.slow
def test_the_picture_gives_way_to_long_words_on_the_first_page():
    colours = ("red", "yellow", "green", "black")
    cast = {patient(f"P{n}", colours[n % 4]): None for n in range(1, 21)}
    report = report_of(cast, areas=(), events=EVENTS)
    long = {"text": "Eine lange Feststellung. " * 5, "evidence": "Ihr Beleg ist noch länger. " * 9}
    report["findings"] = [report["findings"][0] | long | {"key": key} for key in "abc"]
    report["headlines"] = list("abc")
    report["strengths"] = [report["findings"][0] | {"text": "Das ging gut. " * 5}] * 4
    first = page_texts(render_pdf(render_printable(report, "letter", "miles")))[0]
    assert "Each patient's wait" in first
    assert "Times count from the emergency call." in first


def test_a_time_of_only_some_patients_says_what_they_were_seen_to_do():
    report = report_of(CAST, areas=(), events=[x for x in EVENTS if x.kind != "arrived"][:-2])
    labels = {label for label, _value in key_figures(report)}
    assert {"First red seen to leave", "Last red seen to leave (1 of 2)"} <= labels
