"""Starting, changing, copying and deleting a drill day."""

import uuid
from collections.abc import Iterable
from copy import copy
from datetime import date, timedelta
from typing import Any

from django.db import models, transaction
from django.db.models import F
from django.utils.translation import gettext as _

from apps.agencies.models import Agency, Shift, Station, Unit
from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.storage.rows import save_copy
from apps.deletions.domain.discarding import delete_for_good, discard
from apps.deletions.models import Deletion
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.casting import follow_casting_rules
from apps.drills.domain.locking import changing_plan, lock_day
from apps.drills.domain.packing import add_standard_items
from apps.drills.domain.schedule import moment_on
from apps.drills.lectures.domain.attachments import copy_attachments
from apps.drills.models import Drill, Participant

_YEARS = range(1980, 2200)
_CASTING_RULES = ("casting", "responders_play_patients", "minors_play_up_to")
_EDITABLE = [x.name for x in Drill._meta.fields if x.editable and not x.primary_key]


@transaction.atomic
def save_drill(drill: Drill) -> None:
    """A new day gets the standard packing list. A moved one takes its schedule along."""
    _check_date(drill.date)
    if drill.pk is None:
        drill.calendar_key = uuid.uuid4()
        drill.protocol = drill.protocol or drill.organisation.protocol
        drill.save()
        add_standard_items(drill)
        return
    with changing_plan(drill):
        before = Drill._base_manager.get(pk=drill.pk)
        _move_schedule(before, drill)
        drill.save(update_fields=_EDITABLE)
        if any(getattr(before, name) != getattr(drill, name) for name in _CASTING_RULES):
            follow_casting_rules(drill)


@transaction.atomic
def copy_drill(source: Drill, *, name: str, day: date, with_people: bool) -> Drill:
    """The same plan on another date, with nothing ticked, nobody checked in and no roles."""
    if source.is_quick:
        raise InputError(_("A quick drill is copied by repeating it for another shift."))
    _check_date(day)
    lock_day(source)
    source.refresh_from_db()
    drill = copy(source)
    drill.name, drill.date, drill.protocol = name, day, source.organisation.protocol
    drill.calendar_key, drill.last_retiming = uuid.uuid4(), {}
    drill.is_simulated = source.is_simulated and with_people
    save_copy(drill)
    for session in source.sessions.all():
        deployments = list(session.deployments.all()) if with_people else []
        _copy(deployments, session=save_copy(session, drill=drill, has_begun=False))
    _move_schedule(source, drill)
    _copy(source.checklists.all(), drill=drill)
    _copy(source.planning_points.all(), drill=drill, is_done=False)
    _copy(source.packing_items.all(), drill=drill, is_packed=False)
    copy_attachments(source, drill)
    if with_people:
        listed = {each.person: each.role for each in source.participants.coming()}
        added = add_participants(drill, listed)
        for each in added:
            each.role = listed[each.person]
        Participant.objects.bulk_update(added, ["role"], batch_size=200)
    return drill


def choose_printing(drill: Drill, *, prints_both_sides: bool, has_full_packets: bool) -> None:
    drill.prints_both_sides, drill.has_full_packets = prints_both_sides, has_full_packets
    drill.save(update_fields=["prints_both_sides", "has_full_packets"])


def discard_drill(drill: Drill) -> Deletion:
    """Delete the day with its runs, so that it can be brought back. Real people stay."""
    return discard(drill, *_made_up_for(drill))


def delete_drill(drill: Drill) -> None:
    """For good: for a day that could not be finished making."""
    delete_for_good(drill, *_made_up_for(drill))


def _made_up_for(drill: Drill) -> list[models.QuerySet[Any]]:
    """The simulated people whom no other day has, and the units that only they belong to."""
    elsewhere = Participant.objects.filter(drill__organisation=drill.organisation).exclude(
        drill=drill
    )
    simulated = drill.organisation.people.filter(is_simulated=True)
    going = simulated.exclude(pk__in=elsewhere.values("person"))
    staying = drill.organisation.people.exclude(pk__in=going.values("pk"))
    lines = (
        model.objects.filter(organisation=drill.organisation, is_simulated=True)
        for model in (Agency, Station, Unit, Shift)
    )
    return [going, *(each.exclude(people__in=staying.values("pk")) for each in lines)]


def _check_date(day: date) -> None:
    if day.year not in _YEARS:
        raise InputError(_("Check the year."))


def _move_schedule(before: Drill, after: Drill) -> None:
    """The first session keeps its time on the clock, and the rest their distance from it."""
    first = after.sessions.first()
    with including_deleted():
        first = first or after.sessions.first()
    if first is None or (before.date, before.time_zone) == (after.date, after.time_zone):
        return
    local = first.starts_at.astimezone(before.zone)
    day = local.date() + timedelta((after.date - before.date).days)
    shift = moment_on(day, local.time(), after.zone) - first.starts_at
    with including_deleted():
        after.sessions.update(starts_at=F("starts_at") + shift)
    after.participants.update(left_at=F("left_at") + shift)


def _copy(rows: Iterable[models.Model], **changes: object) -> None:
    for row in rows:
        save_copy(row, **changes)
