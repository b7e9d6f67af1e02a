"""Invented names, histories and families for cards that have none."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from random import Random

from apps.common.text.translation import get_language, gettext_noop
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, Sex
from apps.scenarios.cards.normal import ADULT_AGE
from apps.scenarios.content.bank import case_of, cases, read_toml
from apps.scenarios.content.translating import translated

_CARDS_TO_A_FAMILY = 7
_MOST_FAMILIES = 40
_GENERATION = range(18, 46)
_PEERS = range(11)
_MARRIED_FROM = 22
_WORDS_FOR_SEX = {
    Sex.FEMALE: re.compile(
        r"(?i)\b(she|(?<!hin und )her|woman|girl|female|lady|pregnant"
        r"|frau|mädchen|weiblich|schwanger\w*|patientin|\w*fahrerin|schülerin"
        r"|donna|ragazza|bambina|signora|femmina|incinta|la paziente)\b"
    ),
    Sex.MALE: re.compile(
        r"(?i)\b(he|his|him|man|boy|male|mann|junge(?! frau)|männlich"
        r"|uomo|ragazzo|bambino|signore|maschio)\b"
    ),
}
_WORDS = {
    "parent": (gettext_noop("mother"), gettext_noop("father"), gettext_noop("parent")),
    "child": (gettext_noop("daughter"), gettext_noop("son"), gettext_noop("child")),
    "spouse": (gettext_noop("wife"), gettext_noop("husband"), gettext_noop("spouse")),
    "sibling": (gettext_noop("sister"), gettext_noop("brother"), gettext_noop("sibling")),
}
"""For each `Sex`, in its order."""


@dataclass(frozen=True)
class _History:
    text: str
    ages: list[int]
    weight: int = 1


@dataclass(frozen=True)
class _Stock:
    given_names: dict[Sex, list[str]]
    surnames: list[str]
    histories: list[_History]


def with_identities(cards: Iterable[Card], *, seed: int | str) -> tuple[Card, ...]:
    """Those with no name get one of their own, and some become relatives. What is written stays."""
    random, stock, cards = Random(f"identities {seed}"), _stock(), list(cards)
    taken = {card.name for card in cards}
    in_use = {card.family for card in cards}
    free = [surname for surname in stock.surnames if surname not in in_use]
    random.shuffle(free)
    invented = {card.number: _with_sex(card, random) for card in cards if not card.name}
    single = [card for card in invented.values() if not card.family and card.is_triaged]
    for pair in _pairs(single, min(_MOST_FAMILIES, len(free) // 2), random):
        surname = free.pop()
        invented |= {card.number: replace(card, family=surname) for card in with_relations(pair)}
    for number, card in invented.items():
        surnames = [card.family] if card.family in stock.surnames else free or stock.surnames
        name = _new_name(card, surnames, taken, random)
        invented[number] = replace(card, name=name, history=card.history or _history(card, random))
    return tuple(invented.get(card.number, card) for card in cards)


def with_fitting_history(card: Card, random: Random) -> Card:
    """An invented history that is wrong for the card's age or case is drawn again."""
    case = case_of(card)
    suited = [each.text for each in _stock().histories if _suits(each, card)]
    right = [case.history] if case and case.history else suited
    invented = {each.text for each in _stock().histories}
    invented |= {_(each.history) for each in cases() if each.history}
    is_wrong = card.history and card.history in invented and card.history not in right
    return replace(card, history=_history(card, random)) if is_wrong else card


def with_relations(family: Sequence[Card]) -> list[Card]:
    """Each with the place in the family that their ages allow."""
    youngest = min(map(_age, family))
    elders = [card for card in family if _age(card) - youngest >= _GENERATION.start]
    is_couple = len(family) == 2 and youngest >= _MARRIED_FROM

    def relation(card: Card) -> str:
        kind = "spouse" if is_couple else "sibling"
        if elders:
            kind = "parent" if card in elders else "child"
        return _(_WORDS[kind][list(Sex).index(card.sex or Sex.OTHER)])

    return [replace(card, relation=relation(card)) for card in family]


def _pairs(cards: list[Card], most: int, random: Random) -> Iterator[tuple[Card, Card]]:
    """At one incident, and a generation apart or of an age. One can ask for the other."""
    left = random.sample(cards, len(cards))
    wanted = min(most, -(-len(cards) // _CARDS_TO_A_FAMILY))
    for seeker in [card for card in left if card.findings.walks or card.findings.obeys]:
        if not wanted or seeker not in left:
            continue
        if other := next((card for card in left if _may_be_related(seeker, card)), None):
            left.remove(seeker)
            left.remove(other)
            wanted -= 1
            yield seeker, other


def _may_be_related(one: Card, other: Card) -> bool:
    gap = int(abs(_age(one) - _age(other)))
    is_near = one is not other and one.incident == other.incident
    return is_near and (gap in _GENERATION or gap in _PEERS)


def _with_sex(card: Card, random: Random) -> Card:
    """The bank's cases fit anyone, whatever gender a translation's grammar needs."""
    text = "" if case_of(card) else f"{card.story} {card.injuries}"
    told = [sex for sex, words in _WORDS_FOR_SEX.items() if words.search(text)]
    return replace(card, sex=card.sex or random.choice(told or list(_WORDS_FOR_SEX)))


def _new_name(card: Card, surnames: list[str], taken: set[str], random: Random) -> str:
    """It is added to `taken`. Only a family larger than the stock of names has one twice."""
    names = _stock().given_names
    given = names.get(card.sex or Sex.OTHER) or [*names[Sex.FEMALE], *names[Sex.MALE]]
    for _try in range(100):
        if (name := f"{random.choice(given)} {random.choice(surnames)}") not in taken:
            break
    taken.add(name)
    return name


def _history(card: Card, random: Random) -> str:
    """None for a card of the user's own, whose story an invented one might contradict."""
    if (case := case_of(card)) is None:
        return ""
    suited = [each for each in _stock().histories if _suits(each, card)]
    return case.history or random.choices(suited, [each.weight for each in suited])[0].text


def _suits(history: _History, card: Card) -> bool:
    return history.ages[0] <= int(_age(card)) <= history.ages[1]


def _age(card: Card) -> float:
    return ADULT_AGE if card.findings.age is None else card.findings.age


def _stock() -> _Stock:
    return _stock_in(get_language())


@cache
def _stock_in(language: str) -> _Stock:
    found = read_toml("identities.toml")
    names = found["names"].get(language, found["names"]["en"])
    return _Stock(
        {sex: names[sex].split() for sex in (Sex.FEMALE, Sex.MALE)},
        names["surnames"].split(),
        [_History(**each) for each in translated(found["history"])],
    )
