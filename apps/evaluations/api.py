from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from rest_framework import status, viewsets
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.response import Response

from apps.accounts.api_views import endpoint
from apps.accounts.domain.links import SharedLink, share
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.drills.access import DrillScoped
from apps.evaluations import serializers
from apps.evaluations.domain.questions import delete_question, form_link, prompts_of, save_question
from apps.evaluations.domain.responses import open_sealed_forms, take_back_form, type_in_form
from apps.evaluations.domain.results import EvaluationResults, remove_comment, results_of
from apps.evaluations.domain.tally import Answers
from apps.evaluations.forms import PaperForm
from apps.evaluations.models import Question

_PaperForm = serializers.PaperFormSerializer


class QuestionViewSet(DrillScoped, viewsets.ModelViewSet[Question]):
    """The questions that a day adds to the participant form."""

    queryset = Question.objects.all()
    serializer_class = serializers.EvaluationQuestionSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    save_instance = staticmethod(save_question)
    delete_instance = staticmethod(delete_question)


class EvaluationViewSet(DrillScoped, viewsets.GenericViewSet[Any]):
    serializer_class = serializers.EvaluationResultsSerializer
    permission_classes = [OnlyCoordinatorsWrite]

    @endpoint("get")
    def results(self) -> EvaluationResults:
        """Every question, with its answers added up. Single forms are not kept."""
        return results_of(self.drill)

    @endpoint("post", url_path="open", url_name="open")
    def open_sealed(self) -> EvaluationResults:
        """Add the sealed forms to the results."""
        open_sealed_forms(self.drill)
        return results_of(self.drill)

    @endpoint("post", url_path="remove-comment", body=serializers.EvaluationCommentSerializer)
    def remove_comment(self, question: str, answer: str) -> EvaluationResults:
        """Take one comment out of the results, for good."""
        remove_comment(self.drill, question, answer)
        return results_of(self.drill)

    @endpoint("post", answer=serializers.EvaluationLinkSerializer)
    def link(self) -> SharedLink:
        """The link for phones, made if there is none."""
        return share(self.request, form_link(self.drill))

    @endpoint("post", url_path="type-in", body=_PaperForm, responses={200: None, 201: None})
    def type_in(self, key: UUID, answers: dict[str, Any]) -> Response:
        """Add a paper form. Sent again, it answers 200 and is not counted again."""
        is_new = type_in_form(self.drill, key, self._checked(key, answers))
        return Response(status=status.HTTP_201_CREATED if is_new else status.HTTP_200_OK)

    @endpoint("post", url_path="take-back", body=_PaperForm, code=204)
    def take_back(self, key: UUID, answers: dict[str, Any]) -> None:
        """Undo the `type-in` that had the same body."""
        if not take_back_form(self.drill, key, self._checked(key, answers)):
            raise NotFound

    def _checked(self, key: UUID, answers: dict[str, Any]) -> Answers:
        prompts = prompts_of(self.drill)
        if unknown := answers.keys() - {prompt.key for prompt in prompts}:
            raise ValidationError({name: [_("No question has this key.")] for name in unknown})
        form = PaperForm(prompts, {**answers, "key": key})
        if not form.is_valid():
            raise ValidationError({name: [*map(str, each)] for name, each in form.errors.items()})
        return form.answers
