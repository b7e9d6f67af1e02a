"""Every kind of press, made again while the answer to the first is still on its way."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from itertools import chain

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.accounts.domain import members
from apps.accounts.models import Organisation
from apps.evaluations.domain.responses import response_count
from apps.reports.models import Action
from apps.tracking.loggers.domain.lending import open_run
from apps.upkeep.backups.keeping import BACK_UP_NOW
from tests.browser.steps import end_the_press, let_timers_run, middle
from tests.browser.test_every_page import become
from tests.conftest import signed_in, with_token
from tests.factories import PASSWORD
from tests.furnished import furnish
from tests.installation import wait_until
from tests.presses import KINDS, SCRIPTS, kinds_in
from tests.routes import links_to
from tests.sketches import ride_gpx

TAGS = "(control) => [control, control.form].map((each) => each?.cloneNode().outerHTML).join()"
PIN_THE_BUTTON = """addEventListener("DOMContentLoaded", () => {
  const { style } = document.querySelector("button[value=evaluator]");
  Object.assign(style, { position: "fixed", left: 0, top: 0, zIndex: 100 });
})"""


class SlowLine:
    """The server acts at once. From a press on, its answers wait until the test lets them go."""

    def __init__(self, application):
        self.application, self.is_open = application, threading.Event()
        self.is_open.set()

    def hold(self, path=None):
        """From the next POST on, or else from the next request for that path."""
        self.path, self.has_begun, self.presses, self.numbers = path, False, [], set()
        self.is_open.clear()

    def wait_for(self, count):
        wait_until(lambda: len(self.presses) >= count, f"{count} have come", timeout=60)

    def __call__(self, request, start_response):
        if number := request.get("HTTP_X_PRESS"):
            self.numbers.add(number)
        if self.is_open.is_set():
            return self.application(request, start_response)
        is_post, path = request["REQUEST_METHOD"] == "POST", request["PATH_INFO"]
        self.has_begun |= path == self.path if self.path else is_post
        response = self.application(request, start_response)
        if self.has_begun:
            if is_post or path == self.path:
                self.presses.append(path)
            self.is_open.wait()
        return response


@pytest.fixture
def line(live_server, monkeypatch):
    server = live_server.thread.httpd
    monkeypatch.setattr(server, "application", slow := SlowLine(server.application))
    yield slow
    slow.is_open.set()


def clicking(control):
    """With no waiting for the answer, which a locator's own click would do."""
    expect(control).to_be_enabled()
    x, y = middle(control)
    return lambda: control.page.mouse.click(x, y)


def press_again_and_again(page, line, press):
    """At once, which the browser drops, and then as if later, which is left to the server."""
    line.hold()
    press()
    line.wait_for(1)
    press()
    end_the_press(page)
    press()


def as_a_page(control, line, press=None, arriving=2):
    page = control.page
    press = press or clicking(control)
    with page.expect_event("load"):
        press_again_and_again(page, line, press)
        line.wait_for(arriving)
        line.is_open.set()
    assert page.evaluate("performance.getEntriesByType('navigation')[0].responseStatus") == 200


def as_a_busy_page(control, line):
    """The button turns itself off, so nothing more is sent."""
    as_a_page(control, line, arriving=1)


def by_key(key):
    def by_that_key(control, line):
        control.evaluate("(each) => each.form.querySelector('input:not([type=hidden])').focus()")
        as_a_page(control, line, lambda: control.page.keyboard.press(key))

    return by_that_key


def within_the_page(control, line, press=None, arriving=1):
    page = control.page
    press_again_and_again(page, line, press or clicking(control))
    line.wait_for(arriving)
    line.is_open.set()
    expect(page.locator("[hx-post].htmx-request, [inert]")).to_have_count(0)
    assert len(line.numbers) <= 1


