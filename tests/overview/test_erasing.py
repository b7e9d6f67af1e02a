"""An erased person's name leaves every text."""

from uuid import uuid4

import pytest
from django.apps import apps
from django.db import connection, models
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Organisation
from apps.common.deletable import path_to
from apps.evaluations.domain.responses import open_sealed_forms, send_form
from apps.overview.domain.merging_people import merge_people
from apps.overview.erasure.leftovers import find_leftovers
from apps.overview.erasure.people import erase_person
from apps.overview.erasure.rewriting import NOT_SEARCHED, text_fields
from apps.overview.retention.recently_deleted import bring_back
from apps.runs.domain.changes import add_events
from apps.scenarios.domain.library import copy_scenario, discard_scenario, scenarios_of
from tests.days import plan
from tests.furnished import contents, furnish
from tests.sketches import noted

NAME = "Inês Costa"
TEXTS = (models.CharField, models.TextField, models.JSONField)


@pytest.fixture
def person(organisation):
    return organisation.people.create(name=NAME)


def test_every_text_field_is_reached_or_is_known_to_hold_no_name():
    """A new model fails this until it belongs to an organisation, or is listed with its reason."""
    ours = [model for model in apps.get_models() if model.__module__.startswith("apps.")]
    every = {
        f"{model._meta.label}.{field.name}"
        for model in ours
        for field in model._meta.concrete_fields
        if isinstance(field, TEXTS) and not field.choices
    }
    assert every == {*map(str, text_fields()), *NOT_SEARCHED}
    assert {
        *("drills.Person.name", "accounts.User.name", "accounts.User.username"),
        *("accounts.User.password", "accounts.Link.token", "accounts.Link.code"),
        *("drills.Person.merged_names", "control.ClockReading.boot_id"),
        # Keys of roles and posts, which are the program's own and never typed.
        *(f"drills.{name}" for name in ("Person.role", "Participant.role", "FormerRole.place")),
        *(f"drills.{name}" for name in ("Assignment.post", "Checklist.post", "OwnPost.key")),
        "drills.Participant.known_roles",
        *(f"deletions.Deletion.{name}" for name in ("kind", "folders", "loose_ends")),
        *(f"documents.Document.{name}" for name in ("folder", "name", "digest", "file")),
    } == NOT_SEARCHED


@pytest.mark.slow
def test_a_name_typed_into_any_field_is_gone(organisation, blank_pdfs):
    things, person = furnish(organisation), organisation.people.create(name=NAME)
    machines = {"time_zone", "log_time_zone", "zone", "built_in", "kind", "model", "key", "topic"}
    files = {"original", "track", "photo", "pdf", "docx", "replay", "document", "workbook"}
    planted = set()
    for field in text_fields():
        if field.is_json or field.name in machines | files or (field.field.max_length or 99) < 30:
            continue
        mine = field.model.objects.filter(**{path_to(field.model, Organisation): organisation.pk})
        if field.model.objects.filter(pk__in=mine.values("pk")[:1]).update(
            **{field.name: f"Ask {NAME}"}
        ):
            planted.add(str(field))
    assert {"drills.Session.notes", "drills.Drill.radio_notes", "drills.Person.consent"} < planted
    send_form(things["drill"], uuid4(), {"else": ["costa, ines was rude"]})
    erase_person(person)
    assert "costa" not in str(contents()).lower()


@pytest.mark.slow
def test_a_spelling_that_was_merged_away_is_gone_too(organisation, person):
    drill = plan(organisation)
    drill.sessions.update(notes="Agnes Kosta and Nes Coast bring the vests. Ask Kosta.")
    other = organisation.people.create(name="Agnes Kosta")
    merge_people(other, organisation.people.create(name="Nes Coast"))
    merge_people(person, other)
    search = erase_person(person)
    left = "[name removed] and [name removed] bring the vests. Ask Kosta."
    assert [each.text for each in find_leftovers(search)] == [left]


def test_it_leaves_next_years_copy_and_a_deleted_scenario(organisation, person, api):
    drill = plan(organisation, 1)
    drill.sessions.update(notes=f"{NAME} brings the vests")
    api.post(f"/api/v1/days/{drill.pk}/copy/", {"name": "Next", "date": "2027-05-15"})
    scenario = copy_scenario(scenarios_of(organisation).get(built_in="deck-collapse"))
    api.patch(f"/api/v1/scenarios/{scenario.pk}/", {"title": f"By {NAME}"})
    scenario.refresh_from_db()
    discard_scenario(scenario)
    assert organisation.drills.count() == 2
    erase_person(person)
    assert "Costa" not in str(contents())
    assert bring_back(organisation.deletions.get()).script.title == "By [name removed]"


