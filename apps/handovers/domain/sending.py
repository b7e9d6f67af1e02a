"""Making a day's file, at home or on the laptop."""

import uuid
from collections import defaultdict
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.progress import Progress
from apps.deletions.models import Erasure
from apps.documents import domain as documents
from apps.documents.models import Document
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Person
from apps.handovers.contents import (
    LISTS,
    Model,
    Tables,
    Values,
    carried_models,
    is_bookkeeping,
    is_bulk,
    is_shared,
    references_of,
)
from apps.handovers.domain.checksums import changed_fields, checksums_of, held_by
from apps.handovers.domain.day_file import DayFile, write_day_file
from apps.handovers.domain.rows import bulk_rows_of, rows_of
from apps.handovers.embedded_ids import ids_in
from apps.handovers.models import Absence, Handover, Identity
from apps.hospitals.models import Network
from apps.jobs.models import Job
from apps.runs.models import Run
from apps.tracking.files.domain.processing import process_waiting_logs

DAY_FILE = "handovers.day_file"
_NAME = "day.zip"
_KEPT_FOR = timedelta(days=1)


def is_copy(drill: Drill) -> bool:
    """Whether it first came here in a file."""
    return drill.handovers.values_list("is_sent", flat=True).first() is False


def absence_of(drill: Drill) -> Absence | None:
    return Absence.objects.filter(drill=drill).first()


@transaction.atomic
def take_along(drill: Drill) -> None:
    """The original is protected from now on. A copy stays open, so each call gives a new file."""
    lock_day(drill)
    if absence_of(drill):
        if not ready_file(drill):
            request_day_file(drill)
        return
    if live := drill.runs.filter(phase__in=Run.LIVE_PHASES).first():
        raise InputError(_("“%(run)s” is still being played. End it first.") % {"run": live})
    if not is_copy(drill):
        Absence.objects.create(drill=drill)
    drop_day_file(drill)
    request_day_file(drill)


@transaction.atomic
def take_back(drill: Drill) -> None:
    """Without its file, as when the laptop is lost. The file can still be read later."""
    lock_day(drill)
    if Absence.objects.filter(drill=drill).delete()[0]:
        drop_day_file(drill)


def fetch_day_file(drill: Drill) -> bytes | Job | None:
    """Or the job that makes it, as it must again after an erasure. None if nobody asked for one."""
    return documents.read_document(day_file_recipe(drill)) or pending_job(drill)


def ready_file(drill: Drill) -> Handover | None:
    is_made = documents.is_made(day_file_recipe(drill))
    return drill.handovers.filter(is_sent=True).last() if is_made else None


def pending_job(drill: Drill) -> Job | None:
    """For a day that has no file ready."""
    job = documents.documents_job(DAY_FILE, drill_id=drill.pk)
    if job and not job.is_finished:
        return job
    is_wanted = absence_of(drill) or documents.was_ever_made(_folder(drill), _NAME)
    if job and job.state == Job.State.FAILED and (is_wanted or is_copy(drill)):
        return job
    return request_day_file(drill) if is_wanted else None


def request_day_file(drill: Drill) -> Job:
    return documents.request_documents(DAY_FILE, drill.organisation_id, drill_id=drill.pk)


def day_file_recipe(drill: Drill) -> documents.Recipe:
    """As a `Document`, it is deleted whenever somebody is erased."""
    render = partial(_make_file, drill)
    return documents.Recipe(drill.organisation_id, _folder(drill), _NAME, _NAME, render)


def drop_day_file(drill: Drill) -> None:
    documents.delete_documents(_folder(drill))


def drop_old_day_files(organisation_id: int) -> None:
    """They are large, and hold positions that the organisation's retention would not reach."""
    old = Q(organisation=organisation_id, name=_NAME, made_at__lt=timezone.now() - _KEPT_FOR)
    for folder in Document.objects.filter(old).values_list("folder", flat=True):
        documents.delete_documents(folder)


