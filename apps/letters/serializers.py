from typing import Any

from rest_framework import serializers

from apps.letters.forms import TEXT_FIELDS
from apps.letters.models import LetterText


class LetterTextSerializer(serializers.ModelSerializer[LetterText]):
    class Meta:
        model = LetterText
        fields = TEXT_FIELDS


class LetterSerializer(serializers.Serializer[Any]):
    participant = serializers.IntegerField(source="participant.pk")
    name = serializers.CharField()
    agency = serializers.CharField()
    email = serializers.CharField()
    reports_at = serializers.DateTimeField(allow_null=True)
    roles = serializers.CharField()
    code = serializers.CharField(source="link.code")
    needs_waiver = serializers.BooleanField()
    waiver_returned_on = serializers.DateField(allow_null=True)


class WaiverSerializer(serializers.Serializer[None]):
    is_returned = serializers.BooleanField()


class SheetFormatSerializer(serializers.Serializer[None]):
    extension = serializers.ChoiceField(["xlsx", "csv"], default="xlsx")


class MailMessageSerializer(serializers.Serializer[Any]):
    recipient = serializers.IntegerField(
        source="draft.recipient.pk", help_text="A participant, an action's owner, or a link."
    )
    address = serializers.CharField(source="draft.address")
    subject = serializers.CharField(source="draft.subject")
    body = serializers.CharField(source="draft.body")
    status = serializers.CharField()
    problem = serializers.CharField()


class MailingSerializer(serializers.Serializer[Any]):
    preview = serializers.CharField()
    messages = MailMessageSerializer(many=True)


class SendMailSerializer(serializers.Serializer[None]):
    preview = serializers.CharField(help_text="From reading the messages first.")
    retry = serializers.BooleanField(default=False, help_text="Send the failed ones instead.")
    only = serializers.IntegerField(required=False, help_text="One recipient.")


class AddressSerializer(serializers.Serializer[None]):
    address = serializers.EmailField(max_length=254)


class SendInvitationSerializer(AddressSerializer, SendMailSerializer):
    pass
