from functools import partial
from typing import Any, cast

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework import viewsets
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import (
    FILE,
    ApiView,
    OrganisationScoped,
    RemoveViewSet,
    endpoint,
    sheet_import,
)
from apps.accounts.models import Link
from apps.accounts.permissions import OnlyCoordinatorsDelete, OnlyCoordinatorsWrite
from apps.accounts.serializers import LinkSerializer
from apps.common.errors import InputError
from apps.common.geo import Position, parse_position
from apps.common.web.imports import Importer
from apps.hospitals.api import serializers
from apps.hospitals.distribution.terms import Plan
from apps.hospitals.domain import directory, situations
from apps.hospitals.domain.capacity import capacity_of
from apps.hospitals.domain.closures import add_closure, remove_closure
from apps.hospitals.domain.network import change_settings, upload_extract
from apps.hospitals.domain.network_cache import network_of, region_of
from apps.hospitals.domain.planning import CoveragePlanner, save_site
from apps.hospitals.domain.ranking import Ranker, Ranking, plan_distribution, rank_situation
from apps.hospitals.domain.routing_table import routing_download
from apps.hospitals.domain.situations import hospital_link
from apps.hospitals.domain.trips import Calibration, calibrate, delete_trips, trips_importer
from apps.hospitals.models import Availability, Closure, Hospital, Region, Site, Situation, Trip
from apps.hospitals.roads.coverage import BAND_MINUTES
from apps.jobs.api import JobSerializer
from apps.jobs.models import Job
from apps.scenarios.models import Scenario

_HOSPITAL = r"hospitals/(?P<hospital_id>\d{1,18})"
_CLOSURE = r"closures/(?P<closure_id>\d{1,18})"
_FORMAT = [OpenApiParameter("as", enum=["pdf", "xlsx", "csv"], default="pdf")]

_Availability = serializers.AvailabilitySerializer
_of_hospital = partial(
    endpoint, detail=True, parameters=[OpenApiParameter("hospital_id", int, "path")]
)
_of_closure = partial(
    endpoint, detail=True, parameters=[OpenApiParameter("closure_id", int, "path")]
)


class HospitalViewSet(OrganisationScoped, viewsets.ModelViewSet[Hospital]):
    """The directory. A hospital's position is its ambulance entrance."""

    queryset = Hospital.objects.all()
    serializer_class = serializers.HospitalSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    save_instance = staticmethod(directory.save_hospital)
    delete_instance = staticmethod(directory.discard_hospital)

    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add a spreadsheet's hospitals, and update those of the same name."""
        return directory.directory_importer(self.organisation)

    @endpoint("get", answer=serializers.FoundHospitalSerializer, many=True)
    def found(self) -> list[directory.Offer]:
        """What the extract calls a hospital, for review."""
        return directory.list_offers(self.organisation)

    @found.mapping.post
    @endpoint(
        body=serializers.AcceptedHospitalsSerializer,
        answer=serializers.HospitalSerializer,
        many=True,
        code=201,
    )
    def accept(self, keys: list[str]) -> list[Hospital]:
        """Add those with these keys to the directory."""
        return directory.accept_offers(self.organisation, keys)


class RoadsView(ApiView):
    permission_classes = [OnlyCoordinatorsWrite]
    parser_classes = [MultiPartParser]

    @endpoint(answer=serializers.RoadsSerializer)
    def get(self) -> object:
        """The roads in use with their import report, and the latest import."""
        import_job = region_of(self.organisation).import_job
        return {"network": network_of(self.organisation), "import_job": import_job}

    @endpoint(body=serializers.ExtractSerializer, answer=JobSerializer, code=202)
    def post(self, file: Any) -> Job:
        """Upload an OpenStreetMap extract. The roads in use stay until it has been read."""
        return upload_extract(self.organisation, file)


class SettingsView(ApiView):
    """The model's settings. Changing one updates the table."""

    permission_classes = [OnlyCoordinatorsWrite]

    @endpoint(answer=serializers.RoadSettingsSerializer)
    def get(self) -> Region:
        return region_of(self.organisation)

    @endpoint(body=serializers.RoadSettingsSerializer, answer=serializers.RoadSettingsSerializer)
    def patch(self, **settings: Any) -> Region:
        change_settings(self.organisation, **settings)
        return region_of(self.organisation)


class RankingView(ApiView):
    @endpoint(query=serializers.OriginSerializer, answer=serializers.RankingSerializer)
    def get(self, lat: float, lon: float, on_motorway: bool) -> Ranking:
        """Every hospital from any position, as the directory has it and with nothing closed."""
        return Ranker(self.organisation).rank(Position(lat, lon), on_motorway=on_motorway)


