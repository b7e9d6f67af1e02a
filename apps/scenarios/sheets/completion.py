"""Every way in which a card with gaps could be completed, and the colour that each gives."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from itertools import product
from typing import Any

from apps.common.categories import Category
from apps.scenarios.cards.normal import normal_for
from apps.scenarios.sheets.phrases import NORMAL_RATE, CardValues
from apps.scenarios.sheets.ranges import Range
from apps.scenarios.triage import (
    Avpu,
    Findings,
    ImpossibleFindingsError,
    MissingFindingError,
    TriageOutcome,
)
from apps.scenarios.triage.consistency import LIMITS
from apps.scenarios.triage.findings import WALKING_AGE

Assess = Callable[[CardValues], TriageOutcome | None]
"""Raises `FindingsError`. None is for someone who is not triaged."""

# One value from each band that some protocol tells apart, the healthiest first.
_ABNORMAL_RATES = (36, 50, 24, 12, 8, 4, 0)
_VALUES: dict[str, tuple[Any, ...]] = {
    "age": (35, 6),
    "capillary_refill": (1, 3, 4, 5, 6),
    "avpu": tuple(Avpu),
    "gcs": (15, 10, 7, 4, 3),
}
_LOW_PRESSURES = (80, 60, 30, 0)
_FASTEST_NORMAL_RATE = 30  # An infant's may be faster, but START would then say red.


@dataclass(frozen=True)
class Completion:
    filled: CardValues
    """The value that it gives to each gap."""
    category: Category | None


def make_findings(said: CardValues) -> Findings:
    return Findings(
        **{each.name: said[each.name] for each in fields(Findings) if each.name in said}
    )


def list_completions(said: CardValues, implied: CardValues, assess: Assess) -> list[Completion]:
    """The most normal one first. A gap is a `Range`, or a finding that the path needs and lacks.

    `implied` has the only value for some of those. Raises if no patient could be like this.
    """

    def complete(filled: CardValues) -> Iterator[Completion]:
        values = said | filled
        try:
            result = assess(values)
            yield Completion(filled, result.category if result else None)
        except MissingFindingError as error:
            name = error.fields[0]
            known = _implications(values) | implied
            for value in [known[name]] if name in known else values_for(name, values):
                yield from complete(filled | {name: value})
        except ImpossibleFindingsError as error:
            refusals.append(error)

    completions: list[Completion] = []
    refusals: list[ImpossibleFindingsError] = []
    spans = {name: span for name, span in said.items() if isinstance(span, Range)}
    ages = _within("age", spans.pop("age"), {}) if "age" in spans else [None]
    for age in ages:
        aged = {} if age is None else {"age": age}
        for values in product(*(_within(name, span, said | aged) for name, span in spans.items())):
            completions += complete(aged | dict(zip(spans, values, strict=True)))
    if not completions:
        raise refusals[0]
    return completions


def find_deciding_gap(completions: list[Completion]) -> str | None:
    """The first gap on which the colour depends, or None if the colour is certain."""
    if len({each.category for each in completions}) == 1:
        return None
    colours: dict[str, dict[Any, set[Category | None]]] = {}
    for each in completions:
        for name, value in each.filled.items():
            colours.setdefault(name, {}).setdefault(value, set()).add(each.category)
    open_gaps = [name for name in colours if len(colours[name]) > 1]
    deciding = (name for name in open_gaps if len(set(map(frozenset, colours[name].values()))) > 1)
    return next(deciding, open_gaps[0])


def values_for(name: str, said: Mapping[str, Any]) -> tuple[Any, ...]:
    """What a finding could be, with the normal value first."""
    normal = normal_for(said.get("age"))
    if name == "respiratory_rate":
        return (min(sum(normal.breaths) // 2, _FASTEST_NORMAL_RATE), *_ABNORMAL_RATES)
    if name == "systolic_pressure":
        return (sum(normal.systolic) // 2, *_LOW_PRESSURES)
    if name == "heart_rate":
        return (sum(normal.heart_rate) // 2, 110, 130, 150, 50)
    return _VALUES.get(name, (True, False))


def _within(name: str, span: Range, said: CardValues) -> list[float]:
    usual = values_for(name, said)
    if span is NORMAL_RATE:
        return [usual[0]]
    # "Under 30 breaths" is said of someone who breathes.
    low = max(span.low, 1 if name == "respiratory_rate" else 0)
    high = min(span.high, LIMITS.get(name, (0, 300))[1])
    values = [*filter(None, [span.usual, *usual]), (low + high) // 2, low, high]
    return list(dict.fromkeys(each for each in values if low <= each <= high)) or [low]


def _implications(said: CardValues) -> CardValues:
    """What goes without saying, although the rules would not refuse its opposite."""
    implied: CardValues = {}
    if said.get("avpu") == Avpu.ALERT or said.get("gcs") == LIMITS["gcs"][1]:
        implied |= {"obeys": True, "avpu": Avpu.ALERT}
    if said.get("heart_rate") == 0:
        implied["pulse"] = False
    if (age := said.get("age")) is not None and age < WALKING_AGE:
        implied["walks"] = False
    return implied
