"""Triage, the checklists and the hospitals, laid out as tables."""

from typing import Any

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.text.durations import format_clock
from apps.debriefs.presentation.paging import Paging
from apps.debriefs.report.command import DONE, NOT_DONE, PARTLY_DONE
from apps.debriefs.report.shape import DebriefReport
from apps.scenarios.triage import Verdict, score_tag


def lay_out_triage(report: DebriefReport, paging: Paging) -> dict[str, Any]:
    triage = report["triage"]
    if triage is None:
        return {"matrix": []}
    wrong = [
        {**tag, "label": Verdict(tag["verdict"]).label}
        for tag in triage["tags"]
        if tag["verdict"] != Verdict.RIGHT
    ]
    matrix = [
        (right, [(n, score_tag(Category(tag), right=Category(right))) for tag, n in row.items()])
        for right, row in triage["matrix"].items()
    ]
    return {
        "matrix": matrix,
        "reds_missed_share": triage["reds_missed"] / triage["reds"] if triage["reds"] else None,
        "wrong_tags": paging.rows("wrong_tags", wrong),
        "knows_steps": any(tag["missed_step"] for tag in wrong),
        "later_tags": sum(not tag["is_first"] for tag in triage["tags"]),
    }


def lay_out_checklists(report: DebriefReport) -> dict[str, Any]:
    command = report["command"]
    marks = {DONE: _("Done"), PARTLY_DONE: _("Partly"), NOT_DONE: _("Not done"), None: "–"}
    checklists = []
    for checklist in command["checklists"]:
        items = [{**item, "verdict": marks[item["mark"]]} for item in checklist["items"]]
        notable = [
            x for x in items if x["target_s"] is not None or x["mark"] in {NOT_DONE, PARTLY_DONE}
        ]
        rest = [item["mark"] for item in items if item not in notable]
        counts = {"done": rest.count(DONE), "unmarked": rest.count(None)}
        checklists.append({**checklist, "rows": items, "notable": notable, **counts})
    return {"checklists": checklists, "first_arrival": _first_arrival(report)}


def lay_out_hospitals(report: DebriefReport) -> dict[str, Any]:
    loads = [load for hospital in report["hospitals"] for load in hospital["loads"]]
    has_proposal = any(load["proposed"] is not None for load in loads)
    unplaced = sum(load["sent"] - (load["proposed"] or 0) for load in loads)
    return {"has_proposal": has_proposal, "unplaced": has_proposal and unplaced}


def _first_arrival(report: DebriefReport) -> str:
    command = report["command"]
    sentences = {
        "track": _("Times count from the first arrival, which the tracks put at %s."),
        "released": _("Times count from the first arrival: a resource was released at %s."),
        "noted": _("Times count from the first thing noted on the scene, at %s."),
    }
    source, at_s = command["first_arrival_source"], command["first_arrival_s"]
    if source is None:
        return ""
    sentence = sentences[source] % format_clock(at_s or 0)
    if command["is_first_arrival_known"]:
        return sentence
    doubt = _("Someone may have come earlier, so the true times may be longer.")
    return f"{sentence} {doubt}"
