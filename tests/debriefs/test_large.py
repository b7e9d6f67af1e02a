"""With 450 patients and 5,000 events, the pages have their long lists a page at a time."""

import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.debriefs.domain.building import build_debrief, find_debrief
from apps.debriefs.domain.room import share_debrief
from apps.debriefs.models import Debrief
from tests.large import MOST_BYTES, large_run

pytestmark = pytest.mark.laptop  # a page's size is the same on any database


@pytest.fixture
def large(organisation, blank_pdfs):
    run = large_run(organisation)
    build_debrief(run.pk)
    return run


@pytest.mark.slow
def test_no_page_or_poll_is_too_large_and_every_row_is_on_one(web, client, large, blank_pdfs):
    def get(url, caller=web, **headers):
        response = caller.get(url, headers=headers)
        assert (response.status_code, len(response.content) < MOST_BYTES) == (200, True), url
        return response.text

    page, link = f"/runs/{large.pk}/debrief/", share_debrief(large).get_absolute_url()
    report = find_debrief(large).report
    last = get(f"{page}?events=20&patients=8&findings=nonsense")
    assert {"event-4999", "patient-449"} <= set(re.findall(r'id="([^"]*)', last))
    # A finding's link leads to the page that has its row.
    address, anchor = re.search(r'class="nowrap" href="(\?[^#]*)#([^"]*)', last).groups()
    assert f'id="{anchor}"' in get(page + unescape(address))
    assert blank_pdfs[-1].count('id="patient-') == 450

    key = report["findings"][-1]["key"]
    struck = web.post(f"{page}finding/strike/", query_params={"findings": 2, "key": key})
    assert struck.url == f"{page}?findings=2#findings"

    Debrief.objects.update(replay="positions")
    assert len(web.get(f"{page}replay/events.json").json()) == 5000
    for url, caller in (
        (page, web),
        (link, client),
        (f"{page}present/", web),
        (f"{page}replay/", web),
    ):
        poll, stamp = re.search(r'hx-get="([^"]*seen=)([^"]*)', get(url, caller)).groups()
        poll = poll if poll.startswith("/") else url + poll
        get(poll, caller, HX_Request="true")
        # While nothing changes, no poll reads the report, which is megabytes.
        with CaptureQueriesContext(connection) as queries:
            caller.get(poll + stamp, headers={"HX-Request": "true"})
        assert not any('"debriefs_debrief"."report"' in each["sql"] for each in queries), url
