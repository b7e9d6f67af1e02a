"""What a run's events can name, and matching typed words to it. Nothing else compares spellings."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from more_itertools import map_reduce, unique_everseen

from apps.common.text import fold, label_key, one_line
from apps.common.text.translation import gettext as _
from apps.drills.roles import Post
from apps.drills.standard_checklists import item_key
from apps.runs.records import spelling
from apps.runs.records.areas import AreaKind
from apps.runs.records.events import EventRecord
from apps.runs.records.kinds import EventKind
from apps.runs.records.matches import (
    OTHER,
    TYPED,
    Catalogue,
    Match,
    area_match,
    hospital_match,
    incident_match,
    inject_match,
    item_parts,
    resource_match,
    split_item,
    treatment_match,
    unlisted_match,
)
from apps.runs.records.resources import offered_resources, stated_minutes
from apps.runs.records.run import RunRecord
from apps.runs.records.treatments import USUAL_TREATMENTS, list_names
from apps.scenarios.scripts import Script

_Names = list[tuple[str, Match]]
"""Each name with the thing that it stands for. A thing may have several."""

_CUE = re.compile(
    r"(?:(inject|inj|einlage|einspielung|attivazione|incidente?|schadenslage)\s*)?"
    r"(?:(?:no|nr|n|number)\s*)?(\d{1,4})(?: 0)?"
)
_INCIDENT = {"incident", "incidente", "schadenslage"}


def list_treatments(script: Script | None) -> list[Match]:
    """Those that the scenario turns on, then the usual ones."""
    cards = script.patients if script else ()
    named = [change.unless for card in cards for change in card.changes if change.unless]
    # Beside "Traction splint", a plain "Splint" would be tapped for it and prevent nothing.
    usual = [
        _(source)
        for source in USUAL_TREATMENTS
        if not any(spelling.is_kind_of(x, name) for x in named for name in list_names(source))
    ]
    return _each_once(map(treatment_match, [*named, *usual]))


class Vocabulary:
    """Of a run with its scenario, areas and incidents, and of the lists that lie outside it."""

    def __init__(
        self, run: RunRecord, hospitals: Sequence[Match] = (), items: Sequence[Match] = ()
    ) -> None:
        areas = [each for each in run.areas if each.kind is not AreaKind.HOSPITAL]
        self._names: dict[Catalogue, _Names] = {
            Catalogue.TREATMENTS: [
                (name, x) for x in list_treatments(run.scenario) for name in list_names(x.name)
            ],
            Catalogue.AREAS: _named(area_match(each.name) for each in areas),
            Catalogue.DESTINATIONS: _named(hospitals),
            Catalogue.RESOURCES: _named(map(resource_match, offered_resources(run))),
            Catalogue.CUES: _cue_names(run),
            Catalogue.ITEMS: _named(items),
        }
        # Only against these can words be wrong. The map need not show every place.
        self._is_complete = {
            Catalogue.TREATMENTS: run.scenario is not None,
            Catalogue.AREAS: False,
            Catalogue.DESTINATIONS: bool(hospitals),
            Catalogue.RESOURCES: bool(self._names[Catalogue.RESOURCES]),
            Catalogue.CUES: run.scenario is not None,
            Catalogue.ITEMS: bool(items),
        }
        self._former: dict[Catalogue, _Names] = {each: [] for each in Catalogue}
        self._settled: _Names = []
        self._found: dict[tuple[Catalogue, str], list[Match]] = {}
        self._learn(run.events)
        self._add_drawn_destinations(run)

    def choices(self, catalogue: Catalogue) -> list[Match]:
        return _each_once(match for _name, match in self._names[catalogue])

    def suggestions(self, catalogue: Catalogue, words: str) -> list[Match]:
        """The choices, with the likeliest first."""
        fitting = self._fitting(catalogue, words)
        return sorted(
            self.choices(catalogue),
            key=lambda each: (each not in fitting, not spelling.share_a_word(words, each.name)),
        )

    def get(self, catalogue: Catalogue, match_id: str) -> Match | None:
        return next((each for _name, each in self._names[catalogue] if each.id == match_id), None)

    def find(self, catalogue: Catalogue, words: str) -> Match | None:
        """The one thing that they can mean, if there is just one."""
        fitting = self._fitting(catalogue, words)
        if fitting or not words or self._is_complete[catalogue]:
            return fitting[0] if len(fitting) == 1 else None
        return unlisted_match(TYPED, words)

    def match(self, event: EventRecord) -> EventRecord:
        """With its `match`. One that it has already is kept, under the name that it has here."""
        if event.catalogue is None:
            return replace(event, match=None)
        found = self._kept(event.catalogue, event) or self.find(event.catalogue, event.words)
        if found is None and self._is_new_resource(event):
            found = unlisted_match(OTHER, event.words)
        return replace(event, match=found)

    def match_all(self, events: Iterable[EventRecord]) -> tuple[EventRecord, ...]:
        """Twice, since one of them may ask for a resource that another, earlier one names."""
        self._learn(matched := list(map(self.match, events)))
        return tuple(each if each.match else self.match(each) for each in matched)

    def format_match(self, event: EventRecord) -> str:
        """Its match for a run folder: by name, since an id means nothing elsewhere."""
        if event.catalogue is None or event.match is None:
            return ""
        if self.get(event.catalogue, event.match.id):
            return event.name
        return OTHER if event.name == event.words else f"{OTHER}: {event.name}"

    def _kept(self, catalogue: Catalogue, event: EventRecord) -> Match | None:
        held = event.match
        if held is None or held.type == TYPED:
            return None
        if held.type == OTHER:
            return unlisted_match(OTHER, held.name or event.words)
        if same := self.get(catalogue, held.id):
            return same
        if len(named := _called(held.name, self._names[catalogue])) == 1:
            return named[0]
        # It happened, though the hospital or the item has since left its list.
        has_left = held.name and held.type in {"hospital", "place", "item"}
        return held if has_left else None

    def _is_new_resource(self, event: EventRecord) -> bool:
        """The control room may ask for anything, and says how far away it is."""
        is_request = event.kind == EventKind.REQUESTED and stated_minutes(event) is not None
        return is_request and not self._fitting(Catalogue.RESOURCES, event.words)

    def _learn(self, events: Sequence[EventRecord]) -> None:
        """What the log itself adds: further resources, former names and hospitals' nicknames."""
        sent = ((x.words, x.match) for x in events if x.catalogue is Catalogue.DESTINATIONS)
        for words, meant in dict.fromkeys(sent):
            if meant and (listed := self.get(Catalogue.DESTINATIONS, meant.id)):
                self._settled.append((words, listed))
        for catalogue, held in dict.fromkeys((each.catalogue, each.match) for each in events):
            if catalogue is None or held is None or held.type == TYPED:
                continue
            if now := self.get(catalogue, held.id):
                self._former[catalogue].append((held.name, now))
            elif catalogue is Catalogue.RESOURCES and held.type == OTHER:
                self._former[catalogue].append((held.name, held))
        self._found.clear()

    def _add_drawn_destinations(self, run: RunRecord) -> None:
        """A hospital's outline stands for the directory's hospital that its name means."""
        drawn = []
        for area in run.areas:
            if area.kind is AreaKind.HOSPITAL:
                listed = self._fitting(Catalogue.DESTINATIONS, area.name)
                meant = listed[0] if len(listed) == 1 else hospital_match(area.name)
                drawn.append((area.name, meant))
            elif area.kind is AreaKind.TREATMENT:
                drawn.append((area.name, area_match(area.name)))
        self._names[Catalogue.DESTINATIONS] += drawn
        self._found.clear()

    def _fitting(self, catalogue: Catalogue, words: str) -> list[Match]:
        if (catalogue, words) not in self._found:
            names, former = self._names[catalogue], self._former[catalogue]
            search = _SEARCH[catalogue]
            self._found[catalogue, words] = (
                _called(words, names)
                or _called(words, former)
                or search(words, names)
                or search(words, [each for each in former if each[1].is_listed])
                or self._settled_as(catalogue, words)
            )
        return self._found[catalogue, words]

    def _settled_as(self, catalogue: Catalogue, words: str) -> list[Match]:
        """Once someone has said which hospital "UMG" is, the next departure need not ask."""
        is_asked = catalogue is Catalogue.DESTINATIONS and not spelling.is_doubtful(words)
        return _called(words, self._settled) if is_asked else []


