"""The roster and its tracks brought together: each person's path, and each patient's outcome."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from statistics import median

import numpy as np
import shapely
from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.geo import Projection
from apps.common.text import label_key, natural_order
from apps.debriefs.analysis.arrivals import Crossing, Journey, find_arrival, find_departure
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.analysis.frames import Flags, Path, at_frames, frame_times
from apps.debriefs.analysis.ground import Ground
from apps.debriefs.analysis.halts import find_halts
from apps.debriefs.analysis.notes import Note, list_notes
from apps.debriefs.analysis.pauses import cut_out, find_cuts
from apps.runs.records import EventKind, EventRecord, IncidentRecord
from apps.runs.records.admissions import is_by_hospital
from apps.runs.records.courses import PatientCourse, trace_courses
from apps.runs.records.matches import incident_match
from apps.runs.records.wording import is_by_players
from apps.tracking.loggers.roster import RosterEntry, WearerKind

# Groups of this size come before the crews of two or three, which say less about the scene.
_TEAM = 4


class Measure(StrEnum):
    """What a patient's time is counted to."""

    HOSPITAL = "hospital"
    LEFT_SCENE = "left_scene"


@dataclass(frozen=True, eq=False)
class PatientStory:
    """Times are on the drill clock, from the run's first call."""

    course: PatientCourse
    incident: str
    loggers: list[str]
    call_s: float
    notes: list[Note]
    halts: Path
    tracked: Crossing | None = None
    noted_s: float | None = None
    destination: str | None = None
    path: Path = field(kw_only=True)
    """From the patient's own call until they arrive: actors wander off afterwards."""

    @property
    def label(self) -> str:
        return self.course.label

    @property
    def category(self) -> Category:
        return self.course.category

    @property
    def arrived_s(self) -> float | None:
        return self.tracked.time_s if self.tracked else self.noted_s

    def noted(self, *kinds: EventKind) -> list[Note]:
        return [note for note in self.notes if note.event.kind in kinds]


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    category: Category | None
    paths: list[Path]


