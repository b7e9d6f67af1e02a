"""The shapes of the API's requests and answers."""

import math
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.accounts.permissions import OwnField
from apps.common.categories import Category, colour_choices
from apps.common.geo import MOST_LATITUDE
from apps.common.web.api import WholeItem
from apps.hospitals.distribution.terms import PatientGroup, Plan, WaitingPatient
from apps.hospitals.domain import situations
from apps.hospitals.domain.backgrounds import tiles_origin
from apps.hospitals.domain.network import is_current
from apps.hospitals.domain.ranking import Destination, Ranking
from apps.hospitals.domain.trips import Calibration
from apps.hospitals.models import (
    FLYING_KMH,
    LEAST_FACTOR,
    MOST_FACTOR,
    Availability,
    Closure,
    Hospital,
    Network,
    Region,
    Site,
    Situation,
    Status,
    Trip,
    speciality_choices,
)
from apps.hospitals.roads.driving import LONGEST_WAIT_S, ROAD_CLASSES, SPEEDS_KMH, Driving
from apps.jobs.api import JobSerializer
from apps.scenarios.cards import Speciality
from apps.scenarios.models import Scenario


class NumberField(serializers.FloatField):
    """NaN would pass any limit."""

    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        return number if math.isfinite(number) else self.fail("invalid")


def latitude(**options: Any) -> NumberField:
    return NumberField(min_value=-MOST_LATITUDE, max_value=MOST_LATITUDE, **options)


def longitude(**options: Any) -> NumberField:
    return NumberField(min_value=-180, max_value=180, **options)


def _specialities(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(speciality_choices()), **options)


class DestinationSerializer(serializers.Serializer[Destination]):
    hospital = serializers.IntegerField(source="hospital.pk")
    name = serializers.CharField(source="hospital.name")
    trauma_level = serializers.IntegerField(source="hospital.trauma_level", allow_null=True)
    specialities = serializers.ListField(
        source="hospital.specialities", child=serializers.CharField()
    )
    is_included = serializers.BooleanField(source="capacity.availability.is_included")
    status = serializers.ChoiceField(Status.choices, source="capacity.availability.status")
    free = serializers.DictField(source="capacity.free", child=serializers.IntegerField())
    operating_rooms = serializers.IntegerField(source="capacity.operating_rooms")
    free_operating_rooms = serializers.IntegerField(
        source="capacity.spare.operating_rooms", allow_null=True
    )
    unknown = serializers.ListField(
        source="capacity.unknown",
        child=serializers.CharField(),
        help_text="The capacities that nobody has given. Their 0 does not mean full.",
    )
    seconds = serializers.FloatField(allow_null=True)
    metres = serializers.FloatField(source="route.metres", allow_null=True)
    flying_seconds = serializers.FloatField(allow_null=True)
    takes_ferry = serializers.BooleanField(source="route.takes_ferry", allow_null=True)
    remarks = serializers.ListField(child=serializers.CharField())
    route = serializers.SerializerMethodField(help_text="A GeoJSON line.")

    def get_route(self, destination: Destination) -> dict[str, Any] | None:
        if destination.route is None:
            return None
        return {
            "type": "LineString",
            "coordinates": destination.route.line()[:, ::-1].round(6).tolist(),
        }


class RankingSerializer(serializers.Serializer[Ranking]):
    problem = serializers.CharField(help_text="Why there are no drive times, or blank.")
    warning = serializers.CharField(help_text="Why the drive times are too short, or blank.")
    road = serializers.CharField()
    metres_to_road = serializers.FloatField(source="spot.distance_m", allow_null=True)
    destinations = DestinationSerializer(many=True)


class PatientGroupSerializer(serializers.Serializer[PatientGroup]):
    hospital = serializers.IntegerField(source="receiver.key", allow_null=True)
    category = serializers.ChoiceField(colour_choices())
    count = serializers.SerializerMethodField()
    labels = serializers.ListField(child=serializers.CharField())
    reason = serializers.CharField()

    def get_count(self, group: PatientGroup) -> int:
        return len(group.patients)


class DistributionSerializer(serializers.Serializer[Plan]):
    placed = PatientGroupSerializer(many=True)
    unplaced = PatientGroupSerializer(many=True)


class HospitalSerializer(serializers.ModelSerializer[Hospital]):
    lat = latitude()
    lon = longitude()
    specialities = _specialities(required=False)

    class Meta:
        model = Hospital
        exclude = ["organisation"]
        read_only_fields = ["map_key", "is_at_centre", "is_simulated"]


class FoundHospitalSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(source="found.key")
    name = serializers.CharField(source="found.name")
    lat = serializers.FloatField(source="found.lat")
    lon = serializers.FloatField(source="found.lon")
    doubts = serializers.ListField(child=serializers.CharField())
    hospital = serializers.IntegerField(source="listed_as.pk", allow_null=True)


class AcceptedHospitalsSerializer(serializers.Serializer[None]):
    keys = serializers.ListField(child=serializers.CharField())


class SiteSerializer(serializers.ModelSerializer[Site]):
    lat = latitude()
    lon = longitude()

    class Meta:
        model = Site
        fields = ["id", "name", "lat", "lon"]


class TripSerializer(serializers.ModelSerializer[Trip]):
    class Meta:
        model = Trip
        exclude = ["organisation"]


