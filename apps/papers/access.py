"""Finding the paper that a page or an API route is about."""

from django.core.exceptions import PermissionDenied
from django.http import Http404

from apps.accounts.access import or_404
from apps.accounts.models import User
from apps.drills.models import Drill
from apps.papers.domain.papers import ExercisePaper
from apps.papers.domain.plan import DayPlan
from apps.papers.domain.wordings import store_wordings, wordings_of
from apps.papers.models import Wording
from apps.papers.terms import PaperName


def papers_for(member: User, drill: Drill) -> list[ExercisePaper]:
    """The check-in list names everyone, and the day's list of people is not for evaluators."""
    plan = DayPlan(drill)
    names = (x for x in PaperName if member.can_plan or x is not PaperName.CHECK_IN)
    return [ExercisePaper(plan, name) for name in names]


def get_paper(member: User, drill: Drill, name: str) -> ExercisePaper:
    for paper in papers_for(member, drill):
        if paper.name == name:
            return paper
    raise PermissionDenied if name in PaperName.values else Http404


def get_wording(drill: Drill, key: str, *, to_change: bool) -> Wording:
    if to_change:
        store_wordings(drill)
    return or_404(wordings_of(DayPlan(drill)).get(key))
