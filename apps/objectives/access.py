"""Who may open the pages of a day's objectives, MSEL and guides. A quick drill has none."""

from functools import cached_property

from django.db.models import Q, QuerySet
from django.http import Http404

from apps.accounts.access import View, planner_required, zoned_view
from apps.accounts.models import Organisation, User
from apps.drills.access import DrillScoped, get_drill
from apps.drills.models import Drill, Person


def get_exercise(organisation: Organisation, drill_id: int | str) -> Drill:
    drill = get_drill(organisation, drill_id)
    if drill.is_quick:
        raise Http404
    return drill


exercise_view = zoned_view(get_exercise, "drill_id")


def exercise_planner_view(view: View) -> View:
    return planner_required(exercise_view(view))


class ExerciseScoped(DrillScoped):
    @cached_property
    def drill(self) -> Drill:
        return get_exercise(self.organisation, self.kwargs["drill_id"])


def people_for_team(member: User, drill: Drill) -> QuerySet[Person]:
    """Only a coordinator sees the directory beyond the day's own people."""
    adults = drill.organisation.people.filter(is_child=False).select_related("agency")
    own = Q(pk__in=drill.participants.values("person")) | Q(pk__in=drill.team.values("person"))
    return (
        adults.filter(own | Q(is_simulated=False)) if member.is_coordinator else adults.filter(own)
    )
