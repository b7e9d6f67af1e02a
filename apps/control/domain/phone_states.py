"""What a phone is told of the run. An actor learns nothing of the other patients."""

import math
from collections.abc import Container, Iterable
from itertools import compress, product
from typing import Any

from django.utils.translation import gettext as _

from apps.common.text import fingerprint
from apps.control.domain.guides import answers_to, guide_wording
from apps.control.domain.snapshot import PatientStatus, Snapshot
from apps.runs.models import Event, Run
from apps.runs.records import AreaKind, EventKind, Match
from apps.runs.records.matches import Catalogue, area_match, treatment_match
from apps.scenarios.cards import Card, Change, change_in_words, worsen
from apps.scenarios.printing.entries import Entry
from apps.scenarios.scripts import Script

_PLACES_TO_MOVE_TO = [AreaKind.TRIAGE, AreaKind.TREATMENT, AreaKind.REST, AreaKind.LOADING]
_PLACES_TO_MOVE_TO += [AreaKind.LANDING, AreaKind.MORGUE]
_MOST_DESTINATIONS = 8
UID_START = 8
"""Enough for a phone to know its own entries by, and too little to undo another's."""


def areas_in(snapshot: Snapshot) -> list[Match]:
    drawn = snapshot.run.areas.filter(kind__in=_PLACES_TO_MOVE_TO).values_list("name", flat=True)
    usual = [_("Triage point"), _("Treatment area"), _("Loading point")]
    return list(map(area_match, drawn)) or [Match("", name) for name in usual]


def destinations_in(snapshot: Snapshot) -> list[Match]:
    """Those used so far, those drawn on the map, and the directory's that are receiving."""
    run, vocabulary = snapshot.run, snapshot.vocabulary
    used = [each.course.destination_match for each in snapshot.transports]
    outlines = run.areas.filter(kind=AreaKind.HOSPITAL).values_list("name", flat=True)
    drawn = [vocabulary.find(Catalogue.DESTINATIONS, name) for name in outlines]
    receiving = {each.hospital.pk for each in snapshot.hospitals if each.is_receiving}
    listed = (x for x in vocabulary.choices(Catalogue.DESTINATIONS) if x.hospital_id in receiving)
    return list({each.id: each for each in [*used, *drawn, *listed] if each}.values())


def log_position(run: Run) -> dict[str, int | None]:
    """A phone keeps these with an entry, to tell whether a later state holds that entry.

    `log` is the id of the run's first event, which is another once the run is started over.
    """
    first = run.events.order_by("pk").values_list("pk", flat=True).first()
    return {"revision": run.revision, "log": first}


def evaluator_state(snapshot: Snapshot) -> dict[str, Any]:
    vocabulary = snapshot.vocabulary
    items = {each.id: each.name for each in vocabulary.choices(Catalogue.ITEMS)}
    choices = {
        EventKind.TREATED: vocabulary.choices(Catalogue.TREATMENTS),
        EventKind.MOVED: areas_in(snapshot),
        EventKind.LEFT: destinations_in(snapshot)[:_MOST_DESTINATIONS],
    }
    return {
        **common_state(snapshot, [snapshot.run.name, items, guide_wording(snapshot.run)]),
        **with_versions(snapshot, [_patient(each) for each in snapshot.patients]),
        "marks": {
            items[each.match.id]: {"value": each.value, "at": each.time.timestamp() * 1000}
            for each in snapshot.record.counted
            if each.kind == EventKind.CHECKED and each.match and each.match.id in items
        },
        "units": [
            {"id": row.get("id"), "name": row["unit"], "resource": row["resource"]}
            for row in snapshot.run.units
            if row["unit"]
        ],
        "choices": {kind: [each.name for each in listed] for kind, listed in choices.items()},
        "matches": {kind: [each.id for each in listed] for kind, listed in choices.items()},
    }


def with_versions(snapshot: Snapshot, patients: list[dict[str, Any]]) -> dict[str, Any]:
    """A version for each block of patients, so that a phone is sent only those that changed."""
    blocks = snapshot.in_blocks(patients).items()
    versions = {fingerprint([start, rows]): len(rows) for start, rows in blocks}
    return {"patients": patients, "versions": versions}


def without_known(state: dict[str, Any], known: Container[str]) -> dict[str, Any]:
    """The state, with None for each patient of a block that the phone has already."""
    versions = (version for version, size in state["versions"].items() for _row in range(size))
    patients = zip(versions, state["patients"], strict=True)
    return state | {"patients": [None if version in known else each for version, each in patients]}


