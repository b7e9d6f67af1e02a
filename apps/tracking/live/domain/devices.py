"""A drill day's devices and their links."""

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.links import revoke
from apps.accounts.models import Link
from apps.common.text import natural_order
from apps.common.text.active_language import organisation_language
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Participant
from apps.runs.models import Run
from apps.tracking.files.matching import logger_key
from apps.tracking.models import Device, Wearer
from apps.tracking.tags.domain.readings import owned_tags

DEVICE_LINK = "tracking:report"


def ensure_devices(drill: Drill) -> list[Device]:
    """The device of each logger on the day's rosters, made if needed. A revoked link stays so."""
    wearers = Wearer.objects.filter(run__drill=drill).exclude(logger="")
    tags = owned_tags(drill.organisation_id)
    loggers = {x for x in wearers.values_list("logger", flat=True) if logger_key(x) not in tags}
    if _lacking(drill, loggers):
        with transaction.atomic():
            lock_day(drill)
            new = _lacking(drill, loggers)
            links = Link.objects.bulk_create(_new_link(drill, logger) for logger in new)
            Device.objects.bulk_create(
                Device(drill=drill, logger=logger, link=link)
                for logger, link in zip(new, links, strict=True)
            )
    devices = drill.devices.filter(logger__in=loggers).select_related("link")
    return sorted(devices, key=lambda device: natural_order(device.logger))


def devices_of(drill: Drill) -> list[Device]:
    """None until they have been asked for. From then on they follow the rosters."""
    return ensure_devices(drill) if drill.devices.exists() else []


def device_path(participant: Participant, run: Run) -> str | None:
    """The path that takes their positions, unless they wear no logger or its link is revoked."""
    wearer = run.wearers.filter(participant=participant).exclude(logger="").first()
    if wearer is None:
        return None
    devices = Device.objects.filter(drill=run.drill_id, logger=wearer.logger).select_related("link")
    if not devices.exists():
        ensure_devices(run.drill)
    device = devices.first()  # a radio tag has none
    return device.path if device else None


def revoke_link(device: Device) -> None:
    if device.link:
        revoke(device.link)


@transaction.atomic
def replace_link(device: Device) -> None:
    """The positions so far stay. What was heard from the old phone says nothing of the new one."""
    device.link = Device.objects.select_for_update(no_key=True).get(pk=device.pk).link
    revoke_link(device)
    link = _new_link(device.drill, device.logger)
    link.save()
    device.link, device.heard_at, device.battery, device.spent_until = link, None, None, 0
    device.save()


def _lacking(drill: Drill, loggers: set[str]) -> list[str]:
    return sorted(loggers - set(drill.devices.values_list("logger", flat=True)), key=natural_order)


@organisation_language()
def _new_link(drill: Drill, logger: str) -> Link:
    label = _("Positions of device %(logger)s, %(day)s") % {"logger": logger, "day": drill.name}
    return Link(
        organisation_id=drill.organisation_id,
        purpose=DEVICE_LINK,
        subject=logger,
        scope=drill.storage_folder,
        label=label[:255],
    )
