from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework import viewsets
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser

from apps.accounts.api_views import FILE, PDF, RemoveViewSet, endpoint
from apps.accounts.permissions import OnlyCoordinatorsWrite
from apps.common.documents.pdf import pdf_download
from apps.common.storage.files import read_stored
from apps.drills.access import DrillScoped
from apps.drills.lectures import serializers
from apps.drills.lectures.decks import deck_of, objectives_of
from apps.drills.lectures.domain import attachments
from apps.drills.models import Attachment, Lecture


class LectureViewSet(DrillScoped, viewsets.GenericViewSet[Any]):
    serializer_class = serializers.DeckSerializer

    @endpoint(many=True)
    def list(self) -> object:
        """The three lectures, with their model-written slides."""
        return [
            {
                "lecture": lecture.value,
                "title": lecture.label,
                "objectives": objectives_of(self.drill, lecture),
                "slides": deck_of(self.drill, lecture),
            }
            for lecture in Lecture
        ]


class AttachmentViewSet(DrillScoped, RemoveViewSet):
    """The agency's own slides, and its MCI policy."""

    queryset = Attachment.objects.all()
    serializer_class = serializers.AttachmentSerializer
    parser_classes = [MultiPartParser]
    permission_classes = [OnlyCoordinatorsWrite]
    delete_instance = staticmethod(attachments.remove_attachment)

    @endpoint(
        body=serializers.AttachmentUploadSerializer,
        answer=serializers.NewAttachmentSerializer,
        code=201,
    )
    def create(self, file: Any, lecture: str = "") -> object:
        if lecture:
            data = file.read(attachments.MOST_SLIDES_BYTES + 1)
            slides = attachments.attach_slides(self.drill, Lecture(lecture), data, file.name)
            return {"attachment": slides}
        data = file.read(attachments.MOST_POLICY_BYTES + 1)
        return attachments.attach_policy(self.drill, data, file.name)

    @endpoint("get", detail=True, responses=FILE)
    def file(self, attachment: Attachment) -> HttpResponse:
        """The file as it came."""
        return attachments.attachment_download(attachment)

    @endpoint("get", detail=True, responses=PDF)
    def printable(self, attachment: Attachment) -> HttpResponse:
        """The policy as it goes into the packets."""
        if not attachment.printable:
            raise NotFound
        return pdf_download(read_stored(attachment.printable), title=_("MCI policy"))
