from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.api_views import ApiView, OrganisationScoped, sheet_import
from apps.accounts.domain.links import public_address
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.api import validated, validated_query
from apps.common.web.imports import (
    Importer,
    SheetResultSerializer,
    SheetUploadSerializer,
    import_response,
)
from apps.jobs.api import JobSerializer, job_response
from apps.jobs.models import Job
from apps.scenarios.api.serializers import (
    AgeQuerySerializer,
    MomentQuerySerializer,
    ScenarioCaseSerializer,
    ScenarioCoverageSerializer,
    ScenarioIdeaSerializer,
    ScenarioIncidentSerializer,
    ScenarioInjectSerializer,
    ScenarioMechanismSerializer,
    ScenarioOrderSerializer,
    ScenarioPatientSerializer,
    ScenarioResourceSerializer,
    ScenarioSerializer,
    ScenarioSummarySerializer,
    part_body,
    scenario_body,
    summary_body,
)
from apps.scenarios.cards import card_at, fit_to_age
from apps.scenarios.content.bank import cases, mechanisms
from apps.scenarios.content.generator import generate_script
from apps.scenarios.content.ready_made import ideas
from apps.scenarios.content.translating import translated
from apps.scenarios.domain import library
from apps.scenarios.domain.import_export import (
    EXTENSIONS,
    export_download,
    importer_into,
    importer_of_new,
    msel_download,
)
from apps.scenarios.domain.printing import order_paper
from apps.scenarios.models import Scenario
from apps.scenarios.printing.papers import Paper
from apps.scenarios.scripts import Script, from_document, missing_pathways, pathway_counts
from apps.scenarios.scripts.editing import put_part
from apps.scenarios.scripts.files import FORMAT, VERSION
from apps.scenarios.scripts.schema import INCIDENTS, INJECTS, KINDS, PATIENTS, RESOURCES, PartKind

_DERIVED = {"id", "built_in", "updated_at", "revision", "answer", "tally", "missing_pathways"}


class LibraryView(ApiView):
    """Every member reads; coordinators write. An edit that crossed another answers 409."""

    permission_classes = [OnlyCoordinatorsWrite]


def writable(values: object) -> dict[str, Any]:
    """What was sent, less what is derived, so that an answer can be sent back as it came."""
    if not isinstance(values, Mapping):
        raise InputError(_("It must be an object of names and values."))
    return {name: values[name] for name in values if name not in _DERIVED}


def revision_of(request: Request) -> str | None:
    revision = request.data.get("revision") if isinstance(request.data, Mapping) else None
    return str(revision) if revision else request.query_params.get("revision")


_FILE = (200, "application/octet-stream")


