"""A county's exercise that is still to come: five agencies, cast from one spreadsheet."""

from collections.abc import Iterator
from datetime import date, time
from itertools import cycle, islice
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Organisation
from apps.agencies.domain.standing_list import StandingList, typed
from apps.agencies.models import Agency, Shift, Unit
from apps.demo.domain.plan import add_simulated_day, under_start
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.casting import assign_roles, list_roles
from apps.drills.domain.schedule import moment_on, save_session
from apps.drills.models import Drill, Person, Session
from apps.drills.roles import Casting, Experience
from apps.drills.roles.candidates import ANY_AGE
from apps.drills.roles.words import read_role

_GIVEN = (
    *("Ada", "Bram", "Celia", "Dario", "Edith", "Femi", "Gwen", "Hal", "Ilse", "Joao", "Kira"),
    *("Lev", "Mina"),
)
_FAMILY = (
    *("Abbott", "Baptiste", "Chen", "Dunne", "Eze", "Falk", "Gomes", "Holt", "Iqbal", "Jansen"),
    "Kovac",
)
_GROUPS = {gettext_noop("North field"): "deck-collapse", gettext_noop("South field"): "bus-crash"}


class SheetRow(NamedTuple):
    name: str
    agency: str
    unit: str
    shift: str
    qualification: str
    role: str
    age: int | None
    consent: str


def _list_crews() -> list[tuple[str, str, tuple[str, ...], str, int]]:
    """The agency, the unit, the qualifications in turn, the role as it was typed, and how many."""
    ems, fire, rescue = _("Pine County EMS"), _("Millbrook Fire"), _("Ridge Volunteer Rescue")
    hospital, school = _("Pine Memorial Hospital"), _("Millbrook High School")
    paramedic, emt, captain, nurse = _("Paramedic"), _("EMT"), _("Captain"), _("RN")
    als, bls = (paramedic, emt), (_("AEMT"), _("EMT-B"))
    firefighters = (_("FF/EMT"), _("Firefighter"))
    medic, engine = _("Medic %(number)d"), _("Engine %(number)d")
    ambulance = _("Ambulance %(number)d")
    return [
        *((ems, medic % {"number": n}, als, "Responder", 2) for n in range(21, 29)),
        *((fire, engine % {"number": n}, firefighters, "Crew", 4) for n in range(31, 37)),
        *((rescue, ambulance % {"number": n}, bls, "Player", 3) for n in range(41, 45)),
        (fire, "", (_("Battalion Chief"),), "IC", 1),
        (ems, "", (_("EMS Supervisor"),), "Incident Commander", 1),
        (ems, "", (paramedic,), "Triage officer", 2),
        (fire, "", (_("Lieutenant"),), "Staging", 2),
        (fire, "", (captain,), "PIO", 1),
        (ems, "", (_("Dispatcher"),), "Dispatch", 2),
        (hospital, "", (nurse,), "Base hospital nurse", 2),
        (hospital, "", (nurse, _("Physician")), "Evaluator", 8),
        (ems, "", (paramedic,), "evaluator", 6),
        (ems, "", (paramedic,), "Exercise director", 1),
        (fire, "", (captain,), "Controller", 4),
        (rescue, "", (emt,), "Safety Officer", 2),
        (school, "", ("",), "Photos", 1),
        (hospital, "", ("",), "VIP", 2),
        (hospital, "", ("",), "Victim", 9),
        (school, "", ("",), "Actor", 24),
    ]


def county_rows() -> Iterator[SheetRow]:
    """120 made-up people, as the agencies might have typed them."""
    names = (f"{given} {family}" for given, family in zip(cycle(_GIVEN), cycle(_FAMILY)))
    ages, shifts = cycle(range(14, 18)), cycle("ABC")
    for agency, unit, qualifications, role, count in _list_crews():
        shift, is_pupil = next(shifts) if unit else "", role == "Actor"
        for qualification in islice(cycle(qualifications), count):
            minor = (next(ages), _("A parent")) if is_pupil else (None, "")
            yield SheetRow(next(names), agency, unit, shift, qualification, role, *minor)


@transaction.atomic
def add_county_exercise(organisation: Organisation, day: date) -> Drill:
    drill = add_simulated_day(
        organisation,
        name=_("County exercise: five agencies"),
        date=day,
        place=_("A made-up fairground"),
        casting=Casting.THEMSELVES,
        minors_play_up_to=ANY_AGE,
    )
    for title, key in _GROUPS.items():
        session = Session(drill=drill, kind=Session.Kind.SCENARIO, title=_(title), minutes=90)
        session.starts_at = moment_on(day, time(9), drill.zone)
        session.scenario = under_start(organisation, key)
        save_session(session)
    rows = list(county_rows())
    listed = add_participants(drill, _add_people(organisation, rows))
    list_roles(drill, {each: read_role(row.role) for each, row in zip(listed, rows, strict=True)})
    assign_roles(drill)
    return drill


def _add_people(organisation: Organisation, rows: list[SheetRow]) -> list[Person]:
    """Not by the import, which would take them for real people."""
    people, standing = [], StandingList(organisation, is_simulated=True)
    for row in rows:
        person = Person(
            organisation=organisation,
            name=row.name,
            qualification=row.qualification,
            experience=Experience.SOME if row.qualification else Experience.NONE,
            is_child=row.age is not None,
            consent=row.consent,
            is_simulated=True,
        )
        person.age, person.agency = row.age, typed(Agency, row.agency)
        person.unit, person.shift = typed(Unit, row.unit), typed(Shift, row.shift)
        standing.look_up(person)
        people.append(person)
    standing.save()
    return Person.objects.bulk_create(people)
