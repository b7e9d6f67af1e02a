"""A coordinator plans a day for 40 people, from nothing to the printed pack."""

import re
from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.steps import PHONE, assert_accessible, go_to, id_of, print_for_real
from tests.pdfs import page_texts


def people_sheet():
    levels = ["experienced", "new", "some", "new"]
    rows = [f"Responder {n:02};Valley EMS;EMT;{levels[n % 4]};;" for n in range(30)]
    rows += [f"Actor {n};;Volunteer;;;" for n in range(6)]
    rows += ["Mia Young;;;;7;Mother", "Leo Young;;;;9;Mother"]
    text = "\r\n".join(["Name;Agency;Qualification;Experience;Age;Consent", *rows])
    return {"name": "people.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}


def open_tab(page, name):
    go_to(page, name)
    assert_accessible(page)


def start_the_day(page):
    page.get_by_role("link", name="New drill day").click()
    page.get_by_label("Name").fill("Spring drill")
    page.get_by_label("Date").fill(str(timezone.localdate() + timedelta(days=30)))
    page.get_by_label("One long scenario").check()
    expect(page.get_by_label("Scenario 2")).to_be_hidden()
    page.get_by_label("Three short scenarios").check()
    page.get_by_label("Start").fill("08:30")
    page.get_by_role("button", name="Create the day").click()
    expect(page.get_by_role("heading", name="Next: Participants")).to_be_visible()
    expect(page.get_by_text("All 16 pathways are used.")).to_be_visible()
    with page.expect_response("**/planning/*/"):
        page.get_by_label("Safety is settled").check()
    page.reload()
    expect(page.get_by_label("Safety is settled")).to_be_checked()
    assert_accessible(page)
    open_tab(page, "Schedule")
    page.get_by_role("button", name="Move Rapid triage drill earlier").click()
    expect(page.get_by_role("listitem").filter(has_text="10:10–10:30")).to_contain_text("Rapid")


def add_people(page, phone):
    open_tab(page, "Participants")
    page.get_by_role("link", name="Import a spreadsheet").click()
    page.locator("[type=file]").set_input_files(people_sheet())
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import 38 rows").click()
    page.get_by_role("link", name="Add one by hand").click()
    page.get_by_label("Name").fill("Inês Costa")
    page.get_by_role("button", name="Add and finish").click()
    page.get_by_role("link", name="Share a sign-up link").click()
    phone.goto(page.locator(".copy input").input_value())
    phone.get_by_label("Name", exact=True).fill("Omar Walk-in")
    phone.get_by_role("button", name="Sign up").click()
    expect(phone.get_by_text("You are on the list")).to_be_visible()
    open_tab(page, "Participants")
    expect(page.get_by_role("heading", name="40 people")).to_be_visible()


def assign_roles(page):
    open_tab(page, "Roles")
    page.get_by_role("button", name="Assign the roles").click()
    assert_accessible(page)
    page.get_by_role("link", name="See all and change: Scenario 2").click()
    assert_accessible(page)
    page.get_by_label("Find a name or a role").fill("ines")
    page.get_by_role("link", name="Change", exact=True).click()
    page.get_by_label("New role").select_option("leader:command")
    page.get_by_role("button", name="Change").click()
    commander = page.get_by_role("listitem").filter(has_text="Incident Commander")
    expect(commander).to_contain_text("Inês Costa")
    expect(commander.get_by_role("button", name="Pinned")).to_be_visible()


def test_from_nothing_to_the_printed_pack(site, page, new_context):
    print_for_real(site)
    phone = new_context(viewport=PHONE).new_page()
    start_the_day(page)
    day = id_of("days", page)
    add_people(page, phone)
    assign_roles(page)
    open_tab(page, "Overview")
    page.get_by_role("link", name="Add GPS tracking to this day").click()
    assert_accessible(page)
    page.get_by_label("Their numbers").fill("001-012")
    page.get_by_role("button", name="Add and assign them").click()
    expect(page.get_by_text("6 of 6").first).to_be_visible()
    open_tab(page, "Print")
    with page.expect_response(
        lambda each: each.url.endswith("everything.pdf"), timeout=120_000
    ) as got:
        page.get_by_role("button", name="Print everything").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
    pages = page_texts(page.request.get(got.value.url).body())
    covers = [each for each in pages if "Your own page" in each]
    assert len(covers) == 40
    [cover] = [each for each in covers if "Inês Costa" in each]
    assert "Scenario 2, 13:45: Incident Commander" in cover
    for words in (
        "Sign-in sheet",
        "Logger sheet",
        "Packing list",
        "IC EVALUATOR",
        "Real emergency",
    ):
        assert any(words in each for each in pages), words

    phone.goto(f"{site.url}/join/")
    phone.get_by_role("textbox").fill(re.search(r"type (\w{4} \w{4})", cover)[1])
    phone.keyboard.press("Enter")
    expect(phone.get_by_role("heading", name="Inês Costa")).to_be_visible()
    assert_accessible(phone)
    phone.get_by_role("link", name="Incident Commander").last.click()
    expect(phone.get_by_text("Declare a mass-casualty incident")).to_be_visible()
    assert_accessible(phone)

    page.goto(f"{site.url}/days/{day}/people/")
    page.set_viewport_size(PHONE)
    page.get_by_label("Find a name").fill("Inês")
    page.get_by_role("button", name="No-show").click()
    expect(page.get_by_text(re.compile("Scenario 2: .* to Incident Commander"))).to_be_visible()
    page.get_by_label("Find a name").fill("Omar")
    page.get_by_role("button", name="Check in", exact=True).click()
    expect(page.locator("#counts")).to_have_text("Expected: 38 · Checked in: 1 · No-show: 1")
    assert_accessible(page)
