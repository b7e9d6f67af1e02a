"""The demo's made-up town: its roads, its hospitals and something to try on each page."""

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.geo import Position, Projection
from apps.common.progress import Progress, no_progress
from apps.common.text.translation import in_every_language
from apps.deletions.domain.discarding import delete_for_good
from apps.demo.simulation.town_map import town_map
from apps.demo.simulation.tracks import HOSPITAL, Conditions, Spot
from apps.hospitals.distribution.terms import WaitingPatient
from apps.hospitals.domain import situations
from apps.hospitals.domain.capacity import CAPACITIES
from apps.hospitals.domain.directory import delete_made_up_hospitals
from apps.hospitals.domain.network import delete_made_up_roads, install_made_up_extract
from apps.hospitals.domain.network_cache import region_of
from apps.hospitals.domain.ranking import Ranker
from apps.hospitals.domain.trips import RealTrip, add_trips, time_trips
from apps.hospitals.models import Network
from apps.scenarios.cards import Speciality

_PROJECTION = Projection(Conditions.lat, Conditions.lon)
_COMMON, _ALL = [Speciality.INTENSIVE_CARE, Speciality.ORTHOPAEDICS], list(Speciality)
# Its entrance, trauma level, specialities, and red, yellow, green and operating rooms.
_HOSPITALS: dict[str, tuple[Spot, int | None, list[Speciality], tuple[int, ...]]] = {
    gettext_noop("Valley Hospital"): (HOSPITAL, 2, _COMMON, (4, 6, 12, 3)),
    gettext_noop("Highport University Hospital"): ((9320, 6200), 1, _ALL, (8, 14, 25, 6)),
    gettext_noop("Southbrook General"): ((700, -4600), 3, [Speciality.ORTHOPAEDICS], (2, 5, 12, 1)),
    gettext_noop("Westfield Community Clinic"): ((-3780, 1500), None, [], (0, 2, 10, 0)),
}
_SITES = {
    gettext_noop("Fairground"): (-2500, 1400),
    gettext_noop("Quarry stage"): (-500, -1400),
    gettext_noop("Lakeside"): (5600, 2900),
}
_MADE_UP = gettext_noop("%(site)s (made up)")


def add_town(organisation: Organisation, progress: Progress = no_progress) -> None:
    """Does nothing where there are roads or real hospitals already, or roads are on their way."""
    has_own = organisation.hospitals.filter(is_simulated=False).exists()
    has_roads = Network.objects.filter(organisation=organisation).exists()
    if has_own or has_roads or region_of(organisation).awaited_extract:
        return
    for name, (spot, level, specialities, numbers) in _HOSPITALS.items():
        organisation.hospitals.update_or_create(
            name=_(name),
            defaults={
                **position_of(spot)._asdict(),
                **dict(zip(CAPACITIES, numbers, strict=True)),
                "trauma_level": level,
                "specialities": specialities,
                "has_helipad": level in {1, 2},
                "is_simulated": True,
            },
        )
    content = town_map(_PROJECTION, {_(name): spot for name, (spot, *_rest) in _HOSPITALS.items()})
    install_made_up_extract(organisation, content, _("Sampleton, a made-up town"), progress)
    _add_incident(organisation)
    for name, spot in _SITES.items():
        title = _(_MADE_UP) % {"site": _(name)}
        organisation.sites.create(name=title, **position_of(spot)._asdict())
    _add_trips(organisation)


def remove_town(organisation: Organisation) -> None:
    """For good, since the demo can make it again."""
    for situation in organisation.situations.filter(is_simulated=True, owner_path=""):
        delete_for_good(situation)
    organisation.trips.filter(is_simulated=True).delete()
    sites = [each for site in _SITES for each in in_every_language(site)]
    names = [wording % {"site": x} for wording in in_every_language(_MADE_UP) for x in sites]
    organisation.sites.filter(name__in=names).delete()
    delete_made_up_roads(organisation)
    delete_made_up_hospitals(organisation)


def position_of(spot: Spot) -> Position:
    return Position(*(round(float(each), 6) for each in _PROJECTION.to_degrees(*spot)))


def _add_incident(organisation: Organisation) -> None:
    name, place = _("Bus crash on Valley Road"), position_of((0, 0))
    situation = situations.create_situation(organisation, name, place, is_simulated=True)
    head_injury = WaitingPatient(
        "", Category.RED, frozenset({Speciality.NEUROSURGERY}), needs_surgery=True
    )
    situations.replace_patients(situation, [head_injury])
    situations.count_patients(situation, {Category.RED: 7, Category.YELLOW: 4, Category.GREEN: 12})


def _add_trips(organisation: Organisation) -> None:
    """The model's own times, made a little quicker and scattered."""
    random, ranker = np.random.default_rng(1), Ranker(organisation)
    trips = [
        RealTrip(
            f"demo:{name}:{each.hospital.name}",
            position_of(spot),
            each.hospital,
            round(each.route.seconds * random.lognormal(-0.13, 0.13)),
            label=_(name),
            is_simulated=True,
        )
        for name, spot in _SITES.items()
        for each in ranker.rank(position_of(spot)).destinations
        if each.route
    ]
    add_trips(organisation, trips)
    time_trips(organisation)
