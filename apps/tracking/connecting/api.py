from django.http import HttpResponse
from rest_framework import serializers

from apps.accounts.api_views import PDF, ApiView, endpoint
from apps.accounts.domain.links import public_address
from apps.accounts.permissions import IsCoordinator
from apps.common.documents.pdf import document_response
from apps.common.storage.rows import set_values
from apps.tracking.connecting import domain
from apps.tracking.models import FieldNetwork


class FieldNetworkSerializer(serializers.ModelSerializer[FieldNetwork]):
    class Meta:
        model = FieldNetwork
        fields = ["wifi_name", "wifi_password", "has_internet"]


class NetworkView(ApiView):
    """The Wi-Fi that the poster and the set-up sheets are made for."""

    permission_classes = [IsCoordinator]

    @endpoint(answer=FieldNetworkSerializer)
    def get(self) -> FieldNetwork:
        return domain.network_of(self.organisation)

    @endpoint(body=FieldNetworkSerializer, answer=FieldNetworkSerializer)
    def patch(self, **changes: object) -> FieldNetwork:
        network = set_values(domain.network_of(self.organisation), changes)
        domain.save_network(network)
        return network


class PosterView(ApiView):
    permission_classes = [IsCoordinator]

    @endpoint(responses=PDF)
    def get(self) -> HttpResponse:
        """The "Get connected" poster, or 400 while phones cannot connect."""
        document = domain.poster(self.organisation, public_address(self.request))
        return document_response(document)