class Movers:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self.run = evidence.run
        self.length_s = self.run.length_s
        self.cuts = find_cuts(self.run)
        self.times = frame_times(self.length_s)
        self.ground = Ground(self.run.areas, _projection(evidence))
        self._reaches: dict[str, shapely.Geometry] = {}

    @cached_property
    def has_tracks(self) -> bool:
        """Whether any patient has one."""
        return any(self.evidence.track_of(e.logger) for e in self.evidence.roster if e.patient)

    @cached_property
    def is_from_events_alone(self) -> bool:
        return bool(self.run.events) and not (self.evidence.files or self.evidence.tags)

    @cached_property
    def measure(self) -> Measure:
        """Without a hospital's outline, it is the one that more patients have a time for."""
        arrived = [story for story, _journey in self._listed if story.noted(EventKind.ARRIVED)]
        left = [story for story, _journey in self._listed if story.noted(EventKind.LEFT)]
        arrivals = (note.event for story in arrived for note in story.noted(EventKind.ARRIVED))
        # Some hospitals' logs must not take the time of leaving from the others' patients.
        if len(arrived) < len(left) and all(map(is_by_hospital, arrivals)):
            arrived = []
        if not self.has_tracks and (arrived or left):
            return Measure.HOSPITAL if arrived else Measure.LEFT_SCENE
        if self.ground.hospitals or (arrived and not self.ground.scene):
            return Measure.HOSPITAL
        if not arrived:
            return Measure.LEFT_SCENE
        gone = {*left, *(each for each, journey in self._listed if self._departure(each, journey))}
        is_fuller = len(arrived) > len(gone) or gone <= set(arrived)
        return Measure.HOSPITAL if is_fuller else Measure.LEFT_SCENE

    @cached_property
    def patients(self) -> list[PatientStory]:
        """Those who were in play: not those of an incident that was never called in."""
        stories = [self._with_outcome(story, journey) for story, journey in self._listed]
        played = {story.incident for story in stories if story.notes or story.tracked}
        # With no live clock, the scenario's plan is all that speaks for a call that nobody noted.
        unplayed = {each.name for each in self.run.further_incidents if self._is_only_planned(each)}
        return [
            story
            for story in stories
            if story.notes
            or (self._was_called(story.course) and story.incident not in unplayed - played)
        ]

    @cached_property
    def out_of_play(self) -> list[PatientStory]:
        playing = {story.label for story in self.patients}
        return [story for story, _journey in self._listed if story.label not in playing]

    @cached_property
    def calls(self) -> dict[str, datetime]:
        """Of the further incidents that were called in, by name and in order."""
        played = {story.incident for story in self.patients}
        called = {
            each.name: call
            for each in self.run.further_incidents
            if (call := self.run.called_at(each)) and call <= self.run.end
            if each.name in played or not self._is_only_planned(each)
        }
        return dict(sorted(called.items(), key=lambda each: each[1]))

    @cached_property
    def are_times_noted(self) -> bool:
        return any(story.noted_s is not None for story in self.patients)

    @cached_property
    def are_treatments_noted(self) -> bool:
        """Responders who note their own tags note their treatments too, even if they give none."""
        if any(x.kind == EventKind.TRIAGED and is_by_players(x.by) for x in self.run.counted):
            return True
        return any(x.event.match for story in self.patients for x in story.noted(EventKind.TREATED))

    @cached_property
    def silences(self) -> list[EventRecord]:
        return [each for each in self.run.counted if each.kind == EventKind.UNHEARD]

    @cached_property
    def others(self) -> list[tuple[RosterEntry, Path]]:
        """Everyone who is not a patient."""
        entries = (entry for entry in self.evidence.roster if not entry.patient)
        return [(entry, self._frames(self._fixes(entry.logger))) for entry in entries]

    @cached_property
    def responders(self) -> list[Path]:
        kinds = {WearerKind.RESPONDER, WearerKind.LEADER}
        return [path for entry, path in self.others if entry.kind in kinds]

    @cached_property
    def groups(self) -> list[Group]:
        """Patients by category, then the teams. Those in no team come last, with no name."""
        by_category = [
            Group(category.value, category, paths)
            for category in Category
            if (paths := [each.path for each in self.patients if each.category is category])
        ]
        teams = map_reduce(self.others, lambda each: each[0].group, lambda each: each[1])
        names = _in_reading_order([entry for entry, _path in self.others])
        return [*by_category, *(Group(name, None, teams[name]) for name in names)]

    def on_site(self, path: Path, incident: str) -> Flags:
        if incident not in self._reaches:
            reach = self.ground.site(incident).buffer(self.run.thresholds.scene_margin_m)
            shapely.prepare(reach)
            self._reaches[incident] = reach
        flags: Flags = shapely.intersects_xy(self._reaches[incident], path.xs, path.ys)
        return flags

    def _was_called(self, course: PatientCourse) -> bool:
        return course.begins_s is not None and course.begins_s <= self.length_s

    def _is_only_planned(self, incident: IncidentRecord) -> bool:
        cue = incident.number and incident_match(incident.number)
        return bool(cue) and not any(event.match == cue for event in self.run.counted)

    def _fixes(self, *loggers: str) -> Path:
        track, radii = self.evidence.track_with_radii(*loggers)
        xs, ys = self.ground.projection.to_metres(track.lats, track.lons)
        fixes = Path(track.times - self.run.window[0], xs, ys, radii)
        return cut_out(fixes, self.cuts, self.run.thresholds.longest_gap_s)

    def _frames(self, fixes: Path) -> Path:
        return at_frames(fixes, self.times, self.run.thresholds.longest_gap_s)

    @cached_property
    def _listed(self) -> list[tuple[PatientStory, Journey]]:
        """Every patient of the roster, as yet with no outcome."""
        entries = map_reduce((x for x in self.evidence.roster if x.patient), lambda x: x.patient)
        courses = trace_courses(
            self.run,
            {label: Category(each[0].category or "") for label, each in entries.items()},
            {label: each[0].incident for label, each in entries.items()},
        )
        return [self._begin_story(course, entries[course.label]) for course in courses]

    def _begin_story(
        self, course: PatientCourse, entries: list[RosterEntry]
    ) -> tuple[PatientStory, Journey]:
        incident, call_s = self._find_call(course, entries[0].incident)
        loggers = [entry.logger for entry in entries if entry.logger]
        limits = self.run.thresholds
        journey = Journey(self._fixes(*loggers), call_s, self.length_s, limits, self.cuts)
        path = self._frames(journey.fixes).only(self.times >= call_s)
        site, hospitals = self.ground.site(incident), self.ground.all_hospitals
        halts = find_halts(path, site, hospitals, limits.scene_margin_m)
        notes = list_notes(course, call_s)
        return PatientStory(course, incident, loggers, call_s, notes, halts, path=path), journey

    def _find_call(self, course: PatientCourse, listed_under: str) -> tuple[str, float]:
        """Their incident's name and call. One that was played with no call has its planned one."""
        further, number = self.run.further_incidents, course.card.incident if course.card else 1
        own = [each for each in further if each.name == listed_under]
        own += [each for each in further if each.number == number]
        if course.begins_s is not None or not own:
            return own[0].name if own else listed_under, min(course.begins_s or 0, self.length_s)
        noted_s = [note.at_s for note in list_notes(course, 0)]
        return own[0].name, min([self.run.seconds_at(own[0].call), self.length_s, *noted_s])

    def _with_outcome(self, story: PatientStory, journey: Journey) -> PatientStory:
        if self.measure is Measure.HOSPITAL:
            tracked, destination = self._arrival(journey, story.category)
            noted = next(iter(story.noted(EventKind.ARRIVED)), None)
        else:
            tracked, destination = self._departure(story, journey), None
            noted = next(iter(story.noted(EventKind.LEFT)), None)
        if noted and not tracked:
            destination = noted.event.name or None
        until = tracked.time_s if tracked else noted.at_s if noted else self.length_s
        return replace(
            story,
            tracked=tracked,
            noted_s=noted.at_s if noted else None,
            destination=destination,
            path=story.path.only(self.times < until),
            halts=story.halts.only(self.times < until),
        )

    def _departure(self, story: PatientStory, journey: Journey) -> Crossing | None:
        return find_departure(journey, self.ground.site(story.incident), story.halts)

    def _arrival(self, journey: Journey, category: Category) -> tuple[Crossing | None, str | None]:
        hospitals = [zone for zone in self.ground.hospitals if zone.area.admits(category)]
        outline = shapely.union_all([zone.shape for zone in hospitals])
        arrival = find_arrival(journey, outline, self.ground.all_scene)
        if arrival is None:
            return None, None
        point = shapely.Point(arrival.x, arrival.y)
        return arrival, min(hospitals, key=lambda zone: zone.shape.distance(point)).area.name


