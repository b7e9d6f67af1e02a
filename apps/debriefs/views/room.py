"""For the projector: the presenter view with its notes, and the replay."""

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, reselect, retarget

from apps.accounts.access import MemberRequest
from apps.common.web.forms import saved
from apps.common.web.polling import has_seen, stop_if_seen
from apps.debriefs.access import get_debrief
from apps.debriefs.domain import reviewing
from apps.debriefs.domain.building import DebriefState, debrief_state, stamp_of
from apps.debriefs.domain.room import speaking_order
from apps.debriefs.forms import RemarkForm
from apps.debriefs.presentation.findings import present_replay, replay_events_of
from apps.debriefs.presentation.layout import present_to_the_room
from apps.debriefs.presentation.paging import Paging
from apps.runs.access import run_view
from apps.runs.models import Run

_MINUTES = range(15, 21)


@run_view
def presenter(request: MemberRequest, run: Run) -> HttpResponse:
    """It works before there is a debrief too: the speaking order needs no evidence.

    Its poll swaps in what has changed, since a reload would end full screen.
    """
    state = debrief_state(run, with_report=False)
    if has_seen(request, stamp := stamp_of(run, state)):
        polled = {"run": run, "state": state, "stamp": stamp, "presenting": True}
        return render(request, "debriefs/status.html", polled)
    state = debrief_state(run)
    context = {"run": run, "state": state, "stamp": stamp_of(run, state), "presenting": True}
    context |= {"speakers": speaking_order(run), "lengths": _MINUTES}
    if debrief := state.debrief:
        context |= present_to_the_room(debrief.report, Paging(request.GET.dict()))
        context["has_replay"] = bool(debrief.replay)
    response = render(request, "debriefs/presenter.html", context)
    return reselect(retarget(response, "#stage"), "#stage")


@require_POST
@run_view
def add_remark(request: MemberRequest, run: Run) -> HttpResponse:
    form = RemarkForm(request.POST)
    is_saved = saved(form, lambda: reviewing.add_remark(run, **form.cleaned_data))
    response = render(request, "debriefs/remarks.html", {"run": run, "errors": form.errors})
    if is_saved:
        response["HX-Trigger"] = "remarkSaved"
    return response


@require_POST
@run_view
def delete_remark(request: MemberRequest, run: Run, remark_id: int) -> HttpResponse:
    reviewing.delete_remark(get_object_or_404(run.remarks, pk=remark_id))
    return render(request, "debriefs/remarks.html", {"run": run})


@run_view
def replay(request: MemberRequest, run: Run) -> HttpResponse:
    """Its poll swaps in the findings. After a rebuild the script reloads, at the same moment."""
    stop_if_seen(request, _replay_stamp(run, debrief_state(run, with_report=False)))
    state = debrief_state(run)
    debrief, stamp = state.debrief, _replay_stamp(run, state)
    if debrief is None or not debrief.replay:
        page = reverse("debriefs:page", args=[run.pk])
        return HttpResponseClientRedirect(page) if "seen" in request.GET else redirect(page)
    context = {"run": run, "state": state, "stamp": stamp, **present_replay(debrief.report)}
    return render(request, "debriefs/replay.html", context)


def _replay_stamp(run: Run, state: DebriefState) -> str:
    return f"{stamp_of(run, state)}-{state.is_current}"


@gzip_page
@run_view
def replay_events(request: MemberRequest, run: Run) -> HttpResponse:
    return JsonResponse(replay_events_of(get_debrief(run).report), safe=False)
