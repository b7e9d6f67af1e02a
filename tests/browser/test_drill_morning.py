"""A drill's morning: no-shows, an undo, a walk-in and reprints, with pages left open."""

import re
from datetime import timedelta

import lxml.html
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.steps import (
    LAPTOP,
    PHONE,
    assert_accessible,
    csrf_token,
    end_the_press,
    print_for_real,
)
from tests.pdfs import page_texts

LEVELS = ["experienced", "new", "some", "experienced", "new", "not a responder"]
SESSIONS = ["Tabletop", "Scenario 1", "Scenario 2"]


class Morning:
    """A day of 16 people with roles, and the latest cover that each of them was handed."""

    def __init__(self, site, page):
        self.site, self.page = site, page
        self.covers, self.evaluators_covers = {}, {}
        date = str(timezone.localdate() + timedelta(days=2))
        day = self.post("days", name="Spring drill", date=date, time_zone="Europe/Berlin")["id"]
        self.url = f"{site.url}/days/{day}/"
        scenarios = [each["id"] for each in self.get("scenarios")[:2]]
        self.post(f"days/{day}/sessions/lay-out", afternoon="two", scenarios=scenarios)
        rows = "".join(f"\nPerson {number:02},{LEVELS[number % 6]}" for number in range(16))
        sheet = {
            "name": "a.csv",
            "mimeType": "text/csv",
            "buffer": f"name,experience{rows}".encode(),
        }
        self.post(f"days/{day}/participants/import", multipart={"file": sheet})
        self.sessions = [each["session"] for each in self.post(f"days/{day}/roles/assign")]

    def get(self, path):
        return self.page.request.get(f"{self.site.url}/api/v1/{path}/").json()

    def post(self, path, multipart=None, **data):
        url, headers = f"{self.site.url}/api/v1/{path}/", {"X-CSRFToken": csrf_token(self.page)}
        return self.page.request.post(
            url, data=data or None, multipart=multipart, headers=headers
        ).json()

    def hand_out(self, link):
        """Print what the link leads to. Gives the names on its participants' covers."""
        names = []
        for text in page_texts(self.page.request.get(link.evaluate("a => a.href")).body()):
            name = text.partition(" Spring drill")[0].strip()
            roles = dict(
                re.findall(
                    r"(Tabletop|Scenario \d), \d\d:\d\d: (.+?) (?=[A-Z]\w+ [a-z]|Scenario \d)", text
                )
            )
            if "Your own page" in text:
                self.covers[name] = roles, re.search(r"type (\w{4} \w{4})", text)[1]
                names.append(name)
            elif "To record on your phone" in text:
                self.evaluators_covers[name, *roles] = text
        return names

    def roles(self):
        """Each person's role in each session, as the Roles pages show them."""
        roles = {}
        for title, session in zip(SESSIONS, self.sessions, strict=True):
            html = parsed(self.page.request.get(f"{self.url}roles/{session}/"))
            for line in html.get_element_by_id("roles").find_class("pair"):
                role, name = re.match(
                    r"(.+?) (Person \d\d|Wanda Walker)", line.text_content()
                ).groups()
                roles.setdefault(name, {})[title] = role
        return roles

    def own_page(self, phone, name):
        """Where the short code on their cover leads."""
        form = {"code": self.covers[name][1], "csrfmiddlewaretoken": csrf_token(phone)}
        return parsed(phone.request.post(f"{self.site.url}/join/", form=form))

    def assert_all_agree(self, phone):
        everyone = self.roles()
        for name, roles in everyone.items():
            assert self.covers[name][0] == roles, name
            own = self.own_page(phone, name)
            lines = [(x.text.strip(), x.find_class("primary")) for x in own.find_class("slim")]
            assert own.findtext(".//h1") == name
            assert {title: links[0].text for title, links in lines if links} == roles, name
            for session, role in roles.items():
                if "Evaluator" in role:
                    assert f": {role} " in self.evaluators_covers[name, session]
                if role == "IC Evaluator":
                    leader = holder(everyone, session, "Incident Commander")
                    assert f"Your leader is {leader}" in self.evaluators_covers[name, session]


def parsed(response):
    """Most pages are only read, which takes a fraction of the time that drawing them does."""
    assert response.ok
    return lxml.html.fromstring(response.text())


def holder(roles, session, role):
    return next(name for name, held in roles.items() if held.get(session) == role)


def row(page, name):
    return page.locator("#participants > li").filter(has_text=name)


def press(page, name, button, then):
    """It also checks that no row has moved under the pointer."""
    tops = "rows => rows.map((row) => row.getBoundingClientRect().top + scrollY)"
    before = page.locator("#participants > li").evaluate_all(tops)
    end_the_press(page)
    row(page, name).get_by_role("button", name=button).dblclick()
    expect(row(page, name)).to_contain_text(then)
    assert page.locator("#participants > li").evaluate_all(tops) == before


