"""The demo's made-up units, their crews, and what each did in the bus crash."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle

from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.accounts.models import Organisation
from apps.agencies.domain.standing_list import StandingList
from apps.agencies.models import Shift, Station, Unit
from apps.drills.models import Person
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.units import UnitRecord


def list_units() -> dict[UnitRecord, tuple[Unit.Type, str, int]]:
    """Each with its type, its level and the patients that it carries."""
    ems, fire, rangers = _("Valley EMS"), _("North Fire District"), _("Lakeshore Rangers")
    a, b, c = (_("Shift %(letter)s") % {"letter": letter} for letter in "ABC")
    one, twelve, fourteen = (_("Station %(number)d") % {"number": n} for n in (1, 12, 14))
    als, bls = (Unit.Type.AMBULANCE, _("ALS"), 2), (Unit.Type.AMBULANCE, _("BLS"), 2)
    return {
        UnitRecord(_("Medic 1"), ems, one, a): als,
        UnitRecord(_("Medic 2"), ems, one, b): als,
        UnitRecord(_("Medic 3"), ems, one, c): bls,
        UnitRecord(_("Engine 12"), fire, twelve, a): (Unit.Type.FIRE, "", 0),
        UnitRecord(_("Rescue 12"), fire, twelve, b): (Unit.Type.FIRE, "", 0),
        UnitRecord(_("Medic 14"), fire, fourteen, c): als,
        UnitRecord(_("Ranger 4"), rangers, _("Lake base"), a): bls,
        UnitRecord(_("Ranger 5"), rangers, _("Lake base"), b): (Unit.Type.PERSONNEL, "", 0),
    }


def form_crews(organisation: Organisation, people: Sequence[Person]) -> Sequence[Person]:
    """Share each agency's people out among its units."""
    standing, units = StandingList(organisation, is_simulated=True), list_units()
    by_agency = map_reduce(people, lambda person: person.agency_name)
    for agency in dict.fromkeys(each.agency for each in units):
        its_units = cycle(each for each in units if each.agency == agency)
        for person, record in zip(by_agency.get(agency, []), its_units, strict=False):
            kind, level, places = units[record]
            person.unit = Unit(name=record.unit, type=kind, level=level, places=places)
            person.station, person.shift = Station(name=record.station), Shift(name=record.shift)
            standing.look_up(person)
    standing.save()
    Person.objects.bulk_update(people, ["unit", "station", "shift"])
    return people


def credit_units(events: Iterable[EventRecord]) -> tuple[EventRecord, ...]:
    """The first units on the scene take turns to tag and treat, and the ambulances to carry."""
    on_scene = [_("Medic 1"), _("Engine 12"), _("Rescue 12"), _("Medic 3")]
    carrying = [x.unit for x, (_kind, _level, places) in list_units().items() if places]
    turns: dict[str, cycle[str]] = {
        EventKind.TRIAGED: cycle(on_scene),
        EventKind.TREATED: cycle(on_scene),
        EventKind.LEFT: cycle(carrying),
    }
    return tuple(replace(x, unit=next(turns[x.kind])) if x.kind in turns else x for x in events)
