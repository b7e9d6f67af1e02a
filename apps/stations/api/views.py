from collections.abc import Iterable
from functools import partial
from typing import Any, cast

from django.db import transaction
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import PDF, EditViewSet, OrganisationScoped, endpoint, sheet_import
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator, OnlyCoordinatorsDelete
from apps.common.triage_systems import activate_system
from apps.common.web.api import apply_changes
from apps.common.web.imports import Importer
from apps.deletions.domain.discarding import discard
from apps.stations.api import serializers
from apps.stations.domain import drills
from apps.stations.domain.answers import (
    ClearingRefusedError,
    NewAnswer,
    cleared_answers,
    record_answers,
    tags_of,
)
from apps.stations.domain.results import score_practice, score_stations
from apps.stations.domain.trainees import (
    add_names,
    add_unnamed,
    remove_trainee,
    rename_trainees,
    trainee_importer,
)
from apps.stations.models import Card, RapidDrill, Trainee
from apps.stations.rounds.rotation import Rotation
from apps.stations.views import paper

_Answers, _Results = serializers.StationAnswerSerializer, serializers.StationResultsSerializer
_Trainees = serializers.TraineeSerializer
_CLEARED = OpenApiParameter("cleared", bool)
_for_coordinators = partial(endpoint, "get", detail=True, permission_classes=[IsCoordinator])


class RapidDrillViewSet(OrganisationScoped, viewsets.ModelViewSet[RapidDrill]):
    """Rapid triage drills. A new one draws its own 16 cards.

    `protocol` can be given only when a drill is created.
    """

    queryset = RapidDrill.objects.all()
    permission_classes = [OnlyCoordinatorsDelete]
    lookup_url_kwarg = "rapid_drill_id"
    delete_instance = staticmethod(discard)

    def get_serializer_class(self) -> type[BaseSerializer[RapidDrill]]:
        if self.action == "create":
            return serializers.NewRapidDrillSerializer
        return serializers.RapidDrillSerializer

    def get_object(self) -> RapidDrill:
        drill: RapidDrill = super().get_object()
        activate_system(drill.protocol)
        return drill

    def perform_create(self, serializer: BaseSerializer[RapidDrill]) -> None:
        values = serializer.validated_data
        count, names = values.pop("trainees"), values.pop("names")
        values.setdefault("protocol", self.organisation.protocol)
        drill = RapidDrill(organisation=self.organisation, **values)
        serializer.instance = drills.set_up_drill(drill, trainees=count, names=names)

    def perform_update(self, serializer: BaseSerializer[RapidDrill]) -> None:
        drills.change_drill(cast(RapidDrill, serializer.instance), **serializer.validated_data)

    @endpoint("post", detail=True, answer=serializers.RapidDrillSerializer, code=201)
    def repeat(self, drill: RapidDrill) -> RapidDrill:
        """A new drill for the same trainees, with new cards."""
        return drills.repeat_drill(drill)

    @endpoint("get", detail=True, answer=serializers.StationCardSerializer, many=True)
    def cards(self, drill: RapidDrill) -> Iterable[Card]:
        """The station cards, with their answers."""
        return drill.cards.all()

    @endpoint("get", detail=True, answer=serializers.RotationSerializer)
    def rotation(self, drill: RapidDrill) -> Rotation[Trainee]:
        """Each station's cards, and who comes to it in each round."""
        return drills.rotation_of(drill)

    @endpoint("get", detail=True, answer=serializers.StationLinksSerializer)
    def links(self, drill: RapidDrill) -> dict[str, Link]:
        """The links for educators' and trainees' phones."""
        return {"educators": drills.educator_link(drill), "practice": drills.practice_link(drill)}

    @_for_coordinators(
        url_path="trainee-links", answer=serializers.TraineeLinkSerializer, many=True
    )
    def trainee_links(self, drill: RapidDrill) -> object:
        """Each trainee's own link for drilling alone."""
        own = drills.trainee_links(drill)
        return [{"trainee": trainee.pk, "link": link} for trainee, link in own.items()]

    @_for_coordinators(url_path="trainee-codes", responses=PDF)
    def trainee_codes(self, drill: RapidDrill) -> HttpResponseBase:
        """The same links, on a slip each."""
        return paper.codes_pdf(self.request, drill.pk)

    @endpoint("get", detail=True, answer=_Trainees, many=True)
    def trainees(self, drill: RapidDrill) -> Iterable[Trainee]:
        """The trainees, in the order of the rotation."""
        return drill.trainees.all()

    @trainees.mapping.post
    @endpoint(body=serializers.TraineeNamesSerializer, answer=_Trainees, many=True, code=201)
    def add_trainees(self, drill: RapidDrill, names: list[str], places: int) -> list[Trainee]:
        """Add names, to unnamed trainees first. Replies with those that were new."""
        with transaction.atomic():
            return add_names(drill, names) + add_unnamed(drill, places)

    @sheet_import(detail=True, url_path="trainees/import")
    def import_trainees(self) -> Importer:
        """Add the names in a spreadsheet."""
        return trainee_importer(self.get_object())

    @endpoint("get", detail=True, parameters=[_CLEARED], answer=_Answers, many=True)
    def answers(self, drill: RapidDrill) -> list[NewAnswer]:
        """The tags given at the stations or, with `cleared=true`, those that were cleared."""
        if self.request.query_params.get("cleared") == "true":
            rows = cleared_answers(drill).values_list("trainee", "card__number", "cleared_tag")
            return [NewAnswer(*row) for row in rows]
        return [NewAnswer(*cell, tag) for cell, tag in tags_of(drill).items()]

    @extend_schema(request=_Answers(many=True), responses={204: None})
    @answers.mapping.post
    def add_answers(self, request: Request, **kwargs: Any) -> Response:
        """Store all of these or none. For one trainee and card, the one given last stands.

        Only a coordinator can erase one. To bring an erased answer back, post it again.
        """
        drill, body = self.get_object(), _Answers(data=request.data, many=True)
        body.is_valid(raise_exception=True)
        answers = [NewAnswer(**each) for each in body.validated_data]
        try:
            record_answers(drill, answers, may_clear=IsCoordinator().has_permission(request, self))
        except ClearingRefusedError as error:
            raise PermissionDenied(str(error)) from error
        return Response(status=status.HTTP_204_NO_CONTENT)

    @endpoint("get", detail=True, answer=_Results)
    def results(self, drill: RapidDrill) -> object:
        """How the stations went."""
        return score_stations(drill)

    @endpoint("get", detail=True, url_path="practice-results", answer=_Results)
    def practice_results(self, drill: RapidDrill) -> object:
        """How trainees did when drilling alone."""
        return score_practice(drill)


class TraineeViewSet(OrganisationScoped, mixins.DestroyModelMixin, EditViewSet):
    """A trainee of a rapid triage drill. A removed one goes to Recently deleted."""

    queryset = Trainee.objects.all()
    serializer_class = serializers.TraineeSerializer
    permission_classes = [OnlyCoordinatorsDelete]
    delete_instance = staticmethod(remove_trainee)

    def perform_update(self, serializer: BaseSerializer[Trainee]) -> None:
        trainee = apply_changes(serializer)
        rename_trainees(trainee.drill, {trainee.pk: trainee.name})
