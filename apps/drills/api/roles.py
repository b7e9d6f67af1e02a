from collections.abc import Iterable
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import mixins, viewsets

from apps.accounts.access import or_404
from apps.accounts.api_views import OrganisationScoped, endpoint
from apps.accounts.permissions import IsCoordinator
from apps.drills.access import DrillScoped
from apps.drills.api import serializers
from apps.drills.domain import casting, own_posts
from apps.drills.domain.actors import fit_cards
from apps.drills.domain.checklists import ChecklistItem
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.posts import PostEntry, Posts
from apps.drills.domain.role_sheets import RoleSheet, role_sheet, role_sheets
from apps.drills.models import Participant, Session
from apps.drills.roles import Place


class RoleViewSet(DrillScoped, viewsets.GenericViewSet[Session]):
    """Each scenario's roles, by its session's id, with what could not be filled and why."""

    queryset = Session.objects.played()
    serializer_class = serializers.RoleSheetSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> Iterable[RoleSheet]:
        return role_sheets(DayCast(self.drill))

    @endpoint()
    def retrieve(self, session: Session) -> RoleSheet:
        return role_sheet(DayCast(self.drill), session)

    @endpoint("post", answer=serializers.RoleSheetSerializer, many=True)
    def assign(self) -> None:
        """Assign everyone for every scenario that has not begun. Pinned roles stay."""
        casting.assign_roles(self.drill)

    @endpoint("post", answer=serializers.RoleSheetSerializer, many=True)
    def cover(self) -> None:
        """Fill what can be filled, with the fewest moves."""
        casting.mend_roles(self.drill)

    @endpoint("post", detail=True, body=serializers.GiveRoleSerializer)
    def give(self, session: Session, participant: int, place: Place) -> None:
        casting.give_role(session, self._participant(participant), place)

    @endpoint("post", detail=True, url_path="give-many", body=serializers.GiveRolesSerializer)
    def give_many(self, session: Session, roles: Iterable[Any]) -> None:
        """All of them or none. `patient` with no number takes a free card."""
        casting.give_roles(
            session, {self._participant(x["participant"]): x["place"] for x in roles}
        )

    @endpoint("post", detail=True, body=serializers.SwapRolesSerializer)
    def swap(self, session: Session, participant: int, other: int) -> None:
        casting.swap_roles(session, self._participant(participant), self._participant(other))

    @endpoint("post", detail=True, body=serializers.PinRoleSerializer)
    def pin(self, session: Session, participant: int, is_pinned: bool) -> None:
        casting.pin_role(session, self._participant(participant), is_pinned=is_pinned)

    def _participant(self, participant_id: int) -> Participant:
        return get_object_or_404(self.drill.participants, pk=participant_id)


class FitCardsView(DrillScoped):
    queryset = Session.objects.all()
    permission_classes = [IsCoordinator]

    @endpoint(body=serializers.FitCardsSerializer, answer=serializers.SessionSerializer)
    def post(self, mechanism: str) -> Session:
        """Give the session a copy of its scenario in which each minor has a card of their age."""
        session: Session = self.get_object()
        fit_cards(session, mechanism=mechanism)
        session.refresh_from_db()
        return session


class PostViewSet(OrganisationScoped, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    """The standard posts and the organisation's own, with their names and checklists."""

    serializer_class = serializers.PostSerializer
    permission_classes = [IsCoordinator]
    lookup_field = "post"
    lookup_value_regex = "[a-z0-9_]+"

    @endpoint(many=True)
    def list(self) -> Iterable[PostEntry]:
        return [*Posts(self.organisation.pk)]

    @endpoint(body=serializers.NewPostSerializer, answer=serializers.PostSerializer, code=201)
    def create(self, **values: Any) -> PostEntry:
        return own_posts.add_post(self.organisation, **values)

    @endpoint(body=serializers.PostChangeSerializer, answer=serializers.PostSerializer)
    def partial_update(self, entry: PostEntry, **changes: Any) -> PostEntry:
        """A blank name, or no items, brings the standard one back."""
        items = changes.get("items", [ChecklistItem(**item) for item in entry.items])
        name, places = changes.get("name", entry.post.label), changes.get("places", entry.places)
        return own_posts.change_post(
            self.organisation, entry.post, name, places=places, items=items
        )

    @endpoint(code=204)
    def destroy(self, entry: PostEntry) -> None:
        own_posts.delete_post(self.organisation, entry.post)

    def get_object(self) -> Any:
        return or_404(Posts(self.organisation.pk).find(self.kwargs["post"]))
