from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.scenarios.cards import Card, Change, Decline, Rules, card_at, worsen
from apps.scenarios.triage import Findings, Pathway, Protocol
from tests.scenarios.plausible import draw_card

BLEEDING = replace(
    draw_card(Pathway.A7, seed=1),
    changes=(
        Change(minute=20, decline=Decline.DIES, unless="Tourniquet"),
        Change(minute=10, decline=Decline.LOSES_PULSE, unless="Tourniquet"),
    ),
)


@pytest.mark.parametrize(
    ("minute", "treatments", "category"),
    [
        (9.9, {}, "yellow"),
        (10, {}, "red"),
        (20, {}, "black"),
        (60, {" tourniquet": 9.9}, "yellow"),
        (60, {"Tourniquet": 10}, "red"),
        (60, {"Tourniquet": 21}, "black"),
        (60, {"Oxygen": 1}, "black"),
    ],
)
def test_a_patient_gets_worse_unless_the_named_treatment_comes_first(minute, treatments, category):
    assert card_at(BLEEDING, minute, treatments).assess().category == category


def test_a_change_that_names_no_treatment_cannot_be_prevented():
    card = replace(BLEEDING, changes=(Change(minute=5, decline=Decline.DIES),))
    assert card_at(card, 5, {"": 0}).assess().category == "black"


@pytest.mark.parametrize(
    ("decline", "adult", "child"),
    [
        (Decline.CANNOT_WALK, "A7", "C9"),
        (Decline.BREATHES_FAST, "A4", "C6"),
        (Decline.LOSES_PULSE, "A5", "C7"),
        (Decline.STOPS_RESPONDING, "A6", "C8"),
        (Decline.AIRWAY_BLOCKS, "A3", "C2"),
        (Decline.DIES, "A2", "C3"),
    ],
)
def test_each_decline_needs_no_more_of_a_card_than_that_it_walks(decline, adult, child):
    for age, pathway in ((40, adult), (2, child), (8, child)):
        card = Card(findings=Findings(age=age, walks=True))
        assert worsen(card, decline).assess().pathway == pathway


@given(
    st.sampled_from(Pathway),
    st.integers(0, 99),
    st.lists(st.sampled_from(Decline), max_size=3),
    st.sampled_from([None, Protocol.MSTART, Protocol.SALT]),
)
def test_nobody_gets_better(pathway, seed, declines, protocol):
    order = ["green", "yellow", "red", "grey", "black"]
    rules = Rules(protocol=protocol)
    card = draw_card(pathway, seed=seed)
    for decline in declines:
        before = card.assess(rules).category
        card = worsen(card, decline, rules)
        assert order.index(card.assess(rules).category) >= order.index(before)
