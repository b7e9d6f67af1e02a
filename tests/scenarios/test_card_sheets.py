"""Cards as people write them."""

import pytest

from apps.scenarios.sheets import phrases
from apps.scenarios.sheets.ranges import Range
from tests.scenarios.sheets import asked, colours, read, ready

APNOEIC = {"breathing": False, "breathes_after_airway": False}
WORDINGS = [
    (phrases.read_walking, {"walks": True}, "Ambulatory|can walk|able to walk|initial gehfähig"),
    (
        phrases.read_walking,
        {"walks": False},
        "Non-ambulatory|can’t walk|Unable to walk|not able to walk|nicht gehfähig|Trapped",
    ),
    (phrases.read_walking, None, "walks with help|bedingt gehfähig|walking, trapped|not trapped"),
    (phrases.read_breathing, {"respiratory_rate": 28}, "28|28/min|RR 28|28 breaths per minute"),
    (phrases.read_breathing, {"respiratory_rate": Range(low=31)}, ">30|over 30/min|> 30 bpm"),
    (phrases.read_breathing, {"respiratory_rate": 36, "breathing": True}, "36, shallow|36 shallow"),
    (phrases.read_breathing, {"breathing": False}, "None|Not breathing|apneic|No respirations"),
    (phrases.read_breathing, APNOEIC, "None after airway opened|No, even after head tilt"),
    (
        phrases.read_breathing,
        APNOEIC | {"breathes_after_airway": True},
        "breathes after airway repositioned|None until airway is opened|only with jaw thrust",
    ),
    (phrases.read_breathing, None, "agonal|not normal|not >30|12 then 40|no distress"),
    (phrases.read_perfusion, {"pulse": True}, "Radial pulse present|Weak, thready pulse|+ radial"),
    (
        phrases.read_perfusion,
        {"pulse": False},
        "No radial pulse|Radial pulse absent|pulse not palpable|Absent distal pulse|Carotid only",
    ),
    (phrases.read_perfusion, {"capillary_refill": 4}, "4|4 sec|Cap refill 4s|CRT: four seconds"),
    (phrases.read_perfusion, {"heart_rate": 130, "pulse": False}, "130, no radial"),
    (phrases.read_perfusion, {"heart_rate": 120, "pulse": True}, "120 weak|120 (thready)"),
    (phrases.read_perfusion, None, "carotid present|slow|-|pale|present, absent"),
    (phrases.read_refill, {"capillary_refill": phrases.QUICK_REFILL}, "<2|under 2 s|Brisk"),
    (phrases.read_refill, None, "yes|no"),
    (phrases.read_mental_status, {"obeys": True}, "Follows simple commands|Confused but obeys"),
    (
        phrases.read_mental_status,
        {"obeys": False},
        "Does not follow commands|unable to obey|Not following commands|Can't do",
    ),
    (phrases.read_mental_status, {"avpu": "A"}, "Alert and oriented|A&Ox4|alert, crying"),
    (phrases.read_mental_status, {"avpu": "P"}, "Responds to pain|withdraws from painful stimuli"),
    (phrases.read_mental_status, {"avpu": "U"}, "Unconscious|no response|non-responsive"),
    (
        phrases.read_mental_status,
        None,
        "Confused|alert but confused|not alert|no response to voice",
    ),
    (phrases.read_age, {"age": 34}, "34 y/o F|ca. 34|thirty-four|34-year-old male|34M|34 (f)|M 34"),
    (phrases.read_age, {"age": 0.5}, "6 months|six months old|26 weeks|Infant (6 months)|0,5"),
    (phrases.read_age, None, "young|old|-3"),
    (
        phrases.read_vital_signs,
        {"respiratory_rate": 36, "heart_rate": 120, "capillary_refill": 4, "obeys": False},
        "RR 36 HR 120 CRT 4, does not obey|Resp: 36; pulse 120; cap refill 4 s; SpO2 91%; can't do",
    ),
    (phrases.read_vital_signs, None, "36, 120|RR 36, pale"),
    (phrases.read_pressure, {"systolic_pressure": 90, "diastolic_pressure": 60}, "90/60 mmHg"),
]


