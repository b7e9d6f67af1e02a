"""Lays the rules out as charts, for `templates/triage/chart.html` to draw."""

from dataclasses import dataclass

from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.common.triage_systems import TriageSystem, system_for
from apps.scenarios.triage import sort
from apps.scenarios.triage.consistency import LIMITS
from apps.scenarios.triage.findings import finding_label
from apps.scenarios.triage.protocols import Protocol
from apps.scenarios.triage.rules import TREES
from apps.scenarios.triage.tree import Node


@dataclass(frozen=True)
class CodeTable:
    headings: tuple[str, ...]
    rows: tuple[tuple[int, tuple[str, ...]], ...]  # a code, and its band under each heading
    totals: tuple[sort.Total, ...]


@dataclass(frozen=True)
class Chart:
    protocol: Protocol
    purpose: str
    notes: tuple[str, ...]
    ladder: Node | None = None
    table: CodeTable | None = None

    @property
    def system(self) -> TriageSystem | None:
        """A chart names its categories in its own way, whichever protocol is active."""
        return system_for(self.protocol)


# Each protocol's purpose, then its notes.
_WORDS = {
    Protocol.START: (
        gettext_noop("First triage of adults"),
        gettext_noop("Tag at the first colour that you reach, and move on to the next patient."),
        gettext_noop("A value exactly on a limit passes. Slow breathing alone is not red."),
    ),
    Protocol.JUMPSTART: (
        gettext_noop("First triage of children"),
        gettext_noop("A value exactly on a limit passes. Capillary refill is not used."),
        gettext_noop(
            "A child who responds appropriately to pain passes the check of AVPU: "
            "alert, voice, pain, unresponsive."
        ),
    ),
    Protocol.MSTART: (
        gettext_noop("Modified START, with checks for bleeding and inhalation injury"),
        gettext_noop("A value exactly on a limit passes."),
    ),
    Protocol.SALT: (
        gettext_noop("Sort, assess, life-saving steps, treatment and transport"),
        gettext_noop("To start breathing, open the airway. Only a child gets 2 rescue breaths."),
        gettext_noop("Walking only sets the order: see the still first and the walking last."),
        gettext_noop("There are no numeric limits. Judge grey again as resources arrive."),
    ),
    Protocol.SORT: (
        gettext_noop("Second-stage triage, once there is time to measure"),
        gettext_noop("Take one code from each column, and add the three."),
    ),
    Protocol.TST: (
        gettext_noop("First triage at any age, by any responder, with nothing to measure"),
        gettext_noop("Stop severe bleeding with pressure, a tourniquet or packing."),
        gettext_noop("Put someone who breathes but does not talk in the recovery position."),
        gettext_noop("“Not breathing” does not mean dead. Start CPR if resources allow."),
    ),
    Protocol.MITT: (
        gettext_noop("Major Incident Triage Tool, for health care staff and patients of any age"),
        gettext_noop("Exactly 12 or 23 breaths pass, and so does an age of exactly 2."),
        gettext_noop("After submersion or smoke, a child under 12 first gets rescue breaths."),
    ),
    Protocol.PRIOR: (
        gettext_noop(
            "First triage of the injured and the ill, in the order of airway, "
            "breathing, circulation, disability and exposure"
        ),
        gettext_noop("There are no numeric limits, and walking is asked about last."),
        gettext_noop("Nobody is tagged as dead. That is left to a doctor."),
    ),
}


def lay_out_chart(protocol: Protocol) -> Chart:
    purpose, *notes = map(_, _WORDS[protocol])
    if protocol is Protocol.SORT:
        return Chart(protocol, purpose, tuple(notes), table=_code_table())
    return Chart(protocol, purpose, tuple(notes), ladder=TREES[protocol])


def _code_table() -> CodeTable:
    columns = [_bands(field) for field in sort.CODES]
    codes = sorted(columns[0], reverse=True)
    return CodeTable(
        headings=tuple(map(finding_label, sort.CODES)),
        rows=tuple((code, tuple(column[code] for column in columns)) for code in codes),
        totals=sort.TOTALS,
    )


def _bands(field: str) -> dict[int, str]:
    top = LIMITS[field][1] if field == "gcs" else None  # Only a scale has a highest value.
    highs = [*(low - 1 for low, _code in sort.CODES[field][1:]), top]
    bands = zip(sort.CODES[field], highs, strict=True)
    return {code: _band(low, high) for (low, code), high in bands}


def _band(low: int, high: int | None) -> str:
    if high is None:
        return _("%(low)d or more") % {"low": low}
    return str(low) if low == high else f"{low}–{high}"
