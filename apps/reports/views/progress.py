"""What is shown across days: corrective actions, trends and two runs side by side."""

from itertools import combinations

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.web.messages import reporting_refusal
from apps.common.web.paging import page_of
from apps.debriefs.models import Debrief
from apps.drills.models import Drill
from apps.objectives.access import exercise_view
from apps.reports.domain.editing import save_part
from apps.reports.domain.figures import measure_label
from apps.reports.domain.follow_up import take_up_actions
from apps.reports.domain.status import actions_of
from apps.reports.models import Action
from apps.reports.terms import ActionStatus
from apps.reports.trends.charts import draw_curves, draw_trend
from apps.reports.trends.comparing import compare_runs
from apps.reports.trends.series import History, Subject, debriefs_of, prefers_simulated, scenario_of
from apps.runs.access import get_run
from apps.runs.records.units import Split

_ACTIONS_ON_A_PAGE = 50
_READINGS_ON_A_PAGE = 200
_RATED_DAYS = 6


def actions(request: MemberRequest) -> HttpResponse:
    listed = actions_of(request.user.organisation)
    closed = listed.exclude(status__in=Action.OPEN).reverse()
    page = page_of(request, [*listed.open(), *closed], _ACTIONS_ON_A_PAGE)
    context = {
        "page": page,
        "open": [each for each in page if each.is_open],
        "closed": [each for each in page if not each.is_open],
    }
    return render(request, "reports/actions.html", context)


@require_POST
def finish_action(request: MemberRequest, action_id: int) -> HttpResponse:
    action = get_object_or_404(actions_of(request.user.organisation), pk=action_id)
    save_part(action, {"status": ActionStatus.DONE})
    messages.success(request, _("Done: %s") % action)
    return redirect("reports:actions")


@require_POST
@coordinator_required
@exercise_view
def take_up(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        return redirect(take_up_actions(drill, request.POST.getlist("origin"))[0])
    return redirect("objectives:list", drill.pk)


def trends(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    asked = {"simulated": True, "real": False}.get(request.GET.get("drills", ""))
    simulated = prefers_simulated(organisation) if asked is None else asked
    split = next((each for each in Split if each == request.GET.get("split")), None)
    part = request.GET.get("part", "") if split else ""
    history = History(organisation, simulated, request.GET.get("scenario", ""), split or "", part)
    if chosen := [each for each in history.trends if each.title == request.GET.get("figure")]:
        page = page_of(request, chosen[0].all_readings[::-1], _READINGS_ON_A_PAGE)
        return render(
            request, "reports/trend.html", {"history": history, "trend": chosen[0], "page": page}
        )
    charts = {
        subject: [(x, draw_trend(x.latest)) for x in history.trends if x.subject is subject]
        for subject in Subject
    }
    days = [] if part else history.rated_days(_RATED_DAYS)
    objectives = dict.fromkeys(title for day in reversed(days) for title in day.ratings)
    context = {
        "history": history,
        "split_label": split.label if split else "",
        "has_simulated": simulated or organisation.drills.filter(is_simulated=True).exists(),
        "subjects": [(subject, drawn) for subject, drawn in charts.items() if drawn],
        "days": days,
        "ratings": [(title, [day.ratings.get(title) for day in days]) for title in objectives],
        "runs": [each.run for each in history.all_debriefs],
        "chosen": [each.run for each in _pair_to_offer(history.all_debriefs)],
    }
    return render(request, "reports/trends.html", context)


def compare(request: MemberRequest) -> HttpResponse:
    ids = [each for each in request.GET.getlist("run") if each.isdecimal() and len(each) < 19]
    if len(ids) != 2:
        messages.error(request, _("Choose two runs to compare."))
        return redirect("reports:trends")
    with reporting_refusal(request):
        comparison = compare_runs(*(get_run(request.user.organisation, each) for each in ids))
        debriefs = (comparison.earlier, comparison.later)
        sides = [
            {"debrief": each, "measure": measure_label(each.report["measure"]), "curves": curves}
            for each, curves in zip(
                debriefs, draw_curves([x.report for x in debriefs]), strict=True
            )
        ]
        context = {
            "comparison": comparison,
            "sides": sides,
            "runs": [each.run for each in debriefs_of(request.user.organisation)],
            "chosen": [each.run for each in debriefs],
        }
        return render(request, "reports/compare.html", context)
    return redirect("reports:trends")


def _pair_to_offer(debriefs: list[Debrief]) -> list[Debrief]:
    """The latest two of one scenario, or else the latest two."""
    pairs = combinations(reversed(debriefs), 2)
    alike = ([one, later] for later, one in pairs if scenario_of(one) == scenario_of(later))
    return next(alike, debriefs[-2:])
