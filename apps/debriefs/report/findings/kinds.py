"""The kinds of finding, and how one is written down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self

from apps.common.categories import category_words
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.debriefs.report.findings.keys import finding_key
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.review import FindingTopic
from apps.debriefs.report.shape import Finding, Limitation


class FindingKind(StrEnum):
    """The worst first, then what went well in the order in which it is shown."""

    DIED_WAITING = "died_waiting", FindingTopic.TREATMENT, gettext_noop("Died waiting")
    UNDER_TRIAGE = "under_triage", FindingTopic.TRIAGE, gettext_noop("Under-triage")
    NOT_REACHED = "not_reached", FindingTopic.TRIAGE, gettext_noop("Not reached")
    UNACCOUNTED = "unaccounted", FindingTopic.HOSPITALS, gettext_noop("Never accounted for")
    LEFT_EARLY = "left_early", FindingTopic.TRANSPORT, gettext_noop("Left before the most urgent")
    LONG_WAIT = "long_wait", FindingTopic.TRANSPORT, gettext_noop("Long wait for transport")
    GOT_WORSE = "got_worse", FindingTopic.TREATMENT, gettext_noop("Got worse while waiting")
    OVERLOADED = "overloaded", FindingTopic.HOSPITALS, gettext_noop("Hospital over capacity")
    WRONG_AREA = "wrong_area", FindingTopic.TREATMENT, gettext_noop("Wrong area")
    MISSED_TARGET = "missed_target", FindingTopic.COMMAND, gettext_noop("Missed time target")
    OVER_TRIAGE = "over_triage", FindingTopic.TRIAGE, gettext_noop("Over-triage")
    NOT_DONE = "not_done", FindingTopic.COMMAND, gettext_noop("Left undone")

    DECLINE_PREVENTED = "decline_prevented", FindingTopic.TREATMENT, gettext_noop("Treated in time")
    ACCURATE_TRIAGE = "accurate_triage", FindingTopic.TRIAGE, gettext_noop("Accurate triage")
    REDS_FIRST = "reds_first", FindingTopic.TRANSPORT, gettext_noop("%(Red)s patients first")
    TARGETS_MET = "targets_met", FindingTopic.COMMAND, gettext_noop("Time targets met")
    EVERYONE_REACHED = "everyone_reached", FindingTopic.TRIAGE, gettext_noop("Everyone reached")
    TAG_CORRECTED = "tag_corrected", FindingTopic.TRIAGE, gettext_noop("Wrong tag put right")
    WITHIN_CAPACITY = (
        "within_capacity",
        FindingTopic.HOSPITALS,
        gettext_noop("Hospitals within capacity"),
    )
    ALL_ACCOUNTED_FOR = (
        "all_accounted_for",
        FindingTopic.HOSPITALS,
        gettext_noop("Everyone accounted for"),
    )
    QUICK_LOADING = "quick_loading", FindingTopic.TRANSPORT, gettext_noop("Quick loading")
    RIGHT_AREAS = "right_areas", FindingTopic.TREATMENT, gettext_noop("Areas kept apart")
    CHECKLIST_DONE = "checklist_done", FindingTopic.COMMAND, gettext_noop("Checklist complete")

    topic: FindingTopic
    _label: str

    def __new__(cls, value: str, topic: FindingTopic = FindingTopic.OTHER, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_, member.topic, member._label = value, topic, label
        return member

    @property
    def label(self) -> str:
        return _(self._label) % category_words()

    @property
    def rank(self) -> int:
        return list(FindingKind).index(self)

    @property
    def went_well(self) -> bool:
        return self.rank >= FindingKind.DECLINE_PREVENTED.rank


@dataclass
class FindingCollector:
    """Collects what is found, and what the evidence leaves open."""

    open_questions: list[Limitation] = field(default_factory=list)
    _weighed: list[tuple[int, float, Finding]] = field(default_factory=list)

    def add(
        self,
        kind: FindingKind,
        text: str,
        evidence: str = "",
        *,
        about: str = "",
        patients: Sequence[str] = (),
        at_s: float | None = None,
        weight: float = 0,
    ) -> None:
        """`about` tells it from others of its kind across rebuilds, and `weight` orders them."""
        finding = Finding(
            key=finding_key(kind, about, patients),
            kind=kind.value,
            topic=kind.topic.value,
            patients=list(patients),
            at_s=None if at_s is None else round(at_s),
            text=text,
            evidence=evidence,
            drafted=None,
            goes_first=False,
            is_outdated=False,
        )
        self._weighed.append((kind.rank, -weight, finding))

    def leave_open(self, kind: FindingKind, sentence: str, patients: Sequence[str]) -> None:
        """The sentence has a place for the patients. With none, there is nothing to say."""
        if patients:
            text = sentence % {"patients": format_patients(patients)}
            self.open_questions.append(Limitation(kind=f"{kind}_unknown", text=text))

    def in_order(self) -> list[Finding]:
        ordered = sorted(self._weighed, key=lambda each: (*each[:2], each[2]["at_s"] or 0))
        return [each for *_rank, each in ordered]
