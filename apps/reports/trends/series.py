"""How an organisation's figures have moved from drill to drill."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import chain, islice
from typing import Any

from django.db.models import OuterRef, Q, Subquery
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.categories import Category, category_words
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.debriefs.domain.building import debrief_state
from apps.debriefs.models import Debrief
from apps.drills.models import Drill
from apps.evaluations.domain.results import list_ratings
from apps.objectives.terms import Rating
from apps.reports.domain.figures import (
    Arrivals,
    FigureUnit,
    Seen,
    arrivals_of,
    command_times,
    measure_label,
    triage_shares,
)
from apps.reports.models import Version
from apps.reports.trends.comparing import is_simulated, is_tabletop
from apps.reports.trends.parts import PartTotals, find_part, parts_in, total_parts
from apps.runs.models import Run
from apps.runs.records.units import Split
from apps.stations.domain.results import total_scores
from apps.stations.models import RapidDrill

_FEWEST_FOR_A_TREND = 2
_MOST_CHARTED = 12


class Subject(Labelled):
    TRIAGE = "triage", gettext_noop("Triage accuracy")
    TIMES = "times", gettext_noop("Patients' times")
    COMMAND = "command", gettext_noop("Command times")
    RATINGS = "ratings", gettext_noop("Participants' ratings")


@dataclass(frozen=True)
class TrendValue:
    day: date
    name: str
    """Of the run or the day."""
    value: float | None
    """None for a run in which too few arrived for a median."""
    target: float | None = None
    seen: Seen | None = None

    @property
    def arrivals(self) -> Seen | None:
        return self.seen if self.seen and self.seen.are_arrivals else None


@dataclass
class Trend:
    subject: Subject
    title: str
    unit: FigureUnit
    all_readings: list[TrendValue] = field(default_factory=list)

    @property
    def readings(self) -> list[TrendValue]:
        return [each for each in self.all_readings if each.value is not None]

    @property
    def without_median(self) -> list[TrendValue]:
        return [each for each in self.all_readings if each.value is None]

    @property
    def latest(self) -> "Trend":
        """From the first reading that a chart has room for."""
        charted = [place for place, x in enumerate(self.all_readings) if x.value is not None]
        start = charted[-_MOST_CHARTED] if len(charted) > _MOST_CHARTED else 0
        return replace(self, all_readings=self.all_readings[start:])


@dataclass(frozen=True)
class RatedDay:
    drill: Drill
    ratings: dict[str, Rating]
    """By objective."""


def scenario_of(debrief: Debrief) -> str:
    """Runs with no scenario of their own are taken for the same if they have one name."""
    return str(debrief.figures["scenario"] or debrief.run.name)


def debriefs_of(organisation: Organisation) -> list[Debrief]:
    """Oldest first, and without their reports and scenarios, which are large."""
    debriefs = Debrief.objects.without_report().filter(run__drill__organisation=organisation)
    debriefs = debriefs.select_related("run__drill__organisation", "run__session")
    return sorted(debriefs.defer("run__scenario").order_by("run__call", "run"), key=_day_of)


def prefers_simulated(organisation: Organisation) -> bool:
    """Where there is nothing real to show, the demo's days are."""
    real = Debrief.objects.filter(
        run__drill__organisation=organisation,
        run__drill__is_simulated=False,
        run__is_simulated=False,
    )
    return not real.exists() and organisation.drills.filter(is_simulated=True).exists()


