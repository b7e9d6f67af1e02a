"""Finding typed names in the standing list, and adding those that it lacks."""

import re
from collections import defaultdict
from typing import Any, TypeVar

from apps.accounts.models import Organisation
from apps.agencies.models import Agency, Listed, Shift, Station, Unit
from apps.common.text import one_line
from apps.jobs.domain import queue_job

FOLLOW_UNITS = "runs.follow_units"

Line = TypeVar("Line", bound=Listed)
Housed = TypeVar("Housed", Station, Unit)

_TYPE_WORDS = {
    Unit.Type.HELICOPTER: (
        r"heli\w*|air|\w*flight|hems|rth|ith|christoph|\w*hubschrauber"
        r"|eli(soccorso|cottero|ambulanza)?"
    ),
    Unit.Type.AMBULANCE: (
        r"medic|amb(ulance)?|[ab]ls|micu|rtw|ktw|naw|itw|rettungswagen|ambulanza|ms[abi]"
    ),
    Unit.Type.FIRE: (
        r"engine|ladder|truck|tower|tanker|tender|pumper|quint|brush|rescue|squad"
        r"|[ht]?lf|dlk|rw|\w*löschfahrzeug|drehleiter|rüstwagen|aps|abp|auto(pompa|botte|scala)|vvf"
    ),
    Unit.Type.POLICE: (
        r"police|patrol|sheriff|deputy|polizei|streife\w*|polizia|volante|carabinieri"
    ),
}
_SHORT_FORMS = {
    Unit.Type.AMBULANCE: r"m|med|a",
    Unit.Type.FIRE: r"e|eng|l|t|tk|trk|r|sq",
}


def typed(model: type[Line], name: str) -> Line | None:
    """A name as someone gave it, unsaved, for `StandingList.look_up` to find."""
    return model(name=name) if (name := one_line(name)) else None


def guess_type(name: str) -> str:
    for kind, letters in _SHORT_FORMS.items():
        if re.fullmatch(rf"(?i)({letters})\W*\d+", name):
            return str(kind)
    words = re.findall(r"[^\W\d_]+", name.casefold())
    fitting = (k for k, known in _TYPE_WORDS.items() if any(re.fullmatch(known, x) for x in words))
    return str(next(fitting, ""))


def queue_unit_update(organisation: Organisation) -> None:
    """Runs keep the names of their units, stations and shifts."""
    queue_job(FOLLOW_UNITS, organisation.pk, organisation=organisation.pk)


class StandingList:
    """One organisation's list. Hold the organisation's lock from reading it until `save`.

    The demo's lines are a list of their own, except in the demo's own organisation.
    """

    def __init__(self, organisation: Organisation, *, is_simulated: bool = False) -> None:
        self._organisation, self._is_simulated = organisation, is_simulated
        self._lines: dict[type[Listed], dict[str, list[Any]]] = {}
        self._changed: dict[int, Listed] = {}  # by identity, since an unsaved row has no hash

    @property
    def new(self) -> list[Listed]:
        """What `save` will add."""
        return [each for each in self._changed.values() if each.pk is None]

    def look_up(self, person: Any) -> None:
        """Swap their `typed` names for lines of the list. Their unit fills in what is blank."""
        person.shift = self.find(person.shift)
        agency = self.find(person.agency)
        station = self.find_within(agency, person.station)
        unit = self.find_within(agency or (station and station.agency), person.unit)
        if unit and unit.station and person.station and person.station.pk and not person.unit.pk:
            station = unit.station  # they were given a unit, and not a station with it
        if unit and station and not unit.station:
            unit.station = station
            self._changed[id(unit)] = unit
        person.unit, person.station = unit, station or (unit and unit.station)
        person.agency = agency or (unit and unit.agency) or (station and station.agency)

    def find(self, line: Line | None) -> Line | None:
        """An agency or a shift."""
        if line is None or line.pk:
            return line
        return next(iter(self.named_like(line)), None) or self._add(line)

    def find_within(self, agency: Agency | None, line: Housed | None) -> Housed | None:
        """Two agencies may each have an Engine 1, and nobody keeps another agency's."""
        if line is None:
            return None
        if line.pk:
            return None if agency and line.agency not in (None, agency) else line
        alike = self.named_like(line)
        if found := next((each for each in alike if each.agency == agency), None):
            return found
        if agency is None and len(alike) == 1:
            return alike[0]
        found = next((each for each in alike if each.agency is None), None) or self._add(line)
        found.agency = agency
        self._changed[id(found)] = found
        return found

    def named_like(self, line: Line) -> list[Line]:
        model: Any = type(line)
        if model not in self._lines:
            self._lines[model] = defaultdict(list)
            stored = model.objects.filter(organisation=self._organisation)
            if not self._organisation.is_demo:
                stored = stored.filter(is_simulated=self._is_simulated)
            if model in {Station, Unit}:
                stored = stored.select_related("agency", *["station"] * (model is Unit))
            for each in stored:
                self._lines[model][each.key].append(each)
        return self._lines[model][line.key]

    def save(self) -> None:
        for model in (Agency, Station, Unit, Shift):
            for line in (each for each in self._changed.values() if isinstance(each, model)):
                line.save()
        # A second Engine 1 puts its agency's name after that of the first.
        if any(len(self.named_like(line)) > 1 for line in self._changed.values()):
            queue_unit_update(self._organisation)
        self._changed.clear()

    def _add(self, line: Line) -> Line:
        line.organisation = self._organisation
        line.is_simulated = self._is_simulated
        if isinstance(line, Unit):
            line.type = line.type or guess_type(line.name)
        self.named_like(line).append(line)
        self._changed[id(line)] = line
        return line
