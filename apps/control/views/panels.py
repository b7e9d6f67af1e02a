"""The control room's panels, as HTML. Rooms share one rendering, and each gets what it lacks."""

import json
import math
from collections.abc import Container, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any, Self

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.timesince import timesince
from more_itertools import chunked

from apps.common.text import fingerprint
from apps.control.domain import safety
from apps.control.domain.controllers import controllers_by_cue
from apps.control.domain.directing import last_turn
from apps.control.domain.phone_states import destinations_in
from apps.control.domain.roll_call import roll_call
from apps.control.domain.shared_state import shared_state
from apps.control.domain.snapshot import Snapshot
from apps.control.domain.tabletop import tabletop_steps
from apps.control.models import Phone
from apps.drills.models import Session
from apps.runs.domain.live import was_played_without_clock
from apps.runs.domain.settling import MatchChoice, MatchChooser
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, describe_event
from apps.runs.records.matches import CATALOGUE_OF
from apps.runs.records.resources import offered_resources
from apps.tracking.live.domain.clocks import clock_warning

_PANELS = (
    "title",
    "alert",
    "ending",
    "attention",
    "unmatched",
    "buttons",
    "steps",
    "board",
    "due",
    "resources",
    "injects",
    "transport",
    "places",
    "suggestions",
    "latest",
    "phones",
)
_THE_SAME_DAY = timedelta(hours=12)
_STEP_NOTICE_LASTS = timedelta(minutes=15)
_LATEST = 8
_MOST_UNMATCHED = 5
_MOST_SUGGESTIONS = 6
_CUES_TO_A_BLOCK = 50
_MOST_AT_ONCE = 250_000
"""Bytes of panels in one answer."""


@dataclass(frozen=True)
class RoomLayout:
    shows_answers: bool
    is_tabletop: bool

    @classmethod
    def asked_for(cls, request: HttpRequest, run: Run) -> Self:
        is_planned_so = run.session is not None and run.session.kind == Session.Kind.TABLETOP
        mode = request.GET.get("mode", "tabletop" if is_planned_so else "field")
        return cls(request.GET.get("answers") != "no", mode == "tabletop")

    @property
    def mode(self) -> str:
        return "tabletop" if self.is_tabletop else "field"


def room_state(
    run: Run, layout: RoomLayout, seen: str = "", known: Container[str] = ()
) -> dict[str, Any]:
    """With the panels whose versions are not `known`. If some had no room, `stamp` is None."""
    key = f"room.{layout.mode}.{layout.shows_answers}"
    rendered = shared_state(key, run, partial(_render, layout=layout), seen, is_urgent=True)
    panels, versions, size = {}, {}, 0
    for name, (version, html) in rendered["panels"].items():
        if version not in known and size < _MOST_AT_ONCE:
            panels[name], versions[name] = html, version
            size += len(json.dumps(html))
    stamp = rendered["stamp"] if size < _MOST_AT_ONCE else None
    return {**rendered, "stamp": stamp, "panels": panels, "versions": versions}


def _render(snapshot: Snapshot, layout: RoomLayout) -> dict[str, Any]:
    """Each block of a long list's rows is a panel of its own, such as `board-15`."""
    context = _context(snapshot, layout)
    panels = {name: render_to_string(f"control/panels/{name}.html", context) for name in _PANELS}
    for name, blocks in context["blocks"].items():
        for start, rows in blocks.items():
            block = context | {"rows": rows, "start": start}
            panels[f"{name}-{start}"] = render_to_string(f"control/rows/{name}.html", block)
    return {
        "clock": snapshot.clock,
        "compression": snapshot.run.compression,
        "panels": {name: (fingerprint([name, html]), html) for name, html in panels.items()},
    }


