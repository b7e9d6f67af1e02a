from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import or_404
from apps.accounts.api_views import FILE, ApiView, OrganisationScoped, endpoint, sheet_import
from apps.accounts.domain.links import public_address
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import (
    Importer,
    SheetResultSerializer,
    SheetUploadSerializer,
    import_response,
)
from apps.jobs.api import PDF_OR_JOB, file_or_job
from apps.scenarios.api import serializers
from apps.scenarios.api.serializers import part_body, scenario_body, summary_body
from apps.scenarios.cards import Card, card_at, fit_to_age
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
_EXPORT_PATH = f"export/(?P<extension>{'|'.join(EXTENSIONS)})"
_PRINT_PATH = f"print/(?P<paper>{'|'.join(Paper)})"
_IDS = OpenApiParameter("id", int, many=True)
_EXTENSION = OpenApiParameter("extension", str, enum=["xlsx", "csv"])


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


class ScenarioViewSet(
    LibraryView, OrganisationScoped, mixins.DestroyModelMixin, viewsets.GenericViewSet[Scenario]
):
    """The library. Built-in scenarios can be read, printed and copied, but not changed."""

    queryset = Scenario.objects.all()
    serializer_class = serializers.ScenarioSerializer
    delete_instance = staticmethod(library.discard_scenario)

    @extend_schema(responses=serializers.ScenarioSummarySerializer(many=True))
    def list(self, request: Request) -> Response:
        return Response([summary_body(each) for each in library.scenarios_of(self.organisation)])

    def retrieve(self, request: Request, scenario_id: str) -> Response:
        return Response(scenario_body(self.get_object()))

    def create(self, request: Request) -> Response:
        """Takes the content of a scenario file, or what reading a scenario answers."""
        document = {"format": FORMAT, "version": VERSION, **writable(request.data)}
        for kind in KINDS:
            if isinstance(parts := document.get(kind.name), list):
                document[kind.name] = [writable(part) for part in parts]
        return _created(library.add_scenario(self.organisation, from_document(document)))

    @extend_schema(request=serializers.ScenarioSummarySerializer)
    def partial_update(self, request: Request, scenario_id: str) -> Response:
        """Change the scenario's own details. Its lists have addresses of their own."""
        scenario = self.get_object()
        library.save_details(scenario, writable(request.data), seen=revision_of(request))
        return Response(scenario_body(scenario))

    @endpoint("post", detail=True, answer=serializer_class, code=201)
    def copy(self, scenario: Scenario) -> Response:
        return _created(library.copy_scenario(scenario))

    @endpoint("post", body=serializers.ScenarioOrderSerializer, answer=serializer_class, code=201)
    def generate(self, **order: Any) -> Response:
        """Draw a scenario from the bank of cases, and add it to the library."""
        with organisation_language():
            script = generate_script(**order)
        return _created(library.add_variant(self.organisation, script))

    @endpoint("post", detail=True, url_path="invent-names")
    def invent_names(self, scenario: Scenario) -> Response:
        """Give the cards that have no name one, with a sex, and make some of them relatives."""
        library.invent_identities(scenario)
        return Response(scenario_body(scenario))

    @endpoint("get", parameters=[_IDS], answer=serializers.ScenarioCoverageSerializer)
    def coverage(self) -> object:
        """Which of the 16 pathways these scenarios use between them."""
        ids = set(self.request.query_params.getlist("id"))
        scripts = [x.script for x in library.scenarios_of(self.organisation) if str(x.pk) in ids]
        if len(scripts) < len(ids):
            raise Http404
        return {"counts": pathway_counts(scripts), "missing_pathways": missing_pathways(scripts)}

    @endpoint("get", detail=True, url_path=_EXPORT_PATH, responses=FILE)
    def export(self, scenario: Scenario) -> HttpResponse:
        """The scenario file (`json`), or the spreadsheet (`xlsx` or `csv`)."""
        return export_download(scenario.script, self.kwargs["extension"])

    @endpoint("get", detail=True, url_path=_PRINT_PATH, url_name="print", responses=PDF_OR_JOB)
    def print_paper(self, scenario: Scenario) -> HttpResponse:
        """A PDF. A long one answers 202 with a job: ask again when that is done."""
        printed = order_paper(scenario, Paper(self.kwargs["paper"]), public_address(self.request))
        return file_or_job(printed)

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


def _created(scenario: Scenario) -> Response:
    return Response(scenario_body(scenario), status=status.HTTP_201_CREATED)


