"""Every request and job runs in its organisation's language, time zone and triage protocol."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.text.active_language import activate_language, using_language
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.triage_systems import activate_system, using_system


@contextmanager
def using_organisation(organisation: Organisation | None, *, to_reader: str = "") -> Iterator[None]:
    """`to_reader` is the reader's own language. With no organisation, times are in UTC."""
    with using_language(to_reader or SOURCE_LANGUAGE), timezone.override(None), using_system(None):
        if organisation:
            activate_organisation(organisation, to_reader=to_reader)
        yield


def activate_organisation(organisation: Organisation, *, to_reader: str = "") -> None:
    """For the rest of a request, once a link or a token has said whose it is."""
    activate_language(organisation.language, to_reader=to_reader)
    timezone.activate(organisation.time_zone)
    activate_system(organisation.protocol)
