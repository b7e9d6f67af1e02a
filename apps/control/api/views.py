from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Any

from rest_framework import viewsets

from apps.accounts.api_views import Shape, endpoint
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator
from apps.accounts.serializers import LinkSerializer
from apps.control.api import serializers
from apps.control.domain import directing, roll_call, starting_over
from apps.control.domain.phone_users import actor_links, evaluators_link
from apps.control.domain.snapshot import Snapshot
from apps.runs.access import RunScoped
from apps.runs.domain import live


def _command(body: Shape | None = None, **route: Any) -> Callable[[Callable[..., None]], Any]:
    """A POST. The method gets its body's fields, and the answer is the run as it then is."""

    def decorate(method: Callable[..., None]) -> Any:
        @endpoint("post", body=body, **route)
        @wraps(method)
        def post(view: RunScoped, **values: Any) -> Snapshot:
            method(view, **values)
            view.run.refresh_from_db()
            return Snapshot(view.run)

        return post

    return decorate


class ControlViewSet(RunScoped, viewsets.GenericViewSet[Any]):
    """Playing a run live. What happens to patients is posted to the run's `events/`."""

    serializer_class = serializers.SnapshotSerializer

    @endpoint("get")
    def state(self) -> Snapshot:
        """The clock, the board, the resource log, the injects and the roll call."""
        return Snapshot(self.run)

    @_command(serializers.MomentSerializer)
    def start(self, at: datetime | None) -> None:
        directing.start(self.run, at)

    @_command()
    def pause(self) -> None:
        directing.pause(self.run)

    @_command(serializers.ReasonSerializer)
    def stop(self, reason: str) -> None:
        """A safety stop."""
        directing.stop(self.run, reason)

    @_command(serializers.ResumeSerializer)
    def resume(self, seen: int | None) -> None:
        directing.resume(self.run, seen)

    @_command(serializers.MomentSerializer)
    def end(self, at: datetime | None) -> None:
        """A run that was left running for hours needs `at`, and answers 400 without it."""
        directing.end(self.run, at)

    @_command(url_path="go-on")
    def go_on(self) -> None:
        """Go on from the last entry, if the computer's clock has gone back behind it."""
        directing.go_on_from_last_entry(self.run)

    @_command(serializers.UncountSerializer)
    def uncount(self, patient: str) -> None:
        """Put an actor back among those who are not accounted for."""
        roll_call.uncount(self.run, patient, by=directing.control_room())

    @_command()
    def lift(self) -> None:
        """Take the safety stop of an ended run off the phones."""
        live.lift_stop(self.run, by=directing.control_room())

    @_command(url_path="start-over", permission_classes=[IsCoordinator])
    def start_over(self) -> None:
        """Move all that an ended run recorded to Recently deleted, so as to play it afresh."""
        starting_over.start_over(self.run)

    @_command(serializers.CompressionSerializer)
    def compression(self, minutes: float) -> None:
        directing.set_compression(self.run, minutes)

    @_command(serializers.RequestResourceSerializer, url_path="request")
    def request_resource(self, name: str, real_minutes: float | None) -> None:
        directing.request_resource(self.run, name, real_minutes)

    @_command(serializers.ResourceNameSerializer)
    def hold(self, name: str) -> None:
        directing.hold_resource(self.run, name)

    @_command(serializers.MoveResourceSerializer)
    def move(self, name: str, minutes: float) -> None:
        directing.move_resource(self.run, name, minutes)

    @_command(serializers.ResourceNameSerializer)
    def release(self, name: str) -> None:
        directing.release_resource(self.run, name)

    @_command(serializers.CueChoiceSerializer)
    def fire(self, subject: str, reason: str) -> None:
        directing.fire(self.run, subject)

    @_command(serializers.CueChoiceSerializer)
    def skip(self, subject: str, reason: str) -> None:
        directing.skip(self.run, subject, reason)

    @endpoint("post", url_path="evaluators-link", answer=LinkSerializer, code=201)
    def evaluators(self) -> Link:
        return evaluators_link(self.run)

    @endpoint("post", url_path="actor-links", answer=serializers.ActorLinkSerializer, many=True)
    def actors(self) -> object:
        return [{"card": card.number, "link": link} for card, link in actor_links(self.run)]
