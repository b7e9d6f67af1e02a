"""Finding each row of a day's file here, and putting this computer's ids in place of its own."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Max

from apps.accounts.models import Organisation
from apps.drills.models import Person
from apps.handovers import contents
from apps.handovers.contents import Model, Tables, Values, references_of
from apps.handovers.domain.day_file import DayFile
from apps.handovers.domain.rows import of_organisation, reserve_ids
from apps.handovers.embedded_ids import FILES, ids_in
from apps.handovers.models import Identity

# Added to an id whose row did not travel: it then names nothing here, and can find its way home.
_ABROAD = 10**12


def known_ids(organisation: Organisation, model: Model) -> dict[str, int]:
    """By uid. The row may have gone."""
    named = Identity.objects.filter(organisation=organisation, kind=model._meta.label_lower)
    # Should the id of a deleted row ever be given out again, it must not lead to a stranger's.
    reused = model._base_manager.all()
    if model is not Person:  # whoever is still there has their own uid
        reused = reused.exclude(of_organisation(model, organisation))
    pairs = named.exclude(row_id__in=reused.values("pk")).values_list("uid", "row_id")
    known = {str(uid): pk for uid, pk in pairs}
    if model is Person:
        for pk, uid, merged in organisation.people.values_list("pk", "uid", "merged_uids"):
            known |= dict.fromkeys([str(uid), *merged], pk)
    return known


@transaction.atomic
def retire_known_ids() -> None:
    """After a restore, which would give the ids of deleted rows out again."""
    highest = dict(Identity.objects.order_by().values_list("kind").annotate(Max("row_id")))
    for model in contents.carried_models():
        if model._meta.auto_field and (known := highest.get(model._meta.label_lower)):
            reserve_ids(model, max(0, known - reserve_ids(model, 1)[0]))


class Matching:
    """`travelled` has the rows that the day's files held before. One that has gone keeps its id."""

    def __init__(
        self, organisation: Organisation, day: DayFile, here: Tables, travelled: Tables
    ) -> None:
        self._organisation, self._day = organisation, day
        self._ids: dict[Model, dict[int, int]] = {model: {} for model in day.tables}
        for model in day.tables:
            if day.uids[model]:
                self._match(model, here[model], travelled[model])

    def tables(self) -> Tables:
        """The file's rows. Of two that have been merged here, the one that was kept."""
        tables: Tables = {model: {} for model in self._day.tables}
        for model, rows in self._day.tables.items():
            for theirs, values in rows.items():
                pk = self._ids[model][theirs]
                if pk not in tables[model] or (model is Person and self._is_kept(pk, values)):
                    tables[model][pk] = self.translate(model, values)
        return tables

    def translate(self, model: Model, values: Values) -> Values:
        translated = dict(values)
        for name, value in values.items():
            if value is not None and (field := references_of(model).get(name)):
                translated[name] = self._ids[field.related_model].get(value, 0)
            elif ids := ids_in(model, name, values):
                translated[name] = ids.translate(value, self._embedded)
        return translated

    def files(self) -> dict[str, str]:
        """The name that each stored file has in the day's file, by its name here."""
        return {
            self.translate(model, {name: path})[name]: path
            for model, rows in self._day.tables.items()
            for values in rows.values()
            for name, path in values.items()
            if f"{model._meta.label}.{name}" in FILES and path
        }

    def remember(self) -> None:
        identities = {
            (model, uid): Identity(
                organisation=self._organisation,
                kind=model._meta.label_lower,
                row_id=self._ids[model][theirs],
                uid=uid,
            )
            for model, rows in self._day.tables.items()
            for theirs in rows
            for uid in self._uids(model, theirs)
        }
        Identity.objects.bulk_create(
            identities.values(),
            update_conflicts=True,
            unique_fields=["organisation", "kind", "uid"],
            update_fields=["row_id"],
        )

    def _match(self, model: Model, here: dict[int, Values], travelled: dict[int, Values]) -> None:
        ids, rows = self._ids[model], self._day.tables[model]
        known = known_ids(self._organisation, model)
        for theirs in self._day.uids[model]:
            found = [known[uid] for uid in self._uids(model, theirs) if uid in known]
            if usable := [x for x in found if x in here] or [x for x in found if x in travelled]:
                ids[theirs] = usable[0]
        # What was made on both sides, such as a session's run or a hospital of one name.
        taken = {pk for theirs, pk in ids.items() if theirs in rows}
        free = {key: pk for pk in here.keys() - taken for key in _keys(model, here[pk])}
        for theirs in (each for each in rows if ids.get(each) not in here):
            same = (free.get(key) for key in _keys(model, self.translate(model, rows[theirs])))
            if pk := next((each for each in same if each and each not in taken), None):
                ids[theirs] = pk
                taken.add(pk)
        new = [each for each in rows if each not in ids]
        if model._meta.pk.is_relation:
            ids |= {x: self.translate(model, rows[x])[model._meta.pk.name] for x in new}
        elif new:
            ids |= dict(zip(new, reserve_ids(model, len(new)), strict=True))

    def _uids(self, model: Model, theirs: int) -> list[str]:
        person = self._day.tables[Person].get(theirs) if model is Person else None
        return [*([str(person["uid"])] if person else []), *self._day.uids[model][theirs]]

    def _is_kept(self, pk: int, values: Values) -> bool:
        return Person.objects.filter(pk=pk, uid=values["uid"]).exists()

    def _embedded(self, model: Model, theirs: int) -> int:
        """Whatever the file says, the answer is never the id of another organisation's row."""
        if model is Organisation:
            return self._organisation.pk
        if pk := self._ids[model].get(theirs):
            return pk
        if theirs < _ABROAD:
            return abs(theirs) + _ABROAD
        ours = model._base_manager.filter(of_organisation(model, self._organisation))
        return theirs - _ABROAD if ours.filter(pk=theirs - _ABROAD).exists() else theirs


def _keys(model: Model, values: Values) -> Iterator[tuple[Any, ...]]:
    yield from contents.unique_keys(model, values)
    if names := contents.SAME_IF_EQUAL.get(model._meta.label):
        yield names, tuple(str(values.get(name)).casefold() for name in names)
