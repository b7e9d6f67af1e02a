"""The protocols, which one a patient's age calls for, and who gets rescue breaths."""

from dataclasses import replace
from enum import StrEnum

from apps.common.categories import Category
from apps.scenarios.triage.findings import Findings, missing

CHILD_AGE_LIMIT = 8
MITT_CHILD_AGE_LIMIT = 11


class Protocol(StrEnum):
    START = "START"
    JUMPSTART = "JumpSTART"
    MSTART = "mSTaRT"
    SALT = "SALT"
    SORT = "Sort"
    TST = "TST"
    MITT = "MITT"
    PRIOR = "PRIOR"

    @property
    def label(self) -> str:
        names = {Protocol.SORT: "Triage Sort", Protocol.TST: "Ten Second Triage"}
        return names.get(self, self.value)

    @property
    def categories(self) -> tuple[Category, ...]:
        """The tags that it gives, most urgent first."""
        last: dict[Protocol, tuple[Category, ...]] = {
            Protocol.SALT: (Category.GREY, Category.BLACK),
            Protocol.TST: (Category.SILVER,),
            Protocol.PRIOR: (),
        }
        return (Category.RED, Category.YELLOW, Category.GREEN, *last.get(self, (Category.BLACK,)))


def scenario_protocol(system: str | None) -> Protocol | None:
    """What a scenario names to follow an organisation's protocol. With START, age decides."""
    return Protocol(system) if system and system != Protocol.START else None


def protocols_in(system: str | None) -> tuple[Protocol, ...]:
    own = scenario_protocol(system)
    return (own,) if own else (Protocol.START, Protocol.JUMPSTART)


def is_child(age: float | None, child_age_limit: int) -> bool:
    """Up to and including the limit: a child of 8½ is still 8."""
    if age is None:
        raise missing("age")
    return age < child_age_limit + 1


def choose_protocol(age: float | None, *, child_age_limit: int = CHILD_AGE_LIMIT) -> Protocol:
    return Protocol.JUMPSTART if is_child(age, child_age_limit) else Protocol.START


def settle_rescue_breaths(
    findings: Findings, protocol: Protocol, *, child_age_limit: int = CHILD_AGE_LIMIT
) -> Findings:
    """The findings with an answer about rescue breaths only if the protocol gives them."""
    is_apnoeic = findings.found_breathing is False or (
        findings.found_breathing is None and protocol in {Protocol.TST, Protocol.MITT}
    )
    if not is_apnoeic or findings.breathes_after_airway:
        return findings
    would_help = bool(findings.breathes_after_rescue_breaths)
    if protocol is Protocol.SORT:
        return findings if would_help else replace(findings, respiratory_rate=0)
    if would_help:
        findings = replace(findings, breathes_after_airway=False)
    if protocol is Protocol.SALT and (would_help or findings.age is not None):
        are_given = is_child(findings.age, child_age_limit)
    elif protocol is Protocol.MITT and findings.breathes_after_rescue_breaths is not None:
        are_given = (
            findings.submersion_or_smoke is not False
            and (would_help or findings.age is not None)
            and is_child(findings.age, MITT_CHILD_AGE_LIMIT)
        )
    else:
        are_given = protocol is Protocol.JUMPSTART and bool(findings.pulse)
    if are_given:
        return replace(findings, breathes_after_rescue_breaths=would_help)
    rate = findings.respiratory_rate and 0
    return replace(findings, breathes_after_rescue_breaths=None, respiratory_rate=rate)
