"""Findings on the leaders' checklists. They name posts, not people."""

from apps.common.text.durations import format_clock, format_duration
from apps.common.text.translation import gettext as _
from apps.common.text.translation import ngettext
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.report.command import DONE, NOT_DONE
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.shape import ChecklistFigures, CommandFigures, ItemFigures
from apps.drills.standard_checklists import source_wording


def judge_command(found: FindingCollector, command: CommandFigures, standards: Standards) -> None:
    timed = []
    for checklist in command["checklists"]:
        for item in checklist["items"]:
            if item["in_time"] is False:
                _add_missed_target(found, checklist, item, command["is_first_arrival_known"])
            if item["in_time"] is not None:
                timed.append(item)
        _judge_completeness(found, checklist)
    met = [item for item in timed if item["in_time"]]
    # It must hold whatever became of the targets that nobody marked.
    targets = sum(duty.target_minutes is not None for duty in standards.duties_in_force())
    if 2 * len(met) > targets:
        words = {"met": len(met), "timed": len(timed)}
        text = _("%(met)d of %(timed)d time targets were met.") % words
        evidence = "; ".join(item["text"] for item in met) + "."
        if untimed := targets - len(timed):
            evidence += " " + _("Further targets that cannot be judged: %d.") % untimed
        found.add(FindingKind.TARGETS_MET, text, evidence)


def _add_missed_target(
    found: FindingCollector, checklist: ChecklistFigures, item: ItemFigures, is_exact: bool
) -> None:
    target_s, taken_s = item["target_s"] or 0, item["taken_s"]
    words = {
        "item": item["text"],
        "post": checklist["label"],
        "target": format_duration(target_s),
        "taken": format_clock(taken_s or 0),
    }
    if taken_s is None:
        text = _("“%(item)s” was not done. Its target is %(target)s.")
    elif is_exact:
        text = _("“%(item)s” took %(taken)s min, against a target of %(target)s.")
    else:
        text = _("“%(item)s” took %(taken)s min or more, against a target of %(target)s.")
    found.add(
        FindingKind.MISSED_TARGET,
        text % words,
        _("Checklist: %(post)s. Targets count from the first arrival.") % words,
        about=f"{checklist['post']} {source_wording(item['text'])}",
        at_s=item["at_s"],
        weight=float("inf") if taken_s is None else taken_s / max(target_s, 1),
    )


def _judge_completeness(found: FindingCollector, checklist: ChecklistFigures) -> None:
    items, post = checklist["items"], checklist["post"]
    undone = [item for item in items if item["mark"] == NOT_DONE and item["target_s"] is None]
    words = {"post": checklist["label"], "count": len(undone or items)}
    if undone:
        text = ngettext(
            "One item of the %(post)s checklist was not done.",
            "%(count)d items of the %(post)s checklist were not done.",
            len(undone),
        )
        evidence = "; ".join(item["text"] for item in undone) + "."
        at_s = undone[0]["at_s"]
        found.add(
            FindingKind.NOT_DONE, text % words, evidence, about=post, at_s=at_s, weight=len(undone)
        )
    elif all(item["mark"] == DONE for item in items):
        text = _("Every item of the %(post)s checklist was done.")
        found.add(FindingKind.CHECKLIST_DONE, text % words, about=post)
