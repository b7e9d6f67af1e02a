"""An organisation's own posts and names, wherever they show."""

import io
import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from apps.debriefs.domain.building import build_debrief
from apps.debriefs.domain.references import standards_of
from apps.debriefs.domain.room import speaking_order
from apps.debriefs.folders import open_folder
from apps.debriefs.models import Debrief
from apps.debriefs.report.compose import compose_report
from apps.drills.domain import casting
from apps.drills.domain.checklists import checklists_of, read_items
from apps.drills.domain.own_posts import add_post, change_post
from apps.drills.domain.personal_links import personal_links
from apps.drills.roles import Place, Role
from apps.overview.erasure.rewriting import remove_words
from apps.overview.pack import packets, props
from apps.overview.pack.day import PackDay
from apps.tracking.loggers.domain.lending import open_run
from tests.control.conftest import Phone
from tests.days import field, holder, places
from tests.drills.casts import come, day_with, upload
from tests.pages import as_sent, submit


@pytest.fixture
def decon(organisation):
    items = read_items("Set up the shower (10 min)\nBag the clothes")
    return add_post(organisation, "Decon Officer", is_staff=False, places=1, items=items)


@pytest.fixture
def drill(organisation, decon, api):
    change_post(organisation, "command", "Medical Command", places=0, items=())
    change_post(organisation, "controller", "Umpire", places=0, items=read_items("Light the smoke"))
    drill = day_with(organisation)
    come(drill, 10)
    sheet = "Name,Role\nAnn,Umpire\nBo,umpire\nCy,Decon officer evaluator\nDi,Photos"
    upload(api, f"days/{drill.pk}/participants", sheet)
    casting.assign_roles(drill)
    return drill


def own_page(client, session, key, tail=""):
    [link] = personal_links(session.drill, [holder(session, key)])
    return client.get(f"{link.get_absolute_url()}{session.pk}/{tail}").text


def html_of(made):
    return "".join(piece.document.html for packet in made for piece in packet.pieces)


def test_they_show_on_role_sheets_vests_and_own_pages(drill, decon, web, client):
    session, day = field(drill), PackDay(drill, "http://127.0.0.1")
    for page in (web.get(f"/days/{drill.pk}/roles/{session.pk}/").text, html_of(props.roles(day))):
        for title in ("Medical Command", "Decon Officer", "Decon Officer Evaluator", "Umpire"):
            assert title in page
        assert "Incident Commander" not in page
    vests = html_of(props.vests(day))
    assert (vests.count("UMPIRE"), vests.count("Purple vest")) == (2, 3)
    assert "MEDICAL COMMAND" in vests

    assert "Bag the clothes" in own_page(client, session, decon.place.key)
    umpire, story = own_page(client, session, "staff:controller"), session.scenario.script.title
    assert "Light the smoke" in umpire
    assert story in umpire
    assert story not in own_page(client, session, "staff:photographer")
    # The staff's checklists may give the scenario away.
    assert "Light the smoke" not in html_of(packets.checklists(day))
    assert "Bag the clothes" in html_of(packets.checklists(day))


@pytest.mark.slow
def test_a_mark_goes_from_the_phone_to_the_debrief_and_its_run_folder(
    drill, decon, api, web, client, time_machine, tmp_path
):
    session = field(drill)
    time_machine.move_to(timezone.now())
    run = open_run(session)
    api.post(f"/api/v1/runs/{run.pk}/control/start/")
    phone = own_page(client, session, f"evaluator:{decon.post}", "live/")
    assert f'value="{decon.post}" data-duties="{decon.post}" selected>Decon Officer Eval' in phone
    assert "Light the smoke" not in phone
    [link] = personal_links(drill, [holder(session, f"evaluator:{decon.post}")])
    evaluator = Phone(f"{link.get_absolute_url()}{session.pk}/live/")
    for item in ("Decon Officer: Bag the clothes", "Medical Command: Inform the media"):
        assert f'data-subject="{item}"' in phone
        assert not evaluator.record("checked", value="2", subject=item, post=decon.post)["refusal"]
    assert {x.by for x in run.events.filter(kind="checked")} == {"Decon Officer Evaluator"}
    evaluator.call(post=decon.post)
    assert "Decon Officer Evaluator" in web.get(f"/runs/{run.pk}/control/").text
    time_machine.shift(timedelta(minutes=20))
    api.post(f"/api/v1/runs/{run.pk}/control/end/")
    build_debrief(run.pk, with_pdf=False)
    stored = Debrief.objects.get().report["command"]["checklists"]
    assert [(x["label"], x["score"]) for x in stored] == [
        ("Medical Command", 2),
        ("Decon Officer", 2),
    ]
    assert standards_of(run).duties[0].post.label == "Medical Command"
    call_command("export", str(run.pk), tmp_path / "run", stdout=io.StringIO())
    assert (
        compose_report(open_folder(tmp_path / "run").evidence())["command"]["checklists"] == stored
    )
    assert speaking_order(run)[0].title == "Medical Command"
    assert {"Decon Officer", "Umpire"} <= {x.title for x in speaking_order(run)}


def test_a_new_name_reaches_coming_days_and_leaves_past_ones(organisation, web):
    past, coming = day_with(organisation), day_with(organisation)
    for each in (past, coming):
        come(each, 4)
        casting.assign_roles(each)
    organisation.drills.filter(pk=past.pk).update(date=timezone.localdate() - timedelta(days=9))
    before = places(field(coming))
    submit(web, "/posts/triage/", as_sent(web.get("/posts/triage/")) | {"name": "Sorting"})
    titles = [{str(x) for x in field(each).assignments.all()} for each in (past, coming)]
    assert "Triage and Extrication Leader" in titles[0]
    assert "Sorting and Extrication" in titles[1]
    assert places(field(coming)) == before
    assert all(each.is_standard for each in checklists_of(coming))
    assert len(checklists_of(coming)) == 6


def test_posts_are_added_changed_and_removed_by_the_api(organisation, api):
    body = {"name": "Moulage", "is_staff": True, "items": [{"text": "Ask about allergies"}]}
    added = api.post("/api/v1/posts/", body, format="json").data
    url = f"/api/v1/posts/{added['post']}/"
    assert api.patch(url, {"name": "Make-up"}, format="json").data["items"] == added["items"] != []
    for name in ("make up", "Controller", "Patient", "A: B", "--"):
        assert api.post("/api/v1/posts/", {"name": name}, format="json").status_code == 400
    assert organisation.posts.count() == 1
    drill = day_with(organisation)
    [artist] = come(drill, 1)
    casting.give_role(field(drill), artist, Place.from_key(added["place"]))
    assert (field(drill).assignments.get().place.title, field(drill).assignments.get().role) == (
        *("Make-up", Role.STAFF),
    )
    assert [api.delete(x).status_code for x in (url, "/api/v1/posts/triage/")] == [400, 400]
    casting.give_role(field(drill), artist, Place(Role.OBSERVER))
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)


def test_erasing_someone_who_was_entered_as_a_post_leaves_the_roles(organisation):
    drill = day_with(organisation)
    [controller] = come(drill, 1, role="staff:controller")
    casting.assign_roles(drill)
    remove_words(organisation, lambda text: [x.span() for x in re.finditer("controller", text)])
    assert places(field(drill)) == {controller: "staff:controller"}
    assert drill.participants.get().role == "staff:controller"


def test_an_item_with_no_words_is_refused_in_a_patch(api):
    sent = {"items": [{"target_minutes": 3}]}
    answer = api.patch("/api/v1/posts/triage/", sent, format="json")
    assert answer.data["problems"] == ["Item 1 has a time but no words."]
