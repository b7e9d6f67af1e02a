"""Changing the directory of hospitals."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.geo import Position, metres_between
from apps.common.sheets.rows import ask_for_fewer_rows
from apps.common.text import label_key
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import Importer
from apps.deletions.domain.discarding import delete_for_good, discard
from apps.deletions.models import Deletion
from apps.hospitals.domain.capacity import CAPACITIES
from apps.hospitals.domain.network import request_update
from apps.hospitals.domain.network_cache import network_of
from apps.hospitals.domain.situations import links_of
from apps.hospitals.models import Hospital
from apps.hospitals.osm.found import Doubt, FoundHospital
from apps.hospitals.sheets.layouts import directory_layout

_MOST_HOSPITALS = 200
_SAME_SITE_M = 300


@dataclass(frozen=True)
class Offer:
    """A hospital on the map, for review."""

    found: FoundHospital
    doubts: list[str]
    listed_as: Hospital | None


@transaction.atomic
def save_hospital(hospital: Hospital) -> Hospital:
    lock_organisation(hospital.organisation_id)
    if hospital.pk and not Hospital.objects.filter(pk=hospital.pk).exists():
        raise InputError(_("%(name)s has been deleted.") % {"name": hospital.name})
    others = list(hospital.organisation.hospitals.exclude(pk=hospital.pk))
    if any(label_key(other.name) == label_key(hospital.name) for other in others):
        raise InputError(_("%(name)s is in the hospital list already.") % {"name": hospital.name})
    _check_count(len(others) + 1)
    stays = Hospital.objects.filter(pk=hospital.pk, lat=hospital.lat, lon=hospital.lon)
    hospital.is_at_centre = hospital.is_at_centre and stays.exists()
    hospital.save()
    request_update(hospital.organisation)
    return hospital


@transaction.atomic
def discard_hospital(hospital: Hospital) -> Deletion:
    lock_organisation(hospital.organisation_id)
    deletion = discard(hospital, links_of(hospital))
    request_update(hospital.organisation)
    return deletion


@transaction.atomic
def delete_made_up_hospitals(organisation: Organisation) -> None:
    """For good, since the demo can make them again."""
    lock_organisation(organisation.pk)
    for hospital in organisation.hospitals.filter(is_simulated=True):
        delete_for_good(hospital, links_of(hospital))
    request_update(organisation)


def lack_specialities(hospitals: Collection[Hospital]) -> bool:
    return bool(hospitals) and not any(each.specialities for each in hospitals)


def list_offers(organisation: Organisation) -> list[Offer]:
    network, listed = network_of(organisation), list(organisation.hospitals.all())
    offers = []
    for found in network.found if network else ():
        same = next((each for each in listed if _is_listed_as(found, each)), None)
        doubts = [Doubt(doubt).label for doubt in found.doubts]
        at = Position(found.lat, found.lon)
        near = (each for each in listed if metres_between(at, each.position) < _SAME_SITE_M)
        if not same and (neighbour := next(near, None)):
            doubts.append(_("Next to %(name)s") % {"name": neighbour.name})
        offers.append(Offer(found, doubts, same))
    return offers


@transaction.atomic
@organisation_language()
def accept_offers(organisation: Organisation, keys: Collection[str]) -> list[Hospital]:
    """Add those hospitals of the map. Their entrances and capacities are left to the user."""
    lock_organisation(organisation.pk)
    taken = {label_key(name) for name in organisation.hospitals.values_list("name", flat=True)}
    added = []
    for offer in list_offers(organisation):
        if offer.found.key in keys and not offer.listed_as:
            found = offer.found
            name = found.name or _("Unnamed hospital")
            if label_key(name) in taken:
                name = f"{name[:70]} ({found.key})"
            taken.add(label_key(name))
            place = {"lat": found.lat, "lon": found.lon, "map_key": found.key, "is_at_centre": True}
            added.append(organisation.hospitals.create(name=name, **place))
    _check_count(len(taken))
    request_update(organisation)
    return added


def directory_importer(organisation: Organisation) -> Importer:
    read = partial(_read_directory, organisation)

    def save(sheet: sheets.Sheet) -> None:
        for hospital in read(sheet):
            hospital.save()
        request_update(organisation)

    return Importer(directory_layout(), read, save, organisation.hospitals.all())


def directory_rows(organisation: Organisation) -> list[list[object]]:
    return [
        [
            *(each.name, each.lat, each.lon, each.trauma_level),
            ", ".join(each.specialities).replace("_", " "),
            *(each.has_helipad, *(getattr(each, name) for name in CAPACITIES), each.phone),
        ]
        for each in organisation.hospitals.all()
    ]


def _read_directory(organisation: Organisation, sheet: sheets.Sheet) -> list[Hospital]:
    """A row updates the hospital of its name, in the columns that the sheet has."""
    listed = {label_key(each.name): each for each in organisation.hospitals.all()}
    _ask_which_are_near(sheet)
    mapped = network.found if (network := network_of(organisation)) else []
    read: dict[str, Hospital] = {}
    first_rows: dict[str, sheets.Row] = {}
    for row in (row for row in sheet.rows if row.is_sound):
        first = first_rows.setdefault(key := label_key(row["name"]), row)
        if first is not row:
            if first.texts != row.texts or not sheet.leave_out(row, _("listed twice")):
                sheet.refuse(row, "name", _("%(name)s is listed twice.") % {"name": row["name"]})
            continue
        hospital = listed.get(key) or Hospital(organisation=organisation)
        if _place(sheet, row, hospital, mapped):
            read[key] = hospital
            for column in (sheet.headers.keys() - {"lat", "lon"}) & set(sheet.layout.header):
                setattr(hospital, *_field(column, row[column]))
    _check_count(len(listed | read))
    _note_renamed(
        sheet,
        [each for each in read.values() if not each.pk],
        [each for key, each in listed.items() if key not in read],
    )
    if updated := len(listed.keys() & read.keys()):
        note = _("Already in the hospital list, and will be updated: %(count)d.")
        sheet.notes.append(note % {"count": updated})
    return list(read.values())


def _ask_which_are_near(sheet: sheets.Sheet) -> None:
    if len(sheet.rows) > _MOST_HOSPITALS:
        question = _(
            "The file has more hospitals than the hospital list holds. Which are near you? "
            "Give their towns or counties as the file spells them, with commas between."
        )
        ask_for_fewer_rows(sheet, question)
        _check_count(len(sheet.rows))


def _place(
    sheet: sheets.Sheet, row: sheets.Row, hospital: Hospital, mapped: Sequence[FoundHospital]
) -> bool:
    """With no position in its row it stays where it is, or is put where the map has it."""
    lat, lon = row["lat"], row["lon"]
    if lat is None and lon is None:
        lat, lon = row["coordinates"] or (None, None)
    if lat == lon == 0:  # what many lists have for an unknown position
        lat = lon = None
    if lat is not None and lon is not None:
        hospital.is_at_centre &= (hospital.lat, hospital.lon) == (lat, lon)
        hospital.lat, hospital.lon = lat, lon
        return True
    if "coordinates" in sheet.headers and "lat" not in sheet.headers:
        columns, message = ["coordinates"], _("It must be a position, like 46.9012, -110.4034.")
    else:
        columns = [name for name, value in (("lat", lat), ("lon", lon)) if value is None]
        message = _("It must be filled in.")
    if lat is None and lon is None and not re.search("[1-9]", row.texts.get("coordinates", "")):
        if hospital.pk:
            return True
        match [each for each in mapped if label_key(each.name) == label_key(row["name"])]:
            case [found]:
                hospital.lat, hospital.lon = found.lat, found.lon
                hospital.map_key, hospital.is_at_centre = found.key, True
                sheet.note(row, _("Its position is taken from the map."))
                return True
    for column in columns:
        sheet.refuse(row, column, message)
    return False


def _note_renamed(sheet: sheets.Sheet, new: list[Hospital], absent: list[Hospital]) -> None:
    message = _(
        "%(new)s is added as another hospital, next to %(old)s. "
        "If they are the same one, rename it in the hospital list first."
    )
    sheet.notes += [
        message % {"new": each.name, "old": old.name}
        for each, old in product(new, absent)
        if metres_between(each.position, old.position) < _SAME_SITE_M
    ]


def _field(column: str, value: object) -> tuple[str, object]:
    match column:
        case "helipad":
            return "has_helipad", bool(value)
        case "specialities":
            return column, str(value).split(", ") if value else []
        case "trauma_level":
            return column, value or None
        case "phone":
            return column, value or ""
        case _:
            return column, value or 0


def _is_listed_as(found: FoundHospital, hospital: Hospital) -> bool:
    if hospital.map_key:
        return found.key == hospital.map_key
    return label_key(found.name) == label_key(hospital.name)


def _check_count(count: int) -> None:
    if count > _MOST_HOSPITALS:
        message = _("The hospital list holds at most %(most)d hospitals.")
        raise InputError(message % {"most": _MOST_HOSPITALS})