class ScenarioViewSet(LibraryView, OrganisationScoped, viewsets.GenericViewSet[Scenario]):
    """The library. Built-in scenarios can be read, printed and copied, but not changed."""

    queryset = Scenario.objects.all()
    serializer_class = ScenarioSerializer
    lookup_url_kwarg = "scenario_id"

    @extend_schema(responses=ScenarioSummarySerializer(many=True))
    def list(self, request: Request) -> Response:
        return Response([summary_body(scenario) for scenario in self._library()])

    def retrieve(self, request: Request, scenario_id: str) -> Response:
        return Response(scenario_body(self.get_object()))

    def create(self, request: Request) -> Response:
        """Takes the content of a scenario file, or what reading a scenario answers."""
        document = {"format": FORMAT, "version": VERSION, **writable(request.data)}
        for kind in KINDS:
            if isinstance(parts := document.get(kind.name), list):
                document[kind.name] = [writable(part) for part in parts]
        return _created(library.add_scenario(self.organisation, from_document(document)))

    @extend_schema(request=ScenarioSummarySerializer)
    def partial_update(self, request: Request, scenario_id: str) -> Response:
        """Change the scenario's own details. Its lists have addresses of their own."""
        scenario = self.get_object()
        library.save_details(scenario, writable(request.data), seen=revision_of(request))
        return Response(scenario_body(scenario))

    def destroy(self, request: Request, scenario_id: str) -> Response:
        library.discard_scenario(self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses={201: ScenarioSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, scenario_id: str) -> Response:
        return _created(library.copy_scenario(self.get_object()))

    @extend_schema(request=ScenarioOrderSerializer, responses={201: ScenarioSerializer})
    @action(detail=False, methods=["post"])
    def generate(self, request: Request) -> Response:
        """Draw a scenario from the bank of cases, and add it to the library."""
        order = validated(ScenarioOrderSerializer, request)
        with organisation_language():
            script = generate_script(**order)
        return _created(library.add_variant(self.organisation, script))

    @extend_schema(request=None, responses=ScenarioSerializer)
    @action(detail=True, methods=["post"], url_path="invent-names")
    def invent_names(self, request: Request, scenario_id: str) -> Response:
        """Give the cards that have no name one, with a sex, and make some of them relatives."""
        library.invent_identities(scenario := self.get_object())
        return Response(scenario_body(scenario))

    @extend_schema(
        parameters=[OpenApiParameter("id", int, many=True)], responses=ScenarioCoverageSerializer
    )
    @action(detail=False)
    def coverage(self, request: Request) -> Response:
        """Which of the 16 pathways these scenarios use between them."""
        ids = set(request.query_params.getlist("id"))
        scripts = [scenario.script for scenario in self._library() if str(scenario.pk) in ids]
        if len(scripts) < len(ids):
            raise Http404
        return Response(
            {"counts": pathway_counts(scripts), "missing_pathways": missing_pathways(scripts)}
        )

    @extend_schema(responses={_FILE: OpenApiTypes.BINARY})
    @action(detail=True, url_path=f"export/(?P<extension>{'|'.join(EXTENSIONS)})")
    def export(self, request: Request, scenario_id: str, extension: str) -> HttpResponse:
        """The scenario file (`json`), or the spreadsheet (`xlsx` or `csv`)."""
        return export_download(self.get_object().script, extension)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY, 202: JobSerializer})
    @action(detail=True, url_path=f"print/(?P<paper>{'|'.join(Paper)})", url_name="print")
    def print_paper(self, request: Request, scenario_id: str, paper: str) -> HttpResponse:
        """A PDF. A long one answers 202 with a job: ask again when that is done."""
        printed = order_paper(self.get_object(), Paper(paper), public_address(request))
        if isinstance(printed, Job):
            return job_response(printed)
        return printed

    @extend_schema(
        operation_id="scenarios_import_new",
        request=SheetUploadSerializer,
        responses=SheetResultSerializer,
    )
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Make a scenario from a spreadsheet or scenario file. The Location header names it."""
        added: list[Scenario] = []
        response = import_response(request, importer_of_new(self.organisation, added))
        if added:
            response["Location"] = reverse("api:scenario-detail", args=[added[0].pk])
        return response

    @sheet_import(detail=True)
    def import_into(self) -> Importer:
        """Add a spreadsheet's rows, or change the entries that have their numbers."""
        return importer_into(self.get_object())

    def _library(self) -> QuerySet[Scenario]:
        return library.scenarios_of(self.organisation)


def _created(scenario: Scenario) -> Response:
    return Response(scenario_body(scenario), status=status.HTTP_201_CREATED)


