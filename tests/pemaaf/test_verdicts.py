"""What is judged only once it is known, and pages that were open while it changed."""

import io

import openpyxl
import pytest
from django.test import Client

from apps.pemaaf.domain.answers import Heard, record_decision, record_score
from apps.pemaaf.domain.dispatching import (
    finish_exercise,
    make_call,
    move_casualties,
    propose_distribution,
)
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.models import AnswerChannel, Call
from apps.pemaaf.score.terms import AlertLevel, ScoreItem
from tests.pages import as_sent, submit
from tests.pemaaf.conftest import CAPACITY, alert_of, link_of, set_up

BY_TELEPHONE = Heard(AnswerChannel.TELEPHONE)
LOCAL = {ScoreItem.CROWDING: 2, ScoreItem.WARDS_REDUCED: 2}


@pytest.fixture
def near(exercise):
    """Alerted. What dispatch knows makes its score 11 to 14."""
    make_call(exercise, Call.FIRST)
    return alert_of(exercise, "Near")


def report_of(api, exercise):
    return api.get(f"/api/v1/pemaaf/exercises/{exercise.pk}/report/").json()


def test_a_total_has_no_verdict_until_crowding_and_wards_are_known(api, web, exercise, near):
    def verdicts():
        alert, report = report_of(api, exercise)["hospitals"][0]["alert"], ExerciseSummary(exercise)
        judged = report.scores_judged, report.levels_judged
        return alert["is_scored_rightly"], alert["reaction"], judged

    board = exercise.get_absolute_url()
    record_score(near, {}, BY_TELEPHONE, total=13)
    assert "Should be" not in web.get(board).text
    make_call(exercise, Call.SECOND)
    record_decision(near, AlertLevel.RED, CAPACITY, BY_TELEPHONE)
    assert verdicts() == (None, None, (0, 0))
    assert "<h2>The right score</h2>" not in Client().get(link_of(exercise, "Near")).text
    finish_exercise(exercise)
    result = web.get(f"{board}result/").text
    assert ("11–14" in result, "over verdict" in result) == (True, False)
    record_score(near, LOCAL, BY_TELEPHONE, total=13)
    assert verdicts() == (True, "same", (1, 1))
    record_score(near, LOCAL, BY_TELEPHONE, total=12)
    assert (verdicts()[0], "Should be 13" in web.get(board).text) == (False, True)


def test_crowding_and_wards_given_later_leave_its_total_alone(near):
    record_score(near, {}, BY_TELEPHONE, total=13)
    record_score(near, LOCAL, BY_TELEPHONE)
    assert near.own_total == 13


def test_a_wrong_item_is_wrong_whatever_is_unknown(web, exercise, near):
    record_score(near, {ScoreItem.EVENT: 1}, BY_TELEPHONE)
    page = web.get(exercise.get_absolute_url()).text
    assert ("Wrong: event" in page, "Should be" in page) == (True, False)


def test_a_late_answer_below_what_was_allotted_warns(api, web, exercise, near):
    pages = [f"{exercise.get_absolute_url()}{tail}" for tail in ("", "patients/")]
    make_call(exercise, Call.SECOND)
    propose_distribution(exercise)
    assert not any("given too many" in web.get(each).text for each in pages)
    record_decision(near, AlertLevel.RED, CAPACITY | {"red": 0, "operating_rooms": 0}, BY_TELEPHONE)
    warning = "Near has been given too many: Immediate 1 (it can take 0), operating rooms 1 (it can"
    assert all(warning in web.get(each).text for each in pages)
    assert report_of(api, exercise)["hospitals"][0]["over_capacity"] == ["red", "operating_rooms"]


def test_the_spreadsheet_has_those_who_got_no_hospital(web, exercise, near, work, blank_pdfs):
    propose_distribution(exercise)
    move_casualties(exercise, [1, 5], None)
    finish_exercise(exercise)
    work()
    content = web.get(f"/pemaaf/{exercise.pk}/result.xlsx").content
    header, *body = openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows(values_only=True)
    row = dict(zip(header, body[3], strict=True))
    names = ("hospital", "patient_numbers", "red_declared_used", "patients_declared_used")
    assert [row[name] for name in names] == ["No hospital", "1, 5", 1, 2]


def test_a_capacity_that_nobody_gave_is_not_judged(api, web, organisation, hospitals):
    organisation.hospitals.filter(name="Far").update(red=0, yellow=0, green=0, operating_rooms=0)
    exercise = set_up(organisation, organisation.hospitals.all())
    make_call(exercise, Call.FIRST)
    propose_distribution(exercise)
    far = alert_of(exercise, "Far")
    record_score(far, LOCAL, BY_TELEPHONE)
    move_casualties(exercise, [1, 2], far.pk)
    assert "given too many" not in web.get(exercise.get_absolute_url()).text
    finish_exercise(exercise)
    report = report_of(api, exercise)
    assert {each["band"] for each in report["hospitals"][1]["declared"].values()} == {None}
    assert report["declared"]["patients"]["ratio"] == 4 / 8
    assert api.get("/api/v1/pemaaf/study/").json()["cases"] == 0


def test_dispatch_cannot_confirm_a_list_that_it_did_not_read_out(web, exercise, near):
    url = f"/pemaaf/{exercise.pk}/hospitals/{near.pk}/?call=third"
    propose_distribution(exercise)
    values = as_sent(web.get(url), "patients")
    move_casualties(exercise, [1], None)
    assert "patients have changed" in web.get(submit(web, url, values).url).text
    assert not alert_of(exercise, "Near").acknowledged_at
    submit(web, url, as_sent(web.get(url), "patients"))
    assert alert_of(exercise, "Near").acknowledged_at


def test_a_hospital_is_told_when_it_confirms_an_old_list(exercise, near):
    phone, url = Client(), link_of(exercise, "Near")
    propose_distribution(exercise)
    make_call(exercise, Call.THIRD, at=near.alerted_at)
    told = phone.get(url).context["told"]
    move_casualties(exercise, [1], None)
    make_call(exercise, Call.THIRD, at=near.alerted_at)
    assert "have changed" in phone.post(url, {"acknowledge": told}, follow=True).text
    assert not alert_of(exercise, "Near").acknowledged_at
