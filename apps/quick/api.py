import datetime
from typing import Any

from django.http import HttpResponse
from rest_framework import viewsets

from apps.accounts.api_views import PDF, OrganisationScoped, endpoint
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator
from apps.accounts.serializers import LinkSerializer
from apps.drills.models import Person
from apps.quick import serializers
from apps.quick.domain.drills import repeat_quick_drill, set_up_quick_drill
from apps.quick.domain.responders import join_link
from apps.quick.domain.results import Results
from apps.quick.models import QuickDrill
from apps.quick.views.printing import debrief_response, papers_response
from apps.runs.models import Run
from apps.scenarios.models import Scenario


class QuickDrillViewSet(OrganisationScoped, viewsets.GenericViewSet[QuickDrill]):
    """Quick drills, by the id of their day.

    Play one through its run's `control/start/`, `events/` and `control/end/`. It then keeps the
    date that you gave.
    """

    queryset = QuickDrill.objects.select_related("drill__organisation")
    serializer_class = serializers.QuickDrillSerializer
    permission_classes = [IsCoordinator]
    lookup_url_kwarg = "quick_id"

    @endpoint(body=serializers.NewQuickDrillSerializer, answer=serializer_class, code=201)
    def create(
        self, scenario: Scenario, date: datetime.date | None, people: list[Person]
    ) -> QuickDrill:
        day = date or self.organisation.today
        return set_up_quick_drill(self.organisation, scenario.script, people, day)

    @endpoint(
        "post",
        detail=True,
        body=serializers.QuickRepeatSerializer,
        answer=serializer_class,
        code=201,
    )
    def repeat(
        self, quick: QuickDrill, date: datetime.date | None, people: list[Person], fresh: bool
    ) -> QuickDrill:
        """A copy for another shift."""
        return repeat_quick_drill(quick, [people], date or self.organisation.today, fresh=fresh)[0]

    @endpoint("get", detail=True, answer=serializers.QuickShiftSerializer, many=True)
    def shifts(self, quick: QuickDrill) -> list[dict[str, Any]]:
        """The drill and its repeats, with the figures of their debriefs."""
        return [
            {
                **serializers.QuickDrillSerializer(each).data,
                "results": Results(each.run) if each.run.phase == Run.Phase.ENDED else None,
            }
            for each in quick.shifts
        ]

    @endpoint("post", detail=True, answer=LinkSerializer, code=201)
    def link(self, quick: QuickDrill) -> Link:
        """The link by which responders' phones join."""
        return join_link(quick)

    @endpoint("get", detail=True, responses=PDF)
    def papers(self, quick: QuickDrill) -> HttpResponse:
        """The cards, the tally sheet and the answers."""
        return papers_response(self.request, quick)

    @endpoint("get", detail=True, responses=PDF)
    def debrief(self, quick: QuickDrill) -> HttpResponse:
        """On one page."""
        return debrief_response(self.request, quick)
