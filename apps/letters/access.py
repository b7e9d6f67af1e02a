"""Finding what a page or an API route is about."""

from django.shortcuts import get_object_or_404

from apps.accounts.access import or_404
from apps.accounts.domain.members import INVITATION
from apps.accounts.models import Link, Organisation
from apps.drills.models import Drill
from apps.letters.domain.letters import DayLetters, Letter
from apps.letters.models import Mail

DAY_KINDS = [Mail.Kind.LETTER, Mail.Kind.CALENDAR]


def get_letter(drill: Drill, participant_id: int | str) -> Letter:
    return or_404(DayLetters(drill).find(int(participant_id)))


def get_invitation(organisation: Organisation, link_id: int | str) -> Link:
    return get_object_or_404(organisation.links.usable(), pk=link_id, purpose=INVITATION)
