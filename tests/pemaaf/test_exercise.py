from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from django.test import Client

from apps.common.errors import InputError
from apps.deletions.domain.discarding import discard
from apps.drills.domain.days import delete_drill
from apps.hospitals.domain.directory import discard_hospital
from apps.pemaaf.domain.answers import BY_LINK, Heard, record_decision, record_score
from apps.pemaaf.domain.dispatching import (
    finish_exercise,
    make_call,
    move_casualties,
    propose_distribution,
)
from apps.pemaaf.domain.exercises import (
    name_contacts,
    repeat_exercise,
    save_exercise,
)
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.models import AnswerChannel, Call, Exercise
from apps.pemaaf.score.terms import AlertLevel, ScoreItem
from tests.factories import DrillFactory
from tests.hospitals.conftest import town  # noqa: F401
from tests.pdfs import page_texts
from tests.pemaaf.conftest import (
    CAPACITY,
    WEDNESDAY_NOON,
    add_hospital,
    alert_of,
    card,
    link_of,
    script,
    set_up,
)

BY_TELEPHONE = Heard(AnswerChannel.TELEPHONE)
SCORING = {
    "step": "scoring",
    **dict.fromkeys(ScoreItem, 1),
    "crowding": 3,
    "wards_reduced": "unknown",
}


def test_what_dispatch_knows_is_filled_in(exercise):
    found = [
        (each.name, each.distance_km, each.is_nearest, each.hospital_class, each.right_score.total)
        for each in exercise.alerts.all()
    ]
    assert found == [("Near", 2, True, "CTS", 11), ("Far", 12, False, "PST", 6)]
    colours = [each.category for each in exercise.casualties.all()]
    assert colours == ["red", "yellow", *["green"] * 4]


def test_the_nearest_hospital_need_not_take_part(organisation, hospitals):
    assert not set_up(organisation, hospitals[1:]).alerts.get().is_nearest


def test_distances_go_by_road_where_there_are_roads(organisation, town):  # noqa: F811
    exercise = set_up(organisation, [town.east, town.west], **town.at("f")._asdict())
    by_air = set_up(organisation, [add_hospital(organisation, "Off the map", 1)]).alerts.get()
    west = alert_of(exercise, "West")
    # Three kilometres up the map and 1.8 across, where a straight line would be 3.5.
    assert (west.is_by_road, by_air.is_by_road) == (True, False)
    assert west.distance_km == pytest.approx(4.8, abs=0.15)


def test_the_slot_is_local_and_follows_the_calendar_until_the_start(web, organisation, hospitals):
    exercise = set_up(organisation, hospitals, occurs_at=datetime(2026, 5, 13, 15, tzinfo=UTC))
    assert exercise.slot == "evening"
    web.post("/pemaaf/holidays/", {"name": "Fair", "day": "2026-05-13"})
    web.post("/pemaaf/classes/", {f"class-{each.pk}": "CTZ" for each in hospitals})
    make_call(exercise, Call.FIRST)
    web.post(f"/pemaaf/holidays/{organisation.holidays.get().pk}/delete/")
    discard_hospital(hospitals[0])
    exercise.refresh_from_db()
    assert (exercise.slot, alert_of(exercise, "Near").hospital_class) == ("holiday", "CTZ")


def test_a_card_without_vital_signs_keeps_its_scenarios_colour(web, organisation, hospitals):
    cards = replace(script(), patients=(card(1, pressure=None),))
    exercise = set_up(organisation, hospitals, cards)
    assert exercise.casualties.get().category == "yellow"
    assert "1 card lacks the vital signs" in web.get(f"/pemaaf/{exercise.pk}/patients/").text


