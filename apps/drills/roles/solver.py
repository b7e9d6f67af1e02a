"""Filling a lineup, as an assignment problem.

Five aims are ranked, and each weight exceeds all that the aims below it can add up to along one
chain of moves: give people the post or card that the list has them down for, fill the essential
roles by tier, move nobody unless that gives someone the kind of role that they are listed for,
fill the other roles by tier, and give people the roles that suit them.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from apps.drills.roles.candidates import ADULT_AGE, Candidate, Experience, can_be_cast, spare_place
from apps.drills.roles.lineup import Opening
from apps.drills.roles.posts import Post
from apps.drills.roles.qualifications import Level
from apps.drills.roles.vocabulary import COMMANDER, OBSERVER, Place, Role

_WORST_FIT = 1500
_WELCOME_TIERS = 4
_MOST_TIMES_LED = 3
_SECOND_LEADER_OF_A_UNIT = 20
"""Less than the lack of a paramedic for treatment, and more than that for another post."""


@dataclass(frozen=True, slots=True)
class Holding:
    place: Place
    is_pinned: bool = False


def fill_lineup(
    lineup: Sequence[Opening], candidates: Sequence[Candidate], held: Mapping[int, Holding]
) -> dict[int, Place]:
    """Each candidate's place, by id. Those in `held` move as little as can be, or never if pinned.

    Adults who are left over do what the list says, or observe. Children get no place then.
    """
    # The models import this package, so at the top it would slow the start of every command.
    from scipy.optimize import linear_sum_assignment

    places = {x.id: held[x.id].place for x in candidates if x.id in held and held[x.id].is_pinned}
    people = [each for each in candidates if each.id not in places]
    openings = list(lineup)
    for place in places.values():
        if taken := next((each for each in openings if each.place == place), None):
            openings.remove(taken)
    costs = _costs(openings, people, held)
    leading = [index for index, each in enumerate(openings) if each.place.role is Role.LEADER]
    spared: set[int] = set()
    while True:
        chosen = dict(places)
        for row, column in zip(*linear_sum_assignment(costs), strict=True):
            if column < len(openings):
                chosen[people[row].id] = openings[column].place
            elif not people[row].is_child:
                chosen[people[row].id] = spare_place(people[row])
        # A cost cannot depend on who else leads, so units that lost several are spared in turn.
        kept = _first_of_several_leaders(candidates, chosen, places)
        if not (units := kept.keys() - spared):
            return chosen | _cards_to_keep(openings, people, held, chosen)
        rows = [i for i, x in enumerate(people) if x.unit_id in units and x.id not in kept.values()]
        costs[np.ix_(rows, leading)] += _SECOND_LEADER_OF_A_UNIT
        spared |= units


def _cards_to_keep(
    openings: Sequence[Opening],
    people: Sequence[Candidate],
    held: Mapping[int, Holding],
    chosen: Mapping[int, Place],
) -> dict[int, Place]:
    """One patient is as good as another, so nobody leaves a card empty to take an earlier one."""
    taken = set(chosen.values())
    empty = {x.place: x.card_age for x in openings if x.place.card and x.place not in taken}
    return {
        each.id: before
        for each in people
        if each.id in held and each.id in chosen and not each.has_own_place
        if (before := held[each.id].place) in empty and before.role is chosen[each.id].role
        if can_be_cast(each, before, empty[before])
    }


def _first_of_several_leaders(
    candidates: Sequence[Candidate], chosen: Mapping[int, Place], pinned: Collection[int]
) -> dict[int, int]:
    """For each unit with more than one, by its id, the leader with the best claim."""
    leaders = defaultdict(list)
    for each in candidates:
        if each.unit_id and chosen.get(each.id, OBSERVER).role is Role.LEADER:
            claim = (each.id not in pinned, not each.has_own_place, chosen[each.id].order)
            leaders[each.unit_id].append((claim, each.id))
    return {unit: min(several)[1] for unit, several in leaders.items() if len(several) > 1}


def _costs(
    openings: Sequence[Opening], people: Sequence[Candidate], held: Mapping[int, Holding]
) -> np.ndarray:
    """A row for each person; a column for each opening, then one for each to stand by in."""
    count = len(people)
    welcome_step = _WORST_FIT * (count + 1)
    move = welcome_step * (_WELCOME_TIERS + 1)
    listed_role = 3 * move
    essential_step = (listed_role + move) * (count + 1)
    tiers = sorted({(each.is_essential, -each.tier) for each in openings})
    worth = {
        tier: (rank + 1) * (essential_step if tier[0] else welcome_step)
        for rank, tier in enumerate(tiers)
    }
    listed_step = essential_step * (len(tiers) + 2)
    kinds = {(each.place, each.card_age): 0 for each in openings}
    kinds = {kind: index for index, kind in enumerate(kinds)}
    least_for_command = _best_for_command(people)

    def cost_of(person: Candidate, place: Place, age: float | None, before: Place | None) -> float:
        cost = _misfit(person, place, age) if can_be_cast(person, place, age) else np.inf
        if person.has_own_place and person.is_listed_for(place):
            cost -= listed_step
        elif place == COMMANDER != before and _command_level(person) < least_for_command:
            cost = np.inf
        elif person.is_listed_for(place) and not place.is_shared:
            cost -= listed_role
        return cost + move * (before not in (None, place))

    by_kind = np.empty((count, len(kinds) + 1))
    for row, person in enumerate(people):
        before = held[person.id].place if person.id in held else None
        # Of hundreds of cards, those that they have had no dealings with differ only in age,
        # and for an adult only in whether they are a child's.
        known = {x.card for x in (before, person.listed_as, *person.other_places) if x}
        alike: dict[object, float] = {}
        for (place, age), column in kinds.items():
            band = age if person.is_child else age is not None and age < ADULT_AGE
            key = (place.role, band) if place.card and place.card not in known else column
            if key not in alike:
                alike[key] = cost_of(person, place, age, before)
            by_kind[row, column] = alike[key]
        spare = spare_place(person)
        by_kind[row, -1] = _misfit(person, spare, None) + move * (before not in (None, spare))
    columns = [kinds[each.place, each.card_age] for each in openings] + [len(kinds)] * count
    gains = [worth[each.is_essential, -each.tier] for each in openings] + [0] * count
    return np.asarray(by_kind[:, columns] - np.array(gains))


def _best_for_command(people: Sequence[Candidate]) -> Level:
    """A cost would not do: it would give way whenever the best could fill another role."""
    free = (x for x in people if not x.has_own_place and can_be_cast(x, COMMANDER, None))
    return max(map(_command_level, free), default=Level.LEARNER)


def _command_level(person: Candidate) -> Level:
    """In a rotation, paramedics take turns with the officers."""
    level = person.qualification.command
    return min(level, Level.PARAMEDIC) if person.rotates else level


def _misfit(person: Candidate, place: Place, card_age: float | None) -> float:
    """From 0 to `_WORST_FIT`."""
    if person.is_child:
        part = ADULT_AGE if card_age is None else card_age
        return _WORST_FIT if place == OBSERVER else abs(part - (person.age or 0))
    is_listed = person.is_listed_for(place)
    if person.experience is Experience.NONE or (is_listed and place.card):
        # They came to act, so acting again is no loss; but they rotate.
        turns = sum(other.role is place.role for other in person.other_places)
        is_other_part = person.listed_as is not None and not is_listed
        return min(turns, 5) * 10 + (300 if place == OBSERVER else 60 * is_other_part)
    cost = _repetition(person, place) + _unsuitability(person, place, card_age)
    return min(cost + 500 * (person.listed_as is not None and not is_listed), _WORST_FIT)


def _repetition(person: Candidate, place: Place) -> int:
    if not person.rotates:
        return 2 * (place not in person.other_places)
    return sum(
        100 * (other.role is place.role) + 40 * (other == place) for other in person.other_places
    )


def _unsuitability(person: Candidate, place: Place, card_age: float | None) -> int:
    is_experienced = person.experience is Experience.EXPERIENCED
    if place.role is Role.LEADER:
        if not person.rotates:
            return _shortfall(person, place) + 5 * (not is_experienced)
        led = min(person.times_led, _MOST_TIMES_LED)
        return (50 + 10 * led) * bool(led) + _shortfall(person, place) + 5 * is_experienced
    if place.role is Role.STAFF:
        return 50 * (not is_experienced)
    if place.role is Role.SHADOW:
        return 5 * (person.experience is not Experience.NEW)
    if place.role is Role.PATIENT:
        return 5 * (card_age is not None and card_age < ADULT_AGE)
    return 0


def _shortfall(person: Candidate, place: Place) -> int:
    """How far their qualification is from what the post calls for."""
    has = person.qualification
    if place.post == Post.DISPATCH:
        return 45 * (not has.is_dispatcher)
    if place.post == Post.EXTRICATION:
        return 20 * (not has.is_fire)
    if place.post == Post.BASE_HOSPITAL:
        return 45 * (has.care is not Level.HOSPITAL)
    if place == COMMANDER:
        return 8 * (has.care < Level.HOSPITAL)
    is_clinical = place.post is not None and Post.TREATMENT in place.post.duties
    if person.rotates and not is_clinical:
        # Any EMT can take a turn here, which leaves the paramedics theirs in command.
        return 20 * (has.care < Level.BASIC) + 10 * (has.command >= Level.PARAMEDIC)
    return (12 if is_clinical else 8) * max(Level.HOSPITAL - has.care, 0)
