"""A real unit, from the standing list by way of an evaluator's phone to the debrief and trends."""

from django.conf import settings
from playwright.sync_api import expect

from apps.control.domain.phone_users import evaluators_link
from apps.debriefs.domain.building import build_debrief
from apps.drills.domain.crews import fill_resources
from apps.runs.domain.live import end_run, start_run
from apps.tracking.loggers.domain.lending import open_run
from tests.agencies.lines import crewed_day, unit_of
from tests.browser.steps import PHONE, end_the_press, skip_to_the_next_poll
from tests.conftest import signed_in
from tests.days import field


def press(control):
    end_the_press(control.page)
    control.click()


def test_from_the_list_to_the_debrief(live_server, page, coordinator):
    drill = crewed_day(coordinator.organisation)
    cookie = signed_in(coordinator).cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": live_server.url}])
    page.clock.install()

    page.goto(f"{live_server.url}/people/units/")
    page.get_by_role("link", name="Medic 3").click()
    page.get_by_label("Places for patients").fill("1")
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_text("Saved Medic 3.")).to_be_visible()

    page.goto(f"{live_server.url}/days/{drill.pk}/crews/")
    scenario = page.get_by_role("region", name="Scenario 1")
    scenario.get_by_label("Ambulance 1").select_option(label="Medic 3")
    fill_resources(field(drill), {"Rescue engine": unit_of(drill, "Engine 12")})
    skip_to_the_next_poll(page)
    expect(page.get_by_text("have changed since you opened this page")).to_be_visible()
    page.get_by_role("button", name="Save").click()
    expect(scenario.get_by_text("The scenario expects it to carry 2.")).to_be_visible()
    expect(scenario.get_by_text("Cy Oak")).to_be_visible()

    start_run(run := open_run(field(drill)))
    page.set_viewport_size(PHONE)
    page.goto(live_server.url + evaluators_link(run).get_absolute_url())
    expect(page.get_by_text("All sent", exact=True)).to_be_visible()
    page.context.set_offline(True)
    sheet = page.get_by_role("dialog")
    press(page.get_by_role("button", name="Patient 1"))
    sheet.get_by_label("By unit").select_option(label="Medic 3 (Ambulance 1)")
    press(sheet.get_by_role("button", name="Immediate"))
    press(page.get_by_role("button", name="Patient 3"))
    press(sheet.get_by_role("button", name="Delayed"))
    page.get_by_label("You follow").select_option(label="Medic 7")
    press(page.get_by_role("button", name="Patient 1"))
    press(sheet.get_by_role("button", name="Left", exact=True))
    assert not run.events.exclude(patient="").exists()
    page.context.set_offline(False)
    skip_to_the_next_poll(page, seconds=30)
    expect(page.get_by_text("All sent", exact=True)).to_be_visible()
    noted = run.events.exclude(patient="").order_by("pk")
    assert [each.unit_name for each in noted] == ["Medic 3", "", "Medic 7"]

    end_run(run)
    build_debrief(run.pk, with_pdf=False)
    page.goto(f"{live_server.url}/runs/{run.pk}/debrief/#splits")
    expect(page.locator("#splits").get_by_role("row", name="Shift A")).to_contain_text("1 of 1")
    page.goto(f"{live_server.url}/progress/")
    page.get_by_label("Split").select_option("station")
    page.get_by_role("button", name="Show").click()
    page.get_by_role("link", name="Station 7").click()
    expect(page.get_by_role("heading", name="Only Station 7")).to_be_visible()
