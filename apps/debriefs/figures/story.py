"""The run in one picture: a bar for each patient's wait, grouped by their right category.

A bar takes the colour of the tag that the patient wore, so a wrong tag is a stripe of the wrong
colour. Every colour comes with a shape or a word, for a grey printer.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.documents.charts import (
    ALERT,
    BRAND,
    CATEGORY_FILL,
    CATEGORY_LINE,
    INK,
    INK_SOFT,
    Drawing,
    Point,
    Scale,
    shorten,
    text_width,
)
from apps.common.text.durations import format_duration
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop, ngettext
from apps.debriefs.figures.minutes import WIDTH, minutes_axis

ROWS_HEIGHT = 275
_SIZE = 11
_LINE = 14
_TALLEST_ROW = 22
_LOWEST_NAMED_ROW = 6
_CROWDED_ROW = 3
_LOWEST_GROUP = 14
_BETWEEN_GROUPS = 7
_AXIS = 36
_NO_TAG = "#c5dbf0"
_ON_THE_WAY = "#5b8fc4"
# The pale tags are darkened, to tell them from no tag.
_COLOURS = {**CATEGORY_LINE, Category.YELLOW: CATEGORY_FILL[Category.YELLOW]}


class Mark(Labelled):
    """In the order in which they are drawn, so the gravest lies on top."""

    LEFT = "left", gettext_noop("Left the scene")
    ARRIVED = "arrived", gettext_noop("At hospital")
    TREATED = "treated", gettext_noop("First treated")
    GOT_WORSE = "got_worse", gettext_noop("Got worse")
    WRONG_TAG = "wrong_tag", gettext_noop("Wrong tag")
    DIED = "died", gettext_noop("Died")


class _Stretch(Enum):
    """What a row shows, besides a tag's colour."""

    UNKNOWN = 1
    ON_THE_WAY = 2
    NO_TAG = 3


_State = _Stretch | Category
_Rows = list[tuple[float, "Wait"]]
_THIN = {_Stretch.NO_TAG: (_NO_TAG, 0.4), _Stretch.ON_THE_WAY: (_ON_THE_WAY, 0.15)}
_CROSS = [(-1.2, -0.6), (-0.6, -1.2), (0, -0.6), (0.6, -1.2), (1.2, -0.6), (0.6, 0)]
_DAGGER = [(0.4, -1.5), (0.4, -0.8), (1.1, -0.8), (1.1, 0), (0.4, 0), (0.4, 1.5)]
# Each is its corners around 0, its fill and its outline.
_SHAPES: dict[Mark, tuple[Sequence[Point], str, str]] = {
    Mark.LEFT: ([(0, -0.8), (1.2, 0), (0, 0.8)], INK_SOFT, "none"),
    Mark.ARRIVED: ([(-0.6, -0.6), (0.6, -0.6), (0.6, 0.6), (-0.6, 0.6)], BRAND, "none"),
    Mark.TREATED: ([(-0.8, 0), (0, -0.8), (0.8, 0), (0, 0.8)], "#fff", INK),
    Mark.GOT_WORSE: ([(-1.1, -0.9), (1.1, -0.9), (0, 1.1)], INK, "#fff"),
    Mark.WRONG_TAG: ([*_CROSS, *((-x, -y) for x, y in _CROSS)], ALERT, "#fff"),
    Mark.DIED: ([*_DAGGER, *((-x, y) for x, y in reversed(_DAGGER))], INK, "#fff"),
}


@dataclass(frozen=True)
class Wait:
    """One patient's. Times are seconds from the run's first call."""

    label: str
    category: Category
    tags: Sequence[tuple[float, Category]]
    marks: Sequence[tuple[float, Mark]]
    call_s: float
    on_scene_s: float
    """The last moment at which they are known to have been there."""

    def first(self, mark: Mark) -> float | None:
        return min((at_s for at_s, each in self.marks if each is mark), default=None)


@dataclass(frozen=True)
class Story:
    waits: Sequence[Wait]
    moments: Sequence[tuple[float, str]]

    @property
    def length_s(self) -> float:
        """To the last thing that is known, so a drill that ends with triage fills the width."""
        times = [at_s for wait in self.waits for at_s, _what in (*wait.marks, *wait.tags)]
        times += [wait.on_scene_s for wait in self.waits]
        return max([60, *times, *(at_s for at_s, _words in self.moments)])

    @property
    def groups(self) -> dict[Category, list[Wait]]:
        """Each in the order of leaving, and then of tagging."""
        return map_reduce(sorted(self.waits, key=_order), lambda wait: wait.category)

    @property
    def description(self) -> str:
        """What the picture shows, for someone who cannot see it."""
        sentences = [_("Each patient's wait from the call, grouped by their right category.")]
        for category, waits in self.groups.items():
            count = ngettext("%d patient", "%d patients", len(waits)) % len(waits)
            counts = ((x.label, sum(w.first(x) is not None for w in waits)) for x in Mark)
            listed = [count, *(f"{label}: {number}" for label, number in counts if number)]
            sentences.append(f"{category.label}: {'; '.join(listed)}.")
        sentences += [f"{words}: {format_duration(at_s)}." for at_s, words in self.moments]
        return " ".join(sentences)


