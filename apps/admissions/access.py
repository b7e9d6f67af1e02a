"""Finding the run and the hospital that a log is about. A quick drill has no such logs."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from apps.accounts.access import or_404
from apps.accounts.models import Link
from apps.common.triage_systems import activate_system
from apps.drills.models import Drill
from apps.hospitals.domain.situations import subject_of
from apps.hospitals.models import Hospital
from apps.runs.domain.matching import hospitals_of
from apps.runs.models import Run


def get_hospital(drill: Drill, hospital_id: int | str, run: Run | None = None) -> Hospital:
    if drill.is_quick:
        raise Http404
    hospitals = hospitals_of(drill.organisation, is_simulated=(run or drill).is_simulated)
    return get_object_or_404(hospitals, pk=hospital_id)


def find_linked(link: Link) -> tuple[Run, Hospital] | None:
    """None for the link of an incident that is no run's. The run's protocol becomes active."""
    situation_id, hospital_id = subject_of(link)
    runs = Run.objects.filter(drill__organisation=link.organisation, drill__is_quick=False)
    run = runs.filter(situation=situation_id).select_related("drill__organisation").first()
    if run is None:
        return None
    activate_system(run.system)
    hospitals = hospitals_of(run.drill.organisation, is_simulated=run.is_simulated)
    hospital = hospitals.filter(pk=hospital_id).first()
    return (run, hospital) if hospital else None


def get_linked(link: Link) -> tuple[Run, Hospital]:
    return or_404(find_linked(link))
