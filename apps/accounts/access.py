"""Who may open a page. Every page needs a signed-in member unless it says otherwise here."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django_htmx.middleware import HtmxDetails

from apps.accounts.context import activate_organisation
from apps.accounts.domain.link_expiry import has_expired
from apps.accounts.domain.links import note_used
from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Link, Organisation, User
from apps.common.text.languages import LANGUAGES
from apps.common.triage_systems import using_system
from apps.common.web.edits import is_guarded_form

View = Callable[..., HttpResponseBase]
Found = TypeVar("Found")


class MemberRequest(HttpRequest):
    """The type of a request that has passed the sign-in check."""

    user: User
    htmx: HtmxDetails
    stamp: object
    """Of what a polled page shows."""


def coordinator_required(view: View) -> View:
    return _only_if(lambda member: member.is_coordinator, view)


def planner_required(view: View) -> View:
    """For coordinators, and for planners where `planner_routes` lets them in."""
    return _only_if(lambda member: member.can_plan, view)


def _only_if(has_right: Callable[[User], bool], view: View) -> View:
    @wraps(view)
    def checked(request: MemberRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not has_right(request.user):
            raise PermissionDenied
        return view(request, *args, **kwargs)

    return checked


def or_404(found: Found | None, *message: str) -> Found:
    if found is None:
        raise Http404(*message)
    return found


def choice_or_404(choices: Iterable[Found], name: str) -> Found:
    return or_404(next((each for each in choices if each == name), None))


def zoned_view(find: Callable[[Organisation, int], Any], name: str) -> Callable[[View], View]:
    """The view gets what `find` gives in place of the id `name`, with its zone and its protocol."""

    def decorate(view: View) -> View:
        @wraps(view)
        def with_thing(request: MemberRequest, **kwargs: Any) -> HttpResponseBase:
            thing = find(request.user.organisation, kwargs.pop(name))
            with timezone.override(thing.zone), using_system(thing.system):
                return view(request, thing, **kwargs)

        return with_thing

    return decorate


def link_required(purpose: str) -> Callable[[View], View]:
    """Open a view to holders of a link. It gets the `Link` in place of the URL's `token`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, token: str, **kwargs: Any) -> HttpResponseBase:
            links = Link.objects.usable().select_related("organisation")
            link = links.filter(token=token, purpose=purpose).first()
            if link and link.organisation:
                activate_organisation(link.organisation, to_reader=_chosen_language(request))
            if link is None or has_expired(link):
                return render(request, "accounts/link_closed.html", {"expired": link}, status=404)
            if is_guarded_form(request):
                lock_organisation(link.organisation_id)
            note_used(link)
            return view(request, link, **kwargs)

        return login_not_required(never_cache(checked))

    return decorate


def _chosen_language(request: HttpRequest) -> str:
    """A link is in its organisation's, whatever the phone is set to, until its switch is used."""
    if (chosen := request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")) in LANGUAGES:
        return chosen
    return request.user.language if request.user.is_authenticated else ""
