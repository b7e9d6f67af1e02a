"""What is next and what is overdue, for one member. Its queries do not grow with the lists."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import User
from apps.drills.domain.namesakes import real_people
from apps.drills.models import Drill, Person
from apps.handovers.models import Absence
from apps.overview.domain.steps import DayReadiness
from apps.reports.domain.reviewing import awaiting_review
from apps.reports.domain.status import open_actions
from apps.reports.models import Version
from apps.runs.models import Run
from apps.tracking.models import Wearer
from apps.training.domain.due import list_due

TIME_FOR_A_REPORT = timedelta(days=30)


@dataclass(frozen=True)
class AgendaItem:
    kind: str
    title: str
    summary: str
    action: str
    url: str
    day: Drill | None = None


@dataclass(frozen=True)
class Agenda:
    next: list[AgendaItem]
    overdue: list[AgendaItem]


def agenda_for(member: User) -> Agenda:
    today = member.organisation.today
    if member.is_planner:
        return Agenda([*_coming_day(member, member.planned_days.all(), today)], [])
    days = member.organisation.drills.all()
    # Nobody is chased about the demo, but its own organisation shows what that looks like.
    real = days if member.organisation.is_demo else days.filter(is_simulated=False)
    to_review = [report.drill for report in awaiting_review(member)]
    unapproved = _without_approved_report(real).exclude(pk__in=[day.pk for day in to_review])
    late = today - TIME_FOR_A_REPORT
    played = Exists(Run.objects.filter(drill=OuterRef("pk"), debrief__isnull=False))
    upcoming = [
        *_live_runs(days),
        *_coming_day(member, days, today),
        *map(_report_to_review, to_review),
        *map(_report_to_write, unapproved.filter(played, date__gte=late, date__lt=today)),
    ]
    overdue = [
        *_late_actions(member, today),
        # Not every day needs a report, so only one that was begun is ever late.
        *map(_late_report, unapproved.filter(report__isnull=False, date__lt=late)),
    ]
    if member.is_coordinator:
        past = real.filter(date__lt=today)
        overdue += [*_days_out(past), *_loggers_out(past), *_training(member, today)]
    return Agenda(upcoming, overdue)


def _about(day: Drill, kind: str, summary: str, action: str, route: str) -> AgendaItem:
    return AgendaItem(kind, day.name, summary, action, reverse(route, args=[day.pk]), day)


def _live_runs(days: QuerySet[Drill]) -> Iterator[AgendaItem]:
    live = Run.objects.filter(drill__in=days, phase__in=Run.LIVE_PHASES)
    for run in live.select_related("drill").defer("scenario"):
        action, url = _("Open the control room"), reverse("control:room", args=[run.pk])
        if run.is_quick:
            action, url = _("Open the drill"), run.drill.get_absolute_url()
        yield AgendaItem("live_run", run.name, _("It is being played now."), action, url, run.drill)


def _coming_day(member: User, days: QuerySet[Drill], today: date) -> Iterator[AgendaItem]:
    coming = days.filter(is_quick=False, date__gte=today).order_by("is_simulated", "date", "id")
    if not (day := coming.first()):
        return
    count = (day.date - today).days
    when = ngettext("In %(count)d day.", "In %(count)d days.", count) % {"count": count}
    summary, action, url = when if count else _("Today."), _("Open the day"), day.get_absolute_url()
    if Absence.objects.filter(drill=day).exists():
        summary += " " + _("It is out on another computer.")
    elif member.can_plan and (step := DayReadiness(day, member.is_planner).next):
        summary += " " + _("Next step: %(step)s.") % {"step": step.title}
        action, url = step.action, step.url
    yield AgendaItem("coming_day", day.name, summary, action, url, day)


def _without_approved_report(days: QuerySet[Drill]) -> QuerySet[Drill]:
    approved = Version.objects.in_force().filter(report__drill=OuterRef("pk"))
    return days.filter(~Exists(approved), is_quick=False)


def _report_to_review(day: Drill) -> AgendaItem:
    summary = _("Its after-action report is waiting for review.")
    return _about(day, "report_to_review", summary, _("Read and approve"), "reports:review")


def _report_to_write(day: Drill) -> AgendaItem:
    summary = _("It has been played, and has no approved after-action report yet.")
    return _about(day, "report_to_write", summary, _("Open the report"), "reports:report")


def _late_report(day: Drill) -> AgendaItem:
    summary = _("Its after-action report was begun, and has not been approved.")
    return _about(day, "report", summary, _("Open the report"), "reports:report")


def _late_actions(member: User, today: date) -> Iterator[AgendaItem]:
    if count := open_actions(member.organisation).filter(due_on__lt=today).count():
        summary = ngettext("%(count)d is past its date.", "%(count)d are past their date.", count)
        title, url = _("Corrective actions"), reverse("reports:actions")
        yield AgendaItem("actions", title, summary % {"count": count}, _("Follow them up"), url)


def _days_out(days: QuerySet[Drill]) -> Iterator[AgendaItem]:
    for day in days.filter(Exists(Absence.objects.filter(drill=OuterRef("pk")))):
        summary = _("It is out on another computer.")
        yield _about(day, "day_out", summary, _("Bring it back"), "handovers:day")


def _loggers_out(days: QuerySet[Drill]) -> Iterator[AgendaItem]:
    out = Wearer.objects.filter(run__drill__in=days, returned_at=None).exclude(handed_out_at=None)
    counts = dict(out.order_by().values_list("run__drill").annotate(Count("logger", distinct=True)))
    for day in days.filter(pk__in=out.values("run__drill")):
        count = counts.get(day.pk, 0)
        summary = ngettext(
            "%(count)d logger is not back.", "%(count)d loggers are not back.", count
        )
        yield _about(day, "loggers", summary % {"count": count}, _("See which"), "tracking:loans")


def _training(member: User, today: date) -> Iterator[AgendaItem]:
    organisation, url = member.organisation, reverse("training:due")
    targets = list_due(organisation).targets if organisation.training_targets.exists() else []
    short = {each.who for target in targets for each in target.due if each.due_on is None}
    people = sum(isinstance(each, Person) for each in short)
    units = len(short) - people
    expired = real_people(organisation).filter(licence_expires__lt=today)
    licences = sum(each.responds_on(today) for each in expired)
    sentences = [
        (people, ngettext("%(count)d person is due.", "%(count)d people are due.", people)),
        (units, ngettext("%(count)d unit is due.", "%(count)d units are due.", units)),
        (
            licences,
            ngettext(
                "%(count)d licence has expired.", "%(count)d licences have expired.", licences
            ),
        ),
    ]
    if summary := " ".join(text % {"count": count} for count, text in sentences if count):
        yield AgendaItem("training", _("Training"), summary, _("See who"), url)
