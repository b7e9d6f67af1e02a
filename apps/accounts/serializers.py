from datetime import datetime
from functools import cache
from typing import Any

from django.utils import timezone
from rest_framework import serializers

from apps.accounts.domain import link_expiry, links, members
from apps.accounts.models import Link, Organisation, User
from apps.common.text.languages import LANGUAGES


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    language = serializers.ChoiceField(
        list(LANGUAGES.items()),
        required=False,
        allow_blank=True,
        help_text="Until one is set, and after a blank is sent, it is the country's.",
    )

    class Meta:
        model = Organisation
        fields = [
            "id",
            "name",
            "time_zone",
            "country",
            "language",
            "protocol",
            "paper",
            "units",
            "retention_days",
        ]


class LogoSerializer(serializers.Serializer[None]):
    file = serializers.FileField(help_text="A PNG, JPEG, GIF or WebP picture.")


class MemberSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "name", "role", "is_active"]
        read_only_fields = ["username", "name"]

    def update(self, instance: User, validated_data: dict[str, str | bool]) -> User:
        role = str(validated_data.get("role", instance.role))
        is_active = bool(validated_data.get("is_active", instance.is_active))
        members.change_member(instance, role=role, is_active=is_active)
        return instance


class InvitationSerializer(serializers.Serializer[None]):
    role = serializers.ChoiceField(members.ORGANISATION_ROLES)


class LinkSerializer(serializers.ModelSerializer[Link]):
    url = serializers.SerializerMethodField()
    expires_at = serializers.SerializerMethodField()
    reprint_path = serializers.CharField(source="printed_from", read_only=True)

    class Meta:
        model = Link
        fields = [
            "id",
            "label",
            "url",
            "code",
            "created_at",
            "expires_at",
            "is_replaced",
            "reprint_path",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._drill_end = cache(link_expiry.drill_end)

    def get_expires_at(self, link: Link) -> datetime | None:
        end = link_expiry.closes_at(link, self._drill_end)
        return end and timezone.localtime(end)

    def get_url(self, link: Link) -> str:
        return links.share(self.context["request"], link).url
