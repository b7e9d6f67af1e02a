"""Everything that a day's report is drafted from."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q
from django.utils import timezone

from apps.debriefs.domain.building import DebriefState
from apps.debriefs.report.shape import DebriefReport
from apps.drills.models import Drill
from apps.evaluations.domain.results import EvaluationResults, results_of
from apps.objectives.domain.judging import Judgement, debrief_states, debriefs_in, judge_objectives
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.models import Phase
from apps.reports.domain.drafting.hospitals import Hospitals, hospitals_in
from apps.runs.models import Run
from apps.stations.domain import results as stations
from apps.stations.models import RapidDrill


@dataclass(frozen=True)
class Sources:
    drill: Drill

    @cached_property
    def debriefs(self) -> dict[Run, DebriefReport]:
        """The latest of each run, in the order that they were played."""
        return debriefs_in(self._states)

    @cached_property
    def hospitals(self) -> dict[Run, Hospitals]:
        return {run: hospitals_in(run, debrief) for run, debrief in self.debriefs.items()}

    @cached_property
    def judgements(self) -> list[Judgement]:
        """Of the day's own objectives."""
        return judge_objectives(self.drill, self.debriefs)

    @property
    def awaited(self) -> list[Run]:
        """Those that are still being played, or whose debrief is being made."""
        behind = [run for run, s in self._states.items() if s.can_be_built and not s.is_current]
        return [*behind, *self.drill.runs.filter(phase__in=Run.LIVE_PHASES)]

    @cached_property
    def stations(self) -> stations.StationResults | None:
        drill = RapidDrill.objects.filter(day=self.drill).first()
        results = stations.score_stations(drill) if drill else None
        return results if results and results.score.tagged else None

    @cached_property
    def alerts(self) -> list[ExerciseSummary]:
        """The finished PEMAAF exercises on the schedule, and those played that day off it."""
        drill = self.drill
        same_day = Q(session=None, started_at__date=drill.date, is_simulated=drill.is_simulated)
        with timezone.override(drill.zone):
            exercises = drill.organisation.pemaaf_exercises.filter(
                Q(session__drill=drill) | same_day, phase=Phase.FINISHED
            )
            alerts = [ExerciseSummary(exercise) for exercise in exercises.order_by("id")]
        return [each for each in alerts if each.alerted]

    @cached_property
    def forms(self) -> EvaluationResults:
        return results_of(self.drill)

    @property
    def is_simulated(self) -> bool:
        return (
            self.drill.is_simulated
            or any(run.is_simulated for run in self.debriefs)
            or any(each.exercise.is_simulated for each in self.alerts)
        )

    @cached_property
    def _states(self) -> dict[Run, DebriefState]:
        return debrief_states(self.drill)
