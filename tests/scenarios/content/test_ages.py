from collections import Counter
from dataclasses import replace

import pytest

from apps.common.categories import Category
from apps.common.errors import InputError
from apps.scenarios.cards import Card, Rules, Sex, doubts_about
from apps.scenarios.content.actors import CastMember, fit_to_actors, likeliest_mechanism
from apps.scenarios.content.bank import case_of, mechanisms
from apps.scenarios.content.generator import USUAL_MIX, generate_script
from apps.scenarios.content.identities import with_identities
from apps.scenarios.content.ready_made import built_in_scripts, ideas
from apps.scenarios.printing.papers import Paper, render_paper
from apps.scenarios.scripts import Script, check_script, read_file, tally, to_document, write_file
from apps.scenarios.scripts.families import families_of
from apps.scenarios.triage import Findings, Protocol
from tests.scenarios.plausible import assert_plausible

EVEN = dict.fromkeys(USUAL_MIX, 3)
EVERY_RULE = [Rules(), Rules(child_age_limit=14), *(Rules(protocol=each) for each in Protocol)]


def ages_of(script):
    return [card.findings.age for card in script.patients]


def categories_of(script):
    return [script.assess(card).category for card in script.patients]


@pytest.mark.parametrize("rules", EVERY_RULE)
def test_ages_9_to_15_get_the_mix_and_possible_vital_signs_under_every_protocol(rules):
    ages = set()
    living = {"red": 3, "yellow": 3, "green": 3}
    mixes = {Protocol.TST: living | {"silver": 3}, Protocol.PRIOR: living | {"red": 6}}
    for mechanism in mechanisms():
        script = generate_script(mechanism, size=12, mix=EVEN, ages=(9, 15), rules=rules, seed=1)
        check_script(script)
        assert (script.rules, tally(script)) == (rules, mixes.get(rules.protocol, EVEN))
        ages.update(ages_of(script))
        for card in script.patients:
            assert_plausible(card, rules)
    assert ages == set(range(9, 16))


def test_start_and_jumpstart_agree_on_those_aged_9_to_15():
    script = generate_script("road", size=120, ages=(9, 15), seed=1)
    assert categories_of(replace(script, child_age_limit=15)) == categories_of(script)


@pytest.mark.parametrize("ages", [(0, 0), (1, 2), (16, 17), (86, 100), (0, 100)])
def test_any_range_of_ages_has_every_colour(ages):
    for mechanism in mechanisms():
        script = generate_script(mechanism, size=12, mix=EVEN, ages=ages, seed=2)
        check_script(script)
        assert tally(script) == EVEN
        assert all(ages[0] <= int(age) <= ages[1] for age in ages_of(script))
        assert not any(map(doubts_about, script.patients))


def test_a_school_bus_has_its_share_of_children_and_a_dispatch_call():
    bus = generate_script("road", size=40, ages=(9, 60), child_share=0.9, seed=4711)
    assert Counter(age < 16 for age in ages_of(bus)) == {True: 36, False: 4}
    assert bus.title == "Road crash, 40 injured"
    assert len({idea.applied_to(bus).dispatch for idea in ideas()} - {""}) == len(ideas())


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="youngest age first"):
        generate_script("road", size=5, ages=(15, 9), seed=1)
    with pytest.raises(InputError, match="nobody of that age green"):
        generate_script("road", size=5, ages=(0, 0), rules=Rules(protocol=Protocol.START), seed=1)


def test_everyone_has_a_name_of_their_own_and_relatives_name_each_other():
    script = generate_script("crowd", size=150, ages=(3, 85), seed=1)
    assert len({card.name for card in script.patients}) == 150
    assert all(card.sex and card.history for card in script.patients)
    families = families_of(script.patients)
    assert len(families) == 22
    for family in families:
        younger, older = sorted(family, key=lambda card: card.findings.age)
        assert younger.name.split()[1] == older.name.split()[1]
        is_parent = older.findings.age - younger.findings.age >= 18
        assert (older.relation in {"mother", "father"}) is is_parent
    one, other = families[0]
    pair = replace(script, patients=(one, other))
    cards = render_paper(pair, Paper.CARDS, size="a4")
    assert f"Family here: {other.name} ({other.relation}," in cards
    assert f"History: {one.history}" in cards
    assert "Families to reunite" in render_paper(pair, Paper.KEY, size="a4")


def test_inventing_keeps_what_was_written():
    walking = Findings(age=30, walks=True)
    written = Card(number=1, name="Jo", findings=walking)
    pregnant = [Card(number=n, story="Seven months pregnant.", findings=walking) for n in (2, 3, 4)]
    kept, *named = with_identities([written, *pregnant], seed=1)
    assert kept == written
    assert {(card.sex, card.history) for card in named} == {(Sex.FEMALE, "")}


def test_a_file_is_version_2_only_with_what_version_1_lacks():
    named = generate_script("road", size=8, seed=1)
    assert to_document(named)["version"] == 2
    assert read_file(write_file(named), "named.json") == named
    assert to_document(Script(title="Plain", patients=(Card(),)))["version"] == 1


@pytest.mark.parametrize("rules", EVERY_RULE)
def test_36_adults_are_fitted_to_38_teenagers(rules):
    adults = generate_script("road", size=36, rules=rules, seed=3)
    ages = [12 + index % 6 for index in range(38)]
    fitted = fit_to_actors(adults, [CastMember(age) for age in ages], mechanism="road")
    check_script(fitted)
    assert sorted(ages_of(fitted)) == sorted(ages)
    assert categories_of(fitted)[:36] == categories_of(adults)
    assert len({card.name for card in fitted.patients} - {""}) == 38
    for card in fitted.patients:
        youngest, oldest = case_of(card).ages
        assert youngest <= card.findings.age <= oldest
        assert card.relation in {"", "sister", "brother"}
        assert "ramipril" not in card.history
        assert_plausible(card, rules)


def test_fitting_changes_only_what_it_must_and_a_second_time_nothing():
    bus = built_in_scripts()["bus-crash"]
    oldest = max(bus.injured, key=lambda card: card.findings.age)
    actors = [CastMember(13, card=oldest.number), CastMember(14), CastMember()]
    fitted = fit_to_actors(bus, actors)
    changed = {card.number: card.findings.age for card in set(fitted.patients) - set(bus.patients)}
    assert sorted(changed.values()) == [13, 14]
    assert changed[oldest.number] == 13
    assert fit_to_actors(fitted, actors) == fitted
    assert tally(fitted)[Category.RED] == tally(bus)[Category.RED]


def test_the_mechanism_is_told_from_the_scenario():
    assert likeliest_mechanism(generate_script("boat", size=3, seed=1)) == "boat"
    assert (
        likeliest_mechanism(replace(generate_script("fire", size=20, seed=1), hazards="")) == "fire"
    )
    told = {key: likeliest_mechanism(script) for key, script in built_in_scripts().items()}
    assert told.items() >= {"cyclists-and-car": "road", "deck-collapse": "collapse"}.items()


def test_a_minor_is_spared_the_drivers_card():
    walking = Findings(age=30, walks=True)
    cards = (
        Card(story="The driver.", findings=replace(walking, age=20)),
        Card(number=2, findings=walking),
    )
    assert ages_of(fit_to_actors(Script(title="Car", patients=cards), [CastMember(14)])) == [20, 14]


def test_a_class_of_teenagers_is_hurt_in_a_school_bus():
    script = generate_script("school_bus", size=38, ages=(12, 17), seed=1)
    assert script.title == "School bus crash, 38 injured"
    assert all(12 <= age <= 17 for age in ages_of(script))
