"""Field links close some days after their drill. Renewing opens the same addresses again.

The end is worked out whenever it is needed, so it follows a drill that is moved, and a wrong clock
closes nothing for good.
"""

from collections.abc import Callable
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone
from django.utils.module_loading import import_string

from apps.accounts.models import Link

OPEN_FOR = timedelta(days=7)
# They are made to be read after the drill, and take nothing.
LASTING = {"debriefs:shared", "reports:shared"}


def drill_end(scope: str) -> datetime | None:
    """An app above this one knows it."""
    end: datetime | None = import_string(settings.DRILL_END)(scope)
    return end


def closes_at(link: Link, end_of: Callable[[str], datetime | None] = drill_end) -> datetime | None:
    """None for a link that lasts, or whose drill has no date yet. A list caches `end_of`."""
    if link.expires_at or not link.scope or link.purpose in LASTING:
        return link.expires_at
    end = end_of(link.drill_scope)
    return end and max(end, _opened_at(link)) + OPEN_FOR


def has_expired(link: Link) -> bool:
    now = timezone.now()
    if not link.expires_at and now < _opened_at(link) + OPEN_FOR:
        return False  # which saves a phone that calls in a query
    return (end := closes_at(link)) is not None and end <= now


def renew_links(link: Link) -> None:
    """All those of its drill, since they expire together."""
    links = Link.objects.filter(organisation=link.organisation_id).within(link.drill_scope)
    links.update(renewed_at=timezone.now())


def _opened_at(link: Link) -> datetime:
    return link.renewed_at or link.created_at
