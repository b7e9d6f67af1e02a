"""An organisation's people."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.agencies.domain.standing_list import StandingList
from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.drills.domain.attendance import add_participants, expect_again, mark_attendance
from apps.drills.domain.casting import Move, mend_roles
from apps.drills.domain.locking import as_stored, lock_directory
from apps.drills.domain.namesakes import Description, Namesakes
from apps.drills.models import Drill, Participant, Person, Session
from apps.drills.roles import Experience

MOST_PEOPLE = 10_000
LONGEST_CONTACT = 200


def make_consistent(person: Person) -> None:
    """Make the fields agree: only children have an age and consent, and none is a responder."""
    if person.is_child:
        person.experience = Experience.NONE.value
    else:
        person.birth_year = person.offered_birth_year = None
        person.consent = person.offered_consent = ""


def casting_facts(person: Person) -> tuple[object, ...]:
    """What decides the roles that they may hold."""
    return person.experience, person.is_child, person.birth_year, bool(person.consent), person.role


def fill_blanks(person: Person, other: Person) -> None:
    """Add what another entry knows of them. They are a child if either says so."""
    today = timezone.localdate()
    if not person.is_child_on(today):
        if person.is_child and not other.is_child:
            person.experience = other.experience
        person.is_child, person.birth_year = other.is_child_on(today), None
    for name in (
        *("agency", "station", "unit", "shift", "qualification", "birth_year", "role"),
        *("consent", "offered_consent", "offered_birth_year"),
    ):
        setattr(person, name, getattr(person, name) or getattr(other, name))
    person.licence = person.licence or other.licence
    if other.licence in {"", person.licence}:
        expiries = filter(None, [person.licence_expires, other.licence_expires])
        person.licence_expires = max(expiries, default=None)
    both = ", ".join(filter(None, [person.contact, other.contact]))
    if other.contact not in person.contact and len(both) <= LONGEST_CONTACT:
        person.contact = both
    if person.experience == Experience.NEW:
        person.experience = other.experience
    make_consistent(person)


@transaction.atomic
def save_person(person: Person, *, corrects_licence: bool = False) -> list[Move]:
    """With `corrects_licence`, their past days take the licence as it is now."""
    lock_directory(person.organisation)
    before = as_stored(person) if person.pk else None
    _store(person)
    if before:
        follow_transfers([(before, person)])
    if corrects_licence:
        with including_deleted():
            person.participations.update(former_licence="", former_licence_expires=None)
    is_changed = before and casting_facts(before) != casting_facts(person)
    return mend_coming_days([person]) if is_changed else []


@transaction.atomic
def add_person(
    typed: Person,
    same_as: Person | None,
    drill: Drill | None = None,
    *,
    is_for_planner: bool = False,
) -> tuple[Person, list[Move]]:
    """The coordinator has said which namesake this is, or that it is none. `drill` lists them."""
    lock_directory(typed.organisation)
    namesakes = Namesakes(typed.organisation, drill if is_for_planner else None)
    if same_as := same_as or next(iter(namesakes.unlisted(_describe(typed))), None):
        fill_blanks(person := as_stored(same_as), typed)
        moves = save_person(person)
    else:
        person, others = typed, namesakes.named(typed.name)
        moves = save_person(person)
        person.distinct_from.add(*others)
    if drill:
        add_participants(drill, [person])
        for no_show in drill.participants.filter(person=person, status=Participant.Status.ABSENT):
            moves += mark_attendance(no_show, Participant.Status.EXPECTED)
    return person, moves


@transaction.atomic
def sign_up(drill: Drill, typed: Person) -> None:
    """Anyone with the link may do this, so it never changes what the directory says of someone.

    Where it may be someone known or someone else, it makes an entry for the coordinator to merge.
    """
    lock_directory(drill.organisation)
    # Or a planner could fetch anyone's details onto the list by typing their name here.
    within = drill if drill.planners.exists() else None
    person = Namesakes(drill.organisation, within).identify(_describe(typed))
    if person is None:
        _store(person := typed)
    elif typed.is_child and typed.consent != person.consent:
        person.offered_consent, person.offered_birth_year = typed.consent, typed.birth_year
        person.save(update_fields=["offered_consent", "offered_birth_year"])
    add_participants(drill, [person], signed_up=True)
    expect_again(drill.participants.get(person=person))


@transaction.atomic
def answer_consent(person: Person, *, is_confirmed: bool, seen: str | None = None) -> list[Move]:
    """Confirm or dismiss what a guardian gave on the sign-up form. `seen` is what the page had."""
    lock_directory(person.organisation)
    as_stored(person)
    person.refresh_from_db()
    if not person.offered_consent:
        raise InputError(_("No consent is waiting for %(name)s.") % {"name": person})
    if seen not in {None, person.offered_consent}:
        raise InputError(_("The consent for %(name)s has changed. Look again.") % {"name": person})
    if is_confirmed:
        person.consent = person.offered_consent
        person.birth_year = person.offered_birth_year or person.birth_year
    person.offered_consent, person.offered_birth_year = "", None
    return save_person(person)


@transaction.atomic
def tell_apart(person: Person, other: Person) -> None:
    if person == other:
        raise InputError(_("Choose two different entries."))
    lock_directory(person.organisation)
    as_stored(person).distinct_from.add(as_stored(other))


def follow_transfers(changes: Iterable[tuple[Person, Person]]) -> None:
    """Days still to be played take each person's new crew and usual role, if they had the old.

    Past days keep the old licence. `changes` has each person as they were, and as they are.
    """
    yesterday = timezone.now().date() - timedelta(days=1)
    begun = Session.objects.filter(has_begun=True).values("drill")
    listed = Participant.objects.filter(drill__date__gte=yesterday)
    for before, person in changes:
        keep_past_licence(before, person)
        for field in ("agency_id", "unit_id", "shift_id", "station_id", "role"):
            if (old := getattr(before, field)) != (new := getattr(person, field)):
                # A day that has begun still learns what was not known.
                days = listed if old is None else listed.exclude(drill__in=begun)
                days.filter(person=person, **{field: old}).update(**{field: new})


def keep_past_licence(before: Person, person: Person) -> None:
    """A certificate that is printed again says what it said. What was blank is filled in."""
    is_renewed = before.licence_expires not in {None, person.licence_expires}
    if before.licence and (before.licence != person.licence or is_renewed):
        with including_deleted():
            days = before.participations.filter(drill__date__lt=timezone.localdate())
            days.filter(former_licence="").update(
                former_licence=before.licence, former_licence_expires=before.licence_expires
            )


def mend_coming_days(people: Iterable[Person]) -> list[Move]:
    yesterday = timezone.now().date() - timedelta(days=1)
    days = Drill.objects.filter(participants__person__in=list(people), date__gte=yesterday)
    return [move for drill in days.distinct() for move in mend_roles(drill)]


def require_directory_room(organisation: Organisation, count: int) -> None:
    if organisation.people.count() + count > MOST_PEOPLE:
        raise InputError(_("The directory takes up to %(count)d people.") % {"count": MOST_PEOPLE})


def _describe(typed: Person) -> Description:
    return Description(
        typed.name, typed.agency_name, typed.qualification, typed.contact, typed.is_child, typed.age
    )


def _store(person: Person) -> None:
    if person.pk is None:
        require_directory_room(person.organisation, 1)
    make_consistent(person)
    standing = StandingList(person.organisation, is_simulated=person.is_simulated)
    standing.look_up(person)
    standing.save()
    person.save()
