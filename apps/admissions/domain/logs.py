"""Reading and keeping a hospital's log, which is its part of the run's events."""

import uuid
from dataclasses import replace
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import label_key, one_line
from apps.hospitals.models import Hospital
from apps.runs.domain.changes import locked_clock
from apps.runs.domain.live_state import courses_of
from apps.runs.domain.timeline import note_event, withdraw_event
from apps.runs.domain.typed_times import require_played_at
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord, describe_event, make_event
from apps.runs.records.admissions import BY_HOSPITAL, HospitalLog, list_hospital_logs
from apps.runs.records.kinds import BEHIND_THE_DOOR, HOSPITAL_KINDS
from apps.runs.records.matches import hospital_match
from apps.runs.records.patients import PatientLabels

ABOUT_PATIENTS = (EventKind.ARRIVED, *BEHIND_THE_DOOR)
LOGGED_KINDS = (EventKind.HOSPITAL_TOLD, EventKind.PLAN_ACTIVATED, *ABOUT_PATIENTS)

_READ_KINDS = (EventKind.TRIAGED, EventKind.LEFT, *LOGGED_KINDS)
_GOES_ON_FOR = timedelta(hours=3)
"""After the run's end. Later, the present moment is not when anything happened."""


def list_logs(run: Run) -> dict[int, HospitalLog]:
    """By hospital's id, of those in the directory that were sent anyone or have noted anything."""
    record = run.live_record(_READ_KINDS)
    logs = list_hospital_logs(record, courses_of(run, record)).values()
    return {pk: log for log in logs if (pk := log.hospital.hospital_id)}


def read_log(run: Run, hospital: Hospital) -> HospitalLog:
    empty = HospitalLog(hospital_match(hospital.name, hospital.pk))
    return list_logs(run).get(hospital.pk, empty)


def find_patient(run: Run, typed: str) -> str:
    """The label of the patient whose number that is."""
    labels = {label_key(each): each for each in run.patients.values_list("label", flat=True)}
    if key := PatientLabels(labels).find(typed):
        return labels[key]
    if not typed.strip():
        raise InputError(_("Say which patient it was."))
    problem = _("This drill has no patient “%s”. Use the number on their card or wristband.")
    raise InputError(problem % typed[:40])


def note_entry(
    run: Run,
    hospital: Hospital,
    kind: str,
    patient: str = "",
    detail: str = "",
    at: datetime | None = None,
) -> None:
    """`detail` is the plan's level, the triage's colour, or where the patient went.

    With `at`, it replaces the hospital's earlier entry of that. Without, it happens now, and
    replaces nothing: whoever pressed the button had not seen a colleague's entry.
    """
    with locked_clock(run):
        event = _make_entry(run, hospital, kind, patient, detail, at or _now_in(run))
        require_played_at(run, event.time)
        earlier = _entries(run, hospital, event).last()
        if earlier and at is None and earlier.subject != event.subject:
            problem = _("Someone has just entered this: %s. Undo that first if it is wrong.")
            raise InputError(problem % describe_event(earlier.record()))
        if not (earlier and earlier.subject == event.subject and at in {None, earlier.happened_at}):
            note_event(run, event, uid=uuid.uuid4(), corrects=earlier)


def undo_entry(
    run: Run, hospital: Hospital, kind: str, patient: str = "", detail: str = ""
) -> None:
    """Only if it still says `detail`. It stays in the run's history."""
    with locked_clock(run):
        event = _make_entry(run, hospital, kind, patient, detail, run.call)
        for each in _entries(run, hospital, event):
            if each.subject != event.subject:
                problem = _("Someone has changed that entry, so it stays: %s.")
                raise InputError(problem % describe_event(each.record()))
            withdraw_event(each, by=BY_HOSPITAL)


def _make_entry(
    run: Run, hospital: Hospital, kind: str, patient: str, detail: str, at: datetime
) -> EventRecord:
    label = find_patient(run, patient) if kind in ABOUT_PATIENTS else ""
    detail = "" if kind in {EventKind.ARRIVED, EventKind.HOSPITAL_TOLD} else one_line(detail)
    event = make_event(at, kind, label, hospital.name, detail, BY_HOSPITAL)
    return replace(event, match=hospital_match(hospital.name, hospital.pk))


def _entries(run: Run, hospital: Hospital, like: EventRecord) -> QuerySet[Event]:
    """The hospital's own of the same thing, without what it tried before the call."""
    events = run.events.current().filter(
        kind=like.kind,
        match_id=hospital_match(hospital.name, hospital.pk).id,
        happened_at__gte=run.call.replace(second=0, microsecond=0),
    )
    if like.kind not in HOSPITAL_KINDS:
        events = events.filter(by=BY_HOSPITAL)
    if like.kind == EventKind.PLAN_ACTIVATED:  # it may go from one level to the next
        return events.filter(subject=like.subject)
    if like.kind == EventKind.HOSPITAL_TOLD:
        return events
    labels = PatientLabels([like.patient])
    spellings = events.values_list("patient", flat=True)
    return events.filter(patient__in={each for each in spellings if labels.find(each)})


def _now_in(run: Run) -> datetime:
    now = timezone.now().replace(microsecond=0)
    if now < run.call:
        raise InputError(_("The drill has not started yet, so nothing was noted."))
    if now > run.latest_end + _GOES_ON_FOR:
        raise InputError(_("The drill is long over. Type in the time at which it happened."))
    return now
