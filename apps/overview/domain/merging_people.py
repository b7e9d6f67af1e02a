"""Making one person of two entries in the directory."""

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.storage.rows import repoint
from apps.common.text import fingerprint
from apps.drills.domain.casting import Move, mend_roles
from apps.drills.domain.directory import fill_blanks, keep_past_licence, save_person
from apps.drills.domain.locking import changing_plan, lock_directory
from apps.drills.domain.personal_links import PERSONAL_LINK
from apps.drills.models import FormerRole, Participant, Person, Printout
from apps.drills.roles import Role

_Status = Participant.Status
_STATUS_PRIORITY = [_Status.LEFT, _Status.PRESENT, _Status.EXPECTED, _Status.ABSENT]


def merge_digest(one: Person, other: Person) -> str:
    """Of what the page shows of the two, in either order."""
    return fingerprint(sorted((each.pk, each.name, each.details) for each in (one, other)))


def merge_people(kept: Person, other: Person, seen: str | None = None) -> list[Move]:
    """`kept` takes over all that points at `other`, in what was recently deleted too."""
    if kept == other:
        raise InputError(_("Choose two different entries."))
    if kept.is_simulated or other.is_simulated:
        raise InputError(_("Simulated people cannot be merged."))
    with including_deleted(), transaction.atomic():
        lock_directory(kept.organisation)
        both = Person.objects.in_bulk([kept.pk, other.pk])
        if len(both) < 2 or seen not in {None, merge_digest(*both.values())}:
            raise InputError(_("One of the two has just changed, so nothing was merged."))
        kept.refresh_from_db()
        other, moves = both[other.pk], []
        if kept.licence:
            keep_past_licence(other, kept)
        for theirs in other.participations.select_related("drill"):
            if ours := kept.participations.filter(drill=theirs.drill).first():
                moves += _merge_participants(ours, theirs)
        _free_second_places(kept, other)
        kept.distinct_from.remove(other)
        repoint(other, kept)
        kept.merged_names = [*kept.merged_names, other.name, *other.merged_names]
        fill_blanks(kept, other)
        kept.merged_uids = [*kept.merged_uids, str(other.uid), *other.merged_uids]
        other.delete()
        return moves + save_person(kept)


def _merge_participants(one: Participant, another: Participant) -> list[Move]:
    """Both are on one day's list. The line that was checked in stays, with its roles."""
    kept, other = sorted(
        [one, another], key=lambda each: _STATUS_PRIORITY.index(Participant.Status(each.status))
    )
    drill, person_id = kept.drill, one.person_id
    with changing_plan(drill):
        _merge_roles(kept, other)
        for line in other.wearers.filter(seat=f"responder:{other.pk}").select_related("run"):
            seat = f"responder:{kept.pk}"
            line.seat = "" if line.run.wearers.filter(seat=seat).exists() else seat
            line.save(update_fields=["seat"])
        links = drill.organisation.links.filter(purpose=PERSONAL_LINK, subject=other.pk)
        links.update(subject=kept.pk)
        Printout.objects.filter(participant=other).delete()
        FormerRole.objects.filter(Q(participant=other) | Q(absentee=other)).delete()
        repoint(other, kept)
        other.delete()
        kept.person_id, kept.signed_up = person_id, kept.signed_up or other.signed_up
        kept.role = kept.role or other.role
        kept.hours = other.hours if kept.hours is None else kept.hours
        kept.known_roles = other.known_roles if kept.known_roles is None else kept.known_roles
        kept.save()
        return mend_roles(drill)


def _merge_roles(kept: Participant, other: Participant) -> None:
    """A no-show's roles go. Where both have one, any role is worth more than observing."""
    if not other.is_coming:
        other.assignments.all().delete()
    active = other.assignments.exclude(role=Role.OBSERVER).values("session")
    kept.assignments.filter(role=Role.OBSERVER, session__in=active).delete()


def _free_second_places(kept: Person, other: Person) -> None:
    """Someone who is twice in a rapid triage drill keeps each place that has answers."""
    for one, another in ((other, kept), (kept, other)):
        unused = one.traineeships.filter(answers=None, practices=None)
        unused.filter(drill__in=another.traineeships.values("drill")).update(person=None)
