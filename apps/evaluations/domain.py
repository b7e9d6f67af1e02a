"""A day's form: its questions, its link, the answers that come in, and their results.

Results that moved with each form would show who had just sent it. So forms from phones lie sealed
until a coordinator opens them, several at once. A form that a coordinator has seen hides no other,
since its answers can be subtracted.
"""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain.links import SharedLink, ensure_link, find_link
from apps.accounts.models import Link
from apps.common.documents.pdf import render_document
from apps.common.errors import InputError
from apps.common.text import one_line, tidy
from apps.common.text.active_language import organisation_language
from apps.drills.models import Drill
from apps.evaluations.models import Evaluation, Question
from apps.evaluations.prompts import ROLES, AnswerKind, Prompt, closing_prompt, standard_prompts
from apps.evaluations.tally import Answers, Tally, comment_key

FEWEST_TO_SHOW = 3
MOST_FORMS = 2_000
MOST_QUESTIONS = 20
MOST_CHOICES = 12
FORM_LINK = "evaluations:form"


@dataclass
class Responses:
    sealed: Tally
    opened: Tally
    seen: int
    """How many of the sealed forms a coordinator entered."""
    late: Counter[str]
    """For each question that was added while forms lay sealed, how many unseen ones came since."""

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
    return _responses(Evaluation.objects.filter(drill=drill).first() or Evaluation())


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
            raise InputError(
                _(
                    "Fewer than %(count)d forms from participants' phones cannot be opened: "
                    "it would show who wrote what."
                )
                % {"count": FEWEST_TO_SHOW}
            )
        held_back = responses.held_back
        responses.opened.take_from(responses.sealed, except_for=held_back)
        responses.late = Counter({key: n for key, n in responses.late.items() if key in held_back})
        responses.seen = 0


@contextmanager
def changing_responses(drill: Drill) -> Iterator[Responses]:
    """A transaction in which no other form comes in, and no question changes."""
    with transaction.atomic():
        evaluation, _is_new = Evaluation.objects.select_for_update().get_or_create(drill=drill)
        responses = _responses(evaluation)
        yield responses
        evaluation.sealed = responses.sealed.to_json() | {
            "seen": responses.seen,
            "late": responses.late,
        }
        evaluation.opened = responses.opened.to_json()
        evaluation.save()


@dataclass(frozen=True)
class Count:
    answer: str
    count: int
    share: float  # of those who answered the question


@dataclass(frozen=True)
class Summary:
    prompt: Prompt
    answered: int
    counts: list[Count]
    mean: float | None = None


@dataclass(frozen=True)
class EvaluationResults:
    forms: int
    forms_visible: int
    forms_to_open: int
    """Those under seal. One or two from paper are not, but wait for a third form."""
    can_be_opened: bool
    held_back: set[str]
    """The keys of questions that stayed sealed when their forms were opened."""
    people: int
    people_were_checked_in: bool  # or else they are those expected
    questions: list[Summary]

    @property
    def forms_sealed(self) -> int:
        return self.forms - self.forms_visible

    @property
    def response_rate(self) -> float | None:
        return self.forms / self.people if self.people else None

    @property
    def scales(self) -> list[Summary]:
        return [each for each in self.questions if each.mean is not None]


def results_of(drill: Drill) -> EvaluationResults:
    responses = responses_of(drill)
    attended = drill.participants.attended().count()
    return EvaluationResults(
        forms=len(responses),
        forms_visible=len(responses.visible),
        forms_to_open=len(responses.sealed),
        can_be_opened=responses.can_be_opened,
        held_back=set() if responses.sealed else responses.held_back,
        people=attended or drill.participants.coming().count(),
        people_were_checked_in=attended > 0,
        questions=[_summarise(prompt, responses.visible) for prompt in prompts_of(drill)],
    )


def prompts_of(drill: Drill) -> list[Prompt]:
    """Every question in order, numbered."""
    added = [question.prompt for question in drill.evaluation_questions.all()]
    prompts, number = [], 0
    for prompt in (*standard_prompts(), *added, closing_prompt()):
        number += not prompt.is_follow_up
        prompts.append(replace(prompt, number=number))
    return prompts


def save_question(question: Question) -> None:
    with changing_responses(question.drill) as responses:
        if question.pk and question.key in responses.answered:
            raise InputError(
                _("People have answered this question, so it can no longer be changed.")
            )
        if not question.pk and question.drill.evaluation_questions.count() >= MOST_QUESTIONS:
            raise InputError(
                _("A day can add %(count)d questions at most.") % {"count": MOST_QUESTIONS}
            )
        _clean(question)
        question.save()
        # The forms that lie sealed did not answer it, so they cannot hide an answer to it.
        if responses.sealed:
            responses.late[question.key] = 0


