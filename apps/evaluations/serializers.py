from typing import Any

from rest_framework import serializers

from apps.accounts.domain.links import SharedLink
from apps.evaluations.domain.results import Count, EvaluationResults, Summary
from apps.evaluations.models import Question


class EvaluationQuestionSerializer(serializers.ModelSerializer[Question]):
    class Meta:
        model = Question
        fields = ["id", "key", "text", "kind", "low", "high", "choices"]


class EvaluationCountSerializer(serializers.Serializer[Count]):
    answer = serializers.CharField()
    count = serializers.IntegerField()


class EvaluationSummarySerializer(serializers.Serializer[Summary]):
    key = serializers.CharField(source="prompt.key")
    text = serializers.CharField(source="prompt.text")
    kind = serializers.CharField(source="prompt.kind")
    options = serializers.SerializerMethodField()
    answered = serializers.IntegerField()
    mean = serializers.FloatField(allow_null=True)
    counts = EvaluationCountSerializer(many=True)

    def get_options(self, summary: Summary) -> dict[str, str]:
        return dict(summary.prompt.options)


class EvaluationResultsSerializer(serializers.Serializer[EvaluationResults]):
    forms = serializers.IntegerField()
    forms_sealed = serializers.IntegerField()
    can_be_opened = serializers.BooleanField()
    people = serializers.IntegerField()
    people_were_checked_in = serializers.BooleanField()
    response_rate = serializers.FloatField(allow_null=True)
    questions = EvaluationSummarySerializer(many=True)


class EvaluationLinkSerializer(serializers.Serializer[SharedLink]):
    id = serializers.IntegerField(source="link.pk")
    url = serializers.URLField()
    code = serializers.CharField(source="link.code")


class PaperFormSerializer(serializers.Serializer[Any]):
    key = serializers.UUIDField(help_text="A new random one for each form.")
    answers = serializers.DictField(
        help_text="By each question's key: a number, a text, an option or a list of options."
    )


class EvaluationCommentSerializer(serializers.Serializer[None]):
    question = serializers.CharField(help_text="Its key.")
    answer = serializers.CharField(help_text="As the results give it.")
