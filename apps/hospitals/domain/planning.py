"""Comparing sites, and trying a mobile unit."""

from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.geo import Floats, Position
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.hospitals.domain.ranking import Destination, Ranker
from apps.hospitals.models import Hospital, Site
from apps.hospitals.roads.coverage import Coverage, measure_coverage, seconds_to_nearest

REACH_MINUTES = (15, 30)
TRAUMA_CENTRES = "trauma"
_MOST_SITES = 12


class NearbyCapacity(NamedTuple):
    """The hospitals within so many minutes of a site."""

    places: dict[Category, int]
    uncounted: list[Hospital]
    """Those whose capacity nobody has given."""


@dataclass(frozen=True)
class SiteFigures:
    site: Site
    problem: str
    warning: str
    nearest: Destination | None
    nearest_trauma_centre: Destination | None
    reaches: dict[int, NearbyCapacity]
    destinations: list[Destination]
    """By name."""
    unit_seconds: float | None


@transaction.atomic
def save_site(site: Site) -> Site:
    lock_organisation(site.organisation_id)
    if site.organisation.sites.exclude(pk=site.pk).count() >= _MOST_SITES:
        message = _("%(most)d sites can be compared at once. Remove one first.")
        raise InputError(message % {"most": _MOST_SITES})
    site.save()
    return site


def delete_site(site: Site) -> None:
    site.delete()


class CoveragePlanner:
    def __init__(self, organisation: Organisation) -> None:
        self.ranker = Ranker(organisation)
        if not self.ranker.router:
            raise InputError(_("There are no roads yet. Upload a map extract first."))
        self.router = self.ranker.router
        self.hospitals = [each.hospital for each in self.ranker.capacities]
        self.target = ""
        self.unit: Position | None = None
        self._organisation = organisation

    def choose(self, target: str, unit: Position | None) -> None:
        """`target` is blank for any hospital, `TRAUMA_CENTRES`, or one hospital's id."""
        if target not in {"", TRAUMA_CENTRES, *(str(each.pk) for each in self.hospitals)}:
            raise InputError(_("That hospital is not in the hospital list."))
        if unit and not self.router.entrance(unit):
            raise InputError(_("The mobile unit is off the map. Put it near a road."))
        self.target, self.unit = target, unit

    @property
    def unit_warning(self) -> str:
        return self.ranker.warning_for(self.router.entrance(self.unit)) if self.unit else ""

    def seconds_everywhere(self, *, with_unit: bool = True) -> Floats:
        units = (self.unit,) if self.unit and with_unit else ()
        entrances = tuple(each.position for each in self.hospitals if _is_meant(each, self.target))
        return seconds_to_nearest(self.router, entrances + units) * self.ranker.region.factor

    def coverage(self, *, with_unit: bool) -> Coverage:
        return measure_coverage(self.router, self.seconds_everywhere(with_unit=with_unit))

    def compare_sites(self) -> list[SiteFigures]:
        return [self._figures(site) for site in self._organisation.sites.all()]

    def _figures(self, site: Site) -> SiteFigures:
        ranking = self.ranker.rank(site.position)
        reachable = ranking.reachable
        centres = (each for each in reachable if each.hospital.is_major_trauma_centre)
        destinations = {each.hospital: each for each in ranking.destinations}
        to_unit = None
        if self.unit and ranking.spot:
            [to_unit] = self.router.routes(ranking.spot, [self.unit])
        return SiteFigures(
            site,
            ranking.problem,
            ranking.warning,
            nearest=next(iter(reachable), None),
            nearest_trauma_centre=next(centres, None),
            reaches={minutes: _within(reachable, minutes) for minutes in REACH_MINUTES},
            destinations=[destinations[each] for each in self.hospitals],
            unit_seconds=self.ranker.seconds_of(to_unit),
        )


def _is_meant(hospital: Hospital, target: str) -> bool:
    if target == TRAUMA_CENTRES:
        return hospital.is_major_trauma_centre
    return target in {"", str(hospital.pk)}


def _within(reachable: list[Destination], minutes: int) -> NearbyCapacity:
    near = [each.capacity for each in reachable if (each.seconds or 0) <= 60 * minutes]
    places = {category: sum(each.free[category] for each in near) for category in TRANSPORTED}
    return NearbyCapacity(places, [each.hospital for each in near if each.unknown])