def _in_reading_order(members: list[RosterEntry]) -> list[str]:
    """The teams' names: large teams, small crews, onlookers. A numbered series stays together."""
    sizes = Counter(entry.group for entry in members)
    working = {entry.group for entry in members if entry.kind != WearerKind.OTHER}
    series = {name: re.sub(r"[\d ]", "", label_key(name)) for name in sizes}
    sizes_in_series = map_reduce(sizes, lambda name: series[name], lambda name: sizes[name])
    small = {each for each, found in sizes_in_series.items() if median(found) < _TEAM}
    return sorted(
        sizes,
        key=lambda name: (
            not name,
            name not in working,
            series[name] in small,
            natural_order(name),
        ),
    )


def _projection(evidence: Evidence) -> Projection:
    """Centred on an area, or failing that where the loggers mostly were."""
    if areas := sorted(evidence.run.areas, key=lambda area: area.kind == "hospital"):
        lon, lat = shapely.get_coordinates(shapely.geometry.shape(areas[0].geometry))[0]
        return Projection(float(lat), float(lon))
    tracks = [evidence.track_of(entry.logger) for entry in evidence.roster]
    middles = sorted((np.median(each.lats), each.lons[len(each) // 2]) for each in tracks if each)
    return Projection(*map(float, middles[len(middles) // 2])) if middles else Projection(0, 0)
