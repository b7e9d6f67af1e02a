"""What travels with a day.

Whatever hangs on the day does, so a new model needs nothing. One that belongs to the organisation
is named under `SHARED` or `LEFT_BEHIND`.
"""

from fnmatch import fnmatchcase
from functools import cache
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.db import models

from apps.common.deletable import path_to
from apps.handovers.embedded_ids import IDS

Model = Any
Values = dict[str, Any]
"""A row, by its fields' names. A foreign key has the id."""
Tables = dict[Model, dict[int, Values]]

# The day and what is played as a part of it, each with its lookup of the day.
ROOTS = {
    "drills.Drill": "pk",
    "hospitals.Situation": "run__drill",
    "stations.RapidDrill": "day",
    "pemaaf.Exercise": "session__drill",
}
# They belong to a root by its `storage_folder`.
BY_FOLDER = {"accounts.Link": "scope", "documents.Document": "folder"}
# Millions of rows that never change. They are only added, and have no `Identity`.
BULK = {"tracking.Fix", "tracking.TagReading"}
# They go out whole, since any may be wanted in the field.
LISTS = {
    *("agencies.Agency", "agencies.Station", "agencies.Shift", "agencies.Unit", "drills.OwnPost"),
    *("hospitals.Hospital", "hospitals.Region", "hospitals.Network", "tracking.Logger"),
    *("pemaaf.Classification", "pemaaf.Holiday", "pemaaf.HolidayRegion"),
    *("training.Provider", "accounts.Logo"),
}
# A file adds to them and changes them, but deletes none.
SHARED = {*LISTS, "drills.Person", "scenarios.Scenario"}
LEFT_BEHIND = {
    # Accounts and their secrets.
    *("accounts.Organisation", "accounts.User", "accounts.ApiToken", "drills.Drill_planners"),
    # The organisation's own business.
    *("accounts.ImportChoices", "drills.Person_distinct_from", "training.TrainingTarget"),
    *("hospitals.Site", "hospitals.Trip", "pemaaf.PastIncident", "overview.NameSearch"),
    *("deletions.Deletion", "deletions.KnownTime", "deletions.Erasure", "runs.DeletedPhoto"),
    # What one computer does or sees. Mail that travelled could be sent twice.
    *("jobs.Job", "letters.Mail", "demo.Playback", "control.Phone", "control.ClockReading"),
    *("tracking.PhoneClock", "tracking.RunTimes", "tracking.FieldNetwork"),
    *(f"handovers.{name}" for name in ("Identity", "Absence", "Handover", "Difference")),
    # Made again from what travels.
    *("tracking.FixBatch", "tracking.TagFilter", "tracking.TagDraft"),
}
FIELDS_LEFT_BEHIND = {
    *("reports.Review.member", "tracking.LogFile.job", "tracking.Device.spent_until"),
    *("hospitals.Region.import_job", "hospitals.Region.awaited_extract"),
    *("hospitals.Region.tiles_url", "drills.Drill.last_retiming", "debriefs.Debrief.replay"),
    *("drills.Person.merged_uids", "drills.Person.is_being_erased"),
    *("runs.Run.revision", "pemaaf.Exercise.revision"),
}
# Of these, only what cannot be made again.
ONLY: dict[str, models.Q] = {
    "debriefs.Debrief": models.Q(run__positions_erased_at__isnull=False),
    "documents.Document": models.Q(is_final=True) & ~models.Q(file=""),
}
# Nobody types these, so a change on both sides is not worth showing. The file's is taken.
_BOOKKEEPING = (
    *("drills.Printout.*", "drills.CalendarEvent.*", "debriefs.Reference.*", "debriefs.Debrief.*"),
    *("*.created_at", "*.updated_at", "*.drafted", "*.drafted_from", "reports.Observation.key"),
    *("accounts.Link.printed_*", "accounts.Link.renewed_at", "accounts.Link.is_replaced"),
    *("tracking.Device.heard_at", "tracking.Device.battery", "drills.Participant.known_roles"),
    *("runs.Run.units", "debriefs.Edit.key", "debriefs.Edit.basis"),
)
# Two rows that agree in these are the same thing, although no constraint says so.
SAME_IF_EQUAL = {
    "agencies.Agency": ("name",),
    "agencies.Shift": ("name",),
    "agencies.Station": ("name", "agency"),
    "agencies.Unit": ("name", "agency"),
    "pemaaf.Holiday": ("day", "name"),
}


@cache
def root_of(model: Model) -> tuple[Model, str] | None:
    """The root that it hangs on, and the lookup of that root's id."""
    roots = map(apps.get_model, ROOTS)
    return next(((root, path) for root in roots if (path := path_to(model, root))), None)


def is_shared(model: Model) -> bool:
    return model._meta.label in SHARED


def is_bulk(model: Model) -> bool:
    return model._meta.label in BULK


def is_carried(model: Model) -> bool:
    label = model._meta.label
    return label not in LEFT_BEHIND and bool(label in {*SHARED, *BY_FOLDER} or root_of(model))


@cache
def is_bookkeeping(model: Model, name: str) -> bool:
    return any(fnmatchcase(f"{model._meta.label}.{name}", each) for each in _BOOKKEEPING)


@cache
def fields_of(model: Model) -> dict[str, Any]:
    """Those that travel."""
    return {
        field.name: field
        for field in model._meta.concrete_fields
        if field is not model._meta.auto_field
        and field.name not in {"organisation", "deleted_at"}
        and f"{model._meta.label}.{field.name}" not in FIELDS_LEFT_BEHIND
    }


@cache
def references_of(model: Model) -> dict[str, Any]:
    return {name: field for name, field in fields_of(model).items() if field.is_relation}


def is_owner(field: Any) -> bool:
    return field.remote_field.on_delete is models.CASCADE


def unique_keys(model: Model, values: Values) -> list[tuple[Any, ...]]:
    """What no other row of its table may have."""
    found = (
        (names, tuple(values.get(name) for name in names))
        for names, condition in _constraints(model)
        if _holds(condition, values)
    )
    return [key for key in found if None not in key[1]]


@cache
def carried_models() -> list[Model]:
    """Each comes after those that it points to, and those whose ids tell its rows apart."""
    carried = filter(is_carried, apps.get_models(include_auto_created=True))
    return list(TopologicalSorter({each: _needs(each) for each in carried}).static_order())


def _needs(model: Model) -> list[Model]:
    needed = [field.related_model for field in references_of(model).values()]
    if model._meta.label in BY_FOLDER:
        needed += map(apps.get_model, ROOTS)
    for name in (name for names, _condition in _constraints(model) for name in names):
        if ids := IDS.get(f"{model._meta.label}.{name}"):
            needed += ids.models
    return [each for each in needed if each is not model and is_carried(each)]


@cache
def _constraints(model: Model) -> list[tuple[tuple[str, ...], models.Q | None]]:
    options = model._meta
    found = [
        *(((x.name,), None) for x in options.concrete_fields if x.unique and not x.auto_created),
        *((names, None) for names in options.unique_together),
        *((x.fields, x.condition) for x in options.constraints if hasattr(x, "fields")),
    ]
    return [(tuple(x for x in names if x != "organisation"), when) for names, when in found]


def _holds(condition: Any, values: Values) -> bool:
    """A constraint's condition says that one field has a value, or has not."""
    if condition is None:
        return True
    [(name, value)] = condition.children
    return bool((values.get(name) == value) != condition.negated)
