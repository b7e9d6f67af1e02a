"""A report as PDF and .docx. A version's are made once; a draft's follow the draft."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.progress import Progress
from apps.documents import domain
from apps.documents.rendering import Rendering
from apps.jobs.models import Job
from apps.reports.domain.content import Content
from apps.reports.domain.status import ReportStatus
from apps.reports.layout.sections import lay_out
from apps.reports.models import Version

BUILD_VERSION = "reports.build_version"
BUILD_DRAFT = "reports.build_draft"


def version_recipe(version: Version, extension: str) -> domain.Recipe:
    """As `pdf` or `docx`."""

    def render(progress: Progress) -> bytes:
        if not Version.objects.in_force().filter(pk=version.pk).exists():
            raise InputError(_("This version has been withdrawn."))
        rendering = _of_version(version)
        return rendering.docx() if extension == "docx" else rendering.pdf()

    organisation_id, name = version.report.drill.organisation_id, f"report.{extension}"
    return domain.Recipe(organisation_id, version.storage_folder, name, "", render, is_final=True)


def draft_recipe(status: ReportStatus) -> domain.Recipe:
    return _of_draft(status).recipe(status.report.storage_folder, "draft.pdf")


def request_version_files(version: Version) -> Job:
    organisation_id = version.report.drill.organisation_id
    return domain.request_documents(BUILD_VERSION, organisation_id, version_id=version.pk)


def build_version_files(version_id: int) -> None:
    """Here and now, without a worker."""
    for extension in ("docx", "pdf"):
        domain.make_document(version_recipe(Version.objects.get(pk=version_id), extension))


def unfinished_job(version: Version) -> Job | None:
    """The making of its PDF, while that is under way or has failed."""
    job = domain.documents_job(BUILD_VERSION, version_id=version.pk)
    is_open = job and job.state != Job.State.DONE
    return job if is_open and not domain.is_made(version_recipe(version, "pdf")) else None


def version_pdf(version: Version) -> HttpResponse | Job:
    recipe = version_recipe(version, "pdf")
    return _of_version(version).pdf_or_job(recipe, BUILD_VERSION, version_id=version.pk)


def version_docx(version: Version) -> HttpResponse:
    return _of_version(version).docx_response(domain.make_document(version_recipe(version, "docx")))


def draft_pdf(status: ReportStatus) -> HttpResponse | Job:
    recipe = draft_recipe(status)
    return _of_draft(status).pdf_or_job(recipe, BUILD_DRAFT, report_id=status.report.pk)


def draft_docx(status: ReportStatus) -> HttpResponse:
    return _of_draft(status).docx_response()


def _of_version(version: Version) -> Rendering:
    content, organisation = version.content, version.report.drill.organisation
    return Rendering(lay_out(content), organisation, title=_title(content), paper=version.paper)


def _of_draft(status: ReportStatus) -> Rendering:
    content = status.content
    return Rendering(lay_out(content), status.report.drill.organisation, title=_title(content))


def _title(content: Content) -> str:
    if approval := content["approval"]:
        return _("After-action report v%(version)d %(name)s") % {**approval, **content}
    return _("Draft after-action report %(name)s") % content
