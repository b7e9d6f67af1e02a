"""The columns of a list of people."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheets import people
from apps.common.sheets.cells import Ask, means_nothing
from apps.common.sheets.glossary import list_readings
from apps.common.text import fold
from apps.drills.domain.directory import LONGEST_CONTACT
from apps.drills.domain.posts import Posts
from apps.drills.models import Person
from apps.drills.roles import Experience, Place
from apps.drills.roles.candidates import ADULT_AGE
from apps.drills.roles.words import listed_title
from apps.drills.sheets.licence_columns import KINDS_OF_LICENCE, licence_columns
from apps.drills.sheets.role_column import role_column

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
_YEARS = sheets.Number(0, 80, units=["y", "yr", "yrs", "year", "years", "+"])
_YEARS_FOR = {Experience.EXPERIENCED: 5, Experience.SOME: 1, Experience.NEW: 0}
_CHILD_WORDS = ["child", "minor", "under 18", "youth", "kid"]
_ADULT_WORDS = ["adult", "over 18", "18+", "18 or older", "18 or over", "18 and over"]
_OF_A_CHILD = re.compile(
    r"(?i)^(child|youth|kid)(?! \w)\b|\b(child|youth) (ticket|actor|volunteer|participant)"
    r"|\bis a minor|\b(aged?|under) (1[0-7]|\d)\b(?! [a-z])|\bunder 18\b|\b(1[0-7]|\d) years old"
    r"|\b(minderjährig|unter 18|minorenne)\b"
)
_FOR_CHILDREN_ONLY = re.compile(r"(?i)(?=.*(parent|guardian)).*(under 18|minor)")
_AGE_COLUMNS = ("child", "age", "date of birth", "adult")
_AGE = sheets.Number(0, 120, units=["y", "yrs", "years", "years old", "+"])
_YES, _NO = sheets.YES_NO.names[True], sheets.YES_NO.names[False]
_IS_CHILD = people.FormAnswer({True: [*_CHILD_WORDS, *_YES], False: [*_ADULT_WORDS, *_NO]})
_IS_ADULT = people.FormAnswer({True: [*_ADULT_WORDS, *_YES], False: [*_CHILD_WORDS, *_NO]})


class _ExperienceCell:
    """A level, or years of service."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], Experience | None]:
        def read(text: str) -> Experience | None:
            if "none" in map(fold, list_readings(text)):
                return Experience.NEW
            if not re.match(r"\d", text):
                return _LEVELS.read(text)
            years = read_years(text) or 0
            return next(level for level, least in _YEARS_FOR.items() if years >= least)

        read_years = _YEARS.reader([text for text in column if re.match(r"\d", text)], ask)
        return read


