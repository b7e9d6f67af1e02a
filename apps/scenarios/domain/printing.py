"""Printing a library's scenario: at once if it is small, and otherwise in the background."""

from django.http import HttpResponse

from apps.common.documents.pdf import can_make_pdfs, document_response, pdf_download, render_pdf
from apps.common.text.active_language import organisation_language
from apps.documents.domain import Recipe, read_document, request_documents
from apps.jobs.models import Job
from apps.scenarios.models import Scenario
from apps.scenarios.printing.papers import Paper, paper_title, render_paper

PRINT_PAPER = "scenarios.print"
_MOST_CARDS_WHILE_WAITING = 60


@organisation_language()
def order_paper(scenario: Scenario, paper: Paper, address: str) -> HttpResponse | Job:
    """The paper or, if it is long and not made yet, the job that is making it."""
    script = scenario.script
    document = render_paper(script, paper, size=scenario.organisation.paper, address=address)
    title = paper_title(script, paper)
    if len(script.patients) <= _MOST_CARDS_WHILE_WAITING or not can_make_pdfs():
        return document_response(document, title=title)
    if pdf := read_document(paper_recipe(scenario, paper, document)):
        return pdf_download(pdf, title=title)
    return request_documents(
        PRINT_PAPER, scenario.organisation_id, scenario_id=scenario.pk, paper=paper, address=address
    )


def paper_recipe(scenario: Scenario, paper: Paper, document: str) -> Recipe:
    organisation, folder = scenario.organisation_id, scenario.storage_folder
    return Recipe(organisation, folder, paper, document, lambda progress: render_pdf(document))
