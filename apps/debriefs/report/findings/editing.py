"""An evaluator's edits laid over the findings, and the choice of what to talk about first."""

from collections.abc import Sequence

from apps.debriefs.report.findings.keys import basis_of, find_edit
from apps.debriefs.report.findings.kinds import FindingKind
from apps.debriefs.report.review import OWN, DebriefReview, EditRecord
from apps.debriefs.report.shape import DebriefReport, Finding, RemarkFacts

_HEADLINES = 3


def apply_review(
    report: DebriefReport, drafted: Sequence[Finding], review: DebriefReview
) -> DebriefReport:
    """The report with the `drafted` findings and strengths, as the review has them."""
    edits = {edit.key: edit for edit in review.edits}
    sides = [(_own(edit), edit.went_well) for edit in review.edits if edit.is_own]
    struck = {edit.key for edit in review.edits if edit.is_own and edit.is_struck}
    for finding in drafted:
        edit = find_edit(finding, edits) or EditRecord(finding["key"])
        sides.append((_edited(finding, edit), FindingKind(finding["kind"]).went_well))
        if edit.is_struck:
            struck.add(finding["key"])
    sides.sort(key=lambda each: (not each[0]["goes_first"], each[0]["kind"] == OWN))
    findings = [each for each, went_well in sides if not went_well and each["key"] not in struck]
    return {
        **report,
        "findings": findings,
        "headlines": _headlines(findings),
        "strengths": [each for each, went_well in sides if went_well and each["key"] not in struck],
        "struck_out": [each for each, _went_well in sides if each["key"] in struck],
        "discussion": [
            RemarkFacts(speaker=each.speaker, text=each.text) for each in review.remarks
        ],
    }


def _edited(finding: Finding, edit: EditRecord) -> Finding:
    is_judged = bool(edit.text) or edit.is_struck
    return {
        **finding,
        "text": edit.text or finding["text"],
        "drafted": finding["text"] if edit.text else None,
        "goes_first": edit.goes_first,
        "is_outdated": is_judged and edit.basis not in {"", basis_of(finding)},
    }


def _own(edit: EditRecord) -> Finding:
    return Finding(
        key=edit.key,
        kind=OWN,
        topic=edit.topic,
        patients=[],
        at_s=edit.at_s,
        text=edit.text,
        evidence="",
        drafted=None,
        goes_first=edit.goes_first,
        is_outdated=False,
    )


def _headlines(findings: Sequence[Finding]) -> list[str]:
    """Three different matters make a better talk than one matter three times.

    Every one that was put on the first page is there, however many they are.
    """
    kinds: set[str] = set()
    fresh: list[str] = []
    repeats: list[str] = []
    for each in findings:
        is_repeat = each["kind"] in kinds and each["kind"] != OWN and not each["goes_first"]
        (repeats if is_repeat else fresh).append(each["key"])
        kinds.add(each["kind"])
    return [*fresh, *repeats][: max(_HEADLINES, sum(each["goes_first"] for each in findings))]
