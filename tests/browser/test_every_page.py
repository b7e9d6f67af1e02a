"""Every kind of page, on a laptop and on a phone: axe, the screen's width, and the keyboard.

A kind of page is a template that is built on base.html. The routes lead to most. For one that
shows only in some state, add a step to `visits_in_other_states`.

Axe is slow and reads no words, so the languages take turns at it. The width does depend on the
words, so every page is measured in the two longest.
"""

import json
import re
from functools import partial
from itertools import chain, cycle
from pathlib import Path
from unittest.mock import patch
from urllib.parse import urlencode, urljoin

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from django.test import Client, override_settings
from django.urls import reverse
from django.utils import translation

from apps.accounts.models import User
from apps.common.documents.pdf import PdfUnavailableError
from apps.common.text.languages import LANGUAGES
from apps.drills.domain.personal_links import personal_links, sign_up_link
from apps.handovers.models import Absence
from apps.jobs.models import Job
from apps.stations.domain.answers import answer_card
from apps.stations.domain.drills import practice_link
from tests.browser.steps import LAPTOP, LOAD_AXE, PHONE, accessibility_faults, overflow
from tests.conftest import signed_in
from tests.factories import DrillFactory
from tests.furnished import furnish
from tests.objectives.test_msel import staffed_day
from tests.reports.evidence import debriefed, tags
from tests.routes import visits

# These only say what went wrong, and other tests bring that about. Here they are just drawn.
MESSAGES = (
    *("400.html", "403.html", "403_csrf.html", "500.html", "507.html", "removed.html"),
    *(
        "accounts/locked.html",
        "accounts/no_https.html",
        "accounts/token.html",
        "debriefs/waiting.html",
    ),
)
REMOVED = {"conflict": "Someone has deleted this.", "typed": ["A long note"]}
REMOVED |= {"problem": "It is too large.", "key": "0" * 40}
LONGEST = ("de", "it")
UNFOLD = "document.querySelectorAll('details').forEach((each) => (each.open = true))"
# Whatever is a control or shows the hand must take the focus, in the page's own order.
# Maps are left out: each has a list or a field for coordinates that does the same.
OUT_OF_REACH = """() => {
  const controls = "a[href], button, input, select, textarea, summary, [tabindex], [role=button]";
  const showsHand = (each) => getComputedStyle(each).cursor === "pointer";
  const isClickable = (each) => each.matches(controls)
    ? !each.matches("[tabindex='-1']:not(a, button)")
    : showsHand(each) && !showsHand(each.parentElement) && !each.closest(".leaflet-pane");
  const takesFocus = (each) => {
    each.focus({ preventScroll: true });
    return each.tabIndex === 0 && document.activeElement === each;
  };
  return [...(document.querySelector(":modal") ?? document.body).querySelectorAll("*")]
    .filter((each) => isClickable(each) && each.checkVisibility({ visibilityProperty: true }))
    .map((each) => each.control ?? each)
    .filter((each) => !each.matches(":disabled") && !takesFocus(each))
    .map((each) => each.outerHTML.slice(0, 120));
}"""


def kinds_of_page():
    folder = Path(settings.TEMPLATES[0]["DIRS"][0])
    parents = {
        path.relative_to(folder).as_posix(): found[1]
        for path in folder.rglob("*.html")
        if (found := re.search(r'{% extends "(.+?)" %}', path.read_text()))
    }

    def root(name):
        return root(parents[name]) if name in parents else name

    return {name for name in parents.keys() - parents.values() if root(name) == "base.html"}


def visits_in_other_states(things, web):
    drill, practice = things["drill"], things["practice"]
    yield web, "/nowhere/"
    yield signed_in(things["planner"]), "/"
    yield Client(), reverse("drills:personal", args=["withdrawn"])

    empty = DrillFactory(organisation=drill.organisation)
    yield web, reverse("drills:schedule", args=[empty.pk])
    yield web, reverse("reports:report", args=[empty.pk])

    yield web, reverse("evaluations:results", args=[drill.pk], query={"question": "other"})

    twice = [("run", debriefed(empty, triage=tags(9, over=1)).pk) for _each in range(2)]
    yield web, f"{reverse('reports:compare')}?{urlencode(twice)}"
    yield web, reverse("reports:trends", query={"figure": "Over-triage"})

    things["passage"].report.passages.update(text="Changed since it was approved.")
    yield web, reverse("reports:review", args=[drill.pk])

    trainee = [practice_link(things["rapid_drill"]).token, practice.key]
    for card in practice.cards.all():
        answer_card(practice, card.number, "red", seconds=5)
    yield Client(), reverse("stations:practice-card", args=[*trainee, 1])
    yield Client(), reverse("stations:practice-next", args=trainee)

    with patch("apps.common.documents.pdf._engine", side_effect=PdfUnavailableError("No Pango.")):
        yield web, f"/days/{drill.pk}/print/everything.pdf"

    staffed = staffed_day(drill.organisation)
    [link] = personal_links(staffed, staffed.participants.filter(person__name="Ana Ruiz"))
    yield Client(), f"{link.get_absolute_url()}{staffed.sessions.get().pk}/live/"

    at_laptop = Client(SERVER_NAME="localhost")
    at_laptop.cookies = web.cookies
    with override_settings(IS_LAPTOP=True):
        for name in ("laptop", "backup-folder", "restore", "locked-out"):
            yield at_laptop, reverse(f"upkeep:{name}")

    closed = sign_up_link(empty).get_absolute_url()
    Absence.objects.create(drill=empty)
    yield Client(), closed
    Absence.objects.create(drill=(other := DrillFactory(organisation=drill.organisation)))
    yield web, reverse("drills:sign-up-link", args=[other.pk])

    Job.objects.filter(pk=things["job"].pk).update(state=Job.State.RUNNING)
    yield web, reverse("jobs:detail", args=[things["job"].pk])


