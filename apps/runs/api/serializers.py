import uuid
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.permissions import IdField, OwnField
from apps.common.categories import colour_choices
from apps.common.web.imports import SheetUploadSerializer
from apps.common.zones import parse_zone
from apps.drills.models import Drill
from apps.runs import records
from apps.runs.models import Area, Event, Incident, Run
from apps.runs.records.units import LONGEST_UNIT


class RunSerializer(serializers.ModelSerializer[Run]):
    drill = OwnField(queryset=Drill.objects.all())
    thresholds = serializers.DictField(child=serializers.FloatField(), required=False)

    class Meta:
        model = Run
        fields = [
            *("id", "drill", "name", "place", "time_zone", "call", "end", "log_time_zone"),
            *("thresholds", "is_simulated", "revision", "session", "phase", "situation"),
            "positions_erased_at",
        ]
        extra_kwargs = {"time_zone": {"required": False}}

    def validate_drill(self, drill: Drill) -> Drill:
        if self.instance and self.instance.drill != drill:
            raise serializers.ValidationError(_("A run cannot be moved to another day."))
        return drill

    def validate_log_time_zone(self, zone: str) -> str:
        if zone:
            parse_zone(zone)
        return zone

    def validate_thresholds(self, changes: dict[str, float]) -> dict[str, float]:
        return records.Thresholds.from_changes(changes).changes()


class RunIncidentSerializer(serializers.ModelSerializer[Incident]):
    class Meta:
        model = Incident
        fields = ["id", "name", "call"]


class AreaSerializer(serializers.ModelSerializer[Area]):
    categories = serializers.ListField(
        child=serializers.ChoiceField(colour_choices()), required=False
    )
    incident = IdField(lambda view: view.run.incidents, required=False, allow_null=True)

    class Meta:
        model = Area
        fields = ["id", "name", "kind", "categories", "incident", "geometry"]


class AreaUploadSerializer(SheetUploadSerializer):
    file = serializers.FileField(write_only=True)
    answers = serializers.JSONField(
        default=dict, write_only=True, help_text="Each question's key and its answer."
    )
    preview = None  # type: ignore[assignment]
    areas = serializers.IntegerField(read_only=True)
    notes = serializers.ListField(child=serializers.CharField(), read_only=True)


class MatchSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()


@extend_schema_field(MatchSerializer)
class MatchField(serializers.Field[records.Match, Any, dict[str, str], Any]):
    def to_representation(self, value: records.Match) -> dict[str, str]:
        return {"id": value.id, "name": value.name}

    def to_internal_value(self, data: Any) -> records.Match:
        """Its id alone will do. One that is on no list of the run leaves it to the words."""
        return records.Match(str(data.get("id", "") if isinstance(data, dict) else data))


class EventSerializer(serializers.ModelSerializer[Event]):
    uid = serializers.UUIDField(default=uuid.uuid4, help_text="Sent twice, it is stored once.")
    happened_at = serializers.DateTimeField(
        required=False, help_text="By default now or, for a correction, the time that it had."
    )
    corrects = IdField(
        lambda view: view.run.events,
        required=False,
        allow_null=True,
        help_text="The event it replaces.",
    )
    unit = serializers.CharField(
        source="unit_name",
        max_length=LONGEST_UNIT,
        required=False,
        allow_blank=True,
        help_text="The name of the unit that did it. A correction without it keeps the unit.",
    )
    unit_id = serializers.IntegerField(
        min_value=1, max_value=10**18, required=False, allow_null=True, help_text="From `units/`."
    )
    text = serializers.CharField(read_only=True)
    match = MatchField(required=False, allow_null=True, help_text="What its words name.")
    is_unmatched = serializers.BooleanField(source="record.is_unmatched", read_only=True)

    class Meta:
        model = Event
        fields = [
            *("id", "uid", "kind", "patient", "value", "subject", "by", "text"),
            *("happened_at", "received_at", "corrects", "match", "is_unmatched", "unit", "unit_id"),
        ]

    def validate_unit_id(self, unit_id: int | None) -> int | None:
        units = self.context["request"].user.organisation.agency_units
        if unit_id and not units.filter(pk=unit_id).exists():
            raise serializers.ValidationError(_("There is no such unit."))
        return unit_id


class DoubtSerializer(serializers.Serializer[Any]):
    words = serializers.CharField()
    events = EventSerializer(many=True)
    choices = MatchSerializer(many=True, help_text="The likeliest first.")


class ChoicesSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {catalogue.value: MatchSerializer(many=True) for catalogue in records.Catalogue}


class SettleSerializer(serializers.Serializer[Any]):
    match = serializers.CharField(help_text="A choice's id or name, or `other` for none of them.")