def test_a_scenario_whose_text_is_full_still_opens(organisation, api):
    scenario = copy_scenario(scenarios_of(organisation).get(built_in="deck-collapse"))
    title = "Al Li " + "x" * 114
    assert api.patch(f"/api/v1/scenarios/{scenario.pk}/", {"title": title}).status_code == 200
    erase_person(organisation.people.create(name="Al Li"))
    scenario.refresh_from_db()
    assert "Al Li" not in scenario.script.title


@pytest.mark.slow
def test_labels_stay_apart_and_a_namesake_and_a_time_zone_stay_whole(organisation, run):
    names = ["Ann Lee", "Bo Ray", "Berlin"]
    for name in names[:2]:
        organisation.loggers.create(label=f"{name}'s phone")
    namesake = organisation.people.create(name="Ann Lee", contact="ann.lee@example.org")
    organisation.drills.get().runs.update(log_time_zone="Europe/Berlin")
    for name in names:
        erase_person(organisation.people.create(name=name))
    labels = list(organisation.loggers.values_list("label", flat=True))
    assert len({label for label in labels if label.startswith("[removed ")}) == 2
    namesake.refresh_from_db()
    run.refresh_from_db()
    assert (namesake.name, namesake.contact) == ("Ann Lee", "ann.lee@example.org")
    assert run.log_time_zone == "Europe/Berlin"


def test_another_organisations_texts_are_left_alone(person, outsider):
    theirs = outsider.organisation.loggers.create(label="1", note=NAME)
    erase_person(person)
    theirs.refresh_from_db()
    assert theirs.note == NAME


@pytest.mark.slow
def test_a_lone_name_is_listed_and_removed_with_one_click(
    organisation, person, run, web, work, blank_pdfs
):
    organisation.people.create(name="Rui Costa")
    notes = ["Ines forgot the radio.", "Rui Costa led well.", "Costa Coffee is the staging area."]
    add_events(run, [noted(60, "note", "", text) for text in notes])
    work()
    page = web.post(f"/people/{person.pk}/erase/", follow=True)
    listed = page.context["leftovers"]
    assert {each.text for each in listed} == {notes[0], notes[2]}
    assert "<mark>Ines</mark> forgot the radio." in page.text
    search = organisation.name_searches.get()
    assert search.get_absolute_url() in web.get("/people/").text
    web.post(search.get_absolute_url(), {"remove": next(x.key for x in listed if "Ines" in x.text)})
    work()
    assert "[name removed] forgot the radio." in web.get(f"/runs/{run.pk}/debrief/").text
    assert [each.text for each in find_leftovers(search)] == [notes[2]]
    web.post(search.get_absolute_url(), {"done": ""})
    assert "Ines" not in str(contents())
    assert not organisation.name_searches.exists()


@pytest.mark.slow
def test_a_sealed_form_is_not_listed_until_it_is_opened(organisation, person, run, api):
    organisation.drills.update(radio_notes="Costa has channel 2")
    for comment in ("Costa shouted", "Good", "Cold"):
        send_form(run.drill, uuid4(), {"else": [comment]})
    api.post(f"/api/v1/people/{person.pk}/erase/")

    def listed():
        [search] = api.get("/api/v1/name-searches/").json()
        return search["id"], {each["text"]: each["key"] for each in search["leftovers"]}

    assert list(listed()[1]) == ["Costa has channel 2"]
    open_sealed_forms(run.drill)
    pk, keys = listed()
    left = api.post(f"/api/v1/name-searches/{pk}/remove/", {"keys": [keys["Costa shouted"]]}).json()
    assert [each["text"] for each in left["leftovers"]] == ["Costa has channel 2"]


def test_a_search_costs_the_same_queries_for_few_people_as_for_many(organisation):
    search, counts = organisation.name_searches.create(digests=[]), []
    for added in (1, 20):
        for number in range(added):
            organisation.people.create(name=f"Person {added} {number}")
        with CaptureQueriesContext(connection) as queries:
            assert find_leftovers(search) == []
        counts.append(len(queries))
    assert counts[0] == counts[1]
