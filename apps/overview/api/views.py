from collections.abc import Iterable
from datetime import date
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import choice_or_404
from apps.accounts.api_views import PDF, ApiView, OrganisationScoped, RemoveViewSet, endpoint
from apps.accounts.domain.links import public_address
from apps.accounts.permissions import IsCoordinator
from apps.deletions.models import Deletion
from apps.drills.api.serializers import DrillSerializer, OtherPersonSerializer, PersonSerializer
from apps.drills.models import Drill, Person
from apps.jobs.api import PDF_OR_JOB, JobSerializer, file_or_job
from apps.jobs.models import Job
from apps.overview.api import serializers
from apps.overview.domain.days import copy_day
from apps.overview.domain.merging_people import merge_people
from apps.overview.domain.person_export import person_data
from apps.overview.domain.steps import DayReadiness
from apps.overview.erasure.leftovers import remove_leftovers
from apps.overview.erasure.people import erase_person
from apps.overview.models import NameSearch
from apps.overview.pack.downloads import fetch_own_papers, fetch_paper
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import order_printing
from apps.overview.retention import recently_deleted as deleted
from apps.overview.retention.due import Due, confirm_date, find_due
from apps.runs.api.serializers import RunSerializer
from apps.runs.models import Run
from apps.stations.api.serializers import RapidDrillSerializer
from apps.stations.domain.drills import set_up_for_day
from apps.stations.models import RapidDrill
from apps.tracking.loggers.domain.lending import open_run
from apps.training.domain.records import not_drilled_for

_PART = OpenApiParameter("part", str, OpenApiParameter.PATH, enum=[part.value for part in PackPart])
_PARTICIPANT = r"participants/(?P<participant_id>\d{1,18})"
_for_any_member = partial(endpoint, "post", detail=True, permission_classes=[IsAuthenticated])


class DayViewSet(OrganisationScoped, viewsets.GenericViewSet[Drill]):
    queryset = Drill.objects.select_related("organisation")
    permission_classes = [IsCoordinator]

    @endpoint("get", detail=True, serializer_class=serializers.DayReadinessSerializer)
    def readiness(self, drill: Drill) -> DayReadiness:
        return DayReadiness(drill, self.member.is_planner)

    @endpoint(
        "post", detail=True, body=serializers.CopyDaySerializer, answer=DrillSerializer, code=201
    )
    def copy(self, drill: Drill, **values: Any) -> Drill:
        return copy_day(drill, **values)

    @_for_any_member(url_path="rapid-drill", answer=RapidDrillSerializer)
    def rapid_drill(self, drill: Drill) -> RapidDrill:
        """Set the day's rapid triage drill up, or add the responders who are not in it."""
        return set_up_for_day(drill)

    @_for_any_member(url_path=r"sessions/(?P<session_id>\d{1,18})/run", answer=RunSerializer)
    def run(self, drill: Drill) -> Run:
        """The session's run, made if need be."""
        return open_run(get_object_or_404(drill.sessions.played(), pk=self.kwargs["session_id"]))

    @extend_schema(
        parameters=[_PART], request=None, responses={202: JobSerializer}, methods=["POST"]
    )
    @extend_schema(parameters=[_PART], responses=PDF_OR_JOB, methods=["GET"])
    @action(detail=True, methods=["get", "post"], url_path=r"print/(?P<part>[a-z-]+)")
    def paper(self, request: Request, drill_id: str, part: str) -> HttpResponse:
        """Post to have it made in the background. Getting a long one does that too, with 202."""
        make = order_printing if request.method == "POST" else fetch_paper
        drill, chosen = self.get_object(), choice_or_404(PackPart, part)
        return file_or_job(make(drill, chosen, public_address(request)))

    @endpoint("get", detail=True, url_path=f"{_PARTICIPANT}/papers", responses=PDF)
    def own_papers(self, drill: Drill) -> HttpResponse:
        """One person's packet, and their evaluator's packets."""
        participant = get_object_or_404(drill.participants, pk=self.kwargs["participant_id"])
        return fetch_own_papers(participant, public_address(self.request))


class RecordViewSet(OrganisationScoped, viewsets.GenericViewSet[Person]):
    queryset = Person.objects.all()
    permission_classes = [IsCoordinator]

    @endpoint(
        "get", query=serializers.MonthsSerializer, answer=serializers.OverdueSerializer, many=True
    )
    def overdue(self, months: int) -> Iterable[Person]:
        """Responders who have not drilled lately."""
        return not_drilled_for(self.organisation, months)

    @endpoint("get", detail=True, responses=OpenApiTypes.OBJECT)
    def record(self, person: Person) -> Response:
        """Their details, days, hours, roles and triage answers."""
        return Response(person_data(person))

    @endpoint("post", detail=True, body=OtherPersonSerializer, answer=PersonSerializer)
    def merge(self, person: Person, other: Person) -> Person:
        """This entry takes over all that `other` has, and `other` is removed."""
        merge_people(person, other)
        return person

    @endpoint("post", detail=True, code=204)
    def erase(self, person: Person) -> None:
        erase_person(person)


class NameSearchViewSet(OrganisationScoped, RemoveViewSet):
    """Where an erased person's given or family name remains. Deleting one keeps those texts."""

    queryset = NameSearch.objects.all()
    serializer_class = serializers.NameSearchSerializer
    permission_classes = [IsCoordinator]
    lookup_url_kwarg = "search_id"

    @endpoint("post", detail=True, body=serializers.LeftoverKeysSerializer)
    def remove(self, search: NameSearch, keys: list[str]) -> None:
        """Take the name out of the texts with these keys."""
        remove_leftovers(search, keys)


class DeletionViewSet(OrganisationScoped, RemoveViewSet):
    """Recently deleted. Deleting something here removes it for good."""

    queryset = Deletion.objects.all()
    serializer_class = serializers.DeletionSerializer
    permission_classes = [IsCoordinator]
    delete_instance = staticmethod(deleted.remove_for_good)

    @endpoint("post", detail=True)
    def restore(self, deletion: Deletion) -> Deletion:
        """Bring it back under `thing_id`, with its files and its links."""
        deleted.bring_back(deletion)
        return deletion


class DueView(ApiView):
    permission_classes = [IsCoordinator]

    @endpoint(answer=serializers.DueSerializer)
    def get(self) -> Due:
        """What is due to be erased for its age, if the server's clock is right."""
        return find_due(self.organisation)

    @endpoint(body=serializers.DueSerializer, answer=JobSerializer, code=202)
    def post(self, today: date) -> Job:
        """Confirm today's date, and so have it erased. 400 if the server's date is another."""
        return confirm_date(self.organisation, today)
