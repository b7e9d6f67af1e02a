"""The charts of drive times and of real trips, the map of routes, and the maps' markers."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _

from apps.common.documents.charts import ALERT, BRAND, INK, Drawing, Scale, shorten
from apps.common.text.durations import format_duration
from apps.common.text.translation import format_number
from apps.hospitals.basemap.background import Backdrop
from apps.hospitals.basemap.viewport import Viewport
from apps.hospitals.domain.network_cache import load_base_map
from apps.hospitals.domain.ranking import Destination, Ranking
from apps.hospitals.models import Hospital, Network, Site, Trip
from apps.hospitals.osm.found import FoundHospital

MOST_CLOSED_LINES = 500
_PALE = "#8fb4d9"
_ROW = 26
_MOST_BARS = 12
_MOST_ROUTES = 8
_MOST_DOTS = 1500


def draw_drive_times(destinations: Sequence[Destination]) -> Drawing:
    drawn = destinations[:_MOST_BARS]
    bottom = 24 + _ROW * len(drawn)
    drawing = Drawing(560, bottom + 38, _("Drive time to each hospital, as in the table."))
    longest = max(max(each.seconds or 0, each.flying_seconds or 0) for each in drawn) / 60
    x = Scale(0, max(longest, 1), 180, 500)
    drawing.x_axis(x, x.ticks(7), 22, bottom, _("Minutes"))
    for left, colour, text in ((180, BRAND, _("Level 1 or 2")), (290, _PALE, _("Other"))):
        drawing.box(left, 3, left + 14, 15, fill=colour)
        drawing.text(left + 19, 9, text, size=11)
    _diamond(drawing, 375, 9)
    drawing.text(386, 9, _("By air"), size=11)
    for row, each in enumerate(drawn):
        y, hospital = 24 + _ROW * (row + 0.5), each.hospital
        fill = BRAND if hospital.is_major_trauma_centre else _PALE
        drawing.text(172, y, shorten(hospital.name, 12, 172), anchor="end")
        drawing.box(x(0), y - 8, x((each.seconds or 0) / 60), y + 8, fill=fill)
        if each.flying_seconds:
            _diamond(drawing, x(each.flying_seconds / 60), y)
        drawing.text(558, y, format_duration(max(each.seconds or 0, 60)), size=11, anchor="end")
    return drawing


def draw_trips(trips: Sequence[Trip], factor: float, suggested: float | None) -> Drawing:
    drawing = Drawing(560, 400, _("Each real trip's time against the model's."))
    drawn = trips[:: len(trips) // _MOST_DOTS + 1]
    points = [((each.model_seconds or 0) / 60, each.seconds / 60) for each in drawn]
    most = math.ceil(1.08 * max(map(max, points)))
    x, y = Scale(0, most, 40, 545), Scale(0, most, 360, 44)
    drawing.x_axis(x, x.ticks(8), 44, 360, _("The model's minutes, before the factor"))
    drawing.y_axis(y, y.ticks(8), x, format_number)
    drawing.caption(0, 28, _("Real minutes"))
    lines = [(factor, _("Factor in use"), "none"), (suggested, _("Suggested"), "6 4")]
    for left, (slope, name, dashes) in zip((200, 380), lines, strict=True):
        if slope:
            reach = most / max(slope, 1)
            line = [(x(0), y(0)), (x(reach), y(reach * slope))]
            drawing.lines([line, [(left, 28), (left + 24, 28)]], stroke_dasharray=dashes)
            drawing.text(left + 30, 28, f"{name}: {format_number(slope, '.2f')}", size=11)
    for model, real in points:
        drawing.add("circle", cx=x(model), cy=y(real), r=4.5, fill=BRAND, fill_opacity=0.6)
    return drawing


def draw_routes(network: Network, ranking: Ranking) -> Drawing | None:
    """The routes to the nearest hospitals, numbered as in the table, on the base map."""
    drawn = ranking.reachable[:_MOST_ROUTES]
    if not drawn or not ranking.position:
        return None
    width, height = 680, 422
    lines = [each.route.line() for each in drawn if each.route]
    ends = np.array([ranking.position, *(each.hospital.position for each in drawn)])
    points = np.concatenate([*lines, ends])
    margin = 0.08 * np.ptp(points, axis=0) + 0.001
    lats, lons = np.transpose([points.min(axis=0) - margin, points.max(axis=0) + margin])
    view = Viewport.around(lats, lons, width, height)
    drawing = Drawing(width, height, _("Map of the routes to the nearest hospitals."))
    Backdrop(load_base_map(network), network.credit).draw_under(drawing, view, height)
    paths = [shapely.LineString(view.pixels(*line.T)).simplify(0.4).coords for line in lines]
    for colour, stroke in (("#fff", 5), (BRAND, 2.5)):
        drawing.lines(paths, stroke=colour, stroke_width=stroke, stroke_linejoin="round")
    for _closure, obstacle in ranking.obstacles:
        closed = ranking.graph.lines(obstacle.segments[:MOST_CLOSED_LINES]) if ranking.graph else []
        pixels = [view.pixels(*np.transpose(line)).tolist() for line in closed]
        drawing.lines(pixels, stroke=ALERT, stroke_width=5, stroke_linecap="round")
    for number, (x, y) in reversed(list(enumerate(view.pixels(*ends.T).tolist()))):
        drawing.add("circle", cx=x, cy=y, r=10, fill=BRAND if number else INK, stroke="#fff")
        drawing.text(x, y, str(number or "×"), anchor="middle", fill="#fff", font_weight="bold")
    return drawing


def _diamond(drawing: Drawing, x: float, y: float) -> None:
    corners = [(x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6), (x - 6, y)]
    drawing.lines([corners], fill="#fff", stroke_width=1.5)


def marker(place: Hospital | Site | FoundHospital, **options: object) -> dict[str, Any]:
    """What `addMarker` in hospital-map.js takes."""
    return {"name": place.name, "at": [place.lat, place.lon], "label": "H", **options}