@pytest.mark.parametrize(("understand", "said", "wordings"), WORDINGS)
def test_what_the_words_say(understand, said, wordings):
    texts = wordings.split("|")
    assert {text: understand(text) for text in texts} == dict.fromkeys(texts, said)


def test_a_number_under_pulse_is_a_rate_and_another_column_may_say_it_cannot_be_felt():
    script = ready("Age,Walks,RR,Pulse,Radial pulse,AVPU\n6,no,22,110,,A\n6,no,22,150,absent,A\n")
    assert colours(script) == "yellow red"
    assert [card.heart_rate for card in script.patients] == [110, 150]


def test_a_bound_that_settles_its_step_becomes_a_value_within_it():
    script, sheet = read(
        "Age,Walks,RR,CRT,Obeys\n20,no,over 40,,\n20,no,10-29,≤2,yes\n4,no,<15,,\n"
    )
    assert colours(script) == "red yellow red"
    assert [card.findings.respiratory_rate for card in script.patients] == [50, 16, 12]
    assert sheet.all_notes[0] == (
        "Row 2: The colour is certain, so this was filled in: Respiratory rate: 50."
    )


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("5,no,>30,yes,,,A", "RR"),
        ("5,no,<30,yes,,,A", "RR"),
        ("40,no,rapid,yes,,yes,", "RR"),
        ("40,no,20,,<3,yes,", "CRT"),
        ("5-12,no,36,yes,,yes,A", "Age"),
    ],
)
def test_a_bound_that_leaves_the_colour_open_is_never_guessed(row, column):
    _script, sheet = read(f"Age,Walks,RR,Pulse,CRT,Obeys,AVPU\n{row}\n")
    [problem] = sheet.problems
    assert problem.column == column
    assert "The colour could be Red or Yellow" in problem.message


def test_ages_in_words_choose_the_protocol():
    rows = "".join(f"{age},no,40,yes,A\n" for age in ("Toddler", "Teenager", "Elderly", "40s"))
    script, sheet = read(f"Age,Walks,RR,Pulse,AVPU\n{rows}")
    assert sheet.all_notes[0] == "Row 2: The age “Toddler” is taken as 2."
    assert [card.findings.age for card in script.patients] == [2, 15, 75, 45]
    assert colours(script) == "yellow red red red"


def test_an_m_is_months_or_a_man_as_the_column_shows():
    def ages(*texts):
        script = ready("age,walks\n" + "".join(f"{text},yes\n" for text in texts))
        return [card.findings.age for card in script.patients]

    assert ages("18m", "40M") == [1.5, 40]
    assert ages("18M", "22F") == [18, 22]
    assert asked("age,walks\n18M,yes\n") == ["value:age:18m"]


def test_a_normal_finding_is_filled_in_only_where_the_colour_is_certain():
    header = "Age,Walks,Breathing,RR,Perfusion,Mental status\n"
    script, sheet = read(f"{header}4,no,yes,,,Unresponsive\n50,,,18,pulse present,Unconscious\n")
    assert (sheet.is_ready, colours(script)) == (True, "red red")
    assert [note.partition("filled in: ")[2] for note in sheet.all_notes] == [
        "Respiratory rate: 24, Pulse: yes.",
        "Walks: no, Obeys commands: no.",
    ]
    # The first may breathe too fast, the second may be dead, and the third may walk.
    _script, sheet = read(f"{header}50,no,yes,,2,obeys\n50,no,,,absent,U\n50,,,36,2,obeys\n")
    assert [problem.column for problem in sheet.problems] == ["RR", "Breathing", "Walks"]


def test_a_column_that_the_sheet_lacks_is_asked_about_once_or_for_each_row():
    text = "Age,RR,CRT,Obeys\n30,18,1,yes\n30,36,1,yes\n"
    assert asked(text) == ["missing:walks"]
    assert colours(ready(text, answers={"missing:walks": "no"})) == "yellow red"
    each = {"missing:walks": "each", "missing:walks:2": "yes"}
    assert asked(text, answers=each) == ["missing:walks:3"]
    assert colours(ready(text, answers=each | {"missing:walks:3": "no"})) == "green red"


