"""Who may call the API, and which ids they may name."""

from collections.abc import Callable
from typing import Any, cast

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS, IsAuthenticated
from rest_framework.request import Request
from rest_framework.views import APIView

from apps.accounts.domain.locking import require_at_home
from apps.accounts.models import User


class IsCoordinator(IsAuthenticated):
    """A planner counts as one, at the few routes that `ApiView` lets them reach."""

    def has_permission(self, request: Request, view: APIView) -> bool:
        return super().has_permission(request, view) and cast(User, request.user).can_plan


class OnlyCoordinatorsDelete(IsAuthenticated):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return super().has_permission(request, view) and (
            request.method != "DELETE" or cast(User, request.user).is_coordinator
        )


class OnlyCoordinatorsWrite(IsCoordinator):
    def has_permission(self, request: Request, view: APIView) -> bool:
        is_reading = request.method in SAFE_METHODS and request.user.is_authenticated
        return is_reading or super().has_permission(request, view)


class IdField(serializers.PrimaryKeyRelatedField[Any]):
    """The id of one of the rows that `among` gives for the view."""

    def __init__(self, among: Callable[[Any], QuerySet[Any]], **options: Any) -> None:
        super().__init__(**options)
        self.among = among

    def get_queryset(self) -> QuerySet[Any]:
        return self.among(self.context["view"])


class OwnField(serializers.PrimaryKeyRelatedField[Any]):
    """An id from `queryset`, narrowed to the caller's organisation."""

    def get_queryset(self) -> QuerySet[Any]:
        organisation = self.context["request"].user.organisation
        return cast("QuerySet[Any]", super().get_queryset()).filter(organisation=organisation)

    def to_internal_value(self, data: Any) -> Any:
        row = super().to_internal_value(data)
        if self.context["request"].method not in SAFE_METHODS:
            require_at_home(row.organisation_id, {f"{row._meta.model_name}_id": row.pk})
        return row
