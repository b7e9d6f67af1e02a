import io
from datetime import date, timedelta
from decimal import Decimal

import pytest
from PIL import Image

from apps.accounts.domain.logos import set_logo
from apps.overview.domain.days import copy_day
from apps.training.domain.quick_drills import enter_clocked_hours, enter_tags
from apps.training.domain.records import training_record
from apps.training.models import Course, GivenTag, Provider, SessionCredit
from tests.factories import RunFactory
from tests.pages import as_sent
from tests.pdfs import page_texts


def by_topic(person):
    return training_record(person).attendances[0].by_topic


def cast(day, role):
    day.sessions.get(kind="scenario").assignments.update_or_create(
        participant=day.participants.get(), defaults={"role": role}
    )


def test_credit_follows_the_session_the_topic_and_the_role(day, ana, web):
    lecture, scenario = day.sessions.all()
    assert by_topic(ana) == {"": 3}
    url = f"/days/{day.pk}/course/"
    typed = {"topic": "Operations", f"session{lecture.pk}-topic": "Trauma", "evaluator": "50"}
    typed[f"session{lecture.pk}-hours"] = "1.5"
    assert web.post(url, {**as_sent(web.get(url)), **typed}).status_code == 302
    for role, hours in (("responder", {"Operations": 2}), ("evaluator", {"Operations": 1})):
        cast(day, role)
        assert by_topic(ana) == {"Trauma": 1.5, **hours}
    cast(day, "observer")
    assert by_topic(ana) == {"Trauma": 1.5}
    Course.objects.update(role_shares={"observer": 25})
    assert by_topic(ana) == {"Trauma": 1.5, "Operations": 0.5}
    day.participants.update(status="left", left_at=scenario.starts_at - timedelta(minutes=30))
    assert by_topic(ana) == {"Trauma": 0.75}


@pytest.mark.parametrize("hours", ["1.25", "1.1", "0.25"])
def test_hours_set_by_hand_are_shared_between_the_topics_and_add_up(day, ana, hours):
    SessionCredit.objects.create(session=day.sessions.first(), topic="Trauma")
    day.participants.update(hours=hours)
    shares = by_topic(ana)
    assert sum(shares.values()) == Decimal(hours)
    assert shares[""] > shares.get("Trauma", 0)


def test_another_groups_longer_scenario_earns_nothing(day, ana, organisation):
    cast(day, "responder")
    starts_at = day.sessions.last().starts_at
    other = day.sessions.create(kind="scenario", title="Group 2", starts_at=starts_at, minutes=180)
    assert by_topic(ana) == {"": 4}
    ben = day.participants.create(person=organisation.people.create(name="Ben"), status="present")
    other.assignments.create(participant=ben, role="responder")
    assert (by_topic(ana), by_topic(ben.person)) == ({"": 3}, {"": 4})


def test_a_lay_photographer_earns_nothing(day, ana, organisation):
    cast(day, "staff")
    organisation.people.update(experience="none")
    assert by_topic(ana) == {}


def test_a_colleagues_change_to_the_course_is_not_overwritten_unseen(day, web, api):
    url = f"/days/{day.pk}/course/"
    opened = as_sent(web.get(url))
    api.patch(f"/api/v1{url}", {"number": "C-1"})
    assert "Someone else changed this" in web.post(url, {**opened, "number": "C-2"}).text
    assert Course.objects.get().number == "C-1"


def test_the_api_changes_one_session_and_refuses_another_days(day, ana, api):
    lecture = day.sessions.first()
    url = f"/api/v1/days/{day.pk}/course/"
    api.patch(url, {"sessions": [{"session": lecture.pk, "topic": "Trauma"}]}, format="json")
    line = {"session": lecture.pk, "hours": 2}
    answer = api.patch(url, {"number": "007", "sessions": [line]}, format="json").json()
    assert [each["topic"] for each in answer["sessions"]] == ["Trauma", ""]
    assert by_topic(ana) == {"Trauma": 2, "": 2}
    copied = copy_day(day, name="Again", day=date(2026, 6, 1))
    assert (copied.course.number, copied.sessions.first().credit.hours) == ("007", 2)
    for wrong in (
        {"sessions": [{"session": copied.sessions.first().pk}]},
        {"sessions": [{**line, "hours": 1.1}]},
        {"role_shares": {"pilot": 5}},
    ):
        assert api.patch(url, wrong, format="json").status_code == 400


@pytest.mark.slow
def test_a_certificate_carries_all_that_a_state_asks_for_on_one_page(day, ana, organisation, web):
    Image.new("RGB", (60, 60)).save(logo := io.BytesIO(), "PNG")
    set_logo(organisation, logo)
    organisation.drills.update(name="Spring drill " * 8, place="Gravel pit", is_simulated=True)
    cast(day, "responder")
    teacher = organisation.people.create(name="Ivy Teacher")
    officer = organisation.people.create(name="Otto Officer")
    provider = {
        "number": "19-0042",
        "topic": "Operations",
        "statement": "Keep it four years. " * 20,
    }
    provider |= {"signer": officer.pk, "signer_title": "Training officer"}
    assert web.post("/people/certificates/", provider).status_code == 302
    Course.objects.create(
        drill=day, title="MCI triage", number="C-007", instructor=teacher, is_instructor_led=True
    )
    SessionCredit.objects.create(session=day.sessions.first(), topic="Trauma")
    organisation.people.update(licence_expires=date(2028, 3, 31))
    [page] = page_texts(web.get(f"/people/{ana.pk}/certificates/{day.pk}.pdf").content)
    for words in (
        *("004512", "31 March 2028", "19-0042", "MCI triage", "C-007", "Ivy Teacher"),
        *("Trauma: 1 · Operations: 2", "Instructor present Yes", "Keep it four years."),
        *("Otto Officer, Training officer", "Signature and date", "Simulated data"),
    ):
        assert words in " ".join(page.split())


def test_no_credit_is_claimed_without_hours_or_under_anothers_name(day, ana, web, blank_pdfs):
    Provider.objects.create(organisation=day.organisation, number="19-0042", statement="Approved.")
    url = f"/people/{ana.pk}/certificates/{day.pk}.pdf"
    day.participants.update(hours=0)
    web.get(url)
    assert not any(words in blank_pdfs[-1] for words in ("19-0042", "Approved."))
    day.participants.update(hours=None)
    Course.objects.create(drill=day, provider_name="General Hospital")
    web.get(url)
    assert "General Hospital" in blank_pdfs[-1]
    assert "19-0042" not in blank_pdfs[-1]


def test_a_played_drill_enters_its_hours_and_tags_once(day, ana, api):
    run, who = RunFactory(drill=day), day.participants.get()
    day.participants.update(status="expected")
    for _again in range(2):
        assert enter_clocked_hours(day, timedelta(minutes=4)) == 0.25
        given = [(1, "red", "red"), (2, "green", "red"), (2, "red", "red")]
        enter_tags(run, [GivenTag(participant=who, patient=n, tag=a, right=b) for n, a, b in given])
    record = training_record(ana)
    score = record.field_triage[0].score
    assert (record.hours, score.right, score.under) == (0.25, 1, 1)
    assert len(api.get(f"/api/v1/people/{ana.pk}/record/").json()["field_triage"][0]["tags"]) == 2