@pytest.mark.slow
def test_a_hospital_sees_only_its_own_part_and_the_right_score_last(exercise):
    phone, url = Client(), link_of(exercise, "Near")

    def page():
        text = phone.get(url).text
        assert "EXERCISE. This is not a real incident." in text
        assert ">Far" not in text
        return text

    assert "Derailment" not in page()
    phone.post(url, SCORING)
    assert not alert_of(exercise, "Near").scored_at
    make_call(exercise, Call.FIRST)
    assert "Derailment" in page()
    phone.post(url, SCORING)
    phone.post(url, SCORING | {"event": 4})
    near = alert_of(exercise, "Near")
    assert (near.own_total, near.right_score.total) == (8, 13)
    assert near.mistakes == ["proximity", "event"]
    make_call(exercise, Call.SECOND)
    assert "<h2>The right score" not in page()
    decision = {"step": "deciding", "level": "red", **CAPACITY}
    assert "Say why" in phone.post(url, decision).text
    phone.post(url, decision | {"reason": "On or off"})
    assert "<h2>The right score" in page()
    propose_distribution(exercise)
    move_casualties(exercise, [2], alert_of(exercise, "Far").pk)
    assert "Injury" not in page()
    make_call(exercise, Call.THIRD)
    assert ("Injury 1" in page(), "Injury 2" in page()) == (True, False)


def test_polling_says_nothing_until_something_changes(web, exercise):
    board = f"/pemaaf/{exercise.pk}/?seen={exercise.revision}"
    phone = f"{link_of(exercise, 'Near')}?step=waiting&told=0-0"
    assert [web.get(url, HTTP_HX_REQUEST="true").status_code for url in (board, phone)] == [204] * 2
    make_call(exercise, Call.FIRST)
    assert "0 of 2 have scored" in web.get(board, HTTP_HX_REQUEST="true").text
    assert "HX-Redirect" in web.get(phone, HTTP_HX_REQUEST="true")


def test_silence_holds_nothing_up(web, exercise, work, blank_pdfs):
    for action, button in [
        ("call", "first"),
        ("call", "second"),
        ("propose", ""),
        ("call", "third"),
    ]:
        web.post(f"/pemaaf/{exercise.pk}/{action}/", {button: "all"})
    web.post(f"/pemaaf/{exercise.pk}/finish/")
    work()
    report = web.get(f"/pemaaf/{exercise.pk}/result/").context["report"]
    assert (report.undecided, report.declared.patients.used, report.stated) == (2, 6, None)
    assert "<h2>The right score" not in Client().get(link_of(exercise, "Far")).text


def test_an_unannounced_exercise_needs_a_contact_at_each_hospital(web, organisation, hospitals):
    exercise = set_up(organisation, hospitals, is_unannounced=True)
    name_contacts(exercise, {alert_of(exercise, "Near").pk: "Dr Rossi"})
    with pytest.raises(InputError, match=r"forewarned contact at: Far\."):
        make_call(exercise, Call.FIRST)
    slips = " ".join(page_texts(web.get(f"/pemaaf/{exercise.pk}/links.pdf").content))
    assert ("For Dr Rossi only" in slips, "Derailment" in slips) == (True, False)
    contacts = {f"contact-{each.pk}": "Someone" for each in exercise.alerts.all()}
    web.post(f"/pemaaf/{exercise.pk}/contacts/", contacts)
    make_call(exercise, Call.FIRST)
    assert exercise.started_at


def test_ringing_round_times_each_hospital_alone(web, exercise):
    near, far = exercise.alerts.all()
    make_call(exercise, Call.FIRST, [near.pk], at=WEDNESDAY_NOON)
    make_call(exercise, Call.FIRST, at=WEDNESDAY_NOON + timedelta(minutes=3))
    url = f"/pemaaf/{exercise.pk}/hospitals/{far.pk}/?call=first"
    said = {"total": 9, "called_at": "2026-05-13T12:03:00"}
    assert "before the call" in web.post(url, said | {"answered_at": "2026-05-13T12:02:00"}).text
    assert "Check the year" in web.post(url, said | {"called_at": "0001-01-01T00:03"}).text
    assert 'action="?call=first"' in web.get(url.partition("?")[0]).text
    assert "from 6 to 17" in web.post(url, said | {"total": 18}).text
    web.post(url, said | {"answered_at": "2026-05-13T12:04:30"})
    near, far = exercise.alerts.all()
    assert near.alerted_at == WEDNESDAY_NOON
    assert (far.exchanges[0].seconds, far.own_level, far.scored_by) == (90, "yellow", "telephone")