def on_the_map(control, line):
    """At a hospital, where there is sure to be a road."""
    place = control.page.locator("#map[data-ready] .pin:not(.incident, .closed)").first
    click = clicking(place)
    # Until then a click may still become a double click, which zooms.
    within_the_page(place, line, lambda: (click(), let_timers_run(place.page, 300)))


def into_the_outbox(control, line):
    """The page shows the entry at once, so a later press would be a new entry."""
    line.hold()
    control.dblclick()
    line.wait_for(1)
    line.is_open.set()
    sending = control.page.locator("[data-status=sending]")
    expect(sending).to_be_hidden()


def by_choosing_a_file(control, line):
    file = {"name": "8.gpx", "mimeType": "text/xml", "buffer": ride_gpx(90)}
    within_the_page(control, line, lambda: control.set_input_files(file))
    expect(control.page.get_by_text("Already here, so nothing changed: 1")).to_be_visible()


@dataclass
class Press:
    path: str
    control: str
    """A button's name, or a selector after `css=`."""
    count: Callable[[], float]
    values: dict = field(default_factory=dict)
    how: Callable = as_a_page
    change: int = 1
    first: str = ""
    """A selector of what to click beforehand."""
    script: str = ""


def at(name, *things):
    return reverse(name, args=[getattr(each, "pk", each) for each in things])


def fresh(thing):
    thing.refresh_from_db()
    return thing


def forms_that_load_a_page(things, links, coordinator):
    organisation, drill, run = coordinator.organisation, things["drill"], things["run"]
    scenario, first = things["scenario"], drill.sessions.first()
    scenarios = organisation.scenarios.count

    def patients():
        return len(fresh(scenario).script.patients)

    yield Press(at("scenarios:new"), "Create the scenario", scenarios, {"title": "A"})
    yield Press(
        at("scenarios:new"), "Create the scenario", scenarios, {"title": "B"}, by_key("Enter")
    )
    patient = {"age": "40", "story": "Sore wrist", "walks": "True"}
    yield Press(at("scenarios:patients-new", scenario), "Save", patients, patient)
    yield Press(at("scenarios:patients-edit", scenario, 1), "Remove", patients, change=-1)
    times = {"name": "B", "call_time": "10:00", "end_time": "11:00"}
    yield Press(at("runs:create", drill), "Create the run", drill.runs.count, times)
    yield Press(at("debriefs:finding", run), "Save", run.finding_edits.count, {"text": "C"})
    action = dict.fromkeys(["capability", "issue", "text", "responsible", "contact"], "D")
    action |= {"start_on": "2099-01-01", "due_on": "2099-02-01"}
    yield Press(at("reports:new-action", drill), "Save", Action.objects.count, action)
    yield Press(at("accounts:members"), "Invite an evaluator", organisation.links.count)
    yield Press(
        at("drills:schedule", drill),
        "css=[name=later]",
        lambda: list(drill.sessions.all()).index(first),
    )
    past = organisation.past_incidents.count
    yield Press(at("pemaaf:past"), "css=[form=remove]", past, change=-1)
    policy = {"file": {"name": "b.txt", "mimeType": "text/plain", "buffer": b"Another policy"}}
    yield Press(
        at("lectures:list", drill),
        "Attach the policy",
        lambda: drill.attachments.filter(name="b.txt").count(),
        policy,
        as_a_busy_page,
    )
    # This one leads to a download, and the next is answered with a page of its own.
    backups = organisation.jobs.filter(name=BACK_UP_NOW).count
    yield Press(at("upkeep:readiness"), "Back up and download", backups)
    yield Press(at("accounts:profile"), "Make a token", coordinator.api_tokens.count)

    def forms():
        return response_count(drill)

    typed = {"how": by_key("Control+Enter"), "script": "evaluation-typing.js"}
    yield Press(
        at("evaluations:type-in", drill), "css=#paper-form button", forms, {"other": "E"}, **typed
    )
    sent = {"how": as_a_busy_page, "script": "evaluation-form.js"}
    yield Press(links["evaluation"], "Send", forms, {"other": "F"}, **sent)
    yield Press(links["newcomer"], "Sign up", drill.participants.count, {"name": "Omar"})
    yield Press(links["trainee"], "Start", things["rapid_drill"].practices.count)