class CalibrationSerializer(serializers.Serializer[Calibration]):
    factor = serializers.FloatField(allow_null=True)
    middle_half = serializers.ListField(child=serializers.FloatField(), allow_null=True)


class OriginSerializer(serializers.Serializer[None]):
    lat = latitude()
    lon = longitude()
    on_motorway = serializers.BooleanField(default=False)


class RoadCoverageSerializer(serializers.Serializer[Any]):
    shares = serializers.DictField(
        child=serializers.FloatField(), help_text="Of the roads' length, within so many minutes."
    )
    mean_seconds = serializers.FloatField(allow_null=True)
    warning = serializers.CharField(help_text="If the mobile unit is far from a road, or blank.")


class NetworkSerializer(serializers.ModelSerializer[Network]):
    report = serializers.DictField(source="report_values")
    credit = serializers.CharField()
    is_current = serializers.SerializerMethodField(help_text="With the hospitals and settings.")

    class Meta:
        model = Network
        fields = ["name", "imported_at", "is_simulated", "is_current", "credit", "report"]

    def get_is_current(self, network: Network) -> bool:
        return is_current(network)


class RoadsSerializer(serializers.Serializer[Any]):
    network = NetworkSerializer(allow_null=True)
    import_job = JobSerializer(allow_null=True)


class ExtractSerializer(serializers.Serializer[None]):
    file = serializers.FileField()


class DrivingSerializer(serializers.Serializer[Driving]):
    speeds_kmh = serializers.DictField(
        child=NumberField(min_value=SPEEDS_KMH[0], max_value=SPEEDS_KMH[1])
    )
    uses_limits = serializers.BooleanField()
    stop_s = NumberField(min_value=0, max_value=LONGEST_WAIT_S)
    signal_s = NumberField(min_value=0, max_value=LONGEST_WAIT_S)
    obeys_one_way = serializers.BooleanField()
    obeys_turns = serializers.BooleanField()
    uses_tracks = serializers.BooleanField()
    uses_paths = serializers.BooleanField()

    def to_representation(self, instance: Any) -> dict[str, Any]:
        driving = Driving(**instance)
        return asdict(driving) | {
            "speeds_kmh": {key: driving.speed_kmh(key) for key in ROAD_CLASSES}
        }

    def validate_speeds_kmh(self, speeds: dict[str, float]) -> dict[str, float]:
        if not speeds.keys() <= ROAD_CLASSES.keys():
            raise serializers.ValidationError(_("The classes are: %s.") % ", ".join(ROAD_CLASSES))
        return speeds


class RoadSettingsSerializer(serializers.ModelSerializer[Region]):
    driving = DrivingSerializer()
    factor = NumberField(min_value=LEAST_FACTOR, max_value=MOST_FACTOR)
    flying_kmh = NumberField(min_value=FLYING_KMH[0], max_value=FLYING_KMH[1])

    class Meta:
        model = Region
        fields = ["driving", "factor", "flying_kmh", "take_off_minutes", "tiles_url"]

    def validate_tiles_url(self, url: str) -> str:
        if url:
            tiles_origin(url)
        return url


class WaitingPatientSerializer(WholeItem):
    label = serializers.CharField(max_length=40, allow_blank=True, required=False)  # type: ignore[assignment]
    category = serializers.ChoiceField(colour_choices())
    specialities = _specialities(required=False)
    needs_surgery = serializers.BooleanField(required=False)

    def to_internal_value(self, data: Any) -> WaitingPatient:
        values = super().to_internal_value(data)
        return WaitingPatient(
            values.get("label", ""),
            Category(values["category"]),
            frozenset(map(Speciality, values.get("specialities", ()))),
            values.get("needs_surgery", False),
        )


class LoadSerializer(WholeItem):
    hospital = serializers.IntegerField(source="hospital_id")
    category = serializers.ChoiceField(colour_choices())
    count = serializers.IntegerField(min_value=0, max_value=situations.MOST_PATIENTS)
    surgical = serializers.IntegerField(
        min_value=0, required=False, help_text="How many of them need surgery."
    )

    def validate(self, values: dict[str, Any]) -> situations.Sent:
        sent = situations.Sent(
            values["hospital_id"], values["category"], values["count"], values.get("surgical", 0)
        )
        if sent.surgical > sent.patients:
            raise serializers.ValidationError({"surgical": _("That is more than were sent.")})
        return sent


class ClosureSerializer(serializers.ModelSerializer[Closure]):
    slowdown = NumberField(min_value=1, max_value=20, allow_null=True, default=None)

    class Meta:
        model = Closure
        fields = ["id", "name", "geometry", "slowdown"]
        read_only_fields = ["name"]


class AvailabilitySerializer(serializers.ModelSerializer[Availability]):
    class Meta:
        model = Availability
        exclude = ["id", "situation", "hospital"]
        read_only_fields = ["reported_at"]


class SituationSerializer(serializers.ModelSerializer[Situation]):
    lat = latitude(allow_null=True, required=False)
    lon = longitude(allow_null=True, required=False)
    patients = WaitingPatientSerializer(many=True, required=False)
    loads = LoadSerializer(many=True, required=False)
    closures = ClosureSerializer(many=True, read_only=True)

    class Meta:
        model = Situation
        exclude = ["organisation", "patient_values"]
        read_only_fields = ["owner_path", "is_simulated"]


class TakePatientsSerializer(serializers.Serializer[None]):
    scenario = OwnField(queryset=Scenario.objects.all())
