"""Giving people their roles, and changing them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.domain.day_cast import DayCast, Holdings
from apps.drills.domain.locking import changing_plan
from apps.drills.domain.posts import Posts
from apps.drills.models import Assignment, Drill, FormerRole, Participant, Session
from apps.drills.roles import Experience, Holding, Place, fill_lineup, objection_to
from apps.drills.roles.vocabulary import COMMANDER

# The second time round, each scenario is cast knowing the ones after it.
_ROUNDS = 2


@dataclass(frozen=True)
class Move:
    session: Session
    participant: Participant
    before: Place | None
    after: Place | None

    def __str__(self) -> str:
        return _("%(session)s: %(name)s goes from %(before)s to %(after)s.") % self._words

    @property
    def summary(self) -> str:
        """For under the person's name."""
        return _("%(session)s: now %(after)s (before: %(before)s).") % self._words

    @property
    def _words(self) -> dict[str, object]:
        return {
            "session": self.session,
            "name": self.participant,
            "before": self.before.title if self.before else _("no role"),
            "after": self.after.title if self.after else _("no role"),
        }


def assign_roles(drill: Drill, *, only: Collection[Session] | None = None) -> list[Session]:
    """Cast every scenario that has not been played afresh. Pinned roles stay.

    Gives those that were left alone only because their time has passed.
    """
    with changing_plan(drill):
        cast = DayCast(drill)
        sessions = [
            each for each in cast.sessions if each.scenario and not cast.may_be_played(each)
        ]
        sessions = [each for each in sessions if only is None or each in only]
        if not sessions:
            raise InputError(_("The schedule has no scenario that is still to be played."))
        if not any(x.is_there_for(each) for x in cast.participants.values() for each in sessions):
            raise InputError(_("Nobody is coming yet. Add people to the day first."))
        FormerRole.objects.filter(session__in=sessions).delete()
        for session in sessions:
            cast.holdings[session.pk] = _pins(cast.holdings[session.pk])
        for session in sessions * _ROUNDS:
            pinned = _pins(cast.holdings[session.pk])
            cast.holdings[session.pk] = cast_scenario(cast, session, pinned)
        for session in sessions:
            _write(session, cast.holdings[session.pk])
        return [each for each in cast.open_sessions if each not in sessions]


def follow_casting_rules(drill: Drill) -> None:
    """After a change to how roles are given, those that are out are assigned again."""
    cast = DayCast(drill)
    sessions = [each for each in cast.open_sessions if not cast.may_be_played(each)]
    if any(map(cast.available, sessions)):
        assign_roles(drill, only=sessions)


def mend_roles(drill: Drill, *, only: Session | None = None) -> list[Move]:
    """After people or scenarios have changed, change as few roles as possible. Gives the moves.

    Scenarios that have no roles yet, and those that have been played, are left alone.
    """
    with changing_plan(drill):
        cast = DayCast(drill)
        return [
            move
            for session in cast.open_sessions
            if only in {None, session}
            for move in _mend(cast, session, cast.holdings[session.pk])
        ]


def seat_newcomers(drill: Drill) -> list[Move]:
    """Those who have no role get what is free. Nobody else moves."""
    with changing_plan(drill):
        cast, moves = DayCast(drill), []
        for session in cast.open_sessions:
            seated = seat_those_without(cast, session, cast.holdings[session.pk])
            moves += store_roles(cast, session, seated)
        return moves


def give_role(session: Session, participant: Participant, place: Place) -> list[Move]:
    """Pin someone to a role. Whoever held it gets theirs in exchange, if the rules allow."""
    return give_roles(session, {participant: place})


def give_roles(session: Session, places: Mapping[Participant, Place]) -> list[Move]:
    """As `give_role`, for all or for none. A patient with no number gets a card that is free.

    Someone who was in another group at that time leaves it.
    """
    with changing_plan(session.drill):
        cast = DayCast(session.drill)
        left = _leave_other_groups(cast, session, places)
        before = cast.holdings[session.pk]
        given = _choose_cards(cast, session, {each.pk: place for each, place in places.items()})
        _require_allowed(cast, session, given)
        taken = {place: pk for pk, place in given.items() if not place.is_shared}
        held = {pk: each for pk, each in before.items() if each.place not in taken}
        for pk in before.keys() - held.keys() - given.keys():
            former = before.get(taken[before[pk].place])
            if former and former.place not in taken:
                held[pk] = Holding(former.place)
        held |= {pk: Holding(place, is_pinned=True) for pk, place in given.items()}
        moves = _mend(cast, session, held)
        for other in left:
            staying = {pk: x for pk, x in cast.holdings[other.pk].items() if pk not in given}
            moves += _mend(cast, other, staying)
        return moves


