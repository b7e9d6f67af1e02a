from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from apps.accounts.domain import members
from apps.accounts.forms import OrganisationForm
from apps.accounts.models import Link, MemberRole, Organisation, User
from apps.common.errors import InputError
from tests.conftest import signed_in, with_token
from tests.factories import PASSWORD, OrganisationFactory, UserFactory

ACCOUNT = {"username": "Kim", "password1": PASSWORD, "password2": PASSWORD}
ORGANISATION = {
    "organisation-name": "Lakeside EMS",
    "organisation-time_zone": "America/Denver",
    "organisation-language": "en-gb",
    "organisation-paper": "letter",
    "organisation-units": "miles",
}


def sign_in(username, password=PASSWORD):
    return Client().post("/accounts/login/", {"username": username, "password": password})


def test_the_first_visit_creates_one_coordinator_once(client, db):
    OrganisationFactory(is_demo=True)
    url = members.first_visit_link().get_absolute_url()
    assert members.first_visit_link().get_absolute_url() == url
    assert client.post(url, {**ACCOUNT, **ORGANISATION}).url == "/"
    kim = User.objects.get()
    assert (kim.username, kim.role, kim.organisation.name) == ("kim", "coordinator", "Lakeside EMS")
    assert Client().get(url).status_code == 404
    assert members.first_visit_link() is None


def test_a_refused_form_keeps_the_link_and_creates_nothing(client, db):
    url = members.first_visit_link().get_absolute_url()
    response = client.post(url, {**ACCOUNT, **ORGANISATION, "password2": "another-one"})
    assert "didn’t match" in response.text
    assert not Organisation.objects.exists()
    assert client.get(url).status_code == 200


@pytest.mark.parametrize("role", [MemberRole.COORDINATOR, MemberRole.EVALUATOR])
def test_an_invitation_gives_its_role(web, client, organisation, role):
    url = web.post("/organisation/members/", {"role": role}, follow=True).context["waiting"][0].url
    client.post(url, {**ACCOUNT, "role": "coordinator"})
    assert organisation.members.get(username="kim").role == role
    assert Client().get(url).status_code == 404


def test_a_link_is_spent_by_one_of_two_callers(organisation):
    link = members.invite(organisation, MemberRole.EVALUATOR)
    members.admit(link, User(username="one"), organisation, link.subject)
    with pytest.raises(InputError, match="already been used"):
        members.admit(link, User(username="two"), organisation, link.subject)


def test_an_invitation_expires_and_opens_nothing_else(client, organisation):
    link = members.invite(organisation, MemberRole.EVALUATOR)
    assert client.get(f"/setup/{link.token}/").status_code == 404
    Link.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(link.get_absolute_url()).status_code == 404


def test_a_user_name_is_taken_in_any_letter_case(client, organisation):
    UserFactory(username="kim")
    url = members.invite(organisation, MemberRole.EVALUATOR).get_absolute_url()
    assert "is taken" in client.post(url, ACCOUNT).text
    assert sign_in("KIM").status_code == 302


def test_a_reset_ends_the_old_password_sessions_and_token(web, client, evaluator):
    session, script = signed_in(evaluator), with_token(evaluator)
    web.post(f"/organisation/members/{evaluator.pk}/reset/")
    new = "splint-and-sling"
    client.post(Link.objects.get().get_absolute_url(), {"new_password1": new, "new_password2": new})
    assert sign_in(evaluator.username, new).status_code == 302
    assert sign_in(evaluator.username).status_code == 200
    assert session.get("/accounts/profile/").status_code == 302
    assert script.get("/api/v1/organisation/").status_code == 401


def test_wrong_passwords_lock_one_name_and_not_the_address(coordinator, evaluator):
    for _ in range(10):
        sign_in(evaluator.username.upper(), "wrong")
    assert sign_in(evaluator.username).status_code == 429
    assert sign_in(coordinator.username).status_code == 302


def test_wrong_passwords_at_the_token_route_lock_the_name_too(client, evaluator):
    def ask(password):
        body = {"username": evaluator.username, "password": password}
        return client.post("/api/v1/token/", body, content_type="application/json")

    assert [ask("wrong").status_code for _ in range(10)] == [400] * 9 + [429]
    assert (ask(PASSWORD).status_code, ask(PASSWORD)["Retry-After"]) == (429, "300")
    assert sign_in(evaluator.username).status_code == 429


def test_the_last_coordinator_stays(web, coordinator, evaluator):
    url = f"/organisation/members/{coordinator.pk}/"
    response = web.post(url, {"role": "evaluator", "is_active": "on"}, follow=True)
    assert "needs a coordinator" in response.text
    members.change_member(evaluator, role=MemberRole.COORDINATOR, is_active=True)
    web.post(url, {"role": "evaluator", "is_active": "on"})
    coordinator.refresh_from_db()
    assert coordinator.role == MemberRole.EVALUATOR


def test_a_member_who_is_switched_off_cannot_sign_in(api, evaluator):
    assert api.patch(f"/api/v1/members/{evaluator.pk}/", {"is_active": False}).status_code == 200
    assert sign_in(evaluator.username).status_code == 200


def test_a_password_buys_a_token(client, evaluator):
    answer = client.post("/api/v1/token/", {"username": evaluator.username, "password": PASSWORD})
    headers = {"Authorization": f"Token {answer.json()['token']}"}
    assert client.get("/api/v1/organisation/", headers=headers).json()["paper"] == "letter"


def test_the_blank_country_says_what_it_means():
    assert OrganisationForm().fields["country"].choices[0] == ("", "The time zone's")


def test_changing_a_password_does_not_undo_a_removal_made_meanwhile(web, evaluator, monkeypatch):
    def remove_meanwhile(member, password):
        members.change_member(evaluator, role=evaluator.role, is_active=False)
        return True

    monkeypatch.setattr(User, "check_password", remove_meanwhile)
    passwords = dict.fromkeys(["old_password", "new_password1", "new_password2"], "a-new-one-77")
    assert signed_in(evaluator).post("/accounts/profile/", passwords).url == "/accounts/profile/"
    evaluator.refresh_from_db()
    assert not evaluator.is_active
