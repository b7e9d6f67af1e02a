"""Taking all of a run's positions out of what is stored."""

from apps.common.storage import delete_folder
from apps.runs.models import Run
from apps.tracking.groundwork import forget_groundwork
from apps.tracking.live.windows import drop_stray_fixes, window_of
from apps.tracking.models import Fix, TagFilter


def has_positions(run: Run) -> bool:
    fixes = Fix.objects.filter(device__drill=run.drill_id, time__range=window_of(run))
    return run.log_files.exists() or run.tag_readings.exists() or fixes.exists()


def erase_positions(run: Run) -> None:
    """Of a run that is marked as erased. Fixes that another run of the day shares stay for it."""
    run.log_files.all().delete()
    run.tag_readings.all().delete()
    TagFilter.objects.filter(run=run).delete()
    forget_groundwork(run)
    drop_stray_fixes(run.drill_id)
    for folder in ("originals", "tracks"):
        delete_folder(f"{run.storage_folder}/{folder}")
