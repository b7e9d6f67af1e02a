"""The forms that come in, from phones and from paper.

Results that moved with each form would show who had just sent it. So forms from phones lie sealed
until a coordinator opens them, several at once. A form that a coordinator has seen hides no other,
since its answers can be subtracted.
"""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Self
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.models import Drill
from apps.evaluations.domain.tally import Answers, Tally
from apps.evaluations.models import Evaluation, Question
from apps.evaluations.prompts import ROLES

FEWEST_TO_SHOW = 3
MOST_FORMS = 2_000


@dataclass
class Responses:
    sealed: Tally
    opened: Tally
    seen: int
    """How many of the sealed forms a coordinator entered."""
    late: Counter[str]
    """For each question that was added while forms lay sealed, how many unseen ones came since."""

    @classmethod
    def from_stored(cls, evaluation: Evaluation) -> Self:
        sealed, opened = evaluation.sealed, evaluation.opened
        seen, late = sealed.get("seen", 0), Counter(sealed.get("late", {}))
        return cls(Tally.from_json(sealed), Tally.from_json(opened), seen, late)

    def __len__(self) -> int:
        return len(self.sealed) + len(self.opened)

    @property
    def visible(self) -> Tally:
        return self.opened if len(self.opened) >= FEWEST_TO_SHOW else Tally()

    @property
    def answered(self) -> set[str]:
        return {*self.sealed.answered, *self.opened.answered}

    @property
    def can_be_opened(self) -> bool:
        """Whether the results would grow by enough forms to hide each among the others."""
        return len(self.sealed) - self.seen >= FEWEST_TO_SHOW

    @property
    def held_back(self) -> set[str]:
        """The questions whose sealed answers are too few to hide among each other."""
        keys = {key for key, had in self.late.items() if had < FEWEST_TO_SHOW}
        # A lone role would put a face to whatever else only one form answered.
        roles = self.sealed.answered[ROLES]
        return keys | {ROLES} if roles and roles - self.seen < FEWEST_TO_SHOW else keys

    def holding(self, receipt: str) -> Tally | None:
        return next((each for each in (self.sealed, self.opened) if receipt in each.receipts), None)


def responses_of(drill: Drill) -> Responses:
    return Responses.from_stored(Evaluation.objects.filter(drill=drill).first() or Evaluation())


def response_count(drill: Drill) -> int:
    """Every form that has come in, sealed or not."""
    return len(responses_of(drill))


def send_form(drill: Drill, key: UUID, answers: Answers, *, is_seen: bool = False) -> bool:
    """Take a form from a phone, unless one with its `key` has come. Whether it was new."""
    with changing_responses(drill) as responses:
        is_new = _add(drill, responses, responses.sealed, _receipt(key.hex), answers)
        if is_new and is_seen:
            responses.seen += 1
        elif is_new:
            responses.late.update(list(responses.late))
        return is_new


def type_in_form(drill: Drill, key: UUID, answers: Answers) -> bool:
    """As `send_form`, from paper. The typist has read it, so it needs no seal."""
    with changing_responses(drill) as responses:
        return _add(drill, responses, responses.opened, _receipt(key.hex, answers), answers)


def take_back_form(drill: Drill, key: UUID, answers: Answers) -> bool:
    """Undo the `type_in_form` that had these very arguments. Whether there was one to undo."""
    receipt = _receipt(key.hex, answers)
    with changing_responses(drill) as responses:
        tally = responses.holding(receipt)
        if tally is not None:
            tally.remove(receipt, answers)
        if tally is responses.sealed:  # release 0.1.0 sealed some paper forms
            responses.seen -= 1
        return tally is not None


def open_sealed_forms(drill: Drill) -> None:
    with changing_responses(drill) as responses:
        if not responses.sealed:
            return
        if not responses.can_be_opened:
            problem = _(
                "Fewer than %(count)d forms from participants' phones cannot be opened: "
                "it would show who wrote what."
            )
            raise InputError(problem % {"count": FEWEST_TO_SHOW})
        held_back = responses.held_back
        responses.opened.take_from(responses.sealed, except_for=held_back)
        responses.late = Counter({key: n for key, n in responses.late.items() if key in held_back})
        responses.seen = 0


@contextmanager
def changing_responses(drill: Drill) -> Iterator[Responses]:
    """A transaction in which no other form comes in, and no question changes."""
    with transaction.atomic():
        evaluation, _is_new = Evaluation.objects.select_for_update().get_or_create(drill=drill)
        responses = Responses.from_stored(evaluation)
        yield responses
        evaluation.sealed = responses.sealed.to_json() | {
            "seen": responses.seen,
            "late": responses.late,
        }
        evaluation.opened = responses.opened.to_json()
        evaluation.save()


def _add(drill: Drill, responses: Responses, tally: Tally, receipt: str, answers: Answers) -> bool:
    if responses.holding(receipt) is not None:
        return False
    if len(responses) >= MOST_FORMS:
        raise InputError(_("This day has its limit of %(count)d forms.") % {"count": MOST_FORMS})
    _require_current_questions(drill, answers)
    tally.add(receipt, answers)
    return True


def _require_current_questions(drill: Drill, answers: Answers) -> None:
    """The form was checked before the lock was taken."""
    prompts = {each.key: each.prompt for each in drill.evaluation_questions.all()}
    added = [key for key in answers if key.startswith(Question.KEY_PREFIX)]
    if not all(key in prompts and prompts[key].accepts(answers[key]) for key in added):
        raise InputError(_("A question has just been changed. Check the answers, and send again."))


def _receipt(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]
