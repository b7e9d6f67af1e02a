"""A whole scenario drawn to order. The same order always gives the same scenario."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from apps.common.categories import NOT_BREATHING, Category
from apps.common.errors import InputError
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, Rules
from apps.scenarios.cards.card import USUAL_RULES
from apps.scenarios.cards.pictures import ClinicalPicture, calm_down
from apps.scenarios.content.bank import BankCase, Mechanism, mechanisms, read_toml
from apps.scenarios.content.drawing import ADULTS, CHILDREN, cases_for, pick_case, write_card
from apps.scenarios.content.identities import with_identities
from apps.scenarios.content.translating import translated
from apps.scenarios.scripts import Resource, ResourceType, Script
from apps.scenarios.scripts.schema import INJECTS, PATIENTS
from apps.scenarios.scripts.script import Inject
from apps.scenarios.scripts.values import from_values
from apps.scenarios.triage import Pathway, Protocol, choose_protocol
from apps.scenarios.triage.nhs_checks import INFANT_AGE_LIMIT

USUAL_MIX = {Category.RED: 25, Category.YELLOW: 30, Category.GREEN: 40, Category.BLACK: 5}
OLDEST = 100
_MOST_AMBULANCES = 40
_FEWER_FROM_AGE = 50
# Under these, a wound or a pain can decide, so START's colour is no guide to a case's.
_ASKING_ABOUT_WOUNDS = {Protocol.MSTART, Protocol.TST, Protocol.MITT, Protocol.PRIOR}
_TAGS_OF_THE_DEAD: dict[Protocol | None, Category] = {
    Protocol.TST: Category.SILVER,
    Protocol.PRIOR: Category.RED,
}


def generate_script(
    mechanism: str,
    *,
    size: int,
    mix: Mapping[Category, int] = USUAL_MIX,
    ages: tuple[int, int] | None = None,
    child_share: float | None = None,
    rules: Rules = USUAL_RULES,
    seed: int,
) -> Script:
    """`mix` gives shares of `size`, so counts that add up to it are met exactly under `rules`.

    Black's share is of the dead, whom Ten Second Triage tags silver and PRIOR red.
    `ages` are the youngest and the oldest, and `child_share` of them are under 16 if it has both
    kinds. Without `ages`, children are 8 or under and the others 16 or over.
    """
    scene = find_mechanism(mechanism)
    _check_order(size, mix, ages, child_share or 0)
    random = Random(f"{mechanism} {seed}")
    categories = shuffled_categories(size, mix, random)
    children = set(random.sample(range(size), math.floor(size * (child_share or 0) + 0.5)))
    draw = PatientDraw(scene, rules, random)
    drawn = []
    for index, category in enumerate(categories):
        if ages is None:
            choices = [CHILDREN if index in children else ADULTS]
        else:
            choices = _years(ages, None if child_share is None else index in children, random)
        drawn.append(replace(draw.card(category, choices), number=index + 1))
    cards = with_identities(drawn, seed=f"{mechanism} {seed}")
    scene, common = translated(scene), translated(read_toml("generated.toml"))
    return Script(
        title=_("%(mechanism)s, %(size)d injured") % {"mechanism": scene.name, "size": size},
        story=scene.story,
        dispatch=scene.dispatch,
        hazards="\n".join(scene.hazards),
        objectives="\n".join(common["objectives"]),
        protocol=rules.protocol,
        child_age_limit=rules.child_age_limit,
        model_written=True,
        patients=cards,
        resources=_resources(cards),
        injects=tuple(_inject(values, cards) for values in common["inject"]),
    )


def find_mechanism(key: str) -> Mechanism:
    if key not in mechanisms():
        problem = _("The mechanism must be one of: %(names)s.")
        raise InputError(problem % {"names": ", ".join(mechanisms())})
    return mechanisms()[key]


def shuffled_categories(size: int, mix: Mapping[Category, int], random: Random) -> list[Category]:
    """So that a patient's number says nothing about their colour."""
    categories = list(Counter(_apportion(size, mix)).elements())
    random.shuffle(categories)
    return categories


