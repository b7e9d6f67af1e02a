"""How a patient presents, whatever the age, and findings that show it plausibly.

These only propose findings. The triage rules alone say what category the findings have.
"""

from dataclasses import replace
from enum import StrEnum
from random import Random

from apps.scenarios.cards.card import Card
from apps.scenarios.cards.normal import Span, Vitals, low_pressure_for, normal_for
from apps.scenarios.triage import Avpu, Pathway
from apps.scenarios.triage.findings import LOWEST_GCS_AWAKE
from apps.scenarios.triage.nhs_checks import HEART_RATE_LIMIT


class ClinicalPicture(StrEnum):
    WALKING = "walking"
    LYING = "lying"
    FAST_BREATHING = "fast_breathing"
    SLOW_BREATHING = "slow_breathing"
    SHOCK = "shock"
    UNRESPONSIVE = "unresponsive"
    BLOCKED_AIRWAY = "blocked_airway"
    REVIVED = "revived"
    NOT_REVIVED = "not_revived"
    DEAD = "dead"


PICTURES = {
    Pathway.A1: (ClinicalPicture.WALKING,),
    Pathway.A2: (ClinicalPicture.DEAD,),
    Pathway.A3: (ClinicalPicture.BLOCKED_AIRWAY,),
    Pathway.A4: (ClinicalPicture.FAST_BREATHING,),
    Pathway.A5: (ClinicalPicture.SHOCK,),
    Pathway.A6: (ClinicalPicture.UNRESPONSIVE,),
    Pathway.A7: (ClinicalPicture.LYING,),
    Pathway.C1: (ClinicalPicture.WALKING,),
    Pathway.C2: (ClinicalPicture.BLOCKED_AIRWAY,),
    Pathway.C3: (ClinicalPicture.DEAD,),
    Pathway.C4: (ClinicalPicture.REVIVED,),
    Pathway.C5: (ClinicalPicture.NOT_REVIVED,),
    Pathway.C6: (ClinicalPicture.FAST_BREATHING, ClinicalPicture.SLOW_BREATHING),
    Pathway.C7: (ClinicalPicture.SHOCK,),
    Pathway.C8: (ClinicalPicture.UNRESPONSIVE,),
    Pathway.C9: (ClinicalPicture.LYING,),
}

# The highest Glasgow Coma Scale that each level of response is given for.
_RESPONSES = ((3, Avpu.UNRESPONSIVE), (7, Avpu.PAIN_INAPPROPRIATE), (12, Avpu.PAIN))
_USUAL_GCS = {
    ClinicalPicture.WALKING: 15,
    ClinicalPicture.LYING: 15,
    ClinicalPicture.FAST_BREATHING: 15,
    ClinicalPicture.SHOCK: 14,
}
_POSTURING_GCS = 5
_AFTER_RESCUE_BREATHS = {ClinicalPicture.REVIVED: True, ClinicalPicture.NOT_REVIVED: False}
_NOT_BREATHING = {*_AFTER_RESCUE_BREATHS, ClinicalPicture.BLOCKED_AIRWAY, ClinicalPicture.DEAD}


def show_picture(card: Card, picture: ClinicalPicture, random: Random, *, as_child: bool) -> Card:
    """The card with a full set of findings and vital signs for its age.

    `as_child` says that JumpSTART's limits apply. A Glasgow Coma Scale that fits is kept.
    """
    spans = _spans(picture, card.findings.age, as_child=as_child)
    gcs = _fitting_gcs(picture, card.findings.gcs, as_child=as_child)
    systolic = _even(random, spans.systolic)
    breathing = picture not in _NOT_BREATHING
    # Charts differ about a refill of exactly 2 s, so that is never drawn.
    refills = (3, 4, 5) if picture is ClinicalPicture.SHOCK else (1, 1.5)
    changed = card.with_findings(
        walks=picture is ClinicalPicture.WALKING,
        breathing=breathing,
        breathes_after_airway=None if breathing else picture is ClinicalPicture.BLOCKED_AIRWAY,
        breathes_after_rescue_breaths=_AFTER_RESCUE_BREATHS.get(picture),
        respiratory_rate=_even(random, spans.breaths),
        pulse=picture not in {ClinicalPicture.SHOCK, ClinicalPicture.DEAD},
        capillary_refill=random.choice(refills) if breathing and not as_child else None,
        obeys=gcs >= LOWEST_GCS_AWAKE,
        avpu=next((avpu for most, avpu in _RESPONSES if gcs <= most), Avpu.ALERT),
        systolic_pressure=systolic,
        gcs=gcs,
    )
    heart_rate = _even(random, spans.heart_rate)
    return replace(
        changed,
        # Sources differ about a heart rate exactly on MITT's limit.
        heart_rate=heart_rate - 2 if heart_rate == HEART_RATE_LIMIT else heart_rate,
        diastolic_pressure=2 * round(systolic * random.uniform(0.58, 0.66) / 2),
        secondary_respiratory_rate=None,
    )


