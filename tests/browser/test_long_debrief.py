"""A debrief whose lists take several pages, and its annex."""

import re

from playwright.sync_api import expect

from apps.debriefs.folders import FolderLog, RunFolder
from tests.browser.steps import (
    LAPTOP,
    PHONE,
    assert_accessible,
    import_run,
    print_for_real,
    skip_to_the_next_poll,
)
from tests.browser.test_open_debriefs import IS_FULL_SCREEN, send
from tests.sketches import noted, patient, responder, ride_gpx, run_record


def test_pages_are_kept_while_the_debrief_changes(site, page, tmp_path):
    labels = [f"P{number}" for number in range(1, 71)]
    events = [noted(60 + n, "triaged", label, "yellow") for n, label in enumerate(labels)]
    events += [noted(200 + n, "note", "", f"Note {n}") for n in range(200)]
    roster = [patient(label, logger="") for label in labels]
    roster += [responder(name, f"Ambulance {name}") for name in "12"]
    logs = [FolderLog(f"{name}.gpx", name, lambda: ride_gpx(600)) for name in "12"]
    page.clock.install()
    import_run(site, page, tmp_path, RunFolder(run_record(events=tuple(events)), roster, logs))

    def turn(where, pages, number):
        where.get_by_label(pages).get_by_role("link", name=number, exact=True).click()
        expect(where.get_by_label(pages).locator("[aria-current]")).to_have_text(number)

    expect(page.locator("#events tbody tr")).to_have_count(250)
    page.get_by_role("heading", name="What happened when").click()
    turn(page, "Pages of events", "2")
    expect(page.locator("#events tbody tr").last).to_contain_text("Note 199")

    room = page.context.new_page()
    room.set_viewport_size(LAPTOP)
    room.goto(f"{page.url.split('?')[0]}present/")
    room.get_by_role("button", name="Patients", exact=True).click()
    room.get_by_role("button", name="Full screen").click()
    turn(room, "Pages of patients", "2")
    send(page, "findings", text="The radio was loud.", goes_first=True)
    skip_to_the_next_poll(page)
    for each in (page, room):
        expect(each.locator("#summary")).to_contain_text("The radio was loud.")
    expect(page.locator("#events tbody tr")).to_have_count(20)
    expect(page.locator("#events")).to_be_visible()
    expect(room.locator("#timelines [aria-current]")).to_have_text("2")
    expect(room.locator("#timelines")).to_be_visible()
    assert room.evaluate(IS_FULL_SCREEN)

    print_for_real(site)
    page.get_by_role("link", name="Show the annex").click()
    expect(page.get_by_role("img", name=re.compile("^Heat map"))).to_have_count(1)
    page.set_viewport_size(PHONE)
    assert_accessible(page)
    with page.expect_download(timeout=60_000) as download:
        page.get_by_role("link", name="The annex as a PDF").click()
    assert download.value.suggested_filename.endswith("annex.pdf")
