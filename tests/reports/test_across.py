from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import InputError
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.domain.status import open_actions
from apps.reports.models import Action, Report
from apps.reports.trends.comparing import compare_runs
from apps.reports.trends.series import History
from tests.conftest import signed_in
from tests.factories import DrillFactory, RunFactory
from tests.reports.evidence import ASSIGNED, approved, command, debriefed, fill_forms, tags


@pytest.fixture
def later(organisation):
    return DrillFactory(organisation=organisation, date=date(2027, 5, 15))


def values(organisation, simulated=False, scenario=""):
    trends = History(organisation, simulated, scenario).trends
    return {each.title: [reading.value for reading in each.readings] for each in trends}


@pytest.mark.slow
def test_open_actions_come_up_until_they_are_done(web, drill, later, report):
    action = report.actions.get()

    def comes_up():
        pages = (later.get_absolute_url(), reverse("drills:create"))
        return {action.text in web.get(url).text for url in pages}

    assert comes_up() == {False}
    save_part(action, ASSIGNED)
    assert comes_up() == {True}
    assert action.text not in web.get(drill.get_absolute_url()).text
    page = web.post(reverse("reports:finish-action", args=[action.pk]), follow=True)
    assert page.context["closed"] == [action]
    assert comes_up() == {False}


def test_actions_stay_with_their_organisation_kind_and_time(organisation, outsider, report):
    save_part(report.actions.get(), ASSIGNED)
    earlier = DrillFactory(organisation=organisation, date=date(2025, 1, 1))
    simulated = DrillFactory(organisation=organisation, date=date(2027, 1, 1), is_simulated=True)
    assert [open_actions(organisation, day).count() for day in (None, earlier, simulated)] == [
        1,
        0,
        0,
    ]
    assert not open_actions(outsider.organisation)


def test_an_action_is_overdue_from_the_day_after(report):
    action, today = report.actions.get(), timezone.localdate(timezone=report.drill.zone)
    for due_on, is_overdue in ((today, False), (today - timedelta(1), True)):
        save_part(action, ASSIGNED | {"start_on": due_on, "due_on": due_on})
        assert action.is_overdue == is_overdue


def test_a_days_actions_take_no_query_each(api, drill):
    report = Report.objects.create(drill=drill)

    def count_with_two_more():
        Action.objects.bulk_create(Action(report=report, text=x, **ASSIGNED) for x in "ab")
        with CaptureQueriesContext(connection) as queries:
            listed = api.get(f"/api/v1/days/{drill.pk}/report/actions/").json()
        assert len(listed) == report.actions.count()
        return len(queries)

    count_with_two_more()  # a token's first use is noted
    assert count_with_two_more() == count_with_two_more()


def test_trends_run_from_the_oldest_day(organisation, drill, later):
    debriefed(later, seconds=900, triage=tags(9, over=1), command=command((2, 100)))
    debriefed(
        drill, seconds=1500, triage=tags(6, under=2, reds_missed=1), command=command((2, 200))
    )
    for day, point in ((later, "9"), (drill, "6")):
        fill_forms(day, *[{"overall": [point]}] * 2, {"overall": [point], "realism": [point]})
    assert values(organisation) == {
        "Right first tags": [0.75, 0.9],
        "Over-triage": [0, 0.1],
        "Under-triage": [0.25, 0],
        "Red patients missed": [0.125, 0],
        "Time to hospital, median of red patients": [1500, 900],
        "Time to hospital, median of all patients": [1500, 900],
        "Report 1": [200, 100],
        "How was the day as a whole?": [6, 9],
    }


def test_a_quick_drill_is_charted_on_its_own_date(organisation, drill, later):
    debriefed(drill, triage=tags(9, over=1))
    debriefed(later, triage=tags(8, over=2))
    organisation.drills.filter(pk=later.pk).update(is_quick=True, date=date(2020, 3, 4))
    first, _second = History(organisation, False).trends[0].readings
    assert (first.day, first.value) == (date(2020, 3, 4), 0.8)


def test_unlike_things_never_share_a_line(organisation, drill, later):
    simulated = DrillFactory(organisation=organisation, is_simulated=True)
    for day, seconds, event in (
        *((drill, 100, "arrived"), (later, 200, "arrived")),
        *((drill, 300, "left"), (later, 400, "left")),
        *((simulated, 500, "arrived"), (simulated, 600, "arrived")),
    ):
        debriefed(day, seconds=seconds, event=event)
    debriefed(later, "Fire", seconds=700)
    real = values(organisation, scenario="Bus crash")
    assert real["Time to hospital, median of red patients"] == [100, 200]
    assert real["Time to leaving the scene, median of red patients"] == [300, 400]
    assert list(values(organisation, simulated=True).values()) == [[500, 600]] * 2


def test_one_run_draws_no_chart(web, drill, later, played):
    assert 'class="chart"' not in web.get(reverse("reports:trends")).text
    debriefed(later)
    assert web.get(reverse("reports:trends")).text.count('class="chart"') == 2


def test_objectives_are_followed_as_last_approved(api, drill, report, evaluator):
    triage = report.objectives.get(key="triage")
    for rating in "SM":
        save_part(triage, {"rating": rating})
        approved(report, evaluator)
    save_part(triage, {"rating": "U"})
    draft_report(drill)
    (day,) = api.get("/api/v1/progress/trends/").json()["rated_days"]
    assert day["ratings"][triage.title] == "M"


def test_two_runs_side_by_side(web, api, drill, later):
    second = debriefed(later, seconds=900, triage=tags(8, over=2))
    first = debriefed(drill, seconds=1500, triage=tags(9, over=1))
    query = f"?run={second.pk}&run={first.pk}"
    rows = api.get(f"/api/v1/progress/compare/{query}").json()["rows"]
    found = {each["title"]: (each["earlier"], each["later"], each["is_better"]) for each in rows}
    assert found["Right first tags"] == (0.9, 0.8, False)
    assert found["Time to hospital, median of Immediate patients"] == (1500, 900, True)
    page = web.get(reverse("reports:compare") + query).text
    assert all(change in page for change in ("−10 min", "−10 points"))


def test_time_to_hospital_is_not_set_against_time_to_leaving(drill, later):
    rows = compare_runs(debriefed(drill), debriefed(later, event="left")).rows
    assert {row.change for row in rows if row.figure.title.startswith("Time")} == {None}


def test_what_cannot_be_compared_says_why(outsider, drill, played):
    for other, cause in (
        (played, "two different runs"),
        (RunFactory(drill=drill), "no debrief yet"),
    ):
        with pytest.raises(InputError, match=cause):
            compare_runs(played, other)
    url = f"{reverse('reports:compare')}?run={played.pk}&run={other.pk}"
    assert signed_in(outsider).get(url).status_code == 404


def test_a_triage_trend_says_how_many_it_rests_on(web, api, drill, later):
    debriefed(drill, triage=tags(2, under=1, reds_missed=1))
    debriefed(later, triage=tags(45, over=5))
    trends = {
        x["title"]: x["readings"] for x in api.get("/api/v1/progress/trends/").json()["trends"]
    }
    first = {title: readings[0]["rests_on"] for title, readings in trends.items()}
    assert first["Under-triage"] == {"count": 1, "of": 3}
    assert first["Immediate patients missed"] == {"count": 1, "of": 8}
    for query in ({}, {"figure": "Right first tags"}):
        page = web.get(reverse("reports:trends"), query).text
        assert all(counts in page for counts in (">2 of 3<", ">45 of 50<"))
