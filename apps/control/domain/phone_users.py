"""Who is holding a phone: it has a run's link, a card's link, or a participant's own."""

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_link, ensure_links, revoke
from apps.accounts.models import Link
from apps.common.text.active_language import organisation_language
from apps.control.domain.snapshot import Snapshot
from apps.drills.models import Participant
from apps.drills.roles import Place, Role
from apps.runs.models import Run
from apps.scenarios.cards import Card

PHONE_LINK = "control:phone"


@dataclass(frozen=True)
class PhoneUser:
    run: Run
    place: Place
    path: str
    """Of their page."""
    participant: Participant | None = None
    unit_id: int | None = None
    """Of a responder, whose entries are that unit's."""

    @property
    def title(self) -> str:
        """For the list of phones. Never a person's name."""
        return self.place.title

    @property
    def is_responder(self) -> bool:
        """Only in a quick drill do responders record anything."""
        return self.place.role is Role.RESPONDER and self.run.is_quick

    @property
    def is_evaluator(self) -> bool:
        return self.place.role is Role.EVALUATOR

    @property
    def is_controller(self) -> bool:
        """Or another of the staff who can be given injects."""
        return self.place.role is Role.STAFF and self.place.sees_answers

    @cached_property
    def may_record(self) -> bool:
        """As an evaluator does."""
        if self.is_evaluator or self.participant is None:
            return self.is_evaluator
        return self.run.recorders.filter(participant=self.participant).exists()

    @property
    def scope(self) -> str:
        """Entries made under one link can be sent under another that has the same scope."""
        return f"{self.run.pk}:{self.place.card or self.place.role}"

    @property
    def card(self) -> Card | None:
        cards = self.run.script.patients if self.place.card and self.run.script else ()
        return next((card for card in cards if card.number == self.place.card), None)

    def own_state(self, snapshot: Snapshot, known: Container[str]) -> dict[str, Any]:
        """What the phone of someone who neither evaluates nor acts is told."""
        return {}


@organisation_language()
def evaluators_link(run: Run) -> Link:
    return ensure_link(run, PHONE_LINK, _("Evaluators of %(run)s") % {"run": run})


@organisation_language()
def actor_links(run: Run) -> list[tuple[Card, Link]]:
    cards = run.script.patients if run.script else ()
    subjects = [f"{run.pk}:{card.number}" for card in cards]
    label = _("An actor's card in %(run)s") % {"run": run}
    return list(zip(cards, ensure_links(run, PHONE_LINK, label, subjects), strict=True))


def replace_links(run: Run) -> None:
    """The next that are asked for are new ones."""
    links = run.drill.organisation.links.usable()
    for link in links.filter(purpose=PHONE_LINK, scope=run.storage_folder):
        revoke(link)


def note_recorder(phone_user: PhoneUser) -> None:
    if phone_user.participant and phone_user.is_evaluator:
        phone_user.run.recorders.get_or_create(participant=phone_user.participant)
