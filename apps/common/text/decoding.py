"""Bytes to text: as Unicode where they are that, and otherwise in a Windows code page."""

import codecs
import re
from dataclasses import dataclass

from apps.common.countries import CODE_PAGES
from apps.common.text.translation import gettext as _

_SAMPLE_BYTES = 2**16
_WESTERN_ODDS = 3
"""An accent or two fit many code pages about equally well, and cp1252 is the commonest."""
_WIDE_TEXT = re.compile(rb"(?:[\t-~]\0){6}")
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]*")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Decoded:
    text: str
    """With no byte-order mark and no NUL padding."""
    code_page: str | None = None
    """None if it was Unicode."""
    is_guess: bool = False

    @property
    def notes(self) -> list[str]:
        note = _("Its encoding was taken to be %(page)s. If letters look wrong, save it as UTF-8.")
        return [note % {"page": self.code_page}] if self.is_guess else []


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """It never fails. `encoding` serves a file that is not Unicode; without it, one is guessed."""
    if wide := wide_encoding(data):
        return Decoded(_strip(data.decode(wide, "replace")))
    text = data.decode(errors="surrogateescape")
    if text.isascii() or not _STRAY_BYTE.search(text):
        return Decoded(_strip(text))
    words = non_ascii_words(data)
    # UTF-8 that was edited on another system has a few stray bytes among its sound words.
    if sum(word.decode(errors="ignore").encode() == word for word in words) * 2 >= len(words):
        page = encoding or "cp1252"
        return Decoded(_strip(_STRAY_BYTE.sub(lambda stray: _mend(stray[0], page), text)))
    page = encoding or _guess_code_page(words)
    return Decoded(_strip(data.decode(page, "replace")), page, is_guess=not encoding)


def wide_encoding(data: bytes) -> str | None:
    """UTF-32 or UTF-16, by its mark or by the NUL beside each Latin letter."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    found = _WIDE_TEXT.search(data, 0, 1024)
    return ("utf-16-le", "utf-16-be")[found.start() % 2] if found else None


def non_ascii_words(data: bytes) -> list[bytes]:
    """The first different ones. Only they tell code pages apart, and figures would drown them."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 20, 0) if first else len(data)
    return list(dict.fromkeys(_NON_ASCII_WORD.findall(data, start, start + _SAMPLE_BYTES)))


def _guess_code_page(words: list[bytes]) -> str:
    import chardet  # slow to load, and most files are Unicode

    candidates = chardet.detect_all(
        b" ".join(words), ignore_threshold=True, include_encodings=CODE_PAGES, compat_names=False
    )
    odds = {each["encoding"] or "cp1252": each["confidence"] for each in candidates}
    name = max(odds, key=lambda page: odds[page] * (_WESTERN_ODDS if page == "cp1252" else 1))
    return {"gb18030": "gbk", "big5hkscs": "big5"}.get(name, name)  # its names for their supersets


def _mend(stray: str, code_page: str) -> str:
    return stray.encode(errors="surrogateescape").decode(code_page, "replace")


def _strip(text: str) -> str:
    return text.removeprefix("\ufeff").replace("\0", "")
