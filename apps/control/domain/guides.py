"""The evaluation guide on an evaluator's phone."""

import uuid
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from apps.control.domain.phone_users import PhoneUser
from apps.drills.models import Assignment
from apps.drills.roles import Role
from apps.objectives.domain.guides import (
    GuideEntry,
    answers_in,
    marks_for,
    phone_guide,
    take_answer,
)
from apps.objectives.domain.objectives import Numbered, numbered_guides
from apps.objectives.models import GuideAnswer, Objective
from apps.runs.domain.changes import raise_revision
from apps.runs.models import Run

GUIDE = "guide"
"""The kind of a phone's entry. Its `subject` is the line's key, and its `match` the mark."""


@dataclass(frozen=True)
class GuidePage:
    whole: Numbered
    lines: list[tuple[Numbered, list[tuple[str, str]]]]
    """Each with the marks that it can get."""
    is_own: bool


@dataclass(frozen=True)
class PhoneGuide:
    pages: list[GuidePage]
    """One for each objective. Those that were given to this evaluator come first."""
    withheld: int
    """How many more could give away a scenario that they are still to play."""


def guide_for(phone_user: PhoneUser) -> PhoneGuide:
    person = phone_user.participant.person_id if phone_user.participant else 0
    pages = [
        GuidePage(
            lines[-1],
            [(each, marks_for(each.subject)) for each in lines],
            is_own=lines[-1].objective.evaluator_id == person,
        )
        for lines in _guides_for(phone_user.run)
    ]
    secret = [each for each in pages if _may_tell_of_any_scenario(each.whole.objective)]
    withheld = secret if secret and _plays_later(phone_user) else []
    shown = (page for page in pages if page not in withheld)
    return PhoneGuide(sorted(shown, key=lambda page: not page.is_own), len(withheld))


def _may_tell_of_any_scenario(objective: Objective) -> bool:
    return objective.is_confidential and not objective.own_sessions()


def _plays_later(phone_user: PhoneUser) -> bool:
    """Any of the scenario's evaluators may be holding the shared link."""
    if (session := phone_user.run.session) is None:
        return False
    evaluators = session.assignments.filter(role=Role.EVALUATOR).values_list("participant_id")
    holders = [phone_user.participant.pk] if phone_user.participant else [x for (x,) in evaluators]
    return Assignment.objects.filter(
        participant__in=holders,
        session__starts_at__gt=session.starts_at,
        role__in=[role for role in Role if role.is_tested],
    ).exists()


def guide_wording(run: Run) -> list[tuple[str, str, str, bool]]:
    """An open page is out of date once this has changed."""
    lines = (line for lines in _guides_for(run) for line in lines)
    return [(x.subject.key, x.number, str(x.subject), x.objective.is_confidential) for x in lines]


def _guides_for(run: Run) -> list[list[Numbered]]:
    """This scenario's evaluator may be the next one's commander, who must not know its aims."""
    return [lines for lines in numbered_guides(run.drill) if lines[-1].objective.is_tested_in(run)]


def author_of(phone_user: PhoneUser, phone: uuid.UUID | None) -> str:
    """A participant has one guide on any phone. By the shared link, each phone has its own."""
    return f"participant {phone_user.participant.pk}" if phone_user.participant else str(phone)


def own_answers(phone_user: PhoneUser, phone: uuid.UUID | None) -> dict[str, Any] | None:
    """None until it is known whose they are."""
    if not (phone or phone_user.participant):
        return None
    answers = answers_in(phone_guide(phone_user.run, author_of(phone_user, phone)))
    return {
        key: {"mark": x.mark, "note": x.note, "at": x.seen_at and x.seen_at.timestamp() * 1000}
        for key, x in answers.items()
    }


def answers_to(run: Run) -> QuerySet[GuideAnswer]:
    return GuideAnswer.objects.filter(guide__run=run)


def store_answer(phone_user: PhoneUser, entry: dict[str, Any], role: str, at: datetime) -> None:
    run, author = phone_user.run, author_of(phone_user, entry["phone"])
    said = GuideEntry(mark=entry["match"], note=entry["value"])
    take_answer(run, author, role, entry["subject"], said, uid=entry["uid"], at=at)
    raise_revision(run)


def withdraw_answer(run: Run, uid: uuid.UUID | None, *, is_withdrawn: bool) -> None:
    """Or put it back. Only the phone that gave an answer knows its id."""
    if uid and answers_to(run).filter(uid=uid).update(is_withdrawn=is_withdrawn):
        raise_revision(run)
