"""Drawing a view of the base map."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw

from apps.hospitals.basemap.labels import draw_labels
from apps.hospitals.basemap.shapes import BaseMap, ShapeKind
from apps.hospitals.basemap.style import LAND, STYLES, Style
from apps.hospitals.basemap.viewport import DENSITY, Viewport
from apps.hospitals.osm.arrays import Ints, offsets_of, ranges

_LEAST_EDGED_DOTS = 2 * DENSITY
_MOST_POINTS_UNCLIPPED = 100


def draw_view(base_map: BaseMap, view: Viewport) -> Image.Image:
    picture = Image.new("RGB", (view.width, view.height), LAND)
    visible = [
        kind for kind in ShapeKind if view.zoom >= STYLES[kind].from_zoom and not kind.is_place
    ]
    for kind in (kind for kind in visible if kind.is_area):
        _fill(picture, base_map, view, kind)
    strokes = []
    for kind in (kind for kind in visible if not kind.is_area):
        pens = list(_pens(STYLES[kind], view))
        shapes = base_map.find(kind, view.box(pens[0][1]), 1 / view.scale)
        lines = _in_dots(base_map, view, shapes)
        strokes += [(is_middle, kind, colour, width, lines) for colour, width, is_middle in pens]
    # Every edge goes under every road's middle, so that junctions are open.
    pen = ImageDraw.Draw(picture)
    for _, _, colour, width, lines in sorted(strokes, key=lambda stroke: stroke[:2]):
        _stroke(pen, lines, colour, width, view)
    draw_labels(picture, base_map, view)
    return picture


def _pens(style: Style, view: Viewport) -> Iterator[tuple[str, int, bool]]:
    """Each colour, its width in dots, and whether it is a road's middle. The widest is first."""
    width = max(style.metres / view.metres_per_dot, style.pixels * DENSITY)
    if style.edge and view.zoom >= style.edge_from_zoom:
        width = max(width, _LEAST_EDGED_DOTS)
        yield style.edge, round(width) + 2 + 2 * (width > 12), False
        yield style.colour, round(width), True
    else:
        yield style.edge or style.colour, round(width), False


def _in_dots(base_map: BaseMap, view: Viewport, shapes: Ints) -> list[list[int]]:
    """Each shape as x, y, x, y and so on, without points that fall on the dot before."""
    starts = base_map.offsets[shapes]
    places, owners = ranges(starts, base_map.offsets[shapes + 1] - starts)
    dots = np.floor(view.dots(base_map.points[places])).astype(np.int64)
    keep = (np.diff(owners, prepend=-1) != 0) | (dots != np.roll(dots, 1, axis=0)).any(axis=1)
    flat = dots[keep].ravel().tolist()
    ends = (2 * offsets_of(np.bincount(owners[keep], minlength=len(shapes)))).tolist()
    return [flat[start:end] for start, end in pairwise(ends)]


def _fill(picture: Image.Image, base_map: BaseMap, view: Viewport, kind: ShapeKind) -> None:
    shapes = base_map.find(kind, view.box(), 3 / view.scale)
    if not len(shapes):
        return
    mask = Image.new("1", picture.size)
    pen = ImageDraw.Draw(mask)
    for ring, is_hole in zip(
        _in_dots(base_map, view, shapes), base_map.is_hole[shapes], strict=True
    ):
        for part in _clipped(ring, view):
            pen.polygon(part, fill=0 if is_hole else 1)
    picture.paste(STYLES[kind].colour, mask=mask)


def _clipped(ring: list[int], view: Viewport) -> list[list[int]]:
    """Pillow is slow with a long ring, and inexact with corners far outside the picture."""
    if len(ring) < 6:
        return []
    if len(ring) < 2 * _MOST_POINTS_UNCLIPPED and max(map(abs, ring)) < 10_000:
        return [ring]
    corners = np.reshape(ring, (-1, 2)).astype(float)
    for axis, size in enumerate((view.width, view.height)):
        for side, edge in ((1, -2), (-1, size + 2)):
            following = np.roll(corners, -1, axis=0)
            depth, next_depth = (side * (each[:, axis] - edge) for each in (corners, following))
            crosses = (depth >= 0) != (next_depth >= 0)
            share = np.divide(depth, depth - next_depth, np.zeros_like(depth), where=crosses)
            crossings = corners + share[:, None] * (following - corners)
            corners = np.stack([corners, crossings], 1)[np.column_stack([depth >= 0, crosses])]
    return [corners.round().ravel().tolist()] if len(corners) > 2 else []


def _stroke(
    pen: ImageDraw.ImageDraw, lines: list[list[int]], colour: str, width: int, view: Viewport
) -> None:
    radius = (width - 1) / 2
    for line in lines:
        if len(line) > 2:
            pen.line(line, colour, width)
        if width > 5:
            for x, y in zip(line[::2], line[1::2], strict=True):
                if -radius < x < view.width + radius and -radius < y < view.height + radius:
                    pen.circle((x, y), radius, colour)
