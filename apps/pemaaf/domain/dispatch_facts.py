"""Filling in what dispatch knows: the holiday, and each hospital's class, distance and drive."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from apps.accounts.models import Organisation
from apps.common.geo import Position, metres_between
from apps.hospitals.domain.capacity import CAPACITIES
from apps.hospitals.domain.ranking import Ranker
from apps.hospitals.models import Hospital
from apps.pemaaf.models import Alert, Classification, Exercise, Holiday, HolidayRegion
from apps.pemaaf.public_holidays import is_listed, public_holidays
from apps.pemaaf.score.terms import HospitalClass

# With no road to go by, a straight line is driven at this speed, which allows for bends.
_STRAIGHT_KMH = 40
_COPIED = ("name", "phone", "lat", "lon", "trauma_level", "specialities")
_WORKED_OUT = (
    "hospital_class",
    "declared",
    "distance_km",
    "drive_seconds",
    "is_by_road",
    "is_nearest",
)


class Calendar:
    """An organisation's holidays: its country's, its region's, and those that it has added."""

    def __init__(self, organisation: Organisation) -> None:
        self.country = organisation.country_code
        self.is_listed = is_listed(self.country)
        regions = HolidayRegion.objects.filter(
            organisation=organisation, code__startswith=f"{self.country}-"
        )
        self.region = regions.values_list("code", flat=True).first() or ""
        self.added = list(organisation.holidays.all())
        self._public = self.public_in(None)

    def __contains__(self, day: object) -> bool:
        return isinstance(day, date) and bool(self.name_of(day))

    def name_of(self, day: date) -> str:
        """Blank if it is no holiday."""
        added = (each.name for each in self.added if _falls_on(each, day))
        return next(added, "") or self._public.get(day, "")

    def public_in(self, year: int | None) -> Mapping[date, str]:
        return public_holidays((self.region or self.country) if self.is_listed else "", year)


class _Journey(NamedTuple):
    metres: float
    seconds: float
    is_by_road: bool


def update_facts(exercise: Exercise, new: Sequence[Hospital] = ()) -> None:
    """Bring it up to date with the directory, the roads and the calendar, and add `new`."""
    organisation = exercise.organisation
    exercise.holiday = Calendar(organisation).name_of(exercise.local_time.date())[:200]
    exercise.save(update_fields=["holiday"])
    classes = list_classes(organisation)
    kept = list(exercise.alerts.select_related("hospital"))
    added = [Alert(exercise=exercise, hospital=each) for each in new]
    for alert in (*kept, *added):
        if hospital := alert.hospital:
            for name in _COPIED:
                setattr(alert, name, getattr(hospital, name))
            alert.hospital_class = classes[hospital]
            alert.declared = {name: getattr(hospital, name) for name in CAPACITIES}
    # A hospital is not the nearest just because a nearer one is not taking part.
    journeys = _journeys(exercise, {each.position for each in (*kept, *added, *classes)})
    shortest = min((each.metres for each in journeys.values()), default=0)
    for alert in (*kept, *added):
        metres, alert.drive_seconds, alert.is_by_road = journeys[alert.position]
        # Rounded as the hospital hears it, so that both score the same figure.
        alert.distance_km, alert.is_nearest = round(metres / 1000, 1), metres == shortest
    Alert.objects.bulk_update(kept, [*_COPIED, *_WORKED_OUT])
    Alert.objects.bulk_create(added)


def list_classes(organisation: Organisation) -> dict[Hospital, HospitalClass]:
    """Each hospital's class: as its trauma level implies, unless it has been set."""
    stored = Classification.objects.filter(hospital__organisation=organisation)
    chosen = dict(stored.values_list("hospital", "hospital_class"))
    return {
        each: HospitalClass(chosen.get(each.pk) or HospitalClass.of_trauma_level(each.trauma_level))
        for each in organisation.hospitals.all()
    }


def _falls_on(holiday: Holiday, day: date) -> bool:
    if holiday.is_yearly:
        return (holiday.day.month, holiday.day.day) == (day.month, day.day)
    return holiday.day == day


def _journeys(exercise: Exercise, places: set[Position]) -> dict[Position, _Journey]:
    journeys = {}
    for place in places:
        metres = metres_between(exercise.position, place)
        journeys[place] = _Journey(metres, metres / _STRAIGHT_KMH * 3.6, is_by_road=False)
    ranker, entrances = Ranker(exercise.organisation), list(places)
    if ranker.router and (spot := ranker.router.origin(exercise.position)):
        for place, route in zip(entrances, ranker.router.routes(spot, entrances), strict=True):
            if route:
                # An incident far from any road would otherwise seem nearer than it is.
                metres = max(route.metres, journeys[place].metres)
                journeys[place] = _Journey(metres, ranker.seconds_of(route) or 0, is_by_road=True)
    return journeys
