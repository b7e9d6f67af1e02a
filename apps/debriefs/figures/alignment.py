"""One group's angles within and across, against time."""

from more_itertools import split_at

from apps.common.documents.charts import BRAND, INK, Drawing, Scale
from apps.debriefs.analysis.frames import FRAME_S
from apps.debriefs.figures.minutes import minutes_axis
from apps.debriefs.report.shape import GroupFigures

_ACROSS = "#a4afba"


def draw_alignment(group: GroupFigures, length_s: int, description: str) -> Drawing:
    drawing = Drawing(330, 124, description)
    x = minutes_axis(drawing, length_s, (34, 318), (8, 104), "")
    y = Scale(0, 180, 86, 8)
    drawing.y_axis(y, (0, 90, 180), x, lambda angle: f"{angle:g}°")
    for angles, colour in ((group["across_deg"], _ACROSS), (group["within_deg"], BRAND)):
        stretches = split_at(enumerate(angles), lambda frame: frame[1] is None)
        lines = [[(x(i * FRAME_S), y(angle or 0)) for i, angle in each] for each in stretches]
        # Drawn on to the frame's end, so that a lone frame shows too.
        lines = [[*line, (line[-1][0] + 0.6, line[-1][1])] for line in lines if line]
        drawing.lines(lines, stroke=colour, stroke_width=1.1, stroke_linejoin="round")
    aligned = [(group["aligned"], 93, BRAND), (group["aligned_corrected"], 100, INK)]
    for spans, row, colour in aligned:
        marks = [[(x(start), row), (max(x(end), x(start) + 0.6), row)] for start, end in spans]
        drawing.lines(marks, stroke=colour, stroke_width=5)
    return drawing
