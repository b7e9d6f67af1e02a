"""The protocols that are charts. In each list, the first row that matches decides."""

from apps.common.categories import Category
from apps.scenarios.triage import checks, nhs_checks, prior_checks
from apps.scenarios.triage.consistency import check_findings
from apps.scenarios.triage.findings import Findings
from apps.scenarios.triage.pathways import Branch, OtherBranch, Pathway, TriageOutcome
from apps.scenarios.triage.protocols import (
    CHILD_AGE_LIMIT,
    Protocol,
    choose_protocol,
    settle_rescue_breaths,
)
from apps.scenarios.triage.sort import triage_sort
from apps.scenarios.triage.tree import Fork, Leaf, first_match, follow

_YES, _NO = True, False


def _end(branch: Branch) -> Leaf:
    return Leaf(branch.category, branch)


_START = first_match(
    (checks.WALKS, _YES, _end(Pathway.A1)),
    (
        checks.BREATHING,
        _NO,
        Fork(checks.BREATHES_AFTER_AIRWAY, _YES, _end(Pathway.A3), _end(Pathway.A2)),
    ),
    (checks.abnormal_rate(high=30), _YES, _end(Pathway.A4)),
    (checks.POOR_PERFUSION, _YES, _end(Pathway.A5)),
    (checks.OBEYS, _NO, _end(Pathway.A6)),
    otherwise=_end(Pathway.A7),
)

_CHILD_NOT_BREATHING = first_match(
    (checks.BREATHES_AFTER_AIRWAY, _YES, _end(Pathway.C2)),
    (checks.PALPABLE_PULSE, _NO, _end(Pathway.C3)),
    (checks.BREATHES_AFTER_RESCUE_BREATHS, _YES, _end(Pathway.C4)),
    otherwise=_end(Pathway.C5),
)

_JUMPSTART = first_match(
    (checks.WALKS, _YES, _end(Pathway.C1)),
    (checks.BREATHING, _NO, _CHILD_NOT_BREATHING),
    (checks.abnormal_rate(low=15, high=45), _YES, _end(Pathway.C6)),
    (checks.PALPABLE_PULSE, _NO, _end(Pathway.C7)),
    (checks.POOR_RESPONSE, _YES, _end(Pathway.C8)),
    (checks.UNHURT_INFANT, _YES, Leaf(Category.GREEN, Pathway.C9)),
    otherwise=_end(Pathway.C9),
)

_MSTART = first_match(
    (checks.WALKS, _YES, _end(OtherBranch.MSTART1)),
    (checks.FATAL_INJURY, _YES, _end(OtherBranch.MSTART2)),
    (
        checks.BREATHING,
        _NO,
        Fork(
            checks.BREATHES_AFTER_AIRWAY, _YES, _end(OtherBranch.MSTART3), _end(OtherBranch.MSTART4)
        ),
    ),
    (checks.abnormal_rate(low=10, high=30), _YES, _end(OtherBranch.MSTART5)),
    (checks.SPURTING_BLEED, _YES, _end(OtherBranch.MSTART6)),
    (checks.RADIAL_PULSE, _NO, _end(OtherBranch.MSTART7)),
    (checks.OBEYS, _NO, _end(OtherBranch.MSTART8)),
    (checks.STRIDOR, _YES, _end(OtherBranch.MSTART9)),
    otherwise=_end(OtherBranch.MSTART10),
)

_SALT = first_match(
    (checks.BREATHES_AFTER_HELP, _NO, _end(OtherBranch.SALT1)),
    (
        checks.PASSES_SALT_CHECKS,
        _NO,
        Fork(checks.LIKELY_TO_SURVIVE, _YES, _end(OtherBranch.SALT2), _end(OtherBranch.SALT3)),
    ),
    (checks.MINOR_INJURIES, _YES, _end(OtherBranch.SALT4)),
    otherwise=_end(OtherBranch.SALT5),
)

_TST = first_match(
    (checks.WALKS, _YES, _end(OtherBranch.TST1)),
    (checks.SEVERE_BLEEDING, _YES, _end(OtherBranch.TST2)),
    (
        nhs_checks.TALKS,
        _YES,
        Fork(nhs_checks.PENETRATING_INJURY, _YES, _end(OtherBranch.TST3), _end(OtherBranch.TST4)),
    ),
    (nhs_checks.BREATHES_WITH_AIRWAY_OPEN, _YES, _end(OtherBranch.TST5)),
    otherwise=_end(OtherBranch.TST6),
)

_MITT = first_match(
    (nhs_checks.CATASTROPHIC_BLEEDING, _YES, _end(OtherBranch.MITT1)),
    (checks.WALKS, _YES, _end(OtherBranch.MITT2)),
    (nhs_checks.BREATHES_WITH_AIRWAY_OPEN, _NO, _end(OtherBranch.MITT3)),
    (nhs_checks.RESPONDS_TO_VOICE, _NO, _end(OtherBranch.MITT4)),
    (nhs_checks.INFANT, _YES, _end(OtherBranch.MITT5)),
    (checks.abnormal_rate(low=12, high=23), _YES, _end(OtherBranch.MITT6)),
    (nhs_checks.FAST_HEART, _YES, _end(OtherBranch.MITT7)),
    otherwise=_end(OtherBranch.MITT8),
)

_PRIOR = first_match(
    (checks.SEVERE_BLEEDING, _YES, _end(OtherBranch.PRIOR1)),
    (prior_checks.UNCONSCIOUS, _YES, _end(OtherBranch.PRIOR2)),
    (prior_checks.DISTURBED_BREATHING, _YES, _end(OtherBranch.PRIOR3)),
    (prior_checks.DISTURBED_CIRCULATION, _YES, _end(OtherBranch.PRIOR4)),
    (prior_checks.DISTURBED_CONSCIOUSNESS, _YES, _end(OtherBranch.PRIOR5)),
    (prior_checks.SEVERE_PAIN, _YES, _end(OtherBranch.PRIOR6)),
    (checks.WALKS, _NO, _end(OtherBranch.PRIOR7)),
    otherwise=_end(OtherBranch.PRIOR8),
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
    return follow(_START, findings, Protocol.START)


def jumpstart(findings: Findings) -> TriageOutcome:
    return follow(_JUMPSTART, findings, Protocol.JUMPSTART)


def mstart(findings: Findings) -> TriageOutcome:
    return follow(_MSTART, findings, Protocol.MSTART)


def salt(findings: Findings, *, child_age_limit: int = CHILD_AGE_LIMIT) -> TriageOutcome:
    return triage(findings, Protocol.SALT, child_age_limit=child_age_limit)


def triage(
    findings: Findings, protocol: Protocol | None = None, *, child_age_limit: int = CHILD_AGE_LIMIT
) -> TriageOutcome:
    """Triage by the named protocol or, with none, by the one for the patient's age.

    Raises `FindingsError` for findings that are impossible or that lack what the path needs.
    """
    check_findings(findings)
    if not protocol:
        protocol = choose_protocol(findings.age, child_age_limit=child_age_limit)
    protocol = Protocol(protocol)
    if protocol is Protocol.SORT:
        return triage_sort(findings)
    if protocol in {Protocol.SALT, Protocol.TST, Protocol.MITT}:
        # Their charts ask once about breathing, after whatever help they give.
        findings = settle_rescue_breaths(findings, protocol, child_age_limit=child_age_limit)
    return follow(TREES[protocol], findings, protocol)
