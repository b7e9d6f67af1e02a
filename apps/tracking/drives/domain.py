from collections.abc import Callable, Iterator
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _
from shapely import Point
from shapely.geometry import shape

from apps.accounts.domain.locking import lock_organisation
from apps.common.errors import InputError
from apps.common.geo import Position, metres_between
from apps.common.progress import Progress, no_progress
from apps.hospitals.domain.trips import RealTrip, add_trips
from apps.jobs.domain import queue_job
from apps.jobs.models import Job
from apps.runs.models import Run
from apps.runs.records import AreaKind
from apps.tracking.drives.finding import SHORTEST_STOP_S, Drive, find_drives
from apps.tracking.files.domain.sources import track_of
from apps.tracking.loggers.roster import WearerKind

TAKE_DRIVES = "tracking.take_drives"
_AT_THE_ENTRANCE_M = 250
_SAME_VEHICLE_S = 20


def request_drives(run: Run) -> Job:
    return queue_job(TAKE_DRIVES, run.drill.organisation_id, run_id=run.pk)


def take_drives(run: Run, progress: Progress = no_progress) -> int:
    """From vehicles' loggers, and from patients' where the vehicle had none. Gives how many."""
    is_hospital = _hospital_test(run)
    pauses = run.live_record().clock.pauses
    drives: list[Drive] = []
    for drive in _drives(run, progress):
        is_interrupted = any(start < drive.end and drive.start < end for start, end in pauses)
        is_known = any(_rode_together(drive, other) for other in drives)
        if is_hospital(Position(*drive.destination)) and not (is_interrupted or is_known):
            drives.append(drive)
    if not drives:
        raise InputError(
            _(
                "No vehicle's or patient's track shows a drive to a hospital. A drive must begin "
                "and end with a stop of %(seconds)d s, and end in a hospital's area or near an "
                "entrance in the hospital list."
            )
            % {"seconds": SHORTEST_STOP_S}
        )
    organisation = run.drill.organisation
    with transaction.atomic():
        lock_organisation(organisation.pk)
        organisation.trips.filter(source__startswith=f"run:{run.pk}:").delete()
        add_trips(organisation, [_trip(run, number, each) for number, each in enumerate(drives)])
    return len(drives)


def _drives(run: Run, progress: Progress) -> Iterator[Drive]:
    carriers = run.wearers.filter(kind__in=[WearerKind.VEHICLE, WearerKind.PATIENT])
    loggers = list(carriers.exclude(logger="").order_by("-kind").values_list("logger", flat=True))
    start, end = run.call.timestamp(), run.end.timestamp()
    for done, logger in enumerate(loggers):
        progress(done / len(loggers), _("Looking for drives"))
        yield from find_drives(track_of(run, logger).between(start, end + 2 * SHORTEST_STOP_S))


def _hospital_test(run: Run) -> Callable[[Position], bool]:
    areas = [shape(each.geometry) for each in run.areas.filter(kind=AreaKind.HOSPITAL)]
    entrances = [each.position for each in run.drill.organisation.hospitals.all()]
    return lambda place: (
        any(area.contains(Point(place.lon, place.lat)) for area in areas)
        or any(metres_between(place, entrance) <= _AT_THE_ENTRANCE_M for entrance in entrances)
    )


def _rode_together(one: Drive, other: Drive) -> bool:
    apart_m = metres_between(Position(*one.destination), Position(*other.destination))
    apart_s = max(abs(one.start - other.start), abs(one.end - other.end))
    return apart_s <= _SAME_VEHICLE_S and apart_m <= _AT_THE_ENTRANCE_M


def _trip(run: Run, number: int, drive: Drive) -> RealTrip:
    return RealTrip(
        source=f"run:{run.pk}:{number}",
        origin=Position(*drive.origin),
        destination=Position(*drive.destination),
        seconds=drive.end - drive.start,
        label=f"{run.name[:180]}, {datetime.fromtimestamp(drive.start, run.zone):%H:%M}",
        is_simulated=run.is_simulated,
    )