@dataclass(frozen=True)
class History:
    """Either the real drills or the simulated ones, never both."""

    organisation: Organisation
    simulated: bool
    scenario: str = ""
    """Narrows the runs, and not what belongs to a whole day."""
    split: str = ""
    """A `Split`, by which `parts` adds the runs up."""
    part: str = ""
    """One unit, shift or station of the split. The trends are then its own."""

    @cached_property
    def all_debriefs(self) -> list[Debrief]:
        return debriefs_of(self.organisation)

    @cached_property
    def debriefs(self) -> list[Debrief]:
        """A tabletop's times are not the field's, so it is left out."""
        return [
            each
            for each in self.all_debriefs
            if is_simulated(each.run) == self.simulated
            and not (is_tabletop(each.run) or each.run.is_live)
        ]

    @cached_property
    def scenarios(self) -> list[str]:
        return list(dict.fromkeys(map(scenario_of, self.debriefs)))

    @cached_property
    def splits(self) -> list[Split]:
        """Those that any run has."""
        return [split for split in Split if any(parts_in(x, split) for x in self.debriefs)]

    @cached_property
    def parts(self) -> list[PartTotals]:
        return total_parts(self._chosen, self.split)

    @property
    def _chosen(self) -> list[Debrief]:
        return [each for each in self.debriefs if self.scenario in {"", scenario_of(each)}]

    @cached_property
    def outdated(self) -> list[Run]:
        """Those whose figures are about to change. Asking has their debriefs made again."""
        stale = [each.run for each in self.debriefs if each.is_stale]
        return [run for run in stale if debrief_state(run, with_report=False).can_be_built]

    @cached_property
    def trends(self) -> list[Trend]:
        trends: dict[tuple[Subject, str], Trend] = {}
        whole = chain(self._of_runs(), self._of_stations(), self._of_forms())
        for blank, reading in self._of_part() if self.part else whole:
            trends.setdefault((blank.subject, blank.title), blank).all_readings.append(reading)
        return [
            each
            for each in trends.values()
            if each.readings and len(each.all_readings) >= _FEWEST_FOR_A_TREND
        ]

    def rated_days(self, most: int | None = None) -> list[RatedDay]:
        """From the latest approved report of each of the last days, oldest first."""
        versions = Version.objects.in_force().filter(report__drill__organisation=self.organisation)
        latest = versions.filter(report=OuterRef("report")).values("number")[:1]
        versions = versions.filter(number=Subquery(latest)).select_related("report__drill")
        # A version is large, so they are read a few at a time and only as far as needed.
        ordered = versions.defer("report__figures").order_by("-report__drill__date", "-id")
        days = (
            RatedDay(each.report.drill, _ratings_in(each))
            for each in ordered.iterator(chunk_size=10)
            if each.content["is_simulated"] == self.simulated
        )
        return list(islice(days, most))[::-1]

    def _of_runs(self) -> Iterator[tuple[Trend, TrendValue]]:
        for debrief in self._chosen:
            yield from _triage_readings(debrief, debrief.figures["triage"])
            yield from _time_readings(debrief)

    def _of_part(self) -> Iterator[tuple[Trend, TrendValue]]:
        """A run's own times count only for a part that played it alone."""
        for debrief in self._chosen:
            if (part := find_part(debrief, self.split, self.part)) is None:
                continue
            yield from _triage_readings(debrief, part)
            carried = Arrivals(part["carried"], debrief.figures["measure"])
            if part["is_whole"]:
                yield from _time_readings(debrief)
            elif carried.count:
                yield _median_reading(debrief, _("%s, median of those it carried"), carried)

    def _of_stations(self) -> Iterator[tuple[Trend, TrendValue]]:
        simulated = Q(day__is_simulated=True)
        drills = RapidDrill.objects.filter(
            simulated if self.simulated else ~simulated, organisation=self.organisation
        )
        scores = total_scores(drills)
        trend = Trend(Subject.TRIAGE, _("Right tags in the rapid triage drill"), FigureUnit.SHARE)
        for drill in drills.order_by("held_on", "id"):
            if (score := scores.get(drill.pk)) and score.tagged:
                seen = Seen(score.right, score.tagged)
                yield trend, TrendValue(drill.held_on, drill.name, seen.share, seen=seen)

    def _of_forms(self) -> Iterator[tuple[Trend, TrendValue]]:
        drills = self.organisation.drills.filter(is_simulated=self.simulated)
        for drill, each in list_ratings(drills):
            trend = Trend(Subject.RATINGS, each.prompt.text, FigureUnit.OUT_OF_TEN)
            yield trend, TrendValue(drill.date, drill.name, each.mean)


def _ratings_in(version: Version) -> dict[str, Rating]:
    return {each["title"]: Rating(each["rating"]) for each in version.content["objectives"]}


def _day_of(debrief: Debrief) -> date:
    """A quick drill counts on the date that it was given, as its hours do."""
    run = debrief.run
    return run.drill.date if run.drill.is_quick else run.call.astimezone(run.zone).date()


def _triage_readings(debrief: Debrief, counts: Any) -> Iterator[tuple[Trend, TrendValue]]:
    for title, _better, seen in triage_shares(counts) if counts and counts["tagged"] else ():
        reading = TrendValue(_day_of(debrief), debrief.run.name, seen.share, seen=seen)
        yield Trend(Subject.TRIAGE, title, FigureUnit.SHARE), reading


def _time_readings(debrief: Debrief) -> Iterator[tuple[Trend, TrendValue]]:
    reds, everyone = arrivals_of(debrief.figures, Category.RED), arrivals_of(debrief.figures)
    groups = {
        _("%%s, median of %(red)s patients") % category_words(): reds,
        _("%s, median of all patients"): everyone,
    }
    for title, arrivals in groups.items():
        # A quick drill's cones are carried nowhere.
        if arrivals.count and not debrief.run.drill.is_quick:
            yield _median_reading(debrief, title, arrivals)
    for title, item in command_times(debrief.figures).items():
        reading = TrendValue(_day_of(debrief), debrief.run.name, item["taken_s"], item["target_s"])
        yield Trend(Subject.COMMAND, title, FigureUnit.STOPWATCH), reading


def _median_reading(debrief: Debrief, title: str, arrivals: Arrivals) -> tuple[Trend, TrendValue]:
    reading = TrendValue(_day_of(debrief), debrief.run.name, arrivals.median_s, seen=arrivals.seen)
    title %= measure_label(arrivals.measure)
    return Trend(Subject.TIMES, title, FigureUnit.SECONDS), reading
