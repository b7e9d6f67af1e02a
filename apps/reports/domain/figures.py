"""The few figures of a run that the report, the trends and the comparison all use."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NotRequired, TypedDict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from apps.common.categories import Category, category_words
from apps.common.templatetags.common import percent
from apps.common.text.durations import format_clock, format_duration
from apps.common.text.translation import format_number
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.analysis.statistics import CensoredTimes
from apps.debriefs.report.shape import (
    AdmissionsFigures,
    DebriefReport,
    Finding,
    ItemFigures,
    PatientTimes,
    TrendFigures,
    TriageCounts,
)
from apps.debriefs.report.times import censored_times, median_time
from apps.drills.roles import Post
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.reports.domain.drafting.hospitals import Hospitals, hospitals_about

_MOST_LOST = 0.2

Figures = DebriefReport | TrendFigures


@dataclass(frozen=True)
class Seen:
    """How many a figure rests on, of how many that it is about."""

    count: int
    of: int
    verb: str = ""
    are_arrivals: bool = False

    def __str__(self) -> str:
        return (_("%(count)d of %(of)d %(verb)s") % vars(self)).strip()

    @property
    def share(self) -> float:
        return self.count / self.of

    def is_smaller_share_than(self, other: "Seen") -> bool:
        return self.count * other.of < other.count * self.of


@dataclass(frozen=True)
class Arrivals:
    """Some of a run's patients, those who never arrived among them."""

    patients: list[PatientTimes]
    measure: str

    @cached_property
    def times(self) -> CensoredTimes:
        return censored_times(self.patients)

    @property
    def count(self) -> int:
        return len(self.patients)

    @property
    def arrived(self) -> int:
        return len(self.times.arrived)

    @property
    def seen(self) -> Seen:
        verb = (
            pgettext("after a count of patients", "arrived")
            if self.measure == Measure.HOSPITAL
            else pgettext("after a count of patients", "left")
        )
        return Seen(self.arrived, self.count, verb, are_arrivals=True)

    @property
    def is_expected(self) -> bool:
        """The dead stay where they are, so it says nothing that none of them arrived."""
        return bool(self.arrived) or any(each["category"] in TRANSPORTED for each in self.patients)

    @cached_property
    def median_s(self) -> float | None:
        """Kaplan-Meier's, but only where ending the run early cannot have pulled it down.

        It would be if exactly half had arrived, or if many were lost from sight on the way.
        """
        median = median_time(self.patients) if 2 * self.arrived > self.count else None
        if median is None:
            return None
        lost = self.count - self.arrived - sum(time >= median for time in self.times.censored)
        return median if lost <= _MOST_LOST * self.count else None

    @property
    def last_s(self) -> float | None:
        return max(self.times.arrived, default=None) if self.arrived == self.count else None


def arrivals_of(debrief: Figures, *categories: Category) -> Arrivals:
    """Of these categories, or else of all that go to hospital."""
    chosen = categories or TRANSPORTED
    patients = [each for each in debrief["patients"] if each["category"] in chosen]
    return Arrivals(patients, debrief["measure"])


class RunCounts(TypedDict):
    to_transport: int
    reds: int
    reds_arrived: int
    reds_tagged: int
    reds_missed: int


class HospitalFinding(TypedDict):
    hospital: str
    text: str


class RunFigures(TypedDict):
    name: str
    patients: int
    tagged: int
    right: int
    over: int
    under: int
    critical: int
    measure: str
    arrived: int
    median_s: float | None
    red_median_s: float | None
    counts: NotRequired[RunCounts]
    """Missing in what release 0.1.0 drafted, whose medians are of the arrivals alone."""
    admissions: NotRequired[AdmissionsFigures]
    """Only where a hospital kept a log. The hospitals' annexes are made of it."""
    hospital_findings: NotRequired[list[HospitalFinding]]


