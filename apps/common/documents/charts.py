"""Charts as SVG, which a browser and the PDF engine both draw, with their text kept as text.

Coordinates are pixels from the top left. Colours repeat `static/css/tokens.css`, because a
chart must carry its own.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape

from apps.common.categories import Category
from apps.common.text.translation import format_number

INK = "#16222e"
INK_SOFT = "#4c5b6a"
GRID = "#dde3e9"
BRAND = "#1d5a96"
ALERT = "#842a7c"
CATEGORY_FILL = {
    Category.RED: "#c8202b",
    Category.YELLOW: "#f7cb2d",
    Category.GREEN: "#1b7a3d",
    Category.GREY: "#c3c7cc",
    Category.SILVER: "#dfe5ec",
    Category.BLACK: "#17191c",
}
# Darker where a thin line would vanish on white.
CATEGORY_LINE = {
    **CATEGORY_FILL,
    Category.YELLOW: "#b98a00",
    Category.GREY: "#74828f",
    Category.SILVER: "#66788c",
}

_FONT = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"

Point = Sequence[float]


@dataclass(frozen=True)
class Scale:
    """Turns values from `low` to `high` into pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, most: int, steps: Sequence[float] = (1, 2, 5)) -> list[float]:
        """Round values, no more than `most` steps apart. `steps` repeat by powers of ten."""
        span = self.high - self.low
        sizes = (step * 10**power for power in range(12) for step in steps)
        size = next(size for size in sizes if span / size <= most)
        return [n * size for n in range(math.ceil(self.low / size), int(self.high // size) + 1)]


class Drawing:
    """Keyword arguments are SVG attributes, with `_` for `-`."""

    def __init__(self, width: float, height: float, description: str) -> None:
        self.width, self.height = width, height
        self._description = description
        self._parts: list[str] = []
        self.overlay: Drawing | None = None  # which nothing that is drawn later covers

    def add(self, tag: str, content: str = "", /, **attributes: object) -> None:
        markup = "".join(
            f' {name.replace("_", "-")}="{escape(_number(value))}"'
            for name, value in attributes.items()
        )
        self._parts.append(f"<{tag}{markup}>{escape(content)}</{tag}>")

    def lines(self, lines: Iterable[Iterable[Point]], **style: object) -> None:
        path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) for line in lines)
        if path:
            self.add("path", d=path, **{"fill": "none", "stroke": INK, **style})

    def box(self, left: float, top: float, right: float, bottom: float, **style: object) -> None:
        self.add("rect", x=left, y=top, width=right - left, height=bottom - top, **style)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        size: float = 12,
        anchor: str = "start",
        **style: object,
    ) -> None:
        """Centred on `y`."""
        style = {"fill": INK, **style}
        self.add("text", text, x=x, y=y + size * 0.35, font_size=size, text_anchor=anchor, **style)

    def caption(self, x: float, y: float, text: str, anchor: str = "start") -> None:
        self.text(x, y, text, size=11, anchor=anchor, fill=INK_SOFT)

    def x_axis(
        self, scale: Scale, ticks: Iterable[float], top: float, bottom: float, title: str = ""
    ) -> None:
        """Grid lines from `top` to `bottom`, with their values and the title underneath."""
        for tick in ticks:
            self.lines([[(scale(tick), top), (scale(tick), bottom)]], stroke=GRID)
            self.caption(scale(tick), bottom + 11, format_number(tick), "middle")
        if title:
            self.caption((scale.start + scale.end) / 2, bottom + 28, title, "middle")

    def y_axis(
        self, scale: Scale, ticks: Iterable[float], across: Scale, label: Callable[[float], str]
    ) -> None:
        for tick in ticks:
            self.lines([[(across.start, scale(tick)), (across.end, scale(tick))]], stroke=GRID)
            self.caption(across.start - 6, scale(tick), label(tick), "end")

    def svg(self) -> str:
        """Safe to put in a page: every text and attribute has been escaped."""
        parts = self._parts + (self.overlay._parts if self.overlay else [])
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" '
            f'aria-label="{escape(self._description)}" font-family="{_FONT}" '
            f'viewBox="0 0 {self.width:g} {self.height:g}">{"".join(parts)}</svg>'
        )


def text_width(text: str, size: float) -> float:
    """A generous guess: wide scripts take a full square for each character."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if ord(letter) > 0x2E7F or letter in "MW…":
        return 1.0
    is_greek_or_cyrillic = 0x370 <= ord(letter) < 0x530
    return (0.66 if is_greek_or_cyrillic else 0.56) + letter.isupper() / 8


def shorten(text: str, size: float, width: float) -> str:
    """The text, or as much of it as fits with an ellipsis."""
    if text_width(text, size) <= width:
        return text
    while text and text_width(f"{text}…", size) > width:
        text = text[:-1]
    return f"{text.rstrip()}…"


def _number(value: object) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)
