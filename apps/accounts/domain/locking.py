"""What comes before a write: the outermost row lock, and the check that a day is at home."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

from apps.accounts.models import Organisation


def lock_organisation(organisation_id: int | None) -> None:
    """Until the transaction ends. It holds up no insert that merely points at the organisation.

    Locks are taken in this order: organisation, day, run.
    """
    rows = Organisation.objects.filter(pk=organisation_id or 0)
    list(rows.select_for_update(no_key=True).values("pk"))


def require_at_home(organisation_id: int, ids: Mapping[str, Any], route: str = "") -> None:
    """A day that has been taken along cannot be changed. An app above this one knows which are.

    `ids` are named as in an address, or are a link's `scope`.
    """
    import_string(settings.DAY_GUARD)(organisation_id, ids, route)
