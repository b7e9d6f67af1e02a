"""Model fields that the apps share, and the base of the models that go by a name."""

import json
from typing import Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper


class OrderedJSONField(models.JSONField):
    """JSON that comes back exactly as it went in, and cannot be searched by key.

    It is stored as text. PostgreSQL's `jsonb` would sort an object's keys, whose order is that of
    a table's rows or of the triage categories, and would change numbers and refuse NUL.
    """

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return "text"

    def get_db_prep_value(
        self, value: Any, connection: BaseDatabaseWrapper, prepared: bool = False
    ) -> str:
        return json.dumps(value, cls=self.encoder)


class Named(models.Model):
    name: "models.CharField[str, str]"

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


def without_nul(text: str) -> str:
    """PostgreSQL's text cannot hold that character."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")
