"""Starting a run over. What it recorded can be brought back for a while, as a run of its own."""

from functools import partial
from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.storage.files import read_stored
from apps.common.storage.rows import save_copy
from apps.common.text.active_language import organisation_language
from apps.debriefs.models import Reference
from apps.runs.domain import live
from apps.runs.domain.changes import discard_run, locked_with_day
from apps.runs.domain.photos import attach_photo
from apps.runs.domain.plans import follow_session
from apps.runs.domain.routing import follow_transport
from apps.runs.models import Run
from apps.tracking.domain.precomputing import delete_precomputed
from apps.tracking.loggers.domain.lending import follow_plan
from apps.tracking.models import TagFilter
from apps.training.domain.quick_drills import take_out_quick_drill


def start_over(run: Run) -> None:
    """Put an ended run back on the schedule, as if it had never been played."""
    with locked_with_day(run):
        live.require_discardable(run)
        played = _twin_of(run)
        _hand_over(run, played)
        discard_run(played)
        live.rewind_run(run)
        follow_session(run)
        follow_plan(run)
        follow_transport(run)
        if run.is_quick:
            take_out_quick_drill(run)


@organisation_language()
def _twin_of(run: Run) -> Run:
    """With the same areas and roster, off the schedule."""
    twin = save_copy(
        Run.objects.get(pk=run.pk),
        name=_("%(run)s, before starting over") % {"run": run.name[:150]},
        session=None,
        situation=None,
        follows_schedule=False,
        positions_erased_at=None,
    )
    incidents: dict[int | None, Any] = {x.pk: save_copy(x, run=twin) for x in run.incidents.all()}
    patients: dict[int | None, Any] = {
        each.pk: save_copy(each, run=twin, incident=incidents.get(each.incident_id))
        for each in run.patients.all()
    }
    for area in run.areas.all():
        save_copy(area, run=twin, incident=incidents.get(area.incident_id))
    for wearer in run.wearers.all():
        # The loggers are still out for the run that stays.
        save_copy(wearer, run=twin, patient=patients.get(wearer.patient_id), handed_out_at=None)
    return twin


def _hand_over(run: Run, twin: Run) -> None:
    """Live positions need no moving: they are the day's, and the twin's times keep them."""
    references = Reference.objects.filter(run=run)
    for rows in (run.events, run.tag_readings, run.finding_edits, run.remarks, references):
        rows.update(run=twin)
    run.guides.update(run=twin)
    for event in twin.events.exclude(photo=""):
        # Each by its name: a phone may add a photo to the folder as soon as this is committed.
        transaction.on_commit(partial(default_storage.delete, event.photo))
        attach_photo(event, read_stored(event.photo))
    TagFilter.objects.filter(run=run).delete()
    delete_precomputed(run)
