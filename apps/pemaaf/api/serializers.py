"""The shapes of the API's requests and answers."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.accounts.permissions import OwnField
from apps.common.countries import country_choices
from apps.hospitals.api.serializers import NumberField, latitude, longitude
from apps.hospitals.distribution.terms import MOST_PLACES
from apps.hospitals.models import Hospital
from apps.pemaaf import choices
from apps.pemaaf.domain.dispatch_facts import Calendar
from apps.pemaaf.domain.report import HospitalSummary
from apps.pemaaf.domain.study import Criterion
from apps.pemaaf.models import Alert, Call, Casualty, Exercise, Holiday
from apps.pemaaf.past_incidents.sheet import MOST_KM, MOST_PEOPLE
from apps.pemaaf.public_holidays import region_choices
from apps.pemaaf.score.terms import ScoreItem, ScoreVersion, Slot
from apps.scenarios.forms.library import MOST_SEED
from apps.scenarios.models import Scenario
from apps.scenarios.scripts.schema import PATIENTS

_UNKNOWN: dict[str, Any] = {"required": False, "allow_null": True}
_MOST_ID = 2**31 - 1


def _count(most: int, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=most, **options)


class PemaafVersionSerializer(serializers.Serializer[Any]):
    version = serializers.ChoiceField(choices.version_choices(), default=ScoreVersion.REVISED.value)


class PemaafPastQuerySerializer(serializers.Serializer[Any]):
    id = _count(_MOST_ID, required=False, help_text="By default, all.")


class PemaafStudyQuerySerializer(PemaafVersionSerializer):
    criterion = serializers.ChoiceField(Criterion.choices, default=Criterion.SATURATION.value)


class PemaafFactsSerializer(PemaafVersionSerializer):
    setting = serializers.ChoiceField(choices.setting_choices(), **_UNKNOWN)
    distance_km = NumberField(min_value=0, max_value=MOST_KM, **_UNKNOWN)
    is_nearest = serializers.BooleanField(**_UNKNOWN)
    is_traumatic = serializers.BooleanField(**_UNKNOWN)
    hospital_class = serializers.ChoiceField(choices.class_choices(), **_UNKNOWN)
    casualties = _count(MOST_PEOPLE, **_UNKNOWN)
    crowding = serializers.ChoiceField(choices.crowding_choices(), **_UNKNOWN)
    er_patients = _count(MOST_PEOPLE, **_UNKNOWN)
    wards_reduced = serializers.BooleanField(**_UNKNOWN)
    day = serializers.DateField(**_UNKNOWN)
    clock = serializers.TimeField(help_text="Local.", **_UNKNOWN)
    is_holiday = serializers.BooleanField(help_text="By default, as the calendar says.", **_UNKNOWN)


class PemaafGeneratorSerializer(serializers.Serializer[Any]):
    mechanism = serializers.CharField()
    size = _count(PATIENTS.most)
    seed = _count(MOST_SEED)


class PemaafCallSerializer(serializers.Serializer[Any]):
    call = serializers.ChoiceField(Call.choices)
    alerts = serializers.ListField(
        child=_count(_MOST_ID), required=False, max_length=1000, help_text="By default, all."
    )


class PemaafMoveSerializer(serializers.Serializer[Any]):
    numbers = serializers.ListField(child=_count(_MOST_ID), max_length=PATIENTS.most)
    alert = _count(_MOST_ID, allow_null=True)


class PemaafHeardSerializer(serializers.Serializer[Any]):
    called_at = serializers.DateTimeField(required=False)
    answered_at = serializers.DateTimeField(required=False, help_text="By default, now.")


class PemaafOwnScoreSerializer(PemaafHeardSerializer):
    points = serializers.DictField(child=serializers.IntegerField(), default=dict)
    total = serializers.IntegerField(required=False)

    def validate_points(self, points: dict[str, int]) -> dict[ScoreItem, int]:
        item = serializers.ChoiceField(list(ScoreItem))
        return {ScoreItem(item.run_validation(name)): value for name, value in points.items()}


class PemaafDecisionSerializer(PemaafHeardSerializer):
    level = serializers.ChoiceField(choices.level_choices())
    reason = serializers.CharField(max_length=300, default="", allow_blank=True)
    red = _count(MOST_PLACES)
    yellow = _count(MOST_PLACES)
    green = _count(MOST_PLACES)
    operating_rooms = _count(MOST_PLACES)


class PemaafClassSerializer(serializers.Serializer[Any]):
    hospital = OwnField(queryset=Hospital.objects.all())
    hospital_class = serializers.ChoiceField(choices.class_choices())


class PemaafScoreSerializer(serializers.Serializer[Any]):
    points = serializers.DictField(child=serializers.IntegerField())
    missing = serializers.ListField(child=serializers.CharField())
    total = serializers.IntegerField()
    highest_total = serializers.IntegerField(
        source="highest.total", help_text="What it could be, were the missing items known."
    )
    level = serializers.CharField()
    action = serializers.CharField(source="level.action")


class PemaafPastSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="incident.key")
    alert = serializers.CharField(source="incident.name")
    hospital = serializers.CharField(source="incident.hospital")
    date = serializers.DateField(source="incident.facts.day", allow_null=True)
    time = serializers.TimeField(source="incident.facts.clock", allow_null=True)
    hospital_class = serializers.CharField(source="incident.facts.hospital_class", allow_null=True)
    score = PemaafScoreSerializer()
    decided = serializers.CharField(source="incident.decided", allow_null=True)
    reaction = serializers.CharField(allow_null=True)


class PemaafAlertSerializer(serializers.ModelSerializer[Alert]):
    right_score = PemaafScoreSerializer(read_only=True)
    reaction = serializers.CharField(read_only=True, allow_null=True)
    is_scored_rightly = serializers.BooleanField(
        read_only=True, allow_null=True, help_text="Null until its crowding and wards are known."
    )

    class Meta:
        model = Alert
        fields = "__all__"
        read_only_fields = [each.name for each in Alert._meta.fields if each.name != "contact"]
        validators: list[Any] = []


class PemaafCasualtySerializer(serializers.ModelSerializer[Casualty]):
    class Meta:
        model = Casualty
        exclude = ["id", "exercise"]


class PemaafIndexSerializer(serializers.Serializer[Any]):
    used = serializers.IntegerField()
    available = serializers.IntegerField()
    ratio = serializers.FloatField(allow_null=True)
    band = serializers.CharField(allow_null=True, help_text="Null where no capacity is given.")


class PemaafSaturationSerializer(serializers.Serializer[Any]):
    red = PemaafIndexSerializer()
    yellow = PemaafIndexSerializer()
    green = PemaafIndexSerializer()
    patients = PemaafIndexSerializer()
    operating_rooms = PemaafIndexSerializer()


class PemaafPartSerializer(serializers.Serializer[Any]):
    alert = PemaafAlertSerializer()
    declared = PemaafSaturationSerializer()
    stated = PemaafSaturationSerializer(allow_null=True)
    score_by_slot = serializers.SerializerMethodField()
    over_capacity = serializers.ListField(
        child=serializers.CharField(),
        help_text="Where it was given more than its latest figures allow.",
    )

    def get_score_by_slot(self, part: HospitalSummary) -> dict[str, int]:
        return {slot: score.total for slot, score in zip(Slot, part.slots, strict=True)}


class PemaafReportSerializer(serializers.Serializer[Any]):
    hospitals = PemaafPartSerializer(source="parts", many=True)
    casualties = PemaafCasualtySerializer(many=True)
    declared = PemaafSaturationSerializer(allow_null=True)
    stated = PemaafSaturationSerializer(allow_null=True)


class PemaafCutOffSerializer(serializers.Serializer[Any]):
    score = serializers.IntegerField()
    sensitivity = serializers.FloatField(source="sensitivity.value", allow_null=True)
    specificity = serializers.FloatField(source="specificity.value", allow_null=True)


class PemaafCorrelationSerializer(serializers.Serializer[Any]):
    cases = serializers.IntegerField()
    rho = serializers.FloatField(allow_null=True)
    p = serializers.FloatField(allow_null=True)


class PemaafStudySerializer(serializers.Serializer[Any]):
    activation_was_needed_if = serializers.CharField(source="criterion.label")
    is_simulated = serializers.BooleanField()
    exercises = serializers.IntegerField()
    cases = serializers.IntegerField()
    needed = serializers.IntegerField(source="roc.needed")
    left_out = serializers.IntegerField()
    is_too_few = serializers.BooleanField(source="roc.is_too_few")
    cut_offs = PemaafCutOffSerializer(source="roc.cut_offs", many=True)
    area = serializers.FloatField(source="roc.area", allow_null=True)
    with_level = PemaafCorrelationSerializer()
    with_saturation = PemaafCorrelationSerializer()


class PemaafExerciseSerializer(serializers.ModelSerializer[Exercise]):
    lat = latitude()
    lon = longitude()
    hospitals = OwnField(queryset=Hospital.objects.all(), many=True, write_only=True)
    scenario = OwnField(queryset=Scenario.objects.all(), write_only=True, required=False)
    generator = PemaafGeneratorSerializer(write_only=True, required=False)
    session = serializers.IntegerField(
        source="session_id", min_value=1, max_value=2**31 - 1, required=False, allow_null=True
    )

    class Meta:
        model = Exercise
        exclude = ["organisation"]


class HolidaySerializer(serializers.ModelSerializer[Holiday]):
    class Meta:
        model = Holiday
        exclude = ["organisation"]


class HolidayCalendarSerializer(serializers.Serializer[Calendar]):
    country = serializers.ChoiceField(country_choices(), allow_blank=True)
    region = serializers.CharField(allow_blank=True, default="", help_text="Such as DE-BY.")

    def validate(self, values: dict[str, str]) -> dict[str, str]:
        if values["region"] not in {"", *dict(region_choices(values["country"]))}:
            raise serializers.ValidationError({"region": _("That country has no such region.")})
        return values
