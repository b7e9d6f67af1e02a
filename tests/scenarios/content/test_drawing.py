from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.scenarios.cards import Rules, stages
from apps.scenarios.content.bank import cases, mechanisms
from apps.scenarios.content.drawing import cases_for, draw_cards, write_card
from apps.scenarios.triage import Pathway, Protocol
from tests.scenarios.plausible import assert_plausible, draw_card


def test_the_bank_has_at_least_80_different_cases():
    for text in ("name", "story"):
        assert len({getattr(case, text) for case in cases()}) == len(cases()) >= 80


def test_every_case_can_be_drawn():
    drawn = {
        case
        for pathway in Pathway
        for mechanism in mechanisms().values()
        for case in cases_for(pathway, mechanism)
    }
    assert drawn == set(cases())


@pytest.mark.parametrize("pathway", Pathway)
def test_every_case_takes_its_pathway_and_can_be_triaged_by_every_protocol(pathway):
    for mechanism in mechanisms().values():
        for case in cases_for(pathway, mechanism):
            card = write_card(case, pathway, mechanism, Random(f"{case.name} {mechanism.key}"))
            result = card.assess()
            assert (result.pathway, result.category) == (pathway, pathway.category)
            assert "{" not in card.story + card.acting + card.moulage + card.injuries
            assert_plausible(card)
            for protocol in Protocol:
                rules = Rules(protocol=protocol)
                for state in (card, *(state for _change, state in stages(card, rules))):
                    assert state.assess(rules).protocol is protocol


@given(st.sampled_from(Pathway), st.integers())
def test_drawn_cards_take_the_pathway_asked_for_and_avoid_disputed_limits(pathway, seed):
    for card in draw_cards(pathway, count=5, seed=seed):
        assert card.assess().pathway is pathway
        assert card.findings.capillary_refill != 2
        assert card.findings.respiratory_rate != 30 or pathway.protocol is Protocol.JUMPSTART
        assert_plausible(card)


def test_a_seed_always_gives_the_same_card_and_other_seeds_give_others():
    assert draw_card(Pathway.A5, seed=3) == draw_card(Pathway.A5, seed=3)
    assert len({draw_card(Pathway.A5, seed=seed).injuries for seed in range(30)}) > 8


@pytest.mark.parametrize("pathway", Pathway)
def test_no_case_repeats_before_it_must(pathway):
    count = len(cases_for(pathway))
    assert count >= 3
    assert len({card.injuries for card in draw_cards(pathway, count=count, seed=1)}) == count
