from typing import Any, TypeVar, cast

from django.db.models import Model
from rest_framework import status
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer
from rest_framework.views import exception_handler

from apps.common.errors import InputError
from apps.common.storage.rows import set_values
from apps.common.web.edits import ConflictError

Instance = TypeVar("Instance", bound=Model)


class WholeItem(Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # An item of a list needs its required fields, even in a partial update.
        values = super().to_internal_value(data)
        required = (field for field in self.fields.values() if field.required)
        if missing := [field for field in required if field.source not in values]:
            problems = {str(each.field_name): [each.error_messages["required"]] for each in missing}
            raise ValidationError(problems)
        return values


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer bad input with 400 and the same sentences that the pages show."""
    if isinstance(error, ConflictError):
        body = {"problems": error.problems, "current": error.current}
        return Response(body, status=status.HTTP_409_CONFLICT)
    if isinstance(error, InputError):
        error = ValidationError({"problems": list(error.problems)})
    return exception_handler(error, context)


def apply_changes(serializer: BaseSerializer[Instance]) -> Instance:
    """The serializer's instance with its new values, unsaved, for a named function to save."""
    return set_values(cast(Instance, serializer.instance), serializer.validated_data)


def validated(serializer: type[BaseSerializer[Any]], request: Request) -> dict[str, Any]:
    """The request's values, or an answer of 400. A PATCH may leave any out."""
    is_patch = request.method == "PATCH"
    return _checked(serializer(data=request.data, partial=is_patch, context={"request": request}))


def validated_query(serializer: type[BaseSerializer[Any]], request: Request) -> dict[str, Any]:
    """As `validated`, for the query string."""
    return _checked(serializer(data=request.query_params, context={"request": request}))


def _checked(bound: BaseSerializer[Any]) -> dict[str, Any]:
    bound.is_valid(raise_exception=True)
    return dict(bound.validated_data)
