import io
import re
from types import SimpleNamespace

import pypdfium2
from pypdf import PdfWriter


def page_texts(pdf):
    """Each page's text, with white space folded."""
    document = pypdfium2.PdfDocument(pdf)
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def page_size_mm(pdf):
    return tuple(round(points / 72 * 25.4) for points in pypdfium2.PdfDocument(pdf)[0].get_size())


def blank_engine(note=lambda document: None):
    """In WeasyPrint's place, it makes one empty page of any document."""

    def lay_out(string, **options):
        note(string)
        blank, writer = io.BytesIO(), PdfWriter()
        writer.add_blank_page(100, 100)
        for section in re.findall(r'<(?:section|div|article)[^>]* id="([^"]+)"', string):
            writer.add_named_destination(section, 0)
        writer.write(blank)
        return SimpleNamespace(write_pdf=blank.getvalue)

    return SimpleNamespace(HTML=lay_out, URLFetcher=dict)
