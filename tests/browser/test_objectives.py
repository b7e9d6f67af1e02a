"""An objective is entered once, and goes from the plan to the approved report."""

import re
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.control.domain.phone_users import evaluators_link
from apps.tracking.loggers.domain.lending import open_run
from tests.browser.steps import PHONE, assert_accessible, end_the_press, go_to, tap
from tests.browser.test_every_page import become
from tests.conftest import signed_in
from tests.days import field, plan

TITLE = "Get every red patient away in good time"
TARGET = "The last Immediate patient has left within 45 minutes."
TASK = "Log where each patient went"


def press(page, name, role="button"):
    end_the_press(page)
    page.get_by_role(role, name=name, exact=True).click()


def test_an_objective_is_entered_once(
    live_server, page, new_context, coordinator, evaluator, api, work, blank_pdfs
):
    drill = plan(coordinator.organisation, day=timezone.localdate() + timedelta(days=1))
    become(signed_in(coordinator), page, live_server.url)
    page.goto(live_server.url + drill.get_absolute_url())
    go_to(page, "Objectives")
    press(page, "Add an objective", "link")
    page.get_by_label(re.compile("^Objective")).fill(TITLE)
    page.get_by_label("Critical Transportation").check()
    target = page.get_by_role("group", name="Target 1")
    target.get_by_label("Measured as").select_option("last_red_gone")
    target.get_by_label("Limit").fill("45")
    page.get_by_role("group", name="Task 1").get_by_label("Task").fill(TASK)
    page.get_by_role("button", name="Save", exact=True).dblclick()
    expect(page.get_by_role("heading", name=TITLE)).to_have_count(1)
    left_open = page.context.new_page()
    left_open.goto(page.url)

    go_to(page, "Papers")
    press(page, "Exercise plan", "link")
    expect(page.get_by_role("heading", name="Exercise plan").first).to_be_visible()
    expect(page.get_by_text(TITLE).first).to_be_visible()

    run = open_run(field(drill))
    control, call = f"/api/v1/runs/{run.pk}/control", timezone.now() - timedelta(minutes=30)
    assert api.post(f"{control}/start/", {"at": call.isoformat()}).status_code == 200
    phone = new_context(viewport=PHONE, has_touch=True).new_page()
    phone.goto(live_server.url + evaluators_link(run).get_absolute_url())
    sent = phone.get_by_text("All sent", exact=True)
    expect(sent).to_be_visible()
    script = run.script
    for card in (each for each in script.injured if each.assess(script.rules).category == "red"):
        tap(phone.get_by_role("button", name=re.compile(rf"^Patient {card.number}\b")))
        tap(phone.get_by_role("button", name="Left", exact=True))

    tap(phone.get_by_role("button", name="Guide"))
    guide = phone.locator("#guide")
    expect(guide).to_contain_text(TITLE)
    expect(guide).to_contain_text(TARGET)
    phone.context.set_offline(True)
    task = guide.get_by_role("listitem").filter(has_text=TASK)
    done, notes = task.get_by_role("button", name="Done", exact=True), task.get_by_label("Notes")
    tap(done)
    notes.fill("Every tag was on the sheet.")
    notes.blur()
    slip = guide.get_by_role("button", name="Unable to be performed").first
    tap(slip)
    expect(slip).to_have_attribute("aria-pressed", "true")
    tap(phone.locator("#toast").get_by_role("button", name="Undo"))
    expect(slip).to_have_attribute("aria-pressed", "false")
    assert not drill.guides.exists()
    phone.context.set_offline(False)
    expect(sent).to_be_visible()
    phone.reload()
    tap(phone.get_by_role("button", name="Guide"))
    expect(done).to_have_attribute("aria-pressed", "true")
    expect(notes).to_have_value("Every tag was on the sheet.")
    expect(slip).to_have_attribute("aria-pressed", "false")
    assert_accessible(phone)
    phone.close()

    assert api.post(f"{control}/end/").status_code == 200
    work()
    measured = re.compile(r"Met in “.+”\. Last to leave: Patient \d, 3\d min")
    expect(left_open.get_by_text(measured)).to_be_visible()
    left_open.close()

    become(signed_in(evaluator), page, live_server.url)
    page.goto(live_server.url + reverse("reports:report", args=[drill.pk]))
    press(page, "Draft the report")
    expect(page.get_by_role("heading", name=TITLE)).to_be_visible()
    press(page, "Read and approve", "link")
    press(page, "Approve")
    expect(page.get_by_role("heading", name="Approved, version 1")).to_be_visible()
    press(page, "Version 1", "link")
    rated = page.get_by_role("row").filter(has_text="Performed without challenges (P)")
    expect(rated).to_contain_text(TITLE)
    expect(page.get_by_text(measured).first).to_be_visible()
    expect(page.get_by_text("“Every tag was on the sheet.”")).to_be_visible()
    expect(page.get_by_text("Take command, and keep everyone informed")).to_have_count(0)
