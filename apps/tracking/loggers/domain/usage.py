"""Whether a drill has loggers. One that has none is shown none of their steps."""

from apps.drills.models import Drill
from apps.runs.models import Run
from apps.tracking.models import LogFile, TagReading, Wearer


def day_uses_loggers(drill: Drill) -> bool:
    """One is lent, a file was dropped, a phone has a link to report with, or a tag was heard."""
    return (
        Wearer.objects.filter(run__drill=drill).exclude(logger="").exists()
        or LogFile.objects.filter(run__drill=drill).exists()
        or drill.devices.exists()
        or TagReading.objects.filter(run__drill=drill, run__deleted_at=None).exists()
    )


def run_uses_loggers(run: Run) -> bool:
    """A run with no scenario to play and nothing on its timeline was added for loggers' files."""
    return day_uses_loggers(run.drill) or not (run.scenario or run.events.exists())
