"""The directory, or a day's list, as a spreadsheet."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.agencies.domain.standing_list import StandingList, typed
from apps.agencies.models import Agency, Shift, Station, Unit
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheets.cells import means_nothing
from apps.common.sheets.people_rows import name_in, people_rows, text_in
from apps.common.text import fold
from apps.common.web.imports import Importer
from apps.drills.domain import directory
from apps.drills.domain.attendance import add_participants, require_room
from apps.drills.domain.casting import Move, list_roles
from apps.drills.domain.directory import LONGEST_CONTACT
from apps.drills.domain.locking import lock_directory
from apps.drills.domain.namesakes import (
    SOMEONE_ELSE,
    Description,
    Namesakes,
    name_key,
    options_among,
)
from apps.drills.domain.posts import Posts
from apps.drills.models import Drill, Person
from apps.drills.roles import Experience, Place, Role
from apps.drills.roles.candidates import ADULT_AGE
from apps.drills.roles.qualifications import includes, read_qualification
from apps.drills.sheets.licence_columns import settle_licence
from apps.drills.sheets.people_layout import people_layout
from apps.drills.sheets.role_column import note_roles, settle_roles

_FEWEST_ASKED_TOGETHER = 3
_LONGEST_QUALIFICATION = 80
_LAY_QUALIFICATIONS = {
    "actor",
    "volunteer",
    "volunteeractor",
    "patient",
    "lay",
    "layperson",
    *("darsteller", "darstellerin", "mime", "laie", "simulatore", "figurante", "paziente"),
}
_AGE_IN_NAME = re.compile(
    r"(?i)(?P<name>.+?)[ ,(-]+(aged? (?P<age>\d\d?)\)?"
    r"|(?<=\()(child|minor|kind|minderjährig|minorenne)\))"
)
_LISTED: dict[str, Any] = {"agency": Agency, "station": Station, "unit": Unit, "shift": Shift}
_FIELDS = [
    *_LISTED,
    "qualification",
    "experience",
    "contact",
    "is_child",
    "birth_year",
    "consent",
    "licence",
    "licence_expires",
    "role",
]


def people_importer(
    organisation: Organisation,
    drill: Drill | None = None,
    *,
    on_moves: Callable[[list[Move]], None] = lambda moves: None,
    is_for_planner: bool = False,
) -> Importer:
    """Rows add to the directory or update it; a blank cell changes nothing. `drill` lists them.

    A role is for that day or, with none, the person's usual one.
    """
    posts, within = Posts(organisation.pk), drill if is_for_planner else None

    def check(sheet: sheets.Sheet) -> None:
        settle_roles(sheet, posts)
        namesakes = Namesakes(organisation, within)
        people = [each for each, _role in _people_in(sheet, organisation, namesakes)]
        new = sum(person.pk is None for person in people)
        directory.require_directory_room(organisation, new)
        if drill:
            listed = set(drill.participants.values_list("person", flat=True))
            require_room(len(listed) + sum(person.pk not in listed for person in people))
        if known := len(people) - new:
            sheet.notes.append(_("In the directory already, and brought up to date: %d.") % known)
        _note_new_lines(sheet, _look_up(organisation, people))
        note_roles(sheet)

    def save(sheet: sheets.Sheet) -> None:
        namesakes = Namesakes(organisation, within)
        before = organisation.people.in_bulk()
        found = list(_people_in(sheet, organisation, namesakes))
        people = [each if drill else _with_usual_role(each, role) for each, role in found]
        if not sheet.is_ready:
            raise InputError(_("The directory has just changed, so nothing was saved. Try again."))
        known, new = [each for each in people if each.pk], [each for each in people if not each.pk]
        directory.require_directory_room(organisation, len(new))
        _look_up(organisation, people).save()
        Person.objects.bulk_update(known, _FIELDS, batch_size=200)
        for person in Person.objects.bulk_create(new):
            if others := namesakes.named(person.name):
                person.distinct_from.add(*others)
        directory.follow_transfers((before[each.pk], each) for each in known)
        facts = directory.casting_facts
        changed = [each for each in known if facts(each) != facts(before[each.pk])]
        on_moves(directory.mend_coming_days(changed))
        if drill:
            on_moves(_add_to_day(drill, found))

    @contextmanager
    def locked() -> Iterator[None]:
        with transaction.atomic():
            lock_directory(organisation)
            yield

    return Importer(people_layout(posts), check, save, organisation.people.all(), locked)


def _with_usual_role(person: Person, role: Place | None) -> Person:
    person.role = role.key if role else person.role
    return person


def _add_to_day(drill: Drill, found: Sequence[tuple[Person, Place | None]]) -> list[Move]:
    add_participants(drill, [each for each, _role in found])
    listed = {each.person_id: each for each in drill.participants.all()}
    return list_roles(drill, {listed[each.pk]: role for each, role in found if role})


def _people_in(
    sheet: sheets.Sheet, organisation: Organisation, namesakes: Namesakes
) -> Iterator[tuple[Person, Place | None]]:
    """Each row's person, brought up to date, and role. A row whose question is open gives none."""
    first_rows: dict[object, int] = {}
    for row in sheet.rows:
        _take_age_from_name(sheet, row)
    rows = people_rows(sheet)
    for row in rows:
        _settle_age(row)
        settle_licence(sheet, row)
        _settle_rank(row)
    for row, known in _identify(sheet, rows, namesakes):
        described = _describe(row)
        person = known or Person(organisation=organisation, name=described.name)
        is_child = bool(described.is_child)
        identity = person.pk or (name_key(person.name), fold(described.agency), is_child)
        if (first := first_rows.setdefault(identity, row.number)) != row.number:
            message = _("Row %(row)d has the same name. If they are two people, add an initial.")
            sheet.refuse(row, "name", message % {"row": first})
        elif row["child"] is not None and row["age"] is not None and _contradicts(row):
            sheet.refuse(row, "age", _("It does not agree with the column “child”."))
        elif len(_contact(row)) > LONGEST_CONTACT:
            message = _("With the phone, it is longer than %d characters.")
            sheet.refuse(row, "contact", message % LONGEST_CONTACT)
        else:
            _update(person, row, timezone.localdate())
            yield person, row["role"] and row["role"].place


