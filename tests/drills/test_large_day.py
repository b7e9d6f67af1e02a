"""The day's pages with 500 participants, 450 patients and 100 days."""

from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.urls import reverse

from apps.agencies.models import Unit
from apps.demo.domain.plan import add_people
from apps.drills.domain.casting import assign_roles
from apps.drills.domain.personal_links import personal_links
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Deployment, Drill, Lecture, Participant
from apps.objectives.msel.reading import plans_of
from apps.scenarios.content.generator import generate_script
from apps.scenarios.domain.library import add_scenario
from apps.scenarios.models import Scenario
from tests.days import field, holder, plan
from tests.large import MOST_BYTES, large_script

pytestmark = pytest.mark.laptop  # a page's size is the same on any database
HTMX = {"HX-Request": "true"}
DAY_PAGES = [
    *("overview:drill", "overview:print", "drills:schedule", "drills:participants"),
    *("drills:known-people", "drills:roles", "drills:packing", "lectures:list"),
    *("drills:role-table", "letters:overview", "training:course"),
]


@pytest.mark.slow
def test_no_page_or_poll_is_too_large_and_the_rest_is_a_link_away(organisation, web, client):
    drill = plan(organisation, 500, afternoon=Afternoon.ONE)
    scenario = add_scenario(organisation, generate_script("road", size=450, seed=1))
    drill.sessions.played().update(scenario=scenario)
    assign_roles(drill)
    drill.participants.update(known_roles={})  # so everyone's role has changed
    session, person = field(drill), drill.participants.last().person
    earlier = Drill.objects.bulk_create(
        Drill(
            organisation=organisation, name="Old", date=drill.date - timedelta(n), time_zone="UTC"
        )
        for n in range(8, 107)
    )
    Participant.objects.bulk_create(
        Participant(drill=each, person=person, status="present") for each in earlier
    )
    add_people(organisation, 2000)
    organisation.people.update(is_simulated=False)
    organisation.people.create(name="Zoë Zander")
    organisation.training_targets.create(amount=2)
    [link] = personal_links(drill, [holder(session, "evaluator:command")])
    briefing = f"{link.get_absolute_url()}{session.pk}/"
    urls = [
        *("/", "/people/", f"/people/{person.pk}/", f"/people/{person.pk}/merge/", briefing),
        *("/people/hours/", "/people/due/"),
        *(reverse(name, args=[drill.pk]) for name in DAY_PAGES),
        *(f"/days/{drill.pk}/roles/{session.pk}/{more}" for more in ("", "change/")),
        reverse("lectures:slides", args=[drill.pk, Lecture.TRIAGE]),
    ]
    pages = {url: web.get(url) for url in urls}
    pages["poll"] = web.get(f"/days/{drill.pk}/people/?seen=old", headers=HTMX)
    assert {each.status_code for each in pages.values()} == {200}
    assert [url for url, each in pages.items() if len(each.content) > MOST_BYTES] == []

    for url in ("/people/", f"/days/{drill.pk}/people/add/"):
        assert "Zander" not in pages[url].text
        assert "Zoë Zander" in web.get(url, {"page": 99}).text
        assert list(map(str, web.get(url, {"find": "zand zoe"}).context["page"])) == ["Zoë Zander"]
    assert "Zander" not in pages["/people/due/"].text
    assert "Zoë Zander" in web.get("/people/due/", {"page": 99}).text
    last = web.get(f"/days/{drill.pk}/roles/", {"page": 99})
    assert last.context["page"].end_index() == len(last.context["changes"].people) > 450
    assert "?page=99&amp;seen=" in last.text
    assert f"{len(scenario.script.patients)} · " in client.get(briefing, {"page": 5}).text


@pytest.mark.slow
def test_the_crews_and_the_msel_come_a_page_at_a_time(organisation, web):
    script, drill = large_script(450), plan(organisation)
    injects = (replace(script.injects[0], number=n, message=f"Call {n}.") for n in range(1, 301))
    scenario = add_scenario(organisation, replace(script, injects=tuple(injects)))
    drill.sessions.played().update(scenario=scenario)
    *_units, unit = Unit.objects.bulk_create(
        Unit(organisation=organisation, name=f"Medic {number}") for number in range(100)
    )
    objective, day = drill.objectives.create(title="Triage"), f"/days/{drill.pk}/"
    first, *_others, last = drill.sessions.played()
    for path in ("crews/", "msel/", f"msel/{last.pk}/", "papers/msel/"):
        page = web.get(day + path, {"page": 99})
        assert len(page.content) < MOST_BYTES
        assert "Previous page" in page.text
        assert ("Call 300." in page.text, "Call 1." in page.text) == (path != "crews/", False)

    def choose(url, value, **more):
        """In the page's last box, leaving the others as they are."""
        form = web.get(url).context["form"]
        sent = {each.name: each.value() or "" for each in form}
        name = [each for each in sent if not each.endswith("-rest")][-1]
        assert web.post(url, sent | more | {name: value}).url == url

    choose(f"{day}crews/", unit.pk, resources="")
    choose(f"{day}crews/?page=99", unit.pk, resources="")
    assert Deployment.objects.filter(unit=unit).count() == 2
    choose(f"{day}msel/?page=99", objective.pk)
    assert list(last.inject_plans.values_list("number", "objective")) == [(300, objective.pk)]
    assert not first.inject_plans.exists()
    with patch.object(Scenario, "from_db", wraps=Scenario.from_db) as read:
        assert list(plans_of(last)) == [300]
    assert not read.called
    assert "?page=99&amp;seen=" in web.get(f"{day}msel/?page=99&seen=old", headers=HTMX).text
