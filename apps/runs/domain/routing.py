"""A run's own view of the hospitals: its patients wait there, and its transport log fills them."""

from django.urls import reverse
from shapely import get_parts
from shapely.geometry import shape

from apps.common.geo import Position
from apps.hospitals.distribution.terms import WaitingPatient
from apps.hospitals.domain import situations
from apps.hospitals.domain.capacity import HospitalCapacity, list_capacities
from apps.hospitals.models import Situation
from apps.runs.domain.changes import locked_clock, match_again
from apps.runs.domain.live_state import courses_of
from apps.runs.models import Run
from apps.runs.records import AreaKind, EventKind
from apps.runs.records.kinds import CUE_KINDS
from apps.scenarios.cards import CardRole

TRANSPORT_KINDS = {EventKind.TRIAGED, EventKind.LEFT, EventKind.ARRIVED, *CUE_KINDS}
"""With the call, all that decides who is waiting and who has gone where."""


def hospitals_for(run: Run) -> list[HospitalCapacity]:
    """The demo's made-up hospitals are offered to no real run."""
    capacities = list_capacities(run.drill.organisation, run.situation)
    return [each for each in capacities if run.is_simulated or not each.hospital.is_simulated]


def site_of(run: Run) -> Situation | Position | None:
    """Where it is, as set on its hospitals page or else as drawn."""
    if run.situation and run.situation.position:
        return run.situation
    scene = run.areas.filter(kind=AreaKind.SCENE, incident=None).first()
    if scene is None:
        return None
    centre = max(get_parts(shape(scene.geometry)), key=lambda part: part.area).centroid
    return Position(centre.y, centre.x)


def situation_of(run: Run) -> Situation:
    """Made if need be, and brought up to date."""
    with locked_clock(run):
        run.refresh_from_db(fields=["situation"])
        if run.situation is None:
            run.situation = situations.create_situation(
                run.drill.organisation,
                f"{run.drill}: {run}",
                owner_path=reverse("control:room", args=[run.pk]),
                is_simulated=run.is_simulated,
            )
            run.save(update_fields=["situation"])
        if isinstance(site := site_of(run), Position):
            situations.move_incident(run.situation, site)
        match_again(run)
        follow_transport(run)
    return run.situation


def follow_transport(run: Run) -> None:
    """Call it under the run's lock.

    A hospital counts a patient by the tag that they wear, or with none by the right colour.
    """
    situation = Situation.objects.filter(run=run).select_related("organisation").first()
    if situation is None:
        return
    loads, waiting = [], []
    for course in courses_of(run, run.record(TRANSPORT_KINDS)):
        category, card = course.tag or course.category, course.card
        if course.has_left:
            if (sent_to := course.destination_match) and sent_to.hospital_id:
                surgical = int(bool(card and card.needs_surgery))
                loads.append(situations.Sent(sent_to.hospital_id, category, 1, surgical))
        elif course.begins_s is not None and not (card and card.role is CardRole.UNINJURED):
            waiting.append(WaitingPatient.of(course.label, category, card))
    situations.replace_loads(situation, loads)
    situations.replace_patients(situation, waiting)
