"""Who gets the laptop's buttons, and what they ask of `serve`. The browser's test presses them."""

from unittest.mock import Mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from django.utils import translation

from apps.accounts.domain.members import first_visit_link, set_up_link
from apps.upkeep.laptop import orders
from apps.upkeep.laptop.password_codes import codes_file
from apps.upkeep.laptop.phones import LaptopNetwork, PhoneStatus, note_phone_status
from mcidrill.serving import network
from mcidrill.serving.session import ServeSession
from mcidrill.serving.web_servers import WebServers
from tests.conftest import signed_in
from tests.factories import UserFactory
from tests.routes import AT_LAPTOP, routes

WIFI, CAFE = LaptopNetwork("Wi-Fi", "127.0.0.2"), LaptopNetwork("Wi-Fi", "127.0.0.3")
HERE = {"HTTP_HOST": "127.0.0.1:8000"}

pytestmark = [pytest.mark.django_db, pytest.mark.laptop]


@pytest.fixture(autouse=True)
def _laptop(settings, tmp_path):
    settings.IS_LAPTOP, settings.DATA_DIR = True, tmp_path / "data"
    settings.FILE_UPLOAD_TEMP_DIR = tmp_path / "uploads"
    settings.FILE_UPLOAD_TEMP_DIR.mkdir()
    note_phone_status(PhoneStatus([WIFI]))


def statuses(client, names, **extra):
    return {
        getattr(client, method)(reverse(route.name), **HERE | extra).status_code
        for route in routes()
        if route.name in names
        for method in route.methods
    } - {405}


def test_only_a_coordinator_at_the_laptop_gets_in(coordinator, evaluator, settings):
    web, names = signed_in(coordinator), AT_LAPTOP["coordinators"]
    everything = names | AT_LAPTOP["anyone"]
    assert statuses(signed_in(evaluator), names) == {403}
    assert statuses(Client(), names) == {302, 401}
    for elsewhere in (
        {"REMOTE_ADDR": "192.0.2.7", "secure": True},
        {"HTTP_X_FORWARDED_FOR": "192.0.2.7", "secure": True},
        {"HTTP_FORWARDED": "for=192.0.2.7"},
        {"HTTP_HOST": "testserver"},
    ):
        assert statuses(web, everything, **elsewhere) == {403}
    settings.IS_LAPTOP = False
    assert statuses(web, everything) == {403}
    assert "This laptop" not in web.get("/scenarios/", **HERE).text
    assert orders.waiting_order() is None

    settings.IS_LAPTOP = True
    assert "This laptop" in web.get("/scenarios/", **HERE).text
    assert not statuses(web, everything) & {401, 403, 404, 500}
    UserFactory()
    with_backups = {name for name in names if "restore" in name or "folder" in name}
    assert statuses(web, with_backups) == {403}


def test_only_the_first_visits_link_can_restore(client):
    def status(link, **extra):
        url = reverse("upkeep:first-restore", args=[link.token])
        return client.get(url, **HERE | extra).status_code

    first = first_visit_link()
    assert [status(first), status(first, REMOTE_ADDR="192.0.2.7")] == [200, 404]
    assert status(set_up_link()) == 404
    UserFactory()
    assert status(first) == 404


def test_orders_go_one_at_a_time_and_twice_is_once(api):
    def post(route, **values):
        return api.post(f"/api/v1/laptop/{route}/", values, **HERE)

    assert "not on that network" in post("phones", address="0.0.0.0").text
    first, again = (post("phones", address=WIFI.address) for _press in range(2))
    assert (first.status_code, first.json()) == (202, again.json())
    assert "still busy" in post("quit").text
    assert api.get("/api/v1/laptop/", **HERE).json()["waiting"] == first.json()


def test_an_orders_outcome_is_in_the_language_of_its_page(monkeypatch, settings):
    settings.BROKER_SOCKET = settings.BROKER_FOLDER = None
    session = ServeSession(Mock(port=8000, public_url=""), print)

    def come_up():
        with translation.override("it"):
            orders.place_order(orders.OrderAction.RESTORE, path="upload", name="a.zip")
        return True

    monkeypatch.setattr(session, "_come_up", come_up)
    monkeypatch.setattr(session, "_supervisor", Mock(tend=session.stopping.set))
    monkeypatch.setattr("mcidrill.restoring.restore_installation", Mock())
    session.run(once_up=lambda: None)
    assert orders.last_outcome().message.startswith("a.zip è stato ripristinato.")


def test_a_wrong_backup_or_folder_is_refused_before_anything_stops(web, settings):
    def said(route, **values):
        return " ".join(web.post(f"/api/v1/laptop/{route}/", values, **HERE).json()["problems"])

    photos = SimpleUploadedFile("photos.zip", b"PK")
    assert said("restore", file=photos).startswith("photos.zip is not a backup")
    assert "no longer there" in said("restore", kept="../secret-key")
    assert "Choose either" in said("restore")
    assert "There is no folder" in said("backup-folder", folder="relative")
    assert "There is no folder" in web.get("/laptop/folder/?folder=/a%00", **HERE).text
    assert (orders.waiting_order(), list(settings.FILE_UPLOAD_TEMP_DIR.iterdir())) == (None, [])


def test_a_password_code_is_on_no_page_and_works_once(client, coordinator, evaluator):
    def send(**values):
        return client.post("/laptop/locked-out/", values, follow=True, **HERE)

    assert "not in the file" in send(code="").text
    page = send().text
    ((code, name),) = (x.split("\t") for x in codes_file().read_text().splitlines()[2:])
    assert (name, code in page) == (coordinator.username, False)
    assert "not in the file" in send(code=code[:8]).text
    assert send(code=f" {code.lower()} ").context["member"] == coordinator
    assert "not in the file" in send(code=code).text


def hosts_of(web):
    return [each.command[each.command.index("--host") + 1] for each in web.children()]


def test_phones_are_let_in_again_only_on_the_chosen_network(monkeypatch):
    networks = [WIFI]
    monkeypatch.setattr(network, "find_networks", lambda: [*networks])
    monkeypatch.setattr(network, "port_problem", lambda host, port: None)
    web = WebServers(8000, lan=False)
    assert hosts_of(web) == ["127.0.0.1"]
    web.choose(WIFI)
    at_the_drill = web.children()
    assert hosts_of(web) == ["127.0.0.1", WIFI.address, WIFI.address]
    assert [bool(x.environment.get("MCIDRILL_LAPTOP")) for x in at_the_drill] == [1, 0, 0]

    networks[:] = [CAFE]
    web.follow_networks()
    assert web.children() == at_the_drill[:1]
    restarted = WebServers(8000, lan=False)
    assert (hosts_of(restarted), restarted.public_url) == (["127.0.0.1"], "")
    networks[:] = [CAFE, WIFI]
    restarted.follow_networks()
    assert restarted.children() == at_the_drill

    everywhere = WebServers(8000, lan=True)
    assert hosts_of(everywhere) == ["0.0.0.0", "0.0.0.0"]
    everywhere.choose(None)
    assert hosts_of(everywhere) == hosts_of(WebServers(8000, lan=False)) == ["127.0.0.1"]


def test_serving_behind_a_proxy_is_no_laptop(settings):
    assert WebServers(8000, lan=False).is_laptop
    settings.PUBLIC_URL = "http://drills.example.org"
    (server,) = WebServers(8000, lan=False).children()
    assert not server.environment["MCIDRILL_LAPTOP"]