def match_events(
    run: RunRecord, hospitals: Sequence[Match] = (), items: Sequence[Match] = ()
) -> RunRecord:
    """The run with each of its events pointing into these lists. It is safe to do twice."""
    vocabulary = Vocabulary(run, hospitals, items)
    events = vocabulary.match_all(run.events)
    return replace(run, events=events, history=tuple(map(vocabulary.match, run.history)))


def _named(matches: Iterable[Match]) -> _Names:
    return [(each.name, each) for each in matches]


def _each_once(matches: Iterable[Match]) -> list[Match]:
    return list(unique_everseen(matches, lambda each: each.id))


def _cue_names(run: RunRecord) -> _Names:
    script = run.scenario or Script(title="")
    injects = [(each.message, inject_match(each.number)) for each in script.injects]
    incidents = [(x.dispatch or x.story, incident_match(x.number)) for x in script.incidents]
    incidents += [(each.name, incident_match(each.number)) for each in run.incidents if each.number]
    proper = _named(match for _words, match in [*injects, *incidents])
    # "inject 3" is how buttons and run folders name an inject, so it can mean no other.
    taken = {label_key(name) for name, _match in proper}
    own_numbers = [
        (name, inject_match(each.number))
        for each in script.injects
        for name in (each.own_number, f"inject {each.own_number}")
        if label_key(name) not in taken
    ]
    return [*proper, *injects, *own_numbers, *incidents]


