"""What each release wrote must open in this one. All of it is simulated."""

import hashlib
import io
import json
from pathlib import Path

import pytest
import time_machine
from django.apps import apps
from django.core.management import call_command
from rest_framework.test import APIClient

from apps.accounts.models import User
from apps.debriefs.models import Debrief
from apps.deletions.models import Deletion
from apps.handovers.domain.day_file import read_day_file
from apps.runs.models import Run
from apps.upkeep.backups.restoring import restore_backup
from apps.upkeep.backups.writing import stored_files
from mcidrill import __version__
from tests.backups import contents
from tests.factories import PASSWORD
from tests.handovers.computers import Computer
from tests.installation import ROOT

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
pytestmark = pytest.mark.slow
for_each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def figures(report):
    return {each["patient"]: [each["category"], each["arrived_s"]] for each in report["patients"]}


def expected(release):
    return json.loads((release / "expected.json").read_text())


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


@for_each_release
def test_its_data_and_migrations_are_as_released(release):
    lines = release.with_name(f"{release.name}.sha256").read_text().splitlines()
    frozen = {name: digest for digest, name in map(str.split, lines)}
    assert {name: checksum(ROOT / name) for name in frozen} == frozen


def test_this_version_has_left_its_data():
    assert __version__ in [release.name for release in RELEASES], "see tests/releases/write.py"


@for_each_release
def test_its_run_folder_gives_the_same_figures(release, tmp_path):
    call_command("debrief", release / "run", "--out", tmp_path)
    report = json.loads((tmp_path / "debrief.json").read_text())
    assert figures(report) == expected(release)["figures"]


@for_each_release
@pytest.mark.django_db(transaction=True)
@time_machine.travel("2036-01-01T12:00Z")
def test_its_backup_is_restored_whole_and_can_be_worked_on(release, work):
    restore_backup(release / "backup.zip", force=False)
    backup = contents(release / "backup.zip")
    files = {f"files/{name}": path.read_bytes() for name, path in stored_files().items()}
    assert files.items() <= backup.items()
    assert len(files) == sum(name.startswith("files/") for name in backup)
    for model in apps.get_models():
        # A table that a later version dropped has no model, and one that it added has no rows here.
        assert len(model._base_manager.all()) >= len(backup.get(model._meta.db_table, [])), model

    api = APIClient()
    token = api.post("/api/v1/token/", {"username": "kim", "password": PASSWORD}).json()["token"]
    api.credentials(HTTP_AUTHORIZATION=f"Token {token}")
    assert api.post(f"/api/v1/deleted/{Deletion.objects.get().pk}/restore/").status_code < 300

    def shown():
        api.get(path := f"/api/v1/runs/{expected(release)['run']}/debrief/")
        work()
        return figures(api.get(path).json()["report"])

    assert shown() == expected(release)["figures"]
    Debrief.objects.all().delete()  # so that it is built again, from the stored tracks
    assert shown() == expected(release)["figures"]

    kim = User.objects.get(username="kim")
    day = Run.objects.get(pk=expected(release)["run"]).drill
    assert read_day_file(io.BytesIO(Computer(kim).take(day))).tables[Run]


@pytest.mark.parametrize(
    "release", [each for each in RELEASES if each.name != "0.1.0"], ids=lambda folder: folder.name
)
def test_its_days_file_gives_the_same_figures(release, coordinator, work, blank_pdfs):
    drill = Computer(coordinator).read((release / "day.zip").read_bytes())
    work()
    debriefs = Debrief.objects.filter(run__drill=drill)
    assert expected(release)["figures"] in [figures(each.report) for each in debriefs]