def calm_down(card: Card, random: Random) -> Card:
    """At the slow end of normal. MITT holds children to adults' limits, which a fright exceeds."""
    normal = normal_for(card.findings.age)
    heart_rate = _even(random, (normal.heart_rate[0], HEART_RATE_LIMIT - 2))
    calm = card.with_findings(respiratory_rate=_even(random, (normal.breaths[0], 22)))
    return replace(calm, heart_rate=heart_rate)


def _fitting_gcs(picture: ClinicalPicture, wanted: int | None, *, as_child: bool) -> int:
    usual = _USUAL_GCS.get(picture, 3)
    if wanted is None or picture in {ClinicalPicture.NOT_REVIVED, ClinicalPicture.DEAD}:
        return usual
    if picture in _USUAL_GCS:
        return wanted if wanted >= LOWEST_GCS_AWAKE else usual
    may_localise_pain = picture is ClinicalPicture.UNRESPONSIVE and not as_child
    return wanted if wanted <= (12 if may_localise_pain else 7) else _POSTURING_GCS


def _spans(picture: ClinicalPicture, age: float | None, *, as_child: bool) -> Vitals:
    normal = normal_for(age)
    steady = _steady(normal, as_child=as_child)
    slowest, fastest = normal.heart_rate
    most_breaths = normal.breaths[1]
    low = low_pressure_for(age)

    def racing(least: int, most: int) -> Span:
        return min(fastest + least, 196), min(fastest + most, 210)

    laboured = _passing((most_breaths, most_breaths + 7), as_child=as_child)
    too_fast = max(most_breaths + 8, 48 if as_child else 32)
    panting, slow_heart = (too_fast, too_fast + 12), (slowest - 20, slowest - 4)
    low_normal = (normal.systolic[0] - 4, normal.systolic[0] + 10)
    return {
        ClinicalPicture.LYING: replace(steady, heart_rate=(fastest - 14, fastest + 10)),
        ClinicalPicture.FAST_BREATHING: Vitals(racing(14, 34), panting, low_normal),
        ClinicalPicture.SLOW_BREATHING: Vitals(slow_heart, (6, 12), normal.systolic),
        ClinicalPicture.SHOCK: Vitals(racing(26, 48), laboured, (low - 24, low - 12)),
        ClinicalPicture.REVIVED: replace(steady, systolic=low_normal),
        ClinicalPicture.NOT_REVIVED: Vitals((36, 54), (0, 0), (low - 24, low - 14)),
        ClinicalPicture.DEAD: Vitals((0, 0), (0, 0), (0, 0)),
    }.get(picture, steady)


def _steady(normal: Vitals, *, as_child: bool) -> Vitals:
    """In the upper part of normal, as anyone is after a fright."""
    slowest, fastest = normal.heart_rate
    fewest, most = normal.breaths
    breaths = _passing((fewest + 2, most + 2), as_child=as_child)
    return Vitals(((slowest + fastest) // 2, fastest), breaths, normal.systolic)


def _passing(breaths: Span, *, as_child: bool) -> Span:
    """Kept clear of the protocol's limits, on which charts differ."""
    least, most = (16, 44) if as_child else (12, 28)
    low, high = (min(max(rate, least), most) for rate in breaths)
    return low, high


def _even(random: Random, span: Span) -> int:
    """Vital signs are counted over half a minute, or read off a dial marked in twos."""
    low, high = span
    return 2 * random.randint((low + 1) // 2, max(high // 2, (low + 1) // 2))
