"""Taking and keeping a run's copy of the checklists and hospitals."""

from dataclasses import asdict
from datetime import datetime, timedelta

from django.utils import timezone

from apps.common.text.active_language import organisation_language
from apps.debriefs.analysis.standards import Duty, HospitalRecord, Standards
from apps.debriefs.models import Reference
from apps.drills.domain.checklists import checklists_of
from apps.drills.roles import Post
from apps.hospitals.domain.ranking import Destination, Ranker
from apps.hospitals.models import Situation
from apps.runs.domain.changes import locked, raise_revision
from apps.runs.domain.routing import site_of
from apps.runs.models import Run
from apps.scenarios.cards import Speciality

_FOLLOWS_FOR = timedelta(hours=24)


def standards_of(run: Run) -> Standards:
    """As its debrief has them or, before there is one, as they are now."""
    reference = Reference.objects.filter(run=run).first()
    return _stored(reference) if reference else _current(run)


def follow_standards(run: Run) -> Standards:
    """For a build. The copy follows for a day after the run is first debriefed, and then stays."""
    reference, now = Reference.objects.filter(run=run).first(), timezone.now()
    is_of_this_playing = reference is not None and reference.follows_until >= run.end
    if reference and is_of_this_playing and reference.follows_until <= now:
        return _stored(reference)
    until = reference.follows_until if reference and is_of_this_playing else now + _FOLLOWS_FOR
    keep_standards(run, standards := _current(run), until)
    return standards


def renew_standards(run: Run) -> None:
    with locked(run):
        Reference.objects.filter(run=run).delete()
        raise_revision(run)


def keep_standards(run: Run, standards: Standards, follows_until: datetime) -> None:
    with locked(run):
        if Run.objects.filter(pk=run.pk).exists():
            values = {**asdict(standards), "follows_until": follows_until}
            for duty in values["duties"]:
                duty["post_name"] = duty["post"].name
            Reference.objects.update_or_create(run=run, defaults=values)


def _stored(reference: Reference) -> Standards:
    duties = (
        Duty(
            Post(x["post"], x.get("post_name", "")),
            x["item"],
            x["target_minutes"],
            x.get("key", ""),
        )
        for x in reference.duties
    )
    hospitals = (
        HospitalRecord(
            **each
            | {
                "places": tuple(each["places"]),
                "specialities": tuple(map(Speciality, each["specialities"])),
            }
        )
        for each in reference.hospitals
    )
    return Standards(tuple(duties), tuple(hospitals))


@organisation_language()
def _current(run: Run) -> Standards:
    duties = (
        Duty(checklist.post, item.text, item.target_minutes, item.key)
        for checklist in checklists_of(run.drill)
        for item in checklist.items
    )
    organisation, site = run.drill.organisation, site_of(run)
    if not organisation.hospitals.exists():
        return Standards(tuple(duties))
    ranker = Ranker(organisation, run.situation)
    if isinstance(site, Situation):
        ranking = ranker.rank(site.position, on_motorway=site.on_motorway)
    else:
        ranking = ranker.rank(site)
    hospitals = (
        _record(each)
        for each in ranking.destinations
        if run.is_simulated or not each.hospital.is_simulated
    )
    return Standards(tuple(duties), tuple(hospitals))


def _record(destination: Destination) -> HospitalRecord:
    capacity, hospital = destination.capacity, destination.hospital
    return HospitalRecord(
        name=hospital.name,
        places=tuple(each.capacity if each.is_known else None for each in capacity.places),
        drive_s=None if destination.seconds is None else round(destination.seconds),
        trauma_level=hospital.trauma_level,
        specialities=tuple(each for each in Speciality if each in hospital.specialities),
        operating_rooms=capacity.operating_rooms,
        is_receiving=capacity.is_receiving,
        id=hospital.pk,
    )