@dataclass(frozen=True)
class _Flag:
    """A moment's line, and its words from `left` to `right`."""

    x: float
    y: float
    left: float
    right: float
    words: str


def draw_story(story: Story, width: float = WIDTH, rows_height: float = ROWS_HEIGHT) -> Drawing:
    """The rows share `rows_height`. Where they are too many to name, they merge into one shape."""
    groups = story.groups
    pitch = min(_TALLEST_ROW, rows_height / len(story.waits))
    names = {x: f"{shorten(x.label, _SIZE, width / 5)} ({len(groups[x])})" for x in groups}
    labels = {x.label: shorten(x.label, 9, 40) for x in story.waits if pitch >= _LOWEST_NAMED_ROW}
    left = 16 + max(text_width(name, _SIZE) * 1.1 for name in names.values())
    left += max((text_width(label, 9) for label in labels.values()), default=0)
    x = Scale(0, story.length_s * 1.015, left, width - 8)

    drawing = Drawing(width, 0, story.description)
    flags = list(_place_flags(story, x, width))
    top = max((flag.y + 12 for flag in flags), default=4)
    heights = {category: max(_LOWEST_GROUP, pitch * len(groups[category])) for category in groups}
    bottom = top + sum(heights.values()) + _BETWEEN_GROUPS * (len(groups) - 1) + 2
    minutes_axis(drawing, x.high, (x.start, x.end), (top, bottom), _("Minutes from the call"))

    rows: _Rows = []
    for category, waits in groups.items():
        height = heights[category]
        drawing.box(0, top, 5, top + height, fill=_COLOURS[category])
        drawing.text(9, top + height / 2, names[category], size=_SIZE, font_weight="bold")
        first = top + (height - pitch * (len(waits) - 1)) / 2
        rows += [(first + pitch * index, wait) for index, wait in enumerate(waits)]
        top += height + _BETWEEN_GROUPS
    for y, wait in rows if labels else ():
        drawing.text(left - 4, y, labels[wait.label], size=min(9, pitch), anchor="end")
    stretches = _draw_bars(drawing, rows, x, pitch)
    _draw_flags(drawing, flags, bottom)
    marks = _draw_marks(drawing, rows, x, pitch)
    drawing.height = _draw_key(drawing, stretches, marks, bottom + _AXIS + 8, pitch)
    return drawing


def _order(wait: Wait) -> tuple[int, bool, float]:
    gone = [at_s for at_s, mark in wait.marks if mark in {Mark.LEFT, Mark.ARRIVED}]
    tagged = (at_s for at_s, _tag in wait.tags)
    return wait.category.rank, not gone, min(gone or tagged, default=float("inf"))


def _place_flags(story: Story, x: Scale, width: float) -> Iterator[_Flag]:
    """Each goes in the highest lane that has room for it."""
    ends: list[float] = []
    for at_s, name in sorted(story.moments):
        words = f"{shorten(name, _SIZE, width - 80)}: {format_duration(at_s)}"
        length = text_width(words, _SIZE)
        left = max(0, x(at_s) + 3 if x(at_s) + length < width else x(at_s) - 3 - length)
        lane = next((n for n, end in enumerate(ends) if end + 6 < left), len(ends))
        ends[lane : lane + 1] = [left + length]
        yield _Flag(x(at_s), 7 + _LINE * lane, left, left + length, words)


def _draw_flags(drawing: Drawing, flags: Sequence[_Flag], bottom: float) -> None:
    drawing.lines([[(x.x, x.y - 5), (x.x, bottom)] for x in flags], stroke_width=0.6)
    for flag in flags:
        # The white keeps another moment's line out of these words.
        drawing.box(flag.left, flag.y - 6, flag.right, flag.y + 6, fill="#fff")
        at, anchor = (flag.left, "start") if flag.left > flag.x else (flag.right, "end")
        drawing.text(at, flag.y, flag.words, size=_SIZE, anchor=anchor)


