"""Every route, by each method, as each kind of caller. access.toml says who gets in."""

import re
from copy import deepcopy
from datetime import timedelta
from fnmatch import fnmatchcase

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.test import Client
from django.urls import resolve

from apps.accounts.domain.links import revoke
from apps.accounts.planner_routes import is_open_to_planners
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.personal_links import personal_links
from apps.reports.models import Report
from apps.stations.domain.drills import practice_link, set_up_for_day
from tests.conftest import signed_in, with_token
from tests.days import plan
from tests.factories import DrillFactory, UserFactory
from tests.furnished import contents, furnish
from tests.routes import AT_LAPTOP, FOR_ACCOUNTS, FOR_LINKS, FOR_PLANNERS, METHODS, links_to, routes

# What an evaluator is refused, in each part of the table.
NOT_FOR_EVALUATORS = {
    "anyone": (),
    "members": (),
    "evaluators": (),
    "coordinators_delete": ("delete",),
    "coordinators_write": ("post", "put", "patch", "delete"),
    "coordinators": METHODS,
}
# A name that only the furnished organisation has.
SECRET = "Classified"
# And one that nothing of its planner's day has.
ELSEWHERE = "Elsewhere"
SIGN_IN = "/accounts/login/?next="


class Caller:
    """A member uses the pages signed in, and the API with a token."""

    def __init__(self, pages, api=None):
        self.pages, self.api = pages, api or pages

    @classmethod
    def member(cls, member):
        return cls(signed_in(member), with_token(member))

    @classmethod
    def holder(cls, links):
        """They have opened these links, and offer the first one's token as an API token too."""
        client = Client(headers={"Authorization": f"Token {links[0].token}"})
        for link in links:
            client.get(link.get_absolute_url())
        return cls(client)

    def send(self, method, url, body=None):
        client = self.api if url.startswith("/api/") else self.pages
        cookies = deepcopy(client.cookies)
        answer = getattr(client, method)(url, *[body] if body and method == "post" else [])
        client.cookies = cookies
        return answer

    def knocks(self, url, methods=METHODS, body=None):
        """Each method's status. Being sent to sign in is 401."""
        answers = {method: self.send(method, url, body) for method in methods}
        return {
            method: 401 if each.get("Location", "").startswith(SIGN_IN) else each.status_code
            for method, each in answers.items()
        }

    def tries(self, url, methods=METHODS, body=None):
        """As `knocks`, for those who get in: whatever each method does is undone."""
        statuses = {}
        for method in methods:
            with transaction.atomic():
                statuses |= self.knocks(url, [method], body)
                transaction.set_rollback(True)
        return statuses


def gets_in(statuses):
    """Bad input counts, since it was looked at. No method may fail, or refuse the caller."""
    answered = set(statuses.values())
    return bool(answered - {404, 405}) and not answered & {401, 403, 500}


def gets_only(statuses, refusal):
    return set(statuses.values()) <= {refusal, 405}


def test_the_table_has_every_route_once_and_no_other():
    listed = [name for name, _audience in FOR_ACCOUNTS] + [*set().union(*FOR_LINKS.values())]
    listed += set().union(*AT_LAPTOP.values())
    assert sorted(listed) == sorted({route.name for route in routes()})


@pytest.fixture
def things(organisation, blank_pdfs):
    return furnish(organisation, SECRET)


@pytest.mark.slow
@pytest.mark.server  # the stricter database; deletions/test_routes.py walks them on SQLite
def test_each_caller_gets_what_the_table_says(things, coordinator, evaluator):
    links = links_to(things)
    others = {"nobody": Caller(Client()), "every link": Caller.holder([*links.values()])}
    tokens = {k: Caller.holder([links[k]]) for k in ("actor", "hospital", "device")}
    owner, colleague = Caller.member(coordinator), Caller.member(evaluator)
    ours = contents()
    faults = [
        *faults_for_members(things, owner, colleague),
        *faults_for_others(things, others, tokens),
        *faults_for_links(things, links),
        # Made last, since only an installation's lone organisation may have its backup.
        *faults_for_another_organisation(things, UserFactory()),
    ]
    assert not faults, "\n".join(map(str, faults))
    after = contents()
    assert [(model, row) for model in ours for row in ours[model] if row not in after[model]] == []


def for_accounts(things):
    audiences = dict(FOR_ACCOUNTS)
    for route in routes():
        if route.name in audiences:
            yield route, audiences[route.name], route.url(things)


def faults_for_members(things, coordinator, evaluator):
    """Those who get in also show that the others' refusals are not for want of the thing."""
    body = {"pin": things["participant"].pk, "live": "1"}
    for route, audience, url in for_accounts(things):
        methods = route.methods
        refused = NOT_FOR_EVALUATORS[audience]
        theirs = evaluator.tries(url, [each for each in methods if each not in refused], body)
        if {401, 403, 500} & set(theirs.values()) or not (refused or gets_in(theirs)):
            yield route.name, "evaluator", theirs
        if not gets_only(got := evaluator.knocks(url, refused, body), 403):
            yield route.name, "evaluator", got
        # Where both get in by every method, the first that works will do for the second.
        own = [each for each in theirs if theirs[each] not in {404, 405}][:1]
        got = coordinator.tries(url, methods if refused else own, body)
        if not (gets_only(got, 403) if audience == "evaluators" else gets_in(got)):
            yield route.name, "coordinator", got


