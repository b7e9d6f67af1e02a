"""The directory, or a day's list, as a spreadsheet."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.names import LONGEST_NAME, name_columns, name_in, named_rows
from apps.common.sheet_views import Importer
from apps.common.sheets.cells import means_nothing
from apps.common.sheets.questions import Ask
from apps.common.text import fold
from apps.drills import directory
from apps.drills.attendance import add_participants, require_room
from apps.drills.models import Drill, Person
from apps.drills.roles import Experience
from apps.drills.roles.candidates import ADULT_AGE

_LEVELS = sheets.Choice(
    {
        Experience.NEW: ["new", "novice", "beginner", "trainee", "student", "low", "no", "neu"],
        Experience.SOME: ["some", "some experience", "intermediate", "medium", "moderate"],
        Experience.EXPERIENCED: [
            *("experienced", "expert", "senior", "veteran", "advanced", "high", "yes", "x"),
            "erfahren",
        ],
        Experience.NONE: ["not a responder", "actor", "volunteer", "lay", "layperson"],
    }
)
_YEARS = sheets.Number(0, 80, units=["y", "yr", "yrs", "year", "years", "+", "Jahre"])
_YEARS_FOR = {Experience.EXPERIENCED: 5, Experience.SOME: 1, Experience.NEW: 0}
_LONGEST_CONTACT = 200
_LAY_QUALIFICATIONS = {"actor", "volunteer", "volunteeractor", "patient", "lay", "layperson"}
_FIELDS = ["agency", "qualification", "experience", "contact", "is_child", "birth_year", "consent"]


@dataclass(frozen=True)
class _ExperienceCell:
    """A level, or years of service."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], Experience | None]:
        def read(text: str) -> Experience | None:
            if fold(text) == "none":
                return Experience.NEW
            if not re.match(r"\d", text):
                return _LEVELS.read(text)
            years = read_years(text) or 0
            return next(level for level, least in _YEARS_FOR.items() if years >= least)

        read_years = _YEARS.reader([text for text in column if re.match(r"\d", text)], ask)
        return read


def people_layout() -> sheets.Layout:
    return sheets.Layout(
        _("People"),
        [
            *name_columns(),
            sheets.Column(
                "agency",
                sheets.Text(120),
                aliases=["organisation", "organization", "department", "service", "employer"],
            ),
            sheets.Column(
                "qualification",
                sheets.Text(80),
                aliases=["certification", "cert", "licence", "license", "credential", "level"],
                help=_("In your own words: EMT, nurse, dispatcher, volunteer."),
            ),
            sheets.Column(
                "experience",
                _ExperienceCell(),
                aliases=["experienced", "years", "years of experience", "years of service"],
                help=_("new, some, experienced or not a responder; or years of service."),
            ),
            sheets.Column(
                "contact",
                sheets.Text(_LONGEST_CONTACT),
                aliases=["email", "e-mail address", "phone or e-mail"],
            ),
            sheets.Column(
                "phone", sheets.Text(60), aliases=["mobile", "cell", "telephone", "phone number"]
            ),
            sheets.Column(
                "child",
                sheets.YES_NO,
                aliases=["is child", "minor", "under 18"],
                help=_("yes or no. An age under 18 says it too."),
            ),
            sheets.Column(
                "age",
                sheets.Number(0, 120, units=["y", "yrs", "years"]),
                help=_("Kept for children only."),
            ),
            sheets.Column(
                "consent",
                sheets.Text(200),
                aliases=["parental consent", "guardian consent", "consent given"],
                help=_("For a child: yes, or who gave it and when."),
            ),
        ],
        examples=[
            ["Alex Example", "", "", "County EMS", "Paramedic", "experienced"],
            ["", "Sam", "Sample", "", "", "", "", "", "yes", 9, "Mother, by form"],
        ],
    )


def person_cells(person: Person) -> list[object]:
    is_child = person.is_child_on(timezone.localdate())
    return [
        *(person.name, "", "", person.agency, person.qualification),
        _LEVELS.names[Experience(person.experience)][0],
        *(person.contact, "", is_child, person.age if is_child else None, person.consent),
    ]


