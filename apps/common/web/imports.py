"""The importer on a page and in the API: choose a file, see it, then import all or nothing."""

import base64
import binascii
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.db.transaction import atomic
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common import sheets
from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.sheets.memory import Remembered
from apps.common.sheets.templates import make_template
from apps.common.text import fingerprint
from apps.common.web.api import validated
from apps.common.web.downloads import download
from apps.common.web.edits import ConflictError
from apps.common.web.import_preview import PreviewState, preview_context


@dataclass(frozen=True)
class Importer:
    layout: sheets.Layout
    check: Callable[[sheets.Sheet], object]
    """The list's own rules: it calls `sheet.refuse`, may add notes, and saves nothing."""
    save: Callable[[sheets.Sheet], object]
    """Called under the organisation's lock, and only for a sheet with no problem."""
    overwrites: QuerySet[Any] | None = None
    """The rows that it may replace, so that a colleague's change since the preview is noticed."""
    transaction: Callable[[], AbstractContextManager[object]] = atomic
    """For rows that the organisation's lock does not guard, one that takes their own lock."""
    alternatives: Sequence[sheets.Layout] = ()
    """Other kinds of list that it takes. `sheet.layout` says which it was given."""

    def stamp(self) -> str:
        rows = () if self.overwrites is None else self.overwrites.order_by("pk").values_list()
        return fingerprint(repr(list(rows)))

    def read(
        self,
        data: bytes,
        name: str,
        organisation: Any,
        answers: dict[str, str],
        unsaved: Remembered | None = None,
    ) -> sheets.Sheet:
        code_page = code_page_of(organisation.country_code)
        remembered = dict(organisation.import_choices.values_list("headings", "choices"))
        remembered |= unsaved or {}
        sheet = sheets.read_sheet(
            data,
            name,
            self.layout,
            answers,
            code_page,
            alternatives=self.alternatives,
            remembered=remembered,
        )
        # The country's code page is likely, but nobody has chosen it.
        if code_page and "encoding" in {each.key for each in sheet.questions} - answers.keys():
            sheet.note_encoding(code_page)
        try:
            if sheet.is_mapped and sheet.rows:
                self.check(sheet)
            if sheet.is_mapped:
                sheet.require_rows()
        except InputError as error:
            sheet.refusals += error.problems
        sheet.problems.sort()
        return sheet


def sheet_download(
    layout: sheets.Layout, rows: Iterable[Sequence[object]], *, title: str, extension: str = "xlsx"
) -> HttpResponse:
    """Rows in a layout's columns, as `csv` or else as xlsx."""
    if extension == "csv":
        return download(sheets.write_csv(layout.header, rows), title=title, extension="csv")
    text_columns = [each.name for each in layout.columns if isinstance(each.cell, sheets.Text)]
    content = sheets.write_xlsx(layout.header, rows, text_columns=text_columns)
    return download(content, title=title, extension="xlsx")


def import_page(
    request: HttpRequest, importer: Importer, *, heading: str, back: str, intro: str = ""
) -> HttpResponse:
    """The whole view. It serves the template too, and ends at the URL `back`."""
    layout = make_template(importer.layout)
    if extension := request.GET.get("template"):
        return sheet_download(layout, layout.examples, title=layout.title, extension=extension)
    context: dict[str, Any] = {"heading": heading, "intro": intro, "back": back, "layout": layout}
    if request.method == "POST":
        try:
            data, name = posted_file(request, sheets.MOST_BYTES)
            state = PreviewState.posted(request.POST)
            context["stamp"] = importer.stamp()
            sheet = importer.read(
                data, name, _organisation(request), state.answers, state.remembered
            )
            if "confirm" in request.POST and not state.is_as_shown(sheet):
                context["was_changed"] = True
            elif "confirm" in request.POST and sheet.is_ready:
                if _save_unless_changed(request, importer, sheet, request.POST.get("stamp")):
                    messages.success(request, _("Imported %(name)s.") % {"name": name})
                    return redirect(back)
                context["conflict"] = ConflictError(name)
        except InputError as error:
            context["refusals"] = error.problems
        else:
            # The file rides in the page, so what is imported is exactly what was shown.
            context |= {"sheet": sheet, "content": base64.b64encode(data).decode()}
            context |= preview_context(sheet, state)
    return render(request, "sheets/import.html", context)