def test_the_proposal_keeps_to_the_second_call_and_can_be_overruled(exercise):
    make_call(exercise, Call.FIRST)
    make_call(exercise, Call.SECOND)
    near, far = exercise.alerts.all()
    record_decision(near, AlertLevel.RED, CAPACITY | {"yellow": 0, "green": 0}, BY_TELEPHONE)
    record_decision(far, AlertLevel.RED, CAPACITY | {"green": 3}, BY_TELEPHONE)
    propose_distribution(exercise)
    report = ExerciseSummary(exercise)
    assert [[each.number for each in part.casualties] for part in report.parts] == [
        [1],
        [2, 3, 4, 5],
    ]
    make_call(exercise, Call.THIRD)
    move_casualties(exercise, [report.unplaced[0].number], near.pk)
    near, far = ExerciseSummary(exercise).parts
    assert (near.alert.told_at, bool(far.alert.told_at)) == (None, True)
    assert (near.stated.green.band, near.declared.green.band) == ("over_saturated", "excessive")


def test_steps_out_of_turn_are_refused(organisation, hospitals, exercise):
    near, other = alert_of(exercise, "Near"), set_up(organisation, hospitals)

    def refused(cause, action, *arguments):
        with pytest.raises(InputError, match=cause):
            action(*arguments)

    refused("Alert the hospitals first", make_call, exercise, Call.SECOND)
    refused("Alert the hospitals first", finish_exercise, exercise)
    refused("not been alerted", record_score, near, {ScoreItem.EVENT: 1}, BY_TELEPHONE)
    refused("at least one hospital", set_up, organisation, [])
    for each in (exercise, other):
        make_call(each, Call.FIRST)
    refused("stays as it is", save_exercise, exercise, hospitals)
    refused("Distribute the patients first", make_call, exercise, Call.THIRD)
    refused("cannot score 5", record_score, near, {ScoreItem.EVENT: 5}, BY_LINK)
    propose_distribution(exercise)
    refused("has been alerted", move_casualties, exercise, [1], alert_of(other, "Far").pk)
    refused("patients to move", move_casualties, exercise, [99], near.pk)
    finish_exercise(exercise)
    refused("is over", record_score, near, {ScoreItem.EVENT: 1}, BY_LINK)
    assert Exercise.objects.count() == 2


def test_a_repeat_starts_afresh_and_links_go_with_what_they_are_for(exercise, hospitals):
    near, far = link_of(exercise, "Near"), link_of(exercise, "Far")
    save_exercise(exercise, hospitals[:1])
    assert [Client().get(url).status_code for url in (near, far)] == [200, 404]
    make_call(exercise, Call.FIRST)
    propose_distribution(exercise)
    again = repeat_exercise(exercise)
    discard(exercise)
    assert Client().get(near).status_code == 404
    assert (again.alerts.get().alerted_at, len(ExerciseSummary(again).unplaced)) == (None, 6)


def test_it_can_be_a_session_of_a_drill_day(web, organisation, hospitals):
    drill = DrillFactory(organisation=organisation)
    session = drill.sessions.create(
        kind="hospital_alert", title="Alert", starts_at=WEDNESDAY_NOON, minutes=45
    )
    url = f"/days/{drill.pk}/sessions/{session.pk}/pemaaf/"
    assert url in web.get(f"/days/{drill.pk}/schedule/").text
    assert 'value="2026-05-13T12:00"' in web.get(url).text
    scenario = organisation.scenarios.get(built_in="deck-collapse")
    form = {"name": "Collapse", "position": "48, 11", "setting": "city", "is_traumatic": "False"}
    form |= {"occurs_at": "2026-05-13T12:00", "version": "original", "session": session.pk}
    form |= {"source": "scenario", "scenario": scenario.pk}
    assert "at least one hospital" in web.post(url, form).text
    web.post(url, form | {"hospitals": [hospitals[0].pk]})
    exercise = Exercise.objects.get(session=session, is_traumatic=False)
    assert exercise.casualty_count == len(scenario.script.injured)
    assert web.get(url).url == exercise.get_absolute_url()
    assert "Collapse" in web.get(drill.get_absolute_url()).text
    delete_drill(drill)
    assert web.get(exercise.get_absolute_url()).status_code == 200
