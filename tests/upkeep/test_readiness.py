import io
import time
import zipfile
from types import SimpleNamespace

import pytest
import time_machine
from django.core.files.storage import default_storage

from apps.accounts.domain.links import note_printed
from apps.demo.domain.town import add_town
from apps.hospitals.models import Network
from apps.tracking.live.domain.clocks import note_phone_clock
from apps.upkeep.backups.keeping import Occasion, keep_backup
from tests.conftest import signed_in, with_token
from tests.factories import OrganisationFactory, UserFactory


@pytest.fixture
def check(api):
    def look(name):
        readiness = api.get("/api/v1/readiness/").json()
        [found] = [each for each in readiness["checks"] if each["name"] == name]
        return found["is_ready"], found["finding"]

    return look


def free(monkeypatch, size):
    monkeypatch.setattr("shutil.disk_usage", lambda path: SimpleNamespace(free=size))


def test_the_address(check, settings, organisation, web, monkeypatch):
    wifi = {"wlan0": [SimpleNamespace(address="192.168.4.2")]}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: wifi)
    for address, is_ready, words in (
        ("http://127.0.0.1:8000", False, "Let phones connect"),
        ("http://192.168.1.9:8000", False, "not this computer's address"),
        ("https://drills.example.org", True, "drills.example.org"),
        ("http://192.168.4.2:8000", True, "192.168.4.2:8000"),
    ):
        settings.PUBLIC_URL = address
        ready, finding = check("address")
        assert (ready, words in finding) == (is_ready, True)
    link = organisation.links.create(purpose="debriefs:shared", subject="1", label="Poster")
    note_printed([link], "http://192.168.1.9:8000", "/reprint/")
    assert not check("address")[0]
    assert 'href="/reprint/"' in web.get("/readiness/").text


def test_the_worker_the_disk_and_the_pdf_engine(check, monkeypatch):
    assert not check("worker")[0]
    assert check("pdf")[0]
    free(monkeypatch, 5 * 2**30)
    assert check("disk") == (True, "5.0\xa0GB is free.")
    free(monkeypatch, 2**29)
    assert not check("disk")[0]


def test_the_clock(check, organisation):
    assert (check("clock")[0], "No phone" in check("clock")[1]) == (True, True)
    note_phone_clock(organisation.pk, "a", time.time())
    assert check("clock") == (True, "It agrees with 1 phone, of 1 heard lately.")
    for phone in "bc":
        note_phone_clock(organisation.pk, phone, time.time() - 3600)
    assert (check("clock")[0], "ahead of 2 phones" in check("clock")[1]) == (False, True)


def test_the_base_map(check, organisation):
    assert "no background" in check("base_map")[1]
    add_town(organisation)
    assert (check("base_map")[0], "made-up" in check("base_map")[1]) == (False, True)
    Network.objects.update(is_simulated=False, name="county.pbf")
    assert check("base_map") == (True, "From county.pbf. It needs no internet.")
    default_storage.delete(Network.objects.get().base_map)
    assert not check("base_map")[0]


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_the_last_backup_and_a_failed_try(check, api, work, monkeypatch):
    assert check("backup") == (False, "There is none yet.")
    assert api.get("/api/v1/backup/").status_code == 404
    with time_machine.travel("2026-05-16T08:00Z"):
        assert api.post("/api/v1/backup/").status_code == 202
        work()
    fetched = zipfile.ZipFile(io.BytesIO(api.get("/api/v1/backup/").getvalue()))
    assert b"EMS" in fetched.read("tables/accounts_organisation.jsonl")
    with time_machine.travel("2025-05-16T08:00Z"):
        assert (check("backup")[0], "in the future" in check("backup")[1]) == (False, True)
    with time_machine.travel("2026-05-18T09:00Z"):
        assert check("backup") == (False, "Made 2\xa0days ago.")
    with time_machine.travel("2026-05-16T11:30Z"):
        assert check("backup") == (True, "Made 3\xa0hours ago.")
        free(monkeypatch, 0)
        api.post("/api/v1/backup/")
        work()
        ready, finding = check("backup")
    assert (ready, "The last try failed. A backup needs" in finding) == (False, True)


def test_only_a_coordinator_who_shares_with_nobody_has_the_backups(coordinator, evaluator):
    def answers(member):
        web, api = signed_in(member), with_token(member)
        asked = (web.get, web.post, "/readiness/backup/"), (api.get, api.post, "/api/v1/backup/")
        statuses = {ask(path).status_code for *asks, path in asked for ask in asks}
        return statuses, "Back up now" in web.get("/readiness/").text

    keep_backup(Occasion.DAILY)
    allowed, refused = ({200, 202, 302}, True), ({403}, False)
    visitor = UserFactory(organisation__is_demo=True)
    assert [answers(each) for each in (coordinator, evaluator, visitor)] == [
        allowed,
        refused,
        refused,
    ]
    OrganisationFactory()
    assert answers(coordinator) == refused
