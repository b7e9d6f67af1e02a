"""Printing a library's scenario: at once if it is small, and otherwise in the background."""

from django.http import HttpResponse

from apps.common.documents.pdf import (
    can_make_pdfs,
    document_response,
    pdf_download,
    render_pdf,
    title_of,
)
from apps.common.text.active_language import organisation_language
from apps.documents.domain import Recipe, read_document, request_documents
from apps.jobs.models import Job
from apps.scenarios.models import Scenario
from apps.scenarios.printing.papers import Paper, render_paper

PRINT_PAPER = "scenarios.print"
_MOST_CARDS_WHILE_WAITING = 60


@organisation_language()
def order_paper(scenario: Scenario, paper: Paper, address: str) -> HttpResponse | Job:
    """The paper or, if it is long and not made yet, the job that is making it."""
    recipe = paper_recipe(scenario, paper, address)
    if len(scenario.script.patients) <= _MOST_CARDS_WHILE_WAITING or not can_make_pdfs():
        return document_response(recipe.source)
    if pdf := read_document(recipe):
        return pdf_download(pdf, title=title_of(recipe.source))
    return request_documents(
        PRINT_PAPER, scenario.organisation_id, scenario_id=scenario.pk, paper=paper, address=address
    )


def paper_recipe(scenario: Scenario, paper: Paper, address: str) -> Recipe:
    organisation, folder = scenario.organisation, scenario.storage_folder
    document = render_paper(scenario.script, paper, size=organisation.paper, address=address)
    return Recipe(organisation.pk, folder, paper, document, lambda progress: render_pdf(document))