def _called(words: str, names: _Names) -> list[Match]:
    """Those of exactly this name or, failing that, of this name but for case and punctuation."""
    for key in (one_line, label_key) if words and not spelling.is_doubtful(words) else (one_line,):
        wanted = key(words)
        if found := _each_once(match for name, match in names if name and key(name) == wanted):
            return found
    return []


def _search_by(can_mean: Callable[[str, str], bool]) -> Callable[[str, _Names], list[Match]]:
    return lambda words, names: _each_once(match for name, match in names if can_mean(words, name))


def _search_treatments(words: str, names: _Names) -> list[Match]:
    """`Tourniquet on left leg` means `Tourniquet left leg` rather than `Tourniquet`."""
    fitting = [(name, each) for name, each in names if spelling.can_mean_treatment(words, name)]
    by_size = map_reduce(fitting, lambda each: len(spelling.treatment_key(each[0]).split()))
    return _each_once(match for _name, match in by_size[max(by_size)]) if fitting else []


def _search_resources(words: str, names: _Names) -> list[Match]:
    """`amb 1` means `Ambulance 1` rather than `Mutual-aid ambulance 1`."""
    fitting = _search_by(spelling.can_mean_resource)(words, names)
    return [each for each in fitting if spelling.spells_out(words, each.name)] or fitting


def _search_cues(words: str, names: _Names) -> list[Match]:
    """A bare number is an inject's."""
    found = None if spelling.is_doubtful(words) else _CUE.fullmatch(label_key(words))
    if found is None:
        return []
    wanted = (incident_match if found[1] in _INCIDENT else inject_match)(int(found[2]))
    return _each_once(match for _name, match in names if match.id == wanted.id)


def _search_items(words: str, names: _Names) -> list[Match]:
    """With no post named, an item that several checklists have is the commander's."""
    post, text = split_item(words)
    items = [(*item_parts(replace(match, name=name)), match) for name, match in names]
    start, _colon, rest = words.partition(":")
    for own, _wording, _match in items:
        if rest and own and fold(own.name) == (fold(start) or None):
            post, text = own, rest.strip()
    items = [each for each in items if post is None or each[0] in post.duties]
    key = item_key(text) if fold(text) else None
    same = [(own, match) for own, wording, match in items if item_key(wording) == key]
    return _each_once(
        [match for own, match in same if own == Post.COMMAND]
        or [match for _own, match in same]
        or [match for _own, wording, match in items if spelling.can_mean_item(text, wording)]
    )


_SEARCH: dict[Catalogue, Callable[[str, _Names], list[Match]]] = {
    Catalogue.TREATMENTS: _search_treatments,
    Catalogue.AREAS: _search_by(spelling.can_mean_place),
    Catalogue.DESTINATIONS: _search_by(spelling.can_mean_place),
    Catalogue.RESOURCES: _search_resources,
    Catalogue.CUES: _search_cues,
    Catalogue.ITEMS: _search_items,
}