def parts_of_a_page(things):
    drill, run, situation = things["drill"], things["run"], things["situation"]
    incident, presenter = situation.get_absolute_url(), at("debriefs:presenter", run)
    within = {"how": within_the_page}

    yield Press(incident, "Add them", lambda: len(fresh(situation).patient_values), **within)
    closures = situation.closures.count
    closing = {"how": on_the_map, "first": "[name=action][value=close]", "script": "deciding.js"}
    yield Press(incident, "Use these", closures, **closing)
    yield Press(incident, "Reopen", closures, change=-1, **within)
    yield Press(presenter, "css=#note .copy button", run.remarks.count, {"text": "G"}, **within)
    yield Press(presenter, "css=[hx-confirm]", run.remarks.count, change=-1, **within)
    # Each of the three clicks on a box counts, and the last one stands.
    yield Press(
        at("overview:print", drill),
        "css=[name=both_sides]",
        lambda: fresh(drill).prints_both_sides,
        **within,
    )
    dropped = {"how": by_choosing_a_file, "script": "upload.js"}
    yield Press(at("tracking:files", run), "css=#drop [type=file]", run.log_files.count, **dropped)


def a_run_being_played(things, links, api):
    run = open_run(things["session"])
    control = f"/api/v1/runs/{run.pk}/control"
    began = timezone.now() - timedelta(minutes=1)
    assert api.post(f"{control}/start/", {"at": began}, format="json").status_code < 300
    request = {"name": "Crane", "real_minutes": 200}
    assert api.post(f"{control}/request/", request, format="json").status_code < 300
    room, events = at("control:room", run), run.events.count
    sent = {"how": within_the_page, "script": "control-room.js"}

    yield Press(room, "Has left", events, {"patient": "1", "value": "H"}, **sent)
    yield Press(room, "Found", events, first="[data-open='1']", **sent)
    yield Press(room, "Skip", events, **sent)
    yield Press(room, "+1 min", events, how=partial(within_the_page, arriving=3), change=3)
    kept = {"how": into_the_outbox, "script": "phone/sync.js"}
    yield Press(links["evaluators_phone"], "Red", events, first="#patients button", **kept)
    yield Press(links["actor"], "Yellow", events, **kept)
    answers = things["rapid_drill"].trainees.filter(answers__isnull=False).count
    kept["script"] = "station-answers.js"
    yield Press(f"{links['educator']}1/", "Immediate", answers, **kept)


def fill_in(page, values):
    page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    for name, value in values.items():
        control = page.locator(f"main [name='{name}']").last
        if control.evaluate("(each) => each.tagName") == "SELECT":
            control.select_option(value)
        elif control.get_attribute("type") == "radio":
            page.locator(f"main [name='{name}'][value='{value}']").check(force=True)
        elif control.get_attribute("type") == "file":
            control.set_input_files(value)
        else:
            control.fill(value)


def make(press, page, line):
    """Gives the kinds that it was of."""
    page.locator(".htmx-request, .htmx-added").first.wait_for(state="detached")
    if press.first:
        page.locator(press.first).first.click()
    fill_in(page, press.values)
    by_name = page.get_by_role("button", name=press.control, exact=True)
    control = (page.locator(press.control) if "css=" in press.control else by_name).first
    kinds, before = kinds_in(control.evaluate(TAGS)), press.count()
    end_the_press(page)
    press.how(control, line)
    assert press.count() == before + press.change
    expect(page.locator(".notice.error:visible, .errorlist")).to_have_count(0)
    return kinds | {press.script}


