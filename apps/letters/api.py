from collections.abc import Iterable
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework import viewsets
from rest_framework.generics import RetrieveUpdateAPIView

from apps.accounts.access import choice_or_404
from apps.accounts.api_views import FILE, PDF, ApiView, endpoint
from apps.accounts.domain.links import share
from apps.accounts.permissions import IsCoordinator
from apps.drills.models import Participant
from apps.jobs.api import JobSerializer, file_or_job
from apps.letters import access, serializers
from apps.letters.domain import drafts
from apps.letters.domain.files import Grouping, LetterFiles, fetch_merge_sheet, fetch_own_letter
from apps.letters.domain.letters import DayLetters, Letter, letter_text, save_letter_text
from apps.letters.domain.mailing import Mailing
from apps.letters.domain.waivers import mark_waiver
from apps.letters.models import LetterText
from apps.objectives.access import ExerciseScoped

_GROUPING = OpenApiParameter("grouping", str, OpenApiParameter.PATH, enum=[*map(str, Grouping)])
_KIND = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=[*map(str, access.DAY_KINDS)])


class LetterViewSet(ExerciseScoped, viewsets.GenericViewSet[Participant]):
    """A letter for each person who is coming, by their participant's id."""

    queryset = Participant.objects.all()
    serializer_class = serializers.LetterSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> Iterable[Letter]:
        return DayLetters(self.drill).letters

    @endpoint("get", detail=True, responses=PDF)
    def pdf(self, participant: Participant) -> HttpResponse:
        """Their letter, with their waiver if they need one."""
        return fetch_own_letter(access.get_letter(self.drill, participant.pk))

    @endpoint("post", detail=True, body=serializers.WaiverSerializer, code=204)
    def waiver(self, participant: Participant, is_returned: bool) -> None:
        mark_waiver(participant, is_returned=is_returned)

    @endpoint(
        "get",
        url_path=r"files/(?P<grouping>[a-z]+)",
        parameters=[_GROUPING],
        responses={**FILE, 202: JobSerializer},
    )
    def files(self) -> HttpResponse:
        """One PDF, or a zip by person or by agency. For over 20 people, 202 until it is made."""
        grouping = choice_or_404(Grouping, self.kwargs["grouping"])
        return file_or_job(LetterFiles(DayLetters(self.drill), grouping).fetch())

    @endpoint("get", url_path="mail-merge", query=serializers.SheetFormatSerializer, responses=FILE)
    def sheet(self, extension: str) -> HttpResponse:
        """The sheet for a mail merge, with a row for each person."""
        return fetch_merge_sheet(DayLetters(self.drill), extension)


class LetterTextView(ExerciseScoped, RetrieveUpdateAPIView[LetterText]):
    """What the day's letters say, and the waiver."""

    serializer_class = serializers.LetterTextSerializer
    permission_classes = [IsCoordinator]
    save_instance = staticmethod(save_letter_text)

    def get_object(self) -> LetterText:
        return letter_text(self.drill)


class DayMailView(ExerciseScoped):
    """Get the preview. Then post its `preview`, and get it again to see what was sent."""

    permission_classes = [IsCoordinator]

    @endpoint(parameters=[_KIND], answer=serializers.MailingSerializer)
    def get(self) -> Mailing:
        return self._mailing()

    @endpoint(
        parameters=[_KIND],
        body=serializers.SendMailSerializer,
        answer=serializers.MailingSerializer,
        code=202,
    )
    def post(self, **order: Any) -> Mailing:
        return _sent(self._mailing(), order)

    def _mailing(self) -> Mailing:
        kind = choice_or_404(access.DAY_KINDS, self.kwargs["kind"])
        return Mailing(self.organisation, drafts.day_drafts(DayLetters(self.drill), kind))


class RemindersView(ApiView):
    """Reminders to the owners of overdue corrective actions. Get the preview, and then post it."""

    permission_classes = [IsCoordinator]

    @endpoint(answer=serializers.MailingSerializer)
    def get(self) -> Mailing:
        return self._mailing()

    @endpoint(body=serializers.SendMailSerializer, answer=serializers.MailingSerializer, code=202)
    def post(self, **order: Any) -> Mailing:
        return _sent(self._mailing(), order)

    def _mailing(self) -> Mailing:
        return Mailing(self.organisation, drafts.reminder_drafts(self.organisation))


class InvitationMailView(ApiView):
    """A member's invitation, by its link's id. Get the preview, and then post it."""

    permission_classes = [IsCoordinator]

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._link = access.get_invitation(self.organisation, kwargs["invitation_id"])

    @endpoint(query=serializers.AddressSerializer, answer=serializers.MailingSerializer)
    def get(self, address: str) -> Mailing:
        return self._mailing(address)

    @endpoint(
        body=serializers.SendInvitationSerializer, answer=serializers.MailingSerializer, code=202
    )
    def post(self, address: str, **order: Any) -> Mailing:
        return _sent(self._mailing(address), order)

    def _mailing(self, address: str) -> Mailing:
        site = share(self.request, self._link).address
        return Mailing(self.organisation, [drafts.invitation_draft(self._link, address, site)])


def _sent(mailing: Mailing, order: dict[str, Any]) -> Mailing:
    mailing.send(**order)
    return mailing
