"""A trend as a line with a dot for each run or day, and two runs' arrivals."""

from collections.abc import Sequence
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.common.documents.charts import BRAND, INK_SOFT, Drawing, Scale
from apps.debriefs.figures.arrivals import draw_arrival_curves
from apps.debriefs.report.shape import DebriefReport
from apps.reports.domain.figures import FigureUnit
from apps.reports.trends.series import Trend, TrendValue

_CURVES_WIDTH = 460
_WIDTH, _HEIGHT = 360, 190
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 338, 22, 152
_MOST_LABELS = 4
_HALO: dict[str, Any] = {"stroke": "#fff", "stroke_width": 4, "paint_order": "stroke"}


def draw_curves(debriefs: Sequence[DebriefReport]) -> list[Drawing | None]:
    """Each run's arrivals, if it has any, on time axes of one length."""
    axis_s = max(each["run"]["length_s"] for each in debriefs)
    return [
        draw_arrival_curves(each, _CURVES_WIDTH, axis_s)
        if any(category["arrived"] for category in each["categories"].values())
        else None
        for each in debriefs
    ]


def draw_trend(trend: Trend) -> Drawing:
    """Its readings, evenly spaced, since several runs share a day."""
    readings = trend.readings
    values = [each.value for each in readings if each.value is not None]
    description = f"{trend.title}: {', '.join(map(trend.unit.format_value, values))}"
    drawing = Drawing(_WIDTH, _HEIGHT + (14 if readings[0].seen else 0), description)
    x = Scale(-0.5, len(readings) - 0.5, _LEFT, _RIGHT)
    target = readings[-1].target
    y = _y_axis(drawing, trend.unit, [target or 0, *values], x)
    if target is not None:
        line = [(_LEFT, y(target)), (_RIGHT, y(target))]
        drawing.lines([line], stroke=INK_SOFT, stroke_dasharray="5 4")
        drawing.caption(_LEFT + 2, y(target) + 8, _("Target"))
    dots = [(x(place), y(value)) for place, value in enumerate(values)]
    drawing.lines([dots], stroke=BRAND, stroke_width=2.5)
    every = -(-len(readings) // _MOST_LABELS)
    for place, ((across, down), reading) in enumerate(zip(dots, readings, strict=True)):
        drawing.add("circle", cx=across, cy=down, r=4, fill=BRAND)
        if (len(readings) - 1 - place) % every == 0:
            value = trend.unit.format_value(values[place])
            drawing.text(across, down - 13, value, anchor="middle", font_weight="bold", **_HALO)
            for row, label in enumerate(_labels(reading), 1):
                drawing.caption(across, _BOTTOM + 14 * row, label, "middle")
    return drawing


def _labels(reading: TrendValue) -> list[str]:
    labels = [date_format(reading.day, pattern) for pattern in ("SHORT_MONTH_DAY_FORMAT", "Y")]
    if reading.seen:
        labels.append(_("%(count)d of %(of)d") % vars(reading.seen))
    return labels


def _y_axis(drawing: Drawing, unit: FigureUnit, values: list[float], x: Scale) -> Scale:
    if unit in {FigureUnit.SECONDS, FigureUnit.STOPWATCH}:
        minutes = Scale(min(0, *values) / 60, max(*values, 60) * 1.1 / 60, _BOTTOM, _TOP)
        ticks = minutes.ticks(4, (1, 2, 5, 10, 15, 30, 60))
        drawing.y_axis(minutes, ticks, x, lambda tick: _("%d min") % tick)
        return Scale(minutes.low * 60, minutes.high * 60, _BOTTOM, _TOP)
    if unit is FigureUnit.SHARE:
        y = Scale(0, 1 if max(values) > 0.4 else 0.4, _BOTTOM, _TOP)
        drawing.y_axis(y, [y.high * quarter / 4 for quarter in range(5)], x, unit.format_value)
        return y
    y = Scale(1, 10, _BOTTOM, _TOP)
    drawing.y_axis(y, (1, 4, 7, 10), x, lambda tick: f"{tick:g}")
    return y