def preview_and_import(page, line, people):
    sheet = {"name": "a.csv", "mimeType": "text/csv", "buffer": "name\nŁukasz\n".encode("cp1250")}
    before = people.count()
    page.get_by_label("Your spreadsheet").set_input_files(sheet)
    as_a_page(page.get_by_role("button", name="Preview"), line)
    assert people.count() == before
    end_the_press(page)
    as_a_page(page.get_by_role("button", name="Import 1 row"), line)
    assert people.count() == before + 1


def test_every_kind_of_press_acts_once(live_server, line, page, coordinator, blank_pdfs):
    things = furnish(coordinator.organisation)
    links = {holder: link.get_absolute_url() for holder, link in links_to(things).items()}
    become(signed_in(coordinator), page, live_server.url)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(live_server.url + at("drills:import-people"))
    preview_and_import(page, line, coordinator.organisation.people)
    pressed = set()
    for press in chain(
        forms_that_load_a_page(things, links, coordinator),
        parts_of_a_page(things),
        a_run_being_played(things, links, with_token(things["member"])),
    ):
        print(press.path, press.control)  # shown if it fails
        page.goto(live_server.url + press.path)
        pressed |= make(press, page, line)
    assert pressed >= KINDS | SCRIPTS


def test_setting_up_and_signing_in(live_server, line, page, db):
    page.goto(live_server.url + members.first_visit_link().get_absolute_url())
    page.get_by_label("Organisation").fill("Lakeside EMS")
    page.get_by_label("Time zone").select_option("Europe/Berlin")
    page.get_by_role("combobox", name="Language").select_option("en-gb")
    fill_in(page, {"username": "kim", "password1": PASSWORD, "password2": PASSWORD})
    as_a_page(page.get_by_role("button", name="Create the account"), line)
    assert Organisation.objects.get().name == "Lakeside EMS"
    page.locator("#menu summary").click()
    sign_out = page.get_by_role("button", name="Sign out", include_hidden=True)
    as_a_page(sign_out, line)

    # Signing in has changed the browser's cookies by the time that the next page is slow to come.
    page.goto(live_server.url + at("accounts:login"))
    fill_in(page, {"username": "kim", "password": PASSWORD})
    press = clicking(page.get_by_role("button", name="Sign in"))
    line.hold("/")
    with page.expect_event("load"):
        press()
        line.wait_for(1)
        end_the_press(page)
        press()
        line.wait_for(2)
        line.is_open.set()
    assert page.url == f"{live_server.url}/"
    expect(sign_out).to_be_attached()


def test_a_second_press_does_not_act_on_the_page_that_the_first_has_loaded(
    live_server, page, coordinator
):
    become(signed_in(coordinator), page, live_server.url)
    page.clock.set_fixed_time(timezone.now())
    page.goto(live_server.url + at("accounts:members"))
    invite = page.get_by_role("button", name="Invite an evaluator")
    # The page that follows has a notice more, so the button is put where it stays.
    page.add_init_script(PIN_THE_BUTTON)
    page.reload()
    press = clicking(invite)
    with page.expect_navigation():
        press()
    press()
    page.mouse.move(*middle(page.get_by_role("button", name="Invite a coordinator")))
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.clock.set_fixed_time(timezone.now() + timedelta(seconds=1))
    with page.expect_navigation():
        press()
    assert [link.subject for link in coordinator.organisation.links.all()] == ["evaluator"] * 2


def test_an_upload_sent_twice_is_imported_once(live_server, line, page, web, run, tmp_path):
    (tmp_path / "run.zip").write_bytes(web.get(f"/api/v1/runs/{run.pk}/export/").getvalue())
    become(web, page, live_server.url)
    page.goto(f"{live_server.url}/runs/import/")
    page.get_by_label("The run's zip").set_input_files(tmp_path / "run.zip")
    # As in a browser whose scripts have not come yet, and so do not turn the button off.
    page.locator("main form").evaluate("(form) => form.removeAttribute('data-busy')")
    as_a_page(page.get_by_role("button", name="Import"), line)
    assert type(run).objects.count() == 2
