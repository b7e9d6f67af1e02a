from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import MemberRequest, View, coordinator_required
from apps.common.triage_systems import activate_system
from apps.common.web.messages import reporting_refusal
from apps.scenarios.domain import library
from apps.scenarios.models import Scenario

SCENARIO_ROUTE = r"scenarios/(?P<scenario_id>\d{1,18})"


def find_scenario(request: MemberRequest, scenario_id: int) -> Scenario:
    """It also makes the scenario's protocol the active one, until the request ends."""
    scenario = get_object_or_404(request.user.organisation.scenarios, pk=scenario_id)
    activate_system(scenario.script.system)
    return scenario


def may_edit(request: MemberRequest, scenario: Scenario) -> bool:
    return request.user.is_coordinator and not scenario.built_in


def edits_scenario(view: Callable[..., HttpResponse]) -> View:
    """For coordinators. The view gets the scenario in place of its id.

    An `InputError` that it leaves unhandled is shown on the scenario's page.
    """

    @wraps(view)
    def checked(request: MemberRequest, scenario_id: int, **kwargs: Any) -> HttpResponse:
        scenario = find_scenario(request, scenario_id)
        with reporting_refusal(request):
            library.require_editable(scenario)
            return view(request, scenario, **kwargs)
        return redirect(scenario)

    return coordinator_required(checked)
