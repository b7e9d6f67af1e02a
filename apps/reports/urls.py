from django.urls import URLPattern, include, path

from apps.reports import forms
from apps.reports.domain import files
from apps.reports.domain.annexes import annex_document, letter_document
from apps.reports.views import parts, progress, report


def _part(name: str, form_class: type[forms.ReportPartForm]) -> list[URLPattern]:
    one, options = f"{name}s/<int:{name}_id>", {"form_class": form_class}
    edit = path(f"{one}/", parts.edit, options, name=name)
    if form_class is forms.PassageForm:
        return [edit]
    return [
        edit,
        path(f"{name}s/new/", parts.add, options, name=f"new-{name}"),
        path(f"{one}/include/", parts.include, options, name=f"include-{name}"),
    ]


_PDF, _DOCX = {"make": files.version_pdf}, {"make": files.version_docx}
_day = [
    path("", report.page, name="report"),
    path("draft/", report.draft, name="draft"),
    path("review/", report.review, name="review"),
    path("naming/", report.naming, name="naming"),
    path("share/", report.share, name="share"),
    path("draft.pdf", report.draft_file, {"make": files.draft_pdf}, name="draft-pdf"),
    path("draft.docx", report.draft_file, {"make": files.draft_docx}, name="draft-docx"),
    path("versions/<int:number>/", report.version_page, name="version"),
    path("versions/<int:number>.pdf", report.version_file, _PDF, name="version-pdf"),
    path("versions/<int:number>.docx", report.version_file, _DOCX, name="version-docx"),
    path("annexes/<str:annex_key>/", report.annex, {"document": annex_document}, name="annex"),
    path("annexes/<str:annex_key>/letter/", report.annex, {"document": letter_document}, "letter"),
    *_part("passage", forms.PassageForm),
    *_part("objective", forms.ReportObjectiveForm),
    *_part("observation", forms.ObservationForm),
    *_part("action", forms.ActionForm),
]

app_name = "reports"
urlpatterns = [
    path("days/<int:drill_id>/report/", include(_day)),
    path("days/<int:drill_id>/objectives/take-up/", progress.take_up, name="take-up-actions"),
    path("report/<str:token>/", report.shared, name="shared"),
    path("report/<str:token>/report.pdf", report.shared_file, _PDF, name="shared-pdf"),
    path("report/<str:token>/report.docx", report.shared_file, _DOCX, name="shared-docx"),
    path("progress/", progress.trends, name="trends"),
    path("progress/compare/", progress.compare, name="compare"),
    path("progress/actions/", progress.actions, name="actions"),
    path("progress/actions/<int:action_id>/done/", progress.finish_action, name="finish-action"),
]
