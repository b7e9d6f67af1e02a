"""Who takes part. A trainee may go by a number alone, and be named later."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.sheets import Sheet
from apps.common.sheets.people import (
    LONGEST_NAME,
    agency_column,
    attendance_columns,
    contact_column,
    layout_of_people,
    name_columns,
)
from apps.common.sheets.people_rows import name_in, people_rows
from apps.common.text import one_line
from apps.common.web.imports import Importer
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.drills.models import Person
from apps.stations.models import MOST_TRAINEES, RapidDrill, Trainee


def list_trainees(drill: RapidDrill) -> list[Trainee]:
    """In order. Those who share a name then show their numbers too."""
    listed = list(drill.trainees.all())
    names = Counter(trainee.known_as.casefold() for trainee in listed)
    for trainee in listed:
        trainee.has_namesake = names[trainee.known_as.casefold()] > 1
    return listed


def clean_name(typed: str) -> str:
    name = one_line(typed)
    if len(name) > LONGEST_NAME:
        raise InputError(
            _("“%(name)s …” is longer than %(count)d characters. Give one name to a line.")
            % {"name": name[:30], "count": LONGEST_NAME}
        )
    return name


@transaction.atomic
def add_unnamed(drill: RapidDrill, count: int) -> list[Trainee]:
    drill.lock()
    _require_room(drill, count)
    last = _last_number(drill)
    numbers = range(last + 1, last + 1 + count)
    return Trainee.objects.bulk_create(Trainee(drill=drill, number=number) for number in numbers)


@transaction.atomic
def add_names(drill: RapidDrill, names: Sequence[str]) -> list[Trainee]:
    """Give the names to unused places first. Adding the same list twice adds it once."""
    drill.lock()
    new = _new_names(drill, names)
    places = _unused_places(drill)[: len(new)]
    places += add_unnamed(drill, len(new) - len(places))
    for trainee, name in zip(places, new, strict=True):
        trainee.name = name
    Trainee.objects.bulk_update(places, ["name"])
    return places


@transaction.atomic
def rename_trainees(drill: RapidDrill, names: Mapping[int, str]) -> None:
    """By the trainee's id."""
    drill.lock()
    for trainee_id, name in names.items():
        drill.trainees.filter(pk=trainee_id).update(name=clean_name(name))


@transaction.atomic
def add_people(drill: RapidDrill, people: Sequence[Person]) -> list[Trainee]:
    """As `add_names`. Someone who is on the list by name already keeps that place."""
    drill.lock()
    known = set(drill.trainees.values_list("person", flat=True))
    new = [person for person in people if person.pk not in known]
    named = _places_by_name(drill, new)
    free = _unused_places(drill)[: named.count(None)]
    free += add_unnamed(drill, named.count(None) - len(free))
    places = [trainee or free.pop(0) for trainee in named]
    for trainee, person in zip(places, new, strict=True):
        trainee.name, trainee.person = "", person
    Trainee.objects.bulk_update(places, ["name", "person"])
    return places


@transaction.atomic
def remove_trainee(trainee: Trainee) -> Deletion:
    """They can be brought back, with their answers."""
    drill = trainee.drill
    drill.lock()
    name = _("Trainee %(number)d of %(drill)s") % {"number": trainee.number, "drill": drill}
    return discard(trainee, name=name)


def trainee_importer(drill: RapidDrill) -> Importer:
    not_kept = _("Not kept. It shows who is listed twice.")
    columns = [
        *name_columns(),
        replace(agency_column(), in_template=False, help=not_kept),
        replace(contact_column(), in_template=False, help=not_kept),
        *attendance_columns(),
    ]
    examples = [("Alex Example", "", ""), ("", "Sam", "Sample")]
    return Importer(
        layout_of_people("trainees", columns, examples),
        check=partial(_check_sheet, drill),
        save=lambda sheet: add_names(drill, _names_in(sheet)),
    )


def _names_in(sheet: Sheet) -> list[str]:
    return [name_in(row) for row in people_rows(sheet)]


def _new_names(drill: RapidDrill, names: Sequence[str]) -> list[str]:
    # Counted, since two people may share a name.
    known = Counter(trainee.known_as.casefold() for trainee in drill.trainees.all())
    new = []
    for name in filter(None, map(clean_name, names)):
        known[name.casefold()] -= 1
        if known[name.casefold()] < 0:
            new.append(name)
    return new


def _unused_places(drill: RapidDrill) -> list[Trainee]:
    """A number that already has answers is somebody, and must not get a newcomer's name."""
    return list(_without_answers(drill).filter(name="", person=None))


def _without_answers(drill: RapidDrill) -> QuerySet[Trainee]:
    return drill.trainees.filter(answers=None, practices=None)


def _places_by_name(drill: RapidDrill, people: Sequence[Person]) -> list[Trainee | None]:
    """Each one's place under a typed name. Answers go to nobody who may be only a namesake."""
    typed = list(drill.trainees.filter(person=None).exclude(name=""))
    unanswered = set(_without_answers(drill))
    typed_names = Counter(trainee.name.casefold() for trainee in typed)
    own_names = Counter(person.name.casefold() for person in people)
    places = defaultdict(list)
    for trainee in reversed(typed):
        name = trainee.name.casefold()
        if trainee in unanswered or typed_names[name] == own_names[name] == 1:
            places[name].append(trainee)
    choices = (places[person.name.casefold()] for person in people)
    return [each.pop() if each else None for each in choices]


@including_deleted()
def _last_number(drill: RapidDrill) -> int:
    """A trainee who can still be brought back keeps their number."""
    return int(drill.trainees.aggregate(last=Max("number", default=0))["last"])


def _require_room(drill: RapidDrill, count: int) -> None:
    if drill.trainees.count() + count > MOST_TRAINEES:
        problem = _("A rapid triage drill takes up to %(count)d trainees. Split them into two.")
        raise InputError(problem % {"count": MOST_TRAINEES})


def _check_sheet(drill: RapidDrill, sheet: Sheet) -> None:
    names = _names_in(sheet)
    new = _new_names(drill, names)
    _require_room(drill, len(new) - len(_unused_places(drill)))
    if known := len(names) - len(new):
        sheet.notes.append(_("Already on the list, and not added again: %d.") % known)
