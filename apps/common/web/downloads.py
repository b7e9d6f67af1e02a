from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file_name(title: str, extension: str) -> str:
    """A safe name from a title that users may have typed."""
    return f"{slugify(title, allow_unicode=True)[:80] or 'mcidrill'}.{extension}"


def download(
    content: bytes, *, title: str, extension: str, content_type: str, inline: bool = False
) -> HttpResponse:
    name = file_name(title, extension)
    disposition = content_disposition_header(as_attachment=not inline, filename=name) or ""
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition}
    )
