"""Apart from `api.py`, which imports the views that load this."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.parsers import JSONParser

from apps.common.errors import InputError

DEEPEST = 50


class ShallowJSONParser(JSONParser):
    """Whatever walks a value does so by recursion, from the parser to the database."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        refusal = InputError(_("The JSON is nested more than %(most)d deep.") % {"most": DEEPEST})
        try:
            data = super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise refusal from None
        level: list[Any] = [data]
        for _depth in range(DEEPEST):
            level = [part for each in level for part in _parts(each)]
        if any(isinstance(each, dict | list) for each in level):
            raise refusal
        return data


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, list) else ()
