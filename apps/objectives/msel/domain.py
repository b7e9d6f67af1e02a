"""Choosing an inject's controller and objective, and typing in what came of it."""

import uuid
from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Session
from apps.objectives.models import InjectPlan
from apps.objectives.msel.reading import MselLine, MselPart, keeps_inject, plans_of
from apps.runs.domain.changes import locked_clock
from apps.runs.domain.timeline import note_event, withdraw_event
from apps.runs.domain.typed_times import require_played_at
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.events import LONGEST_VALUE
from apps.runs.records.kinds import RESPONSE_KINDS
from apps.runs.records.matches import inject_match
from apps.tracking.loggers.domain.lending import open_run


@transaction.atomic
def plan_inject(part: MselPart, line: MselLine, **chosen: int | None) -> None:
    """`chosen` may have the ids of its `controller`, a participant, and of its `objective`."""
    session = part.session
    lock_day(session.drill)
    if chosen.get("controller") not in {None, *(each.pk for each in part.controllers)}:
        raise InputError(_("Only this scenario's controllers can deliver its injects."))
    objectives = session.drill.objectives.values_list("pk", flat=True)
    if chosen.get("objective") not in {None, *objectives}:
        raise InputError(_("That is none of this day's objectives."))
    number = line.inject.number
    plan = plans_of(session).get(number) or InjectPlan(session=session, number=number)
    plan.scenario = session.scenario
    for name, pk in chosen.items():
        setattr(plan, f"{name}_id", pk)
    plan.chosen = sorted({*plan.chosen, *chosen})
    plan.save()


def copy_msel(source: Drill, drill: Drill) -> None:
    """Call it once the copy has its schedule, its people and its objectives."""
    people = {each.person_id: each for each in drill.participants.all()}
    objectives = {each.title: each for each in drill.objectives.all()}
    sessions = dict(zip(source.sessions.played(), drill.sessions.played(), strict=True))
    plans = InjectPlan.objects.filter(session__in=sessions)
    for plan in plans.select_related("session", "controller", "objective"):
        if _was_for_another_inject(plan):
            continue
        controller = people.get(plan.controller.person_id) if plan.controller else None
        is_left_behind = plan.controller and not controller
        sessions[plan.session].inject_plans.create(
            scenario_id=plan.scenario_id,
            number=plan.number,
            controller=controller,
            objective=objectives.get(plan.objective.title) if plan.objective else None,
            chosen=[name for name in plan.chosen if not (name == "controller" and is_left_behind)],
        )


def _was_for_another_inject(plan: InjectPlan) -> bool:
    """A run keeps its own copy of the scenario, whose numbers may have been given out again."""
    run = Run.objects.filter(session=plan.session, events__isnull=False).first()
    played, scenario = run.script if run else None, plan.session.scenario
    return bool(played and scenario and not keeps_inject(scenario.script, played, plan.number))


def note_delivery(line: MselLine, at: datetime | None) -> None:
    """With no time, it was not delivered after all."""
    message = line.inject.message[:LONGEST_VALUE]
    entry = EventRecord(at, EventKind.FIRED, value=message) if at else None
    _replace(_run_of(line.session), line, [EventKind.FIRED], entry)


def note_response(
    line: MselLine, has_happened: bool | None, at: datetime | None = None, remark: str = ""
) -> None:
    """Whether the expected action happened, and when. None takes back what was said."""
    if has_happened and at is None:
        raise InputError(_("Say when the expected action happened."))
    run, entry = _run_of(line.session), None
    if has_happened and at:
        entry = EventRecord(at, EventKind.ACTED, value=remark)
    elif has_happened is False:
        by_then = max(run.call, min(timezone.now().replace(microsecond=0), run.latest_end))
        entry = EventRecord(by_then, EventKind.NOT_ACTED, value=remark)
    _replace(run, line, RESPONSE_KINDS, entry)


def _run_of(session: Session) -> Run:
    return Run.objects.filter(session=session).first() or open_run(session)


def _replace(run: Run, line: MselLine, kinds: Collection[str], entry: EventRecord | None) -> None:
    with organisation_language():
        match, by = inject_match(line.inject.number), pgettext("who made an entry", "Paper")
    with locked_clock(run):
        earlier = list(run.events.current().filter(kind__in=kinds, match_id=match.id))
        if entry:
            require_played_at(run, entry.time)
            event = EventRecord(
                entry.time, entry.kind, "", entry.value, match.name, by, match=match
            )
            note_event(run, event, uid=uuid.uuid4(), corrects=earlier.pop() if earlier else None)
        for each in earlier:
            withdraw_event(each, by=by)