def faults_for_others(things, callers, tokens):
    """Pages go by the cookies, which one caller has of every link, and the API by the token."""
    for route, audience, url in for_accounts(things):
        for name, caller in (callers | tokens if url.startswith("/api/") else callers).items():
            if audience == "anyone":
                if SECRET.encode() in caller.send("get", url).content:
                    yield route.name, name, "shows the organisation's data"
            elif set((got := caller.knocks(url)).values()) != {401}:
                yield route.name, name, got
    for route, audience, url in for_accounts(things):
        if audience == "anyone" and not gets_in(got := callers["nobody"].tries(url)):
            yield route.name, "nobody", got


def faults_for_links(things, links):
    """Each link's token, at every route that takes a token; then again, once it is withdrawn."""
    nobody = Caller(Client())
    assert links.keys() == FOR_LINKS.keys()
    for holder, link in links.items():
        own = []
        for route in (each for each in routes() if "token" in each.parameters):
            got = nobody.tries(url := route.url(things, link.token))
            if route.name in FOR_LINKS[holder]:
                own.append((route.name, url))
            if not (gets_in(got) if route.name in FOR_LINKS[holder] else gets_only(got, 404)):
                yield route.name, holder, got
        with transaction.atomic():
            revoke(link)
            withdrawn = [(name, nobody.tries(url)) for name, url in own]
            transaction.set_rollback(True)
        yield from (
            (n, f"{holder}, withdrawn", got) for n, got in withdrawn if not gets_only(got, 404)
        )


def faults_for_another_organisation(things, outsider):
    """What they do is not undone, so that any change to the organisation's rows shows."""
    stranger, day = Caller.member(outsider), plan(outsider.organisation, 1)
    their_links = {
        "participant": personal_links(day, day.participants.all())[0],
        "trainee": practice_link(set_up_for_day(day)),
    }
    tried = [(r, url) for r, audience, url in for_accounts(things) if audience != "anyone"]
    for holder, link in their_links.items():
        own = (each for each in routes() if each.name in FOR_LINKS[holder] and each.takes_ids)
        tried += [(route, route.url(things, link.token)) for route in own]
    for route, url in tried:
        # These would take away their own session and token.
        methods = ["get"] if route.name in {"accounts:logout", "accounts:token"} else METHODS
        answers = {method: stranger.send(method, url) for method in methods}
        got = {method: answer.status_code for method, answer in answers.items()}
        if 401 in got.values() or (route.takes_ids and not gets_only(got, 404)):
            yield route.name, "another organisation", got
        if any(SECRET.encode() in answer.getvalue() for answer in answers.values()):
            yield route.name, "another organisation", "shows the organisation's data"


def is_for_planners(route):
    if "drill_id" not in route.parameters:
        return route.name in FOR_PLANNERS["also_theirs"]
    return not any(fnmatchcase(route.name, each) for each in FOR_PLANNERS["not_theirs"])


def add_what_a_planner_must_not_see(things):
    """An earlier day with an open action, a member, and a namesake of someone on their list."""
    organisation, date = things["drill"].organisation, things["drill"].date - timedelta(days=30)
    earlier = DrillFactory(organisation=organisation, name=ELSEWHERE, date=date)
    people = [
        organisation.people.create(name=ELSEWHERE),
        organisation.people.create(name=SECRET, contact=ELSEWHERE),
    ]
    add_participants(earlier, people)
    Report.objects.create(drill=earlier).actions.create(text=ELSEWHERE, due_on=date)
    organisation.people.update(is_simulated=False)
    UserFactory(organisation=organisation, name=ELSEWHERE)
    return earlier


def leads_out(page):
    """The links and forms on a page that would refuse them."""
    for path in set(re.findall(r'(?:href|action)="(/(?!static/)[^"?#]*)', page)):
        target = resolve(path)
        needs_account = getattr(target.func, "login_required", True)
        if needs_account and not is_open_to_planners(target):
            yield path


@pytest.mark.slow
@pytest.mark.laptop
def test_a_planner_has_their_own_day_and_nothing_else(things, blank_pdfs):
    earlier = add_what_a_planner_must_not_see(things)
    planner, faults = Caller.member(things["planner"]), []
    body = {"pin": things["participant"].pk, "live": "1"}
    for route, audience, url in for_accounts(things):
        if audience == "anyone":
            continue
        if not is_for_planners(route):
            # Another's job is hidden, as another day is.
            refusal = 404 if "job_id" in route.parameters else 403
            if not gets_only(got := planner.knocks(url, route.methods[:1]), refusal):
                faults.append((route.name, got))
            continue
        methods = [x for x in route.methods if (route.name, x) != ("api:drill-detail", "delete")]
        got = planner.tries(url, [x for x in methods if x != "get"], body)
        if "get" in methods:
            blank_pdfs.clear()
            answer = planner.send("get", url)
            got["get"], shown = answer.status_code, answer.getvalue().decode("latin-1")
            if ELSEWHERE in "".join([shown, *blank_pdfs]):
                faults.append((route.name, "shows what is not theirs"))
            faults += [(route.name, "leads to", each) for each in leads_out(shown)]
        if not gets_in(got):
            faults.append((route.name, got))
        if "drill_id" in route.parameters:
            got = planner.knocks(route.url(things | {"drill": earlier}), route.methods[-1:])
            if not gets_only(got, 404):
                faults.append((route.name, "another day", got))
    assert not faults, "\n".join(map(str, faults))


def test_a_stored_file_has_no_address_of_its_own(run, web):
    name = default_storage.save(f"{run.storage_folder}/photos/1.jpg", ContentFile(b"JPEG"))
    for prefix in ("", "/files", "/media", "/static", "/static/../files"):
        assert web.get(f"{prefix}/{name}").status_code == 404
