from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "docx": DOCX,
    "ics": "text/calendar; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def file_name(title: str, extension: str) -> str:
    """A safe name from a title that users may have typed."""
    return f"{slugify(title, allow_unicode=True)[:80] or 'mcidrill'}.{extension}"


def download(
    content: bytes, *, title: str, extension: str, content_type: str = "", inline: bool = False
) -> HttpResponse:
    content_type = content_type or _CONTENT_TYPES.get(extension, f"application/{extension}")
    disposition = content_disposition_header(not inline, file_name(title, extension)) or ""
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
