"""What was noted of a patient within the run, and what an undrawn area's name says of it."""

import re
from dataclasses import dataclass, replace

from apps.common.categories import Category
from apps.common.text import fold
from apps.runs.records import AreaKind, EventKind, EventRecord
from apps.runs.records.areas import kind_in_name
from apps.runs.records.courses import PatientCourse
from apps.runs.records.kinds import PATIENT_STAGES

_PLACES_OF_CARE = {
    *("area", "tent", "treatment", "rest", "tarp", "zone", "bereich", "zelt", "plane", "ablage"),
    *("behandlung", "behandlungsplatz", "bhp", "patientenablage", "wartebereich"),
    *("tenda", "zona", "telo", "trattamento", "pma"),
}
_STEMS = {
    Category.RED: "rot ross",
    Category.YELLOW: "gelb giall",
    Category.GREEN: "grun verd",
    Category.GREY: "gray grau grigi",
    Category.SILVER: "silb argent",
    Category.BLACK: "schwarz ner",
}
_ENDING = re.compile(r"(?:e[rs]?|[aio])$")
_AID_SOCIETY = re.compile(
    r"(?i)\b\w+[\s-]+(?=(cross|crescent|crystal|kreuz(es)?)\b)|(?<=\bcroce)[\s-]+\w+"
)


@dataclass(frozen=True)
class Note:
    at_s: float
    event: EventRecord


def list_notes(course: PatientCourse, call_s: float) -> list[Note]:
    """In order of time. Leaving for a place on the scene is a move."""
    run = course.run
    return [
        Note(at_s, replace(event, kind=EventKind.MOVED) if _stays_on_scene(event) else event)
        for event in course.events
        if event.kind in PATIENT_STAGES and event.time <= run.end
        if (at_s := run.seconds_at(event.time)) >= call_s
    ]


def colours_in_name(name: str) -> tuple[Category, ...]:
    """`Red tent` is meant for red patients, but `Green Street` and `Red Cross tent` for all."""
    words = {fold(word) for word in re.findall(r"\w+", _AID_SOCIETY.sub("", name))}
    # German and Italian inflect them: "rotes Zelt", "tenda rossa".
    stems = {_ENDING.sub("", word) for word in words}
    colours = tuple(x for x in Category if x.value in words or stems & set(_STEMS[x].split()))
    return colours if words & _PLACES_OF_CARE or len(words) == len(colours) else ()


def _stays_on_scene(event: EventRecord) -> bool:
    if event.kind not in {EventKind.LEFT, EventKind.ARRIVED}:
        return False
    if event.match and event.match.is_listed:
        return event.match.type == "area"
    kind = kind_in_name(event.name)
    return kind is not AreaKind.HOSPITAL and bool(kind or colours_in_name(event.name))
