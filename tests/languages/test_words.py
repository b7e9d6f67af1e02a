"""What the program writes in German and Italian is what those readers write, and is read back."""

import re

import pytest
from django.utils import translation

from apps.common import sheets
from apps.common.errors import InputError
from apps.drills.sheets.people_layout import _LEVELS
from apps.hospitals.sheets.cells import _SPECIALITY
from apps.pemaaf.past_incidents.sheet import _CROWDING, _LEVEL
from apps.scenarios.cards import Speciality
from apps.scenarios.sheets.findings import format_value
from apps.tracking.loggers.roster import _KINDS

HINTS = {
    "new, some, experienced or not a responder; or years of service.": _LEVELS,
    "yes or no.": sheets.YES_NO,
    "patient, responder, leader, vehicle or other.": _KINDS,
    "The patient's right category: red, yellow, green, grey or black.": sheets.CATEGORY,
    "green, yellow, orange, red or black, for the revised score.": _CROWDING,
    "The level chosen then: green, yellow, orange or red.": _LEVEL,
}


def offered_by(hint):
    listed = re.split(r"[;.]|, (?:for|für|per) ", hint.rpartition(": ")[2])[0]
    return re.split(r", | (?:or|oder|o) ", listed)


@pytest.mark.parametrize("language", ["de", "it"])
def test_a_sheet_accepts_the_values_that_its_hints_offer(language):
    with translation.override(language):
        for hint, cell in HINTS.items():
            translated = translation.gettext(hint)
            assert translated != hint
            meant = list(map(cell.read, offered_by(hint)))
            assert list(map(cell.read, offered_by(translated))) == meant
        assert [_SPECIALITY.read(each.label) for each in Speciality] == list(Speciality)


@pytest.mark.parametrize(("language", "shown"), [("en-gb", "2.5"), ("de", "2,5"), ("it", "2,5")])
def test_messages_about_a_sheet_have_the_readers_decimal_mark(language, shown):
    with translation.override(language):
        assert format_value(2.5) == shown
        with pytest.raises(InputError, match=re.escape(shown)):
            sheets.Number(least=2.5).reader(["1"], None)("1")
