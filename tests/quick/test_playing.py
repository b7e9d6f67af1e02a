"""Responders' phones, the debrief, and what reaches people's records."""

import json
import re
import uuid
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.control.domain import directing
from apps.overview.erasure.people import erase_person
from apps.overview.retention.recently_deleted import bring_back
from apps.quick.domain.drills import set_up_quick_drill, start_quick_drill
from apps.quick.domain.responders import join_link
from apps.quick.domain.results import Results
from apps.runs.domain.changes import add_events
from apps.runs.models import Run
from apps.training.domain.quick_drills import enter_triage_results
from apps.training.domain.records import training_record
from apps.training.models import GivenTag
from tests.large import MOST_BYTES, large_script, ways_to_hospital
from tests.quick.crews import DECK

pytestmark = pytest.mark.usefixtures("blank_pdfs")


class Phone:
    def __init__(self, quick, name):
        self.quick, self.client, self.key = quick, Client(), str(uuid.uuid4())
        joining = self.client.get(join_link(quick).get_absolute_url()).text
        self.path = re.search(rf'href="([^"]+)">{name}<', joining)[1]

    def call(self, *entries, **more):
        call = json.dumps({"phone": self.key, "entries": entries, **more})
        return self.client.post(f"{self.path}sync/", {"call": call}).json()

    def send(self, minute, kind, patient="", value="", **more):
        """Gives the entry's id, and the reason if it was refused."""
        at = (self.quick.run.call + timedelta(minutes=minute)).timestamp() * 1000
        entry = {"uid": str(uuid.uuid4()), "at": at, "kind": kind, "patient": str(patient)}
        return entry["uid"], self.call(entry | {"value": value, **more})["results"][entry["uid"]]


def press(web, quick, action):
    return web.post(reverse("quick:clock", args=[quick.pk]), {"do": action}, follow=True)


def results_of(quick):
    return Results(Run.objects.get(pk=quick.run.pk))


def records(crew):
    """Each person's hours, and their tags with the right ones."""
    tags = GivenTag.objects.values_list("patient", "tag", "right")
    return {
        x.name: (training_record(x).hours, list(tags.filter(participant__person=x))) for x in crew
    }


def test_no_answer_reaches_a_phone_or_the_screen_before_the_end(playing, web):
    phone = Phone(playing, "Ada")
    state, page = phone.call()["state"], phone.client.get(phone.path).text
    screen = web.get(playing.get_absolute_url()).text
    assert not re.search(
        r'(?i)"(red|yellow|green|black|[AC]\d)"|\bdies\b', json.dumps(state["patients"])
    )
    for card in playing.script.injured:
        for secret in (card.injuries, DECK.assess(card).reasoning):
            assert secret[1:].lower() not in f"{state} {page} {screen}"
    assert "review" not in state
    assert "triage-red" not in screen

    press(web, playing, "end")
    assert phone.call()["state"]["review"]["patients"][0]["right"] == "red"


def test_a_tag_is_judged_by_its_minute_and_the_treatments_of_every_phone(playing, web, work):
    ada, engine = Phone(playing, "Ada"), Phone(playing, "Engine 12")
    engine.send(9, "treated", 1, "Chest decompression")
    ada.send(23, "triaged", 1, "red")
    engine.send(13, "treated", 7, "Airway opened")
    ada.send(14, "triaged", 7, "red")
    press(web, playing, "end")

    results = results_of(playing)
    lines = {line.label: line for line in results.patients}
    assert (lines["1"].right.category, lines["7"].right.category) == ("red", "black")
    assert lines["1"].care == ["Chest decompression: in time."]
    assert lines["7"].care == ["Airway opened: missed. Dies at minute 12."]
    assert (results.score.right, results.score.over, results.helped, results.worsened) == (
        1,
        1,
        1,
        1,
    )
    assert results.untagged == ["2", "3", "4", "5", "6", "8", "9"]


@pytest.mark.slow
def test_progress_has_the_debriefs_figures_though_nobody_was_treated(playing, web, work):
    ada = Phone(playing, "Ada")
    ada.send(14, "triaged", 7, "black")
    ada.send(15, "triaged", 2, "yellow")
    press(web, playing, "end")
    work()
    triage = Run.objects.get(pk=playing.run.pk).debrief.figures["triage"]
    score = results_of(playing).score
    assert (triage["tagged"], triage["right"]) == (score.tagged, score.right) == (2, 1)


