import re

import pytest
from playwright.sync_api import expect

from apps.common.categories import Category
from tests.browser.steps import (
    PHONE,
    assert_accessible,
    call_api,
    end_the_press,
    print_for_real,
    skip_to_the_next_poll,
    tap,
)
from tests.pdfs import page_texts

# Counts the notes that the page really starts.
LISTEN = """
window.notes = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { window.notes += 1; start.call(this, at); };
"""


@pytest.fixture
def phone(browser):
    """A phone with no account. A script error on it, or anything blocked, fails the test."""
    context = browser.new_context(viewport=PHONE, has_touch=True)
    errors = []
    context.on("weberror", lambda error: errors.append(str(error.error)))
    context.on("console", lambda note: "Security Policy" in note.text and errors.append(note.text))
    yield context.new_page()
    context.close()
    assert errors == []


NAMES = {"red": "Immediate", "yellow": "Delayed", "green": "Minor", "black": "Dead"}


def button(place, name):
    return place.get_by_role("button", name=name, exact=True)


def follow(page, name):
    end_the_press(page)
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def set_up_drill(page, site):
    names = ["Ada Byrne", "Bo <b>Lund</b>"]
    drill = call_api(page, "post", "rapid-drills", name="Stations", trainees=3, names=names)
    page.goto(f"{site.url}/stations/{drill['id']}/")
    return page.url


def set_up_by_hand(page, site):
    page.goto(f"{site.url}/stations/")
    assert_accessible(page)
    follow(page, "Set up a drill")
    page.get_by_label("Trainees", exact=True).fill("3")
    page.get_by_label("Their names").fill("Ada Byrne\nBo <b>Lund</b>")
    button(page, "Lay out the stations").click()
    expect(page.get_by_role("row", name="Station 2")).to_contain_text("Bo <b>Lund</b>")
    assert_accessible(page)
    return page.url


def link_to(page, label):
    return page.get_by_role("textbox", name=label).input_value()


def test_running_the_stations(site, page, phone):
    print_for_real(site)
    plan = set_up_by_hand(page, site)
    educators = link_to(page, "Educators of")
    cards = page.get_by_role("link", name="Station cards").get_attribute("href")
    assert len(page_texts(page.request.get(site.url + cards).body())) == 8
    drill = plan.split("/")[-2]
    listed = page.request.get(f"{site.url}/api/v1/rapid-drills/{drill}/cards/").json()
    right = {card["number"]: NAMES[card["category"]] for card in listed}

    name_the_third_trainee(page)
    page.goto(plan)
    keep_time(page)
    record_on_a_phone(phone, educators, right)
    type_in_station_two(page, plan, right)

    follow(page, "Results")
    expect(page.get_by_text("Shares of 8 tags.")).to_be_visible()
    expect(page.get_by_role("row", name="Ada Byrne")).to_contain_text(re.compile(r"4\s+75%"))
    expect(page.get_by_role("row", name="Cy Marsh")).to_contain_text(re.compile(r"2\s+100%"))
    expect(page.locator(".lessons li")).to_contain_text([listed[1]["pathway"]])
    assert_accessible(page)
    page.set_viewport_size(PHONE)
    assert_accessible(page)

    lose_the_trainee_and_the_link(page, phone, plan)


def name_the_third_trainee(page):
    follow(page, "Trainees")
    follow(page, "Import a spreadsheet")
    names = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"First name;Surname\nCy;Marsh\n"}
    page.get_by_label("Your spreadsheet").set_input_files(names)
    button(page, "Preview").click()
    button(page, "Import 1 row").click()
    expect(page.get_by_label("Name of trainee 3")).to_have_value("Cy Marsh")
    assert_accessible(page)


def keep_time(page):
    page.add_init_script(LISTEN)
    page.clock.install(time=0)
    follow(page, "Open the clock")
    time, call = page.get_by_role("timer"), page.locator("[data-call]:visible")
    expect(time).to_have_text("1:00")
    assert_accessible(page)
    button(page, "Full screen").click()
    expect(page.locator(".clock:fullscreen")).to_be_visible()
    page.clock.pause_at(3600)

    def after(seconds):
        before = page.evaluate("() => notes")
        page.clock.fast_forward(seconds * 1000)
        return time.inner_text(), call.inner_text(), page.evaluate("() => notes") - before

    button(page, "Start").click()
    assert after(29) == ("0:31", "Card 1 of 2", 0)
    assert after(1) == ("0:30", "Card 2 of 2", 1)
    assert after(30) == ("1:00", "Next!", 3)
    button(page, "Pause").click()
    assert after(100) == ("1:00", "Paused", 0)
    button(page, "Start").click()
    after(10)
    page.reload()
    expect(page.get_by_role("heading")).to_have_text("Round 2 of 8")
    expect(time).to_have_text("0:50")
    button(page, "Next round").click()
    expect(page.get_by_role("heading")).to_have_text("Round 3 of 8")
    assert after(360) == ("0:00", "Finished", 4)
    page.clock.resume()


