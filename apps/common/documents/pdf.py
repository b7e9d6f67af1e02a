"""Documents for paper: a template that extends `print/base.html`, as PDF or as a page."""

import importlib
import re
import threading
from functools import cache
from html import escape, unescape
from types import ModuleType
from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string

from apps.common.errors import InputError
from apps.common.operating_system import locate_pango
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import gettext as _
from apps.common.web.downloads import download

_LABEL = re.compile(r"(<text [^>]*>)([^<]*[\u0590-\u08ff][^<]*)(?=</text>)")
# Pango's font maps are not safe to share between the web server's threads.
_pango_lock = threading.Lock()


class PdfUnavailableError(InputError):
    """This machine lacks the libraries that WeasyPrint draws text with."""


@organisation_language()
def render_document(template: str, context: dict[str, Any], *, paper: str) -> str:
    """A page that needs no other file. `paper` is `letter` or `a4`."""
    return render_to_string(template, {**context, "paper": paper})


@cache
def _import_engine() -> ModuleType | None:
    locate_pango()
    try:
        # Imported here because it is slow to load, and fails without Pango.
        return importlib.import_module("weasyprint")
    except OSError:
        return None


def _engine() -> ModuleType:
    if engine := _import_engine():
        return engine
    raise PdfUnavailableError(
        _("PDFs need Pango, which is not installed. Ask whoever installed mcidrill to add it.")
    )


def can_make_pdfs() -> bool:
    try:
        _engine()
    except PdfUnavailableError:
        return False
    return True


def render_pdf(document: str) -> bytes:
    weasyprint = _engine()
    # The default fetcher would embed any local file that a document names.
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    document = in_drawing_order(document)
    with _pango_lock:
        pdf: bytes = weasyprint.HTML(string=document, url_fetcher=fetcher).write_pdf()
    return pdf


def in_drawing_order(document: str) -> str:
    """Charts' right-to-left labels joined and reordered: the engine draws them from the left."""
    return _LABEL.sub(lambda label: label[1] + escape(_as_drawn(unescape(label[2]))), document)


def _as_drawn(text: str) -> str:
    # Imported here because they slow every start, and few charts need them.
    from arabic_reshaper import reshape
    from bidi import get_display

    return str(get_display(reshape(text)))


def printable_response(document: str) -> HttpResponse:
    """A document carries its own styles and no script, so it gets a policy of its own."""
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'"
    return HttpResponse(document, headers={"Content-Security-Policy": policy})


def pdf_download(pdf: bytes, *, title: str, inline: bool = True) -> HttpResponse:
    return download(pdf, title=title, extension="pdf", inline=inline)


def title_of(document: str) -> str:
    return unescape(document.partition("<title>")[2].partition("</title>")[0])


def document_response(document: str, *, title: str = "") -> HttpResponse:
    """The document as a PDF or, on a machine that cannot make one, as a page to print."""
    try:
        return pdf_download(render_pdf(document), title=title or title_of(document))
    except PdfUnavailableError:
        return printable_response(document)
