"""A day's schedule. Lengths and gaps are real time, so a change of daylight saving bends none."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.rows import save_copy
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.drills.domain.casting import Move, assign_roles, mend_roles
from apps.drills.domain.covering import follow_attendance
from apps.drills.domain.locking import as_stored, changing_plan, lock_day
from apps.drills.domain.timetable import Afternoon, standard_sessions
from apps.drills.models import Drill, Session
from apps.scenarios.models import Scenario

MOST_SESSIONS = 100
_LONGEST_TITLE = 120
_FURTHEST_FROM_THE_DAY = timedelta(days=3)
_CASTING_FIELDS = ["scenario_id", "is_taught", "staffing", "responders"]


@dataclass(frozen=True)
class Retiming:
    """The last change to a day's times, while the schedule is as it left it."""

    sessions: list[Session]
    """Those that it moved, unsaved, with the times that they had before."""
    key: str


def moment_on(day: date, clock: time, zone: tzinfo) -> datetime:
    return datetime.combine(day, clock, zone).astimezone(UTC)


def moment_near(near: datetime, clock: time, zone: tzinfo) -> datetime:
    """When the clock shows `clock`, on whichever side of midnight is closer to `near`."""
    day = near.astimezone(zone).date()
    moments = (moment_on(day + timedelta(days), clock, zone) for days in (0, 1, -1))
    return min(moments, key=lambda moment: abs(moment - near))


@organisation_language()
def lay_out_schedule(
    drill: Drill,
    start: time,
    afternoon: Afternoon,
    scenarios: Sequence[Scenario | None],
    *,
    first_is_taught: bool = True,
) -> None:
    """Give a day that has no schedule the standard one. The tabletop plays a taught scenario."""
    sessions = standard_sessions(drill, moment_on(drill.date, start, drill.zone), afternoon)
    field = [session for session in sessions if session.kind == Session.Kind.SCENARIO]
    for session, scenario in zip(field, scenarios, strict=False):
        session.scenario = scenario
    if first_is_taught:
        tabletop = next(each for each in sessions if each.kind == Session.Kind.TABLETOP)
        tabletop.scenario = field[0].scenario
        tabletop.is_taught = field[0].is_taught = True
    with changing_plan(drill):
        if drill.sessions.exists():
            raise InputError(_("This day has a schedule already."))
        Session.objects.bulk_create(sessions)


@transaction.atomic
def save_session(session: Session, *, move_later: bool = False) -> list[Move]:
    """With `move_later`, the sessions after it move to fit."""
    drill = session.drill
    _tidy(session)
    with _retiming(drill) as moves:
        before = as_stored(session) if session.pk else None
        _check(session, before)
        if move_later:
            _fit_others(session, before)
        session.save()
        if before and before.kind != session.kind:
            session.assignments.all().delete()
            session.former_roles.all().delete()
    if before and any(getattr(before, name) != getattr(session, name) for name in _CASTING_FIELDS):
        moves += mend_roles(drill)
    return moves


@transaction.atomic
@organisation_language()
def add_group(session: Session) -> Session:
    """A second group plays its scenario at the same time. Roles that are out are shared afresh."""
    drill = session.drill
    lock_day(drill)
    session = as_stored(session)
    if session.kind != Session.Kind.SCENARIO or session.has_begun:
        raise InputError(_("Only a field scenario that has not begun can get another group."))
    groups = [each for each in drill.sessions.all() if each == session or each.is_beside(session)]
    suffix = _(", group %d") % (len(groups) + 1)
    _require_room(drill.sessions.count() + 1)
    group = copy(session)
    with changing_plan(drill):
        save_copy(group, title=groups[0].title[: _LONGEST_TITLE - len(suffix)] + suffix)
    if session.assignments.exists():
        assign_roles(drill, only=[*groups, group])
    return group


def _fit_others(session: Session, before: Session | None) -> None:
    others = list(session.drill.sessions.exclude(pk=session.pk or 0))
    # Another group that starts with it is neither earlier nor later.
    others = [
        x
        for x in others
        if not (before and x.starts_at == before.starts_at and x.is_beside(before))
    ]
    start, end = (before.starts_at, before.ends_at) if before else (session.starts_at,) * 2
    earlier = [each for each in others if each.starts_at < start]
    if any(each.starts_at >= session.starts_at for each in earlier):
        _make_room(session, [each for each in others if each.starts_at >= session.starts_at])
    elif later := others[len(earlier) :]:
        # They follow its end, but are not pulled onto what comes before it.
        free = [min(each.ends_at - later[0].starts_at, timedelta()) for each in earlier]
        shift = max([session.ends_at - end, *free])
        moved = Session.objects.filter(pk__in=[each.pk for each in later])
        moved.update(starts_at=F("starts_at") + shift)


def _make_room(session: Session, later: Sequence[Session]) -> None:
    """For one that jumps ahead of others. They are pushed, until gaps have taken up the push."""
    push, reached = session.ends_at - session.starts_at, session.starts_at
    for each in later:
        push = max(push - max(each.starts_at - reached, timedelta()), timedelta())
        reached = max(reached, each.ends_at)
        each.starts_at += push
    Session.objects.bulk_update(later, ["starts_at"])


def delete_session(session: Session) -> Deletion:
    with changing_plan(session.drill):
        if as_stored(session).has_begun:
            raise InputError(_("It has been started, so it stays. To remove it, delete its run."))
        return discard(session, name=f"{session.drill}: {session}")