def test_paper_phones_and_the_roles_page_agree_all_morning(site, page, new_context):
    print_for_real(site)
    page.set_viewport_size(LAPTOP)
    morning = Morning(site, page)
    page.goto(f"{morning.url}print/")
    for part in ("Participant packets", "Evaluator packets"):
        morning.hand_out(page.get_by_role("link", name=part))
    planned = morning.roles()
    commander = holder(planned, "Scenario 1", "Incident Commander")
    evaluator = holder(planned, "Scenario 2", "IC Evaluator")
    phone = new_context(viewport=PHONE).new_page()
    clocks = [page.clock, phone.clock]
    for clock in clocks:
        clock.install()

    def skip_to_the_next_poll():
        for clock in clocks:
            clock.fast_forward(3000)

    phone.goto(f"{site.url}/join/")
    phone.get_by_role("textbox").fill(morning.covers[commander][1])
    phone.keyboard.press("Enter")
    expect(phone.get_by_role("heading", name=commander)).to_be_visible()
    phone.get_by_role("link", name="Incident Commander").last.click()
    colleague, roles_page = page.context.new_page(), page.context.new_page()
    colleague.set_viewport_size(PHONE)
    colleague.goto(f"{morning.url}people/")
    roles_page.goto(f"{morning.url}roles/")

    page.goto(f"{morning.url}people/")
    changes = page.locator("#changes")
    press(page, commander, "No-show", "Undo")
    skip_to_the_next_poll()
    expect(changes).to_contain_text("Scenario 1: now Incident Commander")
    expect(roles_page.locator("#changes")).to_contain_text("now Incident Commander")
    roles_page.close()
    expect(phone.get_by_text("You are marked as not coming.")).to_be_visible()
    expect(row(colleague, commander)).to_contain_text("Undo")
    press(colleague, commander, "Undo", "Check in")
    skip_to_the_next_poll()
    expect(changes).to_be_hidden()
    assert morning.roles() == planned
    expect(phone.get_by_role("link", name="Incident Commander").first).to_be_visible()

    for name in (commander, evaluator):
        press(page, name, "No-show", "Undo")
    covered = morning.roles()
    page.get_by_role("button", name="Close").click()
    page.get_by_role("link", name="Add one by hand").click()
    page.get_by_label("Name").fill("Wanda Walker")
    page.get_by_role("button", name="Add and finish").click()
    press(page, "Wanda Walker", "Check in", "Checked in")
    skip_to_the_next_poll()
    expect(colleague.get_by_role("link", name="Show the new list")).to_be_visible()
    colleague.close()
    now = morning.roles()
    assert now.items() > covered.items()
    moved = {name for name in now if now[name] != planned.get(name)}
    for name in moved:
        expect(changes.locator("strong", has_text=name)).not_to_have_count(0)
    assert_accessible(page)
    walk_in = changes.get_by_role("listitem").filter(has_text="Wanda Walker")
    own = morning.hand_out(walk_in.get_by_role("link", name="Print this person's papers"))
    assert own == ["Wanda Walker"]
    skip_to_the_next_poll()
    expect(walk_in).to_be_hidden()
    reprinted = morning.hand_out(changes.get_by_role("link", name="Print only what changed"))
    assert set(reprinted) == moved - {"Wanda Walker"}
    skip_to_the_next_poll()
    expect(changes).to_be_hidden()
    morning.assert_all_agree(phone)

    press(page, commander, "Undo", "Check in")
    page.goto(f"{morning.url}print/")
    assert_accessible(page)
    morning.hand_out(page.get_by_role("link", name="Print only what changed"))
    skip_to_the_next_poll()
    expect(page.get_by_role("link", name="Print the last changes again")).to_be_visible()
    assert morning.roles()[commander]["Scenario 1"] == "Incident Commander"
    morning.assert_all_agree(phone)


def test_a_namesake_is_asked_about_and_can_be_merged(site, page):
    page.set_viewport_size(LAPTOP)
    for agency in ("North Fire", "NFD"):
        page.goto(f"{site.url}/people/new/")
        page.get_by_label("Name").fill("Jo Müller")
        page.get_by_label("Agency").fill(agency)
        page.get_by_role("button", name="Save").click()
    page.get_by_label("Someone else of the same name").check()
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Merge with another entry").click()
    page.get_by_label("Which other entry").select_option(index=1)
    page.get_by_role("button", name="Compare them").click()
    page.get_by_label("North Fire").check()
    assert_accessible(page)
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Merge").click()
    expect(page.get_by_text("The two entries are one now.")).to_be_visible()
    page.goto(f"{site.url}/people/")
    expect(page.locator("#people tr")).to_have_text([re.compile("Jo Müller North Fire")])
