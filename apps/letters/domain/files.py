"""Letters and waivers as files: one PDF, or a zip with a PDF for each person or agency."""

import io
import zipfile
from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.accounts.domain.logos import logo_of
from apps.common.documents.merging import Pdf, Stack, bind
from apps.common.documents.pdf import (
    can_make_pdfs,
    document_response,
    pdf_download,
    printable_response,
    render_document,
    render_pdf,
)
from apps.common.errors import InputError
from apps.common.progress import Progress
from apps.common.sheets import Column, Layout, write_xlsx
from apps.common.text.active_language import organisation_language
from apps.common.web.downloads import download, file_name
from apps.common.web.imports import sheet_download
from apps.documents.domain import Recipe, is_made, make_document, request_documents
from apps.jobs.models import Job
from apps.letters.domain.letters import DayLetters, Letter

MAKE_LETTERS = "letters.files"
_MOST_WHILE_WAITING = 20


class Grouping(StrEnum):
    ALL = "all"
    PEOPLE = "people"
    AGENCIES = "agencies"


def letters_document(day: DayLetters, letters: Iterable[Letter], title: str) -> str:
    """Each letter, and its waiver after it."""
    organisation = day.drill.organisation
    context = {"day": day, "letters": letters, "title": title, "logo": logo_of(organisation)}
    return render_document("letters/print/letters.html", context, paper=organisation.paper)


def own_document(letter: Letter) -> str:
    return letters_document(letter.day, [letter], _("Letter for %(name)s") % {"name": letter.name})


@organisation_language()
def fetch_own_letter(letter: Letter) -> HttpResponse:
    response = document_response(own_document(letter))
    letter.day.note_handed_out([letter])
    return response


def merge_sheet(letters: list[Letter]) -> tuple[list[str], list[list[str]]]:
    """The header and a row for each person. `file` is their PDF in the zip of people."""
    files = {x.participant.pk: name for name, [x] in _files(letters, Grouping.PEOPLE).items()}
    rows = [
        {
            _("Name"): each.name,
            _("E-mail"): each.email,
            _("Agency"): each.agency,
            _("Exercise"): each.day.drill.name,
            **each.facts,
            _("Code"): each.link.spaced_code,
            _("Link"): each.shared.url if each.shared else "",
            _("File"): files[each.participant.pk],
        }
        for each in letters
    ]
    return list(rows[0]), [list(row.values()) for row in rows]


@organisation_language()
def fetch_merge_sheet(day: DayLetters, extension: str) -> HttpResponse:
    _require_letters(day)
    title = _("Mail merge for %(day)s") % {"day": day.drill}
    header, rows = merge_sheet(day.letters)
    layout = Layout(title, [Column(name) for name in header])
    response = sheet_download(layout, rows, title=title, extension=extension)
    day.note_handed_out(day.letters)
    return response


class LetterFiles:
    """All of a day's letters are laid out at once, and then cut apart."""

    @organisation_language()
    def __init__(self, day: DayLetters, grouping: Grouping) -> None:
        _require_letters(day)
        self._day, self._grouping = day, grouping
        self._title = _("Letters for %(day)s") % {"day": day.drill}

    @cached_property
    def recipe(self) -> Recipe:
        drill = self._day.drill
        source = repr([self._document, merge_sheet(self._day.letters), drill.prints_both_sides])
        name = f"letters-{self._grouping}"
        return Recipe(drill.organisation_id, drill.storage_folder, name, source, self._render)

    @property
    def url(self) -> str:
        return reverse("letters:files", args=[self._day.drill.pk, self._grouping.value])

    @organisation_language()
    def fetch(self) -> HttpResponse | Job:
        """The file or, if it is long and not made yet, the job that is making it."""
        day, drill = self._day, self._day.drill
        if not can_make_pdfs():
            response = printable_response(self._document)
        elif len(day.letters) > _MOST_WHILE_WAITING and not is_made(self.recipe):
            arguments: dict[str, int | str] = {"drill_id": drill.pk, "grouping": self._grouping}
            return request_documents(MAKE_LETTERS, drill.organisation_id, **arguments)
        elif self._grouping is Grouping.ALL:
            response = pdf_download(make_document(self.recipe), title=self._title)
        else:
            title = f"{self._title} {self._grouping}"
            response = download(make_document(self.recipe), title=title, extension="zip")
        day.note_handed_out(day.letters)
        return response

    @cached_property
    @organisation_language()
    def _document(self) -> str:
        return letters_document(self._day, self._day.letters, self._title)

    def _render(self, progress: Progress) -> bytes:
        letters, pdf = self._day.letters, Pdf(render_pdf(self._document))
        if self._grouping is Grouping.ALL:
            return self._bind(pdf, letters)
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files:
            for name, group in _files(letters, self._grouping).items():
                files.writestr(name, self._bind(pdf, group))
            files.writestr("mail-merge.xlsx", write_xlsx(*merge_sheet(letters)))
        return archive.getvalue()

    def _bind(self, pdf: Pdf, letters: list[Letter]) -> bytes:
        chapters = []
        for each in letters:
            # A waiver comes back, so it is never printed on the back of the letter.
            stacks = [Stack(_("Letter"), pdf.pages(f"letter-{each.participant.pk}"))]
            if each.needs_waiver:
                stacks.append(Stack(_("Waiver"), pdf.pages(f"waiver-{each.participant.pk}")))
            chapters.append((each.name, stacks))
        both_sides = self._day.drill.prints_both_sides and self._grouping is Grouping.ALL
        return bind(chapters, title=self._title, both_sides=both_sides)


def _require_letters(day: DayLetters) -> None:
    if not day.letters:
        raise InputError(_("Nobody is on this day's list yet, so there are no letters."))


def _files(letters: list[Letter], grouping: Grouping) -> dict[str, list[Letter]]:
    """By file name. Namesakes are numbered, so that no file takes another's place."""
    if grouping is Grouping.PEOPLE:
        groups = [(each.name, [each]) for each in letters]
    else:
        groups = list(map_reduce(letters, lambda each: each.agency or _("No agency")).items())
    files: dict[str, list[Letter]] = {}
    for title, group in groups:
        name, number = file_name(title, "pdf"), 1
        while name in files:
            number += 1
            name = file_name(title, f"{number}.pdf")
        files[name] = group
    return files
