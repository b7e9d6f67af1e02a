"""A run at the present moment."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import TypeVar, cast

from django.core.cache import cache
from django.db.models import Max
from django.utils import timezone

from apps.common.categories import Category
from apps.runs.models import Run
from apps.runs.records import RunRecord
from apps.runs.records.courses import PatientCourse, trace_courses

_KEPT_S = 5
"""Every open map asks for the colours every two seconds."""
CLOCKS_MAY_DIFFER_BY = timedelta(seconds=5)

_T = TypeVar("_T")


def last_received(run: Run) -> datetime | None:
    """When its log was last added to."""
    return cast(datetime | None, run.events.aggregate(last=Max("received_at"))["last"])


def time_in(run: Run, now: datetime) -> datetime:
    """`now`, unless the computer's clock has gone back behind the run's log: time then stands."""
    last = last_received(run)
    return last if last and last - now > CLOCKS_MAY_DIFFER_BY else now


def drill_seconds(run: Run, record: RunRecord, now: datetime) -> float:
    if run.phase == Run.Phase.NOT_STARTED:
        return 0
    return max(record.seconds_at(now if run.is_live else run.end), 0)


def courses_of(run: Run, record: RunRecord) -> list[PatientCourse]:
    rows = list(run.patients.values_list("label", "category", "incident__name"))
    patients = {label: Category(category) for label, category, _incident in rows}
    return trace_courses(record, patients, {label: name for label, _category, name in rows})


def right_colours(run: Run) -> dict[str, Category]:
    """Of each patient as they are now, which their card may have changed."""

    def work_out() -> dict[str, Category]:
        record = run.live_record()
        seconds = drill_seconds(run, record, timezone.now())
        return {course.label: course.right_at(seconds) for course in courses_of(run, record)}

    return _kept_while_live(run, "right-colours", work_out)


def unfound_patients(run: Run) -> set[str]:
    """The scenario's patients whom nobody has found yet. Where they lie is one of its answers."""

    def work_out() -> set[str]:
        courses = courses_of(run, run.live_record()) if run.scenario else []
        return {course.label for course in courses if course.card and course.stage is None}

    return _kept_while_live(run, "unfound-patients", work_out)


def _kept_while_live(run: Run, name: str, work_out: Callable[[], _T]) -> _T:
    if not run.is_live:
        return work_out()
    return cast(_T, cache.get_or_set(f"{name}:{run.pk}:{run.revision}", work_out, _KEPT_S))
