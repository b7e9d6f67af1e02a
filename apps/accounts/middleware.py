from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.encoding import escape_uri_path
from django.utils.http import escape_leading_slashes
from django.utils.translation import get_language_from_request
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.context import using_organisation
from apps.accounts.domain.locking import lock_organisation
from apps.accounts.planner_routes import confine_planner
from apps.common.text.languages import LANGUAGES
from apps.common.web.edits import ConflictError, is_guarded_form, typed_texts

Handler = Callable[[HttpRequest], HttpResponse]

_SWITCH = "switch_language"


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view_func: Any, *args: Any, **kwargs: Any) -> Any:
        if getattr(view_func, "login_required", True) and request.user.is_authenticated:
            confine_planner(request.user, request.resolver_match)
        return super().process_view(request, view_func, *args, **kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # Otherwise the sign-in page would be swapped into a corner of the open page.
        if getattr(request, "htmx", None):
            return HttpResponseClientRefresh()
        return super().handle_no_permission(request, view_func)


class ProxyMiddleware(MiddlewareMixin):
    """Behind a proxy, one caller's wrong passwords would otherwise lock out all."""

    def process_request(self, request: HttpRequest) -> None:
        # The proxy adds the last entry. Any before it are the caller's own claims.
        if address := request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip():
            request.META["REMOTE_ADDR"] = address


def organisation_middleware(get_response: Handler) -> Handler:
    """A member's organisation and own language. Anyone else reads the browser's, bar in the API."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method == "GET" and request.GET.get(_SWITCH) in LANGUAGES:
            return _switch_language(request)
        if request.user.is_authenticated:
            organisation, language = request.user.organisation, request.user.language
        elif request.path.startswith("/api/"):
            organisation, language = None, ""
        else:
            organisation, language = None, get_language_from_request(request)
        with using_organisation(organisation, to_reader=language):
            return get_response(request)

    return middleware


def _switch_language(request: HttpRequest) -> HttpResponse:
    """Back to the page's own address, which is where a phone keeps its copy."""
    path = escape_leading_slashes(escape_uri_path(request.path))
    asked = ((name, value) for name, values in request.GET.lists() for value in values)
    query = urlencode([(name, value) for name, value in asked if value and name != _SWITCH])
    response = HttpResponseRedirect(f"{path}?{query}" if query else path)
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        request.GET[_SWITCH],
        max_age=timedelta(days=365),
        httponly=True,
        samesite="Lax",
    )
    return response


def guarded_forms_middleware(get_response: Handler) -> Handler:
    """A form under `edits.guard` is checked and saved under its organisation's lock."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_guarded_form(request):
            return get_response(request)
        with transaction.atomic():
            if request.user.is_authenticated:  # `link_required` locks for a link's holder
                lock_organisation(request.user.organisation_id)
            response = get_response(request)
            # By now, Django has turned any exception into an answer.
            if response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR:
                transaction.set_rollback(True)
        if response.status_code == HTTPStatus.NOT_FOUND and (typed := typed_texts(request.POST)):
            context = {"conflict": ConflictError(None), "typed": typed}
            return render(request, "removed.html", context, status=HTTPStatus.NOT_FOUND)
        return response

    return middleware
