"""Who is on a day's list, whether they came, and for how long."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.domain.casting import Move, list_roles, mend_roles, seat_newcomers
from apps.drills.domain.covering import follow_attendance
from apps.drills.domain.locking import as_stored, changing_plan, lock_day
from apps.drills.domain.personal_links import PERSONAL_LINK
from apps.drills.domain.posts import Posts
from apps.drills.models import Drill, FormerRole, Participant, Person, Session
from apps.drills.roles import Role

MOST_PARTICIPANTS = 1000
_LONGEST_COUNTED_GAP = timedelta(minutes=15)
ONLOOKERS = {Role.PATIENT, Role.BYSTANDER, Role.OBSERVER}


def add_participants(
    drill: Drill, people: Iterable[Person], *, signed_up: bool = False
) -> list[Participant]:
    """Add those who are not on the list yet. Where roles are out, they get what is free."""
    with changing_plan(drill):
        listed = set(drill.participants.values_list("person", flat=True))
        new = [person for person in dict.fromkeys(people) if person.pk not in listed]
        if len(drill.organisation.people.in_bulk([each.pk for each in new])) < len(new):
            raise InputError(_("Someone has just left the directory, so nobody was added."))
        require_room(len(listed) + len(new))
        added = Participant.objects.bulk_create(
            Participant(
                drill=drill,
                person=each,
                agency_id=each.agency_id,
                unit_id=each.unit_id,
                shift_id=each.shift_id,
                station_id=each.station_id,
                role=each.role,
                signed_up=signed_up,
            )
            for each in new
        )
        seat_newcomers(drill)
    return added


def require_room(count: int) -> None:
    if count > MOST_PARTICIPANTS:
        raise InputError(_("A day takes up to %(count)d people.") % {"count": MOST_PARTICIPANTS})


def remove_participant(participant: Participant) -> list[Move]:
    drill = participant.drill
    with changing_plan(drill):
        drill.organisation.links.filter(purpose=PERSONAL_LINK, subject=participant.pk).delete()
        participant.delete()
        return mend_roles(drill)


def mark_attendance(
    participant: Participant, status: Participant.Status, left_at: datetime | None = None
) -> list[Move]:
    """Check someone in or out. Gives the changes of role that it took.

    Without `left_at`, someone who leaves does so now.
    """
    away = {Participant.Status.ABSENT, Participant.Status.LEFT}
    with changing_plan(participant.drill):
        before = as_stored(participant)
        if status != Participant.Status.LEFT:
            left_at = None
        elif left_at is None:
            left_at = before.left_at or timezone.now()
        elif left_at != before.left_at:
            _require_within_the_day(participant.drill, left_at)
        participant.status, participant.left_at = status, left_at
        participant.save(update_fields=["status", "left_at"])
        if not away & {status, before.status}:
            return []
        # Roles in scenarios that were played stay stored, in case this is a slip.
        moves = follow_attendance(participant.drill)
        return moves + seat_newcomers(participant.drill) if before.status in away else moves


def expect_again(participant: Participant) -> None:
    """A no-show says that they will come. They get what is free, and unseat nobody."""
    with changing_plan(participant.drill):
        no_show = Participant.objects.filter(pk=participant.pk, status=Participant.Status.ABSENT)
        if no_show.update(status=Participant.Status.EXPECTED):
            FormerRole.objects.filter(absentee=participant).delete()
            participant.former_roles.all().delete()
            seat_newcomers(participant.drill)


@transaction.atomic
def save_participant(participant: Participant) -> list[Move]:
    """Its hours, its status, when they left and what they are listed as."""
    drill = participant.drill
    lock_day(drill)
    place = Posts(drill.organisation_id).place(participant.role)
    moves = list_roles(drill, {as_stored(participant): place})
    moves += mark_attendance(
        participant, Participant.Status(participant.status), participant.left_at
    )
    participant.save(update_fields=["hours"])
    return moves


def _require_within_the_day(drill: Drill, moment: datetime) -> None:
    sessions = list(drill.sessions.all())
    if sessions and moment < sessions[0].starts_at:
        raise InputError(_("That is before the day began. Mark them as a no-show instead."))
    if is_after_the_day(moment, sessions):
        raise InputError(_("That is after the day ended. If they stayed, leave them checked in."))


def is_after_the_day(moment: datetime | None, sessions: Sequence[Session]) -> bool:
    """Such a time of leaving is only when it was marked. When they left is not known."""
    return bool(moment and sessions and moment >= max(each.ends_at for each in sessions))


@transaction.atomic
def check_everyone_in(drill: Drill) -> int:
    """All who are still expected."""
    lock_day(drill)
    expected = drill.participants.filter(status=Participant.Status.EXPECTED)
    return expected.update(status=Participant.Status.PRESENT)


def is_trainee(participant: Participant) -> bool:
    """Actors, observers and children are not. The roles tell of someone who has retired since."""
    return participant.person.responds_on(participant.drill.date) or any(
        each.role not in {*ONLOOKERS, Role.STAFF} for each in participant.assignments.all()
    )


def training_hours(sessions: Sequence[Session]) -> Decimal:
    return in_quarter_hours(sum(counted_time(sessions), timedelta()))


def in_quarter_hours(time: timedelta) -> Decimal:
    return Decimal(round(time / timedelta(minutes=15))) / 4


def counted_time(sessions: Sequence[Session], until: datetime | None = None) -> list[timedelta]:
    """For each session, its time and the short gap after it, without breaks.

    Where sessions overlap, the time goes to the first in the list.
    """
    spans = [(each.starts_at, each.ends_at) for each in sessions]
    times = [timedelta() for _each in sessions]
    for start, end in pairwise(sorted({moment for span in spans for moment in span})):
        covering = [at for at, (first, last) in enumerate(spans) if first <= start and end <= last]
        if not covering and end - start <= _LONGEST_COUNTED_GAP:
            covering = [at for at, span in enumerate(spans) if span[1] == start]
            covering += [at for at, span in enumerate(spans) if span[0] == end]
        if covering and all(sessions[at].kind != Session.Kind.BREAK for at in covering):
            times[covering[0]] += max(min(end, until or end) - start, timedelta())
    return times
