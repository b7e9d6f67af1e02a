"""A patient who gets worse."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from apps.scenarios.cards.card import USUAL_RULES, Card, Change, Decline, Rules
from apps.scenarios.cards.normal import low_pressure_for, normal_for
from apps.scenarios.triage import Avpu, Protocol


def card_at(
    card: Card,
    minute: float,
    treatments: Mapping[str, float] | None = None,
    rules: Rules = USUAL_RULES,
) -> Card:
    """The patient's state `minute` drill minutes after the call for their incident.

    `treatments` has the minute at which each was first given. One prevents every change that
    names it and has not happened yet.
    """
    treated_at = {_key(name): at for name, at in (treatments or {}).items()}
    for change in _in_order(card):
        if change.minute <= minute and not _is_prevented(change, treated_at):
            card = worsen(card, change.decline, rules)
    return card


def stages(card: Card, rules: Rules = USUAL_RULES) -> list[tuple[Change, Card]]:
    """Each change, with the state that it leaves an untreated patient in."""
    found = []
    state = card
    for change in _in_order(card):
        state = worsen(state, change.decline, rules)
        found.append((change, state))
    return found


def treated_states(
    card: Card, place: int, rules: Rules = USUAL_RULES
) -> Iterator[tuple[list[Change], Card]]:
    """The stage at `place`, from 0, for each set of earlier changes that treatment can prevent."""
    ordered = _in_order(card)[: place + 1]
    for count in range(1, place + 1):
        for places in combinations(range(place), count):
            prevented = [ordered[each] for each in places]
            just_in_time = {_key(each.unless): each.minute - 0.5 for each in reversed(prevented)}
            if [each for each in ordered if _is_prevented(each, just_in_time)] == prevented:
                so_far = replace(card, changes=tuple(ordered))
                yield prevented, card_at(so_far, ordered[-1].minute, just_in_time, rules)


def has_died(card: Card) -> bool:
    return card.findings.found_breathing is False and not card.findings.breathes_with_help


def worsen(card: Card, decline: Decline, rules: Rules = USUAL_RULES) -> Card:
    if has_died(card):
        return card
    if decline is Decline.DIES:
        return _dead(card)
    if has_died(card.as_found(rules)):
        return card  # Only rescue breaths would help, and the protocol gives none.
    protocol = card.assess(rules).protocol
    as_child = protocol is Protocol.JUMPSTART
    card = _off_their_feet(card)
    if protocol is Protocol.MITT and card.heart_rate is None:
        card = replace(card, heart_rate=normal_for(card.findings.age).heart_rate[0] + 10)
    if decline is Decline.BREATHES_FAST:
        return _breathless(_breathing_unaided(card), as_child=as_child)
    if decline is Decline.LOSES_PULSE:
        # With neither breath nor pulse a child is dead, and dying is a change of its own.
        is_revived = card.findings.breathing is False and not card.findings.breathes_after_airway
        return _shocked(_breathing_unaided(card) if is_revived else card)
    if decline is Decline.STOPS_RESPONDING:
        return _unconscious(card)
    if decline is Decline.AIRWAY_BLOCKS:
        return _unconscious(card).with_findings(
            breathing=False, breathes_after_airway=True, breathes_after_rescue_breaths=None
        )
    return card


def _is_prevented(change: Change, treated_at: Mapping[str, float]) -> bool:
    given_at = treated_at.get(_key(change.unless), change.minute)
    return bool(change.unless) and given_at < change.minute


def _in_order(card: Card) -> list[Change]:
    return sorted(card.changes, key=lambda change: change.minute)


def _key(treatment: str) -> str:
    return " ".join(treatment.casefold().split())


def _off_their_feet(card: Card) -> Card:
    """Nobody need say more of a patient than that they walk, so the rest is taken as normal."""
    normal: dict[str, object] = {
        "breathing": card.findings.found_breathing is not False,
        "respiratory_rate": _steady_rate(card),
        "pulse": card.findings.systolic_pressure != 0,
    }
    if card.findings.walks:
        normal |= {"obeys": True, "avpu": Avpu.ALERT}
    unsaid = {name: value for name, value in normal.items() if getattr(card.findings, name) is None}
    return card.with_findings(walks=False, minor_injuries=False, **unsaid)


def _steady_rate(card: Card) -> int:
    return min(normal_for(card.findings.age).breaths[1], 28)


def _breathing_unaided(card: Card) -> Card:
    return card.with_findings(
        breathing=True,
        breathes_after_airway=None,
        breathes_after_rescue_breaths=None,
        respiratory_rate=card.findings.respiratory_rate or _steady_rate(card),
    )


def _breathless(card: Card, *, as_child: bool) -> Card:
    normal = normal_for(card.findings.age)
    rate = max(52 if as_child else 36, normal.breaths[1] + 9, card.findings.respiratory_rate or 0)
    return replace(
        card.with_findings(respiratory_rate=rate, respiratory_distress=True),
        heart_rate=max(normal.heart_rate[1] + 20, card.heart_rate or 0),
        secondary_respiratory_rate=None,
    )


def _shocked(card: Card) -> Card:
    findings = card.findings
    low = low_pressure_for(findings.age) - 20
    systolic = low if findings.systolic_pressure is None else min(low, findings.systolic_pressure)
    refill = findings.capillary_refill and max(findings.capillary_refill, 4)
    return replace(
        card.with_findings(pulse=False, capillary_refill=refill, systolic_pressure=systolic),
        heart_rate=max(min(normal_for(findings.age).heart_rate[1] + 40, 210), card.heart_rate or 0),
        diastolic_pressure=round(systolic * 0.6),
    )


def _unconscious(card: Card) -> Card:
    return card.with_findings(
        obeys=False,
        avpu=Avpu.UNRESPONSIVE,
        purposeful_movement=False,
        gcs=3,
        talks=None,
        severe_pain=False,
    )


def _dead(card: Card) -> Card:
    lifeless = _unconscious(card).with_findings(
        walks=False,
        breathing=False,
        breathes_after_airway=False,
        breathes_after_rescue_breaths=None,
        respiratory_rate=0,
        pulse=False,
        capillary_refill=None,
        systolic_pressure=0,
        minor_injuries=False,
        respiratory_distress=False,
        stridor=False,
        severe_bleeding=False,
        uncontrolled_bleeding=False,
    )
    return replace(lifeless, heart_rate=0, diastolic_pressure=0, secondary_respiratory_rate=None)
