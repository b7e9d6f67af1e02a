"""Sending, to a real mail server on loopback."""

import socket
from datetime import UTC, timedelta

import icalendar
import pytest
import time_machine
from django.utils import timezone

from apps.accounts.domain.members import invite
from apps.accounts.models import MemberRole
from apps.common.progress import no_progress
from apps.documents.models import Document
from apps.jobs.models import Job
from apps.letters.domain.delivery import deliver_mail
from apps.letters.domain.drafts import day_drafts
from apps.letters.domain.letters import DayLetters
from apps.letters.domain.mailing import SEND_MAIL, Mailing
from apps.letters.models import Mail
from apps.overview.domain.merging_people import merge_people
from apps.overview.domain.person_export import person_data
from apps.overview.erasure.people import erase_person
from apps.reports.models import Report
from tests.furnished import contents
from tests.letters.conftest import named
from tests.races import at_once

EVERYONE = ["ada@x.test", "ion@x.test", "mum@x.test"]
pytestmark = pytest.mark.usefixtures("blank_pdfs")


@pytest.fixture
def url(drill):
    return f"/api/v1/days/{drill.pk}/mail/letter/"


def send(api, url, **more):
    return api.post(url, {"preview": api.get(url).json()["preview"], **more})


def outcomes(api, url, what="status"):
    return {each["address"]: each[what] for each in api.get(url).json()["messages"]}


def text_of(message):
    return message.get_body(["plain"]).get_content().replace("\r\n", "\n")


def test_what_is_previewed_is_sent_once(api, url, drill, mailbox, work):
    api.patch(f"/api/v1/days/{drill.pk}/letters/text/", {"reply_to": "chief@county.test"})
    previewed = outcomes(api, url, "body")
    for _twice in range(2):
        assert send(api, url).status_code == 202
    assert mailbox.messages == []
    work()
    Job.objects.filter(name=SEND_MAIL).update(state=Job.State.QUEUED)
    send(api, url)
    send(api, url, retry=True)
    work()
    assert mailbox.recipients == EVERYONE
    assert outcomes(api, url) == {**dict.fromkeys(EVERYONE, "sent"), "": "no_address"}
    [message] = mailbox.to("ion@x.test")
    assert text_of(message) == previewed["ion@x.test"]
    assert "Dear Inês O'Neil," in text_of(message)
    assert message["From"] == f"{drill.organisation} <drills@county.test>"
    assert message["Reply-To"] == "chief@county.test"
    [attached] = message.iter_attachments()
    assert attached.get_filename() == "letter-for-inês-oneil.pdf"
    assert attached.get_content().startswith(b"%PDF")


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_two_presses_and_two_workers_at_once_send_it_once(drill, mailbox, monkeypatch):
    monkeypatch.setattr("apps.jobs.domain.send", lambda job: None)
    drafts, organisation = day_drafts(DayLetters(drill), Mail.Kind.LETTER), drill.organisation
    one, other = Mailing(organisation, drafts), Mailing(organisation, drafts)
    assert sum(at_once(lambda: one.send(one.preview), lambda: other.send(other.preview))) == 3
    Job.objects.filter(name=SEND_MAIL).update(state=Job.State.RUNNING)
    at_once(*[lambda: deliver_mail(organisation, no_progress)] * 2)
    assert mailbox.recipients == EVERYONE


def test_only_a_letter_that_changed_is_offered_again(api, web, url, drill, mailbox, work):
    send(api, url)
    work()
    named(drill, "Inês").assignments.update(role="responder", post="")
    assert outcomes(api, url)["ion@x.test"] == "changed"
    assert "Changed since it was sent: 1" in web.get(f"/days/{drill.pk}/letters/").text
    send(api, url)
    work()
    assert mailbox.recipients == sorted([*EVERYONE, "ion@x.test"])
    assert "Scenario 1: Responder" in text_of(mailbox.messages[-1])


def test_nothing_is_sent_that_was_not_previewed(api, url, drill, mailbox, work):
    preview, text = api.get(url).json()["preview"], f"/api/v1/days/{drill.pk}/letters/text/"
    api.patch(text, {"parking": "Lot B"})
    assert "changed since the preview" in api.post(url, {"preview": preview}).text
    send(api, url)
    api.patch(text, {"parking": "Lot C"})
    work()
    assert mailbox.messages == []
    assert "changed after the preview" in outcomes(api, url, "problem")["ada@x.test"]


def test_a_refusal_holds_up_nobody_else_and_can_be_tried_again(api, url, mailbox, work):
    mailbox.unknown.add("ada@x.test")
    send(api, url)
    work()
    assert mailbox.recipients == EVERYONE[1:]
    assert "550 No such mailbox" in outcomes(api, url, "problem")["ada@x.test"]
    mailbox.unknown.clear()
    send(api, url, retry=True)
    work()
    assert mailbox.recipients == EVERYONE


