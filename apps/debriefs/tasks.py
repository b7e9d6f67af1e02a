from django.urls import reverse

from apps.common.progress import Progress
from apps.debriefs.domain.building import build_debrief, renew_old_debriefs
from apps.debriefs.domain.foreign_edits import TRANSLATE_EDITS, translate_edits
from apps.debriefs.domain.gathering import precompute
from apps.debriefs.domain.printing import ANNEX, annex_of
from apps.debriefs.models import Debrief
from apps.documents.domain import Recipe
from apps.documents.tasks import document_kind
from apps.jobs.domain import daily_job, is_superseded, job
from apps.runs.domain.changes import BUILD_DEBRIEF
from apps.runs.models import Run
from apps.tracking.domain.precomputing import PRECOMPUTE


@job(BUILD_DEBRIEF)
def build(progress: Progress, run_id: int) -> None:
    build_debrief(run_id, progress, is_superseded)


@job(TRANSLATE_EDITS)
def translate(progress: Progress, run_id: int) -> None:
    if run := Run.objects.filter(pk=run_id).first():
        translate_edits(run)


@document_kind(ANNEX)
def annex(run_id: int) -> tuple[list[Recipe], str]:
    debrief = Debrief.objects.get(run=run_id)
    return [annex_of(debrief).recipe], reverse("debriefs:annex-pdf", args=[run_id])


@daily_job("debriefs.renew_old")
def renew_old(progress: Progress, organisation: int) -> None:
    renew_old_debriefs(organisation)


@job(PRECOMPUTE)
def prepare(progress: Progress, run_id: int) -> None:
    if run := Run.objects.filter(pk=run_id).first():
        precompute(run)
