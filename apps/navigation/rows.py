"""Which places a member is offered on one page, and which of them it lies in."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, cached_property

from django.db.models import Model
from django.urls import resolve, reverse

from apps.accounts.access import MemberRequest
from apps.accounts.planner_routes import is_open_to_planners
from apps.navigation.places import NavItem, trails


@dataclass(frozen=True)
class OfferedPlace:
    place: NavItem
    url: str
    is_current: bool


@dataclass(frozen=True)
class Navigator:
    request: MemberRequest
    places: tuple[NavItem, ...]
    subject: Model | None = None

    @cached_property
    def trail(self) -> tuple[NavItem, ...]:
        """From the top down to this page. Empty if it lies in none of the places."""
        route = self.request.resolver_match
        return find_trail(self.places, route.view_name) if route else ()

    def row(self, places: tuple[NavItem, ...]) -> list[OfferedPlace]:
        return [OfferedPlace(x, url, x in self.trail) for x in places if (url := self._url(x))]

    def _url(self, place: NavItem) -> str | None:
        """None if it is not offered."""
        if not place.shown_if(self.request, self.subject):
            return None
        if place not in self.trail and not place.used_if(self.subject):
            return None
        if place.places:
            return next(filter(None, map(self._url, place.places)), None)
        ids = [self.subject.pk] if self.subject else []
        url = reverse(place.route, args=[*ids, *place.arguments])
        is_closed = self.request.user.is_planner and not is_open_to_planners(resolve(url))
        return None if is_closed else url


@cache
def find_trail(places: tuple[NavItem, ...], view_name: str) -> tuple[NavItem, ...]:
    matches = {
        pattern: trail
        for trail in trails(places)
        for pattern in f"{trail[-1].route} {trail[-1].also}".split()
        if fnmatchcase(view_name, pattern)
    }
    return matches.get(view_name) or matches.get(max(matches, key=len, default=""), ())
