import io
import json
import os
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from types import SimpleNamespace

import pytest
import time_machine
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.progress import no_progress
from apps.upkeep.backups.keeping import Occasion, keep_backup, last_backed_up
from apps.upkeep.backups.layout import read_manifest
from apps.upkeep.backups.restoring import restore_backup
from apps.upkeep.backups.writing import stored_files, write_backup
from apps.upkeep.tasks import back_up_daily
from tests.backups import contents
from tests.factories import OrganisationFactory
from tests.files import zipped
from tests.furnished import furnish
from tests.migrating import migrate_back

# A backup reads through a connection of its own, which sees only what is committed.
pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def backup(tmp_path, run):
    default_storage.save("runs/1/track", ContentFile(b"fixes"))
    write_backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def kept(settings):
    return sorted(path.name for path in settings.BACKUP_DIR.iterdir())


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.slow
def test_only_force_replaces_data_and_what_was_there_is_kept(backup, organisation, tmp_path):
    furnish(organisation)
    write_backup(backup)
    names = set(stored_files())
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    OrganisationFactory(name="Later")
    default_storage.save("later", ContentFile(b"x"))
    default_storage.delete("runs/1/track")
    with pytest.raises(InputError, match="--force"):
        restore_backup(backup, force=False)
    assert (Organisation.objects.count(), set(stored_files())) == (
        2,
        names ^ {"later", "runs/1/track"},
    )

    earlier = restore_backup(backup, force=True)
    write_backup(tmp_path / "again.zip")
    assert contents(tmp_path / "again.zip") == contents(backup)
    assert b"Later" in members(earlier)["tables/accounts_organisation.jsonl"]
    assert members(earlier)["files/later"] == b"x"
    restored = Organisation.objects.get()
    assert OrganisationFactory().pk > restored.pk


@pytest.mark.slow
def test_a_bad_file_is_named_and_changes_nothing(backup, tmp_path):
    whole, good = backup.read_bytes(), members(backup)
    manifest = json.loads(good["backup.json"])
    runs = "tables/runs_run.jsonl"

    def with_manifest(**changes):
        return zipped({**good, "backup.json": json.dumps(manifest | changes)})

    Organisation.objects.update(name="Untouched")
    for content, cause in (
        (b"", "not a backup"),
        (whole[:-200], "cut short"),
        (zipped({"run.toml": ""}), "not a backup"),
        (whole[:45] + bytes(5) + whole[50:], "is damaged"),
        (zipped({name: each for name, each in good.items() if name != runs}), "is damaged"),
        (zipped({**good, "files/../secret-key": "x"}), "is damaged"),
        (with_manifest(format=2), "later version"),
        (with_manifest(migrations=[["runs", "9999_future"]]), "later version"),
        (zipped({**good, "tables/drills_drill.jsonl": ""}), "does not fit.*IntegrityError"),
    ):
        (bad := tmp_path / "bad.zip").write_bytes(content)
        with pytest.raises(InputError, match=f"bad.zip .*{cause}"):
            restore_backup(bad, force=True)
    assert Organisation.objects.get().name == "Untouched"
    assert set(stored_files()) == {"runs/1/track"}


def test_it_is_of_one_moment_and_holds_up_no_writer(backup):
    def write():
        OrganisationFactory(name="Meanwhile")
        connection.close()

    def meanwhile(fraction, step):
        if step == "Copying the files":
            default_storage.save("made/meanwhile", ContentFile(b"new"))
        elif not Organisation.objects.filter(name="Meanwhile").exists():
            with ThreadPoolExecutor(1) as pool:
                pool.submit(write).result(timeout=10)

    write_backup(backup, meanwhile)
    assert Organisation.objects.count() == 2
    assert b"Meanwhile" not in members(backup)["tables/accounts_organisation.jsonl"]
    assert members(backup)["files/made/meanwhile"] == b"new"


