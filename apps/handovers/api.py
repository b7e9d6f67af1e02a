from typing import IO, Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import or_404
from apps.accounts.api_views import ZIP, OrganisationScoped, endpoint, file_import
from apps.accounts.permissions import IsCoordinator
from apps.common.errors import InputError
from apps.drills.models import Drill
from apps.handovers import serializers
from apps.handovers.domain import sending
from apps.handovers.domain.receiving import Outcome, receive_day
from apps.handovers.views import file_response
from apps.jobs.api import JobSerializer, job_response


class HandoverViewSet(OrganisationScoped, viewsets.GenericViewSet[Drill]):
    queryset = Drill.objects.select_related("organisation")
    permission_classes = [IsCoordinator]

    @extend_schema(request=None, responses={**ZIP, 202: JobSerializer})
    @action(["get", "post"], detail=True, url_path="take-along")
    def take_along(self, request: Request, drill_id: str) -> HttpResponse:
        """POST has the day's file made, in either direction. GET gives it once it is ready.

        GET answers 202 while it is being made, and 404 if nobody has asked for one. On a day that
        is already out, POST gives the same file. Any change to a day that is out answers 409.
        """
        drill = self.get_object()
        if request.method == "POST":
            sending.take_along(drill)
        fetched = or_404(sending.fetch_day_file(drill))
        if isinstance(fetched, bytes):
            return file_response(drill, fetched)
        if fetched.state == fetched.State.FAILED:
            raise InputError(fetched.error)
        return job_response(fetched)

    @endpoint("post", detail=True, url_path="take-back", code=204)
    def take_back(self, drill: Drill) -> None:
        """Open a day that is out for changes again, without its file."""
        sending.take_back(drill)

    @endpoint("get", detail=True, answer=serializers.DayWhereaboutsSerializer)
    def whereabouts(self, drill: Drill) -> dict[str, Any]:
        """Whether the day is out, and what changed on both sides while it was."""
        absence = sending.absence_of(drill)
        return {
            "out_since": absence and absence.since,
            "is_copy": sending.is_copy(drill),
            "differences": drill.differences.all(),
        }

    @file_import(
        body=serializers.DayFileSerializer,
        responses=dict.fromkeys((200, 201), serializers.DayReceiptSerializer),
    )
    def import_day(self, file: IO[bytes]) -> Response:
        """Read a day's file in, in either direction. 201 means that the day is new here."""
        receipt = receive_day(self.organisation, file)
        code = status.HTTP_201_CREATED if receipt.outcome is Outcome.ADDED else status.HTTP_200_OK
        return Response(serializers.DayReceiptSerializer(receipt).data, code)
