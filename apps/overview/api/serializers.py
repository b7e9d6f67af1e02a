from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.deletions.models import Deletion
from apps.overview.domain.steps import DayReadiness
from apps.overview.erasure.leftovers import find_leftovers
from apps.overview.models import NameSearch
from apps.overview.retention.due import Due


class CopyDaySerializer(serializers.Serializer[None]):
    name = serializers.CharField(max_length=200)
    date = serializers.DateField(source="day")
    with_people = serializers.BooleanField(default=False)


class DayStepSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    summary = serializers.CharField()
    is_done = serializers.BooleanField()
    is_optional = serializers.BooleanField()
    stage = serializers.CharField(help_text="`plan`, `play` or `review`.")


class DayReadinessSerializer(serializers.Serializer[DayReadiness]):
    steps = DayStepSerializer(many=True)
    uses_loggers = serializers.BooleanField()
    pathways = serializers.DictField(
        child=serializers.IntegerField(), help_text="How many patients take each."
    )


class DueThingSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()


class OverdueSerializer(DueThingSerializer):
    last_drill = serializers.DateField(allow_null=True)


class MonthsSerializer(serializers.Serializer[None]):
    months = serializers.IntegerField(min_value=0, max_value=600, default=12)


class DeletionSerializer(serializers.ModelSerializer[Deletion]):
    kept_until = serializers.DateTimeField()

    class Meta:
        model = Deletion
        fields = ["id", "kind", "thing_id", "name", "deleted_at", "kept_until"]


class DueSerializer(serializers.Serializer[Due]):
    today = serializers.DateField(help_text="By the server's clock, in the organisation's zone.")
    needs_confirming = serializers.BooleanField(read_only=True)
    deleted = DeletionSerializer(many=True, read_only=True)
    runs = DueThingSerializer(many=True, read_only=True, help_text="Past retention.")
    days = DueThingSerializer(
        many=True, read_only=True, help_text="With positions from outside their runs."
    )


class LeftoverSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    text = serializers.CharField()
    places = serializers.ListField(child=serializers.CharField())


class NameSearchSerializer(serializers.ModelSerializer[NameSearch]):
    leftovers = serializers.SerializerMethodField()

    class Meta:
        model = NameSearch
        fields = ["id", "leftovers"]

    @extend_schema_field(LeftoverSerializer(many=True))
    def get_leftovers(self, search: NameSearch) -> Any:
        return LeftoverSerializer(find_leftovers(search), many=True).data


class LeftoverKeysSerializer(serializers.Serializer[None]):
    keys = serializers.ListField(child=serializers.CharField(), allow_empty=False)
