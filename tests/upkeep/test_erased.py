"""An erased person leaves the backups, and no restore brings them back."""

import zipfile
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.accounts.domain.members import change_member
from apps.accounts.models import User
from apps.drills.models import Person
from apps.overview.erasure.people import erase_person, erase_restored_people
from apps.upkeep.backups.keeping import Occasion, everything_kept, keep_backup
from apps.upkeep.backups.layout import read_manifest
from apps.upkeep.backups.restoring import restore_backup
from apps.upkeep.backups.writing import write_backup
from apps.upkeep.tasks import back_up_now
from tests.backups import everything_stored

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]
RELEASED = Path(__file__).parent.parent / "releases" / "0.1.0" / "backup.zip"
FIRST_IN_RELEASED = "51750dff-1eb6-54d1-bf7b-44c7ae77e98b"
"""The uid that every upgrade gives the first of its six people."""


def text_of(backup):
    with zipfile.ZipFile(backup) as archive:
        return b"".join(map(archive.read, archive.namelist())).decode("latin-1")


def restore(backup):
    """As the command does, which would refuse a database that this process has open."""
    restore_backup(backup, force=True)
    erase_restored_people()


def test_they_leave_the_backups_and_the_rest_of_each_stays(organisation, run, api, work, settings):
    ana = organisation.people.create(name="Ana Quiroga")
    organisation.people.create(name="Bo Lind")
    run.events.create(kind="note", value="Ana Quiroga fell", happened_at=run.call)
    backup = keep_backup(Occasion.BEFORE_UPGRADE)
    made_at = read_manifest(backup).made_at
    for name in ("000000-2026-01-01-000000Z-daily.zip", "2026-01-01-000000Z-damaged.sqlite3"):
        (settings.BACKUP_DIR / f"mcidrill-{name}").write_text("Ana Quiroga")
    (settings.BACKUP_DIR / ".draft-cleaning-killed").mkdir()
    run.delete()
    erase_person(ana)
    assert api.get("/api/v1/backup/").status_code == 404
    assert "still being taken out" in api.get("/api/v1/readiness/").text

    work()
    assert list(settings.BACKUP_DIR.iterdir()) == [backup]
    text = text_of(backup)
    assert [each in text for each in ("Quiroga", "Bo Lind", "Bus crash", " fell")] == [0, 1, 1, 1]
    assert read_manifest(backup).made_at == made_at
    assert api.get("/api/v1/backup/").status_code == 200


def test_a_backup_that_an_erasure_overtook_is_made_again(organisation):
    ana = organisation.people.create(name="Ana Quiroga")
    photo = default_storage.save("photo", ContentFile(b"Quiroga"))

    def meanwhile(fraction, step):
        if step == "Copying the database" and Person.objects.exists():
            erase_person(ana)
            default_storage.delete(photo)

    back_up_now(meanwhile)
    [kept] = everything_kept()
    assert "Quiroga" not in text_of(kept.path)


def test_a_downloaded_backup_brings_back_neither_them_nor_a_removed_member(
    organisation, coordinator, evaluator, tmp_path
):
    ana = organisation.people.create(name="Ana Quiroga")
    write_backup(downloaded := tmp_path / "usb.zip")
    ana.name = "Ana Vidal"
    ana.save()
    erase_person(ana)
    change_member(evaluator, role=evaluator.role, is_active=False)
    for _again in range(2):
        restore(downloaded)
        assert "Quiroga" not in everything_stored()
        assert list(User.objects.filter(is_active=True)) == [coordinator]


def test_nor_does_one_of_the_first_release_and_nobody_else_goes_in_their_place(organisation):
    erase_person(organisation.people.create(name="Simulated", uid=FIRST_IN_RELEASED))
    erase_person(organisation.people.create(pk=2, name="Al Bo"))
    restore(RELEASED)
    assert sorted(Person.objects.values_list("pk", flat=True)) == [2, 3, 4, 5, 6]
