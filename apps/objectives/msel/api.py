from datetime import datetime
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from rest_framework import viewsets

from apps.accounts.api_views import endpoint
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.objectives.access import ExerciseScoped
from apps.objectives.msel import domain, serializers
from apps.objectives.msel.reading import MselLine, MselPart, list_msel, read_part

_LINE = r"(?P<session_id>\d{1,18})/(?P<number>\d{1,4})"


class MselViewSet(ExerciseScoped, viewsets.GenericViewSet[Any]):
    """The injects of a day's scenarios. Their words are edited in the scenario."""

    serializer_class = serializers.MselLineSerializer

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "session_id" in kwargs:  # what is gone answers 404, whatever was sent
            get_object_or_404(self.drill.sessions.played(), pk=kwargs["session_id"])

    @endpoint(answer=serializers.MselLineSerializer, many=True)
    def list(self) -> object:
        return [line for part in list_msel(self.drill) for line in part.lines]

    @endpoint("get", url_path=_LINE, permission_classes=[OnlyCoordinatorsWrite])
    def line(self) -> MselLine:
        return self._find()[1]

    @line.mapping.patch
    @endpoint(body=serializers.InjectPlanSerializer)
    def plan(self, **chosen: int | None) -> MselLine:
        part, line = self._find()
        domain.plan_inject(part, line, **chosen)
        return self._find()[1]

    @endpoint("post", url_path=f"{_LINE}/delivery", body=serializers.InjectDeliverySerializer)
    def delivery(self, at: datetime | None) -> MselLine:
        domain.note_delivery(self._find()[1], at)
        return self._find()[1]

    @endpoint("post", url_path=f"{_LINE}/response", body=serializers.InjectResponseSerializer)
    def expected_action(self, **said: Any) -> MselLine:
        """Whether the expected action happened, and when."""
        domain.note_response(self._find()[1], **said)
        return self._find()[1]

    def _find(self) -> tuple[MselPart, MselLine]:
        sessions = self.drill.sessions.played()
        part = read_part(get_object_or_404(sessions, pk=self.kwargs["session_id"]))
        for line in part.lines:
            if line.inject.number == int(self.kwargs["number"]):
                return part, line
        raise Http404
