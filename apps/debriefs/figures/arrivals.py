"""How soon each category arrived: the share against time, and the spread."""

from typing import Final

from apps.common.categories import Category
from apps.common.documents.charts import CATEGORY_FILL, CATEGORY_LINE, INK, Drawing, Scale
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.debriefs.figures.minutes import WIDTH, minutes_axis
from apps.debriefs.report.shape import DebriefReport

_LEFT, _RIGHT = 84, 150
# A pattern for each, so that the lines can be told apart in grey.
_DASHES = {
    Category.YELLOW: "8 3",
    Category.GREEN: "2.5 2.5",
    Category.GREY: "10 3 2 3",
    Category.SILVER: "1 3",
}
_LABEL_GAP = 14
_FIVE_NUMBERS: Final = ("first_s", "lower_quartile_s", "median_s", "upper_quartile_s", "last_s")


def draw_arrival_curves(
    report: DebriefReport, width: int = WIDTH, axis_s: int | None = None
) -> Drawing:
    """On an axis that is longer than the run, the curves still end where the run did."""
    drawing = Drawing(width, 196, _("The share of each category done, against time."))
    length_s, span = report["run"]["length_s"], (_LEFT, width - _RIGHT)
    x = minutes_axis(drawing, axis_s or length_s, span, (10, 160))
    y = Scale(0, 1, 160, 10)
    drawing.y_axis(y, (0, 0.25, 0.5, 0.75, 1), x, lambda share: format_number(share, ".0%"))
    ends: list[tuple[float, Category, str]] = []
    for name, figures in reversed(report["categories"].items()):
        category, share = Category(name), 0.0
        points = [(x(0), y(0))]
        for time_s, next_share in figures["curve"]:
            points += [(x(time_s), y(share)), (x(time_s), y(next_share))]
            share = next_share
        drawing.lines(
            [[*points, (x(length_s), y(share))]],
            stroke=CATEGORY_LINE[category],
            stroke_width=2.5,
            stroke_dasharray=_DASHES.get(category, "none"),
        )
        words = {"category": category.label, **figures}
        ends.insert(0, (y(share), category, _("%(category)s: %(arrived)d of %(count)d") % words))
    lowest = -float(_LABEL_GAP)
    for height, category, label in sorted(ends, key=lambda end: end[0]):
        lowest = max(height, lowest + _LABEL_GAP)
        drawing.box(x.end + 6, lowest - 4, x.end + 14, lowest + 4, fill=CATEGORY_FILL[category])
        drawing.text(x.end + 18, lowest, label, size=11)
    return drawing


def draw_box_plots(report: DebriefReport, width: int = WIDTH) -> Drawing:
    """The box is the middle half, its bar the median, the whiskers the range, a dot a patient."""
    rows = {name: each for name, each in report["categories"].items() if each["arrived"]}
    bottom = 4 + 32 * len(rows)
    drawing = Drawing(width, bottom + 36, _("Box plots of the times, by category."))
    x = minutes_axis(drawing, report["run"]["length_s"], (_LEFT, width - _RIGHT), (4, bottom))
    for index, (name, figures) in enumerate(rows.items()):
        category, y = Category(name), 20 + 32 * index
        first, lower, median, upper, last = (x(figures[each] or 0) for each in _FIVE_NUMBERS)
        drawing.text(x.start - 6, y, category.label, anchor="end")
        drawing.lines([[(first, y), (lower, y)], [(upper, y), (last, y)]])
        fill = CATEGORY_FILL[category]
        drawing.box(lower, y - 10, upper, y + 10, fill=fill, fill_opacity=0.45, stroke=INK)
        drawing.lines([[(median, y - 12), (median, y + 12)]], stroke_width=3)
        for time_s, _share in figures["curve"]:
            drawing.add("circle", cx=x(time_s), cy=y, r=2.6, fill="#fff", stroke=INK)
        drawing.caption(x.end + 6, y, f"n = {figures['arrived']}")
    return drawing
