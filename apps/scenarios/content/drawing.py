"""Cards drawn from the bank, in the active language. The same seed always gives the same cards."""

from collections import Counter
from dataclasses import replace
from random import Random

from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, Rules, Speciality, doubts_about
from apps.scenarios.cards.normal import normal_for
from apps.scenarios.cards.pictures import PICTURES, ClinicalPicture, calm_down, show_picture
from apps.scenarios.content.bank import (
    SIDES,
    USUAL_AGES,
    BankCase,
    Mechanism,
    cases,
    infant_cases,
    mechanisms,
    special_cases,
)
from apps.scenarios.content.translating import translated
from apps.scenarios.triage import CHILD_AGE_LIMIT, Branch, Findings, Pathway, Protocol
from apps.scenarios.triage.nhs_checks import INFANT_AGE_LIMIT
from apps.scenarios.triage.pathways import OtherBranch

# Agencies disagree on which protocol the ages between the two get.
CHILDREN = range(CHILD_AGE_LIMIT + 1)
ADULTS = range(16, 89)
_INFANTS = range(INFANT_AGE_LIMIT)
_MONTHS_OF_A_BABY = (3, 6, 9)
_SHARE_BY_REFILL = 0.4  # of adults in shock: they still have a radial pulse


def draw_cards(branch: Branch, *, count: int, seed: int | str) -> list[Card]:
    """Cards that take `branch`, each with a story that stands alone.

    They name their protocol, unless it goes by age. No case comes twice before all have come.
    """
    random = Random(f"{branch} {seed}")
    used: Counter[str] = Counter()
    return [replace(_draw(branch, used, random), number=number) for number in range(1, count + 1)]


def _draw(branch: Branch, used: Counter[str], random: Random) -> Card:
    if isinstance(branch, Pathway):
        return _standing_alone(pick_case(cases_for(branch), used, random), branch, random)
    # The rules alone know which cases take it, so they are tried, the least used first.
    ages = _INFANTS if branch is OtherBranch.MITT5 else None
    choices = [(case, way) for way in Pathway for case in cases_for(way, ages=ages, special=True)]
    random.shuffle(choices)
    for case, way in sorted(choices, key=lambda each: used[each[0].name]):
        card = replace(_standing_alone(case, way, random, ages), protocol=branch.protocol)
        if branch is OtherBranch.MITT8 and case.picture is ClinicalPicture.LYING:
            card = calm_down(card, random)
        if card.assess().branch is branch and not doubts_about(card):
            used[case.name] += 1
            return card
    raise LookupError(f"No case in the bank takes {branch}.")


def _standing_alone(
    case: BankCase, pathway: Pathway, random: Random, ages: range | None = None
) -> Card:
    scenes = [each for each in mechanisms().values() if not each.is_variant]
    mechanism = random.choice([each for each in scenes if each.can_cause(case)])
    card = write_card(case, pathway, mechanism, random, ages)
    return replace(card, story=f"{_(mechanism.name)}. {card.story}")


def cases_for(
    pathway: Pathway,
    mechanism: Mechanism | None = None,
    ages: range | None = None,
    *,
    special: bool = False,
) -> list[BankCase]:
    """Here and below, `ages` are those that are usual for the pathway unless they are given."""
    infants = infant_cases() if ages and ages.stop <= USUAL_AGES[0] else ()
    return [
        case
        for case in (*cases(), *infants, *(special_cases() if special else ()))
        if _takes(case, pathway, ages) and (mechanism is None or mechanism.can_cause(case))
    ]


def pathways_of(case: BankCase) -> list[Pathway]:
    """The one for an adult, the one for a child, or both."""
    return [pathway for pathway in Pathway if _takes(case, pathway)]


def pick_case(choices: list[BankCase], used: Counter[str], random: Random) -> BankCase:
    """One of those used least. It is counted in `used`."""
    least = min(used[case.name] for case in choices)
    case = random.choice([case for case in choices if used[case.name] == least])
    used[case.name] += 1
    return case


