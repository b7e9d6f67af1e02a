from collections.abc import Iterable, Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import mixins, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer

from apps.accounts.access import or_404
from apps.accounts.api_views import OrganisationScoped, endpoint
from apps.accounts.domain.members import take_day
from apps.accounts.models import Link, User
from apps.accounts.permissions import IsCoordinator, OnlyCoordinatorsDelete, OnlyCoordinatorsWrite
from apps.accounts.serializers import LinkSerializer, MemberSerializer
from apps.common.web.api import apply_changes
from apps.drills.access import DrillScoped, require_right_to_edit
from apps.drills.api import serializers
from apps.drills.domain import checklists, planners, planning_points, schedule
from apps.drills.domain.days import discard_drill, save_drill
from apps.drills.domain.packing import add_standard_items
from apps.drills.domain.personal_links import sign_up_link
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Drill, PackingItem, Session


class DrillViewSet(OrganisationScoped, viewsets.ModelViewSet[Drill]):
    """Drill days.

    `minors_play_up_to` is the age of the oldest patient that a minor may play. With null, they
    play only children of about their own age. `has_full_packets` prints the full course packet
    for each person, in place of what their role needs.
    """

    queryset = Drill.objects.all()
    serializer_class = serializers.DrillSerializer
    permission_classes = [OnlyCoordinatorsDelete]
    save_instance = staticmethod(save_drill)
    delete_instance = staticmethod(discard_drill)

    def check_object_permissions(self, request: Request, drill: Drill) -> None:
        super().check_object_permissions(request, drill)
        if request.method not in SAFE_METHODS:
            require_right_to_edit(self.member, drill)

    @endpoint(
        "post",
        detail=True,
        url_path="sign-up",
        permission_classes=[IsCoordinator],
        answer=LinkSerializer,
        code=201,
    )
    def sign_up(self, drill: Drill) -> Link:
        """The link by which people put themselves on the list."""
        return sign_up_link(drill)


_schedule_change = partial(endpoint, "post", answer=serializers.SessionSerializer, many=True)


class SessionViewSet(DrillScoped, viewsets.ModelViewSet[Session]):
    """The schedule. `?move_later=true` makes the later sessions follow a change."""

    queryset = Session.objects.select_related("drill")
    serializer_class = serializers.SessionSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    delete_instance = staticmethod(schedule.delete_session)

    def perform_update(self, serializer: BaseSerializer[Session]) -> None:
        move_later = self.request.query_params.get("move_later") == "true"
        schedule.save_session(apply_changes(serializer), move_later=move_later)

    @_schedule_change(url_path="lay-out", body=serializers.TimetableSerializer)
    def lay_out(self, afternoon: str, **plan: Any) -> None:
        """Give a day that has no schedule the standard one."""
        schedule.lay_out_schedule(self.drill, afternoon=Afternoon(afternoon), **plan)

    @_schedule_change(body=serializers.ScheduleShiftSerializer)
    def shift(self, minutes: int, first: int | None = None) -> None:
        session = None if first is None else get_object_or_404(self.get_queryset(), pk=first)
        schedule.shift_sessions(self.drill, timedelta(minutes=minutes), first=session)

    @_schedule_change()
    def undo(self) -> None:
        """Put the times back as they were before their last change."""
        schedule.undo_retiming(self.drill)

    @_schedule_change(detail=True, body=serializers.SessionMoveSerializer)
    def move(self, session: Session, earlier: bool) -> None:
        """Change places with the session before or after."""
        schedule.move_session(session, earlier=earlier)

    @endpoint("post", detail=True, code=201, answer=serializers.SessionSerializer)
    def group(self, session: Session) -> Session:
        """Add a group that plays at the same time, and share the people out between them."""
        return schedule.add_group(session)


class ChecklistViewSet(DrillScoped, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    """The checklists of the day's posts. Putting no items brings the organisation's back."""

    serializer_class = serializers.ChecklistSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_field = "post"
    lookup_value_regex = "[a-z0-9_]+"

    @endpoint(many=True)
    def list(self) -> Iterable[checklists.PostChecklist]:
        return checklists.all_checklists(self.drill)

    @endpoint(body=serializers.ChecklistSerializer)
    def update(
        self, checklist: checklists.PostChecklist, items: Sequence[checklists.ChecklistItem]
    ) -> None:
        checklists.save_checklist(self.drill, checklist.post, items)

    def get_object(self) -> Any:
        return or_404(checklists.find_checklist(self.drill, self.kwargs["post"]))


class PlanningViewSet(DrillScoped, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    """The things to settle before the day, by topic."""

    serializer_class = serializers.PlanningPointSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_field = "topic"
    lookup_value_regex = "|".join(planning_points.TOPICS)

    @endpoint(many=True)
    def list(self) -> Iterable[planning_points.PlanningTopic]:
        return planning_points.planning_points(self.drill)

    def get_object(self) -> Any:
        return planning_points.find_point(self.drill, self.kwargs["topic"])

    @endpoint(body=serializers.PlanningPointSerializer)
    def update(self, point: planning_points.PlanningTopic, **values: Any) -> None:
        planning_points.save_point(self.drill, point.topic, **values)


class PackingViewSet(DrillScoped, viewsets.ModelViewSet[PackingItem]):
    queryset = PackingItem.objects.all()
    serializer_class = serializers.PackingItemSerializer
    permission_classes = [OnlyCoordinatorsWrite]
    lookup_url_kwarg = "item_id"

    @endpoint("post", answer=serializers.PackingItemSerializer, many=True)
    def standard(self) -> None:
        """Fill an empty list with the standard items."""
        add_standard_items(self.drill)


class PlannerViewSet(DrillScoped, mixins.ListModelMixin, viewsets.GenericViewSet[User]):
    """Those who have been given this day to plan."""

    queryset: QuerySet[User] = User.objects.all()
    serializer_class = MemberSerializer
    permission_classes = [IsCoordinator]
    drill_field = "planned_days"
    lookup_url_kwarg = "planner_id"

    @endpoint(body=serializers.GiveDaySerializer, code=201)
    def create(self, member: User) -> User:
        """Give the day to a planner who has an account."""
        planners.give_day(self.drill, member)
        return member

    @endpoint(code=204)
    def destroy(self, member: User) -> None:
        """Take the day away. Its links get new addresses, since they could have copied them."""
        take_day(member, self.drill.pk)

    @endpoint("post", answer=LinkSerializer, code=201)
    def invite(self) -> Link:
        """Make a one-time link that creates a planner's account."""
        return planners.invite_planner(self.drill)
