"""Dispatch's three calls, the distribution, and the end. None of them waits for an answer."""

from collections.abc import Collection
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.errors import InputError
from apps.hospitals.distribution.solving import distribute
from apps.hospitals.distribution.terms import TRANSPORTED, Receiver, WaitingPatient
from apps.hospitals.domain.capacity import ROOMS
from apps.pemaaf.domain import changes
from apps.pemaaf.domain.dispatch_facts import update_facts
from apps.pemaaf.models import Alert, Call, Casualty, Exercise, Phase
from apps.scenarios.cards import Speciality

_PHASES = {Call.FIRST: Phase.ALERTING, Call.SECOND: Phase.CONFIRMING, Call.THIRD: Phase.NOTIFYING}


def make_call(
    exercise: Exercise,
    call: Call,
    alert_ids: Collection[int] | None = None,
    *,
    at: datetime | None = None,
) -> None:
    """To those hospitals, or to all. One that has had this call keeps its time."""
    at = at or changes.now()
    with changes.changing(exercise):
        changes.require_open(exercise)
        if call is Call.THIRD:
            changes.require_distributed(exercise)
        if call is Call.SECOND:
            changes.require_begun(exercise)
        waiting = _awaiting(exercise, call)
        if alert_ids is not None:
            waiting = waiting.filter(pk__in=alert_ids)
        if not waiting.exists():
            return
        if exercise.is_planned:
            _start(exercise, at)
        waiting.update(**{call.fields[0]: at})
        exercise.phase = max(exercise.phase, _PHASES[call])


def finish_exercise(exercise: Exercise, *, at: datetime | None = None) -> None:
    """At any point after the first call. Its result is then built."""
    with changes.changing(exercise):
        changes.require_begun(exercise)
        exercise.phase = Phase.FINISHED
        exercise.finished_at = exercise.finished_at or at or changes.now()


def propose_distribution(exercise: Exercise, *, at: datetime | None = None) -> None:
    """Among the alerted hospitals. One that has not answered counts with its declared figures."""
    with changes.changing(exercise):
        changes.require_open(exercise)
        changes.require_begun(exercise)
        casualties = {str(each.pk): each for each in exercise.casualties.all()}
        receivers = [_receiver(each) for each in exercise.alerts.exclude(alerted_at=None)]
        plan = distribute([_patient(each) for each in casualties.values()], receivers)
        places = [
            (casualties[label], group.receiver.key if group.receiver else None, group.reason)
            for group in (*plan.placed, *plan.unplaced)
            for label in group.labels
        ]
        _place(exercise, places)
        exercise.phase = max(exercise.phase, Phase.DISTRIBUTING)
        exercise.distributed_at = exercise.distributed_at or at or changes.now()


def move_casualties(exercise: Exercise, numbers: Collection[int], alert_id: int | None) -> None:
    """To any alerted hospital, even a full one, or with None to none."""
    with changes.changing(exercise):
        changes.require_open(exercise)
        changes.require_distributed(exercise)
        alerted = exercise.alerts.exclude(alerted_at=None)
        if alert_id is not None and not alerted.filter(pk=alert_id).exists():
            raise InputError(_("Choose a hospital that has been alerted."))
        casualties = list(exercise.casualties.filter(number__in=numbers, category__in=TRANSPORTED))
        if not casualties or len(casualties) < len(set(numbers)):
            raise InputError(_("Choose the red, yellow or green patients to move."))
        _place(exercise, [(each, alert_id, _("Dispatch's choice.")) for each in casualties])


def _awaiting(exercise: Exercise, call: Call) -> QuerySet[Alert]:
    alerts = exercise.alerts.filter(**{call.fields[0]: None})
    return alerts if call is Call.FIRST else alerts.exclude(alerted_at=None)


def _start(exercise: Exercise, at: datetime) -> None:
    if exercise.is_unannounced and (unwarned := exercise.alerts.filter(contact="")):
        message = _("It is unannounced, so first name one forewarned contact at: %(names)s.")
        raise InputError(message % {"names": ", ".join(each.name for each in unwarned)})
    update_facts(exercise)
    exercise.started_at = at


def _place(exercise: Exercise, places: Collection[tuple[Casualty, int | None, str]]) -> None:
    """A hospital whose patients change has to be told again."""
    changed: set[int] = set()
    for casualty, alert_id, reason in places:
        if casualty.alert_id != alert_id:
            changed.update(filter(None, [casualty.alert_id, alert_id]))
        casualty.alert_id, casualty.reason = alert_id, reason
    Casualty.objects.bulk_update([each for each, *_rest in places], ["alert", "reason"])
    exercise.alerts.filter(pk__in=changed).update(told_at=None, acknowledged_at=None)


def _patient(casualty: Casualty) -> WaitingPatient:
    needs = frozenset(map(Speciality, casualty.specialities))
    return WaitingPatient(
        str(casualty.pk), Category(casualty.category), needs, casualty.needs_surgery
    )


def _receiver(alert: Alert) -> Receiver:
    return Receiver(
        key=alert.pk,
        name=alert.name,
        seconds=alert.drive_seconds,
        capacity={each: alert.capacity[each] for each in TRANSPORTED if each in alert.capacity},
        trauma_level=alert.trauma_level,
        specialities=frozenset(map(Speciality, alert.specialities)),
        operating_rooms=alert.capacity.get(ROOMS, 0),
    )
