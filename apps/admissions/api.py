from typing import Any

from django.http import HttpResponse
from rest_framework import viewsets

from apps.accounts.api_views import PDF, endpoint
from apps.admissions import serializers
from apps.admissions.access import get_hospital
from apps.admissions.domain import logs
from apps.admissions.domain.expected_times import expected_times
from apps.admissions.domain.paper import paper_log
from apps.drills.access import DrillScoped
from apps.hospitals.models import Hospital
from apps.runs.access import RunScoped
from apps.runs.records.admissions import HospitalLog


class HospitalLogViewSet(RunScoped, viewsets.GenericViewSet[Hospital]):
    """What each hospital was sent in a run, and what it has noted."""

    queryset = Hospital.objects.all()
    serializer_class = serializers.HospitalLogSerializer

    def get_object(self) -> Hospital:
        return get_hospital(self.run.drill, self.kwargs["hospital_id"], self.run)

    @endpoint(answer=serializers.HospitalLogSerializer, many=True)
    def list(self) -> object:
        """Of those that were sent anyone or have noted anything."""
        found = logs.list_logs(self.run)
        hospitals = self.organisation.hospitals.filter(pk__in=found)
        return [self._shown(each, found[each.pk]) for each in hospitals]

    @endpoint()
    def retrieve(self, hospital: Hospital) -> object:
        return self._shown(hospital)

    @endpoint("post", body=serializers.TimedHospitalEntrySerializer, detail=True)
    def note(self, hospital: Hospital, **entry: Any) -> None:
        """Add an entry, as the hospital's own."""
        logs.note_entry(self.run, hospital, **entry)

    @endpoint("post", body=serializers.HospitalEntrySerializer, detail=True)
    def undo(self, hospital: Hospital, **entry: Any) -> None:
        """Take back the hospital's entry that says this."""
        logs.undo_entry(self.run, hospital, **entry)

    def _shown(self, hospital: Hospital, log: HospitalLog | None = None) -> dict[str, object]:
        log = log or logs.read_log(self.run, hospital)
        return {"log": log, "expected": expected_times(self.run, hospital, log)}


class PaperLogViewSet(DrillScoped, viewsets.GenericViewSet[Hospital]):
    queryset = Hospital.objects.all()

    def get_object(self) -> Hospital:
        return get_hospital(self.drill, self.kwargs["hospital_id"])

    @endpoint("get", responses=PDF, detail=True)
    def pdf(self, hospital: Hospital) -> HttpResponse:
        """A hospital's blank log, with a sheet for each field scenario."""
        return paper_log(self.drill, hospital).pdf_response()
