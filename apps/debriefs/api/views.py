from typing import Any

from django.http import FileResponse, HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework import mixins, status, viewsets
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import PDF, ZIP, OrganisationScoped, endpoint, file_import
from apps.accounts.models import Link
from apps.accounts.serializers import LinkSerializer
from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.debriefs.api import serializers
from apps.debriefs.domain import reviewing
from apps.debriefs.domain.archive import import_run
from apps.debriefs.domain.building import DebriefState, debrief_state, retry_debrief
from apps.debriefs.domain.references import renew_standards
from apps.debriefs.domain.room import share_debrief
from apps.debriefs.folders import open_zip
from apps.debriefs.models import Edit, Remark
from apps.debriefs.report.review import OWN
from apps.debriefs.views import downloads
from apps.drills.models import Drill
from apps.jobs.api import JobSerializer
from apps.jobs.models import Job
from apps.runs.access import RunScoped
from apps.runs.api.serializers import RunSerializer
from apps.runs.models import Run


class RunResultsViewSet(OrganisationScoped, viewsets.GenericViewSet[Run]):
    queryset = Run.objects.select_related("drill__organisation")

    @endpoint("get", detail=True, serializer_class=serializers.DebriefSerializer)
    def debrief(self, run: Run) -> DebriefState:
        """The latest report. It is rebuilt by itself: poll until `is_current`."""
        return debrief_state(run)

    @endpoint("get", detail=True, url_path="debrief/pdf", responses={**PDF, 202: None})
    def pdf(self, run: Run) -> HttpResponse:
        """202 while it is being made."""
        return downloads.debrief_pdf(run)

    @endpoint("get", detail=True, url_path="debrief/annex", responses={**PDF, 202: None})
    def annex(self, run: Run) -> HttpResponse:
        """The teams' maps, moving together and the loggers. 202 until asking has had it made."""
        return downloads.annex_pdf(run)

    @endpoint("get", detail=True, url_path="debrief/replay", responses=OpenApiTypes.OBJECT)
    def replay(self, run: Run) -> HttpResponse:
        """Everyone's position in each frame."""
        return downloads.replay_json(self.request, run)

    @endpoint("post", detail=True, url_path="debrief/rebuild", answer=JobSerializer, code=202)
    def rebuild(self, run: Run) -> Job:
        """Try again after its job has failed."""
        return retry_debrief(run)

    @endpoint("post", detail=True, url_path="debrief/renew", code=204)
    def renew(self, run: Run) -> None:
        """Judge the run by the checklists and hospitals as they are now."""
        renew_standards(run)

    @endpoint("post", detail=True, url_path="debrief/share", answer=LinkSerializer, code=201)
    def share(self, run: Run) -> Link:
        """A link that shows this debrief with no account."""
        return share_debrief(run)

    @endpoint("get", detail=True, responses=ZIP)
    def export(self, run: Run) -> FileResponse:
        """The run as a zipped run folder."""
        return downloads.run_zip(run)

    @file_import(body=serializers.RunFolderSerializer, answer=RunSerializer, code=201)
    def import_folder(self, file: Any, drill: Drill | None = None) -> Run:
        """Add a run from a zipped run folder."""
        folder = open_zip(file, code_page_of(self.organisation.country_code))
        return import_run(folder, self.organisation, drill)


class FindingViewSet(
    RunScoped, mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Edit]
):
    """Edits to the findings. The run's debrief has the findings themselves, with these applied.

    Deleting an edit undoes it.
    """

    queryset = Edit.objects.all()
    serializer_class = serializers.FindingEditSerializer

    @endpoint(body=serializer_class, responses={200: serializer_class, 201: serializer_class})
    def create(self, key: str = "", was: str | None = None, **values: Any) -> Response:
        """Reword or strike out the finding with this `key`, or add one. The rest stays as it is."""
        if key and not key.startswith(f"{OWN}:") and values.keys() & set(serializers.OWN_ONLY):
            raise InputError(
                _("Only a finding of your own has: %s.") % ", ".join(serializers.OWN_ONLY)
            )
        if key:
            reviewing.change_finding(self.run, key, was=was, **values)
        saved = key or reviewing.add_finding(self.run, values.pop("text", ""), **values)
        edit = serializers.FindingEditSerializer(self.run.finding_edits.get(key=saved))
        return Response(edit.data, status.HTTP_200_OK if key else status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Edit) -> None:
        reviewing.delete_finding(self.run, instance.key)


class RemarkViewSet(
    RunScoped,
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[Remark],
):
    """Notes taken as people speak at the hot debrief."""

    queryset = Remark.objects.all()
    serializer_class = serializers.RemarkSerializer
    delete_instance = staticmethod(reviewing.delete_remark)

    def perform_create(self, serializer: BaseSerializer[Remark]) -> None:
        serializer.instance = reviewing.add_remark(self.run, **serializer.validated_data)
