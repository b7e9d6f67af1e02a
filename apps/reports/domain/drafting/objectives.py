"""The objectives that a report rates: the day's own or, if it has none, the standard ones."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.objectives.domain.judging import Fact, Judgement, LineResult
from apps.objectives.terms import Figure, Rating, Topic
from apps.reports.domain.drafting.assessments import Assessment, DraftedObservation

# The other objectives are listed even when nobody observed them, since that is worth knowing.
_ONLY_IF_OBSERVED = {Topic.ALERT, Topic.OTHER}
_FAULTED = {Rating.SOME_CHALLENGES, Rating.MAJOR_CHALLENGES, Rating.UNABLE}


@dataclass(frozen=True)
class DraftedObjective:
    key: str
    title: str
    capabilities: Sequence[str]
    rating: Rating
    topic: Topic
    """It chooses the corrective action to propose."""
    analysis: list[str]
    strengths: list[DraftedObservation] = field(default_factory=list)
    improvements: list[DraftedObservation] = field(default_factory=list)


def standard_objectives(found: Mapping[Topic, Assessment]) -> list[DraftedObjective]:
    return [
        DraftedObjective(
            topic.value,
            str(topic.label),
            [topic.capability],
            each.rating,
            topic,
            each.facts,
            each.strengths,
            each.improvements,
        )
        for topic, each in found.items()
        if not (topic in _ONLY_IF_OBSERVED and each.is_empty)
    ]


def own_objectives(
    judgements: Sequence[Judgement], found: Mapping[Topic, Assessment]
) -> tuple[list[DraftedObjective], list[DraftedObjective]]:
    """Each with the findings of its topics, and then the topics that belong to none of them."""
    homes = {Topic(x.objective.topic): x for x in reversed(judgements) if x.objective.topic}
    for judgement in judgements:
        for target in judgement.objective.targets.all():
            if target.figure:
                homes.setdefault(Figure(target.figure).topic, judgement)
    own = [_own(x, {t: found[t] for t, home in homes.items() if home is x}) for x in judgements]
    return own, standard_objectives({t: each for t, each in found.items() if t not in homes})


def other_findings(others: Sequence[DraftedObjective]) -> Iterator[str]:
    """A red patient who was missed must be in the report, whatever the day set out to test."""
    for side, words in (("improvements", _("To improve: %s")), ("strengths", _("Went well: %s"))):
        for point in (point for each in others for point in getattr(each, side)):
            yield words % " ".join(f"{point.text} {point.evidence}".split())


def _own(judgement: Judgement, found: Mapping[Topic, Assessment]) -> DraftedObjective:
    objective = judgement.objective
    drafted = DraftedObjective(
        objective.key,
        objective.title,
        objective.capabilities,
        judgement.rating,
        next(iter(found), Topic.OTHER),
        [*objective.description.splitlines(), *_analysis(judgement)],
    )
    whole = LineResult(objective.key, _("The objective"), objective.title, judgement.overall)
    for result in (*judgement.results, whole):
        if faults := [each for each in result.deciding if each.rating in _FAULTED]:
            short = _("%(label)s, “%(text)s”, fell short.")
            drafted.improvements.append(_point(result, short, faults))
    for result in judgement.targets:
        # One that was missed is no strength, even if an evaluator excused it.
        if {result.rating, *(x.rating for x in result.facts)} - {None} == {Rating.NO_CHALLENGES}:
            met = _("%(label)s, “%(text)s”, was met.")
            drafted.strengths.append(_point(result, met, result.facts))
    for assessment in found.values():
        drafted.strengths.extend(assessment.strengths)
        drafted.improvements.extend(assessment.improvements)
        if not any(each.is_measured for each in judgement.targets):
            drafted.analysis.extend(assessment.facts)
    return drafted


def _point(result: LineResult, words: str, facts: Sequence[Fact]) -> DraftedObservation:
    """Praise and blame have different keys, so that rewording one never carries over."""
    key = f"{result.key} {result.rating in _FAULTED}"
    text = words % {"label": result.label, "text": result.text.removesuffix(".")}
    return DraftedObservation(key, text, " ".join(map(str, facts)))


def _analysis(judgement: Judgement) -> Iterator[str]:
    for result in judgement.results:
        said = [f"{result.label}: {_sentence(result.text)}"]
        if result.standard:
            said.append(_("Measured as: %s") % result.standard)
        if result.source:
            said.append(_("Plan or policy: %s") % _sentence(result.source))
        said += map(str, result.facts)
        if result in judgement.targets and result.rating is not Rating.NOT_OBSERVED:
            said.append(_("Rated %s.") % result.rating.value)
        elif result.gaps and result.deciding:
            said.append(_("Not rated, since it was not measured in every run."))
        elif not result.facts:
            said.append(_("Not measured.") if result.is_measured else _("Not observed."))
        yield " ".join(said)
    yield from (_("On the objective as a whole: %s") % each for each in judgement.overall)
    if judgement.rating is Rating.NOT_OBSERVED:
        yield _("Too little was measured or observed to rate this objective.")


def _sentence(text: str) -> str:
    return f"{text}." if text[-1:].isalnum() or text.endswith((")", "%")) else text