def _stretches(wait: Wait, x: Scale) -> Iterator[tuple[_State, float, float]]:
    """In pixels. A tag shows even where nothing is known of the time after it."""
    left_s, arrived_s = wait.first(Mark.LEFT), wait.first(Mark.ARRIVED)
    states: list[tuple[float, _State]] = [(wait.call_s, _Stretch.NO_TAG), *wait.tags]
    for (from_s, state), (to_s, _next) in pairwise([*states, (wait.on_scene_s, _Stretch.UNKNOWN)]):
        start, end = x(from_s), x(min(to_s, wait.on_scene_s))
        if isinstance(state, Category):
            yield state, start, max(end, start + 5)
        elif end > start:
            yield state, start, end
    if left_s is None:
        until = x.end if arrived_s is None else x(arrived_s)
        if until - x(wait.on_scene_s) > (x.end - x.start) / 50:
            yield _Stretch.UNKNOWN, x(wait.on_scene_s), until
    elif arrived_s is not None and arrived_s > left_s:
        yield _Stretch.ON_THE_WAY, x(left_s), x(arrived_s)


def _style(state: _State, pitch: float) -> dict[str, object]:
    if state is _Stretch.UNKNOWN:
        return {"stroke": INK_SOFT, "stroke_width": min(1.2, pitch), "stroke_dasharray": "1 3"}
    # Only a tag has the full thickness, so that grey print tells yellow from no tag.
    colour, share = _THIN[state] if isinstance(state, _Stretch) else (_COLOURS[state], 0.72)
    width = pitch * share if pitch > _CROWDED_ROW else pitch + 0.2
    return {"stroke": colour, "stroke_width": width}


def _draw_bars(drawing: Drawing, rows: _Rows, x: Scale, pitch: float) -> set[_State]:
    """One path for each colour, however many the patients."""
    paths: dict[_State, str] = defaultdict(str)
    for y, wait in rows:
        for state, start, end in _stretches(wait, x):
            paths[state] += f"M{start:.0f},{y:.1f}H{end:.0f}"
    for state in sorted(paths, key=lambda each: isinstance(each, Category)):  # tags lie on top
        drawing.add("path", d=paths[state], **_style(state, pitch))
    return set(paths)


def _draw_marks(drawing: Drawing, rows: _Rows, x: Scale, pitch: float) -> list[Mark]:
    """In a crowd, only what went wrong is marked."""
    drawn = []
    for mark in Mark:
        is_trouble = mark in {Mark.GOT_WORSE, Mark.WRONG_TAG, Mark.DIED}
        points = [(x(at_s), y) for y, wait in rows for at_s, each in wait.marks if each is mark]
        if points and (is_trouble or pitch > _CROWDED_ROW):
            smallest = 3 if is_trouble else 2
            _draw_shapes(drawing, mark, points, min(6, max(smallest, pitch * 0.5)))
            drawn.append(mark)
    return drawn


def _draw_shapes(drawing: Drawing, mark: Mark, points: Sequence[Point], size: float) -> None:
    corners, fill, outline = _SHAPES[mark]
    steps = " ".join(
        f"{(c - a) * size:.2g},{(d - b) * size:.2g}" for (a, b), (c, d) in pairwise(corners)
    )
    left, top = (size * each for each in corners[0])
    path = "".join(f"M{x + left:.0f},{y + top:.1f}l{steps}z" for x, y in points)
    # Small marks overlap in a crowd, where white outlines would rub each other out.
    outline = "none" if outline == "#fff" and size <= _CROWDED_ROW else outline
    drawing.add("path", d=path, fill=fill, stroke=outline, stroke_width=size / 7)


def _draw_key(
    drawing: Drawing, states: set[_State], marks: Sequence[Mark], y: float, pitch: float
) -> float:
    """Of what was drawn. Gives the picture's height."""
    tags = [each for each in Category if each in states]
    bars: list[tuple[str, Sequence[_State]]] = [
        (_("On the scene, no tag noted"), [_Stretch.NO_TAG]),
        (_("On the scene, with this tag"), tags),
        (_("On the way"), [_Stretch.ON_THE_WAY]),
        (_("Not known"), [_Stretch.UNKNOWN]),
    ]
    entries: list[tuple[str, Mark | Sequence[_State]]] = [
        *((words, shown) for words, shown in bars if states.intersection(shown)),
        *((mark.label, mark) for mark in marks),
    ]
    left, thickened = 0.0, {} if pitch > _CROWDED_ROW else {"stroke_width": 9}
    for words, sample in entries:
        across = 11 if isinstance(sample, Mark) else 21
        length = across + 4 + text_width(words, _SIZE) * 0.95
        if left and left + length > drawing.width:
            left, y = 0, y + _LINE + 2
        if isinstance(sample, Mark):
            _draw_shapes(drawing, sample, [(left + 5, y)], 4.5)
        else:
            step = across / len(sample)
            for index, state in enumerate(sample):
                line = [(left + step * index, y), (left + step * (index + 1), y)]
                drawing.lines([line], **_style(state, 12) | thickened)
        drawing.caption(left + across + 4, y, words)
        left += length + 12
    return round(y + 9)
