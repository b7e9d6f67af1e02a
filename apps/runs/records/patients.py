"""Which patient a typed number means."""

import re
from collections.abc import Iterable

from more_itertools import map_reduce

from apps.common.text import label_key

_WORDS_FOR_A_PATIENT = "p|pt|pat|patient|casualty|card|no|nr|number"
_NUMBER = re.compile(rf"(?:(?:{_WORDS_FOR_A_PATIENT}) )*(\d+)")
_WHOLE_DECIMAL = re.compile(r"^(\d+)[.,]0$")


class PatientLabels:
    def __init__(self, labels: Iterable[str]) -> None:
        self._keys = set(map(label_key, labels))
        self._by_number = map_reduce(self._keys, _number_in)

    def __bool__(self) -> bool:
        return bool(self._keys)

    def find(self, typed: str) -> str | None:
        """The `label_key` of the one patient that `7`, `P07`, `Patient 7` or `7.0` can mean."""
        if (key := label_key(typed)) in self._keys:
            return key
        number = _number_in(label_key(_WHOLE_DECIMAL.sub(r"\1", typed)))
        alike = self._by_number.get(number, []) if number else []
        return alike[0] if len(alike) == 1 else None


def _number_in(key: str) -> str | None:
    found = _NUMBER.fullmatch(key)
    return found[1] if found else None
