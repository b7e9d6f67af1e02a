"""Edits that came in a file may have been made on findings in another language."""

from apps.common.progress import no_progress
from apps.common.text.active_language import using_language
from apps.common.text.languages import LANGUAGES
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.domain.building import find_debrief, update_debrief
from apps.debriefs.domain.gathering import gather_evidence
from apps.debriefs.domain.reviewing import adopt_edits
from apps.debriefs.report.compose import drafted_in, report_on
from apps.debriefs.report.findings.keys import basis_of
from apps.jobs.domain import queue_job
from apps.runs.models import Run

TRANSLATE_EDITS = "debriefs.translate_edits"


def request_translation(run: Run) -> None:
    if run.finding_edits.exclude(basis="").exists():
        queue_job(TRANSLATE_EDITS, run.drill.organisation_id, run_id=run.pk)


def translate_edits(run: Run) -> None:
    """An edit does not say its language, so each is tried until all have found their findings."""
    update_debrief(run, with_pdf=False)
    if run.positions_erased_at or not (debrief := find_debrief(run)):
        return
    unmatched = run.finding_edits.exclude(basis__in=["", *map(basis_of, debrief.drafted)])
    for language in LANGUAGES:
        if language != debrief.language and unmatched.exists():
            evidence = gather_evidence(run, no_progress)
            with using_language(language):
                foreign = drafted_in(report_on(Movers(evidence)))
            adopt_edits(run, foreign)
