from datetime import date, timedelta

import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.accounts.models import MemberRole
from apps.handovers.models import Absence
from apps.navigation.agenda import agenda_for
from apps.reports.models import Action, Report
from apps.runs.models import Run
from tests.conftest import with_token
from tests.days import plan
from tests.factories import DrillFactory, RunFactory, UserFactory


def neglect_a_day(organisation, **values):
    """One that is long past, with one of each thing left undone."""
    long_ago = timezone.localdate() - timedelta(days=40)
    day = DrillFactory(organisation=organisation, date=long_ago, **values)
    Action.objects.create(report=Report.objects.create(drill=day), due_on=long_ago)
    Absence.objects.create(drill=day)
    run = RunFactory(drill=day, phase=Run.LIVE_PHASES[0])
    run.wearers.create(logger="007", kind="other", handed_out_at=timezone.now())
    organisation.people.create(name="Ana Medic", licence_expires=long_ago, **values)
    return day


def kinds(member):
    agenda = with_token(member).get("/api/v1/agenda/").json()
    return [[item["kind"] for item in agenda[part]] for part in ("next", "overdue")]


def test_each_member_is_told_what_is_theirs_to_see(web, organisation, coordinator, evaluator):
    coming = plan(organisation)
    neglect_a_day(organisation)
    organisation.training_targets.create(amount=1, months=12)
    planner = UserFactory(organisation=organisation, role=MemberRole.PLANNER)
    upcoming, for_all = ["live_run", "coming_day"], ["actions", "report"]
    assert kinds(coordinator) == [upcoming, [*for_all, "day_out", "loggers", "training"]]
    assert kinds(evaluator) == [upcoming, for_all]
    assert kinds(planner) == [[], []]
    coming.planners.add(planner)
    assert kinds(planner) == [["coming_day"], []]

    home, agenda = web.get("/").text, agenda_for(coordinator)
    assert "In 7 days. Next step: Participants." in home
    assert "1 person is due. 1 licence has expired." in home
    assert all(f'href="{item.url}"' in home for item in agenda.next + agenda.overdue)


def test_it_is_calm_about_the_demo_and_about_other_organisations(web, organisation, outsider):
    neglect_a_day(outsider.organisation)
    neglect_a_day(organisation, is_simulated=True).runs.update(phase=Run.Phase.ENDED)
    assert "No drill day is coming up, and nothing is overdue." in web.get("/").text


def test_three_neglected_days_cost_the_queries_of_one(web, organisation, django_assert_num_queries):
    plan(organisation)
    organisation.training_targets.create(amount=1, months=12)
    neglect_a_day(organisation)
    web.get("/")
    with CaptureQueriesContext(connection) as for_one:
        web.get("/")
    expected = len(for_one)
    neglect_a_day(organisation)
    neglect_a_day(organisation)
    with django_assert_num_queries(expected):
        web.get("/")


@time_machine.travel("2027-03-02T03:00Z")
def test_a_script_is_told_of_the_organisations_today(db):
    member = UserFactory(organisation__time_zone="America/Denver")
    day = DrillFactory(
        organisation=member.organisation, date=date(2027, 3, 1), time_zone="America/Denver"
    )
    action = Action.objects.create(report=Report.objects.create(drill=day), due_on=day.date)
    assert (kinds(member), action.is_overdue) == ([["coming_day"], []], False)
