from dataclasses import replace
from typing import Any, cast

from django.db.models import QuerySet
from django.utils import timezone
from rest_framework import viewsets
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import (
    AddRemoveViewSet,
    OrganisationScoped,
    endpoint,
    file_import,
    sheet_import,
)
from apps.accounts.permissions import OnlyCoordinatorsDelete
from apps.common.web.api import apply_changes
from apps.common.web.imports import Importer, QuestionSerializer
from apps.runs import records
from apps.runs.access import RunScoped
from apps.runs.api import serializers
from apps.runs.domain import changes, timeline
from apps.runs.domain.importers import event_importer
from apps.runs.domain.photos import discard_photo
from apps.runs.domain.routing import situation_of
from apps.runs.domain.settling import MatchChooser, settle_events
from apps.runs.models import Area, Event, EventQuerySet, Incident, Run
from apps.runs.records.areas import UnclearAreasError
from apps.runs.records.map_files import MOST_BYTES


class RunViewSet(OrganisationScoped, viewsets.ModelViewSet[Run]):
    """Runs. Place and time zone default to the day's. Give times with their offset."""

    queryset = Run.objects.select_related("drill")
    serializer_class = serializers.RunSerializer
    permission_classes = [OnlyCoordinatorsDelete]
    delete_instance = staticmethod(changes.discard_run)

    def perform_create(self, serializer: BaseSerializer[Run]) -> None:
        drill = serializer.validated_data["drill"]
        serializer.instance = Run(place=drill.place, time_zone=drill.time_zone)
        changes.add_run(run := apply_changes(serializer))
        run.refresh_from_db()

    def perform_update(self, serializer: BaseSerializer[Run]) -> None:
        with changes.locked_clock(run := cast(Run, serializer.instance)):
            timeline.edit_run(apply_changes(serializer))
        run.refresh_from_db()

    @endpoint("post", detail=True)
    def situation(self, run: Run) -> None:
        """Give the run its view of the hospitals, under `situation`, or bring that up to date."""
        situation_of(run)


class RunIncidentViewSet(RunScoped, viewsets.ModelViewSet[Incident]):
    """Further incidents within a run, each with its own call."""

    queryset = Incident.objects.all()
    serializer_class = serializers.RunIncidentSerializer
    save_instance = staticmethod(changes.save_incident)
    delete_instance = staticmethod(changes.delete_incident)


class AreaViewSet(RunScoped, viewsets.ModelViewSet[Area]):
    queryset = Area.objects.all()
    serializer_class = serializers.AreaSerializer
    save_instance = staticmethod(changes.save_area)
    delete_instance = staticmethod(changes.discard_area)

    @file_import(body=serializers.AreaUploadSerializer, answer=serializers.AreaUploadSerializer)
    def import_file(self, file: Any, answers: dict[str, str]) -> object:
        """Add the areas of a GeoJSON, KML or KMZ file. They replace those of the same name.

        If a shape is unclear, nothing is added, and the refusal has `questions`.
        """
        try:
            count, notes = changes.import_areas(
                self.run, file.read(MOST_BYTES + 1), file.name, answers
            )
        except UnclearAreasError as error:
            refusal = self.handle_exception(error)
            refusal.data["questions"] = [QuestionSerializer(each).data for each in error.questions]
            return refusal
        return {"areas": count, "notes": notes}


class EventViewSet(RunScoped, AddRemoveViewSet):
    """The event log. Deleting adds a withdrawal; `?history=true` lists what was replaced too.

    Give each event a `uid` of your own, and it is safe to send it again. Other content under a
    `uid` that has been used is refused with 400. You may send a choice's id as `match`. The
    answer's `is_unmatched` says whether its words need settling.
    """

    queryset = Event.objects.all()
    serializer_class = serializers.EventSerializer
    delete_instance = staticmethod(timeline.withdraw_event)

    def get_queryset(self) -> QuerySet[Any]:
        log = cast(EventQuerySet, super().get_queryset())
        wants_history = self.action == "list" and self.request.query_params.get("history") == "true"
        return log if wants_history or self.action in {"settle", "restore"} else log.current()

    def perform_create(self, serializer: BaseSerializer[Event]) -> None:
        data = serializer.validated_data
        cells = (data.get(name, "") for name in ("kind", "patient", "value", "subject", "by"))
        corrects = data.get("corrects")
        time = data.get("happened_at") or (corrects.happened_at if corrects else timezone.now())
        event = records.make_event(time.replace(microsecond=0), *cells)
        # Another vehicle is another unit.
        keeps_unit = corrects and corrects.subject == event.subject and "unit_id" not in data
        unit = data.get("unit_name", corrects.unit_name if keeps_unit else "")
        serializer.instance = timeline.note_event(
            self.run,
            replace(event, match=data.get("match"), unit=unit),
            uid=data["uid"],
            corrects=corrects,
            unit_id=data.get("unit_id"),
            has_own_time="happened_at" in data,
        )

    @endpoint("post", detail=True, url_path="delete-photo", code=204)
    def delete_photo(self, event: Event) -> None:
        """Move its photo to Recently deleted. The event stays."""
        discard_photo(event)

    @endpoint("get", answer=serializers.ChoicesSerializer)
    def choices(self) -> object:
        """The treatments, places, resources, injects and checklist items that events can name."""
        return MatchChooser(self.run).all_choices()

    @endpoint("get", pagination_class=None, answer=serializers.DoubtSerializer, many=True)
    def unmatched(self) -> object:
        """The words that matched nothing, each with its events and what it might mean."""
        timeline.match_waiting_events(self.run)
        return MatchChooser(self.run).doubts(timeline.timeline_of(self.run)[0])

    @endpoint("post", detail=True, body=serializers.SettleSerializer)
    def settle(self, event: Event, match: Any) -> Event:
        """Say what its words mean. Answers with the correction that replaces it."""
        return settle_events(self.run, [event], match)[0]

    @endpoint("post", detail=True)
    def restore(self, event: Event) -> Event:
        """Put back an event that was withdrawn. Answers with the event that stands for it."""
        return timeline.restore_event(timeline.withdrawal_of(event))

    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add the events of a spreadsheet, all or none."""
        return event_importer(self.run)
