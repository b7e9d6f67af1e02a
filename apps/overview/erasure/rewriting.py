"""Taking words out of all that an organisation has stored, and of what was made from it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import groupby
from typing import Any

from django.apps import apps
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.core.cache import caches
from django.core.files.storage import default_storage
from django.db import models, transaction
from django.db.models import F, QuerySet
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.deletable import including_deleted, path_to
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.zones import zone_choices
from apps.debriefs.models import Debrief
from apps.documents.domain import drop_documents
from apps.drills.models import Person
from apps.pemaaf.models import Exercise
from apps.reports.domain.names import Spans, replace_spans
from apps.reports.domain.reviewing import reissue_versions
from apps.runs.domain.changes import raise_revision
from apps.runs.models import Event, Run
from apps.scenarios.models import stored_script

# Any other text or JSON field, a new one too, could hold a name.
NOT_SEARCHED = {
    # Those of people who are still there, who may well share the name.
    "drills.Person.name",
    "drills.Person.merged_names",
    "accounts.User.name",
    "accounts.User.username",
    # Random, so they could spell a short name by chance.
    "accounts.User.password",
    "accounts.Link.token",
    "accounts.Link.code",
    "control.ClockReading.boot_id",
    # Keys of roles and posts, which someone entered as “Controller” would spell.
    *(f"drills.{name}" for name in ("Person.role", "Participant.role", "FormerRole.place")),
    *(f"drills.{name}" for name in ("Assignment.post", "Checklist.post", "OwnPost.key")),
    "drills.Participant.known_roles",
    # Names of models, fields and files, in the program's own words.
    *(f"deletions.Deletion.{name}" for name in ("kind", "folders", "loose_ends")),
    *(f"documents.Document.{name}" for name in ("folder", "name", "digest", "file")),
}
# Rows are matched across tables by these, so two that differed must go on differing.
_LABELS = {"label", "logger", "patient", "tag", "reader"}

Row = models.Model
Finder = Callable[[str], Spans]

_SCRIPTS = {"scenarios.Scenario.document", "runs.Run.scenario"}


@dataclass(frozen=True)
class TextField:
    model: type[Row]
    field: "models.Field[Any, Any]"

    def __str__(self) -> str:
        return f"{self.model._meta.label}.{self.name}"

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def is_json(self) -> bool:
        return isinstance(self.field, models.JSONField)

    @property
    def is_label(self) -> bool:
        unique = (getattr(each, "fields", ()) for each in self.model._meta.constraints)
        return self.name in _LABELS or any(self.name in fields for fields in unique)

    def search(self, rows: QuerySet[Row], find: Finder) -> Iterator[tuple[Any, QuerySet[Row]]]:
        """Each value with a hit, and its rows. A table may have a million rows of a few texts."""
        if self.is_json:
            # A few at a time, since a debrief's is megabytes, and all before any is rewritten.
            values = rows.values_list("pk", self.name).iterator(chunk_size=20)
            for pk in [pk for pk, value in values if any(map(find, strings_in(value)))]:
                row = self.model._base_manager.filter(pk=pk)
                yield row.values_list(self.name, flat=True).first(), row
        else:
            for text in list(rows.order_by().values_list(self.name, flat=True).distinct()):
                if text and find(text):
                    yield text, rows.filter(**{self.name: text})


def text_fields() -> list[TextField]:
    kinds = (models.CharField, models.TextField, models.JSONField)
    found = (
        TextField(model, field)
        for model in apps.get_models()
        if model.__module__.startswith("apps.") and path_to(model, Organisation)
        for field in model._meta.concrete_fields
        if isinstance(field, kinds) and not field.choices
    )
    return [each for each in found if str(each) not in NOT_SEARCHED]


def find_values(
    organisation: Organisation, find: Finder
) -> Iterator[tuple[TextField, Any, QuerySet[Row]]]:
    """Each stored value in which something is found, and the rows that hold it."""
    for model, fields in groupby(text_fields(), lambda field: field.model):
        rows = model._base_manager.filter(**{path_to(model, Organisation): organisation.pk})
        for field in fields if rows.exists() else ():
            for value, holding in field.search(rows, find):
                yield field, value, holding


def strings_in(value: Any) -> Iterator[str]:
    """Of a text, or of any JSON."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from strings_in(each)