def _look_up(organisation: Organisation, people: Sequence[Person]) -> StandingList:
    standing = StandingList(organisation)
    # Those who name an agency come first, so that the others find their units under it.
    for person in sorted(people, key=lambda each: each.agency is None):
        standing.look_up(person)
    return standing


def _note_new_lines(sheet: sheets.Sheet, standing: StandingList) -> None:
    if standing.new:
        names = Truncator(", ".join(map(str, standing.new))).chars(300)
        sheet.notes.append(_("New among your agencies and units: %s.") % names)


def _take_age_from_name(sheet: sheets.Sheet, row: sheets.Row) -> None:
    for column in ("name", "first name", "last name"):
        if said := _AGE_IN_NAME.fullmatch(row[column] or ""):
            row.values[column] = said["name"]
            sheet.note(row, _("The age is read from “%s”.") % said[0])
            if not said["age"]:
                row.values["child"] = True
            elif row["age"] is None:
                row.values["age"] = int(said["age"])


def _settle_age(row: sheets.Row) -> None:
    """A date of birth, or a form's "18 or older?", speaks for the columns that are kept."""
    if row["date of birth"]:
        row.values["age"] = row["date of birth"].years
    if row["child"] is None and row["adult"] is not None:
        row.values["child"] = not row["adult"]
    if row["child"] is None and row["age"] is None and row["has guardian"]:
        row.values["child"] = True


def _settle_rank(row: sheets.Row) -> None:
    """It counts in who commands, so it goes into the qualification."""
    rank, qualification = text_in(row, "rank"), text_in(row, "qualification")
    if not means_nothing(rank) and not includes(qualification, rank):
        both = ", ".join(x for x in (rank, qualification) if not means_nothing(x))
        row.values["qualification"] = both if len(both) <= _LONGEST_QUALIFICATION else qualification


def _identify(
    sheet: sheets.Sheet, rows: Sequence[sheets.Row], namesakes: Namesakes
) -> list[tuple[sheets.Row, Person | None]]:
    """Each row with its known person, or None for someone new. It asks where it may be either."""
    found = {row.number: namesakes.identify(_describe(row)) for row in rows}
    taken = set(found.values())
    doubts = [
        (row, others)
        for row in rows
        if not found[row.number]
        and (others := [each for each in namesakes.named(name_in(row)) if each not in taken])
    ]
    counts = Counter(_agencies_in_doubt(*doubt) for doubt in doubts)
    for row, others in doubts:
        answer: str | None = "each"
        agencies = _agencies_in_doubt(row, others)
        if agencies and counts[agencies] >= _FEWEST_ASKED_TOGETHER:
            answer = _ask_about_agency(sheet, *agencies, counts[agencies])
        if answer == "each":
            question = _("Row %(row)d: the directory has that name already. Who is %(name)s?")
            said = ", ".join(filter(None, (text_in(row, x) for x in ("agency", "qualification"))))
            words = {"row": row.number, "name": name_in(row) + (f" ({said})" if said else "")}
            answer = sheet.ask(f"row:{row.number}", question % words, options_among(others))
        if answer is None:
            del found[row.number]
        else:
            found[row.number] = next((x for x in others if answer in {"same", str(x.pk)}), None)
    return [(row, found[row.number]) for row in rows if row.number in found]


