"""Covering for those who are away, giving their roles back, and seating newcomers."""

import base64
import random
from datetime import timedelta

import pytest
from django.db.models import F
from django.utils import timezone

from apps.drills.domain import casting
from apps.drills.domain.attendance import (
    add_participants,
    check_everyone_in,
    mark_attendance,
    remove_participant,
)
from apps.drills.domain.days import save_drill
from apps.drills.domain.personal_links import note_seen, sign_up_link
from apps.drills.domain.schedule import delete_session
from apps.drills.roles import Place
from apps.overview.retention.recently_deleted import bring_back
from apps.runs.domain.changes import add_events
from apps.tracking.loggers.domain.lending import open_run
from tests.days import all_places, field, holder, mark, places, plan
from tests.drills.test_people import upload
from tests.sketches import noted


def run_late(drill):
    """Scenario 1 should have ended ten minutes ago."""
    late = timezone.now() - timedelta(minutes=10) - field(drill).ends_at
    drill.sessions.update(starts_at=F("starts_at") + late)
    drill.organisation.drills.update(date=timezone.localdate())
    check_everyone_in(drill)


@pytest.mark.slow
@pytest.mark.parametrize("people", [9, 22, 60])
def test_undoing_no_shows_gives_every_role_back_in_any_order(organisation, people):
    drill, dice = plan(organisation, people, cast=True), random.Random(people)
    casting.pin_role(field(drill), holder(field(drill), "leader:command"), is_pinned=True)
    planned = all_places(drill)
    for is_last_first in (True, False, False):
        away, states = [], []
        for _turn in range(4):
            # The second is whoever covers for the first.
            who = holder(field(drill), "leader:command")
            if len(away) > 1:
                who = dice.choice(list(drill.participants.coming()))
            states.append(all_places(drill))
            mark_attendance(who, "absent")
            away.append(who)
        for who in reversed(away) if is_last_first else dice.sample(away, len(away)):
            mark_attendance(who, "expected")
            assert "leader:command" in places(field(drill)).values()
            assert not is_last_first or all_places(drill) == states.pop()
        assert all_places(drill) == planned


def test_undo_after_a_walk_in_gives_roles_back_and_seats_the_walk_in(organisation):
    drill = plan(organisation, 20, cast=True)
    planned, commander = all_places(drill), holder(field(drill), "leader:command")
    mark_attendance(commander, "absent")
    [walk_in] = add_participants(drill, [organisation.people.create(name="Walk In")])
    mark_attendance(commander, "present")
    assert {key: held for key, held in all_places(drill).items() if key[1] != walk_in.pk} == planned
    assert walk_in.assignments.count() == 3


def test_a_role_given_by_hand_meanwhile_outlasts_the_undo(organisation):
    drill = plan(organisation, 40, cast=True)
    session = field(drill)
    commander, chosen = holder(session, "leader:command"), holder(session, "responder")
    mark_attendance(commander, "absent")
    casting.give_role(session, chosen, Place.from_key("leader:command"))
    mark_attendance(commander, "expected")
    assert [p for p, key in places(session).items() if key == "leader:command"] == [chosen]
    assert commander in places(session)


def test_whoever_read_a_card_while_covering_does_not_go_back_to_responding(organisation):
    drill = plan(organisation, 30, cast=True)
    session = field(drill, 2)
    session.assignments.exclude(role="responder").update(is_pinned=True)
    before, actor = places(session), holder(session, "patient:1")
    mark_attendance(actor, "absent")
    cover = holder(session, "patient:1")
    assert before[cover] == "responder"
    note_seen(cover, session)
    mark_attendance(actor, "expected")
    assert places(session)[actor] == "patient:1"
    assert not Place.from_key(places(session)[cover]).role.is_tested


@pytest.mark.slow
@pytest.mark.parametrize("way", ["by hand", "sign-up", "import", "directory", "api"])
def test_a_newcomer_moves_nobody_and_the_gap_can_be_filled(organisation, web, api, client, way):
    drill = plan(organisation, 14, cast=True)
    before, day = all_places(drill), f"/days/{drill.pk}"
    actor = {"name": "Lay Actor", "experience": "none"}
    for number in range(5):
        actor["name"] = f"Lay Actor{number}"
        if way in {"directory", "api"}:
            person = {"person": organisation.people.create(**actor).pk}
            sender, url = (web, f"{day}/people/add/")
            if way == "api":
                sender, url = (api, f"/api/v1{day}/participants/")
            sender.post(url, person)
        elif way == "import":
            listed = web.get("/people/export/?format=csv").text
            upload(api, f"/api/v1{day}/participants/import/", f"{listed}{actor['name']},,,,actor")
        elif way == "sign-up":
            client.post(sign_up_link(drill).get_absolute_url(), actor)
        else:
            web.post(f"{day}/people/new/", actor)
    assert drill.participants.count() == 19
    assert all_places(drill).items() > before.items()
    assert "Fill with the fewest moves" in web.get(f"{day}/roles/").text
    page = web.post(f"{day}/roles/", {"cover": ""}, follow=True).text
    assert " goes from " in page
    assert "Fill with the fewest moves" not in page


