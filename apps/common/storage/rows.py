"""Changing, copying and merging rows, and deleting many in pieces that keep nobody waiting."""

import time
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from itertools import islice, pairwise
from typing import Any, TypeVar

from django.db import IntegrityError, connection, models, transaction
from more_itertools import chunked

BATCH_SIZE = 2_000
Row = TypeVar("Row", bound=models.Model)


def delete_in_batches(rows: models.QuerySet[Any]) -> int:
    """Gives how many went. Outside a transaction, each batch is committed on its own."""
    ids = rows.order_by("pk").values_list("pk", flat=True).iterator()
    total, lasts = 0, list(islice(ids, BATCH_SIZE - 1, None, BATCH_SIZE))
    # By range, or PostgreSQL would step over all the rows deleted so far for every batch.
    for after, last in pairwise([0, *lasts]):
        started = time.monotonic()
        total += rows.filter(pk__gt=after, pk__lte=last).delete()[0]
        if connection.vendor == "sqlite":
            # Its waiting writers poll for the lock, so they need gaps to find it free.
            time.sleep(time.monotonic() - started)
    return total + rows.delete()[0]


def insert_rows(
    model: Any, columns: Sequence[str], rows: Iterable[Sequence[Any]], *, skips_known: bool = False
) -> None:
    """Values as they are stored. Through the ORM, a million rows would take a minute."""
    quote = connection.ops.quote_name
    sql = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) "
        f"VALUES ({', '.join(['%s'] * len(columns))})"
    )
    with connection.cursor() as cursor:
        for batch in chunked(rows, BATCH_SIZE):
            cursor.executemany(f"{sql} ON CONFLICT DO NOTHING" if skips_known else sql, batch)


def as_text(value: object) -> str:
    """For a stored value that JSON has no type for."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, datetime):
        return str(value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))
    return str(value)


def set_values(row: Row, values: Mapping[str, object]) -> Row:
    """It is not saved."""
    for name, value in values.items():
        setattr(row, name, value)
    return row


def save_copy(row: Row, **changes: object) -> Row:
    """The object itself becomes the new row."""
    row.pk, row._state.adding = None, True
    set_values(row, changes).save()
    return row


def repoint(old: models.Model, new: models.Model) -> None:
    """Along every relation, so a new model needs nothing. What `new` has already is dropped."""
    relations: Any = old._meta.get_fields(include_hidden=True)
    for relation in relations:
        if relation.auto_created and (relation.one_to_many or relation.one_to_one):
            rows, name = relation.related_model._base_manager, relation.field.name
            for pk in list(rows.filter(**{name: old}).values_list("pk", flat=True)):
                try:
                    with transaction.atomic():
                        rows.filter(pk=pk).update(**{name: new})
                except IntegrityError:
                    rows.filter(pk=pk).delete()
