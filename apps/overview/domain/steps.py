"""How ready a drill day is, and what to do next."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.db import models
from django.urls import resolve, reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext_lazy

from apps.accounts.planner_routes import is_open_to_planners
from apps.drills.domain import schedule
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.papers import Changes
from apps.drills.domain.role_sheets import role_sheets
from apps.drills.lectures.domain.attachments import policy_of
from apps.drills.models import Drill, Session
from apps.evaluations.domain.responses import response_count
from apps.overview.pack.printing import was_printed
from apps.pemaaf.models import Exercise
from apps.reports.domain.status import report_status
from apps.scenarios.scripts import pathway_counts
from apps.scenarios.triage import Pathway
from apps.stations.models import RapidDrill
from apps.tracking.loggers.domain.usage import day_uses_loggers
from apps.tracking.models import Wearer


class DayStage(models.TextChoices):
    PLAN = "plan", pgettext_lazy("stage of a drill day", "Plan")
    PLAY = "play", pgettext_lazy("stage of a drill day", "Play")
    REVIEW = "review", pgettext_lazy("stage of a drill day", "Review")


@dataclass(frozen=True)
class ProgressStep:
    title: str
    summary: str
    action: str
    url: str
    is_done: bool
    is_optional: bool = False
    is_button: bool = False
    """Its action changes something, so `url` is posted to."""
    stage: DayStage = DayStage.PLAN


@dataclass(frozen=True)
class DayReadiness:
    drill: Drill
    is_for_planner: bool = False

    @cached_property
    def sessions(self) -> list[Session]:
        return list(self.drill.sessions.select_related("scenario"))

    @cached_property
    def pathways(self) -> dict[Pathway, int]:
        """Empty unless a field scenario uses START and JumpSTART."""
        field = [each.scenario for each in self.sessions if each.kind == Session.Kind.SCENARIO]
        scripts = [each.script for each in field if each and each.script.uses_pathways]
        return pathway_counts(scripts) if scripts else {}

    @cached_property
    def uses_loggers(self) -> bool:
        return day_uses_loggers(self.drill)

    @cached_property
    def steps(self) -> list[ProgressStep]:
        has_stations = any(each.kind == Session.Kind.RAPID_TRIAGE for each in self.sessions)
        steps = [
            self._schedule(),
            self._people(),
            self._roles(),
            *([self._stations()] if has_stations else []),
            *(self._alert(s) for s in self.sessions if s.kind == Session.Kind.HOSPITAL_ALERT),
            self._policy(),
            *([self._loggers()] if self.uses_loggers else []),
            self._printing(),
            *(replace(x, stage=DayStage.PLAY) for x in (self._packing(), self._check_in())),
            *(replace(x, stage=DayStage.REVIEW) for x in (self._evaluation(), self._report())),
        ]
        return [x for x in steps if not self.is_for_planner or is_open_to_planners(resolve(x.url))]

    @property
    def next(self) -> ProgressStep | None:
        if self.steps[-1].is_done:  # with the report approved, what was skipped no longer matters
            return None
        return next((each for each in self.steps if not (each.is_done or each.is_optional)), None)

    @cached_property
    def _cast(self) -> DayCast:
        return DayCast(self.drill)

    @cached_property
    def _coming(self) -> int:
        return sum(each.is_coming for each in self._cast.participants.values())

    def _url(self, name: str) -> str:
        return reverse(name, args=[self.drill.pk])

    def _schedule(self) -> ProgressStep:
        sessions = self.sessions
        unchosen = [s for s in sessions if s.kind in Session.PLAYED_KINDS and not s.scenario]
        faults = [_("“%s” has no scenario yet.") % session for session in unchosen]
        if schedule.find_clashes(sessions):
            faults.append(_("Some sessions overlap."))
        faults += [
            _("“%(earlier)s” gives “%(later)s” away.") % {"earlier": earlier, "later": later}
            for later, earlier in schedule.find_spoilers(sessions)
        ]
        summary = " ".join(faults) or _("Start from one of three standard days.")
        if sessions and not faults:
            summary = ngettext("%d session.", "%d sessions.", len(sessions)) % len(sessions)
        is_done = bool(sessions) and not faults
        url = self._url("drills:schedule")
        return ProgressStep(
            _("Schedule and scenarios"), summary, _("Open the schedule"), url, is_done
        )

    def _people(self) -> ProgressStep:
        summary = _("By hand, from a spreadsheet, or by a sign-up link.")
        if count := self._coming:
            summary = ngettext("%d person is coming.", "%d people are coming.", count) % count
        action = _("Open the list") if count else _("Add people")
        return ProgressStep(
            _("Participants"), summary, action, self._url("drills:participants"), bool(count)
        )

    def _roles(self) -> ProgressStep:
        sheets = role_sheets(self._cast)
        field = [sheet for sheet in sheets if sheet.session.kind == Session.Kind.SCENARIO]
        is_done = bool(field) and all(sheet.lines for sheet in field)
        summary = _("One click gives everyone a role in each scenario.")
        if is_done:
            notes = [_("Assigned.")]
            if n := sum(len(sheet.vacancies) for sheet in sheets):
                notes.append(ngettext("%d role is unfilled.", "%d roles are unfilled.", n) % n)
            if n := sum(len(sheet.warnings) for sheet in sheets):
                notes.append(ngettext("%d thing needs a look.", "%d things need a look.", n) % n)
            summary = " ".join(notes)
        action = _("Open the roles") if is_done else _("Assign roles")
        return ProgressStep(_("Roles"), summary, action, self._url("drills:roles"), is_done)

    def _stations(self) -> ProgressStep:
        title, drill = _("Rapid triage drill"), RapidDrill.objects.filter(day=self.drill).first()
        listed = set(drill.trainees.values_list("person", flat=True)) if drill else set()
        missing = sum(
            each.is_coming
            and each.person.responds_on(self.drill.date)
            and each.person_id not in listed
            for each in self._cast.participants.values()
        )
        if drill and not missing:
            summary = _("Every responder has a place at the stations.")
            return ProgressStep(
                title, summary, _("Open the stations"), drill.get_absolute_url(), True
            )
        summary, action = _("Stations and rotation for the day's responders."), _("Set it up")
        if drill:
            summary = ngettext(
                "%d responder is not in it.", "%d responders are not in it.", missing
            )
            summary, action = summary % missing, _("Add them")
        url = self._url("stations:for-day")
        return ProgressStep(title, summary, action, url, False, is_optional=True, is_button=True)

    def _alert(self, session: Session) -> ProgressStep:
        exercise = Exercise.objects.filter(session=session).first()
        summary = exercise.name if exercise else _("Set the incident, and pick the hospitals.")
        action = _("Open the exercise") if exercise else _("Set the exercise up")
        url = reverse("pemaaf:for-session", args=[self.drill.pk, session.pk])
        return ProgressStep(session.title, summary, action, url, bool(exercise))

    def _policy(self) -> ProgressStep:
        is_done = policy_of(self.drill) is not None
        summary = _("The slides are ready. Attach your MCI policy, and it goes into every packet.")
        if is_done:
            summary = _("The slides are ready, and your policy is attached.")
        url = self._url("lectures:list")
        title = _("Lectures and policy")
        return ProgressStep(title, summary, _("Open the lectures"), url, is_done, is_optional=True)

    def _loggers(self) -> ProgressStep:
        lent = Wearer.objects.filter(run__drill=self.drill).exclude(logger="")
        summary = _("With GPS loggers, the debrief shows where everyone went.")
        if count := lent.order_by().values("logger").distinct().count():
            summary = ngettext("%d logger is assigned.", "%d loggers are assigned.", count) % count
        url = self._url("tracking:loans")
        return ProgressStep(
            _("Loggers"), summary, _("Open the loggers"), url, bool(count), is_optional=True
        )

    def _printing(self) -> ProgressStep:
        is_done = was_printed(self.drill)
        summary = _("Packets, cards, wristbands, vest labels and lists, in one PDF.")
        if is_done:
            summary = _("The pack has been made. The Print page lists what changes afterwards.")
        action = _("Print the pack")
        if count := sum(each.needs_paper for each in Changes(self._cast).people):
            summary = ngettext(
                "%d person's papers have changed since printing.",
                "%d people's papers have changed since printing.",
                count,
            )
            summary, action, is_done = summary % count, _("See what changed"), False
        return ProgressStep(_("Print"), summary, action, self._url("overview:print"), is_done)

    def _packing(self) -> ProgressStep:
        ticks = list(self.drill.packing_items.values_list("is_packed", flat=True))
        summary = _("%(done)d of %(all)d packed.") % {"done": sum(ticks), "all": len(ticks)}
        url, is_done = self._url("drills:packing"), bool(ticks) and all(ticks)
        return ProgressStep(
            _("Packing"), summary, _("Open the packing list"), url, is_done, is_optional=True
        )

    def _check_in(self) -> ProgressStep:
        count = sum(each.has_attended for each in self._cast.participants.values())
        summary = _("On the day. It covers for no-shows, and feeds the training record.")
        if count:
            summary = _("%(done)d of %(all)d checked in.") % {"done": count, "all": self._coming}
        url = self._url("drills:participants")
        return ProgressStep(_("Check people in"), summary, _("Check in"), url, bool(count))

    def _evaluation(self) -> ProgressStep:
        summary = _("At the wrap-up, on phones or on paper.")
        if count := response_count(self.drill):
            summary = ngettext("%d form is in.", "%d forms are in.", count) % count
        url = self._url("evaluations:results")
        return ProgressStep(_("Evaluation"), summary, _("Open the evaluation"), url, bool(count))

    def _report(self) -> ProgressStep:
        title, url = _("After-action report"), self._url("reports:report")
        if status := report_status(self.drill):
            summary = f"{status.stage.label}."
            return ProgressStep(title, summary, _("Open the report"), url, status.is_approved)
        summary = _("Drafted from the whole day, with corrective actions for the next.")
        return ProgressStep(title, summary, _("Start the report"), url, False)
