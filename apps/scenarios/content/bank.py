"""The cases and the mechanisms that cause them, read from the files beside this one."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from more_itertools import flatten, map_reduce

from apps.common.text.translation import by_language
from apps.scenarios.cards import Card, Change, Decline, Speciality
from apps.scenarios.cards.pictures import ClinicalPicture
from apps.scenarios.content.translating import translated
from apps.scenarios.triage import Findings

SIDES = ("left", "right")
USUAL_AGES = (3, 85)
_WOUNDS = ("severe_bleeding", "penetrating_injury", "severe_pain", "submersion_or_smoke")


@dataclass(frozen=True, kw_only=True)
class BankCase:
    """An injury and how it is played. `{side}` in its texts stands for left or right."""

    name: str
    picture: ClinicalPicture
    causes: tuple[str, ...]
    story: str
    injuries: str
    acting: str
    moulage: str
    history: str = ""  # where the injury comes with one
    ages: tuple[int, int] = USUAL_AGES
    gcs: int | None = None
    trapped: bool = False
    surgery: bool = False
    needs: tuple[Speciality, ...] = ()
    worsens: tuple[Change, ...] = ()
    serious: bool = False  # walks, but is more than slightly hurt
    slow_pulse: bool = False
    fatal: bool = False
    stridor: bool = False
    unlikely_to_survive: bool = False
    severe_bleeding: bool = False
    uncontrolled_bleeding: bool = False
    penetrating_injury: bool = False
    severe_pain: bool = False
    submersion_or_smoke: bool | None = None

    @property
    def wounds(self) -> dict[str, Any]:
        """The findings that tell Ten Second Triage, MITT and PRIOR what the story says."""
        return {name: getattr(self, name) for name in _WOUNDS}

    def ages_among(self, ages: range) -> range:
        """A case that reaches the usual oldest age does for those who are older still."""
        youngest, oldest = self.ages
        if ages.start > oldest >= USUAL_AGES[1]:
            return ages
        return range(max(ages.start, youngest), min(ages.stop, oldest + 1))

    def on_side(self, side: str) -> "BankCase":
        texts = ("story", "injuries", "acting", "moulage")
        return replace(self, **{name: getattr(self, name).format(side=side) for name in texts})


@dataclass(frozen=True)
class Cause:
    weight: int
    openings: list[str]


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    key: str
    name: str
    words: list[str]  # that tell of it in a scenario's title or story
    stems: list[str]  # the same in German and Italian, where they are parts of longer words
    story: str
    dispatch: str
    hazards: list[str]
    places: list[str]
    trapped_places: list[str]
    open_places: list[str]  # where those who can walk have got to
    causes: Mapping[str, Cause]
    is_variant: bool = False  # of another, so it adds nothing to cards that are drawn singly

    def can_cause(self, case: BankCase) -> bool:
        return not self.causes.keys().isdisjoint(case.causes)

    def count_mentions(self, text: str) -> int:
        words = re.findall(r"\w+", text.lower())
        return sum(word in self.words or any(x in word for x in self.stems) for word in words)


def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(name).read_text(encoding="utf-8"))


@cache
def cases() -> tuple[BankCase, ...]:
    return tuple(
        _case(picture, entry)
        for picture in ClinicalPicture
        for entry in read_toml(f"cases/{picture}.toml")["case"]
    )


@cache
def infant_cases() -> tuple[BankCase, ...]:
    """Played by dolls, so they are drawn only where such an age is asked for."""
    return _cases_of_any_picture("infants")


@cache
def special_cases() -> tuple[BankCase, ...]:
    """Drawn only for the protocols that ask about what decides them."""
    return _cases_of_any_picture("special_findings")


def every_case() -> tuple[BankCase, ...]:
    return (*cases(), *infant_cases(), *special_cases())


def _cases_of_any_picture(name: str) -> tuple[BankCase, ...]:
    usual = read_toml(f"cases/{name}.toml")
    entries = usual.pop("case")
    return tuple(_case(ClinicalPicture(entry.pop("picture")), usual | entry) for entry in entries)


def case_of(card: Card) -> BankCase | None:
    """The case that the card was drawn from, in its language, unless it has been rewritten."""
    known = _cases_by_injuries().get(card.injuries, [])
    return next((case for case in known if card.story.endswith(case.story)), None)


def with_wounds_from_the_bank(cards: Sequence[Card]) -> tuple[Card, ...]:
    """For cards that were drawn before they held `BankCase.wounds`. Others are left as they are."""
    unsaid = Findings()
    if any(getattr(x.findings, name) != getattr(unsaid, name) for x in cards for name in _WOUNDS):
        return tuple(cards)
    known = _cases_by_injuries()
    return tuple(
        card.with_findings(**known[card.injuries][0].wounds) if card.injuries in known else card
        for card in cards
    )


@cache
def _cases_by_injuries() -> dict[str, list[BankCase]]:
    sided = list(dict.fromkeys(case.on_side(side) for case in every_case() for side in SIDES))
    versions = by_language(lambda: translated(sided)).values()
    return map_reduce(flatten(versions), lambda case: case.injuries)


@cache
def mechanisms() -> Mapping[str, Mechanism]:
    return {key: _mechanism(key, entry) for key, entry in read_toml("mechanisms.toml").items()}


def _case(picture: ClinicalPicture, entry: dict[str, Any]) -> BankCase:
    values: dict[str, Any] = {
        name: tuple(each) if isinstance(each, list) else each for name, each in entry.items()
    }
    values["needs"] = tuple(map(Speciality, entry.get("needs", ())))
    values["worsens"] = tuple(
        Change(**{**change, "decline": Decline(change["decline"])})
        for change in entry.get("worsens", ())
    )
    return BankCase(picture=picture, **values)


def _mechanism(key: str, entry: dict[str, Any]) -> Mechanism:
    causes = {name: Cause(**cause) for name, cause in entry.pop("causes").items()}
    return Mechanism(key=key, causes=causes, **entry)
