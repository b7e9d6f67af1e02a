"""Real trips, and the overall factor that they suggest."""

import statistics
import uuid
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.geo import Position
from apps.common.progress import Progress, no_progress
from apps.common.text import label_key
from apps.common.web.imports import Importer
from apps.hospitals.domain.network import TIME_TRIPS
from apps.hospitals.domain.network_cache import load_router, network_of
from apps.hospitals.models import LEAST_FACTOR, MOST_FACTOR, Hospital, Trip
from apps.hospitals.sheets.layouts import LONGEST_TRIP_S, trips_layout
from apps.jobs.domain import queue_job

LEAST_TRIPS = 3
_MOST_TRIPS = 10_000
_BATCH = 250
# In a shorter drive, when the clock was started matters more than the road.
_SHORTEST_S = 60


@dataclass(frozen=True)
class RealTrip:
    source: str
    """Names the trip: adding it again replaces it."""
    origin: Position
    destination: Hospital | Position
    seconds: float
    label: str = ""
    is_simulated: bool = False


@dataclass(frozen=True)
class Calibration:
    trips: list[Trip]
    """Those that can be compared with the model."""
    factor: float | None
    """The median of real over modelled time, so that one trip stuck in traffic counts little."""
    middle_half: tuple[float, float] | None


@transaction.atomic
def add_trips(organisation: Organisation, trips: Iterable[RealTrip]) -> None:
    lock_organisation(organisation.pk)
    rows = {trip.source: _row(organisation, trip) for trip in trips}
    fields = ["label", "lat", "lon", "hospital", "end_lat", "end_lon", "seconds", "model_seconds"]
    Trip.objects.bulk_create(
        rows.values(),
        update_conflicts=True,
        unique_fields=["organisation", "source"],
        update_fields=fields,
    )
    _check_count(organisation.trips.count())
    if rows:
        queue_job(TIME_TRIPS, organisation.pk, owner=organisation.pk)


def time_trips(organisation: Organisation, progress: Progress = no_progress) -> None:
    """Work out the model's time for each. One by ferry or from far off the roads gets none."""
    if (network := network_of(organisation)) is None:
        return
    router, trips = load_router(network), list(organisation.trips.select_related("hospital"))
    for done, trip in enumerate(trips):
        progress(done / len(trips), _("Comparing the trips with the model"))
        spot = router.origin(trip.position, on_motorway=True)
        route = router.routes(spot, [trip.destination])[0] if spot and not spot.is_far else None
        trip.model_seconds = route.seconds if route and not route.takes_ferry else None
    for start in range(0, len(trips), _BATCH):
        with transaction.atomic():
            lock_organisation(organisation.pk)
            Trip.objects.bulk_update(trips[start : start + _BATCH], ["model_seconds"])


@transaction.atomic
def delete_trips(organisation: Organisation, one: Trip | None = None) -> None:
    """That one, or else all."""
    lock_organisation(organisation.pk)
    (one or organisation.trips.all()).delete()


def calibrate(trips: Sequence[Trip]) -> Calibration:
    """Simulated trips count only while there are no real ones."""
    usable = [each for each in trips if (each.model_seconds or 0) >= _SHORTEST_S]
    usable = [each for each in usable if not each.is_simulated] or usable
    if len(usable) < LEAST_TRIPS:
        return Calibration(usable, None, None)
    ratios = [each.seconds / (each.model_seconds or 1) for each in usable]
    low, median, high = statistics.quantiles(ratios, method="inclusive")
    return Calibration(usable, min(max(round(median, 2), LEAST_FACTOR), MOST_FACTOR), (low, high))


def trips_importer(organisation: Organisation) -> Importer:
    read = partial(_read_trips, organisation)
    return Importer(trips_layout(), read, lambda sheet: add_trips(organisation, read(sheet)))


def _read_trips(organisation: Organisation, sheet: sheets.Sheet) -> list[RealTrip]:
    _check_count(len(sheet.rows))
    hospitals = {label_key(each.name): each for each in organisation.hospitals.all()}
    sources = _imported_sources(organisation)
    trips = []
    for row in (row for row in sheet.rows if row.is_sound):
        destination: Hospital | Position | None = hospitals.get(label_key(row["hospital"] or ""))
        end = row["destination_lat"], row["destination_lon"]
        destination = destination or (None if None in end else Position(*end))
        seconds = row["seconds"] or 60 * (row["minutes"] or 0)
        if not seconds:
            sheet.refuse(row, "minutes", _("Give the drive's minutes, or its seconds."))
        if destination is None:
            message = _("Name a hospital from the list, or give the destination's position.")
            sheet.refuse(row, "hospital", message)
            continue
        origin = Position(row["origin_lat"], row["origin_lon"])
        # Equal rows are separate trips, and the same file uploaded again adds none.
        label = (row["label"] or "")[:200]
        equal = sources[origin, destination, round(seconds), label]
        source = equal.pop() if equal else f"sheet:{uuid.uuid4()}"
        trips.append(RealTrip(source, origin, destination, seconds, label))
    return trips


def _imported_sources(organisation: Organisation) -> defaultdict[object, list[str]]:
    """By each trip's start, end, seconds and label."""
    sources: defaultdict[object, list[str]] = defaultdict(list)
    for each in organisation.trips.filter(source__startswith="sheet:").select_related("hospital"):
        end = each.hospital or each.destination
        sources[each.position, end, round(each.seconds), each.label].append(each.source)
    return sources


def _row(organisation: Organisation, trip: RealTrip) -> Trip:
    if not 0 < trip.seconds <= LONGEST_TRIP_S:
        raise InputError(_("A trip must take between a second and 12 hours."))
    place = trip.destination
    hospital, end = (place, place.position) if isinstance(place, Hospital) else (None, place)
    return Trip(
        organisation=organisation,
        source=trip.source,
        label=trip.label[:200],
        lat=trip.origin.lat,
        lon=trip.origin.lon,
        hospital=hospital,
        end_lat=end.lat,
        end_lon=end.lon,
        seconds=trip.seconds,
        is_simulated=trip.is_simulated,
    )


def _check_count(count: int) -> None:
    if count > _MOST_TRIPS:
        raise InputError(_("At most %(most)d trips can be kept.") % {"most": _MOST_TRIPS})
