"""Making a quick drill, its papers and its repeats."""

import io
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.demo.domain.plan import add_people
from apps.demo.domain.quick_drills import add_quick_drills
from apps.demo.domain.units import form_crews
from apps.quick.domain.crews import crews_of
from apps.quick.domain.drills import set_up_quick_drill
from apps.quick.domain.patients import with_fresh_patients, without_control_room
from apps.quick.domain.tally_sheet import TallyLine, type_in_sheet
from apps.quick.models import QuickDrill
from apps.scenarios.content.generator import generate_script
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.scripts import check_script
from apps.scenarios.triage import Protocol
from tests.quick.crews import DECK, add_crew


def pages_of(response):
    return [page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages]


@pytest.fixture
def deck(organisation):
    return scenarios_of(organisation).get(built_in="deck-collapse")


@pytest.mark.slow
@pytest.mark.laptop
def test_ten_patients_take_four_sheets_and_only_the_last_has_answers(organisation, crew, web):
    script = generate_script("explosion", size=10, seed=3)
    organisation.paper = "letter"
    organisation.save()
    quick = set_up_quick_drill(organisation, script, crew, timezone.localdate())
    *for_the_crew, key = pages_of(web.get(reverse("quick:papers", args=[quick.pk])))
    assert len(for_the_crew) == 3
    cards = "".join(for_the_crew).split("For the crew")[0]
    assert cards.count("Fold this part back") == 10
    assert "Delayed" in key
    assert "Delayed" not in cards


@pytest.mark.slow
@pytest.mark.laptop
@pytest.mark.parametrize("size", [12, 23])
def test_the_debrief_is_one_page_even_when_all_tags_are_wrong(organisation, crew, web, size):
    organisation.paper = "letter"
    organisation.save()
    script = built_in_scripts()["bus-crash"]
    script = replace(script, patients=script.patients[:size])
    quick = set_up_quick_drill(organisation, script, crew, timezone.localdate())
    wrong = {"green": "black", "black": "green"}
    lines = {
        str(card.number): TallyLine(1, wrong.get(script.assess(card).category, "green"))
        for card in script.patients
    }
    type_in_sheet(quick, lines, (timezone.now() - timedelta(hours=1), timedelta(minutes=40)))
    (page,) = pages_of(web.get(reverse("quick:debrief-pdf", args=[quick.pk])))
    assert f"0 of {size}" in page
    assert ("Each patient's wait" in page) == (size == 12)
    assert "Ada" not in page


@pytest.mark.parametrize(
    "script",
    [*built_in_scripts().values(), replace(DECK, protocol=Protocol.SALT)],
    ids=[*built_in_scripts(), "salt"],
)
def test_fresh_patients_are_others_of_the_same_mix(script):
    def mix(of):
        return Counter((of.assess(x).category, x.findings.age <= 8) for x in of.patients)

    script = without_control_room(script)
    fresh = with_fresh_patients(script, seed="B")
    check_script(fresh)
    assert mix(fresh) == mix(script)
    assert not {x.story for x in fresh.injured} & {x.story for x in script.injured}
    assert fresh != with_fresh_patients(script, seed="C")


def test_a_script_plays_a_quick_drill_through_the_api(api, crew, deck):
    asked = {"scenario": deck.pk, "date": "2026-03-02", "people": [each.pk for each in crew]}
    made = api.post("/api/v1/days/quick/", asked, format="json")
    assert made.status_code == 201
    day, run = made.data["day"], made.data["run"]
    assert api.get(f"/api/v1/days/{day}/").data["date"] == "2026-03-02"
    assert api.post(f"/api/v1/runs/{run}/control/start/").status_code == 200
    tag = {"kind": "triaged", "patient": "2", "value": "green"}
    assert api.post(f"/api/v1/runs/{run}/events/", tag, format="json").status_code == 201
    api.post(f"/api/v1/runs/{run}/control/end/")
    rows = api.get("/api/v1/people/hours/?from=2026-03-02&to=2026-03-02").json()
    assert [(row["name"], float(row["hours"])) for row in rows] == [(x.name, 0.25) for x in crew]

    others = [each.pk for each in add_crew(deck.organisation, "B", Dee="Medic 3")]
    api.post(f"/api/v1/days/quick/{day}/repeat/", {"people": others}, format="json")
    played, waiting = api.get(f"/api/v1/days/quick/{day}/shifts/").data
    assert (played["crew"], played["results"]["right"]) == ("Station 1 · Shift A", 1)
    assert (waiting["crew"], waiting["results"]) == ("Station 1 · Shift B", None)