@atomic
def _save_unless_changed(
    request: HttpRequest | Request, importer: Importer, sheet: sheets.Sheet, previewed: str | None
) -> bool:
    organisation = _organisation(request)
    type(organisation).objects.select_for_update(no_key=True).get(pk=organisation.pk)
    with importer.transaction():
        if is_unchanged := previewed is None or previewed == importer.stamp():
            importer.save(sheet)
            if (memory := sheet.memory).headings and memory.choices:
                organisation.import_choices.update_or_create(
                    headings=memory.headings, defaults={"choices": memory.choices}
                )
    return is_unchanged


def _organisation(request: Any) -> Any:
    """This layer lies under the accounts, and cannot name their types."""
    return request.user.organisation


def posted_file(request: HttpRequest, most_bytes: int) -> tuple[bytes, str]:
    """The upload, or the file that rides in a page which asked about it; and its name."""
    file = request.FILES.get("file")
    if isinstance(file, UploadedFile):
        return file.read(most_bytes + 1), file.name or ""
    try:
        return base64.b64decode(request.POST["content"]), request.POST.get("name", "")
    except (KeyError, binascii.Error, ValueError):
        raise InputError(_("Choose a file first.")) from None


class SheetUploadSerializer(serializers.Serializer[None]):
    file = serializers.FileField()
    answers = serializers.JSONField(default=dict, help_text="Each question's key and its answer.")
    preview = serializers.BooleanField(default=False, help_text="Check the file, and save nothing.")

    def validate_answers(self, answers: object) -> dict[str, str]:
        if not isinstance(answers, dict):
            raise serializers.ValidationError(_("Give an object of keys and answers."))
        return {key: str(answer) for key, answer in answers.items()}


class QuestionSerializer(serializers.Serializer[sheets.SheetQuestion]):
    key = serializers.CharField()
    text = serializers.CharField()
    options = serializers.DictField(child=serializers.CharField())
    answer = serializers.CharField(allow_null=True)


class FileColumnSerializer(QuestionSerializer):
    heading = serializers.CharField()
    values = serializers.ListField(child=serializers.CharField(), help_text="The first few.")


class LeftOutRowSerializer(serializers.Serializer[sheets.Row]):
    key = serializers.CharField(help_text="Answer it with `yes` to take the row.")
    row = serializers.IntegerField(source="number")
    reason = serializers.CharField(source="left_out")


class SheetResultSerializer(serializers.Serializer[sheets.Sheet]):
    rows = serializers.SerializerMethodField()
    problems = serializers.SerializerMethodField()
    questions = QuestionSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), source="all_notes")
    columns = FileColumnSerializer(many=True, help_text="What each is taken for.")
    choices = QuestionSerializer(many=True, help_text="Settled, and open to another answer.")
    left_out = LeftOutRowSerializer(many=True, source="left_out_rows")

    def get_rows(self, sheet: sheets.Sheet) -> int:
        return len(sheet.rows)

    def get_problems(self, sheet: sheets.Sheet) -> list[str]:
        return [*map(str, sheet.problems), *sheet.refusals]


def import_response(request: Request, importer: Importer) -> Response:
    """The whole API action: takes `SheetUploadSerializer`, answers `SheetResultSerializer`."""
    upload = validated(SheetUploadSerializer, request)
    file, answers, preview = (upload[key] for key in ("file", "answers", "preview"))
    data = file.read(sheets.MOST_BYTES + 1)
    sheet = importer.read(data, file.name, _organisation(request), answers)
    sheet.refuse_stray_answers()
    if sheet.refusals and not sheet.open_questions:
        raise InputError(*sheet.refusals)
    if sheet.is_ready and not preview:
        _save_unless_changed(request, importer, sheet, None)
    code = status.HTTP_200_OK if sheet.is_ready else status.HTTP_400_BAD_REQUEST
    return Response(SheetResultSerializer(sheet).data, status=code)
