"""The MSEL as it stands. Its page, its paper, the phones and the report all read this."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.utils.translation import gettext as _

from apps.common.text import label_key
from apps.drills.domain.staff import staff_of
from apps.drills.models import Drill, Participant, Session
from apps.drills.roles import Post
from apps.drills.roles.posts import CONTROL_POSTS
from apps.objectives.models import InjectPlan, Objective
from apps.objectives.terms import aim_origin
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord, RunRecord
from apps.runs.records.injects import Cue, list_cues
from apps.runs.records.kinds import CUE_KINDS, RESPONSE_KINDS
from apps.runs.records.matches import inject_match
from apps.scenarios.scripts.schema import INJECTS
from apps.scenarios.scripts.script import Inject, Script

_OBJECTIVE_NUMBER = re.compile(r"(?:(?:objective|obj|(?:übungs)?ziel|obiettivo) )?(\d{1,3})")

Staff = Mapping[Post, Sequence[Participant]]


@dataclass(frozen=True)
class MselLine:
    session: Session
    inject: Inject
    controller: Participant | None
    """With none, the control room delivers it."""
    objective: Objective | None
    chosen: Sequence[str] = ()
    record: RunRecord | None = None
    cue: Cue | None = None

    @property
    def due_at(self) -> datetime:
        """By the schedule or, once it is played, by the drill clock."""
        if self.record is None:
            return self.session.starts_at + timedelta(minutes=self.inject.minute)
        moment = self.record.clock.moment_at(60 * self.inject.minute)
        return datetime.fromtimestamp(moment, self.record.zone)

    @property
    def named_controller(self) -> str:
        """Blank if it is the control room's."""
        return str(self.controller) if self.controller else self._words_for("controller")

    @property
    def controller_name(self) -> str:
        return self.named_controller or _("Control room")

    @property
    def objective_name(self) -> str:
        return self.objective.title if self.objective else self._words_for("objective")

    @property
    def is_only_watched(self) -> bool:
        """An MSEL's expected action is something for players to do, with no message to deliver."""
        return label_key(self.inject.kind).startswith("expected")

    @property
    def is_delivered(self) -> bool:
        return self.delivered_at is not None

    @property
    def delivered_at(self) -> datetime | None:
        outcome = self.cue.outcome if self.cue else None
        return outcome.time if outcome and outcome.kind == EventKind.FIRED else None

    @property
    def is_skipped(self) -> bool:
        return bool(self.cue and self.cue.outcome) and not self.is_delivered

    @property
    def has_happened(self) -> bool | None:
        """Of the expected action. None if nobody said."""
        return self.cue.has_happened if self.cue else None

    @property
    def happened_at(self) -> datetime | None:
        return self._response.time if self._response and self.has_happened else None

    @property
    def happened_s(self) -> int | None:
        """On the drill clock."""
        at = self.happened_at
        return round(self.record.seconds_at(at)) if self.record and at else None

    @property
    def remark(self) -> str:
        return self._response.value if self._response else ""

    @property
    def _response(self) -> EventRecord | None:
        return self.cue.response if self.cue else None

    def _words_for(self, name: str) -> str:
        return "" if name in self.chosen else str(getattr(self.inject, name))


@dataclass(frozen=True)
class MselPart:
    """One scenario of the day."""

    session: Session
    run: Run | None
    staff: Staff
    """Those who may see the injects, by post."""
    lines: list[MselLine]
    """In the order of play."""

    @property
    def controllers(self) -> dict[Participant, Post]:
        return {each: post for post, people in self.staff.items() for each in people}

    @property
    def has_loose_injects(self) -> bool:
        return any(line.controller is None for line in self.lines)


def list_msel(drill: Drill) -> list[MselPart]:
    """Of each scenario on the schedule that has injects."""
    parts = () if drill.is_quick else map(read_part, drill.sessions.played())
    return [part for part in parts if part.lines]


def read_part(session: Session, record: RunRecord | None = None) -> MselPart:
    """Give its run's `record` if that is at hand."""
    drill = session.drill
    run = Run.objects.filter(session=session).first()
    # A run keeps its own copy of the scenario, which counts once anything is logged.
    if record is None and run and run.events.exists():
        record = run.record([*CUE_KINDS, *RESPONSE_KINDS])
    script = record.scenario if record else session.scenario.script if session.scenario else None
    cues = {cue.subject: cue for cue in list_cues(record)} if record else {}
    staff = {post: x for post, x in staff_of(drill, session).items() if post in CONTROL_POSTS}
    objectives = list(drill.objectives.all())
    plans = plans_of(session)

    def line(inject: Inject) -> MselLine:
        plan = plans.get(inject.number) or InjectPlan()
        return MselLine(
            session,
            inject,
            _find_controller(inject, plan, staff),
            _find_objective(inject, plan, objectives),
            plan.chosen,
            record,
            cues.get(inject_match(inject.number).name),
        )

    injects = sorted(script.injects if script else (), key=lambda each: each.minute)
    return MselPart(session, run, staff, list(map(line, injects)))


def plans_of(session: Session) -> dict[int, InjectPlan]:
    """By inject's number. An edited copy of a scenario starts with what was chosen before."""
    scenario = session.scenario
    plans = session.inject_plans.all()
    # Not by a join, which would read the whole scenario again for each inject.
    others = plans.exclude(scenario=scenario).prefetch_related("scenario")
    inherited = [
        each
        for each in others
        if scenario
        and each.scenario
        and scenario.script.is_version_of(each.scenario.script)
        and keeps_inject(scenario.script, each.scenario.script, each.number)
    ]
    own = plans.filter(scenario=scenario)
    return {each.number: each for each in (*inherited, *own)}


def keeps_inject(script: Script, earlier: Script, number: int) -> bool:
    """Whether an edited script still has that inject, and not another in its place."""
    now, before = (INJECTS.find(each, number) for each in (script, earlier))
    if not (now and before):
        return False
    is_same_action = now.expected_action and now.expected_action == before.expected_action
    return bool(is_same_action or now.message == before.message or now.minute == before.minute)


def _find_controller(inject: Inject, plan: InjectPlan, staff: Staff) -> Participant | None:
    """Never someone who has since become a player, or is away."""
    everyone = [each for people in staff.values() for each in people]
    words = label_key(inject.controller)
    if "controller" in plan.chosen:
        meant = [each for each in everyone if each.pk == plan.controller_id]
    elif words:
        meant = [each for each in everyone if label_key(each.person.name) == words]
        meant += [x for post in staff if _names_post(words, post) for x in staff[post]]
    else:
        meant = list(staff.get(Post.CONTROLLER, ()))
    return meant[0] if len(set(meant)) == 1 else None


def _names_post(words: str, post: Post) -> bool:
    return words.replace(" ", "") in {label_key(x).replace(" ", "") for x in (post, post.label)}


def _find_objective(
    inject: Inject, plan: InjectPlan, objectives: Sequence[Objective]
) -> Objective | None:
    """The scenario's words may be its title, the aim that it began as, or its number."""
    words = label_key(inject.objective)
    if "objective" in plan.chosen:
        meant = [each for each in objectives if each.pk == plan.objective_id]
    elif numbered := _OBJECTIVE_NUMBER.fullmatch(words):
        meant = [each for place, each in enumerate(objectives, 1) if place == int(numbered[1])]
    else:
        meant = [each for each in objectives if words and label_key(each.title) == words]
        meant = meant or [x for x in objectives if x.origin == aim_origin(inject.objective)]
    return meant[0] if len(meant) == 1 else None
