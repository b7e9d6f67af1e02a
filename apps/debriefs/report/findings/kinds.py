"""The kinds of finding, and how one is written down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from apps.common.categories import category_words
from apps.common.text.translation import gettext as _
from apps.debriefs.report.findings.keys import finding_key
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.review import FindingTopic
from apps.debriefs.report.shape import Finding, Limitation


class FindingKind(StrEnum):
    """The worst first, then what went well in the order in which it is shown."""

    DIED_WAITING = "died_waiting"
    UNDER_TRIAGE = "under_triage"
    NOT_REACHED = "not_reached"
    UNACCOUNTED = "unaccounted"
    LEFT_EARLY = "left_early"
    LONG_WAIT = "long_wait"
    GOT_WORSE = "got_worse"
    OVERLOADED = "overloaded"
    WRONG_AREA = "wrong_area"
    MISSED_TARGET = "missed_target"
    OVER_TRIAGE = "over_triage"
    NOT_DONE = "not_done"

    DECLINE_PREVENTED = "decline_prevented"
    ACCURATE_TRIAGE = "accurate_triage"
    REDS_FIRST = "reds_first"
    TARGETS_MET = "targets_met"
    EVERYONE_REACHED = "everyone_reached"
    TAG_CORRECTED = "tag_corrected"
    WITHIN_CAPACITY = "within_capacity"
    ALL_ACCOUNTED_FOR = "all_accounted_for"
    QUICK_LOADING = "quick_loading"
    RIGHT_AREAS = "right_areas"
    CHECKLIST_DONE = "checklist_done"

    @property
    def label(self) -> str:
        return _facts()[self][0]

    @property
    def topic(self) -> FindingTopic:
        return _facts()[self][1]

    @property
    def rank(self) -> int:
        return list(FindingKind).index(self)

    @property
    def went_well(self) -> bool:
        return self.rank >= FindingKind.DECLINE_PREVENTED.rank


def _facts() -> dict[FindingKind, tuple[str, FindingTopic]]:
    return {
        FindingKind.DIED_WAITING: (_("Died waiting"), FindingTopic.TREATMENT),
        FindingKind.UNDER_TRIAGE: (_("Under-triage"), FindingTopic.TRIAGE),
        FindingKind.NOT_REACHED: (_("Not reached"), FindingTopic.TRIAGE),
        FindingKind.UNACCOUNTED: (_("Never accounted for"), FindingTopic.HOSPITALS),
        FindingKind.LEFT_EARLY: (_("Left before the most urgent"), FindingTopic.TRANSPORT),
        FindingKind.LONG_WAIT: (_("Long wait for transport"), FindingTopic.TRANSPORT),
        FindingKind.GOT_WORSE: (_("Got worse while waiting"), FindingTopic.TREATMENT),
        FindingKind.OVERLOADED: (_("Hospital over capacity"), FindingTopic.HOSPITALS),
        FindingKind.WRONG_AREA: (_("Wrong area"), FindingTopic.TREATMENT),
        FindingKind.MISSED_TARGET: (_("Missed time target"), FindingTopic.COMMAND),
        FindingKind.OVER_TRIAGE: (_("Over-triage"), FindingTopic.TRIAGE),
        FindingKind.NOT_DONE: (_("Left undone"), FindingTopic.COMMAND),
        FindingKind.DECLINE_PREVENTED: (_("Treated in time"), FindingTopic.TREATMENT),
        FindingKind.ACCURATE_TRIAGE: (_("Accurate triage"), FindingTopic.TRIAGE),
        FindingKind.REDS_FIRST: (
            _("%(Red)s patients first") % category_words(),
            FindingTopic.TRANSPORT,
        ),
        FindingKind.TARGETS_MET: (_("Time targets met"), FindingTopic.COMMAND),
        FindingKind.EVERYONE_REACHED: (_("Everyone reached"), FindingTopic.TRIAGE),
        FindingKind.TAG_CORRECTED: (_("Wrong tag put right"), FindingTopic.TRIAGE),
        FindingKind.WITHIN_CAPACITY: (_("Hospitals within capacity"), FindingTopic.HOSPITALS),
        FindingKind.ALL_ACCOUNTED_FOR: (_("Everyone accounted for"), FindingTopic.HOSPITALS),
        FindingKind.QUICK_LOADING: (_("Quick loading"), FindingTopic.TRANSPORT),
        FindingKind.RIGHT_AREAS: (_("Areas kept apart"), FindingTopic.TREATMENT),
        FindingKind.CHECKLIST_DONE: (_("Checklist complete"), FindingTopic.COMMAND),
    }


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
