from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.progress import Progress
from apps.demo.domain.days import LOAD_DEMO, LOAD_RUNNING_DEMO, DemoStage, add_demo_day
from apps.demo.simulation.tracks import LENGTH_S
from apps.jobs.domain import job
from apps.runs.models import Run


@job(LOAD_DEMO)
def load(progress: Progress, organisation: int) -> str:
    """Safe to run twice: it adds the day only where none has a debrief from loggers."""
    owner = Organisation.objects.get(pk=organisation)
    runs = Run.objects.filter(drill__organisation=owner, drill__is_simulated=True)
    logged = runs.filter(log_files__isnull=False, log_files__deleted_at=None)
    finished = logged.filter(playback=None).exclude(debrief=None)
    run = finished.first() or add_demo_day(owner, DemoStage.FINISHED, progress)
    return reverse("debriefs:page", args=[run.pk])


@job(LOAD_RUNNING_DEMO)
def load_running(progress: Progress, organisation: int) -> str:
    """Safe to run twice: it adds the day only where there is none still to watch."""
    owner = Organisation.objects.get(pk=organisation)
    under_way = Run.objects.filter(
        drill__organisation=owner,
        phase__in=Run.LIVE_PHASES,
        playback__is_over=False,
        call__gt=timezone.now() - timedelta(seconds=LENGTH_S),
    )
    run = under_way.last() or add_demo_day(owner, DemoStage.RUNNING, progress)
    return reverse("control:room", args=[run.pk])
