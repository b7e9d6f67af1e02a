"""Names on the map.

A label's place, and whether it gives way to another, depend only on what lies near it and never
on the picture's edges. So a name that crosses from one tile into the next is drawn alike in both.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from apps.hospitals.basemap.shapes import BaseMap, ShapeKind
from apps.hospitals.basemap.style import HALO, LETTERS, STYLES
from apps.hospitals.basemap.viewport import DENSITY, Viewport

_FONTS = ("DejaVuSans.ttf", "LiberationSans-Regular.ttf", "Arial Unicode.ttf", "Arial.ttf")
_WIDEST = 200 * DENSITY
_APART = 220 * DENSITY
_STRAIGHT = 0.97
_PLACES_UNTIL_ZOOM = 16.5
# FreeType's faces are not safe to share between the web server's threads.
_font_lock = threading.Lock()


class _Label(NamedTuple):
    text: str
    size: int
    x: float
    y: float
    half_x: float
    """With `half_y`, from the middle to the end."""
    half_y: float


def draw_labels(picture: Image.Image, base_map: BaseMap, view: Viewport) -> None:
    labels = list(_candidates(base_map, view))
    if not labels:
        return
    middles, halves = np.array([label[2:] for label in labels]).reshape(-1, 2, 2).swapaxes(0, 1)
    lines = shapely.linestrings(np.stack([middles - halves, middles + halves], axis=1))
    texts = np.array([label.text for label in labels], dtype=object)
    tree = shapely.STRtree(lines)
    one, other = tree.query(lines, "dwithin", 14 * DENSITY)
    hidden = set(one[other < one])
    one, other = tree.query(lines, "dwithin", 60 * DENSITY)
    hidden.update(one[(other < one) & (texts[one] == texts[other])])
    frame = shapely.box(0, 0, view.width, view.height)
    for index in sorted(set(tree.query(frame, "dwithin", 12 * DENSITY)) - hidden):
        label = labels[index]
        angle = -math.degrees(math.atan2(label.half_y, label.half_x))
        stamp = _stamp(label.text, label.size).rotate(angle, Image.Resampling.BICUBIC, expand=True)
        corner = math.floor(label.x - stamp.width / 2), math.floor(label.y - stamp.height / 2)
        picture.paste(stamp, corner, stamp)


def _candidates(base_map: BaseMap, view: Viewport) -> Iterator[_Label]:
    """The most important first."""
    box = view.box(2 * _WIDEST)
    for kind in reversed(ShapeKind):
        style = STYLES[kind]
        if view.zoom < style.named_from_zoom or (kind.is_place and view.zoom > _PLACES_UNTIL_ZOOM):
            continue
        size = round(style.letter_pixels * DENSITY)
        shapes = base_map.find(kind, box, 0 if kind.is_place else 3 * size / view.scale)
        for shape in shapes[base_map.name_numbers[shapes] > 0].tolist():
            text, width = _fitted(base_map.name_of(shape), size)
            dots = view.dots(base_map.points_of(shape))
            if kind.is_place:
                yield _Label(text, size, dots[0, 0], dots[0, 1], width / 2, 0)
            else:
                for middle, half in _along(dots[:, 0] + 1j * dots[:, 1], width, view):
                    yield _Label(text, size, middle.real, middle.imag, half.real, half.imag)


def _along(line: np.ndarray, width: float, view: Viewport) -> Iterator[tuple[complex, complex]]:
    """Evenly spread places on a line of complex dots, where it is straight enough to write on."""
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(line)))])
    if along[-1] < width:
        return
    count = max(int(along[-1] / (width + _APART)), 1)
    at = (np.arange(count) + 0.5) * along[-1] / count
    start, middle, end = (
        np.interp(at + shift, along, line) for shift in (-width / 2, 0, width / 2)
    )
    centre = complex(view.width, view.height) / 2
    fits = (abs(end - start) > _STRAIGHT * width) & (
        abs(middle - centre) < abs(centre) + 2 * _WIDEST
    )
    for place, half in zip(
        ((start + end) / 4 + middle / 2)[fits], (end - start)[fits] / 2, strict=True
    ):
        yield place, half if half.real >= 0 else -half


@lru_cache(maxsize=20_000)
def _fitted(text: str, size: int) -> tuple[str, float]:
    text = " ".join(text.split())[:60]
    with _font_lock:
        while (width := _font(size).getlength(text)) > _WIDEST:
            text = f"{text[:-2].rstrip()}…"
    return text, max(width, 1)


@lru_cache(maxsize=500)
def _stamp(text: str, size: int) -> Image.Image:
    stamp = Image.new("RGBA", (round(_fitted(text, size)[1]) + size, 2 * size), f"{HALO}00")
    middle = stamp.width / 2, stamp.height / 2
    with _font_lock:
        ImageDraw.Draw(stamp).text(
            middle, text, LETTERS, _font(size), "mm", stroke_width=DENSITY + 1, stroke_fill=HALO
        )
    return stamp


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """One of the system's, since Pillow's own has few accents."""
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)
