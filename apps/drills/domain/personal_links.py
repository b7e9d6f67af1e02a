"""What a participant's own link opens: their day, and of each scenario only their share."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_link, ensure_links
from apps.accounts.models import Link
from apps.common.text.active_language import organisation_language
from apps.drills.domain.checklists import PostChecklist, checklists_for
from apps.drills.domain.day_cast import card_place
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Participant, Session
from apps.drills.roles import Place
from apps.scenarios.printing.entries import Entry, entries_of
from apps.scenarios.scripts import Script

PERSONAL_LINK = "drills:personal"
SIGN_UP_LINK = "drills:sign-up"


@dataclass(frozen=True)
class Briefing:
    place: Place | None
    checklists: list[PostChecklist]
    card: Entry | None
    script: Script | None
    """Only for evaluators and control staff, or where it is taught."""

    @property
    def gives_answers(self) -> bool:
        return bool(self.card or self.script)

    @property
    def entries(self) -> list[Entry]:
        return entries_of(self.script) if self.script else []


@transaction.atomic
@organisation_language()
def sign_up_link(drill: Drill) -> Link:
    lock_day(drill)
    return ensure_link(drill, SIGN_UP_LINK, _("Signing up for %(day)s") % {"day": drill})


@transaction.atomic
@organisation_language()
def personal_links(drill: Drill, participants: Iterable[Participant]) -> list[Link]:
    """In the same order. Their label has no name in it, so that a name lives in one place."""
    lock_day(drill)  # a second link would go on working when the first is replaced
    label = _("A participant's own page for %(day)s") % {"day": drill}
    return ensure_links(drill, PERSONAL_LINK, label, [each.pk for each in participants])


def places_of(participant: Participant) -> dict[int, Place]:
    """By session's id."""
    return {each.session_id: each.place for each in participant.assignments.all()}


def sessions_under_way(drill: Drill) -> list[int]:
    """The ids of those whose run has been started and not ended."""
    live = drill.runs.filter(phase__in=drill.runs.model.LIVE_PHASES)
    return list(live.exclude(session=None).values_list("session", flat=True))


def brief(participant: Participant, session: Session) -> Briefing:
    place, scenario = places_of(participant).get(session.pk), session.scenario
    checklists = checklists_for(session.drill, place.post) if place and place.post else []
    if scenario is None:
        return Briefing(place, checklists, None, None)
    script = scenario.script
    card = next((Entry(c, script) for c in script.patients if card_place(c) == place), None)
    may_see = session.is_taught or (place is not None and place.sees_answers)
    return Briefing(place, checklists, card, script if may_see else None)


@transaction.atomic
def note_seen(participant: Participant, session: Session) -> None:
    """From now on they are not given a role that the scenario is meant to surprise."""
    lock_day(session.drill)
    if session.scenario and Participant.objects.filter(pk=participant.pk).exists():
        participant.scenarios_seen.add(session.scenario)
