import json
import re
import time

from playwright.sync_api import expect

from tests.browser.steps import id_of
from tests.installation import wait_until


def test_a_newcomer_watches_the_running_demo_move(site, page):
    page.goto(site.url)
    page.get_by_role("button", name="Watch a live demo").click()
    expect(page.get_by_text("On the map: 80")).to_be_visible()
    expect(
        page.get_by_role("button", name=re.compile(r"Engine 1 \(027\).*battery"))
    ).to_be_visible()
    expect(page.locator(".map .mover.triage-red").first).to_be_attached()
    expect(page.locator("path.tag-circle")).to_have_count(3)

    def places():
        return page.locator(".mover-spot").evaluate_all("all => all.map(x => x.style.transform)")

    before = places()
    page.get_by_role("button", name="Watch it move").click()
    wait_until(lambda: places() != before, "someone moves")

    page.get_by_role("link", name="Hide the answers").click()
    expect(page.get_by_role("button", name="Stop watching")).to_be_visible()
    expect(page.locator(".map .mover.patient")).to_have_count(23)
    expect(page.locator("#live-map [class*=triage-]")).to_have_count(0)

    page.goto(f"{site.url}/runs/{id_of('runs', page)}/tags/")
    expect(page.get_by_role("rowheader")).to_have_text(["T1", "T2", "T3"])


def test_a_browser_shares_its_position_and_loses_none_without_signal(site, page):
    demo = json.loads(site.command("demo", "--stage=running", "--json").stdout)
    token = page.request.post(f"{site.url}/api/v1/token/", data=demo).json()["token"]
    positions = f"{site.url}/api/v1/runs/{demo['run']}/positions/fixes/?logger=030"

    def received():
        fixes = page.request.get(positions, headers={"Authorization": f"Token {token}"}).json()
        return [fix for fix in fixes if fix["lon"] == 7]

    def waiting():
        return page.evaluate("() => JSON.stringify(localStorage)")

    phone = page.context
    phone.grant_permissions(["geolocation"])
    phone.set_geolocation({"latitude": 51.1, "longitude": 7})
    page.goto(site.url + demo["tracking_paths"]["030"])
    page.get_by_role("button", name="Share my position").click()
    expect(page.get_by_text("Your position is being shared")).to_be_visible()

    page.route("**/t/**", lambda to: to.abort() if to.request.method == "POST" else to.fallback())
    phone.set_geolocation({"latitude": 51.2, "longitude": 7})
    wait_until(lambda: "51.2" in waiting(), "the position is kept")
    kept_at = time.time()
    phone.set_geolocation({"latitude": 51.3, "longitude": 7})
    page.reload()
    expect(page.get_by_text("No signal.")).to_be_visible()
    page.unroute("**/t/**")
    wait_until(lambda: {fix["lat"] for fix in received()} == {51.1, 51.2, 51.3}, "all have come")
    late = next(fix for fix in received() if fix["lat"] == 51.2)
    assert kept_at - 30 < late["time"] <= kept_at

    page.get_by_role("button", name="Stop sharing").click()
    expect(page.get_by_role("button", name="Share my position")).to_be_visible()
