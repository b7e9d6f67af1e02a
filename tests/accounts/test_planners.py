"""A planner is given one day. tests/test_access.py tries them at every route."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import ResolverMatch

from apps.accounts.models import MemberRole
from apps.accounts.planner_routes import is_open_to_planners
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.personal_links import personal_links, sign_up_link
from apps.evaluations.domain.questions import form_link
from apps.jobs.domain import queue_job
from apps.overview.domain.days import copy_day
from tests.conftest import signed_in, with_token
from tests.factories import PASSWORD, DrillFactory, UserFactory


@pytest.fixture
def drill(organisation):
    drill = DrillFactory(organisation=organisation)
    add_participants(drill, [organisation.people.create(name="Lee Listed")])
    return drill


@pytest.fixture
def planner(drill):
    planner = UserFactory(organisation=drill.organisation, role=MemberRole.PLANNER)
    drill.planners.add(planner)
    return planner


@pytest.fixture
def unlisted(organisation):
    return organisation.people.create(name="Uma Unlisted", contact="uma@x.test", licence="L-77")


def own_link(drill):
    return personal_links(drill, drill.participants.all())[0].get_absolute_url()


def test_an_invitation_gives_that_day_alone(web, client, drill):
    other = DrillFactory(organisation=drill.organisation, name="Autumn drill")
    [shared] = web.post(f"/days/{drill.pk}/planners/", follow=True).context["waiting"]
    account = {"username": "pat", "password1": PASSWORD, "password2": PASSWORD}
    home = client.post(shared.url, account, follow=True).text
    assert (drill.name in home, other.name in home) == (True, False)
    assert client.get(f"/days/{drill.pk}/people/").status_code == 200
    assert client.get(f"/days/{other.pk}/people/").status_code == 404
    assert not copy_day(drill, name="Next year", day=drill.date).planners.exists()

    web.post(f"/days/{other.pk}/planners/", {"member": drill.planners.get().pk})
    assert client.get(f"/days/{other.pk}/people/").status_code == 200


def test_taking_it_away_ends_their_pages_token_and_copied_links(api, drill, planner):
    other = DrillFactory(organisation=drill.organisation)
    pages, script, copied = signed_in(planner), with_token(planner), own_link(drill)
    elsewhere = sign_up_link(other).get_absolute_url()
    assert script.patch(f"/api/v1/days/{drill.pk}/", {"place": "Airfield"}).status_code == 200
    assert api.delete(f"/api/v1/days/{drill.pk}/planners/{planner.pk}/").status_code == 204
    assert pages.get(f"/days/{drill.pk}/").status_code == 404
    assert script.get(f"/api/v1/days/{drill.pk}/").status_code == 404
    assert "no day to plan" in pages.get("/").text
    statuses = [Client().get(url).status_code for url in (copied, own_link(drill), elsewhere)]
    assert statuses == [404, 200, 200]


def test_removal_replaces_only_their_days_links_even_if_it_is_deleted(api, drill, planner):
    copied = own_link(drill)
    other = DrillFactory(organisation=drill.organisation)
    elsewhere = api.post(f"/api/v1/days/{other.pk}/evaluation/link/").json()["url"]
    api.delete(f"/api/v1/days/{drill.pk}/")
    api.patch(f"/api/v1/members/{planner.pk}/", {"is_active": False})
    api.post(f"/api/v1/deleted/{api.get('/api/v1/deleted/').json()[0]['id']}/restore/")
    statuses = [Client().get(url).status_code for url in (copied, own_link(drill), elsewhere)]
    assert statuses == [404, 200, 200]
    assert not drill.planners.exists()


def test_only_a_planner_is_given_a_day_and_never_a_quick_drill(api, drill, evaluator):
    quick = DrillFactory(organisation=drill.organisation, is_quick=True)
    for answer, cause in (
        (api.post(f"/api/v1/days/{drill.pk}/planners/", {"member": evaluator.pk}), "not a planner"),
        (api.patch(f"/api/v1/members/{evaluator.pk}/", {"role": "planner"}), "invited from"),
        (api.post("/api/v1/members/invite/", {"role": "planner"}), "not a valid choice"),
        (api.post(f"/api/v1/days/{quick.pk}/planners/invite/"), "quick drill"),
    ):
        assert (answer.status_code, cause in answer.text) == (400, True)


def test_they_cannot_delete_the_day_or_print_its_certificates(drill, planner):
    script = with_token(planner)
    assert script.delete(f"/api/v1/days/{drill.pk}/").status_code == 403
    assert script.get(f"/api/v1/days/{drill.pk}/print/certificates/").status_code == 403
    other = DrillFactory(organisation=drill.organisation)
    assert script.delete(f"/api/v1/days/{other.pk}/").status_code == 404


def test_they_are_offered_nothing_that_is_a_coordinators(drill, planner):
    form_link(drill)
    for path, refused in (("checklists", 'href="/posts/'), ("evaluation", "/revoke/")):
        page = signed_in(planner).get(f"/days/{drill.pk}/{path}/")
        assert (page.status_code, refused in page.text) == (200, False)


def test_they_wait_only_for_their_own_days_work(drill, planner):
    pages, organisation = signed_in(planner), drill.organisation_id
    jobs = [queue_job("work", organisation, **x) for x in ({"drill_id": drill.pk}, {"run_id": 1})]
    assert [pages.get(each.get_absolute_url()).status_code for each in jobs] == [200, 404]


def test_they_can_name_nobody_beyond_the_list(drill, planner, unlisted):
    pages, script, listed = signed_in(planner), with_token(planner), drill.participants.get()
    assert script.patch(f"/api/v1/people/{listed.person_id}/", {"contact": "1"}).status_code == 200
    assert script.get(f"/api/v1/people/{unlisted.pk}/").status_code == 404
    assert pages.get(f"/people/{unlisted.pk}/edit/").status_code == 404
    added = script.post(f"/api/v1/days/{drill.pk}/participants/", {"person": unlisted.pk})
    assert "does not exist" in added.text


def type_in(pages, drill, contact):
    person = {"name": "Uma Unlisted", "experience": "new", "contact": contact}
    return pages.post(f"/days/{drill.pk}/people/new/", person, follow=True)


def sign_up(pages, drill, contact):
    person = {"name": "Uma Unlisted", "experience": "new", "contact": contact}
    return pages.post(sign_up_link(drill).get_absolute_url(), person, follow=True)


def import_sheet(pages, drill, contact):
    file = SimpleUploadedFile("people.csv", f"name,contact\nUma Unlisted,{contact}\n".encode())
    return pages.post(f"/api/v1/days/{drill.pk}/participants/import/", {"file": file})


@pytest.mark.parametrize("add", [type_in, sign_up, import_sheet])
def test_a_name_alone_fetches_nobody_from_the_directory(web, drill, planner, unlisted, add):
    pages = signed_in(planner)
    seen = add(pages, drill, "").text + pages.get(f"/days/{drill.pk}/people/").text
    assert "uma@x.test" not in seen
    assert drill.participants.get(person__name="Uma Unlisted").person != unlisted
    assert "These two may be one person" in web.get(f"/days/{drill.pk}/people/").text


@pytest.mark.parametrize("add", [type_in, sign_up, import_sheet])
def test_someone_whose_address_they_know_is_not_entered_twice(drill, planner, unlisted, add):
    add(signed_in(planner), drill, "Uma@x.test")
    assert drill.participants.get(person__name="Uma Unlisted").person == unlisted


@pytest.mark.parametrize("namespace", ["drills", "objectives", "api", "new_app"])
def test_a_days_new_route_is_closed_to_planners_until_it_is_listed(namespace):
    route = ResolverMatch(print, (), {"drill_id": 1}, "brand-new", namespaces=[namespace])
    assert not is_open_to_planners(route)