class _PartViewSet(LibraryView, viewsets.GenericViewSet[Any]):
    """One of a scenario's lists. An entry is found by its number."""

    kind: PartKind
    lookup_field = "number"
    lookup_value_regex = r"\d{1,4}"

    @cached_property
    def scenario(self) -> Scenario:
        return get_object_or_404(self.organisation.scenarios, pk=self.kwargs["scenario_id"])

    def get_object(self) -> Any:
        return or_404(self.kind.find(self.scenario.script, int(self.kwargs["number"])))

    def body_of(self, part: object) -> dict[str, Any]:
        return part_body(self.kind, part, self.scenario.script)

    def list(self, request: Request, **ids: str) -> Response:
        return Response([self.body_of(part) for part in self.kind.parts_of(self.scenario.script)])

    def retrieve(self, request: Request, **ids: str) -> Response:
        return Response(self.body_of(self.get_object()))

    def create(self, request: Request, **ids: str) -> Response:
        part = library.save_part(self.scenario, self.kind, writable(request.data))
        return Response(self.body_of(part), status=status.HTTP_201_CREATED)

    def partial_update(self, request: Request, **ids: str) -> Response:
        old, values, seen = self.get_object(), writable(request.data), revision_of(request)
        part = library.save_part(self.scenario, self.kind, values, replaces=old.number, seen=seen)
        return Response(self.body_of(part))

    @endpoint(parameters=[OpenApiParameter("revision", str)], code=204)
    def destroy(self, part: Any) -> None:
        library.delete_part(self.scenario, self.kind, part.number, seen=revision_of(self.request))


class IncidentViewSet(_PartViewSet):
    kind = INCIDENTS
    serializer_class = serializers.ScenarioIncidentSerializer


class ResourceViewSet(_PartViewSet):
    kind = RESOURCES
    serializer_class = serializers.ScenarioResourceSerializer


class _ImportedPartViewSet(_PartViewSet):
    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add a spreadsheet's rows to this list. The scenario's other lists stay as they are."""
        return importer_into(self.scenario, self.kind)


class InjectViewSet(_ImportedPartViewSet):
    kind = INJECTS
    serializer_class = serializers.ScenarioInjectSerializer

    @extend_schema(operation_id="scenarios_injects_export")
    @endpoint("get", parameters=[_EXTENSION], responses=FILE)
    def export(self) -> HttpResponse:
        """The master scenario events list (MSEL), as a sheet that can be imported again.

        It is xlsx, unless `extension` is `csv`.
        """
        extension = self.request.query_params.get("extension", "xlsx")
        return msel_download(self.scenario.script, extension)


class PatientViewSet(_ImportedPartViewSet):
    kind = PATIENTS
    serializer_class = serializers.ScenarioPatientSerializer

    @endpoint("get", detail=True, query=serializers.AgeQuerySerializer)
    def fit(self, card: Card, age: float) -> Response:
        """The patient at another age, with vital signs that keep the pathway. Saves nothing."""
        offer = fit_to_age(card, age, self.scenario.script.rules) if card.is_triaged else None
        if offer is None:
            raise InputError(_("No vital signs were found that keep this patient's category."))
        return Response({**self.body_of(offer), "revision": self.body_of(card)["revision"]})

    @endpoint("get", detail=True, query=serializers.MomentQuerySerializer)
    def state(self, card: Card, minute: float, treatment: str, treated_at: float) -> Response:
        """The patient as they are so many minutes after the call for their incident."""
        state = card_at(card, minute, {treatment: treated_at}, self.scenario.script.rules)
        return Response(self.body_of(replace(state, changes=())))


class CaseList(ApiView):
    @endpoint(answer=serializers.ScenarioCaseSerializer, many=True)
    def get(self) -> object:
        """The bank of cases: model-written, and not reviewed by a clinician."""
        return translated([case.on_side("left") for case in cases()])


class IdeaList(ApiView):
    @endpoint(answer=serializers.ScenarioIdeaSerializer, many=True)
    def get(self) -> object:
        """Ideas for local scenarios."""
        return translated(ideas())


class MechanismList(ApiView):
    @endpoint(answer=serializers.ScenarioMechanismSerializer, many=True)
    def get(self) -> object:
        """What the generator can draw a scenario from."""
        return translated(list(mechanisms().values()))


class AssessView(ApiView):
    serializer_class = serializers.ScenarioPatientSerializer

    def post(self, request: Request) -> Response:
        """Check a patient and derive the answer. Saves nothing."""
        script, card = put_part(Script(title=""), PATIENTS, writable(request.data))
        return Response(part_body(PATIENTS, card, script))
