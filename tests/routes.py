"""Every route of the product, with an address on a furnished organisation's things."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from apps.accounts.domain import members
from apps.accounts.models import MemberRole
from apps.control.domain.phone_users import actor_links, evaluators_link
from apps.drills.domain.personal_links import personal_links, sign_up_link
from apps.evaluations.domain.questions import form_link
from apps.hospitals.domain.situations import hospital_link
from apps.pemaaf.domain.exercises import calculator_link, hospital_links
from apps.quick.domain.responders import join_link
from apps.reports.domain.reviewing import share_report
from apps.runs.domain.routing import situation_of
from apps.stations.domain.drills import educator_link, practice_link
from apps.tracking.loggers.domain.lending import open_run
from tests.admissions.furnished import annex_key

METHODS = ("get", "post", "put", "patch", "delete")
# What a URL may hold beside the ids of things. `number` is a scenario's part or a report's version.
WORDS = {
    "extension": "json",
    "paper": "key",
    "page_name": "administration",
    "grouping": "people",
    "kind": "letter",
    "document": "explan",
    "wording": "safety",
    "part": "schedule",
    "lecture": "triage",
    "post": "triage",
    "topic": "media",
    "meeting": "final",
    "label": "P1",
    "zoom": 0,
    "x": 0,
    "y": 0,
    "number": 2,
    "station_number": 1,
    "card_number": 1,
}


def names_in(part):
    return {
        f"{namespace}:{name}".removeprefix("site:")
        for namespace, names in part.items()
        for name in names.split()
    }


TABLE = tomllib.loads(Path(__file__).with_name("access.toml").read_text())
FOR_LINKS = {holder: names_in(part) for holder, part in TABLE.pop("link").items()}
FOR_PLANNERS = {which: names_in(part) for which, part in TABLE.pop("planners").items()}
AT_LAPTOP = {who: names_in(part) for who, part in TABLE.pop("laptop").items()}
FOR_ACCOUNTS = [(name, audience) for audience, part in TABLE.items() for name in names_in(part)]


@dataclass(frozen=True)
class Route:
    name: str
    parameters: tuple[str, ...]
    methods: tuple[str, ...]
    """Those that it serves. A page answers any other as it does GET."""

    @property
    def takes_ids(self):
        return any(each.endswith(("_id", "_key")) for each in self.parameters)

    def url(self, things, token=None):
        values = {f"{name}_id": thing.pk for name, thing in things.items()}
        values |= {**WORDS, "practice_key": things["practice"].key, "token": token}
        values["annex_key"] = annex_key(things["hospital"])
        return reverse(self.name, kwargs={each: values[each] for each in self.parameters})


def routes(patterns=None, namespace="", parameters=()):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        names = (*parameters, *pattern.pattern.regex.groupindex)
        if isinstance(pattern, URLResolver):
            prefix = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from routes(pattern.url_patterns, namespace + prefix, names)
        else:
            yield Route(namespace + pattern.name, names, _methods_of(pattern.callback))


def _methods_of(view):
    if not hasattr(view, "cls"):
        return ("get", "post")
    served = getattr(view, "actions", None) or dir(view.cls)
    return tuple(method for method in METHODS if method in served)


def links_to(things):
    """One link of each kind, by who holds it."""
    drill, rapid_drill, run = things["drill"], things["rapid_drill"], open_run(things["session"])
    return {
        "participant": personal_links(drill, [things["participant"]])[0],
        "actor": actor_links(run)[0][1],
        "evaluators_phone": evaluators_link(run),
        "responder": join_link(things["quick"]),
        "device": things["device"].link,
        "hospital": hospital_link(things["situation"], things["hospital"]),
        "hospital_in_a_run": hospital_link(situation_of(run), things["hospital"]),
        "alerted_hospital": hospital_links(things["exercise"], [things["alert"]])[0],
        "calculator": calculator_link(drill.organisation),
        "educator": educator_link(rapid_drill),
        "trainee": practice_link(rapid_drill),
        "newcomer": sign_up_link(drill),
        "evaluation": form_link(drill),
        "debrief_reader": things["link"],
        "report_reader": share_report(things["passage"].report),
        "founder": members.set_up_link(),
        "invited": members.invite(drill.organisation, MemberRole.EVALUATOR),
        "locked_out": members.password_reset_link(things["member"]),
    }


def visits(things, web):
    """Every address outside the API, with a client that may open it. `web` is a coordinator's."""
    links = links_to(things)
    for route in routes():
        if "token" in route.parameters:
            holders = [holder for holder, names in FOR_LINKS.items() if route.name in names]
            yield from ((Client(), route.url(things, links[each].token)) for each in holders)
        elif not route.name.startswith("api:"):
            yield web, route.url(things)