def is_file_behind(drill: Drill) -> bool:
    """Whether a copy or its people have changed since its file was made, live positions apart."""
    if not (is_copy(drill) and (handover := ready_file(drill))):
        return False
    before = held_by(handover)
    now = _select(rows_of(drill.organisation, drill, before), before, is_going_out=False)
    return any(
        rows.keys() != before[model].keys()
        or any(changed_fields(model, values, before[model][pk]) for pk, values in rows.items())
        for model, rows in now.items()
    )


def _folder(drill: Drill) -> str:
    return f"{drill.storage_folder}/handover"


def _make_file(drill: Drill, progress: Progress) -> bytes:
    progress(0.1, _("Gathering the day"))
    for run in drill.runs.all():
        process_waiting_logs(run)
    organisation = drill.organisation
    with transaction.atomic():
        lock_organisation(organisation.pk)
        lock_day(drill)
        absence, before = absence_of(drill), held_by(drill.handovers.last())
        if absence is None and not is_copy(drill):
            raise InputError(_("The day has been taken back, so no file was made."))
        tables = _select(rows_of(organisation, drill, before), before, is_going_out=bool(absence))
        known = Handover.objects.filter(drill__organisation=organisation)
        history = [str(uid) for uid in known.values_list("uid", flat=True)]
        uids = _name_rows(organisation, tables, before)
        handover = drill.handovers.create(is_sent=True, absence=absence, **checksums_of(tables))
        day = DayFile(str(handover.uid), history, _erased(organisation), uids, tables)
    progress(0.4, _("Writing the file"))
    bulk = {model: bulk_rows_of(model, tables) for model in filter(is_bulk, carried_models())}
    return write_day_file(day, bulk)


def _select(tables: Tables, before: Tables, *, is_going_out: bool) -> Tables:
    """Of what is shared, only what the day uses or came with: a laptop has its own lists too."""
    wanted: dict[Model, set[int]] = defaultdict(set)

    def want(model: Model, pk: int) -> int:
        if pk in tables.get(model, {}) and pk not in wanted[model]:
            wanted[model].add(pk)
            follow(model, tables[model][pk])
        return pk

    def follow(model: Model, values: Values) -> None:
        for name, value in values.items():
            if field := references_of(model).get(name):
                want(field.related_model, value)
            elif not is_bookkeeping(model, name) and (ids := ids_in(model, name, values)):
                ids.translate(value, want)

    for model, rows in tables.items():
        is_whole = not is_shared(model) or (is_going_out and model._meta.label in LISTS)
        # The map is large, and the office has it.
        for pk in rows if is_whole else () if model is Network else before[model]:
            want(model, pk)
    return {
        model: {pk: values for pk, values in rows.items() if pk in wanted[model]}
        for model, rows in tables.items()
    }


def _name_rows(
    organisation: Organisation, tables: Tables, before: Tables
) -> dict[Model, dict[int, list[str]]]:
    """Those that have gone since `before` too, since a text may still hold their ids."""
    named: dict[Model, dict[int, list[str]]] = {}
    for model, rows in tables.items():
        kind = {"organisation": organisation, "kind": model._meta.label_lower}
        uids = named[model] = {}
        if not (rows or before[model]):
            continue
        for pk, uid in Identity.objects.filter(**kind).values_list("row_id", "uid"):
            if pk in rows or pk in before[model]:
                uids.setdefault(pk, []).append(str(uid))
        new = [
            Identity(**kind, row_id=pk, uid=values["uid"] if model is Person else uuid.uuid4())
            for pk, values in rows.items()
            if pk not in uids
        ]
        uids |= {each.row_id: [str(each.uid)] for each in Identity.objects.bulk_create(new)}
    return named


def _erased(organisation: Organisation) -> list[str]:
    under_way = Person._base_manager.filter(is_being_erased=True).values("uid")
    travelled = Identity.objects.filter(organisation=organisation, kind=Person._meta.label_lower)
    erased = travelled.filter(Q(uid__in=Erasure.objects.values("uid")) | Q(uid__in=under_way))
    return [str(uid) for uid in erased.values_list("uid", flat=True)]
