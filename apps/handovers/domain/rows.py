"""Reading what travels out of the database, and writing it in."""

from collections.abc import Collection, Iterator
from typing import Any

from django.apps import apps
from django.db import connection, models

from apps.accounts.models import Link, Organisation
from apps.common.deletable import Deletable, path_to
from apps.common.storage.rows import insert_rows
from apps.drills.models import Drill
from apps.handovers import contents
from apps.handovers.contents import Model, Tables, Values, carried_models, fields_of, references_of
from apps.handovers.embedded_ids import SUBJECTS


def rows_of(organisation: Organisation, drill: Drill | None, travelled: Tables) -> Tables:
    """The day's own, and all that it could share. What waits under Recently deleted is left out.

    A root that has `travelled` with the day goes on doing so, even if it has lost its session.
    """
    roots = {}
    for label, lookup in contents.ROOTS.items():
        root = apps.get_model(label)
        its = models.Q(**{lookup: drill.pk}) | models.Q(pk__in=travelled[root]) if drill else None
        roots[root] = list(root.objects.filter(its, organisation=organisation)) if its else []
    tables: Tables = {}
    for model in carried_models():
        if contents.is_bulk(model):
            continue
        tables[model], names = {}, fields_of(model)
        # Most tables hang on something that the day does not have, and need no query.
        if any(not (x.null or tables[x.related_model]) for x in _owners(model)):
            continue
        for pk, *cells in _query(model, organisation, roots).values_list("pk", *names):
            values = dict(zip(names, cells, strict=True))
            if settle_references(model, values, tables):
                tables[model][pk] = values
    return tables


def bulk_rows_of(model: Model, tables: Tables) -> Iterator[tuple[Any, ...]]:
    [(name, owner)] = references_of(model).items()
    rows = model._base_manager.filter(**{f"{name}__in": list(tables[owner.related_model])})
    yield from rows.order_by("pk").values_list(*fields_of(model)).iterator(5_000)


def settle_references(model: Model, values: Values, tables: Tables) -> bool:
    """Empties those to rows that are not there. False if it cannot do without one of them."""
    for name, field in references_of(model).items():
        if values.get(name) is not None and values[name] not in tables[field.related_model]:
            if contents.is_owner(field):
                return False
            values[name] = None
    return True


def of_organisation(model: Model, organisation: Organisation) -> models.Q:
    return models.Q(**{path_to(model, Organisation): organisation.pk})


def new_row(model: Model, values: Values, **more: Any) -> Any:
    fields = fields_of(model)
    return model(**{fields[name].attname: value for name, value in values.items()}, **more)


def add_missing(model: Model, rows: Iterator[Values]) -> None:
    """For plain numbers and texts."""
    fields = fields_of(model)
    defaults = {name: field.get_default() for name, field in fields.items()}
    cells = (list((defaults | row).values()) for row in rows)
    insert_rows(model, [each.column for each in fields.values()], cells, skips_known=True)


def reserve_ids(model: Model, count: int) -> list[int]:
    """For rows that name each other's ids, or their own, before any is stored."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sql = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(sql, [table, count])
            return sorted(pk for (pk,) in cursor.fetchall())
        cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0] or 0
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
        cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last + count])
    return list(range(last + 1, last + count + 1))


def lift_out(model: Model, ids: Collection[int]) -> list[Any]:
    """Takes rows out of their table, and leaves what hangs on them. Insert them again.

    Two rows can then swap a unique value. Foreign keys are checked only at the commit.
    """
    rows, quote = list(model._base_manager.filter(pk__in=ids)), connection.ops.quote_name
    sql = f"DELETE FROM {quote(model._meta.db_table)} WHERE {quote(model._meta.pk.column)} = %s"
    with connection.cursor() as cursor:
        cursor.executemany(sql, [[pk] for pk in ids])
    return rows


def _owners(model: Model) -> Iterator[Any]:
    return filter(contents.is_owner, references_of(model).values())


def _query(model: Model, organisation: Organisation, roots: dict[Model, list[Any]]) -> Any:
    label = model._meta.label
    rows = model._base_manager.filter(of_organisation(model, organisation)).order_by("pk")
    if issubclass(model, Deletable):
        rows = rows.filter(deleted_at=None)
    if model is Link:
        rows = rows.filter(purpose__in=SUBJECTS)
    if name := contents.BY_FOLDER.get(label):
        within = models.Q(pk=None)
        for folder in (each.storage_folder for listed in roots.values() for each in listed):
            within |= models.Q(**{name: folder}) | models.Q(**{f"{name}__startswith": f"{folder}/"})
        rows = rows.filter(within)
    elif hanging := contents.root_of(model):
        root, path = hanging
        rows = rows.filter(**{f"{path}__in": [each.pk for each in roots[root]]})
    return rows.filter(contents.ONLY.get(label, models.Q()))
