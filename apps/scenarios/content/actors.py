"""Fitting a scenario's cards to those who will act them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

from scipy.optimize import linear_sum_assignment

from apps.scenarios.cards import Card, CardRole, fit_to_age
from apps.scenarios.content.bank import case_of, mechanisms
from apps.scenarios.content.generator import (
    USUAL_MIX,
    PatientDraw,
    find_mechanism,
    shuffled_categories,
)
from apps.scenarios.content.identities import with_fitting_history, with_identities, with_relations
from apps.scenarios.content.translating import translated
from apps.scenarios.scripts import Script, tally
from apps.scenarios.scripts.editing import with_parts
from apps.scenarios.scripts.families import families_of
from apps.scenarios.scripts.schema import IDENTITY, PATIENTS

_ADULTS = range(18, 71)
_KEPT = ("number", "incident", "hidden", *(field.name for field in IDENTITY))
_OF_AN_ADULT = re.compile(
    r"(?i)\b(adult|driver|driving|parent of|pregnant|husband|wife|elderly|retired|teacher|guide"
    r"|erwachsene[rn]?|(bus|auto|lkw)?fahrer(in)?|am steuer|(mutter|vater|elternteil) (von|de[rs])"
    r"|schwanger\w*|ehe(mann|frau)|rentner(in)?|senior(in)?|lehrer(in)?|lehrkraft|reiseleit\w+"
    r"|adult[oa]|autista|conducente|alla guida|(madre|padre|genitore) d(i|el\w*)|incinta|marito"
    r"|moglie|anzian[oa]|pensionat[oa]|insegnante)\b"
)
_YEARS_FOR_A_MISFIT = 100  # as which a case that is wrong for the age counts


@dataclass(frozen=True)
class CastMember:
    age: int | None = None
    """A minor's. An adult can play any card as it is."""
    card: int | None = None
    """The one that they hold, and keep."""


def fit_to_actors(script: Script, actors: Sequence[CastMember], *, mechanism: str = "") -> Script:
    """Each minor gets a card of their own age, which keeps its number and its category.

    With `mechanism`, patients are added until every actor has a card.
    """
    random = Random(f"actors {script.title}")
    scene = find_mechanism(mechanism or likeliest_mechanism(script))
    draw = PatientDraw(scene, script.rules, random)
    minors = [actor for actor in actors if actor.age is not None]
    cards = {card.number: card for card in script.patients}
    matched = _match(minors, [card for card in script.patients if card.role is CardRole.PATIENT])
    for index, card in matched.items():
        cards[card.number] = _at_age(card, minors[index].age or 0, script, draw)
    aged = {card.number for card in script.patients if cards[card.number] != card}
    for family in families_of(cards.values()):
        if any(card.number in aged for card in family):
            cards |= {card.number: card for card in with_relations(family)}
    left_over = [actor.age for index, actor in enumerate(minors) if index not in matched]
    left_over += [None] * (len(actors) - len(cards) - len(left_over))
    fitted = with_parts(script, PATIENTS, cards.values())
    return _with_more(fitted, left_over, draw) if mechanism and left_over else fitted


def tells_of_an_adult(card: Card) -> bool:
    return bool(_OF_AN_ADULT.search(card.story))


def likeliest_mechanism(script: Script) -> str:
    """The one that the scenario was drawn from, or else that its words and injuries suggest."""
    causes = [
        cause for case in filter(None, map(case_of, script.patients)) for cause in case.causes
    ]
    told = f"{script.title} {script.title} {script.story}"

    def likeness(key: str) -> tuple[bool, int, float]:
        scene = mechanisms()[key]
        weights = {name: cause.weight for name, cause in scene.causes.items()}
        shared = sum(weights.get(cause, 0) for cause in causes) / sum(weights.values())
        return translated(scene).hazards == script.hazard_list, scene.count_mentions(told), shared

    return max(mechanisms(), key=likeness)


def _match(minors: Sequence[CastMember], cards: Sequence[Card]) -> Mapping[int, Card]:
    """The card for each minor, by their place in the list, so that the least is changed."""
    if not (minors and cards):
        return {}
    cases, adults = list(map(case_of, cards)), list(map(tells_of_an_adult, cards))

    def cost(actor: CastMember, place: int) -> float:
        card, case, age = cards[place], cases[place], actor.age or 0
        is_misfit = adults[place] or (case is not None and not case.ages_among(range(age, age + 1)))
        years = abs((_ADULTS.start if card.findings.age is None else card.findings.age) - age)
        return years + _YEARS_FOR_A_MISFIT * (is_misfit - 10 * (actor.card == card.number))

    costs = [[cost(actor, place) for place in range(len(cards))] for actor in minors]
    rows, columns = linear_sum_assignment(costs)
    return {int(row): cards[column] for row, column in zip(rows, columns, strict=True)}


def _at_age(card: Card, age: int, script: Script, draw: PatientDraw) -> Card:
    """A case from the bank that is wrong for the age gives way to another. Other stories stay."""
    if card.findings.age is not None and int(card.findings.age) == age:
        return card
    case, ages = case_of(card), range(age, age + 1)
    if case is None:
        return fit_to_age(card, age, script.rules) or card
    aged = fit_to_age(card, age, script.rules) if case.ages_among(ages) else None
    if aged is None:
        drawn = draw.card(card.assess(script.rules).category, [ages])
        place = card.place if drawn.trapped == card.trapped else ""
        aged = replace(drawn, place=place, **{name: getattr(card, name) for name in _KEPT})
    return with_fitting_history(aged, draw.random)


def _with_more(script: Script, ages: Sequence[int | None], draw: PatientDraw) -> Script:
    """Of about the mix that the scenario has."""
    counts = {each: count for each, count in tally(script).items() if each in USUAL_MIX}
    mix = counts if any(counts.values()) else USUAL_MIX
    first = PATIENTS.next_number(script)
    categories = shuffled_categories(len(ages), mix, draw.random)
    added = [
        replace(
            draw.card(category, [_ADULTS if age is None else range(age, age + 1)]),
            number=first + index,
            place="",
        )
        for index, (age, category) in enumerate(zip(ages, categories, strict=True))
    ]
    named = [card for card in script.patients if card.name]
    if named:
        added = list(with_identities([*named, *added], seed=script.title)[len(named) :])
    fuller = with_parts(script, PATIENTS, [*script.patients, *added])
    return replace(fuller, model_written=True)
