"""How a drill went: by trainee, by pathway, and what to teach again."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.text import natural_order
from apps.scenarios.triage import Branch, Score, Verdict, score_tag, tally_verdicts
from apps.stations.domain.answers import tags_of
from apps.stations.domain.trainees import list_trainees
from apps.stations.models import Answer, BaseCard, Card, PracticeCard, RapidDrill, Trainee
from apps.stations.rounds.cards import pathways_in
from apps.stations.rounds.lessons import Mistake, lesson_for, teaching_point

# A pathway is taught again below this share of right tags, or after any critical under-triage.
TEACH_AGAIN_BELOW = 0.8


@dataclass(frozen=True, slots=True)
class ScoredAnswer:
    """One card put to one trainee."""

    trainee: Trainee | None  # None for a guest
    card: BaseCard
    tag: Category | None  # None if not recorded, or out of time

    @property
    def pathway(self) -> Branch:
        return self.card.pathway

    @property
    def right(self) -> Category:
        return self.card.result.category

    @property
    def verdict(self) -> Verdict | None:
        return score_tag(self.tag, right=self.right) if self.tag else None


@dataclass(frozen=True)
class TagCounts:
    marks: Sequence[ScoredAnswer]

    @cached_property
    def score(self) -> Score:
        return tally_verdicts(filter(None, (mark.verdict for mark in self.marks)))

    @property
    def unanswered(self) -> int:
        return len(self.marks) - self.score.tagged

    @property
    def mistakes(self) -> list[ScoredAnswer]:
        return [mark for mark in self.marks if mark.tag and mark.tag != mark.right]


@dataclass(frozen=True)
class TraineeResult(TagCounts):
    trainee: Trainee | None

    @property
    def missed(self) -> list[Branch]:
        return sorted({mark.pathway for mark in self.mistakes}, key=natural_order)


@dataclass(frozen=True)
class PathwayResult(TagCounts):
    pathway: Branch

    @property
    def teaching_point(self) -> str:
        """For the mistakes that were made or, with none, for the usual one."""
        lessons = (lesson_for(self.pathway, tag) for tag, _count in self.wrong_tags)
        return " ".join(lessons) or teaching_point(self.pathway)

    @property
    def wrong_tags(self) -> list[tuple[Category, int]]:
        """The commonest first."""
        return Counter(mark.tag for mark in self.mistakes if mark.tag).most_common()

    @property
    def explained(self) -> list[tuple[Mistake, int]]:
        """Each of `wrong_tags`, explained on the first card that got it."""
        cards = {mark.tag: mark.card for mark in reversed(self.mistakes)}
        return [(cards[tag].explain(tag), count) for tag, count in self.wrong_tags]

    @property
    def needs_teaching(self) -> bool:
        accuracy = self.score.accuracy
        return bool(self.score.critical) or (accuracy is not None and accuracy < TEACH_AGAIN_BELOW)


@dataclass(frozen=True)
class StationResults(TagCounts):
    by_trainee: Sequence[TraineeResult]
    by_pathway: Sequence[PathwayResult]

    @property
    def teach_again(self) -> list[PathwayResult]:
        """The worst first. Under-triage costs lives, so it counts double."""
        return sorted(
            (each for each in self.by_pathway if each.needs_teaching),
            key=lambda each: -(each.score.over + 2 * each.score.under) / each.score.tagged,
        )


def score_stations(drill: RapidDrill) -> StationResults:
    tags, cards = tags_of(drill), list(drill.cards.all())
    marks = [
        ScoredAnswer(trainee, card, _tag(tags.get((trainee.pk, card.number))))
        for trainee in list_trainees(drill)
        for card in cards
    ]
    return _gather(drill, marks)


def total_scores(drills: Iterable[RapidDrill]) -> dict[int, Score]:
    """The `score` of `score_stations`, by id, for each of many drills that has a tag."""
    cards = Card.objects.filter(drill__in=drills).in_bulk()
    answers = Answer.objects.filter(card__drill__in=drills).exclude(tag="")
    verdicts = defaultdict(list)
    for card_id, tag in answers.values_list("card", "tag"):
        card = cards[card_id]
        verdicts[card.drill_id].append(score_tag(Category(tag), right=card.result.category))
    return {drill_id: tally_verdicts(each) for drill_id, each in verdicts.items()}


def score_practice(drill: RapidDrill) -> StationResults:
    """Every card that was answered, or ran out of time, in every go."""
    trainees = {trainee.pk: trainee for trainee in list_trainees(drill)}
    owners = dict(drill.practices.values_list("pk", "trainee_id"))
    cards = PracticeCard.objects.filter(practice__in=owners).exclude(seconds=None).defer("story")
    marks = [
        ScoredAnswer(trainees.get(owners[card.practice_id]), card, _tag(card.tag)) for card in cards
    ]
    return _gather(drill, marks)


def results_of(trainee: Trainee) -> tuple[TraineeResult, TraineeResult]:
    """One trainee's, at the stations and alone."""
    answers = trainee.answers.exclude(tag="").select_related("card")
    practised = PracticeCard.objects.filter(practice__trainee=trainee).exclude(seconds=None)
    at_stations = [ScoredAnswer(trainee, each.card, _tag(each.tag)) for each in answers]
    alone = [ScoredAnswer(trainee, card, _tag(card.tag)) for card in practised]
    return TraineeResult(at_stations, trainee), TraineeResult(alone, trainee)


def _tag(stored: str | None) -> Category | None:
    return Category(stored) if stored else None


def _gather(drill: RapidDrill, marks: list[ScoredAnswer]) -> StationResults:
    by_trainee = map_reduce(marks, lambda mark: mark.trainee)
    by_pathway = map_reduce(marks, lambda mark: mark.pathway)
    guests_last = sorted(by_trainee, key=lambda each: each.number if each else float("inf"))
    return StationResults(
        marks,
        by_trainee=[TraineeResult(by_trainee[trainee], trainee) for trainee in guests_last],
        by_pathway=[PathwayResult(by_pathway.get(x, []), x) for x in pathways_in(drill.protocol)],
    )
