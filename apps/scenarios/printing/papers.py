import math
from typing import Any

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.documents.pdf import render_document
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.common.triage_systems import TriageSystem, active_system, system_for, using_system
from apps.scenarios.printing.entries import entries_of, family_member
from apps.scenarios.printing.fitting import lay_out
from apps.scenarios.scripts import Script, tally
from apps.scenarios.scripts.families import families_of

_NUMBERED = {TriageSystem.TST, TriageSystem.MITT, TriageSystem.MSTART, TriageSystem.PRIOR}
_TAGS_TO_A_SHEET = 4
_TAGS_FOR_EACH_PATIENT = 1.25  # Some are torn, and some patients are tagged twice.
# From the top of the tag down, so that tearing strips off only ever makes it more urgent.
_STRIPS = (
    (Category.BLACK, "0"),
    (Category.SILVER, ""),
    (Category.GREY, "IV"),
    (Category.RED, "I"),
    (Category.YELLOW, "II"),
    (Category.GREEN, "III"),
)


class Paper(Labelled):
    CARDS = "cards", gettext_noop("Actor cards")
    KEY = "key", gettext_noop("Answer key")
    MOULAGE = "moulage", gettext_noop("Moulage list")
    TAGS = "tags", gettext_noop("Practice triage tags")

    @property
    def purpose(self) -> str:
        return {
            Paper.CARDS: _("Four to a sheet. The answer folds out of sight."),
            Paper.KEY: _("For evaluators: the scenario and every answer."),
            Paper.MOULAGE: _("For whoever does the make-up."),
            Paper.TAGS: _("Blank, with some to spare."),
        }[self]


def render_paper(script: Script, paper: Paper, *, size: str, address: str = "") -> str:
    """A document for `render_pdf`. `size` is `letter` or `a4`; `address` gives cards a QR code."""
    with using_system(system_for(script.protocol)):
        context = {**_paper_context(script, paper), "title": f"{paper.label}: {script.title}"}
        context["address"] = address
        return render_document(f"scenarios/print/{paper}.html", context, paper=size)


def tag_sheets(patients: int) -> int:
    return max(1, math.ceil(patients * _TAGS_FOR_EACH_PATIENT / _TAGS_TO_A_SHEET))


def _paper_context(script: Script, paper: Paper) -> dict[str, Any]:
    entries = entries_of(script)
    context: dict[str, Any] = {"script": script, "entries": entries}
    if paper is Paper.CARDS:
        context["sheets"] = lay_out(entries, [entry.size for entry in entries])
    elif paper is Paper.KEY:
        context["tally"] = tally(script)
        context["families"] = [
            [(card, family_member(card)) for card in family]
            for family in families_of(script.patients)
        ]
        context["injects"] = sorted(script.injects, key=lambda inject: inject.minute)
    elif paper is Paper.MOULAGE:
        context["entries"] = [each for each in entries if each.is_patient or each.card.moulage]
    else:
        results = [entry.result for entry in entries if entry.result]
        sheets = tag_sheets(len(results))
        firsts = range(1, sheets * _TAGS_TO_A_SHEET, _TAGS_TO_A_SHEET)
        context["sheets"] = [range(first, first + _TAGS_TO_A_SHEET) for first in firsts]
        context["strips"] = [
            # P1 and SK I have a numeral of their own.
            (category, "" if active_system() in _NUMBERED else numeral)
            for category, numeral in _STRIPS
            if category in script.categories
        ]
    return context
