"""Telling whether someone of a known name is the known person."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.accounts.models import Organisation
from apps.common.text import fold
from apps.drills.models import Drill, Person

SOMEONE_ELSE = "new"
MOST_PAIRS_LISTED = 20


@dataclass(frozen=True)
class Description:
    """What a row or a form says of someone. What it leaves out is blank, or None."""

    name: str
    agency: str = ""
    qualification: str = ""
    contact: str = ""
    is_child: bool | None = None
    age: int | None = None
    has_consent: bool = False

    def may_be(self, person: Person) -> bool:
        """Whether nothing but the agency speaks against it."""
        is_child = person.is_child_on(timezone.localdate())
        if self.is_child is not None and self.is_child != is_child:
            return False
        if is_child:
            # A stored age is right only to within a year.
            return self.age is None or person.age is None or abs(self.age - person.age) <= 1
        has_agency = bool(self.agency or person.agency)
        return not _differ(self.contact, person.contact) or (
            has_agency and not _differ(self.qualification, person.qualification)
        )


class Namesakes:
    """Finds someone in the directory as a list might spell them: `ruiz, carmen`, say.

    For a planner, `within` is their day. Whoever is not on its list is never offered, and is found
    only by their name together with their phone or e-mail.
    """

    def __init__(self, organisation: Organisation, within: Drill | None = None) -> None:
        self._by_name: dict[tuple[str, ...], list[Person]] = defaultdict(list)
        self._unlisted: dict[tuple[str, ...], list[Person]] = defaultdict(list)
        listed = set(within.participants.values_list("person", flat=True)) if within else None
        for person in real_people(organisation):
            names = self._by_name if listed is None or person.pk in listed else self._unlisted
            names[name_key(person.name)].append(person)

    def named(self, name: str) -> list[Person]:
        return self._by_name.get(name_key(name), [])

    def unlisted(self, described: Description) -> list[Person]:
        """Those beyond `within` whom it describes."""
        return [
            each
            for each in self._unlisted.get(name_key(described.name), [])
            if described.may_be(each) and _contacts(each.contact) & _contacts(described.contact)
        ]

    def identify(self, described: Description) -> Person | None:
        """The person, if it can be nobody else."""
        possible = [each for each in self.named(described.name) if described.may_be(each)]
        possible = possible or self.unlisted(described)
        children = [each for each in possible if each.is_child_on(timezone.localdate())]
        if children and described.is_child is None:
            # A name alone may be the child's or a parent's. Consent is given only for a child.
            possible = children if described.has_consent else []
        exact = [each for each in possible if fold(each.agency_name) == fold(described.agency)]
        if len(exact) > 1:
            details = described.qualification, described.contact
            exact = [each for each in exact if (each.qualification, each.contact) == details]
        if len(exact) == 1:
            return exact[0]
        is_plain = len(possible) == 1 and not (possible[0].agency and described.agency)
        return possible[0] if is_plain else None


def name_key(name: str) -> tuple[str, ...]:
    return tuple(sorted(fold(word) or word for word in name.replace(",", " ").split()))


def real_people(organisation: Organisation) -> QuerySet[Person]:
    """The directory without the demo's people, except in the demo's own organisation."""
    people = organisation.people.all()
    return people if organisation.is_demo else people.filter(is_simulated=False)


def options_among(people: Iterable[Person]) -> dict[str, str]:
    """The answers to the question of who someone is."""
    options = {str(each.pk): f"{each} ({each.details})" for each in people}
    return options | {SOMEONE_ELSE: _("Someone else of the same name")}


def possible_duplicates(organisation: Organisation) -> Iterator[tuple[Person, Person]]:
    """Each two of one name whom nobody has yet told apart, the older entry first."""
    everyone = organisation.people.filter(is_simulated=False).order_by("pk")
    told_apart = set(organisation.people.values_list("pk", "distinct_from"))
    for people in map_reduce(everyone, lambda person: name_key(person.name)).values():
        yield from ((a, b) for a, b in combinations(people, 2) if (a.pk, b.pk) not in told_apart)


def _contacts(contact: str) -> set[str]:
    return set(map(fold, contact.split(","))) - {""}


def _differ(one: str, other: str) -> bool:
    """A blank differs from nothing, and neither does a part from the whole."""
    return fold(one) not in fold(other) and fold(other) not in fold(one)
