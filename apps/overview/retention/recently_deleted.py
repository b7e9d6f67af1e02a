"""Recently deleted: what each kind of thing needs on coming back, and when it goes for good."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.accounts.domain.members import replace_copied_links
from apps.accounts.models import Link
from apps.agencies.domain.editing import take_up_line
from apps.deletions.domain import discarding
from apps.deletions.models import KEPT_FOR, Deletion
from apps.drills.domain.locking import changing_plan
from apps.drills.domain.schedule import take_up_session
from apps.drills.models import Drill
from apps.hospitals.domain.directory import save_hospital
from apps.jobs.domain import queue_job
from apps.pemaaf.domain.exercises import take_up_exercise
from apps.runs.domain.changes import DROP_STRAY_FIXES, reinstate_run, save_area
from apps.runs.domain.photos import reinstate_photo
from apps.runs.models import Run
from apps.tracking.files.domain.uploads import delete_stored_files, take_up_log
from apps.tracking.live.domain.windows import window_of


@dataclass(frozen=True)
class _Kind:
    label: StrOrPromise
    take_up: Callable[[Any], object] = lambda thing: None
    """Has the work done that was passed over while it was away. It may refuse."""
    clear_up: Callable[[Any], object] = lambda thing: None
    """Once it has gone for good, for what it kept outside its own rows and folder."""


def _take_up_day(drill: Drill) -> None:
    with changing_plan(drill):
        for run in drill.runs.all():
            reinstate_run(run)


def _drop_fixes(run: Run) -> None:
    """A run's live positions are its day's rows."""
    start, end = window_of(run)
    span = {"start": math.floor(start), "end": math.ceil(end)}
    queue_job(DROP_STRAY_FIXES, run.drill.organisation_id, drill_id=run.drill_id, **span)


_KINDS = {
    "drills.drill": _Kind(_("Drill day"), _take_up_day),
    "drills.session": _Kind(_("Session"), take_up_session),
    "objectives.objective": _Kind(_("Objective")),
    "objectives.target": _Kind(_("Target")),
    "objectives.task": _Kind(_("Critical task")),
    "objectives.guide": _Kind(_("Evaluator's guide")),
    "runs.run": _Kind(_("Run"), reinstate_run, _drop_fixes),
    "runs.area": _Kind(_("Area"), save_area),
    "runs.deletedphoto": _Kind(_("Photo"), reinstate_photo),
    "tracking.logfile": _Kind(_("Logger's file"), take_up_log, delete_stored_files),
    "stations.rapiddrill": _Kind(_("Rapid triage drill")),
    "stations.trainee": _Kind(_("Trainee")),
    "scenarios.scenario": _Kind(_("Scenario")),
    "pemaaf.exercise": _Kind(_("PEMAAF exercise"), take_up_exercise),
    "hospitals.situation": _Kind(pgettext_lazy("on the hospitals' map", "Incident")),
    "hospitals.hospital": _Kind(_("Hospital"), save_hospital),
    "agencies.agency": _Kind(_("Agency"), take_up_line),
    "agencies.station": _Kind(_("Station"), take_up_line),
    "agencies.shift": _Kind(_("Shift"), take_up_line),
    "agencies.unit": _Kind(_("Unit"), take_up_line),
}


def kind_label(deletion: Deletion) -> str:
    return str(_KINDS[deletion.kind].label)


@transaction.atomic
def bring_back(deletion: Deletion) -> Any:
    thing = discarding.restore(deletion)
    links = Link.objects.filter(pk__in=deletion.flagged.get(Link._meta.label_lower, []))
    replace_copied_links(links, deletion.organisation, deletion.deleted_at)
    _KINDS[deletion.kind].take_up(thing)
    return thing


def remove_for_good(deletion: Deletion) -> None:
    """Call it outside any transaction, so that it writes in short batches."""
    thing = deletion.thing
    discarding.remove(deletion)
    _KINDS[deletion.kind].clear_up(thing)


def expired_deletions(organisation_id: int, moment: datetime) -> QuerySet[Deletion]:
    return Deletion.objects.filter(organisation=organisation_id, deleted_at__lt=moment - KEPT_FOR)


def remove_expired(organisation_id: int, moment: datetime) -> None:
    discarding.finish_removals(organisation_id)
    while deletion := expired_deletions(organisation_id, moment).last():
        remove_for_good(deletion)