def gather_crews(session: Session, unit_ids: Collection[int]) -> None:
    """Those of these units who respond in another group at that time come over, unless pinned."""
    if not unit_ids:
        return
    with changing_plan(session.drill):
        cast = DayCast(session.drill)
        if session not in cast.open_sessions:
            return
        others = [each for each in cast.parallels[session.pk] if each in cast.open_sessions]
        leaving = {
            (other, pk)
            for other in others
            for pk, holding in cast.holdings[other.pk].items()
            if holding.place.role.is_tested and not holding.is_pinned
            if cast.participants[pk].unit_id in unit_ids
        }
        for other, pk in leaving:
            other.assignments.filter(participant=pk).delete()
            other.former_roles.filter(participant=pk).delete()
        if leaving:
            mend_roles(session.drill)


def list_roles(drill: Drill, places: Mapping[Participant, Place | None]) -> list[Move]:
    """Put people down for a role for the whole day, or with None for none. Their pins go."""
    with changing_plan(drill):
        posts, changed = Posts(drill.organisation_id), []
        for participant, place in places.items():
            if place and not posts.allows(place):
                raise InputError(_("There is no role “%(role)s”.") % {"role": place.title})
            if participant.role != (key := place.key if place else ""):
                participant.role = key
                changed.append(participant)
        if not changed:
            return []
        Participant.objects.bulk_update(changed, ["role"], batch_size=200)
        sessions = DayCast(drill).open_sessions
        Assignment.objects.filter(session__in=sessions, participant__in=changed).update(
            is_pinned=False
        )
        return mend_roles(drill)


def swap_roles(session: Session, one: Participant, other: Participant) -> list[Move]:
    """Exchange two people's roles, and pin both."""
    with changing_plan(session.drill):
        cast = DayCast(session.drill)
        held = dict(cast.holdings[session.pk])
        for each in (one, other):
            if each.pk not in held:
                raise InputError(_("%(name)s has no role to swap.") % {"name": each})
        places = {one.pk: held[other.pk].place, other.pk: held[one.pk].place}
        _require_allowed(cast, session, places)
        held |= {pk: Holding(place, is_pinned=True) for pk, place in places.items()}
        return _mend(cast, session, held)


def pin_role(session: Session, participant: Participant, *, is_pinned: bool) -> None:
    with changing_plan(session.drill):
        session.assignments.filter(participant=participant).update(is_pinned=is_pinned)
        if is_pinned and session.assignments.filter(participant=participant).exists():
            session.former_roles.filter(participant=participant).delete()


def cast_scenario(cast: DayCast, session: Session, held: Holdings) -> Holdings:
    """Everyone's role, with as few moves from `held` as will fill the lineup. It stores nothing."""
    return _fill(cast, session, fitting_roles(cast, session, held))


def seat_those_without(cast: DayCast, session: Session, held: Holdings) -> Holdings:
    fixed = {pk: Holding(holding.place, is_pinned=True) for pk, holding in held.items()}
    return _fill(cast, session, fixed) | held


def fitting_roles(
    cast: DayCast, session: Session, held: Holdings, *, strictly: bool = False
) -> Holdings:
    """Those of `held` that can stand. `strictly` lets only a pin overrule an objection."""
    candidates = {each.id: each for each in cast.candidates(session)}
    held = {pk: holding for pk, holding in held.items() if pk in candidates}
    ages = {opening.place: opening.card_age for opening in cast.lineup(session, held)}

    def can_stand(pk: int, holding: Holding) -> bool:
        objection = objection_to(candidates[pk], holding.place, ages.get(holding.place))
        if objection and (objection.is_final or (strictly and not holding.is_pinned)):
            return False
        return holding.place in ages or holding.place.is_shared

    return {pk: holding for pk, holding in held.items() if can_stand(pk, holding)}


def store_roles(cast: DayCast, session: Session, after: Holdings) -> list[Move]:
    """Gives the moves of those who will be there."""
    before = cast.holdings[session.pk]
    kept = {pk: each for pk, each in before.items() if after.get(pk) == each}
    after = cast.holdings[session.pk] = {
        pk: kept.get(pk) or replace(each, place=each.place.named(cast.posts.names))
        for pk, each in after.items()
    }
    if after != before:
        _write(session, after)
    return _moves(cast, session, before, after)


def moves_between(before: DayCast, after: DayCast) -> list[Move]:
    """Of one day, read twice."""
    return [
        move
        for each in after.sessions
        for move in _moves(after, each, before.holdings[each.pk], after.holdings[each.pk])
    ]


