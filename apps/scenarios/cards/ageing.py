"""Fitting a card to an actor of another age."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from random import Random

from apps.common.categories import Category
from apps.scenarios.cards.card import USUAL_RULES, Card, Rules
from apps.scenarios.cards.doubts import doubts_about
from apps.scenarios.cards.normal import low_pressure_for
from apps.scenarios.cards.pictures import PICTURES, ClinicalPicture, calm_down, show_picture
from apps.scenarios.triage import Avpu, Findings, FindingsError, Protocol, choose_protocol
from apps.scenarios.triage.findings import WALKING_AGE

_TRIES = 20
# START has no rescue breaths and no lower limit on breathing.
_NEAREST_IN_ADULTS = {
    ClinicalPicture.REVIVED: ClinicalPicture.BLOCKED_AIRWAY,
    ClinicalPicture.NOT_REVIVED: ClinicalPicture.DEAD,
    ClinicalPicture.SLOW_BREATHING: ClinicalPicture.UNRESPONSIVE,
}
_ANSWERS = (
    *("walks", "breathing", "breathes_after_airway", "breathes_after_rescue_breaths"),
    *("pulse", "capillary_refill", "obeys", "avpu"),
)
_USUAL_GCS = {
    Avpu.ALERT: 15,
    Avpu.VOICE: 13,
    Avpu.PAIN: 10,
    Avpu.PAIN_INAPPROPRIATE: 5,
    Avpu.UNRESPONSIVE: 3,
}
_GCS_OF_THE_CONFUSED = 12


def fit_to_age(card: Card, age: float, rules: Rules = USUAL_RULES) -> Card | None:
    """The card at `age`, with plausible vital signs that keep its category and its pathway.

    Between START and JumpSTART the pathway becomes its twin: A4, say, becomes C6. What the author
    wrote is kept wherever it still fits. None if no such vital signs were found.
    """
    before = card.assess(rules)
    picture = _picture_of(card, rules)
    if picture is None:
        return None
    aged = card.with_findings(age=age)
    by_age = choose_protocol(age, child_age_limit=rules.child_age_limit)
    protocol = card.protocol or rules.protocol or by_age
    as_child = protocol is Protocol.JUMPSTART
    if protocol is Protocol.START or (protocol is Protocol.SALT and by_age is Protocol.START):
        picture = _NEAREST_IN_ADULTS.get(picture, picture)
    is_baby = as_child and age < WALKING_AGE
    if is_baby and picture in {ClinicalPicture.WALKING, ClinicalPicture.LYING}:
        aged = aged.with_findings(significant_external_injury=picture is ClinicalPicture.LYING)
        picture = ClinicalPicture.LYING
    for seed in range(_TRIES):
        random = Random(f"{card.number} {age:g} {seed}")
        drawn = show_picture(aged, picture, random, as_child=as_child)
        if protocol is Protocol.MITT and before.category is Category.YELLOW:
            drawn = calm_down(drawn, random)
        try:
            if drawn.assess(rules).category is before.category:
                blends = _blends(card, drawn)
                return next((each for each in blends if _will_do(each, drawn, card, rules)), drawn)
        except FindingsError:
            return None
    return None


def _blends(written: Card, drawn: Card) -> Iterator[Card]:
    """The drawn card with what the author wrote, the one that keeps the most first."""
    answers = {name: getattr(written.findings, name) for name in _ANSWERS}
    known = {name: answer for name, answer in answers.items() if answer is not None}
    gcs = _gcs_of(written.findings, drawn.findings.gcs)
    blend = _with_pressure_to_match(drawn.with_findings(**answers, gcs=gcs), drawn)
    if written.findings.age == drawn.findings.age:
        yield _with_vital_signs_of(written, blend)
    yield blend
    yield _with_pressure_to_match(drawn.with_findings(**known, gcs=gcs), drawn)


def _gcs_of(findings: Findings, otherwise: int | None) -> int | None:
    usual = _USUAL_GCS[findings.avpu] if findings.avpu else otherwise
    if usual and findings.obeys is False:
        usual = min(usual, _GCS_OF_THE_CONFUSED)
    return findings.gcs or usual


def _with_pressure_to_match(blend: Card, drawn: Card) -> Card:
    """A pressure at which the pulse is as the author has it, where the drawn one differs."""
    has_pulse = blend.findings.pulse is not False
    if has_pulse == drawn.findings.pulse or not drawn.findings.systolic_pressure:
        return blend
    return _with_pressure(blend, low_pressure_for(blend.findings.age) - (4 if has_pulse else 16))


def _with_pressure(card: Card, systolic: float, diastolic: int | None = None) -> Card:
    card = card.with_findings(systolic_pressure=systolic)
    return replace(card, diastolic_pressure=diastolic or 2 * round(systolic * 0.31))


def _with_vital_signs_of(written: Card, blend: Card) -> Card:
    findings = written.findings
    if findings.systolic_pressure is not None:
        blend = _with_pressure(blend, findings.systolic_pressure, written.diastolic_pressure)
    if findings.respiratory_rate is not None:
        blend = blend.with_findings(respiratory_rate=findings.respiratory_rate)
    return replace(
        blend,
        heart_rate=written.heart_rate or blend.heart_rate,
        secondary_respiratory_rate=written.secondary_respiratory_rate,
    )


def _will_do(blend: Card, drawn: Card, written: Card, rules: Rules) -> bool:
    """It goes the drawn card's way, and raises no new doubt."""
    try:
        result, wanted = blend.assess(rules), drawn.assess(rules)
    except FindingsError:
        return False
    known = {*doubts_about(drawn, rules), *doubts_about(written, rules)}
    is_same = (result.category, result.pathway) == (wanted.category, wanted.pathway)
    return is_same and known.issuperset(doubts_about(blend, rules))


def _picture_of(card: Card, rules: Rules) -> ClinicalPicture | None:
    result = card.assess(rules)
    findings = card.findings
    if result.pathway is None:
        with suppress(FindingsError):
            result = replace(card, protocol=None).assess(replace(rules, protocol=None))
    if result.pathway is None:
        return None
    pictures = PICTURES[result.pathway]
    if ClinicalPicture.SLOW_BREATHING in pictures and (findings.respiratory_rate or 0) < 30:
        return ClinicalPicture.SLOW_BREATHING
    is_unhurt_infant = result.category is not result.pathway.category
    return ClinicalPicture.WALKING if is_unhurt_infant else pictures[0]
