"""What is worked out while a run is played, so that its debrief is there soon after the end.

All of it can be made again, and is checked against what is stored before it is used.
"""

from django.core.cache import cache

from apps.jobs.domain import queue_job
from apps.runs.domain.changes import locked
from apps.runs.models import Run
from apps.tracking.models import FixBatch, TagDraft
from apps.tracking.radio.smoothing import Smoother

PRECOMPUTE = "debriefs.precompute"
EVERY_S = 60


def request_precomputing(run: Run) -> None:
    """Call it whenever fixes or readings come for a live run."""
    if cache.add(f"precomputing:{run.pk}", True, EVERY_S):
        queue_job(PRECOMPUTE, run.drill.organisation_id, run_id=run.pk)


def smoother_of(run: Run) -> Smoother:
    smoother = Smoother()
    if draft := TagDraft.objects.filter(run=run).first():
        smoother.restore(bytes(draft.smoother))
    return smoother


def keep_smoother(run: Run, smoother: Smoother) -> None:
    content = smoother.to_bytes()
    with locked(run):
        if Run.objects.filter(pk=run.pk, phase__in=Run.LIVE_PHASES).exists():
            TagDraft.objects.update_or_create(run=run, defaults={"smoother": content})


def delete_precomputed(run: Run) -> None:
    """It holds positions, so it goes as soon as it has served, and whenever any are erased."""
    with locked(run):
        FixBatch.objects.filter(run=run).delete()
        TagDraft.objects.filter(run=run).delete()
