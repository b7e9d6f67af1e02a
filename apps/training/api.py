from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework import viewsets

from apps.accounts.api_views import FILE, ApiView, DownloadView, OrganisationScoped, endpoint
from apps.accounts.domain.locking import lock_organisation
from apps.accounts.permissions import IsCoordinator
from apps.common.errors import InputError
from apps.common.storage.rows import set_values
from apps.drills.access import get_drill
from apps.training import serializers
from apps.training.domain import courses
from apps.training.domain.due import DueList, list_due
from apps.training.domain.hours import HoursSelection, hours_download, list_hours
from apps.training.domain.records import PersonHours
from apps.training.models import Course, Provider, TrainingTarget


class _RecordsView(ApiView):
    permission_classes = [IsCoordinator]


class HoursView(_RecordsView, DownloadView):
    @endpoint(
        query=serializers.HoursQuerySerializer, answer=serializers.PersonHoursSerializer, many=True
    )
    def get(self, by_day: bool, **query: Any) -> list[PersonHours] | HttpResponse:
        """Every responder's hours between two dates, which both count."""
        extension = query.pop("format", "json")
        selection = HoursSelection(**query)
        if extension == "json":
            return list_hours(self.organisation, selection)
        return hours_download(self.organisation, selection, extension=extension, by_day=by_day)


class HoursSheetView(HoursView):
    @endpoint(query=serializers.HoursQuerySerializer, responses=FILE)
    def get(self, by_day: bool, **query: Any) -> HttpResponse:
        """The same as a spreadsheet, which is xlsx unless `format` is csv."""
        extension = query.pop("format", "xlsx")
        selection = HoursSelection(**query)
        return hours_download(self.organisation, selection, extension=extension, by_day=by_day)


class TrainingDueView(_RecordsView):
    @endpoint(query=serializers.CrewQuerySerializer, answer=serializers.DueListSerializer)
    def get(self, **lines: Any) -> DueList:
        """Who and which unit falls short of each target, or will within 60 days."""
        return list_due(self.organisation, **lines)


class TargetViewSet(OrganisationScoped, viewsets.ModelViewSet[TrainingTarget]):
    queryset = TrainingTarget.objects.all()
    serializer_class = serializers.TrainingTargetSerializer
    permission_classes = [IsCoordinator]
    lookup_url_kwarg = "training_target_id"


class ProviderView(_RecordsView):
    @endpoint(answer=serializers.ProviderSerializer)
    def get(self) -> Provider:
        """What the organisation's certificates say."""
        return courses.provider_of(self.organisation)

    @endpoint(body=serializers.ProviderSerializer, answer=serializers.ProviderSerializer)
    @transaction.atomic
    def patch(self, **values: Any) -> Provider:
        lock_organisation(self.organisation.pk)
        provider = courses.provider_of(self.organisation)
        courses.save_provider(set_values(provider, values))
        return provider


class CourseView(_RecordsView):
    @endpoint(answer=serializers.CourseSerializer)
    def get(self) -> Course:
        """The day as continuing education."""
        return self._course()

    @endpoint(body=serializers.CourseSerializer, answer=serializers.CourseSerializer)
    @transaction.atomic
    def patch(self, session_credits: Sequence[dict[str, Any]] = (), **values: Any) -> Course:
        lock_organisation(self.organisation.pk)
        course = self._course()
        stored = {each.session_id: each for each in course.session_credits}
        if any(each.get("session_id") not in stored for each in session_credits):
            raise InputError(_("Each line needs a “session” of this day that is no break."))
        changed = [set_values(stored[each["session_id"]], each) for each in session_credits]
        courses.save_course(set_values(course, values), changed)
        return self._course()

    def _course(self) -> Course:
        return courses.course_of(get_drill(self.organisation, self.kwargs["drill_id"]))