def write_card(
    case: BankCase,
    pathway: Pathway,
    mechanism: Mechanism,
    random: Random,
    ages: range | None = None,
) -> Card:
    """The case as a patient of the mechanism, with a place and a reason to be hurt."""
    card = play_case(case, pathway, random, ages)
    causes = [mechanism.causes[name] for name in case.causes if name in mechanism.causes]
    cause = random.choices(causes, [each.weight for each in causes])[0]
    places = mechanism.open_places if card.findings.walks else mechanism.places
    is_infant = (card.findings.age or 0) < USUAL_AGES[0]
    return replace(
        card,
        place=_(random.choice(mechanism.trapped_places if case.trapped else places)),
        story=card.story if is_infant else f"{_(random.choice(cause.openings))} {card.story}",
    )


def play_case(case: BankCase, pathway: Pathway, random: Random, ages: range | None = None) -> Card:
    """The case with an age, a side and vital signs, ready to be put in any scenario."""
    case = translated(case.on_side(random.choice(SIDES)))
    walks = case.picture is ClinicalPicture.WALKING
    is_laboured = case.picture in {ClinicalPicture.FAST_BREATHING, ClinicalPicture.SLOW_BREATHING}
    ages = _ages(case, pathway, ages)
    years = random.choice(ages)
    if pathway.protocol is Protocol.START:
        years = min(years, random.choice(ages))  # The old are fewer than the young.
    age = years or random.choice(_MONTHS_OF_A_BABY) / 12
    card = Card(
        trapped=case.trapped,
        story=case.story,
        findings=Findings(
            age=age,
            gcs=case.gcs,
            fatal_injury=case.fatal,
            stridor=case.stridor,
            respiratory_distress=is_laboured,
            minor_injuries=walks and not case.serious,
            significant_external_injury=not years and case.picture is ClinicalPicture.LYING,
            unlikely_to_survive=case.unlikely_to_survive,
            uncontrolled_bleeding=case.uncontrolled_bleeding,
            **case.wounds,
        ),
        acting=case.acting,
        moulage=case.moulage,
        injuries=case.injuries,
        needs_surgery=case.surgery,
        specialities=tuple(each for each in Speciality if each in case.needs),
        changes=case.worsens,
    )
    # In between, the findings keep clear of both protocols' limits, so that both give one colour.
    as_child = pathway.protocol is Protocol.JUMPSTART or CHILDREN.stop <= years < ADULTS.start
    picture = ClinicalPicture.LYING if walks and not years else case.picture
    card = show_picture(card, picture, random, as_child=as_child)
    if case.slow_pulse:
        card = replace(card, heart_rate=normal_for(age).heart_rate[0] - random.choice((6, 10, 14)))
    elif (
        pathway is Pathway.A5
        and years >= ADULTS.start
        and not case.worsens
        and random.random() < _SHARE_BY_REFILL
    ):
        early_shock = card.with_findings(pulse=True, systolic_pressure=random.choice((84, 86, 88)))
        card = replace(early_shock, diastolic_pressure=random.choice((56, 60, 62)))
    return card


def play_under(case: BankCase, pathway: Pathway, rules: Rules, random: Random) -> Card:
    """With no more than a fright, a patient passes MITT's limits as they pass the others'."""
    card = play_case(case, pathway, random)
    is_calm = rules.protocol is Protocol.MITT and case.picture is ClinicalPicture.LYING
    return calm_down(card, random) if is_calm else card


def _takes(case: BankCase, pathway: Pathway, ages: range | None = None) -> bool:
    return case.picture in PICTURES[pathway] and bool(_ages(case, pathway, ages))


def _ages(case: BankCase, pathway: Pathway, ages: range | None) -> range:
    return case.ages_among(ages or (CHILDREN if pathway.protocol is Protocol.JUMPSTART else ADULTS))