def test_ending_enters_hours_and_tags_once_and_starting_over_takes_them_out(playing, crew, web):
    Phone(playing, "Medic 3").send(1, "triaged", 1, "yellow")
    Phone(playing, "Ada").send(2, "triaged", 2, "green")
    assert records(crew) == dict.fromkeys(["Ada", "Ben", "Cy"], (0, []))

    half = Decimal("0.5")
    entered = {
        "Ada": (half, [(1, "yellow", "red"), (2, "green", "green")]),
        "Ben": (half, [(1, "yellow", "red")]),
        "Cy": (half, []),
    }
    press(web, playing, "end")
    assert "It is not being played." in press(web, playing, "end").text
    assert records(crew) == entered
    assert ">1 / 2<" in web.get(crew[0].get_absolute_url()).text
    directing.resume(playing.run)
    directing.end(playing.run)
    assert records(crew) == entered

    web.post(reverse("drills:delete", args=[playing.pk]))
    assert records(crew) == dict.fromkeys(entered, (0, []))
    bring_back(playing.drill.organisation.deletions.get())
    assert records(crew) == entered

    assert "Start</button>" in press(web, playing, "start-over").text
    assert records(crew) == dict.fromkeys(entered, (0, []))


@pytest.mark.slow
def test_a_late_phone_still_counts_but_nothing_changes_once_the_answers_are_out(
    playing, crew, web, work
):
    cy = Phone(playing, "Cy")
    wrong, _refusal = cy.send(1, "triaged", 1, "green")
    directing.end(playing.run, playing.run.call + timedelta(minutes=20))
    assert cy.send(19, "triaged", 2, "green")[1] is None
    assert "had ended" in cy.send(21, "withdrawn", corrects=wrong)[1]
    assert "had ended" in cy.send(21, "triaged", 3, "yellow")[1]
    work()
    assert records(crew)["Cy"][1] == [(1, "green", "red"), (2, "green", "green")]


@pytest.mark.parametrize(("kind", "patient"), [("left", 1), ("note", ""), ("triaged", 99)])
def test_a_responder_can_only_tag_and_treat_the_drills_patients(playing, kind, patient):
    assert Phone(playing, "Ada").send(1, kind, patient, "red")[1]
    assert playing.run.events.exclude(kind="started").count() == 0


def test_a_card_opens_on_a_phone_that_joined_until_its_drill_has_ended(playing, web):
    phone = Phone(playing, "Ada")
    phone.client.get(phone.path)
    assert phone.client.get("/c/7/")["Location"] == f"{phone.path}#patient=7"
    press(web, playing, "end")
    assert "Scan the code of the one" in phone.client.get("/c/7/").text


def test_the_crew_and_the_hours_can_be_put_right_afterwards(playing, crew, web):
    Phone(playing, "Medic 3").send(1, "triaged", 1, "red")
    press(web, playing, "end")
    ada = playing.drill.participants.get(person=crew[0])
    form = {"present": [ada.pk], "hours": "1.25", "names": "Dee Novak"}
    assert web.post(reverse("quick:crew", args=[playing.pk]), form).status_code == 302
    hours = Decimal("1.25")
    assert records(playing.drill.organisation.people.all()) == {
        "Ada": (hours, [(1, "red", "red")]),
        "Ben": (0, []),
        "Cy": (0, []),
        "Dee Novak": (hours, []),
    }


def test_a_drill_left_running_earns_no_hours_for_that(quick, crew, web):
    directing.start(quick.run, timezone.now() - timedelta(hours=9))
    Phone(quick, "Ada").send(14, "triaged", 2, "green")
    assert "ended with its last entry" in press(web, quick, "end").text
    assert records(crew)["Ada"] == (Decimal("0.25"), [(2, "green", "green")])


def test_a_copy_takes_the_date_on_which_it_is_played(quick):
    quick.drill.date -= timedelta(days=5)
    quick.drill.save()
    start_quick_drill(quick)
    quick.drill.refresh_from_db()
    assert quick.drill.date == timezone.localdate(timezone=quick.zone)


@pytest.mark.slow
@pytest.mark.laptop  # a page's size is the same on any database
def test_with_450_patients_a_phone_is_sent_those_that_changed(organisation, crew, web):
    quick = set_up_quick_drill(organisation, large_script(450), crew, timezone.localdate())
    directing.start(quick.run, timezone.now() - timedelta(hours=2))
    quick.run.refresh_from_db()
    add_events(quick.run, ways_to_hospital(quick.run, quick.run.patients.all()))
    phone = Phone(quick, "Ada")
    assert len(phone.client.get(phone.path).content) < MOST_BYTES
    known = list(phone.call()["state"]["versions"])
    phone.send(100, "triaged", 200, "black")
    sent = {each["label"]: each for each in phone.call(known=known)["state"]["patients"] if each}
    assert [each["kind"] for each in sent["200"]["entries"]] == [
        "triaged",
        "treated",
        "treated",
        "triaged",
    ]
    assert len(sent) == 15
    press(web, quick, "end")
    assert len(phone.client.get(phone.path).content) < MOST_BYTES


