"""A heat map with the areas, the regions of interest and a scale bar on it."""

import base64
import io
from collections.abc import Sequence

import numpy as np
from PIL import Image

from apps.common.documents.charts import GRID, INK, INK_SOFT, Drawing, Scale, shorten, text_width
from apps.common.geo import FOOT_M, Projection
from apps.common.text.durations import format_duration
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.debriefs.figures.minutes import WIDTH
from apps.debriefs.report.shape import HeatMap, MapFigures, RegionFigures
from apps.hospitals.basemap.background import Backdrop
from apps.hospitals.basemap.viewport import Viewport

# Blues that darken steadily, so that they work in grey and are never taken for a triage colour.
_LEVELS_S = (10, 30, 120, 600, 1800)
_COLOURS = ("#dbe8f6", "#a6c6e8", "#5f98d1", "#2563a8", "#0d2a52")
_PICTURE_PIXELS = 600
_LABEL_SIZE = 9.5

_Box = tuple[float, float, float, float]


def draw_heat_map(
    heat: HeatMap,
    maps: MapFigures,
    marks: Sequence[tuple[str, RegionFigures]],
    *,
    width: int,
    in_feet: bool,
    description: str,
    backdrop: Backdrop | None = None,
) -> Drawing:
    """North is up. `marks` are the regions to point at, each with its letter."""
    west, south, east, north = heat["bounds_m"]
    per_metre = min(width / (east - west), 0.7 * width / (north - south))
    height = max((north - south) * per_metre, 0.4 * width)
    left, top = (width - (east - west) * per_metre) / 2, (height - (north - south) * per_metre) / 2
    x, y = Scale(west, east, left, width - left), Scale(north, south, top, height - top)
    drawing = Drawing(width, round(height + 18), description)
    across, up = left / per_metre, top / per_metre
    corners = (west - across, east + across), (south - up, north + up)
    view = Viewport.around(*Projection(*maps["origin"]).to_degrees(*corners), width, height)
    if backdrop:
        backdrop.draw_under(drawing, view, height)
    frame = {"x": left, "y": top, "width": width - 2 * left, "height": height - 2 * top}
    drawing.add("image", href=_picture(heat, maps["cell_m"]), **frame, preserveAspectRatio="none")
    drawing.box(0.5, 0.5, width - 0.5, height, fill="none", stroke=GRID)
    outlines = []
    for area in maps["areas"]:
        rings = [[(x(east), y(north)) for east, north in ring] for ring in area["rings_m"]]
        # An area's other parts may lie on another map.
        rings = [r for r in rings if _overlap(_box_round(r), (0, 0, width, height)) > 0]
        if rings:
            inside = [np.clip(ring, 0, (width, height)).tolist() for ring in rings]
            drawing.lines(inside, stroke_width=0.9, stroke_linejoin="round")
            outlines.append((area["name"], _box_round(rings[0])))
    taken = [
        _mark(drawing, letter, x(region["x_m"]), y(region["y_m"]))
        for letter, region in marks
        if west <= region["x_m"] <= east and south <= region["y_m"] <= north
    ]
    _name_areas(drawing, outlines, taken, height)
    _scale_bar(drawing, per_metre, in_feet)
    return drawing


def draw_heat_legend(width: int = WIDTH) -> Drawing:
    """On one line, or where that is too long, with the colours under the words."""
    start, top = (175, 0) if width >= WIDTH else (0, 18)
    drawing = Drawing(width, top + 18, _("Darker cells held more time."))
    drawing.caption(0, 9, _("Time spent in a 3 m cell, from:"))
    for index, (seconds, colour) in enumerate(zip(_LEVELS_S, _COLOURS, strict=True)):
        left = start + 74 * index
        drawing.box(left, top + 3, left + 20, top + 15, fill=colour)
        drawing.text(left + 25, top + 9, format_duration(seconds), size=11)
    return drawing


