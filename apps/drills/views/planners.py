"""Giving a day to a planner, and taking it away."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.accounts.domain import links, members
from apps.common.text import fingerprint
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import polled
from apps.drills.access import drill_view
from apps.drills.domain import planners
from apps.drills.models import Drill


def _stamp(drill: Drill) -> str:
    shown = drill.planners.all(), planners.other_planners(drill), planners.invitations_to(drill)
    return fingerprint([drill.name, *([each.pk for each in rows] for rows in shown)])


@coordinator_required
@drill_view
@polled(_stamp)
def listing(request: MemberRequest, drill: Drill) -> HttpResponse:
    if drill.is_quick:
        raise Http404
    if request.method == "POST":
        with reporting_refusal(request):
            if "member" in request.POST:
                chosen = posted_id(request, "member")
                planners.give_day(drill, get_object_or_404(drill.organisation.members, pk=chosen))
            else:
                planners.invite_planner(drill)
        return redirect("drills:planners", drill.pk)
    context = {
        "drill": drill,
        "others": planners.other_planners(drill),
        "waiting": [links.share(request, link) for link in planners.invitations_to(drill)],
    }
    return render(request, "drills/planners.html", context)


@require_POST
@coordinator_required
@drill_view
def take_day(request: MemberRequest, drill: Drill, planner_id: int) -> HttpResponse:
    member = get_object_or_404(drill.organisation.members, pk=planner_id)
    members.take_day(member, drill.pk)
    messages.success(request, _("%(member)s can no longer open this day.") % {"member": member})
    return redirect("drills:planners", drill.pk)
