from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from rest_framework import mixins, viewsets
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import EditViewSet, OrganisationScoped, endpoint, sheet_import
from apps.accounts.models import Link
from apps.accounts.permissions import IsCoordinator
from apps.accounts.serializers import LinkSerializer
from apps.agencies.models import Shift, Unit
from apps.common.web.imports import Importer
from apps.drills.access import DrillScoped
from apps.drills.api import serializers
from apps.drills.domain import attendance, papers
from apps.drills.domain.crews import crews_of, fill_day, fill_resources, fillings_of, seat_in_unit
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.directory import answer_consent, save_person, tell_apart
from apps.drills.domain.namesakes import possible_duplicates
from apps.drills.domain.people_import import people_importer
from apps.drills.domain.personal_links import personal_links
from apps.drills.domain.planners import people_seen_by
from apps.drills.models import Participant, Person, Session


class PersonViewSet(
    OrganisationScoped, mixins.ListModelMixin, mixins.CreateModelMixin, EditViewSet
):
    """The directory. To remove someone, post to their `erase/`."""

    queryset = Person.objects.all()
    permission_classes = [IsCoordinator]
    save_instance = staticmethod(save_person)

    def get_object(self) -> Person:
        return get_object_or_404(people_seen_by(self.member), pk=self.kwargs["person_id"])

    def get_serializer_class(self) -> type[serializers.PersonSerializer]:
        is_new = self.action == "create"
        return serializers.NewPersonSerializer if is_new else serializers.PersonSerializer

    @endpoint("get", answer=serializers.DuplicatesSerializer, many=True)
    def duplicates(self) -> object:
        """Each two of one name that have been neither merged nor told apart."""
        pairs = possible_duplicates(self.organisation)
        return [{"people": [one.pk, other.pk]} for one, other in pairs]

    @endpoint("post", detail=True, body=serializers.OtherPersonSerializer, code=204)
    def distinct(self, person: Person, other: Person) -> None:
        """Say that `other` is someone else."""
        tell_apart(person, other)

    @endpoint("post", detail=True, body=serializers.ConsentSerializer)
    def consent(self, person: Person, is_confirmed: bool) -> None:
        """Confirm or drop the `offered_consent` that came by the sign-up form."""
        answer_consent(person, is_confirmed=is_confirmed)

    @sheet_import()
    def import_sheet(self) -> Importer:
        return people_importer(self.organisation)


class ParticipantViewSet(DrillScoped, viewsets.ModelViewSet[Participant]):
    """A day's list. Changing `status` checks someone in or out, and covers their roles."""

    queryset = Participant.objects.select_related("person", "drill")
    serializer_class = serializers.ParticipantSerializer
    permission_classes = [IsCoordinator]
    save_instance = staticmethod(attendance.save_participant)
    delete_instance = staticmethod(attendance.remove_participant)

    @transaction.atomic
    def perform_create(self, serializer: BaseSerializer[Participant]) -> None:
        person = serializer.validated_data["person"]
        attendance.add_participants(self.drill, [person])
        serializer.instance = self.drill.participants.get(person=person)
        self.perform_update(serializer)

    @endpoint("post", url_path="check-in", answer=serializers.ParticipantSerializer, many=True)
    def check_in(self) -> None:
        """Check in everyone who is still expected."""
        attendance.check_everyone_in(self.drill)

    @endpoint("get", answer=serializers.PersonChangeSerializer, many=True)
    def changes(self) -> Iterable[papers.PersonChange]:
        """Those whose roles or papers have changed since they were printed or seen."""
        return papers.Changes(DayCast(self.drill)).people

    @endpoint("post", detail=True, code=204)
    def told(self, participant: Participant) -> None:
        """They have been told their new roles."""
        papers.note_told(participant)

    @endpoint("post", detail=True, answer=LinkSerializer, code=201)
    def link(self, participant: Participant) -> Link:
        """Their own page."""
        return personal_links(self.drill, [participant])[0]

    @sheet_import()
    def import_sheet(self) -> Importer:
        """Add a spreadsheet's people to the directory and to the day."""
        return people_importer(self.organisation, self.drill, is_for_planner=self.member.is_planner)


class DayUnitsViewSet(DrillScoped, viewsets.GenericViewSet[Session]):
    """Each scenario's resources, by its session's id, with the units that fill them."""

    queryset = Session.objects.in_the_field().select_related("drill")
    serializer_class = serializers.SessionUnitsSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> object:
        return self._describe(*self.get_queryset())

    @endpoint()
    def retrieve(self, session: Session) -> object:
        return self._describe(session)[0]

    @endpoint(body=serializers.FillResourcesSerializer)
    def partial_update(self, session: Session, units: Any = None) -> None:
        fill_resources(session, units or {})

    @endpoint("post", answer=serializers.SessionUnitsSerializer, many=True)
    def fill(self) -> None:
        """Give each resource that has no unit one of its type, from the day's crews."""
        fill_day(self.drill)

    @endpoint("post", body=serializers.SeatSerializer, code=204)
    def seat(self, participant: int, unit: Unit | None, shift: Shift | None) -> None:
        """Put a participant in another unit's crew, or in none, for this day alone."""
        seat_in_unit(get_object_or_404(self.drill.participants, pk=participant), unit, shift)

    def _describe(self, *sessions: Session) -> Any:
        crews = crews_of(self.drill)
        return [{"session": x.pk, "resources": fillings_of(x, crews)} for x in sessions]
