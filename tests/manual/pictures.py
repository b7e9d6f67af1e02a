"""Makes the manual's pictures in `docs/pictures/`, from the simulated demo.

Run `pytest tests/manual/pictures.py`, and look at each. Its name keeps pytest from collecting it
otherwise.
"""

import io

import pytest
from django.conf import settings as configured
from django.urls import reverse
from PIL import Image, ImageOps
from playwright.sync_api import expect

from apps.accounts.domain.members import set_up_link
from apps.debriefs.domain.building import build_debrief
from apps.demo.domain.days import DemoStage, add_demo_day
from apps.drills.domain.personal_links import personal_links
from apps.quick.domain.responders import join_link
from apps.quick.models import QuickDrill
from apps.reports.domain.files import build_version_files
from apps.upkeep.laptop.phones import LaptopNetwork, PhoneStatus, note_phone_status
from tests.browser.conftest import browser_type_launch_args
from tests.browser.steps import LAPTOP, end_the_press
from tests.conftest import signed_in
from tests.factories import UserFactory
from tests.installation import ROOT

__all__ = ["browser_type_launch_args"]

WINDOW = {"width": 1200, "height": 1400}
PHONE = {"width": 390, "height": 720}
GAP = 24


def shot(page, down_to=None):
    """What is on the screen, or its top part, down to the foot of what that selector finds."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(500)
    image = Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")
    if down_to is None:
        return image
    box = page.locator(down_to).first.bounding_box()
    return image.crop((0, 0, image.width, min(image.height, box["y"] + box["height"] + 10)))


def save(name, *shots):
    """Several are framed, and stand side by side."""
    picture = shots[0]
    if len(shots) > 1:
        framed = [ImageOps.expand(each, 2, "#444") for each in shots]
        step = framed[0].width + GAP
        picture = Image.new("RGB", (step * len(framed) - GAP, framed[0].height), "white")
        for place, each in enumerate(framed):
            picture.paste(each, (place * step, 0))
    # Pillow's own palettes merge the pale backgrounds, or muddy the triage colours.
    commonest = sorted(picture.getcolors(picture.width * picture.height), reverse=True)[:256]
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for _count, colour in commonest for part in colour])
    small = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    path = ROOT / "docs" / "pictures" / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    small.save(path, optimize=True)


def press(page, name):
    end_the_press(page)
    page.get_by_role("button", name=name).first.click()


@pytest.fixture
def browser_context_args(live_server):
    return {"base_url": live_server.url}


@pytest.fixture
def member(transactional_db, live_server, page, settings):
    settings.PUBLIC_URL = "http://192.168.8.20:8000"  # only drawn, as a laptop's address would be
    member = UserFactory(username="kim", organisation__name="Demo EMS (simulated)")
    page.set_viewport_size(WINDOW)
    session = signed_in(member).cookies[configured.SESSION_COOKIE_NAME]
    page.context.add_cookies(
        [{"name": session.key, "value": session.value, "url": live_server.url}]
    )
    return member


@pytest.fixture
def phone(new_context):
    return new_context(viewport=PHONE, has_touch=True).new_page()


def open_own_page(phone, run, **role):
    """Of someone with that role in the run. Gives the address of their page for the scenario."""
    participant = run.session.assignments.filter(**role).first().participant
    [link] = personal_links(run.drill, [participant])
    phone.goto(link.get_absolute_url())
    return reverse("control:own-phone", args=[link.token, run.session_id])


def go_live(phone, address):
    phone.goto(address)
    expect(phone.get_by_text("All sent")).to_be_visible(timeout=30_000)
    phone.locator("h1").tap()  # the page asks for a first tap, so that it may sound


def open_a_patient(phone):
    end_the_press(phone)
    phone.locator("#patients button").first.click()


def test_an_empty_installation(member, page, settings):
    settings.IS_LAPTOP, settings.PUBLIC_URL = True, ""
    note_phone_status(PhoneStatus([LaptopNetwork("Wi-Fi", "192.168.8.20")]))
    page.goto("/")
    save("start", shot(page, "main .grid"))
    page.goto(reverse("upkeep:laptop"))
    save("laptop", shot(page, ".card:has-text('Quit mcidrill')"))
    page.context.clear_cookies()
    page.goto(set_up_link().get_absolute_url())
    save("welcome", shot(page, "[name=organisation-protocol]"))


def test_a_day_being_planned(member, page):
    drill = add_demo_day(member.organisation, DemoStage.PLANNED).drill
    page.goto(drill.get_absolute_url())
    save("overview", shot(page, ".card:has-text('Next:')"))
    page.goto(reverse("drills:roles", args=[drill.pk]))
    save("roles", shot(page, ".card"))


def test_a_run_being_played(member, page, phone):
    run = add_demo_day(member.organisation, DemoStage.RUNNING)
    page.set_viewport_size(LAPTOP)
    page.goto(reverse("control:room", args=[run.pk]))
    expect(page.locator("#panel-board button").first).to_be_visible(timeout=30_000)
    save("control-room", shot(page))

    address = open_own_page(phone, run, role="patient", card=1)
    phone.locator("h1").tap()
    phone.get_by_text("Scenario 1").first.evaluate("row => row.scrollIntoView({block: 'center'})")
    own_day = shot(phone)
    go_live(phone, address)
    save("actor", own_day, shot(phone))

    go_live(phone, open_own_page(phone, run, role="evaluator", post__gt=""))
    patients = shot(phone)
    press(phone, "Checklist")
    checklist = shot(phone)
    press(phone, "Patients")
    open_a_patient(phone)
    save("evaluator", patients, shot(phone), checklist)

    phone.goto(open_own_page(phone, run, role="staff", post="controller"))
    expect(phone.get_by_text("All sent")).to_be_visible(timeout=30_000)
    due = phone.locator("[data-is=due] .message")
    expect(due).to_be_in_viewport(timeout=5000)  # the page opens at what is due
    due.tap()
    save("controller", shot(phone))


def test_a_finished_day(member, page, phone):
    run = add_demo_day(member.organisation, DemoStage.FINISHED)
    build_debrief(run.pk)
    build_version_files(run.drill.report.versions.get().pk)
    member.organisation.jobs.all().delete()  # or the pages would wait for a worker
    page.goto(reverse("debriefs:page", args=[run.pk]))
    save("debrief", shot(page, "#story"))
    page.goto(reverse("reports:report", args=[run.drill_id]))
    save("report", shot(page, ".card:has-text('Summary and overview')"))

    quick = QuickDrill.objects.latest("pk")
    page.goto(reverse("quick:drill", args=[quick.pk]))
    save("quick-drill", shot(page, ".card:has-text('Phones join here')"))
    press(page, "Start")
    expect(page.get_by_role("button", name="End the drill")).to_be_visible(timeout=30_000)
    phone.goto(join_link(quick).get_absolute_url())
    joining = shot(phone)
    phone.locator("main a[href*='/person/']").first.click()
    expect(phone.locator("#patients button").first).to_be_enabled(timeout=30_000)
    phone.locator("h1").tap(position={"x": 2, "y": 2})  # beside "Not you?"
    patients = shot(phone)
    open_a_patient(phone)
    save("responder", joining, patients, shot(phone))
