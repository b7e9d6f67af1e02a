"""What each unit, shift and station did. It names no person."""

from collections import defaultdict
from collections.abc import Sequence

from apps.common.categories import Category
from apps.common.text import natural_order
from apps.debriefs.analysis.cases import Case, JudgedTag
from apps.debriefs.report.shape import PartFigures, PatientFigures, PatientTimes, narrowed
from apps.debriefs.report.times import median_time
from apps.runs.records import EventKind, RunRecord
from apps.runs.records.units import Split, credited
from apps.scenarios.triage import tally_verdicts


def describe_splits(
    run: RunRecord, cases: Sequence[Case], patients: Sequence[PatientFigures]
) -> dict[str, list[PartFigures]]:
    """Only the splits that tell anything. What nobody is credited with comes last, with no name."""
    splits = {split.value: _describe(run, split, cases, patients) for split in Split}
    return {split: parts for split, parts in splits.items() if any(x["name"] for x in parts)}


def _describe(
    run: RunRecord, split: Split, cases: Sequence[Case], patients: Sequence[PatientFigures]
) -> list[PartFigures]:
    def units_in(case: Case, *kinds: EventKind) -> list[str]:
        """An entry with no unit may well tell of the same thing as one that has it."""
        units = [note.event.unit for note in case.story.noted(*kinds)]
        return [unit for unit in units if unit] or units

    tags, treated, carried = defaultdict(list), defaultdict(set), defaultdict(list)
    for case, figures in zip(cases, patients, strict=True):
        for tag in case.judged_tags[:1]:
            tags[credited(run.units, tag.unit, split)].append(tag)
        for unit in units_in(case, EventKind.TREATED):
            treated[credited(run.units, unit, split)].add(case.label)
        carriers = units_in(case, EventKind.LEFT, EventKind.ARRIVED)
        if carriers or figures["arrived_s"] is not None:
            carried[credited(run.units, carriers[0] if carriers else "", split)].append(figures)
    everyone = credited(run.units, "", split)
    names = {*tags, *treated, *carried, *filter(None, [everyone])}
    return [
        _part(name, tags[name], len(treated[name]), carried[name], is_whole=names == {everyone})
        for name in sorted(names, key=lambda name: (not name, natural_order(name), name))
    ]


def _part(
    name: str, tags: list[JudgedTag], treated: int, carried: list[PatientFigures], *, is_whole: bool
) -> PartFigures:
    score = tally_verdicts(tag.verdict for tag in tags)
    reds = [tag for tag in tags if tag.right is Category.RED]
    return PartFigures(
        name=name,
        is_whole=is_whole,
        tagged=score.tagged,
        right=score.right,
        over=score.over,
        under=score.under,
        reds=len(reds),
        reds_missed=sum(tag.colour is not Category.RED for tag in reds),
        treated=treated,
        carried=[narrowed(PatientTimes, each) for each in carried],
        median_s=median_time(carried) if carried else None,
    )
