"""Steps that several browser tests take."""

import re
from urllib.parse import urljoin

from axe_playwright_python.sync_playwright import Axe

from apps.debriefs.folders import write_zip
from apps.navigation.places import MENU, TABS, trails
from tests.factories import PASSWORD

INSECURE_HOST = "drill.test"
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
# A fifth of axe's work is to parse the same few colours again for each text, so they are kept.
LOAD_AXE = (
    f"() => {{ {Axe().axe_script};"
    + """
  const [colour, known] = [axe.commons.color.Color.prototype, new Map()];
  const parse = colour.parseString;
  colour.parseString = function (text) {
    if (!known.has(text)) {
      const { r, g, b, alpha } = parse.call(this, text);
      known.set(text, { r, g, b, alpha });
    }
    return Object.assign(this, known.get(text));
  };
}"""
)
# Only what is serious counts, so the rules that cannot find that are left out. Where a page shows
# what it showed when last checked, only its width has changed, and with that the menu.
# Preloading fetches the stylesheets in a way that the content security policy blocks.
_RUN_AXE = """async (skipped) => {
  const run = async (part, rules) => {
    const runOnly = rules.filter((id) => !skipped.includes(id));
    const options = { runOnly, resultTypes: ["violations"], preload: false };
    return part ? (await axe.run(part, options)).violations : [];
  };
  const serious = axe._audit.rules.filter((rule) => rule.enabled !== false
    && !rule.tags.some((tag) => ["experimental", "deprecated"].includes(tag))
    && !["minor", "moderate"].includes(rule.impact)).map((rule) => rule.id);
  const state = (each) => [each.checkVisibility({ visibilityProperty: true }), each.checked];
  const below = [...document.querySelectorAll("body :not(header.bar *)")];
  const [before, shown] = [window.shownToAxe, document.body.outerHTML + below.map(state)];
  window.shownToAxe = shown;
  if (shown !== before) return run(document, serious);
  const ofWidth = await run(document, ["scrollable-region-focusable", "link-in-text-block"]);
  return ofWidth.concat(await run(document.querySelector("header.bar"), serious));
}"""


def csrf_token(page):
    return next(each["value"] for each in page.context.cookies() if each["name"] == "csrftoken")


def call_api(page, method, path, **data):
    """As whoever is signed in on the page, which itself knows nothing of it. Gives the JSON."""
    url, headers = urljoin(page.url, f"/api/v1/{path}/"), {"X-CSRFToken": csrf_token(page)}
    answer = page.request.fetch(url, method=method, data=data or None, headers=headers)
    assert answer.ok, answer.text()
    return answer.json() if answer.body() else None


def create_first_account(page, installation):
    """Sends the form without drawing it, and leaves the page at home."""
    assert page.request.get(installation.set_up_url).ok
    organisation = {"name": "Lakeside EMS", "time_zone": "Europe/Berlin", "protocol": "START"}
    organisation |= {"paper": "a4", "units": "kilometres", "language": "en-gb"}
    form = {f"organisation-{name}": value for name, value in organisation.items()}
    form |= {"username": "coordinator", "password1": PASSWORD, "password2": PASSWORD}
    form["csrfmiddlewaretoken"] = csrf_token(page)
    assert page.request.post(installation.set_up_url, form=form, max_redirects=0).status == 302
    page.goto(installation.url)


def print_for_real(site):
    """From now on. What has been printed already stays blank until its source changes."""
    site.data.with_name("blank-pdfs").unlink()


def fill_in_account(page, username):
    page.get_by_label("User name").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.wait_for_url(lambda url: url.count("/") == 3)


def accessibility_faults(page, skipped_rules=()):
    """What is serious by axe's rules, and whether the page is wider than the screen."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(LOAD_AXE)
    violations = page.evaluate(_RUN_AXE, list(skipped_rules))
    faults = [
        (violation["id"], [node["html"][:120] for node in violation["nodes"][:3]])
        for violation in violations
        if violation["impact"] in {"serious", "critical"}
    ]
    return faults + overflow(page)


def overflow(page):
    excess = page.evaluate("document.documentElement.scrollWidth - innerWidth")
    return [("too wide", f"by {excess} px")] if excess > 0 else []


def assert_accessible(page):
    assert accessibility_faults(page) == [], page.url


def end_the_press(page):
    """After any key, no press is taken for the second half of the last one, however quick."""
    page.keyboard.press("Shift")


def go_to(page, name):
    """Through the menu or the tabs. A day's or a run's places need one of its pages to be open."""
    trees = [MENU, *(places for _name, places in TABS.values())]
    [trail] = [each for tree in trees for each in trails(tree) if each[-1].label == name]
    frame = page.locator("#menu, .levels")
    ways = [frame.get_by_text(str(place.label), exact=True) for place in trail]
    page.wait_for_load_state()
    nearest = max((index for index, way in enumerate(ways) if way.count()), default=0)
    for way in ways[nearest:]:
        for fold in (".bar .unfold[aria-expanded=false]", "#menu .more:not([open]) > summary"):
            if not way.is_visible() and page.locator(fold).is_visible():
                end_the_press(page)
                page.locator(fold).click()
        end_the_press(page)
        with page.expect_navigation():
            way.click()


def tap(control):
    """For a test that is quicker than any finger, and is not about double taps."""
    end_the_press(control.page)
    control.tap()


def skip_to_the_next_poll(*pages, seconds=5):
    """Their clocks must have been installed before they were opened."""
    for page in pages:
        page.clock.fast_forward(seconds * 1000)


def let_timers_run(page, milliseconds):
    """By the page's own timers, which keep their order however busy the computer is."""
    page.evaluate("(ms) => new Promise((done) => setTimeout(done, ms))", milliseconds)


def middle(place):
    place.scroll_into_view_if_needed()
    box = place.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def id_of(kind, page):
    """Of the "runs" or "days" that the page belongs to."""
    return re.search(rf"/{kind}/(\d+)/", page.url)[1]


def create_day(page, date="2026-05-16"):
    """An empty drill day. Gives its id."""
    day = {"name": "Spring drill", "date": str(date), "time_zone": "Europe/Berlin"}
    return call_api(page, "post", "days", **day)["id"]


def import_run(site, page, tmp_path, folder):
    with (tmp_path / "run.zip").open("wb") as file:
        write_zip(folder, file)
    page.goto(f"{site.url}/runs/import/")
    page.get_by_label("The run's zip").set_input_files(tmp_path / "run.zip")
    page.get_by_role("button", name="Import").click()
