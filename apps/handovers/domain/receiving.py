"""Reading a day's file in: on the laptop, or at home when it comes back."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from typing import IO, Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DataError, IntegrityError, transaction
from django.db.models import F
from django.utils.translation import gettext as _

from apps.accounts.models import Link, Organisation
from apps.common.errors import InputError
from apps.common.storage.files import delete_folder
from apps.common.storage.rows import set_values
from apps.debriefs.domain.foreign_edits import request_translation
from apps.debriefs.models import Debrief
from apps.deletions.models import Erasure
from apps.documents.domain import delete_documents
from apps.documents.models import Document
from apps.drills.domain.locking import changing_plan, lock_directory
from apps.drills.models import Drill, Person
from apps.handovers.contents import (
    Model,
    Tables,
    carried_models,
    fields_of,
    is_bulk,
    references_of,
    unique_keys,
)
from apps.handovers.domain.checksums import checksum, checksums_of, held_by, read_checksums
from apps.handovers.domain.day_file import DayFile, read_day_file, refusing_damage
from apps.handovers.domain.differences import note_differences
from apps.handovers.domain.matching import Matching, known_ids
from apps.handovers.domain.merging import Merge
from apps.handovers.domain.rows import add_missing, lift_out, new_row, rows_of
from apps.handovers.domain.sending import drop_day_file
from apps.handovers.embedded_ids import files_in
from apps.handovers.models import Absence, Handover
from apps.hospitals.domain.network import request_update
from apps.hospitals.models import Network
from apps.jobs.domain import queue_job
from apps.overview.erasure.people import erase_person
from apps.overview.models import NameSearch
from apps.pemaaf.models import Exercise
from apps.runs.domain.changes import REREAD_LOGS, raise_revision
from apps.runs.models import Run


class Outcome(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    """This file, or a later one, has been here before."""


@dataclass
class Receipt:
    drill: Drill
    outcome: Outcome
    searches: list[NameSearch] = field(default_factory=list)
    """For what is left of the names of those who were erased."""


def receive_day(organisation: Organisation, file: IO[bytes]) -> Receipt:
    """Call it outside any transaction, as `erase_person`. A refused file changes nothing."""
    day, written = read_day_file(file), list[str]()
    try:
        with transaction.atomic():
            lock_directory(organisation)
            receipt = _receive(organisation, day, written)
    except Exception as error:
        for name in written:
            default_storage.delete(name)
        if isinstance(error, IntegrityError | DataError | OverflowError):
            problem = _(
                "The file does not fit what is stored here. It may be damaged, or hold something "
                "that waits under Recently deleted."
            )
            raise InputError(problem) from error
        raise
    for person in Person._base_manager.filter(organisation=organisation, is_being_erased=True):
        receipt.searches += filter(None, [erase_person(person)])
    return receipt


def _receive(organisation: Organisation, day: DayFile, written: list[str]) -> Receipt:
    drill = _find_day(organisation, day)
    if drill and _was_seen(drill, day):
        return Receipt(drill, Outcome.UNCHANGED)
    if drill and (live := drill.runs.filter(phase__in=Run.LIVE_PHASES).first()):
        raise InputError(_("“%(run)s” is being played here. End it first.") % {"run": live})
    common = Handover.objects.filter(drill__organisation=organisation, uid__in=day.history)
    travelled = held_by(common.filter(drill=drill).last() if drill else None)
    here = rows_of(organisation, drill, travelled)
    with refusing_damage():
        matching = Matching(organisation, day, here, travelled)
        there = matching.tables()
        erased = _erased_people(organisation, day, there)
        merge = Merge(here, there, _before(common, travelled, here), erased)
    _require_no_twin(organisation, merge)
    _write_rows(organisation, merge)
    _write_bulk_rows(day, matching, merge)
    _write_files(day, matching, merge, written)
    matching.remember()
    # They are erased once this is committed, and by the daily job if that is cut off.
    Person._base_manager.filter(organisation=organisation, pk__in=erased).update(
        is_being_erased=True
    )

    outcome = Outcome.UPDATED if drill else Outcome.ADDED
    drill = Drill.objects.get(pk=next(iter(there[Drill])), organisation=organisation)
    drill.handovers.create(uid=day.uid, is_sent=False, history=day.history, **checksums_of(there))
    # A file from an earlier outing does not end this one.
    Absence.objects.filter(drill=drill, handovers__uid__in=day.history).delete()
    note_differences(drill, merge)
    _follow(drill, merge)
    return Receipt(drill, outcome)


def _find_day(organisation: Organisation, day: DayFile) -> Drill | None:
    known, [theirs] = known_ids(organisation, Drill), day.tables[Drill]
    ids = [known[uid] for uid in day.uids[Drill][theirs] if uid in known]
    drill = Drill._base_manager.filter(organisation=organisation, pk__in=ids).first()
    if drill and drill.deleted_at:
        problem = _("“%(day)s” waits under Recently deleted. Bring it back or remove it first.")
        raise InputError(problem % {"day": drill})
    key = day.tables[Drill][theirs].get("calendar_key")
    if drill is None and key and (twin := organisation.drills.filter(calendar_key=key).first()):
        problem = _(
            "“%(day)s” came here in a backup from before it was taken along, so it cannot be "
            "brought up to date. Delete it, remove it from Recently deleted, and try again."
        )
        raise InputError(problem % {"day": twin})
    return drill


def _was_seen(drill: Drill, day: DayFile) -> bool:
    handovers = drill.handovers.values_list("uid", "history")
    return any(day.uid in {str(uid), *history} for uid, history in handovers)


def _before(common: Any, travelled: Tables, here: Tables) -> Tables:
    """A person or a hospital may have travelled since, with another day."""
    shared = read_checksums(common.values_list("shared", flat=True))
    return {
        model: travelled[model] | {pk: x for pk, x in shared[model].items() if pk in rows}
        for model, rows in here.items()
    }


def _erased_people(organisation: Organisation, day: DayFile, there: Tables) -> set[int]:
    """The ids of those who were erased on either side."""
    uids = {values["uid"]: pk for pk, values in there[Person].items()}
    here = Erasure.objects.filter(uid__in=uids).values_list("uid", flat=True)
    known = known_ids(organisation, Person)
    return {*(uids[uid] for uid in here), *(known[uid] for uid in day.erased if uid in known)}


def _require_no_twin(organisation: Organisation, merge: Merge) -> None:
    """A link's address leads to one day, and erasing goes by a person's uid in any organisation."""
    links = [x for pk, x in merge.merged[Link].items() if x != merge.here[Link].get(pk)]
    taken = Link._base_manager.filter(token__in=[each.get("token") for each in links])
    # Its thing was deleted here, and has been made again there.
    taken.filter(organisation=organisation, deleted_at__isnull=False).delete()
    uids = {str(values["uid"]) for values in merge.there[Person].values()}
    others = Person._base_manager.exclude(organisation=organisation)
    if taken.exclude(pk__in=list(merge.here[Link])).exists() or any(
        uids & {str(uid), *merged} for uid, merged in others.values_list("uid", "merged_uids")
    ):
        raise InputError(
            _(
                "This mcidrill already has the day's links or people, in another organisation or "
                "under Recently deleted. Use the file on another computer."
            )
        )


def _write_rows(organisation: Organisation, merge: Merge) -> None:
    inserts: list[Any] = []
    removed = {
        model: model._base_manager.filter(pk__in=gone)
        for model, rows in merge.here.items()
        if (gone := rows.keys() - merge.merged[model].keys())
    }
    folders = [
        row.storage_folder
        for model, rows in removed.items()
        if hasattr(model, "storage_folder")
        for row in rows
    ]
    for model, rows in merge.merged.items():
        inserts += _change_rows(model, merge.here[model], rows)
        owner = {"organisation": organisation} if hasattr(model, "organisation_id") else {}
        for pk in (pk for pk in rows if pk not in merge.here[model]):
            key = {} if model._meta.pk.is_relation else {"pk": pk}
            inserts.append(new_row(model, rows[pk], **owner, **key))
    for query in reversed(removed.values()):
        query.delete()
    # One that can be made again has not travelled, but holds its run's place.
    Debrief.objects.filter(run__in=[x.run_id for x in inserts if isinstance(x, Debrief)]).delete()
    for row in inserts:
        row.save_base(raw=True, force_insert=True)  # raw, or its times would be stamped afresh
    for folder in folders:
        delete_documents(folder)
        transaction.on_commit(partial(delete_folder, folder))


def _change_rows(model: Model, here: dict[int, Any], merged: dict[int, Any]) -> list[Any]:
    """Gives those that had to be lifted out, to be inserted again."""
    lifted = {}
    for pk in (pk for pk in here if pk in merged and merged[pk] is not here[pk]):
        changes = {
            fields_of(model)[name].attname: value
            for name, value in merged[pk].items()
            if checksum(value) != checksum(here[pk][name])
        }
        if unique_keys(model, merged[pk]) != unique_keys(model, here[pk]):
            lifted[pk] = changes
        elif changes:
            model._base_manager.filter(pk=pk).update(**changes)
    rows = lift_out(model, lifted) if lifted else []
    return [set_values(row, lifted[row.pk]) for row in rows]


def _write_bulk_rows(day: DayFile, matching: Matching, merge: Merge) -> None:
    for model in filter(is_bulk, carried_models()):
        [(name, owner)] = references_of(model).items()
        here = {
            theirs: pk
            for theirs in day.tables[owner.related_model]
            if (pk := matching.translate(model, {name: theirs})[name])
            in merge.merged[owner.related_model]
        }
        rows = (x | {name: here[x[name]]} for x in day.bulk_rows(model) if x.get(name) in here)
        add_missing(model, rows)


def _write_files(day: DayFile, matching: Matching, merge: Merge, written: list[str]) -> None:
    names = matching.files()
    for name in files_in(merge.merged) & names.keys():
        if not default_storage.exists(name) and (data := day.stored_file(names[name])) is not None:
            written.append(default_storage.save(name, ContentFile(data)))
    # The daily search for leftovers finds the other kinds, which deleted rows may share.
    replaced = files_in({model: merge.here[model] for model in (Network, Document)})
    for name in replaced - files_in(merge.merged):
        transaction.on_commit(partial(default_storage.delete, name))


def _follow(drill: Drill, merge: Merge) -> None:
    """Whatever was made from the day is made again."""
    drop_day_file(drill)
    request_update(drill.organisation)
    Exercise.objects.filter(pk__in=list(merge.merged[Exercise])).update(revision=F("revision") + 1)
    with changing_plan(drill):
        for run in drill.runs.all():
            queue_job(REREAD_LOGS, drill.organisation_id, run_id=run.pk)
            raise_revision(run)
            request_translation(run)
