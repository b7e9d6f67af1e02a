from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import transaction
from django.utils.translation import gettext as _
from rest_framework import mixins, viewsets
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import AddRemoveViewSet, endpoint
from apps.accounts.permissions import IsCoordinator, OnlyCoordinatorsWrite
from apps.common.errors import InputError
from apps.common.storage.rows import set_values
from apps.common.web.api import apply_changes
from apps.deletions.domain.discarding import discard
from apps.drills.domain.locking import lock_day
from apps.objectives.access import ExerciseScoped
from apps.objectives.api import serializers
from apps.objectives.domain import guides, judging, meetings, objectives, suggestions
from apps.objectives.domain.team import put_in_team
from apps.objectives.models import Guide, Meeting, Objective, Target, Task, TeamMember

Line = TypeVar("Line", Target, Task)


class ObjectiveViewSet(ExerciseScoped, viewsets.ModelViewSet[Objective]):
    """A list of `targets` or `tasks` takes the place of the stored one. Give the ids that stay."""

    queryset = Objective.objects.prefetch_related("targets", "tasks")
    serializer_class = serializers.DayObjectiveSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_url_kwarg = "day_objective_id"
    delete_instance = staticmethod(discard)

    @transaction.atomic
    def perform_update(self, serializer: BaseSerializer[Objective]) -> None:
        lock_day(self.drill)
        targets, tasks = (serializer.validated_data.pop(x, None) for x in ("targets", "tasks"))
        objective = apply_changes(serializer)
        objectives.save_objective(
            objective, _lines(Target, objective, targets), _lines(Task, objective, tasks)
        )

    @endpoint("post", body=serializers.ObjectiveNumberSerializer, detail=True)
    def move(self, objective: Objective, number: int) -> None:
        """Make it the day's objective of that number."""
        objectives.move_objective(objective, number)

    @endpoint("get", answer=serializers.SuggestionSerializer, many=True, url_path="suggestions")
    def offered(self) -> Iterable[suggestions.Suggestion]:
        """The scenarios' aims and the library's objectives that the day does not have yet."""
        return suggestions.not_yet_taken(self.drill, suggestions.on_offer(self.drill))

    @endpoint(
        "post", body=serializers.OriginsSerializer, answer=serializer_class, many=True, code=201
    )
    def take(self, origins: Any) -> Iterable[Objective]:
        """Start an objective from each of these suggestions."""
        return suggestions.take_suggestions(self.drill, suggestions.on_offer(self.drill), origins)

    @endpoint("get", answer=serializers.JudgementSerializer, many=True)
    def results(self) -> Iterable[judging.Judgement]:
        """The ratings that the evidence suggests. `N` is unrated."""
        debriefs = judging.debriefs_in(judging.debrief_states(self.drill))
        return judging.judge_objectives(self.drill, debriefs)


def _lines(model: type[Line], objective: Objective, given: Any) -> list[Line] | None:
    if given is None:
        return None
    stored = model.objects.filter(objective=objective.pk or 0).in_bulk()
    lines = []
    for values in given:
        if "id" in values and values["id"] not in stored:
            raise InputError(_("This objective has no target or task %(id)d.") % values)
        lines.append(stored[values["id"]] if "id" in values else model())
        set_values(lines[-1], values)
    return lines


class GuideViewSet(ExerciseScoped, viewsets.ModelViewSet[Guide]):
    """Filled-in evaluation guides. A line that `answers` does not name stays as it is."""

    queryset = Guide.objects.all()
    serializer_class = serializers.GuideSerializer
    delete_instance = staticmethod(discard)

    def perform_update(self, serializer: BaseSerializer[Guide]) -> None:
        answers = serializer.validated_data.pop("answers", [])
        keys = [each.pop("key") for each in answers]
        entries = {key: guides.GuideEntry(**each) for key, each in zip(keys, answers, strict=True)}
        guides.save_guide(apply_changes(serializer), entries)


class TeamViewSet(ExerciseScoped, AddRemoveViewSet):
    """The planning team. Adding someone who is in it changes their role."""

    queryset = TeamMember.objects.select_related("person")
    serializer_class = serializers.TeamMemberSerializer
    permission_classes = [IsCoordinator]

    def perform_create(self, serializer: BaseSerializer[TeamMember]) -> None:
        serializer.instance = put_in_team(self.drill, **serializer.validated_data)


class MeetingViewSet(ExerciseScoped, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    """The planning meetings, by kind. One that is not yet held moves with the day."""

    serializer_class = serializers.MeetingSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_field = "kind"
    lookup_url_kwarg = "meeting"
    lookup_value_regex = "|".join(Meeting.Kind.values)

    @endpoint(many=True)
    def list(self) -> Iterable[Meeting]:
        return meetings.all_meetings(self.drill)

    def get_object(self) -> Meeting:
        return next(
            x for x in meetings.all_meetings(self.drill) if x.kind == self.kwargs["meeting"]
        )

    @endpoint(body=serializers.MeetingSerializer)
    def update(self, meeting: Meeting, **values: Any) -> Meeting:
        return meetings.save_meeting(self.drill, meeting.kind, **values)
