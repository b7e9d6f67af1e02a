"""When a drill is over, which is what its links' expiry counts from."""

from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta

from django.db.models import Max, Q

from apps.drills.models import Drill
from apps.hospitals.models import Situation
from apps.pemaaf.models import Exercise
from apps.runs.models import Run
from apps.stations.models import RapidDrill


def drill_end(scope: str) -> datetime | None:
    """Of what has this storage folder, such as `drills/3`. None while that is not known.

    `settings.DRILL_END` names this function.
    """
    kind, pk = scope.split("/")
    return _ENDS[kind](int(pk))


def _end_of_date(day: date) -> datetime:
    """In any time zone, and for a night drill too."""
    return datetime.combine(min(day, date(9999, 1, 1)) + timedelta(days=2), time(), UTC)


def _end_of_day(pk: int) -> datetime | None:
    """A run counts that was played later than planned."""
    days = (
        Drill.objects.filter(pk=pk)
        .annotate(run=Max("runs__end", filter=Q(runs__deleted_at=None)))
        .values_list("date", "run")
    )
    return _latest(*(each for day, run in days for each in (_end_of_date(day), run)))


def _end_of_rapid_drill(pk: int) -> datetime | None:
    drill = RapidDrill.objects.filter(pk=pk).first()
    day_end = _end_of_day(drill.day_id) if drill and drill.day_id else None
    return _latest(_end_of_date(drill.held_on), day_end) if drill else None


def _end_of_exercise(pk: int) -> datetime | None:
    """Its links show nothing, and take nothing, until it is called."""
    exercises = Exercise.objects.filter(pk=pk).values_list("started_at", "finished_at")
    return _latest(*(each for pair in exercises for each in pair))


def _end_of_situation(pk: int) -> datetime | None:
    """One that is no run's has no date, so it lasts for as long as its hospitals report."""
    if day := Run.objects.filter(situation=pk).values_list("drill", flat=True).first():
        return _end_of_day(day)
    found = Situation.objects.filter(pk=pk)
    return _latest(*found.aggregate(Max("created_at"), Max("availabilities__reported_at")).values())


def _latest(*moments: datetime | None) -> datetime | None:
    return max(filter(None, moments), default=None)


_ENDS: dict[str, Callable[[int], datetime | None]] = {
    "drills": _end_of_day,
    "rapid-drills": _end_of_rapid_drill,
    "pemaaf": _end_of_exercise,
    "situations": _end_of_situation,
}
