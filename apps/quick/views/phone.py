"""A responder's phone. The link is its only credential."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.accounts.access import link_required
from apps.accounts.models import Link
from apps.control.domain.snapshot import Snapshot
from apps.control.views import phone
from apps.control.views.cards import remember_recorder
from apps.quick.access import get_quick_drill
from apps.quick.domain import responders


@link_required(responders.JOIN_LINK)
def join(request: HttpRequest, link: Link) -> HttpResponse:
    quick = get_quick_drill(link.organisation, link.subject)
    context = {"quick": quick, "token": link.token, "units": responders.units_of(quick)}
    return render(request, "quick/join.html", context)


def page(request: HttpRequest, responder: responders.Responder) -> HttpResponse:
    run = responder.run
    script = run.drill.quick.script
    offered = responders.treatments_in(script)
    context = {
        "run": run,
        "script": script,
        "phone_user": responder,
        "state": phone.phone_state(responder, Snapshot(run)),
        "treatments": [(each, responders.implied_by(each, offered)) for each in offered],
        "join_path": responder.path.rsplit("/", 3)[0] + "/",
        "own_day": "",
        "position_url": "",
    }
    return remember_recorder(request, render(request, "quick/responder.html", context), responder)
