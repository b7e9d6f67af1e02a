"""A run's own copy of the units that play it, and which of them an event names."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property
from typing import Any

from apps.agencies.models import Unit
from apps.agencies.names import labels_of, spelling_key
from apps.common.text import natural_order
from apps.drills.models import Deployment, Participant
from apps.drills.roles import Role
from apps.runs.models import Event, Run
from apps.runs.records import EventKind
from apps.runs.records.units import UnitRecord, find_unit


class RunUnits:
    """It reads the standing list only once it needs to, which most entries do not."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def point(self, event: Event) -> None:
        """At the unit that it has the id or the name of, or that its vehicle stands for.

        A name that is on no list stands for itself.
        """
        if event.unit_id in (self._labels if event.unit_id else ()):
            event.unit_name = self._labels[event.unit_id]
            return
        event.unit_id = None
        words = event.unit_name or (event.subject if event.kind == EventKind.LEFT else "")
        if not words:
            return
        if own := find_unit(self._run.unit_records(), words):
            ids = {row["unit"]: row.get("id") for row in self._run.units}
            event.unit_id = ids[own.unit] if ids[own.unit] in self._labels else None
            event.unit_name = self._labels.get(event.unit_id, own.unit)
        # A scenario's "Engine 1" is not the real one unless that plays.
        elif event.unit_name or spelling_key(words) not in map(spelling_key, self._offered):
            event.unit_id = self._by_key.get(spelling_key(words))
            event.unit_name = self._labels.get(event.unit_id, event.unit_name)

    def match_log(self) -> bool:
        """Follow renamed units, and those that were listed since. Whether any event changed."""
        wording, has_changed = ("unit_id", "unit_name", "kind", "subject"), False
        log = self._run.events
        events = log.exclude(unit_name="") | log.filter(kind=EventKind.LEFT)
        for alike in events.order_by().values(*wording).distinct():
            self.point(event := Event(**alike))
            if (event.unit_id, event.unit_name) != (alike["unit_id"], alike["unit_name"]):
                events.filter(**alike).update(unit=event.unit_id, unit_name=event.unit_name)
                has_changed = True
        return has_changed

    def rows(self) -> list[dict[str, Any]]:
        """For `Run.units`. Those of a run folder have no `id`, and stay as they came."""
        run = self._run
        named = set(run.events.exclude(unit_name="").values_list("unit", "unit_name"))
        ids = {each.unit_id for each in self._players} | {pk for pk, _name in named}
        rows = [self._row(self._units[pk]) for pk in {*ids, *self._resources} & set(self._units)]
        rows.sort(key=lambda row: (not row["resource"], natural_order(row["unit"]), row["id"]))
        if others := [each for each in self._players if each.unit_id is None]:
            rest = UnitRecord(
                "",
                station=self._stations.get(_shared(each.station_id for each in others), ""),
                shift=str(_shared(each.shift for each in others) or ""),
            )
            if rows or rest != UnitRecord(""):
                rows.append({**asdict(rest), "id": None})
        taken, gone = {row["unit"] for row in rows}, {name for pk, name in named if pk is None}
        kept = (row for row in run.units if "id" not in row or row["unit"] in gone)
        return [*rows, *(row for row in kept if row["unit"] not in taken)]

    def _row(self, unit: Unit) -> dict[str, Any]:
        # Each of a unit's shifts may play a scenario of its own.
        playing = [each for each in self._players if each.unit_id == unit.pk]
        crew = playing or [each for each in self._coming if each.unit_id == unit.pk]
        station = _commonest(each.station_id for each in crew) or unit.station_id
        record = UnitRecord(
            unit=self._labels[unit.pk],
            agency=str(unit.agency or ""),
            station=self._stations.get(station, ""),
            shift=str(_commonest(each.shift for each in crew) or ""),
            resource=self._resources.get(unit.pk, ""),
        )
        return {**asdict(record), "id": unit.pk}

    @cached_property
    def _offered(self) -> list[str]:
        script = self._run.script
        return list(script.resources_by_name) if script else []

    @cached_property
    def _resources(self) -> dict[int, str]:
        filled = Deployment.objects.filter(session=self._run.session_id or 0)
        return {each.unit_id: each.resource for each in filled if each.resource in self._offered}

    @cached_property
    def _coming(self) -> list[Participant]:
        return list(self._run.drill.participants.coming())

    @cached_property
    def _players(self) -> list[Participant]:
        """Its responders and leaders or, where no roles were given, whoever could be one."""
        cast = self._run.drill.participants.filter(
            assignments__session=self._run.session_id or 0,
            assignments__role__in=[role for role in Role if role.is_tested],
        )
        ids, day = set(cast.values_list("pk", flat=True)), self._run.drill.date
        return [x for x in self._coming if (x.pk in ids if ids else x.person.responds_on(day))]

    @cached_property
    def _units(self) -> dict[int | None, Unit]:
        units = Unit.objects.filter(organisation=self._run.drill.organisation_id)
        return {each.pk: each for each in units.select_related("agency")}

    @cached_property
    def _labels(self) -> dict[int | None, str]:
        return labels_of(self._units.values())

    @cached_property
    def _by_key(self) -> dict[str, int]:
        """No real run is given the demo's made-up units."""
        return {
            spelling_key(self._labels[each.pk]): each.pk
            for each in self._units.values()
            if self._run.is_simulated or not each.is_simulated
        }

    @cached_property
    def _stations(self) -> dict[int | None, str]:
        return labels_of(self._run.drill.organisation.agency_stations.select_related("agency"))


def _commonest(values: Iterable[Any]) -> Any:
    """None where two are as common as each other."""
    ranked = [*Counter(filter(None, values)).most_common(2), (None, 0), (None, 0)]
    return ranked[0][0] if ranked[0][1] > ranked[1][1] else None


def _shared(values: Iterable[Any]) -> Any:
    different = set(values)
    return different.pop() if len(different) == 1 else None
