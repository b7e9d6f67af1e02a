"""A quick drill that was played on paper: its tally sheet, typed in afterwards."""

import math
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.control.domain.directing import control_room
from apps.quick.domain.drills import date_by_the_call
from apps.quick.models import QuickDrill
from apps.runs.domain import live
from apps.runs.domain.changes import locked_with_day, record_event
from apps.runs.domain.timeline import withdraw_event
from apps.runs.models import EventQuerySet, Run
from apps.runs.records import EventKind, EventRecord, RunRecord
from apps.runs.records.wording import players_title
from apps.training.domain.quick_drills import enter_quick_drill, enter_triage_results


@dataclass(frozen=True)
class TallyLine:
    """One patient's line of the sheet. With no participant and no unit, it is the whole crew's."""

    minute: int
    tag: str = ""
    treatments: tuple[str, ...] = ()
    participant_id: int | None = None
    unit_id: int | None = None


def typed_lines(run: Run) -> dict[str, TallyLine]:
    """By patient."""
    record = run.record()
    lines: dict[str, TallyLine] = {}
    for event in _typed(run):
        minute = math.ceil(record.seconds_at(event.happened_at) / 60)
        blank = TallyLine(minute, participant_id=event.participant_id, unit_id=event.unit_id)
        line = lines.get(event.patient, blank)
        if event.kind == EventKind.TRIAGED:
            lines[event.patient] = replace(line, tag=event.value)
        else:
            lines[event.patient] = replace(line, treatments=(*line.treatments, event.value))
    return lines


def type_in_sheet(
    quick: QuickDrill,
    lines: Mapping[str, TallyLine | None],
    played: tuple[datetime, timedelta] | None = None,
) -> None:
    """It replaces what was typed for these patients, and leaves the phones' entries alone.

    None is an empty line. `played` is the start and the length of a drill whose clock was
    never started.
    """
    run = quick.run
    with locked_with_day(run):
        if run.is_live:
            raise InputError(_("The drill is being played. End it first."))
        if run.phase == Run.Phase.NOT_STARTED:
            _play(quick, played)
        record, before = run.record(), typed_lines(run)
        for label in sorted(lines):
            if (line := lines[label]) != before.get(label):
                for event in _typed(run).filter(patient=label):
                    withdraw_event(event, by=control_room())
                if line:
                    _add_line(run, record, label, line)
        enter_triage_results(run)


def _typed(run: Run) -> EventQuerySet:
    kinds = [EventKind.TRIAGED, EventKind.TREATED]
    return run.events.current().filter(is_imported=True, kind__in=kinds)


def _play(quick: QuickDrill, played: tuple[datetime, timedelta] | None) -> None:
    if played is None:
        raise InputError(_("Say when it was played, and for how long."))
    start, length = played
    if start + length > timezone.now():
        raise InputError(_("By that start and length, the drill is not over yet."))
    live.start_run(quick.run, start, by=control_room())
    live.end_run(quick.run, start + length, by=control_room())
    date_by_the_call(quick)
    enter_quick_drill(quick.run)


def _add_line(run: Run, record: RunRecord, label: str, line: TallyLine) -> None:
    if line.minute > (last := math.ceil(record.length_s / 60)):
        raise InputError(
            _("Patient %(label)s has minute %(minute)d, but the drill ended at minute %(last)d.")
            % {"label": label, "minute": line.minute, "last": last},
            _("If the clock was wrong, start the drill over, and give its times with the sheet."),
        )
    moment = min(datetime.fromtimestamp(record.clock.moment_at(line.minute * 60), UTC), run.end)
    said = [*((EventKind.TREATED, name) for name in line.treatments), (EventKind.TRIAGED, line.tag)]
    by = players_title(is_one_person=line.participant_id is not None)
    for kind, value in said:
        if value:
            record_event(
                run,
                EventRecord(moment, kind, label, value, by=by),
                uid=uuid.uuid4(),
                is_imported=True,
                participant_id=line.participant_id,
                unit_id=line.unit_id,
            )
