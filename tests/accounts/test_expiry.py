from datetime import date, timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from apps.accounts.domain.link_expiry import has_expired
from apps.accounts.domain.links import note_printed, save_missing_links
from apps.accounts.models import Link
from apps.control.domain.phone_users import evaluators_link
from apps.runs.domain.live import start_run
from tests.furnished import furnish
from tests.routes import links_to


@pytest.fixture
def link(run):
    """Made in January, for a drill on 16 May."""
    run.drill.organisation.drills.update(date=date(2026, 5, 16))
    run.drill.runs.update(call="2026-05-16T08:00Z", end="2026-05-16T09:00Z")
    with time_machine.travel("2026-01-05"):
        return evaluators_link(run)


def status_on(day, link):
    with time_machine.travel(day):
        return Client().get(link.get_absolute_url()).status_code


def test_it_is_open_from_months_before_until_a_week_after(link):
    days = ["2026-03-01", "2026-05-16", "2026-05-24", "2026-05-26"]
    assert [status_on(day, link) for day in days] == [200, 200, 200, 404]


def test_a_wrong_clock_closes_nothing_for_good(link):
    assert [status_on(day, link) for day in ("2027-05-16", "2026-05-16")] == [404, 200]


def test_it_follows_a_drill_that_is_moved(link, run):
    run.drill.organisation.drills.update(date=date(2026, 9, 1))
    assert status_on("2026-09-01", link) == 200


def test_it_is_open_for_a_run_that_is_played_later_than_planned(link, run):
    with time_machine.travel("2026-08-01"):
        start_run(run)
    assert [status_on(day, link) for day in ("2026-08-02", "2026-08-10")] == [200, 404]


def test_renewing_opens_the_same_address_for_a_week(link, api):
    with time_machine.travel("2026-07-01", tick=False):
        assert "renew it" in Client().get(link.get_absolute_url()).text
        renewed = api.post(f"/api/v1/links/{link.pk}/renew/").json()
    assert renewed["expires_at"].startswith("2026-07-08")
    assert [status_on(day, link) for day in ("2026-07-07", "2026-07-09")] == [200, 404]


def test_the_list_offers_to_renew_it(link, web):
    type(link).objects.update(created_at=timezone.now() - timedelta(days=400))
    link.organisation.drills.update(date=date(2020, 1, 1))
    link.organisation.drills.get().runs.update(call="2020-01-01T08:00Z", end="2020-01-01T09:00Z")
    assert "Expired" in web.get("/organisation/links/").text
    assert "Expired" not in web.post(f"/organisation/links/{link.pk}/renew/", follow=True).text


def test_a_long_list_is_paged_and_asks_once_when_each_drill_ends(
    link, web, api, django_assert_max_num_queries
):
    wanted = [Link(subject=f"x{each}", label=str(each), scope=link.scope) for each in range(250)]
    save_missing_links(link.organisation, link.purpose, wanted)
    with django_assert_max_num_queries(10):
        assert "1 to 200 of 251" in web.get("/organisation/links/").text
    with django_assert_max_num_queries(5):
        ends = [each["expires_at"] for each in api.get("/api/v1/links/").json()]
    assert len(ends) == 251
    assert ends[-1].startswith("2026-05-25")


def test_paper_is_never_printed_with_a_dead_link(link):
    with time_machine.travel("2026-07-01"):
        note_printed([link], "http://testserver", "/codes.pdf")
    assert status_on("2026-07-02", link) == 200


@pytest.mark.slow
def test_every_kind_that_shows_answers_or_takes_entries_expires(organisation, blank_pdfs):
    things = furnish(organisation)
    kinds = links_to(things)
    assert [holder for holder, link in kinds.items() if has_expired(link)] == []
    with time_machine.travel(timezone.now() + timedelta(days=400)):
        lasting = {holder for holder, link in kinds.items() if not has_expired(link)}
        fix = Client().get(kinds["device"].get_absolute_url(), {"lat": 51, "lon": 7})
    assert lasting == {"calculator", "debrief_reader", "report_reader"}
    assert fix.status_code == 404
