from django.urls import reverse

from apps.documents.domain import Recipe
from apps.documents.tasks import document_kind
from apps.scenarios.domain.printing import PRINT_PAPER, paper_recipe
from apps.scenarios.models import Scenario
from apps.scenarios.printing.papers import Paper


@document_kind(PRINT_PAPER)
def list_paper(scenario_id: int, paper: str, address: str) -> tuple[list[Recipe], str]:
    recipe = paper_recipe(Scenario.objects.get(pk=scenario_id), Paper(paper), address)
    return [recipe], reverse("scenarios:print", args=[scenario_id, paper])
