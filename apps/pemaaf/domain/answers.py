"""What a hospital says in reply to each call, by its link or on the telephone.

By its link a hospital answers once. Dispatch may correct an answer, even after the end.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import InputError
from apps.hospitals.domain.capacity import CAPACITIES
from apps.pemaaf.domain.changes import changing, check_year, now, require_distributed, require_open
from apps.pemaaf.domain.report import HospitalSummary
from apps.pemaaf.models import Alert, AnswerChannel, Call, Phase
from apps.pemaaf.score.form import level_bands, options, totals
from apps.pemaaf.score.rules import AlertScore
from apps.pemaaf.score.terms import LOCAL_ITEMS, AlertLevel, ScoreItem


@dataclass(frozen=True)
class Heard:
    """How and when. A time that is not given stays as it was; a first answer's is now."""

    channel: AnswerChannel
    called_at: datetime | None = None
    answered_at: datetime | None = None


BY_LINK = Heard(AnswerChannel.LINK)
PATIENTS_CHANGED = {
    AnswerChannel.LINK: gettext_lazy("Your patients have changed, so nothing is confirmed."),
    AnswerChannel.TELEPHONE: gettext_lazy(
        "Its patients have changed, so read it this list instead."
    ),
}


def record_score(
    alert: Alert, points: Mapping[ScoreItem, int], heard: Heard, *, total: int | None = None
) -> None:
    """`total` is the hospital's own sum, where it gave one."""
    version = alert.exercise.score_version
    possible = totals(version)
    for item, scored in points.items():
        if scored not in options(version)[item]:
            message = _("%(item)s cannot score %(points)d.")
            raise InputError(message % {"item": item.label, "points": scored})
    if total is None and not points:
        raise InputError(_("Score at least one item."))
    if total is not None and total not in possible:
        message = _("A total is from %(low)d to %(high)d.")
        raise InputError(message % {"low": possible[0], "high": possible[-1]})
    with _answering(alert, Call.FIRST, heard):
        # Crowding and wards alone, given afterwards, are no new total.
        if total is None and {*points, *alert.own_points} <= set(LOCAL_ITEMS):
            total = alert.own_total
        alert.own_points, alert.scored_by = dict(points), heard.channel
        alert.own_total = total or AlertScore(version, points).total


def record_decision(
    alert: Alert, level: AlertLevel, capacity: Mapping[str, int], heard: Heard, *, reason: str = ""
) -> None:
    if level not in [each.level for each in level_bands(alert.exercise.score_version)]:
        raise InputError(_("The original score has no orange level."))
    # On the telephone, a hospital that gives no reason must not block the dispatcher.
    if heard.channel is AnswerChannel.LINK and alert.own_level not in {None, level} and not reason:
        raise InputError(_("That is not the level that your score suggests. Say why."))
    with _answering(alert, Call.SECOND, heard):
        alert.level, alert.reason, alert.decided_by = level, reason, heard.channel
        alert.stated = {name: capacity[name] for name in CAPACITIES}
        alert.exercise.phase = max(alert.exercise.phase, Phase.CONFIRMING)


def acknowledge(alert: Alert, heard: Heard, *, patients: str | None = None) -> None:
    """The hospital knows which patients it is getting. `patients` is the mark of the list shown."""
    with _answering(alert, Call.THIRD, heard):
        require_distributed(alert.exercise)
        if patients not in {None, HospitalSummary.of(alert).patients_mark}:
            raise InputError(str(PATIENTS_CHANGED[heard.channel]))
        alert.exercise.phase = max(alert.exercise.phase, Phase.NOTIFYING)


@contextmanager
def _answering(alert: Alert, call: Call, heard: Heard) -> Iterator[None]:
    exercise = alert.exercise
    with changing(exercise):
        alert.refresh_from_db()
        alert.exercise = exercise
        called, answered = alert.exchange(call)
        _require_called(alert, call, heard.channel)
        answered = heard.answered_at or answered or now()
        called = heard.called_at or called
        if called is None:
            raise InputError(_("Say when the hospital was called."))
        check_year(called)
        if answered < called:
            raise InputError(_("The answer cannot come before the call."))
        if heard.answered_at and heard.answered_at > now():
            raise InputError(_("The time of the answer is still to come."))
        for name, moment in zip(call.fields, (called, answered), strict=True):
            setattr(alert, name, moment)
        # Answers may be typed in from paper, days after they were given.
        exercise.started_at = min(called, exercise.started_at or called)
        yield
        alert.save()


def _require_called(alert: Alert, call: Call, channel: AnswerChannel) -> None:
    if alert.exercise.is_planned or (call is not Call.FIRST and not alert.alerted_at):
        raise InputError(_("This hospital has not been alerted yet."))
    if channel is AnswerChannel.LINK:
        require_open(alert.exercise)
        called, answered = alert.exchange(call)
        if answered:
            raise InputError(_("You have answered already. To change it, ring dispatch."))
        if not called or (call is Call.SECOND and not alert.scored_at):
            raise InputError(_("Dispatch has not asked for that yet."))