def _agencies_in_doubt(row: sheets.Row, others: Sequence[Person]) -> tuple[str, str] | None:
    """The row's and the directory's, if nothing else is in doubt."""
    described, known = _describe(row), others[0]
    is_all = len(others) == 1 and described.may_be(known) and described.agency and known.agency
    return (described.agency, known.agency_name) if is_all else None


def _ask_about_agency(sheet: sheets.Sheet, in_sheet: str, known: str, count: int) -> str | None:
    question = _(
        "%(count)d people of “%(in_sheet)s” have namesakes in the directory under “%(known)s”. "
        "Are they the same people?"
    )
    options = {
        "same": _("Yes, all of them"),
        SOMEONE_ELSE: _("No, none of them"),
        "each": _("Ask me about each"),
    }
    words = {"count": count, "in_sheet": in_sheet, "known": known}
    return sheet.ask(f"agency:{in_sheet}:{known}", question % words, options)


def _describe(row: sheets.Row) -> Description:
    agency, qualification = text_in(row, "agency"), text_in(row, "qualification")
    is_child = row["child"]
    if is_child is None and row["age"] is not None:
        is_child = row["age"] < ADULT_AGE
    has_trade = bool(qualification) and fold(qualification) not in _LAY_QUALIFICATIONS
    responds = has_trade or row["experience"] not in {None, Experience.NONE}
    if is_child is None and (agency or text_in(row, "unit") or responds):
        is_child = False
    details = agency, qualification, _contact(row), is_child, row["age"]
    return Description(name_in(row), *details, has_consent=bool(text_in(row, "consent")))


def _contradicts(row: sheets.Row) -> bool:
    return bool(row["age"] > ADULT_AGE if row["child"] else row["age"] < ADULT_AGE)


def _contact(row: sheets.Row) -> str:
    return ", ".join(filter(None, [text_in(row, "contact"), text_in(row, "phone")]))


def _update(person: Person, row: sheets.Row, today: date) -> None:
    person.contact = _contact(row) or person.contact
    for kind, model in _LISTED.items():
        if line := typed(model, text_in(row, kind)):
            setattr(person, kind, line)
    person.qualification = text_in(row, "qualification") or person.qualification
    if (role := row["role"]) and role.is_trade:
        person.qualification = person.qualification or role.text
    person.licence = text_in(row, "licence") or person.licence
    person.licence_expires = row["licence expires"] or person.licence_expires
    if row["experience"]:
        person.experience = row["experience"].value
    elif not person.pk and _is_lay(person, role and role.place):
        person.experience = Experience.NONE.value
    if row["age"] is not None:
        person.is_child, person.birth_year = row["age"] < ADULT_AGE, today.year - int(row["age"])
    if row["child"] is not None:
        person.is_child = row["child"]
    if consent := text_in(row, "consent"):
        person.consent = "" if _withholds(consent) else consent
    directory.make_consistent(person)


def _is_lay(person: Person, role: Place | None) -> bool:
    if role and (role.role.is_tested or role.role is Role.SHADOW or role.sees_answers):
        return False
    is_qualified = person.unit or read_qualification(person.qualification).is_known
    return fold(person.qualification) in _LAY_QUALIFICATIONS or bool(role and not is_qualified)


def _withholds(consent: str) -> bool:
    """Whether the cell says that there is no consent, or none yet."""
    refusals = {*map(fold, sheets.YES_NO.names[False]), "not", "refused", "declined", "withdrawn"}
    refusals |= {"pending", "awaiting", "missing", "outstanding", "asked", "tbc", "tbd", "unknown"}
    words = [fold(word) for word in re.findall(r"\w+", consent)]
    is_mentioned = any(word in refusals for word in words if len(word) > 1 or len(words) == 1)
    return is_mentioned or "?" in consent
