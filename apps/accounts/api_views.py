"""What every view of the API is built on: the caller's organisation, crossed edits and paging."""

from collections.abc import Callable, Sequence
from functools import partial, wraps
from typing import TYPE_CHECKING, Any, Literal, cast

from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.cache import set_response_etag
from django.utils.functional import classproperty
from django.utils.http import parse_etags
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.fields import empty
from rest_framework.generics import GenericAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer
from rest_framework.views import APIView

from apps.accounts.context import activate_organisation
from apps.accounts.domain.locking import lock_organisation, require_at_home
from apps.accounts.models import Organisation, User
from apps.accounts.planner_routes import confine_planner
from apps.common.deletable import path_to
from apps.common.web.api import apply_changes, validated, validated_query
from apps.common.web.downloads import DOCX
from apps.common.web.edits import ConflictError
from apps.common.web.imports import (
    Importer,
    SheetResultSerializer,
    SheetUploadSerializer,
    import_response,
)
from apps.common.web.paging import PagingOnRequest

if TYPE_CHECKING:
    from rest_framework.decorators import ViewSetAction

Shape = type[Serializer[Any]]

PDF: dict[Any, Any] = {(200, "application/pdf"): bytes}
WORD = {(200, DOCX): bytes}
ZIP = {(200, "application/zip"): bytes}
FILE = {(200, "application/octet-stream"): bytes}


class ApiView(APIView):
    """Reading gives an `ETag`, a change with `If-Match` is checked, and any list can be paged."""

    @property
    def member(self) -> User:
        return cast(User, self.request.user)

    @property
    def organisation(self) -> Organisation:
        return self.member.organisation

    def perform_authentication(self, request: Request) -> None:
        """A script gets the organisation's language. A page's own calls may be refused in its."""
        if request.user.is_authenticated:
            is_from_page = request.auth is None and request.method not in SAFE_METHODS
            own = self.member.language if is_from_page else ""
            activate_organisation(self.organisation, to_reader=own)
            if request.auth:
                timezone.deactivate()  # a script's times are in UTC, bar those of a day or a run

    def check_permissions(self, request: Request) -> None:
        if request.user.is_authenticated:
            confine_planner(self.member, request.resolver_match)
            if request.method not in SAFE_METHODS and (route := request.resolver_match):
                require_at_home(self.organisation.pk, route.kwargs, route.view_name)
        super().check_permissions(request)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method = str(request.method).lower()
        is_conditional = method in {"put", "patch", "delete"} and "If-Match" in request.headers
        if is_conditional and (handler := getattr(self, method, None)):
            setattr(self, method, partial(self._change_if_matching, handler))

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        if request.method == "GET" and _is_data(response):
            # A list that is no queryset is paged once it has been worked out.
            paging = PagingOnRequest()
            if isinstance(response.data, list) and paging.get_limit(request):
                page = paging.paginate_queryset(response.data, request)
                response = paging.get_paginated_response(page)
            response.add_post_render_callback(set_response_etag)
        return super().finalize_response(request, response, *args, **kwargs)

    @transaction.atomic
    def _change_if_matching(
        self, change: Callable[..., Response], request: Request, **kwargs: Any
    ) -> Response:
        lock_organisation(self.organisation.pk)
        current = self._read(request, kwargs)
        if not _is_data(current):
            return current
        # A proxy that compresses marks the tag as weak.
        wanted = {tag.removeprefix("W/") for tag in parse_etags(request.headers["If-Match"])}
        if not wanted & {tag := _etag_of(current), "*"}:
            body = {"problems": ConflictError(current.data).problems, "current": current.data}
            return Response(body, status.HTTP_412_PRECONDITION_FAILED, headers={"ETag": tag})
        response = change(request, **kwargs)
        if _is_data(response) and _is_data(saved := self._read(request, kwargs)):
            response["ETag"] = _etag_of(saved)
        return response

    def _read(self, request: Request, kwargs: dict[str, Any]) -> Response:
        return getattr(self, "get", self.http_method_not_allowed)(request, **kwargs)

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        if "If-Match" in request.headers:
            _body = request.body  # received before the lock, so that a slow sender holds nobody up
        return super().dispatch(request, *args, **kwargs)


