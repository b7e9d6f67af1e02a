"""API tokens. Only their digests are stored, so each is shown once."""

import hashlib
import secrets

from django.db import transaction
from django.utils.translation import gettext as _
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from apps.accounts.models import ApiToken, User


def issue_token(member: User) -> str:
    """Their other tokens go on working, since other scripts may be using them."""
    key = secrets.token_hex(20)
    member.api_tokens.create(digest=_digest(key))
    return key


def withdraw_tokens(member: User) -> None:
    member.api_tokens.all().delete()


@transaction.atomic
def renew_token(member: User) -> str:
    withdraw_tokens(member)
    return issue_token(member)


class HashedTokenAuthentication(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        tokens = ApiToken.objects.select_related("member__organisation")
        if token := tokens.filter(digest=_digest(key), member__is_active=True).first():
            return token.member, token
        raise AuthenticationFailed(_("Invalid token."))


def _digest(key: str) -> str:
    """A key is 160 random bits, so there is nothing for a slow hash or a salt to protect."""
    return hashlib.sha256(key.encode()).hexdigest()
