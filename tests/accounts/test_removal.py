"""A member who is removed keeps no way in."""

import pytest
from django.test import Client

from apps.accounts.domain import links, members
from apps.accounts.models import Link, MemberRole
from apps.control.domain.phone_users import evaluators_link
from tests.conftest import signed_in, with_token
from tests.factories import UserFactory
from tests.furnished import furnish
from tests.routes import links_to, routes


def set_access(web, member, *, role=None, is_active=False):
    values = {"role": role or member.role, **({"is_active": "on"} if is_active else {})}
    return web.post(f"/organisation/members/{member.pk}/", values, follow=True)


def test_letting_them_in_again_revives_no_session_or_token(web, evaluator):
    session, script = signed_in(evaluator), with_token(evaluator)
    set_access(web, evaluator)
    set_access(web, evaluator, is_active=True)
    assert session.get("/accounts/profile/").status_code == 302
    assert script.get("/api/v1/organisation/").status_code == 401
    evaluator.refresh_from_db()
    assert signed_in(evaluator).get("/accounts/profile/").status_code == 200


@pytest.mark.slow
@pytest.mark.laptop  # test_access.py walks every route on PostgreSQL
def test_no_link_that_an_evaluator_can_see_outlasts_them(web, evaluator, blank_pdfs):
    things = furnish(evaluator.organisation)
    kinds, client = links_to(things), signed_in(evaluator)
    blank_pdfs.clear()
    pages = [client.get(each.url(things)) for each in routes() if "token" not in each.parameters]
    seen = "".join([*blank_pdfs, *(page.getvalue().decode("latin-1") for page in pages)])

    def copied():
        usable = Link.objects.usable()
        return {x.purpose for x in usable if x.token in seen or (x.code and x.spaced_code in seen)}

    assert "control:phone" in copied()
    set_access(web, evaluator)
    assert copied() == set()
    # A whole pack need not be printed again for an evaluator.
    assert Client().get(kinds["participant"].get_absolute_url()).status_code == 200


def test_it_says_what_to_print_again_until_that_is_done(web, client, evaluator, run, blank_pdfs):
    old = evaluators_link(run)
    links.note_printed([old], "http://testserver", "/codes.pdf")
    assert '<a href="/codes.pdf">print again' in set_access(web, evaluator).text
    assert "a member was removed" in web.get("/").text
    assert client.get(old.get_absolute_url()).status_code == 404
    assert "No open link" in client.post("/join/", {"code": old.code}).text

    links.note_printed([old], "http://testserver", "/codes.pdf")  # a paper made just before
    assert "a member was removed" in web.get("/").text
    links.note_printed([evaluators_link(run)], "http://testserver", "/codes.pdf")
    assert "a member was removed" not in web.get("/").text


def test_a_link_that_was_never_printed_is_flagged_until_it_is_used(web, client, evaluator, run):
    evaluators_link(run)
    assert "hand it out again" in set_access(web, evaluator).text
    assert client.get(evaluators_link(run).get_absolute_url()).status_code == 200
    assert "hand it out again" not in web.get("/organisation/links/").text


def test_saving_a_removed_member_again_replaces_nothing_more(web, evaluator, run):
    set_access(web, evaluator)
    token = evaluators_link(run).token
    set_access(web, evaluator)
    assert evaluators_link(run).token == token


def test_a_former_coordinator_loses_invitations_at_once_and_the_rest_on_removal(web, organisation):
    colleague = UserFactory(organisation=organisation)
    invitation = members.invite(organisation, MemberRole.COORDINATOR).get_absolute_url()
    personal = organisation.links.create(purpose="drills:personal", subject="1", label="Page")
    set_access(web, colleague, role=MemberRole.EVALUATOR, is_active=True)
    assert Client().get(invitation).status_code == 404
    assert Link.objects.filter(token=personal.token).exists()
    set_access(web, colleague, role=MemberRole.EVALUATOR)
    assert not Link.objects.filter(token=personal.token).exists()


def test_a_day_that_is_brought_back_revives_no_copied_link(api, client, evaluator, run):
    old = evaluators_link(run).get_absolute_url()
    api.delete(f"/api/v1/days/{run.drill_id}/")
    api.patch(f"/api/v1/members/{evaluator.pk}/", {"is_active": False})
    api.post(f"/api/v1/deleted/{api.get('/api/v1/deleted/').json()[0]['id']}/restore/")
    assert client.get(evaluators_link(run).get_absolute_url()).status_code == 200
    assert client.get(old).status_code == 404
