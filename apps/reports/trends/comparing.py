"""Any two runs, figure by figure, and how they differ apart from how well they went."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.text import fold
from apps.common.text.durations import format_duration
from apps.common.text.translation import in_sentence, quoted
from apps.debriefs.analysis.statistics import SIGNIFICANT, CensoredTimes, LogRank, log_rank
from apps.debriefs.domain.building import debrief_state
from apps.debriefs.models import Debrief
from apps.debriefs.report.shape import DebriefReport
from apps.drills.models import Session
from apps.reports.domain.figures import (
    FigureUnit,
    Seen,
    arrivals_of,
    command_times,
    measure_label,
    triage_shares,
)
from apps.runs.models import Run


@dataclass(frozen=True)
class ComparedFigure:
    title: str
    unit: FigureUnit
    better: int
    """1 if more is better, -1 if less is, and 0 if neither."""


@dataclass(frozen=True)
class RunValue:
    value: float | None = None
    seen: Seen | None = None
    times: CensoredTimes | None = None
    """Of a median, for the log-rank test."""
    flaw: str = ""
    """Why it earns no praise, whatever its value."""


@dataclass(frozen=True)
class ComparisonRow:
    figure: ComparedFigure
    before: RunValue
    after: RunValue
    are_alike: bool

    @property
    def change(self) -> float | None:
        """Between the figures as they are shown."""
        if self.before.value is None or self.after.value is None:
            return None
        rounded = self.figure.unit.rounded
        return round(rounded(self.after.value) - rounded(self.before.value), 6)

    @cached_property
    def log_rank(self) -> LogRank | None:
        before, after = self.before.times, self.after.times
        return log_rank(before, after) if before and after else None

    @property
    def may_be_chance(self) -> bool:
        return self.log_rank is None or self.log_rank.p >= SIGNIFICANT

    @property
    def is_better(self) -> bool | None:
        """None unless one of the two can fairly be called the better."""
        return None if self.why_no_verdict else self._looks_better

    @property
    def why_no_verdict(self) -> str:
        """To call the later run worse is to call the earlier one better, so both are checked."""
        if self._looks_better is None:
            return ""
        ahead = self.after if self._looks_better else self.before
        behind = self.before if self._looks_better else self.after
        if ahead.seen and behind.seen:
            is_smaller = ahead.seen.is_smaller_share_than(behind.seen)
            if ahead.seen.are_arrivals and (is_smaller or ahead.seen.count < behind.seen.count):
                return _("The quicker run has fewer arrivals.")
            if is_smaller:
                return _("Less was seen of the run that looks better.")
        if self.log_rank and self.log_rank.first_is_sooner == self._looks_better:
            return _("The patients' times as a whole point the other way.")
        return ahead.flaw

    @property
    def _looks_better(self) -> bool | None:
        if not (self.change and self.figure.better and self.are_alike):
            return None
        return self.change * self.figure.better > 0


@dataclass(frozen=True)
class RunComparison:
    is_simulated: bool
    earlier: Debrief
    later: Debrief
    differences: list[str]
    rows: list[ComparisonRow]


def compare_runs(one: Run, other: Run) -> RunComparison:
    """A figure that only one has gets a row to itself, so unlike times are never subtracted."""
    if one == other:
        raise InputError(_("Choose two different runs."))
    runs = sorted((one, other), key=lambda run: (run.call, run.pk))
    earlier, later = map(_debrief, runs)
    unlike = list(differences_in_kind(*runs))
    before, after = dict(_figures(earlier.report)), dict(_figures(later.report))
    rows = [
        ComparisonRow(each, before.get(each, RunValue()), after.get(each, RunValue()), not unlike)
        for each in after | before
    ]
    differences = [*unlike, *differences_in_setting(earlier, later)]
    return RunComparison(any(map(is_simulated, runs)), earlier, later, differences, rows)


def is_simulated(run: Run) -> bool:
    return run.is_simulated or run.drill.is_simulated


def differences_in_kind(earlier: Run, later: Run) -> Iterator[str]:
    """Those with which neither run can be called the better."""
    if is_simulated(earlier) != is_simulated(later):
        yield _("One is simulated and the other is real, so neither is called better.")
    if is_tabletop(earlier) != is_tabletop(later):
        yield _("One is a tabletop and the other is not, so neither is called better.")
    if earlier.is_live or later.is_live:
        yield _("One is still being played, so neither is called better.")


def differences_in_setting(earlier: Debrief, later: Debrief) -> Iterator[str]:
    before, after = _setting(earlier), _setting(later)
    for label, words in before.items():
        if fold(words) != fold(after[label]):
            both = {"label": label, "earlier": words, "later": after[label]}
            yield _("%(label)s: %(earlier)s and %(later)s.") % both
    scenarios = earlier.run.scenario, later.run.scenario
    if scenarios[0].get("title") == scenarios[1].get("title") and scenarios[0] != scenarios[1]:
        yield _("The scenario was edited between them.")
    if earlier.report["thresholds"] != later.report["thresholds"]:
        yield _("Their debriefs use different thresholds.")


def _setting(debrief: Debrief) -> dict[str, str]:
    run, report = debrief.run, debrief.report
    mix = ", ".join(
        f"{each['count']} {Category(name).word}" for name, each in report["categories"].items()
    )
    sources = {"track": _("tracks"), "noted": _("notes")}
    used = {each["source"] for each in report["patients"]}
    return {
        _("Scenario"): quoted(run.scenario["title"]) if run.scenario else _("none"),
        _("Place"): quoted(run.place) if run.place else _("not given"),
        _("Patients"): f"{len(report['patients'])} ({mix})" if mix else _("none"),
        pgettext("of a scenario", "Incidents"): str(1 + len(report["run"]["incidents"])),
        _("Length"): format_duration(report["run"]["length_s"]),
        _("What was timed"): in_sentence(measure_label(report["measure"])),
        _("Times taken from"): " + ".join(sources[x] for x in sources if x in used) or _("nothing"),
    }


def is_tabletop(run: Run) -> bool:
    return run.session is not None and run.session.kind == Session.Kind.TABLETOP


def _debrief(run: Run) -> Debrief:
    if debrief := debrief_state(run).debrief:
        return debrief
    raise InputError(_("“%s” has no debrief yet.") % run)


def _figures(debrief: DebriefReport) -> Iterator[tuple[ComparedFigure, RunValue]]:
    yield ComparedFigure(_("Patients"), FigureUnit.COUNT, 0), RunValue(len(debrief["patients"]))
    yield from _triage(debrief)
    yield from _times(debrief)
    for title, item in command_times(debrief).items():
        yield ComparedFigure(title, FigureUnit.STOPWATCH, -1), RunValue(item["taken_s"])
    for checklist in debrief["command"]["checklists"]:
        marks = [item["mark"] for item in checklist["items"]]
        marked = Seen(len(marks) - marks.count(None), len(marks), _("marked"))
        figure = ComparedFigure(_("Checklist points: %s") % checklist["label"], FigureUnit.SHARE, 1)
        yield figure, RunValue(checklist["score"] / checklist["most"], marked)


def _triage(debrief: DebriefReport) -> Iterator[tuple[ComparedFigure, RunValue]]:
    if triage := debrief["triage"]:
        tagged = Seen(triage["tagged"], triage["tagged"] + len(triage["untagged"]), _("tagged"))
        missed = _("The run that looks better missed one of the most urgent patients.")
        flaw = missed if triage["reds_missed"] else ""
        for title, better, seen in triage_shares(triage):
            share = RunValue(seen.share, tagged, flaw=flaw)
            yield ComparedFigure(title, FigureUnit.SHARE, better), share


def _times(debrief: DebriefReport) -> Iterator[tuple[ComparedFigure, RunValue]]:
    for category in map(Category, debrief["categories"]):
        arrivals = arrivals_of(debrief, category)
        if not arrivals.is_expected:
            continue
        words = {"measure": measure_label(debrief["measure"]), "colour": category.word}
        seen = arrivals.seen
        # The others may rightly wait longer, so that red patients go first.
        better = -(category is Category.RED)
        title = _("%(measure)s, median of %(colour)s patients") % words
        median = RunValue(arrivals.median_s, seen, arrivals.times)
        yield ComparedFigure(title, FigureUnit.SECONDS, better), median
        if category is Category.RED:
            title = _("%(measure)s, last %(colour)s patient") % words
            yield ComparedFigure(title, FigureUnit.SECONDS, -1), RunValue(arrivals.last_s, seen)
