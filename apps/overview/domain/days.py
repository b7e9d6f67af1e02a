"""Copying a day, with what every subject keeps for it."""

from datetime import date

from django.db import transaction

from apps.drills.domain.days import copy_drill
from apps.drills.models import Drill
from apps.evaluations.domain.questions import copy_questions
from apps.letters.domain.letters import copy_letter_text
from apps.objectives.domain.objectives import copy_objectives
from apps.objectives.domain.team import copy_planning
from apps.objectives.msel.domain import copy_msel
from apps.papers.domain.wordings import copy_wordings
from apps.training.domain.courses import copy_course


@transaction.atomic
def copy_day(source: Drill, *, name: str, day: date, with_people: bool = False) -> Drill:
    """The plan with its objectives, and the questions that were added to its evaluation form."""
    drill = copy_drill(source, name=name, day=day, with_people=with_people)
    copy_questions(source, drill)
    copy_course(source, drill)
    copy_wordings(source, drill)
    copy_letter_text(source, drill)
    copy_planning(source, drill)
    copy_objectives(source, drill)
    copy_msel(source, drill)
    return drill
