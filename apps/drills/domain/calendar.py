"""The schedule as an iCalendar file. Like the schedule, it gives no scenario away.

A calendar knows an event by its UID, and takes the one with the highest SEQUENCE (RFC 5545, 3.8.4.7
and 3.8.7.4). So the first never changes, and the second rises whenever the event has.
"""

import uuid
from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC
from typing import Any

import icalendar
from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.web.downloads import download
from apps.drills.domain.locking import lock_day
from apps.drills.models import Assignment, CalendarEvent, Drill, Session

_WHOLE_DAY = "day"


@organisation_language()
def calendar_download(drill: Drill, roles: Mapping[int, str] | None = None) -> HttpResponse:
    """`roles` adds one person's role to each session, by its id."""
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//mcidrill//Drill day//EN")
    calendar.add("version", "2.0")
    for issued, properties in _issue_events(drill, roles or {}):
        event = icalendar.Event()
        stamp = {"uid": str(issued.uid), "sequence": issued.sequence, "dtstamp": issued.revised_at}
        for name, value in (stamp | properties).items():
            event.add(name, value)
        calendar.add_component(event)
    return download(calendar.to_ical(), title=drill.name, extension="ics")


@transaction.atomic
def _issue_events(
    drill: Drill, roles: Mapping[int, str]
) -> list[tuple[CalendarEvent, dict[str, Any]]]:
    lock_day(drill)
    earlier = {each.subject: each for each in drill.calendar_events.all()}

    def take(subject: str) -> CalendarEvent:
        return earlier.pop(subject) if subject in earlier else _new_event(drill, subject)

    # Everyone's file has the same events, so anyone's new role is a revision.
    casts = defaultdict(list)
    for each in Assignment.objects.filter(session__drill=drill).order_by("participant_id"):
        casts[each.session_id].append((each.participant_id, each.place.key))
    events = []
    for session in drill.sessions.all():
        subject, properties = f"session {session.pk}", _properties(drill, session)
        issued = take(subject)
        issued.starts_at = session.starts_at
        _revise(issued, properties, casts[session.pk])
        if role := roles.get(session.pk):
            properties["summary"] = f"{session.title_for_players}: {role}"
        events.append((issued, properties))
    if not events:
        issued = take(_WHOLE_DAY)
        properties = {"summary": drill.name, "dtstart": drill.date, "location": drill.place}
        _revise(issued, properties)
        events.append((issued, properties))
    for issued in earlier.values():
        _revise(issued, "cancelled")
        summary = _("No longer on the schedule of %(day)s") % {"day": drill}
        start = issued.starts_at or drill.date
        events.append((issued, {"summary": summary, "dtstart": start, "status": "CANCELLED"}))
    return events


def _properties(drill: Drill, session: Session) -> dict[str, Any]:
    return {
        "summary": session.title_for_players,
        "dtstart": session.starts_at.astimezone(UTC),
        "dtend": session.ends_at.astimezone(UTC),
        "location": ", ".join(filter(None, [session.place, drill.place])),
        "description": "\n".join(filter(None, [drill.name, session.notes])),
    }


def _new_event(drill: Drill, subject: str) -> CalendarEvent:
    if drill.calendar_key:
        uid = uuid.uuid5(drill.calendar_key, subject)
        return CalendarEvent(drill=drill, subject=subject, uid=uid)
    # A day that 0.1.0 deleted may come back, and calendars hold its events as revision 0.
    identity = f"mcidrill {drill.organisation.name} {drill.pk} {subject}"
    uid = uuid.uuid5(uuid.NAMESPACE_OID, identity)
    return CalendarEvent(drill=drill, subject=subject, uid=uid, sequence=1)


def _revise(event: CalendarEvent, *content: object) -> None:
    if event.digest != (digest := fingerprint(repr(content))):
        event.sequence += event.pk is not None
        event.digest, event.revised_at = digest, timezone.now()
        event.save()
