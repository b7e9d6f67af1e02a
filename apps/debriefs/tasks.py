from apps.common.progress import Progress
from apps.debriefs.building import build_debrief
from apps.debriefs.gathering import lay_groundwork
from apps.jobs.running import is_superseded, job
from apps.runs.changes import BUILD_DEBRIEF
from apps.runs.models import Run
from apps.tracking.groundwork import LAY_GROUNDWORK


@job(BUILD_DEBRIEF)
def build(progress: Progress, run_id: int) -> None:
    build_debrief(run_id, progress, is_superseded)


@job(LAY_GROUNDWORK)
def prepare(progress: Progress, run_id: int) -> None:
    if run := Run.objects.filter(pk=run_id).first():
        lay_groundwork(run)