class CoverageView(ApiView):
    @endpoint(
        parameters=[
            OpenApiParameter("to", description="`trauma`, a hospital's id, or blank for any."),
            OpenApiParameter("unit", description="A mobile unit's `lat,lon`."),
        ],
        answer=serializers.RoadCoverageSerializer,
    )
    def get(self) -> object:
        """How much of the region's roads lies how near a hospital."""
        planner, query = CoveragePlanner(self.organisation), self.request.query_params
        unit = query.get("unit")
        planner.choose(query.get("to", ""), parse_position(unit) if unit else None)
        coverage = planner.coverage(with_unit=True)
        return {
            "shares": dict(zip(BAND_MINUTES, coverage.shares, strict=True)),
            "mean_seconds": coverage.mean_seconds,
            "warning": planner.unit_warning,
        }


class SiteViewSet(OrganisationScoped, viewsets.ModelViewSet[Site]):
    """Places where an event might be held."""

    queryset = Site.objects.all()
    serializer_class = serializers.SiteSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    save_instance = staticmethod(save_site)

    @endpoint("get", detail=True, parameters=_FORMAT, responses=FILE)
    def table(self, site: Site) -> HttpResponse:
        """Its routing table."""
        extension = self.request.query_params.get("as", "pdf")
        return routing_download(site.organisation, site.position, site.name, extension)


class TripViewSet(OrganisationScoped, RemoveViewSet):
    """Real trips. A worker fills in `model_seconds`."""

    queryset = Trip.objects.all()
    serializer_class = serializers.TripSerializer
    permission_classes = [OnlyCoordinatorsWrite]

    def perform_destroy(self, instance: Trip) -> None:
        delete_trips(self.organisation, instance)

    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add a spreadsheet's trips. The same file again adds none."""
        return trips_importer(self.organisation)

    @endpoint("get", answer=serializers.CalibrationSerializer)
    def factor(self) -> Calibration:
        """The overall factor that the trips suggest."""
        return calibrate(list(self.get_queryset()))


class SituationViewSet(OrganisationScoped, viewsets.ModelViewSet[Situation]):
    """Incidents: a position, closures, waiting patients and loads, laid over the directory."""

    queryset = Situation.objects.all()
    serializer_class = serializers.SituationSerializer
    permission_classes = [OnlyCoordinatorsDelete]
    delete_instance = staticmethod(situations.discard_situation)

    def get_queryset(self) -> QuerySet[Situation]:
        listed = super().get_queryset()
        return listed.prefetch_related("closures", "loads") if self.action == "list" else listed

    def perform_update(self, serializer: BaseSerializer[Situation]) -> None:
        situations.save_situation(cast(Situation, serializer.instance), **serializer.validated_data)

    @endpoint("get", detail=True, answer=serializers.RankingSerializer)
    def ranking(self, situation: Situation) -> Ranking:
        """Every hospital, the nearest first."""
        return rank_situation(situation)

    @endpoint("get", detail=True, answer=serializers.DistributionSerializer)
    def distribution(self, situation: Situation) -> Plan:
        """Where the waiting patients should go and why, and who cannot be placed."""
        if (ranking := rank_situation(situation)).problem:
            raise InputError(ranking.problem)
        return plan_distribution(situation, ranking)

    @endpoint("post", detail=True, answer=serializers.DistributionSerializer)
    def send(self, situation: Situation) -> Plan:
        """Count all who can be placed as sent. Answers with where they went."""
        return situations.send_patients(situation)

    @endpoint(
        "post", detail=True, url_path="take-patients", body=serializers.TakePatientsSerializer
    )
    def take_patients(self, situation: Situation, scenario: Scenario) -> None:
        """Replace the waiting patients by a scenario's injured."""
        situations.take_patients(situation, scenario.script)

    @endpoint(
        "post",
        detail=True,
        body=serializers.ClosureSerializer,
        answer=serializers.ClosureSerializer,
        code=201,
    )
    def closures(self, situation: Situation, **closure: Any) -> Closure:
        """Close or slow the road at a GeoJSON point, or all roads in a polygon."""
        return add_closure(situation, **closure)

    @_of_closure("delete", url_path=_CLOSURE, permission_classes=[IsAuthenticated], code=204)
    def reopen(self, situation: Situation) -> None:
        """Take a closure away."""
        closure = get_object_or_404(situation.closures, pk=self.kwargs["closure_id"])
        remove_closure(situation, closure.pk)

    @_of_hospital("patch", url_path=_HOSPITAL, body=_Availability, answer=_Availability)
    def availability(self, situation: Situation, **changes: Any) -> Availability:
        """Include a hospital, or override it here only. A null number means the directory's."""
        return situations.change_availability(situation, self._hospital(), **changes)

    @availability.mapping.get
    @_of_hospital(answer=_Availability)
    def show_availability(self, situation: Situation) -> Availability:
        """How the hospital stands in this incident."""
        return capacity_of(situation, self._hospital()).availability

    @_of_hospital("post", url_path=f"{_HOSPITAL}/link", answer=LinkSerializer, code=201)
    def link(self, situation: Situation) -> Link:
        """The link through which that hospital reports its own capacity."""
        return hospital_link(situation, self._hospital())

    def _hospital(self) -> Hospital:
        return get_object_or_404(self.organisation.hospitals, pk=self.kwargs["hospital_id"])
