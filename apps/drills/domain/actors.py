"""Fitting a scenario's cards to the actors on a day's list."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.drills.domain.casting import Move, mend_roles
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.locking import as_stored, changing_plan
from apps.drills.models import Session
from apps.drills.roles import Experience, Role
from apps.scenarios.cards import Card
from apps.scenarios.content.actors import CastMember, fit_to_actors
from apps.scenarios.domain.library import add_variant
from apps.scenarios.scripts import Script, to_document

_LONGEST_NAME = 90


@dataclass(frozen=True)
class Fitting:
    """What fitting a session's cards would do."""

    script: Script
    actors: list[CastMember]
    unready: int
    """Minors who can have no card, for want of consent or of an age."""

    @property
    def minors(self) -> list[int]:
        return sorted(actor.age for actor in self.actors if actor.age is not None)

    @cached_property
    def changes(self) -> list[tuple[Card, Card]]:
        """Each card that changes, before and after."""
        pairs = zip(self.script.patients, self.fitted().patients, strict=True)
        return [(before, after) for before, after in pairs if before != after]

    @property
    def left_over(self) -> int:
        """How many actors there is no card for."""
        minors, cards = len(self.minors), len(self.script.patients)
        return max(len(self.actors) - cards, minors - len(self.script.injured), 0)

    @property
    def stamp(self) -> str:
        return fingerprint([to_document(self.script), repr(self.actors)])

    @organisation_language()
    def fitted(self, mechanism: str = "") -> Script:
        return fit_to_actors(self.script, self.actors, mechanism=mechanism)


def plan_fitting(session: Session) -> Fitting:
    """Actors are those listed as patients, and those with no role listed who are no responders."""
    cast = DayCast(session.drill)
    if session.kind != Session.Kind.SCENARIO or session.scenario is None:
        raise InputError(_("Choose a field scenario for this session first."))
    if cast.may_be_played(session):
        raise InputError(_("This scenario has been played, so its cards stay as they were."))
    held, actors, unready = cast.holdings[session.pk], [], 0
    for each in cast.candidates(session):
        holding = held.get(each.id)
        place = holding.place if holding and holding.is_pinned else each.listed_as
        acts = place.role is Role.PATIENT if place else each.experience is Experience.NONE
        if acts and each.is_child and not (each.has_consent and each.age is not None):
            unready += 1
        elif acts:
            card = holding.place.card if holding else None
            actors.append(CastMember(each.age if each.is_child else None, card))
    return Fitting(session.scenario.script, actors, unready)


@transaction.atomic
def fit_cards(session: Session, *, mechanism: str = "", seen: str | None = None) -> list[Move]:
    """The session gets a fitted copy of its scenario. The library's own stays as it is.

    With `mechanism`, patients are added for the actors left over. `seen` is a fitting's stamp.
    """
    drill = session.drill
    lock_organisation(drill.organisation_id)
    with changing_plan(drill):
        session = as_stored(session)
        fitting = plan_fitting(session)
        if seen not in {None, fitting.stamp}:
            raise InputError(_("The actors or the cards have just changed. Look again."))
        if (script := fitting.fitted(mechanism)) == fitting.script:
            return []
        with organisation_language():
            suffix = _(", for %s") % Truncator(drill.name).chars(_LONGEST_NAME)
        title = Truncator(script.title.partition(suffix)[0]).chars(_LONGEST_NAME) + suffix
        informed = list(drill.participants.filter(scenarios_seen=session.scenario))
        session.scenario = add_variant(drill.organisation, replace(script, title=title))
        session.save(update_fields=["scenario"])
        for participant in informed:
            participant.scenarios_seen.add(session.scenario)
        return mend_roles(drill, only=session)
