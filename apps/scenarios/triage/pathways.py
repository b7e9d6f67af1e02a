"""The ways through each protocol, and a triage's result."""

from dataclasses import dataclass
from enum import StrEnum
from string import digits
from typing import Self

from apps.common.categories import Category
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.scenarios.triage.protocols import Protocol


class Branch(StrEnum):
    """One way through a protocol's chart, from the first question to a tag."""

    category: Category
    """The usual one. An infant on C9 can be green, so ask `triage` for a patient's."""
    _description: str

    def __new__(cls, code: str, category: Category = Category.RED, description: str = "") -> Self:
        member = str.__new__(cls, code)
        member._value_, member.category, member._description = code, category, description
        return member

    @property
    def protocol(self) -> Protocol:
        name = self.rstrip(digits)
        return {"A": Protocol.START, "C": Protocol.JUMPSTART}.get(name) or Protocol(name)

    @property
    def description(self) -> str:
        return _(self._description)

    @property
    def label(self) -> str:
        """For pages and papers, where a code never stands without its words."""
        return f"{self}: {self.description}"


class Pathway(Branch):
    """The 16 of START (A, for adult) and JumpSTART (C, for child), as drill manuals count them."""

    A1 = "A1", Category.GREEN, gettext_noop("Adult who walks")
    A2 = "A2", Category.BLACK, gettext_noop("Adult not breathing, even with the airway open")
    A3 = "A3", Category.RED, gettext_noop("Adult who breathes once the airway is opened")
    A4 = "A4", Category.RED, gettext_noop("Adult with more than 30 breaths a minute")
    A5 = "A5", Category.RED, gettext_noop("Adult with no radial pulse, or refill over 2 s")
    A6 = "A6", Category.RED, gettext_noop("Adult who does not obey simple commands")
    A7 = "A7", Category.YELLOW, gettext_noop("Adult who cannot walk but passes every check")
    C1 = "C1", Category.GREEN, gettext_noop("Child who walks")
    C2 = "C2", Category.RED, gettext_noop("Child who breathes once the airway is opened")
    C3 = "C3", Category.BLACK, gettext_noop("Child with no breathing and no pulse")
    C4 = "C4", Category.RED, gettext_noop("Child who breathes after 5 rescue breaths")
    C5 = "C5", Category.BLACK, gettext_noop("Child not breathing after 5 rescue breaths")
    C6 = "C6", Category.RED, gettext_noop("Child with under 15 or over 45 breaths a minute")
    C7 = "C7", Category.RED, gettext_noop("Child who breathes but has no palpable pulse")
    C8 = "C8", Category.RED, gettext_noop("Child who postures or is unresponsive")
    C9 = "C9", Category.YELLOW, gettext_noop("Child who cannot walk but passes every check")


