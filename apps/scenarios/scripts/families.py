"""Who is related to whom. Cards that name the same family are relatives."""

from collections.abc import Iterable

from more_itertools import map_reduce

from apps.scenarios.cards import Card
from apps.scenarios.scripts.script import Script


def families_of(cards: Iterable[Card]) -> list[list[Card]]:
    """Those with two members or more."""
    members = map_reduce(cards, lambda card: card.family.casefold())
    return [family for name, family in members.items() if name and len(family) > 1]


def relatives_of(card: Card, script: Script) -> list[Card]:
    if not (family := card.family.casefold()):
        return []
    others = (each for each in script.patients if each.number != card.number)
    return [each for each in others if each.family.casefold() == family]