def test_missing_rates_may_be_said_to_be_normal_for_each_age():
    text = "Age,Walks,Breathing,Pulse,AVPU\n2,no,yes,yes,A\n30,no,yes,yes,A\n"
    script = ready(text, answers={"missing:respiratory_rate": "normal"})
    assert [card.findings.respiratory_rate for card in script.patients] == [29, 16]


def test_a_list_without_ages_is_asked_whether_they_are_children():
    text = "Walks,RR,Pulse,Mental status\nno,36,yes,alert\n"
    assert asked(text) == ["missing:age"]
    found = [colours(ready(text, answers={"missing:age": age})) for age in ("35", "6")]
    assert found == ["red", "yellow"]


def test_the_sheets_own_category_fills_a_gap_only_when_the_user_says_so():
    text = "Age,Walks,RR,Tag\n70,no,0,Deceased\n70,no,0,Immediate\n"
    assert asked(text) == ["fit"]
    assert colours(ready(text, answers={"fit": "yes"})) == "black red"
    assert asked(text, answers={"fit": "no"}) == ["missing:breathes_after_airway"]


@pytest.mark.slow
def test_an_unknown_phrase_is_asked_about_and_every_answer_offered_is_understood():
    text = "Age,Walks,RR,Perfusion,Mental status\n30,no,Agonal,Pale,Dazed\n30,yes\n"
    questions = read(text)[1].open_questions
    assert len(questions) == 3
    for question in questions:
        for option in question.options:
            assert question.key not in asked(text, answers={question.key: option})
            problems = read(text, answers={question.key: option})[1].problems
            assert not [each for each in problems if f"“{option}”" in each.message]
    answers = dict(zip((each.key for each in questions), ("normal", "<2 s", "obeys"), strict=True))
    assert colours(ready(text, answers=answers)) == "yellow green"


def test_a_no_under_a_heading_with_a_limit_does_not_stop_the_breathing():
    assert asked("Age,Walks,RR (over 30?)\n30,no,no\n") == ["value:respiratory_rate:no"]


def test_cells_that_disagree_are_refused():
    _script, sheet = read("Age,Walks,Pulse,Perfusion\n30,yes,present,no radial pulse\n")
    assert [each.message for each in sheet.problems] == ["It contradicts “Pulse: yes”."]


def test_german_headings_and_words():
    script = ready("Nr.;Alter;gehfähig;Atemfrequenz;Verletzung\n7;ca. 60;nein;34/min;Thorax\n")
    [card] = script.patients
    assert (card.number, card.injuries, colours(script)) == (7, "Thorax", "red")


def test_cards_with_gaps_imported_twice_are_added_once():
    text = "Age,Walks,RR,Obeys\nAdult,no,>30,\n50,no,20,no\n"
    once = ready(text)
    assert (len(once.patients), ready(text, once)) == (2, once)


def test_a_bound_leaves_a_stored_value_that_it_holds():
    base = ready("number,age,walks,rr\n1,40,no,33\n")
    assert ready("number,age,rr\n1,Adult,>30\n", base) == base


def test_stored_findings_never_overrule_a_whole_card_unasked():
    base = ready("number,age,walks,rr,pulse\n1,40,no,20,no\n")
    text = "Victim,Age,Walks,RR,CRT,Obeys\n1,30,no,18,1,yes\n"
    assert asked(text, base) == ["findings"]
    found = [colours(ready(text, base, {"findings": each})) for each in ("sheet", "both")]
    assert found == ["yellow", "red"]


def test_a_category_under_the_protocols_name_is_compared():
    script, sheet = read("Age,Walks,RR,Triage time,START category\nTeenage boy,no,36,9:00,Minor\n")
    assert (colours(script), script.patients[0].findings.age) == ("red", 15)
    assert any("The sheet says Green" in note for note in sheet.all_notes)
