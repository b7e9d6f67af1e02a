from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework import mixins, status, viewsets
from rest_framework.exceptions import APIException
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import PDF, WORD, ApiView, EditViewSet, endpoint
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator
from apps.accounts.serializers import LinkSerializer
from apps.drills.access import DrillScoped
from apps.jobs.api import PDF_OR_JOB, file_or_job
from apps.objectives.access import ExerciseScoped
from apps.objectives.api.serializers import (
    DayObjectiveSerializer,
    OriginsSerializer,
    SuggestionSerializer,
)
from apps.objectives.domain.suggestions import Suggestion, not_yet_taken
from apps.reports import serializers
from apps.reports.access import get_annex, get_status, get_version
from apps.reports.domain import files, reviewing
from apps.reports.domain.annexes import annex_document, annexes_of, letter_document
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import leave_out, save_part, set_naming
from apps.reports.domain.follow_up import suggest_actions, take_up_actions
from apps.reports.domain.status import ReportStatus, actions_of
from apps.reports.layout.annexes import Annex
from apps.reports.models import Action, Objective, Observation, Part, Passage, Report, Version
from apps.reports.trends.comparing import RunComparison, compare_runs
from apps.reports.trends.series import History
from apps.runs.access import get_run

_ANNEX = r"(?P<annex_key>\w+)"


class UnguardedEditError(APIException):
    status_code = status.HTTP_428_PRECONDITION_REQUIRED


class _PartViewSet(DrillScoped, mixins.ListModelMixin, EditViewSet):
    drill_field = "report__drill"

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = self.get_queryset().model(report=get_status(self.drill).report)
        save_part(serializer.instance, serializer.validated_data)

    @transaction.atomic
    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        if "If-Match" not in self.request.headers:
            raise UnguardedEditError(_("Read it first, and send its ETag as If-Match."))
        part: Part = serializer.instance  # type: ignore[assignment]
        values = dict(serializer.validated_data)
        if "is_left_out" in values:
            leave_out(part, is_left_out=values.pop("is_left_out"))
        if values:
            save_part(part, values)


class PassageViewSet(_PartViewSet):
    """The summary, the overview and the appendices. A change needs `If-Match`."""

    queryset = Passage.objects.all()
    serializer_class = serializers.ReportPassageSerializer


class ReportObjectiveViewSet(_PartViewSet, mixins.CreateModelMixin):
    """The rated objectives. A change needs `If-Match`."""

    queryset = Objective.objects.all()
    serializer_class = serializers.ReportObjectiveSerializer


class ObservationViewSet(_PartViewSet, mixins.CreateModelMixin):
    """Strengths, and areas for improvement. A change needs `If-Match`."""

    queryset = Observation.objects.all()
    serializer_class = serializers.ReportObservationSerializer


class ActionViewSet(_PartViewSet, mixins.CreateModelMixin):
    """The improvement plan. A change needs `If-Match`."""

    queryset = Action.objects.select_related("report__drill")
    serializer_class = serializers.CorrectiveActionSerializer


class FollowUpViewSet(ExerciseScoped, viewsets.GenericViewSet[Any]):
    """Earlier days' open corrective actions, as objectives for this one."""

    serializer_class = SuggestionSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> Iterable[Suggestion]:
        return not_yet_taken(self.drill, suggest_actions(self.drill))

    @endpoint(body=OriginsSerializer, answer=DayObjectiveSerializer, many=True, code=201)
    def create(self, origins: Any) -> object:
        return take_up_actions(self.drill, origins)


