"""A day's crews, and which real unit fills each resource of its scenarios."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.agencies.models import Shift, Unit
from apps.agencies.names import labels_of, spelling_key
from apps.common.errors import InputError
from apps.common.text import natural_order
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.casting import gather_crews
from apps.drills.domain.locking import as_stored, changing_plan
from apps.drills.models import Deployment, Drill, Participant, Session
from apps.drills.roles import Role
from apps.scenarios.scripts import Resource


@dataclass(frozen=True)
class Crew:
    unit: Unit
    label: str
    members: list[Participant]
    """Those of the day's list who are coming."""


@dataclass(frozen=True)
class Filling:
    """One of a scenario's resources, and the crew that fills it, if any."""

    name: str
    resource: Resource
    crew: Crew | None

    @property
    def shortfalls(self) -> list[str]:
        if self.crew is None:
            return []
        found, unit, needed = [], self.crew.unit, self.resource
        if not self.crew.members:
            found.append(_("None of its crew is coming."))
        elif len(self.crew.members) < (needed.crew or 0):
            found.append(_("The scenario expects a crew of %d.") % needed.crew)
        if unit.places is not None and unit.places < (needed.carries or 0):
            found.append(_("The scenario expects it to carry %d.") % needed.carries)
        return found


def units_for(drill: Drill) -> QuerySet[Unit]:
    """No real day is offered the demo's made-up units."""
    units = drill.organisation.agency_units.select_related("agency", "station")
    is_demo = drill.is_simulated or drill.organisation.is_demo
    on_the_day = drill.participants.exclude(unit=None).values("unit")
    return units if is_demo else units.filter(is_simulated=False) | units.filter(pk__in=on_the_day)


def crews_of(drill: Drill) -> dict[int, Crew]:
    """Every unit, by its id, with whoever rides it on that day."""
    members = map_reduce(drill.participants.coming(), lambda participant: participant.unit_id)
    units = list(units_for(drill))
    labels = labels_of(units)
    units.sort(key=lambda unit: natural_order(labels[unit.pk]))
    return {unit.pk: Crew(unit, labels[unit.pk], members.get(unit.pk, [])) for unit in units}


def fillings_of(session: Session, crews: Mapping[int, Crew]) -> list[Filling]:
    filled = dict(session.deployments.values_list("resource", "unit"))
    resources = session.scenario.script.resources_by_name if session.scenario else {}
    return [Filling(x, each, crews.get(filled.get(x, 0))) for x, each in resources.items()]


def fill_resources(session: Session, chosen: Mapping[str, Unit | None]) -> None:
    """By the resources' names. Those that are not named keep their units."""
    with changing_plan(session.drill):
        session = as_stored(session)
        offered = session.scenario.script.resources_by_name if session.scenario else {}
        if unknown := chosen.keys() - offered.keys():
            raise InputError(_("The scenario has no resource “%s”.") % min(unknown))
        session.deployments.exclude(resource__in=offered.keys() - chosen.keys()).delete()
        busy = _busy_during(session)
        for name, unit in chosen.items():
            if unit is None:
                continue
            if other := busy.get(unit.pk):
                message = _(
                    "%(unit)s cannot be in two places: it is “%(resource)s” in %(session)s."
                )
                words = {"unit": unit, "resource": other.resource, "session": other.session}
                raise InputError(message % words)
            # A deleted unit may still hold the place.
            Deployment._base_manager.filter(session=session, resource=name).delete()
            busy[unit.pk] = session.deployments.create(resource=name, unit=unit)
        gather_crews(session, {unit.pk for unit in chosen.values() if unit})


@transaction.atomic
def fill_sessions(chosen: Mapping[Session, Mapping[str, Unit | None]]) -> None:
    """All are emptied first, so that two groups that play at once can swap units."""
    for session, units in chosen.items():
        fill_resources(session, dict.fromkeys(units))
    for session, units in chosen.items():
        fill_resources(session, units)


def fill_day(drill: Drill) -> int:
    """Give the unfilled resources of each scenario still to be played a unit of their type.

    Gives how many were filled.
    """
    count = 0
    with changing_plan(drill):
        crews = crews_of(drill)
        for session in drill.sessions.in_the_field().filter(has_begun=False):
            chosen = _choose_units(fillings_of(session, crews), _free_for(session, crews.values()))
            fill_resources(session, chosen)
            count += len(chosen)
    return count


def seat_in_unit(participant: Participant, unit: Unit | None, shift: Shift | None) -> None:
    """For that day alone: the directory stays as it is. Without `shift`, they keep theirs."""
    with changing_plan(participant.drill):
        stored = as_stored(participant)
        if unit and unit.station and unit != stored.unit:
            stored.station = unit.station
        stored.unit, stored.shift = unit, shift or stored.shift
        stored.save(update_fields=["unit", "shift", "station"])


def add_crew(drill: Drill, unit: Unit, shift: Shift | None) -> list[Participant]:
    """Put the unit's people on the day's list: those of one shift, or else all."""
    people = unit.people.filter(shift=shift) if shift else unit.people.all()
    if not people:
        raise InputError(_("Your directory has nobody for that. Give people their units first."))
    return add_participants(drill, people)


def _busy_during(session: Session) -> dict[int, Deployment]:
    """By unit, in the session itself and in those that are played at the same time."""
    deployments = Deployment.objects.filter(session__drill=session.drill_id)
    return {
        each.unit_id: each
        for each in deployments.select_related("session__scenario")
        if each.session.overlaps(session)
        if each.session.scenario and each.resource in each.session.scenario.script.resources_by_name
    } | {each.unit_id: each for each in session.deployments.select_related("session")}


def _free_for(session: Session, crews: Iterable[Crew]) -> list[Crew]:
    """Once roles are given, only those with someone who responds in that scenario."""
    tested = session.assignments.filter(role__in=[role for role in Role if role.is_tested])
    playing, busy = set(tested.values_list("participant", flat=True)), _busy_during(session)
    return [
        crew
        for crew in crews
        if crew.unit.pk not in busy
        if any(each.pk in playing or not playing for each in crew.members)
    ]


def _choose_units(fillings: list[Filling], free: list[Crew]) -> dict[str, Unit | None]:
    """A unit of the resource's very name comes first, and then one that can carry enough."""
    chosen: dict[str, Unit | None] = {}

    def take(filling: Filling, fitting: list[Crew]) -> None:
        if fitting and filling.crew is None and filling.name not in chosen:
            crew = min(fitting, key=lambda x: len(Filling("", filling.resource, x).shortfalls))
            chosen[filling.name] = crew.unit
            free.remove(crew)

    for filling in fillings:
        take(filling, [x for x in free if x.unit.key == spelling_key(filling.name)])
    for filling in sorted(fillings, key=lambda each: each.resource.arrival_minutes):
        take(filling, [x for x in free if x.unit.type == filling.resource.type])
    return chosen
