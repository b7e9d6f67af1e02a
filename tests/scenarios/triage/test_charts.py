from itertools import product

import lxml.html
import pytest
from django.template.loader import render_to_string

from apps.scenarios.triage import Avpu, Findings, FindingsError, Pathway, Protocol, triage
from apps.scenarios.triage.charts import lay_out_chart

_BOTH = (True, False)
_VALUES = {
    "walks": _BOTH,
    "breathing": _BOTH,
    "breathes_after_airway": _BOTH,
    "breathes_after_rescue_breaths": _BOTH,
    "respiratory_rate": (None, 20, 50),
    "pulse": _BOTH,
    "obeys": _BOTH,
    "avpu": (None, Avpu.ALERT, Avpu.UNRESPONSIVE),
}
_SPECIAL = [
    {},
    {"walks_when_well": False},
    *({name: True} for name in ("fatal_injury", "stridor", "uncontrolled_bleeding")),
    *({name: True} for name in ("minor_injuries", "unlikely_to_survive")),
    *({"talks": True, "penetrating_injury": each} for each in _BOTH),
    *({"age": 30, "heart_rate": rate} for rate in (80, 120)),
    {"age": 1},
    {"severe_pain": True},
]


def ways_through(ladder, asked=()):
    for rung in ladder.rungs:
        asked = (*asked, rung.check.text)
        yield from ways_through(rung.aside, asked)
    yield asked, ladder.end.category, ladder.end.pathway


@pytest.mark.slow
@pytest.mark.parametrize("protocol", [each for each in Protocol if each is not Protocol.SORT])
def test_a_chart_shows_exactly_the_ways_that_patients_take(protocol):
    taken = set()
    for values, special in product(product(*_VALUES.values()), _SPECIAL):
        try:
            result = triage(
                Findings(**dict(zip(_VALUES, values, strict=True)), **special), protocol
            )
        except FindingsError:
            continue
        taken.add((tuple(step.question for step in result.steps), result.category, result.pathway))
    assert set(ways_through(lay_out_chart(protocol).ladder)) == taken


def test_the_arrows_of_start_carry_the_right_answers():
    def arrows(rung):
        parts = ("rung-question", "rung-across", "rung-down")
        return tuple(rung.find_class(name)[0].text_content() for name in parts)

    page = render_to_string("triage/chart.html", {"chart": lay_out_chart(Protocol.START)})
    rungs = lxml.html.fromstring(page).find_class("ladder")[0].xpath("*[*[@class='rung-main']]")
    assert list(map(arrows, rungs)) == [
        ("Able to walk?", "Yes", "No"),
        ("Breathing?", "No", "Yes"),
        ("More than 30 breaths a minute?", "Yes", "No"),
        ("No radial pulse, or capillary refill over 2 s?", "Yes", "No"),
        ("Obeys simple commands?", "No", "Yes"),
    ]
    airway = rungs[1].find_class("rung-aside")[0].find_class("rung")[0]
    assert arrows(airway)[1] == "Yes"
    assert Pathway.A3 in airway.find_class("outcome")[0].text_content()


def test_the_table_of_triage_sort():
    assert lay_out_chart(Protocol.SORT).table.rows == (
        (4, ("10–29", "90 or more", "13–15")),
        (3, ("30 or more", "76–89", "9–12")),
        (2, ("6–9", "50–75", "6–8")),
        (1, ("1–5", "1–49", "4–5")),
        (0, ("0", "0", "3")),
    )
