"""An agency's policy as a PDF that can be bound into the packets."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from django.utils.translation import gettext as _

from apps.common.documents.pdf import render_document, render_pdf
from apps.common.errors import InputError
from apps.common.storage.archives import is_zip
from apps.common.text import tidy
from apps.common.text.active_language import organisation_language
from apps.common.text.decoding import decode
from apps.drills.lectures.policy.limits import (
    MOST_CHARACTERS,
    MOST_LINES,
    MOST_PAGES,
    make_breakable,
    too_long,
)
from apps.drills.lectures.policy.pdf import rewrite_pdf
from apps.drills.lectures.policy.word import read_word

__all__ = ["MOST_PAGES", "Printable", "make_printable"]

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_TEXT_EXTENSIONS = {".txt", ".text", ".md", ""}
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f\ufffd]")


@dataclass(frozen=True)
class Printable:
    pdf: bytes
    pages: int
    made_from: str  # the extension that fits the original's content
    left_out: tuple[str, ...] = ()


@organisation_language()
def make_printable(data: bytes, name: str, *, paper: str, encoding: str | None = None) -> Printable:
    """The content decides how a file is read. Raises `InputError` if it cannot be printed."""
    path = PurePosixPath(name)

    def typeset(**content: object) -> tuple[bytes, int]:
        context = {"title": path.stem, "blocks": (), "lines": (), **content}
        html = render_document("lectures/policy.html", context, paper=paper)
        return rewrite_pdf(render_pdf(html))

    if is_zip(data):
        blocks, left_out = read_word(data)
        return Printable(*typeset(blocks=blocks), ".docx", left_out)
    if b"%PDF-" in data[:1024] or path.suffix.lower() == ".pdf":
        return Printable(*rewrite_pdf(data), ".pdf")
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            _("It is an old Word file, or has a password. Save it as a PDF, and attach that.")
        )
    if path.suffix.lower() not in _TEXT_EXTENSIONS:
        raise _unknown_kind()
    return Printable(*typeset(lines=_read_lines(data, encoding)), ".txt")


def _read_lines(data: bytes, encoding: str | None) -> list[str]:
    text = decode(data, encoding).text
    if len(text) > MOST_CHARACTERS:
        raise too_long()
    if text.startswith("{\\rtf") or len(_CONTROLS.findall(text)) > len(text) / 50:
        raise _unknown_kind()
    text = tidy("\n".join(text.splitlines()))
    lines = [make_breakable(line.rstrip()) for line in text.splitlines()]
    if not lines:
        raise InputError(_("It has no text."))
    if len(lines) > MOST_LINES:
        raise too_long()
    return lines


def _unknown_kind() -> InputError:
    return InputError(
        _("It is not a PDF, a Word .docx file or plain text. Save it as a PDF, and attach that.")
    )