def _context(snapshot: Snapshot, layout: RoomLayout) -> dict[str, Any]:
    run = snapshot.run
    stop = safety.stop_in_force(run.drill_id)
    phones = safety.recent_phones(run.drill_id, stop)
    events = list(reversed(snapshot.record.events))
    if not layout.shows_answers:
        events = [each for each in events if each.kind not in {EventKind.NOTE, EventKind.SKIPPED}]
    steps = tabletop_steps(snapshot) if layout.is_tabletop else []
    unmatched = _unmatched(snapshot)
    patients = [each for each in snapshot.patients if layout.shows_answers or each.stage]
    actors = roll_call(snapshot) if run.phase == Run.Phase.ENDED and not layout.is_tabletop else []
    controllers = controllers_by_cue(snapshot) if layout.shows_answers else {}
    hospitals = snapshot.hospitals if run.situation else []
    recording = [each for each in phones if each.is_recording]
    quiet_since = timezone.now() - Phone.QUIET_AFTER
    settled = [(x, controllers.get(x.subject)) for x in snapshot.cues if x.outcome]
    return {
        "run": run,
        "destinations": destinations_in(snapshot),
        "clock_warning": clock_warning(run.drill.organisation_id),
        "unmatched": unmatched,
        "unmatched_choices": _with_choices(snapshot, unmatched),
        "resource_names": offered_resources(snapshot.record),
        "snapshot": snapshot,
        "layout": layout,
        "blocks": {
            "actors": snapshot.in_blocks(actors),
            "due": dict(enumerate(chunked(_agenda(snapshot, controllers), _CUES_TO_A_BLOCK))),
            "injects": dict(enumerate(chunked(settled, _CUES_TO_A_BLOCK))),
            "board": snapshot.in_blocks(patients),
            "transport": snapshot.in_blocks(snapshot.transports),
        },
        "gone": sum(each.has_left for each in snapshot.called_in),
        "last_turn": last_turn(run),
        "clock_step": _clock_step(snapshot),
        "likely_end": _likely_end(snapshot),
        "is_another_day": abs(run.call - snapshot.now) > _THE_SAME_DAY,
        "was_played": was_played_without_clock(run),
        "also_live": run.drill.runs.filter(phase__in=Run.LIVE_PHASES).exclude(pk=run.pk),
        "stop": stop,
        "acknowledged": [each for each in phones if stop and each.acknowledged_id == stop.pk],
        "unacknowledged": [each for each in phones if stop and each.acknowledged_id != stop.pk],
        "phones": recording,
        "quiet_since": quiet_since,
        "quiet_phones": sum(each.seen_at < quiet_since for each in recording),
        "missing": sum(not each.is_accounted_for for each in actors),
        "steps": steps,
        "next_step": next((step for step in steps if not step.done), None),
        "hospitals": hospitals,
        "hospitals_in_trouble": sum(
            each.availability.status != "open" or any(places.over for places in each.places)
            for each in hospitals
        ),
        "latest": [(each, describe_event(each)) for each in events[:_LATEST]],
    }


def _agenda(snapshot: Snapshot, controllers: Mapping[str, object]) -> list[dict[str, Any]]:
    """Injects and resources in one list: the soonest first, and what is held last."""
    timed: list[tuple[float, dict[str, Any]]] = [
        (cue.due_s, {"cue": cue, "controller": controllers.get(cue.subject)})
        for cue in snapshot.cues
        if not cue.outcome
    ]
    timed += [
        (math.inf if each.due_s is None else each.due_s, {"cue": None, "request": each})
        for each in snapshot.awaited
    ]
    return [item for _due_s, item in sorted(timed, key=lambda each: each[0])]


def _unmatched(snapshot: Snapshot) -> list[Event]:
    if not any(each.is_unmatched for each in snapshot.record.counted):
        return []
    run = snapshot.run
    rows = run.events.current().filter(match_id="", kind__in=list(CATALOGUE_OF))
    since = run.call.replace(second=0)
    return [each for each in rows.filter(happened_at__gte=since) if each.record().is_unmatched]


def _with_choices(
    snapshot: Snapshot, unmatched: list[Event]
) -> list[tuple[Event, list[MatchChoice]]]:
    """The first few, each with the likeliest of what it may mean."""
    if not unmatched:
        return []
    chooser = MatchChooser(snapshot.run, snapshot.record)
    return [
        (each, chooser.choices(CATALOGUE_OF[each.kind], each.record().words)[:_MOST_SUGGESTIONS])
        for each in unmatched[:_MOST_UNMATCHED]
    ]


def _clock_step(snapshot: Snapshot) -> dict[str, Any] | None:
    """The latest change of the clock, for a while. One of seconds is not worth a notice."""
    step, now = snapshot.run.clock_steps.last(), snapshot.now
    if step is None or abs(step.seconds) < 60 or abs(now - step.noticed_at) > _STEP_NOTICE_LASTS:
        return None
    if step.noticed_at < snapshot.run.call + timedelta(seconds=1):
        return None  # it moved only what was tried before the start
    length = timesince(now - timedelta(seconds=abs(step.seconds)), now)
    return {"is_back": step.seconds < 0, "length": length}


def _likely_end(snapshot: Snapshot) -> datetime | None:
    """The minute after its last entry, or with no entries its planned end."""
    run, last = snapshot.run, snapshot.last_sign_of_play
    if last is None:
        return None
    return run.end if last == run.call else last + timedelta(minutes=1)
