from collections.abc import Callable

from apps.common.documents.charts import Drawing, Scale
from apps.common.text.translation import gettext as _

WIDTH = 680
PHONE_WIDTH = 370
_Edges = tuple[float, float]


def in_both_widths(draw: Callable[..., Drawing]) -> dict[str, Drawing]:
    """A phone would show only the start of a wide chart, which tells another story."""
    return {"wide": draw(), "narrow": draw(width=PHONE_WIDTH)}


def minutes_axis(
    drawing: Drawing, length_s: float, span: _Edges, rows: _Edges, title: str | None = None
) -> Scale:
    """Draw an axis of minutes across `span` and down `rows`, and give its scale for seconds."""
    length_s = max(length_s, 60)  # a run may have been paused from its call to its end
    minutes = Scale(0, length_s / 60, *span)
    most = round((span[1] - span[0]) / 45)
    title = _("Minutes from the emergency call") if title is None else title
    drawing.x_axis(minutes, minutes.ticks(most, (1, 2, 5, 10, 15, 30, 60)), *rows, title)
    return Scale(0, length_s, *span)
