"""The triage rules, for training and not for care. Imports no Django.

>>> result = triage(Findings(age=40, walks=False, breathing=True, respiratory_rate=36))
>>> result.category.value, result.pathway.value
('red', 'A4')
>>> result.reasoning
'Cannot walk. Is breathing. 36 breaths a minute is more than 30.'
"""

from apps.scenarios.triage.consistency import check_findings
from apps.scenarios.triage.findings import (
    Avpu,
    Findings,
    FindingsError,
    ImpossibleFindingsError,
    MissingFindingError,
    finding_label,
)
from apps.scenarios.triage.pathways import Branch, Pathway, Step, TriageOutcome, branches_of
from apps.scenarios.triage.protocols import (
    CHILD_AGE_LIMIT,
    Protocol,
    choose_protocol,
    protocols_in,
    scenario_protocol,
    settle_rescue_breaths,
)
from apps.scenarios.triage.rules import jumpstart, mstart, salt, start, triage
from apps.scenarios.triage.scoring import Score, Verdict, score_tag, tally_verdicts
from apps.scenarios.triage.slips import missed_steps
from apps.scenarios.triage.sort import triage_sort

__all__ = [
    "CHILD_AGE_LIMIT",
    "Avpu",
    "Branch",
    "Findings",
    "FindingsError",
    "ImpossibleFindingsError",
    "MissingFindingError",
    "Pathway",
    "Protocol",
    "Score",
    "Step",
    "TriageOutcome",
    "Verdict",
    "branches_of",
    "check_findings",
    "choose_protocol",
    "finding_label",
    "jumpstart",
    "missed_steps",
    "mstart",
    "protocols_in",
    "salt",
    "scenario_protocol",
    "score_tag",
    "settle_rescue_breaths",
    "start",
    "tally_verdicts",
    "triage",
    "triage_sort",
]
