"""Deleting something so that it can be brought back, and removing it for good.

A model with a `storage_folder` has its files and its links there.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from django.apps import apps
from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Link, organisation_of
from apps.common.deletable import Deletable, including_deleted, owner_fields, path_to
from apps.common.errors import InputError
from apps.common.storage.files import delete_folder
from apps.common.storage.rows import delete_in_batches
from apps.deletions.models import Deletion
from apps.documents.domain import delete_documents

Along = models.QuerySet[Any]


@transaction.atomic
def discard(thing: Deletable, *along: Along, name: str = "") -> Deletion:
    """`along` is what goes with it and comes back with it, though it does not hang on it."""
    if not type(thing).objects.filter(pk=thing.pk).select_for_update(no_key=True).values("pk"):
        raise InputError(_("It has been deleted already."))
    thing.require_deletable()
    deletion = Deletion(
        organisation=organisation_of(thing),
        kind=thing._meta.label_lower,
        thing_id=thing.pk,
        name=(name or str(thing))[-500:],
    )
    deletion.flagged, deletion.folders = _gather(thing, along)
    for rows in deletion.flagged_rows():
        rows.update(deleted_at=deletion.deleted_at)
    deletion.loose_ends = _cut_loose_ends(deletion)
    deletion.save()
    return deletion


@transaction.atomic
def restore(deletion: Deletion) -> Any:
    """Gives the thing."""
    _claim(deletion)
    others = list(deletion.organisation.deletions.exclude(pk=deletion.pk))
    _require_owners(deletion.thing, others)
    try:
        for rows in deletion.flagged_rows():
            rows.update(deleted_at=None)
    except IntegrityError as error:
        message = _("Something else is called “%(name)s” now. Rename that, and try again.")
        raise InputError(message % {"name": deletion}) from error
    _tie_loose_ends(deletion, others)
    Deletion.objects.filter(pk=deletion.pk).delete()
    return deletion.thing


def remove(deletion: Deletion) -> None:
    """For good, with its files. Call it outside any transaction, so that it writes in batches."""
    with transaction.atomic():
        _claim(deletion)
        Deletion.objects.filter(pk=deletion.pk).update(is_removed=True)
    finish_removals(deletion.organisation_id)


def finish_removals(organisation_id: int) -> None:
    """Those that are under way or were cut off, and then what waited as a part of them."""
    deletions = Deletion.with_removed.filter(organisation=organisation_id)
    while deletion := deletions.filter(is_removed=True).first() or _orphan_among(deletions):
        _purge(deletion)
        deletions.filter(pk=deletion.pk).delete()


def delete_for_good(thing: Deletable, *along: Along) -> None:
    with including_deleted():
        flagged, folders = _gather(thing, along)
    _purge(Deletion(flagged=flagged, folders=folders))


class LooseEnd(NamedTuple):
    """An optional reference, which is emptied while one of its two ends is deleted.

    So nothing in use points to something deleted, and a deleted run leaves its session free.
    """

    model: str
    field: str
    row: int
    target: int


def _cut_loose_ends(deletion: Deletion) -> list[LooseEnd]:
    """Empties the references between what has just been flagged and everything else."""
    root, ends = apps.get_model(deletion.kind), []
    for field in _optional_references():
        rows = field.model._base_manager.exclude(**{field.name: None})
        targets = deletion.flagged.get(field.related_model._meta.label_lower, [])
        to_flagged = models.Q(**{f"{field.name}__in": targets})
        path = path_to(field.model, root)
        if targets:
            outside = rows.exclude(**{path: deletion.thing_id}) if path else rows
            ends += _empty(field, outside.filter(to_flagged))
        if field.model is root and field.one_to_one:
            ends += _empty(field, rows.filter(~to_flagged, pk=deletion.thing_id))
    return ends


def _tie_loose_ends(deletion: Deletion, others: list[Deletion]) -> None:
    """Points each back, unless it has been filled since or its other end is still deleted."""
    for end in map(LooseEnd._make, deletion.loose_ends):
        field: Any = apps.get_model(end.model)._meta.get_field(end.field)
        rows = field.model._base_manager.filter(pk=end.row, **{end.field: None})
        row, target = rows.first(), field.related_model._base_manager.filter(pk=end.target).first()
        if row is None or target is None:
            continue
        if other := next((x for x in others if x.holds(row) or x.holds(target)), None):
            other.loose_ends.append(end)
            Deletion.objects.filter(pk=other.pk).update(loose_ends=other.loose_ends)
        elif not getattr(target, "deleted_at", None):
            # A place for one, such as a session's run, stays with whatever has taken it since.
            with suppress(IntegrityError), transaction.atomic():
                rows.update(**{end.field: target})


def rows_cut_from(
    target: models.Model, model: type[models.Model], organisation_id: int
) -> set[int]:
    """The ids of the rows of `model` that would point to `target`, but for a deletion."""
    waiting = Deletion.objects.filter(organisation=organisation_id)
    ends = (LooseEnd(*end) for each in waiting.values_list("loose_ends", flat=True) for end in each)
    return {
        end.row
        for end in ends
        if (end.model, end.target) == (model._meta.label, target.pk)
        and model._meta.get_field(end.field).related_model is type(target)
    }


def _gather(thing: Deletable, along: Iterable[Along]) -> tuple[dict[str, list[int]], list[str]]:
    """The ids of what goes, by model, and their folders."""
    rows: list[Any] = [thing, *(row for each in (*thing.deleted_with(), *along) for row in each)]
    folders = [row.storage_folder for row in rows if hasattr(row, "storage_folder")]
    ids = defaultdict(list)
    for row in rows:
        ids[row._meta.label_lower].append(row.pk)
    for folder in folders:
        ids[Link._meta.label_lower] += Link.objects.within(folder).values_list("pk", flat=True)
    return {label: sorted(set(each)) for label, each in ids.items()}, folders


def _claim(deletion: Deletion) -> None:
    """Under the organisation's lock, since bringing one thing back may change other deletions."""
    lock_organisation(deletion.organisation_id)
    waiting = Deletion.objects.filter(pk=deletion.pk)
    if not waiting.exists() or deletion.thing is None:
        raise InputError(_("Someone else has just brought it back, or removed it."))
    deletion.refresh_from_db()