def test_the_command_overwrites_only_a_backup(backup, tmp_path, settings):
    settings.DATA_DIR = tmp_path
    (letter := tmp_path / "letter.txt").write_text("Dear")
    for target, cause in (
        (letter, "not a backup"),
        (tmp_path, "is a folder"),
        (tmp_path / "a/b", "no folder"),
    ):
        with pytest.raises(CommandError, match=cause):
            call_command("backup", target)
    assert (letter.read_text(), last_backed_up()) == ("Dear", None)
    before = read_manifest(backup).made_at
    call_command("backup", backup)
    assert before < read_manifest(backup).made_at <= last_backed_up()


def test_they_are_kept_by_count_and_order_whatever_the_clock_says(
    organisation, settings, monkeypatch, api
):
    settings.BACKUP_DAYS = 3
    keep_backup(Occasion.BEFORE_UPGRADE)
    for name in ("mine", "2030-01-01-080000Z-daily"):
        (settings.BACKUP_DIR / f"mcidrill-{name}.zip").touch()
    for day in ("2026-05-01", "2026-05-20", "2027-05-20", "2026-05-21"):
        Organisation.objects.update(name=f"As of {day}")
        with time_machine.travel(f"{day}T08:00Z", tick=False):
            back_up_daily(no_progress)
    before_upgrade, *rest = kept(settings)
    assert before_upgrade.endswith("-before-upgrade.zip")
    assert rest == [
        "mcidrill-000003-2026-05-20-080000Z-daily.zip",
        "mcidrill-000004-2027-05-20-080000Z-daily.zip",
        "mcidrill-000005-2026-05-21-080000Z-daily.zip",
        "mcidrill-mine.zip",
    ]
    handed = members(io.BytesIO(api.get("/api/v1/backup/").getvalue()))
    assert b"As of 2026-05-21" in handed["tables/accounts_organisation.jsonl"]
    monkeypatch.setattr("shutil.disk_usage", lambda path: SimpleNamespace(free=2**27))
    with pytest.raises(InputError, match="which has 128"):
        back_up_daily(no_progress)
    assert kept(settings) == [before_upgrade, *rest]


def test_pressing_the_button_again_and_again_keeps_one(organisation, settings):
    for second in "321":
        with time_machine.travel(f"2026-05-01T08:00:0{second}Z", tick=False):
            keep_backup(Occasion.ON_REQUEST)
    assert kept(settings) == ["mcidrill-000003-2026-05-01-080001Z-on-request.zip"]


def test_drafts_that_a_kill_left_are_removed_in_time(backup, settings):
    abandoned, in_hand = (settings.MEDIA_ROOT / f".draft-{name}" for name in "ab")
    abandoned.touch()
    in_hand.touch()
    os.utime(abandoned, (0, (timezone.now() - timedelta(days=1)).timestamp()))
    back_up_daily(no_progress)
    assert (abandoned.exists(), in_hand.exists()) == (False, True)
    assert "files/.draft-b" not in members(next(settings.BACKUP_DIR.iterdir()))


@pytest.mark.slow
def test_an_upgrade_is_backed_up_first_and_that_backup_is_upgraded_when_restored(
    organisation, settings, monkeypatch
):
    call_command("migrate", verbosity=0)
    assert not settings.BACKUP_DIR.exists()
    migrate_back(("papers", None))  # which no other app builds on
    try:
        with monkeypatch.context() as full:
            full.setattr("shutil.disk_usage", lambda path: SimpleNamespace(free=0))
            with pytest.raises(CommandError, match="Nothing was upgraded"):
                call_command("migrate", verbosity=0)
        assert "papers_wording" not in connection.introspection.table_names()
    finally:
        call_command("migrate", verbosity=0)
    [before] = settings.BACKUP_DIR.glob("*-before-upgrade.zip")
    assert "papers_wording" not in read_manifest(before).tables

    restore_backup(before, force=True)
    assert "papers_wording" in connection.introspection.table_names()
    assert Organisation.objects.get().name == organisation.name
