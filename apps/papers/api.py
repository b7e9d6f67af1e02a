from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework import viewsets
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import WORD, EditViewSet, endpoint
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.jobs.api import PDF_OR_JOB, file_or_job
from apps.objectives.access import ExerciseScoped
from apps.papers import serializers
from apps.papers.access import get_paper, get_wording, papers_for
from apps.papers.domain.papers import ExercisePaper
from apps.papers.domain.plan import DayPlan
from apps.papers.domain.wordings import add_section, wordings_of
from apps.papers.models import Wording
from apps.papers.terms import PaperName
from apps.reports.domain.editing import save_part

_NAME = [OpenApiParameter("document", str, "path", enum=PaperName.values)]


class PaperViewSet(ExerciseScoped, viewsets.GenericViewSet[Any]):
    serializer_class = serializers.ExercisePaperSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_url_kwarg = "document"
    lookup_value_regex = r"\w+"

    def get_object(self) -> Any:
        return get_paper(self.member, self.drill, self.kwargs["document"])

    @endpoint(many=True)
    def list(self) -> object:
        """The day's papers. Each follows the plan, so none has to be drafted first."""
        return papers_for(self.member, self.drill)

    @endpoint("get", detail=True, parameters=_NAME, responses=PDF_OR_JOB)
    def pdf(self, paper: ExercisePaper) -> HttpResponse:
        """Ask again while the answer is 202."""
        return file_or_job(paper.pdf_or_job())

    @endpoint("get", detail=True, parameters=_NAME, responses=WORD)
    def docx(self, paper: ExercisePaper) -> HttpResponse:
        return paper.rendering.docx_response()

    @endpoint(
        "post",
        detail=True,
        parameters=_NAME,
        body=serializers.NewSectionSerializer,
        answer=serializers.WordingSerializer,
        code=201,
    )
    def sections(self, paper: ExercisePaper, **values: str) -> Wording:
        """Add a section of your own."""
        return add_section(self.drill, paper.name, **values)


class WordingViewSet(ExerciseScoped, EditViewSet):
    """The passages of the day's papers. One that is changed no longer follows the plan."""

    serializer_class = serializers.WordingSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_field = "key"
    lookup_url_kwarg = "wording"
    lookup_value_regex = r"[\w-]+"

    def get_object(self) -> Wording:
        to_change = self.request.method in {"PUT", "PATCH"}
        return get_wording(self.drill, self.kwargs["wording"], to_change=to_change)

    @endpoint(many=True)
    def list(self) -> object:
        return wordings_of(DayPlan(self.drill)).values()

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        assert isinstance(serializer.instance, Wording)
        save_part(serializer.instance, serializer.validated_data)