def figures_of(debrief: DebriefReport, hospitals: Hospitals) -> RunFigures:
    triage = debrief["triage"]
    everyone, reds = arrivals_of(debrief), arrivals_of(debrief, Category.RED)
    figures = RunFigures(
        name=debrief["run"]["name"],
        patients=len(debrief["patients"]),
        tagged=triage["tagged"] if triage else 0,
        right=triage["right"] if triage else 0,
        over=triage["over"] if triage else 0,
        under=triage["under"] if triage else 0,
        critical=triage["critical"] if triage else 0,
        measure=debrief["measure"],
        arrived=everyone.arrived,
        median_s=everyone.median_s,
        red_median_s=reds.median_s,
        counts=RunCounts(
            to_transport=everyone.count,
            reds=reds.count,
            reds_arrived=reds.arrived,
            reds_tagged=triage["reds"] if triage else 0,
            reds_missed=triage["reds_missed"] if triage else 0,
        ),
    )
    if admissions := debrief["admissions"]:
        figures["admissions"] = _with_todays_names(admissions, hospitals)
        figures["hospital_findings"] = [
            HospitalFinding(hospital=hospital.name, text=told_as(finding))
            for finding in (*debrief["findings"], *debrief["strengths"])
            for hospital in hospitals_about(finding, hospitals)
        ]
    return figures


def told_as(finding: Finding) -> str:
    """In an evaluator's words, unless the facts have changed under them."""
    return (finding["drafted"] if finding["is_outdated"] else None) or finding["text"]


def _with_todays_names(admissions: AdmissionsFigures, hospitals: Hospitals) -> AdmissionsFigures:
    """So that one which was renamed between two runs has one annex."""
    renamed, names = deepcopy(admissions), {name: x.name for name, x in hospitals.items()}
    for log in renamed["hospitals"]:
        log["name"] = names[log["name"]]
    for patient in renamed["patients"]:
        for key in ("hospital", "sent_to"):
            patient[key] = names.get(patient[key] or "", patient[key])
    return renamed


def triage_shares(triage: TriageCounts) -> Iterator[tuple[str, int, Seen]]:
    """Each one's title, 1 if more is better or -1 if less is, and its counts."""
    yield _("Right first tags"), 1, Seen(triage["right"], triage["tagged"])
    yield _("Over-triage"), -1, Seen(triage["over"], triage["tagged"])
    yield _("Under-triage"), -1, Seen(triage["under"], triage["tagged"])
    if triage["reds"]:
        title = _("%(Red)s patients missed") % category_words()
        yield title, -1, Seen(triage["reds_missed"], triage["reds"])


def checklist_items(debrief: Figures, *posts: Post) -> list[ItemFigures]:
    """Of the checklists of `posts`, or else of all."""
    checklists = debrief["command"]["checklists"]
    chosen = (each for each in checklists if not posts or each["post"] in posts)
    return [item for each in chosen for item in each["items"]]


def command_times(debrief: Figures) -> dict[str, ItemFigures]:
    """The items that were timed against a target, by their wording."""
    if not debrief["command"]["is_first_arrival_known"]:
        return {}  # each time is then only the least that it can have been
    return {
        item["text"]: item
        for item in checklist_items(debrief)
        if item["target_s"] is not None and item["taken_s"] is not None
    }


def measure_label(measure: str) -> str:
    return _("Time to hospital") if measure == Measure.HOSPITAL else _("Time to leaving the scene")


class FigureUnit(StrEnum):
    SHARE = "share"
    SECONDS = "seconds"
    STOPWATCH = "stopwatch"
    """Seconds too, of something short enough for them to matter."""
    OUT_OF_TEN = "out_of_ten"
    COUNT = "count"

    def format_value(self, value: float) -> str:
        if self is FigureUnit.SECONDS:
            return format_duration(value)
        if self is FigureUnit.STOPWATCH:
            return format_clock(value)
        if self is FigureUnit.SHARE:
            return percent(value)
        return format_number(value, ".1f" if self is FigureUnit.OUT_OF_TEN else "g")

    def rounded(self, value: float) -> float:
        """The number that `format_value` shows."""
        if self is FigureUnit.SHARE:
            return int(percent(value).removesuffix("%")) / 100
        if self is FigureUnit.SECONDS and round(value) >= 60:
            return 60 * int(value / 60 + 0.5)
        return round(value, 1) if self is FigureUnit.OUT_OF_TEN else round(value)

    def format_change(self, change: float) -> str:
        """Of a difference between rounded values, which must not be rounded again."""
        if not change:
            return _("none")
        size = self.format_value(abs(change))
        if self is FigureUnit.SHARE:
            points = round(abs(change) * 100)
            size = ngettext("%d point", "%d points", points) % points
        elif self is FigureUnit.SECONDS and change % 60:
            size = _("%(seconds)d s") % {"seconds": abs(change)}
        return f"{'+' if change > 0 else '−'}{size}"
