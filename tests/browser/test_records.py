import io

import openpyxl
import pytest
from django.conf import settings
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.steps import go_to, skip_to_the_next_poll
from tests.training.days import short_day


@pytest.fixture
def url(live_server, page, web):
    name = settings.SESSION_COOKIE_NAME
    session = {"name": name, "value": web.cookies[name].value, "url": live_server.url}
    page.context.add_cookies([session])
    return live_server.url


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_days_credit_reaches_the_spreadsheet_and_the_list_of_who_is_due(url, page, organisation):
    today = timezone.localdate()
    medic = organisation.agency_units.create(name="Medic 3")
    ana = organisation.people.create(name="Ana Medic", unit=medic, qualification="Paramedic")
    day = short_day(organisation, today, ana)
    page.clock.install()
    page.goto(f"{url}/people/{ana.pk}/edit/")
    page.get_by_label("Licence number").fill("004512")
    page.get_by_label("Licence expires").fill(str(today))
    press(page, "Save")
    expect(page.get_by_text("Licence 004512")).to_be_visible()

    page.goto(f"{url}/days/{day.pk}/edit/")
    go_to(page, "Course and credit")
    page.get_by_label("Course number").fill("C-7")
    lecture = page.get_by_role("group", name="Lecture")
    lecture.get_by_label("Topic").fill("Trauma")
    lecture.get_by_label("Hours").fill("1.5")
    lecture.get_by_label("Instructor").focus()
    lecture.get_by_label("Instructor").select_option(label="Ana Medic")
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_text("Records and certificates follow")).to_be_visible()
    expect(lecture.get_by_label("Instructor")).to_have_value(str(ana.pk))

    page.goto(f"{url}/people/")
    go_to(page, "Training records")
    expect(page.get_by_role("row", name="Ana Medic")).to_contain_text("Trauma 1.50")
    with page.expect_download() as download:
        press(page, "Download the spreadsheet")
    tab = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active
    assert (tab["B2"].value, tab["I2"].value) == ("004512", 3.5)

    go_to(page, "Who is due")
    page.get_by_role("link", name="Add a target").click()
    page.get_by_label("Who", exact=True).select_option("Each unit")
    page.get_by_label("At least").fill("2")
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_role("row", name="Medic 3").first).to_contain_text("1 / 2")
    expect(page.get_by_role("heading", name="Each unit: 2 drills in 12 months")).to_have_count(1)
    short_day(organisation, today, ana)
    skip_to_the_next_poll(page, seconds=15)
    expect(page.get_by_text("All 1 meet it")).to_be_visible()
