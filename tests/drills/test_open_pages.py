"""Pages that are left open while someone else changes the day."""

import pytest

from apps.demo.domain.answers import add_responses
from apps.drills.domain import casting
from apps.drills.domain.attendance import add_participants, mark_attendance
from apps.drills.domain.personal_links import personal_links
from apps.drills.domain.planning_points import save_point
from apps.runs.domain.live import end_run, start_run
from apps.stations.domain.drills import set_up_for_day
from apps.tracking.loggers.domain.lending import open_run
from tests.days import all_places, field, holder, plan

HTMX = {"HX-Request": "true"}


@pytest.fixture
def drill(organisation):
    return plan(organisation, 20, cast=True)


def swap_commander(session, key="responder"):
    casting.swap_roles(session, holder(session, "leader:command"), holder(session, key))


@pytest.mark.parametrize("page", ["people/", "roles/", "roles/{}/", "schedule/", "print/"])
def test_a_poll_is_silent_until_something_changes(drill, web, page):
    url = f"/days/{drill.pk}/{page.format(field(drill).pk)}"
    seen = {"seen": web.get(url).wsgi_request.stamp}
    assert web.get(url, seen, headers=HTMX).status_code == 204
    swap_commander(field(drill))
    assert web.get(url, seen, headers=HTMX).status_code == 200


@pytest.mark.slow
def test_a_button_from_an_old_state_changes_nothing(drill, web):
    day, session = f"/days/{drill.pk}", field(drill)
    who = holder(session, "leader:command")
    listed = web.get(f"{day}/people/").context["listed"]
    change = f"{day}/roles/{session.pk}/change/"
    seen = web.get(change).context["form"].digest
    mark_attendance(who, "present")
    add_participants(drill, [drill.organisation.people.create(name="Just Signed Up")])
    swap_commander(session)
    session.assignments.update(is_pinned=False)
    before = all_places(drill)
    for url, sent, answer in [
        (f"{day}/people/mark/?was=expected", {"absent": who.pk}, "has just marked"),
        (f"{day}/people/mark/", {"everyone": "", "listed": listed}, "The list had changed"),
        (f"{day}/roles/", {"first": ""}, "has just assigned"),
        (f"{day}/roles/{session.pk}/pin/?place=leader:command", {"pin": who.pk}, "another role"),
        (change, {"participant": who.pk, "place": "observer", "seen": seen}, "roles have changed"),
    ]:
        assert answer in web.post(url, sent, follow=True).text
    assert (all_places(drill), list(drill.participants.attended())) == (before, [who])


def test_an_open_phone_page_does_not_open_the_answers_of_a_new_role(drill, client):
    session = field(drill, 2)
    who = holder(session, "leader:command")
    own_day = personal_links(drill, [who])[0].get_absolute_url()
    url = f"{own_day}{session.pk}/"
    seen = {"seen": client.get(url).wsgi_request.stamp}
    assert client.get(url, seen, headers=HTMX).status_code == 204
    swap_commander(session, "evaluator:command")
    page = client.get(client.get(url, seen, headers=HTMX)["HX-Redirect"]).text
    assert "Your day has changed." in page
    assert "IC Evaluator" in page
    assert not who.scenarios_seen.exists()


@pytest.mark.slow
def test_the_overview_follows_what_lies_outside_the_plan_too(drill, web):
    url = drill.get_absolute_url()
    for change in (
        lambda: open_run(field(drill)),
        lambda: drill.runs.update(phase="running"),
        lambda: save_point(drill, "site", is_done=True, note=""),
        lambda: set_up_for_day(drill),
        lambda: add_responses(drill, 1),
    ):
        seen = {"seen": web.get(url).wsgi_request.stamp}
        assert web.get(url, seen, headers=HTMX).status_code == 204
        change()
        assert web.get(url, seen, headers=HTMX).status_code == 200


def test_the_running_scenario_comes_to_the_top_of_ones_own_page(drill, client):
    session, run = field(drill, 2), open_run(field(drill, 2))
    url = personal_links(drill, [holder(session, "leader:command")])[0].get_absolute_url()
    seen = {"seen": client.get(url).wsgi_request.stamp}
    assert client.get(url, seen, headers=HTMX).status_code == 204
    start_run(run)
    page = client.get(url, seen, headers=HTMX).text
    assert page.index("Open your role: Incident Commander") < page.index("Welcome")
    assert "Your day has changed." not in page
    end_run(run)
    assert "Open your role" not in client.get(url).text
    drill.sessions.update(place="The yard")
    assert "Your day has changed." in client.get(url, seen, headers=HTMX).text
