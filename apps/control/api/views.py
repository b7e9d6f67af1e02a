from datetime import datetime
from typing import Any

from rest_framework import viewsets

from apps.accounts.api_views import endpoint
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator
from apps.accounts.serializers import LinkSerializer
from apps.control.api import serializers
from apps.control.domain import directing, roll_call, starting_over
from apps.control.domain.phone_users import actor_links, evaluators_link
from apps.control.domain.snapshot import Snapshot
from apps.runs.access import RunScoped
from apps.runs.domain import live


class ControlViewSet(RunScoped, viewsets.GenericViewSet[Any]):
    """Playing a run live. What happens to patients is posted to the run's `events/`."""

    serializer_class = serializers.SnapshotSerializer

    def as_it_stands(self, *, is_list: bool) -> Snapshot:
        self.run.refresh_from_db()
        return Snapshot(self.run)

    @endpoint("get")
    def state(self) -> Snapshot:
        """The clock, the board, the resource log, the injects and the roll call."""
        return Snapshot(self.run)

    @endpoint("post", body=serializers.MomentSerializer)
    def start(self, at: datetime | None) -> None:
        directing.start(self.run, at)

    @endpoint("post")
    def pause(self) -> None:
        directing.pause(self.run)

    @endpoint("post", body=serializers.ReasonSerializer)
    def stop(self, reason: str) -> None:
        """A safety stop."""
        directing.stop(self.run, reason)

    @endpoint("post", body=serializers.ResumeSerializer)
    def resume(self, seen: int | None) -> None:
        directing.resume(self.run, seen)

    @endpoint("post", body=serializers.MomentSerializer)
    def end(self, at: datetime | None) -> None:
        """A run that was left running for hours needs `at`, and answers 400 without it."""
        directing.end(self.run, at)

    @endpoint("post", url_path="go-on")
    def go_on(self) -> None:
        """Go on from the last entry, if the computer's clock has gone back behind it."""
        directing.go_on_from_last_entry(self.run)

    @endpoint("post", body=serializers.UncountSerializer)
    def uncount(self, patient: str) -> None:
        """Put an actor back among those who are not accounted for."""
        roll_call.uncount(self.run, patient, by=directing.control_room())

    @endpoint("post")
    def lift(self) -> None:
        """Take the safety stop of an ended run off the phones."""
        live.lift_stop(self.run, by=directing.control_room())

    @endpoint("post", url_path="start-over", permission_classes=[IsCoordinator])
    def start_over(self) -> None:
        """Move all that an ended run recorded to Recently deleted, so as to play it afresh."""
        starting_over.start_over(self.run)

    @endpoint("post", body=serializers.CompressionSerializer)
    def compression(self, minutes: float) -> None:
        directing.set_compression(self.run, minutes)

    @endpoint("post", body=serializers.RequestResourceSerializer, url_path="request")
    def request_resource(self, name: str, real_minutes: float | None) -> None:
        directing.request_resource(self.run, name, real_minutes)

    @endpoint("post", body=serializers.ResourceNameSerializer)
    def hold(self, name: str) -> None:
        directing.hold_resource(self.run, name)

    @endpoint("post", body=serializers.MoveResourceSerializer)
    def move(self, name: str, minutes: float) -> None:
        directing.move_resource(self.run, name, minutes)

    @endpoint("post", body=serializers.ResourceNameSerializer)
    def release(self, name: str) -> None:
        directing.release_resource(self.run, name)

    @endpoint("post", body=serializers.CueChoiceSerializer)
    def fire(self, subject: str, reason: str) -> None:
        directing.fire(self.run, subject)

    @endpoint("post", body=serializers.CueChoiceSerializer)
    def skip(self, subject: str, reason: str) -> None:
        directing.skip(self.run, subject, reason)

    @endpoint("post", url_path="evaluators-link", answer=LinkSerializer, code=201)
    def evaluators(self) -> Link:
        return evaluators_link(self.run)

    @endpoint("post", url_path="actor-links", answer=serializers.ActorLinkSerializer, many=True)
    def actors(self) -> object:
        return [{"card": card.number, "link": link} for card, link in actor_links(self.run)]
