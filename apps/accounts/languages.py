"""Which language a request is answered in."""

from collections.abc import Callable
from datetime import timedelta
from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.encoding import escape_uri_path
from django.utils.http import escape_leading_slashes
from django.utils.translation import get_language_from_request

from apps.accounts.models import Organisation
from apps.common.text.active_language import activate_language, using_language
from apps.common.text.languages import LANGUAGES, SOURCE_LANGUAGE

Handler = Callable[[HttpRequest], HttpResponse]

_SWITCH = "switch_language"
_REMEMBERED_FOR = timedelta(days=365)


def language_middleware(get_response: Handler) -> Handler:
    """A member's own or their organisation's. For anyone else the browser's, bar the API."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method == "GET" and request.GET.get(_SWITCH) in LANGUAGES:
            return _switch(request)
        if request.user.is_authenticated:
            language, own = request.user.organisation.language, request.user.language
        elif request.path.startswith("/api/"):
            language, own = SOURCE_LANGUAGE, ""
        else:
            language, own = get_language_from_request(request), ""
        with using_language(language, to_reader=own):
            return get_response(request)

    return middleware


def speak_to_link_holder(request: HttpRequest, organisation: Organisation) -> None:
    """In the organisation's language, whatever the phone is set to, until its switch is used."""
    chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    if chosen not in LANGUAGES:
        chosen = request.user.language if request.user.is_authenticated else ""
    activate_language(organisation.language, to_reader=chosen)


def _switch(request: HttpRequest) -> HttpResponse:
    """Back to the page's own address, which is where a phone keeps its copy."""
    path = escape_leading_slashes(escape_uri_path(request.path))
    asked = ((name, value) for name, values in request.GET.lists() for value in values)
    query = urlencode([(name, value) for name, value in asked if value and name != _SWITCH])
    response = HttpResponseRedirect(f"{path}?{query}" if query else path)
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        request.GET[_SWITCH],
        max_age=_REMEMBERED_FOR,
        httponly=True,
        samesite="Lax",
    )
    return response
