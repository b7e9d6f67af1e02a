"""Finding the quick drill that a page is about, by the member's organisation or by a link."""

from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone

from apps.accounts.access import View, link_required, or_404, zoned_view
from apps.accounts.models import Link, Organisation
from apps.common.triage_systems import using_system
from apps.quick.domain.responders import JOIN_LINK, as_person, as_unit, units_of
from apps.quick.models import QuickDrill


def get_quick_drill(organisation: Organisation | None, quick_id: int | str) -> QuickDrill:
    drills = QuickDrill.objects.select_related("drill__organisation")
    return get_object_or_404(drills, drill__organisation=organisation, pk=quick_id)


quick_view = zoned_view(get_quick_drill, "quick_id")


def by_responder(view: Callable[..., HttpResponseBase]) -> View:
    """The view gets the `Responder`: the person or the unit that the address names."""

    @link_required(JOIN_LINK)
    @wraps(view)
    def with_responder(
        request: HttpRequest, link: Link, responder_id: int | None = None, crew_unit_id: int = 0
    ) -> HttpResponseBase:
        quick = get_quick_drill(link.organisation, link.subject)
        if responder_id is not None:
            participant = get_object_or_404(quick.drill.participants, pk=responder_id)
            responder = as_person(quick, link, participant)
        else:
            unit = next((each for each in units_of(quick) if each.pk == crew_unit_id), None)
            responder = as_unit(quick, link, or_404(unit))
        with timezone.override(quick.zone), using_system(quick.system):
            return view(request, responder)

    return with_responder
