"""What a body of each age can do, written apart from the code that draws vital signs."""

from apps.scenarios.cards import doubts_about
from apps.scenarios.cards.card import USUAL_RULES
from apps.scenarios.content.drawing import draw_cards

# Below this age: the heart rate, breaths and systolic pressure of a living, injured patient.
_POSSIBLE = {
    1: ((60, 220), (6, 80), (40, 110)),
    3: ((55, 200), (6, 70), (40, 115)),
    9: ((50, 180), (6, 64), (45, 125)),
    16: ((40, 175), (6, 64), (50, 140)),
    121: ((40, 160), (6, 64), (55, 170)),
}


def assert_plausible(card, rules=USUAL_RULES):
    findings = card.findings
    assert doubts_about(card, rules) == []
    if findings.breathing is False and not findings.breathes_with_help:
        assert (findings.respiratory_rate, findings.gcs) == (0, 3)
        assert (0 < card.heart_rate < 60) if findings.pulse else card.heart_rate == 0
        return
    spans = next(spans for limit, spans in _POSSIBLE.items() if findings.age < limit)
    signs = (card.heart_rate, findings.respiratory_rate, findings.systolic_pressure)
    for sign, (least, most) in zip(signs, spans, strict=True):
        assert least <= sign <= most, card
    assert 15 <= findings.systolic_pressure - card.diastolic_pressure <= 70
    assert findings.obeys == (findings.gcs >= 13)


def draw_card(branch, *, seed):
    return draw_cards(branch, count=1, seed=seed)[0]