def answers_to_files(things, web):
    """The pages that ask about a file."""
    outline = {"type": "Polygon", "coordinates": [[[7, 51], [7.1, 51], [7, 51.1], [7, 51]]]}
    for url, content in (
        (reverse("runs:upload-areas", args=[things["run"].pk]), json.dumps({"geometry": outline})),
        (reverse("drills:import-people"), "name,age,experience\nAda,many,great\n"),
    ):
        yield url, web.post(url, {"file": SimpleUploadedFile("ours.txt", content.encode())})


def become(client, page, site):
    """Gives the browser that client's session, or none."""
    name = settings.SESSION_COOKIE_NAME
    wanted = [each.value for each in client.cookies.values() if each.key == name]
    if wanted != [each["value"] for each in page.context.cookies() if each["name"] == name]:
        # Or the last page might poll with no session, and reload itself in the way.
        page.goto("about:blank")
        page.context.clear_cookies()
        page.context.add_cookies([{"name": name, "value": each, "url": site} for each in wanted])


def draw(page, url, markup):
    page.route(url, lambda route: route.fulfill(body=markup, content_type="text/html"), times=1)
    page.goto(url)


def faults_on(page):
    page.evaluate(f"{UNFOLD}; loadAxe()")
    # Contrast is axe's slowest rule, and no colour depends on the width.
    for size, skipped in ((LAPTOP, ()), (PHONE, ("color-contrast",))):
        page.set_viewport_size(size)
        unreached = [("keyboard", each) for each in page.evaluate(OUT_OF_REACH)[:3]]
        faults = accessibility_faults(page, skipped) + unreached
        yield from ((size["width"], *each) for each in faults)


def faults_in_each_language(page, show, turn):
    """`show(language)` opens the page. It is the `turn` of one language to be checked in full."""
    show(turn)
    yield from ((turn, *each) for each in faults_on(page))
    for language in (each for each in LONGEST if each != turn):
        show(language)
        page.evaluate(UNFOLD)
        for size in (PHONE, LAPTOP) if page.viewport_size == PHONE else (LAPTOP, PHONE):
            page.set_viewport_size(size)
            yield from ((language, size["width"], *each) for each in overflow(page))


def open_in(page, url, language):
    User.objects.update(language=language)
    cookie = {"name": settings.LANGUAGE_COOKIE_NAME, "value": language, "url": urljoin(url, "/")}
    page.context.add_cookies([cookie])
    # Past the copies that a phone's page keeps for when it is out of range.
    page.goto(url + ("" if "?" in url else "?now"))


def draw_message(page, url, kind, language):
    with translation.override(language):
        draw(page, url, render_to_string(kind, REMOVED))


def test_every_kind_of_page(live_server, page, coordinator, blank_pdfs):
    things, web = furnish(coordinator.organisation), signed_in(coordinator)
    unseen, faults = kinds_of_page() - set(MESSAGES), []
    turns = cycle(LANGUAGES)
    # Sent and parsed once, and run only on the pages that need it.
    page.add_init_script(f"window.loadAxe = {LOAD_AXE}")
    for client, url in chain(visits(things, web), visits_in_other_states(things, web)):
        if kinds := unseen & {each.name for each in client.get(url).templates}:
            unseen -= kinds
            become(client, page, live_server.url)
            show = partial(open_in, page, live_server.url + url)
            faults += [(*kinds, *x) for x in faults_in_each_language(page, show, next(turns))]
            User.objects.update(language="")
    User.objects.update(language=LONGEST[0])
    become(web, page, live_server.url)
    for url, response in answers_to_files(things, web):
        unseen -= {each.name for each in response.templates}
        draw(page, live_server.url + url, response.text)
        faults += [(url, *each) for each in faults_on(page)]
    for kind in MESSAGES:
        show = partial(draw_message, page, f"{live_server.url}/{kind}", kind)
        faults += [(kind, *each) for each in faults_in_each_language(page, show, next(turns))]
    faults += [(kind, "was not visited") for kind in sorted(unseen)]
    assert not faults, "\n".join(map(str, faults))


def test_faint_text_is_found_among_text_that_shares_its_colours(page):
    looks = ("color: #000", "color: #aaa", "color: #aaa; background: #000", "color: #0003")
    lines = [f'<p style="{look}">Some words</p>' for look in looks]
    page.set_content(f'<html lang="en"><title>Contrast</title><main>{"".join(lines)}</main>')
    assert accessibility_faults(page) == [("color-contrast", lines[1::2])]