class ReportViewSet(DrillScoped, viewsets.GenericViewSet[Any]):
    serializer_class = serializers.ReportStatusSerializer

    @endpoint("get", url_path="standing", url_name="standing")
    def review_status(self) -> ReportStatus:
        """The draft's content, and how far its review has come."""
        return get_status(self.drill)

    @endpoint("post")
    def draft(self) -> ReportStatus:
        """Draft it from the day's evidence, or do so again. What was written is kept."""
        draft_report(self.drill)
        return get_status(self.drill)

    @endpoint("post", body=serializers.ReportNamingSerializer)
    def naming(self, names_individuals: bool) -> ReportStatus:
        """Whether it names the approver, the actions' owners and people in its text."""
        set_naming(self._report(), names_individuals=names_individuals)
        return get_status(self.drill)

    @endpoint("post", body=serializers.ReportCommentSerializer)
    def send(self, comment: str) -> ReportStatus:
        """Send it for review."""
        reviewing.send_for_review(self._report(), self.member, comment)
        return get_status(self.drill)

    @endpoint("post", url_path="send-back", body=serializers.ReportCommentSerializer)
    def send_back(self, comment: str) -> ReportStatus:
        """For an evaluator, with a comment."""
        reviewing.send_back(self._report(), self.member, comment)
        return get_status(self.drill)

    @endpoint(
        "post",
        body=serializers.ReportApprovalSerializer,
        answer=serializers.ReportVersionSerializer,
        code=201,
    )
    def approve(self, **approval: Any) -> Version:
        """For an evaluator, or for a coordinator where there is none."""
        return reviewing.approve(self._report(), self.member, **approval)

    @endpoint("post", answer=LinkSerializer, code=201)
    def share(self) -> Link:
        """A link that shows the latest approved version, with no account."""
        return reviewing.share_report(self._report())

    @endpoint("get", url_path="draft/pdf", responses=PDF_OR_JOB)
    def pdf(self) -> HttpResponse:
        """The draft. Ask again while the answer is 202."""
        return file_or_job(files.draft_pdf(get_status(self.drill)))

    @endpoint("get", url_path="draft/docx", responses=WORD)
    def docx(self) -> HttpResponse:
        return files.draft_docx(get_status(self.drill))

    def _report(self) -> Report:
        return get_status(self.drill).report


class VersionViewSet(DrillScoped, viewsets.ReadOnlyModelViewSet[Version]):
    """What was approved, the latest first."""

    queryset = Version.objects.all()
    serializer_class = serializers.ReportVersionSerializer
    drill_field = "report__drill"
    lookup_field = "number"

    @endpoint("get", detail=True, responses=PDF_OR_JOB)
    def pdf(self, version: Version) -> HttpResponse:
        """Ask again while the answer is 202."""
        return file_or_job(files.version_pdf(get_version(self.drill, version.number)))

    @endpoint("get", detail=True, responses=WORD)
    def docx(self, version: Version) -> HttpResponse:
        return files.version_docx(get_version(self.drill, version.number))


class AnnexViewSet(DrillScoped, viewsets.GenericViewSet[Any]):
    """Each hospital's papers, from the report as it stands: approved, or marked as a draft."""

    serializer_class = serializers.HospitalAnnexSerializer

    @endpoint(answer=serializers.HospitalAnnexSerializer, many=True)
    def list(self) -> object:
        return annexes_of(get_status(self.drill))

    @endpoint("get", url_path=f"{_ANNEX}/pdf", responses=PDF)
    def pdf(self) -> HttpResponse:
        return annex_document(*self._find()).pdf_response()

    @endpoint("get", url_path=f"{_ANNEX}/docx", responses=WORD)
    def docx(self) -> HttpResponse:
        return annex_document(*self._find()).docx_response()

    @endpoint("get", url_path=f"{_ANNEX}/letter/pdf", responses=PDF)
    def letter_pdf(self) -> HttpResponse:
        return letter_document(*self._find()).pdf_response()

    @endpoint("get", url_path=f"{_ANNEX}/letter/docx", responses=WORD)
    def letter_docx(self) -> HttpResponse:
        return letter_document(*self._find()).docx_response()

    def _find(self) -> tuple[ReportStatus, Annex]:
        return get_annex(self.drill, self.kwargs["annex_key"])


class ProgressViewSet(ApiView, viewsets.ViewSet):
    @endpoint(
        "get",
        url_path="actions",
        url_name="actions",
        query=serializers.ActionsQuerySerializer,
        answer=serializers.CorrectiveActionSerializer,
        many=True,
    )
    def corrective_actions(self, **query: bool) -> Iterable[Action]:
        """Every day's corrective actions, the soonest due first."""
        found = actions_of(self.organisation)
        return found.open() if query["open"] else found

    @endpoint("get", query=serializers.TrendsQuerySerializer, answer=serializers.HistorySerializer)
    def trends(self, simulated: bool, scenario: str, split: str, part: str) -> History:
        """Each figure that has been measured at least twice."""
        return History(self.organisation, simulated, scenario, split, part)

    @endpoint(
        "get",
        query=serializers.ComparisonQuerySerializer,
        answer=serializers.RunComparisonSerializer,
    )
    def compare(self, run: list[int]) -> RunComparison:
        """Any two runs, and what differs between them."""
        return compare_runs(*(get_run(self.organisation, each) for each in run))
