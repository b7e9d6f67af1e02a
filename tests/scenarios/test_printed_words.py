"""A reader who applies the protocol to a card's printed words gets the printed key."""

import re
from dataclasses import replace
from itertools import product, takewhile
from random import Random

import lxml.html
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from apps.common.errors import InputError
from apps.scenarios.cards import Card, CardRole, Change, Decline, card_at, doubts_about, stages
from apps.scenarios.content.bank import cases
from apps.scenarios.content.drawing import pathways_of, play_case
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.printing.papers import Paper, render_paper
from apps.scenarios.scripts import Script, check_script
from apps.scenarios.triage import Avpu, Findings, Pathway, Protocol, triage
from tests.scenarios import reader
from tests.scenarios.plausible import draw_card

AGES = (0.5, 0.99, 1, 6, 8.9, 9, 14, 40)
PROTOCOLS = (None, *Protocol)
REVIVED = Findings(
    age=6,
    walks=False,
    breathing=False,
    breathes_after_airway=False,
    breathes_after_rescue_breaths=True,
    pulse=True,
)


def changes(*declines, unless=("", "", "")):
    return tuple(
        Change(minute=10 * place, decline=decline, unless=treatment)
        for place, (decline, treatment) in enumerate(zip(declines, unless, strict=False), 1)
    )


def script_of(*cards, **rules):
    numbered = tuple(replace(card, number=number) for number, card in enumerate(cards, 1))
    return Script(title="Words", patients=numbered, **rules)


def is_sound(script):
    try:
        check_script(script)
    except InputError:
        return False
    return True


def page(script, paper):
    return lxml.html.fromstring(render_paper(script, paper, size="a4"))


def face_of(card, **rules):
    (face,) = page(script_of(card, **rules), Paper.CARDS).find_class("face")
    return " ".join(face.text_content().split())


def read_card(cut):
    """Each state on the face: the words that lead into it, its colour and its pathway."""
    blocks = [("", [])]
    for paragraph in cut.find_class("face")[0].findall("p"):
        text = paragraph.text_content().replace(":\xa0", ": ")
        if text.startswith(("From minute", "With only")):
            blocks.append((text, []))
        elif re.search(r": (Yes|No|\d)|\xa0", text):
            blocks[-1][1].append(text)
    states = [(lead, reader.read_findings("\n".join(lines))) for lead, lines in blocks]
    protocol = reader.read_protocol(cut.find_class("who")[0].text_content(), states[0][1])
    return [(lead, *reader.apply(protocol, found)) for lead, found in states]


def read_key(row):
    """The colour and pathway of each state, in the order printed."""
    later = takewhile(lambda each: "stage" in each.classes, row.itersiblings())
    texts = [" ".join(each.findall("td")[2].itertext()) for each in (row, *later)]
    pattern = r"\s*(Red|Yellow|Green|Black|Grey|Silver)\s+(?:([AC]\d)|\w)"
    return [re.match(pattern, text).groups() for text in texts]


def assert_words_lead_to_key(script):
    cuts = page(script, Paper.CARDS).find_class("cut")
    rows = page(script, Paper.KEY).xpath("//tr[td[@class='count']]")
    for card, cut, row in zip(script.patients, cuts, rows, strict=True):
        if not card.is_triaged:
            continue
        states = read_card(cut)
        assert [state[1:] for state in states] == read_key(row), card
        assert cut.find_class("right")[0].text_content().startswith(states[0][1].upper())
        for colour, minute in re.findall(r"(\w+) at (\d+) min", cut.text_content()):
            assert colour in [each for lead, each, _way in states if f"minute {minute}," in lead]
        assert_the_run_agrees(card, script, states)


def assert_the_run_agrees(card, script, states):
    """Whenever each treatment comes, the state that the actor reads is the one that is scored."""
    minutes = [change.minute for change in card.changes]
    names = sorted({change.unless for change in card.changes} - {""})
    for times in product([*(minute - 0.5 for minute in minutes), 999], repeat=len(names)):
        treated = dict(zip(names, times, strict=True))
        prevented = {c.minute for c in card.changes if treated.get(c.unless, 999) < c.minute}
        for now in minutes:
            scored = card_at(card, now, treated, script.rules).assess(script.rules)
            assert colour_at(states, now, prevented) == scored.category.label, (card, treated)


