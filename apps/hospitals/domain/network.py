"""Importing an extract, and keeping the table in step with the hospitals and the settings."""

import shutil
from dataclasses import asdict
from functools import partial
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.geo import Position
from apps.common.operating_system import scratch_path
from apps.common.progress import Progress, no_progress, part_of
from apps.common.storage.files import keep, keep_apart, keep_as
from apps.hospitals.basemap.building import build_base_map
from apps.hospitals.domain.network_cache import load_router, network_of, region_of
from apps.hospitals.models import Network, Region
from apps.hospitals.osm.arrays import Storable
from apps.hospitals.osm.extract import Extract
from apps.hospitals.osm.found import find_hospitals
from apps.hospitals.osm.reading import HEAD_BYTES, check_extract, read_extract
from apps.hospitals.roads.building import build_graph
from apps.hospitals.roads.driving import Driving
from apps.hospitals.roads.router import Router
from apps.jobs.domain import latest_job, queue_job
from apps.jobs.models import Job

IMPORT_ROADS = "hospitals.import_roads"
UPDATE_TABLE = "hospitals.update_table"
TIME_TRIPS = "hospitals.time_trips"


def upload_extract(organisation: Organisation, file: "File[bytes]") -> Job:
    """Keep the file and have it read. The roads in use stay until it has been."""
    name = (file.name or "")[-200:]
    # Whatever becomes of this file, an earlier one's failure is no longer the latest news.
    failed = Region.objects.filter(organisation=organisation, import_job__state=Job.State.FAILED)
    failed.update(import_job=None)
    check_extract(file.read(HEAD_BYTES), file.size, name)
    stored = keep(_folder(organisation), file)
    with transaction.atomic():
        lock_organisation(organisation.pk)
        job = queue_job(
            IMPORT_ROADS, organisation.pk, owner=organisation.pk, stored=stored, file=name
        )
        _await(organisation, stored, file, job)
    return job


def install_made_up_extract(
    organisation: Organisation, content: bytes, name: str, progress: Progress = no_progress
) -> None:
    """At once, and labelled as simulated."""
    file = ContentFile(content)
    stored = keep(_folder(organisation), file)
    _await(organisation, stored, file, None)
    import_roads(organisation, stored, name, progress, is_simulated=True)


def delete_made_up_roads(organisation: Organisation) -> None:
    if (network := network_of(organisation)) and network.is_simulated:
        transaction.on_commit(partial(_delete_unused, organisation, network.files))
        network.delete()


def import_roads(
    organisation: Organisation,
    stored: str,
    name: str,
    progress: Progress = no_progress,
    *,
    is_simulated: bool = False,
) -> None:
    """Does nothing if it has been done, or if another file has been uploaded since."""
    awaiting = Region.objects.filter(organisation=organisation, awaited_extract=stored)
    built = {"extract": stored}
    try:
        if not awaiting.exists():
            return
        extract = _read(stored, name, part_of(progress, 0, 0.5))
        values = _build_roads(organisation, extract, name, part_of(progress, 0.5, 0.8))
        built |= {key: values[key] for key in ("graph", "table")}
        progress(0.8, _("Preparing the base map"))
        built["base_map"] = _keep(organisation, build_base_map(extract))
        values |= {"name": name, "is_simulated": is_simulated, "imported_at": timezone.now()}
        values["found_values"] = [asdict(each) for each in find_hospitals(extract)]
        with transaction.atomic():
            lock_organisation(organisation.pk)
            if awaiting.update(awaited_extract=""):
                _replace(organisation, values | built)
    except InputError:
        awaiting.update(awaited_extract="")
        raise
    finally:
        _delete_unused(organisation, set(built.values()))


def request_update(organisation: Organisation) -> None:
    """Call it under the organisation's lock, when a hospital or a setting may have changed."""
    if (network := network_of(organisation)) and not is_current(network):
        queue_job(UPDATE_TABLE, organisation.pk, owner=organisation.pk)


