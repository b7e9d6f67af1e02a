"""The protocols that are charts. In each list, the first row that matches decides."""

from functools import lru_cache

from apps.common.categories import Category
from apps.common.text.translation import get_language
from apps.scenarios.triage import checks, nhs_checks, prior_checks
from apps.scenarios.triage.consistency import check_findings
from apps.scenarios.triage.findings import Findings
from apps.scenarios.triage.pathways import OtherBranch, Pathway, TriageOutcome
from apps.scenarios.triage.protocols import (
    CHILD_AGE_LIMIT,
    Protocol,
    choose_protocol,
    settle_rescue_breaths,
)
from apps.scenarios.triage.sort import triage_sort
from apps.scenarios.triage.tree import Leaf, either, first_match, follow

_YES, _NO = True, False


_START = first_match(
    (checks.WALKS, _YES, Pathway.A1),
    (checks.BREATHING, _NO, either(checks.BREATHES_AFTER_AIRWAY, yes=Pathway.A3, no=Pathway.A2)),
    (checks.abnormal_rate(high=30), _YES, Pathway.A4),
    (checks.POOR_PERFUSION, _YES, Pathway.A5),
    (checks.OBEYS, _NO, Pathway.A6),
    otherwise=Pathway.A7,
)

_CHILD_NOT_BREATHING = first_match(
    (checks.BREATHES_AFTER_AIRWAY, _YES, Pathway.C2),
    (checks.PALPABLE_PULSE, _NO, Pathway.C3),
    (checks.BREATHES_AFTER_RESCUE_BREATHS, _YES, Pathway.C4),
    otherwise=Pathway.C5,
)

_JUMPSTART = first_match(
    (checks.WALKS, _YES, Pathway.C1),
    (checks.BREATHING, _NO, _CHILD_NOT_BREATHING),
    (checks.abnormal_rate(low=15, high=45), _YES, Pathway.C6),
    (checks.PALPABLE_PULSE, _NO, Pathway.C7),
    (checks.POOR_RESPONSE, _YES, Pathway.C8),
    (checks.UNHURT_INFANT, _YES, Leaf(Category.GREEN, Pathway.C9)),
    otherwise=Pathway.C9,
)

_MSTART = first_match(
    (checks.WALKS, _YES, OtherBranch.MSTART1),
    (checks.FATAL_INJURY, _YES, OtherBranch.MSTART2),
    (
        checks.BREATHING,
        _NO,
        either(checks.BREATHES_AFTER_AIRWAY, yes=OtherBranch.MSTART3, no=OtherBranch.MSTART4),
    ),
    (checks.abnormal_rate(low=10, high=30), _YES, OtherBranch.MSTART5),
    (checks.SPURTING_BLEED, _YES, OtherBranch.MSTART6),
    (checks.RADIAL_PULSE, _NO, OtherBranch.MSTART7),
    (checks.OBEYS, _NO, OtherBranch.MSTART8),
    (checks.STRIDOR, _YES, OtherBranch.MSTART9),
    otherwise=OtherBranch.MSTART10,
)

_SALT = first_match(
    (checks.BREATHES_AFTER_HELP, _NO, OtherBranch.SALT1),
    (
        checks.PASSES_SALT_CHECKS,
        _NO,
        either(checks.LIKELY_TO_SURVIVE, yes=OtherBranch.SALT2, no=OtherBranch.SALT3),
    ),
    (checks.MINOR_INJURIES, _YES, OtherBranch.SALT4),
    otherwise=OtherBranch.SALT5,
)

_TST = first_match(
    (checks.WALKS, _YES, OtherBranch.TST1),
    (checks.SEVERE_BLEEDING, _YES, OtherBranch.TST2),
    (
        nhs_checks.TALKS,
        _YES,
        either(nhs_checks.PENETRATING_INJURY, yes=OtherBranch.TST3, no=OtherBranch.TST4),
    ),
    (nhs_checks.BREATHES_WITH_AIRWAY_OPEN, _YES, OtherBranch.TST5),
    otherwise=OtherBranch.TST6,
)

_MITT = first_match(
    (nhs_checks.CATASTROPHIC_BLEEDING, _YES, OtherBranch.MITT1),
    (checks.WALKS, _YES, OtherBranch.MITT2),
    (nhs_checks.BREATHES_WITH_AIRWAY_OPEN, _NO, OtherBranch.MITT3),
    (nhs_checks.RESPONDS_TO_VOICE, _NO, OtherBranch.MITT4),
    (nhs_checks.INFANT, _YES, OtherBranch.MITT5),
    (checks.abnormal_rate(low=12, high=23), _YES, OtherBranch.MITT6),
    (nhs_checks.FAST_HEART, _YES, OtherBranch.MITT7),
    otherwise=OtherBranch.MITT8,
)

_PRIOR = first_match(
    (checks.SEVERE_BLEEDING, _YES, OtherBranch.PRIOR1),
    (prior_checks.UNCONSCIOUS, _YES, OtherBranch.PRIOR2),
    (prior_checks.DISTURBED_BREATHING, _YES, OtherBranch.PRIOR3),
    (prior_checks.DISTURBED_CIRCULATION, _YES, OtherBranch.PRIOR4),
    (prior_checks.DISTURBED_CONSCIOUSNESS, _YES, OtherBranch.PRIOR5),
    (prior_checks.SEVERE_PAIN, _YES, OtherBranch.PRIOR6),
    (checks.WALKS, _NO, OtherBranch.PRIOR7),
    otherwise=OtherBranch.PRIOR8,
)

TREES = {
    Protocol.START: _START,
    Protocol.JUMPSTART: _JUMPSTART,
    Protocol.MSTART: _MSTART,
    Protocol.SALT: _SALT,
    Protocol.TST: _TST,
    Protocol.MITT: _MITT,
    Protocol.PRIOR: _PRIOR,
}


def start(findings: Findings) -> TriageOutcome:
    return triage(findings, Protocol.START)


def jumpstart(findings: Findings) -> TriageOutcome:
    return triage(findings, Protocol.JUMPSTART)


def mstart(findings: Findings) -> TriageOutcome:
    return triage(findings, Protocol.MSTART)


def salt(findings: Findings, *, child_age_limit: int = CHILD_AGE_LIMIT) -> TriageOutcome:
    return triage(findings, Protocol.SALT, child_age_limit=child_age_limit)


def triage(
    findings: Findings, protocol: Protocol | None = None, *, child_age_limit: int = CHILD_AGE_LIMIT
) -> TriageOutcome:
    """Triage by the named protocol or, with none, by the one for the patient's age.

    Raises `FindingsError` for findings that are impossible or that lack what the path needs.
    """
    return _triage(findings, protocol, child_age_limit, get_language())


@lru_cache(maxsize=4096)
def _triage(
    findings: Findings, protocol: Protocol | None, age_limit: int, language: str
) -> TriageOutcome:
    """Remembered, since one page asks about each card many times. Its words are in `language`."""
    if protocol == Protocol.SORT:
        return triage_sort(findings)
    check_findings(findings)
    protocol = Protocol(protocol or choose_protocol(findings.age, child_age_limit=age_limit))
    if protocol in {Protocol.SALT, Protocol.TST, Protocol.MITT}:
        # Their charts ask once about breathing, after whatever help they give.
        settled = settle_rescue_breaths(findings, protocol, child_age_limit=age_limit)
        if settled is not findings:
            check_findings(findings := settled)
    return follow(TREES[protocol], findings, protocol)