def _picture(heat: HeatMap, cell_m: int) -> str:
    """The cells as a PNG: thousands of rectangles would be slow to put in a PDF."""
    west, south, east, north = (edge // cell_m for edge in heat["bounds_m"])
    columns, rows, seconds = np.array(heat["cells"]).T
    merge = max(east - west, north - south) // _PICTURE_PIXELS + 1
    levels = np.zeros((-((south - north) // merge), -((west - east) // merge)), dtype=np.uint8)
    places = ((north - 1 - rows) // merge, (columns - west) // merge)
    np.maximum.at(levels, places, np.digitize(seconds, _LEVELS_S).astype(np.uint8))
    # Enlarged here, since a viewer would blur the cells.
    zoom = max(_PICTURE_PIXELS // max(levels.shape), 1)
    picture = Image.fromarray(levels.repeat(zoom, axis=0).repeat(zoom, axis=1))
    picture.putpalette(bytes.fromhex("".join(colour[1:] for colour in ("#ffffff", *_COLOURS))))
    file = io.BytesIO()
    picture.save(file, "PNG", transparency=0)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def _mark(drawing: Drawing, letter: str, x: float, y: float) -> _Box:
    """Beside the region, so as not to hide it."""
    centre = x + 15
    drawing.lines([[(x, y), (centre, y)]], stroke_width=0.8)
    drawing.add("circle", cx=centre, cy=y, r=6.5, fill="#fff", stroke=INK, stroke_width=0.8)
    drawing.text(centre, y, letter, size=9, anchor="middle", font_weight="bold")
    return (centre - 7, y - 7, centre + 7, y + 7)


def _name_areas(
    drawing: Drawing, outlines: list[tuple[str, _Box]], taken: list[_Box], height: float
) -> None:
    """Each name goes to the side of its area where it covers least."""
    obstacles = [*taken, *(box for _name, box in outlines)]
    for name, (x0, y0, x1, y1) in outlines:
        label = shorten(name, _LABEL_SIZE, drawing.width * 0.36)
        half = text_width(label, _LABEL_SIZE) / 2 * 0.9
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        places = [
            (min(max(across, half + 3), drawing.width - half - 3), min(max(down, 7), height - 7))
            for across, down in ((x, y0 - 7), (x, y1 + 7), (x0 - half - 3, y), (x1 + half + 3, y))
        ]
        boxes = [(across - half, down - 5, across + half, down + 5) for across, down in places]
        best = min(boxes, key=lambda box: sum(_overlap(box, other) for other in obstacles))
        obstacles.append(best)
        drawing.box(*best, fill="#fff", fill_opacity=0.7)
        drawing.text(best[0] + half, best[1] + 5, label, size=_LABEL_SIZE, anchor="middle")


def _box_round(ring: list[tuple[float, float]]) -> _Box:
    (x0, y0), (x1, y1) = np.min(ring, axis=0), np.max(ring, axis=0)
    return x0, y0, x1, y1


def _overlap(a: _Box, b: _Box) -> float:
    across, down = min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])
    return max(across, 0) * max(down, 0)


def _scale_bar(drawing: Drawing, per_metre: float, in_feet: bool) -> None:
    per_unit = per_metre * (FOOT_M if in_feet else 1)
    length = Scale(0, drawing.width / per_unit, 0, 1).ticks(9)[1]
    y, end = drawing.height - 8, 1 + length * per_unit
    drawing.lines([[(1, y - 3), (1, y + 2), (end, y + 2), (end, y - 3)]], stroke=INK_SOFT)
    words = _("%(length)s ft") if in_feet else _("%(length)s m")
    label = words % {"length": format_number(length)}
    drawing.text(end + 5, y, label, size=_LABEL_SIZE, fill=INK_SOFT)
    drawing.text(drawing.width - 1, y, _("North ↑"), size=_LABEL_SIZE, anchor="end", fill=INK_SOFT)
