"""The opened forms, added up question by question."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import tidy
from apps.drills.models import Drill
from apps.evaluations.domain.questions import prompts_of
from apps.evaluations.domain.responses import (
    FEWEST_TO_SHOW,
    Responses,
    changing_responses,
    responses_of,
)
from apps.evaluations.domain.tally import Tally, comment_key
from apps.evaluations.models import Evaluation
from apps.evaluations.prompts import AnswerKind, Prompt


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


def list_ratings(drills: QuerySet[Drill]) -> Iterator[tuple[Drill, Summary]]:
    """The scales that enough people answered, for many days at once and the oldest first."""
    evaluations = Evaluation.objects.filter(drill__in=drills).select_related("drill")
    ordered = evaluations.order_by("drill__date", "drill_id")
    for each in ordered.prefetch_related("drill__evaluation_questions"):
        tally = Responses.from_stored(each).visible
        for prompt in prompts_of(each.drill):
            if prompt.kind is AnswerKind.SCALE and tally.answered[prompt.key] >= FEWEST_TO_SHOW:
                yield each.drill, _summarise(prompt, tally)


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