class PatientDraw:
    """Draws one scene's patients, and repeats a case as seldom as it can."""

    def __init__(self, scene: Mechanism, rules: Rules, random: Random) -> None:
        self.scene, self.rules, self.random = scene, rules, random
        self.used: Counter[str] = Counter()

    def card(self, category: Category, choices: Sequence[range]) -> Card:
        """Of the first of these ranges of ages at which the rules can give `category`."""
        protocol, wanted = self.rules.protocol, category
        if category is Category.BLACK:
            wanted = _TAGS_OF_THE_DEAD.get(protocol, category)
        if protocol is Protocol.MITT:
            # Sources differ about an age exactly on its limit.
            choices = [each for each in choices if list(each) != [INFANT_AGE_LIMIT]] or choices
        for ages in choices:
            for pathways in self._cases(category, ages):
                while pathways:
                    case = self._pick(list(pathways))
                    card = write_card(case, pathways.pop(case), self.scene, self.random, ages)
                    is_calm = protocol is Protocol.MITT and category is Category.YELLOW
                    if is_calm and case.picture is ClinicalPicture.LYING:
                        card = calm_down(card, self.random)
                    if card.assess(self.rules).category is wanted:
                        return card
                    self.used[case.name] -= 1
        problem = _(
            "This protocol makes nobody of that age %(colour)s. Change the ages or the mix."
        )
        raise InputError(problem % {"colour": category.word})

    def _cases(self, category: Category, ages: range) -> Iterator[dict[BankCase, Pathway]]:
        """The likely ones, as START or JumpSTART would tag them, and then the others."""
        by_age = choose_protocol(ages.start, child_age_limit=self.rules.child_age_limit)
        is_jumpstart = (self.rules.protocol or by_age) is Protocol.JUMPSTART
        protocol = Protocol.JUMPSTART if is_jumpstart else Protocol.START
        special = self.rules.protocol in _ASKING_ABOUT_WOUNDS
        likely = {category}
        if category in NOT_BREATHING:
            likely = {Category.BLACK}
        elif special:
            likely = {Category.RED, Category.YELLOW, Category.GREEN}
        for is_likely in (True, False):
            yield {
                case: pathway
                for pathway in Pathway
                if pathway.protocol is protocol and (pathway.category in likely) is is_likely
                for case in cases_for(pathway, self.scene, ages, special=special)
            }

    def _pick(self, cases: list[BankCase]) -> BankCase:
        """The cause comes first, so that a fire has mostly burns though the bank has few."""
        by_cause = {
            cause: found
            for cause in self.scene.causes
            if (found := [case for case in cases if cause in case.causes])
        }
        weights = [
            self.scene.causes[cause].weight / (1 + min(self.used[case.name] for case in found)) ** 2
            for cause, found in by_cause.items()
        ]
        found = self.random.choices(list(by_cause.values()), weights)[0]
        return pick_case(found, self.used, self.random)


def _years(ages: tuple[int, int], is_child: bool | None, random: Random) -> list[range]:
    """Each single year that a patient may have, shuffled so that the old come first less often."""
    every = range(ages[0], ages[1] + 1)
    years = [each for each in every if (each < ADULTS.start) is is_child] or list(every)
    years.sort(key=lambda each: random.expovariate(_FEWER_FROM_AGE / max(each, _FEWER_FROM_AGE)))
    return [range(each, each + 1) for each in years]


def _inject(values: dict[str, Any], cards: Sequence[Card]) -> Inject:
    """`{name}` in its message is a patient who will be taken to a hospital, if there is one."""
    sought = min(cards, key=lambda card: (not card.heart_rate, bool(card.findings.walks)))
    inject: Inject = from_values(INJECTS, values)
    return replace(inject, message=inject.message.format(name=sought.name))


def _check_order(
    size: int,
    mix: Mapping[Category, int],
    ages: tuple[int, int] | None,
    children: float,
) -> None:
    faults = [
        (
            not 1 <= size <= PATIENTS.most,
            _("A scenario can have from 1 to %(most)d patients.") % {"most": PATIENTS.most},
        ),
        (mix.get(Category.GREY), _("The generator draws no grey patients.")),
        (
            ages and not 0 <= ages[0] <= ages[1] <= OLDEST,
            _("Give the youngest age first, and none over %(oldest)d.") % {"oldest": OLDEST},
        ),
        (
            not any(mix.values()) or min(mix.values()) < 0,
            _("Give at least one colour a share, and none a share below 0."),
        ),
        (not 0 <= children <= 1, _("The share of children must be from none to all.")),
    ]
    if problems := [problem for holds, problem in faults if holds]:
        raise InputError(*problems)


def _apportion(size: int, mix: Mapping[Category, int]) -> dict[Category, int]:
    """By largest remainder, with ties going to the more urgent."""
    total = sum(mix.values())
    shares = {category: divmod(size * mix.get(category, 0), total) for category in Category}
    left = size - sum(whole for whole, _rest in shares.values())
    lucky = sorted(shares, key=lambda category: -shares[category][1])[:left]
    return {category: whole + (category in lucky) for category, (whole, _rest) in shares.items()}


def _resources(cards: tuple[Card, ...]) -> tuple[Resource, ...]:
    """Too few ambulances at first, as in any real incident."""
    stretchers = sum(bool(not card.findings.walks and card.heart_rate) for card in cards)
    ambulances = min(max(2, math.ceil(stretchers / 2)), _MOST_AMBULANCES)
    fleet = [
        (_("Police patrol"), ResourceType.POLICE, 10, 2, None),
        (_("Fire engine with rescue tools"), ResourceType.FIRE, 15, 4, None),
        (_("Helicopter"), ResourceType.HELICOPTER, 35, 3, 1),
        (_("Bus for those who can walk"), ResourceType.OTHER, 45, 1, 30),
    ]
    for index in range(ambulances):
        name = _("Ambulance %(number)d") % {"number": index + 1}
        fleet.append((name, ResourceType.AMBULANCE, 8 + round(12 * math.sqrt(index)), 2, 2))
    fleet.sort(key=lambda unit: unit[2])
    return tuple(
        Resource(number=n, name=name, type=kind, arrival_minutes=at, crew=crew, carries=carries)
        for n, (name, kind, at, crew, carries) in enumerate(fleet, 1)
    )
