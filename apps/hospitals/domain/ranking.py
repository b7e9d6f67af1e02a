"""Every hospital as seen from one place, the nearest first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.geo import Position, format_distance, metres_between
from apps.hospitals.distribution.solving import distribute
from apps.hospitals.distribution.terms import Plan, Receiver
from apps.hospitals.domain.capacity import ROOMS, HospitalCapacity, list_capacities
from apps.hospitals.domain.closures import obstacle_of
from apps.hospitals.domain.network_cache import load_router, network_of, region_of
from apps.hospitals.models import Closure, Hospital, Situation, Status
from apps.hospitals.roads.closures import Obstacle
from apps.hospitals.roads.graph import Graph
from apps.hospitals.roads.router import Route
from apps.hospitals.roads.snapping import Spot
from apps.scenarios.cards import Speciality


@dataclass(frozen=True)
class Destination:
    capacity: HospitalCapacity
    route: Route | None = None
    seconds: float | None = None
    """With the overall factor."""
    usual_seconds: float | None = None
    """With nothing closed or slowed."""
    flying_seconds: float | None = None
    is_off_map: bool = False
    is_far_from_road: bool = False
    is_unreachable: bool = False
    has_private_detour: bool = False

    @property
    def hospital(self) -> Hospital:
        return self.capacity.hospital

    @property
    def delay_seconds(self) -> float:
        return self.seconds - self.usual_seconds if self.seconds and self.usual_seconds else 0

    @property
    def remarks(self) -> list[str]:
        availability = self.capacity.availability
        holds = {
            _("Left out"): not availability.is_included,
            str(Status(availability.status).label): availability.status != Status.OPEN,
            _("Off the map"): self.is_off_map,
            _("Its entrance is far from a road"): self.is_far_from_road,
            _("No capacity given"): not any(each.is_known for each in self.capacity.places),
            _("Unreachable"): self.is_unreachable,
            _("By a private road or a gate"): self.has_private_detour,
            _("By ferry, plus the wait"): self.route and self.route.takes_ferry,
        }
        return [remark for remark, held in holds.items() if held]


@dataclass(frozen=True)
class Ranking:
    graph: Graph | None
    position: Position | None
    spot: Spot | None
    """Where the drive starts."""
    road: str
    destinations: list[Destination]
    """Those that take patients come first."""
    obstacles: list[tuple[Closure, Obstacle]]
    problem: str
    """Why there are no drive times, if there are none."""
    warning: str
    """Why the drive times are too short, if they are."""

    @property
    def reachable(self) -> list[Destination]:
        return [each for each in self.destinations if each.route and each.capacity.is_receiving]


class Ranker:
    """Ranks any number of places, for the queries of one."""

    def __init__(self, organisation: Organisation, situation: Situation | None = None) -> None:
        self.region = region_of(organisation)
        network = network_of(organisation)
        self.router = load_router(network) if network else None
        self._in_miles = organisation.units == Organisation.Units.MILES
        self.capacities = list_capacities(organisation, situation)
        closures = situation.closures.all() if situation else ()
        router = self.router
        self._obstacles = [(each, obstacle_of(router, each)) for each in closures] if router else []

    def rank(self, position: Position | None, *, on_motorway: bool = False) -> Ranking:
        router = self.router
        spot = router.origin(position, on_motorway=on_motorway) if router and position else None
        entrances = [each.hospital.position for each in self.capacities]
        usual: Sequence[Route | None] = [None] * len(entrances)
        routes, road = usual, ""
        if router and spot:
            routes = usual = router.routes(spot, entrances)
            road = router.graph.name_of(spot.segment)
            if self._obstacles:
                closed = router.closing([obstacle for _closure, obstacle in self._obstacles])
                routes = closed.routes(spot, entrances)
        destinations = [
            self._destination(position, spot, *each)
            for each in zip(self.capacities, routes, usual, strict=True)
        ]
        destinations.sort(key=_order)
        problem, warning = self._problem(position, spot), self.warning_for(spot)
        graph = router.graph if router else None
        return Ranking(graph, position, spot, road, destinations, self._obstacles, problem, warning)

    def warning_for(self, spot: Spot | None) -> str:
        if not spot or not spot.is_far:
            return ""
        message = _("It is %(gap)s from the nearest road, and the times leave that stretch out.")
        return message % {"gap": format_distance(spot.distance_m, in_miles=self._in_miles)}

    def seconds_of(self, route: Route | None) -> float | None:
        return route.seconds * self.region.factor if route else None

    def _destination(
        self,
        origin: Position | None,
        spot: Spot | None,
        capacity: HospitalCapacity,
        route: Route | None,
        usual: Route | None,
    ) -> Destination:
        region, hospital = self.region, capacity.hospital
        flying = None
        if origin and hospital.has_helipad:
            airborne = metres_between(origin, hospital.position) / region.flying_kmh * 3.6
            flying = 60 * region.take_off_minutes + airborne
        entrance = self.router.entrance(hospital.position) if self.router else None
        is_off_map = bool(self.router and not entrance)
        return Destination(
            capacity,
            route,
            seconds=self.seconds_of(route),
            usual_seconds=self.seconds_of(usual),
            flying_seconds=flying,
            is_off_map=is_off_map,
            is_far_from_road=bool(entrance and entrance.is_far),
            is_unreachable=bool(spot and not route and not is_off_map),
            has_private_detour=bool(route and usual and route.trespasses > usual.trespasses),
        )

    def _problem(self, position: Position | None, spot: Spot | None) -> str:
        if not self.router:
            return _("There are no roads yet, so no drive times. Upload a map extract under Roads.")
        if not self.capacities:
            return _("There are no hospitals yet. Add them in the hospital list.")
        if not position:
            return _("Click the incident on the map, or type its coordinates.")
        if not spot:
            return _("That place is off the map: no connected road is within 5 km (3 miles).")
        for closure, obstacle in self._obstacles:
            if not closure.slowdown and all(each in obstacle.segments for each, _at in spot.places):
                message = _(
                    "The incident lies inside a closure (%(name)s). "
                    "Put it where the ambulances leave from, or reopen the road."
                )
                return message % {"name": closure.name}
        return ""


def rank_situation(situation: Situation) -> Ranking:
    ranker = Ranker(situation.organisation, situation)
    return ranker.rank(situation.position, on_motorway=situation.on_motorway)


def plan_distribution(situation: Situation, ranking: Ranking) -> Plan:
    receivers = [_receiver(each) for each in ranking.destinations if each.capacity.is_receiving]
    return distribute(situation.patients, receivers)


def _receiver(destination: Destination) -> Receiver:
    capacity, hospital = destination.capacity, destination.hospital
    return Receiver(
        key=hospital.pk,
        name=hospital.name,
        seconds=destination.seconds,
        capacity={each.category: each.capacity for each in capacity.places if each.is_known},
        sent=capacity.sent,
        trauma_level=hospital.trauma_level,
        specialities=frozenset(map(Speciality, hospital.specialities)),
        operating_rooms=capacity.operating_rooms,
        is_busy=capacity.availability.status == Status.BUSY,
        operations=capacity.used[ROOMS],
    )


def _order(destination: Destination) -> tuple[bool, float]:
    seconds = destination.seconds
    return not destination.capacity.is_receiving, math.inf if seconds is None else seconds
