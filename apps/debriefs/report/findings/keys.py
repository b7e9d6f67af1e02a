"""What ties an edit to its finding across rebuilds: the key, and the figures it was made on."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.common.text import fingerprint, label_key
from apps.debriefs.report.review import LONGEST_KEY, EditRecord
from apps.debriefs.report.shape import Finding

# One finding of these kinds names whichever patients the evidence gives.
_OF_SEVERAL_PATIENTS = {"left_early", "tag_corrected", "decline_prevented"}
_BEFORE_PATIENTS = "/"


def finding_key(kind: str, about: str, patients: Sequence[str]) -> str:
    return _with_patients(f"{kind}:{label_key(about)}".rstrip(": "), kind, patients)


def basis_of(finding: Finding) -> str:
    """It changes with the drafted sentence, and with any number in the evidence."""
    drafted = finding["drafted"] or finding["text"]
    return fingerprint([drafted, re.findall(r"\d+", finding["evidence"])])


def numbers_in(finding: Finding) -> list[str]:
    """In no language's order."""
    return sorted(re.findall(r"\d+", f"{finding['text']} {finding['evidence']}"))


def pair_findings(old: Sequence[Finding], new: Sequence[Finding]) -> list[tuple[Finding, Finding]]:
    """Each with itself in another language: by its key, or else by what it says of whom."""
    by_key, old_keys = {each["key"]: each for each in new}, {each["key"] for each in old}
    pairs = [(each, by_key[each["key"]]) for each in old if each["key"] in by_key]
    rest = [each for each in new if each["key"] not in old_keys]
    for before in (each for each in old if each["key"] not in by_key):
        if after := next((each for each in rest if _facts(each) == _facts(before)), None):
            pairs.append((before, after))
            rest.remove(after)
    return pairs


def _facts(finding: Finding) -> tuple[object, ...]:
    return finding["kind"], finding["patients"], finding["at_s"], numbers_in(finding)


def find_edit(finding: Finding, edits: dict[str, EditRecord]) -> EditRecord | None:
    """An edit from version 0.1.0 has no patients in its key until `bind_edits` adds them."""
    former_key = _without_patients(finding["key"], finding["kind"])
    return edits.get(finding["key"]) or edits.get(former_key)


def bind_edits(edits: Sequence[EditRecord], drafted: Sequence[Finding]) -> dict[str, EditRecord]:
    """Those that lack their patients or their figures, by their present key, with both added."""
    by_key, bound = {edit.key: edit for edit in edits}, {}
    for finding in drafted:
        if edit := find_edit(finding, by_key):
            key = _with_patients(finding["key"], finding["kind"], finding["patients"])
            complete = replace(edit, key=key, basis=edit.basis or basis_of(finding))
            if complete != edit and (key == edit.key or key not in by_key):
                bound[edit.key] = complete
    return bound


def _with_patients(key: str, kind: str, patients: Sequence[str]) -> str:
    if kind not in _OF_SEVERAL_PATIENTS:
        return key[:LONGEST_KEY]
    ending = _BEFORE_PATIENTS + fingerprint(sorted(map(label_key, patients)))
    return _without_patients(key, kind)[: LONGEST_KEY - len(ending)] + ending


def _without_patients(key: str, kind: str) -> str:
    return key.partition(_BEFORE_PATIENTS)[0] if kind in _OF_SEVERAL_PATIENTS else key
