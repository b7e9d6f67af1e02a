"""What to look at on the morning of the drill. Each check tries the thing itself."""

import os
import shutil
import tempfile
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import IPv4Address
from urllib.parse import urlsplit

import psutil
from django.conf import settings
from django.core.files.storage import default_storage
from django.http import HttpRequest
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.domain.links import outdated_on_paper, public_address, reaches_phones
from apps.accounts.https import with_https
from apps.accounts.models import Organisation
from apps.common.documents.pdf import PdfUnavailableError, render_pdf
from apps.hospitals.domain.network_cache import network_of
from apps.jobs.domain import check_health
from apps.jobs.models import Job
from apps.tracking.live.domain.clocks import TOLERANCE_S, clock_warning, phones_ahead_s
from apps.upkeep.backups.copies import backup_folder, check_copies
from apps.upkeep.backups.erasing import backups_with_erased_people
from apps.upkeep.backups.keeping import BACK_UP_DAILY, BACK_UP_NOW, last_backed_up

_ENOUGH_BYTES = 2**30
_RECENT = timedelta(hours=26)


@dataclass(frozen=True)
class ReadinessCheck:
    name: str
    title: str
    is_ready: bool
    finding: str
    """What was found and, if it is not ready, what to do."""


def check_readiness(request: HttpRequest, organisation: Organisation) -> list[ReadinessCheck]:
    checks = [
        ReadinessCheck("address", _("Address for phones"), *_address(request, organisation)),
        ReadinessCheck("clock", _("Clock"), *_clock(organisation)),
        ReadinessCheck("worker", _("Background work"), *_worker()),
        ReadinessCheck("disk", _("Disk"), *_disk()),
        ReadinessCheck("pdf", _("PDFs"), *_pdf_engine()),
        ReadinessCheck("base_map", _("Base map"), *_base_map(organisation)),
        ReadinessCheck("backup", _("Last backup"), *_backup()),
    ]
    if backup_folder().path:
        checks.append(ReadinessCheck("copies", _("Copy of the backup"), *check_copies()))
    return checks


def members_address(request: HttpRequest) -> str:
    """Where members on other computers sign in, while phones are let in."""
    return with_https(public_address(request)) if settings.HTTPS_FINGERPRINT else ""


def _address(request: HttpRequest, organisation: Organisation) -> tuple[bool, str]:
    address = public_address(request)
    if not reaches_phones(address):
        return False, _(
            "Phones cannot connect. Put them and the laptop on one Wi-Fi. Then a coordinator "
            "presses “Let phones connect” under “This laptop”."
        )
    if _is_another_computers(address):
        return False, _(
            "Links use %(address)s, which is not this computer's address now. If it has joined "
            "another network, choose that one under “This laptop”."
        ) % {"address": address}
    if outdated_on_paper(request, organisation).exists():
        return False, _(
            "Phones use %(address)s, but some printed QR codes no longer work. Print them again."
        ) % {"address": address}
    return True, _("Phones use %(address)s") % {"address": address}


def _is_another_computers(address: str) -> bool:
    try:
        host = IPv4Address(urlsplit(address).hostname)
    except ValueError:
        return False  # only looking a name up could tell
    own = {each.address for addresses in psutil.net_if_addrs().values() for each in addresses}
    return host.is_private and str(host) not in own


def _clock(organisation: Organisation) -> tuple[bool, str]:
    if warning := clock_warning(organisation.pk):
        return False, warning
    if not (phones := phones_ahead_s(organisation.pk)):
        return True, _("No phone has been heard lately. Compare the time above with a phone's.")
    count = sum(abs(each) <= TOLERANCE_S for each in phones)
    return count > 0, ngettext(
        "It agrees with %(count)d phone, of %(all)d heard lately.",
        "It agrees with %(count)d phones, of %(all)d heard lately.",
        count,
    ) % {"count": count, "all": len(phones)}


def _worker() -> tuple[bool, str]:
    if all(check_health().values()):
        return True, _("The worker answers, so files will be read and debriefs built.")
    return False, _(
        "The worker does not answer, so files and debriefs would wait. Check again in a minute; "
        "if it stays so, quit mcidrill and start it again."
    )


def _disk() -> tuple[bool, str]:
    try:
        with tempfile.TemporaryFile(dir=settings.DATA_DIR, buffering=0) as probe:
            probe.write(b"ready")
            os.fsync(probe.fileno())
    except OSError as error:
        return False, _("Nothing can be saved: %(cause)s.") % {"cause": error.strerror}
    free = shutil.disk_usage(settings.DATA_DIR).free
    sizes = {"free": filesizeformat(free), "enough": filesizeformat(_ENOUGH_BYTES)}
    if free < _ENOUGH_BYTES:
        return False, _("Only %(free)s is free. Make room for at least %(enough)s.") % sizes
    return True, _("%(free)s is free.") % sizes


def _pdf_engine() -> tuple[bool, str]:
    try:
        render_pdf("<p>mcidrill</p>")
    except PdfUnavailableError as error:
        return False, str(error)
    return True, _("A trial page was made just now.")


def _base_map(organisation: Organisation) -> tuple[bool, str]:
    network = network_of(organisation)
    if network is None or not default_storage.exists(network.base_map):
        return False, _("Maps have no background. Upload an OpenStreetMap extract of your area.")
    if network.is_simulated:
        return False, _("It is the demo's made-up town. Upload an extract of your own area.")
    return True, _("From %(name)s. It needs no internet.") % {"name": network.name}


def _backup() -> tuple[bool, str]:
    made_at = last_backed_up()
    age = timezone.now() - made_at if made_at else None
    if made_at is None or age is None:
        finding = _("There is none yet.")
    elif age < timedelta():
        finding = _("It is dated in the future, so the clock has been wrong. Make a new one.")
    elif age < timedelta(minutes=1):
        finding = _("Made just now.")
    else:
        finding = _("Made %(age)s ago.") % {"age": timesince(made_at, depth=1)}
    tried = Job.objects.filter(name__in=[BACK_UP_DAILY, BACK_UP_NOW])
    last = tried.exclude(finished_at=None).last()
    has_failed = last and last.state == Job.State.FAILED
    if last and has_failed and not (made_at and last.finished_at and last.finished_at < made_at):
        return False, _("%(finding)s The last try failed. %(cause)s") % {
            "finding": finding,
            "cause": last.error,
        }
    if backups_with_erased_people():
        return False, _(
            "%s Someone who was erased is still being taken out of the backups."
        ) % finding
    return age is not None and timedelta() <= age < _RECENT, finding
