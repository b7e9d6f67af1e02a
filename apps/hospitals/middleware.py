from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

TILES_ORIGIN = "mcidrill.tiles_origin"


class OnlineTilesMiddleware(MiddlewareMixin):
    """Let a page that shows a map load pictures from the organisation's tile server."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponseBase:
        if origin := request.META.get(TILES_ORIGIN):
            return csp_update({"img-src": [origin]})(lambda request: response)(request)
        return response
