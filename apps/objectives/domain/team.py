"""A day's planning team, and its copy on another day."""

from django.db import transaction

from apps.common.storage.rows import save_copy
from apps.common.text import one_line
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Person
from apps.objectives.models import TeamMember


@transaction.atomic
def put_in_team(drill: Drill, person: Person, role: str = "") -> TeamMember:
    """Someone who is in it already gets the new role."""
    lock_day(drill)
    return drill.team.update_or_create(person=person, defaults={"role": one_line(role)})[0]


def remove_from_team(drill: Drill, member_id: int) -> None:
    drill.team.filter(pk=member_id).delete()


def copy_planning(source: Drill, drill: Drill) -> None:
    """The same team, and the same meetings as far ahead, none of them held yet."""
    for member in source.team.all():
        save_copy(member, drill=drill)
    for meeting in source.meetings.all():
        save_copy(meeting, drill=drill, held_on=None)
