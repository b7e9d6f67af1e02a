"""Setting a quick drill up, repeating it, and keeping its crew and its clock."""

import uuid
from collections.abc import Collection, Sequence
from datetime import date, datetime, time
from decimal import Decimal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.control.domain import directing
from apps.control.domain.snapshot import Snapshot
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.days import save_drill
from apps.drills.domain.locking import lock_day
from apps.drills.domain.schedule import moment_on
from apps.drills.models import Assignment, Drill, Participant, Person, Session
from apps.drills.roles import Role
from apps.quick.domain.crews import ShiftCrew
from apps.quick.domain.patients import with_fresh_patients, without_control_room
from apps.quick.models import QuickDrill
from apps.runs.domain.changes import locked_with_day
from apps.runs.models import Run
from apps.scenarios.scripts import Script, to_document
from apps.tracking.loggers.domain.lending import follow_plan
from apps.training.domain.courses import copy_course
from apps.training.domain.quick_drills import enter_hours, enter_triage_results
from apps.training.models import QUARTER_HOUR

_PLANNED_START = time(9)
_PLANNED_MINUTES = 30


@transaction.atomic
def set_up_quick_drill(
    organisation: Organisation,
    script: Script,
    people: Sequence[Person],
    day: date,
    series: uuid.UUID | None = None,
) -> QuickDrill:
    """Its run keeps the scenario as it is now, so that the printed cards stay true."""
    if not people:
        raise InputError(_("Pick at least one person."))
    script, crew = without_control_room(script), ShiftCrew(people)
    with organisation_language():
        crew_name = crew.name
    drill = Drill(
        organisation=organisation,
        name=f"{script.title[:120]}: {crew_name}"[:200],
        date=day,
        time_zone=organisation.time_zone,
        is_quick=True,
        protocol=script.system,
        is_simulated=crew.is_simulated,
    )
    save_drill(drill)
    session = drill.sessions.create(
        kind=Session.Kind.SCENARIO,
        title=script.title[:120],
        starts_at=moment_on(day, _PLANNED_START, drill.zone),
        minutes=_PLANNED_MINUTES,
    )
    run = drill.runs.create(
        session=session,
        scenario=to_document(script),
        name=drill.name,
        time_zone=drill.time_zone,
        call=session.starts_at,
        end=session.ends_at,
        is_simulated=drill.is_simulated,
    )
    follow_plan(run)
    quick = QuickDrill.objects.create(drill=drill, crew=crew_name, series=series or uuid.uuid4())
    _add_responders(quick, people)
    return quick


@transaction.atomic
def repeat_quick_drill(
    source: QuickDrill, crews: Sequence[Sequence[Person]], day: date, *, fresh: bool
) -> list[QuickDrill]:
    """A copy for each crew. With `fresh`, each has patients of its own."""
    if not crews:
        raise InputError(_("Pick at least one crew."))
    lock_day(source.drill)
    copies = []
    for people in crews:
        _require_no_waiting_copy(source, people)
        seed = f"{source.series} {source.shifts.count()}"
        script = with_fresh_patients(source.script, seed=seed) if fresh else source.script
        copy = set_up_quick_drill(source.drill.organisation, script, people, day, source.series)
        copy_course(source.drill, copy.drill)
        copies.append(copy)
    return copies


def change_crew(
    quick: QuickDrill, *, present: Collection[int], added: Sequence[Person], hours: Decimal | None
) -> None:
    """`present` has the ids of the participants who take part. Their records follow."""
    run, participants = quick.run, quick.drill.participants
    with locked_with_day(run):
        _add_responders(quick, added)
        away = participants.exclude(pk__in=present).exclude(person__in=added)
        away.update(status=Participant.Status.ABSENT, hours=None)
        back = participants.filter(status=Participant.Status.ABSENT).exclude(pk__in=away)
        back.update(status=Participant.Status.EXPECTED)
        if not participants.coming().exists():
            raise InputError(_("Pick at least one person."))
        if run.phase == Run.Phase.ENDED:
            enter_hours(quick.drill, hours or hours_credited(quick) or QUARTER_HOUR)
            enter_triage_results(run)


def hours_credited(quick: QuickDrill) -> Decimal | None:
    hours = quick.drill.participants.attended().values_list("hours", flat=True)
    return max(filter(None, hours), default=None)


def start_quick_drill(quick: QuickDrill) -> None:
    with locked_with_day(quick.run):
        directing.start(quick.run)
        date_by_the_call(quick)


def end_quick_drill(quick: QuickDrill) -> datetime | None:
    """One that was left running for hours ends with its last entry. Gives that time, if so."""
    with locked_with_day(quick.run):
        last_entry = Snapshot(quick.run).last_sign_of_play
        directing.end(quick.run, last_entry)
    return last_entry


def date_by_the_call(quick: QuickDrill) -> None:
    """Its hours count on the day that it is played, whenever it was set up."""
    drill = quick.drill
    drill.date = timezone.localdate(quick.run.call, drill.zone)
    drill.save(update_fields=["date"])
    drill.sessions.update(starts_at=quick.run.call)


def _add_responders(quick: QuickDrill, people: Sequence[Person]) -> None:
    drill = quick.drill
    if any(person.is_simulated != drill.is_simulated for person in people):
        raise InputError(_("Real people and the demo's simulated people cannot drill together."))
    if onlookers := [str(person) for person in people if not person.responds_on(drill.date)]:
        raise InputError(
            _("A quick drill is for responders, and these are children or only act: %s.")
            % ", ".join(onlookers)
        )
    session = drill.sessions.get(run=quick.run)
    Assignment.objects.bulk_create(
        Assignment(session=session, participant=each, role=Role.RESPONDER)
        for each in add_participants(drill, people)
    )


def _require_no_waiting_copy(source: QuickDrill, people: Sequence[Person]) -> None:
    """Two coordinators, or one with two tabs, must not give a shift the same drill twice."""
    for other in source.shifts.filter(drill__runs__phase=Run.Phase.NOT_STARTED):
        if set(other.drill.participants.values_list("person", flat=True)) == {x.pk for x in people}:
            raise InputError(_("%s has a copy that is waiting to be played.") % other.crew)
