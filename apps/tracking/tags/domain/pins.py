"""Readers that are left at a known place, where their own position may be wrong or missing."""

from dataclasses import replace

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.geo import Position
from apps.common.text.active_language import organisation_language
from apps.runs.domain.changes import locked, raise_revision, require_unerased
from apps.runs.models import Run
from apps.tracking.files.matching import logger_key
from apps.tracking.loggers.domain.wearers import save_wearer
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from apps.tracking.models import Wearer
from apps.tracking.tags.domain.receiving import restart_estimates


@organisation_language()
def pin_reader(run: Run, reader: str, position: Position, place: str = "") -> Wearer:
    """For the whole run. A new number goes on the roster, which gives it a device and a sheet."""
    require_unerased(run)
    with locked(run):
        wearer = _find(run, reader) or Wearer(run=run)
        entry = wearer.entry() if wearer.pk else RosterEntry(reader, WearerKind.OTHER)
        if entry.kind is not WearerKind.OTHER:
            problem = _(
                "Number %(reader)s goes with %(wearer)s, who moves about. Give this phone a number "
                "of its own, or change that line of the roster to “other”."
            )
            raise InputError(problem % {"reader": wearer.logger, "wearer": wearer})
        save_wearer(wearer, replace(entry, group=place or entry.group or _("Pinned reader")))
        _move(wearer, position.lat, position.lon)
    restart_estimates(run)
    return wearer


def unpin_reader(run: Run, reader: str) -> None:
    """Its readings go by its own positions again."""
    with locked(run):
        if wearer := _find(run, reader):
            _move(wearer, None, None)
    restart_estimates(run)


def _find(run: Run, reader: str) -> Wearer | None:
    listed = run.wearers.exclude(logger="")
    return next((each for each in listed if logger_key(each.logger) == logger_key(reader)), None)


def _move(wearer: Wearer, lat: float | None, lon: float | None) -> None:
    wearer.pin_lat, wearer.pin_lon = lat, lon
    wearer.save(update_fields=["pin_lat", "pin_lon"])
    raise_revision(wearer.run)