def people_importer(organisation: Organisation, drill: Drill | None = None) -> Importer:
    """Rows add to the directory or update it; a blank cell changes nothing. `drill` lists them."""

    def check(sheet: sheets.Sheet) -> None:
        people = list(_people_in(sheet, organisation))
        new = sum(person.pk is None for person in people)
        directory.require_directory_room(organisation, new)
        if drill:
            listed = set(drill.participants.values_list("person", flat=True))
            require_room(len(listed) + sum(person.pk not in listed for person in people))
        if known := len(people) - new:
            sheet.notes.append(_("In the directory already, and brought up to date: %d.") % known)

    def save(sheet: sheets.Sheet) -> None:
        people = list(_people_in(sheet, organisation))
        known = [person for person in people if person.pk]
        Person.objects.bulk_update(known, _FIELDS, batch_size=200)
        Person.objects.bulk_create([person for person in people if not person.pk])
        directory.mend_coming_days(known)
        if drill:
            add_participants(drill, people)

    return Importer(people_layout(), check, save, organisation.people.all())


def _people_in(sheet: sheets.Sheet, organisation: Organisation) -> Iterator[Person]:
    namesakes = directory.Namesakes(directory.real_people(organisation))
    first_rows: dict[object, int] = {}
    for row in named_rows(sheet):
        try:
            person = _person_for(row, organisation, namesakes)
        except InputError as error:
            if row.is_sound:
                sheet.refuse(row, "name", str(error))
            continue
        identity = person.pk or (directory.name_key(person.name), fold(person.agency))
        if (first := first_rows.setdefault(identity, row.number)) != row.number:
            message = _("Row %(row)d has the same name. If they are two people, add an initial.")
            sheet.refuse(row, "name", message % {"row": first})
        elif row["child"] is not None and row["age"] is not None and _contradicts(row):
            sheet.refuse(row, "age", _("It does not agree with the column “child”."))
        elif len(_contact(row)) > _LONGEST_CONTACT:
            message = _("With the phone, it is longer than %d characters.")
            sheet.refuse(row, "contact", message % _LONGEST_CONTACT)
        else:
            _update(person, row, timezone.localdate())
            yield person


def _contradicts(row: sheets.Row) -> bool:
    return bool(row["age"] > ADULT_AGE if row["child"] else row["age"] < ADULT_AGE)


def _person_for(
    row: sheets.Row, organisation: Organisation, namesakes: directory.Namesakes
) -> Person:
    name, agency = name_in(row), _text(row, "agency")
    if not name:
        raise InputError(_("It must be filled in."))
    if len(name) > LONGEST_NAME:
        raise InputError(_("It is longer than %d characters.") % LONGEST_NAME)
    known = namesakes.find(name, agency)
    if len(known) > 1:
        raise InputError(_("The directory has several people of that name. Give the agency."))
    return known[0] if known else Person(organisation=organisation, name=name, agency=agency)


def _text(row: sheets.Row, column: str) -> str:
    return "" if means_nothing(row[column] or "") else row[column]


def _contact(row: sheets.Row) -> str:
    return ", ".join(filter(None, [_text(row, "contact"), _text(row, "phone")]))


def _update(person: Person, row: sheets.Row, today: date) -> None:
    person.contact = _contact(row) or person.contact
    person.agency = _text(row, "agency") or person.agency
    person.qualification = _text(row, "qualification") or person.qualification
    if row["experience"]:
        person.experience = row["experience"].value
    elif not person.pk and fold(person.qualification) in _LAY_QUALIFICATIONS:
        person.experience = Experience.NONE.value
    if row["age"] is not None:
        person.is_child, person.birth_year = row["age"] < ADULT_AGE, today.year - int(row["age"])
    if row["child"] is not None:
        person.is_child = row["child"]
    if consent := _text(row, "consent"):
        person.consent = "" if _withholds(consent) else consent
    directory.settle(person)


def _withholds(consent: str) -> bool:
    """Whether the cell says that there is no consent, or none yet."""
    refusals = {*map(fold, sheets.YES_NO.names[False]), "not", "pending", "awaiting", "missing"}
    refusals |= {
        "refused",
        "declined",
        "withdrawn",
        "outstanding",
        "asked",
        "tbc",
        "tbd",
        "unknown",
    }
    words = [fold(word) for word in re.findall(r"\w+", consent)]
    is_mentioned = any(word in refusals for word in words if len(word) > 1 or len(words) == 1)
    return is_mentioned or "?" in consent
