"""Who stands where and when, so that every trainee meets every card. Imports no Django.

Educators stand still, and each circle of them shares out one set of cards. Trainees move on one
place a round. Where they outnumber the stations, the further places are a waiting line.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Generic, TypeVar

CARDS = 16  # one for each pathway of START and JumpSTART; no other protocol has as many
SLOT_SECONDS = 20 * 60  # what a drill day's schedule allows

Person = TypeVar("Person")
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class StationVisit(Generic[Person]):
    round: int
    trainees: tuple[Person, ...]


@dataclass(frozen=True)
class CardStation(Generic[Person]):
    number: int
    cards: tuple[int, ...]  # card numbers, from 1
    visits: tuple[StationVisit[Person], ...]  # It has none in a round when nobody comes.

    @property
    def first_trainees(self) -> tuple[Person, ...]:
        return next((visit.trainees for visit in self.visits if visit.round == 1), ())


@dataclass(frozen=True)
class Circle(Generic[Person]):
    stations: tuple[CardStation[Person], ...]
    waiting_line: tuple[tuple[Person, ...], ...]  # its groups in the first round, front first

    @property
    def rounds(self) -> int:
        return len(self.stations) + len(self.waiting_line)


@dataclass(frozen=True)
class Rotation(Generic[Person]):
    circles: tuple[Circle[Person], ...]
    seconds_per_card: int
    spare_educators: int

    @property
    def stations(self) -> list[CardStation[Person]]:
        return [station for circle in self.circles for station in circle.stations]

    @property
    def rounds(self) -> int:
        return max(circle.rounds for circle in self.circles)

    @property
    def cards_per_round(self) -> int:
        return max(len(station.cards) for station in self.stations)

    @property
    def round_seconds(self) -> int:
        return self.cards_per_round * self.seconds_per_card

    @property
    def seconds(self) -> int:
        return self.rounds * self.round_seconds

    @property
    def largest_group(self) -> int:
        sizes = (len(visit.trainees) for station in self.stations for visit in station.visits)
        return max(sizes, default=0)

    @property
    def has_waiting_line(self) -> bool:
        return any(circle.waiting_line for circle in self.circles)

    @property
    def overruns_slot(self) -> bool:
        return self.seconds > SLOT_SECONDS


def plan_rotation(
    educators: int,
    trainees: Sequence[Person],
    *,
    seconds_per_card: int = 30,
    group_size: int | None = None,
) -> Rotation[Person]:
    """`group_size` is the most trainees at one station. Left out, it is the least that fits."""
    circle_count = max(1, min(ceil(educators / CARDS), ceil(len(trainees) / CARDS)))
    working = min(educators, circle_count * CARDS)
    posts = _share_out(range(1, working + 1), circle_count)
    crowds = _share_out(trainees, circle_count)
    if group_size is None:
        round_seconds = ceil(CARDS / len(posts[-1])) * seconds_per_card
        rounds = max(SLOT_SECONDS // round_seconds, len(posts[0]))
        group_size = max(1, ceil(len(crowds[0]) / rounds))
    circles = (_plan_circle(*each, group_size) for each in zip(posts, crowds, strict=True))
    return Rotation(tuple(circles), seconds_per_card, spare_educators=educators - working)


def _plan_circle(
    numbers: tuple[int, ...], trainees: tuple[Person, ...], group_size: int
) -> Circle[Person]:
    # Nobody doubles up while a station stands empty.
    group_count = max(ceil(len(trainees) / group_size), min(len(trainees), len(numbers)))
    groups = _share_out(trainees, group_count)
    places = max(len(numbers), group_count)

    def visits(place: int) -> tuple[StationVisit[Person], ...]:
        arrivals = ((turn + 1, (place - turn) % places) for turn in range(places))
        return tuple(
            StationVisit(turn, groups[group]) for turn, group in arrivals if group < group_count
        )

    hands = _share_out(range(1, CARDS + 1), len(numbers))
    return Circle(
        stations=tuple(
            CardStation(number, hands[i], visits(i)) for i, number in enumerate(numbers)
        ),
        waiting_line=tuple(reversed(groups[len(numbers) :])),
    )


def _share_out(items: Sequence[_Item], parts: int) -> list[tuple[_Item, ...]]:
    """Runs of `items` whose lengths differ by one at most, the longer ones first."""
    size, extra = divmod(len(items), parts or 1)
    edges = (part * size + min(part, extra) for part in range(parts + 1))
    return [tuple(items[start:end]) for start, end in pairwise(edges)]