@transaction.atomic
def take_up_session(session: Session) -> list[Move]:
    """After it was brought back, its roles catch up with who has come and gone meanwhile."""
    moves = follow_attendance(session.drill)
    _require_room(session.drill.sessions.count())
    return moves + mend_roles(session.drill, only=session)


def move_session(session: Session, *, earlier: bool) -> list[Move]:
    """Change places with its neighbour. The gap between the two, and all else, stays."""
    with _retiming(session.drill) as moves:
        sessions = list(session.drill.sessions.all())
        index = sessions.index(as_stored(session)) - earlier
        if 0 <= index < len(sessions) - 1:
            first, second = sessions[index : index + 2]
            gap = max(second.starts_at - first.ends_at, timedelta())
            second.starts_at = first.starts_at
            first.starts_at = second.ends_at + gap
            Session.objects.bulk_update([first, second], ["starts_at"])
    return moves


def shift_sessions(drill: Drill, by: timedelta, *, first: Session | None = None) -> list[Move]:
    """Move `first` and all after it, or else the whole day."""
    with _retiming(drill) as moves:
        sessions = drill.sessions.all()
        if first:
            sessions = sessions.filter(starts_at__gte=as_stored(first).starts_at)
        for session in sessions:
            _require_near_the_day(drill, session.starts_at + by)
        sessions.update(starts_at=F("starts_at") + by)
    return moves


@transaction.atomic
def restart_at(drill: Drill, start: time, first: Session | None = None) -> list[Move]:
    """Shift so that `first`, or else the whole day, starts when the clock shows `start`."""
    lock_day(drill)
    if first:
        first = as_stored(first)
        by = moment_near(first.starts_at, start, drill.zone) - first.starts_at
        return shift_sessions(drill, by, first=first)
    if opening := drill.sessions.first():
        return shift_sessions(drill, moment_on(drill.date, start, drill.zone) - opening.starts_at)
    return []


def last_retiming(drill: Drill) -> Retiming | None:
    changes = Drill.objects.values_list("last_retiming", flat=True).get(pk=drill.pk)
    sessions = list(drill.sessions.filter(pk__in=changes))
    for session in sessions:
        (start, minutes), after = changes[str(session.pk)]
        if _times_of(session) != after:
            return None
        session.starts_at, session.minutes = datetime.fromisoformat(start), minutes
    return Retiming(sessions, fingerprint(changes)) if sessions else None


def undo_retiming(drill: Drill, seen: str | None = None) -> list[Move]:
    """Put the times back. `seen` is the key of the change that was offered for undoing."""
    with changing_plan(drill):
        retiming = last_retiming(drill)
        if retiming is None:
            raise InputError(_("There is no change of times to undo."))
        if seen not in {None, retiming.key}:
            raise InputError(_("The times have changed again, so nothing was put back."))
        Session.objects.bulk_update(retiming.sessions, ["starts_at", "minutes"])
        Drill.objects.filter(pk=drill.pk).update(last_retiming={})
        return follow_attendance(drill)


@contextmanager
def _retiming(drill: Drill) -> Iterator[list[Move]]:
    """A change of times that can be undone. Afterwards the list holds the changes of role."""
    moves: list[Move] = []
    with changing_plan(drill):
        before = {each.pk: _times_of(each) for each in drill.sessions.all()}
        yield moves
        changes = {
            str(each.pk): [before[each.pk], _times_of(each)]
            for each in drill.sessions.filter(pk__in=before)
            if before[each.pk] != _times_of(each)
        }
        if changes:
            Drill.objects.filter(pk=drill.pk).update(last_retiming=changes)
            moves += follow_attendance(drill)


def _times_of(session: Session) -> list[object]:
    return [session.starts_at.isoformat(), session.minutes]


def find_clashes(sessions: Sequence[Session]) -> dict[int, list[Session]]:
    """By id, what each session overlaps, apart from the groups that play beside it."""
    clashes = {
        x.pk: [y for y in sessions if x != y and x.overlaps(y) and not x.is_beside(y)]
        for x in sessions
    }
    return {pk: others for pk, others in clashes.items() if others}


def find_spoilers(sessions: Iterable[Session]) -> list[tuple[Session, Session]]:
    """Each untaught field scenario whose patients everyone meets earlier, and where they do."""
    first_playing: dict[int, Session] = {}
    spoilers = []
    for session in sessions:
        if session.scenario_id:
            first = first_playing.setdefault(session.scenario_id, session)
            if not (first is session or session.is_taught or session.is_beside(first)):
                spoilers.append((session, first))
    return spoilers


def _tidy(session: Session) -> None:
    session.starts_at = session.starts_at.astimezone(UTC)
    if session.kind not in Session.PLAYED_KINDS:
        session.scenario, session.is_taught = None, False
    if session.kind != Session.Kind.LECTURE:
        session.lecture = ""


def _check(session: Session, before: Session | None) -> None:
    _require_near_the_day(session.drill, session.starts_at)
    _require_room(session.drill.sessions.count() + (before is None))
    if before and before.has_begun:
        session.has_begun = True
        if (before.kind, before.scenario_id) != (session.kind, session.scenario_id):
            raise InputError(_("It has been played, so its scenario stays. Add another session."))


def _require_room(count: int) -> None:
    if count > MOST_SESSIONS:
        raise InputError(_("A day takes up to %(count)d sessions.") % {"count": MOST_SESSIONS})


def _require_near_the_day(drill: Drill, moment: datetime) -> None:
    if abs(moment - moment_on(drill.date, time(12), drill.zone)) > _FURTHEST_FROM_THE_DAY:
        raise InputError(_("That is more than three days from the drill. Change the day's date."))
