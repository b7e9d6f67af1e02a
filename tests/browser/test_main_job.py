"""From an empty installation to the downloaded PDF, as an evaluator would do it."""

import base64
import json
import math
import re
from datetime import UTC, datetime
from pathlib import Path
from statistics import median

import pytest
from playwright.sync_api import expect
from scipy.stats import logrank, mannwhitneyu

from apps.common.sheets import write_xlsx
from apps.demo.simulation.tracks import Conditions, simulate
from apps.runs.records import write_areas
from apps.tracking.loggers.roster import roster_layout
from tests.browser.folds import unfold_the_debrief
from tests.browser.steps import (
    PHONE,
    assert_accessible,
    call_api,
    create_day,
    fill_in_account,
    go_to,
    id_of,
    let_timers_run,
    print_for_real,
)
from tests.files import zipped
from tests.pdfs import page_texts

DROP = """([name, content]) => {
    const dataTransfer = new DataTransfer();
    const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
    dataTransfer.items.add(new File([bytes], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def create_run(page):
    page.get_by_role("link", name="New drill day").click()
    page.get_by_label("Name").fill("Spring drill")
    page.get_by_label("Date").fill("2026-05-16")
    page.get_by_label("Place").fill("Old quarry")
    page.get_by_role("button", name="Create the day").click()
    page.get_by_role("link", name="Add a run").click()
    page.get_by_label("Name").fill("Bus crash")
    page.get_by_label("Emergency call").fill("10:00")
    page.get_by_label("End", exact=True).fill("12:30")
    page.get_by_role("button", name="Create the run").click()


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def map_point(page, across, down):
    page.locator("#map[data-ready]").scroll_into_view_if_needed()
    x, y = middle(page.locator("#map").bounding_box())
    return x + across, y + down


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    page.mouse.up()


def save_area(page, kind, name):
    page.get_by_label("Kind").select_option(label=kind)
    page.get_by_label("Name").fill(name)
    page.get_by_role("button", name="Save the area").click()
    expect(page.locator(".area-name", has_text=name)).to_have_count(1)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return Path(started.value.path()).read_bytes()


def test_from_a_box_of_loggers_to_the_pdf(site, page, tmp_path):
    simulation = simulate(Conditions(datetime(2026, 5, 16, 8, tzinfo=UTC), has_mishaps=False))
    folder = simulation.folder
    expect(page.get_by_role("button", name="Load the demo")).to_be_visible()
    create_run(page)

    page.get_by_role("link", name="Open the list").click()
    page.get_by_role("link", name="Import a spreadsheet").click()
    (tmp_path / "list.xlsx").write_bytes(
        write_xlsx(roster_layout().header, [entry.cells() for entry in folder.roster[1:]])
    )
    page.get_by_label("Your spreadsheet").set_input_files(tmp_path / "list.xlsx")
    page.get_by_role("button", name="Preview").click()
    assert_accessible(page)
    page.get_by_role("button", name="Import 79 rows").click()
    page.get_by_label("Worn by").select_option("patient")
    page.get_by_label("Logger").fill("1")
    page.get_by_label("Patient number").fill("P01")
    page.get_by_label("Right category").select_option(folder.roster[0].category)
    page.get_by_role("button", name="Add").click()

    go_to(page, "Logger files")
    (box := tmp_path / "box").mkdir()
    for log in folder.logs[:50]:
        (box / log.name.replace("002", "no label")).write_bytes(log.read())
    (box / "broken.gpx").write_bytes(b"\x00\x01")
    page.get_by_label("Choose a folder").set_input_files(box)
    expect(page.get_by_text("New files: 51")).to_be_visible()
    rest = zipped({log.name: log.read() for log in folder.logs[50:-1]})
    page.evaluate(DROP, ["rest.zip", base64.b64encode(rest).decode()])
    expect(page.get_by_text("Still missing: 002, 080")).to_be_visible()
    expect(page.get_by_role("heading", name="Files that gave no track")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Logger of no label.nmea").select_option("002")
    page.get_by_role("button", name="Match").click()
    expect(page.get_by_text("79 of 80 loggers have a track")).to_be_visible()
    page.get_by_label("Choose files").set_input_files(box / "001.gpx")
    expect(page.get_by_text("Already here, so nothing changed: 1")).to_be_visible()

    page.get_by_role("link", name="Next: draw the areas").click()
    *scene, hospital = folder.run.areas
    (tmp_path / "areas.geojson").write_bytes(write_areas(scene))
    page.get_by_text("Upload GeoJSON").click()
    page.get_by_label("GeoJSON file").set_input_files(tmp_path / "areas.geojson")
    page.get_by_role("button", name="Upload").click()

    go_to(page, "Debrief")
    unfold_the_debrief(page)
    expect(page.get_by_role("heading", name="Time to leave the scene")).to_be_visible()

    go_to(page, "Areas")
    (west, south), _, (east, north), *_ = hospital.geometry["coordinates"][0]
    page.locator("#map[data-ready]").wait_for()
    page.get_by_text("Type coordinates").click()
    page.get_by_label("Latitude, longitude").fill(f"{(south + north) / 2}, {(west + east) / 2}")
    page.get_by_role("button", name="Go there").click()
    page.get_by_role("button", name="Draw a box").click()
    scale = page.locator(".leaflet-control-scale-line")
    half = 55 * scale.bounding_box()["width"] / float(scale.inner_text().removesuffix(" m"))
    drag(page, map_point(page, -half, -half), map_point(page, half, half))
    print_for_real(site)
    save_area(page, "Hospital", "Valley Hospital")
    assert_accessible(page)

    go_to(page, "Debrief")
    expect(page.get_by_role("heading", name="Time to hospital")).to_be_visible()
    assert_accessible(page)
    report = json.loads(download(page, "The figures as JSON"))
    arrivals = {each["patient"]: each["arrived_s"] for each in report["patients"]}
    assert arrivals == {p: s and pytest.approx(s, abs=20) for p, s in simulation.arrivals_s.items()}

    pages = page_texts(download(page, "Download the PDF"))
    assert "Bus crash Saturday, 16 May 2026 · emergency call 10:00, end 12:30" in pages[0]
    assert "21 of 23" in pages[0]
    times, text = {}, " ".join(pages)
    names = {"red": "Immediate", "yellow": "Delayed", "green": "Minor"}
    for category, count in (("red", 8), ("yellow", 4), ("green", 11)):
        labels = [entry.patient for entry in folder.roster if entry.category == category]
        times[category] = [arrivals[label] for label in labels if arrivals[label]]
        row = re.search(rf"{names[category]} (\d+) of {count}" + r" (\d+) min" * 4, text)
        # The first median counts those who never arrived, as later than all who did.
        everyone = times[category] + [math.inf] * (count - len(times[category]))
        figures = [min(everyone), median(everyone), median(times[category]), max(times[category])]
        minutes = [seconds / 60 for seconds in figures]
        assert [*map(int, row.groups())] == pytest.approx([len(times[category]), *minutes], abs=0.5)
    tests = (test(times["red"], times["yellow"]).pvalue for test in (logrank, mannwhitneyu))
    figures = " ".join(f"{p:.{3 if p < 0.1 else 2}f}" for p in tests)
    assert f"8 of 8 and 4 of 4 {figures} " in text
    assert "No file came from these loggers: 080" in text
    assert "A Red treatment" in text

    page.get_by_role("link", name="Show the annex").click()
    expect(page.get_by_role("heading", name="Moving together")).to_be_visible()
    assert_accessible(page)
    assert "Engine 1 Moved together" in " ".join(page_texts(download(page, "The annex as a PDF")))


def test_areas_are_drawn_before_the_run_then_reshaped_and_renamed(site, page):
    page.route("**/files/tracks/", lambda route: route.abort(), times=1)  # and it still works

    def corners():
        [area] = page.request.get(f"{site.url}/api/v1/runs/{id_of('runs', page)}/areas/").json()
        return area["geometry"]["coordinates"][0]

    times = {"call": "2026-05-16T08:00Z", "end": "2026-05-16T10:30Z"}
    run = call_api(page, "post", "runs", drill=create_day(page), name="Bus crash", **times)
    page.goto(f"{site.url}/runs/{run['id']}/areas/")
    expect(page.get_by_text("There is nothing to draw by yet")).to_be_visible()
    page.get_by_label("Latitude, longitude").fill("33.9° S, 151.2° E")
    page.get_by_role("button", name="Go there").click()
    page.get_by_role("button", name="Draw an outline").click()
    for corner in ((-80, 60), (80, 60), (0, -80), (-80, 60)):
        page.mouse.move(*map_point(page, *corner), steps=3)
        page.mouse.click(*map_point(page, *corner), delay=80)
        let_timers_run(page, 150)  # Leaflet.draw ignores a click that follows another at once
    save_area(page, "Treatment area", "<b>Tent</b>")
    drawn = corners()
    assert (len(drawn), drawn[0]) == (4, pytest.approx([151.2, -33.9], abs=0.002))

    page.get_by_role("link", name="<b>Tent</b>").click()
    expect(page.locator(".leaflet-editing-icon")).to_have_count(6)
    page.locator("#map[data-ready]").scroll_into_view_if_needed()
    handles = [each.bounding_box() for each in page.locator(".leaflet-editing-icon").all()]
    x, y = middle(min(handles, key=lambda handle: handle["y"]))
    drag(page, (x, y), (x, y - 60))
    save_area(page, "Treatment area", "Red tent")
    assert corners()[2][1] > drawn[2][1]
    assert corners()[:2] == drawn[:2]


def test_the_demo_an_invitation_and_a_shared_debrief(site, page, new_context):
    page.get_by_role("button", name="Load the demo").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("img", name="Each patient's wait")).to_be_visible(timeout=180_000)
    expect(page.get_by_text("Simulated data")).to_be_visible()
    run = id_of("runs", page)
    page.get_by_role("button", name="Make a link").click()
    code = page.locator(".code").inner_text()

    phone = new_context(viewport=PHONE).new_page()
    phone.goto(site.url)
    phone.get_by_role("link", name="Taking part in a drill?").click()
    phone.get_by_label("Code").fill(code.lower())
    phone.get_by_role("button", name="Open").click()
    expect(phone.get_by_text("21 of 23").first).to_be_visible()
    unfold_the_debrief(phone)
    assert_accessible(phone)
    too_wide = "parts => parts.filter(part => part.scrollWidth > part.clientWidth).length"
    assert (
        phone.locator("#times figure, #times .scroll, #timelines .scroll").evaluate_all(too_wide)
        == 0
    )

    go_to(page, "Organisation")
    page.get_by_role("button", name="Invite an evaluator").click()
    assert_accessible(page)
    phone.goto(page.get_by_label("Invitation for a new evaluator").input_value())
    fill_in_account(phone, "evaluator")
    phone.get_by_role("link", name="Demo drill day").click()
    phone.get_by_role("link", name="Open the run").click()
    for tab in ("The run", "Who wore what", "Timeline", "Run details", "Areas", "Logger files"):
        go_to(phone, tab)
        assert_accessible(phone)

    page.goto(f"{site.url}/runs/{run}/files/")
    page.get_by_role("link", name="003.csv").click()
    page.locator("#map[data-ready]").wait_for()
    name = middle(page.locator(".area-name", has_text="Red treatment").bounding_box())
    outlines = [each.bounding_box() for each in page.locator("#map path").all()]
    assert pytest.approx(name, abs=3) in [middle(box) for box in outlines if box]
    assert_accessible(page)
    page.get_by_label("Shift its times by").fill("-180")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Its times were shifted by -3 h.")).to_be_visible()

    page.goto(f"{site.url}/api/v1/docs/")
    expect(page.get_by_text("/api/v1/agencies/", exact=True).first).to_be_visible()
