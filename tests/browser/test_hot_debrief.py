"""Editing the findings, presenting them and replaying the run, on a real installation."""

import re

import pytest
from playwright.sync_api import expect

from apps.debriefs.folders import FolderLog, RunFolder
from apps.tracking import logs
from tests.browser.folds import unfold_the_debrief
from tests.browser.steps import PHONE, assert_accessible, import_run, print_for_real
from tests.pdfs import page_texts
from tests.sketches import noted, patient, responder, ride_gpx, run_record, walk

TEAM = "<b>Engine</b> 1"
# Whether the canvas has the colour of the ring round a finding's patient.
RINGED = """(canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).includes(0xff7c2a84);
}"""


@pytest.fixture
def debrief(site, page, tmp_path):
    events = (
        noted(60, "triaged", "P1", "yellow"),
        noted(90, "triaged", "P2", "green"),
        noted(400, "checked", "", "0", "triage: Put on the vest"),
    )
    crew = logs.write_gpx(walk((-60, 20), (3700, 30), every=5))
    folder = RunFolder(
        run_record(events=events),
        [patient("P1"), patient("P2", "green"), responder("R", TEAM)],
        [
            FolderLog("P1.gpx", "P1", lambda: ride_gpx(1500)),
            FolderLog("P2.gpx", "P2", lambda: ride_gpx(600)),
            FolderLog("R.gpx", "R", lambda: crew),
        ],
    )
    import_run(site, page, tmp_path, folder)
    expect(page.locator(".headlines li")).to_have_count(3)
    return page


def watch_the_replay(page):
    page.locator(".headlines li", has_text="left for hospital").get_by_role("link").click()
    replay, clock, canvas = (page.locator(each) for each in ("#replay", "#clock", "canvas.movers"))
    expect(clock).to_have_text("10:10")
    expect(replay).to_have_attribute("data-drawn", "3")
    assert canvas.evaluate(RINGED)
    assert_accessible(page)

    page.get_by_role("button", name="Left undone").click()
    expect(clock).to_have_text("6:40")
    assert not canvas.evaluate(RINGED)
    page.get_by_text("Who is shown").click()
    page.get_by_label(TEAM).uncheck()
    page.get_by_label("Red patients").uncheck()
    expect(replay).to_have_attribute("data-drawn", "1")
    page.get_by_role("button", name="Everyone", exact=True).click()

    page.get_by_label("Time from the call").fill("1000")
    expect(replay).to_have_attribute("data-drawn", "2")
    page.get_by_label("Speed").select_option("300")
    page.get_by_role("button", name="Play").click()
    for _frame in range(35):  # each of a quarter of a second, which is 75 s of the run
        page.clock.fast_forward(250)
    expect(clock).to_have_text("1:00:00")
    expect(replay).to_have_attribute("data-drawn", "1")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.set_viewport_size(PHONE)
    assert_accessible(page)


def edit_the_findings(page):
    unfold_the_debrief(page)
    page.get_by_role("link", name="Edit P1 was tagged yellow").click()
    page.get_by_label("Finding", exact=True).fill("A red patient was missed.")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Strike out One item").click()
    page.get_by_role("link", name="Add your own").click()
    page.get_by_label("Finding", exact=True).fill("The radios failed.")
    page.get_by_label("When, on the drill clock").fill("5:30")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".headlines strong")).to_have_text(
        ["The radios failed.", "A red patient was missed.", re.compile("P2 .* left for hospital")]
    )
    assert_accessible(page)


def present(page):
    page.get_by_role("link", name="Present to the room").click()
    expect(page.get_by_text("The radios failed.").first).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="The picture").click()
    expect(page.get_by_role("img", name="Each patient's wait")).to_be_visible()
    page.get_by_label("Length of the debrief").select_option("20")
    page.get_by_role("button", name="Start").click()
    page.clock.fast_forward("05:00")
    expect(page.get_by_role("timer")).to_have_text(re.compile("^1[45]:"))

    page.keyboard.press("PageDown")
    expect(page.get_by_label("Triage Leader")).to_be_checked()
    expect(page.get_by_role("row", name="Put on the vest Not done")).to_be_visible()
    note = page.get_by_label("Note what is said")
    note.fill("We were two short.")
    note.press("Enter")
    expect(page.locator("#remarks li")).to_contain_text(["Triage Leader: We were two short."])
    expect(note).to_be_empty()

    note.fill("Half a thought")
    page.reload()
    expect(note).to_have_value("Half a thought")
    expect(page.get_by_label("Triage Leader")).to_be_checked()
    page.clock.fast_forward("16:00")
    expect(page.get_by_role("timer")).to_contain_text("over")
    page.get_by_role("link", name="Back to the debrief").click()


def test_a_run_is_replayed_its_findings_edited_and_presented_and_the_pdf_follows(site, debrief):
    address, size = debrief.url, debrief.viewport_size
    debrief.clock.install()
    watch_the_replay(debrief)
    debrief.set_viewport_size(size)
    debrief.goto(address)
    edit_the_findings(debrief)
    print_for_real(site)
    present(debrief)
    with debrief.expect_download() as download:
        debrief.get_by_role("link", name="Download the PDF").click()
    text = " ".join(page_texts(download.value.path().read_bytes()))
    for words in ("A red patient was missed.", "The radios failed.", "We were two short."):
        assert words in text
    assert "One item" not in text
    debrief.set_viewport_size(PHONE)
    assert_accessible(debrief)


def test_the_replay_opens_where_somebody_is_first_seen(site, page, tmp_path):
    crew = logs.write_gpx(walk((120, 20), (3700, 30), every=5))
    logged = [FolderLog("R.gpx", "R", lambda: crew)]
    import_run(site, page, tmp_path, RunFolder(run_record(), [responder("R", TEAM)], logged))
    page.get_by_role("link", name="Replay").click()
    expect(page.locator("#replay")).to_have_attribute("data-drawn", "1")
    expect(page.locator("#clock")).to_have_text("2:00")