def delete_question(question: Question) -> None:
    """Its answers go with it."""
    with changing_responses(question.drill) as responses:
        responses.sealed.forget(question.key)
        responses.opened.forget(question.key)
        responses.late.pop(question.key, None)
        question.delete()


def remove_comment(drill: Drill, question: str, answer: str) -> None:
    """For good. `question` is its key. The rest of that form stays, and so does every rating."""
    if not any(each.key == question and each.kind is AnswerKind.TEXT for each in prompts_of(drill)):
        raise InputError(_("Only an answer in someone's own words can be removed."))
    unwanted = comment_key(tidy(answer.replace("\r\n", "\n")))
    with changing_responses(drill) as responses:
        comments = responses.visible.counts[question]
        if not (spellings := [each for each in comments if comment_key(each) == unwanted]):
            raise InputError(_("That comment is no longer in the results."))
        for each in spellings:
            del comments[each]


def copy_questions(source: Drill, target: Drill) -> None:
    """Give `target` the questions that `source` added, without their answers."""
    fields = source.evaluation_questions.values("text", "kind", "low", "high", "choices")
    Question.objects.bulk_create(Question(drill=target, **each) for each in fields)


@organisation_language()
def form_link(drill: Drill) -> Link:
    """Made if there is none, or if the last was withdrawn."""
    return ensure_link(
        drill.organisation, FORM_LINK, drill.pk, label=form_title(drill), scope=drill.storage_folder
    )


def find_form_link(drill: Drill) -> Link | None:
    return find_link(drill.organisation, FORM_LINK, drill.pk)


def form_title(drill: Drill) -> str:
    return _("Evaluation form: %(drill)s") % {"drill": drill.name}


@organisation_language()
def form_document(drill: Drill, shared: SharedLink) -> str:
    """The blank paper form, for `render_pdf`."""
    context = {
        "drill": drill,
        "shared": shared,
        "prompts": prompts_of(drill),
        "title": form_title(drill),
    }
    return render_document("evaluations/print/form.html", context, paper=drill.organisation.paper)


def _responses(evaluation: Evaluation) -> Responses:
    sealed, opened = Tally.from_json(evaluation.sealed), Tally.from_json(evaluation.opened)
    return Responses(
        sealed, opened, evaluation.sealed.get("seen", 0), Counter(evaluation.sealed.get("late", {}))
    )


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


def _summarise(prompt: Prompt, tally: Tally) -> Summary:
    answered, tallied = tally.answered[prompt.key], tally.counts[prompt.key]
    if prompt.kind is AnswerKind.TEXT:
        pairs = _commonest_first(tallied)
    else:
        pairs = [(label, tallied[value]) for value, label in prompt.options]
    counts = [Count(answer, count, count / (answered or 1)) for answer, count in pairs]
    if prompt.kind is not AnswerKind.SCALE or not answered:
        return Summary(prompt, answered, counts)
    total = sum(int(point) * count for point, count in tallied.items())
    return Summary(prompt, answered, counts, total / answered)


def _commonest_first(tallied: Counter[str]) -> list[tuple[str, int]]:
    """Then by the alphabet."""
    spellings: dict[str, str] = {}
    merged: Counter[str] = Counter()
    for text, count in sorted(tallied.items()):
        merged[spellings.setdefault(comment_key(text), text)] += count
    return sorted(merged.items(), key=lambda pair: (-pair[1], pair[0].casefold()))


def _clean(question: Question) -> None:
    question.text = one_line(question.text)
    if not question.text:
        raise InputError(_("Write the question."))
    has_choices = question.kind in {AnswerKind.CHOICE, AnswerKind.SEVERAL}
    question.choices = _checked_choices(question.choices) if has_choices else ""
    is_scale = question.kind == AnswerKind.SCALE
    question.low = one_line(question.low) if is_scale else ""
    question.high = one_line(question.high) if is_scale else ""


def _checked_choices(typed: str) -> str:
    lines = dict.fromkeys(filter(None, map(one_line, typed.splitlines())))
    if not 2 <= len(lines) <= MOST_CHOICES:
        raise InputError(
            _("Give from 2 to %(most)d different choices, one to a line.") % {"most": MOST_CHOICES}
        )
    return "\n".join(lines)
