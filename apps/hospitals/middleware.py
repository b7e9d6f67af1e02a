from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponseBase

from apps.accounts.access import View

_ORIGIN = "mcidrill.tiles_origin"


def allow_tiles_from(request: HttpRequest, origin: str) -> None:
    request.META[_ORIGIN] = origin


def online_tiles_middleware(get_response: View) -> View:
    """Let a page that shows a map load pictures from the organisation's tile server."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if origin := request.META.get(_ORIGIN):
            return csp_update({"img-src": [origin]})(lambda request: response)(request)
        return response

    return middleware
