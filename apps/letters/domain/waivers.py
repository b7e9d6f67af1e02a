"""Ticking off the waivers that have come back."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.drills.domain.casting import Move
from apps.drills.domain.directory import save_person
from apps.drills.domain.locking import as_stored, lock_directory
from apps.drills.models import Participant
from apps.letters.models import ReturnedWaiver


def waiver_returned_on(participant: Participant) -> date | None:
    waivers = ReturnedWaiver.objects.filter(participant=participant)
    return waivers.values_list("returned_on", flat=True).first()


@transaction.atomic
def mark_waiver(participant: Participant, *, is_returned: bool) -> list[Move]:
    """A guardian's waiver is the consent of a child who has none. Undoing it takes that back."""
    drill = participant.drill
    lock_directory(drill.organisation)
    person = as_stored(as_stored(participant).person)
    consent = person.consent
    if is_returned:
        today = {"returned_on": timezone.localdate(timezone=drill.zone)}
        waiver, _is_new = ReturnedWaiver.objects.get_or_create(
            participant=participant, defaults=today
        )
        if person.is_child_on(drill.date):
            person.consent = consent or _consent_by(waiver)
    else:
        for waiver in ReturnedWaiver.objects.filter(participant=participant):
            waiver.delete()
            person.consent = "" if consent == _consent_by(waiver) else consent
    return save_person(person) if person.consent != consent else []


def _consent_by(waiver: ReturnedWaiver) -> str:
    return _("A parent or guardian, by the waiver returned on %s") % waiver.returned_on.isoformat()
