"""All four phases, with a dispatcher and two hospitals on phones of their own."""

from playwright.sync_api import expect

from tests.browser.steps import PHONE, assert_accessible, call_api, go_to, print_for_real
from tests.pdfs import page_texts

CAPACITY = {"Immediate patients": "5", "Delayed patients": "5", "Minor patients": "20"}
CAPACITY |= {"Operating rooms": "3"}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add_hospitals(page):
    for name, lat, level in (("Northside", 48.02, 1), ("Hilltop", 48.12, 3)):
        hospital = {"name": name, "lat": lat, "lon": 11, "trauma_level": level, "red": 4}
        hospital |= {"yellow": 4, "green": 12, "operating_rooms": 2}
        hospital["specialities"] = [
            *("intensive_care", "neurosurgery", "orthopaedics", "plastic_surgery")
        ]
        call_api(page, "post", "hospitals", **hospital)


def set_up(page):
    go_to(page, "PEMAAF exercises")
    page.get_by_role("link", name="New exercise").click()
    page.get_by_label("What happened").fill("A train has derailed")
    page.locator("#map[data-ready]").click()
    expect(page.get_by_label("Where")).not_to_be_empty()
    page.get_by_label("Where").fill("48, 11")
    page.get_by_label("When it happens").fill("2026-05-13T18:00")
    page.get_by_label("Number of patients").fill("20")
    page.get_by_text("children and seed").click()
    page.get_by_label("Seed").fill("1")
    press(page, "Save")


def open_link(page, name, context):
    page.get_by_role("link", name=name, exact=True).click()
    phone = context.new_page()
    phone.goto(page.locator(".copy input").input_value())
    page.get_by_role("link", name="Back to all hospitals").click()
    expect(phone.get_by_role("heading", name="No alert yet")).to_be_visible()
    return phone


def score(phone, *answers):
    for answer in (*answers, "50 casualties or fewer", "Normal", "all wards are open", "evening"):
        phone.get_by_role("radio", name=answer).check()
    press(phone, "Send the score")


def decide(phone, level, why=""):
    phone.get_by_role("radio", name=level).check()
    for label, value in {"Why": why, **CAPACITY}.items():
        phone.get_by_label(label).fill(value)
    press(phone, "Tell dispatch")


def test_four_phases(site, page, new_context):
    print_for_real(site)
    page.on("dialog", lambda dialog: dialog.accept())
    add_hospitals(page)
    set_up(page)
    north, hill = (
        open_link(page, name, new_context(viewport=PHONE)) for name in ("Northside", "Hilltop")
    )

    press(page, "Alert every hospital")
    expect(north.get_by_text("Yours is the nearest hospital.")).to_be_visible()
    assert_accessible(north)
    score(north, "The nearest hospital", "Traumatic at a CTS,")
    score(hill, "Within 10 km", "Traumatic at a CTZ,")
    expect(page.get_by_role("heading", name="2 of 2 have scored")).to_be_visible()
    expect(page.get_by_role("row", name="Hilltop")).to_contain_text("Should be 8")

    press(page, "Make the second call to all")
    decide(north, "Red alert")
    decide(hill, "Red alert", "Our plan is on or off")
    expect(hill.get_by_role("row", name="Total")).to_have_text("Total98")
    expect(page.get_by_role("heading", name="2 of 2 have chosen a level")).to_be_visible()
    assert_accessible(page)

    press(page, "Sort and distribute the patients")
    page.wait_for_url("**/patients/")
    for box in page.get_by_role("checkbox").all():
        box.check()
    hilltop = page.get_by_role("option", name="Hilltop").get_attribute("value")
    page.get_by_label("Send those ticked to").select_option(hilltop)
    press(page, "Move")
    expect(page.get_by_text("Patients moved: 19.")).to_be_visible()

    press(page, "Tell every hospital")
    expect(north.get_by_text("You are getting no patients.")).to_be_visible()
    expect(hill.get_by_text("You are getting 19 patients")).to_be_visible()
    press(hill, "Understood")
    expect(page.get_by_role("heading", name="1 of 2 have confirmed")).to_be_visible()

    press(page, "End the exercise")
    pdf = page.get_by_role("link", name="PDF").get_attribute("href")
    expect(page.get_by_role("row", name="Hilltop").first).to_contain_text("Higher than suggested")
    assert "0.95 (19/20) Saturated" in " ".join(page_texts(page.request.get(site.url + pdf).body()))
    expect(north.get_by_text("The exercise is over.")).to_be_visible()
