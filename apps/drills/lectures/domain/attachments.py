"""The agency's own files: slides for a lecture, and its MCI policy."""

from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.storage.archives import too_large
from apps.common.storage.files import keep, read_stored
from apps.common.text import one_line
from apps.common.web.downloads import download
from apps.drills.domain.locking import lock_day
from apps.drills.lectures.policy import make_printable
from apps.drills.models import Attachment, Drill, Lecture

MOST_POLICY_BYTES = 20 * 2**20
MOST_SLIDES_BYTES = 100 * 2**20
MOST_FILES_PER_LECTURE = 5
SLIDES_EXTENSIONS = (".pdf", ".pptx", ".ppsx", ".ppt", ".odp", ".key")
POLICY_EXTENSIONS = (".pdf", ".docx", ".txt")


@dataclass(frozen=True)
class AttachedPolicy:
    attachment: Attachment
    pages: int
    left_out: tuple[str, ...]  # what the original has and the printed copy lacks


def policy_of(drill: Drill) -> Attachment | None:
    return drill.attachments.filter(lecture="").first()


def attach_policy(drill: Drill, data: bytes, name: str) -> AttachedPolicy:
    """It replaces the day's policy. On `InputError`, the earlier one stays."""
    name = _plain_name(name)
    try:
        _check_size(data, MOST_POLICY_BYTES)
        paper, encoding = drill.organisation.paper, code_page_of(drill.organisation.country_code)
        printable = make_printable(data, name, paper=paper, encoding=encoding)
    except InputError as error:
        raise _refusal(name, error) from error
    # A download's extension decides what opens it, so it must be true to the content.
    if not name.lower().endswith(printable.made_from):
        name += printable.made_from
    with transaction.atomic():
        lock_day(drill)
        if earlier := policy_of(drill):
            remove_attachment(earlier)
        stored = {"original": _keep(drill, data), "printable": _keep(drill, printable.pdf)}
        attachment = drill.attachments.create(name=name, size=len(data), **stored)
    return AttachedPolicy(attachment, printable.pages, printable.left_out)


@transaction.atomic
def attach_slides(drill: Drill, lecture: Lecture, data: bytes, name: str) -> Attachment:
    """A file of the same name is replaced. Slides are kept as they come, and never opened."""
    name = _plain_name(name)
    lock_day(drill)
    attached = drill.attachments.filter(lecture=lecture)
    try:
        _check_size(data, MOST_SLIDES_BYTES)
        if not name.lower().endswith(SLIDES_EXTENSIONS):
            kinds = ", ".join(SLIDES_EXTENSIONS)
            raise InputError(_("Slides must be one of %(kinds)s.") % {"kinds": kinds})
        if attached.exclude(name=name).count() >= MOST_FILES_PER_LECTURE:
            problem = _("A lecture can have %(count)d files. Remove one first.")
            raise InputError(problem % {"count": MOST_FILES_PER_LECTURE})
    except InputError as error:
        raise _refusal(name, error) from error
    for earlier in attached.filter(name=name):
        remove_attachment(earlier)
    return drill.attachments.create(
        lecture=lecture, name=name, original=_keep(drill, data), size=len(data)
    )


@transaction.atomic
def remove_attachment(attachment: Attachment) -> None:
    for stored in filter(None, {attachment.original, attachment.printable}):
        transaction.on_commit(partial(_delete_if_unused, attachment.drill, stored))
    attachment.delete()


@transaction.atomic
def copy_attachments(source: Drill, target: Drill) -> None:
    """To a day that has none. It gets files of its own, so either day can be deleted."""
    lock_day(target)
    for each in source.attachments.all():
        target.attachments.create(
            lecture=each.lecture,
            name=each.name,
            original=_keep(target, read_stored(each.original)),
            printable=each.printable and _keep(target, read_stored(each.printable)),
            size=each.size,
        )


def attachment_download(attachment: Attachment) -> HttpResponse:
    """The file as it came, to be saved and never shown as a page of ours."""
    name = PurePosixPath(attachment.name)
    return download(
        read_stored(attachment.original),
        title=name.stem,
        extension=attachment.name.rpartition(".")[2].lower(),
        content_type="application/octet-stream",
    )


def _keep(drill: Drill, data: bytes) -> str:
    """Under the day's lock, or the sweep could take the file before its row is there."""
    return keep(f"{drill.storage_folder}/attachments", ContentFile(data))


@transaction.atomic
def _delete_if_unused(drill: Drill, stored: str) -> None:
    lock_day(drill)
    if not Attachment.objects.filter(Q(original=stored) | Q(printable=stored)).exists():
        default_storage.delete(stored)


def _check_size(data: bytes, most_bytes: int) -> None:
    if not data:
        raise InputError(_("It is empty."))
    if len(data) > most_bytes:
        raise too_large(most_bytes)


def _plain_name(name: str) -> str:
    """Without its folders, and short enough to store with its extension."""
    path = PurePosixPath(one_line(name).replace("\\", "/"))
    return path.stem[:170] + path.suffix[:20] or _("File")


def _refusal(name: str, error: InputError) -> InputError:
    return InputError(_("%(name)s was not attached. %(cause)s") % {"name": name, "cause": error})
