from typing import IO

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework import mixins, viewsets
from rest_framework.authtoken.serializers import AuthTokenSerializer
from rest_framework.exceptions import Throttled
from rest_framework.generics import GenericAPIView, RetrieveUpdateAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.access import or_404
from apps.accounts.api_views import ApiView, OrganisationScoped, RemoveViewSet, endpoint
from apps.accounts.domain import link_expiry, links, logos, members
from apps.accounts.domain.organisations import save_organisation
from apps.accounts.domain.tokens import issue_token
from apps.accounts.models import Link, MemberRole, Organisation, User
from apps.accounts.permissions import IsCoordinator, OnlyCoordinatorsWrite
from apps.accounts.serializers import (
    InvitationSerializer,
    LinkSerializer,
    LogoSerializer,
    MemberSerializer,
    OrganisationSerializer,
)
from apps.common.web.api import apply_changes, validated


class TokenView(GenericAPIView[User]):
    """A new token for a user name and its password. Wrong ones count as on the sign-in page."""

    authentication_classes = ()
    permission_classes = ()
    serializer_class = AuthTokenSerializer

    def post(self, request: Request) -> Response:
        return Response({"token": issue_token(validated(AuthTokenSerializer, request)["user"])})

    def handle_exception(self, exc: Exception) -> Response:
        # Axes marks the request that it was given, which is not the one that its middleware sees.
        if getattr(self.request, "axes_locked_out", False):
            exc = Throttled(wait=settings.AXES_COOLOFF_TIME.total_seconds())
        return super().handle_exception(exc)


class OrganisationView(ApiView, RetrieveUpdateAPIView[Organisation]):
    serializer_class = OrganisationSerializer
    permission_classes = [OnlyCoordinatorsWrite]

    def get_object(self) -> Organisation:
        return self.organisation

    def perform_update(self, serializer: BaseSerializer[Organisation]) -> None:
        save_organisation(apply_changes(serializer))


class LogoView(ApiView):
    """The logo that heads the organisation's papers. It is given back as a PNG."""

    permission_classes = [OnlyCoordinatorsWrite]
    parser_classes = [MultiPartParser]

    @endpoint(responses={(200, "image/png"): bytes})
    def get(self) -> HttpResponse:
        return HttpResponse(or_404(logos.logo_of(self.organisation)).png, content_type="image/png")

    @endpoint(body=LogoSerializer, code=204)
    def post(self, file: IO[bytes]) -> None:
        logos.set_logo(self.organisation, file)

    @endpoint(code=204)
    def delete(self) -> None:
        logos.remove_logo(self.organisation)


class MemberViewSet(
    OrganisationScoped, mixins.UpdateModelMixin, viewsets.ReadOnlyModelViewSet[User]
):
    queryset = User.objects.all()
    serializer_class = MemberSerializer
    lookup_url_kwarg = "member_id"
    permission_classes = [IsCoordinator]

    @endpoint("post", body=InvitationSerializer, answer=LinkSerializer, code=201)
    def invite(self, role: str) -> Link:
        """Make a one-time link that creates an account."""
        return members.invite(self.organisation, MemberRole(role))

    @endpoint("post", detail=True, answer=LinkSerializer, code=201)
    def reset(self, member: User) -> Link:
        """Make a one-time link that sets a new password."""
        return members.password_reset_link(member)


class LinkViewSet(OrganisationScoped, RemoveViewSet):
    """Open links. Deleting one revokes it."""

    queryset = Link.objects.all()
    serializer_class = LinkSerializer
    permission_classes = [IsCoordinator]
    delete_instance = staticmethod(links.revoke)

    def get_queryset(self) -> QuerySet[Link]:
        return super().get_queryset() & Link.objects.usable()

    @endpoint("post", detail=True)
    def renew(self, link: Link) -> None:
        """Keep it open for another week, with the other links of its drill."""
        link_expiry.renew_links(link)