class DownloadView(ApiView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """`?format=` and `Accept` are the download's. An error is JSON whatever they say."""
        return super().perform_content_negotiation(request, force=True)


class OrganisationScoped(ApiView, GenericAPIView[Any]):
    """Narrows `queryset` to the caller's organisation, found along `organisation_field`."""

    lookup_value_regex = r"\d{1,18}"
    # The domain's functions, where it has them.
    save_instance: Callable[..., object] | None = None
    delete_instance: Callable[..., object] = staticmethod(Model.delete)

    @classproperty
    def lookup_url_kwarg(self: Any) -> str | None:
        """An id is named for its model, as in the pages' addresses: `drill_id`."""
        is_by_id = self.queryset is not None and self.lookup_field == "pk"
        return f"{self.queryset.model._meta.model_name}_id" if is_by_id else None

    @property
    def organisation_field(self) -> str:
        return path_to(super().get_queryset().model, Organisation)

    def get_queryset(self) -> QuerySet[Any]:
        everything = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return everything.none()
        return everything.filter(**{self.organisation_field: self.organisation.pk})

    def new_instance(self) -> Any:
        return self.get_queryset().model(organisation=self.organisation)

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = self.new_instance()
        self.perform_update(serializer)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        if self.save_instance:
            self.save_instance(apply_changes(serializer))
        else:
            serializer.save()

    def as_it_stands(self: Any, *, is_list: bool) -> object:
        return (self.list if is_list else self.retrieve)(self.request)

    def perform_destroy(self, instance: Any) -> None:
        self.delete_instance(instance)


class RemoveViewSet(mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Any]):
    """For what is made elsewhere, and never edited."""


class AddRemoveViewSet(mixins.CreateModelMixin, RemoveViewSet):
    """For what is never edited."""


class EditViewSet(mixins.RetrieveModelMixin, mixins.UpdateModelMixin, viewsets.GenericViewSet[Any]):
    """For what is read and changed, one at a time."""


def endpoint(
    method: Literal["get", "post", "patch", "delete"] | None = None,
    *,
    body: Shape | None = None,
    query: Shape | None = None,
    answer: Shape | None = None,
    many: bool = False,
    code: int = status.HTTP_200_OK,
    parameters: Sequence[OpenApiParameter] = (),
    responses: Any = empty,
    **route: Any,
) -> Callable[[Callable[..., object]], "ViewSetAction[Any]"]:
    """Names a handler's serializers once, for the request and for the schema.

    The handler gets the object of a detail route, and then the values of `body` or `query` by
    name. What it returns goes through `answer`, or else the view's serializer. If it returns
    nothing, the answer is the view's `as_it_stands`. It may return a response instead, which
    `responses` describes. With `method` it is an `@action(**route)`.
    """
    if answer or code == status.HTTP_204_NO_CONTENT:
        responses = {code: answer(many=True) if answer and many else answer}
    asked: Sequence[Any] = [*parameters, query] if query else parameters
    documented = extend_schema(request=body, parameters=asked, responses=responses)

    def decorate(handler: Callable[..., object]) -> Any:
        @wraps(handler)
        def respond(view: Any, request: Request, **ids: str) -> HttpResponseBase:
            found = [view.get_object()] if getattr(view, "detail", False) else []
            values = validated(body, request) if body else {}
            values |= validated_query(query, request) if query else {}
            result = handler(view, *found, **values)
            if result is None and code == status.HTTP_200_OK:
                result = view.as_it_stands(is_list=many or not found)
            if isinstance(result, HttpResponseBase):
                return result
            if code == status.HTTP_204_NO_CONTENT:
                return Response(status=code)
            serializer = answer or view.get_serializer_class()
            context = {"request": request, "view": view}
            return Response(serializer(result, many=many, context=context).data, code)

        if method:
            return documented(action([method], **{"detail": False, **route})(respond))
        return documented(respond)

    return decorate


file_import = partial(endpoint, "post", url_path="import", parser_classes=[MultiPartParser])


def sheet_import(**route: Any) -> Callable[[Callable[..., Importer]], Any]:
    """An action that takes a spreadsheet. The handler gives its `Importer`."""
    route = {"detail": False, "url_path": "import", "parser_classes": [MultiPartParser], **route}
    documented = extend_schema(request=SheetUploadSerializer, responses=SheetResultSerializer)

    def decorate(importer: Callable[..., Importer]) -> Any:
        @wraps(importer)
        def respond(view: Any, request: Request, **ids: str) -> Response:
            return import_response(request, importer(view))

        return documented(action(["post"], **route)(respond))

    return decorate


def _is_data(response: Any) -> bool:
    return isinstance(response, Response) and response.status_code == status.HTTP_200_OK


def _etag_of(response: Response) -> str:
    return set_response_etag(HttpResponse(JSONRenderer().render(response.data)))["ETag"]
