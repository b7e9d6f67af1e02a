"""Tables as plain rows. Reading needs no models, since the code may be newer than the tables."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from django.db import connection, models
from django.db.backends.base.base import BaseDatabaseWrapper

from apps.common.fields import without_nul
from apps.common.storage.rows import as_text, insert_rows
from apps.upkeep.domain.schema import execute

_BATCH = 2_000
# Sessions are signed with the installation's key, which a backup does not hold.
_LEFT_OUT = {"django_migrations", "django_session"}
_OF_AN_UNUSED_INSTALLATION = ("django_", "auth_", "axes_", "accounts_link", "jobs_")


@contextmanager
def snapshot() -> Iterator[BaseDatabaseWrapper]:
    """A connection that goes on seeing the database as it is now, and holds up no writer."""
    reader = connection.copy()
    try:
        with reader.cursor() as cursor:
            if reader.vendor == "postgresql":
                cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
                cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            else:
                cursor.execute("BEGIN DEFERRED")
            reader.introspection.table_names(cursor)  # the first read fixes the moment
        yield reader
    finally:
        reader.close()


def table_names(database: BaseDatabaseWrapper) -> list[str]:
    return [name for name in database.introspection.table_names() if name not in _LEFT_OUT]


def holds_data() -> bool:
    with connection.cursor() as cursor:
        for table in table_names(connection):
            if not table.startswith(_OF_AN_UNUSED_INSTALLATION):
                cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
                if cursor.fetchall():
                    return True
    return False


def database_bytes() -> int:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_database_size(current_database())")
        else:
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        return int(cursor.fetchone()[0])


def dump_table(database: BaseDatabaseWrapper, table: str, output: IO[bytes]) -> list[str]:
    """Write a line for each row, and give the names of the columns."""
    encode = json.JSONEncoder(default=as_text).encode
    with database.chunked_cursor() as cursor:
        cursor.execute(f"SELECT * FROM {database.ops.quote_name(table)}")
        while rows := cursor.fetchmany(_BATCH):
            output.write("".join(f"{encode(row)}\n" for row in rows).encode())
        return [column[0] for column in cursor.description]


def load_table(model: type[models.Model], columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Not through the ORM, which would stamp every `auto_now` field with the present."""
    by_column = {field.column: field for field in model._meta.local_fields}
    fields = [by_column[column] for column in columns]
    rows = (
        [_as_stored(field, value) for field, value in zip(fields, json.loads(line), strict=True)]
        for line in lines
    )
    insert_rows(model, columns, rows)


def drop_tables() -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    for table in connection.introspection.table_names():
        execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _as_stored(field: "models.Field[Any, Any]", value: object) -> Any:
    # JSON was dumped as its text.
    if value is None or isinstance(field, models.JSONField):
        return value
    if isinstance(value, str) and connection.vendor == "postgresql":
        value = without_nul(value)
    return field.get_db_prep_save(field.to_python(value), connection)
