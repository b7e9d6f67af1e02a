"""Building a run's debrief from what is stored: first the report and the replay, then the PDF."""

import gzip
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.common.documents.pdf import PdfUnavailableError, can_make_pdfs
from apps.common.progress import Progress, no_progress, part_of
from apps.common.storage.files import keep_apart
from apps.common.text import fingerprint
from apps.common.text.active_language import using_language
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.domain.gathering import gather_evidence, has_evidence
from apps.debriefs.domain.printing import PrintedDebrief
from apps.debriefs.domain.reviewing import bind_review, review_of, translate_review
from apps.debriefs.domain.room import debrief_link
from apps.debriefs.models import Debrief
from apps.debriefs.report.compose import drafted_in, report_on, review_report
from apps.debriefs.report.replay import compose_replay
from apps.documents.domain import delete_documents, is_made, make_document
from apps.jobs.domain import latest_job, queue_job
from apps.jobs.models import Job
from apps.runs.domain.changes import BUILD_DEBRIEF, locked
from apps.runs.models import Run
from apps.tracking.domain.precomputing import delete_precomputed
from apps.tracking.files.domain.processing import process_waiting_logs
from apps.tracking.files.domain.uploads import reread_outdated, retry_given_up


@dataclass(frozen=True)
class DebriefState:
    debrief: Debrief | None
    can_be_built: bool
    files_being_read: int = 0
    job: Job | None = None
    """The build that is under way or has failed, while the debrief or its PDF is behind."""
    has_pdf: bool = False
    lacks_pdf_engine: bool = False

    @property
    def is_current(self) -> bool:
        return self.debrief is not None and not self.debrief.is_stale

    @property
    def is_printed(self) -> bool:
        """There is a PDF to download, or a page to print in its place."""
        return self.has_pdf or self.lacks_pdf_engine

    @property
    def is_complete(self) -> bool:
        """The PDF too."""
        return self.is_current and self.is_printed


def find_debrief(run: Run, *, with_report: bool = True) -> Debrief | None:
    debriefs = Debrief.objects.filter(run=run)
    debrief = (debriefs if with_report else debriefs.without_report()).first()
    if debrief:
        debrief.run = run
    return debrief


def debrief_state(run: Run, *, with_report: bool = True) -> DebriefState:
    """Where the debrief stands. If it is behind and nothing is on its way, a build is queued."""
    debrief = find_debrief(run, with_report=with_report)
    state = DebriefState(
        debrief,
        can_be_built=bool(debrief and run.positions_erased_at) or has_evidence(run),
        has_pdf=bool(debrief and is_made(PrintedDebrief(debrief).recipe)),
    )
    if state.is_complete or not state.can_be_built:
        return state
    if being_read := run.log_files.being_read().count():
        return replace(state, files_being_read=being_read)
    job = latest_job(BUILD_DEBRIEF, run_id=run.pk)
    if job is None or job.state == Job.State.DONE:
        # Asked only now, since the answer takes a second in which a room may be waiting.
        if state.is_current and not can_make_pdfs():
            return replace(state, lacks_pdf_engine=True)
        job = request_debrief(run)
    return replace(state, job=job)


def stamp_of(run: Run, state: DebriefState) -> str:
    """What open pages poll with. Notes can be taken before there is a debrief."""
    debrief, notes = state.debrief, list(run.remarks.values_list("pk", flat=True))
    edition, link = debrief and [debrief.pk, debrief.edition], debrief_link(run)
    return fingerprint([run.name, run.is_live, notes, edition, link and link.pk])


def request_debrief(run: Run) -> Job:
    return queue_job(BUILD_DEBRIEF, run.drill.organisation_id, run_id=run.pk)


def renew_old_debriefs(organisation_id: int) -> None:
    """Queue those that an earlier version made, so that trends and reports do not rest on them."""
    debriefs = Debrief.objects.filter(
        run__drill__organisation=organisation_id, run__positions_erased_at=None
    )
    for debrief in debriefs.without_report():
        if debrief.has_old_rules:
            queue_job(BUILD_DEBRIEF, organisation_id, run_id=debrief.run_id)


