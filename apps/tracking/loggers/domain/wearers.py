"""Changing who wore which logger."""

from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.sheets import Sheet
from apps.common.web.imports import Importer
from apps.runs.domain.changes import locked, raise_revision
from apps.runs.models import Patient, Run
from apps.tracking.files.domain.uploads import match_logs_again
from apps.tracking.files.matching import logger_key
from apps.tracking.loggers.roster import (
    RosterCheck,
    RosterEntry,
    WearerKind,
    read_roster,
    roster_layout,
)
from apps.tracking.models import Wearer


def wearers_of(run: Run) -> QuerySet[Wearer]:
    return run.wearers.select_related("patient__incident")


def roster_of(run: Run) -> list[RosterEntry]:
    return [wearer.entry() for wearer in wearers_of(run)]


def pins_of(run: Run) -> dict[str, tuple[float, float]]:
    """The latitude and longitude of each pinned reader, by its number."""
    pinned: Any = run.wearers.exclude(pin_lat=None).values_list("logger", "pin_lat", "pin_lon")
    return {logger: (lat, lon) for logger, lat, lon in pinned}


def save_wearer(wearer: Wearer, entry: RosterEntry) -> None:
    run = wearer.run
    with locked(run):
        if wearer.pk:
            try:  # it may have been handed out since it was read
                wearer.refresh_from_db()
            except Wearer.DoesNotExist:
                raise InputError(_("Someone has removed this line. Add it again.")) from None
        others = [each.entry() for each in wearers_of(run).exclude(pk=wearer.pk)]
        # A patient with two loggers has two lines, and an edit to either one speaks for both.
        edited = wearer.patient.label if wearer.patient else None
        check = RosterCheck(
            replace(other, patient="") if other.patient == edited == entry.patient else other
            for other in others
        )
        if problems := [message for _column, message in check.problems(entry)]:
            raise InputError(*problems)
        fill_wearer(wearer, check.add(entry)).save()
        roster_changed(run)


def delete_wearer(wearer: Wearer) -> None:
    with locked(wearer.run):
        wearer.delete()
        roster_changed(wearer.run)


def replace_roster(run: Run, entries: list[RosterEntry]) -> None:
    with locked(run):
        if entries != roster_of(run):
            # Who has a logger, and whether it is back, is not on the list and must not be lost.
            lent = {logger_key(each.logger): each for each in run.wearers.exclude(logger="")}
            run.wearers.all().delete()
            Wearer.objects.bulk_create(
                [fill_wearer(_successor(run, lent.get(logger_key(e.logger))), e) for e in entries]
            )
            roster_changed(run)


def roster_importer(run: Run) -> Importer:
    incidents = [incident.name for incident in run.incidents.all()]

    def check(sheet: Sheet) -> None:
        if not read_roster(sheet, incidents) and sheet.is_ready:
            raise InputError(_("%(name)s does not say who wore any logger.") % {"name": sheet.name})
        if count := run.wearers.count():
            sheet.notes.append(_("It replaces the present list of %(count)d.") % {"count": count})

    return Importer(
        roster_layout(),
        check,
        save=lambda sheet: replace_roster(run, read_roster(sheet, incidents)),
        overwrites=run.wearers.all(),
        transaction=partial(locked, run),
    )


def _successor(run: Run, old: Wearer | None) -> Wearer:
    kept = ["participant_id", "handed_out_at", "returned_at", "pin_lat", "pin_lon"] if old else []
    return Wearer(run=run, **{name: getattr(old, name) for name in kept})


def fill_wearer(wearer: Wearer, entry: RosterEntry) -> Wearer:
    wearer.logger, wearer.kind, wearer.group = entry.logger, entry.kind, entry.group
    wearer.patient = None
    if entry.kind is not WearerKind.OTHER:
        wearer.pin_lat = wearer.pin_lon = None
    if entry.patient:
        incidents = wearer.run.incidents
        incident = incidents.filter(name=entry.incident).first() if entry.incident else None
        wearer.patient, _created = Patient.objects.update_or_create(
            run=wearer.run,
            label=entry.patient,
            defaults={"category": str(entry.category), "incident": incident},
        )
    return wearer


def roster_changed(run: Run) -> None:
    run.patients.filter(wearers=None).delete()
    match_logs_again(run)
    raise_revision(run)
