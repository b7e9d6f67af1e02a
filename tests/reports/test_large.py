import re
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.debriefs.domain.building import build_debrief
from apps.debriefs.models import Debrief
from apps.drills.models import Drill
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.models import Action, Report
from apps.runs.models import Run
from apps.stations.domain.drills import set_up_for_day
from tests.factories import DrillFactory
from tests.large import MOST_BYTES, large_run
from tests.reports.evidence import ASSIGNED, approved, command, debriefed, fill_forms, tags

pytestmark = pytest.mark.laptop  # a page's size is the same on any database
TRENDS = reverse("reports:trends")


def copied(row, **changes):
    values = {each.attname: getattr(row, each.attname) for each in row._meta.concrete_fields}
    return type(row)(**values | {"id": None} | changes)


def add_days(run, days, runs_a_day):
    """Each with copies of the run and its debrief, and seven corrective actions."""
    drills = Drill.objects.bulk_create(
        copied(run.drill, date=date(2020, 1, 1) + timedelta(day)) for day in range(days)
    )
    debrief = Debrief.objects.get(run=run)
    runs = (copied(run, drill_id=each.pk, session_id=None) for each in drills * runs_a_day)
    for each in Run.objects.bulk_create(runs):
        Debrief.objects.bulk_create([copied(debrief, run_id=each.pk)])
    reports = Report.objects.bulk_create(Report(drill=each) for each in drills)
    words = {"text": "Teach it again. " * 12, "issue": "It went badly. " * 12}
    Action.objects.bulk_create(Action(report=each, **words, **ASSIGNED) for each in reports * 7)


def test_progress_loads_no_whole_report_or_scenario(web, api, drill):
    debriefed(drill, triage=tags(9, over=1))
    changed = debriefed(drill, triage=tags(8, over=2))
    changed.events.create(kind="note", happened_at=changed.call)
    Run.objects.filter(pk=changed.pk).update(revision=9)
    with CaptureQueriesContext(connection) as queries:
        page = web.get(TRENDS).text
        trends = api.get("/api/v1/progress/trends/").json()["trends"]
    assert "is being made again" in page
    assert [each["value"] for each in trends[0]["readings"]] == [0.9, 0.8]
    for column in ('debrief"."report"', 'debrief"."drafted"', 'run"."scenario"'):
        assert not [each["sql"] for each in queries if column in each["sql"]]


def test_progress_takes_as_many_queries_for_four_days_as_for_two(web, organisation):
    def count_with_two_more():
        for _day in range(2):
            drill = DrillFactory(organisation=organisation)
            debriefed(drill, triage=tags(9, over=1))
            fill_forms(drill, *[{"overall": ["7"]}] * 3)
            rapid = set_up_for_day(drill)
            for number, card in enumerate(rapid.cards.all()[:2]):
                tag = card.result.category if number else "silver"
                trainee = rapid.trainees.create(number=number + 1, name="Ada")
                trainee.answers.create(card=card, tag=tag, given_at=timezone.now())
        web.get(TRENDS)
        with CaptureQueriesContext(connection) as queries:
            history = web.get(TRENDS).context["history"]
        return len(queries), {x.title: [y.value for y in x.readings] for x in history.trends}

    (few, _values), (many, values) = count_with_two_more(), count_with_two_more()
    assert many == few
    assert values["Right tags in the rapid triage drill"] == [0.5] * 4
    assert values["How was the day as a whole?"] == [7] * 4


@pytest.mark.slow
def test_progress_stays_small_with_a_hundred_days(web, organisation, drill):
    run = debriefed(drill, triage=tags(9, over=1), command=command(*[(2, 100)] * 20))
    add_days(run, 100, 3)
    actions, today = reverse("reports:actions"), DrillFactory(organisation=organisation)
    table = f"{TRENDS}?figure=Over-triage"
    urls = (TRENDS, table, f"{table}&page=2", actions, today.get_absolute_url())
    trends, first, second, listed, day = pages = [web.get(url).text for url in urls]
    assert max(map(len, pages)) < MOST_BYTES
    assert trends.count("All 301 readings") == 26
    assert (first + second).count("1 of 10") == 301
    assert ("1 to 50 of 700" in listed, "See all 700" in day) == (True, True)


@pytest.mark.slow
def test_the_reports_pages_stay_small_with_450_patients(web, organisation, evaluator):
    run = large_run(organisation)
    build_debrief(run.pk, is_superseded=Debrief.objects.exists)  # it stops before the PDF
    report, other = draft_report(run.drill), debriefed(run.drill)
    assert report.figures[0]["patients"] == 450
    urls = [report.get_absolute_url(), reverse("reports:review", args=[run.drill_id])]
    urls.append(reverse("papers:paper", args=[run.drill_id, "ics214"]))
    pages = [web.get(url) for url in urls]
    assert re.search(r"1 to 360 of \d{4}", pages[-1].text)
    pages.append(web.get(approved(report, evaluator).get_absolute_url()))
    pages.append(web.get(reverse("reports:compare"), {"run": [run.pk, other.pk]}))
    assert {(each.status_code, len(each.content) < MOST_BYTES) for each in pages} == {(200, True)}
