"""The laptop's clock is corrected in mid-run while a phone has no signal, then jumps by weeks."""

import time
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, call_api, create_day, create_first_account
from tests.browser.test_live_drill import api_url, phones, post, record, room
from tests.installation import FAKETIME, wait_until

__all__ = ["phones", "room"]

pytestmark = pytest.mark.skipif(not FAKETIME, reason="libfaketime is not installed")


@pytest.fixture
def site(installation, page):
    installation.set_clock(timedelta(hours=1))
    create_first_account(page, installation.serve())
    return installation


def test_a_wrong_clock_shifts_no_entry_and_erases_nothing(site, room, phones):
    entries_that_waited_through_the_correction_have_their_true_times(site, room, phones)
    after_a_gap_nothing_goes_until_the_right_date_is_typed(site, room)


def entries_that_waited_through_the_correction_have_their_true_times(site, room, phones):
    phone = phones(post(room, "control/evaluators-link")["url"])
    post(room, "control/start")
    times = [time.time()]
    expect(phone.get_by_text("Running", exact=True)).to_be_visible()
    for patient, hours, notice in ((1, -2, "put back by 3"), (2, 0, "put forward by 2")):
        phone.context.set_offline(True)
        times.append(record(phone, patient, "Found")[1])
        site.set_clock(timedelta(hours=hours))
        expect(room.get_by_text(notice)).to_be_visible()
        phone.context.set_offline(False)
        expect(phone.get_by_text("All sent", exact=True)).to_be_visible()
        times.append(record(phone, patient, "Left")[1])
        expect(phone.get_by_text("All sent", exact=True)).to_be_visible()
    events = room.request.get(api_url(room, "events")).json()
    stored = [datetime.fromisoformat(each["happened_at"]).timestamp() for each in events]
    assert stored == pytest.approx(times, abs=10, rel=0)
    assert post(room, "control/end")["seconds"] == pytest.approx(time.time() - times[0], abs=10)
    phone.close()


def after_a_gap_nothing_goes_until_the_right_date_is_typed(site, page):
    page.goto(site.url)
    call_api(page, "delete", f"days/{create_day(page)}")
    site.query("UPDATE django_session SET expire_date = '2100-01-01' RETURNING 1")
    # At noon, so that the date cannot change before it is typed.
    today = (datetime.now(UTC) + timedelta(days=40)).replace(hour=12)
    site.set_clock(today - datetime.now(UTC))

    page.goto(site.url)
    page.get_by_role("link", name="See what is due").click()
    expect(page.get_by_text("Spring drill, deleted on")).to_be_visible()
    page.get_by_label("Today's date").fill(f"{datetime.now(UTC):%Y-%m-%d}")
    page.get_by_role("button", name="Confirm the date").click()
    expect(page.get_by_text("Nothing was erased")).to_be_visible()
    assert_accessible(page)
    assert site.query("SELECT name FROM deletions_deletion") == [("Spring drill",)]

    page.get_by_label("Today's date").fill(f"{today:%Y-%m-%d}")
    page.get_by_role("button", name="Confirm the date").dblclick()
    expect(page.get_by_text("The date is confirmed")).to_be_visible()
    expect(page.get_by_role("link", name="See what is due")).to_have_count(0)
    wait_until(lambda: not site.query("SELECT 1 FROM deletions_deletion"), "it is gone")
