"""A simulated bus crash: who went where, as logger tracks. Imports no Django.

The place and the people are made up. Distances are metres east and north of the bus.
"""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

import numpy as np

from apps.common.categories import Category
from apps.common.geo import Floats, Projection
from apps.common.text.translation import gettext, gettext_noop
from apps.debriefs.folders import FolderLog, RunFolder
from apps.runs.records import AreaKind, AreaRecord, EventKind, EventRecord, RunRecord
from apps.tracking import logs
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from apps.tracking.track import Track

Spot = tuple[float, float]

LENGTH_S = 150 * 60
_SWITCHED_ON_S = -900
_SWITCHED_OFF_S = LENGTH_S + 900
_WALK, _CARRY, _DRIVE = 1.3, 0.9, 11.0

_BUS, _STAGING, _LOADING, _COMMAND = (0, 0), (165, 105), (95, 62), (20, 78)
_FENCE = (-62, 48)
STATION, JUNCTION, HOSPITAL = (-1500, 900), (420, 330), (2900, 2100)
_RED, _YELLOW, _GREEN = Category.RED, Category.YELLOW, Category.GREEN
_CARE = {_RED: (66, 18), _YELLOW: (70, -24), _GREEN: (135, -8)}
_HOSPITAL_NAME, _HOSPITAL_HALF_M = gettext_noop("Valley Hospital"), 55
_AREAS = (
    (gettext_noop("Bus"), AreaKind.SCENE, _BUS, (24, 18), ()),
    (gettext_noop("Red treatment"), AreaKind.TREATMENT, _CARE[_RED], (13, 11), (_RED,)),
    (gettext_noop("Yellow treatment"), AreaKind.TREATMENT, _CARE[_YELLOW], (13, 11), (_YELLOW,)),
    (gettext_noop("Green waiting area"), AreaKind.REST, _CARE[_GREEN], (17, 15), (_GREEN,)),
    (gettext_noop("Loading point"), AreaKind.LOADING, _LOADING, (13, 11), ()),
    (gettext_noop("Staging"), AreaKind.STAGING, _STAGING, (26, 16), ()),
    (gettext_noop("Command post"), AreaKind.COMMAND, _COMMAND, (11, 9), ()),
    (_HOSPITAL_NAME, AreaKind.HOSPITAL, HOSPITAL, (_HOSPITAL_HALF_M, _HOSPITAL_HALF_M), ()),
)
_CARE_AREAS = {category: name for name, *_rest, categories in _AREAS for category in categories}
# In the order in which they leave for hospital. The last two never do.
_PATIENTS = [{"r": _RED, "y": _YELLOW, "g": _GREEN}[c] for c in "rrrryrrgryryygggggggggg"]
_TEAMS = {gettext_noop("Engine 1"): 8, gettext_noop("Engine 2"): 6, gettext_noop("Rescue 3"): 6}
_AMBULANCES = 8
_WRITERS = {"gpx": logs.write_gpx, "nmea": logs.write_nmea, "csv": logs.write_csv}


@dataclass(frozen=True)
class Conditions:
    call: datetime
    time_zone: str = "UTC"
    lat: float = 46.9
    lon: float = -110.4
    every_s: int = 5
    formats: tuple[str, ...] = tuple(_WRITERS)
    has_mishaps: bool = True
    """A lost logger, a flat battery and a patient under cover, as on a real day."""
    seed: int = 1


@dataclass(frozen=True)
class Simulation:
    folder: RunFolder
    arrivals_s: dict[str, float | None]
    """When each patient truly crossed into the hospital's area."""
    tracks: dict[str, Track]
    """By logger."""
    seen: list[EventRecord]
    """All that evaluators with phones would have noted. The folder has only the tags."""


class _Route:
    """Where someone is at each turn. Between turns they move in a straight line."""

    def __init__(self, start: Spot) -> None:
        self.times: list[float] = [_SWITCHED_ON_S]
        self.spots = [start]

    @property
    def now(self) -> float:
        return self.times[-1]

    def wait_until(self, time_s: float) -> None:
        self.times.append(max(time_s, self.now + 1))
        self.spots.append(self.spots[-1])

    def go(self, speed: float, *spots: Spot) -> None:
        for spot in spots:
            self.times.append(self.now + math.dist(self.spots[-1], spot) / speed + 0.1)
            self.spots.append(spot)

    def at(self, times: Floats) -> Floats:
        return np.array([np.interp(times, self.times, axis) for axis in np.transpose(self.spots)])


