"""When a patient who has left the scene can be expected at the hospital."""

from datetime import datetime, timedelta

from django.core.cache import cache

from apps.hospitals.domain.ranking import rank_situation
from apps.hospitals.models import Hospital, Situation
from apps.runs.models import Run
from apps.runs.records.admissions import HospitalLog
from apps.scenarios.scripts.script import ResourceType

_KEPT_S = 30
"""Every hospital's page asks every few seconds, and a route takes a search."""

_Journeys = dict[int, tuple[float | None, float | None]]


def expected_times(run: Run, hospital: Hospital, log: HospitalLog) -> dict[str, datetime]:
    """By patient, as far as the router knows the way: their departure plus the drive or flight."""
    if run.situation is None or not log.awaited:
        return {}
    driving_s, flying_s = _journeys(run.situation).get(hospital.pk, (None, None))
    resources = script.resources_by_name if (script := run.script) else {}
    flying = {name for name, each in resources.items() if each.type is ResourceType.HELICOPTER}
    flying |= {each.unit for each in run.unit_records() if each.resource in flying}
    return {
        each.patient: each.left.time + timedelta(seconds=round(seconds))
        for each in log.awaited
        if each.left and (seconds := flying_s if each.unit in flying else driving_s) is not None
    }


def _journeys(situation: Situation) -> _Journeys:
    def work_out() -> _Journeys:
        destinations = rank_situation(situation).destinations
        return {each.hospital.pk: (each.seconds, each.flying_seconds) for each in destinations}

    key = f"journeys:{situation.pk}:{situation.lat}:{situation.lon}"
    return cache.get_or_set(key, work_out, _KEPT_S) or {}
