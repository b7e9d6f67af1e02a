import pytest

from apps.accounts.domain import links, members
from apps.accounts.models import Link, MemberRole


def ensured(organisation, label=""):
    wanted = Link(subject="evaluator", label=label)
    return links.save_missing_links(organisation, members.INVITATION, [wanted])[0]


@pytest.fixture
def link(organisation):
    return ensured(organisation, "Station 1")


def test_a_subject_keeps_its_link_until_it_is_revoked(organisation, link):
    assert ensured(organisation) == link
    links.revoke(link)
    assert ensured(organisation) != link


def test_a_code_opens_its_link_however_it_is_typed(client, link):
    typed = f" {link.code[:4].lower()}-{link.code[4:]} "
    assert client.post("/join/", {"code": typed}).url == link.get_absolute_url()


def test_revoking_closes_the_link_and_its_code(web, client, link):
    web.post(f"/organisation/links/{link.pk}/revoke/")
    assert client.get(link.get_absolute_url()).status_code == 404
    assert "No open link" in client.post("/join/", {"code": link.code}).text


def test_links_that_open_an_account_have_no_code(client, organisation):
    members.invite(organisation, MemberRole.COORDINATOR)
    assert "No open link" in client.post("/join/", {"code": "-"}).text


@pytest.mark.slow
def test_guessing_codes_is_slowed(client, link):
    for _ in range(60):
        client.post("/join/", {"code": "00000000"})
    assert "Wait a minute" in client.post("/join/", {"code": link.code}).text


def test_a_changed_address_offers_a_reprint(web, rf, settings, link):
    settings.PUBLIC_URL = "http://office.example:8000"
    [shared] = links.share_on_paper(rf.get("/sheet.pdf"), [link])
    assert shared.url == f"http://office.example:8000{link.get_absolute_url()}"
    assert "Print again" not in web.get("/organisation/links/").text
    settings.PUBLIC_URL = "http://field.example:8000"
    assert '<a href="/sheet.pdf">Print again' in web.get("/organisation/links/").text
