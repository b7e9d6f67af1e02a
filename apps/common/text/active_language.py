"""A page is in its reader's language. What is stored, printed or sent is in the organisation's."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils import translation

_organisation_language: ContextVar[str | None] = ContextVar("organisation_language", default=None)


@contextmanager
def using_language(language: str, *, to_reader: str = "") -> Iterator[None]:
    """Work for an organisation that has this language. Every request and job runs inside it."""
    before = _organisation_language.set(language)
    try:
        with translation.override(to_reader or language):
            yield
    finally:
        _organisation_language.reset(before)


def activate_language(language: str, *, to_reader: str = "") -> None:
    """For the rest of a request, once a link or a token has said whose it is."""
    _organisation_language.set(language)
    translation.activate(to_reader or language)


@contextmanager
def organisation_language() -> Iterator[None]:
    """Around text that others will read too. It is also a decorator."""
    with translation.override(_organisation_language.get() or translation.get_language()):
        yield
