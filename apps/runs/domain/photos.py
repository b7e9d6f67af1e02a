"""Evaluators' photos."""

import io
from functools import partial
from typing import IO

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.storage.files import delete_folder, read_stored
from apps.deletions.domain.discarding import delete_for_good, discard, rows_cut_from
from apps.deletions.models import Deletion
from apps.drills.models import Participant
from apps.runs.domain.changes import locked, raise_revision
from apps.runs.models import DeletedPhoto, Event, Run

_MOST_PIXELS = 64_000_000
_LONGEST_SIDE = 1600


def shrink_photo(file: IO[bytes]) -> bytes:
    """An upright JPEG of a size fit for a report, without the place and the phone that took it."""
    try:
        with Image.open(file, formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise InputError(_("The photo is larger than 64 megapixels."))
            image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGB")
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError(_("That is not a whole JPEG, PNG or WebP picture.")) from error
    output = io.BytesIO()
    upright.save(output, "JPEG", quality=82)
    return output.getvalue()


def attach_photo(event: Event, jpeg: bytes) -> None:
    name = f"{event.run.storage_folder}/photos/{event.uid}.jpg"
    event.photo = default_storage.save(name, ContentFile(jpeg))
    event.save(update_fields=["photo"])


def discard_photo(event: Event) -> Deletion:
    """Its entry stays on the timeline."""
    run = event.run
    with locked(run):
        event.refresh_from_db(fields=["photo"])
        if not event.photo:
            raise InputError(_("It has been deleted already."))
        photo = DeletedPhoto.objects.create(event=event)
        default_storage.save(photo.file, ContentFile(read_stored(event.photo)))
        _delete_photo(event)
        raise_revision(run)
        return discard(photo, name=f"{run}: {photo}")


def reinstate_photo(photo: DeletedPhoto) -> None:
    """After it was brought back. Its entry may have been corrected meanwhile."""
    attach_photo(photo.event, read_stored(photo.file))
    entries = Event.objects.filter(corrects=photo.event)
    while entries.update(photo=photo.event.photo):
        entries = Event.objects.filter(corrects__in=list(entries))
    raise_revision(photo.event.run)
    delete_for_good(photo)


def has_photos(run: Run) -> bool:
    """Deleted ones count."""
    return run.events.filter(~Q(photo="") | Q(deleted_photos__isnull=False)).exists()


def erase_photos(run: Run) -> None:
    """Deleted ones too. Their entries stay on the timeline."""
    run.events.exclude(photo="").update(photo="")
    delete_folder(f"{run.storage_folder}/photos")
    _erase_deleted(run.events.all())


def erase_photos_of(participant: Participant) -> None:
    for event in photos_of(participant):
        _delete_photo(event)
    _erase_deleted(_entries_of(participant))


def photos_of(participant: Participant) -> QuerySet[Event]:
    return _entries_of(participant).exclude(photo="")


@including_deleted()
def _erase_deleted(entries: QuerySet[Event]) -> None:
    for photo in DeletedPhoto.objects.filter(event__in=entries):
        delete_folder(photo.storage_folder)
        photo.delete()


def _delete_photo(event: Event) -> None:
    """An entry's corrections share its photo."""
    event.run.events.filter(photo=event.photo).update(photo="")
    transaction.on_commit(partial(default_storage.delete, event.photo))


def _entries_of(participant: Participant) -> QuerySet[Event]:
    """Those that they made, and those about the patients that they played."""
    theirs = Q(participant=participant)
    for role in participant.assignments.exclude(card=None).select_related("session"):
        deleted = rows_cut_from(role.session, Run, participant.drill.organisation_id)
        theirs |= Q(Q(run__session=role.session) | Q(run__in=deleted), patient=str(role.card))
    # A run keeps its roster when it loses its session.
    worn = participant.wearers.exclude(patient=None)
    for run_id, label in worn.values_list("run", "patient__label"):
        theirs |= Q(run=run_id, patient=label)
    return Event.objects.filter(theirs, run__drill=participant.drill_id)
