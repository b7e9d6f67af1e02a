"""Protecting a day that is out. Pages, links and the API all ask here, new routes included."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any

from django.db.models import Q
from django.urls import ResolverMatch
from django.utils.translation import gettext as _

from apps.accounts.models import Link
from apps.common.errors import InputError
from apps.common.web.edits import ConflictError
from apps.handovers.models import Absence

# From an absence to what an address's id names.
_LOOKUPS = {
    "drill_id": "drill",
    "session_id": "drill__sessions",
    "run_id": "drill__runs",
    "quick_id": "drill__quick",
    "situation_id": "drill__runs__situation",
    "rapid_drill_id": "drill__rapid_drill",
    "trainee_id": "drill__rapid_drill__trainees",
    "exercise_id": "drill__sessions__pemaaf_exercise",
    "alert_id": "drill__sessions__pemaaf_exercise__alerts",
}
_SCOPES = {
    "drills": "drill_id",
    "situations": "situation_id",
    "rapid-drills": "rapid_drill_id",
    "pemaaf": "exercise_id",
}
# They are sent a form, but leave the day as it is.
_OPEN = ("handovers:*", "api:handover-*", "overview:copy", "api:day-copy", "*:*repeat")
# The links that are only read. Any other is for playing the day, which happens elsewhere.
_OPEN_TO_READ = ("drills:personal*", "debriefs:shared*", "reports:shared*")
# Hundreds of phones call it every second, so it asks for itself, once for a batch of them.
_ASKS_ITSELF = "tracking:report"


class DayIsOutError(ConflictError):
    def __init__(self, absence: Absence) -> None:
        problem = _(
            "“%(day)s” has been taken along on another computer. Until it is back, it cannot be "
            "changed here."
        )
        InputError.__init__(self, problem % {"day": absence.drill})
        self.absence, self.current = absence, {"day": absence.drill_id}


def find_absence(organisation_id: int | None, ids: Mapping[str, Any]) -> Absence | None:
    """Of the day that any of these belongs to. `scope` is a link's, and the rest an address's."""
    folder, _slash, rest = ids.get("scope", "").partition("/")
    if folder in _SCOPES:
        ids = {_SCOPES[folder]: rest.partition("/")[0]}
    possible = (name for name in _LOOKUPS if name in ids and len(str(ids[name])) < 19)
    named = [Q(**{_LOOKUPS[name]: ids[name]}) for name in possible]
    if not named:
        return None
    absences = Absence.objects.filter(drill__organisation=organisation_id)
    return absences.filter(Q(*named, _connector=Q.OR)).first()


def require_at_home(organisation_id: int | None, ids: Mapping[str, Any], route: str = "") -> None:
    """For what would change the day. It is `settings.DAY_GUARD`, for the apps under this one."""
    if not _is_among(route, _OPEN) and (absence := find_absence(organisation_id, ids)):
        raise DayIsOutError(absence)


def link_absence(token: str) -> Absence | None:
    if not Absence._base_manager.exists():  # which is quicker than finding the link
        return None
    link = Link.objects.usable().filter(token=token).first()
    return find_absence(link.organisation_id, {"scope": link.scope}) if link else None


def require_open_link(route: ResolverMatch, *, is_reading: bool) -> None:
    if route.view_name.startswith(_ASKS_ITSELF):
        return
    if is_reading and _is_among(route.view_name, _OPEN_TO_READ):
        return
    if absence := link_absence(route.kwargs["token"]):
        raise DayIsOutError(absence)


def _is_among(route: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(route, each) for each in patterns)
