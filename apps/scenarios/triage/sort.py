"""Triage Sort: three coded vital signs, added up."""

from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.consistency import check_findings
from apps.scenarios.triage.findings import Findings, finding_label, missing
from apps.scenarios.triage.pathways import Step, TriageOutcome
from apps.scenarios.triage.protocols import Protocol

# For each finding, the lowest value of each band and the band's code, lowest first.
CODES = {
    "respiratory_rate": ((0, 0), (1, 1), (6, 2), (10, 4), (30, 3)),
    "systolic_pressure": ((0, 0), (1, 1), (50, 2), (76, 3), (90, 4)),
    "gcs": ((3, 0), (4, 1), (6, 2), (9, 3), (13, 4)),
}


@dataclass(frozen=True)
class Total:
    low: int
    high: int
    category: Category


TOTALS = (
    Total(1, 10, Category.RED),
    Total(11, 11, Category.YELLOW),
    Total(12, 12, Category.GREEN),
    Total(0, 0, Category.BLACK),
)


def triage_sort(findings: Findings) -> TriageOutcome:
    check_findings(findings)
    steps, total = [], 0
    for field, bands in CODES.items():
        value = _measure(findings, field)
        code = next(code for lowest, code in reversed(bands) if value >= lowest)
        total += code
        name = finding_label(field)
        words = _("%(name)s of %(value)s scores %(code)d.")
        values = {"name": name, "value": format_number(value), "code": code}
        steps.append(Step(name, words % values))
    steps.append(Step(_("Total"), _("The total is %(total)d.") % {"total": total}))
    category = next(band.category for band in TOTALS if band.low <= total <= band.high)
    return TriageOutcome(Protocol.SORT, category, None, tuple(steps))


def _measure(findings: Findings, field: str) -> float:
    value: float | None = getattr(findings, field)
    if value is not None:
        return value
    apnoeic = findings.breathing is False and not findings.breathes_with_help
    if field == "respiratory_rate" and apnoeic:
        return 0
    raise missing(field)