def test_a_long_tally_sheet_is_typed_a_page_at_a_time(organisation, crew, web):
    cards = tuple(replace(DECK.patients[0], number=number) for number in range(1, 52))
    quick = set_up_quick_drill(organisation, replace(DECK, patients=cards), crew, date(2026, 3, 2))
    url = reverse("quick:sheet", args=[quick.pk])
    assert len(web.get(url).context["form"].labels) == 50
    first = {"day": "2026-03-02", "start": "19:30", "minutes": 40, "minute-1": 3, "tag-1": "red"}
    second = web.post(url, first).url
    assert web.post(second, {"minute-51": 9, "tag-51": "green"}).url == quick.get_absolute_url()
    tags = quick.run.events.current().filter(kind="triaged")
    assert dict(tags.values_list("patient", "value")) == {"1": "red", "51": "green"}


def test_a_tally_sheet_is_typed_in_and_corrected(quick, crew, web):
    url = reverse("quick:sheet", args=[quick.pk])
    unit = crew[0].unit_id
    sheet = {"day": "2026-03-02", "start": "19:30", "minutes": 40}
    sheet |= {
        "minute-7": 11,
        "tag-7": "red",
        "treatment-7": "Airway opened",
        "by-7": f"unit:{unit}",
    }
    sheet |= {"minute-1": 23, "tag-1": "red", "tag-2": "green"}
    assert "Give the minute." in web.post(url, sheet).text
    assert "ended at minute 40" in web.post(url, sheet | {"minute-2": 41}).text
    assert "not over yet" in web.post(url, sheet | {"minute-2": 4, "day": "2199-01-01"}).text
    assert not quick.run.events.exists()

    sheet["minute-2"] = 4
    web.post(url, sheet)
    count = quick.run.events.count()
    web.post(url, sheet)
    assert quick.run.events.count() == count
    assert web.get(url).context["form"]["by-7"].value() == f"unit:{unit}"
    assert records(crew)["Ben"] == (
        Decimal("0.75"),
        [(2, "green", "green"), (7, "red", "red"), (1, "red", "black")],
    )
    quick.drill.refresh_from_db()
    assert str(quick.drill.date) == "2026-03-02"

    web.post(url, sheet | {"minute-1": 9, "tag-2": ""})
    assert records(crew)["Cy"][1] == [(1, "red", "red")]


def test_an_erased_persons_tags_pass_to_nobody(playing, crew, web):
    Phone(playing, "Ada").send(1, "triaged", 1, "green")
    press(web, playing, "end")
    erase_person(crew[0])
    enter_triage_results(playing.run)
    assert not GivenTag.objects.exists()
    assert results_of(playing).score.tagged == 1


def test_the_debrief_says_so_while_a_phone_that_joined_may_hold_tags(playing, web):
    phone = Phone(playing, "Ada")
    phone.call()
    playing.drill.phones.update(seen_at=timezone.now() - timedelta(minutes=5))
    assert "may still hold tags" in press(web, playing, "end").text
    phone.call()
    assert "may still hold tags" not in web.get(playing.get_absolute_url()).text


def test_an_open_page_follows_the_tags_and_then_a_colleagues_end(playing, web):
    def poll(last):
        seen = re.search(r"seen=([\w-]+)", last.text)[1]
        return web.get(playing.get_absolute_url(), {"seen": seen}, headers={"HX-Request": "true"})

    opened = web.get(playing.get_absolute_url())
    assert poll(opened).status_code == 204
    Phone(playing, "Ada").send(1, "triaged", 1, "green")
    news = poll(opened)
    assert ("triage-green" in news.text, "<button" in news.text) == (True, False)
    directing.end(playing.run)
    assert "Talk about" in poll(news).text


def test_ending_again_follows_the_clock_but_leaves_hours_that_were_edited(playing, crew, web):
    def end(minute):
        directing.end(playing.run, playing.run.call + timedelta(minutes=minute))
        return {hours for hours, _tags in records(crew).values()}

    assert end(5) == {Decimal("0.25")}
    directing.resume(playing.run)
    assert end(25) == {Decimal("0.5")}
    form = {"present": [each.pk for each in playing.drill.participants.all()], "hours": "2"}
    web.post(reverse("quick:crew", args=[playing.pk]), form)
    directing.resume(playing.run)
    assert end(25) == {2}


def test_a_phone_cannot_read_off_which_treatment_a_patient_needs(playing):
    patients = Phone(playing, "Ada").call()["state"]["patients"]
    changes = [change for each in patients for change in each["changes"]]
    assert not re.search(r"(?i)airway|decompression|tourniquet", json.dumps(changes))
    assert len({each["unless"] for each in changes} - {"", None}) == len(changes) > 1
