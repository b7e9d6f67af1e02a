"""Every menu and row of tabs. No level has more than seven places, and no two share a label."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.accounts.access import MemberRequest
from apps.letters.domain.mailing import can_send_mail
from apps.overview.domain.steps import DayStage
from apps.tracking.loggers.domain.usage import day_uses_loggers, run_uses_loggers
from apps.upkeep.laptop.access import is_at_laptop

Rule = Callable[[MemberRequest, Any], bool]
"""Takes the request, and the day, run or exercise whose tabs these are."""


def _coordinates(request: MemberRequest, _subject: object) -> bool:
    return request.user.is_coordinator


def _plans(request: MemberRequest, _subject: object) -> bool:
    return request.user.can_plan


@dataclass(frozen=True, eq=False)
class NavItem:
    """A page, or a group that opens at the first of its `places` that is shown."""

    label: StrOrPromise
    route: str = ""
    also: str = ""
    """The other routes that belong here. * stands for anything, and the longest match counts."""
    places: tuple["NavItem", ...] = ()
    shown_if: Rule = lambda _request, _subject: True
    """Who may open it. A planner is also kept to `planner_routes`."""
    used_if: Callable[[Any], bool] = lambda _subject: True
    """Where it is of no use yet, it shows only to someone who has come to it another way."""
    arguments: tuple[int, ...] = ()
    """What its route takes after the subject's id."""


def _group(label: StrOrPromise, *places: NavItem) -> NavItem:
    return NavItem(label, places=places)


MORE = _group(
    pgettext_lazy("menu", "More"),
    NavItem(_("Readiness"), "upkeep:readiness"),
    NavItem(
        _("This laptop"),
        "upkeep:laptop",
        "upkeep:backup-folder upkeep:restore",
        shown_if=lambda request, _none: request.user.is_coordinator and is_at_laptop(request),
    ),
    NavItem(
        _("Organisation"),
        shown_if=_coordinates,
        places=(
            NavItem(_("Members"), "accounts:members", "letters:invitation"),
            NavItem(_("Links"), "accounts:links"),
            NavItem(_("Settings"), "accounts:settings"),
            NavItem(_("Recently deleted"), "overview:deleted", "overview:due"),
        ),
    ),
    NavItem(_("Your account"), "accounts:profile", "accounts:token"),
)

_OF_A_DAY = """
    admissions:* control:* debriefs:* drills:* evaluations:* handovers:* lectures:* letters:*
    objectives:* overview:* papers:* quick:* reports:* runs:* tracking:* training:course
"""
_OF_A_PERSON = "overview:*person overview:leftover-names drills:*-person drills:import-people"

MENU = (
    _group(
        pgettext_lazy("menu", "Drills"),
        NavItem(_("Drill days"), "overview:home", _OF_A_DAY),
        NavItem(_("Rapid triage"), "stations:list", "stations:*"),
    ),
    NavItem(_("Scenarios"), "scenarios:list", "scenarios:*"),
    _group(
        _("Hospitals"),
        NavItem(_("Incidents"), "hospitals:home", "hospitals:*"),
        NavItem(
            _("Hospital list"),
            "hospitals:directory",
            "hospitals:hospital hospitals:new hospitals:review hospitals:import",
        ),
        NavItem(_("Roads"), "hospitals:roads", "hospitals:upload"),
        NavItem(_("Coverage"), "hospitals:planning"),
        NavItem(_("Real trips"), "hospitals:trips", "hospitals:import-trips tracking:drives"),
        _group(
            _("PEMAAF exercises"),
            NavItem(_("Alerts"), "pemaaf:home", "pemaaf:*"),
            NavItem(_("Calculator"), "pemaaf:calculator"),
            NavItem(_("Past incidents"), "pemaaf:past", "pemaaf:import-past"),
            NavItem(_("Across exercises"), "pemaaf:study"),
            NavItem(_("Classes"), "pemaaf:classes", shown_if=_coordinates),
            NavItem(_("Holidays"), "pemaaf:holidays", shown_if=_coordinates),
        ),
        NavItem(_("Speeds and map"), "hospitals:settings", shown_if=_coordinates),
    ),
    NavItem(
        _("People"),
        shown_if=_coordinates,
        places=(
            NavItem(_("Directory"), "overview:people", _OF_A_PERSON),
            NavItem(_("Agencies and units"), "agencies:list", "agencies:*"),
            _group(
                _("Training records"),
                NavItem(_("Hours"), "training:hours"),
                NavItem(_("Who is due"), "training:due", "training:*target"),
                NavItem(_("Certificates"), "training:provider"),
            ),
        ),
    ),
    _group(
        _("Progress"),
        NavItem(_("Trends"), "reports:trends", "reports:compare"),
        NavItem(_("Corrective actions"), "reports:actions"),
        NavItem(
            _("Reminders"),
            "letters:reminders",
            shown_if=_coordinates,
            used_if=lambda _none: can_send_mail(),
        ),
    ),
    MORE,
)