def _moves(cast: DayCast, session: Session, before: Holdings, after: Holdings) -> list[Move]:
    moves = [
        Move(session, each, *(side[pk].place if pk in side else None for side in (before, after)))
        for pk, each in cast.participants.items()
        if each.is_there_for(session)
    ]
    return [move for move in moves if move.before != move.after]


def _pins(held: Holdings) -> Holdings:
    return {pk: holding for pk, holding in held.items() if holding.is_pinned}


def _leave_other_groups(
    cast: DayCast, session: Session, participants: Collection[Participant]
) -> list[Session]:
    """Gives the sessions that someone leaves."""
    left = []
    for other in cast.parallels[session.pk]:
        if leavers := [each for each in participants if each.pk in cast.holdings[other.pk]]:
            if cast.is_played(other) and not cast.is_played(session):
                message = _("%(name)s is playing in “%(session)s” at that time.")
                raise InputError(message % {"name": leavers[0], "session": other})
            left.append(other)
        other.former_roles.filter(participant__in=participants).delete()
    for each in participants if cast.parallels[session.pk] else ():
        cast.groups.move(cast.participants.get(each.pk, each), session)
    return left


def _choose_cards(cast: DayCast, session: Session, places: Mapping[int, Place]) -> dict[int, Place]:
    """Their own card if they have one, or else one that nobody holds, or else one not pinned."""
    held, chosen = cast.holdings[session.pk], dict(places)
    holdings = {each.place: each for pk, each in held.items() if pk not in places}
    cards = [x.place for x in cast.lineup(session, held) if x.place.card]
    cards = [x for x in cards if not (x in holdings and holdings[x].is_pinned)]
    own = {each.place for pk, each in held.items() if pk in places}
    cards.sort(key=lambda card: (card in own, card in holdings))
    for pk, place in places.items():
        if place.card is None and place.role.is_acted:
            free = [x for x in cards if x.role is place.role and x not in chosen.values()]
            if not free:
                message = _("“%(session)s” has no card left for %(name)s.")
                raise InputError(message % {"session": session, "name": cast.participants.get(pk)})
            chosen[pk] = held[pk].place if pk in held and held[pk].place in free else free[0]
    return chosen


def _require_allowed(cast: DayCast, session: Session, places: Mapping[int, Place]) -> None:
    lineup = cast.lineup(session, cast.holdings[session.pk])
    ages = {opening.place: opening.card_age for opening in lineup}
    candidates = {each.id: each for each in cast.candidates(session)}
    is_in_field, taken = session.kind == Session.Kind.SCENARIO, set()
    for pk, place in places.items():
        name, words = cast.participants.get(pk, ""), {"role": place.named(cast.posts.names).title}
        if place not in ages and not (place.is_shared and is_in_field and cast.posts.allows(place)):
            raise InputError(_("This scenario has no role “%(role)s”.") % words)
        if place in taken and not place.is_shared:
            raise InputError(_("“%(role)s” is for one person.") % words)
        taken.add(place)
        if pk not in candidates:
            raise InputError(_("%(name)s will not be there.") % {"name": name})
        objection = objection_to(candidates[pk], place, ages.get(place))
        if objection and objection.is_final:
            raise InputError(objection.about(str(name)))


def _mend(cast: DayCast, session: Session, held: Holdings) -> list[Move]:
    """These moves are for good: no undo takes them back."""
    is_record = session.is_over and cast.is_played(session)
    after = held if is_record else cast_scenario(cast, session, held)
    before = cast.holdings[session.pk]
    settled = [pk for pk in after if after[pk] != before.get(pk)]
    session.former_roles.filter(participant__in=settled).delete()
    return store_roles(cast, session, after)


def _fill(cast: DayCast, session: Session, held: Holdings) -> Holdings:
    pinned, people = _pins(held), cast.candidates(session)
    if session.kind == Session.Kind.TABLETOP:
        people = [
            each
            for each in people
            if each.experience is Experience.EXPERIENCED
            or each.is_listed_for(COMMANDER)
            or each.id in pinned
        ]
    return {
        pk: Holding(place, pk in pinned)
        for pk, place in fill_lineup(cast.lineup(session, held), people, held).items()
        if place == COMMANDER or session.kind == Session.Kind.SCENARIO
    }


def _write(session: Session, held: Holdings) -> None:
    session.assignments.all().delete()
    Assignment.objects.bulk_create(
        Assignment(session=session, participant_id=pk, place=each.place, is_pinned=each.is_pinned)  # type: ignore[misc]
        for pk, each in held.items()
    )
