"""Translations, dates and numbers in the reader's language, for code that imports no Django."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from functools import cache
from gettext import NullTranslations
from typing import Any, Protocol, TypeVar

from apps.common.text.languages import LANGUAGES, SOURCE_LANGUAGE

Made = TypeVar("Made")


class _Translator(Protocol):
    def gettext(self, message: str, /) -> str: ...
    def ngettext(self, singular: str, plural: str, number: int, /) -> str: ...
    def pgettext(self, context: str, message: str, /) -> str: ...
    def get_language(self) -> str | None: ...
    def override(self, language: str, /) -> AbstractContextManager[None]: ...


class _Formats(Protocol):
    def date_format(self, value: date, name: str, /) -> str: ...
    def get_format(self, name: str, /) -> Any: ...


class _Untranslated(NullTranslations):
    def get_language(self) -> str:
        return SOURCE_LANGUAGE

    def override(self, language: str, /) -> AbstractContextManager[None]:
        return nullcontext()


_translator: _Translator = _Untranslated()
_formats: _Formats | None = None


def translate_with(translator: _Translator, formats: _Formats) -> None:
    global _translator, _formats
    _translator, _formats = translator, formats
    in_every_language.cache_clear()


def format_date(value: date, name: str = "DATE_FORMAT") -> str:
    """By one of the names in `mcidrill/formats/`."""
    return _formats.date_format(value, name) if _formats else value.isoformat()


def format_number(value: float, spec: str = "g") -> str:
    """`1.5`, or `1,5` in German and Italian. Files, addresses and drawings keep the point."""
    names = ("DECIMAL_SEPARATOR", "THOUSAND_SEPARATOR")
    separators = "".join(map(_formats.get_format, names)) if _formats else ".,"
    text = format(value, spec).translate(str.maketrans(".,", separators))
    return text.replace("%", "\N{NO-BREAK SPACE}%") if get_language() == "de" else text


def get_language() -> str:
    return _translator.get_language() or SOURCE_LANGUAGE


def override(language: str) -> AbstractContextManager[None]:
    return _translator.override(language)


def gettext(message: str) -> str:
    return _translator.gettext(message)


def ngettext(singular: str, plural: str, number: int) -> str:
    return _translator.ngettext(singular, plural, number)


def pgettext(context: str, message: str) -> str:
    return _translator.pgettext(context, message)


def by_language(make: Callable[[], Made]) -> dict[str, Made]:
    """What it gives in each language, starting with the source's."""
    found = {}
    for language in LANGUAGES:
        with override(language):
            found[language] = make()
    return found


@cache
def in_every_language(message: str) -> tuple[str, ...]:
    """A marked text and its translations, for recognising what any reader typed or stored."""
    return tuple(dict.fromkeys([message, *by_language(lambda: gettext(message)).values()]))


def in_sentence(label: object) -> str:
    """A label within a sentence. German nouns and abbreviations keep their capitals."""
    text, language = str(label), get_language()
    if language.startswith("en"):
        return text.lower()
    return text if language == "de" or text[:2].isupper() else text[:1].lower() + text[1:]


def quoted(text: object) -> str:
    """In the language's own quotation marks. A template has `<q>` for this."""
    return gettext("“%(text)s”") % {"text": text}


def gettext_noop(message: str) -> str:
    """Mark a constant. Pass it through `gettext` where it is shown."""
    return message