def _require_owners(row: models.Model, others: list[Deletion]) -> None:
    """Locks them from the top down, so that none is deleted while its part comes back."""
    for field in owner_fields(type(row)):
        owners = field.related_model._base_manager.filter(pk=getattr(row, field.attname))
        _require_owners(owners.get(), others)
        if getattr(owners.select_for_update(no_key=True, of=["self"]).get(), "deleted_at", None):
            whole = next((each for each in others if each.holds(owners.get())), owners.get())
            raise InputError(
                _("It is part of “%(name)s”. Bring that back first.") % {"name": whole}
            )


def _orphan_among(deletions: models.QuerySet[Deletion]) -> Deletion | None:
    for kind in set(deletions.values_list("kind", flat=True)):
        things = apps.get_model(kind)._base_manager.values("pk")
        if orphan := deletions.filter(kind=kind).exclude(thing_id__in=things).first():
            return orphan
    return None


def _purge(deletion: Deletion) -> None:
    for rows in deletion.flagged_rows():
        _delete_children_first(rows)
    for folder in deletion.folders:
        delete_documents(folder)
        transaction.on_commit(partial(delete_folder, folder))


def _delete_children_first(rows: models.QuerySet[Any]) -> None:
    """A plain `delete` would take a day's million fixes in one write."""
    if not rows.exists():
        return
    for model in apps.get_models():
        for field in owner_fields(model):
            if field.related_model is rows.model:
                _delete_children_first(model._base_manager.filter(**{f"{field.name}__in": rows}))
    delete_in_batches(rows)


def _optional_references() -> list[Any]:
    return [
        field
        for model in apps.get_models()
        for field in model._meta.concrete_fields
        if field.remote_field and field.remote_field.on_delete is models.SET_NULL
    ]


def _empty(field: Any, rows: models.QuerySet[Any]) -> list[LooseEnd]:
    pairs = list(rows.values_list("pk", field.attname))
    rows.update(**{field.name: None})
    return [LooseEnd(field.model._meta.label, field.name, *pair) for pair in pairs]
