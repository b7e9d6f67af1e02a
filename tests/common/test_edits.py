"""Two coordinators at the same page, and two scripts at the same route."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import get_resolver, reverse

from apps.accounts.api_views import ApiView
from apps.drills.models import Drill
from apps.pemaaf.domain.exercises import repeat_exercise
from apps.runs.domain.changes import add_areas, discard_area
from apps.tracking.loggers.domain.lending import open_run
from apps.tracking.loggers.domain.wearers import replace_roster
from tests.furnished import furnish
from tests.pages import as_sent, submit
from tests.sketches import SCENE, patient


def pages(things):
    """Each page that edits something: its name and ids, a field, their value and mine."""
    drill, run, rapid_drill = things["drill"], things["run"], things["rapid_drill"]
    situation, hospital, scenario = things["situation"], things["hospital"], things["scenario"]
    planned = repeat_exercise(things["exercise"])
    words, numbers = ("Theirs", "Mine"), ("31", "32")
    trainee = rapid_drill.trainees.create(number=99)
    return [
        ("accounts:settings", [], "organisation-name", *words),
        ("drills:edit", [drill], "radio_notes", *words),
        ("drills:session", [drill, things["session"]], "title", *words),
        ("drills:edit-person", [things["person"]], "contact", *words),
        ("drills:participant", [drill, things["participant"]], "hours", "7.25", "8.25"),
        ("drills:checklist", [drill, "triage"], "items", *words),
        ("drills:packing-item", [drill, things["item"]], "name", *words),
        ("objectives:edit", [drill, things["day_objective"]], "title", *words),
        ("objectives:details", [drill], "sponsor", *words),
        ("objectives:guide", [drill, things["guide"]], "role", *words),
        ("evaluations:question", [drill, things["question"]], "text", *words),
        ("runs:edit", [run], "place", *words),
        ("runs:area", [run, things["area"]], "name", *words),
        ("tracking:wearer", [run, things["wearer"]], "group", *words),
        ("tracking:file", [run, things["file"]], "shift_minutes", "7.5", "8.5"),
        ("tracking:logger", [things["logger"]], "note", *words),
        ("tracking:change-loans", [open_run(things["session"])], "seat-patient:1", *words),
        ("hospitals:hospital", [hospital], "phone", *words),
        ("hospitals:settings", [], "factor", "1.1", "1.2"),
        ("hospitals:rename", [situation], "name", *words),
        ("hospitals:override", [situation, hospital], "note", *words),
        ("hospitals:patients", [situation], "red", *numbers),
        ("pemaaf:edit", [planned], "name", *words),
        ("pemaaf:contacts", [planned], f"contact-{planned.alerts.first().pk}", *words),
        ("pemaaf:holidays", [], "country", "IS", "MT"),
        ("stations:settings", [rapid_drill], "name", *words),
        ("stations:change-trainees", [rapid_drill], f"name-{trainee.pk}", *words),
        ("scenarios:edit", [scenario], "title", *words),
        ("scenarios:patients-edit", [scenario, 1], "acting", *words),
        ("scenarios:resources-edit", [scenario, 1], "name", *words),
    ]


@pytest.mark.slow
def test_no_page_overwrites_a_colleague_or_loses_what_was_typed(web, organisation, blank_pdfs):
    for name, things, field, theirs, mine in pages(furnish(organisation)):
        url = reverse(name, args=[getattr(each, "pk", each) for each in things])
        page = url.removesuffix("change/") if name == "stations:change-trainees" else url
        opened = as_sent(web.get(page))
        assert "Someone else" not in submit(web, url, opened | {field: theirs}).text, name

        crossed = submit(web, url, opened | {field: mine})
        assert "Someone else changed this" in crossed.text, name
        assert as_sent(crossed)[field] == [mine], name
        assert as_sent(web.get(page))[field] == [theirs], name

        submit(web, url, as_sent(crossed))
        assert as_sent(web.get(page))[field] == [mine], name


@pytest.fixture
def settings_page(run):
    return reverse("drills:edit", args=[run.drill_id])


def test_their_change_to_another_field_is_shown_and_kept(web, settings_page):
    opened = as_sent(web.get(settings_page))
    submit(web, settings_page, opened | {"leader_vest": "pink", "radio_notes": "One\r\nTwo"})
    crossed = submit(web, settings_page, opened | {"place": "The quarry"})
    told = crossed.context["form"].guard.conflict.current
    assert told == [("Channels and numbers", "One\nTwo"), ("Leaders' vests", "Pink")]
    submit(web, settings_page, as_sent(crossed))
    saved = Drill.objects.get()
    assert (saved.place, saved.leader_vest) == ("The quarry", "pink")


def test_a_form_sent_twice_is_no_conflict(web, settings_page):
    values = as_sent(web.get(settings_page)) | {"name": "Autumn"}
    assert [submit(web, settings_page, values).status_code for _time in range(2)] == [302, 302]


def test_a_note_saved_as_it_is_typed_is_guarded_too(web, run):
    url = reverse("drills:planning", args=[run.drill_id, "season"])
    opened = as_sent(web.get(run.drill.get_absolute_url()), "note")
    submit(web, url, opened | {"note": "May"})
    crossed = submit(web, url, opened | {"is_done": "on"})
    assert (crossed["HX-Retarget"], "May" in crossed.text) == ("this", True)
    submit(web, url, as_sent(crossed))
    assert list(run.drill.planning_points.values_list("is_done", "note")) == [(True, "May")]


def test_a_stale_list_of_members_does_not_let_someone_back_in(web, evaluator):
    url = reverse("accounts:member", args=[evaluator.pk])
    members = web.get(reverse("accounts:members")).context["members"]
    opened = {"as_opened": dict(members)[evaluator].guard.as_opened}
    submit(web, url, opened | {"role": "evaluator"})
    submit(web, url, opened | {"role": "coordinator", "is_active": "on"})
    evaluator.refresh_from_db()
    assert (evaluator.role, evaluator.is_active) == ("evaluator", False)


def test_what_was_typed_for_something_since_removed_is_given_back(web, run):
    add_areas(run, [SCENE])
    area = run.areas.get()
    url = reverse("runs:area", args=[area.run_id, area.pk])
    opened = as_sent(web.get(url))
    discard_area(area)
    answer = submit(web, url, opened | {"name": "Red <tent>"})
    assert (answer.status_code, answer.context["typed"]) == (404, ["Red <tent>"])


def test_an_import_does_not_replace_what_was_saved_since_its_preview(web, run):
    url = f"/runs/{run.pk}/roster/import/"
    file = SimpleUploadedFile("list.csv", b"logger,patient,category\n1,P1,red\n")
    previewed = as_sent(web.post(url, {"file": file}), "stamp")
    replace_roster(run, [patient("P9", logger="9")])
    crossed = submit(web, url, previewed | {"confirm": ""})
    assert ("Someone else changed" in crossed.text, run.wearers.get().logger) == (True, "9")
    submit(web, url, as_sent(crossed, "stamp") | {"confirm": ""})
    assert run.wearers.get().logger == "1"


def test_the_api_refuses_a_stale_if_match_and_serves_plain_clients(api, run):
    url = f"/api/v1/days/{run.drill_id}/"
    read = {"If-Match": api.get(url)["ETag"]}
    theirs = api.patch(url, {"place": "Theirs"}, headers=read)
    assert (theirs.status_code, theirs["ETag"]) == (200, api.get(url)["ETag"])

    mine = api.patch(url, {"place": "Mine"}, headers=read)
    assert (mine.status_code, mine.json()["current"]["place"]) == (412, "Theirs")
    assert api.delete(url, headers=read).status_code == 412
    weak = {"If-Match": f"W/{mine['ETag']}"}
    assert api.patch(url, {"place": "Mine"}, headers=weak).data["place"] == "Mine"
    assert api.patch(url, {"place": "Plain"}).data["place"] == "Plain"


def test_if_match_tells_a_stranger_nothing(client, run):
    answer = client.patch(f"/api/v1/days/{run.drill_id}/", headers={"If-Match": '"x"'})
    assert answer.status_code == 401


def test_every_view_of_the_api_takes_if_match():
    views = {each.callback.cls for each in _api_patterns(get_resolver().url_patterns)}
    changing = {
        view for view in views if {"put", "patch", "delete", "update", "destroy"} & {*dir(view)}
    }
    assert len(changing) > 10
    assert [view for view in changing if not issubclass(view, ApiView)] == []


def _api_patterns(patterns):
    for each in patterns:
        if hasattr(each, "url_patterns"):
            yield from _api_patterns(each.url_patterns)
        elif hasattr(each.callback, "cls"):
            yield each
