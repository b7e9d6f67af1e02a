"""The loggers that an organisation owns."""

import re
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.text import natural_order, tidy
from apps.common.web.imports import Importer
from apps.tracking.files.matching import logger_key
from apps.tracking.models import Logger
from apps.tracking.radio.addresses import read_address

_MOST_LOGGERS = 2000
LONGEST_LABEL = 40
_RANGE = re.compile(r"(\D*)(\d{1,9})\s*(?:-|–|\.\.|to|bis)\s*(?:\1)?(\d{1,9})")
_TAG = re.compile(rf"(.{{1,{LONGEST_LABEL}}}?)[\s,;]+([^\s,;]+)")


def inventory_of(organisation: Organisation) -> list[Logger]:
    return sorted(organisation.loggers.all(), key=lambda logger: natural_order(logger.label))


def read_labels(typed: str) -> list[str]:
    """`001-003, A7` is 001, 002, 003 and A7."""
    labels: list[str] = []
    for part in filter(None, map(tidy, re.split(r"[,;\n]", typed))):
        span = _RANGE.fullmatch(part)
        if span and int(span[2]) < int(span[3]):
            numbers = range(int(span[2]), int(span[3]) + 1)
            _require_room(len(labels) + len(numbers))
            labels += [f"{span[1]}{number:0{len(span[2])}}" for number in numbers]
        else:
            labels.append(part)
    if long := next((label for label in labels if len(label) > LONGEST_LABEL), None):
        raise InputError(_("“%(label)s …” is too long for a number.") % {"label": long[:30]})
    return labels


@transaction.atomic
def add_loggers(organisation: Organisation, labels: Sequence[str], model: str = "") -> list[Logger]:
    """Add those that are not there yet. `7` is there if `007` is."""
    lock_organisation(organisation.pk)
    known = _by_key(organisation)
    new = {logger_key(label): label for label in reversed(labels) if logger_key(label) not in known}
    _require_room(len(known) + len(new))
    return Logger.objects.bulk_create(
        Logger(organisation=organisation, label=label, model=model)
        for label in reversed(new.values())
    )


@transaction.atomic
def save_logger(logger: Logger) -> None:
    lock_organisation(logger.organisation_id)
    known = _by_key(logger.organisation)
    twin = known.get(logger_key(logger.label))
    if twin and twin != logger:
        raise InputError(_("Logger %(logger)s is listed already.") % {"logger": twin})
    _require_room(len(known) + (logger.pk is None))
    logger.address = logger.address and read_address(logger.address)
    _require_own_addresses([logger, *(each for each in known.values() if each != logger)])
    logger.save()


def delete_logger(logger: Logger) -> None:
    """Rosters name their loggers by number, so they keep it."""
    logger.delete()


@transaction.atomic
def add_tags(organisation: Organisation, typed: str) -> None:
    """Each line has a number and then an address. A number that is listed gets that address."""
    addresses = {}
    for line in filter(None, map(tidy, typed.splitlines())):
        parts = _TAG.fullmatch(line)
        if not parts:
            raise InputError(_("“%(line)s” needs a number and an address.") % {"line": line[:60]})
        addresses[parts[1]] = read_address(parts[2])
    add_loggers(organisation, list(addresses))
    loggers = _by_key(organisation)
    for label, address in addresses.items():
        loggers[logger_key(label)].address = address
    _require_own_addresses(loggers.values())
    Logger.objects.bulk_update(loggers.values(), ["address"], batch_size=200)


def _inventory_layout() -> sheets.Layout:
    return sheets.Layout(
        _("Loggers"),
        [
            sheets.Column(
                "logger",
                sheets.Text(LONGEST_LABEL),
                aliases=["number", "no", "id", "label", "logger id", "logger number", "device"],
                required=True,
            ),
            sheets.Column("model", sheets.Text(100), aliases=["make", "make and model", "type"]),
            sheets.Column("note", sheets.Text(200), aliases=["notes", "comment", "remarks"]),
            sheets.Column(
                "working",
                sheets.YES_NO,
                aliases=["in working order", "usable", "ok"],
                hints=["status", "condition", "working"],
                careful=True,
            ),
            sheets.Column(
                "address",
                sheets.Text(40),
                aliases=["Bluetooth address", "MAC", "MAC address"],
                help=_("Only for a radio tag: its Bluetooth address."),
            ),
        ],
        examples=[
            ["001", _("Pocket logger"), "", "yes"],
            ["002", _("Pocket logger"), _("Cracked"), "no"],
            ["T1", _("Beacon"), "", "yes", "C3:00:00:1A:2B:3C"],
        ],
    )


def inventory_importer(organisation: Organisation) -> Importer:
    def check(sheet: sheets.Sheet) -> None:
        seen: dict[str, str] = {}
        for row in filter(lambda row: row["logger"], sheet.rows):
            if twin := seen.get(logger_key(row["logger"])):
                message = _("Logger %(logger)s is listed already.") % {"logger": twin}
                sheet.refuse(row, "logger", message)
            seen.setdefault(logger_key(row["logger"]), row["logger"])
        listed = {key: each for key, each in _by_key(organisation).items() if each.address}
        for row in filter(lambda row: row["logger"] and row["address"], sheet.rows):
            try:
                tag = Logger(label=row["logger"], address=read_address(row["address"]))
                listed[logger_key(tag.label)] = tag
            except InputError as error:
                sheet.refuse(row, "address", str(error))
        _require_own_addresses(listed.values())
        _require_room(len(seen.keys() | _by_key(organisation).keys()))

    def save(sheet: sheets.Sheet) -> None:
        add_loggers(organisation, [row["logger"] for row in sheet.rows])
        loggers = _by_key(organisation)
        for row in sheet.rows:
            logger = loggers[logger_key(row["logger"])]
            logger.model, logger.note = row["model"] or logger.model, row["note"] or logger.note
            logger.is_usable = logger.is_usable if row["working"] is None else row["working"]
            logger.address = read_address(row["address"]) if row["address"] else logger.address
        _require_own_addresses(loggers.values())
        fields = ["model", "note", "is_usable", "address"]
        Logger.objects.bulk_update(loggers.values(), fields, batch_size=200)

    return Importer(_inventory_layout(), check, save, organisation.loggers.all())


def _by_key(organisation: Organisation) -> dict[str, Logger]:
    return {logger_key(logger.label): logger for logger in organisation.loggers.all()}


def _require_own_addresses(loggers: Iterable[Logger]) -> None:
    labels = map_reduce(loggers, lambda each: each.address, lambda each: each.label)
    for address, sharing in labels.items():
        if address and len(sharing) > 1:
            problem = _("%(tags)s have the same address, %(address)s.")
            raise InputError(problem % {"tags": ", ".join(sharing), "address": address})


def _require_room(count: int) -> None:
    if count > _MOST_LOGGERS:
        raise InputError(
            _("The inventory takes up to %(count)d loggers.") % {"count": _MOST_LOGGERS}
        )
