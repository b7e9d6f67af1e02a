from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.errors import InputError
from apps.common.web.messages import reporting_refusal
from apps.drills.access import drill_view
from apps.drills.domain.actors import fit_cards, plan_fitting
from apps.drills.forms.roles import FittingForm
from apps.drills.models import Drill
from apps.drills.views.changes import announce_moves
from apps.scenarios.content.actors import likeliest_mechanism, tells_of_an_adult
from apps.scenarios.printing.entries import Entry


@coordinator_required
@drill_view
def fit(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    session = get_object_or_404(drill.sessions.played(), pk=session_id)
    if request.method == "POST" and (form := FittingForm(request.POST)).is_valid():
        with reporting_refusal(request):
            moves = fit_cards(session, **form.cleaned_data, seen=request.POST.get("seen", ""))
            messages.success(request, _("The cards fit your actors now. Print them afresh."))
            announce_moves(request, moves)
            return redirect("drills:roles", drill.pk)
    context: dict[str, object] = {"drill": drill, "session": session}
    try:
        fitting = plan_fitting(session)
        context["changes"] = [
            (Entry(before, fitting.script), Entry(after, fitting.script), tells_of_an_adult(after))
            for before, after in fitting.changes
        ]
    except InputError as error:
        context["refusal"] = error
    else:
        context["fitting"] = fitting
        context["form"] = FittingForm(initial={"mechanism": likeliest_mechanism(fitting.script)})
    return render(request, "drills/fit_cards.html", context)
