from collections.abc import Iterable

from rest_framework import mixins, viewsets
from rest_framework.generics import get_object_or_404
from rest_framework.response import Response

from apps.accounts.api_views import endpoint
from apps.accounts.permissions import IsCoordinator
from apps.drills.access import DrillScoped
from apps.runs.access import RunScoped
from apps.tracking.domain.held_positions import HeldCount, count_held
from apps.tracking.live import serializers
from apps.tracking.live.domain import devices
from apps.tracking.live.domain.tracks import LiveLog
from apps.tracking.live.domain.whereabouts import whereabouts
from apps.tracking.models import Device, Wearer


class DeviceViewSet(DrillScoped, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Device]):
    """The phones that report positions: one for each logger on the day's rosters.

    Only coordinators can use these routes.
    """

    queryset = Device.objects.select_related("link")
    serializer_class = serializers.DeviceSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> Iterable[Device]:
        return devices.devices_of(self.drill)

    @endpoint(answer=serializers.DeviceSerializer, many=True)
    def create(self) -> Iterable[Device]:
        """Make the devices that are lacking, and list them all."""
        return devices.ensure_devices(self.drill)

    @endpoint("get", answer=serializers.HeldCountSerializer)
    def held(self) -> HeldCount:
        """How many fixes lie outside every run of the day, and between which times."""
        return count_held(self.drill)

    @endpoint("post", detail=True)
    def replace(self, device: Device) -> None:
        """Revoke its link and make a new one."""
        devices.replace_link(device)

    @endpoint("post", detail=True)
    def revoke(self, device: Device) -> None:
        devices.revoke_link(device)


class PositionViewSet(RunScoped, viewsets.GenericViewSet[Wearer]):
    serializer_class = serializers.WhereaboutsSerializer

    @endpoint(many=True)
    def list(self) -> object:
        """Where everyone whose device has been heard from was last."""
        return whereabouts(self.run, with_answers=True)

    @endpoint(
        "get", query=serializers.FixQuerySerializer, answer=serializers.FixSerializer, many=True
    )
    def fixes(self, logger: str, after: float = 0) -> Response:
        """One device's fixes in this run, as they came, in order of time."""
        device = get_object_or_404(self.run.drill.devices, logger=logger)
        later = LiveLog(self.run, device).fixes().filter(time__gt=after)
        return Response([*later.values(*serializers.FixSerializer.Meta.fields)])
