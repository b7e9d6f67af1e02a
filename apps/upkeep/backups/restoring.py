"""Putting a backup in the place of whatever the installation holds."""

import zipfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from shutil import move
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, DataError, IntegrityError, connection
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from apps.accounts.domain.members import change_member
from apps.accounts.models import User
from apps.common.errors import InputError
from apps.common.progress import Progress, no_progress, part_of
from apps.deletions.models import Erasure
from apps.upkeep.backups import keeping, layout
from apps.upkeep.backups.erasing import erasures_in
from apps.upkeep.backups.tables import drop_tables, holds_data, load_table
from apps.upkeep.backups.writing import stored_files
from apps.upkeep.domain import schema

_SQLITE_DAMAGE = {"SQLITE_CORRUPT", "SQLITE_NOTADB"}


def restore_backup(
    path: Path, *, force: bool, progress: Progress = no_progress, erased: Collection[UUID] = ()
) -> Path | None:
    """Gives the file in which what was there before has been kept, if there was anything.

    Files are added first and removed last, around one transaction. So wherever this is cut
    off, the database is the old or the new one, and has all its files.

    The record of who was erased outlasts it, with `erased` added. The caller erases them again.
    """
    manifest = check_backup(path)
    with zipfile.ZipFile(path) as archive:
        progress(0, _("Checking the backup"))
        if not layout.is_intact(path):
            raise layout.damaged(path)
        earlier = _set_aside(force, part_of(progress, 0.1, 0.3))
        # The backups know of them even if the database is damaged.
        erased = set(erased).union(*(erasures_in(kept.path) for kept in keeping.everything_kept()))
        names = _restore_files(archive, part_of(progress, 0.3, 0.6))
        try:
            _restore_tables(archive, manifest, erased, part_of(progress, 0.6, 1))
        except (*layout.UNREADABLE, ValidationError, DataError, IntegrityError) as error:
            problem = _("%(file)s does not fit this version's tables (%(cause)r).")
            raise InputError(problem % {"file": path, "cause": error}) from error
    # A damaged database was set aside without its files, which may be the only copies.
    if earlier is None or earlier.suffix == ".zip":
        for name in stored_files().keys() - names:
            default_storage.delete(name)
    if latest := keeping.newest_backup():
        _keep_members_removed(latest.path)
    return earlier


def check_backup(path: Path) -> layout.BackupManifest:
    """As far as that can be done without reading all of it."""
    manifest = layout.read_manifest(path)
    if not set(manifest.migrations) <= set(MigrationLoader(None).graph.nodes):
        raise layout.too_new(path)
    return manifest


def _keep_members_removed(latest: Path) -> None:
    """Those whom the latest backup has as removed, unless one is now the only coordinator."""
    with suppress(InputError):
        rows = layout.read_rows(latest, User._meta.db_table)
        removed = {(row["id"], row["username"]) for row in rows if not row["is_active"]}
        for member in User.objects.filter(is_active=True):
            if (member.pk, member.username) in removed:
                with suppress(InputError):
                    change_member(member, role=member.role, is_active=False)


def _set_aside(force: bool, progress: Progress) -> Path | None:
    refusal = InputError(_("This installation already holds data. To replace it, add --force."))
    try:
        if not holds_data() and not stored_files():
            return None
        if not force:
            raise refusal
        if not connection.introspection.table_names():
            call_command("migrate", verbosity=0, skip_checks=True)
        return keeping.keep_backup(keeping.Occasion.BEFORE_RESTORE, progress)
    except DatabaseError as error:
        if getattr(error.__cause__, "sqlite_errorname", "") not in _SQLITE_DAMAGE:
            raise
        if not force:
            raise refusal from error
        return _move_damaged_database()


def _move_damaged_database() -> Path:
    connection.close()
    name = connection.settings_dict["NAME"]
    aside = keeping.new_path(keeping.Occasion.DAMAGED, "sqlite3")
    with suppress(FileNotFoundError):
        move(f"{name}-wal", aside.with_suffix(".wal"))
    Path(f"{name}-shm").unlink(missing_ok=True)
    return Path(move(name, aside))


def _restore_files(archive: zipfile.ZipFile, progress: Progress) -> set[str]:
    members = [each for each in archive.infolist() if each.filename.startswith(layout.FILES)]
    names = set()
    for done, member in enumerate(members):
        progress(done / len(members), _("Restoring the files"))
        if not member.is_dir():
            with archive.open(member) as content:
                name = member.filename.removeprefix(layout.FILES)
                names.add(default_storage.save(name, File(content)))
    return names


def _restore_tables(
    archive: zipfile.ZipFile,
    manifest: layout.BackupManifest,
    erased: Collection[UUID],
    progress: Progress,
) -> None:
    """Make the tables as they were then, fill them, and bring them up to date."""
    with schema.changing_schema():
        progress(0, _("Restoring the database"))
        drop_tables()
        models = schema.make_tables(manifest.migrations)
        filled = [
            each
            for each in models
            if each._meta.db_table in manifest.tables and not each._meta.proxy
        ]
        schema.check_foreign_keys_now()
        schema.widen_columns(filled)
        for done, model in enumerate(filled):
            progress(done / len(filled), _("Restoring the database"))
            table = model._meta.db_table
            with archive.open(f"{layout.TABLES}{table}.jsonl") as lines:
                load_table(model, manifest.tables[table], lines)
        schema.execute(*connection.ops.sequence_reset_sql(no_style(), filled))
        connection.check_constraints()
        call_command("migrate", verbosity=0, skip_checks=True, backup=False)
        Erasure.objects.bulk_create((Erasure(uid=uid) for uid in erased), ignore_conflicts=True)