def update_job(organisation: Organisation) -> Job | None:
    return latest_job(UPDATE_TABLE, owner=organisation.pk)


def is_current(network: Network) -> bool:
    organisation = network.organisation
    wanted = region_of(organisation).driving, _entrances(organisation)
    return (network.driving, network.entrances) == wanted


def update_table(organisation: Organisation, progress: Progress = no_progress) -> None:
    network = network_of(organisation)
    if network is None or is_current(network):
        return
    if network.driving == region_of(organisation).driving:
        values = _build_table(organisation, load_router(network), progress)
    else:
        extract = _read(network.extract, network.name, part_of(progress, 0, 0.6))
        values = _build_roads(organisation, extract, network.name, part_of(progress, 0.6, 1))
    with transaction.atomic():
        lock_organisation(organisation.pk)
        if Network.objects.filter(pk=network.pk, graph=network.graph).exists():
            _replace(organisation, values)
        else:
            request_update(organisation)
    _delete_unused(organisation, {values["table"], values.get("graph", values["table"])})


@transaction.atomic
def change_settings(organisation: Organisation, **settings: Any) -> None:
    """`settings` are fields of `Region`. The others keep their values, also within `driving`."""
    lock_organisation(organisation.pk)
    old, new = region_of(organisation).driving, settings.get("driving", {})
    speeds = old.get("speeds_kmh", {}) | new.get("speeds_kmh", {})
    settings["driving"] = Driving(**old | new | {"speeds_kmh": speeds}).changes()
    Region.objects.update_or_create(organisation=organisation, defaults=settings)
    request_update(organisation)


def _await(organisation: Organisation, stored: str, file: "File[bytes]", job: Job | None) -> None:
    values = {"awaited_extract": stored, "import_job": job}
    Region.objects.update_or_create(organisation=organisation, defaults=values)
    # Until it was awaited, a worker could take it for an older copy and delete it.
    keep_as(stored, file)


def _read(stored: str, name: str, progress: Progress) -> Extract:
    # osmium wants a path, which a storage need not have.
    with scratch_path() as path:
        with default_storage.open(stored) as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return read_extract(path, name, progress)


def _build_roads(
    organisation: Organisation, extract: Extract, name: str, progress: Progress
) -> dict[str, Any]:
    progress(0, _("Joining the roads"))
    driving = region_of(organisation).driving
    graph, report = build_graph(extract, Driving(**driving), name)
    return {
        "driving": driving,
        "graph": _keep(organisation, graph),
        "report_values": asdict(report),
        **_build_table(organisation, Router(graph), part_of(progress, 0.5, 1)),
    }


def _build_table(organisation: Organisation, router: Router, progress: Progress) -> dict[str, Any]:
    entrances = _entrances(organisation)
    table = router.tabulate([Position(*each) for each in entrances], progress)
    return {"entrances": entrances, "table": _keep(organisation, table)}


def _replace(organisation: Organisation, values: dict[str, Any]) -> None:
    if old := network_of(organisation):
        transaction.on_commit(partial(_delete_unused, organisation, old.files))
    Network.objects.update_or_create(organisation=organisation, defaults=values)
    request_update(organisation)  # for whatever changed while this was being built
    if organisation.trips.exists():
        queue_job(TIME_TRIPS, organisation.pk, owner=organisation.pk)


def _entrances(organisation: Organisation) -> list[list[float]]:
    return sorted(map(list, set(organisation.hospitals.values_list("lat", "lon"))))


def _folder(organisation: Organisation) -> str:
    return f"roads/{organisation.pk}"


def _keep(organisation: Organisation, arrays: Storable) -> str:
    return keep_apart(_folder(organisation), ContentFile(arrays.to_bytes()))


@transaction.atomic
def _delete_unused(organisation: Organisation, names: set[str]) -> None:
    lock_organisation(organisation.pk)
    network = network_of(organisation)
    in_use = {region_of(organisation).awaited_extract, *(network.files if network else ())}
    for name in names - in_use:
        default_storage.delete(name)