def test_a_server_that_is_down_fails_them_all(api, url, mailbox, work, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        send(api, url)
        work()
    assert all("could not be reached" in outcomes(api, url, "problem")[x] for x in EVERYONE)
    settings.EMAIL_PORT = mailbox.port
    send(api, url, retry=True)
    work()
    assert mailbox.recipients == EVERYONE


def test_a_message_in_doubt_is_not_sent_again_by_itself(api, url, mailbox, work):
    mailbox.cut_off.add("ada@x.test")
    send(api, url)
    # As a worker leaves it that dies while it is sending.
    Mail.objects.filter(address="ion@x.test").update(state="sending", tried_at=timezone.now())
    work()
    assert outcomes(api, url)["ion@x.test"] == "on_its_way"
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        send(api, url)
        work()
        problems = outcomes(api, url, "problem")
    assert mailbox.recipients == ["ada@x.test", "mum@x.test"]
    assert all("may have arrived" in problems[each] for each in EVERYONE[:2])


def test_a_job_that_was_given_up_shows_as_a_failure(api, url, mailbox):
    send(api, url)
    Job.objects.filter(name=SEND_MAIL).update(state=Job.State.FAILED, error="The disk is full.")
    assert outcomes(api, url, "problem")["ada@x.test"] == "The disk is full."


def test_nothing_goes_without_a_server_or_to_simulated_people(api, url, drill, settings):
    assert "No mail server" in send(api, url).text
    settings.EMAIL_HOST = "127.0.0.1"
    drill.organisation.people.update(is_simulated=True)
    assert set(outcomes(api, url).values()) == {"simulated"}
    send(api, url)
    assert not Mail.objects.exists()


def test_a_later_calendar_invitation_replaces_the_first(api, drill, mailbox, work):
    url, ines = f"/api/v1/days/{drill.pk}/mail/calendar/", named(drill, "Inês")
    send(api, url, only=ines.pk)
    work()
    api.post(f"/api/v1/days/{drill.pk}/sessions/shift/", {"minutes": 60})
    send(api, url, only=ines.pk)
    work()
    parts = [x for m in mailbox.messages for x in m.walk() if x.get_content_subtype() == "calendar"]
    assert [each.get_param("method") for each in parts] == ["REQUEST"] * 2
    [first], [second] = (icalendar.Calendar.from_ical(x.get_content()).events for x in parts)
    assert (second["uid"], second["sequence"]) == (first["uid"], first["sequence"] + 1)
    session = drill.sessions.get()
    assert (second.start.astimezone(UTC), second.end) == (session.starts_at, session.ends_at)
    assert (second["location"], second["attendee"]) == ("Fairground", "mailto:ion@x.test")


def test_a_members_invitation_is_sent_unless_it_is_withdrawn(web, organisation, mailbox, work):
    links = [invite(organisation, MemberRole.EVALUATOR) for _each in range(2)]
    for link in links:
        url = f"/organisation/invitations/{link.pk}/mail/"
        assert url in web.get("/organisation/members/").text
        assert "valid email" in web.get(url, {"address": "kim"}).text
        preview = web.get(url, {"address": "kim@x.test"}).context["mailing"].preview
        for _twice in range(2):
            web.post(f"{url}?address=kim@x.test", {"preview": preview, "send": ""})
    web.post(f"/organisation/links/{links[1].pk}/revoke/")
    work()
    [message] = mailbox.to("kim@x.test")
    assert f"http://testserver{links[0].get_absolute_url()}\n" in text_of(message)


def add_actions(drill, owner):
    report, today = Report.objects.create(drill=drill), timezone.localdate()
    for text, days, status in (
        *(("Buy tags", -3, "open"), ("Test radios", -2, "open")),
        *(("Order vests", 2, "open"), ("Mend the tent", -3, "done")),
    ):
        due_on = today + timedelta(days=days)
        report.actions.create(text=text, owner=owner, due_on=due_on, status=status)
    report.actions.create(text="Nobody's", due_on=today - timedelta(days=3))


def test_an_owner_is_reminded_of_what_is_overdue_once_a_week(api, web, drill, mailbox, work):
    add_actions(drill, named(drill, "Inês").person)
    url = "/api/v1/progress/reminders/"
    assert "1 overdue action names no person" in web.get("/progress/reminders/").text
    for _twice in range(2):
        send(api, url)
        work()
    [text] = map(text_of, mailbox.messages)
    listed = [each in text for each in ("Buy tags", "Test radios", "vests", "tent", "Nobody")]
    assert listed == [True, True, False, False, False]
    Mail.objects.update(tried_at=timezone.now() - timedelta(days=8))
    assert outcomes(api, url) == {"ion@x.test": "due_again"}


def test_erasing_a_person_reaches_their_mail_waiver_and_files(api, url, drill, mailbox, work):
    ines, letters = named(drill, "Inês"), f"/api/v1/days/{drill.pk}/letters"
    add_actions(drill, ines.person)
    api.patch(f"{letters}/text/", {"contact": "Ask Inês O'Neil"})
    api.post(f"{letters}/{ines.pk}/waiver/", {"is_returned": True})
    api.get(f"{letters}/files/people/")
    mailbox.unknown.add("ion@x.test")
    send(api, url)
    work()
    mailbox.unknown.clear()
    invitation = f"/api/v1/invitations/{invite(drill.organisation, MemberRole.EVALUATOR).pk}/mail/"
    send(api, f"{invitation}?address=ion@x.test", address="ion@x.test")
    send(api, "/api/v1/progress/reminders/")
    assert Mail.objects.filter(address="ion@x.test").count() == 3
    theirs = person_data(ines.person)
    assert (len(theirs["mail"]), bool(theirs["days"][0]["waiver_returned_on"])) == (2, True)
    assert Document.objects.exclude(file="").exists()

    erase_person(ines.person)
    Job.objects.exclude(name=SEND_MAIL).delete()
    work()
    stored = contents()
    assert mailbox.to("ion@x.test") == stored["letters.ReturnedWaiver"] == []
    assert not any(each in str(stored) for each in ("ion@x.test", "Neil"))
    assert not Document.objects.exclude(file="").exists()


def test_two_entries_that_are_merged_keep_one_record(api, url, drill, mailbox, work):
    send(api, url)
    work()
    ada, ines = named(drill, "Ada"), named(drill, "Inês")
    api.post(f"/api/v1/days/{drill.pk}/letters/{ada.pk}/waiver/", {"is_returned": True})
    merge_people(ines.person, ada.person)
    kept = named(drill, "Inês")
    assert (kept.mails.count(), bool(kept.waiver)) == (1, True)
