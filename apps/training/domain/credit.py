"""The hours that someone earns on a day, by session, role and topic."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import timedelta
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet

from apps.drills.domain.attendance import (
    ONLOOKERS,
    counted_time,
    in_quarter_hours,
    is_after_the_day,
    is_trainee,
)
from apps.drills.models import Assignment, Participant, Session
from apps.training.domain.courses import Accreditation
from apps.training.models import QUARTER_HOUR, credit_of

_HUNDREDTH = Decimal("0.01")


def hours_by_topic(
    participant: Participant, earned: Mapping[Session, timedelta], accreditation: Accreditation
) -> dict[str, Decimal]:
    """They add up to the day's hours. Hours set by hand are shared out as the schedule's are."""
    times: dict[str, timedelta] = defaultdict(timedelta)
    for session, time in earned.items():
        times[accreditation.topic_of(session)] += time
    hours = participant.hours
    if hours is None:
        hours = in_quarter_hours(sum(times.values(), timedelta()))
    return _share_out(hours, times or {accreditation.topic: timedelta(hours=1)})


def sessions_to_credit() -> QuerySet[Session]:
    is_cast = Exists(Assignment.objects.filter(session=OuterRef("pk")))
    return Session.objects.select_related("credit__instructor").annotate(is_cast=is_cast)


def earned_time(
    participant: Participant, sessions: Sequence[Session], accreditation: Accreditation
) -> dict[Session, timedelta]:
    """`sessions` are the day's, from `sessions_to_credit`."""
    if not is_trainee(participant) or is_after_the_day(participant.left_at, sessions):
        return {}
    roles = {each.session_id: each.role for each in participant.assignments.all()}
    own = [each for each in sessions if each.pk in roles]
    field = {each: roles.get(each.pk, "") for each in sessions if each.kind == each.Kind.SCENARIO}
    shares = accreditation.course.role_shares
    # Responders act and watch by rotation. One who did nothing else had no field training.
    held = set(field.values()) - {""}
    only_looked_on = held and held <= ONLOOKERS and not participant.former_roles.all()
    others = [each for each in sessions if each not in own and not _is_another_groups(each, own)]
    attended = [
        each
        for each in (*own, *others)
        if not (only_looked_on and each in field and field[each] not in shares)
    ]
    stayed = counted_time(attended, until=participant.left_at)
    whole = counted_time(attended) if participant.left_at else stayed
    earned = {}
    for session, time, all_of_it in zip(attended, stayed, whole, strict=True):
        hours, worth = credit_of(session).hours, time
        if time and hours is not None:
            worth = timedelta(hours=float(hours)) * (time / all_of_it)
        earned[session] = worth * shares.get(field.get(session), 100) / 100
    return {each: earned[each] for each in sessions if earned.get(each)}


def _is_another_groups(session: Session, own: Sequence[Session]) -> bool:
    """Others play it, while they play one of their `own`."""
    return session.is_cast and any(map(session.overlaps, own))  # type: ignore[attr-defined]


def _share_out(hours: Decimal, times: Mapping[str, timedelta]) -> dict[str, Decimal]:
    """By largest remainder, in quarters of an hour unless `hours` is finer."""
    step = _HUNDREDTH if hours % QUARTER_HOUR else QUARTER_HOUR
    steps, total = int(hours / step), sum(times.values(), timedelta())
    parts = {topic: divmod(time * steps, total) for topic, time in times.items()}
    left = steps - sum(whole for whole, _rest in parts.values())
    lucky = sorted(parts, key=lambda topic: -parts[topic][1])[:left]
    shared = {topic: (whole + (topic in lucky)) * step for topic, (whole, _rest) in parts.items()}
    return {topic: each for topic, each in shared.items() if each}
