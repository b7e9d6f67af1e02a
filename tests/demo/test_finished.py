"""The finished demo, which takes so long to build that all its checks share one."""

import json
import re
from html import unescape
from unittest.mock import patch
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
from django.core.management import call_command
from django.urls import resolve, reverse

from apps.common.progress import no_progress
from apps.deletions.domain.discarding import discard
from apps.demo.tasks import load
from apps.overview.pack.parts import PackPart
from apps.reports.trends.series import Subject
from apps.runs.models import Run
from apps.tracking.files.domain.status import upload_status
from tests.conftest import do_queued_jobs
from tests.demo.test_demo import demo
from tests.factories import DrillFactory
from tests.pdfs import page_texts
from tests.reports.evidence import debriefed
from tests.routes import routes

_APPS = ("drills:", "overview:", "lectures:", "evaluations:", "tracking:")
# They answer a script, are opened by QR code, or need something that the demo has no cause for.
_NOT_BY_LINK = {"drills:known-people", "drills:sign-up", "evaluations:thanks", "evaluations:form"}
_NOT_BY_LINK |= {"tracking:tracks", "tracking:track", "evaluations:question"}
_NOT_BY_LINK |= {"tracking:readings", "tracking:readings-without-slash"}
_NOT_BY_LINK |= {"tracking:positions", "tracking:report-without-slash"}
_NOT_BY_LINK |= {"tracking:check", "tracking:poster"}
_NOT_BY_LINK |= {"overview:merge-person", "overview:due", "overview:leftover-names"}


@pytest.mark.slow
@pytest.mark.server  # on SQLite, the browser's test loads it
def test_the_finished_demo(client, db, subtests, tmp_path):
    made = demo()
    client.post("/accounts/login/", made)
    run = Run.objects.get(pk=made["run"])
    with subtests.test("it is labelled, and has its PDF without a worker"):
        check_the_debrief(client, run)
    with subtests.test("it has a report, and earlier days to compare"):
        check_the_report(client, run.drill)
    with subtests.test("its export gives the command the same figures"):
        check_the_export(client, run, tmp_path)
    with subtests.test("links from the start page reach every page and PDF"):
        follow_the_links(client, run.drill)


def check_the_debrief(client, run):
    assert "Simulated data" in client.get("/").text
    pages = page_texts(client.get(f"/runs/{run.pk}/debrief.pdf").content)
    assert "21 of 23" in pages[0]
    assert all("Debrief of simulated data" in page for page in pages)
    assert "Times count from the emergency call." in pages[0]  # its last line
    pinned = run.wearers.get(pin_lat__isnull=False).logger
    assert run.tag_readings.filter(reader=pinned).exists()
    # Nobody waits for a pinned reader's file.
    assert pinned not in {each["logger"] for each in run.debrief.report["loggers"]}
    assert pinned not in {each.logger for each in upload_status(run).missing}
    organisation = run.drill.organisation
    assert load(no_progress, organisation.pk) == f"/runs/{run.pk}/debrief/"
    assert [each.is_simulated for each in organisation.drills.all()] == [True] * 7


def check_the_report(client, drill):
    report = page_texts(client.get(f"/days/{drill.pk}/report/versions/1.pdf").content)
    assert all("Approved, version 1 · Simulated data" in page for page in report)
    context = client.get(f"/days/{drill.pk}/report/").context
    assert (context["status"].stage, context["has_new_evidence"]) == ("approved", False)
    assert drill.report.actions.open().exists()
    for planning in (drill.get_absolute_url(), "/days/new/"):
        assert "Still open from earlier drills" in client.get(planning).text
    trends = client.get("/progress/").text
    assert "Two runs side by side" in trends
    assert all(subject.label in unescape(trends) for subject in Subject)


def check_the_export(client, run, folder):
    exported = client.get(reverse("debriefs:export", args=[run.pk]))
    (folder / "run.zip").write_bytes(exported.getvalue())
    call_command("debrief", folder / "run.zip", "--out", folder / "out")
    debrief = client.get(f"/runs/{run.pk}/debrief.json").json()
    assert debrief["findings"]
    assert json.loads((folder / "out" / "debrief.json").read_text()) == debrief


def follow_the_links(web, drill):
    """Each kind of page is opened once, so the day that was played and printed comes first."""
    assert f'href="{drill.get_absolute_url()}"' in web.get("/").text
    waiting, visited, pdfs = [drill.get_absolute_url(), "/"], {}, set()
    while waiting:
        url = waiting.pop(0)
        match = resolve(urlsplit(url).path)
        kind = (match.view_name, match.kwargs.get("part"))
        if kind in visited:
            continue
        visited[kind] = response = web.get(url, follow=True)
        if match.url_name.startswith("annex") and response.status_code == 202:
            do_queued_jobs()  # it is made on request
            response = web.get(url)
        assert response.status_code == 200, url
        if response["Content-Type"] == "application/pdf":
            pdfs.add(kind[1])
        elif response["Content-Type"].startswith("text/html"):
            links = (
                unescape(each) for each in re.findall(r'<a [^>]*href="([^"]+)"', response.text)
            )
            found = (urldefrag(urljoin(url, link)).url for link in links)
            waiting += [each for each in found if each.startswith("/")]
    # Nothing in the demo has changed since it was printed.
    assert pdfs >= set(PackPart) - {PackPart.CHANGES}
    reached = {name for name, _part in visited}
    missed = {
        each.name
        for each in routes()
        if each.name.startswith(_APPS) and each.name not in reached
        if web.get(reverse(each.name, kwargs=dict.fromkeys(each.parameters, 1))).status_code != 405
    }
    assert missed - _NOT_BY_LINK == set()


def test_a_demo_whose_files_were_deleted_is_added_anew(organisation):
    run = debriefed(DrillFactory(organisation=organisation, is_simulated=True))
    file = run.log_files.create(path="7.gpx", size=1)
    with patch("apps.demo.tasks.add_demo_day", return_value=run) as add:
        load(no_progress, organisation.pk)
        assert not add.called
        discard(file)
        load(no_progress, organisation.pk)
        assert add.called
