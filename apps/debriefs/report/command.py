"""The leaders' checklists, and their times against the targets."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from more_itertools import map_reduce

from apps.common.text import fold
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.analysis.standards import Duty
from apps.debriefs.report.shape import ChecklistFigures, CommandFigures, ItemFigures
from apps.drills.roles import CHECKLIST_POSTS, Post
from apps.runs.records import EventKind
from apps.runs.records.matches import item_parts

DONE, PARTLY_DONE, NOT_DONE = 2, 1, 0
_MARKS = {"2": DONE, "1": PARTLY_DONE, "0": NOT_DONE}
_MARKS |= {"done": DONE, "yes": DONE, "partly": PARTLY_DONE, "notdone": NOT_DONE, "no": NOT_DONE}
_ON_SCENE = set(CHECKLIST_POSTS) - {Post.DISPATCH}


@dataclass(frozen=True)
class _Mark:
    duty: Duty
    value: int
    at_s: float | None
    """None after the end: items are often ticked off then, whenever they were done."""


@dataclass(frozen=True)
class _Arrival:
    at_s: float
    source: str
    is_known: bool
    """If not, someone may have come earlier: a time can then prove a target missed, but not met."""


def describe_command(movers: Movers) -> CommandFigures:
    duties = {each.match.id: each for each in movers.evidence.standards.duties_in_force()}
    marks = _latest_marks(movers, duties)
    # A marked item that has since left its checklist is kept, at the end.
    duties |= {key: mark.duty for key, mark in marks.items()}
    arrival = min(_signs_of_arrival(movers, marks), key=lambda sign: sign.at_s, default=None)
    checklists = [
        _checklist(post, [_item(duties[key], marks.get(key), arrival) for key in keys])
        for post, keys in map_reduce(duties, lambda key: duties[key].post).items()
    ]
    return CommandFigures(
        first_arrival_s=round(arrival.at_s) if arrival else None,
        first_arrival_source=arrival.source if arrival else None,
        is_first_arrival_known=bool(arrival and arrival.is_known),
        checklists=[each for each in checklists if each["most"]],
    )


def _latest_marks(movers: Movers, duties: Mapping[str, Duty]) -> dict[str, _Mark]:
    run, marks = movers.run, dict[str, _Mark]()
    for event in run.counted:
        value = _MARKS.get(fold(event.value) or "2")
        if event.kind != EventKind.CHECKED or value is None or event.match is None:
            continue
        post, text = item_parts(replace(event.match, name=event.name))
        duty = duties.get(event.match.id) or Duty(post or Post.COMMAND, text)
        at_s = run.seconds_at(event.time) if event.time <= run.end else None
        # A mark that is repeated, or lowered to partly, is no second doing.
        if (earlier := marks.get(event.match.id)) and NOT_DONE < value <= earlier.value:
            at_s = earlier.at_s
        marks[event.match.id] = _Mark(duty, value, at_s)
    return marks


def _signs_of_arrival(movers: Movers, marks: Mapping[str, _Mark]) -> Iterator[_Arrival]:
    run = movers.run
    yield from _tracked_arrivals(movers)
    released = [x for x in run.counted if x.kind == EventKind.RELEASED and x.time <= run.end]
    if first := next((each for each in released if each.match), None):
        yield _Arrival(run.seconds_at(first.time), "released", first.time == released[0].time)
    for story in movers.patients:
        yield from (_Arrival(note.at_s, "noted", False) for note in story.notes[:1])
    for mark in marks.values():
        if mark.at_s is not None and mark.value != NOT_DONE and mark.duty.post in _ON_SCENE:
            yield _Arrival(mark.at_s, "noted", False)


def _tracked_arrivals(movers: Movers) -> Iterator[_Arrival]:
    """Someone who stood on the site at the call was waiting to begin."""
    came, are_all_seen = [], True
    for path in movers.responders:
        on_site = movers.on_site(path, "")
        if on_site[:1].any():
            continue
        first = np.flatnonzero(on_site)[:1].tolist()
        is_seen_coming = bool(first and path.known[first[0] - 1])
        # With no track, or none just before they are on the site, they may have come at any time.
        are_all_seen &= is_seen_coming or (not first and bool(path.known.any()))
        if first and path.known[: first[0]].any():
            came.append(float(path.times[first[0]]))
    return (_Arrival(at_s, "track", are_all_seen) for at_s in came)


def _checklist(post: Post, items: list[ItemFigures]) -> ChecklistFigures:
    scores = [item["mark"] for item in items if item["mark"] is not None]
    return ChecklistFigures(
        post=post.value, label=post.label, score=sum(scores), most=DONE * len(scores), items=items
    )


def _item(duty: Duty, mark: _Mark | None, arrival: _Arrival | None) -> ItemFigures:
    target_s = None if duty.target_minutes is None else 60 * duty.target_minutes
    at_s = round(mark.at_s) if mark and mark.at_s is not None else None
    taken_s = in_time = None
    if mark and mark.value == NOT_DONE:
        in_time = None if target_s is None else False
    elif at_s is not None and arrival:
        taken_s = max(at_s - round(arrival.at_s), 0)
        if target_s is not None and (arrival.is_known or taken_s > target_s or at_s <= target_s):
            in_time = taken_s <= target_s
    return ItemFigures(
        text=duty.item,
        mark=mark.value if mark else None,
        at_s=at_s,
        target_s=target_s,
        taken_s=taken_s,
        in_time=in_time,
    )