def test_a_no_show_is_covered_in_a_scenario_that_is_running_late(organisation, web):
    drill = plan(organisation, 30, cast=True)
    run_late(drill)
    commander = holder(field(drill), "leader:command")
    mark(web, commander, "absent")
    assert holder(field(drill), "leader:command") != commander


@pytest.mark.parametrize("sign", ["started", "a later one started", "noted", "day over"])
def test_a_no_show_in_a_played_scenario_is_flagged_and_nobody_is_credited(organisation, web, sign):
    drill = plan(organisation, 30, cast=True)
    run_late(drill)
    if sign == "noted":
        add_events(open_run(field(drill)), [noted(60, "note", "", "From the paper log")])
    elif sign == "day over":
        drill.sessions.update(starts_at=F("starts_at") - timedelta(days=1))
    else:
        drill.sessions.filter(pk=field(drill, 1 + (sign != "started")).pk).update(has_begun=True)
    before, commander = places(field(drill)), holder(field(drill), "leader:command")
    mark(web, commander, "absent")
    assert places(field(drill)) == before
    assert (
        f"Incident Commander: {commander} did not come." in web.get(f"/days/{drill.pk}/roles/").text
    )


def test_leaving_before_a_late_scenario_is_flagged_and_covered_once_it_is_shifted(
    organisation, web, api
):
    drill = plan(organisation, 30, cast=True)
    run_late(drill)
    commander = holder(field(drill), "leader:command")
    mark_attendance(commander, "left")
    assert f"{commander} has left." in web.get(f"/days/{drill.pk}/roles/").text
    api.post(f"/api/v1/days/{drill.pk}/sessions/shift/", {"minutes": 90})
    assert holder(field(drill), "leader:command") != commander


def test_an_undo_moves_nobody_that_it_need_not(organisation):
    drill = plan(organisation, 12, cast=True)
    session = field(drill)
    commander, actor = holder(session, "leader:command"), holder(session, "patient:1")
    mark_attendance(actor, "absent")
    lay = [organisation.people.create(name=f"Actor {n}", experience="none") for n in range(9)]
    add_participants(drill, lay)
    before = places(session)
    spare = next(each for each, key in before.items() if key == "observer")
    for who in (spare, commander):
        mark_attendance(who, "absent")
        assert who is commander or places(session).items() < before.items()
        mark_attendance(who, "expected")
        assert places(session) == before


def test_an_import_that_moves_people_says_so(organisation, web):
    drill = plan(organisation, 20, cast=True)
    text = f"name,experience\n{holder(field(drill), 'leader:command')},not a responder"
    sent = {"name": "a.csv", "content": base64.b64encode(text.encode()).decode(), "confirm": ""}
    assert "to Incident Commander." in web.post("/people/import/", sent, follow=True).text


@pytest.mark.slow
def test_a_deleted_session_comes_back_with_its_place_and_its_roles(organisation):
    drill = plan(organisation, 30, cast=True)
    session, order, planned = field(drill, 2), list(drill.sessions.all()), all_places(drill)
    deletion = delete_session(session)
    assert session.pk not in {session_id for session_id, _participant in all_places(drill)}
    bring_back(deletion)
    assert (list(drill.sessions.all()), all_places(drill)) == (order, planned)

    posts = ["leader:command", "evaluator:command"]
    no_show, removed = (holder(session, key) for key in posts)
    deletion = delete_session(session)
    mark_attendance(no_show, "absent")
    remove_participant(removed)
    [walk_in] = add_participants(drill, [organisation.people.create(name="Wanda Walker")])
    drill.date += timedelta(days=1)
    save_drill(drill)
    others = all_places(drill)
    bring_back(deletion)
    held = places(session)
    assert (no_show in held, walk_in in held) == (False, True)
    assert [list(held.values()).count(key) for key in posts] == [1, 1]
    assert all_places(drill).items() > others.items()
    assert list(drill.sessions.all()) == order
    mark_attendance(no_show, "present")
    assert holder(session, "leader:command") == no_show


def test_a_gap_that_needs_experience_says_where_to_mark_it(organisation, web):
    drill, advice = plan(organisation, 30), "To mark someone as experienced"
    organisation.people.update(experience="some")
    organisation.people.filter(pk=organisation.people.first().pk).update(experience="experienced")
    casting.assign_roles(drill)
    pages = [f"/days/{drill.pk}/roles/{more}" for more in ("", f"{field(drill).pk}/")]
    assert all(advice in web.get(url).text for url in pages)
    organisation.people.update(experience="experienced")
    casting.assign_roles(drill)
    assert not any(advice in web.get(url).text for url in pages)
