"""The crews that can be picked with one click: those who work one shift at one station."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from more_itertools import map_reduce, unique_everseen

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.text import fingerprint, natural_order
from apps.drills.domain.directory import add_person
from apps.drills.domain.namesakes import Namesakes, name_key
from apps.drills.models import Person
from apps.quick.models import LONGEST_CREW_NAME


@dataclass(frozen=True)
class ShiftCrew:
    people: Sequence[Person]

    @property
    def key(self) -> str:
        """It changes with the people, so an old page cannot pick others than it showed."""
        return fingerprint(sorted(person.pk for person in self.people))

    @property
    def base(self) -> str:
        """Where they all work, as closely as that holds for each of them."""
        return _shared(map(_base_of, self.people)) or _shared(x.agency for x in self.people)

    @property
    def shift(self) -> str:
        return _shared(person.shift for person in self.people)

    @property
    def name(self) -> str:
        name = " · ".join(filter(None, [self.base, self.shift])) or _("Crew")
        return name[:LONGEST_CREW_NAME]

    @property
    def is_simulated(self) -> bool:
        return all(person.is_simulated for person in self.people)


def responders_of(organisation: Organisation) -> list[Person]:
    today = organisation.today
    people = organisation.people.select_related("unit__station")
    return [person for person in people if person.responds_on(today)]


def crews_of(organisation: Organisation) -> list[ShiftCrew]:
    """The demo's come last."""
    groups = map_reduce(
        responders_of(organisation), lambda x: (x.is_simulated, _base_of(x), x.shift)
    )
    return sorted(
        map(ShiftCrew, groups.values()),
        key=lambda crew: (crew.is_simulated, not crew.base, natural_order(crew.name)),
    )


def people_named(organisation: Organisation, names: Iterable[str]) -> list[Person]:
    """Each is the one person of that name, or a new entry in the directory."""
    namesakes, people = Namesakes(organisation), []
    for name in unique_everseen(names, name_key):
        known = namesakes.named(name)
        if len(known) > 1:
            raise InputError(_("Several people are called %s. Tick the right one.") % name)
        typed = Person(organisation=organisation, name=name)
        people.append(known[0] if known else add_person(typed, None)[0])
    return people


def _base_of(person: Person) -> object:
    return person.station or (person.unit and person.unit.station) or person.unit or person.agency


def _shared(lines: Iterable[object]) -> str:
    first, *others = set(lines) or {None}
    return str(first) if first and not others else ""
