"""A run at the present moment."""

from datetime import datetime
from typing import cast

from django.core.cache import cache
from django.utils import timezone

from apps.common.categories import Category
from apps.runs.models import Run
from apps.runs.records import RunRecord
from apps.runs.records.courses import Course, trace_courses

_KEPT_S = 5
"""Every open map asks for the colours every two seconds."""


def seconds_shown(run: Run, record: RunRecord, now: datetime) -> float:
    """By the drill clock."""
    if run.phase == Run.Phase.NOT_STARTED:
        return 0
    return record.seconds_at(now if run.is_live else run.end)


def courses_of(run: Run, record: RunRecord) -> list[Course]:
    patients = run.patients.values_list("label", "category")
    return trace_courses(record, {label: Category(category) for label, category in patients})


def right_colours(run: Run) -> dict[str, Category]:
    """Of each patient as they are now, which their card may have changed."""

    def work_out() -> dict[str, Category]:
        record = run.live_record()
        seconds = seconds_shown(run, record, timezone.now())
        return {course.label: course.right_at(seconds) for course in courses_of(run, record)}

    if not run.is_live:
        return work_out()
    return cast(dict[str, Category], cache.get_or_set(f"right-colours:{run.pk}", work_out, _KEPT_S))