class _PartViewSet(LibraryView, viewsets.GenericViewSet[Scenario]):
    """One of a scenario's lists. An entry is found by its number."""

    kind: PartKind
    queryset = Scenario.objects.none()
    lookup_field = "number"
    lookup_value_regex = r"\d{1,4}"

    def list(self, request: Request, scenario_id: str) -> Response:
        script = self._scenario().script
        return Response([part_body(self.kind, part, script) for part in self.kind.parts_of(script)])

    def retrieve(self, request: Request, scenario_id: str, number: str) -> Response:
        scenario, part = self._part()
        return Response(part_body(self.kind, part, scenario.script))

    def create(self, request: Request, scenario_id: str) -> Response:
        scenario = self._scenario()
        part = library.save_part(scenario, self.kind, writable(request.data))
        return Response(part_body(self.kind, part, scenario.script), status=status.HTTP_201_CREATED)

    def partial_update(self, request: Request, scenario_id: str, number: str) -> Response:
        scenario, old = self._part()
        values, seen = writable(request.data), revision_of(request)
        part = library.save_part(scenario, self.kind, values, replaces=old.number, seen=seen)
        return Response(part_body(self.kind, part, scenario.script))

    @extend_schema(parameters=[OpenApiParameter("revision", str)])
    def destroy(self, request: Request, scenario_id: str, number: str) -> Response:
        scenario, part = self._part()
        library.delete_part(scenario, self.kind, part.number, seen=revision_of(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _scenario(self) -> Scenario:
        scenarios = self.organisation.scenarios
        return get_object_or_404(scenarios, pk=self.kwargs["scenario_id"])

    def _part(self) -> tuple[Scenario, Any]:
        scenario = self._scenario()
        part = self.kind.find(scenario.script, int(self.kwargs["number"]))
        if part is None:
            raise Http404
        return scenario, part


class IncidentViewSet(_PartViewSet):
    kind = INCIDENTS
    serializer_class = ScenarioIncidentSerializer


class ResourceViewSet(_PartViewSet):
    kind = RESOURCES
    serializer_class = ScenarioResourceSerializer


class _ImportedPartViewSet(_PartViewSet):
    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add a spreadsheet's rows to this list. The scenario's other lists stay as they are."""
        return importer_into(self._scenario(), self.kind)


class InjectViewSet(_ImportedPartViewSet):
    kind = INJECTS
    serializer_class = ScenarioInjectSerializer

    @extend_schema(
        operation_id="scenarios_injects_export",
        parameters=[OpenApiParameter("extension", str, enum=["xlsx", "csv"])],
        responses={_FILE: OpenApiTypes.BINARY},
    )
    @action(detail=False)
    def export(self, request: Request, scenario_id: str) -> HttpResponse:
        """The master scenario events list (MSEL), as a sheet that can be imported again.

        It is xlsx, unless `extension` is `csv`.
        """
        extension = request.query_params.get("extension", "xlsx")
        return msel_download(self._scenario().script, extension)


class PatientViewSet(_ImportedPartViewSet):
    kind = PATIENTS
    serializer_class = ScenarioPatientSerializer

    @extend_schema(parameters=[AgeQuerySerializer])
    @action(detail=True)
    def fit(self, request: Request, scenario_id: str, number: str) -> Response:
        """The patient at another age, with vital signs that keep the pathway. Saves nothing."""
        scenario, card = self._part()
        age = validated_query(AgeQuerySerializer, request)["age"]
        script = scenario.script
        offer = fit_to_age(card, age, script.rules) if card.is_triaged else None
        if offer is None:
            raise InputError(_("No vital signs were found that keep this patient's category."))
        revision = part_body(PATIENTS, card, script)["revision"]
        return Response({**part_body(PATIENTS, offer, script), "revision": revision})

    @extend_schema(parameters=[MomentQuerySerializer])
    @action(detail=True)
    def state(self, request: Request, scenario_id: str, number: str) -> Response:
        """The patient as they are so many minutes after the call for their incident."""
        scenario, card = self._part()
        moment = validated_query(MomentQuerySerializer, request)
        treatments = {moment["treatment"]: moment["treated_at"]}
        state = card_at(card, moment["minute"], treatments, scenario.script.rules)
        return Response(part_body(PATIENTS, replace(state, changes=()), scenario.script))


class CaseList(ApiView):
    @extend_schema(responses=ScenarioCaseSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The bank of cases: model-written, and not reviewed by a clinician."""
        listed = translated([case.on_side("left") for case in cases()])
        return Response(ScenarioCaseSerializer(listed, many=True).data)


class IdeaList(ApiView):
    @extend_schema(responses=ScenarioIdeaSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Ideas for local scenarios."""
        return Response(ScenarioIdeaSerializer(translated(ideas()), many=True).data)


class MechanismList(ApiView):
    @extend_schema(responses=ScenarioMechanismSerializer(many=True))
    def get(self, request: Request) -> Response:
        """What the generator can draw a scenario from."""
        listed = translated(list(mechanisms().values()))
        return Response(ScenarioMechanismSerializer(listed, many=True).data)


class AssessView(ApiView):
    @extend_schema(request=ScenarioPatientSerializer, responses=ScenarioPatientSerializer)
    def post(self, request: Request) -> Response:
        """Check a patient and derive the answer. Saves nothing."""
        script, card = put_part(Script(title=""), PATIENTS, writable(request.data))
        return Response(part_body(PATIENTS, card, script))