def colour_at(states, now, prevented):
    colour, stage = states[0][1], None
    for lead, reading, _pathway in states[1:]:
        named = {int(minute) for minute in re.findall(r"minute (\d+)", lead)}
        is_stage = lead.startswith("From minute")
        stage = min(named) if is_stage else stage
        applies = is_stage or named == {each for each in prevented if each < stage}
        if applies and stage <= now and stage not in prevented:
            colour = reading
    return colour


@pytest.mark.slow
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_every_pathway_with_every_decline_at_every_age(protocol):
    drawn = [draw_card(pathway, seed=1) for pathway in Pathway]
    cards = [
        replace(card.with_findings(age=age), story="", acting="", changes=changes(*declines))
        for card in drawn
        for age in (0.5, 6, 40)
        for declines in ((), *((decline,) for decline in Decline))
    ]
    sound = [card for card in cards if is_sound(script_of(card, protocol=protocol))]
    assert len(sound) > 250
    assert_words_lead_to_key(script_of(*sound, protocol=protocol))


@pytest.mark.slow
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_every_case_in_the_bank(protocol):
    cards = [play_case(case, way, Random(1)) for case in cases() for way in pathways_of(case)]
    plain = [replace(card, story="", acting="") for card in cards]
    sound = [card for card in plain if is_sound(script_of(card, protocol=protocol))]
    assert len(sound) > 150
    assert_words_lead_to_key(script_of(*sound, protocol=protocol))


def test_the_ready_made_scenarios_and_a_file_of_the_first_version(script):
    for each in (script, *built_in_scripts().values()):
        assert_words_lead_to_key(each)


@st.composite
def written_cards(draw):
    """A drawn card that an author has been at: findings changed, added and left blank."""
    card = draw_card(draw(st.sampled_from(Pathway)), seed=draw(st.integers(0, 9)))
    answer = st.sampled_from([True, False, None])
    ticks = (
        *("significant_external_injury", "fatal_injury", "stridor", "uncontrolled_bleeding"),
        *("purposeful_movement", "respiratory_distress", "minor_injuries", "unlikely_to_survive"),
        *("severe_bleeding", "penetrating_injury", "severe_pain"),
    )
    asked = ("breathing", "breathes_after_airway", "breathes_after_rescue_breaths", "pulse")
    values = {
        **dict.fromkeys(
            (*asked, "obeys", "walks_when_well", "talks", "submersion_or_smoke"), answer
        ),
        **dict.fromkeys(ticks, st.booleans()),
        "age": st.none(),
        "respiratory_rate": st.sampled_from([None, 0, 9, 10, 14, 15, 30, 30.000001, 45, 46]),
        "capillary_refill": st.sampled_from([None, 0, 2, 2.5]),
        "avpu": st.sampled_from([None, *Avpu]),
    }
    edited = draw(st.lists(st.sampled_from(list(values)), max_size=4))
    findings = {"age": draw(st.sampled_from(AGES))} | {name: draw(values[name]) for name in edited}
    treatments = st.lists(st.sampled_from(["", "Oxygen", "Splint"]), min_size=3, max_size=3)
    declines = draw(st.lists(st.sampled_from(Decline), max_size=3))
    return replace(
        card.with_findings(**findings),
        story="",
        acting="",
        role=draw(st.sampled_from([CardRole.PATIENT, CardRole.PATIENT, CardRole.UNINJURED])),
        protocol=draw(st.sampled_from(PROTOCOLS)),
        secondary_respiratory_rate=draw(st.sampled_from([None, None, 0, 8, 20, 50])),
        changes=changes(*declines, unless=draw(treatments)),
    )


@pytest.mark.slow
@settings(max_examples=300)
@given(written_cards(), st.sampled_from([1, 8, 14]))
def test_any_card_that_can_be_saved(card, child_age_limit):
    script = script_of(card, child_age_limit=child_age_limit)
    assume(is_sound(script))
    assert_words_lead_to_key(script)


