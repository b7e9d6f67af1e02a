from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.common.zones import parse_zone
from apps.tracking.files.conflicts import Conflict
from apps.tracking.files.domain.sources import TrackSource
from apps.tracking.files.domain.status import LoggerStatus
from apps.tracking.files.domain.uploads import UploadReceipt
from apps.tracking.files.reading import LONGEST_SHIFT_S
from apps.tracking.models import LogFile


class LogFileSerializer(serializers.ModelSerializer[LogFile]):
    shift_s = serializers.IntegerField(
        min_value=-LONGEST_SHIFT_S, max_value=LONGEST_SHIFT_S, required=False
    )
    columns = serializers.DictField(
        child=serializers.IntegerField(min_value=0),
        required=False,
        help_text="For a CSV: `time`, `lat`, `lon` and perhaps `date`, each a column from 0.",
    )
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)
    error = serializers.CharField(source="problem", read_only=True)

    class Meta:
        model = LogFile
        read_only_fields = [
            *("id", "path", "size", "state", "job", "format", "fixes", "dropped", "first_fix"),
            *("last_fix", "states_zone", "suggested_shift_s"),
        ]
        fields = [
            *read_only_fields,
            *("warnings", "error", "logger", "zone", "shift_s", "columns", "day_first", "left_out"),
            "replaces_live",
        ]

    def validate_zone(self, zone: str) -> str:
        if zone:
            parse_zone(zone)
        return zone


class LogUploadSerializer(serializers.Serializer[None]):
    files = serializers.ListField(child=serializers.FileField(allow_empty_file=True))
    paths = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="Each file's path with its folders.",
    )


class ReceiptSerializer(serializers.Serializer[UploadReceipt]):
    added = LogFileSerializer(many=True)
    known = serializers.IntegerField(help_text="How many of the files the run had already.")
    refused = serializers.ListField(child=serializers.CharField())


class LoggerStatusSerializer(serializers.Serializer[Any]):
    logger = serializers.CharField()
    files = serializers.SerializerMethodField()
    has_track = serializers.BooleanField()
    coverage = serializers.FloatField(help_text="The share of the run, from 0 to 1.")

    def get_files(self, status: LoggerStatus) -> list[int]:
        return [file.pk for file in status.files]


class TrackConflictSerializer(serializers.Serializer[Any]):
    loggers = serializers.ListField(child=serializers.CharField())
    files = serializers.SerializerMethodField()
    live = serializers.SerializerMethodField(help_text="Loggers whose live positions take part.")
    since = serializers.DateTimeField()
    apart_m = serializers.IntegerField(help_text="At the most.")
    message = serializers.CharField()

    def get_files(self, conflict: Conflict[TrackSource]) -> list[int]:
        return [each.file.pk for each in conflict.files if each.file]

    def get_live(self, conflict: Conflict[TrackSource]) -> list[str]:
        return [each.logger for each in conflict.files if each.file is None]


class TrackChoiceSerializer(serializers.Serializer[None]):
    file = serializers.IntegerField(min_value=1, max_value=10**18, required=False)
    live = serializers.CharField(required=False, help_text="A logger, to use its live positions.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if len(attrs) != 1:
            raise serializers.ValidationError(_("Give either `file` or `live`."))
        return attrs
