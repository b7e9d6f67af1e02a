"""The map of an exercise, and the ROC curve."""

import math

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.documents.charts import BRAND, INK, INK_SOFT, Drawing, Scale
from apps.common.geo import Position, metres_between
from apps.common.text.translation import format_number
from apps.hospitals.basemap.viewport import Viewport
from apps.hospitals.domain.backgrounds import grey_backdrop
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.score.statistics import Roc
from apps.pemaaf.score.terms import AlertLevel

_WIDTH, _HEIGHT, _KEY = 680, 440, 30
_PIN = 11
# Shades of blue, since the levels' own colours would be taken for triage.
_FILLS = {
    None: "#fff",
    AlertLevel.GREEN: "#d7e7f7",
    AlertLevel.YELLOW: "#8fb4d9",
    AlertLevel.ORANGE: "#2f6fb0",
    AlertLevel.RED: "#12304d",
}


def draw_map(report: ExerciseSummary) -> Drawing:
    """Each hospital by its number and the level that it chose, and a line as wide as its load."""
    exercise, parts = report.exercise, report.alerted
    places = np.array([exercise.position, *(each.alert.position for each in parts)])
    margin = 0.1 * np.ptp(places, axis=0) + 0.002
    lats, lons = np.transpose([places.min(axis=0) - margin, places.max(axis=0) + margin])
    view = Viewport.around(lats, lons, _WIDTH, _HEIGHT)
    drawing = Drawing(_WIDTH, _HEIGHT + _KEY, _("Map of the incident and the hospitals."))
    drawing.box(0, 0, _WIDTH, _HEIGHT, fill="#f3f5f8")
    if backdrop := grey_backdrop(exercise.organisation):
        backdrop.draw_under(drawing, view, _HEIGHT)
    scene, *spots = view.pixels(*places.T).tolist()
    for part, spot in zip(parts, spots, strict=True):
        if sent := len(part.casualties):
            width = min(1.2 * math.sqrt(sent), 14)
            drawing.lines([[scene, spot]], stroke=BRAND, stroke_width=width, stroke_opacity=0.45)
    for part, (x, y) in reversed(list(zip(parts, spots, strict=True))):
        _pin(drawing, x, y, part.alert.chosen_level, str(part.number))
    _incident(drawing, *scene)
    _scale_bar(drawing, view, exercise.position)
    _key(drawing)
    return drawing


def draw_roc(roc: Roc) -> Drawing | None:
    if not roc.points:
        return None
    drawing = Drawing(420, 416, _("The ROC curve. The table gives its points."))
    x, y = Scale(0, 100, 44, 394), Scale(0, 100, 372, 28)
    drawing.x_axis(x, x.ticks(5), y.end, y.start + 6, _("100 − specificity (%)"))
    drawing.y_axis(y, y.ticks(5), Scale(0, 100, x.start - 8, x.end), format_number)
    drawing.caption(0, 8, _("Sensitivity (%)"))
    drawing.lines([[(x(0), y(0)), (x(100), y(100))]], stroke=INK_SOFT, stroke_dasharray="5 4")
    points = [(x(100 * across), y(100 * up)) for across, up in roc.points]
    drawing.lines([points], stroke=BRAND, stroke_width=2.5)
    # Where cut-offs share a point, the highest stands for them all.
    for (left, top), cut_off in dict(zip(points, roc.cut_offs, strict=False)).items():
        drawing.add("circle", cx=left, cy=top, r=9, fill=BRAND, stroke="#fff")
        drawing.text(left, top, str(cut_off.score), size=10, anchor="middle", fill="#fff")
    return drawing


def _pin(drawing: Drawing, x: float, y: float, level: AlertLevel | None, text: str = "") -> None:
    style = {"fill": _FILLS[level], "stroke": INK, "stroke_dasharray": "none" if level else "3 2"}
    drawing.add("circle", cx=x, cy=y, r=_PIN, **style)
    ink = "#fff" if level in {AlertLevel.ORANGE, AlertLevel.RED} else INK
    drawing.text(x, y, text, anchor="middle", fill=ink, font_weight="bold")


def _incident(drawing: Drawing, x: float, y: float) -> None:
    cross = [[(x - 7, y - 7), (x + 7, y + 7)], [(x - 7, y + 7), (x + 7, y - 7)]]
    for colour, width in (("#fff", 8), (INK, 4)):
        drawing.lines(cross, stroke=colour, stroke_width=width, stroke_linecap="round")


def _scale_bar(drawing: Drawing, view: Viewport, at: Position) -> None:
    beside = Position(at.lat, at.lon + 0.01)
    (start, _y), (end, _y) = view.pixels(*np.transpose([at, beside])).tolist()
    pixels_a_metre = abs(end - start) / metres_between(at, beside)
    lengths = (step * 10**power for power in range(8) for step in (1, 2, 5))
    metres = max(each for each in lengths if each * pixels_a_metre <= 150)
    right, base = 14 + metres * pixels_a_metre, _HEIGHT - 14
    drawing.lines([[(14, base - 5), (14, base), (right, base), (right, base - 5)]], stroke_width=2)
    label = _("%(length)s km") % {"length": format_number(metres / 1000)}
    drawing.text(18, base - 11, label, size=11)


def _key(drawing: Drawing) -> None:
    y = _HEIGHT + _KEY / 2 + 2
    _incident(drawing, 12, y)
    drawing.text(27, y, pgettext("the moment it happened", "Incident"), size=11)
    for index, level in enumerate([*AlertLevel, None]):
        _pin(drawing, 112 + 116 * index, y, level)
        drawing.text(128 + 116 * index, y, level.label if level else _("No answer"), size=11)
