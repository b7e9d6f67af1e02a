from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.scenarios.cards import Card, Rules, doubts_about, fit_to_age
from apps.scenarios.triage import Avpu, Findings, Pathway, Protocol
from tests.scenarios.plausible import assert_plausible, draw_card

ages = st.one_of(st.integers(1, 16), st.integers(1, 100), st.sampled_from([0.25, 0.5, 1.5, 8.5]))


@given(st.sampled_from(Pathway), st.integers(0, 999), ages)
def test_any_card_fits_any_age_and_keeps_its_category(pathway, seed, age):
    card = draw_card(pathway, seed=seed)
    offer = fit_to_age(card, age)
    result = offer.assess()
    assert (offer.findings.age, offer.story) == (age, card.story)
    assert result.category is pathway.category
    if result.protocol is pathway.protocol and age >= 1:
        assert result.pathway is pathway
    assert_plausible(offer)


@pytest.mark.parametrize(
    ("adult", "child"),
    [("A1", "C1"), ("A2", "C3"), ("A3", "C2"), ("A5", "C7"), ("A6", "C8"), ("A7", "C9")],
)
def test_a_pathway_becomes_its_twin(adult, child):
    assert fit_to_age(draw_card(Pathway(adult), seed=1), 6).assess().pathway == child
    assert fit_to_age(draw_card(Pathway(child), seed=1), 30).assess().pathway == adult


def test_breathing_that_is_too_fast_for_an_adult_is_made_too_fast_for_a_child():
    adult = Card(findings=Findings(age=40, walks=False, breathing=True, respiratory_rate=36))
    offer = fit_to_age(adult, 6)
    assert offer.assess().pathway is Pathway.C6
    assert offer.findings.respiratory_rate > 45


def test_a_named_protocol_and_a_moved_age_limit_are_respected():
    card = draw_card(Pathway.C4, seed=1)
    assert fit_to_age(replace(card, protocol=Protocol.JUMPSTART), 11).assess().pathway == "C4"
    rules = Rules(child_age_limit=12)
    assert fit_to_age(card, 11, rules).assess(rules).pathway == "C4"


@pytest.mark.parametrize("protocol", [Protocol.SALT, Protocol.MSTART])
def test_other_protocols_keep_their_category(protocol):
    rules = Rules(protocol=protocol)
    card = draw_card(Pathway.A5, seed=2)
    assert fit_to_age(card, 7, rules).assess(rules).category is card.assess(rules).category


def test_nothing_is_offered_when_the_card_says_too_little():
    findings = Findings(age=40, respiratory_rate=20, systolic_pressure=80, gcs=15)
    assert fit_to_age(Card(findings=findings, protocol=Protocol.SORT), 6) is None


@pytest.mark.parametrize(
    "written",
    [
        {"respiratory_rate": 22, "pulse": True, "capillary_refill": 4, "obeys": True},
        {"respiratory_rate": 22, "pulse": True, "obeys": False, "avpu": Avpu.VOICE},
        {"respiratory_rate": 36, "pulse": False, "obeys": False, "systolic_pressure": 64},
        {"respiratory_rate": 18, "capillary_refill": 2, "obeys": True},
    ],
)
def test_vital_signs_are_added_to_what_the_author_wrote(written):
    card = Card(findings=Findings(age=40, walks=False, breathing=True, **written))
    offer = fit_to_age(card, 40)
    added = {"systolic_pressure": written.get("systolic_pressure"), "gcs": None}
    assert replace(offer.findings, **added) == card.findings
    assert offer.heart_rate
    assert offer.findings.systolic_pressure > offer.diastolic_pressure
    assert doubts_about(offer) == []
    older = fit_to_age(card, 70).findings
    for name in ("pulse", "capillary_refill", "obeys", "avpu"):
        assert getattr(older, name) == written.get(name)


def test_under_salt_a_revived_child_played_by_an_adult_stays_red():
    rules = Rules(protocol=Protocol.SALT)
    offer = fit_to_age(draw_card(Pathway.C4, seed=1), 30, rules)
    assert (offer.assess(rules).category, offer.findings.breathes_after_airway) == ("red", True)
