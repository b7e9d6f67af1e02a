"""What each hospital is handed of a day's report: its annex, and a letter of participation."""

from dataclasses import replace

from django.utils.translation import gettext as _

from apps.common.documents.blocks import DocumentLayout, Section
from apps.common.errors import InputError
from apps.documents.rendering import Rendering
from apps.reports.domain.content import Content, in_words_of
from apps.reports.domain.status import ReportStatus
from apps.reports.layout.annexes import Annex, annex_blocks, letter_blocks, list_annexes
from apps.reports.layout.sections import lay_out


def annexes_of(status: ReportStatus) -> list[Annex]:
    return list_annexes(_content(status))


def annex_document(status: ReportStatus, annex: Annex) -> Rendering:
    """It bears the report's approval, or says that it is a draft."""
    content = _content(status)
    report = lay_out(content)
    with in_words_of(content):
        layout = replace(
            report,
            kicker=_("Annex to the after-action report"),
            title=annex.hospital,
            subtitle=f"{report.title} · {report.subtitle}",
            sections=[
                Section(_("The hospital's part in the exercise"), annex_blocks(annex, content))
            ],
            has_cover=False,
        )
    return Rendering(layout, status.report.drill.organisation)


def letter_document(status: ReportStatus, annex: Annex) -> Rendering:
    if not annex.took_part:
        problem = _("Nothing shows that %s took part. Type in its log, and draft the report again.")
        raise InputError(problem % annex.hospital)
    content = _content(status)
    with in_words_of(content):
        layout = DocumentLayout(
            kicker=_("Letter of participation"),
            title=annex.hospital,
            subtitle=content["organisation"],
            mark=_("Simulated data") if content["is_simulated"] else "",
            sections=[Section(content["name"], letter_blocks(annex, content))],
        )
    return Rendering(layout, status.report.drill.organisation)


def _content(status: ReportStatus) -> Content:
    if status.version and status.is_approved:
        approved: Content = status.version.content
        return approved
    return status.content
