"""Deciding what a day's file changes here, value by value.

What changed on one side is taken. What changed on both stays as it is here, and is noted.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from apps.drills.models import Person
from apps.handovers.contents import (
    Model,
    Tables,
    Values,
    is_bookkeeping,
    is_owner,
    is_shared,
    references_of,
    unique_keys,
)
from apps.handovers.domain.checksums import changed_fields, checksum, is_as_before
from apps.handovers.domain.rows import settle_references
from apps.hospitals.models import Network

Row = tuple[Model, int]


@dataclass(frozen=True)
class Clash:
    model: Model
    here: Values | None
    there: Values | None
    fields: list[str]


class Merge:
    """`before` has the checksums of what both sides last had. `merged` is the outcome.

    `erased` people come back with their places on the day, so that erasing finds their tracks.
    """

    def __init__(self, here: Tables, there: Tables, before: Tables, erased: set[int]) -> None:
        self.here, self.there, self._before = here, there, before
        self.merged = {model: dict(rows) for model, rows in here.items()}
        self._clashes: dict[Row, Clash] = {}
        self._erased: set[Row] = {(Person, pk) for pk in erased}
        for model in here:
            for pk, values in {**here[model], **there[model]}.items():
                if self._erased.intersection(_references(model, values, only_owners=True)):
                    self._erased.add((model, pk))
            for pk in there[model]:
                self._merge_row(model, pk)
        gone = self._gone()
        for model in here:
            self._turn_down_misfits(model, gone)
        for model, pk in self._gone():
            del self.merged[model][pk]

    @property
    def clashes(self) -> list[Clash]:
        """A row that only shares its owner's fate is not listed again."""
        whole = {row for row, x in self._clashes.items() if x.here is None or x.there is None}
        return [
            each
            for row, each in self._clashes.items()
            if row not in self._erased
            and not (
                each.here is None
                and whole.intersection(_references(each.model, each.there or {}, only_owners=True))
            )
        ]

    def _merge_row(self, model: Model, pk: int) -> None:
        here, there = self.here[model].get(pk), self.there[model][pk]
        before = self._before[model].get(pk, {})
        if here is None:
            if not before or (model, pk) in self._erased:
                self.merged[model][pk] = dict(there)
            elif changed := changed_fields(model, there, before):
                self._clashes[model, pk] = Clash(model, None, there, changed)
        elif model is Network:
            self._merge_map(pk, here, there, before)
        else:
            merged, clashing = dict(here), []
            for name in (x for x in there if checksum(there[x]) != checksum(here[x])):
                if self._is_of_the_erased(model, name, there):
                    merged[name] = there[name]
                elif (
                    is_as_before(model, name, there[name], before)
                    or self._is_of_the_erased(model, name, here)
                    or name == "uid"
                ):
                    continue
                elif is_as_before(model, name, here[name], before) or is_bookkeeping(model, name):
                    merged[name] = there[name]
                else:
                    clashing.append(name)
            self.merged[model][pk] = merged
            if clashing:
                self._clashes[model, pk] = Clash(model, here, there, clashing)

    def _merge_map(self, pk: int, here: Values, there: Values, before: Values) -> None:
        """Its files belong together, and each side builds its own from the one extract."""
        extract = there["extract"]
        if extract == here["extract"] or checksum(extract) == before.get("extract"):
            return
        if here["is_simulated"] or is_as_before(Network, "extract", here["extract"], before):
            self.merged[Network][pk] = dict(there)
        else:
            self._clashes[Network, pk] = Clash(Network, here, there, ["name", "imported_at"])

    def _is_of_the_erased(self, model: Model, name: str, values: Values) -> bool:
        field = references_of(model).get(name)
        return field is not None and (field.related_model, values[name]) in self._erased

    def _gone(self) -> set[Row]:
        """The rows that were deleted there, bar those that were changed or built on here."""
        missing = [
            (model, pk)
            for model, rows in self.here.items()
            for pk in rows
            if not is_shared(model) and pk in self._before[model] and pk not in self.there[model]
        ]
        gone = {
            (model, pk)
            for model, pk in missing
            if not changed_fields(model, self.here[model][pk], self._before[model][pk])
        } - self._erased
        for model, rows in reversed(self.merged.items()):
            for pk, values in reversed(rows.items()):
                if (model, pk) not in gone:
                    gone.difference_update(_references(model, values))
        kept: set[Row] = set()
        for model, pk in missing:
            values = self.here[model][pk]
            if kept.intersection(_references(model, values, only_owners=True)):
                kept.add((model, pk))
                gone.discard((model, pk))
            elif (model, pk) not in gone and (model, pk) not in self._erased:
                kept.add((model, pk))
                self._clashes[model, pk] = Clash(model, values, None, [])
        return gone

    def _turn_down_misfits(self, model: Model, gone: set[Row]) -> None:
        """A row may have lost its owner here, or want a unique value that another has taken."""
        rows, here = self.merged[model], self.here[model]
        for pk in [pk for pk, values in rows.items() if values != here.get(pk)]:
            if not settle_references(model, rows[pk], self.merged):
                self._turn_down(model, pk)
        while True:
            keys = {pk: unique_keys(model, x) for pk, x in rows.items() if (model, pk) not in gone}
            counts = Counter(key for listed in keys.values() for key in listed)
            misfits = [
                pk
                for pk, listed in keys.items()
                if rows[pk] != here.get(pk) and any(counts[key] > 1 for key in listed)
            ]
            if not misfits:
                return
            self._turn_down(model, misfits[-1])

    def _turn_down(self, model: Model, pk: int) -> None:
        here, wanted = self.here[model].get(pk), self.merged[model].pop(pk)
        if here:
            self.merged[model][pk] = here
        there = self.there[model][pk]
        differing = [x for x in there if here and there[x] != here[x] and wanted[x] != here[x]]
        earlier = self._clashes.get((model, pk))
        fields = [*(earlier.fields if earlier else []), *differing]
        self._clashes[model, pk] = Clash(
            model, here, there, fields or changed_fields(model, there, {})
        )


def _references(model: Model, values: Values, *, only_owners: bool = False) -> Iterator[Row]:
    for name, field in references_of(model).items():
        if values.get(name) is not None and (is_owner(field) or not only_owners):
            yield field.related_model, values[name]
