"""The named areas of a run, and the files that hold them."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from apps.common import sheets
from apps.common.categories import Category
from apps.common.errors import InputError, blaming
from apps.common.text import fold
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop, quoted
from apps.runs.records.map_files import Shape, read_shapes

_LEAVE_OUT = "leave out"
_MOST_NOTES = 5
_MOST_AREAS = 200
_MOST_CORNERS = 5_000
_WIDEST_DEGREES = 1.0
_MAIN_SHARE = 0.95


class AreaKind(Labelled):
    SCENE = "scene", gettext_noop("Incident site")
    TRIAGE = "triage", gettext_noop("Triage point")
    TREATMENT = "treatment", gettext_noop("Treatment area")
    REST = "rest", gettext_noop("Rest area")
    STAGING = "staging", gettext_noop("Staging area")
    LOADING = "loading", gettext_noop("Loading point")
    LANDING = "landing", gettext_noop("Landing zone")
    COMMAND = "command", gettext_noop("Command post")
    MORGUE = "morgue", gettext_noop("Morgue")
    OBSERVERS = "observers", gettext_noop("Observers")
    HOSPITAL = "hospital", gettext_noop("Hospital")


# What German and Italian maps call them, beside their labels.
_FOREIGN_NAMES = {
    AreaKind.SCENE: "schadensstelle schadensgebiet unfallstelle einsatzstelle cantiere",
    AreaKind.TRIAGE: "sichtung sichtungsstelle vorsichtung patientenablage raccolta",
    AreaKind.TREATMENT: "behandlung behandlungsplatz bhp pma trattamento",
    AreaKind.REST: "betreuung betreuungsstelle betreuungsplatz",
    AreaKind.STAGING: "bereitstellungsraum rettungsmittelhalteplatz ammassamento",
    AreaKind.LOADING: "ladezone verladestelle carico",
    AreaKind.LANDING: "landeplatz hubschrauberlandeplatz elisuperficie atterraggio",
    AreaKind.COMMAND: "einsatzleitung befehlsstelle elw pca comando",
    AreaKind.MORGUE: "totenablage obitorio salme",
    AreaKind.OBSERVERS: "beobachter osservatori",
    AreaKind.HOSPITAL: "krankenhaus klinik klinikum spital ospedale",
}


@dataclass(frozen=True)
class AreaRecord:
    name: str
    kind: AreaKind
    geometry: dict[str, Any]
    categories: tuple[Category, ...] = ()
    """The categories that it is meant for. Empty means all."""
    incident: str = ""

    def admits(self, category: Category) -> bool:
        return not self.categories or category in self.categories


class UnclearAreasError(InputError):
    """Some shapes cannot be taken as they are. Each outline in the file has a question."""

    def __init__(self, problems: list[str], questions: list[sheets.SheetQuestion]) -> None:
        super().__init__(*problems)
        self.questions = questions


def check_outline(geometry: Any) -> dict[str, Any]:
    """A GeoJSON polygon or multipolygon, closed and flat. Raises `InputError` for anything else."""
    outline = _read_outline(geometry)
    shape = shapely.geometry.shape(outline)
    if shape.is_empty or not shape.is_valid:
        raise InputError(_("Its outline crosses itself, or encloses nothing."))
    return outline


def _read_outline(geometry: Any) -> dict[str, Any]:
    try:
        is_single = fold(geometry["type"]) == "polygon"
        if not is_single and fold(geometry["type"]) != "multipolygon":
            raise InputError(_("It must be an outline (a polygon), not a point or a line."))
        parts = [geometry["coordinates"]] if is_single else geometry["coordinates"]
        polygons = [[_ring(ring) for ring in rings] for rings in parts]
        shape = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, OverflowError):
        raise InputError(_("Its outline needs at least three corners, each two numbers.")) from None
    west, south, east, north = shape.bounds
    if shapely.get_num_coordinates(shape) > _MOST_CORNERS:
        raise InputError(
            _("Its outline has more than %(count)d corners.") % {"count": _MOST_CORNERS}
        )
    if min(east - west, 360 - (east - west)) > _WIDEST_DEGREES or north - south > _WIDEST_DEGREES:
        raise InputError(_("It is over 100 km across. Zoom in and draw it again."))
    return {
        "type": "Polygon" if is_single else "MultiPolygon",
        "coordinates": polygons[0] if is_single else polygons,
    }


def read_areas(
    data: bytes,
    name: str,
    incidents: Sequence[str] = (),
    encoding: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> tuple[list[AreaRecord], list[str]]:
    """The areas in a map's file, and notes on what was passed over.

    `answers` are to the questions of an `UnclearAreasError`.
    """
    with blaming(name):
        shapes, notes = read_shapes(data, encoding)
        if sum(bool(shape.polygons) for shape in shapes) > _MOST_AREAS:
            raise InputError(_("It has more than %(count)d shapes.") % {"count": _MOST_AREAS})
    areas, marks, problems, questions = [], [], [], []
    for number, shape in enumerate(shapes, 1):
        named = f" ({quoted(shape.name)})" if shape.name else ""
        place = _("%(file)s, shape %(number)d") % {"file": name, "number": number} + named
        if not shape.polygons:
            marks.append(_("%(place)s is not an outline, so it was left out.") % {"place": place})
            continue
        question = _ask_about(shape, number, incidents, answers or {})
        questions.append(question)
        try:
            if question.answer != _LEAVE_OUT:
                areas.append(_area(shape, incidents, question.answer))
        except InputError as error:
            problems.append(f"{place}: {error}")
    if problems:
        raise UnclearAreasError(problems, questions)
    if len(marks) > _MOST_NOTES:
        note = _("%(file)s: %(count)d markers and lines are not outlines, so they were left out.")
        marks = [note % {"file": name, "count": len(marks)}]
    return areas, [*(f"{name}: {note}" for note in notes), *marks]


def write_areas(areas: Iterable[AreaRecord]) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"name": area.name, "kind": area.kind, "categories": area.categories}
            | ({"incident": area.incident} if area.incident else {}),
            "geometry": {key: area.geometry[key] for key in ("type", "coordinates")},
        }
        for area in areas
    ]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'.encode()


def _ring(corners: Any) -> list[list[float]]:
    points = np.array([[corner[0], corner[1]] for corner in corners], dtype=float)
    if not (np.abs(points) <= (180, 90)).all():
        raise InputError(_("Its corners must be longitude, then latitude, in degrees (WGS 84)."))
    ring: list[list[float]] = points.tolist()
    return ring if ring[0] == ring[-1] else [*ring, ring[0]]


def _ask_about(
    shape: Shape, number: int, incidents: Sequence[str], answers: Mapping[str, str]
) -> sheets.SheetQuestion:
    """What kind it is, answered already where the file says. A faulty one can only be left out."""
    key, text = f"shape {number}", shape.name or _("Shape %(number)d") % {"number": number}
    options = {kind.value: kind.label for kind in AreaKind}
    try:
        _area(shape, incidents, AreaKind.SCENE)
    except InputError as error:
        text, options = f"{text}: {error}", {}
    options[_LEAVE_OUT] = _("Leave it out")
    stated = str(shape.properties.get("kind") or "")
    answer = answers.get(key) or (_kind_among([stated]) if stated else kind_in_name(shape.name))
    return sheets.SheetQuestion(key, text, options, answer if answer in options else None)


def _area(shape: Shape, incidents: Sequence[str], kind: str | None) -> AreaRecord:
    listed = shape.properties.get("categories") or []
    words = listed if isinstance(listed, list) else re.split(r"[,;/]", str(listed))
    chosen = {sheets.CATEGORY.read(str(word)) for word in words}
    geometry = _join_outlines(shape.polygons)
    incident = find_incident(str(shape.properties.get("incident") or ""), incidents)
    if kind is None:
        stated = str(shape.properties.get("kind") or "")[:60]
        problem = (
            _("Its property “kind” is “%(kind)s”, and must be one of: %(kinds)s.")
            if stated
            else _("Its property “kind”, or else its name, must give one of: %(kinds)s.")
        )
        raise InputError(problem % {"kind": stated, "kinds": ", ".join(AreaKind)})
    return AreaRecord(
        name=shape.name or AreaKind(kind).label,
        kind=AreaKind(kind),
        geometry=geometry,
        categories=tuple(category for category in Category if category in chosen),
        incident=incident,
    )


def _join_outlines(polygons: list[Any]) -> dict[str, Any]:
    """Parts that touch or overlap become one."""
    if len(polygons) > _MOST_CORNERS // 4:
        raise InputError(_("Its outline has too many parts."))
    outlines = [_read_outline(each) for each in polygons]
    shapes = [shapely.geometry.shape(each) for each in outlines]
    if len(shapes) == 1 and shapes[0].is_valid:
        return check_outline(outlines[0])
    parts = [_without_loops(each) for each in shapely.get_parts(shapes)]
    return check_outline(shapely.geometry.mapping(shapely.union_all(parts)))


def _without_loops(polygon: Any) -> Any:
    """An outline drawn freehand often ends in a small loop. A large one may be a mistake."""
    if polygon.is_valid:
        return polygon
    pieces = shapely.get_parts(shapely.make_valid(polygon, method="structure"))
    areas = shapely.area(pieces)
    if not areas.max(initial=0) > _MAIN_SHARE * areas.sum():
        raise InputError(_("Its outline crosses itself, or encloses nothing."))
    return pieces[areas.argmax()]


def find_incident(name: str, incidents: Sequence[str]) -> str:
    """The further incident that is meant, as the run spells it. Blank is the first incident."""
    found = next((each for each in incidents if fold(each) == fold(name)), "")
    if fold(name) and not found:
        raise InputError(
            _("The run has no further incident “%(name)s”. Add it, or leave this blank.")
            % {"name": name[:60]}
        )
    return found


def kind_in_name(name: str) -> AreaKind | None:
    """`Loading point` or `North loading bay`, unless the name holds two kinds."""
    return _kind_among([name, *name.split()])


def _kind_among(words: list[str]) -> AreaKind | None:
    names = {word: kind for kind, known in _FOREIGN_NAMES.items() for word in known.split()}
    names |= {fold(word): kind for kind in AreaKind for word in (kind, *kind.labels)}
    found = {names[fold(word)] for word in words if fold(word) in names}
    return found.pop() if len(found) == 1 else None
