"""The simulated day's sponsor, planning team and objectives, and a guide that was filled in."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.drills.domain.days import save_drill
from apps.drills.models import Drill
from apps.drills.roles import Experience
from apps.objectives.domain.guides import GuideEntry, save_guide
from apps.objectives.domain.meetings import meetings_of, save_meeting
from apps.objectives.domain.objectives import objectives_of
from apps.objectives.domain.suggestions import library, take_suggestions
from apps.objectives.domain.team import put_in_team
from apps.objectives.models import Guide
from apps.objectives.msel.domain import plan_inject
from apps.objectives.msel.reading import read_part
from apps.objectives.terms import Rating, TaskMark, Topic
from apps.runs.models import Run

_TOPICS = [Topic.COMMAND, Topic.TRIAGE, Topic.TREATMENT, Topic.TRANSPORT, Topic.HOSPITALS]
"""In the order of the bus crash's aims, which its injects name."""


@transaction.atomic
def add_objectives(drill: Drill) -> None:
    drill.sponsor = _("County emergency management (simulated)")
    drill.grant = _("Preparedness grant 0000 (simulated)")
    save_drill(drill)
    roles = (_("Exercise director"), _("Lead evaluator"), _("Hospital liaison"))
    experienced = drill.participants.filter(person__experience=Experience.EXPERIENCED)
    for participant, role in zip(experienced.select_related("person"), roles, strict=False):
        put_in_team(drill, participant.person, role)
    for meeting in meetings_of(drill):
        is_held = meeting.day is not None and meeting.day < timezone.localdate()
        place = _("14:00, Station 1")
        save_meeting(drill, meeting.kind, day=meeting.day, place=place, is_held=is_held)
    origins = [f"library:{topic}" for topic in (*_TOPICS, Topic.ALERT)]
    objectives = take_suggestions(drill, library(), origins)
    *_earlier, session = drill.sessions.in_the_field()
    aims = session.scenario.script.objective_list if session.scenario else []
    by_aim, part = dict(zip(aims, objectives, strict=False)), read_part(session)
    for line in part.lines:
        if objective := by_aim.get(line.inject.objective):
            plan_inject(part, line, objective=objective.pk)


def fill_in_guide(run: Run) -> None:
    """Nobody watched the hospitals being alerted, so that objective stays unrated."""

    def done(minute: int) -> GuideEntry:
        return GuideEntry(TaskMark.DONE, seen_at=run.call + timedelta(minutes=minute))

    command, triage, treatment, transport, *_others = objectives_of(run.drill)
    late = _("Fire and police were asked for late.")
    waited = _("Patients in the yellow area waited over 20 minutes to be seen again.")
    no_list = _("Nobody kept a list of which red patients were ready to go.")
    said = {
        command: [done(7), done(9), GuideEntry(TaskMark.PARTLY, late)],
        triage: [done(8), done(16), done(18)],
        treatment: [done(14), done(12)],
        transport: [done(15), GuideEntry(TaskMark.PARTLY, no_list)],
    }
    entries = {
        task.key: entry
        for objective, answers in said.items()
        for task, entry in zip(objective.tasks.all(), answers, strict=True)
    }
    entries[command.targets.get(figure="").key] = GuideEntry(Rating.NO_CHALLENGES)
    entries[treatment.targets.get().key] = GuideEntry(Rating.SOME_CHALLENGES, waited)
    save_guide(Guide(drill=run.drill, run=run, role=_("Simulated evaluator")), entries)
