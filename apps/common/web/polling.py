"""A page that is left open polls with `?seen=`, a stamp of what it shows."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import trigger_client_event

from apps.common.web.edits import AS_OPENED

View = Callable[..., HttpResponseBase]


def has_seen(request: HttpRequest, stamp: object) -> bool:
    return "HX-Request" in request.headers and request.GET.get("seen") == str(stamp)


def no_change() -> HttpResponse:
    return HttpResponse(status=HTTPStatus.NO_CONTENT, headers={"Cache-Control": "no-store"})


class SeenError(Exception):
    """Like `Http404`, it ends a view early."""


class SeenMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return no_change() if isinstance(error, SeenError) else None


def stop_if_seen(request: Any, stamp: object) -> None:
    """A poll that has seen it gets `no_change`. Otherwise the template has `request.stamp`."""
    request.stamp = stamp
    if has_seen(request, stamp):
        raise SeenError


def polled(stamp_of: Callable[[Any], object]) -> Callable[[View], View]:
    """`stop_if_seen`, for a view of one thing, such as a day."""

    def decorate(view: View) -> View:
        @wraps(view)
        def unless_seen(request: HttpRequest, thing: Any, **kwargs: Any) -> HttpResponseBase:
            stop_if_seen(request, stamp_of(thing))
            return view(request, thing, **kwargs)

        return unless_seen

    return decorate


def with_fresh_values(response: HttpResponse, *fields: forms.BoundField) -> HttpResponse:
    """Answer a poll with what these fields of unbound forms would show now.

    static/js/fresh-values.js is the other half.
    """
    values = {field.html_name: _as_text(field.value()) for field in fields}
    for form in {field.form for field in fields}:
        if guard := getattr(form, "guard", None):
            values[AS_OPENED] = guard.as_opened
    return trigger_client_event(response, "fresh-values", {"values": values})


def keep_typed(form: forms.BaseForm) -> None:
    """For a form that is shown again, so that fresh values leave what was typed in it alone."""
    for name in form.changed_data if form.is_bound else ():
        if not form[name].is_hidden:
            form.fields[name].widget.attrs["data-typed"] = True


def _as_text(value: object) -> str:
    return "on" if value is True else "" if value is None or value is False else str(value)