DAY = (
    NavItem(_("Overview"), "overview:drill", "handovers:day"),
    _group(
        DayStage.PLAN.label,
        NavItem(_("Objectives"), "objectives:list", "objectives:new objectives:edit"),
        NavItem(_("Schedule"), "drills:schedule", "drills:*session", shown_if=_plans),
        NavItem(
            _("Participants"),
            "drills:participants",
            "drills:*participant drills:known-people drills:sign-up-link drills:crews drills:left",
            shown_if=_plans,
        ),
        NavItem(
            _("Roles"),
            "drills:roles",
            "drills:*role* drills:fit-cards drills:casting",
            shown_if=_plans,
        ),
        _group(
            _("Materials"),
            NavItem(_("Lectures"), "lectures:list", "lectures:*"),
            NavItem(_("Checklists"), "drills:checklists", "drills:checklist"),
            NavItem(_("Injects (MSEL)"), "objectives:msel", "objectives:msel-outcomes"),
            NavItem(_("Papers"), "papers:list", "papers:*"),
            NavItem(_("Letters"), "letters:overview", "letters:*", shown_if=_plans),
            NavItem(
                _("Loggers"),
                "tracking:loans",
                "tracking:device*",
                shown_if=_coordinates,
                used_if=day_uses_loggers,
            ),
        ),
        NavItem(_("Print"), "overview:print", "overview:*paper*", shown_if=_plans),
        _group(
            _("Arrangements"),
            NavItem(
                _("Day details"),
                "drills:edit",
                shown_if=lambda request, day: request.user.can_plan or not day.sessions.exists(),
            ),
            NavItem(_("Sponsor and meetings"), "objectives:details", shown_if=_plans),
            NavItem(_("Planning team"), "objectives:team", shown_if=_plans),
            NavItem(_("Planners"), "drills:planners", shown_if=_coordinates),
        ),
    ),
    _group(
        DayStage.PLAY.label,
        NavItem(_("Runs"), "overview:runs"),
        NavItem(_("Packing"), "drills:packing", "drills:*packing*", shown_if=_plans),
        NavItem(_("Hospitals' logs"), "admissions:overview"),
    ),
    _group(
        DayStage.REVIEW.label,
        NavItem(_("Hot debriefs"), "overview:debriefs"),
        NavItem(_("Guides"), "objectives:guides", "objectives:*guide"),
        NavItem(_("Evaluation"), "evaluations:results", "evaluations:*"),
        NavItem(_("Report"), "reports:report", "reports:*"),
        NavItem(_("Course and credit"), "training:course", shown_if=_coordinates),
    ),
)

RUN = (
    NavItem(_("The run"), "overview:run"),
    _group(
        pgettext_lazy("of a run", "Set-up"),
        NavItem(_("Run details"), "runs:edit"),
        NavItem(_("Areas"), "runs:areas", "runs:*area*"),
        NavItem(_("Routing"), "runs:hospitals"),
    ),
    NavItem(_("Control room"), "control:room", "control:*"),
    NavItem(_("Timeline"), "runs:events", "runs:*event* admissions:type-in"),
    NavItem(
        _("Tracks"),
        used_if=run_uses_loggers,
        places=(
            NavItem(_("Who wore what"), "tracking:roster", "tracking:wearer tracking:*loans"),
            NavItem(_("Logger files"), "tracking:files", "tracking:*"),
        ),
    ),
    NavItem(_("Debrief"), "debriefs:page", "debriefs:*"),
)

RAPID_DRILL = (
    NavItem(_("Rotation"), "stations:drill"),
    NavItem(_("Trainees"), "stations:trainees", "stations:*trainees"),
    NavItem(_("Enter from paper"), "stations:enter", arguments=(1,)),
    NavItem(_("Results"), "stations:results"),
    NavItem(_("Drill details"), "stations:settings"),
)

PEMAAF_EXERCISE = (
    NavItem(_("Calls"), "pemaaf:exercise", "pemaaf:*"),
    NavItem(_("Patients"), "pemaaf:patients"),
    NavItem(_("Outcome"), "pemaaf:result", used_if=lambda exercise: exercise.is_finished),
)

# By the model whose pages have them, with the name that a screen reader gives their first row.
TABS = {
    "drills.Drill": (_("This day"), DAY),
    "runs.Run": (_("This run"), RUN),
    "stations.RapidDrill": (_("This drill"), RAPID_DRILL),
    "pemaaf.Exercise": (_("This exercise"), PEMAAF_EXERCISE),
}


def trails(places: tuple[NavItem, ...]) -> Iterator[tuple[NavItem, ...]]:
    """The way to each place, from the top."""
    for place in places:
        yield (place,)
        yield from ((place, *rest) for rest in trails(place.places))
