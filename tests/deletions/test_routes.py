"""Every route, with each kind of thing deleted."""

import pytest
from django.db import transaction

from apps.agencies.domain import editing as standing_list
from apps.deletions.domain.discarding import discard
from apps.drills.domain.days import discard_drill
from apps.drills.domain.schedule import delete_session
from apps.hospitals.domain.directory import discard_hospital
from apps.hospitals.domain.situations import discard_situation
from apps.overview.retention.recently_deleted import _KINDS
from apps.runs.domain.changes import discard_area, discard_run
from apps.runs.domain.photos import discard_photo
from apps.scenarios.domain.library import discard_scenario
from apps.stations.domain.trainees import remove_trainee
from apps.tracking.files.domain.uploads import discard_log
from tests.furnished import furnish
from tests.routes import routes, visits

GONE = "Vanished"


# By what the URLs call it: the field with its name, and what deletes it. Within one round nothing
# is a part of anything else, so every page that could show it is still there.
ROUNDS = [
    {
        "session": ("title", delete_session),
        "area": ("name", discard_area),
        "file": ("path", discard_log),
        "event": (None, discard_photo),
        "trainee": ("name", remove_trainee),
        "scenario": ("title", discard_scenario),
        "hospital": ("name", discard_hospital),
        "target": ("text", discard),
        "task": ("text", discard),
        "guide": ("role", discard),
        "unit": ("name", standing_list.discard_line),
        "shift": ("name", standing_list.discard_line),
    },
    {
        "run": ("name", discard_run),
        "rapid_drill": ("name", discard),
        "exercise": ("name", discard),
        "situation": ("name", discard_situation),
        "day_objective": ("title", discard),
        "station": ("name", standing_list.discard_line),
    },
    {"drill": ("name", discard_drill), "agency": ("name", standing_list.discard_line)},
]


def faults_of(client, url):
    client.raise_request_exception = False
    answer = client.get(url)
    body = b"" if answer.streaming else answer.content
    if answer.status_code == 500:
        yield url, answer.status_code
    elif GONE.encode() in body and "/deleted/" not in url:
        yield url, body[max(0, body.index(GONE.encode()) - 80) :][:120]


def faults_at_its_own_routes(things, kinds, web, api):
    for route in routes():
        is_its_own = any(f"{kind}_id" in route.parameters for kind in kinds if kind != "event")
        if is_its_own and "token" not in route.parameters:
            client = api if route.name.startswith("api:") else web
            for method in route.methods:
                status = getattr(client, method)(route.url(things)).status_code
                if status not in {404, 405}:
                    yield route.name, method, status


@pytest.mark.slow
@pytest.mark.laptop  # test_access.py walks every route on PostgreSQL
def test_it_shows_nowhere_but_under_recently_deleted(organisation, web, api, work, blank_pdfs):
    things = furnish(organisation)
    things["drill"].sessions.filter(kind="tabletop").update(scenario=things["scenario"])
    organisation.rapid_drills.get().trainees.filter(pk=things["trainee"].pk).update(person=None)
    addresses = list(visits(things, web))
    addresses += [(api, each.url(things)) for each in routes() if each.name.startswith("api:")]
    faults, kinds = [], set()
    for deleted in ROUNDS:
        with transaction.atomic():
            for kind, (field, delete) in deleted.items():
                thing = type(things[kind]).objects.get(pk=things[kind].pk)
                if field:
                    setattr(thing, field, f"{GONE} {kind}")
                    thing.save(update_fields=[field])
                kinds.add(delete(thing).kind)
            work()
            assert GONE in api.get("/api/v1/deleted/").text
            faults += [each for client, url in addresses for each in faults_of(client, url)]
            faults += faults_at_its_own_routes(things, deleted, web, api)
            transaction.set_rollback(True)
    assert faults == []
    assert kinds == set(_KINDS)
