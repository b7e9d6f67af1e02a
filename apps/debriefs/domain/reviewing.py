"""Editing a run's findings and taking notes. The page shows each at once, and the PDF follows."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.rows import set_values
from apps.common.text import fingerprint, one_line
from apps.common.web.edits import require_unchanged
from apps.debriefs.models import Debrief, Edit, Remark
from apps.debriefs.report.findings.editing import apply_review
from apps.debriefs.report.findings.keys import basis_of, bind_edits, numbers_in, pair_findings
from apps.debriefs.report.review import LONGEST_BASIS, OWN, DebriefReview
from apps.debriefs.report.shape import DebriefReport, Finding
from apps.jobs.domain import queue_job
from apps.runs.domain.changes import BUILD_DEBRIEF, locked
from apps.runs.models import Run

_MOST_OWN_FINDINGS = 100
_MOST_REMARKS = 500


def review_of(run: Run) -> DebriefReview:
    return DebriefReview(
        tuple(each.record() for each in Edit.objects.filter(run=run)),
        tuple(each.record() for each in Remark.objects.filter(run=run)),
    )


def bind_review(run: Run, drafted: Sequence[Finding]) -> None:
    """Tie the edits that were stored without their patients or figures to those of `drafted`."""
    for key, bound in bind_edits(review_of(run).edits, drafted).items():
        run.finding_edits.filter(key=key).update(key=bound.key, basis=bound.basis)


def translate_review(run: Run, old: Debrief, new: Debrief) -> None:
    """Keys and bases are made of words, so in another language the edits need new ones."""
    edits = {each.key: each for each in run.finding_edits.all()}
    for before, after in pair_findings(old.drafted, new.drafted):
        edit = edits.get(before["key"])
        if edit is None or (after["key"] != edit.key and after["key"] in edits):
            continue
        is_same = old.revision == new.revision or numbers_in(before) == numbers_in(after)
        if is_same and edit.basis == basis_of(before):
            edit.basis = basis_of(after)
        edit.key = after["key"]
        edit.save(update_fields=["key", "basis"])


def adopt_edits(run: Run, foreign: list[Finding]) -> None:
    """Those that were made on `foreign`: the same findings, in another language."""
    with _reviewing(run) as debrief:
        if debrief:
            translate_review(run, Debrief(revision=debrief.revision, drafted=foreign), debrief)


def every_finding(report: DebriefReport) -> list[Finding]:
    return [*report["findings"], *report["strengths"], *report["struck_out"]]


def lapsed_edits(debrief: Debrief) -> list[Edit]:
    """Rewordings of findings that the evidence no longer gives. They return if it does."""
    keys = [each["key"] for each in every_finding(debrief.report)]
    return list(debrief.run.finding_edits.exclude(key__in=keys).exclude(text=""))


def add_finding(run: Run, text: str, **fields: Any) -> str:
    """Gives its key. `fields` are those of `Edit`."""
    with _reviewing(run):
        if run.finding_edits.filter(key__startswith=f"{OWN}:").count() >= _MOST_OWN_FINDINGS:
            message = _("A run takes up to %(count)d findings of your own.")
            raise InputError(message % {"count": _MOST_OWN_FINDINGS})
        key = f"{OWN}:{uuid.uuid4().hex[:12]}"
        run.finding_edits.create(key=key, text=_sentence(text), **fields)
    return key


def change_finding(
    run: Run, key: str, *, was: str | None = None, basis: str = "", **changes: Any
) -> None:
    """`was` is the wording that a script began from. The drafted one, or none, undoes an edit.

    `basis` is of the finding as its editor saw it, which a rebuild may have changed since.
    """
    with _reviewing(run) as debrief:
        findings = every_finding(debrief.report) if debrief else []
        if not (finding := next((each for each in findings if each["key"] == key), None)):
            raise InputError(_("The evidence has changed, and no longer gives this finding."))
        edit = run.finding_edits.filter(key=key).first() or Edit(run=run, key=key)
        if "text" in changes:
            text = one_line(changes["text"])
            if was is not None and edit.text not in {"", text}:
                require_unchanged({"text": edit.text}, fingerprint({"text": was}))
            if finding["kind"] == OWN:
                text = _sentence(text)
            elif text == (finding["drafted"] or finding["text"]) or (text == was and not edit.text):
                text = ""
            changes["text"] = text
        # Pinning or striking out does not vouch for a rewording.
        if finding["kind"] != OWN and (
            "text" in changes or ("is_struck" in changes and not edit.text)
        ):
            edit.basis = basis[:LONGEST_BASIS] or basis_of(finding)
        set_values(edit, changes).save()


def delete_finding(run: Run, key: str) -> None:
    """An own finding goes, and a drafted one is as it was drafted again."""
    with _reviewing(run):
        run.finding_edits.filter(key=key).delete()


def add_remark(run: Run, speaker: str, text: str) -> Remark:
    """The same note twice running is one, so sending it again after a lost answer is harmless."""
    with _reviewing(run):
        speaker, text, last = _sentence(speaker), _sentence(text), run.remarks.last()
        if last and (last.speaker, last.text) == (speaker, text):
            return last
        if run.remarks.count() >= _MOST_REMARKS:
            raise InputError(_("A debrief takes up to %(count)d notes.") % {"count": _MOST_REMARKS})
        return run.remarks.create(speaker=speaker, text=text)


def delete_remark(remark: Remark) -> None:
    with _reviewing(remark.run):
        remark.delete()


def restore_review(run: Run, review: DebriefReview) -> None:
    """For a run that has none yet."""
    with _reviewing(run):
        Edit.objects.bulk_create(Edit(run=run, **asdict(each)) for each in review.edits)
        Remark.objects.bulk_create(Remark(run=run, **asdict(each)) for each in review.remarks)


def _sentence(text: str) -> str:
    if text := one_line(text):
        return text
    raise InputError(_("Type some words first."))


@contextmanager
def _reviewing(run: Run) -> Iterator[Debrief | None]:
    with locked(run):
        debrief = Debrief.objects.filter(run=run).first()
        yield debrief
        if debrief:
            debrief.report = apply_review(debrief.report, debrief.drafted, review_of(run))
            debrief.edition += 1
            debrief.save(update_fields=["report", "edition"])
            queue_job(BUILD_DEBRIEF, run.drill.organisation_id, run_id=run.pk)