def test_a_revived_child_who_loses_the_pulse_is_red_and_may_still_die():
    card = Card(findings=REVIVED, changes=changes(Decline.LOSES_PULSE, Decline.DIES))
    check_script(script_of(card))
    assert [state.assess().pathway for _change, state in stages(card)] == ["C7", "C3"]


def test_a_walker_who_breathes_fast_is_told_to_stop_walking_and_the_key_says_why():
    card = Card(findings=Findings(age=40, walks=True), changes=changes(Decline.BREATHES_FAST))
    assert "Breathes very fast. Can no longer walk." in face_of(card)
    assert "Can walk: No · Breathing: Yes · Breaths a minute: 36" in face_of(card)
    (stage,) = page(script_of(card), Paper.KEY).find_class("stage")
    for words in ("Red A4", "36 breaths a minute is more than 30.", "Can walk: No"):
        assert words in " ".join(" ".join(stage.itertext()).split())


def test_a_stage_is_printed_again_for_a_patient_whose_earlier_change_was_prevented():
    declines = changes(Decline.BREATHES_FAST, Decline.CANNOT_WALK, unless=("Oxygen", ""))
    script = script_of(Card(findings=Findings(age=40, walks=True), changes=declines))
    states = read_card(page(script, Paper.CARDS).find_class("cut")[0])
    assert [colour for _lead, colour, _pathway in states] == ["Green", "Red", "Red", "Yellow"]


@pytest.mark.parametrize(
    ("age", "limit", "colour"),
    [(8.9, 8, "red"), (9, 8, "black"), (40, 8, "black"), (12, 14, "red")],
)
def test_salt_gives_rescue_breaths_only_to_a_child(age, limit, colour):
    findings = replace(REVIVED, age=age, obeys=False)
    for each in (findings, replace(findings, breathes_after_airway=None)):
        assert triage(each, Protocol.SALT, child_age_limit=limit).category == colour


def test_salt_asks_for_the_age_where_it_decides_but_a_stored_card_with_none_still_opens():
    findings = replace(REVIVED, age=None, obeys=False)
    with pytest.raises(InputError, match="“Age” is missing"):
        triage(findings, Protocol.SALT)
    card = Card(findings=findings, protocol=Protocol.SALT)
    assert card.assess().category == "red"
    assert "A child: Yes" in face_of(card)
    assert "Give the age" in doubts_about(card)[0]


def test_an_adult_who_gets_no_rescue_breaths_does_not_come_back_to_life():
    declines = changes(Decline.AIRWAY_BLOCKS, Decline.BREATHES_FAST, Decline.DIES)
    card = Card(findings=replace(REVIVED, age=40), changes=declines)
    check_script(script_of(card))
    assert [state.assess().category for _change, state in stages(card)] == ["black"] * 3
    assert "very fast" not in face_of(card)
    assert "gives this patient no rescue breaths" in doubts_about(card)[0]


def test_a_later_count_of_breaths_that_would_change_the_colour_is_left_off_and_pointed_out():
    card = replace(draw_card(Pathway.A7, seed=1), secondary_respiratory_rate=38, changes=())
    assert "Breaths 38" not in face_of(card)
    assert "left off the card" in doubts_about(card)[0]


@pytest.mark.parametrize(
    ("findings", "protocol"),
    [
        ({"walks": True, "breathes_after_airway": True, "respiratory_rate": 8}, Protocol.START),
        ({"walks": False, "respiratory_rate": 8, "systolic_pressure": 0}, Protocol.MSTART),
    ],
)
@pytest.mark.parametrize("first", [Decline.STOPS_RESPONDING, Decline.LOSES_PULSE])
def test_what_a_change_fills_in_never_contradicts_the_card(findings, protocol, first):
    declines = changes(first, Decline.CANNOT_WALK, unless=("Oxygen", ""))
    card = Card(findings=Findings(age=40, **findings), protocol=protocol, changes=declines)
    assert_words_lead_to_key(script_of(card))
