"""Everything that a day's papers are drafted from."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.utils.formats import date_format

from apps.drills.domain.day_cast import DayCast
from apps.drills.models import Drill, Participant, Session
from apps.drills.roles import Place, Role
from apps.letters.models import LetterText
from apps.objectives.domain.objectives import objectives_of
from apps.objectives.models import Objective
from apps.objectives.msel.reading import MselLine, list_msel
from apps.runs.models import Run
from apps.scenarios.scripts import Script
from apps.scenarios.scripts.spoilers import Spoilers


@dataclass(frozen=True)
class Play:
    """A scenario on the schedule."""

    session: Session
    script: Script
    run: Run | None
    """Once something has been logged in it."""


@dataclass(frozen=True)
class DayPlan:
    drill: Drill

    @cached_property
    def sessions(self) -> list[Session]:
        return list(self.drill.sessions.all())

    @cached_property
    def logged_runs(self) -> list[Run]:
        return [run for run in self.drill.runs.all() if run.events.exists()]

    @cached_property
    def plays(self) -> list[Play]:
        """One that was played is given as it was, whatever has become of its scenario."""
        runs, plays = {run.session_id: run for run in self.logged_runs}, []
        for session in self._cast.sessions:
            run = runs.get(session.pk)
            if script := (run and run.script) or (session.scenario and session.scenario.script):
                plays.append(Play(session, script, run))
        return plays

    @cached_property
    def spoilers(self) -> Spoilers:
        scripts = [each.script for each in self.plays]
        unscheduled = self.drill.runs.filter(session=None)
        return Spoilers(scripts + [script for run in unscheduled if (script := run.script)])

    @cached_property
    def objectives(self) -> list[Objective]:
        return objectives_of(self.drill)

    @cached_property
    def injects(self) -> list[MselLine]:
        return [line for part in list_msel(self.drill) for line in part.lines]

    @cached_property
    def people(self) -> list[Participant]:
        return list(self.drill.participants.coming())

    @cached_property
    def letter(self) -> LetterText:
        return LetterText.objects.filter(drill=self.drill).first() or LetterText()

    @property
    def has_staff_who_play(self) -> bool:
        """As in the manual's rotation, where one scenario's evaluator leads the next."""
        held = ([place for _session, place in self._cast.roles_of(x)] for x in self.people)
        return any(
            any(x.sees_answers for x in places) and any(x.role.is_tested for x in places)
            for places in held
        )

    def people_as(self, session: Session, *roles: Role) -> list[tuple[Place, Participant]]:
        held = self._cast.holdings.get(session.pk, {})
        places = [(held[each.pk].place, each) for each in self.people if each.pk in held]
        return sorted((x for x in places if x[0].role in roles), key=lambda each: each[0].order)

    @property
    def day(self) -> str:
        return date_format(self.drill.date)

    @property
    def hours(self) -> str:
        """Blank without a schedule."""
        if not self.sessions:
            return ""
        return self.span(self.sessions[0].starts_at, max(each.ends_at for each in self.sessions))

    def span(self, start: datetime, end: datetime) -> str:
        return f"{self.clock(start)}–{self.clock(end)}"

    def clock(self, moment: datetime | None) -> str:
        """With the day of the week, if that is not the exercise's."""
        if moment is None:
            return ""
        local = moment.astimezone(self.drill.zone)
        return date_format(local, "H:i" if local.date() == self.drill.date else "D H:i")

    @cached_property
    def _cast(self) -> DayCast:
        return DayCast(self.drill)
