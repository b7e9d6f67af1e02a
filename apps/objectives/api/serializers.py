from functools import cached_property
from typing import Any

from rest_framework import serializers

from apps.accounts.permissions import IdField
from apps.common.web.api import WholeItem
from apps.objectives.access import people_for_team
from apps.objectives.domain.guides import latest_answers
from apps.objectives.domain.objectives import evaluators_for, scenarios_for
from apps.objectives.models import Guide, GuideAnswer, Meeting, Objective, Target, Task, TeamMember
from apps.objectives.models.guides import LONGEST_NOTE
from apps.objectives.terms import LONGEST_CAPABILITY, Rating


class TargetSerializer(serializers.ModelSerializer[Target]):
    id = serializers.IntegerField(required=False, help_text="Leave it out for a new one.")

    class Meta:
        model = Target
        fields = ["id", "key", "text", "figure", "limit", "source"]
        extra_kwargs = {"text": {"required": False, "allow_blank": True}}


class CriticalTaskSerializer(serializers.ModelSerializer[Task]):
    id = serializers.IntegerField(required=False, help_text="Leave it out for a new one.")

    class Meta:
        model = Task
        fields = ["id", "key", "text", "source"]


def _edited(view: Any) -> Any:
    return view.get_object() if view.detail else view.new_instance()


class DayObjectiveSerializer(serializers.ModelSerializer[Objective]):
    capabilities = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_CAPABILITY), required=False
    )
    evaluator = IdField(
        lambda view: evaluators_for(_edited(view)),
        required=False,
        allow_null=True,
        help_text="The id of a person on the day's list.",
    )
    scenario = IdField(
        lambda view: scenarios_for(_edited(view)),
        required=False,
        allow_null=True,
        help_text="Of the day's, if no other tests it.",
    )
    targets = TargetSerializer(many=True, required=False)
    tasks = CriticalTaskSerializer(many=True, required=False)

    class Meta:
        model = Objective
        fields = [
            *("id", "key", "title", "description", "capabilities", "topic", "evaluator"),
            *("scenario", "is_confidential", "origin", "targets", "tasks"),
        ]


class ObjectiveNumberSerializer(serializers.Serializer[None]):
    number = serializers.IntegerField(min_value=1, max_value=1000)


class SuggestionSerializer(serializers.Serializer[Any]):
    origin = serializers.CharField()
    title = serializers.CharField()


class OriginsSerializer(serializers.Serializer[None]):
    origins = serializers.ListField(child=serializers.CharField(), allow_empty=False)


class LineResultSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    text = serializers.CharField()
    rating = serializers.ChoiceField(Rating.choices)
    evidence = serializers.ListField(source="facts", child=serializers.CharField())


class JudgementSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="objective.pk")
    title = serializers.CharField(source="objective.title")
    rating = serializers.ChoiceField(Rating.choices)
    targets = LineResultSerializer(many=True)
    tasks = LineResultSerializer(many=True)
    expected_actions = LineResultSerializer(source="actions", many=True)
    evaluators = serializers.ListField(source="overall", child=serializers.CharField())


class GuideAnswerSerializer(WholeItem):
    key = serializers.CharField(help_text="Of an objective, a target or a task.")
    mark = serializers.CharField(
        default="",
        allow_blank=True,
        help_text="`P`, `S`, `M` or `U`. For a task, `done`, `partly` or `not_done`.",
    )
    note = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_NOTE)
    seen_at = serializers.DateTimeField(default=None, allow_null=True)


class _AnswersField(serializers.ListSerializer[Any]):
    def get_attribute(self, instance: Guide) -> Any:
        return [each for each in self._of_the_day if each.guide_id == instance.pk]

    @cached_property
    def _of_the_day(self) -> list[GuideAnswer]:
        return latest_answers(self.context["view"].drill.guides.all())


class GuideSerializer(serializers.ModelSerializer[Guide]):
    run = IdField(
        lambda view: view.drill.runs,
        required=False,
        allow_null=True,
        help_text="Null for the whole day.",
    )
    answers = _AnswersField(child=GuideAnswerSerializer(), required=False)

    class Meta:
        model = Guide
        fields = ["id", "role", "run", "answers"]


class TeamMemberSerializer(serializers.ModelSerializer[TeamMember]):
    person = IdField(lambda view: people_for_team(view.member, view.drill))
    name = serializers.CharField(source="person.name", read_only=True)

    class Meta:
        model = TeamMember
        fields = ["id", "person", "name", "role"]


class MeetingSerializer(serializers.Serializer[Meeting]):
    kind = serializers.CharField(read_only=True)
    title = serializers.CharField(source="get_kind_display", read_only=True)
    day = serializers.DateField(allow_null=True, help_text="Null if there is to be none.")
    days_before = serializers.IntegerField(read_only=True, allow_null=True)
    place = serializers.CharField(max_length=200, allow_blank=True, default="")
    is_held = serializers.BooleanField(default=False)
