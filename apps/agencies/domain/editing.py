"""Changing, merging and deleting the lines of the standing list."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.agencies.domain.standing_list import StandingList, guess_type, queue_unit_update
from apps.agencies.models import Agency, Listed, Station, Unit
from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.storage.rows import repoint
from apps.common.text import one_line
from apps.common.web.edits import ConflictError
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion


@transaction.atomic
def save_line(line: Listed) -> None:
    """Its agency and station may be `typed` names. A unit's people move with it."""
    lock_organisation(line.organisation.pk)
    before = _stored(line) if line.pk else None
    line.name = one_line(line.name)
    if not line.name:
        raise InputError(_("Give it a name."))
    standing = StandingList(line.organisation, is_simulated=line.is_simulated)
    if isinstance(line, Station | Unit):
        line.agency = standing.find(line.agency)
    if isinstance(line, Unit):
        line.station = standing.find_within(line.agency, line.station)
        line.agency = line.agency or (line.station.agency if line.station else None)
        line.type = line.type or ("" if before else guess_type(line.name))
    standing.save()
    _require_own_name(line)
    line.save()
    if before:
        _move_along(before, line)
    queue_unit_update(line.organisation)


@transaction.atomic
def merge_lines(kept: Listed, other: Listed) -> None:
    """`kept` takes over all that points at `other`, which goes for good."""
    if kept == other or type(kept) is not type(other):
        raise InputError(_("Choose two different entries."))
    if kept.is_simulated != other.is_simulated:
        raise InputError(_("What is simulated cannot be merged with what is real."))
    lock_organisation(kept.organisation.pk)
    kept, other = _stored(kept), _stored(other)
    with including_deleted():
        repoint(other, kept)
        other.delete()
    if isinstance(kept, Unit):
        for name in ("agency", "station", "type", "level", "places"):
            if getattr(kept, name) in (None, ""):
                setattr(kept, name, getattr(other, name))
        kept.save()
    if isinstance(kept, Agency):
        _merge_namesakes(kept.stations.all())
        _merge_namesakes(kept.units.all())
    _move_along(other, kept)
    queue_unit_update(kept.organisation)


@transaction.atomic
def discard_line(line: Listed) -> Deletion:
    """Its people stay, and have it again if it is brought back."""
    lock_organisation(line.organisation.pk)
    queue_unit_update(line.organisation)
    return discard(line)


def take_up_line(line: Listed) -> None:
    """After it was brought back. If its name has been added again since, the two become one."""
    for namesake in _namesakes(line):
        merge_lines(line, namesake)
    queue_unit_update(line.organisation)


def _stored(line: Any) -> Any:
    if stored := type(line).objects.filter(pk=line.pk).first():
        return stored
    raise ConflictError(None)


def _namesakes(line: Listed) -> list[Listed]:
    alike = StandingList(line.organisation, is_simulated=line.is_simulated).named_like(line)
    agency = getattr(line, "agency", None)
    return [x for x in alike if x.pk != line.pk and getattr(x, "agency", None) == agency]


def _require_own_name(line: Listed) -> None:
    if namesakes := _namesakes(line):
        message = _("“%(name)s” is on the list already. If the two are one, merge them.")
        raise InputError(message % {"name": namesakes[0]})


def _merge_namesakes(lines: Any) -> None:
    first: dict[str, Listed] = {}
    for line in lines.order_by("pk"):
        if first.setdefault(line.key, line) != line:
            merge_lines(first[line.key], line)


def _move_along(before: Listed, line: Listed) -> None:
    """Days that are past keep the station that they were played from."""
    if isinstance(line, Station | Unit) and line.agency:
        line.people.update(agency=line.agency)
        # The line was filed under the wrong agency, which nobody has left.
        line.participants.filter(agency=getattr(before, "agency", None)).update(agency=line.agency)
    if isinstance(line, Station) and line.agency:
        line.units.update(agency=line.agency)
    if isinstance(line, Unit) and isinstance(before, Unit) and before.station != line.station:
        yesterday = timezone.now().date() - timedelta(days=1)
        coming = line.participants.filter(drill__date__gte=yesterday).exclude(
            drill__sessions__has_begun=True
        )
        for crew in (line.people, coming):
            crew.filter(station=before.station).update(station=line.station)
