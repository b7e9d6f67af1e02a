"""Patients' stays as bars along the run, with their tags and declines above."""

from collections.abc import Sequence

from more_itertools import chunked

from apps.common.categories import Category
from apps.common.documents.charts import (
    CATEGORY_FILL,
    INK,
    INK_SOFT,
    Drawing,
    Scale,
    shorten,
    text_width,
)
from apps.common.text.translation import gettext as _
from apps.debriefs.figures.minutes import WIDTH, minutes_axis
from apps.debriefs.report.shape import PatientFigures

_ROW = 26
_SIZE = 9.5
# Darker as the patient gets nearer to leaving. Each is a fill and the ink to write on it.
_OTHER = ("#dfe4ea", INK)
_KINDS = {
    "triage": ("#d3e3f4", INK),
    "treatment": ("#a6c6e8", INK),
    "rest": ("#a6c6e8", INK),
    "loading": ("#2563a8", "#fff"),
    "landing": ("#2563a8", "#fff"),
}


def draw_timeline(patients: Sequence[PatientFigures], length_s: int, done_label: str) -> Drawing:
    top, bottom = 42, 46 + _ROW * len(patients)
    drawing = Drawing(WIDTH, bottom + 36, _("Each patient's timeline. The table has the same."))
    x = minutes_axis(drawing, length_s, (136, WIDTH - 12), (top, bottom))
    for index, patient in enumerate(patients):
        _draw_patient(drawing, patient, x, top + 7 + _ROW * (index + 0.5))
    _draw_key(drawing, patients, done_label)
    _draw_key_of_marks(drawing, {step["kind"] for each in patients for step in each["steps"]})
    return drawing


def _draw_patient(drawing: Drawing, patient: PatientFigures, x: Scale, y: float) -> None:
    category = Category(patient["category"])
    drawing.text(0, y, shorten(patient["patient"], 11, 52), size=11, font_weight="bold")
    drawing.box(56, y - 4, 64, y + 4, fill=CATEGORY_FILL[category])
    drawing.text(68, y, category.label, size=10, fill=INK_SOFT)
    edges = [0, *(edge for gap in patient["unknown"] for edge in gap), patient["observed_s"]]
    drawing.lines([[(x(a), y), (x(b), y)] for a, b in chunked(edges, 2) if b > a], stroke_width=1.5)
    _dotted(drawing, [[(x(a), y), (x(b), y)] for a, b in patient["unknown"]])
    for stay in (*patient["stays"], *patient["noted_stays"]):
        fill, ink = _KINDS.get(stay["kind"], _OTHER)
        left, right = x(stay["start_s"]), x(stay["end_s"])
        drawing.box(left, y - 6, right, y + 6, fill=fill, stroke="#fff", stroke_width=0.5)
        if right - left > 34:
            label = shorten(stay["area"], _SIZE, right - left - 2)
            drawing.text(left + 3, y, label, size=_SIZE, fill=ink)
    if patient["arrived_s"] is not None:
        _diamond(drawing, x(patient["arrived_s"]), y)
    for step in patient["steps"]:
        colour = Category(step["category"]) if step["category"] else None
        _mark(drawing, step["kind"], x(step["at_s"]), y - 11, colour)


def _mark(drawing: Drawing, kind: str, x: float, y: float, colour: Category | None) -> None:
    """A tag carries its digit, for a grey printer."""
    if kind in {"tagged", "wrongly_tagged"}:
        fill = CATEGORY_FILL[colour] if colour else "#fff"
        drawing.box(x - 5, y - 5, x + 5, y + 5, fill=fill, stroke=INK, stroke_width=0.4)
        ink = "#fff" if colour in {Category.RED, Category.GREEN, Category.BLACK} else INK
        words = colour.digit if colour else ""
        drawing.text(x, y, words, size=8, anchor="middle", fill=ink, font_weight="bold")
        if kind == "wrongly_tagged":
            drawing.text(x + 6, y, "!", size=12, font_weight="bold")
    elif kind == "got_worse":
        drawing.lines([[(x - 5, y - 4), (x + 5, y - 4), (x, y + 5)]], fill=INK, stroke="none")
    elif kind == "treated":
        cross = [[(x - 3.5, y), (x + 3.5, y)], [(x, y - 3.5), (x, y + 3.5)]]
        drawing.lines(cross, stroke_width=1.6)


def _draw_key_of_marks(drawing: Drawing, kinds: set[str]) -> None:
    left = 0.0
    labels = {
        "tagged": _("Tagged"),
        "wrongly_tagged": _("Wrongly tagged"),
        "treated": _("Treated"),
        "got_worse": _("Got worse"),
    }
    for kind in (kind for kind in labels if kind in kinds):
        _mark(drawing, kind, left + 5, 26, None)
        left = _key_label(drawing, left, labels[kind], y=26)


def _draw_key(drawing: Drawing, patients: Sequence[PatientFigures], done_label: str) -> None:
    """Of what these patients' rows show."""
    left = 0.0
    stays = (stay for each in patients for stay in (*each["stays"], *each["noted_stays"]))
    used = {_KINDS.get(stay["kind"], _OTHER) for stay in stays}
    for label, style in (
        (_("Treatment or rest"), _KINDS["rest"]),
        (_("Loading or landing"), _KINDS["loading"]),
        (_("Other area"), _OTHER),
    ):
        if style in used:
            drawing.box(left, 3, left + 16, 13, fill=style[0])
            left = _key_label(drawing, left, label)
    if any(each["coverage"] for each in patients):
        drawing.lines([[(left, 8), (left + 16, 8)]], stroke_width=1.5)
        left = _key_label(drawing, left, _("In no area"))
    _dotted(drawing, [[(left, 8), (left + 16, 8)]])
    left = _key_label(drawing, left, _("Position unknown"))
    if any(each["arrived_s"] is not None for each in patients):
        _diamond(drawing, left + 10, 8)
        _key_label(drawing, left, done_label)


def _key_label(drawing: Drawing, left: float, label: str, y: float = 8) -> float:
    drawing.text(left + 20, y, label, size=10, fill=INK_SOFT)
    return left + 32 + text_width(label, 10)


def _dotted(drawing: Drawing, lines: list[list[tuple[float, float]]]) -> None:
    drawing.lines(lines, stroke=INK_SOFT, stroke_dasharray="1.5 3")


def _diamond(drawing: Drawing, x: float, y: float) -> None:
    drawing.lines([[(x - 5, y), (x, y - 5), (x + 5, y), (x, y + 5)]], fill=INK, stroke="none")
