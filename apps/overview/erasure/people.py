"""Erasing one person, and finishing an erasure that was cut off or undone by a restore."""

from functools import partial

from django.db import transaction

from apps.accounts.domain.locking import lock_organisation
from apps.common.deletable import including_deleted
from apps.common.storage.files import delete_folder
from apps.debriefs.models import Debrief
from apps.deletions.domain.discarding import finish_removals
from apps.deletions.models import CLEAN_BACKUPS, Erasure
from apps.documents.domain import delete_documents
from apps.drills.domain.attendance import remove_participant
from apps.drills.domain.locking import changing_plan, lock_directory
from apps.drills.models import Person
from apps.jobs.domain import queue_job
from apps.letters.domain.mailing import forget_invitations_to
from apps.overview.erasure.leftovers import find_leftovers, start_search
from apps.overview.erasure.rewriting import remove_words
from apps.overview.models import NameSearch
from apps.pemaaf.models import Alert
from apps.reports.domain.names import Names
from apps.runs.domain.changes import raise_revision
from apps.runs.domain.photos import erase_photos_of
from apps.runs.models import Run
from apps.tracking.domain.erasure import erase_tracks


@including_deleted()
def erase_person(person: Person) -> NameSearch | None:
    """From what was recently deleted too. Their triage answers stay, under a number.

    Call it outside any transaction. Each step is a short write that can be done again, and their
    entry goes last, so an erasure that is cut off is finished by `erase_restored_people`.

    Gives the search for their given or family name, if either remains on its own.
    """
    organisation, entry = person.organisation, Person.objects.filter(pk=person.pk)
    with transaction.atomic():
        lock_organisation(organisation.pk)  # waits for a merge
        if not entry.update(is_being_erased=True):
            return None
    person.refresh_from_db()
    names = Names([person.name, *person.merged_names])
    erase_tracks(person)
    _drop_debriefs(person)
    _take_off_lists(person)
    _forget_contacts(person, names)
    forget_invitations_to(person)
    remove_words(organisation, names.spans_in)
    with transaction.atomic():
        lock_directory(organisation)
        _take_off_lists(person)  # they may have signed up meanwhile
        # So that no backup keeps them or brings them back.
        uids = [person.uid, *person.merged_uids]
        Erasure.objects.bulk_create((Erasure(uid=uid) for uid in uids), ignore_conflicts=True)
        queue_job(CLEAN_BACKUPS, organisation.pk)
        search = start_search(organisation, names) if entry.delete()[0] else None
    finish_removals(organisation.pk)
    if search is None or find_leftovers(search):
        return search
    search.delete()
    return None


def erase_restored_people() -> int:
    """Whoever a restore has put back, or whose erasure was cut off. Says how many."""
    erased = {str(uid) for uid in Erasure.objects.values_list("uid", flat=True)}
    restored = [
        each
        for each in Person.objects.iterator()
        if each.is_being_erased or erased & {str(each.uid), *each.merged_uids}
    ]
    for person in restored:
        erase_person(person)
    return len(restored)


def _take_off_lists(person: Person) -> None:
    for participant in person.participations.select_related("drill"):
        with changing_plan(participant.drill):
            erase_photos_of(participant)
            remove_participant(participant)


def _forget_contacts(person: Person, name: Names) -> None:
    """The rest of a PEMAAF contact is their post or their phone number."""
    alerts = Alert.objects.filter(exercise__organisation=person.organisation_id)
    theirs = [pk for pk, contact in alerts.values_list("pk", "contact") if name.whole_in(contact)]
    alerts.filter(pk__in=theirs).update(contact=name.removed_from(person.name))


def _drop_debriefs(person: Person) -> None:
    """They show the person's track until they are built again, which a deleted run's is not."""
    worn_in = Run.objects.filter(wearers__participant__person=person, positions_erased_at=None)
    for run in worn_in.distinct():
        raise_revision(run)
        Debrief.objects.filter(run=run).delete()
        delete_documents(run.storage_folder)
        transaction.on_commit(partial(delete_folder, f"{run.storage_folder}/debriefs"))