def retry_debrief(run: Run) -> Job:
    """After a failure, whose cause may have stopped the reading of files too."""
    retry_given_up(run)
    return request_debrief(run)


def build_debrief(
    run_id: int,
    progress: Progress = no_progress,
    is_superseded: Callable[[], bool] = lambda: False,
    *,
    with_pdf: bool = True,
) -> None:
    """Does whatever is left to do, but nothing while files are being read: the last asks again.

    It begins no long step that a later build will take anyway. A PDF that is left out is made
    when the debrief is first opened. So is a quick drill's, which has a shorter one of its own.
    """
    run = _load(run_id)
    if run and ((debrief := find_debrief(run, with_report=False)) is None or debrief.is_stale):
        if not has_evidence(run):
            _replace(run, None)
        elif _are_files_read(run) and not is_superseded():
            with using_language(run.drill.organisation.language):
                _analyse(run, part_of(progress, 0, 0.5))
        run = _load(run_id)
    if run is None or is_superseded():
        return
    debrief = find_debrief(run)
    # A stale one is soon replaced, unless the run is still being played.
    if with_pdf and not run.is_quick and debrief and (run.is_live or not debrief.is_stale):
        progress(0.5, _("Making the PDF"))
        with suppress(PdfUnavailableError):
            make_document(PrintedDebrief(debrief).recipe)
    if not run.is_live:
        delete_precomputed(run)


def update_debrief(run: Run, *, with_pdf: bool = True) -> None:
    """Here and now, with the files that it waits for."""
    with using_language(run.drill.organisation.language):
        reread_outdated(run)
        process_waiting_logs(run)
        build_debrief(run.pk, with_pdf=with_pdf)


def freeze_debrief(run: Run) -> None:
    """Bring it up to date for the last time before the positions are erased, the replay's too."""
    update_debrief(run)
    with locked(run):
        if debrief := find_debrief(run):
            _discard(debrief.replay)
            Debrief.objects.filter(pk=debrief.pk).update(replay="")


def _load(run_id: int) -> Run | None:
    return Run.objects.select_related("drill__organisation").filter(pk=run_id).first()


def _are_files_read(run: Run) -> bool:
    reread_outdated(run)
    return not run.log_files.being_read().exists()


def _analyse(run: Run, progress: Progress) -> None:
    movers = Movers(gather_evidence(run, part_of(progress, 0, 0.4)))
    report = report_on(movers, part_of(progress, 0.4, 1))
    debrief = Debrief(run=run, revision=run.revision, report=report, drafted=drafted_in(report))
    if replay := compose_replay(movers):
        packed = gzip.compress(json.dumps(replay, separators=(",", ":")).encode(), 1, mtime=0)
        debrief.replay = keep_apart(f"{run.storage_folder}/debriefs", ContentFile(packed))
    _replace(run, debrief)


def _replace(run: Run, new: Debrief | None) -> None:
    """Two workers may build at once; the later revision stays, whichever finishes last."""
    with locked(run):
        now = _load(run.pk)
        old = find_debrief(now or run)
        is_as_new = old and old.revision >= run.revision and not old.needs_rewriting
        is_overtaken = old and (is_as_new or (now and now.positions_erased_at))
        kept, dropped = (old, new) if now is None or is_overtaken else (new, old)
        if old and dropped is old:
            bind_review(run, old.drafted)
            if new and get_language() != old.language:
                translate_review(run, old, new)
            old.delete()
            delete_documents(run.storage_folder)
        if new and kept is new:
            bind_review(run, new.drafted)
            new.report = review_report(new.report, review_of(run))
            new.save()
        if dropped:
            _discard(dropped.replay)


def _discard(name: str) -> None:
    if name:
        transaction.on_commit(partial(default_storage.delete, name))
