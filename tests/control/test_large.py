"""With 450 patients and 5,000 events, pages stay small and a tap reads little of the log."""

import re
from datetime import timedelta
from unittest.mock import patch

import pytest

from apps.control.domain.phone_users import actor_links, evaluators_link
from apps.runs.domain.changes import add_events
from apps.runs.models import Event
from apps.runs.records import EventRecord
from tests.control.conftest import Phone
from tests.large import MOST_BYTES, large_run

pytestmark = pytest.mark.laptop  # a page's size is the same on any database
MOST_IN_AN_UPDATE = 25_000


def small(response, most=MOST_BYTES):
    assert response.status_code == 200
    assert len(response.content) < most, response.request["PATH_INFO"]
    return response


class Room:
    """Polls as the control room's script does."""

    def __init__(self, web, run):
        self._web, self._url = web, f"/runs/{run.pk}/control/"
        state = small(web.get(self._url)).context["state"]
        self.panels, self._versions = state["panels"], state["versions"]

    def poll(self, most=MOST_BYTES):
        """Gives the names of the panels that came."""
        query = {"known": " ".join(self._versions.values())}
        state = small(self._web.get(f"{self._url}panels/", query), most).json()
        self.panels |= state["panels"]
        self._versions |= state["versions"]
        return set(state["panels"]) | (set() if state["stamp"] else self.poll(most))

    def count(self, words):
        return "".join(self.panels.values()).count(words)


def events_read(action):
    with patch.object(Event, "from_db", wraps=Event.from_db) as read:
        assert action()["refusal"] is None
    return read.call_count


@pytest.mark.slow
def test_the_room_and_the_phones_are_sent_what_changed(organisation, web, time, control):
    run = large_run(organisation, is_live=True)
    room, phone = Room(web, run), Phone(evaluators_link(run).get_absolute_url())
    room.poll()
    assert room.count("data-open=") == 450
    small(web.get(phone.path))
    small(web.get(actor_links(run)[0][1].get_absolute_url()))
    before = small(phone.call()).json()["state"]
    assert all(before["patients"])
    for page in ("control/patients/200/", "phones/", "settings/", "areas/"):
        small(web.get(f"/runs/{run.pk}/{page}"))

    assert events_read(lambda: phone.record("note", "200", "Waiting")) < 5
    assert events_read(lambda: phone.record("treated", "200", "splint applied")) < 40
    # The hospitals count each patient by their tag, departure and arrival.
    assert events_read(lambda: phone.record("triaged", "200", "black")) < 3 * 450 + 40

    assert {"board-195"} == {name for name in room.poll(MOST_IN_AN_UPDATE) if "board-" in name}
    assert "Splint" in room.panels["board-195"]
    assert room.poll(1000) == set()
    after = small(phone.call(known=list(before["versions"])), 8000).json()["state"]["patients"]
    assert [int(each["label"]) for each in after if each] == list(range(196, 211))
    assert (len(after), after[199]["tag"]) == (450, "black")

    control(run, "end")
    room = Room(web, run)
    assert room.poll()  # the page itself had no room for them all
    assert room.count("data-open=") == room.count('data-kind="accounted_for"') == 450


@pytest.mark.slow
def test_the_room_gets_a_thousand_injects_in_several_answers(organisation, web):
    room = Room(web, large_run(organisation, patients=20, events=1, injects=1000, is_live=True))
    room.poll()
    assert room.count('data-do="fire"') == 1000


@pytest.mark.slow
def test_the_timeline_comes_a_page_at_a_time(organisation, web):
    run = large_run(organisation)
    url = f"/runs/{run.pk}/timeline/"
    late = run.end - timedelta(minutes=1)
    strange = [f"remedy {number}" for number in range(200)] + ["a strap"] * 200
    add_events(run, (EventRecord(late, "treated", "7", words) for words in strange))

    def entries(**query):
        return [line.event for line in small(web.get(url, query)).context["page"]]

    in_order = list(run.events.all())
    assert entries() == in_order[:100]
    assert entries(page=54) == in_order[5300:]
    assert [each.value for each in entries(find="NOTE 1398: wait")] == [
        "Note 1398: waited at the loading point with nobody beside them."
    ]

    edited = small(web.get(f"{url}{in_order[2550].pk}/"))
    assert edited.context["page"].number == 26
    poll = re.search(r'id="log" hx-get="(.*?)"', edited.text)[1]
    assert web.get(poll, headers={"HX-Request": "true"}).status_code == 204
    back = web.post(f"{url}{in_order[2550].pk}/withdraw/", follow=True)
    assert (back.context["page"].number, back.context["withdrawn"]) == (26, [in_order[2550]])
    small(web.get(poll, headers={"HX-Request": "true"}), 100_000)