def actor_state(snapshot: Snapshot, card: Card, role: str) -> dict[str, Any]:
    """`states` runs ahead, so that the phone can follow the card with no signal.

    `otherwise` has the same for every other outcome of `changes`, such as "01" when only the
    second is prevented, since the actor may be treated meanwhile.
    """
    shared = common_state(snapshot, repr(card))
    patient = next((each for each in snapshot.patients if each.course.card == card), None)
    script = snapshot.record.scenario
    if patient is None or script is None:
        return {**shared, "states": [], "treatments": [], "is_called": True}
    course = patient.course
    gone_at = patient.left_at or patient.arrived_at
    until_s = course.run.seconds_at(gone_at) if gone_at else math.inf
    in_order = sorted(card.changes, key=lambda change: change.minute)
    due = [(each, (course.begins_s or 0) + each.minute * 60) for each in in_order]
    due = [(each, at_s) for each, at_s in due if at_s <= until_s and course.is_known_at(at_s)]
    others = [each for each in course.all(EventKind.TREATED) if each.by != role]
    changes = [
        {
            "from_s": at_s,
            "unless": (unless := treatment_match(change.unless).id),
            "is_prevented": course.prevention(change) is not None,
            "is_prevented_by_others": any(
                each.match and each.match.id == unless and course.run.seconds_at(each.time) < at_s
                for each in others
            ),
        }
        for change, at_s in due
    ]
    outcomes = {
        "".join(flags): _states(card, script, compress(due, (flag == "0" for flag in flags)))
        for flags in product("01", repeat=len(due))
    }
    states = outcomes.pop("".join("1" if each["is_prevented"] else "0" for each in changes))
    return {
        **shared,
        "states": states,
        "changes": changes,
        "otherwise": outcomes,
        "treatments": patient.treatments,
        "is_called": patient.is_called_in,
    }


def _states(
    card: Card, script: Script, changes: Iterable[tuple[Change, float]]
) -> list[dict[str, Any]]:
    """From the first on, if just these changes happen, each at its time on the drill clock."""
    states = [{"from_s": None, "change": "", **_findings(Entry(card, script))}]
    for change, at_s in changes:
        before, card = card, worsen(card, change.decline, script.rules)
        if card != before:
            words = change_in_words(change, before)
            states.append({"from_s": at_s, "change": words, **_findings(Entry(card, script))})
    return states


def _findings(entry: Entry) -> dict[str, Any]:
    right = entry.result.category.label if entry.result else ""
    return {"answers": entry.answers, "vital_signs": entry.vital_signs, "right": right}


def common_state(snapshot: Snapshot, on_the_page: object) -> dict[str, Any]:
    """`edition` changes with what the page itself shows, and the state cannot redraw."""
    return {
        **log_position(snapshot.run),
        "clock": snapshot.clock,
        "call_at": snapshot.run.call.timestamp() * 1000,
        "edition": fingerprint([on_the_page, [each.category for each in snapshot.counts]]),
        "changed": _changed(snapshot.run),
    }


def _changed(run: Run) -> dict[str, str]:
    """The entries that are withdrawn or corrected now, by the start of their uid."""

    def said(event: Event) -> tuple[object, ...]:
        cells = (event.kind, event.patient, event.value, event.subject, event.unit_name)
        return (event.happened_at, *cells)

    later = {x.corrects_id: x for x in run.events.exclude(corrects=None).select_related("corrects")}
    undone = answers_to(run).filter(is_withdrawn=True).values_list("uid", flat=True)
    changed = {uid.hex[:UID_START]: "withdrawn" for uid in undone}
    for correction in later.values():
        first, latest = correction.corrects, correction
        if first is None or first.corrects_id:
            continue
        while latest.pk in later:
            latest = later[latest.pk]
        if said(latest) != said(first):
            fate = "withdrawn" if latest.kind == Event.WITHDRAWN else "corrected"
            changed[first.uid.hex[:UID_START]] = fate
    return changed


def _patient(patient: PatientStatus) -> dict[str, Any]:
    course = patient.course
    return {
        "label": course.label,
        "tag": course.tag,
        "stage": patient.stage,
        "right": patient.right,
        "place": course.card.place if course.card else "",
    }