class _AgeCell:
    """Years or months. An adult's age is not kept, so "adult" or "25-34" is enough."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], float | None]:
        def read(text: str) -> float | None:
            if months := re.fullmatch(
                r"(?i)(\d{1,3}) ?(months?|mos?|monate?|mes[ei])( old)?", text
            ):
                return int(months[1]) // 12
            band = re.fullmatch(r"(\d\d) ?[-–] ?\d\d", text)
            is_adult = any(each.casefold() in _ADULT_WORDS for each in list_readings(text))
            if is_adult or (band and int(band[1]) >= ADULT_AGE):
                return ADULT_AGE
            return read_years(text)

        read_years = _AGE.reader(column, ask)
        return read


def _names_someone(text: str) -> bool:
    return not means_nothing(text) and fold(text) not in _NO


@dataclass(frozen=True)
class _Aged:
    years: int

    def __str__(self) -> str:
        return _("aged %d") % self.years


@dataclass(frozen=True)
class _BirthCell:
    """A date or a year of birth, of which only the age goes any further."""

    today: date

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], _Aged | None]:
        one_way = sheets.Day().reader(column, lambda _question, orders: next(iter(orders)))
        other_way = sheets.Day().reader(column, lambda _question, orders: list(orders)[-1])
        asking = sheets.Day().reader(column, ask)

        def read(text: str) -> _Aged | None:
            if re.fullmatch(r"(19|20)\d\d", text):
                # As late in that year as can be, so that nobody is taken for an adult too soon.
                is_this_year = int(text) == self.today.year
                return self._aged(text, self.today if is_this_year else date(int(text), 12, 31))
            one, other = (self._aged(text, each(text)) for each in (one_way, other_way))
            # Which is the day and which the month matters only around the 18th birthday.
            if one and other and (one.years < ADULT_AGE) != (other.years < ADULT_AGE):
                return self._aged(text, asking(text))
            return one

        return read

    def _aged(self, text: str, born: date | None) -> _Aged | None:
        if born is None:
            return None
        today = self.today
        years = today.year - born.year - ((today.month, today.day) < (born.month, born.day))
        if years < 0 and str(born.year) in text:
            raise InputError(_("“%s” is in the future.") % text)
        return _Aged(years % 100 if years < 0 else years)  # a year of two digits


def people_layout(posts: Posts | None = None) -> sheets.Layout:
    others = people.SOMEONE_ELSES
    return people.layout_of_people(
        _("People"),
        [
            *people.name_columns(),
            people.agency_column(),
            sheets.Column(
                "qualification",
                sheets.Text(80),
                aliases=["certification", "cert", "credential", "level", *KINDS_OF_LICENCE],
                help=_("In your own words: EMT, nurse, dispatcher, volunteer."),
                hints=["qualification", "certification", "job title", "profession", "occupation"],
                unless=[*others, "number", "date", "expiry", "expires", "expiration"],
            ),
            sheets.Column(
                "experience",
                _ExperienceCell(),
                aliases=["experienced", "years", "years of experience", "years of service"],
                help=_("new, some, experienced or not a responder; or years of service."),
            ),
            people.contact_column(LONGEST_CONTACT),
            sheets.Column(
                "phone",
                sheets.Text(60),
                aliases=["mobile", "cell", "telephone", "phone number", "cell phone"],
                hints=["phone", "mobile", "cell", "telephone"],
                unless=[*others, "type", "carrier"],
            ),
            sheets.Column(
                "child",
                _IS_CHILD,
                aliases=["is child", "minor", "a minor", "under 18"],
                help=_("yes or no. An age under 18 says it too."),
                hints=["under 18", "under the age", "minor", "age group", "age range", "Kind"],
                unless=["name", "relationship", *others],
                looks_like=lambda _heading, values: any(map(_OF_A_CHILD.search, values)),
                said_by=_AGE_COLUMNS,
                careful=True,
            ),
            sheets.Column(
                "age",
                _AgeCell(),
                aliases=["how old", "age in years"],
                help=_("Kept for children only."),
                hints=["age", "age of", "how old", "edad"],
                unless=others,
                careful=True,
            ),
            sheets.Column(
                "consent",
                sheets.Text(200),
                aliases=["parental consent", "guardian consent", "consent given"],
                help=_("For a child: yes, or who gave it and when."),
                hints=["parental consent", "guardian consent", "parent consent", "permission"],
                unless=["photo", "photos", "media"],
                careful=True,
            ),
            *people.crew_columns(),
            role_column(posts),
            *licence_columns(),
            sheets.Column(
                "rank",
                sheets.Text(40),
                aliases=["rank/title", "rank or title"],
                help=_("Such as captain. It is put before the qualification."),
                in_template=False,
            ),
            sheets.Column(
                "date of birth",
                _BirthCell(timezone.localdate()),
                aliases=["DOB", "birth date", "birthday", "born", "year of birth", "birth year"],
                help=_("It gives the age. The date itself is not kept."),
                hints=["birth", "birthday", "birthdate", "born", "DOB", "naissance", "nacimiento"],
                unless=[*others, "place", "country", "sex"],
                careful=True,
                in_template=False,
            ),
            sheets.Column(
                "adult",
                _IS_ADULT,
                aliases=[*_ADULT_WORDS[1:], "at least 18", "an adult"],
                help=_("yes or no. No makes them a child."),
                hints=["over 18", "at least 18", "18 years", "or older", "or over", "over the age"],
                unless=["under"],
                careful=True,
                in_template=False,
            ),
            sheets.Column(
                "has guardian",
                _names_someone,
                help=_("Whoever names a guardian is a child. The guardian's name is not kept."),
                looks_like=lambda heading, _values: bool(_FOR_CHILDREN_ONLY.search(heading)),
                said_by=_AGE_COLUMNS,
                careful=True,
                in_template=False,
            ),
            *people.attendance_columns(),
        ],
        examples=[
            [
                *("Alex Example", "", "", "County EMS", "Paramedic", "experienced"),
                *("", "", "", "", "", "Station 4", "Medic 3", "B", "Incident commander"),
            ],
            ["", "Sam", "Sample", "", "", "", "", "", "yes", 9, "Mother, by form"],
        ],
    )


def person_cells(person: Person, role: Place | None = None) -> list[object]:
    is_child = person.is_child_on(timezone.localdate())
    return [
        *(person.name, "", "", person.agency_name, person.qualification),
        _LEVELS.names[Experience(person.experience)][0],
        *(person.contact, "", is_child, person.age if is_child else None, person.consent),
        *(person.affiliation[kind] for kind in ("station", "unit", "shift")),
        listed_title(role) if role else "",
        *(person.licence, person.licence_expires),
    ]