def test_the_api_refuses_a_crew_that_cannot_drill(api, organisation, outsider, crew, deck):
    child = organisation.people.create(name="Kim", is_child=True, experience="none")
    made_up = organisation.people.create(name="Sim", is_simulated=True)
    foreign = outsider.organisation.people.create(name="Zed")
    for people, reason in (
        ([], "at least one"),
        ([child], "only act: Kim"),
        ([crew[0], made_up], "simulated"),
        ([foreign], "does not exist"),
    ):
        asked = {"scenario": deck.pk, "people": [each.pk for each in people]}
        answer = api.post("/api/v1/days/quick/", asked, format="json")
        assert (answer.status_code, reason in answer.text) == (400, True)
    assert not organisation.drills.exists()


def test_a_new_organisation_types_its_crew_and_nobody_is_added_twice(web, organisation, deck):
    organisation.people.create(name="Ada Okafor")
    web.post(
        reverse("quick:new"), {"scenario": deck.pk, "names": "okafor, ada\nBen Ruiz\n\nben ruiz"}
    )
    assert [str(x) for x in organisation.drills.get().participants.all()] == [
        "Ada Okafor",
        "Ben Ruiz",
    ]
    assert organisation.people.count() == 2


def test_a_crew_with_no_name_is_not_introduced_as_crew(web, organisation, deck, quick, blank_pdfs):
    organisation.members.update(language="it")
    web.post(reverse("quick:new"), {"scenario": deck.pk, "names": "Dee\nEve"})
    unnamed = QuickDrill.objects.last()
    assert unnamed.crew == "Crew"  # stored, so in the organisation's language
    assert "· Crew ·" not in web.get(unnamed.get_absolute_url()).text
    for each in (quick, unnamed):
        web.get(reverse("quick:papers", args=[each.pk]))
    assert "<h2>For the crew: Station 1 · Shift A</h2>" in blank_pdfs[0]
    assert "<h2>For the crew</h2>" in blank_pdfs[1]


def test_an_old_page_cannot_pick_a_crew_that_has_changed(web, organisation, crew, deck):
    (shown,) = crews_of(organisation)
    add_crew(organisation, "A", Dee="Medic 3")
    answer = web.post(reverse("quick:new"), {"scenario": deck.pk, "crew": shown.key})
    assert "That crew has changed" in answer.text
    assert not organisation.drills.exists()


def test_repeating_offers_the_stations_other_shifts_once(web, organisation, quick):
    add_crew(organisation, "B", Dee="Medic 3")
    add_crew(organisation, "C", Eve="Engine 12")
    organisation.people.create(name="Of no station")
    url = reverse("quick:repeat", args=[quick.pk])
    asked = {"crews": web.get(url).context["form"]["crews"].value(), "patients": "fresh"}
    web.post(url, asked)
    assert "has a copy that is waiting" in web.post(url, asked).text
    assert [each.crew[-1] for each in quick.shifts] == ["A", "B", "C"]
    assert len({each.script.patients for each in quick.shifts}) == 3


def test_a_quick_drill_has_one_page_and_stays_whole(web, api, quick):
    run = quick.run
    for url in (f"/days/{quick.pk}/", f"/runs/{run.pk}/", f"/days/{quick.pk}/print/"):
        assert web.get(url)["Location"] == quick.get_absolute_url()
    for url in (quick.get_absolute_url(), reverse("runs:events", args=[run.pk])):
        for word in ("Schedule", "Lectures", "Logger", "Exercise<"):
            assert word not in web.get(url).text
    copy = {"name": "Again", "date": "2027-01-01"}
    for answer in (
        api.delete(f"/api/v1/runs/{run.pk}/"),
        api.delete(f"/api/v1/days/{quick.pk}/sessions/{run.session_id}/"),
        api.post(f"/api/v1/days/{quick.pk}/copy/", copy, format="json"),
    ):
        assert (answer.status_code, "quick drill" in answer.text) == (400, True)
    assert QuickDrill.objects.get().run == run


@pytest.mark.slow
def test_the_demo_has_two_shifts_to_compare_and_one_to_play(organisation, web):
    form_crews(organisation, add_people(organisation, 60))
    for _again in range(2):
        add_quick_drills(organisation, timezone.localdate())
    first = QuickDrill.objects.first()
    shown = web.get(reverse("quick:shifts", args=[first.pk])).context
    assert [results.worsened for _each, _size, results in shown["played"]] == [1, 0]
    assert [each.drill.is_simulated for each in shown["waiting"]] == [True]
    assert QuickDrill.objects.count() == 3
