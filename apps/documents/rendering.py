"""A template as PDF, or blocks as PDF and for Word, on an organisation's paper."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

from django.http import HttpRequest, HttpResponse

from apps.accounts.domain.logos import logo_of
from apps.accounts.models import Organisation, User
from apps.common.documents import pdf
from apps.common.documents.blocks import DocumentLayout
from apps.common.documents.word import write_docx
from apps.common.text.active_language import using_language
from apps.common.web.downloads import download
from apps.documents.domain import Recipe, documents_job, read_document, request_documents
from apps.jobs.models import Job


def pdf_response(request: HttpRequest, name: str, title: str, **context: object) -> HttpResponse:
    """The template `name`, laid out while the member waits."""
    paper = cast(User, request.user).organisation.paper
    return pdf.document_response(pdf.render_document(name, context | {"title": title}, paper=paper))


@dataclass(frozen=True)
class Rendering:
    layout: DocumentLayout
    organisation: Organisation
    title: str = ""
    """For the file's name, unless it is the layout's."""
    paper: str = ""
    """Unless it is the organisation's."""

    @cached_property
    def html(self) -> str:
        layout, logo = self.layout, logo_of(self.organisation)
        context = {"document": layout, "title": layout.full_title, "logo": logo}
        with using_language(layout.language):
            return pdf.render_document("print/layout.html", context, paper=self._paper)

    def pdf(self) -> bytes:
        return pdf.render_pdf(self.html)

    def docx(self) -> bytes:
        with using_language(self.layout.language):
            return write_docx(self.layout, self._paper, logo_of(self.organisation))

    def pdf_response(self) -> HttpResponse:
        """Laid out while the caller waits, so for a few pages."""
        return pdf.document_response(self.html, title=self._title)

    def docx_response(self, stored: bytes = b"") -> HttpResponse:
        return download(stored or self.docx(), title=self._title, extension="docx")

    def recipe(self, folder: str, name: str) -> Recipe:
        """Of a PDF that is kept until its pages would change."""
        return Recipe(self.organisation.pk, folder, name, self.html, lambda progress: self.pdf())

    def pdf_or_job(self, recipe: Recipe, kind: str, **arguments: int | str) -> HttpResponse | Job:
        """The stored file, the work to wait for or, without a PDF engine, a page to print."""
        if stored := read_document(recipe):
            return pdf.pdf_download(stored, title=self._title)
        if not pdf.can_make_pdfs():
            return pdf.printable_response(self.html)
        if (job := documents_job(kind, **arguments)) and not job.is_finished:
            return job
        return request_documents(kind, recipe.organisation_id, **arguments)

    @property
    def _title(self) -> str:
        return self.title or self.layout.full_title

    @property
    def _paper(self) -> str:
        return self.paper or self.organisation.paper
