"""Tags against the right categories."""

from collections import Counter
from collections.abc import Sequence

from apps.common.categories import Category
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.cases import Case, JudgedTag
from apps.debriefs.report.shape import TagFigures, TriageFigures
from apps.scenarios.triage import Verdict, tally_verdicts

_ALWAYS_LISTED = {Category.RED, Category.YELLOW, Category.GREEN}


def describe_triage(cases: Sequence[Case]) -> TriageFigures | None:
    """The counts are of each patient's first tag. Every later one is listed too."""
    firsts = [case.judged_tags[0] for case in cases if case.judged_tags]
    if not firsts:
        return None
    score = tally_verdicts(tag.verdict for tag in firsts)
    pairs = Counter((tag.right, tag.colour) for tag in firsts)
    used = _ALWAYS_LISTED.union(*pairs)
    # Silver takes black's place, unless there are both.
    used.add(Category.SILVER if Category.SILVER in used else Category.BLACK)
    listed = [each for each in Category if each in used]
    noted_s = [round(tag.at_s) for case in cases for tag in case.tags[:1] if not tag.is_reported]
    tags = [_describe(tag, case) for case in cases for tag in case.judged_tags]
    matrix = {right.value: {tag.value: pairs[right, tag] for tag in listed} for right in listed}
    reds, reds_missed = count_missed_reds(matrix)
    return TriageFigures(
        tagged=score.tagged,
        right=score.right,
        over=score.over,
        under=score.under,
        critical=score.critical,
        reds=reds,
        reds_missed=reds_missed,
        accuracy=round(score.right / score.tagged, 4),
        over_rate=round(score.over / score.tagged, 4),
        under_rate=round(score.under / score.tagged, 4),
        last_tag_s=max(noted_s, default=None),
        matrix=matrix,
        tags=sorted(tags, key=lambda tag: tag["at_s"]),
        untagged=[case.label for case in cases if not case.tags],
    )


def count_missed_reds(matrix: dict[str, dict[str, int]]) -> tuple[int, int]:
    """How many were red at their first tag, and how many of those got another colour."""
    tags = matrix[Category.RED]
    return sum(tags.values()), sum(tags.values()) - tags[Category.RED]


def missed_step(tag: JudgedTag, case: Case) -> str | None:
    """None for a right tag, and without a card that gives the same category as the roster."""
    script = case.movers.run.scenario
    if tag.verdict is Verdict.RIGHT or not (script and tag.state):
        return None
    if tag.state.assess(script.rules).category is not tag.right:
        return None
    answers = [step.answer for step in tag.state.missed_steps(tag.colour, script.rules)]
    return answers[0] if len(answers) == 1 else _("One of these: %s") % " ".join(answers)


def _describe(tag: JudgedTag, case: Case) -> TagFigures:
    step, script = missed_step(tag, case), case.movers.run.scenario
    outcome = tag.state.assess(script.rules) if step and tag.state and script else None
    return TagFigures(
        patient=case.label,
        at_s=round(tag.at_s),
        tag=tag.colour.value,
        right=tag.right.value,
        verdict=tag.verdict.value,
        is_first=tag is case.judged_tags[0],
        is_reported=tag.is_reported,
        missed_step=step,
        reasoning=outcome.reasoning if outcome else None,
    )