def simulate(conditions: Conditions) -> Simulation:
    return _Drill(conditions).play()


class _Drill:
    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._call = conditions.call.astimezone(UTC)
        self._projection = Projection(conditions.lat, conditions.lon)
        self._random = np.random.default_rng(conditions.seed)
        self._cast: list[tuple[RosterEntry, _Route]] = []
        self._arrivals: dict[str, float | None] = {}
        self._events: list[EventRecord] = []
        self._seen: list[EventRecord] = []
        self._tracks: dict[str, Track] = {}

    def play(self) -> Simulation:
        departures = self._patients()
        self._teams()
        self._ambulances(departures)
        self._onlookers()
        files = [self._log(number, *member) for number, member in enumerate(self._cast)]
        if self._conditions.has_mishaps:
            del files[-1]
        run = RunRecord(
            name=gettext("Bus crash"),
            place=gettext("A made-up country road"),
            time_zone=self._conditions.time_zone,
            call=self._call,
            end=self._call + timedelta(seconds=LENGTH_S),
            is_simulated=True,
            areas=tuple(self._area(*area) for area in _AREAS),
            events=tuple(sorted(self._events, key=lambda event: event.time)),
        )
        folder = RunFolder(run, [entry for entry, _ in self._cast], files)
        seen = sorted(self._seen, key=lambda event: event.time)
        return Simulation(folder, self._arrivals, self._tracks, seen)

    def _near(self, spot: Spot, reach_m: float) -> Spot:
        east, north = self._random.uniform(-reach_m, reach_m, 2)
        return spot[0] + east, spot[1] + north

    def _add(self, route: _Route, kind: WearerKind, group: str = "", **card: Any) -> None:
        self._cast.append((RosterEntry(f"{len(self._cast) + 1:03}", kind, group, **card), route))

    def _see(self, time_s: float, kind: EventKind, patient: str, value: str = "") -> None:
        self._seen.append(self._event(time_s, kind, patient, value))

    def _event(self, time_s: float, kind: EventKind, patient: str, value: str) -> EventRecord:
        time = self._call + timedelta(seconds=round(time_s))
        return EventRecord(time, kind.value, patient, value)

    def _patients(self) -> list[float]:
        """Gives the time at which each ambulance leaves the loading point."""
        departures = []
        for number, place in enumerate(self._random.permutation(len(_PATIENTS)).tolist(), 1):
            label, category = f"P{number:02}", _PATIENTS[place]
            route = _Route(self._near(_BUS, 12))
            tagged = self._random.uniform(480, 800)
            self._events.append(self._event(tagged, EventKind.TRIAGED, label, category.value))
            self._see(tagged - 25, EventKind.FOUND, label)
            self._see(tagged, EventKind.TRIAGED, label, category.value)
            walks = category is _GREEN
            delay_s = self._random.uniform(60, 400) if walks else 300 + 110 * place
            route.wait_until(tagged + delay_s)
            route.go(_WALK if walks else _CARRY, self._near(_CARE[category], 6))
            self._see(route.now, EventKind.MOVED, label, gettext(_CARE_AREAS[category]))
            if not walks:
                self._see(route.now + 60, EventKind.TREATED, label, gettext("Oxygen"))
            self._arrivals[label] = None
            if place < len(_PATIENTS) - 2:
                route.wait_until(1900 + 290 * place + self._random.uniform(0, 120))
                route.go(_WALK if walks else _CARRY, self._near(_LOADING, 4))
                route.wait_until(route.now + (840 if place == 2 else self._random.uniform(70, 220)))
                departures.append(route.now)
                self._see(route.now, EventKind.LEFT, label, gettext(_HOSPITAL_NAME))
                route.go(_DRIVE, JUNCTION, HOSPITAL)
                self._see(route.now, EventKind.ARRIVED, label, gettext(_HOSPITAL_NAME))
                self._arrivals[label] = _entering_hospital(route)
                route.wait_until(route.now + 600)
                route.go(_WALK, (HOSPITAL[0] + 150, HOSPITAL[1]))  # off to find the coffee
            self._add(route, WearerKind.PATIENT, patient=label, category=category)
        return sorted(departures)

    def _teams(self) -> None:
        for index, (name, size) in enumerate(_TEAMS.items()):
            for _ in range(size):
                route = _Route(STATION)
                route.wait_until(120 + 150 * index)
                route.go(_DRIVE, _STAGING)
                route.wait_until(route.now + 30)
                route.go(_WALK, self._near(_BUS, 10))
                posts = [_BUS, _CARE[_RED], [*_CARE.values()][index], _LOADING]
                while route.now < _SWITCHED_OFF_S:
                    route.wait_until(route.now + self._random.uniform(200, 900))
                    open_posts = posts if route.now < 2800 else posts[1:]
                    post = open_posts[self._random.integers(len(open_posts))]
                    route.go(_WALK, self._near(post, 8))
                self._add(route, WearerKind.RESPONDER, gettext(name))

    def _ambulances(self, departures: list[float]) -> None:
        for index in range(_AMBULANCES):
            route = _Route(STATION)
            route.wait_until(400 + 90 * index)
            route.go(_DRIVE, bay := self._near(_STAGING, 11))
            for departure in departures[index::_AMBULANCES]:
                route.wait_until(departure - 150)
                route.go(4, _LOADING)
                route.wait_until(departure)
                route.go(_DRIVE, JUNCTION, HOSPITAL)
                route.wait_until(route.now + 420)
                route.go(_DRIVE, JUNCTION, bay)
            name = gettext("Ambulance %(number)d") % {"number": index + 1}
            for _ in range(3):
                self._add(route, WearerKind.RESPONDER, name)

    def _onlookers(self) -> None:
        for kind, group, size, post, reach_m in (
            (WearerKind.LEADER, gettext("Command"), 3, _COMMAND, 6),
            (WearerKind.OTHER, gettext("Bystanders"), 10, _FENCE, 16),
        ):
            for _ in range(size):
                route = _Route(self._near(post, reach_m))
                while route.now < _SWITCHED_OFF_S:
                    route.wait_until(route.now + self._random.uniform(20, 240))
                    route.go(0.7, self._near(post, reach_m))
                self._add(route, kind, group)

    def _log(self, number: int, entry: RosterEntry, route: _Route) -> FolderLog:
        conditions = self._conditions
        times = np.arange(_SWITCHED_ON_S, _SWITCHED_OFF_S, conditions.every_s, dtype=float)
        lats, lons = self._projection.to_degrees(*(route.at(times) + self._drift(times)))
        track = Track(times + self._call.timestamp(), lats, lons)
        arrival = self._arrivals.get(entry.patient)
        if conditions.has_mishaps and entry.patient == "P05":
            track = track[(times < -300) | (times > 700)]
        if conditions.has_mishaps and entry.patient == "P09" and arrival:
            track = track[times < arrival / 2]
            self._events.append(self._event(arrival, EventKind.ARRIVED, entry.patient, ""))
        self._tracks[entry.logger] = track
        extension = conditions.formats[number % len(conditions.formats)]
        write = partial(_WRITERS[extension], track)
        return FolderLog(f"{entry.logger}.{extension}", entry.logger, write)

    def _drift(self, times: Floats) -> Floats:
        """A receiver's error wanders slowly, by a couple of metres."""
        turns = np.arange(times[0], times[-1] + 40, 40)
        errors = self._random.normal(0, 2.2, (2, len(turns)))
        return np.array([np.interp(times, turns, axis) for axis in errors])

    def _area(
        self, name: str, kind: AreaKind, centre: Spot, half: Spot, categories: tuple[Category, ...]
    ) -> AreaRecord:
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * half + centre
        lats, lons = self._projection.to_degrees(*corners.T)
        ring = np.column_stack([lons, lats]).round(7).tolist()
        geometry = {"type": "Polygon", "coordinates": [ring]}
        return AreaRecord(gettext(name), kind, geometry, categories)


def _entering_hospital(route: _Route) -> float:
    times = np.arange(route.times[-2], route.now, 0.5)
    inside = np.abs(route.at(times).T - HOSPITAL).max(axis=1) <= _HOSPITAL_HALF_M
    return float(times[inside][0])