@including_deleted()
@organisation_language()
def remove_words(organisation: Organisation, finder: Finder) -> None:
    """`finder` gives the places in a text to take out. Each text is a short write of its own."""
    zones = dict(zone_choices())  # or erasing someone called Paris would cost a run its time zone
    find = cache(lambda text: [] if text in zones else finder(text))
    clean = partial(replace_spans, find=find, instead=_("[name removed]"))
    reissue_versions(organisation, clean)
    _unmatch_events(organisation, find)
    namesakes = [each.pk for each in organisation.people.all() if find(each.name)]
    for field, value, rows in find_values(organisation, find):
        # A namesake's e-mail address is their own.
        theirs = namesakes if field.model is Person else []
        _rewrite(field, value, rows.exclude(pk__in=theirs), find)
    drop_documents(organisation.pk)
    _clean_sessions(organisation, clean)
    transaction.on_commit(caches["presses"].clear)


@transaction.atomic
def _rewrite(field: TextField, value: Any, rows: QuerySet[Row], find: Finder) -> None:
    _make_again(rows)
    if field.is_json:  # it may have been edited since it was searched
        value = rows.select_for_update().values_list(field.name, flat=True).first()
    if value is not None:
        rows.update(**{field.name: _fitted(field, value, find)})


def _unmatch_events(organisation: Organisation, find: Finder) -> None:
    """An id may have the name run together. Their words are matched again once they are clean."""
    events = Event.objects.filter(run__drill__organisation=organisation)
    named = filter(find, set(events.values_list("match_name", flat=True)))
    events.filter(match_name__in=list(named)).update(match_id="", match_name="")


@organisation_language()
def _fitted(field: TextField, value: Any, find: Finder) -> Any:
    """The cleaned value, within what its field allows."""
    marker = _("[name removed]")
    if field.is_label and not field.is_json:
        marker = _("[removed %(tag)s]") % {"tag": salted_hmac(__name__, value).hexdigest()[:4]}
    cleaned = replace_spans(value, find, marker)
    if str(field) in _SCRIPTS:
        try:
            stored_script(cleaned)
        except InputError:  # one of its texts has grown too long
            return replace_spans(value, find, "…")
    return cleaned if field.is_json else cleaned[: field.field.max_length]


def _owners(owner: Any, rows: QuerySet[Row]) -> Any:
    path = path_to(rows.model, owner)
    return owner.objects.filter(pk__in=rows.values(path) if path else [])


def _make_again(rows: QuerySet[Row]) -> None:
    """Files cannot be cleaned, so they go, and are made again when they are next wanted."""
    for run in _owners(Run, rows).select_related("drill"):
        raise_revision(run)
    debriefs = _owners(Debrief, rows)
    files = list(debriefs.values_list("replay", flat=True))
    debriefs.update(replay="", edition=F("edition") + 1)
    _owners(Exercise, rows).update(revision=F("revision") + 1)
    for name in filter(None, files):
        transaction.on_commit(partial(default_storage.delete, name))


def _clean_sessions(organisation: Organisation, clean: Callable[[Any], Any]) -> None:
    """A typist's session remembers the latest evaluation forms."""
    members = {str(pk) for pk in organisation.members.values_list("pk", flat=True)}
    for session in Session.objects.all():
        data = session.get_decoded()
        if data.get(SESSION_KEY) in members and (cleaned := clean(data)) != data:
            session.session_data = SessionStore().encode(cleaned)
            session.save()
