"""What people have made of a debrief: edits to its findings, and notes."""

from dataclasses import dataclass

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop

LONGEST_TEXT = 1000
LONGEST_KEY = 300
LONGEST_SPEAKER = 80
LONGEST_BASIS = 40
OWN = "own"
"""The kind of a finding that an evaluator added."""


class FindingTopic(Labelled):
    TRIAGE = "triage", gettext_noop("Triage")
    TREATMENT = "treatment", gettext_noop("Treatment")
    TRANSPORT = "transport", gettext_noop("Transport")
    HOSPITALS = "hospitals", gettext_noop("Hospitals")
    COMMAND = "command", gettext_noop("Command")
    OTHER = "other", gettext_noop("Other")


@dataclass(frozen=True)
class EditRecord:
    """A change to the finding with this key, or a finding of the evaluator's own."""

    key: str
    text: str = ""
    """Blank to keep the drafted wording."""
    is_struck: bool = False
    goes_first: bool = False
    # Only an own finding has the rest.
    went_well: bool = False
    topic: str = FindingTopic.OTHER.value
    at_s: int | None = None
    basis: str = ""
    """The finding's figures when it was edited, as a fingerprint. Blank if they are not known."""

    @property
    def is_own(self) -> bool:
        return self.key.startswith(f"{OWN}:")


@dataclass(frozen=True)
class RemarkRecord:
    speaker: str
    """A role, never a name."""
    text: str


@dataclass(frozen=True)
class DebriefReview:
    edits: tuple[EditRecord, ...] = ()
    remarks: tuple[RemarkRecord, ...] = ()
