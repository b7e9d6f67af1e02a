from django.urls import reverse

from apps.documents.domain import Recipe
from apps.documents.tasks import document_kind
from apps.drills.models import Drill
from apps.papers.domain.papers import BUILD_PAPER, ExercisePaper
from apps.papers.domain.plan import DayPlan
from apps.papers.terms import PaperName


@document_kind(BUILD_PAPER)
def paper_pdf(drill_id: int, paper: str) -> tuple[list[Recipe], str]:
    plan = DayPlan(Drill.objects.select_related("organisation").get(pk=drill_id))
    path = reverse("papers:pdf", args=[drill_id, paper])
    return [ExercisePaper(plan, PaperName(paper)).recipe], path
