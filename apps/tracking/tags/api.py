from typing import Any

from django.db.models import Q
from rest_framework import viewsets
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from apps.accounts.api_views import endpoint
from apps.common.geo import Position
from apps.runs.access import RunScoped
from apps.tracking.radio.readings import RadioReading
from apps.tracking.tags import serializers
from apps.tracking.tags.domain.pins import pin_reader, unpin_reader
from apps.tracking.tags.domain.readings import readings_in
from apps.tracking.tags.domain.receiving import add_readings_file, remove_readings
from apps.tracking.tags.domain.whereabouts import tag_whereabouts


class TagViewSet(RunScoped, viewsets.GenericViewSet[Any]):
    serializer_class = serializers.TagWhereaboutsSerializer

    @endpoint(many=True)
    def list(self) -> object:
        """The live estimate of each patient who wears a radio tag."""
        return tag_whereabouts(self.run, with_answers=True)

    @endpoint(
        "get",
        query=serializers.TagQuerySerializer,
        answer=serializers.TagReadingSerializer,
        many=True,
        parser_classes=[MultiPartParser],
    )
    def readings(self, tag: str, after: float) -> Response:
        """One tag's readings, in order of time."""
        rows = readings_in(self.run).filter(tag=tag, time__gt=after)
        return Response([*rows.order_by("time", "reader").values(*RadioReading._fields)])

    @readings.mapping.post
    @endpoint(body=serializers.ReadingsUploadSerializer, answer=serializers.IntakeSerializer)
    def add(self, file: Any, reader: str) -> object:
        """Take the readings of this run's tags from a file."""
        return add_readings_file(self.run, file, reader)

    @readings.mapping.delete
    @endpoint(query=serializers.ReaderQuerySerializer, code=204)
    def remove(self, reader: str) -> None:
        """Remove one reader's readings."""
        remove_readings(self.run, Q(reader=reader))

    @endpoint("get", answer=serializers.PinSerializer, many=True)
    def pins(self) -> object:
        """The readers that were left at a known place."""
        return self.run.wearers.exclude(pin_lat=None)

    @pins.mapping.post
    @endpoint(body=serializers.PinSerializer, answer=serializers.PinSerializer)
    def pin(self, logger: str, group: str, pin_lat: float, pin_lon: float) -> object:
        """Pin a reader for the whole run, or move its pin."""
        return pin_reader(self.run, logger, Position(pin_lat, pin_lon), group)

    @pins.mapping.delete
    @endpoint(query=serializers.ReaderQuerySerializer, code=204)
    def unpin(self, reader: str) -> None:
        unpin_reader(self.run, reader)