class OtherBranch(Branch):
    """Those of the other protocols, numbered down the chart."""

    MSTART1 = "mSTaRT1", Category.GREEN, gettext_noop("Walks")
    MSTART2 = "mSTaRT2", Category.BLACK, gettext_noop("Has a fatal injury")
    MSTART3 = "mSTaRT3", Category.RED, gettext_noop("Breathes once the airway is opened")
    MSTART4 = "mSTaRT4", Category.BLACK, gettext_noop("Does not breathe, even with the airway open")
    MSTART5 = "mSTaRT5", Category.RED, gettext_noop("Takes under 10 or over 30 breaths a minute")
    MSTART6 = "mSTaRT6", Category.RED, gettext_noop("Has a spurting bleed that cannot be stopped")
    MSTART7 = "mSTaRT7", Category.RED, gettext_noop("Has no radial pulse")
    MSTART8 = "mSTaRT8", Category.RED, gettext_noop("Does not obey simple commands")
    MSTART9 = "mSTaRT9", Category.RED, gettext_noop("Has an inhalation injury with stridor")
    MSTART10 = "mSTaRT10", Category.YELLOW, gettext_noop("Cannot walk but passes every check")
    SALT1 = "SALT1", Category.BLACK, gettext_noop("Does not breathe after life-saving steps")
    SALT2 = "SALT2", Category.RED, gettext_noop("Fails a check, and is likely to survive")
    SALT3 = "SALT3", Category.GREY, gettext_noop("Fails a check, and is unlikely to survive")
    SALT4 = "SALT4", Category.GREEN, gettext_noop("Passes every check, with minor injuries only")
    SALT5 = (
        "SALT5",
        Category.YELLOW,
        gettext_noop("Passes every check, with more than minor injuries"),
    )
    TST1 = "TST1", Category.GREEN, gettext_noop("Walks")
    TST2 = "TST2", Category.RED, gettext_noop("Cannot walk, and is bleeding severely")
    TST3 = (
        "TST3",
        Category.RED,
        gettext_noop("Talks, with a penetrating injury of the neck or trunk"),
    )
    TST4 = (
        "TST4",
        Category.YELLOW,
        gettext_noop("Talks, with no penetrating injury of the neck or trunk"),
    )
    TST5 = "TST5", Category.RED, gettext_noop("Does not talk, but breathes")
    TST6 = "TST6", Category.SILVER, gettext_noop("Does not breathe, even with the airway open")
    MITT1 = "MITT1", Category.RED, gettext_noop("Has catastrophic bleeding")
    MITT2 = "MITT2", Category.GREEN, gettext_noop("Walks")
    MITT3 = "MITT3", Category.BLACK, gettext_noop("Does not breathe, even with the airway open")
    MITT4 = "MITT4", Category.RED, gettext_noop("Does not respond to voice")
    MITT5 = "MITT5", Category.RED, gettext_noop("Is under 2 years old, and does not walk")
    MITT6 = "MITT6", Category.RED, gettext_noop("Takes under 12 or over 23 breaths a minute")
    MITT7 = "MITT7", Category.RED, gettext_noop("Has a heart rate of 100 or more")
    MITT8 = "MITT8", Category.YELLOW, gettext_noop("Cannot walk but passes every check")
    PRIOR1 = "PRIOR1", Category.RED, gettext_noop("Is bleeding severely")
    PRIOR2 = "PRIOR2", Category.RED, gettext_noop("Is unconscious, or has a blocked airway")
    PRIOR3 = "PRIOR3", Category.RED, gettext_noop("Has clearly abnormal breathing")
    PRIOR4 = "PRIOR4", Category.RED, gettext_noop("Has no radial pulse, or a clearly slow refill")
    PRIOR5 = "PRIOR5", Category.RED, gettext_noop("Is confused or drowsy, or does not obey")
    PRIOR6 = "PRIOR6", Category.RED, gettext_noop("Has severe pain in the chest, abdomen or pelvis")
    PRIOR7 = "PRIOR7", Category.YELLOW, gettext_noop("Cannot walk but passes every check")
    PRIOR8 = "PRIOR8", Category.GREEN, gettext_noop("Walks, and passes every check")


BRANCHES: tuple[Branch, ...] = (*Pathway, *OtherBranch)


def branches_of(protocol: Protocol | None) -> tuple[Branch, ...]:
    """With no protocol, those of the two that go by age. Triage Sort is a sum, and has none."""
    return tuple(x for x in BRANCHES if x.protocol is protocol) if protocol else tuple(Pathway)


@dataclass(frozen=True, slots=True)
class Step:
    question: str  # as on the chart
    answer: str  # what was found, as a sentence that can stand alone

    def __str__(self) -> str:
        return self.answer


@dataclass(frozen=True, slots=True)
class TriageOutcome:
    protocol: Protocol
    category: Category
    branch: Branch | None  # None for Triage Sort
    steps: tuple[Step, ...]

    @property
    def pathway(self) -> Pathway | None:
        """The branch, if it is one of START's or JumpSTART's."""
        return self.branch if isinstance(self.branch, Pathway) else None

    @property
    def reasoning(self) -> str:
        return " ".join(step.answer for step in self.steps)
