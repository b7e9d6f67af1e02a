"""What a URL names, within the caller's reach."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from apps.accounts.access import MemberRequest
from apps.accounts.models import Link
from apps.common.triage_systems import activate_system
from apps.stations.models import RapidDrill, Trainee
from apps.stations.rounds.rotation import CardStation, Rotation


def find_drill(request: MemberRequest, rapid_drill_id: int) -> RapidDrill:
    """Here and below, the drill's protocol becomes the active one until the request ends."""
    drill = get_object_or_404(request.user.organisation.rapid_drills, pk=rapid_drill_id)
    activate_system(drill.protocol)
    return drill


def linked_drill(link: Link) -> RapidDrill:
    drill_id = link.subject.partition(":")[0]
    drill = get_object_or_404(RapidDrill, organisation=link.organisation, pk=drill_id)
    activate_system(drill.protocol)
    return drill


def linked_trainee(link: Link, drill: RapidDrill) -> Trainee | None:
    """Whose own link it is. None for the guests'."""
    trainee_id = link.subject.partition(":")[2]
    return get_object_or_404(drill.trainees, pk=trainee_id) if trainee_id else None


def numbered_station(rotation: Rotation[Trainee], number: int) -> CardStation[Trainee]:
    if not 1 <= number <= len(rotation.stations):
        raise Http404
    return rotation.stations[number - 1]