def record_on_a_phone(phone, educators, right):
    def tag(who, card, colour):
        tap(button(phone.get_by_role("group", name=f"{who}, Card {card}"), colour))

    phone.clock.install()
    phone.goto(educators)
    follow(phone, "Station 1")
    status, second_card = phone.get_by_role("status"), phone.locator("[data-card='2']")
    row = phone.get_by_role("group").first
    row.locator("[data-name]").evaluate("(name) => name.append(' Featherstonehaugh-Wolfe')")
    height = row.bounding_box()["height"]
    tag("Ada Byrne", 1, right[1])
    assert row.bounding_box()["height"] == height
    expect(second_card.locator(".steps")).to_be_hidden()
    tag("Ada Byrne", 2, "Delayed" if right[2] == "Immediate" else "Immediate")
    expect(second_card.locator(".steps")).to_be_visible()
    expect(status.get_by_text("All answers are saved.")).to_be_visible()
    assert_accessible(phone)

    phone.context.set_offline(True)
    tap(button(phone, "Next trainee"))
    tag("Cy Marsh", 1, "Minor" if right[1] == "Dead" else "Dead")
    tag("Cy Marsh", 1, right[1])
    tag("Cy Marsh", 2, right[2])
    expect(status.get_by_text("No signal. Answers kept on this phone: 2.")).to_be_visible()
    assert_accessible(phone)

    # The tab is closed with no signal, and opened again later.
    station = phone.url
    phone.once("dialog", lambda dialog: dialog.accept())
    phone.goto("about:blank")
    phone.context.set_offline(False)
    phone.goto(station)
    expect(status.get_by_text("All answers are saved.")).to_be_visible()
    pressed = phone.get_by_role("group", name="Cy Marsh").get_by_role("button", pressed=True)
    expect(pressed).to_have_text([right[1], right[2]])


def type_in_station_two(page, plan, right):
    colour_of = {name: colour for colour, name in NAMES.items()}
    page.goto(plan)
    follow(page, "Enter from paper")
    expect(page.get_by_label("Cy Marsh, card 1")).to_have_value(colour_of[right[1]])
    follow(page, "2")
    expect(page.get_by_label("Bo <b>Lund</b>, card 3")).to_be_focused()
    page.keyboard.type((colour_of[right[3]][0].upper() + Category(colour_of[right[4]]).digit) * 2)
    assert_accessible(page)
    button(page, "Save and go to the next station").click()
    expect(page.get_by_role("heading", name="Sheet of station 3")).to_be_visible()


def lose_the_trainee_and_the_link(page, phone, plan):
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{plan}trainees/")
    button(page, "Remove Cy Marsh").click()
    expect(page.get_by_role("heading", name="2 trainees")).to_be_visible()
    tap(button(phone, "Immediate").first)
    refused = phone.get_by_role("alert").filter(has_text="These could not be saved.")
    expect(refused).to_contain_text("Cy Marsh, Card 1: Immediate")
    skip_to_the_next_poll(phone)
    # The notice that a poll brings makes the dock taller, and so moves what is above it.
    expect(phone.locator(".dock").get_by_role("alert")).to_contain_text("has changed")
    tap(button(phone, "I have written them down"))

    page.goto(plan)
    button(page, "Withdraw").first.click()
    expect(page.get_by_text("That link no longer works.")).to_be_visible()
    tap(button(phone, "Next trainee"))
    tap(button(phone, "Minor").first)
    expect(phone.get_by_text("This link no longer works.")).to_be_visible()
    phone.once("dialog", lambda dialog: dialog.accept())
    phone.goto(link_to(page, "Educators of") + "1/")
    expect(phone.get_by_text("All answers are saved.")).to_be_visible()
    page.goto(f"{plan}enter/1/")
    expect(page.get_by_label("Bo <b>Lund</b>, card 1")).to_have_value("green")


def test_drilling_alone_and_the_charts(site, page, phone):
    plan = set_up_drill(page, site)
    phone.clock.install()
    own = f"{site.url}/api/v1/rapid-drills/{plan.split('/')[-2]}/trainee-links/"
    phone.goto(page.request.get(own).json()[0]["link"]["url"])
    expect(phone.get_by_text("You are drilling as Ada Byrne.")).to_be_visible()
    assert_accessible(phone)
    button(phone, "Start").tap()

    expect(phone.get_by_role("heading")).to_have_text("Patient 1 of 16")
    phone.wait_for_load_state()
    assert_accessible(phone)
    phone.clock.fast_forward(16_000)
    phone.reload()
    phone.clock.fast_forward(15_000)
    expect(phone.get_by_role("heading", name="Out of time")).to_be_visible()
    first_was_red = phone.locator(".verdict .triage").inner_text() == "Immediate"

    follow(phone, "Next patient")
    phone.context.set_offline(True)
    tap(button(phone, "Immediate"))
    expect(phone.get_by_text("No signal.")).to_be_visible()
    phone.clock.fast_forward(60_000)
    phone.context.set_offline(False)
    expect(phone.get_by_text("You said")).to_be_visible()
    expect(phone.locator(".steps")).to_be_visible()
    assert_accessible(phone)

    for _card in range(14):
        follow(phone, "Next patient")
        tap(button(phone, "Immediate"))
    follow(phone, "See how you did")
    # Nine of the 16 pathways are red.
    expect(phone.get_by_role("heading", level=1)).to_have_text(f"{9 - first_was_red} of 16 right")
    assert_accessible(phone)

    page.goto(f"{plan}results/")
    expect(page.get_by_role("heading", name="No answers yet")).to_be_visible()
    follow(page, "Drilling alone")
    expect(page.get_by_role("row", name="Ada Byrne")).to_contain_text("15")

    page.goto(f"{site.url}/stations/")
    follow(page, "Algorithm charts")
    follow(page, "JumpSTART")
    expect(page.locator(".outcome")).to_have_count(10)
    assert_accessible(page)
    page.set_viewport_size(PHONE)
    assert_accessible(page)
