"""The ids that are stored inside texts and JSON, and differ from one computer to the next."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from django.apps import apps

from apps.drills.domain.papers import PACKETS

Translate = Callable[[Any, int], int]
"""From a model and an id of it to the id that takes its place."""


class Ids:
    """Each pattern is for a whole text, with `<app.Model>` where it has an id.

    In JSON they are tried on every text and key. `numbers` names the keys whose values are ids.
    With `is_strict`, a text that fits no pattern is refused.
    """

    def __init__(
        self, *patterns: str, numbers: Mapping[str, str] | None = None, is_strict: bool = False
    ) -> None:
        self._patterns = [
            re.compile(re.sub(r"<(\w+)\.(\w+)>", r"(?P<\1__\2>[0-9]{1,17})", each), re.DOTALL)
            for each in patterns
        ]
        self._numbers, self._is_strict = numbers or {}, is_strict

    @property
    def models(self) -> list[Any]:
        return [_model(group) for each in self._patterns for group in each.groupindex]

    def translate(self, value: Any, translate: Translate, key: str = "") -> Any:
        if isinstance(value, str):
            return self._text(value, translate)
        if isinstance(value, list):
            return [self.translate(each, translate) for each in value]
        if isinstance(value, dict):
            return {
                self._text(name, translate): self.translate(each, translate, name)
                for name, each in value.items()
            }
        if key in self._numbers and isinstance(value, int):
            return translate(apps.get_model(self._numbers[key]), value)
        return value

    def _text(self, text: str, translate: Translate) -> str:
        match = next(filter(None, (each.fullmatch(text) for each in self._patterns)), None)
        if match is None:
            if self._is_strict:
                raise ValueError(text)
            return text
        for group in reversed(list(match.re.groupindex)):
            new = translate(_model(group), int(match[group]))
            text = f"{text[: match.start(group)]}{new}{text[match.end(group) :]}"
        return text


def _model(group: str) -> Any:
    return apps.get_model(group.replace("__", "."))


def _exactly(*patterns: str) -> Ids:
    return Ids(*patterns, is_strict=True)


_POST = "(?:[a-z_]+:)?own<drills.OwnPost>(?::.*)?"
_HOSPITAL = "hospital:<hospitals.Hospital>"
_DAY = "drills/<drills.Drill>"
_RUN = f"{_DAY}/runs/<runs.Run>"
_VERSION = f"{_DAY}/report/versions/[0-9]+"
_FILE = r"[0-9a-f-]{32,64}(?:\.jpg)?"
_PAGE = r"(?![/\\])\S*"  # never another site's
_PAGES = _exactly(
    "",
    "/days/<drills.Drill>/print/people/<drills.Participant>.pdf",
    f"/days/<drills.Drill>/devices/<tracking.Device>/{_PAGE}",
    f"/days/<drills.Drill>/{_PAGE}",
    f"/runs/<runs.Run>/{_PAGE}",
    f"/quick/<quick.QuickDrill>/{_PAGE}",
    f"/stations/<stations.RapidDrill>/{_PAGE}",
    f"/hospitals/incidents/<hospitals.Situation>/{_PAGE}",
    f"/pemaaf/<pemaaf.Exercise>/{_PAGE}",
    f"/{_PAGE}",
)

# The fields that name a file in the storage, which travels with its row.
FILES = {
    "tracking.LogFile.original": _exactly("", f"{_RUN}/originals/{_FILE}"),
    "tracking.LogFile.track": _exactly("", f"{_RUN}/tracks/{_FILE}"),
    "runs.Event.photo": _exactly("", f"{_RUN}/photos/{_FILE}"),
    "documents.Document.file": _exactly(f"{_VERSION}/(?:documents/)?{_FILE}"),
    **dict.fromkeys(
        ("drills.Attachment.original", "drills.Attachment.printable"),
        _exactly("", f"{_DAY}/attachments/{_FILE}"),
    ),
    **dict.fromkeys(
        (f"hospitals.Network.{name}" for name in ("extract", "base_map", "graph", "table")),
        _exactly(f"roads/<accounts.Organisation>/{_FILE}"),
    ),
}
IDS = {
    **FILES,
    "documents.Document.folder": _exactly(_VERSION),
    "accounts.Link.token": _exactly("[A-Za-z0-9_-]{16,}"),
    "accounts.Link.scope": _exactly(
        _DAY,
        _RUN,
        f"{_DAY}/report",
        "situations/<hospitals.Situation>",
        "rapid-drills/<stations.RapidDrill>",
        "rapid-drills/<stations.RapidDrill>/trainees/<stations.Trainee>",
        "pemaaf/<pemaaf.Exercise>/alerts/<pemaaf.Alert>",
    ),
    "accounts.Link.printed_from": _PAGES,
    "hospitals.Situation.owner_path": _PAGES,
    **dict.fromkeys(
        (
            *("drills.OwnPost.key", "drills.Person.role", "drills.Participant.role"),
            *("drills.Assignment.post", "drills.FormerRole.place", "drills.Checklist.post"),
            "debriefs.Reference.duties",
        ),
        Ids(_POST),
    ),
    "drills.Participant.known_roles": Ids("<drills.Session>", _POST),
    "drills.Printout.name": Ids(
        "<drills.Session>-<drills.Participant>",
        "routing-<runs.Run>",
        "(?:[a-z-]+-)?<drills.Session>",
    ),
    "drills.CalendarEvent.subject": Ids("session <drills.Session>"),
    "runs.Run.units": Ids(numbers={"id": "agencies.Unit"}),
    "runs.Event.match_id": Ids(_HOSPITAL, _POST),
    "runs.Event.match_name": Ids(_POST),
    "tracking.Wearer.seat": Ids("responder:<drills.Participant>", _POST),
    "debriefs.Reference.hospitals": Ids(numbers={"id": "hospitals.Hospital"}),
    "evaluations.Evaluation.sealed": Ids("added_<evaluations.Question>"),
    "evaluations.Evaluation.opened": Ids("added_<evaluations.Question>"),
    "objectives.Guide.author": Ids("participant <drills.Participant>"),
    "objectives.Objective.origin": Ids("action:<reports.Action>"),
    "reports.Objective.key": Ids("objective-<objectives.Objective>"),
    "reports.Action.key": Ids("objective-<objectives.Objective>"),
    "reports.Observation.drafted": Ids(_HOSPITAL, numbers={"objective_id": "reports.Objective"}),
    **dict.fromkeys(
        (
            *("reports.Report.hospitals", "reports.Observation.hospitals"),
            *("reports.Action.hospitals", "reports.Action.drafted"),
        ),
        Ids(_HOSPITAL),
    ),
}
# A link travels only if its purpose is here. Those that open an account never do.
SUBJECTS = {
    "drills:personal": _exactly("<drills.Participant>"),
    "drills:sign-up": _exactly("<drills.Drill>"),
    "evaluations:form": _exactly("<drills.Drill>"),
    "reports:shared": _exactly("<drills.Drill>"),
    "debriefs:shared": _exactly("<runs.Run>"),
    "control:phone": _exactly("<runs.Run>(?::[0-9]+)?"),
    "tracking:report": Ids(),
    "quick:join": _exactly("<quick.QuickDrill>"),
    "hospitals:report": _exactly("<hospitals.Situation>:<hospitals.Hospital>"),
    "pemaaf:hospital": _exactly("<pemaaf.Alert>"),
    "stations:educator": _exactly("<stations.RapidDrill>"),
    "stations:practice": _exactly(
        "<stations.RapidDrill>", "<stations.RapidDrill>:<stations.Trainee>"
    ),
}
_OF_A_PARTICIPANT = Ids("<drills.Participant>")


def ids_in(model: Any, name: str, values: Mapping[str, Any]) -> Ids | None:
    """Of one field of a row."""
    field = f"{model._meta.label}.{name}"
    if field == "accounts.Link.subject":
        return SUBJECTS[values["purpose"]]
    if field == "drills.Printout.name" and values["part"] == PACKETS:
        return _OF_A_PARTICIPANT
    return IDS.get(field)


def files_in(tables: Mapping[Any, Mapping[int, Mapping[str, Any]]]) -> set[str]:
    return {
        path
        for model, rows in tables.items()
        for values in rows.values()
        for name, path in values.items()
        if path and f"{model._meta.label}.{name}" in FILES
    }
