"""Pages that stay open ask their own address whether what they show has changed.

Each sends the version that it shows as `?seen=`. One that only shows things is then drawn again.
One that is being typed in or tapped on says that it is out of date, and moves nothing.
"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.common.text import fingerprint
from apps.common.web.polling import stop_if_seen
from apps.stations.domain.trainees import list_trainees
from apps.stations.models import RapidDrill


def version_of(drill: RapidDrill, *others: object) -> str:
    settings = drill.name, drill.held_on, drill.educators, drill.seconds_per_card, drill.group_size
    trainees = [(each.pk, str(each)) for each in list_trainees(drill)]
    return fingerprint(repr((settings, trainees, others)))


def outdated_notice(request: HttpRequest, version: str) -> HttpResponse | None:
    """None if it is the page itself that is asked for."""
    stop_if_seen(request, version)
    return render(request, "stations/parts/outdated.html") if "seen" in request.GET else None
