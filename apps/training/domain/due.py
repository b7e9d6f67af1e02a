"""Who and which unit is due to drill, by the organisation's targets, and whose licence runs out."""

import calendar
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from apps.accounts.models import Organisation
from apps.agencies.models import Agency, Shift, Unit
from apps.common.text import fold
from apps.drills.domain.namesakes import real_people
from apps.drills.models import Person
from apps.drills.roles.qualifications import includes
from apps.training.domain.hours import attendances_between
from apps.training.domain.records import Attendance
from apps.training.models import TrainingTarget

NOTICE = timedelta(days=60)


@dataclass(frozen=True)
class TrainingProgress:
    """Of one person or unit towards one target."""

    who: Person | Unit
    done: Decimal
    last_drill: date | None
    due_on: date | None
    """When what they have done will no longer be enough. None if it is not enough now."""


@dataclass(frozen=True)
class TargetProgress:
    target: TrainingTarget
    count: int
    """Of all those whom it is for."""
    due: list[TrainingProgress]
    """Those who fall short now, and then those who soon will."""


@dataclass(frozen=True)
class DueList:
    today: date
    targets: list[TargetProgress]
    licences: list[Person]
    """That have expired, or soon will."""


def list_due(
    organisation: Organisation, *, agency: Agency | None = None, shift: Shift | None = None
) -> DueList:
    """With `shift`, a unit counts only the drills that it did with that shift."""
    today, targets = organisation.today, list(organisation.training_targets.all())
    everyone = real_people(organisation)
    lines = {name: line for name, line in {"agency": agency, "shift": shift}.items() if line}
    responders = [each for each in everyone.filter(**lines) if each.responds_on(today)]
    units = organisation.agency_units.select_related("agency")
    units = units.filter(agency=agency) if agency else units
    units = units if organisation.is_demo else units.filter(is_simulated=False)
    by_person, by_unit = defaultdict(list), defaultdict(list)
    if targets:
        first = add_months(today, -max(target.months for target in targets))
        for each in attendances_between(everyone, first, today):
            by_person[each.participant.person_id].append(each)
            if shift is None or each.participant.shift_id == shift.pk:
                by_unit[each.participant.unit_id].append(each)

    def subjects(target: TrainingTarget) -> Iterator[tuple[Person | Unit, list[Attendance]]]:
        wanted = fold(target.qualification)
        if target.subject == TrainingTarget.Subject.UNIT:
            return ((x, by_unit[x.pk]) for x in units if wanted in {"", fold(x.level)})
        qualified = (x for x in responders if includes(x.qualification, target.qualification))
        return ((x, by_person[x.pk]) for x in qualified)

    expiring = [x for x in responders if (x.licence_expires or date.max) <= today + NOTICE]
    return DueList(
        today,
        [_judge(target, subjects(target), today) for target in targets],
        sorted(expiring, key=lambda person: person.licence_expires or today),
    )


def add_months(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _judge(
    target: TrainingTarget,
    subjects: Iterable[tuple[Person | Unit, list[Attendance]]],
    today: date,
) -> TargetProgress:
    everyone = [_progress(target, who, attendances, today) for who, attendances in subjects]
    due = [each for each in everyone if (each.due_on or today) <= today + NOTICE]
    due.sort(key=lambda each: (each.due_on or date.min, each.done))
    return TargetProgress(target, len(everyone), due)


def _progress(
    target: TrainingTarget, who: Person | Unit, attendances: Sequence[Attendance], today: date
) -> TrainingProgress:
    """A day counts once for a unit, with the most hours that one of its crew earned."""
    days: dict[tuple[date, int], Decimal] = defaultdict(Decimal)
    for each in attendances:
        drill, hours = each.participant.drill, _hours_towards(target, each)
        if hours and add_months(drill.date, target.months) > today:
            days[drill.date, drill.pk] = max(days[drill.date, drill.pk], hours)
    done, due_on = Decimal(), None
    for (day, _id), hours in sorted(days.items(), reverse=True):
        done += hours if target.measure == TrainingTarget.Measure.HOURS else 1
        if due_on is None and done >= target.amount:
            due_on = add_months(day, target.months)
    return TrainingProgress(who, done, max(days)[0] if days else None, due_on)


def _hours_towards(target: TrainingTarget, attendance: Attendance) -> Decimal:
    wanted = {target.topic.casefold()}
    hours = attendance.by_topic.items()
    return sum((x for topic, x in hours if wanted & {"", topic.casefold()}), Decimal())
